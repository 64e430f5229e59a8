//! Proposes a generator of each cyclic factor, as a product of ideals up to the least bound.

use classbound_arith::Error;
use classbound_arith::modular::{Quotient, Residues, Ring};
use classbound_core::Subgroup;
use classbound_field::integers::{Integers, Prime};
use classbound_field::{PrimeIdeal, prime_ideals};
use dashu_base::Gcd;
use dashu_int::{IBig, UBig};

use classbound_check::{CyclicGenerators, Group};

/// Ideals of the base, by their place, each with an exponent.
pub type Product = Vec<(usize, IBig)>;

/// So many of the smallest ideals are tried as the generator of the first factor by themselves.
const SINGLE_TRIES: usize = 64;

/// Coordinates in one part, each scaled to be modulo the largest order.
pub(crate) fn scaled(part: &[UBig], class: Vec<UBig>) -> Vec<UBig> {
    class.into_iter().zip(part).map(|(coordinate, order)| coordinate * (&part[0] / order)).collect()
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
pub(crate) fn basis_of(part: &[UBig], classes: Vec<Vec<UBig>>) -> Result<Vec<Pivot>, Error> {
    let ring = Residues(part[0].clone());
    let (rank, count) = (part.len(), classes.len());
    let with_exponents = |(place, class): (usize, Vec<UBig>)| {
        class.into_iter().chain((0..count).map(|other| u8::from(other == place).into())).collect()
    };
    let mut rows: Vec<Vec<UBig>> = classes.into_iter().enumerate().map(with_exponents).collect();

    let mut basis = Vec::new();
    for order in part {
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

/// For a group with these parts, which `count` ideals generate. `class` takes the places of a part and of an ideal.
pub fn generating_products(
    parts: &[&[UBig]],
    count: usize,
    class: &dyn Fn(usize, usize) -> Vec<UBig>,
) -> Result<Vec<Product>, Error> {
    let exponent: UBig = parts.iter().map(|part| &part[0]).product();
    let order_of = |ideal: usize| -> UBig {
        let in_part = |(place, part): (usize, &&[UBig])| {
            &part[0]
                / scaled(part, class(place, ideal))
                    .iter()
                    .fold(part[0].clone(), |common, entry| common.gcd(entry))
        };
        parts.iter().enumerate().map(in_part).product()
    };
    let single = (0..count.min(SINGLE_TRIES)).find(|&ideal| order_of(ideal) == exponent);
    let ideals: Vec<usize> =
        single.into_iter().chain((0..count).filter(|&ideal| Some(ideal) != single)).collect();

    let rank = parts.iter().map(|part| part.len()).max().unwrap_or(0);
    let mut sums = vec![vec![UBig::ZERO; ideals.len()]; rank];
    for (place, part) in parts.iter().enumerate() {
        let selector = selector(&part[0], &exponent)?;
        let classes = ideals.iter().map(|&ideal| scaled(part, class(place, ideal))).collect();
        for (sum, pivot) in sums.iter_mut().zip(basis_of(part, classes)?) {
            sum.iter_mut()
                .zip(&pivot.row[part.len()..])
                .for_each(|(sum, exponent)| *sum += exponent * &selector);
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

/// The number that is 1 modulo one prime power of an order, and 0 modulo the others.
pub(crate) fn selector(power: &UBig, order: &UBig) -> Result<UBig, Error> {
    let cofactor = order / power;
    Ok(Residues(power.clone()).invert(&(&cofactor % power))? * cofactor)
}

/// An ideal in the form (p, a) that `generators` lists.
pub fn written_prime(integers: &Integers, wanted: &Prime) -> Result<PrimeIdeal, Error> {
    for candidate in prime_ideals(integers.field(), wanted.norm())? {
        if Prime::of(integers, &candidate)? == *wanted {
            return Ok(candidate);
        }
    }
    Err(Error::internal("an ideal without generators"))
}

/// For each cyclic factor, prime ideals with exponents whose product generates it.
pub fn cyclic_generators(group: &Group) -> Result<CyclicGenerators, Error> {
    let Some(ideals) = group.ideals() else { return group.cyclic_generators(Vec::new()) };
    let least = u64::try_from(group.least_bound(Subgroup::ClassGroup)?.bound()).unwrap_or(u64::MAX);
    let parts: Vec<&[UBig]> = group.parts().iter().map(|part| part.orders()).collect();
    let class = |part: usize, ideal: usize| group.class(&group.parts()[part], ideal);
    let products = generating_products(&parts, group.ideals_up_to(least).len(), &class)?;

    let written = |(place, exponent): (usize, IBig)| {
        Ok((written_prime(ideals.integers(), &ideals.all()[place])?, exponent))
    };
    let products = products.into_iter().map(|product| product.into_iter().map(written).collect());
    group.cyclic_generators(products.collect::<Result<_, Error>>()?)
}
