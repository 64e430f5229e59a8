//! What differs between the criterion under GRH and the one that needs no hypothesis.

use crate::Real;
use crate::closed_forms::{damped_triangle_integrals, triangle_integrals};
use crate::constants::{GAMMA_PLUS_LN_8PI, LN_2};

/// How a witness f enters the explicit formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Criterion {
    /// As it is. Then Q < 0 proves a bound under GRH.
    Grh,
    /// Divided by cosh(u/2). Then Q < 0 proves a bound wherever the zeros lie.
    Unconditional,
}

impl Criterion {
    /// What each unit of the degree takes from log Δ: γ + log 8π, or γ + log 4π.
    pub fn loss_for_each_degree<R: Real>(self) -> R {
        match self {
            Self::Grh => R::constant(GAMMA_PLUS_LN_8PI),
            Self::Unconditional => R::constant(GAMMA_PLUS_LN_8PI) - R::constant(LN_2),
        }
    }

    /// (I, J) or (I₀, J₀) for the triangle max(0, `length` − |u|).
    pub fn triangle_integrals<R: Real>(self, length: R) -> (R, R) {
        match self {
            Self::Grh => triangle_integrals(length),
            Self::Unconditional => damped_triangle_integrals(length),
        }
    }

    /// The factor of 2·log N·f(log q) in the sum over the powers q of norms: 1/√q, or 2/(q + 1). It takes two roundings at most.
    #[inline]
    pub fn decay<R: Real>(self, power: u64) -> R {
        let power = power as i64 as f64;
        match self {
            Self::Grh => R::from(1.0) / R::from(power).sqrt(),
            Self::Unconditional => R::from(2.0) / (power + 1.0),
        }
    }
}
