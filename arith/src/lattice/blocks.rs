//! LLL in `f64` for a high dimension. Blocks along the diagonal are reduced apart, and sweeps with shifted blocks take turns.
//!
//! A swap then costs only as much as its block, and Householder's reflections keep the digits that the textbook's updates lose. See
//! L. Ducas, L. Pulles and M. Stevens, *Towards a modern LLL implementation*.

use classbound_core::dot;

use super::reduced::{Reduced, nearest};
use crate::lanes::vectorised;

pub(super) const BLOCK: usize = 24;
/// The sweeps end once two in a row have lowered the potential by less than so many bits for each row.
const LEAST_GAIN_BITS: f64 = 0.5;

/// A basis in an orthonormal frame, in which it is lower triangular.
struct Triangle {
    rows: Vec<Vec<f64>>,
    /// The basis in terms of the first one.
    transform: Vec<Vec<f64>>,
}

#[inline(always)]
fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    for (entry, term) in target.iter_mut().zip(source) {
        *entry += factor * term;
    }
}

/// Turns the columns from `diagonal` to `end` until that row ends on the diagonal. Earlier rows end before it.
#[inline(always)]
fn reflect(rows: &mut [Vec<f64>], diagonal: usize, end: usize) {
    let mut normal = rows[diagonal][diagonal..end].to_vec();
    normal[0] += dot(&normal, &normal).sqrt().copysign(normal[0]);
    let scale = -2.0 / dot(&normal, &normal);
    for row in &mut rows[diagonal..] {
        let factor = scale * dot(&row[diagonal..end], &normal);
        add_multiple(&mut row[diagonal..end], factor, &normal);
    }
    rows[diagonal][diagonal + 1..end].fill(0.0);
}

impl Triangle {
    #[inline(always)]
    fn new(mut rows: Vec<Vec<f64>>) -> Self {
        let (size, width) = (rows.len(), rows[0].len());
        for diagonal in 0..size {
            reflect(&mut rows, diagonal, width);
        }
        rows.iter_mut().for_each(|row| row.truncate(size));
        let unit = |row: usize| (0..size).map(|column| f64::from(row == column)).collect();
        Self { rows, transform: (0..size).map(unit).collect() }
    }

    /// Babai's nearest plane, for each row in turn.
    #[inline(always)]
    fn shorten(&mut self) {
        for place in 1..self.rows.len() {
            let (earlier, later) = self.rows.split_at_mut(place);
            let (earlier_steps, later_steps) = self.transform.split_at_mut(place);
            for by in (0..place).rev() {
                if later[0][by].abs() > 0.55 * earlier[by][by].abs() {
                    let quotient = nearest(later[0][by] / earlier[by][by]);
                    add_multiple(&mut later[0][..=by], -quotient, &earlier[by]);
                    add_multiple(&mut later_steps[0], -quotient, &earlier_steps[by]);
                }
            }
        }
    }

    /// Says whether `f64` held.
    #[inline(always)]
    fn reduce_block(&mut self, start: usize, end: usize) -> bool {
        let mut block =
            Reduced::new(&Vec::from_iter(self.rows[start..end].iter().map(|row| row[start..end].to_vec())));
        if !block.reduce() {
            return false;
        }
        for matrix in [&mut self.rows, &mut self.transform] {
            let old = matrix[start..end].to_vec();
            for (row, factors) in matrix[start..end].iter_mut().zip(block.rows()) {
                row.fill(0.0);
                for (&factor, term) in factors.iter().zip(&old).filter(|term| *term.0 != 0.0) {
                    add_multiple(row, factor, term);
                }
            }
        }
        for diagonal in start..end {
            reflect(&mut self.rows, diagonal, end);
        }
        true
    }

    /// The logarithm of the product of the volumes of the first rows. Each swap lowers it.
    fn potential(&self) -> f64 {
        let size = self.rows.len();
        (0..size).map(|place| (size - place) as f64 * libm::log2(self.rows[place][place].abs())).sum()
    }
}

/// A nearly reduced basis of these rows, of which the first `pinned` stay. `None` if `f64` does not hold it.
pub(super) fn reduce_in_blocks(rows: Vec<Vec<f64>>, pinned: usize) -> Option<Reduced> {
    let size = rows.len();
    let Triangle { rows, transform } = vectorised(
        #[inline(always)]
        || {
            let mut triangle = Triangle::new(rows);
            let mut before = f64::INFINITY;
            triangle.shorten();
            while triangle.potential() + LEAST_GAIN_BITS * (size as f64) < before {
                before = triangle.potential();
                for first_length in [BLOCK, BLOCK / 2] {
                    let (mut start, mut end) = (pinned, size.min(pinned + first_length));
                    while start + 1 < end {
                        triangle.reduce_block(start, end).then_some(())?;
                        (start, end) = (end, size.min(end + BLOCK));
                    }
                    triangle.shorten();
                }
            }
            Some(triangle)
        },
    )?;

    let mut reduced = Reduced::new(&rows);
    (reduced.transform, reduced.pinned) = (transform.concat(), pinned);
    reduced.is_exact().then_some(reduced)
}
