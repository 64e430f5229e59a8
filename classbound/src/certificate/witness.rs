//! The formula that proves a bound: how it is written, and how the checker proves it again.

use classbound_algo::bins;
use classbound_check::{Generating, Subject};
use classbound_core::{Criterion, Invariants, StepsError};
use classbound_sieve::MAX_NORM;
use serde::{Deserialize, Serialize};

use super::json::{Number, bare, integer, refused};
use crate::bound::{self, Established, Norms, from_algo};
use crate::report::Proof;
use crate::{Error, Integer, Subgroup};

pub(super) const KEYS_OF_A_WITNESS: [&str; 3] = ["kind", "x", "steps"];

#[derive(Deserialize, Serialize)]
pub(super) struct WitnessDocument {
    pub kind: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<Vec<Number>>,
}

impl WitnessDocument {
    /// That of the formula which a proof starts from.
    pub fn of(proof: &Proof) -> Self {
        let (kind, steps) = match proof {
            Proof::Relations(relations) => return Self::of(&relations.start_proof),
            Proof::Minkowski => ("minkowski", None),
            Proof::Classes => unreachable!("the classes of ideals are written with no witness"),
            Proof::Zimmert => ("zimmert", None),
            Proof::Paper { .. } => ("paper", None),
            Proof::Steps { heights, criterion: Criterion::Grh, .. } => ("steps", Some(heights)),
            Proof::Steps { heights, .. } => ("unconditional", Some(heights)),
        };
        Self {
            kind: kind.into(),
            x: proof.support_end().map(bare),
            steps: steps.map(|heights| heights.iter().map(bare).collect()),
        }
    }

    pub fn read(&self, version: u32) -> Result<Proof, Error> {
        let support_end = |x: &Number| {
            let x = integer(x, "x")?.to_u64().filter(|&x| x >= 2);
            x.ok_or_else(|| refused("the witness's x must be from 2 to 10^11"))
        };
        let height = |step: &Number| {
            i64::try_from(integer(step, "steps")?.0).map_err(|_| refused(StepsError::TooLarge.to_string()))
        };
        match (self.kind.as_str(), &self.x, &self.steps) {
            ("minkowski", None, None) => Ok(Proof::Minkowski),
            ("zimmert", None, None) if version >= 2 => Ok(Proof::Zimmert),
            ("zimmert", ..) => Err(refused("a zimmert witness needs version 2, and has no x and no steps")),
            ("paper", Some(x), None) => Ok(Proof::Paper { support_end: support_end(x)? }),
            ("unconditional", ..) if version < 3 => Err(refused("an unconditional witness needs version 3")),
            (kind @ ("steps" | "unconditional"), Some(x), Some(steps)) => Ok(Proof::Steps {
                criterion: if kind == "steps" { Criterion::Grh } else { Criterion::Unconditional },
                support_end: support_end(x)?,
                heights: steps.iter().map(height).collect::<Result<_, _>>()?,
            }),
            ("minkowski", ..) => Err(refused("a minkowski witness has no x and no steps")),
            ("paper", ..) => Err(refused("a paper witness needs x, and has no steps")),
            ("steps" | "unconditional", ..) => Err(refused("a witness of this kind needs x and steps")),
            (kind, ..) => {
                Err(refused(format!("unknown kind of witness \"{:.40}\"", kind.escape_debug().to_string())))
            }
        }
    }
}

/// The statement with the bound that the certificate gives, which may be larger than its proof needs.
pub(super) fn as_stated(
    proved: &Generating,
    bound: &Integer,
    subgroup: Subgroup,
) -> Result<Generating, Error> {
    let stated = bound.0.as_ubig().and_then(|bound| proved.weakened(bound, subgroup));
    stated.ok_or_else(|| refused(format!("the bound is below the {} that is proved", proved.bound())))
}

/// Proves `bound`, or a smaller one, by a formula.
pub(super) fn check_bound(
    subject: &Subject,
    norms: &mut impl Norms,
    subgroup: Subgroup,
    bound: &Integer,
    proof: &Proof,
) -> Result<Generating, Error> {
    let classical = |found: Established, name: &str| match as_stated(&found.statement, bound, subgroup) {
        Ok(_) => Ok(found.statement),
        Err(_) => Err(refused(format!("the bound is below {name}'s"))),
    };
    let witness = match proof {
        Proof::Minkowski => return classical(bound::minkowski(subject)?, "Minkowski"),
        Proof::Zimmert => return classical(bound::zimmert(subject)?, "Zimmert"),
        Proof::Paper { .. } | Proof::Steps { .. } => {
            proof.witness().map_err(|error| refused(error.to_string()))?
        }
        Proof::Relations(_) | Proof::Classes => None,
    };
    let witness = witness.ok_or_else(|| refused("relations cannot prove the start"))?;
    require_short_support(subject.invariants(), proof)?;
    let not_proved = || refused(format!("the witness does not prove the bound {bound}: Q is not negative"));
    let proved = norms.check(subject, subgroup, bound.to_u64().unwrap_or(u64::MAX), witness);
    proved.map_err(|failure| from_algo(failure, not_proved))
}

/// No useful witness comes near these limits, and a few bytes must not start hours of work.
pub(super) fn require_short_support(field: &Invariants, proof: &Proof) -> Result<(), Error> {
    let log = field.log_discriminant().upper();
    let support_end = proof.support_end().unwrap_or(0);
    if !proof.is_unconditional_witness() {
        if support_end as f64 > 1e8 + 256.0 * log * log {
            return Err(Error::limit(
                "the witness's x is above the limit of 10^8 + 256 log^2 |discriminant|",
            ));
        }
    } else if support_end > MAX_NORM || support_end as f64 > 1e8 + 1000.0 * libm::exp(log / 2.0) {
        return Err(Error::limit(
            "the witness's x is above the limit of 10^11, or of 10^8 + 1000 sqrt |discriminant|",
        ));
    } else if bins::end(support_end) != support_end {
        return Err(refused(
            "above 2^20, the x of an unconditional witness must be a number of 17 bits times a power of 2",
        ));
    }
    Ok(())
}
