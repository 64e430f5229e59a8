//! Keeps the relations of a search. `batches` finds the bulk of them in a large field, and `rounds` the rest.

mod batches;
mod rounds;
mod sums;

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

use batches::Batches;
pub use batches::{Done, Store};
use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, ErrorKind, Phase, Watch};
use classbound_check::{Ideals, Index, Relation};
use classbound_field::NormTable;
use classbound_field::integers::{Element, Integers, Prime};
use dashu_base::BitTest;
use dashu_int::IBig;

use crate::automorphisms::Conjugates;
use crate::cost::seconds_of_search;
use crate::harvest::Variation;
use crate::method::Method;
use crate::partials::Partials;
use crate::smooth::{Smooth, prime_of_name};
use crate::source::{Source, Task};
use crate::sums::SparseSums;
use crate::tuning::{Aim, Tuning};

/// So many elements are checked between two reports to the watcher.
const ADMITTED_AT_ONCE: usize = 1 << 12;

/// So many checks may find a lack of rank in an easy field before the search changes as it does in any other.
const EASY_FAILURES: usize = 4;

/// A search is too narrow after so many failed checks with so many times the expected gain, if a plain one takes at most these seconds.
const NARROW_FAILURES: usize = 3;
const NARROW_GAINS: usize = 4;
const SECONDS_OF_A_PLAIN_SEARCH: f64 = 30.0;

const FAMILY_BITS: u32 = 36;

/// A [`Task`], with its targets by their place.
struct Assignment {
    count: usize,
    targets: Vec<Index>,
    variation: Variation,
}

pub(crate) struct Collector<'w> {
    pub ideals: Ideals,
    source: Source,
    /// The primes of the denominators in a span.
    of_denominators: Vec<u64>,
    sums: Option<SparseSums>,
    conjugates: Option<Conjugates>,
    pub tuning: Tuning,
    wants_few: bool,
    store: Option<&'w dyn Store>,
    watch: Watch<'w>,
    pub relations: Vec<Relation>,
    /// The fingerprints of the elements found.
    seen: HashSet<u64>,
    /// Their [families](family), in a long search.
    families: HashSet<u128>,
    partials: Partials,
    /// Those without a large prime that wait for the checker.
    plain: Vec<Smooth>,
    /// The large primes of a quadratic field that are relations themselves.
    tied: HashSet<u64>,
    /// The ideals up to the base, and those up to the bound of smoothness.
    pub base_count: usize,
    pub smooth_count: usize,
    /// The ideals from here on have come as large primes.
    pub first_large: usize,
    batches: Batches,
    tasks: u64,
    /// How many free lattices have been given a target.
    turns: usize,
    pub lattices: usize,
    /// How many ideals the multipliers have at least. It grows when the lattices stop giving anything new.
    factors: usize,
    /// How many rounds in a row have brought no relation.
    barren_rounds: usize,
    /// The same for the sparse sums.
    barren_sums: usize,
    /// How often the checker has asked for more.
    pub failures: usize,
    /// The relations, less the large primes that they brought: what grows steadily towards the number of ideals.
    pub gain: usize,
}

/// One that an element shares with its negative.
fn fingerprint(element: &mut Element) -> u64 {
    if element.iter().find(|entry| !entry.is_zero()).is_some_and(|entry| *entry < IBig::ZERO) {
        element.iter_mut().for_each(|entry| *entry = -std::mem::take(entry));
    }
    BuildHasherDefault::<DefaultHasher>::new().hash_one(&element)
}

/// The product of the three largest primes of a norm, if that is too long to come twice by chance. All norms have the `shared` primes.
///
/// An element shares it with its multiples by small ones. Their relations would only seem to be new, and would pair their large primes.
fn family(smooth: &Smooth, shared: &[u64]) -> Option<u128> {
    let mut primes = smooth.primes.clone();
    primes.retain(|prime| !shared.contains(prime) && *prime <= u32::MAX.into());
    primes.sort_unstable();
    primes.dedup();
    Some(primes.iter().rev().take(3).map(|&prime| u128::from(prime)).product())
        .filter(|&product| product >> FAMILY_BITS > 0)
}

impl<'w> Collector<'w> {
    pub fn new(
        integers: &Arc<Integers>,
        table: &mut NormTable<'_>,
        aim: Aim,
        store: Option<&'w dyn Store>,
        watch: Watch<'w>,
    ) -> Result<Self, Error> {
        let method = Method::choose(integers, table, aim)?;
        let Method { has_sums, seeks_automorphisms, tuning, .. } = method;
        let of_denominators = method.span.as_ref().map_or(Vec::new(), |span| span.flag.primes(integers));
        let ideals = Ideals::up_to(integers, table, aim.base.max(tuning.smooth))?;
        let (base_count, smooth_count) = (ideals.count_up_to(aim.base)?, ideals.count_up_to(tuning.smooth)?);
        let conjugates = seeks_automorphisms.then(|| Conjugates::find(integers, watch)).transpose()?;
        let mut this = Self {
            source: Source::new(integers, method, &ideals.all()[..smooth_count], watch)?,
            sums: has_sums.then(|| SparseSums::new(integers, ideals.all(), conjugates.as_ref(), tuning)),
            of_denominators,
            conjugates,
            ideals,
            tuning,
            wants_few: aim.wants_few,
            store,
            watch,
            relations: Vec::new(),
            seen: HashSet::new(),
            families: HashSet::new(),
            partials: Partials::new(),
            plain: Vec::new(),
            tied: HashSet::new(),
            base_count,
            smooth_count,
            first_large: 0,
            batches: Batches::default(),
            tasks: 0,
            turns: 0,
            lattices: 0,
            factors: 1,
            barren_rounds: 0,
            barren_sums: 0,
            failures: 0,
            gain: 0,
        };
        this.admit_rational_numbers()?;
        this.first_large = this.ideals.all().len();
        this.add_sparse_sums()?;
        Ok(this)
    }

    /// −1, each prime whose ideals may all be listed, and those that divide every element or its denominator.
    fn admit_rational_numbers(&mut self) -> Result<(), Error> {
        let (ideals, integers) = (&self.ideals, self.ideals.integers());
        let discriminant = integers.discriminant();
        let may_be_whole = |&prime: &u64| {
            let degrees =
                ideals.above(prime).iter().map(|&place| ideals.all()[place as usize].residue_degree());
            degrees.sum::<usize>() == integers.degree() || discriminant % prime == 0
        };
        let is_first = |&(place, ideal): &(usize, &Prime)| ideals.above(ideal.prime())[0] == place as Index;
        let primes = ideals
            .all()
            .iter()
            .enumerate()
            .filter(is_first)
            .map(|(_, ideal)| ideal.prime())
            .filter(may_be_whole);
        let mut numbers: Vec<Smooth> = primes.map(|prime| self.rational(prime)).collect();
        numbers.push(Smooth::new(integers.integer(IBig::NEG_ONE), Vec::new(), Vec::new()));
        self.admit(numbers, false)?;

        let fixed = self
            .source
            .fixed_primes()
            .iter()
            .chain(&self.of_denominators)
            .filter(|&&prime| prime > 1)
            .map(|&prime| self.rational(prime));
        self.admit(fixed.collect(), true)?;
        self.gain = self.relations.len();
        Ok(())
    }

    /// Whether a lattice costs little to aim. A family of polynomials is dear to set up, and a sieved lattice is long.
    pub fn aims_cheaply(&self) -> bool {
        matches!(self.source, Source::Lattices(_))
    }

    pub fn is_in_batches(&self) -> bool {
        self.tuning.is_long || self.store.is_some() || matches!(self.source, Source::Plane(..))
    }

    pub fn orbit_size(&self) -> usize {
        self.conjugates.as_ref().map_or(1, Conjugates::count)
    }

    fn expected_gain(&self) -> usize {
        self.smooth_count.max(self.base_count) + self.tuning.surplus + self.tuning.excess(self.smooth_count)
    }

    /// Those of a search in whole lattices.
    fn plain_seconds(&self) -> f64 {
        let integers = self.ideals.integers();
        seconds_of_search(integers.degree(), integers.discriminant().bit_len())
    }

    /// Whether a span or a tournament keeps giving relations that do not help.
    pub fn is_too_narrow(&self) -> bool {
        let is_choosy = self.aims_cheaply() && self.tuning.pooled > 1;
        let is_in_vain = self.failures >= NARROW_FAILURES && self.gain > NARROW_GAINS * self.expected_gain();
        is_choosy && is_in_vain && self.plain_seconds() < SECONDS_OF_A_PLAIN_SEARCH
    }

    /// How many more rows than columns the dense matrix gets. `None` keeps them all, as the few and much alike sparse sums need.
    pub fn spare_rows(&self) -> Option<usize> {
        let usual = self.tuning.spare_rows(self.smooth_count, self.failures).filter(|_| self.sums.is_none());
        // Conjugates bring several times the relations that are needed.
        let are_too_many = self.wants_few && self.orbit_size() > 2 && self.failures < 4;
        usual.or(are_too_many.then(|| (2 * self.tuning.surplus + 3 * self.orbit_size()) << self.failures))
    }

    /// After a check has failed, the search changes its habits.
    pub fn vary(&mut self) {
        self.factors = self.factors % 4 + 1;
        self.failures += 1;
        if let Source::Lattices(harvester) = &mut self.source {
            harvester.widen();
        }
    }

    /// The same after a lack of rank.
    ///
    /// Where nearly every lattice fills its quota, a relation holds little but its target and its multiplier. The ideals of a long
    /// multiplier then never occur apart, and lack rank in their turn.
    pub fn vary_for_rank(&mut self) {
        let is_easy = self.aims_cheaply() && self.seen.len() > 2 * self.lattices;
        if is_easy && self.failures < EASY_FAILURES {
            self.factors = self.failures % 2;
            self.failures += 1;
        } else {
            self.vary();
        }
    }

    /// More relations: some for the needy ideals, and a good part of the `shortfall`.
    pub fn collect(&mut self, needy: &[Index], shortfall: usize) -> Result<(), Error> {
        // After several failed checks, the sums may all lie in a subgroup.
        if self.aim_sparse_sums(needy)? && self.failures < 3 {
            return Ok(());
        }
        if self.is_in_batches() && shortfall > 0 {
            self.run_batches(shortfall)?;
        }
        self.run_round(needy, shortfall)
    }

    fn rational(&self, prime: u64) -> Smooth {
        Smooth::new(self.ideals.integers().integer(prime.into()), vec![prime], Vec::new())
    }

    fn run(&self, orders: &[Assignment]) -> Result<Vec<Smooth>, Error> {
        let run = |Assignment { count, targets, variation }: &Assignment| {
            self.watch.pulse(Phase::Relations)?;
            let targets = targets.iter().map(|&place| &self.ideals.all()[place as usize]).collect();
            let task = Task { count: *count, targets, variation: *variation };
            Ok(self.source.run(
                &task,
                self.ideals.integers(),
                &self.ideals.all()[..self.smooth_count],
                &self.tuning,
            ))
        };
        let found: Vec<Vec<Smooth>> = orders.iter().try_par_map(run)?;
        Ok(found.into_iter().flatten().collect())
    }

    /// Counts the new elements. They wait for [`Self::release`].
    fn take(&mut self, found: impl IntoIterator<Item = Smooth>) {
        let largest_in_base = self.ideals.all()[self.base_count.max(1) - 1].norm();
        for mut smooth in found {
            let family = (self.tuning.pooled > 1).then(|| family(&smooth, &self.of_denominators)).flatten();
            if !self.seen.insert(fingerprint(&mut smooth.element))
                || family.is_some_and(|key| !self.families.insert(key))
            {
                continue;
            }
            smooth.large.retain(|&name| prime_of_name(name) > largest_in_base);
            // The conjugates of an element bring the other ideals above its primes.
            if self.orbit_size() > 1 && self.aims_cheaply() {
                smooth.large.iter_mut().for_each(|name| *name = prime_of_name(*name));
            }
            let is_gain = if smooth.large.is_empty() {
                self.plain.push(smooth);
                true
            } else {
                self.partials.insert(smooth)
            };
            self.gain += usize::from(is_gain) * self.orbit_size();
        }
    }

    /// Has the checker make relations of the elements that are of use, and of their conjugates.
    fn release(&mut self) -> Result<(), Error> {
        let mut ready = std::mem::take(&mut self.plain);
        ready.extend(self.partials.release());
        let large: Vec<u64> = ready.iter().flat_map(|smooth| smooth.large.iter().copied()).collect();
        if let Some(conjugates) = &self.conjugates {
            let others = |smooth: &Smooth| -> Vec<(u64, Smooth)> {
                conjugates
                    .of(&smooth.element)
                    .map(|mut element| (fingerprint(&mut element), Smooth { element, ..smooth.clone() }))
                    .collect()
            };
            let others: Vec<(u64, Smooth)> = ready.iter().par_flat_map(others);
            ready.extend(others.into_iter().filter(|other| self.seen.insert(other.0)).map(|other| other.1));
        }
        self.admit(ready, false)?;

        // In a quadratic field, p ties the two ideals above it together once both are listed.
        let is_quadratic = self.ideals.integers().degree() == 2;
        let is_due =
            |&prime: &u64| is_quadratic && self.ideals.above(prime).len() == 2 && self.tied.insert(prime);
        let primes: Vec<u64> = large.into_iter().filter(is_due).collect();
        self.admit(primes.into_iter().map(|prime| self.rational(prime)).collect(), false)
    }

    /// Unless it `is_thorough`, an element is dropped if some of its ideals would have to be searched for.
    fn admit(&mut self, mut elements: Vec<Smooth>, is_thorough: bool) -> Result<(), Error> {
        while !elements.is_empty() {
            self.watch.pulse(Phase::Relations)?;
            let block = elements.split_off(elements.len().saturating_sub(ADMITTED_AT_ONCE));
            let factor = |smooth: Smooth| {
                let denominator = smooth.denominator(self.ideals.integers());
                let Smooth { element, mut primes, .. } = smooth;
                primes.extend(self.source.fixed_primes());
                match self.ideals.factor(element, denominator, &primes, is_thorough) {
                    // The order may not be maximal at a large prime.
                    Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
                    outcome => outcome,
                }
            };
            let factored = block.into_iter().try_par_map_in_runs(16, factor)?;
            for factored in factored.into_iter().flatten() {
                self.relations.push(self.ideals.admit(factored)?);
            }
        }
        Ok(())
    }
}
