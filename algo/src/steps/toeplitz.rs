//! The quadratic form g ↦ Σ cₖ·aₖ(g), where aₖ(g) = Σ gⱼ·gⱼ₊ₖ.

use alloc::vec;
use alloc::vec::Vec;

use classbound_core::dot;

/// outputᵢ = Σⱼ signalᵢ₊ⱼ·kernelⱼ, for an output whose length is a multiple of 8.
pub(super) fn correlate(signal: &[f64], kernel: &[f64], output: &mut [f64]) {
    for (block, output) in output.as_chunks_mut::<8>().0.iter_mut().enumerate() {
        let mut sums = [0.0; 8];
        for (window, weight) in signal[8 * block..].windows(8).zip(kernel) {
            for lane in 0..8 {
                sums[lane] += window[lane] * weight;
            }
        }
        *output = sums;
    }
}

/// A g with Σ cₖ·aₖ(g) < −`margin`·a₀(g), if there is one.
///
/// Durbin's recursion finds the best linear predictor of each order. Its error is the value of the form,
/// and stays positive exactly as long as the matrix is positive definite.
pub(super) fn negative_direction(coefficients: &[f64], margin: f64) -> Option<Vec<f64>> {
    let cells = coefficients.len();
    let reversed: Vec<f64> = coefficients.iter().rev().map(|c| c / 2.0).collect();
    let (mut predictor, mut error) = (vec![0.0; cells], coefficients[0] + margin);
    predictor[0] = 1.0;
    for order in 1..cells {
        if error <= 0.0 {
            break;
        }
        let reflection = -dot(&predictor[..order], &reversed[cells - 1 - order..]) / error;
        let (front, back) = predictor[..=order].split_at_mut(order.div_ceil(2));
        for (a, b) in front.iter_mut().zip(back.iter_mut().rev()) {
            (*a, *b) = (*a + reflection * *b, *b + reflection * *a);
        }
        if order % 2 == 0 {
            back[0] *= 1.0 + reflection;
        }
        error *= 1.0 - reflection * reflection;
    }
    (error <= 0.0).then_some(predictor)
}
