//! Calls the checker whenever there may be enough relations, and acts on its verdict.

use std::sync::Arc;

use classbound_arith::{Error, Watch};
use classbound_check::{Effort, Generating, Group, Index, Quotient, Relation, Verdict};
use classbound_field::NormTable;
use classbound_field::integers::Integers;

use crate::Factoring;
use crate::collect::Collector;
use crate::plan::{Core, elimination};

/// A failed check only costs a few more relations, so the prover starts less patient than a verifier. The patience
/// grows with each failure, since the same auxiliary primes would be unlucky again.
const PATIENCE: usize = 6;
/// Each restart doubles the factor base.
const MOST_RESTARTS: u32 = 12;

enum Outcome {
    Proved(Box<Quotient>),
    /// A larger factor base is needed.
    Stuck,
    /// The discriminant hid a square.
    LargerOrder,
}

/// Proves the class group, with the ideals that are known to generate it as the base.
///
/// `repeats` counts the earlier searches whose relations held too few units. Each makes this one collect more.
///
/// `None` if `factoring` has found a larger order meanwhile, so that the work must start again there.
pub fn find_class_group(
    integers: &Arc<Integers>,
    table: &mut NormTable<'_>,
    generating: &Generating,
    repeats: u32,
    factoring: &mut Factoring,
    watch: Watch<'_>,
) -> Result<Option<Group>, Error> {
    let base = u64::try_from(generating.bound()).unwrap_or(u64::MAX);
    for restarts in repeats / 2..MOST_RESTARTS {
        let mut collector = Collector::new(integers, table, base, restarts, watch)?;
        collector.tuning.surplus <<= repeats.min(4);
        for _ in 0..repeats {
            collector.vary();
        }
        match attempt(&mut collector, factoring, watch)? {
            Outcome::Proved(quotient) => {
                return Group::new(generating.clone(), collector.ideals, *quotient).map(Some);
            }
            Outcome::LargerOrder => return Ok(None),
            Outcome::Stuck => {}
        }
    }
    Err(Error::internal("a search for relations that stays stuck"))
}

fn attempt(
    collector: &mut Collector<'_>,
    factoring: &mut Factoring,
    watch: Watch<'_>,
) -> Result<Outcome, Error> {
    let mut surplus = collector.tuning.surplus as isize;
    let mut nearest = Nearest { lattices: 0, needy: usize::MAX, gain: 0 };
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
            let plan = elimination(&kept, listed, base_count);
            let patience = PATIENCE * (1 + collector.failures);
            let effort = Effort { patience, insists_on_rank: false, widest: usize::MAX };
            match Quotient::prove(&collector.ideals, &kept, &plan, effort, watch)? {
                Verdict::Proved(quotient) => return Ok(Outcome::Proved(quotient)),
                Verdict::LacksRank(missing) => needy = give_up_rare(collector, &core, missing),
                // The relations of an order that is not maximal may never be saturated.
                Verdict::Unsaturated(_) if factoring.after_failed_check(watch)? => {
                    return Ok(Outcome::LargerOrder);
                }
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
        if nearest.is_stuck(collector, needy.len()) {
            return Ok(Outcome::Stuck);
        }
        collector.collect(&needy, usize::try_from(surplus - core.excess).unwrap_or(0))?;
    }
}

/// A rare ideal beyond the base is easier to give up, with its relations, than to settle. Gives the other ideals.
fn give_up_rare(collector: &mut Collector<'_>, core: &Core, missing: Vec<Index>) -> Vec<Index> {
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
    fn is_stuck(&mut self, collector: &Collector<'_>, needy: usize) -> bool {
        let Collector { lattices, smooth_count, base_count, .. } = *collector;
        let gain = collector.gain.min(2 * smooth_count.max(base_count) + collector.tuning.surplus);
        let needy = if needy == 0 { self.needy } else { needy.min(self.needy) };
        if needy < self.needy || gain > self.gain {
            *self = Self { lattices, needy, gain };
        }
        collector.gain > smooth_count / 2 && lattices > 2 * self.lattices + 20 * smooth_count
    }
}
