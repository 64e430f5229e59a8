//! Residues so short that their products add up in vector lanes.

use dashu_int::{IBig, UBig};

use super::{Quotient, Ring, Word, ZeroDivisor};
use crate::integer::word;
use crate::lanes::vectorised;

/// So many products stay below 2⁶⁴.
const TERMS: usize = 1 << 14;

/// The integers modulo a number from 2 to [`Half::LIMIT`].
#[derive(Clone, Copy)]
pub struct Half {
    modulus: u32,
    /// ⌊(2⁶⁴ − 1)/modulus⌋.
    reciprocal: u64,
}

impl Half {
    pub const LIMIT: u32 = 1 << 25;

    pub fn new(modulus: u32) -> Self {
        assert!((2..=Self::LIMIT).contains(&modulus), "a modulus outside the range");
        Self { modulus, reciprocal: u64::MAX / u64::from(modulus) }
    }

    pub fn modulus(self) -> u32 {
        self.modulus
    }

    /// Barrett's quotient is short by at most 1.
    #[inline(always)]
    fn reduce(self, value: u64) -> u32 {
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = (value - quotient * u64::from(self.modulus)) as u32;
        rest.min(rest.wrapping_sub(self.modulus))
    }
}

impl Ring for Half {
    type Element = u32;

    fn characteristic(&self) -> UBig {
        self.modulus.into()
    }
    #[inline]
    fn small(&self, value: u64) -> u32 {
        self.reduce(value)
    }
    fn random(&self, generator: &mut fastrand::Rng) -> u32 {
        generator.u32(..self.modulus)
    }
    #[inline]
    fn is_zero(&self, a: &u32) -> bool {
        *a == 0
    }
    #[inline(always)]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        (a + b).min((a + b).wrapping_sub(self.modulus))
    }
    #[inline(always)]
    fn sub(&self, a: &u32, b: &u32) -> u32 {
        a.wrapping_sub(*b).min(a + self.modulus - b)
    }
    #[inline(always)]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        self.reduce(u64::from(*a) * u64::from(*b))
    }
    fn invert(&self, a: &u32) -> Result<u32, ZeroDivisor> {
        Ok(word::inverse((*a).into(), self.modulus.into()) as u32)
    }

    #[inline(always)]
    fn dot(&self, mut left: &[u32], mut right: &[u32]) -> u32 {
        let mut total = 0;
        loop {
            let (length, mut sum) = (left.len().min(right.len()).min(TERMS - 1), u64::from(total));
            for (&a, &b) in left[..length].iter().zip(&right[..length]) {
                sum += u64::from(a) * u64::from(b);
            }
            total = self.reduce(sum);
            if length < TERMS - 1 {
                return total;
            }
            (left, right) = (&left[length..], &right[length..]);
        }
    }

    #[inline(always)]
    fn vectorised<T>(&self, work: impl FnOnce() -> T) -> T {
        vectorised(work)
    }
}

impl Quotient for Half {
    fn residue(&self, integer: &IBig) -> u32 {
        Word(self.modulus.into()).residue(integer) as u32
    }
    #[inline]
    fn short_residue(&self, integer: i64) -> u32 {
        let size = self.reduce(integer.unsigned_abs());
        if integer < 0 { self.sub(&0, &size) } else { size }
    }
    fn lift(&self, a: &u32) -> IBig {
        Word(self.modulus.into()).lift(&(*a).into())
    }
}
