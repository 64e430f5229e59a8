//! The prime ideals of a quadratic field, from the Kronecker symbol.

use core::cmp::Ordering;
use core::convert::Infallible;

use classbound_core::{Invariants, log_of_limbs};

use crate::{Ideals, NormSource, Primes};

/// A [`NormSource`] that stores nothing: each replay computes its symbols again.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct QuadraticNorms<'a> {
    limbs: &'a [u64],
    negative: bool,
    invariants: Invariants,
}

impl<'a> QuadraticNorms<'a> {
    /// The field of a fundamental discriminant, given by its sign and by the 64-bit limbs of its absolute
    /// value, least significant first.
    ///
    /// Gives `None` if the number is 1, or is not fundamental at 2. **The caller vouches that no odd square
    /// divides it**: to check that is to factor it.
    pub fn new(limbs: &'a [u64], negative: bool) -> Option<Self> {
        let (&lowest, higher) = limbs.split_first()?;
        let residue = if negative { lowest.wrapping_neg() } else { lowest } % 16;
        let is_one = lowest == 1 && higher.iter().all(|&limb| limb == 0);
        if is_one || !(residue % 4 == 1 || residue == 8 || residue == 12) {
            return None;
        }
        let invariants = Invariants::new(2, if negative { 0 } else { 2 }, log_of_limbs(limbs))?;
        Some(Self { limbs, negative, invariants })
    }

    /// Degree, signature and discriminant.
    pub fn invariants(&self) -> Invariants {
        self.invariants
    }

    /// The discriminant modulo `modulus` < 2⁴⁸.
    fn residue(&self, modulus: u64) -> u64 {
        let digits =
            self.limbs.iter().rev().flat_map(|limb| [48, 32, 16, 0].map(|shift| limb >> shift & 0xffff));
        let residue = digits.fold(0, |residue, digit| (residue << 16 | digit) % modulus);
        if self.negative { (modulus - residue) % modulus } else { residue }
    }

    /// The number of ideals of norm `prime`: one more than the Kronecker symbol.
    fn ideals_of_degree_one(&self, prime: u64) -> u32 {
        if prime == 2 {
            return [1, 2, 1, 1, 1, 0, 1, 1][self.residue(8) as usize];
        }
        let (mut top, mut bottom, mut positive) = (self.residue(prime), prime, true);
        while top != 0 {
            let twos = top.trailing_zeros();
            top >>= twos;
            positive ^= (twos % 2 == 1 && matches!(bottom % 8, 3 | 5)) ^ (top % 4 == 3 && bottom % 4 == 3);
            (top, bottom) = (bottom % top, top);
        }
        if bottom == 1 { 2 * u32::from(positive) } else { 1 }
    }
}

impl NormSource for QuadraticNorms<'_> {
    type Error = Infallible;

    fn prepare(&mut self, _: u64) -> Result<(), Infallible> {
        Ok(())
    }

    fn between(&self, after: u64, through: u64) -> impl Iterator<Item = Ideals> {
        let mut split = Primes::between(after, through)
            .map(|prime| Ideals::new(prime, self.ideals_of_degree_one(prime)))
            .filter(|ideals| ideals.count > 0)
            .peekable();
        let mut inert = Primes::between(after.isqrt(), through.isqrt())
            .filter(|&prime| self.ideals_of_degree_one(prime) == 0)
            .map(|prime| Ideals::new(prime * prime, 1))
            .peekable();
        core::iter::from_fn(move || {
            let norm = |ideals: Option<&Ideals>| ideals.map_or(u64::MAX, |ideals| ideals.norm);
            match norm(split.peek()).cmp(&norm(inert.peek())) {
                Ordering::Less => split.next(),
                _ => inert.next(),
            }
        })
    }
}
