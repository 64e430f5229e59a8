//! Chooses the instructions at run time, and enters code that is compiled for them.

use super::residues::{Lanes, Narrow, Wide};
use super::simd::{Scalar, Simd, Twice};

pub const MOST_LANES: usize = 32;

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

/// How many vectors a job works on at once: more hide latency, fewer leave registers for its tiles.
pub trait Interleaving {
    type Of<S: Simd>: Simd;
    fn of<S: Simd>(simd: S) -> Self::Of<S>;
}

pub struct One;
pub struct Doubled<I>(I);
pub type Two = Doubled<One>;
pub type Four = Doubled<Two>;
pub type Eight = Doubled<Four>;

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

/// Work in lanes. A closure would not do: it cannot be generic, and the shim that calls it is compiled without the
/// instructions. For the same reason, `run` and all that it calls must be `inline(always)`.
pub trait Task {
    type Output;
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

pub fn run<I: Interleaving, T: Task>(kernel: Kernel, task: T) -> T::Output {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = kernel.avx2 {
        return avx2.vectorize(Call(I::of(avx2), task));
    }
    task.run(Two::of(Scalar))
}

#[cfg(target_arch = "x86_64")]
struct Call<S, T>(S, T);

#[cfg(target_arch = "x86_64")]
impl<S: Simd, T: Task> pulp::NullaryFnOnce for Call<S, T> {
    type Output = T::Output;

    #[inline(always)]
    fn call(self) -> T::Output {
        self.1.run(self.0)
    }
}

/// Work modulo a prime in each lane.
pub trait ModularTask {
    type Output;
    fn run<L: Lanes>(self, simd: L::Simd) -> Self::Output;
}

/// Runs a task with the narrowest sums that hold `terms` products modulo primes up to `largest`.
///
/// # Panics
/// If no sums do.
pub fn run_modulo<I: Interleaving, T: ModularTask>(
    kernel: Kernel,
    terms: usize,
    largest: u64,
    task: T,
) -> T::Output {
    assert!(Wide::<Scalar>::holds(terms, largest), "a batch outside the kernel's range");
    if Narrow::<Scalar>::holds(terms, largest) {
        run::<I, _>(kernel, Sums::<T, false>(task))
    } else {
        run::<I, _>(kernel, Sums::<T, true>(task))
    }
}

struct Sums<T, const WIDE: bool>(T);

impl<T: ModularTask, const WIDE: bool> Task for Sums<T, WIDE> {
    type Output = T::Output;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> T::Output {
        if const { WIDE } { self.0.run::<Wide<S>>(simd) } else { self.0.run::<Narrow<S>>(simd) }
    }
}
