//! Which fields a search for relations is tried on. At these limits, it takes weeks of one core.

use classbound_check::Subject;

use crate::Error;

/// The signs of an element are kept in one word.
const MOST_REAL_PLACES: u32 = 64;
pub(crate) const LARGEST_DEGREE: u32 = 96;
const LARGEST_LOG_DISCRIMINANT: f64 = 250.0;
/// The lattice sieve goes further, and further still where the matrix is one of bits.
const LARGEST_CUBIC_LOG: f64 = 300.0;
const LARGEST_CUBIC_LOG_AT_TWO: f64 = 380.0;
/// In a high degree, sparse sums serve fields up to this logarithm of the root discriminant.
const LARGEST_LOG_ROOT_DISCRIMINANT: f64 = 4.7;

/// What the relations are to prove.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Group,
    Rank(u64),
}

impl Goal {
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
        let what = if self == Self::Group { "the class group" } else { "the rank" };
        Err(Error::limit(format!(
            "{what} is limited to {excess}; the default method of `bound` still gives generators, under GRH"
        )))
    }
}
