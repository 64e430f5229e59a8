//! Q as a function of the values aₖ = F(kδ): the integrals and the sums over primes against hat functions.

use alloc::vec;
use alloc::vec::Vec;

use classbound_core::{Criterion, Invariants, Logs};
use classbound_sieve::{NormSource, integer_root};

/// M cells of width δ that end at log `support_end`.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub cells: usize,
    pub support_end: u64,
    pub criterion: Criterion,
}

impl Grid {
    pub fn width(self) -> f64 {
        libm::log(self.support_end as f64) / self.cells as f64
    }

    /// The coefficient of each aₖ in the part of Q that needs no primes.
    pub fn archimedean(self, field: &Invariants) -> Vec<f64> {
        let (n, r1, width) = (f64::from(field.degree()), f64::from(field.real_places()), self.width());
        let triangle = |k: usize| {
            let (i, j) =
                if k == 0 { (0.0, 0.0) } else { self.criterion.triangle_integrals(k as f64 * width) };
            (n * i - r1 * j) / width
        };
        let values: Vec<f64> = (0..=self.cells).map(triangle).collect();
        let at_zero = field.log_discriminant().midpoint().high()
            - n * self.criterion.loss_for_each_degree::<f64>()
            + values[1];
        core::iter::once(at_zero).chain(values.windows(3).map(|v| v[0] - 2.0 * v[1] + v[2])).collect()
    }

    /// The coefficient of each aₖ in the sum over the ideals with `after` < N ≤ `through`.
    pub fn prime_weights<S: NormSource>(self, source: &S, after: u64, through: u64) -> Vec<f64> {
        let (mut weights, per_unit) = (vec![0.0; self.cells + 2], 1.0 / self.width());
        for exponent in 1..=self.support_end.ilog2() {
            let last = through.min(integer_root(self.support_end, exponent));
            if last <= after {
                break;
            }
            let piece = |source: &S, after, through| {
                // The current cell's two moments stay in registers until the norms leave it.
                let (mut cells, mut logs, mut cell, mut mass, mut moment) =
                    (Vec::new(), Logs::default(), 0.0, 0.0, 0.0);
                source.between(after, through).for_each(|ideals| {
                    let log = logs.of(ideals.norm);
                    let position = log * (f64::from(exponent) * per_unit);
                    if position >= cell + 1.0 {
                        cells.push((cell as usize, mass, moment));
                        (cell, mass, moment) = (position as u32 as f64, 0.0, 0.0);
                    }
                    let power = if exponent == 1 { ideals.norm } else { ideals.norm.pow(exponent) };
                    let weight = f64::from(ideals.count) * log * self.criterion.decay::<f64>(power);
                    mass += weight;
                    moment += weight * (position - cell);
                });
                cells.push((cell as usize, mass, moment));
                cells
            };
            source.in_pieces(after, last, piece, |cells| {
                for (cell, mass, moment) in cells {
                    weights[cell] += 2.0 * (mass - moment);
                    weights[cell + 1] += 2.0 * moment;
                }
            });
        }
        weights.truncate(self.cells);
        weights
    }

    /// The coefficient of each aₖ in Q when every ideal in the support is below the bound.
    pub fn linear_part(self, field: &Invariants, source: &impl NormSource) -> Vec<f64> {
        let weights = self.prime_weights(source, 0, self.support_end);
        self.archimedean(field).iter().zip(weights).map(|(smooth, primes)| smooth - primes).collect()
    }
}

/// The same coefficients on a grid of half as many cells: a wide hat is three narrow ones.
pub(super) fn coarsened(fine: &[f64]) -> Vec<f64> {
    let before = |k: usize| k.checked_sub(1).map_or(0.0, |k| fine[k]);
    (0..fine.len()).step_by(2).map(|k| fine[k] + (before(k) + fine[k + 1]) / 2.0).collect()
}
