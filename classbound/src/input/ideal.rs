//! From the text of an ideal or an element to its coordinates in an order.

use classbound_check::{Ideal, IdealPowers, Powers};
use classbound_field::integers::{Fraction, Integers};
use classbound_text::{Ratio, WrittenIdeal};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::wrong_argument;
use crate::{Error, ErrorKind, Field, Integer};

/// The bits of a generator's coordinates, times the degree. Reducing a longer ideal would take minutes.
const LONGEST_NORM: usize = 1 << 17;
/// No class number is longer than this exponent.
const LONGEST_EXPONENT: usize = 1 << 12;
/// A unit that is written out has coordinates of under a fifth of this many bits.
const LONGEST_COORDINATE: usize = 1 << 16;

impl Field {
    /// This takes no time, so a slip can be reported before a search.
    pub(crate) fn read_ideal(&self, text: &str) -> Result<WrittenIdeal, Error> {
        classbound_text::parse_ideal(text, &self.naming, self.inner.polynomial().coefficients())
    }

    pub(crate) fn read_ideals(&self, texts: &[&str]) -> Result<Vec<WrittenIdeal>, Error> {
        texts.iter().enumerate().map(|(place, text)| self.read_ideal(text).map_err(in_ideal(place))).collect()
    }

    pub(super) fn read_elements(&self, text: &str) -> Result<Vec<Ratio>, Error> {
        classbound_text::parse_elements(text, &self.naming, self.inner.polynomial().coefficients())
    }
}

fn require_short(integers: &Integers, bits: usize) -> Result<(), Error> {
    let most_bits = LONGEST_NORM / integers.degree();
    let too_long =
        || Error::limit(format!("in this field, the generators of an ideal may have {most_bits} bits"));
    (bits <= most_bits).then_some(()).ok_or_else(too_long)
}

fn element(integers: &Integers, ratio: &Ratio) -> Result<Fraction, Error> {
    let value = |polynomial: &[IBig]| {
        let (numerator, denominator) = integers.element(polynomial, &UBig::ONE);
        Fraction { numerator, denominator }
    };
    let divisor = value(&ratio.denominator);
    if divisor.is_zero() {
        return Err(wrong_argument("this divides by zero"));
    }
    require_short(integers, divisor.bits())?;
    Ok(integers.product(&value(&ratio.numerator), &integers.reciprocal(&divisor)?))
}

pub(super) fn elements(integers: &Integers, ratios: &[Ratio]) -> Result<Vec<Fraction>, Error> {
    let elements: Vec<Fraction> =
        ratios.iter().map(|ratio| element(integers, ratio)).collect::<Result<_, _>>()?;
    let denominator_bits: usize = elements.iter().map(|element| element.denominator.bit_len()).sum();
    require_short(integers, elements.iter().map(Fraction::bits).fold(denominator_bits, usize::max))?;
    Ok(elements)
}

/// The generators of each factor of a product, with its exponent.
pub(crate) fn factors(
    integers: &Integers,
    written: &WrittenIdeal,
) -> Result<Vec<(Vec<Fraction>, IBig)>, Error> {
    let factor = |(ratios, exponent): &(Vec<Ratio>, IBig)| {
        let generators = elements(integers, ratios)?;
        if generators.iter().all(Fraction::is_zero) {
            Err(wrong_argument("this is the zero ideal, which has no class"))
        } else if exponent.bit_len() > LONGEST_EXPONENT {
            Err(Error::limit(format!("the exponent of an ideal may have {LONGEST_EXPONENT} bits")))
        } else {
            Ok((generators, exponent.clone()))
        }
    };
    written.factors.iter().map(factor).collect()
}

pub(crate) fn ideal_powers(integers: &Integers, written: &WrittenIdeal) -> Result<IdealPowers, Error> {
    let power = |(generators, exponent): (Vec<Fraction>, IBig)| {
        Ok((Ideal::generated(integers, &generators)?, exponent))
    };
    factors(integers, written)?.into_iter().map(power).collect()
}

/// An element as a certificate or a work file has it.
pub(crate) fn recorded_element(integers: &Integers, text: &str) -> Result<Fraction, Error> {
    let refused = |message: String| Error::new(ErrorKind::Certificate, message);
    let too_long = || refused("an element among the units is too long".into());
    let (numerator, denominator) =
        classbound_text::parse_element(text).map_err(|error| refused(format!("among the units, {error}")))?;
    if numerator.len() > 4 * integers.degree() {
        return Err(too_long());
    }
    let (numerator, denominator) = integers.element(&numerator, &denominator);
    Some(Fraction { numerator, denominator })
        .filter(|element| element.bits() <= LONGEST_COORDINATE)
        .ok_or_else(too_long)
}

/// The same for a product of powers.
pub(crate) fn recorded_product<'a>(
    integers: &Integers,
    powers: impl Iterator<Item = (&'a str, &'a Integer)>,
) -> Result<Powers, Error> {
    powers.map(|(text, exponent)| Ok((recorded_element(integers, text)?, exponent.0.clone()))).collect()
}

/// Says which of several ideals an error is about.
pub(crate) fn in_ideal(place: usize) -> impl Fn(Error) -> Error {
    move |error| Error::new(error.kind(), format!("in ideal {}: {error}", place + 1))
}
