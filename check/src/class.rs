//! Establishes the class of any ideal on the cyclic generators, and that a product generates their quotient.
//!
//! Let 𝔞 be the numerator of the ideal, which has the same class. Let β lie in 𝔞, and put m = |N(β)|/N(𝔞). That is the index of βO
//! in 𝔞, so the two agree at each prime that does not divide m. At the others, valuations must account for m.

use classbound_arith::Error;
use classbound_arith::integer::remove_factor;
use classbound_arith::{Phase, Watch};
use classbound_field::integers::{Element, Fraction, Integers, Prime};
use dashu_base::DivRem;
use dashu_int::{IBig, UBig};

use crate::{CyclicGenerators, Group, Ideal, Maximal, Powers};

/// Ideals of S by their place, each with an exponent.
pub type Divisor = Vec<(usize, IBig)>;

/// The numerator of `ideal` is the product of `divisor` and of the principal ideal of `multiplier`.
pub struct Decomposition {
    ideal: Ideal,
    multiplier: Option<Element>,
    divisor: Divisor,
}

impl Decomposition {
    pub fn ideal(&self) -> &Ideal {
        &self.ideal
    }

    /// `None` stands for 1.
    pub fn multiplier(&self) -> Option<&Element> {
        self.multiplier.as_ref()
    }

    pub fn divisor(&self) -> &Divisor {
        &self.divisor
    }
}

/// The least valuation of a basis. None can be below 0, so the first elements often settle it.
fn valuation_of(integers: &Integers, ideal: &Ideal, prime: &Prime) -> Result<u32, Error> {
    let mut least = u32::MAX;
    for element in ideal.rows() {
        least = least.min(prime.valuation(integers, element)?);
        if least == 0 {
            break;
        }
    }
    Ok(least)
}

impl Group {
    /// Writes an ideal of this order as β times ideals of S above `primes`, or as those alone. `None` if they are not enough.
    pub fn decompose(
        &self,
        ideal: &Ideal,
        multiplier: Option<Element>,
        primes: &[u64],
    ) -> Result<Option<Decomposition>, Error> {
        let Some((ideals, quotient)) = self.presentation() else {
            return Err(Error::internal("a group without ideals"));
        };
        let integers = ideals.integers();
        ideal.require_order(integers)?;
        let mut rest = match &multiplier {
            Some(element) if ideal.numerator_holds(element) => {
                integers.norm(element).div_rem(ideal.index()).0
            }
            Some(_) => return Ok(None),
            None => ideal.index(),
        };
        if rest.is_zero() {
            return Ok(None);
        }

        let mut divisor = Divisor::new();
        for &prime in primes.iter().filter(|&&prime| prime > 1) {
            let mut unaccounted = remove_factor(&mut rest, &prime.into()) as i64;
            for &place in ideals.above(prime).iter().filter(|&&place| quotient.peeled.holds(place as usize)) {
                if unaccounted == 0 {
                    break;
                }
                let factor = &ideals.all()[place as usize];
                let of_multiplier =
                    multiplier.as_ref().map_or(Ok(0), |element| factor.valuation(integers, element))?;
                if multiplier.is_none() || of_multiplier > 0 {
                    // All these exponents have one sign, so once they account for the power of p there is no other.
                    let exponent =
                        i64::from(valuation_of(integers, ideal, factor)?) - i64::from(of_multiplier);
                    unaccounted -= exponent.abs() * factor.residue_degree() as i64;
                    divisor.push((place as usize, exponent.into()));
                }
            }
            if unaccounted != 0 {
                return Ok(None);
            }
        }
        Ok(rest.is_one().then(|| Decomposition { ideal: ideal.clone(), multiplier, divisor }))
    }

    /// The divisor over the product of these powers of the cyclic generators. Fails unless that is principal.
    pub fn confirm_exponents(
        &self,
        generators: &CyclicGenerators,
        decomposition: &Decomposition,
        exponents: &[UBig],
    ) -> Result<Divisor, Error> {
        let mut quotient = decomposition.divisor.clone();
        for (product, exponent) in generators.divisors().iter().zip(exponents) {
            quotient.extend(product.iter().map(|(place, own)| (*place, -own * exponent)));
        }
        let is_principal =
            self.parts().iter().all(|part| self.class_of_divisor(part, &quotient).iter().all(UBig::is_zero));
        let orders = self.cyclic_orders();
        let is_reduced = exponents.len() == orders.len()
            && exponents.iter().zip(&orders).all(|(exponent, order)| exponent < order);
        (is_principal && is_reduced)
            .then_some(quotient)
            .ok_or_else(|| Error::internal("the class of an ideal"))
    }
}

impl Maximal {
    /// The product of these powers of the cyclic generators, as powers of prime ideals.
    pub fn powers_of_generators(
        &self,
        generators: &CyclicGenerators,
        exponents: &[UBig],
    ) -> Result<Vec<(Ideal, IBig)>, Error> {
        let integers = self.integers();
        let mut powers = Vec::new();
        for (product, exponent) in
            generators.products().iter().zip(exponents).filter(|(_, exponent)| !exponent.is_zero())
        {
            for (written, own) in product {
                let pair: [Fraction; 2] = [
                    integers.integer(written.prime().into()).into(),
                    Prime::of(integers, written)?.generator().clone().into(),
                ];
                powers.push((Ideal::generated(integers, &pair)?, own * exponent));
            }
        }
        Ok(powers)
    }

    /// Fails unless the ideal is `element` times those powers of the cyclic generators.
    pub fn confirm_generator(
        &self,
        ideal: &Ideal,
        element: &Powers,
        generators: &CyclicGenerators,
        exponents: &[UBig],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let mut ideals = self.powers_of_generators(generators, exponents)?;
        ideals.push((ideal.clone(), IBig::NEG_ONE));
        let is_generator = self.cancel(element, &ideals, &|| watch.pulse(Phase::Units))?;
        is_generator.then_some(()).ok_or_else(|| Error::internal("the generator of an ideal"))
    }
}
