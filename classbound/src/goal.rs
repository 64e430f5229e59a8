//! What a run must deliver, and for which fields that is within reach.
//!
//! Up to the *usual* size, every field is taken. Beyond it, the estimate of the cost decides, unless the user lifts that. The *hard* limits
//! guard memory and the range of the arithmetic, and are the only ones that `verify` has.

use classbound_field::Field;
use classbound_field::integers::Integers;
use classbound_relations::{cost, may_have_a_relation};
use classbound_sieve::MAX_NORM;
use dashu_base::UnsignedAbs;

use crate::{Error, Integer, Options};

const WITH_GRH: &str = "leave out --unconditional for a result under GRH";

pub(crate) const LARGEST_DEGREE: u32 = 160;
/// The hard limit on the digits of a discriminant is the first of these, or the second for each unit of the degree.
const MOST_DIGITS: usize = 200;
const MOST_DIGITS_FOR_A_DEGREE: usize = 3;

pub(crate) const USUAL_DEGREE: usize = 96;
const USUAL_REAL_PLACES: usize = 64;
const USUAL_LOG_DISCRIMINANT: f64 = 250.0;
/// The lattice sieve goes further, and further still where the matrix is one of bits.
const USUAL_CUBIC_LOG: f64 = 300.0;
const USUAL_CUBIC_LOG_AT_TWO: f64 = 380.0;
const USUAL_LOG_ROOT_DISCRIMINANT: f64 = 4.7;
/// About what the largest usual fields take of one core.
const MOST_SECONDS: f64 = 1e6;

/// What a search for relations must deliver.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The class group and the least bound.
    LeastBound,
    /// Those, and a generator of each cyclic factor.
    ClassGroup,
    /// A class group that is kept. Its units may be asked for later.
    Arithmetic,
    Units,
    /// The units, and relations on a factor base as large as PARI's.
    Bnf,
    /// The rank at this prime.
    Rank(u64),
}

impl Goal {
    /// Whether the discriminant must be factored before the search.
    pub fn needs_exact_order(self) -> bool {
        matches!(self, Self::Units | Self::Bnf)
    }

    /// Whether the counts of a support should serve the proof of the units too.
    pub fn may_need_units(self) -> bool {
        self == Self::Arithmetic || self.needs_exact_order()
    }

    pub fn is_usual(self, field: &Field) -> bool {
        let degree = field.polynomial().degree();
        let largest_log = match degree {
            3 if self == Self::Rank(2) => USUAL_CUBIC_LOG_AT_TWO,
            3 => USUAL_CUBIC_LOG,
            _ => USUAL_LOG_DISCRIMINANT.max((USUAL_LOG_ROOT_DISCRIMINANT * degree as f64).round()),
        };
        degree <= USUAL_DEGREE
            && field.signature().0 <= USUAL_REAL_PLACES
            && Integer(field.discriminant()).ln() <= largest_log
    }

    /// Whether a search of so many seconds is started. The sieves of the lowest degrees run out of memory long before that.
    pub fn takes(self, field: &Field, options: &Options<'_>, seconds: impl FnOnce() -> f64) -> bool {
        self.is_usual(field)
            || options.beyond_limits
            || field.polynomial().degree() > 3 && seconds() <= MOST_SECONDS
    }

    /// Refuses a field whose relations no search would find, whatever its ring of integers is like.
    pub fn require_reach(self, field: &Field, options: &Options<'_>) -> Result<(), Error> {
        require_hard_limits(field)
            .map_err(|error| self.with_advice(field, options, error.to_string(), false))?;
        self.require_cost(field, options, || cost::seconds_at_best(field))
    }

    /// The same by the search that would really be used.
    pub fn require_search(self, integers: &Integers, options: &Options<'_>) -> Result<(), Error> {
        self.require_cost(integers.field(), options, || cost::seconds_in(integers))
    }

    fn require_cost(
        self,
        field: &Field,
        options: &Options<'_>,
        seconds: impl Fn() -> f64,
    ) -> Result<(), Error> {
        if self.takes(field, options, &seconds) {
            return Ok(());
        }
        let what = if matches!(self, Self::Rank(_)) { "the rank" } else { "the class group" };
        let (digits, degree) = (digits(field), field.polynomial().degree());
        let reason = format!(
            "{what} is out of reach: with a discriminant of {digits} digits in degree {degree}, the search would take {} of one core",
            roughly(seconds())
        );
        Err(self.with_advice(field, options, reason, true))
    }

    fn with_advice(self, field: &Field, options: &Options<'_>, reason: String, may_be_lifted: bool) -> Error {
        let has_rank =
            self != Self::Rank(2) && field.polynomial().degree() == 3 && Self::Rank(2).is_usual(field);
        let steps = [
            (
                !options.has_tried_subfields && may_have_a_relation(field),
                "the field seems to be Galois, so try `classgroup --subfields`",
            ),
            (has_rank, "`rank --prime 2` is within reach"),
            (may_be_lifted, "--beyond-limits starts the search anyway"),
        ];
        Error::limit(steps.iter().filter(|step| step.0).fold(reason, |text, step| text + "; " + step.1))
    }
}

pub(crate) fn digits(field: &Field) -> usize {
    field.discriminant().unsigned_abs().to_string().len()
}

fn roughly(seconds: f64) -> &'static str {
    match seconds / (365.0 * 86_400.0) {
        ..1.0 => "weeks or months",
        ..100.0 => "years",
        _ => "centuries",
    }
}

pub(crate) fn too_high(degree: usize) -> Error {
    Error::limit(format!(
        "a search for relations is limited to degree {LARGEST_DEGREE}, and this field has degree {degree}"
    ))
}

pub(crate) fn require_hard_limits(field: &Field) -> Result<(), Error> {
    let degree = field.polynomial().degree();
    if degree > LARGEST_DEGREE as usize {
        return Err(too_high(degree));
    }
    let (most, digits) = (MOST_DIGITS.max(MOST_DIGITS_FOR_A_DEGREE * degree), digits(field));
    if digits > most {
        return Err(Error::limit(format!(
            "in degree {degree}, a search for relations is limited to a discriminant of {most} digits, and the best order found has {digits}"
        )));
    }
    Ok(())
}

/// A bound that a descent can start from.
pub(crate) fn short_start(start: &Integer) -> Result<u64, Error> {
    start.to_u64().filter(|&start| start <= MAX_NORM).ok_or_else(|| {
        let size = start.ln().exp();
        Error::limit(format!(
            "a descent is limited to 10^11, and this one would start from {size:.1e}; {WITH_GRH}"
        ))
    })
}

pub(crate) fn beyond_every_support() -> Error {
    Error::limit(format!("without GRH this field would need primes beyond the limit of 10^11; {WITH_GRH}"))
}
