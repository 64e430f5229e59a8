//! The enumeration of Fincke and Pohst, in the order of Schnorr and Euchner.

use std::ops::{ControlFlow, Range};

use super::reduced::{Reduced, nearest};

struct Enumeration<'a, F> {
    lattice: &'a Reduced,
    /// The factors before this one stay zero.
    first: usize,
    factors: Vec<f64>,
    steps_left: u64,
    /// It gets the factors, and the room that they leave.
    visit: F,
}

impl<F: FnMut(&[f64], f64) -> ControlFlow<()>> Enumeration<'_, F> {
    /// Chooses the factors below `level`, with so much squared length to spend.
    fn descend(&mut self, level: usize, room: f64) -> ControlFlow<()> {
        let is_zero = self.factors[level..].iter().all(|&factor| factor == 0.0);
        if level == self.first {
            return if is_zero { ControlFlow::Continue(()) } else { (self.visit)(&self.factors, room) };
        }
        let place = level - 1;
        let later = level..self.factors.len();
        let centre: f64 = later.map(|row| -self.factors[row] * self.lattice.ratio(row, place)).sum();
        let closest = nearest(centre);
        let side = if centre < closest { -1.0 } else { 1.0 };

        for turn in 0_u32.. {
            // Of a vector and its negative, only the one whose last factor is positive is taken.
            let offset = if is_zero { f64::from(turn) } else { side * zigzag(turn) };
            let spent = (closest + offset - centre).powi(2) * self.lattice.lengths[place];
            self.steps_left -= 1;
            if self.steps_left == 0 {
                return ControlFlow::Break(());
            } else if spent.is_nan() || spent > room {
                break;
            }
            self.factors[place] = closest + offset;
            self.descend(place, room - spent)?;
        }
        self.factors[place] = 0.0;
        ControlFlow::Continue(())
    }
}

/// 0, 1, −1, 2, −2, and so on.
fn zigzag(turn: u32) -> f64 {
    f64::from(turn.div_ceil(2)) * if turn % 2 == 1 { 1.0 } else { -1.0 }
}

/// Visits the combinations of the rows in `block` whose squared length, away from the earlier rows, is at most `bound`, up to
/// their sign. Says whether `most_steps` were enough.
pub(super) fn enumerate(
    lattice: &Reduced,
    block: Range<usize>,
    bound: f64,
    most_steps: u64,
    visit: impl FnMut(&[f64], f64) -> ControlFlow<()>,
) -> bool {
    let factors = vec![0.0; block.end];
    let mut search = Enumeration { lattice, first: block.start, factors, steps_left: most_steps, visit };
    let _ = search.descend(block.end, bound);
    search.steps_left > 0
}
