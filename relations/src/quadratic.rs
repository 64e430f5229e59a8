//! A self-initialising sieve for quadratic fields (Jacobson).
//!
//! The element A·x + (B + √D)/2 has the norm A·(A·x² + B·x + C), where B² − 4AC = D. A is a product of k primes, so it has 2ᵏ⁻¹
//! values of B, and going from one to the next moves each root of the polynomial by one addition.

use classbound_arith::integer::{scaled_float, word};
use classbound_arith::lanes::vectorised;
use classbound_arith::modular::{Quotient, Word};
use classbound_field::integers::{Integers, Prime};
use dashu_base::BitTest;
use dashu_int::IBig;

use crate::harvest::Smooth;
use crate::moduli::Moduli;
use crate::trial::{Cofactor, Divisors};
use crate::tuning::Tuning;

/// The lengths of D for which this beats lattices, and for which the values fit in 128 bits.
pub(crate) const DISCRIMINANT_BITS: std::ops::Range<usize> = 64..216;
/// Smaller primes cost the most to sieve, and tell the least.
const LEAST_SIEVED: u32 = 40;
/// The bits that a value may lack, beyond a large prime, and still be factored.
const SLACK: f64 = 7.0;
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
    divisors: Divisors,
    /// Those of the base that are sieved, their roots, and the length of each in bits.
    moduli: Moduli,
    roots: Vec<f64>,
    primes: Vec<u32>,
    logarithms: Vec<u8>,
    /// x runs over this many values around 0.
    length: usize,
    best_leading: f64,
    factor_count: usize,
    /// Where a sum starts, so that it reaches 128 if the value is worth factoring.
    handicap: u8,
    large: u64,
}

/// The polynomials of one A.
struct Family {
    leading: i128,
    middle: i128,
    /// B is the sum of these, with any signs.
    terms: Vec<i128>,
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
        if integers.degree() != 2 || !DISCRIMINANT_BITS.contains(&discriminant.bit_len()) {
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
            base.iter().copied().filter(|root| root.prime >= LEAST_SIEVED.into() && root.root != 0).collect();
        let (size, length) = (scaled_float(&discriminant, 0).abs().sqrt(), tuning.interval);
        let best_leading =
            size * if discriminant < IBig::ZERO { 1.0 } else { std::f64::consts::SQRT_2 } / length as f64;
        let typical_factor = (tuning.smooth as f64 / 6.0).min(1500.0);
        let large = tuning.large.unwrap_or(1);
        let wanted_bits = libm::log2(size * length as f64 / 4.0 / large as f64) - SLACK;
        Some(Self {
            divisors: Divisors::new(&base.iter().map(|root| root.prime).collect::<Vec<_>>()),
            primes: sieved.iter().map(|root| root.prime as u32).collect(),
            logarithms: sieved.iter().map(|root| (libm::log2(root.prime as f64) + 0.5) as u8).collect(),
            factor_count: (libm::log(best_leading) / libm::log(typical_factor)).ceil() as usize,
            handicap: 128 - wanted_bits as u8,
            discriminant,
            trace,
            base,
            moduli: Moduli::new(sieved.iter().map(|root| root.prime)),
            roots: sieved.iter().map(|root| root.root as f64).collect(),
            length,
            best_leading,
            large,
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
            let choice = near[random.usize(..near.len())];
            if factors.iter().all(|root| root.prime != choice.prime) {
                factors.push(choice);
                rest /= choice.prime as f64;
            }
        }
        factors
    }

    fn family(&self, factors: &[Root], count: usize, random: &mut fastrand::Rng) -> Family {
        let leading: i128 = factors.iter().map(|root| i128::from(root.prime)).product();
        let term = |&Root { prime, root }: &Root| {
            let others = leading / i128::from(prime);
            let factor =
                word::product(root, word::inverse((others % i128::from(prime)) as u64, prime), prime);
            others * i128::from(factor) * if random.bool() { 1 } else { -1 }
        };
        let mut terms: Vec<i128> = factors.iter().rev().map(term).filter(|&term| term != 0).collect();
        let sum: i128 = terms.iter().sum();
        let middle = if (sum % 2 == 0) == (&self.discriminant % 2_i8 == 0) { sum } else { sum + leading };
        terms.truncate((count.next_power_of_two().ilog2() as usize).min(terms.len().saturating_sub(1)));
        vectorised(
            #[inline(always)]
            || {
                let moduli = &self.moduli;
                let inverses = moduli.inverses(&moduli.residues(2 * leading));
                let over_doubled = |values: &[f64], shift: f64| moduli.products(values, &inverses, shift);
                let (negated, half) = (moduli.residues(-middle), (self.length / 2) as f64);
                let root = |sign: f64| -> Vec<f64> {
                    negated.iter().zip(&self.roots).map(|(b, root)| b + sign * root).collect()
                };
                let roots = [over_doubled(&root(1.0), half), over_doubled(&root(-1.0), half)];
                let mut steps = Vec::new();
                for &term in &terms {
                    steps.push(over_doubled(&moduli.residues(2 * term), 0.0));
                }
                let logarithms = self
                    .logarithms
                    .iter()
                    .zip(&inverses)
                    .map(|(&bits, &inverse)| if inverse == 0.0 { 0 } else { bits });
                Family { leading, middle, terms, steps, roots, logarithms: logarithms.collect() }
            },
        )
    }

    /// Smooth elements from up to `count` polynomials of one family. They lie in the target, or in its conjugate.
    pub fn harvest(&self, target: Option<&Prime>, count: usize, seed: u64) -> Vec<Smooth> {
        let mut random = fastrand::Rng::with_seed(seed);
        let factors = self.factors(target, &mut random);
        let mut family = self.family(&factors, count, &mut random);
        let (mut sums, mut found) = (vec![0; self.length + 1], Vec::new());
        for index in 0..count.min(1 << family.terms.len()) {
            if index > 0 {
                vectorised(
                    #[inline(always)]
                    || family.advance(index, &self.primes),
                );
            }
            self.sieve(&family, &mut sums);
            let constant = (IBig::from(family.middle).pow(2) - &self.discriminant) / (4 * family.leading);
            let Ok(constant) = i128::try_from(constant) else { break };
            let blocks = sums[..self.length].chunks_exact(64).enumerate();
            for (block, sums) in blocks.filter(|(_, sums)| sums.iter().fold(0, |any, sum| any | sum) >= 128) {
                let places = (0..64).filter(|&k| sums[k] >= 128).map(|k| (64 * block + k) as i128);
                found.extend(
                    places.filter_map(|k| {
                        self.factor(&family, constant, k - self.length as i128 / 2, &factors)
                    }),
                );
            }
        }
        found
    }

    fn sieve(&self, family: &Family, sums: &mut [u8]) {
        sums.fill(self.handicap);
        let (length, [first, second]) = (sums.len() - 1, &family.roots);
        for (((&prime, &logarithm), &first), &second) in
            self.primes.iter().zip(&family.logarithms).zip(first).zip(second)
        {
            let (prime, mut low, mut high) = (prime as usize, first as usize, second as usize);
            // A count that is the same for neighbouring primes keeps the branch predictable.
            for _ in 0..length as u32 / prime as u32 {
                sums[low] = sums[low].wrapping_add(logarithm);
                sums[high] = sums[high].wrapping_add(logarithm);
                (low, high) = (low + prime, high + prime);
            }
            // The last cell takes the misses.
            for place in [low.min(length), high.min(length)] {
                sums[place] = sums[place].wrapping_add(logarithm);
            }
        }
    }

    fn factor(&self, family: &Family, constant: i128, x: i128, factors: &[Root]) -> Option<Smooth> {
        let value = (family.leading * x + family.middle).checked_mul(x)?.checked_add(constant)?;
        let mut cofactor = Cofactor::new(value.unsigned_abs());
        self.divisors.divide(&mut cofactor, 0..self.divisors.groups());
        let Cofactor { rest, mut primes } = cofactor;
        (rest <= self.large.into()).then(|| {
            let large = (rest > 1).then_some(rest as u64);
            primes.extend(factors.iter().map(|root| root.prime).chain(large));
            let first = family.leading * x + (family.middle - &self.trace) / 2;
            Smooth { element: vec![first, IBig::ONE], primes, large }
        })
    }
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
        self.middle -= 2 * self.terms[changed];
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
