//! Proposes the cyclic factors of an abelian field: subfields of prime power degree whose compositum it is.
//!
//! The checker builds each cyclic subfield from traces of products of the factors' generators θ. Those traces generate only if
//! no nontrivial character sum of the conjugates of θ vanishes. So each θ is chosen with that property.

mod periods;
mod traces;

use std::sync::Arc;

use classbound_arith::cyclotomic::Cyclotomic;
use classbound_arith::integer::word::prime_factors;
use classbound_arith::parallel::Parallel;
use classbound_arith::polynomial::{monic, write_fraction};
use classbound_arith::{Error, Polynomial, Watch};
use classbound_field::integers::Integers;
use classbound_field::{Field, Settings};
use classbound_sieve::small_primes;
use dashu_int::{IBig, UBig};

use crate::Factoring;
use crate::automorphisms::Conjugates;

/// So many primes must split as in a Galois field before any automorphism is looked for.
const TRIED_PRIMES: usize = 32;
const LARGEST_TRIED_DEGREE: usize = 256;

/// A cyclic factor, as a certificate has it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenFactor {
    /// That of θ.
    pub polynomial: String,
    /// The image of θ under a generator of its group.
    pub automorphism: String,
    /// θ in the root of the whole field, unless that is cyclotomic.
    pub root: Option<String>,
}

/// An abelian field whose group is known, and whose factors are yet to be written down.
pub enum Abelian {
    Quadratic(Arc<Field>),
    Cyclotomic(periods::Basis),
    General(Box<traces::Basis>),
}

/// The residue degrees of the first unramified primes. `None` if one of them splits as in no Galois field.
fn residue_degrees(field: &Field) -> Option<Vec<usize>> {
    let unramified = small_primes().iter().filter(|&&prime| {
        field.polynomial_discriminant() % prime != 0 && field.polynomial().leading() % prime != 0
    });
    let common_degree = |&prime: &u64| {
        let ideals = field.ideals_above(prime, field.polynomial().degree() as u32).ok()?;
        ideals
            .iter()
            .all(|ideal| ideal.residue_degree == ideals[0].residue_degree)
            .then(|| ideals[0].residue_degree as usize)
    };
    unramified.take(TRIED_PRIMES).map(common_degree).collect()
}

/// Whether the primes split as in a Galois field that is not cyclic.
pub fn may_have_a_relation(field: &Field) -> bool {
    let degree = field.polynomial().degree();
    degree <= LARGEST_TRIED_DEGREE && residue_degrees(field).is_some_and(|degrees| !degrees.contains(&degree))
}

/// The ring of integers, with all the automorphisms. `None` if there are too few.
pub(crate) fn galois_integers(
    field: &Arc<Field>,
    watch: Watch<'_>,
) -> Result<Option<(Integers, Conjugates)>, Error> {
    if residue_degrees(field).is_none() {
        return Ok(None);
    }
    let mut factoring = Factoring::new(field);
    factoring.completely(watch)?;
    let integers = Integers::new(factoring.field(), watch)?;
    let conjugates = Conjugates::find(&integers, watch)?;
    Ok((conjugates.count() == integers.degree()).then_some((integers, conjugates)))
}

/// The polynomial of a cyclic field, with a generator of its group.
fn written(polynomial: Polynomial, root: Option<String>, watch: Watch<'_>) -> Result<WrittenFactor, Error> {
    let (text, degree) = (polynomial.to_string(), polynomial.degree());
    if let [_, trace, _] = polynomial.coefficients() {
        return Ok(WrittenFactor {
            polynomial: text,
            automorphism: write_fraction(&[-trace, IBig::NEG_ONE], &UBig::ONE, "x"),
            root,
        });
    }
    let field = Arc::new(Field::watched(polynomial.into(), &Settings::default(), watch)?);
    let not_cyclic = || Error::internal("a factor that is not cyclic");
    let (integers, conjugates) = galois_integers(&field, watch)?.ok_or_else(not_cyclic)?;

    let theta = integers.element(&[IBig::ZERO, IBig::ONE], &UBig::ONE).0;
    let largest_proper = degree / prime_factors(degree as u64)[0].0 as usize;
    let generates = |&place: &usize| {
        (0..largest_proper).fold(theta.clone(), |image, _| conjugates.image(place, &image)) != theta
    };
    let image = conjugates.image((1..degree).find(generates).ok_or_else(not_cyclic)?, &theta);
    Ok(WrittenFactor { polynomial: text, automorphism: integers.written(&image.into()), root })
}

impl Abelian {
    /// A field whose polynomial shows its group.
    pub(crate) fn recognised(field: &Arc<Field>) -> Option<Self> {
        if field.polynomial().degree() <= 2 {
            return Some(Self::Quadratic(Arc::clone(field)));
        }
        Cyclotomic::recognise(field.polynomial())
            .map(|cyclotomic| Self::Cyclotomic(periods::Basis::new(cyclotomic)))
    }

    /// From all its automorphisms, which commute.
    pub(crate) fn general(integers: Integers, conjugates: Conjugates) -> Result<Self, Error> {
        let basis = traces::Basis::new(integers, conjugates)?;
        basis
            .map(|basis| Self::General(basis.into()))
            .ok_or_else(|| Error::internal("automorphisms that do not commute"))
    }

    /// The degrees of the factors.
    pub fn orders(&self) -> Vec<usize> {
        match self {
            Self::Quadratic(field) => vec![2; field.polynomial().degree() - 1],
            Self::Cyclotomic(basis) => basis.characters.iter().map(|character| character.order).collect(),
            Self::General(basis) => basis.characters.iter().map(|character| character.order).collect(),
        }
    }

    pub fn factors(&self, watch: Watch<'_>) -> Result<Vec<WrittenFactor>, Error> {
        let factor = |place: usize| match self {
            Self::Quadratic(field) => {
                let root =
                    write_fraction(&[IBig::ZERO, field.polynomial().leading().clone()], &UBig::ONE, "x");
                written(Polynomial::new(monic(field.polynomial().coefficients()))?, Some(root), watch)
            }
            Self::Cyclotomic(basis) => written(basis.polynomial(&basis.characters[place])?, None, watch),
            Self::General(basis) => {
                let (polynomial, root) = basis.generator(&basis.characters[place])?;
                written(polynomial, Some(root), watch)
            }
        };
        (0..self.orders().len()).try_par_map(factor)
    }
}

/// A character of prime power order, by its value at each element, times that order.
#[derive(Clone)]
pub struct Character {
    order: usize,
    values: Vec<usize>,
}

impl Character {
    /// Its power of this order.
    fn of_order(&self, order: usize) -> Self {
        Self { order, values: self.values.iter().map(|value| value % order).collect() }
    }

    /// Its nontrivial powers, one of each order, from the largest.
    fn levels(&self) -> impl Iterator<Item = Self> {
        let (prime, exponent) = prime_factors(self.order as u64)[0];
        (1..=exponent).rev().map(move |level| self.of_order(prime.pow(level) as usize))
    }
}
