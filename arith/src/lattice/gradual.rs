//! LLL for long integers, some thirty bits at a time, in the manner of Lehmer's gcd.
//!
//! Each pass reduces the leading bits of the rows in `f64`, beside a small multiple of the identity that keeps the
//! transformation short. That is far faster than [`reduce_long`](super::reduce_long), which does what is left.

use classbound_core::dot;
use dashu_int::IBig;

use super::blocks::{BLOCK, reduce_in_blocks};
use super::long::{floats, longest, reduce_pinned, transformed};
use super::reduced::{Reduced, nearest};
use crate::Error;
use crate::lanes::vectorised;
use crate::parallel::Parallel;

/// A pass sees this many bits.
const BITS_OF_A_PASS: i32 = 36;
/// One in blocks sees fewer, so that its transformation is short enough for vector lanes.
const BITS_IN_BLOCKS: i32 = 31;
const LEAST_GAIN_BITS: f64 = 4.0;

/// Reduces independent rows by their first `width` entries. The others are carried along.
pub fn reduce_gradually(
    rows: &mut Vec<Vec<IBig>>,
    width: usize,
    pulse: &dyn Fn() -> Result<(), Error>,
) -> Result<(), Error> {
    reduce_gradually_after(0, rows, width, pulse)
}

fn reduce_at_once(rows: &[Vec<f64>], pinned: usize) -> Option<Reduced> {
    let mut rough = Reduced::new(rows);
    rough.pinned = pinned;
    rough.reduce().then_some(rough)
}

/// As [`reduce_gradually`], where the first `pinned` rows stay.
pub fn reduce_gradually_after(
    pinned: usize,
    rows: &mut Vec<Vec<IBig>>,
    width: usize,
    pulse: &dyn Fn() -> Result<(), Error>,
) -> Result<(), Error> {
    let is_finished = passes(pinned, rows, width, rows.len() > pinned + BLOCK, pulse)?;
    if is_finished { Ok(()) } else { reduce_pinned(rows, width, pinned, pulse) }
}

/// What one pass has seen.
struct Pass {
    /// Whether that is all there is to see: it has not met the identity.
    is_last: bool,
    /// log₂ of the volume of the rows beside the identity. It falls to that of the lattice.
    volume_bits: f64,
}

/// `None` if `f64` does not hold.
fn pass(pinned: usize, rows: &mut Vec<Vec<IBig>>, width: usize) -> Option<Pass> {
    let is_in_blocks = rows.len() > pinned + BLOCK;
    let seen_bits = if is_in_blocks { BITS_IN_BLOCKS } else { BITS_OF_A_PASS };
    let exponent = rows.iter().map(|row| longest(&row[..width])).max().unwrap_or(0);
    let with_identity = |(place, row): (usize, &Vec<IBig>)| {
        let mut leading = floats(&row[..width], exponent);
        leading.resize(width + rows.len(), 0.0);
        leading[width + place] = libm::scalbn(1.0, -seen_bits);
        leading
    };
    let leading: Vec<Vec<f64>> = rows.iter().enumerate().map(with_identity).collect();
    let mut rough =
        if is_in_blocks { reduce_in_blocks(leading, pinned) } else { reduce_at_once(&leading, pinned) }?;

    let least_length = libm::scalbn(rough.largest_entry().powi(2), 16 - 2 * seen_bits);
    let is_last = rough.lengths.iter().all(|&length| length > least_length);
    if is_last && is_in_blocks {
        vectorised(
            #[inline(always)]
            || rough.reduce(),
        )
        .then_some(())?;
    }
    *rows = transformed(&rough, rows);
    let volume_bits: f64 =
        rough.lengths.iter().map(|&length| libm::log2(length) / 2.0 + f64::from(exponent)).sum();
    Some(Pass { is_last, volume_bits })
}

/// Goes on for as long as they gain, and says whether the rows are reduced. If it `is_patient`, it also tries [`shorten_by_unseen`].
fn passes(
    pinned: usize,
    rows: &mut Vec<Vec<IBig>>,
    width: usize,
    is_patient: bool,
    pulse: &dyn Fn() -> Result<(), Error>,
) -> Result<bool, Error> {
    let (mut least_bits, mut may_shorten) = (f64::INFINITY, is_patient);
    loop {
        pulse()?;
        let Some(Pass { is_last, volume_bits }) = pass(pinned, rows, width) else { return Ok(false) };
        if is_last {
            return Ok(true);
        } else if volume_bits + LEAST_GAIN_BITS < least_bits {
            (least_bits, may_shorten) = (volume_bits, is_patient);
        } else if std::mem::take(&mut may_shorten) {
            shorten_by_unseen(pinned, rows, width, pulse)?;
        } else {
            return Ok(false);
        }
    }
}

/// A pass cannot use the rows that are far shorter than the longest. This reduces those apart, and takes them from the others.
fn shorten_by_unseen(
    pinned: usize,
    rows: &mut Vec<Vec<IBig>>,
    width: usize,
    pulse: &dyn Fn() -> Result<(), Error>,
) -> Result<(), Error> {
    rows[pinned..].sort_by_cached_key(|row| longest(&row[..width]));
    let least_seen = longest(&rows[rows.len() - 1][..width]) - BITS_IN_BLOCKS / 2;
    let count = pinned + rows[pinned..].partition_point(|row| longest(&row[..width]) < least_seen);
    let long = rows.split_off(count);
    if count > pinned {
        passes(pinned, rows, width, true, pulse)?;
    }
    rows.extend(long);
    shorten_by_first(rows, count, width);
    Ok(())
}

/// Takes from each later row what it can of the first `count` rows, which are reduced. This is Babai's nearest plane, by the first
/// `width` entries.
pub fn shorten_by_first(rows: &mut [Vec<IBig>], count: usize, width: usize) {
    let longest = |row: &[IBig]| longest(&row[..width]);
    let floats = |row: &[IBig], exponent: i32| floats(&row[..width], exponent);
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

    later.iter_mut().par_map(|row| {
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
                if !factor.is_zero() {
                    row.iter_mut()
                        .zip(&first[place])
                        .for_each(|(entry, subtracted)| *entry -= &factor * subtracted);
                }
            }
        }
    });
}
