//! `t1`: the least T for which a witness that ends at the next norm has Q < 0.
//!
//! No ideal above T meets such a witness, so Q is a Toeplitz form in the steps.

use alloc::vec::Vec;

use classbound_core::{Criterion, Invariants, MAX_STEPS};
use classbound_sieve::NormSource;

use super::grid::Grid;
use super::toeplitz::negative_direction;
use super::{MARGIN, last_norm, rounded};
use crate::{Error, Proof, prepare, t2};

pub(crate) fn t1<S: NormSource>(field: &Invariants, source: &mut S) -> Result<Proof, Error<S::Error>> {
    let margin = MARGIN * (1.0 + field.log_discriminant().upper());
    let attempt = |source: &S, cells: usize, support_end: u64| -> Option<Vec<f64>> {
        negative_direction(
            &Grid { cells, support_end, criterion: Criterion::Grh }.linear_part(field, source),
            margin,
        )
    };
    let mut cells = 32;
    let mut start = t2(field, source)?.bound;
    let (mut end, mut heights) = loop {
        start += start / 16 + 1;
        prepare(source, start)?;
        let end = last_norm(source, start);
        if let Some(heights) = (end > 1).then(|| attempt(source, cells, end)).flatten() {
            break (end, heights);
        }
    };
    // A finer grid gains about a quarter of what the last refinement gained, and T moves in whole norms.
    let (mut idle_refinements, mut stretch) = (0, end / 16 + 1);
    while idle_refinements < 3 && cells <= MAX_STEPS / 2 {
        let (before, mut failing, mut galloping) = (end, 1, true);
        while last_norm(source, end - 1) > failing {
            // This adds no primes, but lets the source cancel the run.
            prepare(source, end)?;
            let aim =
                if galloping { end.saturating_sub(stretch).max(failing + 1) } else { failing.midpoint(end) };
            let trial = last_norm(source, aim);
            match (trial > failing).then(|| attempt(source, cells, trial)) {
                Some(Some(found)) => (end, heights, stretch) = (trial, found, 2 * stretch),
                Some(None) => (failing, galloping) = (aim, false),
                None => failing = aim,
            }
        }
        idle_refinements = if end == before { idle_refinements + 1 } else { 0 };
        (cells, stretch) = (2 * cells, (before - end) / 4 + 1);
    }
    Ok(Proof {
        bound: last_norm(source, end - 1),
        support_end: end,
        steps: Some(rounded(&heights)),
        criterion: Criterion::Grh,
    })
}
