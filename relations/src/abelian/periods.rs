//! The cyclic factors of a cyclotomic field or of its real subfield, by Gaussian periods.

use classbound_arith::cyclotomic::Cyclotomic;
use classbound_arith::integer::Remainders;
use classbound_arith::integer::word::{self, gcd, prime_factors};
use classbound_arith::modular::{Polynomials, Ring, Word};
use classbound_arith::{Error, Polynomial};
use classbound_sieve::is_prime;
use dashu_base::BitTest;

use super::Character;

/// A basis of the field's characters modulo m. Each has its values at the units, in order.
pub struct Basis {
    modulus: u64,
    units: Vec<u64>,
    pub(super) characters: Vec<Character>,
}

/// For each cyclic factor of the units modulo a prime power: its order, and the logarithm of each residue.
fn logarithms(prime: u64, exponent: u32) -> Vec<(u64, Vec<usize>)> {
    let modulus = prime.pow(exponent);
    let (order, sign) =
        if prime == 2 { (modulus / 4, modulus - 1) } else { (modulus / prime * (prime - 1), 1) };
    let generates = |&base: &u64| {
        base % prime != 0
            && prime_factors(order).iter().all(|factor| word::power(base, order / factor.0, modulus) != 1)
    };
    let generator = if prime == 2 { 5 } else { (2..).find(generates).unwrap_or(1) };

    let mut table = vec![0; modulus as usize];
    for (power, logarithm) in
        std::iter::successors(Some(1), |power| Some(power * generator % modulus)).zip(0..order as usize)
    {
        table[power as usize] = logarithm;
        table[(power * sign % modulus) as usize] = logarithm;
    }
    let signs = (prime == 2 && exponent > 1)
        .then(|| (2, Vec::from_iter((0..modulus).map(|residue| usize::from(residue % 4 == 3)))));
    [(order.max(1), table)].into_iter().chain(signs).collect()
}

/// A basis of the even characters. An odd one of the least order makes each other odd one even, and is then squared.
fn even(mut characters: Vec<Character>) -> Vec<Character> {
    let is_odd = |character: &Character| character.values.last() != Some(&0);
    let Some(place) = (0..characters.len())
        .filter(|&place| is_odd(&characters[place]))
        .min_by_key(|&place| characters[place].order)
    else {
        return characters;
    };
    let least = characters.remove(place);
    for character in characters.iter_mut().filter(|character| is_odd(character)) {
        let order = character.order;
        character
            .values
            .iter_mut()
            .zip(&least.values)
            .for_each(|(value, other)| *value = (*value + other * (order / least.order)) % order);
    }
    characters.extend((least.order > 2).then(|| least.of_order(least.order / 2)));
    characters
}

impl Basis {
    pub(super) fn new(Cyclotomic { order: modulus, real }: Cyclotomic) -> Self {
        let units: Vec<u64> = (1..modulus).filter(|&unit| gcd(unit, modulus) == 1).collect();
        let mut characters = Vec::new();
        for (order, table) in
            prime_factors(modulus).into_iter().flat_map(|(prime, exponent)| logarithms(prime, exponent))
        {
            let whole = Character {
                order: order as usize,
                values: units.iter().map(|&unit| table[unit as usize % table.len()]).collect(),
            };
            characters.extend(
                prime_factors(order)
                    .into_iter()
                    .map(|(prime, exponent)| whole.of_order(prime.pow(exponent) as usize)),
            );
        }
        Self { modulus, units, characters: if real { even(characters) } else { characters } }
    }

    fn conductor(&self, character: &Character) -> u64 {
        let is_defined_modulo = |divisor: u64| {
            self.units.iter().zip(&character.values).all(|(unit, &value)| value == 0 || unit % divisor != 1)
        };
        (2..=self.modulus)
            .find(|&divisor| self.modulus.is_multiple_of(divisor) && is_defined_modulo(divisor))
            .unwrap_or(self.modulus)
    }

    /// The polynomial of a sum of periods, one for each conductor among the powers of the character.
    pub(super) fn polynomial(&self, character: &Character) -> Result<Polynomial, Error> {
        let mut levels: Vec<(u64, Character)> =
            character.levels().map(|level| (self.conductor(&level), level)).collect();
        levels.dedup_by_key(|level| level.0);
        // Each root of unity in the sum: its exponent modulo m, its label, and the order that the label is taken modulo.
        let mut terms: Vec<(u64, usize, usize)> = Vec::new();
        for (conductor, level) in &levels {
            let term = |(unit, &label): (&u64, &usize)| {
                (unit % conductor * (self.modulus / conductor), label, level.order)
            };
            terms.extend(self.units.iter().zip(&level.values).map(term));
        }
        terms.sort_unstable();
        terms.dedup();

        let (mut known, bits) =
            (Remainders::new(character.order + 1), character.order * (terms.len() + 1).bit_len() + 2);
        let mut primes = (1..Word::LIMIT / self.modulus)
            .rev()
            .map(|k| k * self.modulus + 1)
            .filter(|&prime| is_prime(prime));
        while let Some(prime) = primes.next().filter(|_| known.modulus.bit_len() <= bits) {
            let (field, root) = (Word(prime), word::root_of_unity(self.modulus, prime));
            let mut conjugates = vec![0; character.order];
            for &(exponent, label, order) in &terms {
                let power = word::power(root, exponent, prime);
                conjugates[label..].iter_mut().step_by(order).for_each(|sum| *sum = field.add(sum, &power));
            }
            let ring = Polynomials(&field);
            known.learn(
                prime,
                &conjugates
                    .iter()
                    .fold(ring.one(), |product, root| ring.mul(&product, &[field.sub(&0, root), 1])),
            );
        }
        Polynomial::new(known.nearest_to_zero())
    }
}
