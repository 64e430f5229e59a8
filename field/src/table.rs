//! Establishes the exact number of prime ideals of each norm up to a limit. They are found in parallel, and each
//! norm is stored in four bytes.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use classbound_arith::parallel::Parallel;
use classbound_arith::{Phase, Watch};
use classbound_sieve::{Ideals, MAX_NORM, NormSource, integer_root, pieces, primes_between};

use crate::{Error, ErrorKind, Field, IdealType, Kernel, RootCounter};

/// An entry is a norm's offset in its block, followed by its count, which is at most the degree.
const COUNT_BITS: u32 = 13;
const BLOCK_BITS: u32 = u32::BITS - COUNT_BITS;

/// Cycles in one task: enough to hide the cost of handing it to a thread, and short enough to share out evenly.
const TASK_CYCLES: u64 = 1 << 20;
/// Cycles for each thread between two reports of progress.
const ROUND_CYCLES: u64 = 1 << 26;
/// Fills the lanes of the widest kernel, however costly a prime is.
const FEWEST_PRIMES_IN_A_TASK: u64 = 64;
/// With fewer, threads idle while the last tasks of a round finish.
const FEWEST_TASKS_FOR_A_THREAD: u64 = 4;
/// Below 2 to this power, tasks are sized as if primes were as rare as they are there, so that none is tiny.
const LEAST_PRIME_BITS: u32 = 10;
/// A task pays for each sieving prime, so it spans the largest of them once for every so many primes in it.
const PRIMES_FOR_EACH_SIEVE_LENGTH: u64 = 128;
/// Spanning it more often than this gains nothing, and the sieve leaves the cache.
const MOST_SIEVE_LENGTHS: u64 = 16;

/// A [`NormSource`] that splits each prime once, on rayon's current thread pool.
#[non_exhaustive]
pub struct NormTable<'a> {
    field: &'a Field,
    counter: RootCounter,
    blocks: Vec<Vec<u32>>,
    limit: u64,
    /// The ideals above the primes where the roots of f do not show them.
    special: BTreeMap<u64, Vec<IdealType>>,
    watcher: Option<Box<dyn Fn(u64) -> bool + Send + Sync + 'a>>,
    witness_watch: Watch<'a>,
    expected: u64,
}

/// What one task found: entries for one block, and the primes that it could not settle.
struct Harvest {
    block: usize,
    entries: Vec<u32>,
    suspects: Vec<u64>,
}

fn entry(norm: u64, count: u32) -> u32 {
    (norm as u32) << COUNT_BITS | count
}

fn divisors(degree: u32) -> impl Iterator<Item = u32> {
    (1..=degree).filter(move |&k| degree.is_multiple_of(k))
}

/// The number of irreducible factors of degree d, from the numbers of roots in the fields of degree k | d.
///
/// A root in the field of degree k has an exact degree that divides k. Taking away those of lower degree leaves the
/// roots of exact degree k, and each factor of degree d has d of them.
fn factors_of_degree(degree: u32, roots_in_subfields: &[u16]) -> u32 {
    let mut of_exact_degree = [0_u32; 64];
    for (k, &all) in divisors(degree).zip(roots_in_subfields) {
        let of_lower_degree: u32 = divisors(k).filter(|&j| j < k).map(|j| of_exact_degree[j as usize]).sum();
        of_exact_degree[k as usize] = u32::from(all) - of_lower_degree;
    }
    of_exact_degree[degree as usize] / degree
}

impl<'a> NormTable<'a> {
    /// An empty table that uses the fastest kernel.
    pub fn new(field: &'a Field) -> Self {
        Self::with_kernel(field, Kernel::fastest())
    }

    /// An empty table that uses this kernel.
    pub fn with_kernel(field: &'a Field, kernel: Kernel) -> Self {
        let counter = field.root_counter(kernel);
        Self {
            field,
            counter,
            blocks: Vec::new(),
            limit: 0,
            special: BTreeMap::new(),
            watcher: None,
            witness_watch: Watch::default(),
            expected: 0,
        }
    }

    /// Calls `watcher` with the norm reached, every few hundredths of a second up to degree 200. When it returns `false`, the work is cancelled.
    pub fn watch(&mut self, watcher: impl Fn(u64) -> bool + Send + Sync + 'a) {
        self.watcher = Some(Box::new(watcher));
    }

    /// Reports both the splitting, which should end near `expected`, and the searches among the primes that are split.
    #[doc(hidden)]
    pub fn report_to(&mut self, watch: Watch<'a>, expected: u64) {
        (self.witness_watch, self.expected) = (watch, expected);
        self.watch(move |reached| watch.report(Phase::Splitting, reached, expected).is_ok());
    }

    #[doc(hidden)]
    pub fn field(&self) -> &'a Field {
        self.field
    }

    /// The primes met so far that may divide the index. See [`Field::refined`].
    pub fn special_primes(&self) -> Vec<u64> {
        self.special.keys().copied().collect()
    }

    /// The number of ideals of this residue degree above a special prime.
    fn special_count(&mut self, prime: u64, residue_degree: u32) -> Result<u32, Error> {
        let ideals = match self.special.entry(prime) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => slot.insert(self.field.ideals_above(prime, MAX_NORM.ilog(prime))?),
        };
        Ok(ideals.iter().filter(|ideal| ideal.residue_degree == residue_degree).count() as u32)
    }

    /// The primes of a range, each with its number of roots or as a suspect.
    fn root_counts(&self, after: u64, through: u64) -> (Vec<u64>, Vec<u16>) {
        let primes = primes_between(after, through);
        let mut counts = self.counter.count(&primes, &primes);
        for position in self.field.index_primes().filter_map(|prime| primes.binary_search(&prime).ok()) {
            counts[position] = RootCounter::SUSPECT;
        }
        (primes, counts)
    }

    /// The ideals of prime norm in a range within one block.
    fn degree_one(&self, after: u64, through: u64) -> Harvest {
        let (primes, counts) = self.root_counts(after, through);
        let (mut entries, mut suspects, mut length) = (vec![0; primes.len()], Vec::new(), 0);
        for (&prime, &count) in primes.iter().zip(&counts) {
            if count == RootCounter::SUSPECT {
                suspects.push(prime);
            } else {
                // Whether there are roots is a coin toss, so this avoids a branch.
                entries[length] = entry(prime, count.into());
                length += usize::from(count > 0);
            }
        }
        entries.truncate(length);
        Harvest { block: (through >> BLOCK_BITS) as usize, entries, suspects }
    }

    /// The ideals of residue degree 2 or more in a range.
    fn higher_degrees(&mut self, after: u64, through: u64) -> Result<Vec<Ideals>, Error> {
        let (mut powers, mut primes, mut sizes) = (Vec::new(), Vec::new(), Vec::new());
        for degree in 2..=through.ilog2().min(self.field.polynomial().degree() as u32) {
            for prime in primes_between(integer_root(after, degree), integer_root(through, degree)) {
                powers.push((prime, degree));
                primes.extend(divisors(degree).map(|_| prime));
                sizes.extend(divisors(degree).map(|k| prime.pow(k)));
            }
        }
        if powers.is_empty() {
            return Ok(Vec::new());
        }
        let mut roots = self.counter.count(&primes, &sizes).into_iter();
        let mut found = Vec::new();
        for (prime, degree) in powers {
            let counts: Vec<u16> = roots.by_ref().take(divisors(degree).count()).collect();
            let is_special =
                counts[0] == RootCounter::SUSPECT || self.field.index_primes().any(|other| other == prime);
            let count = if is_special {
                self.special_count(prime, degree)?
            } else {
                factors_of_degree(degree, &counts)
            };
            found.push(Ideals::new(prime.pow(degree), count));
        }
        Ok(found)
    }

    /// Cuts the next stretch into ranges that each lie within a block.
    fn tasks(&self, goal: u64) -> Vec<(u64, u64)> {
        let primes_per_task = (TASK_CYCLES / self.counter.cost()).max(FEWEST_PRIMES_IN_A_TASK);
        let tasks_per_thread =
            (ROUND_CYCLES / (primes_per_task * self.counter.cost())).max(FEWEST_TASKS_FOR_A_THREAD) as usize;
        let (mut tasks, mut after) = (Vec::new(), self.limit);
        while after < goal && tasks.len() < tasks_per_thread * rayon::current_num_threads() {
            // Primes lie log p apart, and log 2 is about 2/3.
            let for_primes = primes_per_task * u64::from(after.max(1).ilog2().max(LEAST_PRIME_BITS)) * 2 / 3;
            let weight = primes_per_task.min(MOST_SIEVE_LENGTHS * PRIMES_FOR_EACH_SIEVE_LENGTH);
            let span = for_primes.max(after.isqrt() * weight / PRIMES_FOR_EACH_SIEVE_LENGTH);
            let through = (after + span).min(goal).min((after + 1) | ((1 << BLOCK_BITS) - 1));
            tasks.push((after, through));
            after = through;
        }
        tasks
    }

    fn extend(&mut self, tasks: &[(u64, u64)]) -> Result<(), Error> {
        let through = tasks[tasks.len() - 1].1;
        let harvests: Vec<Harvest> = match tasks {
            &[(after, through)] => vec![self.degree_one(after, through)],
            _ => tasks.iter().par_map(|&(after, through)| self.degree_one(after, through)),
        };
        let mut extra = self.higher_degrees(self.limit, through)?;
        for &prime in harvests.iter().flat_map(|harvest| &harvest.suspects) {
            extra.push(Ideals::new(prime, self.special_count(prime, 1)?));
        }
        extra.retain(|ideals| ideals.count > 0);
        extra.sort_unstable_by_key(|ideals| ideals.norm);
        let mut extra = extra.into_iter().peekable();
        self.blocks.resize((through >> BLOCK_BITS) as usize + 1, Vec::new());
        for (harvest, &(_, through)) in harvests.iter().zip(tasks) {
            let block = &mut self.blocks[harvest.block];
            let out_of_memory = |_| Error::limit("there is not enough memory for the prime ideals");
            block.try_reserve(harvest.entries.len() + 64).map_err(out_of_memory)?;
            let mut rest = &harvest.entries[..];
            while let Some(ideals) = extra.next_if(|ideals| ideals.norm <= through) {
                let inserted = entry(ideals.norm, ideals.count);
                let (before, after) = rest.split_at(rest.partition_point(|&other| other < inserted));
                block.extend_from_slice(before);
                block.push(inserted);
                rest = after;
            }
            block.extend_from_slice(rest);
            if (through + 1) >> BLOCK_BITS > harvest.block as u64 {
                block.shrink_to_fit();
            }
        }
        self.limit = through;
        Ok(())
    }
}

impl Field {
    /// The ideals with `after` < norm ≤ `through`, kept in no table: those of prime norm in order, and the others.
    #[doc(hidden)]
    pub fn census(&self, after: u64, through: u64) -> Result<(Vec<Ideals>, Vec<Ideals>), Error> {
        let mut table = NormTable::new(self);
        let (primes, counts) = table.root_counts(after, through);
        let mut of_prime_norm = Vec::with_capacity(primes.len());
        for (prime, count) in primes.into_iter().zip(counts) {
            let count =
                if count == RootCounter::SUSPECT { table.special_count(prime, 1)? } else { count.into() };
            of_prime_norm.push(Ideals::new(prime, count));
        }
        let mut others = table.higher_degrees(after, through)?;
        [&mut of_prime_norm, &mut others].into_iter().for_each(|list| list.retain(|ideals| ideals.count > 0));
        Ok((of_prime_norm, others))
    }
}

impl NormSource for NormTable<'_> {
    type Error = Error;

    fn prepare(&mut self, limit: u64) -> Result<(), Error> {
        if limit <= self.limit {
            // Searches ask again between their rounds, which lets the watcher cancel them.
            return self.witness_watch.report(Phase::Witness, self.limit, self.expected);
        }
        if limit > MAX_NORM {
            return Err(Error::limit("primes beyond 10^11 would be needed"));
        }
        // Small requests are rounded up, since each round has a fixed cost.
        let goal = if limit < 2048 { limit.max(128).next_power_of_two() } else { limit };
        while self.limit < goal {
            self.extend(&self.tasks(goal))?;
            if self.watcher.as_ref().is_some_and(|watcher| !watcher(self.limit)) {
                return Err(Error::new(ErrorKind::Cancelled, "the run was cancelled"));
            }
        }
        Ok(())
    }

    fn in_pieces<T: Send>(
        &self,
        after: u64,
        through: u64,
        work: impl Fn(&Self, u64, u64) -> T + Sync,
        mut take: impl FnMut(T),
    ) {
        if pieces(after, through).nth(1).is_none() {
            return pieces(after, through).for_each(|(after, through)| take(work(self, after, through)));
        }
        let ranges: Vec<(u64, u64)> = pieces(after, through).collect();
        ranges.iter().par_map(|&(after, through)| work(self, after, through)).into_iter().for_each(take);
    }

    /// # Panics
    /// If the range is not prepared: a short answer could prove a false bound.
    #[inline]
    fn between(&self, after: u64, through: u64) -> impl Iterator<Item = Ideals> {
        assert!(through <= self.limit, "the norms up to {through} are not prepared");
        let blocks = if after < through { after >> BLOCK_BITS..(through >> BLOCK_BITS) + 1 } else { 0..0 };
        blocks.flat_map(move |index| {
            let (block, base) = (&self.blocks[index as usize], index << BLOCK_BITS);
            let norm = move |entry: u32| base | u64::from(entry >> COUNT_BITS);
            let place = |limit: u64| block.partition_point(|&entry| norm(entry) <= limit);
            block[place(after)..place(through)]
                .iter()
                .map(move |&entry| Ideals::new(norm(entry), entry % (1 << COUNT_BITS)))
        })
    }
}
