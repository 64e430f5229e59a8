//! The prime ideals of any field of low degree, from the coefficients of its polynomial alone.
//!
//! The class group of `Z[x]` maps onto that of the field. So its bound serves, and that needs neither the ring of integers nor
//! any factor of the discriminant: each prime that divides the discriminant is left out, and paid for. docs/proofs/moduli.md has the proof.

mod roots;
mod size;

use core::fmt;

use classbound_core::{Ball, Double, Invariants, Real};
use roots::Reduced;

use crate::{Ideals, NormSource, Primes, integer_root};

const LARGEST_DEGREE: usize = 16;

/// An integer of any length.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Coefficient<'a> {
    /// One that fits in a word.
    Short(i64),
    /// The 64-bit limbs of its absolute value, least significant first, and whether it is negative.
    Long(&'a [u64], bool),
}

/// A [`NormSource`] for a monic polynomial. It stores nothing: each replay counts the roots again.
///
/// ```
/// use classbound_sieve::{Coefficient::Short, NormSource, PolynomialNorms};
///
/// // For x³ − 2, the primes 2 and 3 are left out, and 5 has ideals of norm 5 and 25.
/// let norms = PolynomialNorms::new(&[Short(-2), Short(0), Short(0), Short(1)], 100).expect("it is monic");
/// assert!(norms.between(0, 25).map(|ideals| ideals.norm).eq([5, 11, 17, 23, 25]));
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PolynomialNorms<'a> {
    coefficients: &'a [Coefficient<'a>],
    limit: u64,
    invariants: Invariants,
}

/// More norms were asked of a [`PolynomialNorms`] than its invariants pay for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BeyondLimit {
    /// The limit that was asked for.
    pub needed: u64,
}

impl fmt::Display for BeyondLimit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "norms up to {} are needed", self.needed)
    }
}

impl core::error::Error for BeyondLimit {}

impl<'a> PolynomialNorms<'a> {
    /// No limit may be larger, so that sums of products of residues fit in a word.
    pub const LARGEST_LIMIT: u64 = 1 << 28;

    /// The norms up to `limit`, for the polynomial with these coefficients, constant term first.
    ///
    /// Gives `None` unless the polynomial is monic, of degree 1 to 16, and the limit is at most [`Self::LARGEST_LIMIT`]. It may
    /// also notice a repeated factor. **The caller vouches that the polynomial is irreducible.**
    pub fn new(coefficients: &'a [Coefficient<'a>], limit: u64) -> Option<Self> {
        let (leading, lower) = coefficients.split_last()?;
        let is_monic = matches!(leading, Coefficient::Short(1) | Coefficient::Long([1], false));
        if !is_monic || !(1..=LARGEST_DEGREE).contains(&lower.len()) || limit > Self::LARGEST_LIMIT {
            return None;
        }
        let (degree, log_discriminant) = (lower.len() as u32, size::log_of_discriminant_bound(lower));

        // Above a prime p that is left out lie at most n ideals, and each costs at most 2·log p/(√p − 1).
        let (mut log, mut log_of_divisor) = (log_discriminant, 0.0);
        for prime in Primes::between(0, limit).filter(|&prime| !Reduced::new(lower, prime).is_squarefree()) {
            let prime = Ball::<Double>::integer(prime.into());
            log = log + prime.ln() * f64::from(2 * degree) / (prime.sqrt() - 1.0);
            log_of_divisor += prime.ln().approx();
            if log_of_divisor > log_discriminant.upper() + 1.0 {
                return None;
            }
        }
        // Real places only help the criterion, so the least number will do.
        Some(Self { coefficients: lower, limit, invariants: Invariants::new(degree, degree % 2, log)? })
    }

    /// What the criterion takes in place of the field's signature and discriminant. The ideals that it proves to generate
    /// are among those of the field.
    pub fn invariants(&self) -> Invariants {
        self.invariants
    }

    fn ideals(&self, prime: u64, residue_degree: u32) -> Ideals {
        let reduced = Reduced::new(self.coefficients, prime);
        let count = if reduced.is_squarefree() { reduced.factors_of_degree(residue_degree) } else { 0 };
        Ideals::new(prime.pow(residue_degree), count)
    }

    /// The least pᶠ above a number with 2 ≤ f ≤ n, as (pᶠ, p, f).
    fn next_power(&self, after: u64) -> Option<(u64, u64, u32)> {
        let with_exponent = |exponent: u32| {
            let root = integer_root(after, exponent);
            let prime = Primes::between(root, 2 * root + 2).next()?;
            Some((prime.checked_pow(exponent)?, prime, exponent))
        };
        (2..=self.coefficients.len() as u32).filter_map(with_exponent).min()
    }
}

impl NormSource for PolynomialNorms<'_> {
    type Error = BeyondLimit;

    fn prepare(&mut self, limit: u64) -> Result<(), BeyondLimit> {
        if limit > self.limit { Err(BeyondLimit { needed: limit }) } else { Ok(()) }
    }

    fn between(&self, after: u64, through: u64) -> impl Iterator<Item = Ideals> {
        let (mut primes, mut power) = (Primes::between(after, through).peekable(), self.next_power(after));
        let next =
            move || match power.filter(|&(norm, ..)| norm <= primes.peek().map_or(through, |&prime| prime)) {
                Some((norm, prime, exponent)) => {
                    power = self.next_power(norm);
                    Some(self.ideals(prime, exponent))
                }
                None => primes.next().map(|prime| self.ideals(prime, 1)),
            };
        core::iter::from_fn(next).filter(|ideals| ideals.count > 0)
    }
}
