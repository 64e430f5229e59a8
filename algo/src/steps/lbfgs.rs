//! Limited-memory BFGS with backtracking (Nocedal and Wright, *Numerical Optimization*, chapter 7).

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

use classbound_core::dot;

const MEMORY: usize = 8;

struct Pair {
    step: Vec<f64>,
    gradient_change: Vec<f64>,
    curvature: f64,
}

/// The curvature learnt so far. It stays useful when the objective changes a little between runs.
pub(super) struct Lbfgs {
    history: VecDeque<Pair>,
    scale: f64,
}

fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(t, s)| *t += factor * s);
}

impl Lbfgs {
    /// `scale` guesses the inverse of the curvature.
    pub fn new(scale: f64) -> Self {
        Self { history: VecDeque::new(), scale }
    }

    fn newton_direction(&self, direction: &mut [f64]) {
        let mut factors = [0.0; MEMORY];
        for (pair, factor) in self.history.iter().rev().zip(&mut factors) {
            *factor = dot(&pair.step, direction) / pair.curvature;
            add_multiple(direction, -*factor, &pair.gradient_change);
        }
        direction.iter_mut().for_each(|d| *d *= self.scale);
        for (pair, factor) in self.history.iter().rev().zip(factors).rev() {
            add_multiple(
                direction,
                factor - dot(&pair.gradient_change, direction) / pair.curvature,
                &pair.step,
            );
        }
    }

    /// Moves `point` downhill. `objective` returns its value and writes its gradient.
    pub fn descend(
        &mut self,
        point: &mut [f64],
        iterations: usize,
        mut objective: impl FnMut(&[f64], &mut [f64]) -> f64,
    ) {
        let blank = || vec![0.0; point.len()];
        let (mut gradient, mut direction, mut trial, mut trial_gradient) =
            (blank(), blank(), blank(), blank());
        let mut value = objective(point, &mut gradient);
        for _ in 0..iterations {
            direction.copy_from_slice(&gradient);
            self.newton_direction(&mut direction);
            let (descent, mut length) = (dot(&gradient, &direction), 1.0);
            value = loop {
                if length * descent < 1e-13 || descent.is_nan() {
                    return;
                }
                trial.copy_from_slice(point);
                add_multiple(&mut trial, -length, &direction);
                let reached = objective(&trial, &mut trial_gradient);
                if reached <= value - 1e-4 * length * descent {
                    break reached;
                }
                // The minimum of the parabola through what is known.
                let share = 0.5 * length * descent / (reached - value + length * descent);
                length *= if share > 0.05 { share.min(0.5) } else { 0.05 };
            };
            let recycled = if self.history.len() == MEMORY { self.history.pop_front() } else { None };
            let mut pair =
                recycled.unwrap_or(Pair { step: Vec::new(), gradient_change: Vec::new(), curvature: 0.0 });
            pair.step.clear();
            pair.step.extend(direction.iter().map(|d| -length * d));
            pair.gradient_change.clear();
            pair.gradient_change.extend(trial_gradient.iter().zip(&gradient).map(|(new, old)| new - old));
            pair.curvature = dot(&pair.step, &pair.gradient_change);
            if pair.curvature > 0.0 {
                self.scale = pair.curvature / dot(&pair.gradient_change, &pair.gradient_change);
                self.history.push_back(pair);
            } else {
                // On a concave stretch the steps must grow by themselves.
                self.history.clear();
                self.scale *= 4.0 * length;
            }
            point.copy_from_slice(&trial);
            gradient.copy_from_slice(&trial_gradient);
        }
    }
}
