//! Finite rings, and polynomials over them.
//!
//! A ring may be modulo a composite that is treated as a prime. The algorithms then either behave as they
//! would modulo each of its primes, or stop at a [`ZeroDivisor`] that splits the modulus.

mod factor;
mod half;
mod pattern;
mod polynomials;
mod tower;
mod wide;

use dashu_base::{Gcd, RemEuclid};
use dashu_int::fast_div::ConstDivisor;
use dashu_int::{IBig, UBig};
pub use half::Half;
pub use pattern::factor_degrees;
pub use polynomials::Polynomials;
pub use tower::{Element, Tower};
pub use wide::Wide;

use crate::Error;
use crate::integer::word;

/// A proper factor of something that was taken to be irreducible.
#[derive(Debug)]
pub enum ZeroDivisor {
    Modulus(UBig),
    /// A factor of the polynomial that defines this floor of a tower.
    Floor(usize, Vec<Element>),
}

/// Modulo a proved prime there are none.
impl From<ZeroDivisor> for Error {
    fn from(_: ZeroDivisor) -> Self {
        Self::internal("a zero divisor in a finite field")
    }
}

pub trait Ring {
    type Element: Clone + PartialEq;

    fn characteristic(&self) -> UBig;
    /// The rank over the integers modulo the characteristic.
    fn dimension(&self) -> usize {
        1
    }
    fn small(&self, value: u64) -> Self::Element;
    fn random(&self, generator: &mut fastrand::Rng) -> Self::Element;
    fn is_zero(&self, a: &Self::Element) -> bool;
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// The inverse of a non-zero element.
    fn invert(&self, a: &Self::Element) -> Result<Self::Element, ZeroDivisor>;

    /// Σ leftᵢ·right_(last − i): one coefficient of a product.
    fn convolve(&self, left: &[Self::Element], right: &[Self::Element]) -> Self::Element {
        left.iter().zip(right.iter().rev()).fold(self.small(0), |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
    }

    /// Σ leftᵢ·rightᵢ.
    fn dot(&self, left: &[Self::Element], right: &[Self::Element]) -> Self::Element {
        left.iter().zip(right).fold(self.small(0), |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
    }

    /// Runs work that is mostly [`Self::dot`], with any instructions that help that.
    fn vectorised<T>(&self, work: impl FnOnce() -> T) -> T {
        work()
    }

    fn power(&self, base: &Self::Element, exponent: &UBig) -> Self::Element {
        use dashu_base::BitTest;
        (0..exponent.bit_len()).rev().fold(self.small(1), |value, bit| {
            let square = self.mul(&value, &value);
            if exponent.bit(bit) { self.mul(&square, base) } else { square }
        })
    }
}

/// The integers modulo a number.
pub trait Quotient: Ring {
    fn residue(&self, integer: &IBig) -> Self::Element;
    fn short_residue(&self, integer: i64) -> Self::Element {
        self.residue(&integer.into())
    }
    /// The representative nearest to zero.
    fn lift(&self, a: &Self::Element) -> IBig;
}

/// The integers modulo a number below [`Word::LIMIT`]. Only units may be inverted.
#[derive(Clone, Copy)]
pub struct Word(pub u64);

impl Word {
    /// Leaves room to add up products in 128 bits.
    pub const LIMIT: u64 = 1 << 56;
}

impl Ring for Word {
    type Element = u64;

    fn characteristic(&self) -> UBig {
        self.0.into()
    }
    #[inline]
    fn small(&self, value: u64) -> u64 {
        if value < self.0 { value } else { value % self.0 }
    }
    fn random(&self, generator: &mut fastrand::Rng) -> u64 {
        generator.u64(..self.0)
    }
    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }
    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.0))
    }
    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        a.wrapping_sub(*b).min(a + self.0 - b)
    }
    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        word::product(*a, *b, self.0)
    }
    fn invert(&self, a: &u64) -> Result<u64, ZeroDivisor> {
        Ok(word::inverse(*a, self.0))
    }
    #[inline]
    fn dot(&self, left: &[u64], right: &[u64]) -> u64 {
        assert!(left.len() < 1 << 16, "a sum of products would overflow");
        word::reduce(left.iter().zip(right).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum(), self.0)
    }
    #[inline]
    fn convolve(&self, left: &[u64], right: &[u64]) -> u64 {
        word::reduce(
            left.iter().zip(right.iter().rev()).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum(),
            self.0,
        )
    }
}

impl Quotient for Word {
    #[inline]
    fn residue(&self, integer: &IBig) -> u64 {
        self.short_residue(i64::try_from(integer).unwrap_or_else(|_| integer % self.0 as i64))
    }
    #[inline]
    fn short_residue(&self, integer: i64) -> u64 {
        let size = self.small(integer.unsigned_abs());
        if integer < 0 { self.sub(&0, &size) } else { size }
    }
    fn lift(&self, a: &u64) -> IBig {
        if 2 * a > self.0 { -IBig::from(self.0 - a) } else { IBig::from(*a) }
    }
}

/// The integers modulo a number of any size, prime or not.
#[derive(Clone, Debug)]
pub struct Residues(pub UBig);

impl Ring for Residues {
    type Element = UBig;

    fn characteristic(&self) -> UBig {
        self.0.clone()
    }
    fn small(&self, value: u64) -> UBig {
        UBig::from(value) % &self.0
    }
    fn random(&self, generator: &mut fastrand::Rng) -> UBig {
        self.small(generator.u64(..))
    }
    fn is_zero(&self, a: &UBig) -> bool {
        a.is_zero()
    }
    fn add(&self, a: &UBig, b: &UBig) -> UBig {
        let sum = a + b;
        if sum >= self.0 { sum - &self.0 } else { sum }
    }
    fn sub(&self, a: &UBig, b: &UBig) -> UBig {
        if a >= b { a - b } else { a + &self.0 - b }
    }
    fn mul(&self, a: &UBig, b: &UBig) -> UBig {
        a * b % &self.0
    }
    fn invert(&self, a: &UBig) -> Result<UBig, ZeroDivisor> {
        if a.is_one() {
            return Ok(UBig::ONE);
        }
        let inverse =
            ConstDivisor::new(self.0.clone()).reduce(a.clone()).inv().map(|inverse| inverse.residue());
        inverse.ok_or_else(|| ZeroDivisor::Modulus(a.gcd(&self.0)))
    }
    fn dot(&self, left: &[UBig], right: &[UBig]) -> UBig {
        // With up to 111 bits, two halves have products that add up in 128 bits, with no allocation.
        const HALF: u32 = 56;
        if !u128::try_from(&self.0).is_ok_and(|modulus| modulus >> (2 * HALF - 1) == 0)
            || left.len() >= 1 << 15
        {
            return left.iter().zip(right).map(|(a, b)| a * b).sum::<UBig>() % &self.0;
        }
        let halves = |residue: &UBig| {
            let whole = u128::try_from(residue).unwrap_or_default();
            (u128::from(whole as u64 & ((1 << HALF) - 1)), u128::from((whole >> HALF) as u64))
        };
        let (mut low, mut middle, mut high) = (0, 0, 0);
        for (a, b) in left.iter().map(halves).zip(right.iter().map(halves)) {
            (low, middle, high) = (low + a.0 * b.0, middle + a.0 * b.1 + a.1 * b.0, high + a.1 * b.1);
        }
        ((((UBig::from(high) << HALF as usize) + middle) << HALF as usize) + low) % &self.0
    }
    fn convolve(&self, left: &[UBig], right: &[UBig]) -> UBig {
        left.iter().zip(right.iter().rev()).map(|(a, b)| a * b).sum::<UBig>() % &self.0
    }
}

impl Quotient for Residues {
    fn residue(&self, integer: &IBig) -> UBig {
        integer.rem_euclid(self.0.as_ibig())
    }
    fn lift(&self, a: &UBig) -> IBig {
        if a << 1 > self.0 { -IBig::from(&self.0 - a) } else { a.clone().into() }
    }
}
