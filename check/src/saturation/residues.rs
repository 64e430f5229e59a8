//! Establishes the values of α ↦ α^((q−1)/ℓ) modulo an ideal outside S, of prime norm q ≡ 1 modulo ℓ.

use std::hash::Hash;

use classbound_arith::Error;
use classbound_arith::modular::{Polynomials, Quotient};
use classbound_arith::parallel::Parallel;
use classbound_field::integers::Fraction;
use classbound_sieve::MAX_NORM;
use dashu_int::UBig;
use rayon::prelude::*;

use super::powers::product_of_powers;
use super::{Elimination, Products, passes_to_a_task};
use crate::cyclic::Generator;

/// Fewer relations are reduced sooner than another thread wakes.
const VALUES_TO_A_TASK: usize = 200;

impl Products<'_> {
    /// `field` is that of the integers modulo q. Says whether there was such an ideal.
    pub(super) fn use_power_residue<R: Quotient<Element: Hash + Eq + Send + Sync> + Sync>(
        &self,
        field: &R,
        elimination: &mut Elimination,
    ) -> Result<bool, Error> {
        let Some(basis) = self.basis_modulo_an_ideal(field)? else { return Ok(false) };
        let factors = self.factors.par_iter().with_min_len(VALUES_TO_A_TASK);
        let residues = factors.map_init(Vec::new, |room, factor| residue(field, &basis, factor, room));
        let Some(residues) = residues.collect::<Option<Vec<_>>>() else { return Ok(false) };

        let one = field.small(1);
        let product = |bases: &[R::Element], exponents: &[UBig]| {
            product_of_powers(bases, exponents, &one, |a, b| field.mul(a, b))
        };
        let cofactor = (field.characteristic() - 1_u8) / self.prime;
        let run = passes_to_a_task(self.factors.len());
        let on_products: Vec<R::Element> = self
            .exponents
            .iter()
            .par_map_in_runs(run, |exponents| field.power(&product(&residues, exponents), &cofactor));
        let symbols: Vec<R::Element> =
            elimination.in_hand.iter().map(|exponents| product(&on_products, exponents)).collect();

        match symbols.iter().find(|&symbol| *symbol != one) {
            // Nothing is combined with the last one.
            Some(_) if elimination.needed == 1 => elimination.needed = 0,
            Some(root) => {
                let root =
                    Generator::new(field, root.clone(), (self.prime, self.prime), symbols.len(), self.pulse)?;
                let logarithms = symbols.iter().map(|symbol| root.logarithm(field, symbol, self.pulse));
                elimination.take(logarithms.collect::<Result<_, _>>()?)?;
            }
            None => {}
        }
        Ok(true)
    }

    /// The values of the basis under a homomorphism from the order onto this field, if there is one.
    fn basis_modulo_an_ideal<R: Quotient>(&self, field: &R) -> Result<Option<Vec<R::Element>>, Error> {
        let Some(monic) = self.polynomial_at_good_prime(field)? else { return Ok(None) };
        if let Some(root) = self.known_root(field) {
            return self.integers.presentation().values_at(field, &field.small(root));
        }
        let ring = Polynomials(field);
        let frobenius = ring.power_mod(&ring.x(), &field.characteristic(), &monic);
        let linear_part = ring.gcd(monic, ring.sub(frobenius, &ring.x()))?;
        if linear_part.len() == 1 {
            return Ok(None);
        }
        let factor = &ring.equal_degree_factors(linear_part, 1)?[0];
        let root = field.sub(&field.small(0), &factor[0]);
        self.integers.presentation().values_at(field, &root)
    }

    /// A proposal from the shape of a cyclotomic polynomial, which spares factoring it.
    fn known_root<R: Quotient>(&self, field: &R) -> Option<u64> {
        let prime = u64::try_from(field.characteristic()).ok().filter(|&prime| prime < MAX_NORM)?;
        let roots =
            self.integers.keeps_polynomial().then(|| self.integers.field().one_root_of_unity(&[prime]))??;
        roots.first().map(|&(_, root)| root)
    }
}

/// The image of a factor, unless its numerator or its denominator vanishes. `room` only spares an allocation.
fn residue<R: Quotient>(
    field: &R,
    basis: &[R::Element],
    factor: &Fraction,
    room: &mut Vec<R::Element>,
) -> Option<R::Element> {
    room.clear();
    room.extend(factor.numerator.iter().map(|coordinate| field.residue(coordinate)));
    let numerator = field.dot(room, basis);
    let denominator = field.residue(factor.denominator.as_ibig());

    if field.is_zero(&numerator) || field.is_zero(&denominator) {
        None
    } else if factor.denominator.is_one() {
        Some(numerator)
    } else {
        Some(field.mul(&numerator, &field.invert(&denominator).ok()?))
    }
}
