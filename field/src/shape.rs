//! Establishes that a polynomial is cyclotomic or a shifted binomial, so that its roots can be counted without
//! polynomial arithmetic.

use classbound_arith::cyclotomic::Cyclotomic;
use dashu_base::{BitTest, Gcd};
use dashu_int::IBig;

use crate::Polynomial;

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    General,
    Binomial(Binomial),
    Cyclotomic(Cyclotomic),
}

/// A multiple of `leading`·yⁿ + `constant` with y = `scale`·x + `shift`. Every quadratic is one.
#[derive(Clone, Debug)]
pub(crate) struct Binomial {
    pub leading: IBig,
    pub constant: IBig,
    pub scale: IBig,
    pub shift: IBig,
}

impl Shape {
    pub fn of(polynomial: &Polynomial) -> Self {
        Cyclotomic::recognise(polynomial)
            .map(Self::Cyclotomic)
            .or_else(|| Binomial::recognise(polynomial).map(Self::Binomial))
            .unwrap_or(Self::General)
    }
}

impl Binomial {
    fn recognise(polynomial: &Polynomial) -> Option<Self> {
        let (a, n) = (polynomial.coefficients(), polynomial.degree());
        if n < 2 || a[n].bit_len() > 1 << 20 {
            return None;
        }
        let common = IBig::from((&a[n] * n).gcd(&a[n - 1]));
        let (scale, shift) = (&a[n] * n / &common, &a[n - 1] / common);
        // Neighbouring coefficients of a power of (scale·x + shift) are in a known ratio.
        if (2..n).rev().any(|k| &a[k - 1] * (n - k + 1) * &scale != &a[k] * k * &shift) {
            return None;
        }
        let constant = &a[0] * scale.pow(n) - &a[n] * shift.pow(n);
        let common = IBig::from((&a[n]).gcd(&constant));
        Some(Self { leading: &a[n] / &common, constant: constant / common, scale, shift })
    }
}
