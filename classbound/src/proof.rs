//! The kinds of proof that a bound can have.

use classbound_core::{Steps, StepsError, Witness};

use crate::Method;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Proof {
    Minkowski,
    /// The explicit formula, with the paper's test function.
    Paper {
        support_end: u64,
    },
    /// The explicit formula, with the autocorrelation of a step function.
    Steps {
        support_end: u64,
        heights: Vec<i64>,
    },
}

impl Proof {
    pub fn assumes_grh(&self) -> bool {
        match self {
            Self::Minkowski => false,
            Self::Paper { .. } | Self::Steps { .. } => true,
        }
    }

    pub fn support_end(&self) -> Option<u64> {
        match self {
            Self::Minkowski => None,
            Self::Paper { support_end } | Self::Steps { support_end, .. } => Some(*support_end),
        }
    }

    /// The test function, if the proof has one.
    pub fn witness(&self) -> Result<Option<Witness<'_>>, StepsError> {
        Ok(match *self {
            Self::Minkowski => None,
            Self::Paper { support_end } => Some(Witness::Paper { support_end }),
            Self::Steps { support_end, ref heights } => {
                Some(Witness::Steps { support_end, steps: Steps::new(heights)? })
            }
        })
    }

    /// The method that such a proof of `bound` belongs to.
    pub fn method(&self, bound: u64) -> Method {
        match self {
            Self::Minkowski => Method::Minkowski,
            Self::Paper { support_end } if bound < *support_end => Method::T2Plus,
            Self::Paper { .. } => Method::T2,
            Self::Steps { heights, .. } if heights.len() == 1 => Method::Bdf,
            Self::Steps { .. } => Method::Optimised,
        }
    }
}

impl From<classbound_algo::Proof> for Proof {
    fn from(found: classbound_algo::Proof) -> Self {
        let support_end = found.support_end;
        found.steps.map_or(Self::Paper { support_end }, |heights| Self::Steps { support_end, heights })
    }
}
