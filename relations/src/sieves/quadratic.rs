//! A self-initialising sieve for quadratic fields (Jacobson).
//!
//! The element A·x + (B + √D)/2 has the norm A·(A·x² + B·x + C), where B² − 4AC = D. A is a product of k primes, so it has 2ᵏ⁻¹
//! values of B, and going from one to the next moves each root of the polynomial by one addition.

use std::ops::Range;

use classbound_arith::integer::{scaled_float, word};
use classbound_arith::lanes::vectorised;
use classbound_arith::modular::{Quotient, Word};
use classbound_arith::random::Places;
use classbound_field::integers::{Integers, Prime};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;

use super::blocks::{BLOCK, Buckets, Sums, logarithm, new_sums, sieve_line, slices};
use super::cofactor::{Factors, Finisher, Survivor};
use super::moduli::Moduli;
use crate::smooth::Smooth;
use crate::tuning::Tuning;

/// From this length of D on, it beats lattices.
pub(crate) const LEAST_DISCRIMINANT_BITS: usize = 64;
/// So many roots are compared with the end of the interval at once.
const LANES: usize = 64;
const FEWEST_POLYNOMIALS: usize = 16;
const MOST_POLYNOMIALS: usize = 256;

/// An odd prime, and a square root of D modulo it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Root {
    pub prime: u64,
    pub root: u64,
}

pub(crate) struct QuadraticSieve {
    discriminant: IBig,
    /// The trace of the second element ω of the basis. √D is 2ω less this.
    trace: IBig,
    base: Vec<Root>,
    finisher: Finisher,
    /// Those of the base that are sieved, their roots, and the length of each in bits.
    moduli: Moduli,
    roots: Vec<f64>,
    primes: Vec<u32>,
    logarithms: Vec<u8>,
    /// So many of them are sieved along lines. The others go to buckets, in these slices.
    small_count: usize,
    slices: Vec<Range<usize>>,
    /// x runs over this many values around 0.
    length: usize,
    best_leading: f64,
    factor_count: usize,
    /// Where a sum starts, so that it reaches 128 if the value is worth factoring.
    handicap: u8,
}

/// The polynomials of one A.
struct Family {
    leading: IBig,
    middle: IBig,
    constant: IBig,
    /// B is the sum of these, with any signs.
    terms: Vec<IBig>,
    /// For each term, how far it moves the roots at each prime.
    steps: Vec<Vec<u32>>,
    roots: [Vec<u32>; 2],
    /// The logarithms, with none for the primes of A.
    logarithms: Vec<u8>,
}

impl QuadraticSieve {
    /// `ideals` are all those up to the bound of smoothness, in order. `None` for a field that it does not suit.
    pub fn of_field(integers: &Integers, ideals: &[Prime], tuning: Tuning) -> Option<Self> {
        let discriminant = integers.discriminant();
        if integers.degree() != 2 || discriminant.bit_len() < LEAST_DISCRIMINANT_BITS {
            return None;
        }
        // The norm of k + ω is k² + k·trace + N(ω), which is positive for a large k.
        let far = IBig::ONE << discriminant.bit_len();
        let norm = |shift: IBig| IBig::from(integers.norm(&[shift, IBig::ONE]));
        let trace = norm(&far + 1) - norm(far.clone()) - 2 * &far - 1;
        let constant = norm(far.clone()) - &far * (&far + &trace);
        let discriminant = &trace * &trace - 4 * constant;

        let base = ideals.iter().filter_map(|ideal| Root::of(ideal, &trace)).collect();
        Self::new(discriminant, trace, base, tuning)
    }

    /// For the order of this discriminant. `base` is in order, and may hold a prime twice.
    pub fn new(discriminant: IBig, trace: IBig, mut base: Vec<Root>, tuning: Tuning) -> Option<Self> {
        base.dedup_by_key(|root| root.prime);
        let sieved: Vec<Root> =
            base.iter().copied().filter(|root| root.prime >= tuning.least_sieved).collect();
        let (size, length) = (scaled_float(&discriminant, 0).abs().sqrt(), tuning.interval);
        let best_leading =
            size * if discriminant < IBig::ZERO { 1.0 } else { std::f64::consts::SQRT_2 } / length as f64;
        let typical_factor = (tuning.smooth as f64 / 6.0).min(1500.0);
        let finisher = Finisher::new(&base.iter().map(|root| root.prime).collect::<Vec<_>>(), tuning);
        let wanted_bits =
            libm::log2(size * length as f64 / 4.0) - (finisher.spare_bits() + tuning.slack) as f64;
        let logarithms: Vec<u8> = sieved.iter().map(|root| logarithm(root.prime as u32)).collect();
        let small_count = sieved.partition_point(|root| root.prime < BLOCK as u64);
        Some(Self {
            finisher,
            primes: sieved.iter().map(|root| root.prime as u32).collect(),
            small_count,
            slices: slices(&logarithms, small_count),
            logarithms,
            factor_count: (libm::log(best_leading) / libm::log(typical_factor)).ceil() as usize,
            handicap: 128 - wanted_bits.min(128.0) as u8,
            discriminant,
            trace,
            base,
            moduli: Moduli::new(sieved.iter().map(|root| root.prime)),
            roots: sieved.iter().map(|root| root.root as f64).collect(),
            length,
            best_leading,
        })
        .filter(|sieve| sieve.base.len() > 4 * sieve.factor_count)
    }

    pub fn primes_in_base(&self) -> usize {
        self.base.len()
    }

    /// How many polynomials one task should take: as near to `wanted` as is worth setting up a family for.
    pub fn task_size(&self, wanted: usize) -> usize {
        wanted.clamp(FEWEST_POLYNOMIALS, MOST_POLYNOMIALS).min(1 << (self.factor_count - 1))
    }

    /// Random primes whose product is near the best A, starting with the target's.
    fn factors(&self, target: Option<&Prime>, random: &mut fastrand::Rng) -> Vec<Root> {
        let mut factors: Vec<Root> =
            target.and_then(|ideal| Root::of(ideal, &self.trace)).into_iter().collect();
        let mut rest = self.best_leading / factors.first().map_or(1.0, |root| root.prime as f64);
        for left in (1..=self.factor_count - factors.len()).rev() {
            let wanted = libm::pow(rest, 1.0 / left as f64);
            let place =
                self.base.partition_point(|root| (root.prime as f64) < wanted).min(self.base.len() - 1);
            // The last one makes up for the others.
            let spread = if left == 1 { 2 } else { place / 2 + 4 };
            let near = &self.base[place.saturating_sub(spread)..self.base.len().min(place + spread)];
            let choice = near[random.place_in(0..near.len())];
            if factors.iter().all(|root| root.prime != choice.prime) {
                factors.push(choice);
                rest /= choice.prime as f64;
            }
        }
        factors
    }

    fn family(&self, factors: &[Root], count: usize, random: &mut fastrand::Rng) -> Family {
        let leading: IBig = factors.iter().map(|root| IBig::from(root.prime)).product();
        let term = |&Root { prime, root }: &Root| -> IBig {
            let others = &leading / prime;
            let factor = word::product(root, word::inverse(Word(prime).residue(&others), prime), prime);
            others * factor * if random.bool() { 1 } else { -1 }
        };
        let mut terms: Vec<IBig> = factors.iter().rev().map(term).filter(|term| !term.is_zero()).collect();
        let sum: IBig = terms.iter().sum();
        let middle = if sum.bit(0) == self.discriminant.bit(0) { sum } else { sum + &leading };
        terms.truncate((count.next_power_of_two().ilog2() as usize).min(terms.len().saturating_sub(1)));
        vectorised(
            #[inline(always)]
            || {
                let moduli = &self.moduli;
                let inverses = moduli.inverses(&moduli.residues(&(2 * &leading)), 1.0);
                let over_doubled = |values: &[f64], shift: f64| moduli.products(values, &inverses, shift);
                let (negated, half) = (moduli.residues(&-&middle), (self.length / 2) as f64);
                let root = |sign: f64| -> Vec<f64> {
                    negated.iter().zip(&self.roots).map(|(b, root)| b + sign * root).collect()
                };
                let roots = [over_doubled(&root(1.0), half), over_doubled(&root(-1.0), half)];
                let mut steps = Vec::new();
                for term in &terms {
                    steps.push(over_doubled(&moduli.residues(&(2 * term)), 0.0));
                }
                // A ramified prime has one root, which would count twice.
                let lanes = self.logarithms.iter().zip(&inverses).zip(&self.roots);
                let logarithms =
                    lanes.map(|((&bits, &inverse), &root)| if inverse * root == 0.0 { 0 } else { bits });
                Family {
                    leading,
                    middle,
                    constant: IBig::ZERO,
                    terms,
                    steps,
                    roots,
                    logarithms: logarithms.collect(),
                }
            },
        )
    }

    /// Smooth elements from up to `count` polynomials of one family. They lie in the target, or in its conjugate.
    pub fn harvest(&self, target: Option<&Prime>, count: usize, seed: u64) -> Vec<Smooth> {
        let mut random = fastrand::Rng::with_seed(seed);
        let factors = self.factors(target, &mut random);
        let mut family = self.family(&factors, count, &mut random);
        let mut room = Room { sums: new_sums(), buckets: Buckets::new(self.length), starts: Vec::new() };
        let mut found = Vec::new();
        for index in 0..count.min(1 << family.terms.len()) {
            let values = vectorised(
                #[inline(always)]
                || {
                    if index > 0 {
                        family.advance(index, &self.primes);
                    }
                    family.constant = (family.middle.pow(2) - &self.discriminant) / (4 * &family.leading);
                    self.fill_buckets(&family, &mut room.buckets);
                    self.smooth_values(&family, &mut room)
                },
            );
            for (x, Factors { mut primes, large }) in values {
                primes.extend(factors.iter().map(|root| root.prime));
                let first = &family.leading * x + (&family.middle - &self.trace) / 2;
                found.push(Smooth::new(vec![first, IBig::ONE], primes, large));
            }
        }
        found
    }

    #[inline(always)]
    fn fill_buckets(&self, family: &Family, buckets: &mut Buckets) {
        buckets.clear();
        let length = self.length as u32;
        for slice in &self.slices {
            let primes = &self.primes[slice.clone()];
            for roots in &family.roots {
                for (chunk, start) in roots[slice.clone()].chunks(LANES).zip((0..).step_by(LANES)) {
                    // Each pass deals out the next hit of each prime that has one.
                    let mut places = [u32::MAX / 2; LANES];
                    places[..chunk.len()].copy_from_slice(chunk);
                    loop {
                        let mut hits = (0..LANES)
                            .fold(0_u64, |hits, lane| hits | u64::from(places[lane] < length) << lane);
                        let is_last = hits == 0 || primes[start] >= length;
                        while hits != 0 {
                            let lane = hits.trailing_zeros() as usize % LANES;
                            buckets.push(places[lane] as usize, start + lane);
                            hits &= hits - 1;
                        }
                        if is_last {
                            break;
                        }
                        places.iter_mut().zip(&primes[start..]).for_each(|(place, prime)| *place += prime);
                    }
                }
            }
            buckets.end_slice(slice.start, self.logarithms[slice.start]);
        }
    }

    /// Each x at which the polynomial factors.
    #[inline(always)]
    fn smooth_values(&self, family: &Family, room: &mut Room) -> Vec<(i64, Factors)> {
        let Room { sums, buckets, starts } = room;
        starts.clear();
        starts.extend(
            family.roots[0].iter().zip(&family.roots[1]).take(self.small_count).map(|(&a, &b)| [a, b]),
        );

        let line = self.length.min(BLOCK);
        let mut found = Vec::new();
        for block in 0..self.length / line {
            sums[..line].fill(self.handicap);
            sieve_line(sums, 0..line, &self.primes, &family.logarithms, starts);
            buckets.add_to(block, sums);

            let x = |place: usize| (block * BLOCK + place) as i64 - self.length as i64 / 2;
            let mut survivors: Vec<(usize, Survivor)> = Vec::new();
            let chunks = sums[..line].chunks_exact(64).zip((0..).step_by(64));
            for (chunk, start) in
                chunks.filter(|(chunk, _)| chunk.iter().fold(0, |any, sum| any | sum) >= 128)
            {
                for place in (start..start + 64).filter(|place| chunk[place - start] >= 128) {
                    let value = (&family.leading * x(place) + &family.middle) * x(place) + &family.constant;
                    let survivor =
                        self.finisher.sift(value.unsigned_abs(), usize::from(sums[place] - self.handicap));
                    survivors.extend(survivor.map(|survivor| (place, survivor)));
                }
            }
            if !survivors.is_empty() {
                let hits =
                    buckets.primes_at(block, survivors.iter().map(|found| found.0), &self.primes, sums);
                for (place, survivor) in survivors {
                    let primes = hits.iter().filter(|hit| hit.0 == place).map(|hit| hit.1);
                    found.extend(
                        self.finisher
                            .finish(survivor, primes, BLOCK as u64)
                            .map(|factors| (x(place), factors)),
                    );
                }
            }
        }
        found
    }
}

/// What the polynomials of a task use in turn.
struct Room {
    sums: Box<Sums>,
    buckets: Buckets,
    starts: Vec<[u32; 2]>,
}

impl Root {
    fn of(ideal: &Prime, trace: &IBig) -> Option<Self> {
        let (prime, form) = (ideal.prime(), &ideal.forms()[0]);
        (prime > 2 && ideal.residue_degree() == 1).then(|| {
            let value = word::product(form[1], word::inverse(form[0], prime), prime);
            Self { prime, root: (2 * value + prime - Word(prime).residue(trace)) % prime }
        })
    }
}

impl Family {
    /// Goes to the next B in Gray's order, which changes the sign of one term.
    #[inline(always)]
    fn advance(&mut self, index: usize, primes: &[u32]) {
        let changed = index.trailing_zeros() as usize;
        self.middle -= 2 * &self.terms[changed];
        self.terms[changed] *= -1;
        for roots in &mut self.roots {
            for ((root, &step), &prime) in roots.iter_mut().zip(&self.steps[changed]).zip(primes) {
                *root = (*root + step).min((*root + step).wrapping_sub(prime));
            }
        }
        for (step, &prime) in self.steps[changed].iter_mut().zip(primes) {
            *step = prime - *step;
        }
    }
}
