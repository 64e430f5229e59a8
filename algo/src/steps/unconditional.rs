//! The search of `optimised`, for the criterion that needs no hypothesis.

use classbound_core::{Criterion, Invariants, Subgroup};
use classbound_sieve::NormSource;

use super::grid::Grid;
use super::optimised::{FINEST_GRID, minimise};
use super::{last_norm, plan};
use crate::bins::{self, LONGEST_SUPPORT};
use crate::{Error, Proof, prepare};

/// The method promises a support of this many times the bound.
const LEAST_RATIO: u32 = 10;
/// It aims at this many, at the least effort. That takes a third longer, and T is a fifth lower.
const RATIO: u32 = 16;
/// Finer grids lower T by under 0.3%, which is not worth their time before a descent.
const GRID_FOR_A_DESCENT: usize = 64;

/// What a search with no hypothesis aims at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Aim {
    /// x/T.
    pub ratio: u32,
    least_ratio: u32,
    cells: usize,
    effort: u32,
}

impl Aim {
    /// A bound for its own sake.
    pub fn bound(effort: u32) -> Self {
        Self {
            ratio: RATIO << (effort - 1),
            least_ratio: LEAST_RATIO,
            cells: FINEST_GRID << (effort - 1),
            effort,
        }
    }

    /// The start of a descent, where the cheapest whole has about this x/T.
    pub fn descent(ratio: u32) -> Self {
        Self { ratio, least_ratio: 1, cells: GRID_FOR_A_DESCENT, effort: 1 }
    }

    /// The support that the search will try first. Fails if no support is long enough.
    pub fn plan<S: NormSource>(
        self,
        field: &Invariants,
        source: &mut S,
        subgroup: Subgroup,
    ) -> Result<plan::Plan, Error<S::Error>> {
        let plan = plan::plan(field, source, subgroup, self.ratio)?;
        let is_out_of_reach = plan.bound > LONGEST_SUPPORT / u64::from(self.least_ratio);
        if is_out_of_reach { Err(Error::TooLarge) } else { Ok(plan) }
    }
}

/// Starts from the support that was planned, and lengthens it until there is a witness.
pub(crate) fn unconditional<S: NormSource>(
    field: &Invariants,
    source: &mut S,
    subgroup: Subgroup,
    aim: Aim,
    mut support_end: u64,
) -> Result<Proof, Error<S::Error>> {
    loop {
        prepare(source, support_end)?;
        let grid = Grid { cells: aim.cells, support_end, criterion: Criterion::Unconditional };
        let target = last_norm(source, support_end / u64::from(aim.least_ratio));
        if let Some(found) = minimise(field, source, subgroup, grid, target, aim.effort)? {
            return Ok(found);
        } else if support_end == LONGEST_SUPPORT {
            return Err(Error::TooLarge);
        }
        support_end = bins::end(support_end + support_end / 2).min(LONGEST_SUPPORT);
    }
}
