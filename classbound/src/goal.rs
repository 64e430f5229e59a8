//! What a run must deliver, and for which fields that is within reach. At these limits, it takes weeks of one core.

use classbound_check::Subject;
use classbound_sieve::MAX_NORM;

use crate::{Error, Integer};

const ADVICE: &str = "the default method of `bound` still gives generators, under GRH";

/// The signs of an element are kept in one word.
const MOST_REAL_PLACES: u32 = 64;
pub(crate) const LARGEST_DEGREE: u32 = 96;
const LARGEST_LOG_DISCRIMINANT: f64 = 250.0;
/// The lattice sieve goes further, and further still where the matrix is one of bits.
const LARGEST_CUBIC_LOG: f64 = 300.0;
const LARGEST_CUBIC_LOG_AT_TWO: f64 = 380.0;
/// In a high degree, sparse sums serve fields up to this logarithm of the root discriminant.
const LARGEST_LOG_ROOT_DISCRIMINANT: f64 = 4.7;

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

    /// Refuses a field whose relations no search would find.
    pub fn require_reach(self, subject: &Subject) -> Result<(), Error> {
        let field = subject.invariants();
        let (degree, real_places) = (field.degree(), field.real_places());
        let log = field.log_discriminant().midpoint().high();
        let largest_log = match degree {
            3 if self == Self::Rank(2) => LARGEST_CUBIC_LOG_AT_TWO,
            3 => LARGEST_CUBIC_LOG,
            _ => LARGEST_LOG_DISCRIMINANT.max((LARGEST_LOG_ROOT_DISCRIMINANT * f64::from(degree)).round()),
        };

        let excess = if degree > LARGEST_DEGREE {
            format!("degree {LARGEST_DEGREE}, and this field has degree {degree}")
        } else if real_places > MOST_REAL_PLACES {
            format!("{MOST_REAL_PLACES} real places, and this field has {real_places}")
        } else if log > largest_log {
            format!(
                "log |discriminant| {largest_log} in degree {degree}, and the best order found has {log:.1}"
            )
        } else {
            return Ok(());
        };
        let what = if matches!(self, Self::Rank(_)) { "the rank" } else { "the class group" };
        Err(Error::limit(format!("{what} is limited to {excess}; {ADVICE}")))
    }
}

/// A bound that a descent can start from.
pub(crate) fn short_start(start: &Integer) -> Result<u64, Error> {
    start.to_u64().filter(|&start| start <= MAX_NORM).ok_or_else(|| {
        let size = start.ln().exp();
        Error::limit(format!(
            "a descent is limited to 10^11, and this one would start from {size:.1e}; {ADVICE}"
        ))
    })
}

pub(crate) fn beyond_every_support() -> Error {
    Error::limit(format!("without GRH this field would need primes beyond the limit of 10^11; {ADVICE}"))
}
