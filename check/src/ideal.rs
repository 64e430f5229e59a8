//! Establishes the fractional ideal that some elements generate, as a lattice.

use classbound_arith::Error;
use classbound_arith::matrix::{Hermite, coordinates_on};
use classbound_arith::polynomial::content;
use classbound_field::integers::{Element, Fraction, Integers, Prime, Tag};
use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// An ideal of the order, over a positive integer. Each fractional ideal has one such form in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ideal {
    order: Tag,
    /// A basis of the numerator, in Hermite's form. The first element is its least positive integer.
    rows: Vec<Element>,
    denominator: UBig,
}

/// The numerators of those that are not zero, over their common denominator.
pub(crate) fn cleared(generators: &[Fraction]) -> (Vec<Element>, UBig) {
    let multiple = |common: UBig, generator: &Fraction| {
        &generator.denominator / (&common).gcd(&generator.denominator) * common
    };
    let denominator = generators.iter().fold(UBig::ONE, multiple);
    let scaled = |generator: &Fraction| -> Element {
        let factor = &denominator / &generator.denominator;
        generator.numerator.iter().map(|entry| entry * &factor).collect()
    };
    let numerators: Vec<Element> =
        generators.iter().filter(|generator| !generator.is_zero()).map(scaled).collect();
    (numerators, denominator)
}

impl Ideal {
    pub fn whole(integers: &Integers) -> Self {
        Self { order: integers.tag(), rows: integers.basis_elements(), denominator: UBig::ONE }
    }

    /// Fails if all of them are zero.
    pub fn generated(integers: &Integers, generators: &[Fraction]) -> Result<Self, Error> {
        let (numerators, denominator) = cleared(generators);

        // The ideal holds the norm of each of its elements.
        let is_rational = |element: &Element| element[1..].iter().all(IBig::is_zero);
        let integer = match numerators.iter().find(|element| is_rational(element)) {
            Some(rational) => Some((&rational[0]).unsigned_abs()),
            None => numerators.iter().map(|element| integers.norm(element)).reduce(Gcd::gcd),
        };
        let mut lattice =
            Hermite::new(integers.degree(), &integer.ok_or_else(|| Error::internal("the zero ideal"))?);
        for element in &numerators {
            integers.matrix_of(element).into_iter().for_each(|multiple| lattice.insert(multiple));
        }
        Ok(Self::in_lowest_terms(integers, lattice, denominator))
    }

    pub fn of_prime(integers: &Integers, prime: &Prime) -> Result<Self, Error> {
        Self::generated(
            integers,
            &[integers.integer(prime.prime().into()).into(), prime.generator().clone().into()],
        )
    }

    /// The lattice must be an ideal.
    pub(crate) fn in_lowest_terms(integers: &Integers, lattice: Hermite, denominator: UBig) -> Self {
        let order = integers.tag();
        let mut rows = lattice.into_rows();
        let mut common = denominator.clone();
        for row in &rows {
            if common.is_one() {
                return Self { order, rows, denominator };
            }
            common = common.gcd(content(row));
        }
        rows.iter_mut().flatten().for_each(|entry| *entry /= common.as_ibig());
        Self { order, rows, denominator: denominator / common }
    }

    /// Its coordinates mean nothing in another order.
    pub(crate) fn require_order(&self, integers: &Integers) -> Result<(), Error> {
        (self.order == integers.tag())
            .then_some(())
            .ok_or_else(|| Error::internal("an ideal of another order"))
    }

    /// A basis of the numerator.
    pub fn rows(&self) -> &[Element] {
        &self.rows
    }

    pub fn denominator(&self) -> &UBig {
        &self.denominator
    }

    /// The least positive integer in the numerator.
    pub fn least_integer(&self) -> UBig {
        (&self.rows[0][0]).unsigned_abs()
    }

    /// The index of the numerator in the order.
    pub fn index(&self) -> UBig {
        self.rows.iter().enumerate().map(|(place, row)| (&row[place]).unsigned_abs()).product()
    }

    pub(crate) fn numerator_holds(&self, element: &[IBig]) -> bool {
        element.len() == self.rows.len() && coordinates_on(&self.rows, element.to_vec()).is_some()
    }
}
