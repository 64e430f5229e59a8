//! A proved bound, as it is written down.

use classbound_check::ray::RayGenerating;
use classbound_check::{Assumptions, Generating};
use classbound_core::Witness;
use classbound_core::closed_forms::paper_f;
use serde::{Serialize, Serializer};

use super::Proof;
use crate::{ClassGroup, Integer, Method, Subgroup};

/// A proved bound.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Bound {
    /// The method that gave it: never [`Method::Best`].
    #[serde(serialize_with = "method_name")]
    pub method: Method,
    /// T: the prime ideals of norm at most T generate.
    #[serde(rename = "bound", serialize_with = "Integer::as_number")]
    pub value: Integer,
    /// How many prime ideals that is; `None` for an unconditional bound too large to count.
    pub ideals: Option<u64>,
    /// x, where the support of the witness ends; `None` for a proof that has none.
    #[serde(rename = "x")]
    pub support_end: Option<u64>,
    /// What they generate.
    #[serde(serialize_with = "subgroup_name")]
    pub subgroup: Subgroup,
    /// The class group, which only [`Method::Least`] finds.
    #[serde(flatten)]
    pub class_group: Option<ClassGroup>,
    #[serde(skip)]
    pub(crate) assumptions: Assumptions,
    #[serde(skip)]
    pub(crate) proof: Proof,
}

impl Bound {
    /// What it states comes from the checker alone.
    pub(crate) fn new(method: Method, statement: &Generating, ideals: Option<u64>, proof: Proof) -> Self {
        Self {
            method,
            value: Integer::of(statement),
            ideals,
            support_end: proof.support_end(),
            subgroup: statement.subgroup(),
            class_group: None,
            assumptions: statement.assumptions(),
            proof,
        }
    }

    /// The same for an order or a modulus.
    pub(crate) fn of_ray(method: Method, statement: &RayGenerating, ideals: u64, proof: Proof) -> Self {
        Self {
            method,
            value: statement.bound().into(),
            ideals: Some(ideals),
            support_end: proof.support_end(),
            subgroup: statement.subgroup(),
            class_group: None,
            assumptions: statement.assumptions(),
            proof,
        }
    }

    /// Whether the proof assumes the generalised Riemann hypothesis.
    pub fn assumes_grh(&self) -> bool {
        self.assumptions.grh
    }

    /// F(u)/F(0) for the witness F, in plain floating point: good for a plot. With no hypothesis, F is not yet
    /// divided by cosh(u/2).
    pub fn witness_at(&self, u: f64) -> Option<f64> {
        let witness = self.proof.witness().ok()??;
        let length = (witness.support_end() as f64).ln();
        let u = u.abs().min(length);
        let (Witness::Steps { steps, .. } | Witness::Unconditional { steps, .. }) = witness else {
            return Some(paper_f(length, u) / paper_f(length, 0.0));
        };
        let position = u / length * steps.heights().len() as f64;
        let at = |lag: usize| steps.correlation(lag) as f64;
        Some(
            (at(position as usize) * (1.0 - position.fract()) + at(position as usize + 1) * position.fract())
                / at(0),
        )
    }
}

fn method_name<S: Serializer>(method: &Method, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(method.name())
}

pub(crate) fn subgroup_name<S: Serializer>(subgroup: &Subgroup, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(subgroup.name())
}
