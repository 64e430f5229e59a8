//! Establishes that a number of any size is prime, that an ideal above it is, and valuations there.

use std::convert::Infallible;

use classbound_arith::integer::{is_prime_under_grh, is_proved_prime};
use classbound_arith::{Error, Phase, Watch};
use classbound_field::integers::{Element, Fraction, local};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use crate::finite_ring::FiniteRing;
use crate::{Assumptions, Ideal, Maximal};

/// Up to so many bits a prime is proved from the factors of p − 1, which takes at most a few seconds.
const LONGEST_PROOF_BITS: usize = 128;
/// Miller's test of a longer prime would take hours.
const LONGEST_PRIME_BITS: usize = 2048;

/// This number is prime, if the assumptions hold.
#[derive(Clone, Debug)]
pub struct ProvedPrime {
    number: UBig,
    assumptions: Assumptions,
}

impl ProvedPrime {
    /// A long prime gets Miller's test, if the result `may_assume_grh`.
    pub fn new(number: &UBig, may_assume_grh: bool, watch: Watch<'_>) -> Result<Self, Error> {
        let pulse = || watch.pulse(Phase::Factoring);
        let bits = number.bit_len();
        let (longest, how) =
            if may_assume_grh { (LONGEST_PRIME_BITS, "") } else { (LONGEST_PROOF_BITS, " without GRH") };
        if bits > longest {
            let message = format!(
                "a prime of {bits} bits is needed, but only those of up to {longest} bits can be proved{how}"
            );
            return Err(Error::limit(message));
        }

        let grh = bits > LONGEST_PROOF_BITS;
        let is_prime = if grh {
            is_prime_under_grh(number, &pulse)?
        } else {
            is_proved_prime(number, &UBig::ONE, &pulse)?
        };
        let proved = Self { number: number.clone(), assumptions: Assumptions { grh, work_files: false } };
        is_prime.then_some(proved).ok_or_else(|| Error::internal("a factor that is not prime"))
    }

    pub fn number(&self) -> &UBig {
        &self.number
    }

    pub fn assumptions(&self) -> Assumptions {
        self.assumptions
    }
}

/// A prime ideal 𝔭 = (p, a) of the ring of integers.
pub struct AnyPrime {
    prime: ProvedPrime,
    generator: Element,
    ideal: Ideal,
    pub(crate) field: FiniteRing,
    /// The products with the basis of the τ that [`local::split_off`] needs.
    lowering: Vec<Element>,
}

impl AnyPrime {
    /// `None` unless (p, a) is prime.
    pub fn new(order: &Maximal, prime: &ProvedPrime, generator: Element) -> Result<Option<Self>, Error> {
        let integers = order.integers();
        let number = prime.number.as_ibig();
        let ideal =
            Ideal::generated(integers, &[integers.integer(number.clone()).into(), generator.clone().into()])?;
        if ideal.least_integer() != prime.number {
            return Ok(None);
        }
        let field = FiniteRing::new(integers, &ideal);
        if !field.is_field(&prime.number)? {
            return Ok(None);
        }

        let inverse = order.inverse(&ideal)?;
        let tau = inverse.rows().iter().find(|row| row.iter().any(|entry| !(entry % number).is_zero()));
        let tau = tau.filter(|_| *inverse.denominator() == prime.number);
        let lowering =
            integers.matrix_of(tau.ok_or_else(|| Error::internal("the inverse of a prime ideal"))?);
        Ok(Some(Self { prime: prime.clone(), generator, ideal, field, lowering }))
    }

    pub fn prime(&self) -> &ProvedPrime {
        &self.prime
    }

    /// The a of (p, a).
    pub fn generator(&self) -> &Element {
        &self.generator
    }

    pub fn ideal(&self) -> &Ideal {
        &self.ideal
    }

    pub fn residue_degree(&self) -> usize {
        self.field.dimension()
    }

    /// The valuation v of an integral element that is not zero, and its product with (τ/p)ᵛ, which is prime to 𝔭.
    pub(crate) fn split_off(&self, element: &[IBig]) -> (usize, Element) {
        assert!(!FiniteRing::is_zero(element), "zero has no valuation");
        let is_inside = |element: &[IBig]| FiniteRing::is_zero(&self.field.residue(element));
        let Ok((valuation, rest)) = local::split_off(
            element,
            &self.prime.number,
            || Ok::<_, Infallible>(&self.lowering[..]),
            is_inside,
        );
        (valuation as usize, rest)
    }

    /// The valuation of a fractional ideal.
    pub fn valuation(&self, ideal: &Ideal) -> isize {
        let of_rows = ideal.rows().iter().map(|row| self.split_off(row).0);
        of_rows.min().unwrap_or(0) as isize - self.split_off(&self.rational(ideal.denominator())).0 as isize
    }

    /// The numerator and the denominator of an element, each made prime to 𝔭 by [`Self::split_off`].
    pub(crate) fn unit_parts(&self, element: &Fraction) -> [Element; 2] {
        [self.split_off(&element.numerator).1, self.split_off(&self.rational(&element.denominator)).1]
    }

    fn rational(&self, number: &UBig) -> Element {
        let mut element = vec![IBig::ZERO; self.generator.len()];
        element[0] = number.clone().into();
        element
    }
}
