//! Establishes how many prime ideals lie in each [bin](classbound_algo::bins) of a range of norms.
//!
//! A count that is too low above the bound, or too high below it, could prove a false bound. So a range grows only at its end, by
//! the bins that follow, and each is counted exactly once.

use std::sync::Arc;

use classbound_algo::bins;
use classbound_arith::Error;
use classbound_arith::parallel::Parallel;
use classbound_field::Field;
use classbound_sieve::Ideals;

use crate::require_same_field;

/// A short range is cut into about so many blocks, so that the threads end together.
const FEWEST_BLOCKS: u64 = 16;
/// A block pays for setting up the kernel, so it is no shorter than this.
const SHORTEST_BLOCK: u64 = 1 << 12;
/// It pays for each sieving prime too, so it may span the largest this many times. Longer ones leave the cache.
const SIEVE_LENGTHS: u64 = 16;
const USUAL_BLOCK: u64 = 1 << 19;
/// So many blocks for each thread are counted between two reports.
const BLOCKS_AT_ONCE: usize = 8;

/// This field has so many prime ideals in each bin with `after` < norm ≤ `through`. Both are ends of bins.
pub struct Counts {
    pub(crate) field: Arc<Field>,
    pub(crate) after: u64,
    pub(crate) through: u64,
    /// Those that are not empty, in order, each under its end.
    pub(crate) bins: Vec<Ideals>,
    /// Whether part of it was read from a work file.
    pub(crate) is_recorded: bool,
}

/// Adds ideals to the last bin, or to a new one.
#[inline]
fn add_in_order(bins: &mut Vec<Ideals>, ideals: Ideals) {
    match bins.last_mut() {
        Some(last) if ideals.norm <= last.norm => last.count += ideals.count,
        _ => bins.push(Ideals::new(bins::end(ideals.norm), ideals.count)),
    }
}

fn count_block(field: &Field, after: u64, through: u64) -> Result<Vec<Ideals>, Error> {
    let (prime_norms, mut other_norms) = field.census(after, through)?;
    other_norms.sort_unstable_by_key(|ideals| ideals.norm);
    let mut other_norms = other_norms.into_iter().peekable();

    let mut bins = Vec::new();
    for ideals in prime_norms {
        while let Some(other) = other_norms.next_if(|other| other.norm < ideals.norm) {
            add_in_order(&mut bins, other);
        }
        add_in_order(&mut bins, ideals);
    }
    other_norms.for_each(|other| add_in_order(&mut bins, other));
    Ok(bins)
}

impl Counts {
    /// The range that starts and ends with the bin of this norm, and holds none.
    pub fn empty(field: &Arc<Field>, norm: u64) -> Self {
        let end = bins::end(norm);
        Self { field: Arc::clone(field), after: end, through: end, bins: Vec::new(), is_recorded: false }
    }

    /// Counts on, to the end of the bin of `norm`. `report` hears the norm reached.
    pub fn count_to(&mut self, norm: u64, report: impl Fn(u64) -> Result<(), Error>) -> Result<(), Error> {
        let goal = bins::end(norm);
        let longest = USUAL_BLOCK.max(SIEVE_LENGTHS * goal.isqrt());
        let length = (goal.saturating_sub(self.through) / FEWEST_BLOCKS).clamp(SHORTEST_BLOCK, longest);
        let next =
            |&(_, after): &(u64, u64)| (after < goal).then(|| (after, goal.min(bins::end(after + length))));
        while self.through < goal {
            let blocks = std::iter::successors(next(&(0, self.through)), next);
            let blocks: Vec<(u64, u64)> =
                blocks.take(BLOCKS_AT_ONCE * rayon::current_num_threads()).collect();
            let counted =
                blocks.iter().try_par_map(|&(after, through)| count_block(&self.field, after, through))?;

            self.bins.extend(counted.into_iter().flatten());
            self.through = blocks[blocks.len() - 1].1;
            report(self.through)?;
        }
        Ok(())
    }

    /// Takes from another range the bins that follow this one. Fails if a norm lies between the two.
    pub fn extend(&mut self, later: &Self) -> Result<(), Error> {
        require_same_field(&self.field, &later.field)?;
        if later.after > self.through {
            return Err(Error::internal("a gap in the counts of ideals"));
        }
        self.bins.extend(later.bins.iter().filter(|bin| bin.norm > self.through));
        self.through = self.through.max(later.through);
        self.is_recorded |= later.is_recorded;
        Ok(())
    }

    pub(crate) fn require_cover(&self, support_end: u64) -> Result<(), Error> {
        let covers = self.after == 0 && self.through >= support_end;
        covers.then_some(()).ok_or_else(|| Error::internal("counts that do not cover the support"))
    }

    /// The least T that admits the same ideals as all the bins up to that of `norm` do.
    pub(crate) fn last_norm_in_bin(&self, norm: u64) -> Result<u64, Error> {
        if norm <= bins::EXACT_NORMS {
            return Ok(norm);
        }
        let (prime_norms, other_norms) = self.field.census(bins::before(norm), bins::end(norm))?;
        Ok(prime_norms
            .iter()
            .chain(&other_norms)
            .map(|ideals| ideals.norm)
            .fold(bins::before(norm), u64::max))
    }

    pub fn after(&self) -> u64 {
        self.after
    }

    pub fn through(&self) -> u64 {
        self.through
    }

    pub fn bins(&self) -> &[Ideals] {
        &self.bins
    }
}
