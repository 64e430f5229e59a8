//! Weighs the places, so that the short vectors of a span are those with small norms. Without that, one large root would spoil it.

use classbound_core::dot;

const MOST_ROUNDS: usize = 40;
/// The weights are good enough once none changes by this factor.
const SETTLED: f64 = 1.02;

/// An orthonormal basis of the same space, by Gram and Schmidt.
pub(super) fn orthonormal(mut rows: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    for place in 0..rows.len() {
        let (row, later) = rows[place..].split_at_mut(1);
        let scale = 1.0 / dot(&row[0], &row[0]).sqrt();
        row[0].iter_mut().for_each(|entry| *entry *= scale);
        for other in later {
            let ratio = dot(other, &row[0]);
            other.iter_mut().zip(&row[0]).for_each(|(entry, subtracted)| *entry -= ratio * subtracted);
        }
    }
    rows
}

/// Tyler's iteration: scales each place until all have the same leverage in the span of the rows, which have the weights so far.
///
/// The product of the weights stays 1. `None` if `f64` does not hold them.
pub(super) fn balance(mut rows: Vec<Vec<f64>>, real_places: usize, weights: &mut [f64]) -> Option<()> {
    for round in 0..MOST_ROUNDS {
        let mut leverages: Vec<f64> =
            (0..weights.len()).map(|place| rows.iter().map(|row| row[place] * row[place]).sum()).collect();
        leverages[real_places..].chunks_mut(2).for_each(|pair| pair.fill((pair[0] + pair[1]) / 2.0));
        let mean = libm::exp(
            leverages.iter().map(|&leverage| libm::log(leverage)).sum::<f64>() / weights.len() as f64,
        );
        let factors: Vec<f64> = leverages.iter().map(|leverage| (mean / leverage).sqrt()).collect();
        // The first round only evens out the sizes, so that no digits are lost in the next.
        if round > 0 && factors.iter().all(|factor| (1.0 / SETTLED..SETTLED).contains(factor)) {
            break;
        }

        for row in rows.iter_mut().map(Vec::as_mut_slice).chain([&mut *weights]) {
            row.iter_mut().zip(&factors).for_each(|(entry, factor)| *entry *= factor);
        }
        rows = orthonormal(rows);
    }
    weights.iter().all(|weight| weight.is_normal()).then_some(())
}
