//! Sparse polynomials over Q, with the limits checked before each operation.

use std::collections::BTreeMap;

use classbound_arith::polynomial::MAX_BITS;
use dashu_base::{BitTest, EstimatedLog2, Gcd};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::{Error, MAX_DEGREE};

/// The word products that one text may cost: a few seconds.
const BUDGET: f64 = 4e9;

/// The work done so far.
#[derive(Default)]
pub(super) struct Meter(f64);

impl Meter {
    pub fn charge(&mut self, work: f64) -> Result<(), Error> {
        self.0 += work;
        if self.0 > BUDGET {
            Err(Error::limit("the arithmetic in the text is too costly to carry out"))
        } else {
            Ok(())
        }
    }

    /// Integers multiply in nearly linear time, but fractions need gcds.
    fn charge_pair(&mut self, a: &RBig, b: &RBig, is_product: bool) -> Result<(), Error> {
        let words = |bits: usize| (bits / 64 + 1) as f64;
        let (left, right) = (words(bits(a)), words(bits(b)));
        let gcds = words(a.denominator().bit_len()) * right + words(b.denominator().bit_len()) * left;
        self.charge(200.0 + gcds + if is_product { (left * right).min(500.0 * (left + right)) } else { 0.0 })
    }
}

fn bits(number: &RBig) -> usize {
    number.numerator().bit_len() + number.denominator().bit_len() - 1
}

fn check_size(degree: usize, bits: f64) -> Result<(), Error> {
    if degree > MAX_DEGREE {
        Err(Error::limit(format!("the degree is above the limit of {MAX_DEGREE}")))
    } else if bits > MAX_BITS as f64 {
        Err(Error::limit("the coefficients are above the limit of 2^24 bits"))
    } else {
        Ok(())
    }
}

/// The non-zero coefficients by their power, and their total size.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Value {
    terms: BTreeMap<usize, RBig>,
    bits: usize,
}

impl Value {
    pub fn monomial(power: usize, coefficient: impl Into<RBig>) -> Self {
        let (mut value, coefficient) = (Self::default(), coefficient.into());
        if !coefficient.is_zero() {
            value.bits = bits(&coefficient);
            value.terms.insert(power, coefficient);
        }
        value
    }

    pub fn dense<C: Into<RBig>>(
        coefficients: impl IntoIterator<Item = C>,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let mut value = Self::default();
        for (power, coefficient) in coefficients.into_iter().enumerate() {
            value.add_term(power, coefficient.into(), meter)?;
        }
        Ok(value)
    }

    pub fn degree(&self) -> usize {
        self.terms.last_key_value().map_or(0, |(&power, _)| power)
    }

    pub fn constant(&self) -> Option<RBig> {
        (self.degree() == 0).then(|| self.terms.get(&0).cloned().unwrap_or_default())
    }

    pub fn integer(&self) -> Option<IBig> {
        self.constant()
            .filter(|constant| constant.denominator().is_one())
            .map(|constant| constant.into_parts().0)
    }

    fn add_term(&mut self, power: usize, mut coefficient: RBig, meter: &mut Meter) -> Result<(), Error> {
        if let Some(old) = self.terms.remove(&power) {
            meter.charge_pair(&old, &coefficient, false)?;
            self.bits -= bits(&old);
            coefficient += old;
        }
        if !coefficient.is_zero() {
            self.bits += bits(&coefficient);
            self.terms.insert(power, coefficient);
            check_size(power, self.bits as f64)?;
        }
        Ok(())
    }

    pub fn add(&mut self, other: Self, meter: &mut Meter) -> Result<(), Error> {
        meter.charge(50.0 * other.terms.len() as f64)?;
        other.terms.into_iter().try_for_each(|(power, coefficient)| self.add_term(power, coefficient, meter))
    }

    pub fn negated(mut self) -> Self {
        self.terms.values_mut().for_each(|coefficient| *coefficient = -std::mem::take(coefficient));
        self
    }

    pub fn times(&self, other: &Self, meter: &mut Meter) -> Result<Self, Error> {
        check_size(self.degree() + other.degree(), 0.0)?;
        let mut product = Self::default();
        for (i, a) in &self.terms {
            for (j, b) in &other.terms {
                meter.charge_pair(a, b, true)?;
                product.add_term(i + j, a * b, meter)?;
            }
        }
        Ok(product)
    }

    pub fn power(&self, exponent: &UBig, meter: &mut Meter) -> Result<Self, Error> {
        let Some((&shift, lowest)) = self.terms.first_key_value() else {
            return Ok(Self::monomial(0, u8::from(exponent.is_zero())));
        };
        if self.degree() == 0 && bits(lowest) == 1 {
            return Ok(if exponent.bit(0) { self.clone() } else { Self::monomial(0, 1) });
        }
        let exponent = u32::try_from(exponent).unwrap_or(u32::MAX) as usize;
        let size = |c: &RBig| {
            f64::from(c.numerator().log2_bounds().0 + c.denominator().log2_bounds().0) * exponent as f64
        };
        check_size(self.degree().saturating_mul(exponent), size(lowest))?;
        meter.charge(size(lowest) * (size(lowest) / 4096.0).min(16.0))?;
        let first = RBig::from_parts(lowest.numerator().pow(exponent), UBig::ONE)
            * RBig::from_parts(IBig::ONE, lowest.denominator().pow(exponent));
        // J. C. P. Miller's recurrence, from P·(Pᵉ)′ = e·P′·Pᵉ.
        let mut power = Self::monomial(shift * exponent, first);
        for k in 1..=(self.degree() - shift) * exponent {
            let mut sum = RBig::ZERO;
            for (i, a) in self.terms.range(shift + 1..=shift + k).map(|(power, a)| (power - shift, a)) {
                if let Some(b) = power.terms.get(&(shift * exponent + k - i)) {
                    meter.charge_pair(a, b, true)?;
                    meter.charge_pair(&sum, b, false)?;
                    sum += a * b * RBig::from((i * (exponent + 1)) as i64 - k as i64);
                }
            }
            meter.charge((bits(&sum) / 64 * (bits(lowest) / 64)) as f64)?;
            power.add_term(shift * exponent + k, sum / (lowest * RBig::from(k)), meter)?;
        }
        Ok(power)
    }

    /// The coefficients times their common denominator.
    pub fn cleared(self, meter: &mut Meter) -> Result<Vec<IBig>, Error> {
        let mut common = UBig::ONE;
        for coefficient in self.terms.values().filter(|c| !c.denominator().is_one()) {
            meter.charge((common.bit_len() / 64 * (coefficient.denominator().bit_len() / 64 + 1)) as f64)?;
            common *= coefficient.denominator() / (&common).gcd(coefficient.denominator());
        }
        let scaled_bits = |c: &RBig| {
            (common.bit_len() + c.numerator().bit_len()).saturating_sub(c.denominator().bit_len() + 2)
        };
        check_size(0, self.terms.values().map(scaled_bits).sum::<usize>() as f64)?;
        let mut coefficients = vec![IBig::ZERO; self.degree() + 1];
        for (power, coefficient) in self.terms {
            let (numerator, denominator) = coefficient.into_parts();
            coefficients[power] = numerator * (&common / denominator);
        }
        Ok(coefficients)
    }
}
