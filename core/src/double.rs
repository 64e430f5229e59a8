//! Double-double arithmetic.

use core::ops::{Add, Div, Mul, Neg, Sub};

use crate::real::{power_of_two, sealed};
use crate::{Float, Logs, Real};

/// An unevaluated sum of two `f64`, good to about 32 digits, for magnitudes from 10⁻²⁷⁰ to 10²⁹⁰.
///
/// With u = 2⁻⁵³, the relative errors of sum, product and quotient are below 4u², 7u² and 16u² (Joldes, Muller
/// and Popescu, *Tight and rigorous error bounds for basic building blocks of double-word arithmetic*).
/// No fused multiply-add is used, so every processor gives the same bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
#[non_exhaustive]
pub struct Double {
    high: f64,
    low: f64,
}

/// Knuth's exact sum.
#[inline]
pub(crate) const fn two_sum(a: f64, b: f64) -> Double {
    let high = a + b;
    let from_b = high - a;
    Double { high, low: (a - (high - from_b)) + (b - from_b) }
}

/// Dekker's exact sum, for |a| ≥ |b|.
#[inline]
const fn ordered_sum(a: f64, b: f64) -> Double {
    let high = a + b;
    Double { high, low: b - (high - a) }
}

/// Dekker's exact product.
#[inline]
const fn two_product(a: f64, b: f64) -> Double {
    const fn halves(x: f64) -> (f64, f64) {
        let scaled = x * (power_of_two(27) + 1.0);
        let upper = scaled - (scaled - x);
        (upper, x - upper)
    }
    let ((a1, a0), (b1, b0)) = (halves(a), halves(b));
    let high = a * b;
    Double { high, low: ((a1 * b1 - high) + a1 * b0 + a0 * b1) + a0 * b0 }
}

impl Double {
    /// The exact sum of two `f64`.
    #[inline]
    pub const fn new(high: f64, low: f64) -> Self {
        two_sum(high, low)
    }

    /// The nearest `f64`.
    #[inline]
    pub const fn high(self) -> f64 {
        self.high
    }

    /// What [`high`](Self::high) leaves over.
    #[inline]
    pub const fn low(self) -> f64 {
        self.low
    }

    pub(crate) const fn from_integer(value: i128) -> Self {
        const MASK: i128 = (1 << 43) - 1;
        let size = value.unsigned_abs();
        let top = (size >> 86) as i64 as f64 * power_of_two(86);
        let middle = ((size >> 43) as i128 & MASK) as i64 as f64 * power_of_two(43);
        let sum = two_sum(top, middle).plus(Self { high: (size as i128 & MASK) as i64 as f64, low: 0.0 });
        if value < 0 { Self { high: -sum.high, low: -sum.low } } else { sum }
    }

    pub(crate) const fn ratio(numerator: i128, denominator: i128) -> Self {
        Self::from_integer(numerator).over(Self::from_integer(denominator))
    }

    #[inline]
    const fn plus(self, other: Self) -> Self {
        let (highs, lows) = (two_sum(self.high, other.high), two_sum(self.low, other.low));
        let partial = ordered_sum(highs.high, highs.low + lows.high);
        ordered_sum(partial.high, lows.low + partial.low)
    }

    #[inline]
    const fn times(self, other: Self) -> Self {
        let product = two_product(self.high, other.high);
        ordered_sum(product.high, product.low + (self.high * other.low + self.low * other.high))
    }

    #[inline]
    pub(crate) const fn over(self, other: Self) -> Self {
        let quotient = self.high / other.high;
        let product = two_product(other.high, quotient);
        let partial = ordered_sum(product.high, other.low * quotient);
        let back = ordered_sum(partial.high, partial.low + product.low);
        ordered_sum(quotient, ((self.high - back.high) + (self.low - back.low)) / other.high)
    }
}

impl From<f64> for Double {
    #[inline]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Neg for Double {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $body:expr) => {
        impl<Other: Into<Double>> $name<Other> for Double {
            type Output = Self;
            #[inline]
            fn $method(self, other: Other) -> Self {
                $body(self, other.into())
            }
        }
    };
}
operator!(Add, add, Double::plus);
operator!(Sub, sub, |a: Double, b: Double| a.plus(-b));
operator!(Mul, mul, Double::times);
operator!(Div, div, Double::over);

impl sealed::Sealed for Double {}

impl Real for Double {
    const DOUBLED: bool = true;

    #[inline]
    fn constant(value: Double) -> Self {
        value
    }
    #[inline]
    fn approx(self) -> f64 {
        self.high
    }
    #[inline]
    fn magnitude(self) -> f64 {
        self.high.abs() * (1.0 + 2.0 * f64::EPSILON)
    }

    /// One Newton step from the `f64` root, with a relative error below 4u².
    fn sqrt(self) -> Self {
        if self.high == 0.0 {
            return self;
        }
        let root = libm::sqrt(self.high);
        let square = two_product(root, root);
        ordered_sum(root, (((self.high - square.high) - square.low) + self.low) / (2.0 * root))
    }
}

impl Float for Double {
    const EPSILON: f64 = power_of_two(-101);

    /// See [`Logs`] for the error analysis, which holds for both types.
    fn ln_integer(_: &mut Logs, n: u64) -> Self {
        Self::from(n as f64).ln()
    }
}
