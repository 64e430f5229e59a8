//! Establishes products and inverses in the field.

use classbound_arith::matrix::{combination, inverse};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{Element, Integers, lowest_terms};
use crate::Error;

/// An element of the field: one of the order, over a positive integer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    pub numerator: Element,
    pub denominator: UBig,
}

impl From<Element> for Fraction {
    fn from(numerator: Element) -> Self {
        Self { numerator, denominator: UBig::ONE }
    }
}

impl Fraction {
    pub fn in_lowest_terms(numerator: Element, denominator: UBig) -> Self {
        let (numerator, denominator) = lowest_terms(numerator, denominator);
        Self { numerator, denominator }
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.iter().all(IBig::is_zero)
    }

    /// The length of its longest integer.
    pub fn bits(&self) -> usize {
        self.numerator.iter().map(BitTest::bit_len).fold(self.denominator.bit_len(), usize::max)
    }
}

impl Integers {
    /// The products of an element with the basis.
    pub fn matrix_of(&self, element: &[IBig]) -> Vec<Element> {
        let mut entries = self.multiples(element).into_iter();
        (0..self.degree()).map(|_| entries.by_ref().take(self.degree()).collect()).collect()
    }

    pub fn one(&self) -> Fraction {
        self.integer(IBig::ONE).into()
    }

    pub fn product(&self, left: &Fraction, right: &Fraction) -> Fraction {
        let numerator = combination(&left.numerator, &self.matrix_of(&right.numerator));
        Fraction::in_lowest_terms(numerator, &left.denominator * &right.denominator)
    }

    pub fn power(&self, base: &Fraction, exponent: u32) -> Fraction {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(self.one(), |power, bit| {
            let square = self.product(&power, &power);
            if exponent >> bit & 1 == 1 { self.product(&square, base) } else { square }
        })
    }

    /// Fails for zero.
    pub fn reciprocal(&self, element: &Fraction) -> Result<Fraction, Error> {
        let inverted = inverse(&self.matrix_of(&element.numerator));
        let (adjugate, norm) = inverted.ok_or_else(|| Error::internal("the inverse of zero"))?;
        let scale = self.integer(norm.signum() * &element.denominator);
        Ok(Fraction::in_lowest_terms(combination(&scale, &adjugate), norm.unsigned_abs()))
    }
}
