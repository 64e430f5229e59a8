//! Arithmetic on integers of one machine word.

use classbound_sieve::is_prime;

pub fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

#[inline]
pub fn reduce(value: u128, modulus: u64) -> u64 {
    u64::try_from(value).map_or_else(|_| (value % u128::from(modulus)) as u64, |short| short % modulus)
}

#[inline]
pub fn product(a: u64, b: u64, modulus: u64) -> u64 {
    reduce(u128::from(a) * u128::from(b), modulus)
}

pub fn power(base: u64, exponent: u64, modulus: u64) -> u64 {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |value, bit| {
        let square = product(value, value, modulus);
        if exponent >> bit & 1 == 1 { product(square, base, modulus) } else { square }
    })
}

/// An element of exact order `order` modulo a prime that is 1 modulo that.
pub fn root_of_unity(order: u64, prime: u64) -> u64 {
    let factors = prime_factors(order);
    let is_primitive = |root: &u64| factors.iter().all(|factor| power(*root, order / factor.0, prime) != 1);
    (2..prime).map(|base| power(base, (prime - 1) / order, prime)).find(is_primitive).unwrap_or(1)
}

/// The inverse of a unit, for a modulus below 2⁶³.
pub fn inverse(unit: u64, modulus: u64) -> u64 {
    let (mut upper, mut lower) = ((modulus, 0_i64), (unit, 1_i64));
    while lower.0 > 1 {
        (upper, lower) = (lower, (upper.0 % lower.0, upper.1 - (upper.0 / lower.0) as i64 * lower.1));
    }
    lower.1.rem_euclid(modulus as i64) as u64
}

/// The inverse of an odd number modulo 2¹²⁸, and so modulo any lower power of two.
pub fn wrapping_inverse(odd: u64) -> u128 {
    // The number is its own inverse to three bits, and each step of Newton's method doubles them.
    let odd = u128::from(odd);
    (0..6).fold(odd, |x, _| x.wrapping_mul(2_u128.wrapping_sub(odd.wrapping_mul(x))))
}

/// The primes of a positive number with their exponents, in increasing order.
pub fn prime_factors(mut number: u64) -> Vec<(u64, u32)> {
    let mut primes = Vec::new();
    for &prime in &classbound_sieve::small_primes()[..200] {
        if prime * prime > number {
            break;
        }
        while number.is_multiple_of(prime) {
            number /= prime;
            primes.push(prime);
        }
    }
    let mut pending = vec![number];
    while let Some(number) = pending.pop() {
        // The 201st prime is 1229.
        if number >= 1229 * 1229 && !is_prime(number) {
            let factor = proper_factor(number);
            pending.extend([factor, number / factor]);
        } else if number > 1 {
            primes.push(number);
        }
    }
    primes.sort_unstable();
    primes.chunk_by(u64::eq).map(|run| (run[0], run.len() as u32)).collect()
}

/// An odd modulus, for products in Montgomery's form.
#[derive(Clone, Copy)]
struct Montgomery {
    modulus: u64,
    /// Modulo 2⁶⁴.
    inverse: u64,
}

impl Montgomery {
    fn new(modulus: u64) -> Self {
        Self { modulus, inverse: wrapping_inverse(modulus) as u64 }
    }

    /// a·b/2⁶⁴.
    #[inline]
    fn product(self, a: u64, b: u64) -> u64 {
        let whole = u128::from(a) * u128::from(b);
        let multiple = u128::from((whole as u64).wrapping_mul(self.inverse)) * u128::from(self.modulus);
        self.difference((whole >> 64) as u64, (multiple >> 64) as u64)
    }

    #[inline]
    fn difference(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b).wrapping_add(if a < b { self.modulus } else { 0 })
    }
}

/// Whether 2 to an odd number less one is 1 modulo that number, as it is for a prime.
pub fn passes_fermat(odd: u64) -> bool {
    let ring = Montgomery::new(odd);
    let one = odd.wrapping_neg() % odd;
    let power = (0..=odd.ilog2()).rev().fold(one, |power, bit| {
        let square = ring.product(power, power);
        if (odd - 1) >> bit & 1 == 1 { ring.difference(square, odd - square) } else { square }
    });
    power == one
}

/// A proper factor of an odd composite, by Pollard's rho with Brent's cycle search.
pub fn proper_factor(composite: u64) -> u64 {
    /// A product waits for the one before it, so this many sequences take no longer than one.
    const SEQUENCES: usize = 2;
    let ring = Montgomery::new(composite);
    for attempt in 0_u64.. {
        let offsets: [u64; SEQUENCES] =
            std::array::from_fn(|k| (1 + attempt * SEQUENCES as u64 + k as u64) % composite);
        // Taking one gcd for many steps can find all factors at once, so later tries take them more often.
        let batch = 256_u64 >> (3 * attempt).min(8);
        let (mut fixed, mut moving, mut differences) = ([2_u64; SEQUENCES], [2; SEQUENCES], [1; SEQUENCES]);
        for step in 1_u64.. {
            for k in 0..SEQUENCES {
                moving[k] = ring.difference(ring.product(moving[k], moving[k]), offsets[k]);
                differences[k] = ring.product(differences[k], fixed[k].abs_diff(moving[k]));
            }
            if step % batch == 0 {
                match gcd(differences.into_iter().fold(1, |all, own| ring.product(all, own)), composite) {
                    1 => {}
                    whole if whole == composite => break,
                    factor => return factor,
                }
            }
            if step.is_power_of_two() {
                fixed = moving;
            }
        }
    }
    unreachable!("the attempts have no end")
}
