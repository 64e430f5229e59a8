//! Proposes the products of a reduced basis.

use classbound_arith::integer::scaled_float;
use classbound_arith::lanes::vectorised;
use classbound_arith::lattice::nearest;
use classbound_arith::matrix::{combination, scaled_inverse, transposed};
use classbound_arith::parallel::Parallel;
use classbound_arith::polynomial::{divide_by_monic, multiply};
use classbound_arith::{Phase, Watch};
use classbound_core::dot;
use dashu_int::IBig;

use super::Values;
use crate::Error;
use crate::integers::roots::FEWEST_TO_A_TASK;
use crate::integers::{Basis, Element};

/// A coordinate in `f64` is believed if it is below the first of these, and within the second of an integer.
const LARGEST_ROUNDED: f64 = (1_u64 << 36) as f64;
const TOLERANCE: f64 = 1e-3;

/// The products ωᵢ·ωⱼ with j ≤ i.
pub(super) type Products = Vec<Vec<Element>>;

fn lower_triangle(
    degree: usize,
    product: impl Fn(usize, usize) -> Result<Element, Error> + Sync,
) -> Result<Products, Error> {
    (0..degree).try_par_map_in_runs(FEWEST_TO_A_TASK, |i| (0..=i).map(|j| product(i, j)).collect())
}

/// By Gauss and Jordan.
fn inverse(rows: &[Vec<f64>]) -> Option<Vec<Vec<f64>>> {
    let size = rows.len();
    let widened = |(place, row): (usize, &Vec<f64>)| {
        row.iter().copied().chain((0..size).map(|k| f64::from(k == place))).collect()
    };
    let mut rows: Vec<Vec<f64>> = rows.iter().enumerate().map(widened).collect();
    for column in 0..size {
        let largest =
            (column..size).max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()))?;
        rows.swap(column, largest);
        let pivot = Vec::from_iter(rows[column].iter().map(|entry| entry / rows[column][column]));
        for row in &mut rows {
            let factor = row[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, subtracted)| *entry -= factor * subtracted);
        }
        rows[column] = pivot;
    }
    Some(rows.into_iter().map(|mut row| row.split_off(size)).collect())
}

/// From the values at the infinite places. `None` if `f64` does not hold them.
pub(super) fn by_values(values: &Values, real_places: usize) -> Option<Products> {
    let rough = |row: &Vec<IBig>| {
        row.iter().map(|value| scaled_float(value, -(values.fraction_bits as i32))).collect()
    };
    let rows: Vec<Vec<f64>> = values.rows.iter().map(rough).collect();
    let forms = transposed(&inverse(&rows)?);

    let product = |i: usize, j: usize| {
        let real = rows[i][..real_places].iter().zip(&rows[j]).map(|(a, b)| a * b);
        let complex = rows[i][real_places..].chunks(2).zip(rows[j][real_places..].chunks(2));
        let values = Vec::from_iter(
            real.chain(complex.flat_map(|(a, b)| [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]])),
        );
        let rounded = |form: &Vec<f64>| {
            let coordinate = vectorised(
                #[inline(always)]
                || dot(form, &values),
            );
            let is_clear =
                coordinate.abs() < LARGEST_ROUNDED && (coordinate - nearest(coordinate)).abs() < TOLERANCE;
            is_clear
                .then(|| IBig::from(nearest(coordinate) as i64))
                .ok_or_else(|| Error::limit("a product is too long for f64"))
        };
        forms.iter().map(rounded).collect()
    };
    // A huge value would swallow the small ones, and leave coordinates that only look like integers.
    let is_even = rows.iter().flatten().all(|value| value * value < LARGEST_ROUNDED);
    is_even.then(|| lower_triangle(rows.len(), product).ok())?
}

/// From the polynomials, with the coordinates of their root.
pub(super) fn exactly(monic: &[IBig], basis: &Basis, watch: Watch<'_>) -> Result<(Products, Element), Error> {
    let Basis { numerators, denominator } = basis;
    let powers = scaled_inverse(numerators, denominator);
    let powers =
        powers.ok_or_else(|| Error::internal("a basis that does not hold the powers of its root"))?;
    let coordinates =
        |mut polynomial: Vec<IBig>| combination(&divide_by_monic(&mut polynomial, monic), &powers);

    let square = denominator.sqr();
    let product = |i: usize, j: usize| {
        if j == 0 {
            watch.pulse(Phase::Order)?;
        }
        Ok(coordinates(multiply(&numerators[i], &numerators[j]))
            .into_iter()
            .map(|entry| entry / &square)
            .collect())
    };
    Ok((lower_triangle(numerators.len(), product)?, coordinates(vec![IBig::ZERO, IBig::ONE])))
}
