//! When a class group comes from subfields: if that is asked for, or if the field is beyond the limits of the direct search.

use classbound_arith::Polynomial;
use classbound_text::Reading;

use super::{Command, Request};
use crate::goal::{Goal, LARGEST_DEGREE, USUAL_DEGREE, too_high};
use crate::input::Given;
use crate::{Error, ErrorKind, Field, GaloisField, Options, Report};

impl Request {
    pub(super) fn is_plain_group(&self) -> bool {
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

    /// A large compositum or splitting field must not wait for its polynomial. A small compositum is formed, and its parts come beside it.
    fn read_for_either_way(
        &self,
        text: &str,
        options: &Options<'_>,
    ) -> Result<(GaloisField, Option<Vec<Polynomial>>), Error> {
        let known = &self.known();
        let degree_of = |parts: &[Polynomial]| {
            parts.iter().fold(1_usize, |degree, part| degree.saturating_mul(part.degree()))
        };
        Ok(match classbound_text::parse_in_parts(text, known.asks(options), options.watch)? {
            Reading::Whole(parsed) => (GaloisField::of_parsed(parsed, known, options)?, None),
            Reading::Parts(parts) if degree_of(&parts) > USUAL_DEGREE => {
                (GaloisField::of_parts(parts, text, known, options)?, None)
            }
            Reading::Parts(parts) => (Field::parse_watched(text, known, options)?.into(), Some(parts)),
        })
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

        let (given, parts) = self.read_for_either_way(text, options)?;
        let field = (given.degree() <= USUAL_DEGREE).then(|| given.whole(options)).transpose()?;
        let untried = &Options { has_tried_subfields: true, ..*options };
        let direct = || match &field {
            Some(field) => directly(field, untried),
            None if given.degree() <= LARGEST_DEGREE as usize => directly(&given.whole(options)?, untried),
            None => Err(too_high(given.degree())),
        };
        let indirect = || match &parts {
            Some(parts) => by_subfields(&GaloisField::of_parts(parts.clone(), text, &self.known(), options)?),
            None => by_subfields(&given),
        };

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
