//! The relations of a class group or a rank: how they are written, and how the checker proves the group again.

use std::sync::Arc;

use classbound_arith::Watch;
use classbound_check::{Generating, Group};
use classbound_field::NormTable;
use classbound_field::integers::Integers;
use classbound_relations::{Replayed, Written, replay};
use serde::{Deserialize, Serialize};

use super::json::{Number, bare, integer, quoted, refused};
use super::rank;
use crate::goal::short_start;
use crate::report::{Proof, Relations};
use crate::work::Descents;
use crate::{Error, Field, Integer, Rank, Subgroup};

pub(super) const KEYS_OF_A_GROUP: [&str; 5] =
    ["start", "base", "class_group", "relations", "relation_primes"];

/// The keys of version 2 for the least bound, and those of version 3 for a rank, which has relations too.
#[derive(Default, Deserialize, Serialize)]
pub(super) struct LeastDocument {
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    base: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    class_group: Option<Vec<Number>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    prime: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rank: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub relations: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    relation_primes: Vec<Vec<u64>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub relation_basis: Vec<String>,
}

impl LeastDocument {
    pub fn of(proof: &Proof, rank: Option<&Rank>) -> Self {
        let with = |Written { elements, basis, primes }: &Written| Self {
            relations: Some(elements.clone()),
            relation_primes: primes.clone(),
            relation_basis: basis.clone(),
            ..Self::default()
        };
        match (proof, rank) {
            (Proof::Relations(relations), _) => Self {
                start: Some(bare(&relations.start)),
                base: Some(bare(relations.base)),
                class_group: Some(relations.cyclic_orders.iter().map(quoted).collect()),
                ..with(&relations.written)
            },
            (_, Some(rank)) => {
                Self { prime: Some(bare(rank.prime)), rank: Some(bare(rank.rank)), ..with(&rank.relations) }
            }
            _ => Self::default(),
        }
    }

    /// The whole proof, given that of the witness, and the rank if there is one.
    pub fn read(self, start_proof: Proof) -> Result<(Proof, Option<Rank>), Error> {
        let written = self.relations.map(|elements| Written {
            elements,
            basis: self.relation_basis,
            primes: self.relation_primes,
        });
        match ((self.start, self.base, self.class_group), self.prime, self.rank, written) {
            ((None, None, None), None, None, None) => Ok((start_proof, None)),
            ((None, None, None), Some(prime), Some(rank), Some(written)) => {
                Ok((start_proof, Some(rank::read(&prime, &rank, written)?)))
            }
            (_, Some(_), _, _) | (_, _, Some(_), _) => {
                Err(refused("a rank needs all of prime, rank and relations, and no class group"))
            }
            ((Some(start), Some(base), Some(orders)), _, None, Some(written)) => {
                let (start, base) = (integer(&start, "start")?, integer(&base, "base")?.to_u64());
                let Some(base) = base.filter(|&base| base >= 1 && start >= 1.into()) else {
                    return Err(refused(
                        "the start and the base must be at least 1, and the base below 2^64",
                    ));
                };
                let cyclic_orders =
                    orders.iter().map(|order| integer(order, "class_group")).collect::<Result<_, _>>()?;
                Ok((
                    Proof::Relations(Relations { start, start_proof, base, written, cyclic_orders }.into()),
                    None,
                ))
            }
            _ => Err(refused("a least bound needs all of start, base, class_group and relations")),
        }
    }
}

/// The relations come first, since they are refused sooner than a descent.
pub(super) fn replay_group(
    field: &Field,
    table: &mut NormTable<'_>,
    start: &Generating,
    claim: &Relations,
    descents: &Descents<'_>,
    watch: Watch<'_>,
) -> Result<Group, Error> {
    short_start(&Integer::of(start))?;
    let integers = Arc::new(Integers::new(&field.inner, watch)?);
    let Replayed { ideals, quotient } = replay(&integers, table, claim.base, &claim.written, watch)?;

    let lowered = descents.lower(&integers, start, claim.base)?;
    let generating = lowered.weakened(&claim.base.into(), Subgroup::ClassGroup).ok_or_else(|| {
        refused(format!(
            "the ideals up to the base are not shown to generate: one of norm {} does not descend to smaller ones",
            lowered.bound()
        ))
    })?;
    Group::new(generating, ideals, quotient)
}
