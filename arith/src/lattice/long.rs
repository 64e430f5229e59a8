//! LLL for integers of any length, after Schnorr and Euchner: exact rows, each with a scaled copy in `f64`.

use classbound_core::dot;
use dashu_int::IBig;

use super::reduced::{Reduced, nearest};
use crate::Error;
use crate::integer::scaled_float;
use crate::matrix::{combination, short_product};

const LOVASZ: f64 = 0.9;
/// A basis that is skewed by less than this, squared, is reduced in `f64` first, which is far faster.
const MILD_SKEW: f64 = 1e20;

/// With fewer rows, cutting the entries into digits costs more than the lanes gain.
const FEWEST_FOR_LANES: usize = 20;

pub(super) fn longest(entries: &[IBig]) -> i32 {
    crate::matrix::longest(entries) as i32
}

pub(super) fn floats(entries: &[IBig], exponent: i32) -> Vec<f64> {
    entries.iter().map(|entry| scaled_float(entry, -exponent)).collect()
}

/// The exact rows of a basis that was reduced in `f64`.
pub(super) fn transformed(rough: &Reduced, rows: &[Vec<IBig>]) -> Vec<Vec<IBig>> {
    if rows.len() >= FEWEST_FOR_LANES
        && let Some(product) = short_product(&Vec::from_iter(rough.rows()), rows)
    {
        return product;
    }
    let exact = |row: &[f64]| {
        combination(&row.iter().map(|&entry| IBig::from(entry as i64)).collect::<Vec<_>>(), rows)
    };
    rough.rows().map(exact).collect()
}

/// Reduces independent rows by their first `width` entries. The others are carried along, and the first row stays.
pub fn reduce_long(
    rows: &mut Vec<Vec<IBig>>,
    width: usize,
    pulse: &dyn Fn() -> Result<(), Error>,
) -> Result<(), Error> {
    reduce_pinned(rows, width, 1, pulse)
}

/// The first `pinned` rows stay.
pub(super) fn reduce_pinned(
    rows: &mut Vec<Vec<IBig>>,
    width: usize,
    pinned: usize,
    pulse: &dyn Fn() -> Result<(), Error>,
) -> Result<(), Error> {
    let exponent = rows.iter().map(|row| longest(&row[..width])).max().unwrap_or(0);
    let mut rough = Reduced::new(&rows.iter().map(|row| floats(&row[..width], exponent)).collect::<Vec<_>>());
    rough.pinned = pinned;
    // Such skew leaves enough digits, and keeps every step on the way exact.
    if rough.lengths.iter().all(|&length| length * MILD_SKEW > 1.0) && rough.reduce() {
        *rows = transformed(&rough, rows);
        return Ok(());
    }
    // For each row: its scale, and at that scale its orthogonal part and the squared length of that.
    let mut known: Vec<(i32, Vec<f64>, f64)> = Vec::new();
    for step in 0..rows.len().pow(2) * (100 + 4 * exponent as usize) {
        if known.len() == rows.len() {
            break;
        } else if step % 256 == 0 {
            pulse()?;
        }
        let (earlier, current) = rows.split_at_mut(known.len());
        let row = &mut current[0];
        let scale = longest(&row[..width]);
        let (mut rest, mut changed) = (floats(&row[..width], scale), false);
        // Babai's nearest plane, with as many digits of each quotient as are right.
        for ((other_scale, orthogonal, length), other) in known.iter().zip(&*earlier).rev() {
            let (ratio, shift) = (dot(&rest, orthogonal) / length, scale - other_scale);
            let kept = shift.min(30);
            let quotient = nearest(libm::scalbn(ratio, kept));
            if libm::scalbn(ratio, kept).abs() > 0.55 && quotient.abs() < 1e15 {
                let factor = IBig::from(quotient as i64) << (shift - kept) as usize;
                row.iter_mut().zip(other).for_each(|(entry, subtracted)| *entry -= &factor * subtracted);
                let share = libm::scalbn(quotient, -kept);
                rest.iter_mut()
                    .zip(floats(&other[..width], *other_scale))
                    .for_each(|(entry, subtracted)| *entry -= share * subtracted);
                changed = true;
            }
        }
        // Subtracting cancels digits, so the row is looked at again.
        if changed {
            continue;
        }
        let mut last_ratio = 0.0;
        for (_, orthogonal, length) in &known {
            last_ratio = dot(&rest, orthogonal) / length;
            rest.iter_mut().zip(orthogonal).for_each(|(entry, subtracted)| *entry -= last_ratio * subtracted);
        }
        let length = dot(&rest, &rest);
        match known[pinned.min(known.len())..].last() {
            Some((other_scale, _, other))
                if libm::scalbn(length + last_ratio * last_ratio * other, 2 * (scale - other_scale))
                    < LOVASZ * other =>
            {
                rows.swap(known.len() - 1, known.len());
                known.pop();
            }
            _ => known.push((scale, rest, length)),
        }
    }
    Ok(())
}
