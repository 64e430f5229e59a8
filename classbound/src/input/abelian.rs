//! A field whose class group is to come from its subfields.

use std::sync::Arc;

use classbound_arith::Polynomial;
use dashu_base::UnsignedAbs;

use crate::{Error, Field, FieldOptions, Options};

/// A field that should be abelian and not cyclic. A compositum keeps its parts, and its own polynomial is never formed.
///
/// ```
/// use classbound::{AbelianField, Options};
///
/// let report = AbelianField::parse("polcyclo(104)")?.class_group(&Options::new())?;
/// assert_eq!(report.bound.class_group.expect("it holds the group").cyclic_orders, [117.into(), 3.into()]);
/// assert_eq!(report.subfields.expect("it comes from subfields").plus_class_number, Some(1.into()));
/// # Ok::<(), classbound::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AbelianField {
    pub(crate) parts: Arc<[Field]>,
}

impl AbelianField {
    /// Reads a field as [`Field::parse`] does.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::parse_watched(text, &FieldOptions::new(), &Options::new())
    }

    /// [`Self::parse`], with what is known beforehand, and followed by the [watcher](Options::watch) of `watched`.
    pub fn parse_watched(text: &str, options: &FieldOptions, watched: &Options<'_>) -> Result<Self, Error> {
        match classbound_text::parse_compositum(text, watched.watch) {
            Some(parts) => Self::of_parts(parts, options, watched),
            None => Field::parse_watched(text, options, watched).map(Self::from),
        }
    }

    /// Each part takes the primes that concern it.
    pub(crate) fn of_parts(
        parts: Vec<Polynomial>,
        options: &FieldOptions,
        watched: &Options<'_>,
    ) -> Result<Self, Error> {
        let mut settings = options.settings()?;
        settings.hints.append(&mut settings.primes);
        let fields = parts.into_iter().map(|part| Field::new(part.into(), &settings, watched.watch));
        Ok(Self { parts: fields.collect::<Result<_, _>>()? })
    }

    /// Numbers that may share factors with the discriminant of a subfield.
    pub(crate) fn hints(&self) -> Vec<dashu_int::UBig> {
        let of_part = |part: &Field| {
            [&part.hints, part.inner.factors(), &[part.inner.discriminant().unsigned_abs()]].concat()
        };
        self.parts.iter().flat_map(of_part).collect()
    }
}

impl From<Field> for AbelianField {
    fn from(field: Field) -> Self {
        Self { parts: [field].into() }
    }
}
