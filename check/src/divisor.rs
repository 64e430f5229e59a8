//! Establishes the exact divisor of an element.
//!
//! For an algebraic integer α ≠ 0, the power of p in the norm is Σ f(𝔭)·v_𝔭(α) over the ideals above p. So once some of
//! them account for that power, no other divides α; and once some primes account for the norm, no other prime does.

use classbound_arith::Error;
use classbound_arith::modular::Word;
use classbound_field::integers::{Element, Fraction, Prime, Tag};
use classbound_sieve::{is_prime, small_primes};
use dashu_base::DivRem;
use dashu_int::{IBig, UBig};

use crate::{Ideals, Index};

/// This element of the field has this divisor, on the ideals of one list.
#[derive(Clone)]
pub struct Relation {
    pub(crate) list: Tag,
    element: Fraction,
    divisor: Vec<(Index, i32)>,
}

impl Relation {
    pub fn numerator(&self) -> &Element {
        &self.element.numerator
    }

    pub fn element(&self) -> &Fraction {
        &self.element
    }

    /// The ideals in increasing order, each with a valuation that is not zero.
    pub fn divisor(&self) -> &[(Index, i32)] {
        &self.divisor
    }
}

/// A relation whose new ideals have no place in the list yet.
pub struct Factored {
    list: Tag,
    numerator: Element,
    denominator: UBig,
    terms: Terms,
}

/// Ideals with their valuations.
#[derive(Default)]
struct Terms {
    listed: Vec<(Index, i32)>,
    new: Vec<(Prime, i32)>,
}

/// An algebraic integer that stands above or below the line.
#[derive(Clone, Copy)]
struct Factor<'a> {
    element: &'a [IBig],
    sign: i32,
    /// Whether to search for ideals that are not listed.
    is_thorough: bool,
}

impl Ideals {
    /// The divisor of `numerator`/`denominator`. `None` if it is zero, or has a prime that is not among `primes`.
    ///
    /// Unless it `is_thorough`, it also gives `None` where unlisted ideals would have to be searched for.
    pub fn factor(
        &self,
        numerator: Element,
        denominator: UBig,
        primes: &[u64],
        is_thorough: bool,
    ) -> Result<Option<Factored>, Error> {
        let mut terms = Terms::default();
        if !self.add_divisor(&mut terms, Factor { element: &numerator, sign: 1, is_thorough }, primes)? {
            return Ok(None);
        }
        if !denominator.is_one() {
            let element = &self.integers().integer(denominator.clone().into());
            if !self.add_divisor(&mut terms, Factor { element, sign: -1, is_thorough }, primes)? {
                return Ok(None);
            }
        }
        Ok(Some(Factored { list: self.tag, numerator, denominator, terms }))
    }

    /// Lists the new ideals of a relation.
    pub fn admit(&mut self, factored: Factored) -> Result<Relation, Error> {
        let Factored { list, numerator, denominator, terms } = factored;
        if list != self.tag {
            return Err(Error::internal("a divisor on another list"));
        }
        let mut divisor = terms.listed;
        divisor.extend(terms.new.into_iter().map(|(ideal, valuation)| (self.enter(ideal), valuation)));

        // An ideal may divide both the numerator and the denominator.
        divisor.sort_unstable();
        divisor.dedup_by(|later, earlier| {
            let is_repeated = later.0 == earlier.0;
            if is_repeated {
                earlier.1 += later.1;
            }
            is_repeated
        });
        divisor.retain(|&(_, valuation)| valuation != 0);
        Ok(Relation { list, element: Fraction { numerator, denominator }, divisor })
    }

    /// Says whether the primes account for the whole norm.
    fn add_divisor(&self, terms: &mut Terms, factor: Factor<'_>, primes: &[u64]) -> Result<bool, Error> {
        let mut rest = self.integers().norm(factor.element);
        if rest.is_zero() || factor.element.len() != self.integers().degree() {
            return Ok(false);
        }
        for &prime in primes.iter().filter(|&&prime| prime > 1) {
            let mut exponent = 0;
            while let (quotient, 0) = (&rest).div_rem(prime) {
                rest = quotient;
                exponent += 1;
            }
            let is_accounted_for = exponent == 0
                || self.add_listed_above(terms, factor, prime, exponent)?
                || self.add_new_above(terms, factor, prime, exponent)?;
            if !is_accounted_for {
                return Ok(false);
            }
        }
        Ok(rest.is_one())
    }

    /// Adds the valuations at the listed ideals, if they account for the `exponent` of the prime in the norm.
    fn add_listed_above(
        &self,
        terms: &mut Terms,
        factor: Factor<'_>,
        prime: u64,
        exponent: u32,
    ) -> Result<bool, Error> {
        let ideal = |place: Index| &self.all()[place as usize];
        let listed = self.above(prime);
        let Some(&first) = listed.first() else { return Ok(false) };
        let residues = ideal(first).residues(factor.element);
        let holders = listed.iter().filter(|&&place| ideal(place).contains(&residues));
        let mut valuations: Vec<(Index, u32)> = holders.map(|&place| (place, 1)).collect();

        let share = |&(place, valuation): &(Index, u32)| valuation * ideal(place).residue_degree() as u32;
        // Each valuation is at least 1. If that already accounts for the exponent, none is larger.
        if valuations.iter().map(share).sum::<u32>() < exponent {
            for (place, valuation) in &mut valuations {
                *valuation = ideal(*place).valuation(self.integers(), factor.element)?;
            }
        }
        if valuations.iter().map(share).sum::<u32>() != exponent {
            return Ok(false);
        }
        let signed = |(place, valuation): (Index, u32)| (place, factor.sign * valuation as i32);
        terms.listed.extend(valuations.into_iter().map(signed));
        Ok(true)
    }

    /// The same with ideals that are found anew.
    fn add_new_above(
        &self,
        terms: &mut Terms,
        factor: Factor<'_>,
        prime: u64,
        exponent: u32,
    ) -> Result<bool, Error> {
        let integers = self.integers();
        if prime >= Word::LIMIT || small_primes().binary_search(&prime).is_err() && !is_prime(prime) {
            return Ok(false);
        }
        // One ideal of norm p divides the element, once. So p and the element generate it.
        if exponent == 1 {
            terms.new.push((Prime::dividing_once(integers, prime, factor.element)?, factor.sign));
            return Ok(true);
        }
        if !factor.is_thorough {
            return Ok(false);
        }

        let mut distinct: Vec<Prime> = Vec::new();
        for residue_degree in 1..=exponent.min(integers.degree() as u32) {
            for ideal in Prime::found_above(integers, prime, residue_degree)? {
                if !distinct.contains(&ideal) {
                    distinct.push(ideal);
                }
            }
        }
        let mut accounted = 0;
        for ideal in distinct {
            let valuation = ideal.valuation(integers, factor.element)?;
            accounted += valuation * ideal.residue_degree() as u32;
            if valuation > 0 {
                terms.new.push((ideal, factor.sign * valuation as i32));
            }
        }
        Ok(accounted == exponent)
    }
}
