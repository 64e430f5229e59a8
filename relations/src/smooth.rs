//! An element that may become a relation.

use classbound_arith::integer::word::prime_factors;
use classbound_field::integers::{Element, Integers, Prime};
use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::UBig;

/// An element whose norm has only these primes.
#[derive(Clone)]
pub struct Smooth {
    pub element: Element,
    /// It stands over this power of the leading coefficient of the field's polynomial.
    pub depth: u32,
    pub primes: Vec<u64>,
    /// For up to two of them that are beyond the base, a number that names the ideal, or else the prime itself.
    pub large: Vec<u64>,
}

/// The name of an ideal has its prime in the lower half, and in the upper one a root that tells it from the others.
pub(crate) fn name_of_ideal(prime: u64, root: u64) -> u64 {
    root << 32 | prime
}

pub(crate) fn prime_of_name(name: u64) -> u64 {
    name & u64::from(u32::MAX)
}

/// Whether a norm is a perfect power, apart from 2 and the ramified primes, as that of an element of a subfield is.
pub(crate) fn is_norm_from_a_subfield(integers: &Integers, mut norm: UBig) -> bool {
    let mut common = (&norm).gcd(integers.discriminant() << 1);
    while !common.is_one() {
        norm /= &common;
        common = common.gcd(&norm);
    }
    let is_power =
        |(exponent, _): (u64, u32)| norm.nth_root(exponent as usize).pow(exponent as usize) == norm;
    !norm.is_one() && prime_factors(integers.degree() as u64).into_iter().any(is_power)
}

impl Smooth {
    /// An algebraic integer.
    pub(crate) fn new(element: Element, primes: Vec<u64>, large: Vec<u64>) -> Self {
        Self { element, depth: 0, primes, large }
    }

    pub(crate) fn denominator(&self, integers: &Integers) -> UBig {
        integers.field().polynomial().leading().unsigned_abs().pow(self.depth as usize)
    }

    /// Names each large ideal by the root that the element has in common with the polynomial of the order.
    pub(crate) fn name_large_ideals(&mut self, integers: &Integers) {
        for name in &mut self.large {
            *name = Prime::root_of(integers, *name, &self.element)
                .map_or(*name, |root| name_of_ideal(*name, root));
        }
    }
}
