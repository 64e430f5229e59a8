//! A number field, and what is known of it beforehand.

use std::str::FromStr;
use std::sync::Arc;

use classbound_arith::Watch;
use classbound_field::integers::Integers;
use classbound_field::{Parsed, Polynomial, Settings};
use classbound_text::{Asks, Naming, Origin};
use dashu_base::UnsignedAbs;
use dashu_int::UBig;

use super::{Level, RealPlaces, SplittingField, wrong_argument};
use crate::{Error, Integer, Options};

/// What is known about a field beforehand.
#[derive(Clone, Debug, Default)]
#[must_use]
#[non_exhaustive]
pub struct FieldOptions {
    primes: Vec<Integer>,
    hints: Vec<Integer>,
    assume_irreducible: bool,
    narrow: bool,
}

impl FieldOptions {
    /// What a paste may ask for, beside the class group.
    pub(crate) fn asks(&self, watched: &Options<'_>) -> Asks {
        let Level { modulus, real_places, .. } = watched.level;
        Asks {
            narrow_group: self.narrow || watched.narrow || real_places == Some(RealPlaces::All),
            ray_group: modulus.is_some() || real_places.is_some(),
            splitting_field: true,
        }
    }

    /// Nothing is known.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds prime factors of the polynomial's discriminant. Any other number is refused.
    pub fn primes(mut self, primes: impl IntoIterator<Item = Integer>) -> Self {
        self.primes.extend(primes);
        self
    }

    /// Adds numbers that may share factors with the discriminant. Wrong ones do no harm.
    pub fn hints(mut self, hints: impl IntoIterator<Item = Integer>) -> Self {
        self.hints.extend(hints);
        self
    }

    /// Skips the proof of irreducibility. Results then list it among their assumptions.
    pub fn assume_irreducible(self, assume_irreducible: bool) -> Self {
        Self { assume_irreducible, ..self }
    }

    /// Accepts a paste that asks for the narrow class group. Set it where that group will be given.
    pub fn narrow(self, narrow: bool) -> Self {
        Self { narrow, ..self }
    }

    pub(super) fn settings(&self) -> Result<Settings, Error> {
        let positive = |prime: &Integer| {
            UBig::try_from(prime.0.clone()).map_err(|_| wrong_argument(format!("{prime} is not a prime")))
        };
        let mut settings = Settings::default();
        settings.primes = self.primes.iter().map(positive).collect::<Result<_, _>>()?;
        settings.hints = self.hints.iter().map(|hint| (&hint.0).unsigned_abs()).collect();
        settings.assume_irreducible = self.assume_irreducible;
        Ok(settings)
    }
}

/// A number field: a polynomial that is proved irreducible, with its signature and discriminant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Field {
    pub(crate) inner: Arc<classbound_field::Field>,
    pub(crate) assumed_irreducible: bool,
    pub(crate) naming: Arc<Naming>,
    /// They may help to factor a modulus too.
    pub(crate) hints: Arc<[UBig]>,
}

impl Field {
    /// Reads a field as people write it: `x^3 - 2`, `[5, 0, 1]`, `polcyclo(101)`, LaTeX or pasted output.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::parse_with(text, &FieldOptions::new())
    }

    /// [`Self::parse`], with what is known beforehand.
    pub fn parse_with(text: &str, options: &FieldOptions) -> Result<Self, Error> {
        Self::parse_watched(text, options, &Options::new())
    }

    /// [`Self::parse_with`], followed by the [watcher](Options::watch) of `watched`.
    pub fn parse_watched(text: &str, options: &FieldOptions, watched: &Options<'_>) -> Result<Self, Error> {
        Self::of_parsed(
            classbound_text::parse_for(text, options.asks(watched), watched.watch)?,
            options,
            watched,
        )
    }

    pub(super) fn of_parsed(
        mut parsed: Parsed,
        options: &FieldOptions,
        watched: &Options<'_>,
    ) -> Result<Self, Error> {
        if parsed.origin == Origin::SplittingField {
            return SplittingField::new(&parsed.polynomial, options, watched.watch)?.field(watched.watch);
        }
        // The options say which order is meant.
        if watched.level.order.is_some() && parsed.origin != Origin::Tower {
            parsed.origin = Origin::Field;
        }
        Self::new(parsed, &options.settings()?, watched.watch)
    }

    /// The field of the polynomial with these coefficients, constant term first.
    pub fn from_coefficients<C: Into<Integer>>(
        coefficients: impl IntoIterator<Item = C>,
        options: &FieldOptions,
    ) -> Result<Self, Error> {
        let polynomial =
            Polynomial::new(coefficients.into_iter().map(|coefficient| coefficient.into().0).collect())?;
        Self::new(polynomial.into(), &options.settings()?, Watch::default())
    }

    pub(crate) fn new(parsed: Parsed, settings: &Settings, watch: Watch<'_>) -> Result<Self, Error> {
        let primes = parsed.primes.clone();
        Ok(Self {
            naming: Arc::new(parsed.naming.clone()),
            inner: classbound_field::Field::watched(parsed, settings, watch)?.into(),
            hints: settings.hints.iter().chain(&settings.primes).chain(&primes).cloned().collect(),
            assumed_irreducible: settings.assume_irreducible,
        })
    }

    /// The primitive integer polynomial in `x`, as GP prints it.
    pub fn polynomial(&self) -> String {
        self.inner.polynomial().to_string()
    }

    /// n.
    pub fn degree(&self) -> u32 {
        self.inner.polynomial().degree() as u32
    }

    /// (r₁, r₂).
    pub fn signature(&self) -> (u32, u32) {
        let (real, complex) = self.inner.signature();
        (real as u32, complex as u32)
    }

    /// The discriminant of the best order found: a multiple of the field's.
    pub fn discriminant(&self) -> Integer {
        Integer(self.inner.discriminant())
    }

    /// Whether [`Self::discriminant`] is the field's own: false where a composite factor is left.
    pub fn discriminant_exact(&self) -> bool {
        self.inner.unfactored().is_empty()
    }

    pub(crate) fn is_monic(&self) -> bool {
        self.inner.polynomial().leading().is_one()
    }

    /// Every number that may help to factor another.
    pub(crate) fn all_hints(&self) -> Vec<UBig> {
        [&self.hints[..], self.inner.factors()].concat()
    }

    /// Only a bound may go by an assumption of irreducibility. Other work might never end on a product, and takes far longer
    /// than the test.
    pub(crate) fn refuse_a_product(&self, watch: Watch<'_>) -> Result<(), Error> {
        if self.assumed_irreducible { self.inner.refuse_a_product(watch) } else { Ok(()) }
    }

    /// The best order found, with its basis.
    pub(crate) fn integers(&self, watch: Watch<'_>) -> Result<Arc<Integers>, Error> {
        self.refuse_a_product(watch)?;
        Integers::new(&self.inner, watch).map(Arc::new)
    }

    /// The same field in a better order.
    pub(crate) fn in_order(&self, inner: &Arc<classbound_field::Field>) -> Self {
        Self { inner: Arc::clone(inner), ..self.clone() }
    }
}

impl FromStr for Field {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text)
    }
}
