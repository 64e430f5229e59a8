//! Establishes the number of distinct roots of a polynomial in a finite field, for many primes at once.
//!
//! Each algorithm is written once over [`Lanes`]. All arithmetic is exact, so every kernel gives the same counts.

mod binomial;
mod frobenius;
mod recurrence;
mod small;
mod sparse;
mod tiled;

use binomial::PowerResidue;
use classbound_arith::cyclotomic::Cyclotomic;
use classbound_arith::lanes::digits::{Digits, Powers, Reducer, blank_powers};
use classbound_arith::lanes::{
    Eight, Floats, Four, Interleaving, Lanes, MOST_LANES, ModularTask, One, Simd, Two, run_modulo,
    run_modulo_if_usual,
};
use dashu_int::{IBig, UBig};
use frobenius::Coefficients;
use small::Small;
use sparse::Sparse;
use tiled::Tiled;

use crate::shape::Shape;
use crate::{Kernel, Polynomial, cyclotomic};

/// The count of a lane whose prime needs a closer look.
const SUSPECT: f64 = u16::MAX as f64;

/// Primes, with the size of the finite field to count in for each.
#[derive(Clone, Copy)]
struct Batch<'a> {
    primes: &'a [u64],
    sizes: &'a [u64],
}

impl Batch<'_> {
    fn largest(self) -> u64 {
        assert!(self.primes.len() == self.sizes.len(), "a batch outside the kernel's range");
        self.primes.iter().copied().max().unwrap_or(0)
    }
}

trait Job {
    type Scratch<L: Lanes>;
    /// The most products that it adds up before reducing.
    fn terms(&self) -> usize;
    fn scratch<L: Lanes>(&self, lanes: L) -> Self::Scratch<L>;
    fn count<L: Lanes>(&self, lanes: L, batch: Batch<'_>, scratch: &mut Self::Scratch<L>) -> Floats<L>;
}

fn run<I: Interleaving, J: Interleaving>(kernel: Kernel, job: &impl Job, batch: Batch<'_>) -> Vec<u16> {
    run_modulo::<I, J, _>(kernel, job.terms(), batch.largest(), Call(job, batch))
}

fn run_tiled(kernel: Kernel, f: &Coefficients, batch: Batch<'_>) -> Vec<u16> {
    run::<Two, One>(kernel, &Tiled(f), batch)
}

/// The code of these degrees is long. So it is compiled only for the usual cases, and the general kernel takes the others.
fn run_unrolled<const N: usize, J: Interleaving>(
    kernel: Kernel,
    f: &Coefficients,
    batch: Batch<'_>,
) -> Vec<u16> {
    let job = Small::<N>(f);
    let counts = run_modulo_if_usual::<Two, J, _>(kernel, job.terms(), batch.largest(), Call(&job, batch));
    counts.unwrap_or_else(|| run_tiled(kernel, f, batch))
}

struct Call<'a, J>(&'a J, Batch<'a>);

impl<J: Job> ModularTask for Call<'_, J> {
    type Output = Vec<u16>;

    #[inline(always)]
    fn run<L: Lanes>(self, simd: L::Simd) -> Vec<u16> {
        run_in::<L>(simd, self.0, self.1)
    }
}

#[inline(always)]
fn run_in<L: Lanes>(simd: L::Simd, job: &impl Job, batch: Batch<'_>) -> Vec<u16> {
    let width = L::Simd::LANES;
    let mut counts = Vec::with_capacity(batch.primes.len() + width);
    let mut scratch = job.scratch(L::new(simd, simd.splat(2.0)));
    let (mut last_primes, mut last_sizes, mut results) =
        ([2; MOST_LANES], [2; MOST_LANES], [0.0; MOST_LANES]);
    for (mut primes, mut sizes) in batch.primes.chunks(width).zip(batch.sizes.chunks(width)) {
        if primes.len() < width {
            last_primes.fill(primes[0]);
            last_sizes.fill(sizes[0]);
            last_primes[..primes.len()].copy_from_slice(primes);
            last_sizes[..sizes.len()].copy_from_slice(sizes);
            (primes, sizes) = (&last_primes, &last_sizes);
        }
        let lanes = L::new(simd, simd.to_floats(simd.load(&primes[..width])));
        simd.store(job.count(lanes, Batch { primes, sizes }, &mut scratch), &mut results);
        // Adding 2⁵² leaves a small integer in the low bits.
        counts.extend(results[..width].iter().map(|count| (count + (1_u64 << 52) as f64).to_bits() as u16));
    }
    counts.truncate(batch.primes.len());
    counts
}

/// Marks the primes that divide an integer.
impl Job for Digits {
    type Scratch<L: Lanes> = Powers<L>;

    fn terms(&self) -> usize {
        1
    }
    #[inline(always)]
    fn scratch<L: Lanes>(&self, lanes: L) -> Powers<L> {
        blank_powers(lanes)
    }
    #[inline(always)]
    fn count<L: Lanes>(&self, lanes: L, _: Batch<'_>, powers: &mut Powers<L>) -> Floats<L> {
        let divides = lanes.is_zero(Reducer::new(lanes, Digits::count(self), powers).residue(self));
        lanes.simd().select(divides, lanes.constant(1.0), lanes.constant(0.0))
    }
}

/// Trial division in lanes.
#[doc(hidden)]
pub fn divisors_among<'a>(number: &UBig, primes: &'a [u64]) -> impl Iterator<Item = u64> + use<'a> {
    let marks = run::<Eight, Eight>(
        Kernel::fastest(),
        &Digits::new(number.as_ibig()),
        Batch { primes, sizes: primes },
    );
    primes.iter().zip(marks).filter(|(_, mark)| *mark == 1).map(|(&prime, _)| prime)
}

/// Counts the distinct roots of a polynomial in finite fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RootCounter {
    kernel: Kernel,
    method: Method,
}

#[derive(Clone, Debug)]
enum Method {
    Linear,
    General(Coefficients),
    Binomial(PowerResidue),
    Cyclotomic(Cyclotomic),
}

impl RootCounter {
    /// The count for a prime that the kernel leaves to the caller: one that divides the leading coefficient or,
    /// in a special family, may be ramified.
    pub const SUSPECT: u16 = u16::MAX;

    /// A counter that uses no special form of the polynomial.
    pub fn general(polynomial: &Polynomial, kernel: Kernel) -> Self {
        Self::with_shape(polynomial, &Shape::General, &UBig::ONE, kernel)
    }

    /// A counter that recognises binomials and cyclotomic polynomials.
    pub fn new(polynomial: &Polynomial, kernel: Kernel) -> Self {
        Self::with_shape(polynomial, &Shape::of(polynomial), &UBig::ONE, kernel)
    }

    /// The primes of `guard`, a divisor of the discriminant, will be suspect.
    pub(crate) fn with_shape(polynomial: &Polynomial, shape: &Shape, guard: &UBig, kernel: Kernel) -> Self {
        let method = match shape {
            Shape::Cyclotomic(field) => Method::Cyclotomic(*field),
            Shape::Binomial(binomial) => Method::Binomial(PowerResidue::new(binomial, polynomial.degree())),
            Shape::General if polynomial.degree() == 1 => Method::Linear,
            Shape::General => {
                Method::General(Coefficients::new(polynomial.coefficients(), &IBig::from(guard.clone())))
            }
        };
        Self { kernel, method }
    }

    /// For each prime, the number of roots in the field whose size, a power of it, is the matching entry of `sizes`.
    ///
    /// # Panics
    /// If the lengths differ, or a prime exceeds 2³⁷.
    pub fn count(&self, primes: &[u64], sizes: &[u64]) -> Vec<u16> {
        let (kernel, batch) = (self.kernel, Batch { primes, sizes });
        match &self.method {
            Method::Linear => vec![1; primes.len()],
            Method::Binomial(job) => run::<Eight, Eight>(kernel, job, batch),
            Method::Cyclotomic(field) => {
                let degree = field.degree() as u16;
                let count = |(&prime, &size): (&u64, &u64)| match prime <= field.order
                    && field.order.is_multiple_of(prime)
                {
                    true => Self::SUSPECT,
                    false => degree * u16::from(cyclotomic::splits_in(*field, size)),
                };
                primes.iter().zip(sizes).map(count).collect()
            }
            Method::General(f) => match f.degree() {
                2 => run::<Four, Two>(kernel, &Small::<2>(f), batch),
                3 => run::<Four, Two>(kernel, &Small::<3>(f), batch),
                4 => run::<Two, Two>(kernel, &Small::<4>(f), batch),
                5 => run_unrolled::<5, Two>(kernel, f, batch),
                6 => run_unrolled::<6, One>(kernel, f, batch),
                7 => run_unrolled::<7, One>(kernel, f, batch),
                8 => run_unrolled::<8, One>(kernel, f, batch),
                9 => run_unrolled::<9, One>(kernel, f, batch),
                10 => run_unrolled::<10, One>(kernel, f, batch),
                _ if f.is_sparse() => run::<One, One>(kernel, &Sparse::new(f), batch),
                _ => run_tiled(kernel, f, batch),
            },
        }
    }

    /// Roughly the cycles that one prime costs.
    pub(crate) fn cost(&self) -> u64 {
        match &self.method {
            Method::General(f) => 3 * (f.degree() as u64 + 2).pow(2),
            _ => 60,
        }
    }
}
