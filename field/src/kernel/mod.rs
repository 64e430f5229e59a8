//! Counts the roots of one polynomial modulo many primes at once, one prime to a vector lane.
//!
//! Each algorithm is written once over [`Lanes`]. All arithmetic is exact, so every kernel gives the same counts.

mod binomial;
mod digits;
mod frobenius;
mod lanes;
mod products;
mod simd;
mod small;
mod tiled;

use dashu_int::{IBig, UBig};

use crate::Polynomial;
use crate::cyclotomic::Cyclotomic;
use crate::shape::Shape;
use binomial::PowerResidue;
use digits::{Digits, Powers, Reducer, blank_powers};
use frobenius::Coefficients;
use lanes::{Floats, Lanes, Narrow, Wide};
use simd::{Scalar, Simd, Twice};
use small::Small;
use tiled::Tiled;

const MOST_LANES: usize = 32;
/// The count of a lane whose prime needs a closer look.
const SUSPECT: f64 = u16::MAX as f64;

/// The instructions that the kernels run on.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Kernel {
    #[cfg(target_arch = "x86_64")]
    avx2: Option<pulp::x86::V3>,
}

impl Kernel {
    /// Plain arithmetic that every processor has.
    pub fn portable() -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            avx2: None,
        }
    }

    /// AVX2 and FMA if this processor has them.
    pub fn fastest() -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            avx2: pulp::x86::V3::try_new(),
        }
    }
}

/// Primes, with the size of the finite field to count in for each.
#[derive(Clone, Copy)]
struct Batch<'a> {
    primes: &'a [u64],
    sizes: &'a [u64],
}

trait Job {
    type Scratch<L: Lanes>;
    /// The most products that it adds up before reducing.
    fn terms(&self) -> usize;
    fn scratch<L: Lanes>(&self, lanes: L) -> Self::Scratch<L>;
    fn count<L: Lanes>(&self, lanes: L, batch: Batch<'_>, scratch: &mut Self::Scratch<L>) -> Floats<L>;
}

/// How many vectors a job works on at once: more hide latency, fewer leave registers for its tiles.
trait Interleaving {
    type Of<S: Simd>: Simd;
    fn of<S: Simd>(simd: S) -> Self::Of<S>;
}

struct One;
struct Doubled<I>(I);
type Two = Doubled<One>;
type Four = Doubled<Two>;
type Eight = Doubled<Four>;

impl Interleaving for One {
    type Of<S: Simd> = S;
    #[inline(always)]
    fn of<S: Simd>(simd: S) -> S {
        simd
    }
}

impl<I: Interleaving> Interleaving for Doubled<I> {
    type Of<S: Simd> = Twice<I::Of<S>>;
    #[inline(always)]
    fn of<S: Simd>(simd: S) -> Self::Of<S> {
        Twice(I::of(simd))
    }
}

impl Kernel {
    fn run<I: Interleaving>(self, job: &impl Job, batch: Batch<'_>) -> Vec<u16> {
        let largest = batch.primes.iter().copied().max().unwrap_or(0);
        assert!(
            Wide::<Scalar>::holds(job.terms(), largest) && batch.primes.len() == batch.sizes.len(),
            "a batch outside the kernel's range"
        );
        let narrow = Narrow::<Scalar>::holds(job.terms(), largest);
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = self.avx2 {
            return if narrow {
                avx2.vectorize(Call::<Narrow<_>, _>(I::of(avx2), job, batch))
            } else {
                avx2.vectorize(Call::<Wide<_>, _>(I::of(avx2), job, batch))
            };
        }
        if narrow {
            run_in::<Narrow<_>>(Two::of(Scalar), job, batch)
        } else {
            run_in::<Wide<_>>(Two::of(Scalar), job, batch)
        }
    }
}

/// A closure would not do: the shim that calls it is not inlined, and so is compiled without AVX2.
#[cfg(target_arch = "x86_64")]
struct Call<'a, L: Lanes, J>(L::Simd, &'a J, Batch<'a>);

#[cfg(target_arch = "x86_64")]
impl<L: Lanes, J: Job> pulp::NullaryFnOnce for Call<'_, L, J> {
    type Output = Vec<u16>;

    #[inline(always)]
    fn call(self) -> Vec<u16> {
        run_in::<L>(self.0, self.1, self.2)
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
        let divides = lanes.is_zero(Reducer::new(lanes, self.len(), powers).residue(self));
        lanes.simd().select(divides, lanes.constant(1.0), lanes.constant(0.0))
    }
}

/// Trial division in lanes.
pub(crate) fn divisors_among<'a>(number: &UBig, primes: &'a [u64]) -> impl Iterator<Item = u64> + use<'a> {
    let marks =
        Kernel::fastest().run::<Eight>(&Digits::new(number.as_ibig()), Batch { primes, sizes: primes });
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
            Method::Binomial(job) => kernel.run::<Eight>(job, batch),
            Method::Cyclotomic(field) => {
                let degree = field.degree() as u16;
                let count = |(&prime, &size): (&u64, &u64)| match prime <= field.order
                    && field.order.is_multiple_of(prime)
                {
                    true => Self::SUSPECT,
                    false => degree * u16::from(field.splits_in(size)),
                };
                primes.iter().zip(sizes).map(count).collect()
            }
            Method::General(f) => match f.degree() {
                2 => kernel.run::<Four>(&Small::<2>(f), batch),
                3 => kernel.run::<Four>(&Small::<3>(f), batch),
                4 => kernel.run::<Two>(&Small::<4>(f), batch),
                5 => kernel.run::<Two>(&Small::<5>(f), batch),
                6 => kernel.run::<Two>(&Small::<6>(f), batch),
                7 => kernel.run::<Two>(&Small::<7>(f), batch),
                8 => kernel.run::<Two>(&Small::<8>(f), batch),
                // Tiles of four are the faster, unless they need more padding.
                n if n < 24 || n.next_multiple_of(3) < n.next_multiple_of(4) && n < 30 => {
                    kernel.run::<Two>(&Tiled::<3>(f), batch)
                }
                _ => kernel.run::<One>(&Tiled::<4>(f), batch),
            },
        }
    }

    /// Roughly the cycles that one prime costs.
    pub(crate) fn cost(&self) -> u64 {
        match &self.method {
            Method::General(f) => 6 * (f.degree() as u64 + 2).pow(2),
            _ => 60,
        }
    }
}
