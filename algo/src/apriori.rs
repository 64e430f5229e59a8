//! Bounds from the degree and the size of the discriminant alone.

use classbound_core::inequalities::{Trial, largest_ratio};
use classbound_core::theorems::Theorem;
use classbound_core::{Ball, Invariants, Subgroup};
use classbound_sieve::propositions::{plain_d, sharp_d, small_ideal_constants};

/// What holds under GRH for every field with given invariants.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Apriori {
    /// The strongest of Theorems 1 to 4 that applies.
    pub theorem: Theorem,
    /// The floor of its bound.
    pub theorem_bound: u64,
    /// The lesser of that and of what test (15), or (19) for squares, proves.
    pub bound: u64,
    /// The c with which the test gave `bound`, if it beat the theorem.
    pub ratio: Option<f64>,
}

/// The a-priori bounds. With r₁ unknown, pass n mod 2: real places only help.
///
/// Gives `None` in degree 1, and for a bound of 2⁶³ or more.
pub fn apriori(field: &Invariants, subgroup: Subgroup) -> Option<Apriori> {
    let theorem = Theorem::strongest(field, subgroup);
    let theorem_bound = theorem.bound(field)?;
    let mut result = Apriori { theorem, theorem_bound, bound: theorem_bound, ratio: None };
    // The best c is near or below 1 + 1/(3n). Three rounds of a grid search close in on it.
    let widest = (largest_ratio(subgroup) - 1.0).min(1.0 / f64::from(field.degree()));
    let (mut centre, mut spacing) = (widest / 2.0, widest / 8.0);
    for _ in 0..3 {
        let mut best = (u64::MAX, centre);
        for excess in (-4..=4).map(|k| (centre + f64::from(k) * spacing).clamp(0.0, widest)) {
            let ratio = (1.0 + excess).min(largest_ratio(subgroup));
            let Some(bound) = least_passing(field, subgroup, ratio) else { continue };
            if bound < best.0 {
                best = (bound, excess);
            }
            if bound < result.bound {
                (result.bound, result.ratio) = (bound, Some(ratio));
            }
        }
        (centre, spacing) = (best.1, spacing / 4.0);
    }
    Some(result)
}

/// Bisects for the least integer T that passes the test with this c. What it returns has passed.
fn least_passing(field: &Invariants, subgroup: Subgroup, ratio: f64) -> Option<u64> {
    let d = Ball::from(sharp_d(ratio).upper().min(plain_d(ratio).upper()));
    let constants = small_ideal_constants(field.degree());
    // Above 2⁵³ the test runs at the nearest f64, which is an integer too.
    let passes = |bound: u64| {
        Trial::new(field, subgroup, bound as f64, ratio)
            .and_then(|trial| trial.test_15(d, constants))
            .is_ok_and(Ball::is_positive)
    };
    let log = field.log_discriminant().convert::<f64>();
    let (mut failing, mut passing) = (73, (log * log * 4.0).lower() as u64);
    if passing >= 1 << 63 || !passes(passing) {
        return None;
    }
    while passing - failing > 1 {
        let middle = failing.midpoint(passing);
        *if passes(middle) { &mut passing } else { &mut failing } = middle;
    }
    Some(passing as f64 as u64)
}
