//! Establishes echelon forms, kernels and inverses of matrices about as large as a field's degree.

use dashu_base::BitTest;
use dashu_int::IBig;

use crate::modular::{Ring, ZeroDivisor};

type Rows<R> = Vec<Vec<<R as Ring>::Element>>;

pub fn transposed<T: Clone>(rows: &[Vec<T>]) -> Vec<Vec<T>> {
    (0..rows.first().map_or(0, Vec::len))
        .map(|column| rows.iter().map(|row| row[column].clone()).collect())
        .collect()
}

pub fn identity(size: usize) -> Vec<Vec<IBig>> {
    (0..size).map(|row| (0..size).map(|column| u8::from(row == column).into()).collect()).collect()
}

/// The length in bits of the longest entry.
pub fn longest(entries: &[IBig]) -> usize {
    entries.iter().map(BitTest::bit_len).max().unwrap_or(0)
}

/// `right` may be shorter.
pub fn sum(left: &[IBig], right: &[IBig]) -> Vec<IBig> {
    let mut sum = left.to_vec();
    sum.iter_mut().zip(right).for_each(|(sum, entry)| *sum += entry);
    sum
}

/// Σ factorᵢ·rowᵢ.
pub fn combination(factors: &[IBig], rows: &[Vec<IBig>]) -> Vec<IBig> {
    let mut sum = vec![IBig::ZERO; rows.first().map_or(0, Vec::len)];
    for (factor, row) in factors.iter().zip(rows).filter(|(factor, _)| !factor.is_zero()) {
        sum.iter_mut()
            .zip(row)
            .filter(|(_, entry)| !entry.is_zero())
            .for_each(|(sum, entry)| *sum += factor * entry);
    }
    sum
}

/// The non-zero rows of the reduced echelon form, and the column of each one's leading 1.
pub fn reduced_rows<R: Ring>(ring: &R, mut rows: Rows<R>) -> Result<(Rows<R>, Vec<usize>), ZeroDivisor> {
    let mut pivots = Vec::new();
    for column in 0..rows.first().map_or(0, Vec::len) {
        let rank = pivots.len();
        let Some(found) = (rank..rows.len()).find(|&row| !ring.is_zero(&rows[row][column])) else { continue };
        rows.swap(rank, found);
        let (inverse, mut pivot) = (ring.invert(&rows[rank][column])?, std::mem::take(&mut rows[rank]));
        pivot[column..].iter_mut().for_each(|entry| *entry = ring.mul(entry, &inverse));
        for row in rows.iter_mut().filter(|row| row.get(column).is_some_and(|entry| !ring.is_zero(entry))) {
            let factor = row[column].clone();
            for (entry, subtracted) in row[column..].iter_mut().zip(&pivot[column..]) {
                *entry = ring.sub(entry, &ring.mul(&factor, subtracted));
            }
        }
        rows[rank] = pivot;
        pivots.push(column);
    }
    rows.truncate(pivots.len());
    Ok((rows, pivots))
}

/// A basis of the vectors of this length whose product with every row is zero.
///
/// Each ends in a 1, at a place where the others have 0.
pub fn kernel<R: Ring>(ring: &R, rows: Rows<R>, length: usize) -> Result<Rows<R>, ZeroDivisor> {
    let (rows, pivots) = reduced_rows(ring, rows)?;
    let solution = |free: usize| {
        let mut vector = vec![ring.small(0); length];
        vector[free] = ring.small(1);
        rows.iter()
            .zip(&pivots)
            .for_each(|(row, &pivot)| vector[pivot] = ring.sub(&ring.small(0), &row[free]));
        vector
    };
    Ok((0..length).filter(|column| !pivots.contains(column)).map(solution).collect())
}

/// (B, d) with B·A = d·I and d = ±det A, by Bareiss's exact divisions. `None` for a singular matrix.
pub fn inverse(matrix: &[Vec<IBig>]) -> Option<(Vec<Vec<IBig>>, IBig)> {
    let size = matrix.len();
    let with_unit = |(i, row): (usize, &Vec<IBig>)| {
        row.iter().cloned().chain((0..size).map(|j| u8::from(i == j).into())).collect()
    };
    let (mut rows, mut previous): (Vec<Vec<IBig>>, _) =
        (matrix.iter().enumerate().map(with_unit).collect(), IBig::ONE);
    for column in 0..size {
        let found = (column..size).find(|&row| !rows[row][column].is_zero())?;
        rows.swap(column, found);
        let pivot = std::mem::take(&mut rows[column]);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = std::mem::take(&mut row[column]);
            for (entry, subtracted) in row[column + 1..].iter_mut().zip(&pivot[column + 1..]) {
                *entry = (&*entry * &pivot[column] - &factor * subtracted) / &previous;
            }
        }
        previous = pivot[column].clone();
        rows[column] = pivot;
    }
    Some((rows.into_iter().map(|mut row| row.split_off(size)).collect(), previous))
}
