//! Establishes that a field is cyclic of prime power degree, and that some such fields lie in the field of a polynomial.

use std::sync::Arc;

use classbound_arith::cyclotomic::Cyclotomic;
use classbound_arith::integer::word::prime_factors;
use classbound_arith::modular::{Polynomials, Ring, Word};
use classbound_arith::polynomial::{add_to, divide_by_monic, monic, multiply, root_bits};
use classbound_arith::{Error, Phase, Polynomial, Watch};
use classbound_field::Field;
use classbound_sieve::small_primes;
use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::refused;

/// The primes that are tried for one that splits, for each unit of the degree.
const PRIMES_FOR_A_DEGREE: usize = 200;

/// A polynomial in x over a positive integer.
pub type Substitution = (Vec<IBig>, UBig);

/// The root θ of a monic polynomial generates a cyclic field, and θ ↦ σ(θ) generates its Galois group.
pub struct Factor {
    pub(super) field: Arc<Field>,
    generator: Substitution,
}

/// The factors lie in the algebra of this polynomial, and their degrees multiply to its own.
///
/// For a cyclotomic polynomial, the [`Family`](super::Family) is left to prove the first claim from the conductors.
pub struct Given {
    pub(super) factors: Vec<Factor>,
    pub(super) cyclotomic: Option<Cyclotomic>,
}

/// Whether a substitution is a root of `outer`, where x is a root of `modulus`.
fn is_root(
    outer: &[IBig],
    (numerator, denominator): &Substitution,
    modulus: &Polynomial,
    watch: Watch<'_>,
) -> Result<bool, Error> {
    if numerator.len() > modulus.degree() || denominator.is_zero() {
        return Ok(false);
    }
    // With y for x times the leading coefficient, the modulus is monic.
    let (leading, top) = (modulus.leading(), numerator.len().saturating_sub(1));
    let numerator: Vec<IBig> =
        numerator.iter().enumerate().map(|(k, entry)| entry * leading.pow(top - k)).collect();
    let denominator = denominator * leading.unsigned_abs().pow(top);
    let modulus = monic(modulus.coefficients());

    let (mut value, mut scale) = (Vec::new(), IBig::ONE);
    for coefficient in outer.iter().rev() {
        watch.pulse(Phase::Order)?;
        value = divide_by_monic(&mut multiply(&value, &numerator), &modulus);
        add_to(&mut value, &[coefficient * &scale]);
        scale *= &denominator;
    }
    Ok(value.is_empty())
}

impl Factor {
    /// A substitution that keeps the root is an automorphism. It generates if it goes through all the roots modulo a prime.
    pub fn new(field: &Arc<Field>, generator: Substitution, watch: Watch<'_>) -> Result<Self, Error> {
        let polynomial = field.polynomial();
        if !polynomial.leading().is_one() || prime_factors(polynomial.degree() as u64).len() != 1 {
            return Err(refused("a cyclic factor needs a monic polynomial whose degree is a prime power"));
        } else if !is_root(polynomial.coefficients(), &generator, polynomial, watch)? {
            return Err(refused("the substitution of a cyclic factor is no automorphism"));
        }

        let factor = Self { field: Arc::clone(field), generator };
        let mut primes = small_primes().iter().take(PRIMES_FOR_A_DEGREE * polynomial.degree());
        let generates = primes.any(|&prime| factor.labelled_roots(Word(prime)).is_some());
        generates
            .then_some(factor)
            .ok_or_else(|| refused("the automorphism of a cyclic factor does not generate its group"))
    }

    pub(super) fn degree(&self) -> usize {
        self.field.polynomial().degree()
    }

    /// The residues of θ, σ(θ), σ²(θ) and so on, at one prime ideal. `None` unless they are distinct and lie in this prime field.
    pub(super) fn labelled_roots(&self, field: Word) -> Option<Vec<u64>> {
        let ring = Polynomials(&field);
        let modulus = ring.residue(self.field.polynomial().coefficients());
        if ring.power_mod(&ring.x(), &field.0.into(), &modulus) != ring.x() {
            return None;
        }
        let value = |polynomial: &[u64], point: u64| {
            polynomial
                .iter()
                .rev()
                .fold(0, |sum, coefficient| field.add(&field.mul(&sum, &point), coefficient))
        };
        let linear = ring.equal_degree_factors(modulus.clone(), 1).ok()?;
        let first = linear.iter().map(|factor| field.sub(&0, &factor[0])).min()?;

        let (numerator, denominator) = &self.generator;
        let denominator = Some(denominator % field.0).filter(|&residue| residue != 0)?;
        let generator = ring.scaled(ring.residue(numerator), &field.invert(&denominator).ok()?);
        let roots: Vec<u64> = std::iter::successors(Some(first), |&root| Some(value(&generator, root)))
            .take(self.degree())
            .collect();
        (value(&modulus, first) == 0 && !roots[1..].contains(&first)).then_some(roots)
    }

    pub(super) fn root_bits(&self) -> usize {
        root_bits(self.field.polynomial().coefficients())
    }
}

impl Given {
    /// Each factor comes with its θ as a polynomial in x. A cyclotomic polynomial needs none.
    pub fn new(
        polynomial: &Polynomial,
        factors: Vec<(Factor, Option<Substitution>)>,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let degree =
            factors.iter().fold(1_usize, |degree, (factor, _)| degree.saturating_mul(factor.degree()));
        if degree != polynomial.degree() {
            return Err(refused(
                "the degrees of the cyclic factors do not multiply to that of the polynomial",
            ));
        }

        let cyclotomic = Cyclotomic::recognise(polynomial);
        for (factor, root) in &factors {
            let lies_in_it = match root {
                Some(root) => is_root(factor.field.polynomial().coefficients(), root, polynomial, watch)?,
                None => cyclotomic.is_some(),
            };
            if !lies_in_it {
                return Err(refused("a cyclic factor is not shown to lie in the field"));
            }
        }
        Ok(Self { factors: factors.into_iter().map(|(factor, _)| factor).collect(), cyclotomic })
    }
}
