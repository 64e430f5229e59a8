//! The bulk of a long search, in numbered batches. Each depends on its number alone, so they can be recorded and shared out.

use classbound_arith::{Error, Phase};
use classbound_check::{Index, fingerprint};

use super::{Assignment, Collector};
use crate::harvest::{Multiplier, Variation};
use crate::smooth::Smooth;
use crate::tuning::Tuning;

/// Fewer elements without a large prime give no measure of the pace.
const FEWEST_FOR_A_PACE: usize = 16;
/// No search needs so many times the gain that was expected, on top of what it wants.
const SPARE_GAINS: usize = 3;
/// Progress is reported in this many steps for each relation.
const STEPS: f64 = 100.0;

/// Where batches are kept between runs. What it gives back is checked like any other element.
pub trait Store: Sync {
    /// Those of all the batches that it has for this field, whatever search made them.
    fn names(&self) -> Result<Vec<String>, Error>;
    /// `None` if it cannot be read.
    fn load(&self, name: &str) -> Option<Vec<Smooth>>;
    fn save(&self, name: &str, found: &[Smooth]) -> Result<(), Error>;
}

/// How many batches of its share a part has done, and how many were recorded already.
#[derive(Default)]
pub struct Done {
    pub new: u64,
    pub recorded: u64,
}

#[derive(Default)]
pub(super) struct Batches {
    next: u64,
    /// The names of those that were read from the store.
    loaded: Vec<String>,
    /// The elements without a large prime.
    plain: usize,
    /// The gain before the first batch.
    start: usize,
}

impl Collector<'_> {
    fn batch_name(&self, number: u64) -> String {
        let plan =
            format!("{} {:?}", self.ideals.integers().discriminant(), Tuning { surplus: 0, ..self.tuning });
        format!("{}-{number}", &fingerprint(&plan)[..8])
    }

    fn batch(&self, number: u64) -> Result<Vec<Smooth>, Error> {
        let size = self.source.task_size(usize::MAX, &self.tuning);
        let count = self.tuning.batch as u64;
        let order = |task: u64| {
            let turns = task as usize * size..(task as usize + 1) * size;
            let targets: Vec<Index> = if self.aims_cheaply() {
                turns.map(|turn| self.target_of_turn(turn)).collect()
            } else {
                Vec::new()
            };
            let multiplier = Multiplier::Pass(self.pass_of_turn(task as usize * size));
            Assignment { count: size, targets, variation: Variation { multiplier, widening: 0, seed: task } }
        };
        self.run(&(number * count..(number + 1) * count).map(order).collect::<Vec<_>>())
    }

    /// About how many elements without a large prime the search needs.
    fn plain_needed(&self) -> f64 {
        let needed = self.expected_gain().saturating_sub(self.batches.start).max(1);
        self.tuning.plain_share() * needed as f64 / self.orbit_size() as f64
    }

    /// Pairs of large primes come ever faster, so the plain elements are the better measure until the end is near.
    fn report_batches(&self) -> Result<(), Error> {
        let Batches { plain, start, .. } = self.batches;
        if plain < FEWEST_FOR_A_PACE {
            return self.watch.pulse(Phase::Relations);
        }
        let needed = self.plain_needed();
        let by_gain = (self.gain - start) as f64 / self.expected_gain().saturating_sub(start).max(1) as f64;
        // The plain ones may run ahead of their usual share. What the gain still lacks then counts a third.
        let share = (plain as f64 / needed).min((2.0 + by_gain) / 3.0).max(by_gain).min(1.0);
        self.watch.report(Phase::Relations, (STEPS * needed * share) as u64, (STEPS * needed) as u64)
    }

    /// In an easy Galois field, one batch gives more relations than a matrix can hold. So it stops well beyond the `wanted` gain.
    fn take_batch(&mut self, found: Vec<Smooth>, wanted: usize) {
        let plain = found.iter().filter(|smooth| smooth.large.is_empty()).count();
        self.batches.plain += plain;

        let (enough, count) = (wanted + SPARE_GAINS * self.expected_gain(), found.len());
        let mut taken = 0;
        for smooth in found {
            if self.gain < enough {
                self.take([smooth]);
                taken += 1;
            }
        }
        self.lattices +=
            self.tuning.batch * self.source.task_size(usize::MAX, &self.tuning) * (taken + 1) / (count + 1);
    }

    /// Takes in all that earlier runs have recorded.
    pub fn start_batches(&mut self) -> Result<(), Error> {
        self.batches.start = self.gain;
        let Some(store) = self.store else { return Ok(()) };
        for name in store.names()? {
            self.watch.pulse(Phase::Reading)?;
            if let Some(found) = store.load(&name) {
                self.take_batch(found, self.expected_gain());
                self.batches.loaded.push(name);
            }
        }
        self.batches.loaded.sort_unstable();
        self.release()
    }

    /// Goes on until there is so much more gain, or until it has taken as long again as all the batches before.
    pub(super) fn run_batches(&mut self, shortfall: usize) -> Result<(), Error> {
        let wanted = (self.gain + shortfall).max(self.smooth_count * 9 / 10);
        let last = if self.gain > self.smooth_count / 2 { 2 * self.batches.next + 1 } else { u64::MAX };
        while self.gain < wanted && self.batches.next < last {
            self.report_batches()?;
            let name = self.batch_name(self.batches.next);
            if self.batches.loaded.binary_search(&name).is_err() {
                let found = self.batch(self.batches.next)?;
                self.store.map_or(Ok(()), |store| store.save(&name, &found))?;
                self.take_batch(found, wanted);
            }
            self.batches.next += 1;
        }
        self.release()
    }

    /// Records every `count`th batch from `first` on, until that is this part's share of what the search should need.
    pub fn run_part(&mut self, store: &dyn Store, first: u64, count: u64) -> Result<Done, Error> {
        self.batches.start = self.gain;
        let needed = if self.gain < self.smooth_count { self.plain_needed() / count as f64 } else { 0.0 };
        let (mut done, mut plain) = (Done::default(), 0);
        for number in (first..).step_by(count as usize) {
            if plain as f64 >= needed {
                break;
            }
            self.watch.report(Phase::Relations, plain as u64, needed.ceil() as u64)?;
            let name = self.batch_name(number);
            let found = if let Some(found) = store.load(&name) {
                done.recorded += 1;
                found
            } else {
                done.new += 1;
                let found = self.batch(number)?;
                store.save(&name, &found)?;
                found
            };
            plain += found.iter().filter(|smooth| smooth.large.is_empty()).count();
        }
        Ok(done)
    }
}
