//! An element that may become a relation.

use classbound_arith::matrix::combination;
use classbound_arith::modular::{Polynomials, Word};
use classbound_field::integers::{Element, Integers};
use dashu_base::UnsignedAbs;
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
        if self.large.is_empty() {
            return;
        }
        let presentation = integers.presentation();
        let polynomial = combination(&self.element, &presentation.basis.numerators);
        for name in &mut self.large {
            let ring = Polynomials(&Word(*name));
            if let Ok(&[root, _]) =
                ring.gcd(ring.residue(&presentation.monic), ring.residue(&polynomial)).as_deref()
            {
                *name = name_of_ideal(*name, root);
            }
        }
    }
}
