//! When a class group comes from subfields: if that is asked for, or if the field is beyond the limits of the direct search.

use super::{Command, Request};
use crate::goal::{Goal, LARGEST_DEGREE, USUAL_DEGREE, too_high};
use crate::input::Given;
use crate::{Error, ErrorKind, Field, GaloisField, Options, Report};

/// Only so short a text is read a second time, to see whether it is a compositum.
const LONGEST_COMPOSITUM: usize = 4096;

impl Request {
    fn is_plain_group(&self) -> bool {
        self.command == Command::Classgroup && !self.has_level() && !self.narrow && !self.squares
    }

    /// Earlier releases took these without a word, so they are not refused.
    fn warn_of_unused_options(&self, field: &GaloisField) {
        let Some(warn) = self.advise else { return };
        if matches!(field.0, Given::Compositum(..)) && !self.primes.is_empty() {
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
            |field, options| self.direct_report(field, options),
            |field| field.class_group(options),
            options,
        )
    }

    /// Does some work on the field of this text, in the way that is asked for or else in the one that is open.
    pub(super) fn either_way<T>(
        &self,
        text: &str,
        directly: impl Fn(&Field, &Options<'_>) -> Result<T, Error>,
        by_subfields: impl Fn(&GaloisField) -> Result<T, Error>,
        options: &Options<'_>,
    ) -> Result<T, Error> {
        if self.subfields {
            let field = GaloisField::parse_watched(text, &self.known(), options)?;
            self.warn_of_unused_options(&field);
            return by_subfields(&field);
        } else if !self.is_plain_group() {
            return directly(&Field::parse_watched(text, &self.known(), options)?, options);
        }

        let may_be_compositum =
            text.len() <= LONGEST_COMPOSITUM && text.contains(',') && !text.contains("nextprime");
        let parts =
            may_be_compositum.then(|| classbound_text::parse_compositum(text, options.watch)).flatten();
        let degree =
            parts.iter().flatten().fold(1_usize, |degree, part| degree.saturating_mul(part.degree()));
        let read = || match &parts {
            Some(parts) => GaloisField::of_parts(parts.clone(), text, &self.known(), options),
            None => GaloisField::of_one_polynomial(text, &self.known(), options),
        };

        // A large compositum or splitting field must not wait for its polynomial.
        let given = if parts.is_some() && degree <= USUAL_DEGREE {
            GaloisField::of_one_polynomial(text, &self.known(), options)
        } else {
            read()
        }?;
        let field = (given.degree() <= USUAL_DEGREE).then(|| given.whole(options)).transpose()?;
        let untried = &Options { has_tried_subfields: true, ..*options };
        let direct = || match &field {
            Some(field) => directly(field, untried),
            None if given.degree() <= LARGEST_DEGREE as usize => directly(&given.whole(options)?, untried),
            None => Err(too_high(given.degree())),
        };
        let indirect = || by_subfields(&if parts.is_some() { read()? } else { given.clone() });

        let Some(usual) = field.as_ref().filter(|field| Goal::ClassGroup.is_usual(&field.inner)) else {
            return match indirect() {
                Err(failure) if matches!(failure.kind(), ErrorKind::Argument | ErrorKind::Limit) => {
                    direct().map_err(|refusal| both(refusal, failure))
                }
                result => result,
            };
        };
        if let Some(advise) = self.advise.filter(|_| usual.is_faster_by_subfields()) {
            advise(
                "this field seems to be Galois, so --subfields is much faster; it gives no least bound and no generators",
            );
        }
        match direct() {
            Err(refusal) if refusal.kind() == ErrorKind::Limit => {
                indirect().map_err(|failure| both(refusal, failure))
            }
            result => result,
        }
    }
}

/// Why neither the direct search nor the subfields serve. It goes without saying that most fields have no such subfields.
fn both(refusal: Error, failure: Error) -> Error {
    match (refusal.kind(), failure.kind()) {
        (ErrorKind::Limit, ErrorKind::Limit) => {
            Error::limit(format!("{refusal}. Nor do its subfields serve: {failure}"))
        }
        (ErrorKind::Limit, kind) if kind != ErrorKind::Argument => failure,
        _ => refusal,
    }
}
