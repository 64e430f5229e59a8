//! Establishes the order that some algebraic integers generate, its discriminant, and that an ideal of it is invertible.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

use classbound_arith::matrix::{Hermite, combination, coordinates_on, determinant, reduced_rows};
use classbound_arith::modular::{Quotient, Word};
use classbound_arith::{Error, ErrorKind};
use classbound_field::Field;
use classbound_field::integers::{Element, Fraction, Integers};
use classbound_sieve::is_prime;
use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::ideal::cleared;
use crate::{Ideal, Maximal};

/// An order of a field.
#[derive(Clone)]
pub struct Subring {
    pub(super) field: Arc<Field>,
    /// The absolute value of its discriminant.
    discriminant: UBig,
    /// A basis in Hermite's form, on that of a larger order. Only `Z[x]` can do without.
    lattice: Option<(Arc<Integers>, Vec<Element>)>,
}

/// A fractional ideal 𝔞/d of an order O, where 𝔞 is integral and has the same norm as its extension to the ring of integers.
pub struct IdealOfOrder<'a> {
    integers: &'a Integers,
    /// A triangular basis of 𝔞, and its norm.
    basis: Vec<Element>,
    norm: UBig,
    denominator: UBig,
    /// The index of O in the ring of integers.
    index: UBig,
    extension: Ideal,
}

impl IdealOfOrder<'_> {
    /// A basis of 𝔞.
    pub fn basis(&self) -> &[Element] {
        &self.basis
    }

    /// `None` unless α lies in 𝔞, and [𝔞 : αO] is prime to the index. Then α generates 𝔞 wherever O is not maximal, so 𝔞 is invertible.
    pub fn locally_generated_by(&self, alpha: Element) -> Option<InvertibleIdeal> {
        let is_inside =
            alpha.len() == self.basis.len() && coordinates_on(&self.basis, alpha.clone()).is_some();
        let generates = is_inside
            && !alpha.iter().all(IBig::is_zero)
            && (self.integers.norm(&alpha) / &self.norm).gcd(&self.index).is_one();
        generates.then(|| InvertibleIdeal {
            extension: self.extension.clone(),
            local_generator: Fraction { numerator: alpha, denominator: self.denominator.clone() },
        })
    }
}

/// An ideal of an order that has an inverse there.
pub struct InvertibleIdeal {
    /// The ideal that it generates in the ring of integers.
    pub(super) extension: Ideal,
    /// An element that generates the ideal at each prime of the index of the order.
    pub(super) local_generator: Fraction,
}

impl InvertibleIdeal {
    /// The ideal that it generates in the ring of integers, which has the same norm.
    pub fn extension(&self) -> &Ideal {
        &self.extension
    }
}

fn refused(message: &str) -> Error {
    Error::new(ErrorKind::Argument, message)
}

fn diagonal_product(rows: &[Element]) -> UBig {
    rows.iter().enumerate().map(|(place, row)| (&row[place]).unsigned_abs()).product()
}

/// Elements that are independent modulo a prime are independent. The converse fails where the prime divides an index, so it is
/// drawn from the elements themselves, which cannot then be made to fit it.
fn test_prime(multiples: &[Vec<Element>]) -> Word {
    let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(multiples);
    let start = Word::LIMIT / 2 + hash % (Word::LIMIT / 4);
    Word((start..).find(|&number| is_prime(number)).expect("there is a larger prime"))
}

/// As many independent products of the generators as there are. `multiples` has the matrix of each.
fn independent_products(integers: &Integers, multiples: &[Vec<Element>]) -> Result<Vec<Element>, Error> {
    let field = test_prime(multiples);
    let residues = |element: &Element| element.iter().map(|entry| field.residue(entry)).collect::<Vec<u64>>();
    let mut products = vec![integers.integer(IBig::ONE)];
    let mut echelon = vec![residues(&products[0])];

    let mut next = 0;
    while next < products.len() && products.len() < integers.degree() {
        for matrix in multiples {
            let product = combination(&products[next], matrix);
            echelon.push(residues(&product));
            echelon = reduced_rows(&field, echelon)?.0;
            if echelon.len() > products.len() {
                products.push(product);
            }
        }
        next += 1;
    }
    Ok(products)
}

impl Subring {
    /// `Z[x]`, which needs no arithmetic in the field.
    pub fn of_polynomial(field: &Arc<Field>) -> Result<Self, Error> {
        if !field.polynomial().leading().is_one() {
            return Err(refused(
                "the polynomial is not monic, so x is no algebraic integer and generates no order",
            ));
        }
        Ok(Self {
            field: Arc::clone(field),
            discriminant: field.polynomial_discriminant().clone(),
            lattice: None,
        })
    }

    /// The least ring that holds these elements. Fails unless it has the rank of the field.
    pub fn generated(integers: &Arc<Integers>, generators: &[Element]) -> Result<Self, Error> {
        let degree = integers.degree();
        let multiples: Vec<Vec<Element>> =
            generators.iter().map(|element| integers.matrix_of(element)).collect();
        let products = independent_products(integers, &multiples)?;
        if products.len() < degree {
            let rank = products.len();
            return Err(refused(&format!(
                "these generate a ring of rank {rank}, but an order has the rank {degree}"
            )));
        }

        // A sublattice of index m holds m times every element, so m serves as the modulus.
        let mut lattice = Hermite::new(degree, &determinant(products.concat(), degree).unsigned_abs());
        products.into_iter().for_each(|product| lattice.insert(product));
        let rows = loop {
            let (rows, index) = (lattice.clone().into_rows(), lattice.index());
            for matrix in &multiples {
                rows.iter().for_each(|row| lattice.insert(combination(row, matrix)));
            }
            if lattice.index() == index {
                break rows;
            }
        };

        let discriminant = integers.discriminant() * diagonal_product(&rows).sqr();
        Ok(Self {
            field: Arc::clone(integers.field()),
            discriminant,
            lattice: Some((Arc::clone(integers), rows)),
        })
    }

    /// The absolute discriminant.
    pub fn discriminant(&self) -> &UBig {
        &self.discriminant
    }

    /// A basis of this order, as coordinates on the basis of these integers.
    pub(super) fn rows_in(&self, integers: &Integers) -> Result<&[Element], Error> {
        let own = self.lattice.as_ref().filter(|(larger, _)| larger.tag() == integers.tag());
        own.map(|(_, rows)| &rows[..]).ok_or_else(|| Error::internal("an order on another basis"))
    }

    /// The least positive integer that takes the larger order into this one. It is 1 for `Z[x]` by itself.
    pub fn exponent(&self) -> UBig {
        let Some((integers, rows)) = &self.lattice else { return UBig::ONE };
        let index = diagonal_product(rows);
        let multiple = |element: Element| element.into_iter().map(|entry| entry * &index).collect();
        let on_rows = integers
            .basis_elements()
            .into_iter()
            .filter_map(|element| coordinates_on(rows, multiple(element)));
        let common = on_rows.flatten().fold(index.clone(), |common, entry| common.gcd(entry));
        index / common
    }

    /// The number of residues that its elements have modulo an integral ideal.
    pub(super) fn residues_modulo(&self, integers: &Integers, ideal: &Ideal) -> Result<UBig, Error> {
        let mut sum = Hermite::new(integers.degree(), &ideal.least_integer());
        ideal.rows().iter().chain(self.rows_in(integers)?).for_each(|row| sum.insert(row.clone()));
        Ok(ideal.index() / sum.index())
    }

    /// The fractional ideal of this order that some elements generate. It is refused if its norm shows that it is not invertible.
    pub fn ideal<'a>(
        &self,
        maximal: &'a Maximal,
        generators: &[Fraction],
    ) -> Result<IdealOfOrder<'a>, Error> {
        let integers = maximal.integers();
        let rows = self.rows_in(integers)?;
        let index = diagonal_product(rows);
        let (numerators, denominator) = cleared(generators);
        let integral =
            Ideal::generated(integers, &Vec::from_iter(numerators.iter().cloned().map(Fraction::from)))?;

        // The index of the order takes the extension into the ideal, which gives a modulus for Hermite's form.
        let mut lattice = Hermite::new(integers.degree(), &(integral.least_integer() * &index));
        for multiples in numerators.iter().map(|element| integers.matrix_of(element)) {
            rows.iter().for_each(|row| lattice.insert(combination(row, &multiples)));
        }
        let norm = integral.index();
        if lattice.index() != &norm * &index {
            return Err(refused("this ideal of the order is not invertible, so it has no class"));
        }

        let extension = Ideal::generated(integers, generators)?;
        Ok(IdealOfOrder { integers, basis: lattice.into_rows(), norm, denominator, index, extension })
    }
}
