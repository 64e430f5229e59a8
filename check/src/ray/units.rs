//! Establishes the units of an order: the kernel of the field's units in A.
//!
//! It is taken together with the roots of unity, since ζ·u may lie in the order where u does not.

use classbound_arith::{Error, Phase, Watch};
use classbound_field::integers::{Fraction, Integers};
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::coordinates::{Cyclic, Logarithms};
use super::residues::{Factors, ResidueGroup, Unit};
use crate::kernel::{kernel_of, shortened};
use crate::{Assumptions, Powers, UnitBasis, Units};

/// A product of at most so many bits is multiplied out. Its coefficients then have under 1000 digits.
const WRITTEN_BITS: usize = 3000;

/// These generate the units of the order, which have this index in the field's.
pub struct OrderUnits {
    basis: UnitBasis,
    index: UBig,
    assumptions: Assumptions,
}

/// The class of each unit in A, and the orders of those coordinates.
fn classes_of(
    residues: &ResidueGroup,
    factors: &Factors,
    units: &[Unit],
    watch: Watch<'_>,
) -> Result<(Vec<Vec<UBig>>, Vec<UBig>), Error> {
    let pulse = || watch.pulse(Phase::Units);
    let (mut classes, mut orders) = (vec![Vec::new(); units.len()], Vec::new());
    for prime in factors.0.iter().map(|prime| prime.number()) {
        // At a long prime the root of unity is trivial. So with one fundamental unit, the kernel needs only its order.
        if let Some(cyclic) = Cyclic::new(residues, prime)?.filter(|_| units.len() <= 2) {
            for (class, unit) in classes.iter_mut().zip(units) {
                class.push(cyclic.index_of(residues, unit)?);
            }
            orders.push(cyclic.order);
        } else if units.len() > 1 || prime.bit_len() <= u32::BITS as usize {
            let logarithms = Logarithms::new(residues, prime, &pulse)?;
            for (class, unit) in classes.iter_mut().zip(units) {
                class.extend(logarithms.class(residues, unit, &pulse)?);
            }
            orders.extend_from_slice(logarithms.orders());
        }
    }
    Ok((classes, orders))
}

/// The product of these powers of products, multiplied out if that is short.
fn combined(integers: &Integers, products: &[&Powers], exponents: &[IBig]) -> Result<Powers, Error> {
    let mut powers = Powers::new();
    for (product, exponent) in products.iter().zip(exponents).filter(|(_, exponent)| !exponent.is_zero()) {
        powers.extend(product.iter().map(|(element, own)| (element.clone(), own * exponent)));
    }
    let length = |(element, exponent): &(Fraction, IBig)| {
        exponent.unsigned_abs()
            * (element.bits() + integers.discriminant().bit_len().div_ceil(integers.degree()))
    };
    if powers.iter().map(length).sum::<UBig>() > WRITTEN_BITS.into() {
        return Ok(powers);
    }

    let mut value = integers.one();
    for (element, exponent) in powers {
        let base = if exponent < IBig::ZERO { integers.reciprocal(&element)? } else { element };
        let exponent =
            u32::try_from(exponent.unsigned_abs()).map_err(|_| Error::internal("a long exponent"))?;
        value = integers.product(&value, &integers.power(&base, exponent));
    }
    Ok(vec![(value, IBig::ONE)])
}

impl OrderUnits {
    /// `factors` are primes of |A|. Some may be missing only with the unit rank 0, and outside w.
    pub fn prove(
        residues: &ResidueGroup,
        factors: &Factors,
        units: &Units,
        digits: usize,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        units.require_order(&residues.maximal)?;
        let (rest, count) = (factors.rest_of(&residues.order()), units.torsion().count());
        let is_covered =
            rest.is_one() || units.fundamental().is_empty() && rest.gcd(UBig::from(count)).is_one();
        if residues.modulus.order().is_none() || !is_covered {
            return Err(Error::internal("the units of an order that is not known"));
        }

        let root = vec![(units.torsion().root().clone(), IBig::ONE)];
        let generators: Vec<&Powers> = [&root].into_iter().chain(units.fundamental()).collect();
        let images: Vec<Unit> = generators.iter().map(|product| residues.unit_of(product)).collect();
        let (classes, orders) = classes_of(residues, factors, &images, watch)?;

        // The kernel is triangular, so its first row is the least power of the root that lies in the order.
        let kernel = kernel_of(&classes, &orders);
        let index = kernel.iter().enumerate().map(|(place, row)| (&row[place]).unsigned_abs()).product();
        let step =
            u32::try_from(&kernel[0][0]).map_err(|_| Error::internal("a root of unity of a long order"))?;

        let root_last = |row: &Vec<IBig>| [&row[1..], &row[..1]].concat();
        let mut fundamental = Vec::new();
        for mut row in shortened(kernel[1..].iter().map(root_last).collect(), kernel.len() - 1, watch)? {
            row.rotate_right(1);
            row[0] = &row[0] % IBig::from(step);
            fundamental.push(combined(residues.maximal.integers(), &generators, &row)?);
        }

        let basis =
            UnitBasis::new(&residues.maximal, units.torsion().power(step), fundamental, digits, watch)?;
        Ok(Self {
            basis,
            index,
            assumptions: units.assumptions().and(residues.assumptions()).and(factors.assumptions()),
        })
    }

    pub fn index(&self) -> &UBig {
        &self.index
    }

    pub fn basis(&self) -> &UnitBasis {
        &self.basis
    }

    pub fn assumptions(&self) -> Assumptions {
        self.assumptions
    }
}
