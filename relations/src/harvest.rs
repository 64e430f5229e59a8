//! One task of the search: smooth elements of J·𝔭, for one random ideal J and several 𝔭.

use std::sync::Arc;

use classbound_arith::integer::scaled_float;
use classbound_arith::random::Places;
use classbound_core::{Ball, Double, Real};
use classbound_field::integers::{Element, Integers, Norms, Prime};
use classbound_sieve::{is_prime, small_primes};
use dashu_int::{IBig, UBig};

use crate::candidates::{Pattern, Sieve};
use crate::frame::Frame;
use crate::trial::{Cofactor, Divisors};
use crate::tuning::Tuning;

/// J is made of the smallest ideals, which most relations hold anyway. With fewer, tasks would repeat each other.
const POOL: usize = 160;
/// The first stage of trial division takes this many groups of primes, and each later one four times as many as the last.
const FIRST_STAGE: usize = 2;

/// An element whose norm has only these primes.
#[derive(Clone)]
pub struct Smooth {
    pub element: Element,
    pub primes: Vec<u64>,
    /// For up to two of them that are beyond the base, a number that names the ideal, or else the prime itself.
    pub large: Vec<u64>,
}

pub(crate) struct Harvester {
    integers: Arc<Integers>,
    tuning: Tuning,
    whole_order: Frame,
    pattern: Pattern,
    divisors: Divisors,
    /// The ideals that J is made of, by increasing norm.
    pool: Vec<Prime>,
    /// The first sieve, which serves while the origin is the whole order.
    sieve: Sieve,
}

impl Harvester {
    /// `ideals` are all those up to the bound of smoothness, in order.
    pub fn new(integers: &Arc<Integers>, ideals: &[Prime], tuning: Tuning) -> Self {
        let mut primes: Vec<u64> =
            ideals.iter().map(|ideal| ideal.prime()).filter(|&prime| prime > 2).collect();
        primes.sort_unstable();
        primes.dedup();
        let is_useful = |ideal: &&Prime| ideal.residue_degree() < integers.degree();
        let pool: Vec<Prime> = ideals.iter().filter(is_useful).take(POOL).cloned().collect();
        let whole_order = Frame::whole_order(integers);
        let (pattern, sieve) =
            (Pattern::new(integers.degree(), tuning.volume), Sieve::new(&pool, &whole_order.origin));
        Self {
            integers: Arc::clone(integers),
            tuning,
            whole_order,
            pattern,
            divisors: Divisors::new(&primes),
            pool,
            sieve,
        }
    }

    /// Takes more elements from each lattice from now on. The very best ones can be too much alike.
    pub fn widen(&mut self) {
        self.tuning.quota = (2 * self.tuning.quota).min(24);
        self.tuning.survivors = self.tuning.survivors.max(2 * self.tuning.quota);
    }

    /// `start` times `count` ideals of the pool, and of as many more as make the lattice round once a target joins it.
    ///
    /// In a skew lattice, the short vectors lie in a subfield.
    fn multiplier(
        &self,
        start: &Frame,
        count: usize,
        target_norm: u64,
        random: &mut fastrand::Rng,
    ) -> Option<(Frame, Vec<usize>)> {
        let mut frame = start.clone();
        let is_coprime = |&ideal: &usize| start.norm.is_one() || &start.norm % self.pool[ideal].prime() != 0;
        let mut unused: Vec<usize> = (0..self.pool.len()).filter(is_coprime).collect();
        let mut used = Vec::new();
        let degree = self.integers.degree() as f64;
        // An ideal lengthens the short vectors of a subfield by at least its norm to this power.
        let allowed =
            4.0 * degree * libm::pow(target_norm as f64, if degree < 4.0 { 2.0 } else { 4.0 / degree });
        while !unused.is_empty() && (used.len() < count || frame.skew() > allowed) {
            // The larger of two draws makes for fewer factors.
            let ideal =
                unused.swap_remove(random.place_in(0..unused.len()).max(random.place_in(0..unused.len())));
            frame.make_room(&self.integers, self.pool[ideal].norm());
            frame.multiply(&self.pool[ideal]).then_some(())?;
            used.push(ideal);
        }
        Some((frame, used))
    }

    /// For each target in turn, calls `take` with its place and the smooth elements found.
    pub fn harvest(
        &self,
        targets: &[&Prime],
        factors: usize,
        seed: u64,
        mut take: impl FnMut(usize, Smooth),
    ) {
        let mut random = fastrand::Rng::with_seed(seed);
        let (least, largest) = targets.iter().fold((u64::MAX, 1), |(least, largest), ideal| {
            (ideal.norm().min(least), ideal.norm().max(largest))
        });
        let Some((mut multiplier, used)) = self.multiplier(&self.whole_order, factors, least, &mut random)
        else {
            return;
        };
        let largest = largest.saturating_mul(self.pool.last().map_or(1, Prime::norm));
        multiplier.make_room(&self.integers, largest);
        let is_first = Arc::ptr_eq(&multiplier.origin, &self.whole_order.origin);
        let sieve = if is_first { &self.sieve } else { &Sieve::new(&self.pool, &multiplier.origin) };
        let norms = self.norms(&multiplier, largest);
        for (place, target) in targets.iter().enumerate() {
            let mut frame = multiplier.clone();
            let is_target = |&ideal: &usize| self.pool[ideal] == **target;
            // A target that comes again needs another lattice.
            let repeats = targets[..place].iter().any(|earlier| std::ptr::eq(*earlier, *target));
            let extra = (repeats && !self.pool.is_empty())
                .then(|| random.place_in(0..self.pool.len()))
                .filter(|ideal| !used.contains(ideal) && !is_target(ideal));
            if extra.is_none_or(|ideal| frame.multiply(&self.pool[ideal]))
                && (used.iter().any(is_target) || frame.multiply(target))
            {
                let candidates = sieve.sift(
                    &frame,
                    &self.pattern,
                    self.integers.embeddings().real_places,
                    self.tuning.survivors,
                );
                self.factor(&frame, &norms, candidates, target.norm()).for_each(|smooth| take(place, smooth));
            }
        }
    }

    /// The first smooth element of a random multiple of an ideal that `accept` makes something of.
    pub fn search<T>(
        &self,
        ideal: &Frame,
        seed: u64,
        mut accept: impl FnMut(Smooth) -> Option<T>,
    ) -> Option<T> {
        let mut random = fastrand::Rng::with_seed(seed);
        // The first tasks are short, since in a small field one lattice is enough.
        let (mut multiple, used) = self.multiplier(ideal, seed.min(2 + seed % 3) as usize, 2, &mut random)?;
        let largest = self.pool.last().map_or(1, Prime::norm);
        multiple.make_room(&self.integers, largest);
        let sieve = Sieve::new(&self.pool, &multiple.origin);
        let norms = self.norms(&multiple, largest);

        let mut extras: Vec<usize> = (0..self.pool.len()).filter(|place| !used.contains(place)).collect();
        random.permute(&mut extras);
        let extras = extras
            .into_iter()
            .map(|place| &self.pool[place])
            .filter(|extra| &ideal.norm % extra.prime() != 0);
        [None].into_iter().chain(extras.map(Some)).take(self.tuning.lattices).find_map(|extra| {
            let mut frame = multiple.clone();
            extra.is_none_or(|extra| frame.multiply(extra)).then_some(())?;
            let candidates = sieve.sift(
                &frame,
                &self.pattern,
                self.integers.embeddings().real_places,
                self.tuning.survivors,
            );
            self.factor(&frame, &norms, candidates, 1).find_map(&mut accept)
        })
    }

    /// For the candidates in a frame times an ideal of norm up to `largest`. They are at most some hundred times as long as the basis.
    fn norms(&self, frame: &Frame, largest: u64) -> Norms {
        let longest = frame.lattice.lengths.iter().fold(1.0, |longest, length| length.max(longest));
        let reach =
            libm::log2(longest) / 2.0 + libm::log2(largest as f64) / self.integers.degree() as f64 + 12.0;
        self.integers.embeddings().norms(&frame.origin.elements, reach as usize)
    }

    /// The norm over that of the frame.
    fn cofactor(
        &self,
        frame: &Frame,
        norms: &Norms,
        inverse: Option<Ball<Double>>,
        candidate: &[i64],
    ) -> Option<Cofactor> {
        if let Some(exact) = inverse.and_then(|inverse| Norms::only_integer(norms.of(candidate)? * inverse)) {
            return (exact > 0).then(|| Cofactor::new(exact));
        }
        let (mut rest, mut primes) =
            (self.integers.norm(&frame.origin.element(candidate)) / &frame.norm, Vec::new());
        // A longer number is worth going on with only if its smallest primes bring it down.
        for &prime in &small_primes()[..100] {
            match u128::try_from(&rest) {
                Ok(0) => return None,
                Ok(short) => {
                    return Some(Cofactor::new(short))
                        .map(|found| Cofactor { primes: [found.primes, primes].concat(), ..found });
                }
                Err(_) if classbound_arith::integer::remove_factor(&mut rest, &prime.into()) > 0 => {
                    primes.push(prime)
                }
                Err(_) => {}
            }
        }
        None
    }

    /// A tournament: after each stage of trial division, only the candidates with the least left go on.
    fn factor<'b>(
        &'b self,
        frame: &'b Frame,
        norms: &Norms,
        candidates: Vec<Vec<i64>>,
        target_norm: u64,
    ) -> impl Iterator<Item = Smooth> + 'b {
        let Tuning { large, quota, .. } = self.tuning;
        let is_within_reach = scaled_float(frame.norm.as_ibig(), 0) < 1e200;
        let inverse = is_within_reach.then(|| Ball::from(1.0) / ball(&frame.norm));
        let mut rivals: Vec<(Cofactor, Vec<i64>)> = Vec::with_capacity(candidates.len());
        for candidate in candidates {
            let Some(cofactor) = self.cofactor(frame, norms, inverse, &candidate) else { continue };
            // Roots of unity and conjugates repeat a norm.
            if rivals.iter().all(|rival| rival.0.rest != cofactor.rest || cofactor.rest < 1000) {
                rivals.push((cofactor, candidate));
            }
        }
        let (mut start, mut end) = (0, FIRST_STAGE.min(self.divisors.groups()));
        while start < end {
            rivals.iter_mut().for_each(|rival| self.divisors.divide(&mut rival.0, start..end));
            rivals.sort_by_key(|rival| rival.0.rest);
            rivals.truncate((rivals.len() * 2 / 5).max(quota + 1));
            (start, end) =
                (end, if 6 * end < self.divisors.groups() { 4 * end } else { self.divisors.groups() });
        }
        let is_smooth = move |(Cofactor { rest, .. }, _): &(Cofactor, Vec<i64>)| match large {
            Some(large) => *rest == 1 || *rest <= large.into() && is_prime(*rest as u64),
            None => *rest < target_norm.into(),
        };
        let found = rivals.into_iter().filter(is_smooth).map(|(Cofactor { rest, mut primes }, candidate)| {
            let large = Vec::from_iter((rest > 1).then_some(rest as u64));
            primes.extend(frame.primes.iter().chain(&large));
            Smooth { element: frame.origin.element(&candidate), primes, large }
        });
        // The ideal's own least integer is always smooth, and says nothing new.
        found.filter(|smooth| !smooth.element[1..].iter().all(IBig::is_zero)).take(quota)
    }
}

fn ball(number: &UBig) -> Ball<Double> {
    let limbs = number.to_chunks(96);
    let limb = |limb: &UBig| Ball::integer(i128::try_from(limb).unwrap_or_default());
    limbs
        .iter()
        .rev()
        .map(limb)
        .reduce(|sum, limb| sum * (1_u128 << 96) as f64 + limb)
        .unwrap_or(Ball::from(0.0))
}
