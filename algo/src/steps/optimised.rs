//! `optimised`: the step function that proves the least T.
//!
//! For a fixed T and grid, Q ≤ Σ cₖ·aₖ + (1 + κ) Σ wₖ·max(aₖ, 0), where c treats every ideal as below the
//! bound and w is the weight of those above it. The search minimises that over steps with a₀ = 1. It
//! writes each kink as the largest sₖ·aₖ with 0 ≤ sₖ ≤ 1, and alternates L-BFGS on the steps with updates
//! of these multipliers (an augmented Lagrangian). After each round T falls as far as the steps allow.
//!
//! The multipliers also tell when to stop: if the form Σ (cₖ + (1 + κ)·sₖ·wₖ)·aₖ is positive definite, no
//! steps on this grid prove a smaller T.

use alloc::vec;
use alloc::vec::Vec;

use classbound_core::{Criterion, Invariants, Subgroup, dot};
use classbound_sieve::{MAX_NORM, NormSource};

use super::grid::{Grid, coarsened};
use super::lbfgs::Lbfgs;
use super::model::{Model, SMOOTHING, correlations, normalise};
use super::toeplitz::negative_direction;
use super::{MARGIN, last_norm, rounded};
use crate::verify::cost_of_rounding;
use crate::{Error, Proof, prepare};

/// The grid is doubled from the coarsest to the finest, so most iterations are cheap.
const COARSEST_GRID: usize = 16;
/// At the least effort. Twice as many cells lower T by under 0.05%.
pub(super) const FINEST_GRID: usize = 256;
/// L-BFGS iterations between two updates of the multipliers.
const ITERATIONS: usize = 6;
/// A grid is given up after this many rounds without progress, for each unit of effort.
const IDLE_ROUNDS: u32 = 6;
/// A grid is done once it cannot lower T by about this share.
const TOLERANCE: f64 = 1e-4;
/// Finer grids than one of M cells lower Q/F(0) by less than this times √T/M. The most seen is a third of it.
const REFINEMENT_GAIN: f64 = 12.0;

/// Where the support ends, given the bound to beat.
///
/// Large fields gain under 0.2% beyond 2.5 times that bound (3 for squares), and their primes are costly. Small fields gain up
/// to 8 times it, and their primes are nearly free.
pub(crate) fn support_for(bound: f64, subgroup: Subgroup, effort: u32) -> f64 {
    let lean = if subgroup == Subgroup::Squares { 3.0 } else { 2.5 };
    let support = (8.0 * bound + 200.0).min(lean * bound + 1e5);
    (support * f64::from(1 << (effort - 1))).min(MAX_NORM as f64)
}

/// Looks for steps that prove less than `to_beat`, which is 1 or a norm.
pub(crate) fn optimised<S: NormSource>(
    field: &Invariants,
    source: &mut S,
    subgroup: Subgroup,
    to_beat: u64,
    effort: u32,
) -> Result<Option<Proof>, Error<S::Error>> {
    if to_beat == 1 {
        return Ok(None);
    }
    let support_end = support_for(to_beat as f64, subgroup, effort) as u64;
    prepare(source, support_end)?;
    let grid = Grid { cells: FINEST_GRID << (effort - 1), support_end, criterion: Criterion::Grh };
    minimise(field, source, subgroup, grid, last_norm(source, to_beat - 1), effort)
}

/// Looks for steps that prove `target` or less, on a grid whose norms are prepared.
pub(super) fn minimise<S: NormSource>(
    field: &Invariants,
    source: &mut S,
    subgroup: Subgroup,
    grid: Grid,
    target: u64,
    effort: u32,
) -> Result<Option<Proof>, Error<S::Error>> {
    let support_end = grid.support_end;
    let is_unconditional = grid.criterion == Criterion::Unconditional;
    let rounding = if is_unconditional { cost_of_rounding(source, support_end) } else { 0.0 };
    let (below, above) =
        (grid.prime_weights(source, 0, target), grid.prime_weights(source, target, support_end));
    let linear = grid.archimedean(field).iter().zip(below).zip(&above).map(|((a, b), c)| a - b - c).collect();
    let mut search = Descent {
        source,
        grid,
        linear,
        above,
        tail_weight: 1.0 + subgroup.kappa(),
        margin: MARGIN * (1.0 + field.log_discriminant().upper()),
        rounding,
        target: Some(target),
        best: None,
    };
    // The start is the paper's e^(|u|/2), tilted: descent keeps symmetric steps symmetric, and stalls on a saddle.
    // Without GRH the pole of ζ is damped away, and the best steps are nearly level.
    let middle = (COARSEST_GRID - 1) as f64 / 2.0;
    let slope =
        if is_unconditional { 0.0 } else { libm::log(support_end as f64) / COARSEST_GRID as f64 / 2.0 };
    let mut heights: Vec<f64> = (0..COARSEST_GRID)
        .map(|j| libm::exp((j as f64 - middle).abs() * slope) * (1.0 + 0.2 * j as f64))
        .collect();
    let mut multipliers = vec![0.5; COARSEST_GRID];
    loop {
        if !search.work_on_grid(&mut heights, &mut multipliers, effort)? || heights.len() == grid.cells {
            return Ok(search.best);
        }
        heights = heights.iter().flat_map(|&height| [height; 2]).collect();
        let last = multipliers.len() - 1;
        multipliers = (0..=last)
            .flat_map(|k| [multipliers[k], multipliers[k].midpoint(multipliers[last.min(k + 1)])])
            .collect();
    }
}

struct Descent<'a, S> {
    source: &'a mut S,
    /// The finest grid, on which `linear` and `above` are kept.
    grid: Grid,
    linear: Vec<f64>,
    /// The weights of the ideals above `target`.
    above: Vec<f64>,
    tail_weight: f64,
    margin: f64,
    /// What the verifier allows for rounded norms, for each unit of f(0) + max |f′|.
    rounding: f64,
    /// The next bound to prove, or `None` once T = 1 is proved.
    target: Option<u64>,
    best: Option<Proof>,
}

fn on_grid(fine: &[f64], cells: usize) -> Vec<f64> {
    let mut values = fine.to_vec();
    while values.len() > cells {
        values = coarsened(&values);
    }
    values
}

impl<S: NormSource> Descent<'_, S> {
    /// Lowers the target as far as this grid allows. Says whether a finer one might lower it further.
    fn work_on_grid(
        &mut self,
        heights: &mut [f64],
        multipliers: &mut [f64],
        effort: u32,
    ) -> Result<bool, Error<S::Error>> {
        let cells = heights.len();
        let linear = on_grid(&self.linear, cells);
        let mut solver = Lbfgs::new(1e-2 / linear.iter().fold(1.0, |largest, c| c.abs().max(largest)));
        let (mut idle, mut lowest) = (0, f64::INFINITY);
        while let Some(target) = self.target.filter(|_| idle < IDLE_ROUNDS * effort) {
            // This adds no primes, but lets the source cancel the run.
            prepare(self.source, self.grid.support_end)?;
            let kinks: Vec<f64> = on_grid(&self.above, cells).iter().map(|w| w * self.tail_weight).collect();
            let mut model = Model::new(&linear, &kinks, multipliers);
            normalise(heights);
            solver.descend(heights, ITERATIONS, |point, gradient| model.evaluate(point, gradient));
            let values = correlations(heights);
            let exact =
                dot(&linear, &values) + kinks.iter().zip(&values).map(|(w, a)| w * a.max(0.0)).sum::<f64>();
            multipliers.iter_mut().zip(&values).for_each(|(s, a)| *s = (*s + a / SMOOTHING).clamp(0.0, 1.0));
            let slope =
                libm::sqrt(2.0 * (1.0 - values[1])) * cells as f64 / libm::log(self.grid.support_end as f64);
            let margin = self.margin + 1.01 * self.rounding * (1.0 + slope);
            if exact < -margin {
                self.lower_target(heights, &values, -margin - exact);
                idle = if target - self.target.unwrap_or(0) > target / 4096 { 0 } else { idle + 1 };
                lowest = f64::INFINITY;
            } else {
                // Q/F(0) moves by about this times the relative change of T.
                let unit =
                    if self.grid.criterion == Criterion::Grh { libm::sqrt(target as f64) } else { 1.0 };
                let dual: Vec<f64> = (0..cells).map(|k| linear[k] + multipliers[k] * kinks[k]).collect();
                if negative_direction(&dual, TOLERANCE * unit).is_none() {
                    return Ok(negative_direction(&dual, -REFINEMENT_GAIN * unit / cells as f64).is_some());
                }
                idle += u32::from(exact > 0.8 * lowest || exact < margin);
                lowest = lowest.min(exact);
            }
        }
        Ok(self.target.is_some())
    }

    /// Records that these steps prove the target with `slack` to spare, and spends it on a smaller bound.
    fn lower_target(&mut self, heights: &[f64], values: &[f64], mut slack: f64) {
        let Some(mut bound) = self.target else { return };
        let refinement = self.grid.cells / heights.len();
        let positive = |k: usize| values.get(k).map_or(0.0, |a| a.max(0.0));
        let costs: Vec<f64> = (0..self.grid.cells)
            .map(|k| {
                let (cell, part) = (k / refinement, (k % refinement) as f64 / refinement as f64);
                self.tail_weight * (positive(cell) * (1.0 - part) + positive(cell + 1) * part)
            })
            .collect();
        let (mut stretch, mut growing) = (bound / 1024 + 1, true);
        while bound > 1 {
            let trial = last_norm(self.source, bound.saturating_sub(stretch));
            let weights = self.grid.prime_weights(self.source, trial, bound);
            let cost = dot(&weights, &costs);
            let last_try = cost > slack && last_norm(self.source, bound - 1) == trial;
            if cost <= slack || last_try {
                self.above.iter_mut().zip(weights).for_each(|(total, weight)| *total += weight);
            }
            if last_try {
                self.target = Some(trial);
                break;
            } else if cost <= slack {
                (bound, slack) = (trial, slack - cost);
            } else {
                growing = false;
            }
            stretch = if growing { 2 * stretch } else { stretch.div_ceil(2) };
        }
        self.target = self.target.filter(|_| bound > 1);
        self.best = Some(Proof {
            bound,
            support_end: self.grid.support_end,
            steps: Some(rounded(heights)),
            criterion: self.grid.criterion,
        });
    }
}
