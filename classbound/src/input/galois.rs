//! A field whose class group is to come from its subfields.

use std::sync::Arc;

use classbound_arith::Polynomial;
use classbound_text::{Origin, Parsed, Reading};
use dashu_base::UnsignedAbs;

use super::SplittingField;
use crate::{Error, Field, FieldOptions, Options};

/// A field that should be Galois and not cyclic. A compositum of abelian fields keeps its parts, and its own polynomial is never formed.
///
/// ```
/// use classbound::{GaloisField, Options};
///
/// let report = GaloisField::parse("nfsplitting(x^4 + 7*x + 11)")?.class_group(&Options::new())?;
/// assert_eq!(report.bound.class_group.expect("it holds the group").cyclic_orders, [10.into(), 5.into(), 5.into()]);
/// assert_eq!(report.subfields.expect("it comes from subfields").roots_of_unity, 2);
/// # Ok::<(), classbound::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GaloisField(pub(crate) Given);

/// The same type, by its earlier name.
pub type AbelianField = GaloisField;

#[derive(Clone, Debug)]
pub(crate) enum Given {
    Whole(Field),
    /// With its text, which is read again if the parts are not all abelian.
    Compositum(Arc<[Field]>, Arc<(String, FieldOptions)>),
    Splitting(Arc<SplittingField>),
}

impl GaloisField {
    /// Reads a field as [`Field::parse`] does.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::parse_watched(text, &FieldOptions::new(), &Options::new())
    }

    /// [`Self::parse`], with what is known beforehand, and followed by the [watcher](Options::watch) of `watched`.
    pub fn parse_watched(text: &str, options: &FieldOptions, watched: &Options<'_>) -> Result<Self, Error> {
        match classbound_text::parse_in_parts(text, options.asks(watched), watched.watch)? {
            Reading::Whole(parsed) => Self::of_parsed(parsed, options, watched),
            Reading::Parts(parts) => Self::of_parts(parts, text, options, watched),
        }
    }

    pub(crate) fn of_parsed(
        parsed: Parsed,
        options: &FieldOptions,
        watched: &Options<'_>,
    ) -> Result<Self, Error> {
        if parsed.origin == Origin::SplittingField {
            return Ok(Self(Given::Splitting(
                SplittingField::new(&parsed.polynomial, options, watched.watch)?.into(),
            )));
        }
        Field::of_parsed(parsed, options, watched).map(Self::from)
    }

    /// Each part takes the primes that concern it.
    pub(crate) fn of_parts(
        parts: Vec<Polynomial>,
        text: &str,
        options: &FieldOptions,
        watched: &Options<'_>,
    ) -> Result<Self, Error> {
        let mut settings = options.settings()?;
        settings.hints.append(&mut settings.primes);
        let fields = parts.into_iter().map(|part| Field::new(part.into(), &settings, watched.watch));
        Ok(Self(Given::Compositum(fields.collect::<Result<_, _>>()?, (text.into(), options.clone()).into())))
    }

    pub(crate) fn degree(&self) -> usize {
        match &self.0 {
            Given::Whole(field) => field.degree() as usize,
            Given::Compositum(parts, _) => {
                parts.iter().fold(1, |degree: usize, part| degree.saturating_mul(part.degree() as usize))
            }
            Given::Splitting(field) => field.algebra.degree(),
        }
    }

    /// The same field with one polynomial, for a direct search.
    pub(crate) fn whole(&self, watched: &Options<'_>) -> Result<Field, Error> {
        match &self.0 {
            Given::Whole(field) => Ok(field.clone()),
            Given::Compositum(_, source) => Field::parse_watched(&source.0, &source.1, watched),
            Given::Splitting(field) => field.field(watched.watch),
        }
    }
}

impl Field {
    /// Numbers that may share factors with the discriminant of a subfield.
    pub(crate) fn hints_for_subfields(&self) -> Vec<dashu_int::UBig> {
        [&self.hints, self.inner.factors(), &[self.inner.discriminant().unsigned_abs()]].concat()
    }
}

impl From<Field> for GaloisField {
    fn from(field: Field) -> Self {
        Self(Given::Whole(field))
    }
}
