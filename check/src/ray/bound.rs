//! Establishes that the prime ideals outside E, up to a norm, generate the group of a modulus or of an order.
//!
//! Only a witness proves this. The bounds of Minkowski and Zimmert do not carry over.

use std::sync::Arc;

use classbound_algo::{bins, verify, verify_in_bins};
use classbound_arith::Watch;
use classbound_core::{Criterion, Subgroup, Witness};
use classbound_field::NormTable;
use classbound_sieve::{Ideals, NormSource};

use super::{Excluded, Modulus};
use crate::generating::{Covered, Failure};
use crate::{Assumptions, Counts, Subject, require_same_field};

/// The prime ideals outside E of norm at most `bound` generate `subgroup` in the group of the modulus, if the assumptions hold.
#[derive(Clone)]
pub struct RayGenerating {
    pub(super) modulus: Arc<Modulus>,
    pub(super) bound: u64,
    pub(super) subgroup: Subgroup,
    pub(super) assumptions: Assumptions,
}

/// A source of norms without the ideals of E.
pub struct Outside<'a, S> {
    pub source: &'a mut S,
    /// By increasing norm, as the source has them. A norm may stand more than once.
    excluded: Vec<Ideals>,
}

impl<'a, S> Outside<'a, S> {
    pub fn new(source: &'a mut S, excluded: &Excluded) -> Self {
        Self { source, excluded: excluded.ideals.clone() }
    }

    /// For a source that has each norm at the end of its bin.
    pub fn in_bins(source: &'a mut S, excluded: &Excluded) -> Self {
        let rounded = |ideals: &Ideals| Ideals::new(bins::end(ideals.norm), ideals.count);
        Self { source, excluded: excluded.ideals.iter().map(rounded).collect() }
    }
}

impl<S: NormSource + Sync> NormSource for Outside<'_, S> {
    type Error = S::Error;

    fn prepare(&mut self, limit: u64) -> Result<(), S::Error> {
        self.source.prepare(limit)
    }

    /// # Panics
    /// If the source lacks an ideal that is to be left out: one of the two counts is then wrong.
    #[inline]
    fn between(&self, after: u64, through: u64) -> impl Iterator<Item = Ideals> {
        let mut later = &self.excluded[self.excluded.partition_point(|ideals| ideals.norm <= after)..];
        self.source.between(after, through).filter_map(move |mut ideals| {
            while let Some((first, rest)) = later.split_first().filter(|(first, _)| first.norm <= ideals.norm)
            {
                assert!(
                    first.norm == ideals.norm && first.count <= ideals.count,
                    "two counts of the ideals of a norm"
                );
                ideals.count -= first.count;
                later = rest;
            }
            (ideals.count > 0).then_some(ideals)
        })
    }

    fn in_pieces<T: Send>(
        &self,
        after: u64,
        through: u64,
        work: impl Fn(&Self, u64, u64) -> T + Sync,
        take: impl FnMut(T),
    ) {
        self.source.in_pieces(after, through, |_, after, through| work(self, after, through), take);
    }
}

impl RayGenerating {
    /// By the explicit formula.
    pub fn by_witness(
        (modulus, subject): (&Arc<Modulus>, &Subject),
        norms: &mut NormTable<'_>,
        subgroup: Subgroup,
        bound: u64,
        witness: Witness<'_>,
    ) -> Result<Self, Failure> {
        require_same_field(&modulus.field, norms.field()).map_err(Failure::Source)?;
        let excluded = excluded_for((modulus, subject), witness)?;
        verify(excluded.invariants(), &mut Outside::new(norms, &excluded), subgroup, bound, witness)?;

        let assumptions =
            Assumptions { grh: witness.criterion() != Criterion::Unconditional, work_files: false };
        Ok(Self {
            modulus: Arc::clone(modulus),
            bound: bound.min(witness.support_end()),
            subgroup,
            assumptions,
        })
    }

    /// By an unconditional witness, from counts that cover its support. The bound is the last norm in the bin of `bound`.
    pub fn by_witness_and_counts(
        (modulus, subject): (&Arc<Modulus>, &Subject),
        counts: &Counts,
        subgroup: Subgroup,
        bound: u64,
        witness: Witness<'_>,
    ) -> Result<Self, Failure> {
        require_same_field(&modulus.field, &counts.field).map_err(Failure::Source)?;
        counts.require_cover(witness.support_end()).map_err(Failure::Source)?;
        let excluded = excluded_for((modulus, subject), witness)?;

        let bound = bins::end(bound.min(witness.support_end()));
        let mut all = Covered(&counts.bins);
        verify_in_bins(
            excluded.invariants(),
            &mut Outside::in_bins(&mut all, &excluded),
            subgroup,
            bound,
            witness,
        )?;

        let bound = counts.last_norm_in_bin(bound).map_err(Failure::Source)?;
        let assumptions = Assumptions { grh: false, work_files: counts.is_recorded };
        Ok(Self { modulus: Arc::clone(modulus), bound, subgroup, assumptions })
    }

    /// The weaker statement about a larger bound.
    pub fn weakened(&self, bound: u64) -> Option<Self> {
        (bound >= self.bound).then(|| Self { bound, ..self.clone() })
    }

    pub fn modulus(&self) -> &Arc<Modulus> {
        &self.modulus
    }

    pub fn bound(&self) -> u64 {
        self.bound
    }

    pub fn subgroup(&self) -> Subgroup {
        self.subgroup
    }

    pub fn assumptions(&self) -> Assumptions {
        self.assumptions
    }
}

fn excluded_for(
    (modulus, subject): (&Arc<Modulus>, &Subject),
    witness: Witness<'_>,
) -> Result<Excluded, Failure> {
    if witness.support_end() > classbound_sieve::MAX_NORM {
        return Err(Failure::TooLarge);
    }
    modulus
        .excluded(subject, witness.support_end(), witness.criterion(), Watch::default())
        .map_err(Failure::Source)
}
