//! Sums of a few elements of the reduced basis of the order.
//!
//! In a high degree with a small discriminant, as in cyclotomic fields, their norms are far below those in the lattice of any ideal. The
//! shortest elements of a basis lie in the subfields, so the cheap relations of those turn up here too.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use classbound_arith::random::Places;
use classbound_field::integers::{Integers, Norms, Prime};
use dashu_int::IBig;
use rayon::prelude::*;

use crate::smooth::Smooth;
use crate::trial::{Cofactor, Divisors};

const SUMS_TO_A_TASK: usize = 2000;
/// A longer norm would hardly ever be smooth.
const LONGEST_NORM_BITS: f64 = 90.0;
const MOST_TERMS: usize = 12;
const MOST_QUOTA: usize = 16;
/// For each quota, so many units are kept.
const UNITS_TO_A_QUOTA: usize = 3;

pub(crate) struct SparseSums {
    integers: Arc<Integers>,
    /// The values of the basis at the infinite places.
    places: Vec<Vec<f64>>,
    norms: Norms,
    divisors: Divisors,
    /// For each prime of the base, how many of its ideals one element does not reach with its conjugates. The units count as 1.
    orbits: HashMap<u64, usize>,
    /// How many elements have been kept for each.
    kept: HashMap<u64, usize>,
    /// Rough sizes, which conjugates and products with roots of unity share.
    seen: HashSet<u64>,
    /// How many relations of its own each ideal is to get.
    quota: usize,
    tasks: u64,
}

/// |σ(α)|² for each embedding σ.
fn squares<'a>(integers: &Integers, values: &'a [f64]) -> impl Iterator<Item = f64> + use<'a> {
    let (real, complex) = values.split_at(integers.embeddings().real_places);
    let of_pairs = complex.chunks(2).flat_map(|pair| [(pair[0] * pair[0] + pair[1] * pair[1]) / 2.0; 2]);
    real.iter().map(|value| value * value).chain(of_pairs)
}

impl SparseSums {
    /// `ideals` are all those up to the bound of smoothness. Each element comes with so many conjugates.
    pub fn new(integers: &Arc<Integers>, ideals: &[Prime], conjugates: usize) -> Self {
        let (real_places, complex_places) = integers.field().signature();
        let mut orbits = HashMap::from([(1, UNITS_TO_A_QUOTA * (real_places + complex_places))]);
        ideals.iter().for_each(|ideal| *orbits.entry(ideal.prime()).or_default() += 1);
        orbits.values_mut().for_each(|count| *count = count.div_ceil(conjugates));
        let mut odd_primes: Vec<u64> = orbits.keys().copied().filter(|&prime| prime > 2).collect();
        odd_primes.sort_unstable();

        let basis = integers.basis_elements();
        let places: Vec<Vec<f64>> =
            basis.iter().map(|element| integers.embeddings().rough(element)).collect();
        let largest = places.iter().flatten().fold(1.0, |largest, value| value.abs().max(largest));
        Self {
            integers: Arc::clone(integers),
            norms: integers.embeddings().norms(&basis, libm::log2(largest * MOST_TERMS as f64) as usize + 2),
            places,
            divisors: Divisors::new(&odd_primes),
            orbits,
            kept: HashMap::new(),
            seen: HashSet::new(),
            quota: 1,
            tasks: 0,
        }
    }

    /// About the length of the norm of a sum of five elements.
    pub fn typical_bits(integers: &Integers) -> f64 {
        const SAMPLES: usize = 8;
        let mut random = fastrand::Rng::with_seed(0);
        let bits = |_| {
            let mut element = vec![IBig::ZERO; integers.degree()];
            (0..5).for_each(|_| {
                element[random.place_in(0..integers.degree())] += if random.bool() { 1 } else { -1 }
            });
            squares(integers, &integers.embeddings().rough(&element)).map(libm::log2).sum::<f64>().max(0.0)
                / 2.0
        };
        (0..SAMPLES).map(bits).sum::<f64>() / SAMPLES as f64
    }

    pub fn raise_quota(&mut self) {
        self.quota += 1;
    }

    /// Whether a higher quota can be expected to bring the ideals above a prime more relations.
    pub fn may_reach(&self, prime: u64) -> bool {
        self.quota < MOST_QUOTA && self.kept.contains_key(&prime)
    }

    /// How many more elements would fill the quota.
    pub fn missing(&self) -> usize {
        self.orbits
            .iter()
            .map(|(prime, orbits)| (self.quota * orbits).saturating_sub(*self.kept.get(prime).unwrap_or(&0)))
            .sum()
    }

    /// The elements of so many more tasks that have a prime which is short of its quota.
    pub fn harvest(&mut self, tasks: u64) -> Vec<Smooth> {
        let seeds = (self.tasks..self.tasks + tasks).into_par_iter();
        let found: Vec<(u64, Smooth)> = seeds.flat_map_iter(|seed| self.task(seed)).collect();
        self.tasks += tasks;

        let mut kept = Vec::new();
        for (size, smooth) in found {
            if let Some(prime) = self.needy_prime(&smooth.primes).filter(|_| self.seen.insert(size)) {
                *self.kept.entry(prime).or_default() += 1;
                kept.push(smooth);
            }
        }
        kept
    }

    /// One of the largest primes. With smaller ones, the matrix would not stay nearly triangular.
    fn needy_prime(&self, primes: &[u64]) -> Option<u64> {
        let is_needy = |prime: &u64| {
            self.orbits
                .get(prime)
                .is_some_and(|orbits| *self.kept.get(prime).unwrap_or(&0) < self.quota * orbits)
        };
        if primes.is_empty() {
            Some(1).filter(is_needy)
        } else {
            primes.iter().rev().take(self.quota).copied().find(is_needy)
        }
    }

    fn task(&self, seed: u64) -> Vec<(u64, Smooth)> {
        let mut random = fastrand::Rng::with_seed(seed);
        let degree = self.places.len();
        let (mut factors, mut values) = (vec![0_i64; degree], vec![0.0; degree]);
        let mut found = Vec::new();
        for _ in 0..SUMS_TO_A_TASK {
            factors.fill(0);
            values.fill(0.0);
            // The first tasks take the fewest terms.
            let most = MOST_TERMS.min(3 + (seed + 1).ilog2() as usize);
            for _ in 0..random.place_in(2..most + 1) {
                let (place, sign) = (random.place_in(0..degree), if random.bool() { 1 } else { -1 });
                factors[place] += sign;
                values
                    .iter_mut()
                    .zip(&self.places[place])
                    .for_each(|(sum, value)| *sum += sign as f64 * value);
            }

            let Some(primes) = self.primes_of(&factors, &values) else { continue };
            if self.needy_prime(&primes).is_some() && factors[1..].iter().any(|&factor| factor != 0) {
                let size = squares(&self.integers, &values).map(|square| libm::log(1.0 + square)).sum::<f64>()
                    as f32;
                let element = factors.iter().map(|&factor| IBig::from(factor)).collect();
                found.push((size.to_bits().into(), Smooth::new(element, primes, Vec::new())));
            }
        }
        found
    }

    fn primes_of(&self, factors: &[i64], values: &[f64]) -> Option<Vec<u64>> {
        let square: f64 = squares(&self.integers, values).product();
        let norm = (0.5..libm::exp2(2.0 * LONGEST_NORM_BITS))
            .contains(&square)
            .then(|| self.norms.of(factors))??;
        let mut cofactor = Cofactor::new(Norms::only_integer(norm).filter(|&norm| norm > 0)?);
        self.divisors.divide(&mut cofactor, 0..self.divisors.groups());
        (cofactor.rest == 1).then_some(cofactor.primes)
    }
}
