//! Relations as a certificate has them.

use classbound_arith::Error;
use classbound_arith::matrix::combination;
use classbound_arith::parallel::Parallel;
use classbound_check::{Ideals, Relation};
use classbound_field::integers::{Element, Fraction, Integers};
use classbound_sieve::small_primes;
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use crate::replay::refused;

/// Fewer are written sooner than another thread wakes.
const RELATIONS_TO_A_TASK: usize = 64;
/// Trial division goes through the primes below 2¹⁶.
pub(crate) const TRIAL_PRIMES: usize = 6542;
/// The bits of a coordinate, beyond 8 for each byte of the text. A search has no use for longer elements.
const FREE_BITS: usize = 256;
/// Nor may a coordinate have more than a word and this many bits over the degree, since the norm grows with both.
const SHARED_BITS: usize = 1 << 13;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Written {
    /// Polynomials in x. If there is a basis, they are their coordinates on it instead, with a space between each two.
    pub elements: Vec<String>,
    /// Polynomials in x, or none.
    pub basis: Vec<String>,
    /// For each element, the primes of its norm that are beyond trial division. There are none where the norms are easy to factor.
    pub primes: Vec<Vec<u64>>,
}

fn each<T: Send>(relations: &[Relation], of: impl Fn(&Relation) -> T + Send + Sync) -> Vec<T> {
    relations.iter().par_map_in_runs(RELATIONS_TO_A_TASK, of)
}

fn large_primes(ideals: &Ideals, relations: &[Relation]) -> Vec<Vec<u64>> {
    let primes = each(relations, |relation| {
        let primes = relation.divisor().iter().map(|term| ideals.all()[term.0 as usize].prime());
        let mut primes: Vec<u64> = primes.filter(|&prime| prime > small_primes()[TRIAL_PRIMES - 1]).collect();
        primes.sort_unstable();
        primes.dedup();
        primes
    });
    let is_hard = |primes: &Vec<u64>| primes.iter().map(BitTest::bit_len).sum::<usize>() > 64;
    if primes.iter().any(is_hard) { primes } else { Vec::new() }
}

impl Written {
    pub fn of(ideals: &Ideals, relations: &[Relation]) -> Self {
        let elements = each(relations, |relation| ideals.integers().written(relation.element()));
        Self { elements, basis: Vec::new(), primes: large_primes(ideals, relations) }
    }

    /// Where the polynomial has a large index, this is many times shorter. It needs version 4.
    pub fn on_a_basis(ideals: &Ideals, relations: &[Relation]) -> Self {
        let integers = ideals.integers();
        if integers.degree() <= 2 || relations.iter().any(|relation| !relation.element().denominator.is_one())
        {
            return Self::of(ideals, relations);
        }
        let coordinates =
            |relation: &Relation| Vec::from_iter(relation.numerator().iter().map(IBig::to_string)).join(" ");
        Self {
            elements: each(relations, coordinates),
            basis: integers
                .basis_elements()
                .into_iter()
                .map(|element| integers.written(&element.into()))
                .collect(),
            primes: large_primes(ideals, relations),
        }
    }
}

/// Reads the elements into one order.
pub(crate) struct Reader<'a> {
    integers: &'a Integers,
    basis: Vec<Element>,
}

impl<'a> Reader<'a> {
    pub fn new(integers: &'a Integers, written: &Written) -> Result<Self, Error> {
        if ![0, integers.degree()].contains(&written.basis.len()) {
            return Err(refused("relation_basis needs as many elements as the degree".into()));
        }
        let plain = Self { integers, basis: Vec::new() };
        let integral = |text: &String| {
            let Fraction { numerator, denominator } = plain.element(text, "an element of relation_basis")?;
            denominator
                .is_one()
                .then_some(numerator)
                .ok_or_else(|| refused("relation_basis is not integral".into()))
        };
        Ok(Self { integers, basis: written.basis.iter().map(integral).collect::<Result<_, _>>()? })
    }

    /// It is short, and not zero. A refusal calls it by this name.
    pub fn element(&self, text: &str, name: &str) -> Result<Fraction, Error> {
        let degree = self.integers.degree();
        let most_bits = 64 + SHARED_BITS / degree;
        let fault = |what: &str| refused(format!("{name} {what}"));

        let (numerator, denominator) = if self.basis.is_empty() {
            let (numerator, denominator) = classbound_text::parse_element(text)
                .map_err(|error| refused(format!("in {name}, {error}")))?;
            if numerator.len() > 4 * degree {
                return Err(fault("has too high a degree"));
            }
            self.integers.element(&numerator, &denominator)
        } else {
            let coordinate = |word: &str| (word.len() <= most_bits).then(|| word.parse().ok()).flatten();
            let coordinates: Option<Vec<IBig>> = text.splitn(degree + 1, ' ').map(coordinate).collect();
            let coordinates = coordinates.filter(|coordinates| coordinates.len() == degree);
            let coordinates =
                coordinates.ok_or_else(|| fault("needs an integer for each element of relation_basis"))?;
            (combination(&coordinates, &self.basis), UBig::ONE)
        };

        let bits = numerator.iter().map(BitTest::bit_len).fold(denominator.bit_len(), usize::max);
        if numerator.iter().all(IBig::is_zero) {
            Err(fault("is zero"))
        } else if bits > most_bits.min(FREE_BITS + 8 * text.len()) {
            Err(fault("is too long"))
        } else {
            Ok(Fraction { numerator, denominator })
        }
    }
}
