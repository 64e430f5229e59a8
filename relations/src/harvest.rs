//! One task of the search: smooth elements of J·𝔭, for one ideal J and several 𝔭. They lie in a span, or anywhere in the order.

use std::sync::{Arc, OnceLock};

use classbound_arith::random::Places;
use classbound_field::integers::{Integers, Prime};
use dashu_int::{IBig, UBig};

use crate::candidates::{Pattern, Sieve};
use crate::frame::Frame;
use crate::norms::Combination;
use crate::smooth::Smooth;
use crate::spans::{Span, is_general};
use crate::tournament::{Rival, Tournament};
use crate::trial::{Cofactor, large_primes};
use crate::tuning::Tuning;

/// A random J is made of the smallest ideals, which most relations hold anyway. With fewer, tasks would repeat each other.
const POOL: usize = 160;
/// A span has few elements, so its J go through so many ideals in order.
const LONG_POOL: usize = 4096;
/// A span is widened by at most so many dimensions. After that the whole lattices take its place.
const MOST_WIDENING: usize = 2;

/// How J is chosen.
#[derive(Clone, Copy)]
pub(crate) enum Multiplier {
    /// A random product of so many ideals at least.
    Random(usize),
    /// The search has been through all its targets so often. In a span, this picks an ideal that no earlier pass has had.
    Pass(usize),
}

/// What sets a task apart from the others with its targets.
#[derive(Clone, Copy)]
pub(crate) struct Variation {
    pub multiplier: Multiplier,
    /// How many dimensions a span gets beyond its best.
    pub widening: usize,
    pub seed: u64,
}

/// A span or the whole order, ready to be sifted.
struct Ground {
    span: Span,
    pattern: Pattern,
    /// It serves while the origin is the span's own.
    sieve: Sieve,
}

/// The best candidates of some lattices on one origin.
#[derive(Default)]
struct Sifted {
    /// Each with the place and the norm of its target.
    frames: Vec<(Frame, usize, u64)>,
    candidates: Vec<Combination>,
}

pub(crate) struct Harvester {
    integers: Arc<Integers>,
    tuning: Tuning,
    tournament: Tournament,
    /// The ideals that J is made of, by increasing norm.
    pool: Vec<Prime>,
    best_span: Option<Span>,
    /// One for each dimension, made when it is first needed.
    grounds: Vec<OnceLock<Ground>>,
}

impl Harvester {
    /// `ideals` are all those up to the bound of smoothness, in order.
    pub fn new(integers: &Arc<Integers>, ideals: &[Prime], best_span: Option<Span>, tuning: Tuning) -> Self {
        let is_useful = |ideal: &&Prime| match &best_span {
            Some(span) => ideal.residue_degree() == 1 && !span.frame.primes.contains(&ideal.prime()),
            None => ideal.residue_degree() < integers.degree(),
        };
        let count = if best_span.is_some() { LONG_POOL } else { POOL };
        Self {
            integers: Arc::clone(integers),
            tuning,
            tournament: Tournament::new(ideals),
            pool: ideals.iter().filter(is_useful).take(count).cloned().collect(),
            best_span,
            grounds: (0..=integers.degree()).map(|_| OnceLock::new()).collect(),
        }
    }

    /// Takes more elements from each lattice from now on. The very best ones can be too much alike.
    pub fn widen(&mut self) {
        self.tuning.quota = (2 * self.tuning.quota).min(24);
        self.tuning.survivors = self.tuning.survivors.max(2 * self.tuning.quota);
    }

    /// A span has no primitive element in an ideal whose residue degree reaches its dimension.
    fn dimension_for(&self, residue_degree: usize, widening: usize) -> usize {
        let span = self.best_span.as_ref().filter(|_| widening <= MOST_WIDENING);
        span.map_or(usize::MAX, |span| span.dimension().max(residue_degree + 1) + widening)
            .min(self.integers.degree())
    }

    fn ground(&self, dimension: usize) -> &Ground {
        let integers = &*self.integers;
        self.grounds[dimension].get_or_init(|| {
            let best = self.best_span.as_ref().filter(|_| dimension < integers.degree());
            let span = best.and_then(|best| Span::new(integers, best.flag, dimension));
            let span = span.unwrap_or_else(|| Span::whole_order(integers));
            Ground {
                pattern: Pattern::new(span.dimension(), self.tuning.volume),
                sieve: Sieve::new(&self.pool, &span.frame.origin),
                span,
            }
        })
    }

    /// `start` times J, and the places of its ideals in the pool.
    ///
    /// A whole lattice gets as many more ideals as make it round once a target joins it. Otherwise its short vectors might lie in a
    /// subfield.
    fn multiplied(
        &self,
        start: &Frame,
        multiplier: Multiplier,
        target_norm: u64,
        random: &mut fastrand::Rng,
    ) -> Option<(Frame, Vec<usize>)> {
        let (mut frame, mut used) = (start.clone(), Vec::new());
        let is_whole = start.dimension() == self.integers.degree();
        let (count, choices) = match multiplier {
            Multiplier::Pass(pass) if !is_whole && self.tuning.first_multiplier + pass < self.pool.len() => {
                (1, self.tuning.first_multiplier + pass..self.tuning.first_multiplier + pass + 1)
            }
            Multiplier::Pass(_) if !is_whole => (2, 0..self.pool.len()),
            Multiplier::Pass(_) => (random.place_in(1..3), 0..self.pool.len().min(POOL)),
            Multiplier::Random(count) => (count, 0..self.pool.len().min(POOL)),
        };
        let is_coprime = |&ideal: &usize| start.norm.is_one() || &start.norm % self.pool[ideal].prime() != 0;
        let mut unused: Vec<usize> = choices.filter(is_coprime).collect();

        let degree = self.integers.degree() as f64;
        // An ideal lengthens the short vectors of a subfield by at least its norm to this power.
        let allowed =
            4.0 * degree * libm::pow(target_norm as f64, if degree < 4.0 { 2.0 } else { 4.0 / degree });
        while !unused.is_empty() && (used.len() < count || is_whole && frame.skew() > allowed) {
            // The larger of two draws makes for fewer factors.
            let ideal =
                unused.swap_remove(random.place_in(0..unused.len()).max(random.place_in(0..unused.len())));
            frame.make_room(&self.integers, self.pool[ideal].norm());
            frame.multiply(&self.pool[ideal]).then_some(())?;
            used.push(ideal);
        }
        Some((frame, used))
    }

    /// The largest norm of an ideal that may be added to J.
    fn largest_extra(&self) -> u64 {
        self.pool[..self.pool.len().min(POOL)].last().map_or(1, Prime::norm)
    }

    /// For each target, calls `take` with its place and the smooth elements found.
    pub fn harvest(&self, targets: &[&Prime], variation: Variation, mut take: impl FnMut(usize, Smooth)) {
        let mut random = fastrand::Rng::with_seed(variation.seed);
        let ground = |place: usize| {
            self.ground(self.dimension_for(targets[place].residue_degree(), variation.widening))
        };
        // A target that divides the whole span needs a start of its own.
        let divides_all = |place: usize| ground(place).span.frame.primes.contains(&targets[place].prime());
        let kind = |&place: &usize| {
            (ground(place).span.dimension(), divides_all(place).then(|| targets[place].forms()))
        };

        let mut places: Vec<usize> = (0..targets.len()).collect();
        places.sort_by_key(kind);
        for alike in places.chunk_by(|a, b| kind(a) == kind(b)) {
            let (ground, aimed) =
                (ground(alike[0]), Vec::from_iter(alike.iter().map(|&place| targets[place])));
            let own_start =
                divides_all(alike[0]).then(|| ground.span.frame.deeper_in(&self.integers, aimed[0]));
            let Ok(own_start) = own_start.transpose() else { continue };
            let sifted =
                self.sift_targets(ground, own_start.as_ref(), &aimed, variation.multiplier, &mut random);
            self.factor(ground, sifted.unwrap_or_default(), &mut |place, smooth| take(alike[place], smooth));
        }
    }

    /// With a start of its own, each lattice lies in its target already.
    fn sift_targets(
        &self,
        ground: &Ground,
        own_start: Option<&Frame>,
        targets: &[&Prime],
        multiplier: Multiplier,
        random: &mut fastrand::Rng,
    ) -> Option<Sifted> {
        let norms = || targets.iter().map(|ideal| ideal.norm());
        let (mut start, used) =
            self.multiplied(own_start.unwrap_or(&ground.span.frame), multiplier, norms().min()?, random)?;
        // The entries of a span's lattices are far below their index, so its origin can stay.
        if start.dimension() == self.integers.degree() {
            start.make_room(&self.integers, norms().max()?.saturating_mul(self.largest_extra()));
        }
        let is_own_origin = Arc::ptr_eq(&start.origin, &ground.span.frame.origin);
        let sieve = if is_own_origin { &ground.sieve } else { &Sieve::new(&self.pool, &start.origin) };

        let mut sifted = Sifted::default();
        for (place, target) in targets.iter().enumerate() {
            let mut frame = start.clone();
            let is_target = |&ideal: &usize| self.pool[ideal] == **target;
            // A target that comes again needs another lattice.
            let repeats = targets[..place].iter().any(|earlier| std::ptr::eq(*earlier, *target));
            let extra = (repeats && !self.pool.is_empty())
                .then(|| random.place_in(0..self.pool.len().min(POOL)))
                .filter(|ideal| !used.contains(ideal) && !is_target(ideal));
            let holds_target = own_start.is_some() || used.iter().any(is_target);
            if extra.is_none_or(|ideal| frame.multiply(&self.pool[ideal]))
                && (holds_target || frame.multiply(target))
            {
                self.sift(&mut sifted, (sieve, &ground.pattern), (frame, place, target.norm()));
            }
        }
        Some(sifted)
    }

    fn sift(&self, sifted: &mut Sifted, (sieve, pattern): (&Sieve, &Pattern), lattice: (Frame, usize, u64)) {
        let best =
            sieve.sift(&lattice.0, pattern, self.integers.embeddings().real_places, self.tuning.survivors);
        sifted
            .candidates
            .extend(best.into_iter().map(|factors| Combination { factors, divisor: sifted.frames.len() }));
        sifted.frames.push(lattice);
    }

    /// The first smooth element of a random multiple of an ideal that `accept` makes something of.
    pub fn search<T>(
        &self,
        ideal: &Frame,
        seed: u64,
        mut accept: impl FnMut(Smooth) -> Option<T>,
    ) -> Option<T> {
        let (ground, mut random) = (self.ground(ideal.dimension()), fastrand::Rng::with_seed(seed));
        // The first tasks are short, since in a small field one lattice is enough.
        let multiplier = Multiplier::Random(seed.min(2 + seed % 3) as usize);
        let (mut multiple, used) = self.multiplied(ideal, multiplier, 2, &mut random)?;
        multiple.make_room(&self.integers, self.largest_extra());
        let sieve = Sieve::new(&self.pool, &multiple.origin);

        let mut extras: Vec<usize> =
            (0..self.pool.len().min(POOL)).filter(|place| !used.contains(place)).collect();
        random.permute(&mut extras);
        let extras = extras
            .into_iter()
            .map(|place| &self.pool[place])
            .filter(|extra| &ideal.norm % extra.prime() != 0);
        let extras: Vec<Option<&Prime>> =
            [None].into_iter().chain(extras.map(Some)).take(self.tuning.lattices).collect();

        extras.chunks(self.tuning.pooled).find_map(|extras| {
            let (mut sifted, mut found) = (Sifted::default(), None);
            for extra in extras {
                let mut frame = multiple.clone();
                if extra.is_none_or(|extra| frame.multiply(extra)) {
                    self.sift(&mut sifted, (&sieve, &ground.pattern), (frame, 0, 1));
                }
            }
            self.factor(ground, sifted, &mut |_, smooth| found = found.take().or_else(|| accept(smooth)));
            found
        })
    }

    /// Calls `take` with the place of the target of each smooth candidate, up to the quota of its lattice.
    fn factor(
        &self,
        ground: &Ground,
        Sifted { frames, candidates }: Sifted,
        take: &mut dyn FnMut(usize, Smooth),
    ) {
        let Some((first, ..)) = frames.first() else { return };
        let norms = first.origin.norms(&self.integers);
        let divisors: Vec<&UBig> = frames.iter().map(|(frame, ..)| &frame.norm).collect();
        let Ok(cofactors) = norms.cofactors(&candidates, &divisors) else { return };

        let Tuning { pooled, quota, stage_share, .. } = self.tuning;
        let mut heats: Vec<Vec<Rival>> = frames.chunks(pooled).map(|_| Vec::new()).collect();
        for (place, cofactor) in
            cofactors.into_iter().enumerate().filter_map(|(place, found)| Some((place, found?)))
        {
            let (lattice, heat) = (candidates[place].divisor, &mut heats[candidates[place].divisor / pooled]);
            // Roots of unity and conjugates repeat a norm.
            let mut neighbours = heat.iter().rev().take_while(|rival| candidates[rival.1].divisor == lattice);
            if cofactor.rest < 1000 || neighbours.all(|rival| rival.0.rest != cofactor.rest) {
                heat.push((cofactor, place));
            }
        }

        let mut taken = vec![0; frames.len()];
        let fewest =
            if pooled > 1 { self.tuning.finalists * frames.len().min(pooled) / 64 + 1 } else { quota + 1 };
        for (cofactor, place) in
            heats.into_iter().flat_map(|heat| self.tournament.finalists(heat, stage_share, fewest))
        {
            let Combination { factors, divisor: lattice } = &candidates[place];
            let (frame, target, target_norm) = &frames[*lattice];
            if taken[*lattice] < quota
                && let Some(smooth) = self.smooth(ground, frame, factors, cofactor, *target_norm)
            {
                taken[*lattice] += 1;
                take(*target, smooth);
            }
        }
    }

    /// `None` if too much is left of the norm, or if the element would say nothing new.
    fn smooth(
        &self,
        ground: &Ground,
        frame: &Frame,
        factors: &[i64],
        cofactor: Cofactor,
        target_norm: u64,
    ) -> Option<Smooth> {
        let large = match self.tuning.large {
            Some(_) => large_primes(&cofactor, &self.tuning)?,
            None => Vec::from_iter(
                Some(cofactor.short().filter(|&rest| rest < target_norm)?).filter(|&rest| rest > 1),
            ),
        };
        if frame.dimension() < self.integers.degree() && self.is_special(ground, frame, factors) {
            return None;
        }

        let element = frame.origin.element(factors);
        // The ideal's own least integer is always smooth.
        let is_rational = element[1..].iter().all(IBig::is_zero);
        let primes = [cofactor.primes, frame.primes.clone(), large.clone()].concat();
        (!is_rational).then_some(Smooth { element, depth: ground.span.depth, primes, large })
    }

    /// Whether an element of a span is a product, or lies in a subfield. The relations of those would soon depend on each other.
    fn is_special(&self, ground: &Ground, frame: &Frame, factors: &[i64]) -> bool {
        let mut values = vec![0.0; self.integers.degree()];
        frame.origin.norms(&self.integers).rough(factors, &mut values);
        !is_general(&values, &frame.origin.weights, self.integers.embeddings().real_places)
            || Arc::ptr_eq(&frame.origin, &ground.span.frame.origin) && ground.span.is_a_product(factors)
    }

    /// The elements of the best span that a prime ideal holds, if that serves it.
    pub fn span_within(&self, ideal: &Prime) -> Option<Frame> {
        let mut frame = self.ground(self.dimension_for(ideal.residue_degree(), 0)).span.frame.clone();
        (frame.dimension() < self.integers.degree()
            && !frame.primes.contains(&ideal.prime())
            && frame.multiply(ideal))
        .then_some(frame)
    }
}
