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

use classbound_core::{Invariants, Subgroup};
use classbound_sieve::{MAX_NORM, NormSource};

use super::grid::{Grid, coarsened};
use super::lbfgs::Lbfgs;
use super::toeplitz::{correlate, dot, negative_direction};
use super::{MARGIN, last_norm, rounded};
use crate::{Error, Proof, prepare};

extern crate std;
fn knob(name: &str, default: f64) -> f64 { std::env::var(name).map_or(default, |v| v.parse().unwrap()) }

const COARSEST_GRID: usize = 16;

/// The support, as a multiple of the bound to beat. A longer one helps, but its primes must be split.
pub(crate) fn support_stretch(bound: f64, effort: u32) -> f64 {
    (if bound < 2e5 { knob("S1", 3.0) } else { knob("S2", 3.0) }) * f64::from(1 << (effort - 1))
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
    let stretched = (to_beat as f64 * support_stretch(to_beat as f64, effort)) as u64;
    let support_end = stretched.clamp((knob("S0", 64.0) as u64) << (effort - 1), MAX_NORM);
    prepare(source, support_end)?;
    let grid = Grid { cells: (knob("M", 256.0) as usize) << (effort - 1), support_end };
    let target = last_norm(source, to_beat - 1);
    let (below, above) = (grid.prime_weights(source, 0, target), grid.prime_weights(source, target, support_end));
    let linear = grid.archimedean(field).iter().zip(below).zip(&above).map(|((a, b), c)| a - b - c).collect();
    let mut search = Descent {
        source,
        grid,
        linear,
        above,
        tail_weight: 1.0 + subgroup.kappa(),
        margin: MARGIN * (1.0 + field.log_discriminant().upper()),
        target: Some(target),
        best: None,
    };
    let middle = (COARSEST_GRID - 1) as f64 / 2.0;
    let slope = libm::log(support_end as f64) / COARSEST_GRID as f64 / 2.0;
    let mut heights: Vec<f64> = (0..COARSEST_GRID).map(|j| libm::exp((j as f64 - middle).abs() * slope) * (1.0 + knob("ASYM", 0.0) * j as f64)).collect();
    let mut multipliers = vec![0.5; COARSEST_GRID];
    loop {
        search.work_on_grid(&mut heights, &mut multipliers, effort);
        if search.target.is_none() || heights.len() == grid.cells {
            return Ok(search.best);
        }
        heights = heights.iter().flat_map(|&height| [height; 2]).collect();
        let last = multipliers.len() - 1;
        multipliers = (0..=last).flat_map(|k| [multipliers[k], multipliers[k].midpoint(multipliers[last.min(k + 1)])]).collect();
    }
}

struct Descent<'a, S> {
    source: &'a S,
    /// The finest grid, on which `linear` and `above` are kept.
    grid: Grid,
    linear: Vec<f64>,
    /// The weights of the ideals above `target`.
    above: Vec<f64>,
    tail_weight: f64,
    margin: f64,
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
    fn work_on_grid(&mut self, heights: &mut [f64], multipliers: &mut [f64], effort: u32) {
        let cells = heights.len();
        let linear = on_grid(&self.linear, cells);
        let mut solver = Lbfgs::new(1e-2 / linear.iter().fold(1.0, |largest, c| c.abs().max(largest)));
        let mut idle = 0;
        let (iters, rounds) = (knob("IT", 10.0) as usize, knob("IDLE", 10.0) as u32);
        let mut smoothing = knob("EPS", 0.01);
        let decay = knob("DEC", 1.0);
        while self.target.is_some() && idle < rounds * effort {
            let kinks: Vec<f64> = on_grid(&self.above, cells).iter().map(|w| w * self.tail_weight).collect();
            let mut model = Model::new(&linear, &kinks, multipliers, smoothing);
            smoothing *= decay;
            let norm = libm::sqrt(dot(heights, heights));
            heights.iter_mut().for_each(|height| *height /= norm);
            solver.descend(heights, iters, |point, gradient| model.evaluate(point, gradient));
            let values = correlations(heights);
            for (k, multiplier) in multipliers.iter_mut().enumerate() {
                *multiplier = (*multiplier + values[k] / smoothing).clamp(0.0, 1.0);
            }
            let exact = dot(&linear, &values) + kinks.iter().zip(&values).map(|(w, a)| w * a.max(0.0)).sum::<f64>();
            if knob("V", 0.0) > 0.0 { std::eprintln!("{cells} {:?} {exact}", self.target); }
            if exact < -self.margin {
                let before = self.target.unwrap_or(0);
                self.lower_target(heights, &values, -self.margin - exact);
                idle = if before - self.target.unwrap_or(0) > before / 4096 { 0 } else { idle + 1 };
                continue;
            }
            let dual: Vec<f64> = (0..cells).map(|k| linear[k] + multipliers[k] * kinks[k]).collect();
            if negative_direction(&dual, knob("TOL", 1e-4) * libm::sqrt(self.target.unwrap_or(0) as f64)).is_none() {
                return;
            }
            idle += 1;
        }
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
        self.best = Some(Proof { bound, support_end: self.grid.support_end, steps: Some(rounded(heights)) });
    }
}

/// aₖ/a₀ for every k.
fn correlations(heights: &[f64]) -> Vec<f64> {
    let peak = dot(heights, heights);
    (0..heights.len()).map(|k| dot(heights, &heights[k..]) / peak).collect()
}

/// Q/F(0) with each kink rounded off around its multiplier.
struct Model<'a> {
    linear: &'a [f64],
    kinks: &'a [f64],
    multipliers: &'a [f64],
    smoothing: f64,
    /// The symmetric sequence of slopes ∂Q/∂aₖ, with k = 0 in the middle.
    slopes: Vec<f64>,
}

impl<'a> Model<'a> {
    fn new(linear: &'a [f64], kinks: &'a [f64], multipliers: &'a [f64], smoothing: f64) -> Self {
        Self { linear, kinks, multipliers, smoothing, slopes: vec![0.0; 2 * linear.len() - 1] }
    }

    fn evaluate(&mut self, heights: &[f64], gradient: &mut [f64]) -> f64 {
        let (cells, peak) = (heights.len(), dot(heights, heights));
        let mut penalty = 0.0;
        for k in 0..cells {
            let mut slope = self.linear[k];
            if self.kinks[k] > 0.0 {
                let value = dot(heights, &heights[k..]) / peak;
                let shift = (value / self.smoothing).clamp(-self.multipliers[k], 1.0 - self.multipliers[k]);
                slope += self.kinks[k] * (self.multipliers[k] + shift);
                penalty += self.kinks[k] * self.smoothing * shift * shift / 2.0;
            }
            (self.slopes[cells - 1 - k], self.slopes[cells - 1 + k]) = (slope, slope);
        }
        self.slopes[cells - 1] *= 2.0;
        correlate(&self.slopes, heights, gradient);
        gradient.reverse();
        let form = dot(gradient, heights) / (2.0 * peak);
        gradient.iter_mut().zip(heights).for_each(|(g, height)| *g = (*g - 2.0 * form * height) / peak);
        form - penalty
    }
}
