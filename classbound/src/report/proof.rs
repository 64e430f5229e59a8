//! The kinds of proof that a bound can have.

use std::sync::Arc;

use classbound_core::{Criterion, Steps, StepsError, Witness};
use classbound_relations::Written;

use crate::{Integer, Method};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Proof {
    Minkowski,
    /// The lesser of Zimmert's bound and Minkowski's.
    Zimmert,
    /// The explicit formula, with the paper's test function.
    Paper {
        support_end: u64,
    },
    /// The explicit formula, with the autocorrelation of a step function.
    Steps {
        support_end: u64,
        heights: Vec<i64>,
        criterion: Criterion,
    },
    /// Relations, on top of a proof of another kind.
    Relations(Arc<Relations>),
    /// For an order or a modulus: the classes of the ideals, in the group that the field's own group and units give.
    Classes,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Relations {
    /// A bound for the whole class group.
    pub start: Integer,
    pub start_proof: Proof,
    /// Every prime ideal of norm up to here is among the generators.
    pub base: u64,
    pub written: Written,
    pub cyclic_orders: Vec<Integer>,
}

impl Proof {
    /// Whether it is a witness that needs no hypothesis.
    pub fn is_unconditional_witness(&self) -> bool {
        matches!(self, Self::Steps { criterion: Criterion::Unconditional, .. })
    }

    pub fn support_end(&self) -> Option<u64> {
        match self {
            Self::Minkowski | Self::Zimmert | Self::Classes => None,
            Self::Paper { support_end } | Self::Steps { support_end, .. } => Some(*support_end),
            Self::Relations(relations) => relations.start_proof.support_end(),
        }
    }

    /// The test function, if the proof has one.
    pub fn witness(&self) -> Result<Option<Witness<'_>>, StepsError> {
        Ok(match *self {
            Self::Minkowski | Self::Zimmert | Self::Classes => None,
            Self::Relations(ref relations) => relations.start_proof.witness()?,
            Self::Paper { support_end } => Some(Witness::Paper { support_end }),
            Self::Steps { support_end, ref heights, criterion: Criterion::Grh } => {
                Some(Witness::Steps { support_end, steps: Steps::new(heights)? })
            }
            Self::Steps { support_end, ref heights, .. } => {
                Some(Witness::Unconditional { support_end, steps: Steps::new(heights)? })
            }
        })
    }

    /// The method that such a proof of `bound` belongs to.
    pub fn method(&self, bound: u64) -> Method {
        match self {
            Self::Minkowski => Method::Minkowski,
            Self::Zimmert => Method::Zimmert,
            Self::Paper { support_end } if bound < *support_end => Method::T2Plus,
            Self::Paper { .. } => Method::T2,
            Self::Steps { heights, criterion: Criterion::Grh, .. } if heights.len() == 1 => Method::Bdf,
            Self::Steps { .. } => Method::Optimised,
            Self::Relations(_) | Self::Classes => Method::Least,
        }
    }
}

impl From<classbound_algo::Proof> for Proof {
    fn from(found: classbound_algo::Proof) -> Self {
        let support_end = found.support_end;
        found.steps.map_or(Self::Paper { support_end }, |heights| Self::Steps {
            support_end,
            heights,
            criterion: found.criterion,
        })
    }
}
