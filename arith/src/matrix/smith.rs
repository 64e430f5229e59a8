//! Establishes the structure of (Z/ℓᵉ)ⁿ modulo some rows: the Smith form of a small matrix at one prime.

use dashu_base::Gcd;
use dashu_int::UBig;

use crate::modular::{Residues, Ring, ZeroDivisor};

/// A product of cyclic groups, and the map onto it.
pub struct LocalGroup {
    /// Powers of ℓ above 1, largest first.
    pub orders: Vec<UBig>,
    /// For each cyclic factor, the coordinate of each unit vector.
    pub coordinates: Vec<Vec<UBig>>,
}

/// The modulus of `ring` is a prime power, so the entry that shares least with it divides all the others.
pub fn local_smith_form(
    ring: &Residues,
    mut rows: Vec<Vec<UBig>>,
    width: usize,
) -> Result<LocalGroup, ZeroDivisor> {
    let unit_vector = |j: usize| (0..width).map(|i| u8::from(i == j).into()).collect();
    let (mut maps, mut open): (Vec<Vec<UBig>>, Vec<usize>) =
        ((0..width).map(unit_vector).collect(), (0..width).collect());
    let mut factors = Vec::new();
    let subtract = |target: &mut [UBig], factor: &UBig, source: &[UBig]| {
        target
            .iter_mut()
            .zip(source)
            .for_each(|(entry, subtracted)| *entry = ring.sub(entry, &ring.mul(factor, subtracted)));
    };
    let mut least = UBig::ONE;
    loop {
        rows.retain(|row| row.iter().any(|entry| !entry.is_zero()));
        let entries = || {
            rows.iter()
                .enumerate()
                .flat_map(|(i, row)| open.iter().map(move |&j| (i, j, &row[j])))
                .filter(|entry| !entry.2.is_zero())
        };
        let orders = || entries().map(|(i, j, entry)| (entry.gcd(&ring.0), i, j));
        // No entry shares less than the last pivot did.
        let Some((order, row, column)) = orders().find(|found| found.0 == least).or_else(|| orders().min())
        else {
            break;
        };
        let mut pivot = rows.swap_remove(row);
        let inverse = ring.invert(&(&pivot[column] / &order))?;
        pivot.iter_mut().for_each(|entry| *entry = ring.mul(entry, &inverse));
        for row in &mut rows {
            let factor = &row[column] / &order;
            subtract(row, &factor, &pivot);
        }
        // The column operations that clear the pivot's row change no other row, since its column is clear.
        open.retain(|&other| other != column);
        let map = std::mem::take(&mut maps[column]);
        open.iter().for_each(|&other| subtract(&mut maps[other], &(&pivot[other] / &order), &map));
        factors.push((order.clone(), map));
        least = order;
    }
    factors.extend(open.into_iter().map(|column| (ring.0.clone(), std::mem::take(&mut maps[column]))));
    let reduced = |(order, map): (UBig, Vec<UBig>)| {
        (order.clone(), map.into_iter().map(|entry| entry % &order).collect())
    };
    let (orders, coordinates) =
        factors.into_iter().rev().filter(|factor| !factor.0.is_one()).map(reduced).unzip();
    Ok(LocalGroup { orders, coordinates })
}
