//! The two traits that every formula is generic over.

use core::fmt::Debug;
use core::ops::{Add, Div, Mul, Neg, Sub};

use crate::{Double, Logs, elementary};

pub(crate) mod sealed {
    pub trait Sealed {}
}

/// A real number: `f64`, [`Double`], or a [`Ball`](crate::Ball) over either.
pub trait Real:
    sealed::Sealed
    + Copy
    + Debug
    + Send
    + Sync
    + From<f64>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
{
    /// Whether series must run to double-double precision.
    const DOUBLED: bool;

    /// The number that `value` approximates with a relative error of at most 2⁻⁹⁸.
    fn constant(value: Double) -> Self;

    /// The nearest `f64`, or the midpoint of a ball. Good for choosing a formula, never for a proof.
    fn approx(self) -> f64;

    /// An upper bound on the absolute value.
    fn magnitude(self) -> f64;

    /// Accounts for a neglected term of size at most `error`. Only balls keep the account.
    fn widened(self, _error: f64) -> Self {
        self
    }

    /// The square root.
    fn sqrt(self) -> Self;

    /// The natural logarithm.
    fn ln(self) -> Self {
        elementary::ln(self)
    }

    /// log(1 + x), accurate near zero.
    fn ln_1p(self) -> Self {
        elementary::ln_1p(self)
    }

    /// The exponential, for |x| ≤ 600.
    fn exp(self) -> Self {
        elementary::exp(self)
    }

    /// eˣ − 1, accurate near zero.
    fn exp_m1(self) -> Self {
        elementary::exp_m1(self)
    }

    /// An integer, rounded if it is too long.
    fn integer(value: i128) -> Self {
        Self::constant(Double::from_integer(value))
    }
}

/// A floating-point type with a known rounding error: the midpoint of a ball.
pub trait Float: Real + PartialOrd {
    /// Bounds the relative error of `+`, `-`, `*`, `/` and `sqrt`, barring underflow.
    const EPSILON: f64;

    /// log n for 1 ≤ n < 2⁵³, with a relative error of at most 16·[`EPSILON`](Self::EPSILON).
    fn ln_integer(logs: &mut Logs, n: u64) -> Self;
}

impl sealed::Sealed for f64 {}

/// Plain `f64` takes its elementary functions from libm. Balls never do.
impl Real for f64 {
    const DOUBLED: bool = false;

    #[inline]
    fn constant(value: Double) -> Self {
        value.high()
    }
    #[inline]
    fn approx(self) -> f64 {
        self
    }
    #[inline]
    fn magnitude(self) -> f64 {
        self.abs()
    }
    #[inline]
    fn sqrt(self) -> Self {
        libm::sqrt(self)
    }
    fn ln(self) -> Self {
        libm::log(self)
    }
    fn ln_1p(self) -> Self {
        libm::log1p(self)
    }
    fn exp(self) -> Self {
        libm::exp(self)
    }
    fn exp_m1(self) -> Self {
        libm::expm1(self)
    }
}

impl Float for f64 {
    const EPSILON: f64 = f64::EPSILON;

    #[inline]
    fn ln_integer(logs: &mut Logs, n: u64) -> Self {
        logs.of(n)
    }
}

/// 2^exponent, for a normal result.
pub(crate) const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}
