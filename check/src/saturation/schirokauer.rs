//! Establishes the values of Schirokauer's maps: the n coordinates of α ↦ (αᵉ − 1)/ℓ modulo ℓ.
//!
//! Here ℓ is unramified and prime to S, and e kills the units modulo ℓ. So αᵉ = 1 + ℓ·β, and β adds up modulo ℓ.

use classbound_arith::Error;
use classbound_arith::matrix::combination;
use classbound_arith::modular::{Polynomials, Residues, Ring};
use classbound_arith::parallel::Parallel;
use dashu_base::Gcd;
use dashu_int::UBig;

use super::powers::product_of_powers;
use super::{Elimination, Products};

impl Products<'_> {
    /// Does nothing where the maps are not defined.
    pub(super) fn use_schirokauer_maps(&self, elimination: &mut Elimination) -> Result<(), Error> {
        let squared = Residues(self.prime.sqr());
        let Some(exponent) = self.exponent_of_units()? else { return Ok(()) };
        let Some(relations) = self.relations_modulo(&squared) else { return Ok(()) };

        let ring = Polynomials(&squared);
        let degree = self.integers.degree();
        let monic = ring.residue(&self.integers.presentation().monic);
        let image = |exponents: &Vec<UBig>| {
            (self.pulse)()?;
            let product =
                product_of_powers(&relations, exponents, &ring.one(), |a, b| ring.mul_mod(a, b, &monic));
            let mut difference = ring.sub(ring.power_mod(&product, &exponent, &monic), &ring.one());
            if !difference.iter().all(|coordinate| (coordinate % self.prime).is_zero()) {
                return Err(Error::internal("an element that is no unit modulo a prime"));
            }
            difference.resize(degree, UBig::ZERO);
            Ok(difference.into_iter().map(|coordinate| coordinate / self.prime).collect())
        };
        let images: Vec<Vec<UBig>> = self.exponents.iter().try_par_map(image)?;

        for coordinate in 0..degree {
            let on_products: Vec<UBig> = images.iter().map(|image| image[coordinate].clone()).collect();
            let in_hand =
                elimination.in_hand.iter().map(|element| elimination.field.dot(element, &on_products));
            elimination.take(in_hand.collect())?;
        }
        Ok(())
    }

    /// e, the least common multiple of N(𝔩) − 1 over the ideals above ℓ.
    fn exponent_of_units(&self) -> Result<Option<UBig>, Error> {
        let field = Residues(self.prime.clone());
        let Some(monic) = self.polynomial_at_good_prime(&field)? else { return Ok(None) };
        let parts = Polynomials(&field).distinct_degree_parts(monic, usize::MAX)?;
        let orders = parts.iter().map(|(_, residue_degree)| self.prime.pow(*residue_degree) - 1_u8);
        Ok(Some(orders.fold(UBig::ONE, |multiple, order| &order / (&order).gcd(&multiple) * multiple)))
    }

    /// Each relation as a polynomial in y. `None` if ℓ divides a denominator.
    fn relations_modulo(&self, squared: &Residues) -> Option<Vec<Vec<UBig>>> {
        let ring = Polynomials(squared);
        let basis = &self.integers.presentation().basis;
        let mut polynomials = Vec::new();
        for relation in self.factors {
            let denominator = &relation.denominator * &basis.denominator % &squared.0;
            if (&denominator % self.prime).is_zero() {
                return None;
            }
            let numerator = ring.residue(&combination(&relation.numerator, &basis.numerators));
            polynomials.push(ring.scaled(numerator, &squared.invert(&denominator).ok()?));
        }
        Some(polynomials)
    }
}
