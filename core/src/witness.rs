//! The families of witnesses, and the part of the criterion that needs no primes.

use core::fmt;

use crate::closed_forms::{paper_i, paper_j};
use crate::{Ball, Criterion, Float, Invariants, Real};

/// The most steps that a witness may have.
pub const MAX_STEPS: usize = 1 << 15;
/// The largest absolute value of a step. With [`MAX_STEPS`] it keeps every correlation below 2¹²².
pub const MAX_STEP: i64 = 1 << 53;

/// An even function F with a non-negative Fourier transform, supported on |u| ≤ log `support_end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Witness<'a> {
    /// The test function (10).
    Paper {
        /// x = e^L.
        support_end: u64,
    },
    /// The autocorrelation of a step function.
    Steps {
        /// x = e^L.
        support_end: u64,
        /// The heights of the steps.
        steps: Steps<'a>,
    },
    /// The same divided by cosh(u/2), which needs no hypothesis.
    Unconditional {
        /// x = e^L.
        support_end: u64,
        /// The heights of the steps.
        steps: Steps<'a>,
    },
}

/// The heights g₀ … g_(M−1) of equally wide steps.
///
/// Their witness is linear between multiples of δ = L/M, and F(kδ) = aₖ = Σ gⱼ·gⱼ₊ₖ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Steps<'a>(&'a [i64]);

/// Why a list of integers is not a list of steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StepsError {
    /// There is no step other than zero.
    AllZero,
    /// There are more than [`MAX_STEPS`].
    TooMany,
    /// A step exceeds [`MAX_STEP`].
    TooLarge,
}

impl fmt::Display for StepsError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AllZero => formatter.write_str("the steps are all zero"),
            Self::TooMany => write!(formatter, "there are more than {MAX_STEPS} steps"),
            Self::TooLarge => formatter.write_str("a step exceeds 2^53, so the sums could overflow"),
        }
    }
}

impl core::error::Error for StepsError {}

impl<'a> Steps<'a> {
    /// Checks the limits that keep the correlations exact.
    pub fn new(heights: &'a [i64]) -> Result<Self, StepsError> {
        if heights.len() > MAX_STEPS {
            Err(StepsError::TooMany)
        } else if heights.iter().any(|height| !(-MAX_STEP..=MAX_STEP).contains(height)) {
            Err(StepsError::TooLarge)
        } else if heights.iter().all(|&height| height == 0) {
            Err(StepsError::AllZero)
        } else {
            Ok(Self(heights))
        }
    }

    /// The heights.
    pub fn heights(self) -> &'a [i64] {
        self.0
    }

    /// aₖ for k = `lag`, exactly.
    pub fn correlation(self, lag: usize) -> i128 {
        let shifted = self.0.get(lag..).unwrap_or_default();
        shifted.iter().zip(self.0).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum()
    }

    /// The largest |aₖ₊₁ − aₖ| or more: by Cauchy and Schwarz, at most √(2a₀(a₀ − a₁)).
    pub fn steepest_change(self) -> f64 {
        let peak = self.correlation(0);
        (Ball::<f64>::integer(peak) * Ball::integer(peak - self.correlation(1)) * 2.0).sqrt().upper()
    }

    /// (I, J), from F = Σ (aₖ₋₁ − 2aₖ + aₖ₊₁)/δ · max(0, kδ − |u|).
    fn integrals<R: Real>(self, criterion: Criterion, length: R) -> (R, R) {
        let width = length / self.0.len() as f64;
        let (mut i, mut j) = (R::from(0.0), R::from(0.0));
        let (mut before, mut here) = (self.correlation(0), self.correlation(1));
        for k in 1..=self.0.len() {
            let after = self.correlation(k + 1);
            let bend = R::integer(before - 2 * here + after);
            let (triangle_i, triangle_j) = criterion.triangle_integrals(width * k as f64);
            (i, j) = (i + bend * triangle_i, j + bend * triangle_j);
            (before, here) = (here, after);
        }
        (i / width, j / width)
    }
}

impl Witness<'_> {
    /// x = e^L.
    pub fn support_end(&self) -> u64 {
        let (Self::Paper { support_end }
        | Self::Steps { support_end, .. }
        | Self::Unconditional { support_end, .. }) = *self;
        support_end
    }

    /// What a bound from it rests on.
    pub fn criterion(&self) -> Criterion {
        if matches!(self, Self::Unconditional { .. }) { Criterion::Unconditional } else { Criterion::Grh }
    }

    /// F(0)·(log Δ − n(γ + log 8π)) + n·I(F) − r₁·J(F).
    pub fn archimedean_term<T: Float>(&self, field: &Invariants) -> Ball<T> {
        let x = Ball::<T>::integer(self.support_end().into());
        let length = x.ln();
        let (peak, (i, j)) = match *self {
            Self::Paper { .. } => ((x.sqrt() - 1.0) * 2.0, (paper_i(length), paper_j(length))),
            Self::Steps { steps, .. } | Self::Unconditional { steps, .. } => {
                (Ball::integer(steps.correlation(0)), steps.integrals(self.criterion(), length))
            }
        };
        let degree = f64::from(field.degree());
        peak * (field.log_discriminant().convert()
            - self.criterion().loss_for_each_degree::<Ball<T>>() * degree)
            + i * degree
            - j * f64::from(field.real_places())
    }
}
