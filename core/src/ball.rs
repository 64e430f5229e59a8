//! Midpoint-radius arithmetic. Establishes that each result contains the exact value.

use core::ops::{Add, Div, Mul, Neg, Sub};

use crate::real::{power_of_two, sealed};
use crate::{Double, Float, Real};

/// A real number known to lie within a radius of a midpoint.
///
/// **Containment.** If each argument of an operation contains a number, the result contains the exact
/// result for those numbers. Where that cannot be promised (a divisor that contains zero, an overflow, a
/// ball too wide for a series) the result is undefined: its bounds are infinite, and every test of its
/// sign answers `false`. The contract rests on IEEE 754 rounding to nearest and on nothing in libm but
/// its correctly rounded square root.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Ball<T> {
    midpoint: T,
    radius: f64,
}

/// Exceeds the absolute error that underflow can cause in one operation.
const UNDERFLOW: f64 = 1e-290;
/// Exceeds the relative error of the few `f64` operations that compute one radius.
const SLACK: f64 = power_of_two(-48);

#[inline]
fn round_up(radius: f64) -> f64 {
    radius * (1.0 + SLACK) + UNDERFLOW
}

impl<T: Float> Ball<T> {
    /// The numbers within `radius` of `midpoint`.
    pub fn new(midpoint: T, radius: f64) -> Self {
        Self { midpoint, radius: radius.abs() }
    }

    /// The midpoint.
    pub fn midpoint(self) -> T {
        self.midpoint
    }

    /// The radius.
    pub fn radius(self) -> f64 {
        self.radius
    }

    /// A number that no point of the ball exceeds.
    pub fn upper(self) -> f64 {
        let middle = self.midpoint.approx();
        let bound = (middle + round_up(self.radius + middle.abs() * f64::EPSILON)).next_up();
        if bound.is_finite() { bound } else { f64::INFINITY }
    }

    /// A number that exceeds no point of the ball.
    pub fn lower(self) -> f64 {
        -(-self).upper()
    }

    /// Whether every point is below zero.
    pub fn is_negative(self) -> bool {
        self.upper() < 0.0
    }

    /// Whether every point is above zero.
    pub fn is_positive(self) -> bool {
        self.lower() > 0.0
    }

    /// A ball around the rounded result of one operation.
    #[inline]
    fn rounded(midpoint: T, inherited: f64) -> Self {
        Self { midpoint, radius: round_up(inherited + midpoint.magnitude() * T::EPSILON) }
    }

    fn undefined() -> Self {
        Self::from(f64::NAN)
    }
}

impl Ball<Double> {
    /// A ball over another type that contains this one.
    pub fn convert<T: Float>(self) -> Ball<T> {
        Ball::rounded(T::constant(self.midpoint), self.radius)
    }
}

impl<T: Float> From<f64> for Ball<T> {
    #[inline]
    fn from(exact: f64) -> Self {
        Self { midpoint: exact.into(), radius: 0.0 }
    }
}

impl<T: Float> Neg for Ball<T> {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { midpoint: -self.midpoint, radius: self.radius }
    }
}

impl<T: Float, Other: Into<Self>> Add<Other> for Ball<T> {
    type Output = Self;
    #[inline]
    fn add(self, other: Other) -> Self {
        let other = other.into();
        Self::rounded(self.midpoint + other.midpoint, self.radius + other.radius)
    }
}

impl<T: Float, Other: Into<Self>> Sub<Other> for Ball<T> {
    type Output = Self;
    #[inline]
    fn sub(self, other: Other) -> Self {
        let other = other.into();
        Self::rounded(self.midpoint - other.midpoint, self.radius + other.radius)
    }
}

impl<T: Float, Other: Into<Self>> Mul<Other> for Ball<T> {
    type Output = Self;
    #[inline]
    fn mul(self, other: Other) -> Self {
        let other = other.into();
        let inherited = self.radius * (other.midpoint.magnitude() + other.radius)
            + other.radius * self.midpoint.magnitude();
        Self::rounded(self.midpoint * other.midpoint, inherited)
    }
}

impl<T: Float, Other: Into<Self>> Div<Other> for Ball<T> {
    type Output = Self;
    /// |a/b − a₀/b₀| ≤ (rₐ + |a₀/b₀|·r_b) / min |b|.
    fn div(self, other: Other) -> Self {
        let other = other.into();
        let least_divisor = other.lower().max(-other.upper());
        if least_divisor <= 0.0 {
            return Self::undefined();
        }
        let midpoint = self.midpoint / other.midpoint;
        let numerator = round_up(self.radius + (midpoint.magnitude() + UNDERFLOW) * other.radius);
        Self::rounded(midpoint, numerator / least_divisor)
    }
}

impl<T> sealed::Sealed for Ball<T> {}

impl<T: Float> Real for Ball<T> {
    const DOUBLED: bool = T::DOUBLED;

    #[inline]
    fn constant(value: Double) -> Self {
        Self::rounded(T::constant(value), value.magnitude() * power_of_two(-98))
    }

    fn approx(self) -> f64 {
        self.midpoint.approx()
    }

    fn magnitude(self) -> f64 {
        self.upper().max(-self.lower())
    }

    fn widened(self, error: f64) -> Self {
        Self { midpoint: self.midpoint, radius: round_up(self.radius + error) }
    }

    /// |√a − √a₀| ≤ |a − a₀| / √a₀.
    fn sqrt(self) -> Self {
        if !self.is_positive() {
            return Self::undefined();
        }
        let root = self.midpoint.sqrt();
        Self::rounded(root, round_up(self.radius) / root.approx())
    }
}
