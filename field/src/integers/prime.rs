//! Establishes that an ideal of the order is prime, whether an element lies in it, and its exact valuation there.

use std::sync::OnceLock;

use classbound_arith::matrix::{combination, kernel, transposed};
use classbound_arith::modular::{Polynomials, Quotient, Ring, Word};
use classbound_sieve::{is_prime, small_primes};
use dashu_int::{IBig, UBig};

use super::{Element, Integers, Presentation, Tag, local};
use crate::generators::ideals_of_degree;
use crate::order::two_element;
use crate::{Error, PrimeIdeal};

const LEAST_DEGREE_FOR_A_ROOT: usize = 24;

/// An ideal 𝔭 = (p, a) of an order O that is maximal at the prime p, such that O/𝔭 is a field.
#[derive(Clone)]
pub struct Prime {
    order: Tag,
    prime: u64,
    forms: Vec<Vec<u64>>,
    generator: Element,
    /// The products with the basis of the τ that [`local::split_off`] needs.
    lowering: OnceLock<Vec<Element>>,
}

impl PartialEq for Prime {
    fn eq(&self, other: &Self) -> bool {
        self.order == other.order && self.prime == other.prime && self.forms == other.forms
    }
}

/// The integers modulo p, if that is a prime at which the order is maximal.
fn prime_field(integers: &Integers, prime: u64) -> Result<Word, Error> {
    if small_primes().binary_search(&prime).is_err() && !is_prime(prime) {
        return Err(Error::internal("an ideal above a number that is not prime"));
    }
    if prime >= Word::LIMIT || !integers.is_maximal_at(prime)? {
        return Err(Error::limit(format!(
            "the ring of integers is not known at {prime}; if it divides the discriminant, give it with --primes"
        )));
    }
    Ok(Word(prime))
}

fn multiples_modulo(integers: &Integers, element: &[IBig], field: Word) -> Vec<Vec<u64>> {
    let reduced: Element = element.iter().map(|entry| field.lift(&field.residue(entry))).collect();
    let residues = |row: &[IBig]| row.iter().map(|entry| field.residue(entry)).collect();
    integers.multiples(&reduced).chunks(integers.degree()).map(residues).collect()
}

/// Whether the quotient by the common kernel of these forms is a field.
fn is_field(integers: &Integers, forms: &[Vec<u64>], field: Word) -> Result<bool, Error> {
    let dimension = forms.len();
    if dimension <= 1 {
        return Ok(dimension == 1);
    }
    // Each form ends in a 1 where the others have 0, so those elements of the basis become the unit vectors.
    let places: Vec<usize> =
        forms.iter().filter_map(|form| form.iter().rposition(|&entry| entry != 0)).collect();
    let image = |i: usize, j: usize| -> Vec<u64> {
        let product = &integers.table.all()[i][j * integers.degree()..][..integers.degree()];
        let residues: Vec<u64> = product.iter().map(|entry| field.residue(entry)).collect();
        forms.iter().map(|form| field.dot(form, &residues)).collect()
    };
    let products: Vec<Vec<u64>> =
        places.iter().flat_map(|&i| places.iter().map(move |&j| image(i, j))).collect();
    local::is_field(&field, &products)
}

impl Prime {
    /// The ideal (p, a). Fails unless it is prime.
    pub fn generated(integers: &Integers, prime: u64, generator: Element) -> Result<Self, Error> {
        let field = prime_field(integers, prime)?;
        let forms = kernel(&field, multiples_modulo(integers, &generator, field), integers.degree())?;
        if !is_field(integers, &forms, field)? {
            return Err(Error::internal("an ideal that is not prime"));
        }
        Ok(Self { order: integers.tag, prime, forms, generator, lowering: OnceLock::new() })
    }

    /// The y with which an element vanishes modulo a prime, if there is just one. It is only a proposal.
    pub fn root_of(integers: &Integers, prime: u64, element: &[IBig]) -> Option<u64> {
        let (field, Presentation { monic, basis, .. }) = (Word(prime), &integers.working);
        let ring = Polynomials(&field);
        let common =
            ring.gcd(ring.residue(monic), ring.residue(&combination(element, &basis.numerators))).ok()?;
        if let [negated, _] = common[..] { Some(field.sub(&0, &negated)) } else { None }
    }

    /// The ideal (p, a), where p divides the norm of a just once. In a high degree, a root finds it far sooner than a kernel.
    pub fn dividing_once(integers: &Integers, prime: u64, element: &[IBig]) -> Result<Self, Error> {
        let root = (integers.degree() >= LEAST_DEGREE_FOR_A_ROOT)
            .then(|| Self::root_of(integers, prime, element))
            .flatten();
        match root.map(|root| Self::at_root(integers, prime, root)).transpose()?.flatten() {
            Some(ideal) if ideal.contains(&ideal.residues(element)) => Ok(ideal),
            _ => Self::generated(integers, prime, element.to_vec()),
        }
    }

    /// The ideal that is written so. Fails unless it is prime.
    pub fn of(integers: &Integers, ideal: &PrimeIdeal) -> Result<Self, Error> {
        prime_field(integers, ideal.prime())?;
        let (generator, denominator) = integers.element(&ideal.numerator, &ideal.denominator);
        if !denominator.is_one() {
            return Err(Error::internal("a generator that is no algebraic integer"));
        }
        Self::generated(integers, ideal.prime(), generator)
    }

    /// The ideals of one residue degree above a prime that a search finds. Each is prime, but only a count shows that none is
    /// missing.
    pub fn found_above(integers: &Integers, prime: u64, residue_degree: u32) -> Result<Vec<Self>, Error> {
        prime_field(integers, prime)?;
        if integers.keeps_polynomial() {
            let ideals = ideals_of_degree(&integers.field, prime, residue_degree)?;
            return ideals.iter().map(|ideal| Self::of(integers, ideal)).collect();
        }
        let generated = |found: two_element::Generator| {
            let denominator = UBig::from(prime).pow(found.shift);
            let numerator = integers.working.coordinates(found.numerator);
            Self::generated(
                integers,
                prime,
                numerator.into_iter().map(|entry| entry / &denominator).collect(),
            )
        };
        let found = two_element::generators(&integers.working.monic, prime, residue_degree as usize)?;
        found.into_iter().map(generated).collect()
    }

    /// The kernel of y ↦ `root`. `None` unless that is a homomorphism from the order onto F_p.
    pub fn at_root(integers: &Integers, prime: u64, root: u64) -> Result<Option<Self>, Error> {
        let field = prime_field(integers, prime)?;
        let Some(mut form) = integers.working.values_at(&field, &field.small(root))? else { return Ok(None) };
        let scale = field.invert(form.iter().rfind(|&&value| value != 0).unwrap_or(&1))?;
        form.iter_mut().for_each(|value| *value = field.mul(value, &scale));

        // In Q there is no y among the powers, and p alone generates.
        let generator = match &integers.working.powers[..] {
            [_] => vec![IBig::ZERO],
            powers => combination(&[-IBig::from(root), IBig::ONE], powers),
        };
        Ok(Some(Self { order: integers.tag, prime, forms: vec![form], generator, lowering: OnceLock::new() }))
    }

    pub fn belongs_to(&self, integers: &Integers) -> bool {
        self.order == integers.tag
    }

    /// The a of (p, a).
    pub fn generator(&self) -> &Element {
        &self.generator
    }

    /// p.
    pub fn prime(&self) -> u64 {
        self.prime
    }

    /// The linear forms modulo p whose common kernel is 𝔭, in the one echelon form. So they identify it.
    pub fn forms(&self) -> &[Vec<u64>] {
        &self.forms
    }

    pub fn residue_degree(&self) -> usize {
        self.forms.len()
    }

    /// The norm, or `u64::MAX` if it is larger.
    pub fn norm(&self) -> u64 {
        self.prime.saturating_pow(self.forms.len() as u32)
    }

    /// The coordinates of an element modulo p.
    pub fn residues(&self, element: &[IBig]) -> Vec<u64> {
        element.iter().map(|entry| Word(self.prime).residue(entry)).collect()
    }

    /// Whether it holds the element with these [residues](Self::residues).
    pub fn contains(&self, residues: &[u64]) -> bool {
        self.forms.iter().all(|form| Word(self.prime).dot(form, residues) == 0)
    }

    /// The valuation of an integral element that is not zero.
    pub fn valuation(&self, integers: &Integers, element: &[IBig]) -> Result<u32, Error> {
        if !self.belongs_to(integers) || element.iter().all(IBig::is_zero) {
            return Err(Error::internal("a valuation of zero, or in another order"));
        }
        let is_inside = |element: &[IBig]| self.contains(&self.residues(element));
        Ok(local::split_off(element, &self.prime.into(), || self.lowering(integers), is_inside)?.0)
    }

    fn lowering(&self, integers: &Integers) -> Result<&[Element], Error> {
        if let Some(known) = self.lowering.get() {
            return Ok(known);
        }
        let field = Word(self.prime);
        let conditions = transposed(&multiples_modulo(integers, &self.generator, field));
        let annihilators = kernel(&field, conditions, integers.degree())?;
        let tau: Element = annihilators[0].iter().map(|entry| field.lift(entry)).collect();
        let multiples = integers.multiples(&tau);
        Ok(self.lowering.get_or_init(|| multiples.chunks(integers.degree()).map(<[IBig]>::to_vec).collect()))
    }
}
