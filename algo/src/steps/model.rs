//! The smooth function of the steps that `optimised` minimises in each round.

use alloc::vec;
use alloc::vec::Vec;

use classbound_core::dot;

use super::toeplitz::correlate;

/// The width of a rounded kink, as a share of a₀. Anything from a tenth of it to three times gives the same bounds.
pub(super) const SMOOTHING: f64 = 0.01;

pub(super) fn normalise(heights: &mut [f64]) {
    let length = libm::sqrt(dot(heights, heights));
    heights.iter_mut().for_each(|height| *height /= length);
}

/// aₖ/a₀ for every k.
pub(super) fn correlations(heights: &[f64]) -> Vec<f64> {
    let peak = dot(heights, heights);
    (0..heights.len()).map(|k| dot(heights, &heights[k..]) / peak).collect()
}

/// Q/F(0) with each kink rounded off around its multiplier.
pub(super) struct Model<'a> {
    linear: &'a [f64],
    kinks: &'a [f64],
    multipliers: &'a [f64],
    /// The symmetric sequence of slopes ∂Q/∂aₖ, with k = 0 in the middle.
    slopes: Vec<f64>,
}

impl<'a> Model<'a> {
    pub fn new(linear: &'a [f64], kinks: &'a [f64], multipliers: &'a [f64]) -> Self {
        Self { linear, kinks, multipliers, slopes: vec![0.0; 2 * linear.len() - 1] }
    }

    pub fn evaluate(&mut self, heights: &[f64], gradient: &mut [f64]) -> f64 {
        let (cells, peak) = (heights.len(), dot(heights, heights));
        let mut penalty = 0.0;
        for k in 0..cells {
            let mut slope = self.linear[k];
            if self.kinks[k] > 0.0 {
                let value = dot(heights, &heights[k..]) / peak;
                let shift = (value / SMOOTHING).clamp(-self.multipliers[k], 1.0 - self.multipliers[k]);
                slope += self.kinks[k] * (self.multipliers[k] + shift);
                penalty += self.kinks[k] * SMOOTHING * shift * shift / 2.0;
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
