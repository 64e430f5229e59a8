//! Establishes the number w of roots of unity, and a root of that order.
//!
//! The roots of unity stay distinct modulo an unramified prime ideal of odd norm N, so w divides N − 1.

use std::sync::Arc;

use classbound_arith::Error;
use classbound_arith::integer::word::prime_factors;
use classbound_field::integers::{Fraction, Integers};
use classbound_sieve::small_primes;
use dashu_base::Gcd;
use dashu_int::UBig;

use super::refused;

/// So many primes are tried. A few are nearly always enough.
const MOST_PRIMES: usize = 2000;
/// φ(w) divides the degree n, so w is below this multiple of n².
const ROOTS_FOR_A_SQUARED_DEGREE: usize = 2;

/// The field has exactly `count` roots of unity, and they are the powers of `root`.
#[derive(Clone)]
pub struct Torsion {
    pub(super) integers: Arc<Integers>,
    root: Fraction,
    count: u32,
    /// False for those of an order, which may be fewer.
    pub(super) is_whole: bool,
}

/// Multiples of w: one for each odd prime that does not divide the discriminant.
pub fn norms_less_one(integers: &Integers) -> impl Iterator<Item = Result<UBig, Error>> {
    let good = small_primes()[1..MOST_PRIMES].iter().filter(|&&prime| integers.discriminant() % prime != 0);
    good.map(|&prime| {
        let ideals = integers.field().ideals_above(prime, integers.degree() as u32)?;
        let multiples =
            ideals.iter().map(|ideal| UBig::from(prime).pow(ideal.residue_degree as usize) - 1_u8);
        multiples.reduce(Gcd::gcd).ok_or_else(|| Error::internal("a prime with no ideal above it"))
    })
}

impl Torsion {
    pub fn prove(integers: &Arc<Integers>, root: Fraction, count: u32) -> Result<Self, Error> {
        if !has_order(integers, &root, count) {
            return Err(refused(format!("the root of unity does not have the order {count}")));
        }
        if !are_all_roots(integers, count)? {
            return Err(refused(format!("the field seems to have more than {count} roots of unity")));
        }
        Ok(Self { integers: Arc::clone(integers), root, count, is_whole: true })
    }

    /// The subgroup of this index.
    pub(crate) fn power(&self, index: u32) -> Self {
        Self {
            root: self.integers.power(&self.root, index),
            count: self.count / index,
            is_whole: false,
            ..self.clone()
        }
    }

    pub fn root(&self) -> &Fraction {
        &self.root
    }

    pub fn count(&self) -> u32 {
        self.count
    }
}

fn has_order(integers: &Integers, root: &Fraction, order: u32) -> bool {
    let degree = integers.degree();
    let is_possible = (2..=ROOTS_FOR_A_SQUARED_DEGREE * degree * degree).contains(&(order as usize));
    // This only spares the long powers of an element that is no root of unity.
    let is_short = root.numerator.len() == degree && root.denominator.is_one() && root.bits() < 64 + degree;
    let is_killed_by = |exponent: u32| integers.power(root, exponent) == integers.one();
    is_possible
        && is_short
        && is_killed_by(order)
        && prime_factors(order.into()).iter().all(|&(prime, _)| !is_killed_by(order / prime as u32))
}

/// Whether w divides `count`. A field with a real place has only 1 and −1.
fn are_all_roots(integers: &Integers, count: u32) -> Result<bool, Error> {
    if integers.field().signature().0 > 0 {
        return Ok(count == 2);
    }
    let mut common = UBig::ZERO;
    for multiple in norms_less_one(integers) {
        common = common.gcd(multiple?);
        if common == count.into() {
            return Ok(true);
        }
    }
    Ok(false)
}
