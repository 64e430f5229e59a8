//! Chooses the instructions at run time, and enters code that is compiled for them.

use std::sync::LazyLock;

use super::residues::{Lanes, Narrow, Split, Wide};
use super::simd::{Scalar, Simd, Twice};

pub const MOST_LANES: usize = 64;

/// The instructions that the kernels run on.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Kernel(Instructions);

/// Holding one of pulp's values proves that the processor has those instructions.
#[derive(Clone, Copy, Debug)]
enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
    #[cfg(target_arch = "aarch64")]
    Neon(pulp::aarch64::Neon),
}

impl Kernel {
    /// Plain arithmetic that every processor has.
    pub fn portable() -> Self {
        Self(Instructions::Portable)
    }

    /// The widest vectors that this processor has, unless the environment variable `CLASSBOUND_KERNEL` names others that it
    /// has: `avx512`, `avx2`, `neon` or `portable`.
    #[inline]
    pub fn fastest() -> Self {
        static CHOSEN: LazyLock<Kernel> = LazyLock::new(|| {
            let named = Kernel::all().find(|kernel| {
                std::env::var_os("CLASSBOUND_KERNEL").is_some_and(|name| name == kernel.name())
            });
            named.or(Kernel::all().next()).unwrap_or(Kernel::portable())
        });
        *CHOSEN
    }

    /// All that this processor has, widest first.
    #[doc(hidden)]
    pub fn all() -> impl Iterator<Item = Self> {
        let found = [
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V4::try_new().map(Instructions::Avx512),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(Instructions::Avx2),
            #[cfg(target_arch = "aarch64")]
            pulp::aarch64::Neon::try_new().map(Instructions::Neon),
            Some(Instructions::Portable),
        ];
        found.into_iter().flatten().map(Self)
    }

    #[doc(hidden)]
    pub fn name(self) -> &'static str {
        match self.0 {
            Instructions::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512(_) => "avx512",
            #[cfg(target_arch = "aarch64")]
            Instructions::Neon(_) => "neon",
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
    run_in_vectors::<I, T>(kernel, task).unwrap_or_else(run_portably)
}

/// A function of its own, since the compiler's time grows faster than the size of a function.
#[inline(never)]
fn run_portably<T: Task>(task: T) -> T::Output {
    task.run(Two::of(Scalar))
}

/// Gives the task back if the kernel is the portable one.
fn run_in_vectors<I: Interleaving, T: Task>(kernel: Kernel, task: T) -> Result<T::Output, T> {
    match kernel.0 {
        Instructions::Portable => Err(task),
        #[cfg(target_arch = "x86_64")]
        Instructions::Avx2(avx2) => Ok(avx2.vectorize(Call(I::of(avx2), task))),
        #[cfg(target_arch = "x86_64")]
        Instructions::Avx512(avx512) => Ok(avx512.vectorize(Call(I::of(avx512), task))),
        #[cfg(target_arch = "aarch64")]
        Instructions::Neon(neon) => Ok(neon.vectorize(Call(I::of(neon), task))),
    }
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
struct Call<S, T>(S, T);

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
impl<S: Simd, T: Task> pulp::NullaryFnOnce for Call<S, T> {
    type Output = T::Output;

    #[inline(always)]
    fn call(self) -> T::Output {
        self.1.run(self.0)
    }
}

/// Runs plain code, compiled for the widest vectors. Mark the closure `inline(always)`.
#[inline(always)]
pub fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    struct Plain<F>(F);
    impl<T, F: FnOnce() -> T> Task for Plain<F> {
        type Output = T;

        #[inline(always)]
        fn run<S: Simd>(self, _: S) -> T {
            self.0()
        }
    }
    run::<One, _>(Kernel::fastest(), Plain(work))
}

/// Work modulo a prime in each lane.
pub trait ModularTask {
    type Output;
    fn run<L: Lanes>(self, simd: L::Simd) -> Self::Output;
}

/// Runs a task with the narrowest sums that hold `terms` products modulo primes up to `largest`.
///
/// Sums of two words need twice the registers, so they have an interleaving of their own, `J`.
///
/// # Panics
/// If no sums do.
pub fn run_modulo<I: Interleaving, J: Interleaving, T: ModularTask>(
    kernel: Kernel,
    terms: usize,
    largest: u64,
    task: T,
) -> T::Output {
    assert!(Wide::<Scalar>::holds(terms, largest), "a batch outside the kernel's range");
    if Narrow::<Scalar>::holds(terms, largest) {
        run::<I, _>(kernel, InNarrowSums(task))
    } else if Split::<Scalar>::holds(terms, largest) {
        run::<J, _>(kernel, InSplitSums(task))
    } else {
        run::<One, _>(kernel, InWideSums(task))
    }
}

/// [`run_modulo`] for a task that is slow to compile. It is not compiled for the widest sums or the portable kernel, and
/// gives `None` there.
pub fn run_modulo_if_usual<I: Interleaving, J: Interleaving, T: ModularTask>(
    kernel: Kernel,
    terms: usize,
    largest: u64,
    task: T,
) -> Option<T::Output> {
    if Narrow::<Scalar>::holds(terms, largest) {
        run_in_vectors::<I, _>(kernel, InNarrowSums(task)).ok()
    } else if Split::<Scalar>::holds(terms, largest) {
        run_in_vectors::<J, _>(kernel, InSplitSums(task)).ok()
    } else {
        None
    }
}

macro_rules! in_sums {
    ($($name:ident: $sums:ident),*) => {$(
        struct $name<T>(T);

        impl<T: ModularTask> Task for $name<T> {
            type Output = T::Output;

            #[inline(always)]
            fn run<S: Simd>(self, simd: S) -> T::Output {
                self.0.run::<$sums<S>>(simd)
            }
        }
    )*};
}
in_sums!(InNarrowSums: Narrow, InSplitSums: Split, InWideSums: Wide);
