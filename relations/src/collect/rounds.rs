//! Rounds of a search that are aimed at the ideals which are short of relations.

use classbound_arith::{Error, Phase};
use classbound_check::Index;

use super::{Assignment, Collector};
use crate::harvest::{Multiplier, Variation};

/// So many tasks take at most some tenths of a second, after which the watcher hears.
const MOST_TASKS_AT_ONCE: usize = 128;
/// A short round is still cut into so many tasks, so that the threads end together.
const FEWEST_TASKS: usize = 8;
/// The tasks of batches have lower numbers.
const FIRST_NUMBER: u64 = 1 << 40;

impl Collector<'_> {
    /// One round, for the needy ideals and for about half of the `shortfall` of relations.
    pub(super) fn run_round(&mut self, needy: &[Index], shortfall: usize) -> Result<(), Error> {
        let aimed = self.aimed_at(needy);
        let free =
            if self.is_in_batches() { 0 } else { self.lattices_for(shortfall).saturating_sub(aimed.len()) };
        let (before, expected) = (self.seen.len(), self.expected_gain());
        for orders in self.orders(aimed, free).chunks(MOST_TASKS_AT_ONCE) {
            // After the batches, and beyond the expected gain, there is no telling how long the last ideals will take.
            let reached = if self.is_in_batches() { expected } else { self.gain.min(expected) };
            self.watch.report(Phase::Relations, reached as u64, expected as u64)?;
            let found = self.run(orders)?;
            self.take(found);
        }
        if self.seen.len() == before {
            self.factors = self.factors % 6 + 1;
        }
        let relations = self.relations.len();
        self.release()?;
        self.barren_rounds = if self.relations.len() > relations { 0 } else { self.barren_rounds + 1 };
        Ok(())
    }

    fn lattices_for_each_gain(&self) -> f64 {
        let found = (self.seen.len().min(self.gain) + 1) as f64;
        if self.lattices == 0 { 1.0 / self.tuning.quota as f64 } else { self.lattices as f64 / found }
    }

    /// Each needy ideal as often as it takes to expect a relation, within reason.
    fn aimed_at(&self, needy: &[Index]) -> Vec<Index> {
        // Conjugates share their relations.
        let needy: Vec<Index> = if self.orbit_size() == self.ideals.integers().degree() {
            let first = |&ideal: &Index| self.ideals.above(self.ideals.all()[ideal as usize].prime())[0];
            std::collections::BTreeSet::from_iter(needy.iter().map(first)).into_iter().collect()
        } else {
            needy.to_vec()
        };
        // The last few are given more, since each further round has a price of its own.
        let expected = self.lattices_for_each_gain()
            * self.orbit_size().min(self.lattices.max(1)) as f64
            * if needy.len() * 16 < self.base_count { 2.5 + self.failures as f64 } else { 1.0 };
        // A sieved lattice gives many relations, but the last ideals may be those that it cannot reach.
        let expected = expected
            .max(FEWEST_TASKS as f64 * f64::from(u8::from(self.is_in_batches())) / needy.len().max(1) as f64);
        let repeats =
            (expected as usize).min((self.lattices + self.smooth_count) / needy.len().max(1)).max(1);
        std::iter::repeat_n(needy, repeats).flatten().collect()
    }

    /// About half of what is missing, since pairs of large primes come ever faster.
    fn lattices_for(&self, shortfall: usize) -> usize {
        let missing = shortfall.max((self.smooth_count * 9 / 10).saturating_sub(self.gain));
        let least = match (shortfall, self.failures) {
            // A check costs far more than a lattice, so each one that fails is followed by a longer round.
            (_, 2..) => {
                (self.lattices * self.failures.min(8) / 16).min(self.tuning.lattices << self.failures.min(20))
            }
            (0, _) => 0,
            _ => (self.lattices / 16).max(self.tuning.lattices),
        };
        ((missing as f64 * self.lattices_for_each_gain() * 0.6) as usize)
            .min(self.lattices + self.smooth_count / self.orbit_size())
            .max(least)
    }

    /// The larger ideals of the factor base are the rarer, so they take turns as targets.
    fn targets_in_turn(&self) -> std::ops::Range<usize> {
        self.smooth_count / 4..self.smooth_count
    }

    pub(super) fn target_of_turn(&self, turn: usize) -> Index {
        let rarer = self.targets_in_turn();
        (rarer.end - 1 - turn * self.orbit_size() % rarer.len()) as Index
    }

    /// How often each target has had its turn before this one.
    pub(super) fn pass_of_turn(&self, turn: usize) -> usize {
        turn * self.orbit_size() / self.targets_in_turn().len()
    }

    /// A lattice for each of the aimed ideals, and `free` more.
    fn orders(&mut self, mut aimed: Vec<Index>, free: usize) -> Vec<Assignment> {
        self.lattices += aimed.len() + free;
        let size = self.source.task_size((aimed.len() + free).div_ceil(FEWEST_TASKS), &self.tuning);
        let shares: Vec<(usize, &[Index])> = if self.aims_cheaply() {
            aimed.extend((self.turns..self.turns + free).map(|turn| self.target_of_turn(turn)));
            self.turns += free;
            aimed.chunks(size).map(|targets| (targets.len(), targets)).collect()
        } else {
            aimed.sort_unstable();
            let runs = aimed
                .chunk_by(|a, b| a == b)
                .flat_map(|run| run.chunks(size))
                .map(|run| (run.len(), &run[..1]));
            runs.chain((0..free).step_by(size).map(|done| (size.min(free - done), &[][..]))).collect()
        };

        let first = self.tasks + if self.is_in_batches() { FIRST_NUMBER } else { 0 };
        self.tasks += shares.len() as u64;
        // The elements of a span may lie in a subgroup. So where the search does not get on, some tasks take wider ones.
        let widest = self.failures + self.barren_rounds / 4;
        let order = |((count, targets), seed): ((usize, &[Index]), u64)| {
            let (multiplier, widening) =
                (Multiplier::Random(self.factors), widest.min((seed / 2).trailing_ones() as usize));
            Assignment {
                count,
                targets: targets.to_vec(),
                variation: Variation { multiplier, widening, seed },
            }
        };
        shares.into_iter().zip(first..).map(order).collect()
    }
}
