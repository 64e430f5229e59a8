//! Establishes how the basis of an order is written in the powers of one of its elements.

use classbound_arith::matrix::{combination, scaled_inverse};
use classbound_arith::modular::Quotient;
use classbound_arith::polynomial::{divide_by_monic, multiply};
use classbound_arith::{Phase, Watch};
use dashu_base::DivRem;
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

fn divided(vector: Vec<IBig>, divisor: &IBig) -> Result<Element, Error> {
    let exactly = |entry: IBig| {
        let (quotient, rest) = entry.div_rem(divisor);
        if rest.is_zero() { Ok(quotient) } else { Err(Error::internal("a lattice that is not an order")) }
    };
    vector.into_iter().map(exactly).collect()
}

impl Presentation {
    /// Fails unless the basis is independent, and its lattice holds the powers of y.
    pub(super) fn new(monic: Vec<IBig>, basis: Basis) -> Result<Self, Error> {
        let degree = basis.numerators.len();
        let is_square = basis.numerators.iter().all(|row| row.len() == degree);
        let is_shaped = is_square && monic.len() == degree + 1 && monic[degree].is_one();
        let is_shaped = is_shaped && !basis.denominator.is_zero();
        let powers = is_shaped.then(|| scaled_inverse(&basis.numerators, &basis.denominator)).flatten();
        let powers =
            powers.ok_or_else(|| Error::internal("a basis that does not hold the powers of its root"))?;
        Ok(Self { monic, basis, powers })
    }

    /// The same lattice in the powers of another element. `multiples` holds its products with the basis.
    ///
    /// It must be a root of `monic`, and each numerator must take the value that the basis claims. Then it generates, and
    /// the algebra is that of `monic`.
    pub(super) fn of_element(
        monic: Vec<IBig>,
        basis: Basis,
        multiples: &[Element],
        one: &Element,
    ) -> Result<Self, Error> {
        let degree = one.len();
        let mut powers: Vec<Element> = vec![one.clone()];
        for exponent in 0..degree {
            powers.push(combination(&powers[exponent], multiples));
        }
        let is_root = monic.len() == degree + 1 && combination(&monic, &powers).iter().all(IBig::is_zero);
        powers.truncate(degree);

        let has_its_value = |(place, numerator): (usize, &Vec<IBig>)| {
            let mut value = combination(numerator, &powers);
            value[place] -= &basis.denominator;
            numerator.len() <= degree && value.iter().all(IBig::is_zero)
        };
        let is_whole = basis.numerators.len() == degree && !basis.denominator.is_zero();
        if !(is_root && is_whole && basis.numerators.iter().enumerate().all(has_its_value)) {
            return Err(Error::internal("a shorter polynomial for another field"));
        }
        let padded = |mut row: Vec<IBig>| {
            row.resize(degree, IBig::ZERO);
            row
        };
        let numerators = basis.numerators.into_iter().map(padded).collect();
        Ok(Self { monic, basis: Basis { numerators, ..basis }, powers })
    }

    /// Row i holds the coordinates of ωᵢ·ω₀, then of ωᵢ·ω₁, and so on. Fails unless they are all integers.
    pub(super) fn multiplication_table(&self, watch: Watch<'_>) -> Result<Vec<Vec<IBig>>, Error> {
        let numerators = &self.basis.numerators;
        let squared_denominator = IBig::from(self.basis.denominator.sqr());
        let product =
            |a: &[IBig], b: &[IBig]| divided(self.coordinates(multiply(a, b)), &squared_denominator);
        let up_to_diagonal = |i: usize| {
            watch.pulse(Phase::Order)?;
            numerators[..=i].iter().map(|other| product(&numerators[i], other)).collect()
        };
        let rows = (0..numerators.len()).into_par_iter().with_min_len(FEWEST_TO_A_TASK);
        let lower: Vec<Vec<Element>> = rows.map(up_to_diagonal).collect::<Result<_, Error>>()?;

        let row = |i: usize| (0..lower.len()).flat_map(|j| &lower[i.max(j)][i.min(j)]).cloned().collect();
        Ok((0..lower.len()).map(row).collect())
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
