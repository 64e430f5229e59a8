//! What the formulas need to know of a field, and of the question asked about it.

use crate::constants::{LN_2, PI};
use crate::{Ball, Double, Real};

/// The part of the class group that the ideals must generate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Subgroup {
    /// All of it.
    #[default]
    ClassGroup,
    /// A subgroup that contains every square: all of the class group when its order is odd.
    Squares,
}

impl Subgroup {
    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::ClassGroup => "class_group",
            Self::Squares => "squares",
        }
    }

    /// κ, the largest value that the averaged character can take on an ideal above the bound, up to sign.
    pub fn kappa(self) -> f64 {
        match self {
            Self::ClassGroup => 1.0,
            Self::Squares => 0.5,
        }
    }
}

/// Degree, signature and the size of the discriminant.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Invariants {
    degree: u32,
    real_places: u32,
    log_discriminant: Ball<Double>,
}

impl Invariants {
    /// `log_discriminant` must contain log Δ or a larger number.
    ///
    /// Gives `None` for an impossible signature, or a logarithm that is negative or not finite.
    pub fn new(degree: u32, real_places: u32, log_discriminant: Ball<Double>) -> Option<Self> {
        let possible = degree > 0 && real_places <= degree && (degree - real_places).is_multiple_of(2);
        (possible && (0.0..f64::INFINITY).contains(&log_discriminant.upper())).then_some(Self {
            degree,
            real_places,
            log_discriminant,
        })
    }

    /// n.
    pub fn degree(&self) -> u32 {
        self.degree
    }

    /// r₁.
    pub fn real_places(&self) -> u32 {
        self.real_places
    }

    /// r₂.
    pub fn complex_places(&self) -> u32 {
        (self.degree - self.real_places) / 2
    }

    /// log Δ.
    pub fn log_discriminant(&self) -> Ball<Double> {
        self.log_discriminant
    }

    /// The logarithm of Minkowski's bound (n!/nⁿ)·(4/π)^r₂·√Δ. The cost is linear in the degree.
    pub fn log_minkowski(&self) -> Ball<Double> {
        let mut log = self.log_discriminant * 0.5;
        let mut factor = Ball::from(1.0);
        let four_over_pi = Ball::from(4.0) / Ball::constant(PI);
        for k in 1..=self.degree {
            factor = factor * f64::from(k) / f64::from(self.degree);
            if k <= self.complex_places() {
                factor = factor * four_over_pi;
            }
            if factor.approx() < 1e-100 {
                (log, factor) = (log + factor.ln(), Ball::from(1.0));
            }
        }
        log + factor.ln()
    }
}

/// The logarithm of a positive integer, given by its 64-bit limbs with the least significant first.
pub fn log_of_limbs(limbs: &[u64]) -> Ball<Double> {
    const RADIX: f64 = (1_u128 << 64) as f64;
    let length = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
    let dropped = length.saturating_sub(3);
    let leading = limbs[dropped..length]
        .iter()
        .rev()
        .fold(Ball::from(0.0), |sum, &limb| sum * RADIX + Ball::integer(limb.into()));
    if dropped == 0 {
        return leading.ln();
    }
    leading.widened(1.0).ln() + Ball::constant(LN_2) * (64.0 * dropped as f64)
}
