//! Establishes products and inverses of ideals in the ring of integers, and the ideal of a product with huge exponents.

use classbound_arith::Error;
use classbound_arith::matrix::{Hermite, combination, coordinates_on, transposed};
use classbound_field::integers::Fraction;
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::{Ideal, Maximal, Pulse};

/// On the way to a product, no ideal may be this many times longer than the discriminant and the longest factor's norm together.
const MOST_GROWTH: usize = 64;

/// Elements of the field, each with an exponent.
pub type Powers = Vec<(Fraction, IBig)>;

impl Maximal {
    /// Norms multiply, so the products of the two bases are taken only until they give the right index.
    pub fn product(&self, left: &Ideal, right: &Ideal) -> Ideal {
        let index = left.index() * right.index();
        let mut lattice = Hermite::new(left.rows().len(), &(left.least_integer() * right.least_integer()));
        for element in left.rows().iter().rev() {
            if lattice.index() == index {
                break;
            }
            let multiples = self.integers().matrix_of(element);
            right.rows().iter().for_each(|row| lattice.insert(combination(row, &multiples)));
        }
        Ideal::in_lowest_terms(self.integers(), lattice, left.denominator() * right.denominator())
    }

    pub fn power(&self, ideal: &Ideal, exponent: usize) -> Ideal {
        (0..exponent.bit_len()).rev().fold(Ideal::whole(self.integers()), |power, bit| {
            let square = self.product(&power, &power);
            if exponent.bit(bit) { self.product(&square, ideal) } else { square }
        })
    }

    /// The element must not be zero.
    pub fn scaled(&self, ideal: &Ideal, element: &Fraction) -> Ideal {
        let multiples = self.integers().matrix_of(&element.numerator);
        let modulus = ideal.least_integer() * self.integers().norm(&element.numerator);
        let mut lattice = Hermite::new(ideal.rows().len(), &modulus);
        ideal.rows().iter().for_each(|row| lattice.insert(combination(row, &multiples)));
        Ideal::in_lowest_terms(self.integers(), lattice, ideal.denominator() * &element.denominator)
    }

    /// The inverse of the numerator is the lattice on which each coordinate of each product with its basis is an integer. So it is the
    /// dual of the lattice of those linear forms, which has the same index as the numerator.
    pub fn inverse(&self, ideal: &Ideal) -> Result<Ideal, Error> {
        let degree = ideal.rows().len();
        let integer = ideal.least_integer();
        let mut forms = Hermite::new(degree, &integer);
        for element in ideal.rows().iter().rev() {
            if forms.index() != ideal.index() {
                transposed(&self.integers().matrix_of(element))
                    .into_iter()
                    .for_each(|form| forms.insert(form));
            }
        }

        let forms = forms.into_rows();
        let scaled_row = |mut unit: Vec<IBig>| {
            unit.iter_mut().for_each(|entry| *entry *= &integer);
            coordinates_on(&forms, unit).ok_or_else(|| Error::internal("the inverse of an ideal"))
        };
        let inverse: Vec<Vec<IBig>> =
            self.integers().basis_elements().into_iter().map(scaled_row).collect::<Result<_, _>>()?;
        let mut lattice = Hermite::new(degree, &(&integer * ideal.denominator()));
        for column in transposed(&inverse) {
            lattice.insert(column.into_iter().map(|entry| entry * ideal.denominator()).collect());
        }
        Ok(Ideal::in_lowest_terms(self.integers(), lattice, integer))
    }

    /// The same ideals with exponents that are not negative.
    pub fn without_signs(&self, powers: &[(Ideal, IBig)]) -> Result<Vec<(Ideal, UBig)>, Error> {
        let positive = |(ideal, exponent): &(Ideal, IBig)| {
            ideal.require_order(self.integers())?;
            Ok((
                if *exponent < IBig::ZERO { self.inverse(ideal)? } else { ideal.clone() },
                exponent.unsigned_abs(),
            ))
        };
        powers.iter().map(positive).collect()
    }

    /// Whether the product of all these powers is the whole ring. It is worked out by squaring, one bit of the exponents at a time.
    ///
    /// That is quick if the ideals on the way stay small. Otherwise it fails.
    pub(crate) fn cancel(
        &self,
        elements: &Powers,
        ideals: &[(Ideal, IBig)],
        pulse: Pulse<'_>,
    ) -> Result<bool, Error> {
        let integers = self.integers();
        if elements.iter().any(|(element, _)| {
            element.is_zero() || element.denominator.is_zero() || element.numerator.len() != integers.degree()
        }) {
            return Ok(false);
        }

        let positive = |(element, exponent): &(Fraction, IBig)| {
            let base = if *exponent < IBig::ZERO { integers.reciprocal(element)? } else { element.clone() };
            Ok((base, exponent.unsigned_abs()))
        };
        let mut elements: Vec<(Fraction, UBig)> =
            elements.iter().map(positive).collect::<Result<_, Error>>()?;
        let ideals = self.without_signs(ideals)?;

        let length = |ideal: &Ideal| ideal.least_integer().bit_len().max(ideal.denominator().bit_len());
        let lengths = elements.iter().map(|(element, _)| element.bits() * integers.degree());
        let longest = lengths.chain(ideals.iter().map(|(ideal, _)| length(ideal))).max().unwrap_or(0);
        let limit = MOST_GROWTH * (longest + integers.discriminant().bit_len());
        let within_limit = |ideal: Ideal| {
            pulse()?;
            let too_large = || Error::limit("a product grows too large before its factors cancel");
            (length(&ideal) <= limit).then_some(ideal).ok_or_else(too_large)
        };

        // One factor is kept for the end, where a norm can take the place of a Hermite form.
        let odd = elements.iter_mut().rfind(|(_, exponent)| exponent.bit(0));
        let last = odd.map_or_else(
            || integers.one(),
            |(element, exponent)| {
                exponent.clear_bit(0);
                element.clone()
            },
        );

        let exponents = elements.iter().map(|power| &power.1).chain(ideals.iter().map(|power| &power.1));
        let mut product = Ideal::whole(integers);
        for bit in (0..exponents.map(BitTest::bit_len).max().unwrap_or(0)).rev() {
            product = within_limit(self.product(&product, &product))?;
            for (ideal, _) in ideals.iter().filter(|power| power.1.bit(bit)) {
                product = within_limit(self.product(&product, ideal))?;
            }
            for (element, _) in elements.iter().filter(|power| power.1.bit(bit)) {
                product = within_limit(self.scaled(&product, element))?;
            }
        }
        Ok(self.is_inverse(&product, &last))
    }

    /// Their product is the whole ring if it is integral and has the norm 1.
    fn is_inverse(&self, ideal: &Ideal, element: &Fraction) -> bool {
        let denominator = ideal.denominator() * &element.denominator;
        let multiples = self.integers().matrix_of(&element.numerator);
        let is_integral = |row: &Vec<IBig>| {
            combination(row, &multiples).iter().all(|entry| (entry % denominator.as_ibig()).is_zero())
        };
        ideal.rows().iter().all(is_integral)
            && ideal.index() * self.integers().norm(&element.numerator) == denominator.pow(multiples.len())
    }
}
