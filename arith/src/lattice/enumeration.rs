//! The short vectors of a reduced lattice, by the enumeration of Fincke and Pohst in the order of Schnorr and Euchner.

use std::ops::ControlFlow;

use super::reduced::{Reduced, nearest};

/// A search ends after so many steps, which take some seconds.
const MOST_STEPS: u64 = 1 << 28;

struct Enumeration<'a, F> {
    lattice: &'a Reduced,
    factors: Vec<f64>,
    steps: u64,
    visit: F,
}

impl<F: FnMut(&[f64]) -> ControlFlow<()>> Enumeration<'_, F> {
    /// Chooses the factors below `level`, with so much squared length to spend.
    fn descend(&mut self, level: usize, room: f64) -> ControlFlow<()> {
        let is_zero = self.factors[level..].iter().all(|&factor| factor == 0.0);
        let Some(place) = level.checked_sub(1) else {
            return if is_zero { ControlFlow::Continue(()) } else { (self.visit)(&self.factors) };
        };
        let later = level..self.factors.len();
        let centre: f64 = later.map(|row| -self.factors[row] * self.lattice.ratio(row, place)).sum();
        let closest = nearest(centre);
        let side = if centre < closest { -1.0 } else { 1.0 };

        for turn in 0_u32.. {
            // Of a vector and its negative, only the one whose last factor is positive is taken.
            let offset = if is_zero { f64::from(turn) } else { side * zigzag(turn) };
            let spent = (closest + offset - centre).powi(2) * self.lattice.lengths[place];
            self.steps += 1;
            if self.steps > MOST_STEPS {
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

/// Visits the factors of each vector whose squared length is at most `bound`, up to its sign. Those of the basis come first,
/// and may come again.
pub fn short_vectors(rows: &[Vec<f64>], bound: f64, mut visit: impl FnMut(&[f64]) -> ControlFlow<()>) {
    for (place, _) in rows.iter().enumerate().filter(|(_, row)| classbound_core::dot(row, row) <= bound) {
        let mut factors = vec![0.0; rows.len()];
        factors[place] = 1.0;
        if visit(&factors).is_break() {
            return;
        }
    }
    let lattice = &Reduced::new(rows);
    let _ =
        Enumeration { lattice, factors: vec![0.0; rows.len()], steps: 0, visit }.descend(rows.len(), bound);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lattice_d4_has_twelve_pairs_of_shortest_vectors() {
        let rows = [[1., 1., 0., 0.], [1., -1., 0., 0.], [0., 1., -1., 0.], [0., 0., 1., -1.]].map(Vec::from);
        let mut found = std::collections::BTreeSet::new();
        short_vectors(&rows, 2.1, |factors| {
            found.insert(factors.iter().map(|&factor| factor as i32).collect::<Vec<_>>());
            ControlFlow::Continue(())
        });
        assert_eq!(found.len(), 12);
    }
}
