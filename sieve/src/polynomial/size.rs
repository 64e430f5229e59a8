//! Establishes an upper bound for the discriminant of a monic polynomial.
//!
//! Mahler's inequality gives |disc f| ≤ nⁿ·‖f‖^(2n − 2), with the Euclidean norm of the coefficients. Dividing the roots by any
//! λ > 0 divides the discriminant by λ^(n² − n), and the coefficient of xᵏ by λ^(n − k). A search picks λ.

use classbound_core::{Ball, Double, Real, log_of_limbs};

use super::Coefficient;

/// A term of the norm that is smaller than the largest by this logarithm is taken to be that large.
const NEGLIGIBLE: f64 = 60.0;
const SEARCH_STEPS: usize = 40;

/// An upper bound for the logarithm of its size, unless it is 0.
fn log_of_size(coefficient: &Coefficient<'_>) -> Option<f64> {
    let log = |limbs: &[u64]| limbs.iter().any(|&limb| limb != 0).then(|| log_of_limbs(limbs).upper());
    match *coefficient {
        Coefficient::Short(value) => log(&[value.unsigned_abs()]),
        Coefficient::Long(limbs, _) => log(limbs),
    }
}

/// The logarithm of the bound, for log λ = `scale`.
fn log_of_bound(lower: &[Coefficient<'_>], scale: f64) -> Ball<Double> {
    let degree = lower.len() as f64;
    let of_square = |(place, coefficient)| {
        Some((Ball::<Double>::from(scale) * (place as f64 - degree) + log_of_size(coefficient)?) * 2.0)
    };
    let logs = || lower.iter().enumerate().filter_map(of_square).map(Ball::upper).chain([0.0]);

    let largest = logs().fold(0.0, f64::max);
    let relative =
        |log: f64| Ball::<Double>::from((Ball::<Double>::from(log) - largest).upper().max(-NEGLIGIBLE)).exp();
    let log_of_square_norm = logs().fold(Ball::from(0.0), |sum, log| sum + relative(log)).ln() + largest;
    Ball::<Double>::from(degree).ln() * degree
        + (log_of_square_norm + Ball::<Double>::from(scale) * degree) * (degree - 1.0)
}

/// From the coefficients below the leading one. The bound is convex in log λ.
pub(super) fn log_of_discriminant_bound(lower: &[Coefficient<'_>]) -> Ball<Double> {
    let (mut low, mut high) = (-1.0, lower.iter().filter_map(log_of_size).fold(0.0, f64::max) + 1.0);
    for _ in 0..SEARCH_STEPS {
        let (left, right) = (0.55 * low + 0.45 * high, 0.45 * low + 0.55 * high);
        if log_of_bound(lower, left).upper() < log_of_bound(lower, right).upper() {
            high = right;
        } else {
            low = left;
        }
    }
    Ball::from(log_of_bound(lower, low).upper().max(0.0))
}
