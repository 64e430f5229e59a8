//! Calls the checker whenever there may be enough relations, and acts on its verdict.

use std::sync::Arc;

use classbound_arith::{Error, Watch};
use classbound_check::{Effort, Generating, Group, Ideals, Index, Quotient, Rank, Relation, Step, Verdict};
use classbound_field::NormTable;
use classbound_field::integers::Integers;
use dashu_int::UBig;

use crate::Factoring;
use crate::collect::{Collector, Done, Store};
use crate::plan::{Core, Plan};
use crate::tuning::Aim;

/// A failed check only costs a few more relations, so the prover starts less patient than a verifier. The patience
/// grows with each failure, since the same auxiliary primes would be unlucky again.
const PATIENCE: usize = 6;
/// Each restart doubles the factor base.
const MOST_RESTARTS: u32 = 12;
/// In a long search, a lack of rank in more columns than this is not put down to their ideals.
const MOST_RARE: usize = 40;
/// The two bounds on a rank may fail to meet so often before the order is suspected.
const INNOCENT_GAPS: usize = 3;

/// What every search starts from.
pub struct Search<'a, 't> {
    pub integers: &'a Arc<Integers>,
    pub table: &'a mut NormTable<'t>,
    /// The ideals that this says to generate are the base.
    pub generating: &'a Generating,
    pub factoring: &'a mut Factoring,
    pub store: Option<&'a dyn Store>,
    pub watch: Watch<'a>,
}

/// A rank with the relations that prove it.
pub struct FoundRank {
    pub rank: Rank,
    pub ideals: Ideals,
    pub relations: Vec<Relation>,
}

enum Outcome<T> {
    /// With the places of the relations that were used.
    Proved(Box<T>, Vec<usize>),
    /// A larger factor base is needed.
    Stuck,
    /// The elements seem to lie in a subgroup, and a plain search would cost little.
    TooNarrow,
    /// The discriminant hid a square.
    LargerOrder,
}

/// Has the checker look at some relations in an order of elimination.
type Judge<'a, T> = &'a dyn Fn(&Ideals, &[&Relation], &[Step], Effort) -> Result<Verdict<T>, Error>;

impl<'a> Search<'a, '_> {
    /// For the group, or for the rank at a prime.
    fn first_aim(&self, prime: Option<&UBig>) -> Aim {
        let base = u64::try_from(self.generating.bound()).unwrap_or(u64::MAX);
        let is_modulo_two = prime == Some(&UBig::from(2_u8));
        Aim { base, restarts: 0, is_plain: false, is_modulo_two, wants_few: false }
    }

    fn collector(&mut self, aim: Aim) -> Result<Collector<'a>, Error> {
        Collector::new(self.integers, self.table, aim, self.store, self.watch)
    }

    /// Proves the class group. `None` if a larger order has turned up meanwhile, so that the work must start again there.
    ///
    /// `repeats` counts the earlier searches whose relations held too few units. Each makes this one collect more. If it
    /// `wants_few` relations, it takes longer to find them.
    pub fn class_group(mut self, repeats: u32, wants_few: bool) -> Result<Option<Group>, Error> {
        let watch = self.watch;
        let judge = |ideals: &Ideals, relations: &[&Relation], plan: &[Step], effort| {
            Quotient::prove(ideals, relations, plan, effort, watch)
        };
        let mut aim = Aim { restarts: repeats / 2, wants_few, ..self.first_aim(None) };
        while aim.restarts < MOST_RESTARTS {
            let mut collector = self.collector(aim)?;
            collector.start_batches()?;
            collector.tuning.surplus <<= repeats.min(4);
            for _ in 0..repeats {
                collector.vary();
                collector.add_sparse_sums()?;
            }
            match attempt(&mut collector, &judge, self.factoring, watch)? {
                Outcome::Proved(quotient, _) => {
                    return Group::new(self.generating.clone(), collector.ideals, *quotient).map(Some);
                }
                Outcome::LargerOrder => return Ok(None),
                Outcome::Stuck => aim.restarts += 1,
                Outcome::TooNarrow => aim.is_plain = true,
            }
        }
        Err(Error::internal("a search for relations that stays stuck"))
    }

    /// Proves the rank at a prime. `None` if a larger order has turned up.
    pub fn rank(mut self, prime: &UBig) -> Result<Option<FoundRank>, Error> {
        let (generating, watch) = (self.generating, self.watch);
        let judge = |ideals: &Ideals, relations: &[&Relation], plan: &[Step], effort: Effort| {
            Ok(match Rank::prove(generating, prime, ideals, (relations, plan), effort, watch)? {
                Verdict::LacksRank(_)
                    if effort.patience > PATIENCE * INNOCENT_GAPS
                        && effort.patience.is_multiple_of(2 * PATIENCE) =>
                {
                    Verdict::Unsaturated(prime.clone())
                }
                verdict => verdict,
            })
        };
        let mut aim = self.first_aim(Some(prime));
        while aim.restarts < MOST_RESTARTS {
            let mut collector = self.collector(aim)?;
            collector.start_batches()?;
            match attempt(&mut collector, &judge, self.factoring, watch)? {
                Outcome::Proved(rank, used) => {
                    let mut all: Vec<Option<Relation>> = collector.relations.into_iter().map(Some).collect();
                    let relations = used.into_iter().filter_map(|place| all[place].take()).collect();
                    return Ok(Some(FoundRank { rank: *rank, ideals: collector.ideals, relations }));
                }
                Outcome::LargerOrder => return Ok(None),
                Outcome::Stuck => aim.restarts += 1,
                Outcome::TooNarrow => aim.is_plain = true,
            }
        }
        Err(Error::internal("a search for relations that stays stuck"))
    }

    /// Records one of `count` equal shares, counted from 0, of the search for the group or for the rank at a prime.
    pub fn part(mut self, prime: Option<&UBig>, share: u64, count: u64) -> Result<Done, Error> {
        let store = self.store.ok_or_else(|| Error::internal("a part without a store"))?;
        self.collector(self.first_aim(prime))?.run_part(store, share, count)
    }
}

fn attempt<T>(
    collector: &mut Collector<'_>,
    judge: Judge<'_, T>,
    factoring: &mut Factoring,
    watch: Watch<'_>,
) -> Result<Outcome<T>, Error> {
    let mut surplus = (collector.tuning.surplus + collector.tuning.excess(collector.smooth_count)) as isize;
    let mut nearest = Nearest { lattices: 0, needy: usize::MAX, gain: 0 };
    // The ideals that the last check has missed, with their weights then. A check is dear, so each must gain a relation first.
    let mut owed: Vec<(Index, u32)> = Vec::new();
    // About so many relations follow from the others, so that the matrix needs as many more rows.
    let mut dependent = 0;
    loop {
        let (listed, base_count) = (collector.ideals.all().len(), collector.base_count);
        let core = Core::new(&collector.relations, listed, base_count);
        let mut needy = match (collector.is_in_batches(), core.excess >= 0) {
            (true, true) => core.rare_and_unclaimed(&collector.relations, base_count),
            (false, has_excess) if has_excess || collector.aims_cheaply() => {
                core.unclaimed(&collector.relations, base_count)
            }
            _ => Vec::new(),
        };
        owed.retain(|&(ideal, weight)| {
            collector.is_in_batches() && (1..=weight).contains(&core.weights[ideal as usize])
        });
        needy.extend(owed.iter().map(|&(ideal, _)| ideal));

        if needy.is_empty() && core.excess >= surplus {
            let spare_rows = collector.spare_rows().map(|usual| usual + dependent);
            let plan = Plan::new(&collector.relations, &core, base_count, spare_rows);
            let kept: Vec<&Relation> =
                plan.relations.iter().map(|&place| &collector.relations[place]).collect();

            let effort = Effort {
                patience: PATIENCE * (1 + collector.failures),
                insists_on_rank: false,
                widest: usize::MAX,
            };
            match judge(&collector.ideals, &kept, &plan.steps, effort)? {
                Verdict::Proved(proved) => return Ok(Outcome::Proved(proved, plan.relations)),
                Verdict::LacksRank(missing) => {
                    needy = give_up_rare(collector, &core, missing);
                    let is_thin = spare_rows.is_some() && needy.len() < collector.smooth_count / 16;
                    if is_thin && needy.len() > MOST_RARE * collector.orbit_size() {
                        // So many cannot all be rare, and so few are no sign that the elements lie in a subfield.
                        dependent += 2 * needy.len() + collector.tuning.surplus;
                        surplus = core.excess + std::mem::take(&mut needy).len() as isize;
                    } else if !needy.is_empty() {
                        collector.vary_for_rank();
                    }
                    owed = needy.iter().map(|&ideal| (ideal, core.weights[ideal as usize])).collect();
                }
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
            if collector.is_too_narrow() {
                return Ok(Outcome::TooNarrow);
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
    let first_large = collector.first_large;
    let (mut spare, needy): (Vec<Index>, Vec<Index>) = missing.into_iter().partition(|&ideal| {
        ideal as usize >= first_large || ideal as usize >= first_spare && core.weights[ideal as usize] < 4
    });
    spare.sort_unstable();
    collector
        .relations
        .retain(|relation| relation.divisor().iter().all(|term| spare.binary_search(&term.0).is_err()));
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
