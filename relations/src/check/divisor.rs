//! Establishes the exact divisor of an element.
//!
//! For an algebraic integer α ≠ 0, the power of p in the norm is Σ f(𝔭)·v_𝔭(α) over the ideals above p. So once some of
//! them account for that power, no other divides α; and once some primes account for the norm, no other prime does.

use classbound_arith::Error;
use classbound_arith::modular::{Quotient, Word};
use classbound_field::integers::{Element, Prime};
use classbound_sieve::{is_prime, small_primes};
use dashu_base::DivRem;
use dashu_int::{IBig, UBig};

use super::ideals::{Ideals, Index};

/// An element of the field with its divisor. Only [`Ideals::admit`] makes one.
pub struct Relation {
    pub(super) numerator: Element,
    pub(super) denominator: UBig,
    /// The ideals in increasing order, each with a valuation that is not zero.
    pub(super) divisor: Vec<(Index, i32)>,
}

impl Relation {
    pub fn numerator(&self) -> &Element {
        &self.numerator
    }

    pub fn divisor(&self) -> &[(Index, i32)] {
        &self.divisor
    }
}

/// A relation whose new ideals have no place in the list yet.
pub struct Factored {
    relation: Relation,
    new: Vec<(Prime, i32)>,
}

impl Ideals<'_> {
    /// The divisor of `numerator`/`denominator`. `None` if it is zero, or has a prime that is not among `primes`.
    ///
    /// Unless it is `thorough`, it also gives `None` where unlisted ideals would have to be searched for.
    pub fn factor(
        &self,
        numerator: Element,
        denominator: UBig,
        primes: &[u64],
        thorough: bool,
    ) -> Result<Option<Factored>, Error> {
        let mut found = Factored {
            relation: Relation { numerator: Vec::new(), denominator: UBig::ONE, divisor: Vec::new() },
            new: Vec::new(),
        };
        let is_complete = self.add_divisor(&mut found, &numerator, 1, primes, thorough)?
            && (denominator.is_one()
                || self.add_divisor(
                    &mut found,
                    &self.integers.integer(denominator.clone().into()),
                    -1,
                    primes,
                    thorough,
                )?);
        (found.relation.numerator, found.relation.denominator) = (numerator, denominator);
        Ok(is_complete.then_some(found))
    }

    fn add_divisor(
        &self,
        found: &mut Factored,
        element: &Element,
        sign: i32,
        primes: &[u64],
        thorough: bool,
    ) -> Result<bool, Error> {
        let mut norm = self.integers.norm(element);
        if norm.is_zero() {
            return Ok(false);
        }
        for &prime in primes.iter().filter(|&&prime| prime > 1) {
            let mut exponent = 0;
            while let (quotient, 0) = (&norm).div_rem(prime) {
                (norm, exponent) = (quotient, exponent + 1);
            }
            if exponent > 0 && !self.add_above(found, element, sign, (prime, exponent), thorough)? {
                return Ok(false);
            }
        }
        Ok(norm.is_one())
    }

    /// Adds the valuations above a prime that divides the norm exactly `exponent` times.
    fn add_above(
        &self,
        found: &mut Factored,
        element: &[IBig],
        sign: i32,
        (prime, exponent): (u64, u32),
        thorough: bool,
    ) -> Result<bool, Error> {
        let known = self.above(prime);
        if known.is_empty()
            && !(prime < Word::LIMIT && (small_primes().binary_search(&prime).is_ok() || is_prime(prime)))
        {
            return Ok(false);
        }
        let residues: Vec<u64> = element.iter().map(|coordinate| Word(prime).residue(coordinate)).collect();
        let ideal = |index: Index| &self.list[index as usize];
        let mut members: Vec<(Index, u32)> = known
            .iter()
            .filter(|&&index| ideal(index).contains(&residues))
            .map(|&index| (index, 1))
            .collect();
        let account = |members: &[(Index, u32)]| {
            members
                .iter()
                .map(|&(index, valuation)| valuation * ideal(index).residue_degree() as u32)
                .sum::<u32>()
        };
        // Each valuation is at least 1. If that already accounts for the exponent, none is larger.
        if account(&members) < exponent {
            for (index, valuation) in &mut members {
                *valuation = ideal(*index).valuation(self.integers, element)?;
            }
        }
        if account(&members) == exponent {
            found
                .relation
                .divisor
                .extend(members.into_iter().map(|(index, valuation)| (index, sign * valuation as i32)));
            return Ok(true);
        }
        // One ideal of norm p divides the element, once. So p and the element generate it.
        if exponent == 1 {
            found.new.push((Prime::generated(self.integers, prime, element.to_vec(), 1)?, sign));
            return Ok(true);
        }
        let mut open = exponent;
        for residue_degree in (1..=exponent.min(element.len() as u32)).filter(|_| thorough) {
            for ideal in Prime::all_above(self.integers, prime, residue_degree)? {
                let valuation = ideal.valuation(self.integers, element)?;
                open = open
                    .checked_sub(valuation * residue_degree)
                    .ok_or_else(|| Error::internal("a valuation above the norm's"))?;
                found.new.extend((valuation > 0).then_some((ideal, sign * valuation as i32)));
            }
        }
        Ok(open == 0)
    }

    pub fn admit(&mut self, Factored { mut relation, new }: Factored) -> Relation {
        let divisor = &mut relation.divisor;
        divisor.extend(new.into_iter().map(|(ideal, valuation)| (self.enter(ideal), valuation)));
        divisor.sort_unstable();
        // An ideal may divide both the numerator and the denominator.
        divisor.dedup_by(|later, earlier| {
            earlier.1 += if later.0 == earlier.0 { later.1 } else { 0 };
            later.0 == earlier.0
        });
        divisor.retain(|term| term.1 != 0);
        relation
    }
}
