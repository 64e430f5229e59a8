//! Finds the elements that settle each ideal of a descent.
//!
//! Nearly every ideal has a prime norm, and is settled by one of the first vectors of its reduced basis: [`lattices`] finds
//! those in vector lanes. The few others go to the search for relations.

mod lattices;
mod reduction;

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use classbound_arith::lanes::roots_modulo;
use classbound_arith::modular::{Ring, Word};
use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, ErrorKind, Phase, Watch};
use classbound_field::integers::{Integers, Prime};
use classbound_field::{Field, NormTable};
use lattices::Lattices;

use crate::automorphisms;
use crate::harvest::{Harvester, Multiplier, Variation};
use crate::method::best_span;
use crate::tuning::Tuning;
use classbound_check::{Auditor, Automorphisms, Descent, Ledger, Settled};
use classbound_check::{Ideals, prime_power};

/// A task has at most this many norms in its range, which keeps its lists within the second-level cache.
const LONGEST_BLOCK: u64 = 1 << 17;
/// So many tasks run between two reports to the watcher.
const BLOCKS_AT_ONCE: usize = 32;
/// An ideal gets this many lattices before it is given up. One far above the base gets more, since it would drag all the
/// ideals below it into the base.
const LATTICES: usize = 1 << 11;
const FAR_ABOVE: u64 = 8;
/// Where no ideal may resist, each gets this many times as many.
const INSISTENCE: usize = 8;
/// There the ideals are tried together only for so many rounds, and then one by one, so that a false base is soon refused.
const SHARED_ROUNDS: usize = 16;
/// A shorter descent is done sooner than the automorphisms are found.
const LEAST_START_FOR_AUTOMORPHISMS: u64 = 30_000;

type Pulse<'a> = &'a dyn Fn() -> Result<(), Error>;

pub struct Descender<'a> {
    integers: &'a Arc<Integers>,
    auditor: Auditor<'a>,
    lattices: Lattices,
    base: u64,
    start: u64,
    /// Set up only if some ideal needs it.
    harvester: OnceLock<Result<Harvester, Error>>,
    /// Whether the base is fixed, so that an ideal which resists is an error.
    insists: bool,
}

/// The norm up to which relations are easier than a descent.
pub fn easy_base(integers: &Integers, table: &mut NormTable<'_>) -> Result<u64, Error> {
    Ok(Tuning::new(integers, table)?.smooth)
}

/// About the microseconds that a descent spends for each ideal.
pub fn cost_of_an_ideal(field: &Field) -> f64 {
    // The lattices have about this dimension at most.
    const DIMENSION: f64 = 23.0;
    let degree = field.polynomial().degree() as f64;
    0.2 + 0.0015 * degree * degree.min(DIMENSION).powi(2)
}

impl<'a> Descender<'a> {
    /// For norms above `base` and up to `start`.
    pub fn new(
        integers: &'a Arc<Integers>,
        base: u64,
        start: u64,
        insists: bool,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let is_worth_it = start > LEAST_START_FOR_AUTOMORPHISMS && !integers.field().is_known_galois();
        let found =
            if is_worth_it { automorphisms(integers, watch)? } else { Automorphisms::identity(integers) };
        Ok(Self {
            integers,
            auditor: Auditor::new(integers, &found, start),
            lattices: Lattices::new(integers),
            base,
            start,
            harvester: OnceLock::new(),
            insists,
        })
    }

    /// Settles the ideals with `after` < norm ≤ `through`, as far as it can.
    pub fn settle(&self, after: u64, through: u64, watch: Watch<'_>) -> Result<Descent, Error> {
        // A task takes some milliseconds, and the smallest norms cost the most.
        let longest = ((2e5 / cost_of_an_ideal(self.integers.field())) as u64).clamp(1 << 10, LONGEST_BLOCK);
        let next = |&(_, after): &(u64, u64)| {
            (after < through).then(|| (after, through.min(after + after.max(1 << 11).min(longest))))
        };
        let mut descent = Descent::empty(self.integers.field(), after);
        while descent.through() < through {
            watch.report(Phase::Descent, descent.through(), self.start)?;
            let blocks = std::iter::successors(next(&(0, descent.through())), next);
            let blocks: Vec<(u64, u64)> =
                blocks.take(BLOCKS_AT_ONCE * rayon::current_num_threads()).collect();
            let first_failure = AtomicU64::new(u64::MAX);
            let settle = |&(after, through): &(u64, u64)| {
                // The error of an earlier block is the one that counts.
                let pulse = || match first_failure.load(Ordering::Relaxed) < after {
                    true => Err(Error::internal("a block after one that failed")),
                    false => watch.report(Phase::Descent, after, self.start),
                };
                self.settle_block(after, through, &pulse).inspect_err(|_| {
                    first_failure.fetch_min(after, Ordering::Relaxed);
                })
            };
            for block in blocks.iter().par_map(settle) {
                descent.join(&block?)?;
            }
        }
        Ok(descent)
    }

    fn settle_block(&self, after: u64, through: u64, pulse: Pulse<'_>) -> Result<Descent, Error> {
        let integers = self.integers;
        let mut ledger = self.auditor.ledger(after, through)?;
        let primes: Vec<u64> = ledger
            .accounts()
            .iter()
            .take_while(|account| account.is_prime)
            .map(|account| account.norm)
            .collect();
        let mut roots = integers
            .field()
            .one_root_of_unity(&primes)
            .filter(|_| integers.keeps_polynomial())
            .unwrap_or_else(|| roots_modulo(&integers.presentation().monic, &primes));
        let all_roots = roots.clone();
        // One root for each ideal that must be settled.
        let mut taken = (u32::MAX, 0);
        roots.retain(|&(place, _)| {
            taken = (place, if taken.0 == place { taken.1 + 1 } else { 1 });
            taken.1 <= ledger.accounts()[place as usize].needed()
        });
        self.lattices.offer_short_vectors(integers, &primes, &roots, &mut ledger);
        self.settle_the_rest(&mut ledger, &all_roots, pulse)?;
        Ok(ledger.close())
    }

    /// The ideals of an account that must be settled.
    fn ideals_of(
        &self,
        ledger: &Ledger<'_>,
        place: usize,
        roots: &[(u32, u64)],
    ) -> Result<Vec<Prime>, Error> {
        let (integers, account) = (self.integers, &ledger.accounts()[place]);
        let own = roots[roots.partition_point(|root| (root.0 as usize) < place)..]
            .iter()
            .take_while(|root| root.0 as usize == place);
        let mut ideals = Vec::new();
        for &(_, root) in own.take(account.needed()) {
            ideals.extend(Prime::at_root(integers, account.norm, Word(account.norm).small(root))?);
        }
        if ideals.len() < account.needed() {
            let (prime, residue_degree) =
                if account.is_prime { (account.norm, 1) } else { prime_power(account.norm) };
            ideals = Prime::found_above(integers, prime, residue_degree)?;
            ideals.truncate(account.needed());
        }
        Ok(ideals)
    }

    fn harvester(&self) -> Result<&Harvester, Error> {
        // Listing ideals runs on the pool, which must not happen while other tasks wait for the cell.
        if self.harvester.get().is_none() {
            let integers = self.integers;
            let mut table = NormTable::new(integers.field());
            let made = Tuning::new(integers, &mut table).and_then(|tuning| {
                let tuning = tuning.for_descent();
                let ideals = Ideals::up_to(integers, &mut table, tuning.smooth.min(self.base.max(3)))?;
                // A ledger takes only algebraic integers.
                let span = best_span(integers).0.map(|best| best.0).filter(|span| span.depth == 0);
                Ok(Harvester::new(integers, ideals.all(), span, tuning))
            });
            let _ = self.harvester.set(made);
        }
        self.harvester.get().map_or_else(
            || Err(Error::internal("a cell that was set")),
            |made| made.as_ref().map_err(Error::clone),
        )
    }

    fn settle_the_rest(
        &self,
        ledger: &mut Ledger<'_>,
        roots: &[(u32, u64)],
        pulse: Pulse<'_>,
    ) -> Result<(), Error> {
        let integers = self.integers;
        let mut ideals: Vec<(usize, Prime)> = Vec::new();
        for place in (0..ledger.accounts().len()).filter(|&place| ledger.accounts()[place].is_open()) {
            ideals.extend(self.ideals_of(ledger, place, roots)?.into_iter().map(|ideal| (place, ideal)));
        }
        // An inert prime generates its ideal.
        let is_inert = |ideal: &Prime| ideal.residue_degree() == integers.degree();
        let mut settled: Vec<Option<Settled<'_>>> = ideals
            .iter()
            .map(|(_, ideal)| {
                is_inert(ideal)
                    .then(|| Settled::by(integers, ideal, &integers.integer(ideal.prime().into()), &[]))
                    .flatten()
            })
            .collect();
        let all: Vec<&Prime> = ideals.iter().map(|(_, ideal)| ideal).collect();
        self.try_rounds(&all, &mut settled, 0..if self.insists { SHARED_ROUNDS } else { usize::MAX }, pulse)?;
        for (&ideal, slot) in all.iter().zip(&mut settled).filter(|_| self.insists) {
            self.try_rounds(&[ideal], std::slice::from_mut(slot), SHARED_ROUNDS..usize::MAX, pulse)?;
            if slot.is_none() {
                let norm = ideal.norm();
                let message = format!(
                    "the ideals up to the base are not shown to generate: one of norm {norm} does not descend to smaller ones"
                );
                return Err(Error::new(ErrorKind::Certificate, message));
            }
        }
        let mut settled = settled.into_iter();
        for account in ideals.chunk_by(|a, b| a.0 == b.0) {
            ledger.offer_settled(
                account[0].0,
                &settled.by_ref().take(account.len()).flatten().collect::<Vec<_>>(),
            );
        }
        Ok(())
    }

    fn most_lattices(&self, ideal: &Prime) -> usize {
        let is_far_above = ideal.norm() > FAR_ABOVE * self.base.max(1000);
        LATTICES * if self.insists { INSISTENCE } else { 1 } * if is_far_above { 16 } else { 1 }
    }

    /// In each round, every ideal that is not settled and has lattices left gets one more.
    fn try_rounds<'p>(
        &self,
        ideals: &[&'p Prime],
        settled: &mut [Option<Settled<'p>>],
        rounds: std::ops::Range<usize>,
        pulse: Pulse<'_>,
    ) -> Result<(), Error> {
        for round in rounds {
            let is_open =
                |&place: &usize| settled[place].is_none() && round < self.most_lattices(ideals[place]);
            let open: Vec<usize> = (0..ideals.len()).filter(is_open).collect();
            if open.is_empty() {
                break;
            }
            let harvester = self.harvester()?;
            for (task, open) in open.chunks(32).enumerate() {
                pulse()?;
                let targets: Vec<&Prime> = open.iter().map(|&place| ideals[place]).collect();
                harvester.harvest(
                    &targets,
                    Variation {
                        multiplier: Multiplier::Random(round.min(1 + round % 3)),
                        // Every other round takes whole lattices, which reach all ideals.
                        widening: round % 2 * self.integers.degree(),
                        seed: (round << 20 | task) as u64,
                    },
                    |target, smooth| {
                        let slot = &mut settled[open[target]];
                        *slot = slot.take().or_else(|| {
                            Settled::by(self.integers, targets[target], &smooth.element, &smooth.primes)
                        });
                    },
                );
            }
        }
        Ok(())
    }
}
