//! Propositions 1 and 2: bounds on the two sums over prime ideals that hold in every field of degree n.
//!
//! Proposition 1 assumes the Riemann hypothesis. Its proof holds for every c ≥ 1, beyond the stated 9/8.

use classbound_core::constants::PI;
use classbound_core::inequalities::Hypothesis;
use classbound_core::{Ball, Real, cos};

use crate::prime_powers;

type Number = Ball<f64>;

/// The heights of the zeros of ζ below 1500, in millionths.
static ZETA_ZEROS: [u32; 1069] = include!("../data/zeta_zeros.txt");

/// d(c) = 0.0462·(√c + 1), where 0.0462 exceeds Σ 1/|ρ|² over the zeros of ζ.
pub fn plain_d(ratio: f64) -> Number {
    (Number::from(ratio).sqrt() + 1.0) * 462.0 / 10_000.0
}

/// The smaller d(c) that takes |c^ρ − 1| as it is for the zeros below height 1500.
pub fn sharp_d(ratio: f64) -> Number {
    let (root, log) = (Number::from(ratio).sqrt(), Number::from(ratio).ln());
    ZETA_ZEROS.iter().fold(plain_d(ratio), |d, &millionths| {
        let height = Number::new(millionths.into(), 1.0) / 1e6;
        let squared_distance = Number::from(ratio) + 1.0 - root * cos(height * log) * 2.0;
        // Only an upper bound on the distance matters, and this one stays clear of the root of zero.
        let distance = Number::from(squared_distance.upper().max(1e-12)).sqrt();
        d - (root + 1.0 - distance) * 2.0 / (height * height + 0.25)
    })
}

/// Proposition 1: (c − 1 − log c)·T + (log c/8π)·√T·log²T + d(c)·√T is at least [`prime_power_tail`].
pub fn tail_bound(bound: f64, ratio: f64, d: Number) -> Result<Number, Hypothesis> {
    if !(73.2..).contains(&bound) {
        return Err(Hypothesis::AboveSchoenfeld);
    }
    if !(1.0..).contains(&ratio) {
        return Err(Hypothesis::Support);
    }
    let (bound, ratio) = (Number::from(bound), Number::from(ratio));
    let fluctuation = ratio.ln() * bound.ln() * bound.ln() / (Number::constant(PI) * 8.0) + d;
    Ok((ratio - 1.0 - ratio.ln()) * bound + fluctuation * bound.sqrt())
}

/// Σ Λ(a)·log(x/a) over T < a ≤ x. Times n, it bounds Σ log N𝔭 · log(x/N𝔭) over the same range.
pub fn prime_power_tail(bound: u64, support_end: u64) -> Number {
    let length = Number::integer(support_end.into()).ln();
    prime_powers(bound, support_end).fold(0.0.into(), |sum, (prime, exponent)| {
        let log = Number::integer(prime.into()).ln();
        sum + log * (length - log * f64::from(exponent))
    })
}

/// At most ⌊n/f⌋ prime ideals have norm p^f.
pub fn most_ideals_of_one_norm(degree: u32, residue_degree: u32) -> u32 {
    degree.checked_div(residue_degree).unwrap_or(0)
}

/// The most prime ideals with `after` < norm ≤ `through` that a field of this degree can have.
pub fn most_ideals_between(degree: u32, after: u64, through: u64) -> u64 {
    prime_powers(after, through)
        .map(|(_, exponent)| u64::from(most_ideals_of_one_norm(degree, exponent)))
        .sum()
}

/// Proposition 2: (aₙ, bₙ) with 4 Σ Λ(𝔞)(1 − r/N𝔞) ≤ bₙ − aₙ·r, the sum being over N𝔞 ≤ r.
///
/// They are 4n Σ (log p)/p^(nm) and 4n Σ log p over the prime powers pᵐ up to the paper's cut-off.
pub fn small_ideal_constants(degree: u32) -> (Number, Number) {
    let cutoff = match degree {
        2 | 3 => 11,
        4 | 5 => 8,
        _ => 1,
    };
    prime_powers(1, cutoff).fold((0.0.into(), 0.0.into()), |(a, b), (prime, exponent)| {
        let term = Number::from(prime as f64).ln() * (4.0 * f64::from(degree));
        (a + term / prime.pow(degree * exponent) as f64, b + term)
    })
}
