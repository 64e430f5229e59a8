//! Dense polynomials over a finite ring: constant term first, no leading zeros.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::{Quotient, Ring, ZeroDivisor};

pub type Poly<R> = Vec<<R as Ring>::Element>;

/// The polynomial ring over `R`.
pub struct Polynomials<'a, R>(pub &'a R);

impl<R: Quotient> Polynomials<'_, R> {
    pub fn residue(&self, coefficients: &[IBig]) -> Poly<R> {
        self.trimmed(coefficients.iter().map(|coefficient| self.0.residue(coefficient)).collect())
    }

    pub fn lift(&self, a: &[R::Element]) -> Vec<IBig> {
        a.iter().map(|coefficient| self.0.lift(coefficient)).collect()
    }
}

impl<R: Ring> Polynomials<'_, R> {
    pub fn trimmed(&self, mut a: Poly<R>) -> Poly<R> {
        while a.last().is_some_and(|top| self.0.is_zero(top)) {
            a.pop();
        }
        a
    }

    pub fn one(&self) -> Poly<R> {
        vec![self.0.small(1)]
    }

    pub fn x(&self) -> Poly<R> {
        vec![self.0.small(0), self.0.small(1)]
    }

    fn termwise(
        &self,
        mut a: Poly<R>,
        b: &[R::Element],
        operation: impl Fn(&R, &R::Element, &R::Element) -> R::Element,
    ) -> Poly<R> {
        a.resize(a.len().max(b.len()), self.0.small(0));
        a.iter_mut().zip(b).for_each(|(a, b)| *a = operation(self.0, a, b));
        self.trimmed(a)
    }

    pub fn add(&self, a: Poly<R>, b: &[R::Element]) -> Poly<R> {
        self.termwise(a, b, R::add)
    }

    pub fn sub(&self, a: Poly<R>, b: &[R::Element]) -> Poly<R> {
        self.termwise(a, b, R::sub)
    }

    pub fn scaled(&self, mut a: Poly<R>, factor: &R::Element) -> Poly<R> {
        a.iter_mut().for_each(|coefficient| *coefficient = self.0.mul(coefficient, factor));
        self.trimmed(a)
    }

    /// The coefficient of xᵏ in a·b.
    #[inline]
    fn product_term(&self, a: &[R::Element], b: &[R::Element], k: usize) -> R::Element {
        let (first, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
        if first < end {
            self.0.convolve(&a[first..end], &b[k + 1 - end..=k - first])
        } else {
            self.0.small(0)
        }
    }

    pub fn mul(&self, a: &[R::Element], b: &[R::Element]) -> Poly<R> {
        self.trimmed((0..(a.len() + b.len()).saturating_sub(1)).map(|k| self.product_term(a, b, k)).collect())
    }

    pub fn derivative(&self, a: &[R::Element]) -> Poly<R> {
        self.trimmed(
            a.iter().zip(0..).skip(1).map(|(c, power)| self.0.mul(c, &self.0.small(power))).collect(),
        )
    }

    /// Leaves the remainder below the degree of the monic divisor, and the quotient from there on.
    fn divide_in_place(&self, a: &mut [R::Element], monic: &[R::Element]) {
        let degree = monic.len() - 1;
        if a.len() > degree {
            for k in (0..a.len() - 1).rev() {
                a[k] = self.0.sub(&a[k], &self.product_term(&a[degree..], &monic[..degree], k));
            }
        }
    }

    pub fn div_rem(&self, mut a: Poly<R>, monic: &[R::Element]) -> (Poly<R>, Poly<R>) {
        self.divide_in_place(&mut a, monic);
        (a.split_off(a.len().min(monic.len() - 1)), self.trimmed(a))
    }

    pub fn div(&self, mut a: Poly<R>, monic: &[R::Element]) -> Poly<R> {
        self.divide_in_place(&mut a, monic);
        a.drain(..a.len().min(monic.len() - 1));
        a
    }

    pub fn rem(&self, mut a: Poly<R>, monic: &[R::Element]) -> Poly<R> {
        self.divide_in_place(&mut a, monic);
        a.truncate(monic.len() - 1);
        self.trimmed(a)
    }

    pub fn mul_mod(&self, a: &[R::Element], b: &[R::Element], monic: &[R::Element]) -> Poly<R> {
        self.rem(self.mul(a, b), monic)
    }

    /// A positive power.
    pub fn power_mod(&self, base: &[R::Element], exponent: &UBig, monic: &[R::Element]) -> Poly<R> {
        (0..exponent.bit_len() - 1).rev().fold(self.rem(base.to_vec(), monic), |value, bit| {
            let square = self.mul_mod(&value, &value, monic);
            if exponent.bit(bit) { self.mul_mod(&square, base, monic) } else { square }
        })
    }

    pub fn monic(&self, a: Poly<R>) -> Result<Poly<R>, ZeroDivisor> {
        match a.last() {
            Some(top) if *top != self.0.small(1) => {
                let inverse = self.0.invert(top)?;
                Ok(self.scaled(a, &inverse))
            }
            _ => Ok(a),
        }
    }

    /// The monic gcd.
    pub fn gcd(&self, mut a: Poly<R>, mut b: Poly<R>) -> Result<Poly<R>, ZeroDivisor> {
        while !b.is_empty() {
            let monic = self.monic(b)?;
            b = self.rem(a, &monic);
            a = monic;
        }
        self.monic(a)
    }

    /// (g, s) with g = gcd(a, modulus) ≡ s·a.
    pub fn gcd_and_cofactor(
        &self,
        a: Poly<R>,
        monic: &[R::Element],
    ) -> Result<(Poly<R>, Poly<R>), ZeroDivisor> {
        let (mut upper, mut lower) = ((monic.to_vec(), Vec::new()), (a, self.one()));
        while let Some(top) = lower.0.last() {
            let inverse = self.0.invert(top)?;
            let scaled = (self.scaled(lower.0, &inverse), self.scaled(lower.1, &inverse));
            let (quotient, remainder) = self.div_rem(upper.0, &scaled.0);
            lower = (remainder, self.sub(upper.1, &self.mul(&quotient, &scaled.1)));
            upper = scaled;
        }
        Ok(upper)
    }
}
