//! log, exp and cos from their Taylor series, each with a proved remainder.

use core::f64::consts;

use crate::constants::{LN_2, PI};
use crate::real::power_of_two;
use crate::{Double, Real};

/// 1/(2k + 1).
const ODD_RECIPROCALS: [Double; 22] = {
    let mut table = [Double::new(0.0, 0.0); 22];
    let mut k = 0;
    while k < table.len() {
        table[k] = Double::ratio(1, 2 * k as i128 + 1);
        k += 1;
    }
    table
};

/// 1/(k + 1)!.
const INVERSE_FACTORIALS: [Double; 24] = {
    let mut table = [Double::new(0.0, 0.0); 24];
    let (mut k, mut factorial) = (0, 1);
    while k < table.len() {
        factorial *= k as i128 + 1;
        table[k] = Double::ratio(1, factorial);
        k += 1;
    }
    table
};

/// Horner's rule, constant term first.
#[inline]
pub(crate) fn polynomial<R: Real>(coefficients: &[Double], x: R) -> R {
    coefficients.iter().rev().fold(R::from(0.0), |sum, &c| sum * x + R::constant(c))
}

/// 2·atanh z = log((1 + z)/(1 − z)) for |z| ≤ 0.175.
///
/// After k terms the rest is below 2|z|·0.175^(2k): 2⁻⁵⁵·2|z| for k = 11, and 2⁻¹¹⁰·2|z| for k = 22.
fn twice_atanh<R: Real>(z: R) -> R {
    if z.magnitude() > 0.175 {
        return f64::NAN.into();
    }
    let (terms, rest) = if R::DOUBLED { (22, power_of_two(-110)) } else { (11, power_of_two(-55)) };
    polynomial(&ODD_RECIPROCALS[..terms], z * z).widened(rest) * z * 2.0
}

pub(crate) fn ln<R: Real>(x: R) -> R {
    let rough = x.approx();
    if !(1e-280..1e290).contains(&rough) {
        return f64::NAN.into();
    }
    let exponent = ((rough * consts::SQRT_2).to_bits() >> 52) as i32 - 1023;
    let mantissa = x * power_of_two(-exponent);
    R::constant(LN_2) * f64::from(exponent) + twice_atanh((mantissa - 1.0) / (mantissa + 1.0))
}

pub(crate) fn ln_1p<R: Real>(x: R) -> R {
    if (-0.29..0.41).contains(&x.approx()) { twice_atanh(x / (x + 2.0)) } else { ln(x + 1.0) }
}

/// eˣ − 1 for |x| ≤ 0.36.
///
/// After k terms the rest is below 2|x|·0.36ᵏ/(k + 1)!: 2⁻⁵⁹|x| for k = 14, and 2⁻¹¹⁷|x| for k = 24.
fn small_exp_m1<R: Real>(x: R) -> R {
    if x.magnitude() > 0.36 {
        return f64::NAN.into();
    }
    let (terms, rest) = if R::DOUBLED { (24, power_of_two(-117)) } else { (14, power_of_two(-59)) };
    polynomial(&INVERSE_FACTORIALS[..terms], x).widened(rest) * x
}

pub(crate) fn exp<R: Real>(x: R) -> R {
    if !(-600.0..=600.0).contains(&x.approx()) {
        return f64::NAN.into();
    }
    let exponent = libm::round(x.approx() / consts::LN_2);
    (small_exp_m1(x - R::constant(LN_2) * exponent) + 1.0) * power_of_two(exponent as i32)
}

pub(crate) fn exp_m1<R: Real>(x: R) -> R {
    if x.approx().abs() < 0.35 { small_exp_m1(x) } else { exp(x) - 1.0 }
}

/// The cosine, with an absolute error near that of `x`.
///
/// After reduction to about [−π, π], Lagrange's remainder is at most the first term left out.
pub fn cos<R: Real>(x: R) -> R {
    let reduced = x - R::constant(PI) * (2.0 * libm::round(x.approx() / consts::TAU));
    let square = reduced * reduced;
    let (mut sum, mut term) = (R::from(0.0), R::from(1.0));
    for k in 1..=if R::DOUBLED { 23 } else { 15 } {
        sum = sum + term;
        term = -term * square / f64::from((2 * k - 1) * 2 * k);
    }
    sum.widened(term.magnitude())
}
