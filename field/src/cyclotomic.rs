//! Establishes the signature, the discriminant and the splitting of a cyclotomic field or of its maximal real
//! subfield, from m alone. Their usual generators give the full ring of integers.

use classbound_arith::cyclotomic::{Cyclotomic, totient};
use classbound_arith::integer::word::{gcd, prime_factors, root_of_unity};
use classbound_arith::modular::{Ring, Word};
use dashu_int::UBig;

pub(crate) fn real_places(field: Cyclotomic) -> usize {
    if field.real { field.degree() } else { 0 }
}

/// The absolute discriminant.
pub(crate) fn discriminant(field: Cyclotomic) -> UBig {
    let order = if field.order % 4 == 2 { field.order / 2 } else { field.order };
    let (primes, degree) = (prime_factors(order), totient(order));
    let power = |&(prime, exponent): &(u64, u32)| {
        let full = degree * u64::from(exponent) - degree / (prime - 1);
        // Over the real subfield, only a prime-power field is ramified at a finite prime.
        let relative = if primes.len() > 1 { 0 } else { 1 + u64::from(prime == 2) };
        UBig::from(prime).pow(if field.real { (full - relative) / 2 } else { full } as usize)
    };
    primes.iter().map(power).product()
}

/// The residue degree of the ideals above `prime`, and their number.
pub(crate) fn splitting(field: Cyclotomic, prime: u64) -> (u32, u32) {
    let mut modulus = field.order;
    while gcd(modulus, prime) > 1 {
        modulus /= prime;
    }
    let part = Cyclotomic { order: modulus, real: field.real && modulus > 2 };
    let (mut power, mut residue_degree) = (prime % modulus, 1);
    while !splits_in(part, power) {
        (power, residue_degree) = (power * (prime % modulus) % modulus, residue_degree + 1);
    }
    (residue_degree, part.degree() as u32 / residue_degree)
}

/// Whether the field with `size` elements, prime to the order, holds the roots.
pub(crate) fn splits_in(field: Cyclotomic, size: u64) -> bool {
    let residue = size % field.order;
    residue == 1 % field.order || (field.real && residue == field.order - 1)
}

/// A root modulo a prime that splits completely. Callers check it.
pub(crate) fn root(field: Cyclotomic, prime: u64) -> Option<u64> {
    if !field.real {
        return (prime % field.order == 1).then(|| root_of_unity(field.order, prime));
    }
    // Lucas's sequence takes t + 1/t to tᵏ + 1/tᵏ, whether t lies in the prime field or in its quadratic extension.
    let (ring, two) = (Word(prime), 2 % prime);
    let lucas = |trace: u64, k: u64| {
        let step = |(low, high): (u64, u64), bit: u32| {
            let between = ring.sub(&ring.mul(&low, &high), &trace);
            let doubled = |value: u64| ring.sub(&ring.mul(&value, &value), &two);
            if k >> bit & 1 == 1 { (between, doubled(high)) } else { (doubled(low), between) }
        };
        (0..=k.ilog2()).rev().fold((two, trace), step).0
    };
    let size = [prime - 1, prime + 1].into_iter().find(|size| size % field.order == 0)?;
    let factors = prime_factors(field.order);
    let is_primitive = |&trace: &u64| {
        lucas(trace, field.order) == two
            && factors.iter().all(|factor| lucas(trace, field.order / factor.0) != two)
    };
    (0..prime.min(200)).map(|trace| lucas(trace, size / field.order)).find(is_primitive)
}
