//! The minimal polynomials of Gaussian periods, which generate the subfields of cyclotomic fields.

use classbound_sieve::is_prime;
use dashu_base::BitTest;
use dashu_int::IBig;

use crate::integer::Remainders;
use crate::integer::word::{self, gcd, prime_factors};
use crate::modular::{Polynomials, Ring, Word};

/// The index of the d-th powers among the units modulo m. It is d exactly when Q(ζₘ) has one subfield of degree d.
pub fn index_of_powers(order: u64, degree: u64) -> u64 {
    let local = |&(prime, exponent): &(u64, u32)| match (prime, exponent) {
        (2, 2..) => gcd(degree, 2) * gcd(degree, 1 << (exponent - 2)),
        _ => gcd(degree, (prime - 1) * prime.pow(exponent - 1)),
    };
    prime_factors(order).iter().map(local).product()
}

/// A polynomial for that one subfield. It costs about (m + d²)·d·log m/50 modular products.
pub fn period_polynomial(mut order: u64, degree: u64) -> Vec<IBig> {
    // Only at the conductor is the period sure to generate.
    for (prime, _) in prime_factors(order) {
        while order.is_multiple_of(prime) && index_of_powers(order / prime, degree) == degree {
            order /= prime;
        }
    }
    if degree == 1 {
        return vec![IBig::NEG_ONE, IBig::ONE];
    }
    let cosets = cosets_of_powers(order, degree);
    let mut known = Remainders::new(degree as usize + 1);
    // A period is below m/d in size, so a coefficient is below (1 + m/d)^d.
    let bits = degree as usize * ((1 + order / degree).ilog2() as usize + 1) + 2;
    let mut primes = (1..Word::LIMIT / order).rev().map(|k| k * order + 1).filter(|&prime| is_prime(prime));
    while let Some(prime) = primes.next().filter(|_| known.modulus.bit_len() <= bits) {
        let (field, root) = (Word(prime), word::root_of_unity(order, prime));
        let (mut periods, mut power) = (vec![0; degree as usize], 1);
        for coset in &cosets {
            if let Some(period) = coset.map(|coset| &mut periods[usize::from(coset)]) {
                *period = field.add(period, &power);
            }
            power = field.mul(&power, &root);
        }
        let ring = Polynomials(&field);
        let product = periods
            .iter()
            .fold(ring.one(), |product, period| ring.mul(&product, &[field.sub(&0, period), 1]));
        known.learn(prime, &product);
    }
    known.nearest_to_zero()
}

/// For each residue that is a unit, the number of its coset.
fn cosets_of_powers(order: u64, degree: u64) -> Vec<Option<u16>> {
    let units = || (1..order).filter(|&unit| gcd(unit, order) == 1);
    let mut powers: Vec<u64> = units().map(|unit| word::power(unit, degree, order)).collect();
    powers.sort_unstable();
    powers.dedup();
    let (mut cosets, mut count) = (vec![None; order as usize], 0);
    for unit in units() {
        if cosets[unit as usize].is_none() {
            powers.iter().for_each(|&power| cosets[(unit * power % order) as usize] = Some(count));
            count += 1;
        }
    }
    cosets
}
