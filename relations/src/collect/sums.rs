//! Shares the effort between sparse sums and lattices.

use classbound_arith::{Error, Phase};
use classbound_check::Index;

use super::Collector;

/// So many tasks take some tenths of a second.
const MOST_TASKS_AT_ONCE: u64 = 64;
/// The first tasks have sums of two and of three terms.
const FIRST_TASKS: u64 = 4;
/// In this degree, a lattice takes as long as a task. Where sums are used at all, they get so many times the time of the lattices.
const EVEN_DEGREE: f64 = 80.0;
const PREFERENCE: f64 = 4.0;
/// A task takes about so long. Sums may always have so many, since a short search is foretold poorly.
const SECONDS_OF_A_TASK: f64 = 0.01;
const LEAST_BUDGET: u64 = 64;
/// After so many efforts in vain, or beyond their budget, they keep to that share.
const MOST_BARREN: usize = 3;

impl Collector<'_> {
    /// In the time of so many tasks, lattices could do the whole search. Sums may find the last relations ever more slowly.
    fn budget_of_sums(&self) -> u64 {
        ((self.plain_seconds() / SECONDS_OF_A_TASK) as u64).max(LEAST_BUDGET)
    }

    /// Runs up to so many tasks, until the sums have all that they want. Says whether they found something.
    fn run_sums(&mut self, tasks: u64) -> Result<bool, Error> {
        let (mut found, mut done) = (Vec::new(), 0);
        while let Some(sums) = self.sums.as_mut().filter(|sums| done < tasks && !sums.is_content()) {
            self.watch.pulse(Phase::Relations)?;
            let count = (sums.tasks / 4).clamp(2, MOST_TASKS_AT_ONCE);
            found.extend(sums.harvest(count));
            done += count;
        }
        let before = self.gain;
        self.take(found);
        Ok(self.gain > before)
    }

    /// Relations for all the ideals, for as long as each effort that doubles the total finds some more.
    pub fn add_sparse_sums(&mut self) -> Result<(), Error> {
        self.sums.iter_mut().for_each(|sums| sums.want_all());
        while let Some(tasks) = self.sums.as_ref().map(|sums| sums.tasks.max(FIRST_TASKS))
            && self.run_sums(tasks)?
            && 2 * tasks < self.budget_of_sums()
        {}
        self.release()
    }

    /// Relations for the needy ideals, or for all if there are none, within the share of the sums. Says whether it found some.
    pub(super) fn aim_sparse_sums(&mut self, needy: &[Index]) -> Result<bool, Error> {
        let budget = self.budget_of_sums();
        let Some(sums) = &mut self.sums else { return Ok(false) };
        match needy {
            [] => sums.want_all(),
            _ => sums.want_only(needy.iter().map(|&ideal| self.ideals.all()[ideal as usize].prime())),
        }
        let of_lattices =
            self.lattices as f64 * (self.ideals.integers().degree() as f64 / EVEN_DEGREE).powi(3);
        let tasks = ((PREFERENCE * of_lattices) as u64)
            .saturating_sub(sums.tasks)
            .max(sums.tasks / 8)
            .max(FIRST_TASKS);
        let (tasks, before) = (tasks.min(sums.tasks + FIRST_TASKS), self.relations.len());
        let is_promising = self.barren_sums < MOST_BARREN && sums.tasks < budget;
        if is_promising || PREFERENCE * of_lattices > sums.tasks as f64 {
            self.run_sums(tasks)?;
            self.release()?;
        }
        self.barren_sums = if self.relations.len() > before { 0 } else { self.barren_sums + 1 };
        Ok(self.barren_sums == 0)
    }
}
