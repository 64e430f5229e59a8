//! Establishes the units of an order: the kernel of the map from the field's units to A, the [group of residues](ResidueGroup).
//!
//! It is taken together with the roots of unity, since ζ·u may lie in the order where u does not.

use classbound_arith::{Error, Phase, Watch};
use classbound_field::integers::{Fraction, Integers};
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::coordinates::{Cyclic, Logarithms};
use super::residues::{Factors, ResidueGroup, Unit};
use crate::kernel::{complete_a_basis, kernel_of};
use crate::{Assumptions, Powers, UnitBasis, Units};

/// A product of at most so many bits is multiplied out. Its coefficients then have under 1000 digits.
const WRITTEN_BITS: usize = 3000;

/// The exponents of the products that lie in the order. They are those of the field's root of unity, and then of its fundamental units.
pub struct UnitKernel<'a> {
    residues: &'a ResidueGroup,
    units: &'a Units,
    /// A triangular basis. So its first row is the least power of the root that lies in the order.
    rows: Vec<Vec<IBig>>,
    assumptions: Assumptions,
}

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
        // A long prime does not divide the order of the root of unity. So if there is only one fundamental unit, its order there gives the kernel.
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
fn combined(integers: &Integers, products: &[Powers], exponents: &[IBig]) -> Result<Powers, Error> {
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

/// The root of unity, and then the fundamental units.
fn generators_of(units: &Units) -> Vec<Powers> {
    [&[vec![(units.torsion().root().clone(), IBig::ONE)]], units.fundamental()].concat()
}

impl<'a> UnitKernel<'a> {
    /// `factors` are primes of |A|. Some may be missing only if the unit rank is 0, and none that divides the number of roots of unity.
    pub fn new(
        residues: &'a ResidueGroup,
        factors: &Factors,
        units: &'a Units,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        units.require_order(&residues.maximal)?;
        let (rest, count) = (factors.rest_of(&residues.order()), units.torsion().count());
        let is_covered =
            rest.is_one() || units.fundamental().is_empty() && rest.gcd(UBig::from(count)).is_one();
        if residues.modulus.order().is_none() || !is_covered {
            return Err(Error::internal("the units of an order that is not known"));
        }

        let images: Vec<Unit> =
            generators_of(units).iter().map(|product| residues.unit_of(product)).collect();
        let (classes, orders) = classes_of(residues, factors, &images, watch)?;
        let assumptions = units.assumptions().and(residues.assumptions()).and(factors.assumptions());
        Ok(Self { residues, units, rows: kernel_of(&classes, &orders), assumptions })
    }

    pub fn rows(&self) -> &[Vec<IBig>] {
        &self.rows
    }

    /// The units with the proposed exponents. Fails unless those are a basis of the kernel, together with its first row.
    pub fn units(
        &self,
        proposed: &[Vec<IBig>],
        digits: usize,
        watch: Watch<'_>,
    ) -> Result<OrderUnits, Error> {
        if !complete_a_basis(&self.rows, proposed) {
            return Err(Error::internal("units that are no basis for the order"));
        }
        let (maximal, generators) = (&self.residues.maximal, generators_of(self.units));
        let fundamental = proposed.iter().map(|row| combined(maximal.integers(), &generators, row));

        let step = u32::try_from(&self.rows[0][0])
            .map_err(|_| Error::internal("a root of unity of a long order"))?;
        let torsion = self.units.torsion().power(step);
        Ok(OrderUnits {
            basis: UnitBasis::new(maximal, torsion, fundamental.collect::<Result<_, _>>()?, digits, watch)?,
            index: self.rows.iter().enumerate().map(|(place, row)| (&row[place]).unsigned_abs()).product(),
            assumptions: self.assumptions,
        })
    }
}

impl OrderUnits {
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
