//! Sums of a few short elements of the order.
//!
//! In a high degree with a small discriminant, as in cyclotomic fields, their norms are far below those in the lattice of any ideal. See
//! J. C. Miller, *Real cyclotomic fields of prime conductor and their class numbers*. Unlike there, the sums are sifted by the size of their
//! norm before any is factored. The shortest elements of a basis lie in the subfields, so the cheap relations of those turn up here too.

mod chains;
mod sifting;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use chains::Chains;
use classbound_arith::parallel::Parallel;
use classbound_field::integers::{Integers, Prime};
use dashu_int::UBig;
use sifting::Terms;

use crate::automorphisms::Conjugates;
use crate::norms::Combination;
use crate::smooth::{Smooth, is_norm_from_a_subfield};
use crate::trial::{Divisors, large_primes};
use crate::tuning::Tuning;

/// The units are counted as if they lay above this prime.
const UNITS: u64 = 1;
/// For each infinite place, so many units are kept at a time.
const UNITS_TO_A_PLACE: usize = 3;

struct Sum {
    smooth: Smooth,
    is_from_a_subfield: bool,
}

pub(crate) struct SparseSums {
    integers: Arc<Integers>,
    tuning: Tuning,
    terms: Terms,
    divisors: Divisors,
    /// For each prime of the base, how many of its ideals one element does not reach with its conjugates.
    orbits: HashMap<u64, usize>,
    /// How many more elements each is to get.
    wanted: HashMap<u64, usize>,
    /// The same for elements of subfields. They are far more often smooth, but cannot give the full rank.
    welcome: HashMap<u64, usize>,
    /// A relation serves one of so many of its largest primes. With smaller ones, the matrix would not stay nearly triangular.
    reach: usize,
    chains: Chains,
    /// The fingerprints of the sums that have been factored.
    seen: HashSet<u64>,
    pub tasks: u64,
}

/// The mean length of the norm of a sum of five elements of the basis.
pub(crate) fn typical_bits(integers: &Integers) -> f64 {
    Terms::new(integers, None).typical_bits(5)
}

impl SparseSums {
    /// `ideals` are all those up to the bound of smoothness.
    pub fn new(
        integers: &Arc<Integers>,
        ideals: &[Prime],
        conjugates: Option<&Conjugates>,
        tuning: Tuning,
    ) -> Self {
        let (real_places, complex_places) = integers.field().signature();
        let mut orbits = HashMap::from([(UNITS, UNITS_TO_A_PLACE * (real_places + complex_places))]);
        ideals.iter().for_each(|ideal| *orbits.entry(ideal.prime()).or_default() += 1);
        orbits
            .values_mut()
            .for_each(|count| *count = count.div_ceil(conjugates.map_or(1, Conjugates::count)));
        let mut odd_primes: Vec<u64> = orbits.keys().copied().filter(|&prime| prime > 2).collect();
        odd_primes.sort_unstable();
        Self {
            integers: Arc::clone(integers),
            tuning: tuning.for_chains(),
            terms: Terms::new(integers, conjugates),
            divisors: Divisors::new(&odd_primes),
            orbits,
            wanted: HashMap::new(),
            welcome: HashMap::new(),
            reach: 0,
            chains: Chains::default(),
            seen: HashSet::new(),
            tasks: 0,
        }
    }

    /// Asks for one more relation for each ideal, and for more units.
    pub fn want_all(&mut self) {
        let count = if self.reach == 0 { 2 } else { 1 };
        self.reach += count;
        self.orbits
            .iter()
            .for_each(|(&prime, orbits)| *self.wanted.entry(prime).or_default() += count * orbits);
        self.welcome.clone_from(&self.wanted);
    }

    /// Asks for one for each ideal above these primes, and for no others.
    pub fn want_only(&mut self, primes: impl Iterator<Item = u64>) {
        self.reach += 1;
        self.wanted = primes.filter_map(|prime| Some((prime, *self.orbits.get(&prime)?))).collect();
        self.welcome.clone_from(&self.wanted);
    }

    pub fn is_content(&self) -> bool {
        self.wanted.values().all(|&count| count == 0)
    }

    /// The elements of so many more tasks that give a wanted relation.
    pub fn harvest(&mut self, tasks: u64) -> Vec<Smooth> {
        let found: Vec<_> = (self.tasks..self.tasks + tasks).par_flat_map(|seed| self.task(seed));
        self.tasks += tasks;
        let mut found: Vec<Sum> =
            found.into_iter().filter(|sum| self.seen.insert(sum.0)).filter_map(|sum| sum.1).collect();
        found.sort_by_key(|Sum { smooth, .. }| (smooth.large.len(), smooth.large.iter().max().copied()));

        let mut kept = Vec::new();
        for Sum { smooth, is_from_a_subfield } in found {
            let counts = if is_from_a_subfield { &mut self.welcome } else { &mut self.wanted };
            let mut is_wanted = |primes: &[u64]| {
                let mut largest =
                    primes.iter().rev().take(self.reach).chain(primes.is_empty().then_some(&UNITS));
                largest.any(|prime| {
                    counts.get_mut(prime).filter(|count| **count > 0).map(|count| *count -= 1).is_some()
                })
            };
            kept.extend(self.chains.insert(smooth, &mut is_wanted));
        }
        kept
    }

    /// The fingerprints of the best new sums, each with its element if that is smooth.
    fn task(&self, seed: u64) -> Vec<(u64, Option<Sum>)> {
        let (fingerprints, sums): (Vec<u64>, Vec<Combination>) =
            self.terms.best_sums(seed, &self.seen).into_iter().unzip();
        let cofactors = self.terms.norms(&self.integers).cofactors(&sums, &[&UBig::ONE]).unwrap_or_default();
        let smooth = sums.iter().zip(cofactors).map(|(sum, cofactor)| {
            let mut cofactor = cofactor?;
            let norm = cofactor.value();
            self.divisors.divide(&mut cofactor, 0..self.divisors.groups());
            let large = large_primes(&cofactor, &self.tuning)?;
            let element = self.terms.element(&sum.factors);
            let is_rational = element[1..].iter().all(|entry| entry.is_zero());
            let is_from_a_subfield = large.is_empty() && is_norm_from_a_subfield(&self.integers, norm);
            let smooth = Smooth::new(element, [cofactor.primes, large.clone()].concat(), large);
            (!is_rational).then_some(Sum { smooth, is_from_a_subfield })
        });
        fingerprints.into_iter().zip(smooth).collect()
    }
}
