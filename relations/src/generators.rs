//! Proposes a generator of each cyclic factor, as a product of ideals up to the least bound.

use classbound_arith::Error;
use classbound_arith::modular::{Quotient, Residues, Ring};
use classbound_core::Subgroup;
use classbound_field::integers::Prime;
use classbound_field::prime_ideals;
use dashu_base::Gcd;
use dashu_int::{IBig, UBig};

use classbound_check::{CyclicGenerators, Group, Part};

/// Ideals of the base, by their place, each with an exponent.
type Product = Vec<(usize, IBig)>;

/// So many of the smallest ideals are tried as the generator of the first factor by themselves.
const SINGLE_TRIES: usize = 64;

/// Coordinates in one part, each scaled to be modulo the largest order.
pub(crate) fn scaled(part: &Part, class: Vec<UBig>) -> Vec<UBig> {
    class
        .into_iter()
        .zip(part.orders())
        .map(|(coordinate, order)| coordinate * (&part.orders()[0] / order))
        .collect()
}

/// An element that spans a direct factor.
pub(crate) struct Pivot {
    /// Its scaled coordinates, and then its exponents on the classes that it was made from.
    row: Vec<UBig>,
    /// A coordinate that has the order of the whole element.
    column: usize,
    /// That coordinate is `share` times a unit, which has this inverse.
    share: UBig,
    inverse: UBig,
}

impl Pivot {
    pub fn clear_from(&self, ring: &Residues, row: &mut [UBig]) {
        let factor = &row[self.column] / &self.share * &self.inverse % (&ring.0 / &self.share);
        row.iter_mut()
            .zip(&self.row)
            .for_each(|(entry, own)| *entry = ring.sub(entry, &ring.mul(&factor, own)));
    }
}

/// A basis of one part, from scaled classes that generate it. An element of the largest order spans a direct factor, and clearing
/// one of its coordinates from the others leaves a complement.
pub(crate) fn basis_of(part: &Part, classes: Vec<Vec<UBig>>) -> Result<Vec<Pivot>, Error> {
    let ring = Residues(part.orders()[0].clone());
    let (rank, count) = (part.orders().len(), classes.len());
    let with_exponents = |(place, class): (usize, Vec<UBig>)| {
        class.into_iter().chain((0..count).map(|other| u8::from(other == place).into())).collect()
    };
    let mut rows: Vec<Vec<UBig>> = classes.into_iter().enumerate().map(with_exponents).collect();

    let mut basis = Vec::new();
    for order in part.orders() {
        let share = &ring.0 / order;
        let has_order = |entry: &UBig| !entry.is_zero() && entry.gcd(&ring.0) == share;
        let found =
            rows.iter().enumerate().find_map(|(i, row)| Some((i, row[..rank].iter().position(has_order)?)));
        let (place, column) = found.ok_or_else(|| Error::internal("ideals that do not generate"))?;

        let row = rows.remove(place);
        let pivot = Pivot { inverse: ring.invert(&(&row[column] / &share))?, row, column, share };
        rows.iter_mut().for_each(|row| pivot.clear_from(&ring, row));
        basis.push(pivot);
    }
    Ok(basis)
}

fn products(group: &Group) -> Result<Vec<Product>, Error> {
    let orders = group.cyclic_orders();
    let least = u64::try_from(group.least_bound(Subgroup::ClassGroup)?.bound()).unwrap_or(u64::MAX);
    let Some(exponent) = orders.first() else { return Ok(Vec::new()) };
    let order_of = |ideal: usize| -> UBig {
        let in_part = |part: &Part| {
            &part.orders()[0]
                / scaled(part, group.class(part, ideal))
                    .iter()
                    .fold(part.orders()[0].clone(), |common, entry| common.gcd(entry))
        };
        group.parts().iter().map(in_part).product()
    };
    let single =
        (0..group.ideals_up_to(least).len().min(SINGLE_TRIES)).find(|&ideal| order_of(ideal) == *exponent);
    let others = (0..group.ideals_up_to(least).len()).filter(|&ideal| Some(ideal) != single);
    let ideals: Vec<usize> = single.into_iter().chain(others).collect();
    let mut sums = vec![vec![UBig::ZERO; ideals.len()]; orders.len()];
    for part in group.parts() {
        // This is 1 modulo the exponent of this part, and 0 modulo those of the others.
        let cofactor = exponent / &part.orders()[0];
        let selector =
            Residues(part.orders()[0].clone()).invert(&(&cofactor % &part.orders()[0]))? * cofactor;
        let classes = ideals.iter().map(|&ideal| scaled(part, group.class(part, ideal))).collect();
        for (sum, pivot) in sums.iter_mut().zip(basis_of(part, classes)?) {
            let exponents = &pivot.row[part.orders().len()..];
            sum.iter_mut().zip(exponents).for_each(|(sum, exponent)| *sum += exponent * &selector);
        }
    }
    let product = |sum: Vec<UBig>| {
        let shortest = |(&ideal, exponent): (&usize, UBig)| {
            let ring = Residues(if exponent.is_zero() { UBig::ONE } else { order_of(ideal) });
            (ideal, ring.lift(&(exponent % &ring.0)))
        };
        let mut product: Product =
            ideals.iter().zip(sum).map(shortest).filter(|factor| !factor.1.is_zero()).collect();
        product.sort();
        product
    };
    Ok(sums.into_iter().map(product).collect())
}

/// For each cyclic factor, prime ideals with exponents whose product generates it.
pub fn cyclic_generators(group: &Group) -> Result<CyclicGenerators, Error> {
    let Some(ideals) = group.ideals() else { return group.cyclic_generators(Vec::new()) };
    let integers = ideals.integers();
    let written = |(place, exponent): (usize, IBig)| {
        let wanted = &ideals.all()[place];
        for candidate in prime_ideals(integers.field(), wanted.norm())? {
            if Prime::of(integers, &candidate)? == *wanted {
                return Ok((candidate, exponent));
            }
        }
        Err(Error::internal("an ideal without generators"))
    };
    let products = products(group)?.into_iter().map(|product| product.into_iter().map(written).collect());
    group.cyclic_generators(products.collect::<Result<_, _>>()?)
}
