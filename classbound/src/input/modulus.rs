//! The order or the modulus whose group is asked for, in place of the field's class group.

use std::sync::Arc;

use classbound_arith::Watch;
use classbound_check::Ideal;
use classbound_check::ray::{Finite, Modulus, Subring};
use classbound_field::integers::{Element, Fraction, Integers};
use classbound_text::{Ratio, WrittenIdeal};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::ideal::{elements, ideal_powers};
use super::{Question, wrong_argument};
use crate::{Error, Field, Integer, Options};

/// No bound is within reach for a modulus whose norm has more bits.
const LONGEST_NORM: usize = 1 << 19;
/// A product of ideals is multiplied out up to a norm of this length.
const LONGEST_PRODUCT: usize = 1 << 14;
/// The ring of integers is not worked out in a higher degree.
const LARGEST_DEGREE_FOR_GENERATORS: u32 = 256;

/// The real places of a modulus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RealPlaces<'a> {
    /// No real place.
    None,
    /// Every real place.
    All,
    /// These, counted from 1 by increasing root of the polynomial.
    Listed(&'a [u32]),
}

/// The options that choose the group.
#[derive(Clone, Copy, Default)]
pub(crate) struct Level<'a> {
    pub order: Option<&'a str>,
    pub modulus: Option<&'a str>,
    pub real_places: Option<RealPlaces<'a>>,
    pub coprime_to: Option<&'a Integer>,
}

impl Level<'_> {
    pub fn is_given(&self) -> bool {
        self.order.is_some()
            || self.modulus.is_some()
            || self.real_places.is_some()
            || self.coprime_to.is_some()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum WrittenFinite {
    Nothing,
    Ideal(WrittenIdeal),
    Order(Vec<Ratio>),
}

/// An order or a modulus as it was read from the options, with no arithmetic in the field yet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct WrittenModulus {
    pub finite: WrittenFinite,
    /// Counted from 1, in order. `None` if they were not asked for.
    pub real_places: Option<Vec<u32>>,
    pub coprime_to: Option<UBig>,
}

/// An order or a modulus that the checker has accepted, with its generators as a result shows them.
#[derive(Clone)]
pub(crate) struct CheckedModulus {
    pub written: WrittenModulus,
    pub modulus: Arc<Modulus>,
    /// The generators of the ideal or the order, as polynomials in x.
    pub generators: Vec<String>,
}

fn read_places(places: RealPlaces<'_>, count: u32) -> Vec<u32> {
    let mut listed = match places {
        RealPlaces::None => Vec::new(),
        RealPlaces::All => (1..=count).collect(),
        RealPlaces::Listed(listed) => listed.to_vec(),
    };
    listed.sort_unstable();
    listed
}

/// The product of an ideal and some elements.
fn times(integers: &Integers, ideal: &Ideal, factors: &[Element]) -> Result<Ideal, Error> {
    let products = ideal.rows().iter().flat_map(|row| {
        factors.iter().map(move |factor| integers.product(&row.clone().into(), &factor.clone().into()))
    });
    Ideal::generated(integers, &products.collect::<Vec<_>>())
}

fn multiplied_out(integers: &Integers, written: &WrittenIdeal) -> Result<Ideal, Error> {
    let powers = ideal_powers(integers, written)?;
    if powers.iter().any(|(ideal, exponent)| !ideal.denominator().is_one() || *exponent < IBig::ZERO) {
        return Err(wrong_argument(
            "a modulus must be an integral ideal, or a product of positive powers of those",
        ));
    } else if let [(ideal, exponent)] = &powers[..]
        && exponent.is_one()
    {
        return Ok(ideal.clone());
    }
    let bits: UBig =
        powers.iter().map(|(ideal, exponent)| exponent.unsigned_abs() * ideal.index().bit_len()).sum();
    if bits > LONGEST_PRODUCT.into() {
        return Err(Error::limit(format!(
            "as a product, a modulus may have a norm of {LONGEST_PRODUCT} bits"
        )));
    }

    let mut product = Ideal::whole(integers);
    for bit in (0..bits.bit_len()).rev() {
        product = times(integers, &product, product.rows())?;
        for (ideal, _) in powers.iter().filter(|(_, exponent)| exponent.bit(bit)) {
            product = times(integers, &product, ideal.rows())?;
        }
    }
    Ok(product)
}

impl WrittenModulus {
    /// `None` if the options ask for the field's own class group.
    pub fn read(field: &Field, options: &Options<'_>) -> Result<Option<Self>, Error> {
        options.require_fit(Question::AnyGroup)?;
        let Level { order, modulus, real_places, coprime_to } = options.level;
        let context = |name: &'static str| {
            move |error: Error| Error::new(error.kind(), format!("in the {name}: {error}"))
        };
        let finite = match (order, modulus) {
            _ if !options.level.is_given() => return Ok(None),
            (Some(text), _) => WrittenFinite::Order(field.read_elements(text).map_err(context("order"))?),
            (None, Some(text)) => WrittenFinite::Ideal(field.read_ideal(text).map_err(context("modulus"))?),
            (None, None) => WrittenFinite::Nothing,
        };
        let real_places = real_places.map(|places| read_places(places, field.signature().0));
        let count = field.signature().0 as usize;
        if field.naming.has_own_generator
            && real_places.as_ref().is_some_and(|some| (1..count).contains(&some.len()))
        {
            return Err(wrong_argument(
                "the text of the field lets a system choose its polynomial, so the real places could be miscounted; \
                 give the polynomial itself, or take all or none of them",
            ));
        }
        let written =
            Self { finite, real_places, coprime_to: coprime_to.map(|number| (&number.0).unsigned_abs()) };
        written.require_sense(field).map(|()| Some(written))
    }

    /// What the options ask of a group that was proved for `own`. Options that give only real places keep the order or the ideal of `own`.
    pub fn read_over(
        own: Option<&Self>,
        field: &Field,
        options: &Options<'_>,
    ) -> Result<Option<Self>, Error> {
        Ok(match (Self::read(field, options)?, own) {
            (Some(asked @ Self { finite: WrittenFinite::Nothing, .. }), Some(own)) => {
                Some(Self { finite: own.finite.clone(), ..asked })
            }
            (asked, own) => asked.or(own.cloned()),
        })
    }

    pub fn require_sense(&self, field: &Field) -> Result<(), Error> {
        let (places, count) = (self.real_places.as_deref().unwrap_or_default(), field.signature().0);
        if let Some(place) = places.iter().find(|place| !(1..=count).contains(place)) {
            Err(wrong_argument(format!(
                "there is no real place {place}: they count from 1, and this field has {count}"
            )))
        } else if !places.is_sorted_by(|a, b| a < b) {
            Err(wrong_argument("a real place stands twice, or out of order"))
        } else if self.coprime_to.as_ref().is_some_and(UBig::is_zero)
            || self.integer().is_some_and(|number| number.is_zero())
        {
            Err(wrong_argument("no ideal is prime to 0"))
        } else if self
            .integer()
            .is_some_and(|number| number.bit_len() * field.degree() as usize > LONGEST_NORM)
        {
            Err(Error::limit(format!("the norm of a modulus may have {LONGEST_NORM} bits")))
        } else if self.needs_integers() && field.degree() > LARGEST_DEGREE_FOR_GENERATORS {
            Err(Error::limit(format!(
                "above degree {LARGEST_DEGREE_FOR_GENERATORS}, the order must be x, and a modulus one integer"
            )))
        } else {
            Ok(())
        }
    }

    /// The finite part, if it is written as one integer or not at all.
    fn integer(&self) -> Option<UBig> {
        match &self.finite {
            WrittenFinite::Nothing => Some(UBig::ONE),
            WrittenFinite::Ideal(WrittenIdeal { factors }) => match &factors[..] {
                [(generators, exponent)]
                    if exponent.is_one() && generators.len() == 1 && generators[0].is_integer() =>
                {
                    Some(generators[0].numerator.first().map_or(UBig::ZERO, UnsignedAbs::unsigned_abs))
                }
                _ => None,
            },
            WrittenFinite::Order(_) => None,
        }
    }

    pub fn is_order(&self) -> bool {
        matches!(self.finite, WrittenFinite::Order(_))
    }

    pub fn has_modulus(&self) -> bool {
        matches!(self.finite, WrittenFinite::Ideal(_)) || self.real_places.is_some()
    }

    fn is_polynomial_order(&self) -> bool {
        let root = Ratio { numerator: vec![IBig::ZERO, IBig::ONE], denominator: vec![IBig::ONE] };
        self.finite == WrittenFinite::Order(vec![root])
    }

    fn needs_integers(&self) -> bool {
        self.integer().is_none() && !self.is_polynomial_order()
    }

    /// The same field, with the denominators of the generators and the integers of the modulus as hints for its discriminant.
    ///
    /// Its best order then holds the generators, and is maximal at the modulus if those numbers reveal the primes.
    pub(super) fn with_room_in(&self, field: &Field, watch: Watch<'_>) -> Result<Field, Error> {
        if !self.needs_integers() || field.discriminant_exact() {
            return Ok(field.clone());
        }
        let integers = field.integers(watch)?;
        let hints: Vec<UBig> = match &self.finite {
            WrittenFinite::Order(ratios) => {
                elements(&integers, ratios)?.into_iter().map(|element| element.denominator).collect()
            }
            WrittenFinite::Ideal(written) => {
                let powers = ideal_powers(&integers, written)?;
                powers
                    .iter()
                    .flat_map(|(ideal, _)| [ideal.least_integer(), ideal.denominator().clone()])
                    .collect()
            }
            WrittenFinite::Nothing => Vec::new(),
        };
        Ok(field.in_order(&Arc::new(field.inner.with_hints(hints, watch)?)))
    }

    /// Has the checker accept it, on the basis of `integers`. A bound gives `None`, and the integers are then found only if the generators need them.
    pub fn checked(
        &self,
        field: &Field,
        integers: Option<&Arc<Integers>>,
        watch: Watch<'_>,
    ) -> Result<CheckedModulus, Error> {
        let own = || integers.map_or_else(|| field.integers(watch), |given| Ok(Arc::clone(given)));
        let (finite, generators) = match (&self.finite, self.integer()) {
            (WrittenFinite::Order(_), _)
                if self.is_polynomial_order() && (integers.is_none() || !field.is_monic()) =>
            {
                (Finite::Order(Subring::of_polynomial(&field.inner)?), vec!["x".into()])
            }
            (WrittenFinite::Order(ratios), _) => checked_order(&own()?, ratios)?,
            (WrittenFinite::Ideal(written), None) => checked_ideal(own()?, written)?,
            (_, number) => {
                let number = number.unwrap_or(UBig::ONE);
                let text = number.to_string();
                (Finite::Integer(number), vec![text])
            }
        };
        let places: Vec<usize> = self.real_places.iter().flatten().map(|&place| place as usize - 1).collect();
        let modulus =
            Modulus::new(&field.inner, finite, &places, self.coprime_to.clone().unwrap_or(UBig::ONE), watch)?;
        Ok(CheckedModulus { written: self.clone(), modulus: modulus.into(), generators })
    }
}

fn checked_order(integers: &Arc<Integers>, ratios: &[Ratio]) -> Result<(Finite, Vec<String>), Error> {
    let generators = elements(integers, ratios)?;
    let texts: Vec<String> = generators.iter().map(|element| integers.written(element)).collect();
    if let Some(place) = generators.iter().position(|element| !element.denominator.is_one()) {
        return Err(wrong_argument(format!(
            "{:.60} is no algebraic integer, so it lies in no order",
            texts[place]
        )));
    }
    let generators: Vec<Element> = generators.into_iter().map(|element| element.numerator).collect();
    Ok((Finite::Order(Subring::generated(integers, &generators)?), texts))
}

fn checked_ideal(integers: Arc<Integers>, written: &WrittenIdeal) -> Result<(Finite, Vec<String>), Error> {
    let ideal = multiplied_out(&integers, written)?;
    let generators = match &written.factors[..] {
        [(ratios, exponent)] if exponent.is_one() => elements(&integers, ratios)?,
        _ => ideal.rows().iter().cloned().map(Fraction::from).collect(),
    };
    // Several integers would not be read back as an ideal.
    let are_integers = generators.iter().all(|element| element.numerator[1..].iter().all(IBig::is_zero));
    let texts = match are_integers {
        true => vec![ideal.least_integer().to_string()],
        false => generators.iter().map(|element| integers.written(element)).collect(),
    };
    Ok((Finite::Ideal(integers, ideal), texts))
}

impl CheckedModulus {
    /// An integer m such that, for each prime ideal (p, a) that is prime to the index, m·a lies in the order and (p, m·a) is the ideal below it there.
    pub fn multiplier(&self) -> UBig {
        self.modulus
            .order()
            .filter(|_| !self.written.is_polynomial_order())
            .map_or(UBig::ONE, Subring::exponent)
    }
}
