//! LLL for long integers, some thirty bits at a time, in the manner of Lehmer's gcd.
//!
//! Each pass reduces the leading bits of the rows in `f64`, beside a small multiple of the identity that keeps the
//! transformation short. That is far faster than [`reduce_long`](super::reduce_long), which does what is left.

use classbound_core::dot;
use dashu_int::IBig;

use super::long::{floats, longest, reduce_pinned, transformed};
use super::reduced::{Reduced, nearest};
use crate::Error;

/// A pass sees this many bits.
const BITS_OF_A_PASS: i32 = 36;

/// Reduces independent rows by their first `width` entries. The others are carried along.
pub fn reduce_gradually(
    rows: &mut Vec<Vec<IBig>>,
    width: usize,
    pulse: &dyn Fn() -> Result<(), Error>,
) -> Result<(), Error> {
    reduce_gradually_after(0, rows, width, pulse)
}

/// The same, where the first `pinned` rows stay.
pub fn reduce_gradually_after(
    pinned: usize,
    rows: &mut Vec<Vec<IBig>>,
    width: usize,
    pulse: &dyn Fn() -> Result<(), Error>,
) -> Result<(), Error> {
    let lengths = |rows: &[Vec<IBig>]| rows.iter().map(|row| longest(&row[..width])).collect::<Vec<i32>>();
    let mut before = lengths(rows);
    loop {
        pulse()?;
        let exponent = before.iter().copied().max().unwrap_or(0);
        let with_identity = |(place, row): (usize, &Vec<IBig>)| {
            let mut leading = floats(&row[..width], exponent);
            leading.resize(width + rows.len(), 0.0);
            leading[width + place] = libm::scalbn(1.0, -BITS_OF_A_PASS);
            leading
        };
        let mut rough = Reduced::new(&rows.iter().enumerate().map(with_identity).collect::<Vec<_>>());
        rough.pinned = pinned;
        if !rough.reduce() {
            break;
        }
        *rows = transformed(&rough, rows);

        // A pass that has not met the identity has seen all there is to see.
        let is_finished = rough
            .lengths
            .iter()
            .all(|&length| length > libm::scalbn(rough.largest_entry().powi(2), 16 - 2 * BITS_OF_A_PASS));
        if is_finished {
            return Ok(());
        }
        let after = lengths(rows);
        if after.iter().sum::<i32>() + 4 > before.iter().sum::<i32>() {
            break;
        }
        before = after;
    }
    reduce_pinned(rows, width, pinned, pulse)
}

/// Takes from each later row what it can of the first `count` rows, which are reduced. This is Babai's nearest plane.
pub fn shorten_by_first(rows: &mut [Vec<IBig>], count: usize) {
    let (first, later) = rows.split_at_mut(count);
    let exponent = first.iter().map(|row| longest(row)).max().unwrap_or(0);
    let rough: Vec<Vec<f64>> = first.iter().map(|row| floats(row, exponent)).collect();
    let mut orthogonal: Vec<Vec<f64>> = Vec::new();
    for row in &rough {
        let mut rest = row.clone();
        for earlier in &orthogonal {
            let ratio = dot(&rest, earlier) / dot(earlier, earlier);
            rest.iter_mut().zip(earlier).for_each(|(entry, subtracted)| *entry -= ratio * subtracted);
        }
        orthogonal.push(rest);
    }

    for row in later {
        let mut length = i32::MAX;
        while longest(row) < length {
            length = longest(row);
            // A round takes only the leading bits of each quotient.
            let shift = (length - exponent - BITS_OF_A_PASS).max(0);
            let mut rest = floats(row, exponent + shift);
            for place in (0..count).rev() {
                let quotient =
                    nearest(dot(&rest, &orthogonal[place]) / dot(&orthogonal[place], &orthogonal[place]));
                rest.iter_mut()
                    .zip(&rough[place])
                    .for_each(|(entry, subtracted)| *entry -= quotient * subtracted);
                let factor = IBig::from(quotient as i64) << shift as usize;
                row.iter_mut()
                    .zip(&first[place])
                    .for_each(|(entry, subtracted)| *entry -= &factor * subtracted);
            }
        }
    }
}
