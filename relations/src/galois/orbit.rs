//! The conjugates of a generator θ modulo a high power of a prime that splits.

use classbound_arith::matrix::combination;
use classbound_arith::modular::{Polynomials, Quotient, Residues, Ring, Word};
use classbound_arith::parallel::Parallel;
use classbound_arith::polynomial::{monic, root_bits};
use classbound_arith::{Error, Polynomial, Watch};
use classbound_check::galois::Numerator;
use classbound_field::integers::Integers;
use dashu_int::{IBig, UBig};

use super::SplitPrimes;
use crate::automorphisms::{Conjugates, lifted};

/// The products g·h of a group whose identity is 0.
pub(super) type Table = Vec<Vec<usize>>;

pub(super) struct Orbit {
    pub prime: u64,
    pub ring: Residues,
    /// g(θ) for each g.
    pub conjugates: Vec<UBig>,
    pub table: Table,
    /// P/(x − g(θ)) for each g.
    cofactors: Vec<Vec<IBig>>,
}

/// A ring in which integers of so many bits keep their sign.
pub(super) fn ring_for(prime: u64, bits: usize) -> Residues {
    Residues(UBig::from(prime).pow(bits / prime.ilog2() as usize + 2))
}

/// The precision that the polynomials of the subfields need, where θ has so many bits.
pub(super) fn bits_for(degree: usize, root_bits: usize) -> usize {
    degree * (2 * root_bits + 4) + 200
}

/// The monic polynomial with these roots.
pub(super) fn with_roots<'a>(ring: &Residues, roots: impl IntoIterator<Item = &'a UBig>) -> Vec<UBig> {
    let mut product = vec![UBig::ONE];
    for root in roots {
        product.insert(0, UBig::ZERO);
        for place in 1..product.len() {
            product[place - 1] = ring.sub(&product[place - 1], &ring.mul(&product[place], root));
        }
    }
    product
}

impl Orbit {
    pub fn new(prime: u64, ring: Residues, conjugates: Vec<UBig>, table: Table) -> Self {
        let monic = with_roots(&ring, &conjugates);
        let cofactor = |root: &UBig| {
            let quotient = Polynomials(&ring).div(monic.clone(), &[ring.sub(&UBig::ZERO, root), UBig::ONE]);
            quotient.into_iter().map(IBig::from).collect()
        };
        Self { cofactors: conjugates.iter().par_map(cofactor), prime, ring, conjugates, table }
    }

    /// From all the automorphisms of a ring of integers.
    pub fn of_field(
        integers: &Integers,
        automorphisms: &Conjugates,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let polynomial = integers.field().polynomial();
        let monic = monic(polynomial.coefficients());
        let (prime, root) = SplitPrimes::first_of(polynomial, watch)?
            .ok_or_else(|| Error::internal("a Galois field where no prime splits"))?;
        let field = Word(prime);

        let theta = integers.element(&[IBig::ZERO, polynomial.leading().clone()], &UBig::ONE).0;
        let image = |place: usize| {
            Vec::from_iter(automorphisms.image(place, &theta).iter().map(|entry| field.residue(entry)))
        };
        let images: Vec<Vec<u64>> = (0..integers.degree()).map(image).collect();
        let conjugates_at = |root: u64| -> Result<Vec<u64>, Error> {
            let values = integers
                .values_at(field, root)?
                .ok_or_else(|| Error::internal("a split prime in an index"))?;
            Ok(images.iter().map(|image| field.dot(image, &values)).collect())
        };
        let roots = conjugates_at(root)?;
        let place = |image: u64| roots.iter().position(|&root| root == image).unwrap_or_default();
        let row = |&root: &u64| Ok(conjugates_at(root)?.into_iter().map(place).collect());
        let table = roots.iter().try_par_map(row)?;

        let ring = ring_for(prime, bits_for(roots.len(), root_bits(&monic)));
        let conjugates = roots.iter().try_par_map(|&root| lifted(&ring, &monic, root))?;
        Ok(Self::new(prime, ring, conjugates, table))
    }

    pub fn polynomial(&self) -> Result<Polynomial, Error> {
        self.polynomial_of(&self.conjugates)
    }

    /// For all the conjugates of an algebraic integer.
    pub fn polynomial_of(&self, conjugates: &[UBig]) -> Result<Polynomial, Error> {
        Polynomial::new(Polynomials(&self.ring).lift(&with_roots(&self.ring, conjugates)))
    }

    /// The algebraic integer with this image under each automorphism, by Lagrange's formula.
    pub fn numerator<'a>(&self, image: impl Fn(usize) -> &'a UBig) -> Numerator {
        let images: Vec<IBig> = (0..self.table.len()).map(|g| image(g).clone().into()).collect();
        let ring = Polynomials(&self.ring);
        ring.lift(&ring.residue(&combination(&images, &self.cofactors)))
    }
}
