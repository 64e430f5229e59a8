//! Establishes the Hermite form of a lattice in Zⁿ that holds a known multiple of Zⁿ.

use dashu_base::{DivEuclid, DivRem, ExtendedGcd, RemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// A lattice that grows from `modulus`·Zⁿ. Row i ends in a positive entry at place i.
#[derive(Clone)]
pub struct Hermite {
    rows: Vec<Vec<IBig>>,
    modulus: IBig,
}

impl Hermite {
    /// The modulus must be positive.
    pub fn new(size: usize, modulus: &UBig) -> Self {
        let row = |place: usize| {
            let mut row = vec![IBig::ZERO; size];
            row[place] = modulus.clone().into();
            row
        };
        Self { rows: (0..size).map(row).collect(), modulus: modulus.clone().into() }
    }

    /// Adds a vector to the lattice.
    ///
    /// Each step is a unimodular change of that vector and one row. The rows before it span all multiples of the modulus in
    /// their places, so entries there may be reduced.
    pub fn insert(&mut self, mut vector: Vec<IBig>) {
        let reduced = |entry: IBig| IBig::from(entry.rem_euclid(&self.modulus));
        for (place, row) in self.rows.iter_mut().enumerate().rev() {
            let entry = reduced(std::mem::take(&mut vector[place]));
            let (quotient, rest) = (&entry).div_rem(&row[place]);
            if rest.is_zero() {
                if !quotient.is_zero() {
                    vector
                        .iter_mut()
                        .zip(&row[..place])
                        .for_each(|(ours, theirs)| *ours -= &quotient * theirs);
                }
                continue;
            }

            let (common, of_row, of_vector) = (&row[place]).gcd_ext(&entry);
            let row_share = &row[place] / &common;
            let vector_share = entry / &common;
            for (ours, theirs) in vector.iter_mut().zip(&mut row[..place]) {
                let joined = reduced(&of_row * &*theirs + &of_vector * &*ours);
                *ours = reduced(&row_share * &*ours - &vector_share * &*theirs);
                *theirs = joined;
            }
            row[place] = common.into();
        }
    }

    /// The index of the lattice in Zⁿ.
    pub fn index(&self) -> UBig {
        self.rows.iter().enumerate().map(|(place, row)| (&row[place]).unsigned_abs()).product()
    }

    /// The one basis in which each other entry is from 0 up to the last entry of the row that ends in its place.
    pub fn into_rows(mut self) -> Vec<Vec<IBig>> {
        for place in 1..self.rows.len() {
            let (earlier, later) = self.rows.split_at_mut(place);
            for (column, row) in earlier.iter().enumerate().rev() {
                let quotient = (&later[0][column]).div_euclid(&row[column]);
                if !quotient.is_zero() {
                    later[0]
                        .iter_mut()
                        .zip(&row[..=column])
                        .for_each(|(ours, theirs)| *ours -= &quotient * theirs);
                }
            }
        }
        self.rows
    }
}

/// The integer coordinates of a vector on triangular rows like those of [`Hermite`], if it has any.
pub fn coordinates_on(rows: &[Vec<IBig>], mut vector: Vec<IBig>) -> Option<Vec<IBig>> {
    for (place, row) in rows.iter().enumerate().rev() {
        let (quotient, rest) = (&vector[place]).div_rem(&row[place]);
        if !rest.is_zero() {
            return None;
        }
        if !quotient.is_zero() {
            vector.iter_mut().zip(&row[..place]).for_each(|(ours, theirs)| *ours -= &quotient * theirs);
        }
        vector[place] = quotient;
    }
    Some(vector)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matrix::determinant;

    #[test]
    fn it_spans_the_lattice_of_its_vectors() {
        let mut random = fastrand::Rng::with_seed(1);
        for size in (1..7).cycle().take(200) {
            let mut vector = || (0..size).map(|_| IBig::from(random.i32(-6..=6))).collect::<Vec<_>>();
            let vectors: Vec<Vec<IBig>> = (0..size).map(|_| vector()).collect();
            let index = determinant(vectors.concat(), size).unsigned_abs();
            if index.is_zero() {
                continue;
            }
            let mut lattice = Hermite::new(size, &(&index * 6_u8));
            vectors.iter().for_each(|vector| lattice.insert(vector.clone()));
            assert_eq!(lattice.index(), index);
            let rows = lattice.into_rows();
            assert!(vectors.into_iter().all(|vector| coordinates_on(&rows, vector).is_some()));
        }
    }
}
