//! Collects relations in rounds, aimed at the ideals that are short of them.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

use classbound_arith::{Error, ErrorKind, Phase, Watch};
use classbound_field::NormTable;
use classbound_field::integers::{Integers, Prime};
use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use crate::harvest::{Harvester, Smooth};
use crate::quadratic::QuadraticSieve;
use crate::tuning::Tuning;
use classbound_check::Relation;
use classbound_check::{Ideals, Index};

/// So many tasks take at most some tenths of a second, after which the watcher hears.
const MOST_TASKS_AT_ONCE: usize = 128;

/// A short round is still cut into so many tasks, so that the threads end together.
const FEWEST_TASKS: usize = 8;

enum Source {
    Lattices(Box<Harvester>),
    /// Its polynomials take the place of the lattices.
    Polynomials(Box<QuadraticSieve>),
}

/// The ideal that each lattice is aimed at, if any. The polynomials of one task share theirs.
type Task = Vec<Option<Index>>;

pub(crate) struct Collector<'w> {
    pub ideals: Ideals,
    source: Source,
    pub tuning: Tuning,
    watch: Watch<'w>,
    pub relations: Vec<Relation>,
    /// The fingerprints of the elements found.
    seen: HashSet<u64>,
    /// For each large prime, the element that waits for a second one.
    unpaired: HashMap<u64, Option<Smooth>>,
    /// The ideals up to the base, and those up to the bound of smoothness.
    pub base_count: usize,
    pub smooth_count: usize,
    tasks: u64,
    /// How many free lattices have been given a target.
    turns: usize,
    pub lattices: usize,
    /// How many ideals the multipliers have at least. It grows when the lattices stop giving anything new.
    factors: usize,
    /// How often the checker has asked for more.
    pub failures: usize,
    /// The relations, less the large primes that they brought: what grows steadily towards the number of ideals.
    pub gain: usize,
}

impl<'w> Collector<'w> {
    pub fn new(
        integers: &Arc<Integers>,
        table: &mut NormTable<'_>,
        base: u64,
        restarts: u32,
        watch: Watch<'w>,
    ) -> Result<Self, Error> {
        let tuning = Tuning::new(integers, table, base, restarts)?;
        let ideals = Ideals::up_to(integers, table, base.max(tuning.smooth))?;
        let (base_count, smooth_count) = (ideals.count_up_to(base)?, ideals.count_up_to(tuning.smooth)?);
        let smooth = &ideals.all()[..smooth_count];
        let source = match QuadraticSieve::of_field(integers, smooth, tuning) {
            Some(sieve) => Source::Polynomials(sieve.into()),
            None => Source::Lattices(Harvester::new(integers, smooth, tuning).into()),
        };
        let (relations, seen, unpaired) = Default::default();
        let mut this = Self {
            ideals,
            source,
            tuning,
            watch,
            relations,
            seen,
            unpaired,
            base_count,
            smooth_count,
            tasks: 0,
            turns: 0,
            lattices: 0,
            factors: 1,
            failures: 0,
            gain: 0,
        };
        // −1, and each prime whose ideals may all be listed.
        let is_first =
            |&(index, ideal): &(usize, &Prime)| this.ideals.above(ideal.prime())[0] == index as Index;
        let may_be_whole = |&prime: &u64| {
            let degrees = this
                .ideals
                .above(prime)
                .iter()
                .map(|&index| this.ideals.all()[index as usize].residue_degree());
            degrees.sum::<usize>() == integers.degree() || integers.field().discriminant() % prime as i64 == 0
        };
        let primes = this
            .ideals
            .all()
            .iter()
            .enumerate()
            .filter(is_first)
            .map(|(_, ideal)| ideal.prime())
            .filter(may_be_whole);
        let rational = primes.map(|prime| this.rational(prime)).chain([Smooth {
            element: integers.integer(IBig::NEG_ONE),
            primes: Vec::new(),
            large: None,
        }]);
        this.admit(rational.collect())?;
        this.gain = this.relations.len();
        Ok(this)
    }

    /// Whether a lattice costs little to aim. A family of polynomials is dear to set up.
    pub fn aims_cheaply(&self) -> bool {
        matches!(self.source, Source::Lattices(_))
    }

    /// After a check has failed, the search changes its habits.
    pub fn vary(&mut self) {
        self.factors = self.factors % 4 + 1;
        self.failures += 1;
        if let Source::Lattices(harvester) = &mut self.source {
            harvester.widen();
        }
    }

    /// One round, for the needy ideals and for about half of the `shortfall` of relations.
    pub fn collect(&mut self, needy: &[Index], shortfall: usize) -> Result<(), Error> {
        let aimed = self.aimed_at(needy);
        let free = self.lattices_for(shortfall).saturating_sub(aimed.len());
        let tasks = self.tasks_for(aimed, free);
        self.round(&tasks)
    }

    fn rational(&self, prime: u64) -> Smooth {
        Smooth { element: self.ideals.integers().integer(prime.into()), primes: vec![prime], large: None }
    }

    fn admit(&mut self, elements: Vec<Smooth>) -> Result<(), Error> {
        let factor =
            |smooth: Smooth| match self.ideals.factor(smooth.element, UBig::ONE, &smooth.primes, false) {
                // The order may not be maximal at a large prime.
                Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
                outcome => outcome,
            };
        let factored =
            elements.into_par_iter().with_min_len(16).map(factor).collect::<Result<Vec<_>, _>>()?;
        for factored in factored.into_iter().flatten() {
            self.relations.push(self.ideals.admit(factored)?);
        }
        Ok(())
    }

    fn lattices_for_each_gain(&self) -> f64 {
        let found = (self.seen.len().min(self.gain) + 1) as f64;
        if self.lattices == 0 { 1.0 / self.tuning.quota as f64 } else { self.lattices as f64 / found }
    }

    /// Each needy ideal as often as it takes to expect a relation, within reason.
    fn aimed_at(&self, needy: &[Index]) -> Vec<Index> {
        // The last few are given more, since each further round has a price of its own.
        let expected = self.lattices_for_each_gain()
            * if needy.len() * 16 < self.base_count { 2.5 + self.failures as f64 } else { 1.0 };
        let repeats =
            (expected as usize).min((self.lattices + self.smooth_count) / needy.len().max(1)).max(1);
        std::iter::repeat_n(needy, repeats).flatten().copied().collect()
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
            .min(self.lattices + self.smooth_count)
            .max(least)
    }

    /// A lattice for each of the aimed ideals, and `free` more.
    fn tasks_for(&mut self, mut aimed: Vec<Index>, free: usize) -> Vec<Task> {
        self.lattices += aimed.len() + free;
        let share = (aimed.len() + free).div_ceil(FEWEST_TASKS);
        let aimed_task = |targets: &[Index]| targets.iter().copied().map(Some).collect();
        if let Source::Polynomials(sieve) = &self.source {
            let size = sieve.task_size(share);
            aimed.sort_unstable();
            let runs = aimed.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(size));
            let free = (0..free).step_by(size).map(|done| vec![None; size.min(free - done)]);
            return runs.map(aimed_task).chain(free).collect();
        }
        // The larger ideals of the factor base are the rarer, so they take turns as targets.
        let rarer = self.smooth_count / 4..self.smooth_count;
        aimed.extend(
            (self.turns..self.turns + free).map(|turn| (rarer.end - 1 - turn % rarer.len()) as Index),
        );
        self.turns += free;
        let size = share.clamp(self.tuning.lattices / 2, self.tuning.lattices);
        aimed.chunks(size).map(aimed_task).collect()
    }

    /// The elements that a task finds, each with a fingerprint that its negative shares.
    fn run(&self, task: &Task, seed: u64) -> Vec<(u64, Smooth)> {
        let targets: Vec<&Prime> =
            task.iter().flatten().map(|&index| &self.ideals.all()[index as usize]).collect();
        let mut found = Vec::new();
        match &self.source {
            Source::Lattices(harvester) => {
                harvester.harvest(&targets, self.factors, seed, |_, smooth| found.push(smooth))
            }
            Source::Polynomials(sieve) => found = sieve.harvest(targets.first().copied(), task.len(), seed),
        }
        let with_fingerprint = |mut smooth: Smooth| {
            if smooth.element.iter().find(|entry| !entry.is_zero()).is_some_and(|entry| *entry < IBig::ZERO) {
                smooth.element.iter_mut().for_each(|entry| *entry = -std::mem::take(entry));
            }
            (BuildHasherDefault::<DefaultHasher>::new().hash_one(&smooth.element), smooth)
        };
        found.into_iter().map(with_fingerprint).collect()
    }

    fn round(&mut self, tasks: &[Task]) -> Result<(), Error> {
        let (before, expected) =
            (self.seen.len(), self.smooth_count.max(self.base_count) + self.tuning.surplus);
        for tasks in tasks.chunks(MOST_TASKS_AT_ONCE) {
            self.watch.report(Phase::Relations, self.gain.min(expected - 1) as u64, expected as u64)?;
            let run = |(index, task): (usize, &Task)| self.run(task, self.tasks + index as u64);
            let found: Vec<_> = tasks.par_iter().with_max_len(1).enumerate().map(run).collect();
            self.tasks += tasks.len() as u64;
            let mut ready = Vec::new();
            for (fingerprint, smooth) in found.into_iter().flatten() {
                if self.seen.insert(fingerprint) {
                    self.sort_in(smooth, &mut ready);
                }
            }
            self.admit(ready)?;
        }
        if self.seen.len() == before {
            self.factors = self.factors % 6 + 1;
        }
        Ok(())
    }

    /// An element with a large prime is worth its divisor only once another has that prime too.
    fn sort_in(&mut self, smooth: Smooth, ready: &mut Vec<Smooth>) {
        if let Some(prime) =
            smooth.large.filter(|&prime| prime > self.ideals.all()[self.base_count.max(1) - 1].norm())
        {
            match self.unpaired.entry(prime) {
                Entry::Vacant(slot) => {
                    slot.insert(Some(smooth));
                    return;
                }
                Entry::Occupied(mut slot) => {
                    if let Some(first) = slot.get_mut().take() {
                        ready.extend([first, smooth]);
                        // In a quadratic field, p ties the two ideals above it together.
                        ready.extend((self.ideals.integers().degree() == 2).then(|| self.rational(prime)));
                        return self.gain += 1;
                    }
                }
            }
        }
        self.gain += 1;
        ready.push(smooth);
    }
}
