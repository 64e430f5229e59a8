//! Calls the checker whenever there may be enough relations, and acts on its verdict.

use classbound_arith::{Error, Watch};
use classbound_field::NormTable;
use classbound_field::integers::Integers;

use super::Proved;
use super::collect::Collector;
use super::plan::{Core, elimination};
use crate::check::divisor::Relation;
use crate::check::ideals::Index;
use crate::check::{Verdict, class_group};

/// A failed check only costs a few more relations, so the prover starts less patient than a verifier. The patience
/// grows with each failure, since the same auxiliary primes would be unlucky again.
const PATIENCE: usize = 6;
/// Each restart doubles the factor base.
const MOST_RESTARTS: u32 = 12;

/// Proves the class group, given that the ideals of norm up to `base` generate it.
pub fn find_class_group<'a>(
    integers: &'a Integers<'a>,
    table: &mut NormTable<'_>,
    base: u64,
    watch: Watch<'_>,
) -> Result<Proved<'a>, Error> {
    for restarts in 0..MOST_RESTARTS {
        if let Some(proved) = attempt(Collector::new(integers, table, base, restarts, watch)?, base, watch)? {
            return Ok(proved);
        }
    }
    Err(Error::internal("a search for relations that stays stuck"))
}

/// `None` if the search is stuck, so that a larger factor base is needed.
fn attempt<'a>(
    mut collector: Collector<'a, '_>,
    base: u64,
    watch: Watch<'_>,
) -> Result<Option<Proved<'a>>, Error> {
    let (mut surplus, mut nearest) =
        (collector.tuning.surplus as isize, Nearest { lattices: 0, needy: usize::MAX, gain: 0 });
    loop {
        let (listed, base_count) = (collector.ideals.all().len(), collector.base_count);
        let core = Core::new(&collector.relations, listed, base_count);
        let mut needy = if collector.aims_cheaply() || core.excess >= 0 {
            core.unclaimed(&collector.relations, base_count)
        } else {
            Vec::new()
        };
        if needy.is_empty() && core.excess >= surplus {
            let kept: Vec<&Relation> = core.kept(&collector.relations).collect();
            let (plan, patience) =
                (elimination(&kept, listed, base_count), PATIENCE * (1 + collector.failures));
            match class_group(&collector.ideals, base, &kept, &plan, patience, watch)? {
                Verdict::Proved(group) => {
                    let relations = core.kept(collector.relations).collect();
                    return Ok(Some(Proved { group, ideals: collector.ideals, relations }));
                }
                Verdict::LacksRank(missing) => needy = give_up_rare(&mut collector, &core, missing),
                Verdict::TooLarge | Verdict::Unsaturated(_) => {
                    // An ideal in few relations is the likeliest to have missed a class.
                    needy = core.rarest(collector.tuning.surplus + base_count / 16);
                    surplus = core.excess + collector.tuning.surplus as isize;
                    collector.vary();
                }
            }
            if needy.is_empty() {
                continue;
            }
        }
        if nearest.is_stuck(&collector, needy.len()) {
            return Ok(None);
        }
        collector.collect(&needy, usize::try_from(surplus - core.excess).unwrap_or(0))?;
    }
}

/// A rare ideal beyond the base is easier to give up, with its relations, than to settle. Gives the other ideals.
fn give_up_rare(collector: &mut Collector<'_, '_>, core: &Core, missing: Vec<Index>) -> Vec<Index> {
    let first_spare = collector.base_count.max(collector.smooth_count / 2);
    let (spare, needy): (Vec<Index>, Vec<Index>) = missing
        .into_iter()
        .partition(|&ideal| ideal as usize >= first_spare && core.weights[ideal as usize] < 4);
    collector.relations.retain(|relation| relation.divisor().iter().all(|term| !spare.contains(&term.0)));
    if !needy.is_empty() {
        collector.vary();
    }
    needy
}

/// How near the search has come to its end, and how many lattices that took.
struct Nearest {
    lattices: usize,
    needy: usize,
    gain: usize,
}

impl Nearest {
    /// Whether the search has come no nearer for as long again as it took to get here.
    fn is_stuck(&mut self, collector: &Collector<'_, '_>, needy: usize) -> bool {
        let Collector { lattices, smooth_count, base_count, .. } = *collector;
        let gain = collector.gain.min(2 * smooth_count.max(base_count) + collector.tuning.surplus);
        let needy = if needy == 0 { self.needy } else { needy.min(self.needy) };
        if needy < self.needy || gain > self.gain {
            *self = Self { lattices, needy, gain };
        }
        collector.gain > smooth_count / 2 && lattices > 2 * self.lattices + 20 * smooth_count
    }
}
