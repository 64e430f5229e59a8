//! The searches over step functions. Nothing here is trusted: the verifier checks what they find.

mod grid;
mod lbfgs;
mod model;
mod optimised;
mod plan;
mod t1;
mod toeplitz;
mod unconditional;

use alloc::vec::Vec;

use classbound_sieve::NormSource;
pub(crate) use optimised::{optimised, support_for};
pub use plan::Plan;
pub(crate) use t1::t1;
pub use unconditional::Aim;
pub(crate) use unconditional::unconditional;

/// How far below zero a search drives Q/F(0), for each unit of log Δ, so that rounding cannot undo it.
const MARGIN: f64 = 1e-10;

/// Rounds heights to integers of 31 bits. The searches sit at a minimum, where that changes little.
fn rounded(heights: &[f64]) -> Vec<i64> {
    let scale = f64::from(1 << 30) / heights.iter().fold(0.0, |largest, height| height.abs().max(largest));
    heights.iter().map(|height| libm::round(height * scale) as i64).collect()
}

/// The largest norm up to `limit`, or 1: the least bound that admits the same ideals.
pub(crate) fn last_norm(source: &impl NormSource, limit: u64) -> u64 {
    let mut reach = 32;
    loop {
        match source.between(limit.saturating_sub(reach), limit).last() {
            Some(ideals) => return ideals.norm,
            None if reach >= limit => return 1,
            None => reach *= 8,
        }
    }
}
