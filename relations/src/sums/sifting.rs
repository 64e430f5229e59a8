//! Finds the sums with the shortest norms. A random sum is tried with every last term, in vector lanes.

use std::collections::HashSet;

use classbound_arith::lanes::vectorised;
use classbound_arith::matrix::{combination, transposed};
use classbound_arith::random::Places;
use classbound_field::integers::{Element, Integers};
use dashu_int::IBig;

use crate::automorphisms::Conjugates;
use crate::norms::{Combination, Norms, rough_bits};

/// A task tries about so many sums, and keeps so many of them.
const TRIED: f64 = 131_072.0;
const KEPT: usize = 384;
/// A longer norm would hardly ever be smooth.
const LONGEST_NORM_BITS: i32 = 96;
const MOST_TERMS: usize = 16;
const LANES: usize = 16;

/// The elements that are added up: the basis, and the conjugates of its elements if they are few.
pub(super) struct Terms {
    elements: Vec<Element>,
    /// The rough coordinates of each.
    places: Vec<Vec<f64>>,
    weights: Vec<f64>,
    /// For each run of terms, their values at each coordinate.
    lanes: Vec<Vec<[f64; LANES]>>,
    real_places: usize,
    /// So many sums are conjugate to each other.
    orbit_size: usize,
}

/// The basis with its conjugates, up to sign. `None` if they are over twice as many.
fn with_conjugates(basis: &[Element], conjugates: &Conjugates) -> Option<Vec<Element>> {
    let mut all = basis.to_vec();
    let mut seen: HashSet<Element> = basis.iter().cloned().collect();
    for image in basis.iter().flat_map(|element| conjugates.of(element)) {
        if !seen.contains(&Vec::from_iter(image.iter().map(|entry| -entry))) && seen.insert(image.clone()) {
            all.push(image);
            (all.len() <= 2 * basis.len()).then_some(())?;
        }
    }
    Some(all)
}

impl Terms {
    pub fn new(integers: &Integers, conjugates: Option<&Conjugates>) -> Self {
        let basis = integers.basis_elements();
        let closed = conjugates
            .and_then(|conjugates| Some((with_conjugates(&basis, conjugates)?, conjugates.count())));
        let (elements, orbit_size) = closed.unwrap_or((basis, 1));
        let places: Vec<Vec<f64>> =
            elements.iter().map(|element| integers.embeddings().rough(element)).collect();
        let in_lanes = |run: &[Vec<f64>]| {
            transposed(run)
                .iter()
                .map(|values| std::array::from_fn(|lane| values[lane % values.len()]))
                .collect()
        };
        Self {
            lanes: places.chunks(LANES).map(in_lanes).collect(),
            elements,
            places,
            weights: vec![1.0; integers.degree()],
            real_places: integers.embeddings().real_places,
            orbit_size,
        }
    }

    pub fn norms<'a>(&'a self, integers: &'a Integers) -> Norms<'a> {
        Norms { integers, elements: &self.elements, places: &self.places, weights: &self.weights }
    }

    pub fn element(&self, factors: &[i64]) -> Element {
        combination(&Vec::from_iter(factors.iter().map(|&factor| IBig::from(factor))), &self.elements)
    }

    /// The factors and the rough coordinates of a random sum.
    #[inline(always)]
    fn random_sum(&self, count: usize, random: &mut fastrand::Rng) -> (Vec<i64>, Vec<f64>) {
        let mut sum = (vec![0; self.elements.len()], vec![0.0; self.weights.len()]);
        for _ in 0..count {
            self.add(&mut sum, random.place_in(0..self.elements.len()), if random.bool() { 1 } else { -1 });
        }
        sum
    }

    #[inline(always)]
    fn add(&self, (factors, values): &mut (Vec<i64>, Vec<f64>), term: usize, sign: i64) {
        factors[term] += sign;
        for (sum, value) in values.iter_mut().zip(&self.places[term]) {
            *sum += sign as f64 * value;
        }
    }

    pub fn typical_bits(&self, count: usize) -> f64 {
        const SAMPLES: usize = 32;
        let mut random = fastrand::Rng::with_seed(0);
        let bits = |_| rough_bits(&self.random_sum(count, &mut random).1, self.real_places).max(0.0);
        (0..SAMPLES).map(bits).sum::<f64>() / SAMPLES as f64
    }

    /// The tasks take more terms as soon as they have tried each sum of fewer about twice.
    fn terms_of_task(&self, seed: u64) -> usize {
        let (mut sums, mut tasks) = (self.elements.len() as f64 / self.orbit_size as f64, 0.0);
        let is_reached = |&count: &usize| {
            sums *= 2.0 * self.elements.len() as f64 / count as f64;
            tasks += (2.0 * sums / TRIED).max(2.0);
            tasks > seed as f64
        };
        (2..MOST_TERMS).find(is_reached).unwrap_or(MOST_TERMS)
    }

    /// The norms of a sum with each term of a run, times a sign.
    #[inline(always)]
    fn norms_with(&self, values: &[f64], sign: f64, run: &[[f64; LANES]]) -> [f64; LANES] {
        let mut norms = [1.0; LANES];
        for (value, terms) in values[..self.real_places].iter().zip(run) {
            for lane in 0..LANES {
                norms[lane] *= sign * value + terms[lane];
            }
        }
        for (value, terms) in
            values[self.real_places..].chunks_exact(2).zip(run[self.real_places..].chunks_exact(2))
        {
            for lane in 0..LANES {
                let (real, imaginary) = (sign * value[0] + terms[0][lane], sign * value[1] + terms[1][lane]);
                norms[lane] *= 0.5 * (real * real + imaginary * imaginary);
            }
        }
        norms
    }

    /// The best sums of one task that have not been `seen`, each with a fingerprint that it shares with its conjugates.
    pub fn best_sums(&self, seed: u64, seen: &HashSet<u64>) -> Vec<(u64, Combination)> {
        let (count, mut random) = (self.terms_of_task(seed), fastrand::Rng::with_seed(seed));
        let mut starts = Vec::new();
        // Each has its norm, its start, its last term and the sign of that.
        let mut best: Vec<(f64, usize, usize, i64)> = Vec::new();
        let mut largest = libm::scalbn(1.0, LONGEST_NORM_BITS);
        vectorised(
            #[inline(always)]
            || {
                for start in 0..TRIED as usize / (2 * self.elements.len()) {
                    starts.push(self.random_sum(count - 1, &mut random));
                    for (place, run) in self.lanes.iter().enumerate() {
                        for sign in [1, -1] {
                            let norms = self.norms_with(&starts[start].1, sign as f64, run).map(f64::abs);
                            let terms = (place * LANES..self.elements.len()).zip(norms);
                            best.extend(
                                terms
                                    .filter(|&(_, norm)| 0.5 < norm && norm < largest)
                                    .map(|(term, norm)| (norm, start, term, sign)),
                            );
                        }
                    }
                    // Most of the very best are known already, so more are held than are kept.
                    if best.len() > 32 * KEPT {
                        best.sort_by(|a, b| a.0.total_cmp(&b.0));
                        best.truncate(16 * KEPT);
                        largest = best[16 * KEPT - 1].0;
                    }
                }
            },
        );

        best.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut own = HashSet::new();
        let if_new = |(norm, start, term, sign): (f64, usize, usize, i64)| {
            let mut sum = starts[start].clone();
            self.add(&mut sum, term, sign);
            let fingerprint = self.fingerprint(norm, &sum.1);
            (!seen.contains(&fingerprint) && own.insert(fingerprint))
                .then_some((fingerprint, Combination { factors: sum.0, divisor: 0 }))
        };
        best.into_iter().filter_map(if_new).take(KEPT).collect()
    }

    /// The leading digits of the norm, and of another symmetric function of the sizes at the places.
    fn fingerprint(&self, norm: f64, values: &[f64]) -> u64 {
        let (real, complex) = values.split_at(self.real_places);
        let squares = real
            .iter()
            .map(|value| value * value)
            .chain(complex.chunks(2).map(|pair| pair[0] * pair[0] + pair[1] * pair[1]));
        let size: f64 = squares.map(|square| 1.0 / (std::f64::consts::E + square)).sum();
        u64::from((norm as f32).to_bits()) << 32 | u64::from((size as f32).to_bits())
    }
}
