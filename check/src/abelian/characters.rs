//! Establishes the cyclic subgroups of the characters of a product of cyclic groups, and the relation between their fields.

use classbound_arith::integer::word::{gcd, prime_factors};

/// An element of the group, or a character. The character a takes the element g to Σ aⱼ·gⱼ/nⱼ modulo 1.
pub(super) type Tuple = Vec<usize>;

/// The product of the groups Z/nⱼ, where each nⱼ is a prime power.
pub(super) struct Characters {
    orders: Vec<usize>,
    /// The first generator of each cyclic subgroup. The trivial one is at the place 0.
    pub cyclic: Vec<Tuple>,
    /// For each character, the place of the subgroup that it generates.
    places: Vec<usize>,
}

fn common(a: usize, b: usize) -> usize {
    gcd(a as u64, b as u64) as usize
}

/// Each squarefree divisor e, with μ(e).
pub(super) fn squarefree_divisors(number: usize) -> Vec<(usize, i64)> {
    let mut divisors = vec![(1, 1)];
    for (prime, _) in prime_factors(number as u64) {
        let multiples: Vec<_> =
            divisors.iter().map(|&(divisor, sign)| (divisor * prime as usize, -sign)).collect();
        divisors.extend(multiples);
    }
    divisors
}

impl Characters {
    pub fn new(orders: Vec<usize>) -> Self {
        let count = orders.iter().product();
        let mut characters = Self { orders, cyclic: Vec::new(), places: vec![usize::MAX; count] };
        for character in characters.all().collect::<Vec<_>>() {
            if characters.place_of(&character) != usize::MAX {
                continue;
            }
            let order = characters.order_of(&character);
            for exponent in (1..=order).filter(|&exponent| common(exponent, order) == 1) {
                let index = characters.index_of(&characters.power(&character, exponent));
                characters.places[index] = characters.cyclic.len();
            }
            characters.cyclic.push(character);
        }
        characters
    }

    pub fn orders(&self) -> &[usize] {
        &self.orders
    }

    pub fn count(&self) -> usize {
        self.places.len()
    }

    /// Every tuple. The first entry changes fastest.
    pub fn all(&self) -> impl Iterator<Item = Tuple> {
        (0..self.count()).map(|mut index| {
            let digit = |order: &usize| {
                let digit = index % order;
                index /= order;
                digit
            };
            self.orders.iter().map(digit).collect()
        })
    }

    fn index_of(&self, tuple: &[usize]) -> usize {
        tuple.iter().zip(&self.orders).rev().fold(0, |index, (entry, order)| index * order + entry)
    }

    pub fn place_of(&self, character: &[usize]) -> usize {
        self.places[self.index_of(character)]
    }

    pub fn order_of(&self, tuple: &[usize]) -> usize {
        let orders = tuple.iter().zip(&self.orders).map(|(&entry, &order)| order / common(entry, order));
        orders.fold(1, |multiple, order| multiple / common(multiple, order) * order)
    }

    pub fn power(&self, tuple: &[usize], exponent: usize) -> Tuple {
        tuple.iter().zip(&self.orders).map(|(entry, order)| entry * exponent % order).collect()
    }

    /// The values of a character at the generators, times its order.
    pub fn steps(&self, character: &[usize]) -> Tuple {
        let order = self.order_of(character);
        character.iter().zip(&self.orders).map(|(entry, own)| entry * order / own).collect()
    }

    /// The value of a character at each of some elements, times its order.
    pub fn labels(&self, character: &[usize], elements: &[Tuple]) -> Vec<usize> {
        let (steps, order) = (self.steps(character), self.order_of(character));
        let label = |element: &Tuple| {
            steps.iter().zip(element).map(|(step, entry)| step * entry).sum::<usize>() % order
        };
        elements.iter().map(label).collect()
    }

    /// The part of a tuple at a prime, and the part at the others.
    pub fn split(&self, tuple: &[usize], prime: u64) -> [Tuple; 2] {
        [true, false].map(|is_at_prime| {
            let kept = |(&entry, order): (&usize, &usize)| {
                if order.is_multiple_of(prime as usize) == is_at_prime { entry } else { 0 }
            };
            tuple.iter().zip(&self.orders).map(kept).collect()
        })
    }

    /// The primes whose Sylow subgroup is not cyclic.
    pub fn noncyclic_primes(&self) -> Vec<u64> {
        let primes = prime_factors(self.count() as u64).into_iter().map(|(prime, _)| prime);
        let rank =
            |prime: u64| self.orders.iter().filter(|order| order.is_multiple_of(prime as usize)).count();
        primes.filter(|&prime| rank(prime) > 1).collect()
    }

    /// The coefficient of each cyclic subgroup in the Brauer relation of a subfield. `belongs` tells the characters of that subfield.
    ///
    /// For each of those characters, the coefficients of the cyclic subgroups that hold it add up to 1.
    pub fn coefficients(&self, belongs: impl Fn(&[usize]) -> bool) -> Vec<i64> {
        let mut coefficients = vec![0; self.cyclic.len()];
        for character in self.cyclic.iter().filter(|character| belongs(character)) {
            for (divisor, sign) in squarefree_divisors(self.order_of(character)) {
                coefficients[self.place_of(&self.power(character, divisor))] += sign;
            }
        }
        coefficients
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_character_is_counted_once() {
        for (orders, subgroups) in [(vec![2, 2], 4), (vec![2, 8, 3], 16), (vec![2, 2, 2, 2, 4, 3, 3, 3], 672)]
        {
            let characters = Characters::new(orders);
            let coefficients = characters.coefficients(|_| true);
            assert_eq!(coefficients.len(), subgroups);

            let mut counts = vec![0; characters.count()];
            for (generator, coefficient) in characters.cyclic.iter().zip(coefficients) {
                for exponent in 0..characters.order_of(generator) {
                    counts[characters.index_of(&characters.power(generator, exponent))] += coefficient;
                }
            }
            assert!(counts.iter().all(|&count| count == 1));
        }
    }
}
