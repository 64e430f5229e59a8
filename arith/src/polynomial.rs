//! Polynomials with integer coefficients. A slice of coefficients starts with the constant term.

use std::fmt;

use dashu_base::{BitTest, Gcd, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::{Error, ErrorKind};

/// The largest degree of a field.
pub const MAX_DEGREE: usize = 4096;
/// The most bits that the coefficients of one polynomial may have together.
pub const MAX_BITS: usize = 1 << 24;

/// A primitive polynomial over Z with a positive leading coefficient and a degree of at least 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Polynomial(Vec<IBig>);

impl Polynomial {
    /// The primitive part of the polynomial with these coefficients, constant term first.
    pub fn new(mut coefficients: Vec<IBig>) -> Result<Self, Error> {
        trim(&mut coefficients);
        if coefficients.len() < 2 {
            let message =
                "a constant defines no field; for the quadratic field of discriminant D, write quadpoly(D)";
            return Err(Error::new(ErrorKind::NotAField, message));
        }
        if coefficients.len() > MAX_DEGREE + 1 {
            return Err(Error::limit(format!("the degree is above the limit of {MAX_DEGREE}")));
        }
        if coefficients.iter().map(BitTest::bit_len).sum::<usize>() > MAX_BITS {
            return Err(Error::limit("the coefficients are above the limit of 2^24 bits"));
        }
        let mut sizes: Vec<usize> =
            coefficients.iter().map(BitTest::bit_len).filter(|&bits| bits > 0).collect();
        if sizes.len() > 1 && *sizes.select_nth_unstable(0).1 > 1 << 21 {
            return Err(Error::limit(
                "every coefficient has over 2^21 bits: too many to look for a common factor",
            ));
        }
        Ok(Self::primitive(coefficients))
    }

    #[doc(hidden)]
    pub fn primitive(mut coefficients: Vec<IBig>) -> Self {
        trim(&mut coefficients);
        let sign = coefficients.last().map_or(Sign::Positive, IBig::sign);
        let divisor = IBig::from_parts(sign, content(&coefficients));
        if !divisor.is_one() {
            coefficients.iter_mut().for_each(|coefficient| *coefficient /= &divisor);
        }
        Self(coefficients)
    }

    /// The coefficients, constant term first.
    pub fn coefficients(&self) -> &[IBig] {
        &self.0
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.0.len() - 1
    }

    #[doc(hidden)]
    pub fn leading(&self) -> &IBig {
        &self.0[self.degree()]
    }
}

/// Prints as GP does.
impl fmt::Display for Polynomial {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_terms(formatter, &self.0, "x")
    }
}

fn write_terms(output: &mut impl fmt::Write, coefficients: &[IBig], variable: &str) -> fmt::Result {
    let mut first = true;
    for (power, coefficient) in coefficients.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
        output.write_str(match (first, coefficient.sign()) {
            (true, Sign::Positive) => "",
            (true, Sign::Negative) => "-",
            (false, Sign::Positive) => " + ",
            (false, Sign::Negative) => " - ",
        })?;
        first = false;
        match (coefficient.unsigned_abs(), power) {
            (size, 0) => write!(output, "{size}")?,
            (size, _) if size.is_one() => output.write_str(variable)?,
            (size, _) => write!(output, "{size}*{variable}")?,
        }
        if power > 1 {
            write!(output, "^{power}")?;
        }
    }
    if first { output.write_str("0") } else { Ok(()) }
}

pub fn trim(coefficients: &mut Vec<IBig>) {
    while coefficients.last().is_some_and(IBig::is_zero) {
        coefficients.pop();
    }
}

/// The gcd of the coefficients, or 1 if all are zero.
pub fn content(coefficients: &[IBig]) -> UBig {
    let nonzero = || coefficients.iter().filter(|coefficient| !coefficient.is_zero());
    let shortest =
        nonzero().min_by_key(|coefficient| coefficient.bit_len()).map_or(UBig::ONE, |c| c.unsigned_abs());
    nonzero().fold(shortest, |gcd, coefficient| if gcd.is_one() { gcd } else { gcd.gcd(coefficient) })
}

pub fn multiply(left: &[IBig], right: &[IBig]) -> Vec<IBig> {
    let mut product = vec![IBig::ZERO; (left.len() + right.len()).saturating_sub(1)];
    for (i, a) in left.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        for (target, b) in product[i..].iter_mut().zip(right) {
            *target += a * b;
        }
    }
    product
}

pub fn add_to(target: &mut Vec<IBig>, addend: &[IBig]) {
    target.resize(target.len().max(addend.len()), IBig::ZERO);
    target.iter_mut().zip(addend).for_each(|(t, a)| *t += a);
    trim(target);
}

/// Replaces `dividend` by its quotient by a monic polynomial, and returns the remainder.
pub fn divide_by_monic(dividend: &mut Vec<IBig>, monic: &[IBig]) -> Vec<IBig> {
    let degree = monic.len() - 1;
    for top in (degree..dividend.len()).rev() {
        let (lower, upper) = dividend.split_at_mut(top);
        if !upper[0].is_zero() {
            for (target, m) in lower[top - degree..].iter_mut().zip(monic).filter(|(_, m)| !m.is_zero()) {
                *target -= &upper[0] * m;
            }
        }
    }
    let mut remainder: Vec<IBig> = dividend.drain(..degree.min(dividend.len())).collect();
    trim(&mut remainder);
    remainder
}

/// Whether `divisor` divides `dividend` over Z.
pub fn divides(divisor: &[IBig], dividend: &[IBig]) -> bool {
    let degree = divisor.len() - 1;
    let mut rest = dividend.to_vec();
    for top in (degree..rest.len()).rev() {
        let quotient = &rest[top] / &divisor[degree];
        for (target, d) in rest[top - degree..].iter_mut().zip(divisor) {
            *target -= &quotient * d;
        }
        if !rest[top].is_zero() {
            return false;
        }
    }
    rest.iter().all(IBig::is_zero)
}

/// outer(inner(x)).
pub fn compose(outer: &[IBig], inner: &[IBig]) -> Vec<IBig> {
    outer.iter().rev().fold(Vec::new(), |sum, coefficient| {
        let mut sum = multiply(inner, &sum);
        add_to(&mut sum, std::slice::from_ref(coefficient));
        sum
    })
}

/// aⁿ⁻¹·f(y/a), where a is the leading coefficient.
pub fn monic(coefficients: &[IBig]) -> Vec<IBig> {
    let degree = coefficients.len() - 1;
    let scaled = |(k, c): (usize, &IBig)| {
        if c.is_zero() { IBig::ZERO } else { c * coefficients[degree].pow(degree - 1 - k) }
    };
    coefficients[..degree].iter().enumerate().map(scaled).chain([IBig::ONE]).collect()
}

/// 2 to this power exceeds the size of every root of a monic polynomial, by Fujiwara's bound.
pub fn root_bits(monic: &[IBig]) -> usize {
    let lower = monic.iter().rev().enumerate().skip(1);
    1 + lower
        .map(|(place, coefficient)| dashu_base::BitTest::bit_len(&coefficient.unsigned_abs()).div_ceil(place))
        .max()
        .unwrap_or(0)
}

/// Such as `(x^2 + x)/2`.
pub fn write_fraction(numerator: &[IBig], denominator: &UBig, variable: &str) -> String {
    let mut text = String::new();
    // Writing to a string cannot fail.
    let _ = write_terms(&mut text, numerator, variable);
    if denominator.is_one() { text } else { format!("({text})/{denominator}") }
}

/// The determinant of Sylvester's matrix, for two polynomials of low degree.
pub fn resultant(left: &[IBig], right: &[IBig]) -> IBig {
    let size = left.len() + right.len() - 2;
    let mut entries = vec![IBig::ZERO; size * size];
    let shifts = (0..right.len() - 1)
        .map(|shift| (shift, left))
        .chain((0..left.len() - 1).map(|shift| (shift, right)));
    for (row, (shift, coefficients)) in entries.chunks_mut(size).zip(shifts) {
        row[shift..][..coefficients.len()].clone_from_slice(coefficients);
    }
    crate::matrix::determinant(entries, size)
}
