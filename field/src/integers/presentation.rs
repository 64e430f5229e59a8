//! Establishes how the basis of an order is written in the powers of one of its elements.

use classbound_arith::matrix::{Rows, combination};
use classbound_arith::modular::Quotient;
use classbound_arith::polynomial::divide_by_monic;
use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use super::Element;
use super::roots::FEWEST_TO_A_TASK;
use crate::Error;

/// Polynomials over a common denominator.
#[derive(Clone)]
pub struct Basis {
    pub numerators: Vec<Vec<IBig>>,
    pub denominator: UBig,
}

/// A lattice in `Q[y]/(g)` that holds `Z[y]`.
pub struct Presentation {
    /// g.
    pub monic: Vec<IBig>,
    pub basis: Basis,
    /// The coordinates of 1, y, …, yⁿ⁻¹.
    pub powers: Vec<Element>,
}

impl Presentation {
    /// The lattice in the powers of an element. `multiples` holds its products with the basis, which starts with 1.
    ///
    /// It must be a root of `monic`, and each numerator must take the value that the basis claims. Then it generates, and
    /// the algebra is that of `monic`.
    pub(super) fn of_element(monic: Vec<IBig>, basis: Basis, multiples: &Rows) -> Result<Self, Error> {
        let degree = multiples.all().len();
        let mut powers: Vec<Element> = vec![(0..degree).map(|place| u8::from(place == 0).into()).collect()];
        for exponent in 0..degree {
            powers.push(multiples.combination(&powers[exponent]));
        }
        let is_root = monic.len() == degree + 1
            && monic[degree].is_one()
            && combination(&monic, &powers).iter().all(IBig::is_zero);
        powers.truncate(degree);

        let has_its_value = |(place, numerator): (usize, &Vec<IBig>)| {
            let mut value = combination(numerator, &powers);
            value[place] -= &basis.denominator;
            numerator.len() <= degree && value.iter().all(IBig::is_zero)
        };
        let is_whole = basis.numerators.len() == degree && !basis.denominator.is_zero();
        if !(is_root
            && is_whole
            && basis.numerators.par_iter().enumerate().with_min_len(FEWEST_TO_A_TASK).all(has_its_value))
        {
            return Err(Error::internal("a shorter polynomial for another field"));
        }
        let padded = |mut row: Vec<IBig>| {
            row.resize(degree, IBig::ZERO);
            row
        };
        let numerators = basis.numerators.into_iter().map(padded).collect();
        Ok(Self { monic, basis: Basis { numerators, ..basis }, powers })
    }

    /// The coordinates of a polynomial in y.
    pub fn coordinates(&self, mut polynomial: Vec<IBig>) -> Element {
        combination(&divide_by_monic(&mut polynomial, &self.monic), &self.powers)
    }

    /// The values of the basis under y ↦ `root`. `None` unless that is a homomorphism from the order to the ring.
    pub fn values_at<R: Quotient>(
        &self,
        ring: &R,
        root: &R::Element,
    ) -> Result<Option<Vec<R::Element>>, Error> {
        let powers = std::iter::successors(Some(ring.small(1)), |power| Some(ring.mul(power, root)));
        let powers: Vec<R::Element> = powers.take(self.monic.len()).collect();
        let mut residues = Vec::with_capacity(powers.len());
        let mut value = |polynomial: &[IBig]| {
            residues.clear();
            residues.extend(polynomial.iter().map(|coefficient| ring.residue(coefficient)));
            ring.dot(&residues, &powers)
        };

        let denominator = ring.residue(self.basis.denominator.as_ibig());
        if !ring.is_zero(&value(&self.monic)) || ring.is_zero(&denominator) {
            return Ok(None);
        }
        let scale = ring.invert(&denominator)?;
        Ok(Some(self.basis.numerators.iter().map(|numerator| ring.mul(&value(numerator), &scale)).collect()))
    }
}
