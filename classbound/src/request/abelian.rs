//! When a class group comes from subfields: if that is asked for, or if the field is beyond the limits of the direct search.

use super::{Command, Request};
use crate::goal::LARGEST_DEGREE;
use crate::{AbelianField, Error, ErrorKind, Field, Options, Report};

/// Only so short a text is read a second time, to see whether it is a compositum.
const LONGEST_COMPOSITUM: usize = 4096;

impl Request {
    fn is_plain_group(&self) -> bool {
        self.command == Command::Classgroup && !self.has_level() && !self.narrow && !self.squares
    }

    /// Earlier releases took these without a word, so they are not refused.
    fn warn_of_unused_options(&self, field: &AbelianField) {
        let Some(warn) = self.advise else { return };
        if field.parts.len() > 1 && !self.primes.is_empty() {
            warn("a compositum has no polynomial of its own, so --primes serves only as --hints");
        }
        if self.assume_irreducible {
            warn("--subfields proves that the field is one, so --assume-irreducible adds no assumption");
        }
    }

    /// The report on the field of this text.
    pub fn report_on(&self, text: &str, options: &Options<'_>) -> Result<Report, Error> {
        self.either_way(
            text,
            |field| self.direct_report(field, options),
            |field| field.class_group(options),
            options,
        )
    }

    /// Does some work on the field of this text, in the way that is asked for or else in the one that is open.
    pub(super) fn either_way<T>(
        &self,
        text: &str,
        directly: impl Fn(&Field) -> Result<T, Error>,
        by_subfields: impl Fn(&AbelianField) -> Result<T, Error>,
        options: &Options<'_>,
    ) -> Result<T, Error> {
        if self.subfields {
            let field = AbelianField::parse_watched(text, &self.known(), options)?;
            self.warn_of_unused_options(&field);
            return by_subfields(&field);
        } else if !self.is_plain_group() {
            return directly(&Field::parse_watched(text, &self.known(), options)?);
        }

        let may_be_compositum =
            text.len() <= LONGEST_COMPOSITUM && text.contains(',') && !text.contains("nextprime");
        let parts =
            may_be_compositum.then(|| classbound_text::parse_compositum(text, options.watch)).flatten();
        let degree =
            parts.iter().flatten().fold(1_usize, |degree, part| degree.saturating_mul(part.degree()));
        let compositum = parts.map(|parts| move || AbelianField::of_parts(parts, &self.known(), options));

        // Such a compositum must not wait for its polynomial.
        let (refusal, field) = if degree > LARGEST_DEGREE as usize {
            (
                Error::limit(format!(
                    "the class group is limited to degree {LARGEST_DEGREE}, and this field has degree {degree}"
                )),
                None,
            )
        } else {
            let field = Field::parse_watched(text, &self.known(), options)?;
            if let Some(advise) = self.advise.filter(|_| field.is_faster_by_subfields(options)) {
                advise(
                    "this field is abelian, so --subfields is much faster; it gives no least bound and no generators",
                );
            }
            match directly(&field) {
                Err(error) if error.kind() == ErrorKind::Limit => (error, Some(field)),
                result => return result,
            }
        };

        let abelian = compositum
            .map(|read| read())
            .or(field.map(|field| Ok(field.into())))
            .ok_or_else(|| refusal.clone())?;
        by_subfields(&abelian?).map_err(|error| match error.kind() {
            ErrorKind::Argument => refusal,
            ErrorKind::Limit => Error::limit(format!("{refusal}. Nor do its subfields serve: {error}")),
            _ => error,
        })
    }
}
