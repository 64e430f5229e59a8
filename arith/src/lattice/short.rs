//! The short vectors of a reduced lattice.
//!
//! From about 70 dimensions on, a basis from LLL leaves too much to enumerate. It is then improved by the block reduction of Schnorr
//! and Euchner, with growing blocks, until the enumeration is quick.

use std::ops::{ControlFlow, Range};

use classbound_core::dot;

use super::enumeration::enumerate;
use super::reduced::Reduced;

/// The sizes of the blocks, each with its number of tours through the basis.
const TOURS: [(usize, usize); 4] = [(8, 4), (14, 8), (20, 16), (24, 16)];
/// These steps take about as long as a tour with small blocks.
const STEPS_OF_A_TRIAL: u64 = 1 << 18;
/// The last search ends after so many steps, which take some seconds.
const MOST_STEPS: u64 = 1 << 28;
/// A vector takes the place of another if its squared length is less by this factor.
const GAIN: f64 = 0.99;

fn combination(factors: &[f64], rows: &[Vec<f64>]) -> Vec<f64> {
    let mut sum = vec![0.0; rows[0].len()];
    for (factor, row) in factors.iter().zip(rows) {
        sum.iter_mut().zip(row).for_each(|(entry, added)| *entry += factor * added);
    }
    sum
}

/// The factors of the shortest vector of a block, if that is not its first.
fn shortest_in(lattice: &Reduced, block: Range<usize>) -> Option<Vec<f64>> {
    let bound = GAIN * lattice.lengths[block.start];
    let (mut shortest, mut most_room) = (None, 0.0);
    enumerate(lattice, block, bound, STEPS_OF_A_TRIAL, |factors, room| {
        if room > most_room {
            (shortest, most_room) = (Some(factors.to_vec()), room);
        }
        ControlFlow::Continue(())
    });
    shortest
}

struct Basis {
    rows: Vec<Vec<f64>>,
    /// Each row in terms of the given ones.
    factors: Vec<Vec<f64>>,
}

impl Basis {
    fn new(rows: &[Vec<f64>]) -> Self {
        let unit = |one: usize| (0..rows.len()).map(|place| f64::from(place == one)).collect();
        Self { rows: rows.to_vec(), factors: (0..rows.len()).map(unit).collect() }
    }

    /// Puts the shortest vector of each block at its start. The basis stays as it is if `f64` does not hold.
    fn tour(&mut self, block_size: usize) {
        let (mut lattice, size) = (Reduced::new(&self.rows), self.rows.len());
        for first in 0..size {
            let Some(factors) = shortest_in(&lattice, first..size.min(first + block_size)) else { continue };
            lattice.insert(first, factors);
            if !lattice.reduce() {
                return;
            }
        }
        for matrix in [&mut self.rows, &mut self.factors] {
            *matrix = lattice.rows().map(|factors| combination(factors, matrix)).collect();
        }
    }

    /// Says whether the search is over.
    fn search(&self, bound: f64, steps: u64, visit: &mut impl FnMut(&[f64]) -> ControlFlow<()>) -> bool {
        let mut short = self.rows.iter().zip(&self.factors).filter(|(row, _)| dot(row, row) <= bound);
        short.any(|(_, factors)| visit(factors).is_break())
            || enumerate(&Reduced::new(&self.rows), 0..self.rows.len(), bound, steps, |factors, _| {
                visit(&combination(factors, &self.factors))
            })
    }
}

/// Visits the factors of each vector whose squared length is at most `bound`, up to its sign. Those of the basis come first,
/// and any may come again.
pub fn short_vectors(rows: &[Vec<f64>], bound: f64, mut visit: impl FnMut(&[f64]) -> ControlFlow<()>) {
    let mut basis = Basis::new(rows);
    for block_size in TOURS.into_iter().flat_map(|(size, count)| std::iter::repeat_n(size, count)) {
        if basis.search(bound, STEPS_OF_A_TRIAL, &mut visit) {
            return;
        }
        basis.tour(block_size);
    }
    basis.search(bound, MOST_STEPS, &mut visit);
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

    /// The vectors (a, a·A + 101b) of 70 dimensions. A is random, but for a row that puts a vector of entries ±1 among them.
    #[test]
    fn a_planted_vector_is_found_in_seventy_dimensions() {
        const HALF: usize = 35;
        const PRIME: i32 = 101;
        let mut random = fastrand::Rng::with_seed(1);
        let planted: Vec<i32> =
            (0..2 * HALF).map(|place| if place == 0 || random.bool() { 1 } else { -1 }).collect();
        let mut rows = vec![vec![0; 2 * HALF]; 2 * HALF];
        for place in 0..HALF {
            rows[place][HALF + place] = PRIME;
            rows[HALF + place][place] = 1;
            rows[HALF + place][HALF..].fill_with(|| random.i32(0..PRIME));
        }
        for column in HALF..2 * HALF {
            let others: i32 = (1..HALF).map(|place| planted[place] * rows[HALF + place][column]).sum();
            rows[HALF][column] = (planted[column] - others).rem_euclid(PRIME);
        }
        let floats = |row: &Vec<i32>| row.iter().copied().map(f64::from).collect::<Vec<f64>>();
        let rows: Vec<Vec<f64>> = rows.iter().map(floats).collect();
        let mut lattice = Reduced::new(&rows);
        assert!(lattice.reduce());
        let rows: Vec<Vec<f64>> = lattice.rows().map(|factors| combination(factors, &rows)).collect();

        let bound = 2.0 * HALF as f64 + 0.5;
        assert!(
            !Basis::new(&rows).search(bound, STEPS_OF_A_TRIAL, &mut |_| ControlFlow::Break(())),
            "too easy"
        );
        let mut found = Vec::new();
        short_vectors(&rows, bound, |factors| {
            found = combination(factors, &rows);
            ControlFlow::Break(())
        });
        assert_eq!(dot(&found, &floats(&planted)).abs(), dot(&found, &found));
        assert_eq!(dot(&found, &found), 2.0 * HALF as f64);
    }
}
