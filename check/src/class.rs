//! Establishes the class of any ideal on the cyclic generators, and that a product generates their quotient.
//!
//! Let 𝔞 be the numerator of the ideal, which has the same class. Let β lie in 𝔞, and put m = |N(β)|/N(𝔞). That is the index of βO
//! in 𝔞, so the two agree at each prime that does not divide m. At the others, valuations must account for m.

use std::collections::BTreeMap;
use std::sync::Arc;

use classbound_arith::Error;
use classbound_arith::integer::remove_factor;
use classbound_arith::{Phase, Watch};
use classbound_field::PrimeIdeal;
use classbound_field::integers::{Element, Fraction, Integers, Prime, Tag};
use dashu_base::DivRem;
use dashu_int::{IBig, UBig};

use crate::{CyclicGenerators, Group, Ideal, Ideals, Maximal, Powers, Product};

/// Ideals of S by their place, each with an exponent.
pub type Divisor = Vec<(usize, IBig)>;

/// Ideals, each with an exponent.
pub type IdealPowers = Vec<(Ideal, IBig)>;

/// The product of `powers` is in the class of the product of these powers of the cyclic generators.
#[derive(Clone)]
pub struct Class {
    pub(crate) powers: IdealPowers,
    pub(crate) generators: Arc<[Product]>,
    exponents: Vec<UBig>,
    principal_divisor: Divisor,
}

impl Class {
    pub fn exponents(&self) -> &[UBig] {
        &self.exponents
    }

    /// The divisor of its decompositions, over those powers of the cyclic generators.
    pub fn principal_divisor(&self) -> &Divisor {
        &self.principal_divisor
    }
}

/// The product of the ideals of `class` is `element` times those powers of the cyclic generators.
#[derive(Clone)]
pub struct Generated {
    pub(crate) class: Class,
    pub(crate) element: Powers,
    pub(crate) order: Tag,
}

impl Generated {
    pub fn exponents(&self) -> &[UBig] {
        &self.class.exponents
    }

    pub fn element(&self) -> &Powers {
        &self.element
    }

    /// Its coordinates and its exponents mean nothing on others.
    pub(crate) fn require_basis(&self, order: &Maximal, generators: &[Product]) -> Result<(), Error> {
        let is_same = self.order == order.integers().tag() && *self.class.generators == *generators;
        is_same.then_some(()).ok_or_else(|| Error::internal("a generator on another basis"))
    }

    /// The same, and it must be about these ideals.
    pub(crate) fn require_ideal(
        &self,
        order: &Maximal,
        generators: &[Product],
        powers: &IdealPowers,
    ) -> Result<(), Error> {
        self.require_basis(order, generators)?;
        (self.class.powers == *powers)
            .then_some(())
            .ok_or_else(|| Error::internal("the generator of another ideal"))
    }
}

impl CyclicGenerators {
    /// Fails unless each lift generates the power of its generator by that cyclic order.
    pub(crate) fn require_lifts(
        &self,
        order: &Maximal,
        cyclic_orders: &[UBig],
        lifts: &[Generated],
    ) -> Result<(), Error> {
        let are_principal = lifts.iter().flat_map(Generated::exponents).all(UBig::is_zero);
        if lifts.len() != cyclic_orders.len() || self.products.len() != lifts.len() || !are_principal {
            return Err(Error::internal("the lifts of another group"));
        }
        for ((product, exponent), lift) in self.products.iter().zip(cyclic_orders).zip(lifts) {
            lift.require_ideal(order, &self.products, &order.powers_of(product, exponent.as_ibig())?)?;
        }
        Ok(())
    }
}

/// The numerator of `ideal` is the product of `divisor` and of the principal ideal of `multiplier`.
pub struct Decomposition {
    ideal: Ideal,
    multiplier: Option<Fraction>,
    divisor: Divisor,
    list: Tag,
}

impl Decomposition {
    pub fn ideal(&self) -> &Ideal {
        &self.ideal
    }

    /// The ideal is its divisor times this element.
    pub fn scale(&self, integers: &Integers) -> Fraction {
        let Fraction { numerator, denominator } = self.multiplier.clone().unwrap_or_else(|| integers.one());
        Fraction { numerator, denominator: denominator * self.ideal.denominator() }
    }

    /// That of a product of powers.
    pub fn divisor_of(factors: &[(Self, IBig)]) -> Divisor {
        let terms = factors.iter().flat_map(|(factor, exponent)| {
            factor.divisor.iter().map(move |(place, own)| (*place, own * exponent))
        });
        terms.collect()
    }
}

/// The least valuation of a basis. None can be below 0, so the first elements often settle it.
pub(crate) fn valuation_of(integers: &Integers, ideal: &Ideal, prime: &Prime) -> Result<u32, Error> {
    let mut least = u32::MAX;
    for element in ideal.rows() {
        least = least.min(prime.valuation(integers, element)?);
        if least == 0 {
            break;
        }
    }
    Ok(least)
}

/// The numerator of an ideal over an element β of it, or over 1, as listed ideals above `primes`. `None` if they are not enough.
fn divisor_of_quotient(
    ideals: &Ideals,
    ideal: &Ideal,
    beta: Option<&Element>,
    primes: &[u64],
) -> Result<Option<Divisor>, Error> {
    let integers = ideals.integers();
    let mut rest = match beta {
        Some(element) if ideal.numerator_holds(element) => integers.norm(element).div_rem(ideal.index()).0,
        Some(_) => return Ok(None),
        None => ideal.index(),
    };
    if rest.is_zero() {
        return Ok(None);
    }

    let mut divisor = Divisor::new();
    for &prime in primes.iter().filter(|&&prime| prime > 1) {
        let mut unaccounted = remove_factor(&mut rest, &prime.into()) as i64;
        for &place in ideals.above(prime) {
            if unaccounted == 0 {
                break;
            }
            let factor = &ideals.all()[place as usize];
            let of_beta = beta.map_or(Ok(0), |element| factor.valuation(integers, element))?;
            if beta.is_none() || of_beta > 0 {
                // All these exponents have one sign, so once they account for the power of p there is no other.
                let exponent = i64::from(valuation_of(integers, ideal, factor)?) - i64::from(of_beta);
                unaccounted -= exponent.abs() * factor.residue_degree() as i64;
                divisor.push((place as usize, exponent.into()));
            }
        }
        if unaccounted != 0 {
            return Ok(None);
        }
    }
    Ok(rest.is_one().then_some(divisor))
}

impl Group {
    /// Writes an ideal of this order as β/d times ideals of S above `primes`, or as those alone. `None` if they are not enough.
    pub fn decompose(
        &self,
        ideal: &Ideal,
        multiplier: Option<Fraction>,
        primes: &[u64],
    ) -> Result<Option<Decomposition>, Error> {
        let Some((ideals, quotient)) = self.presentation() else {
            return Err(Error::internal("a group without ideals"));
        };
        let integers = ideals.integers();
        ideal.require_order(integers)?;
        let beta = multiplier.as_ref().map(|multiplier| &multiplier.numerator);
        let Some(mut terms) = divisor_of_quotient(ideals, ideal, beta, primes)? else { return Ok(None) };

        if let Some(Fraction { denominator, .. }) =
            multiplier.as_ref().filter(|one| !one.denominator.is_one())
        {
            let principal =
                Ideal::generated(integers, &[integers.integer(denominator.clone().into()).into()])?;
            let Some(more) = divisor_of_quotient(ideals, &principal, None, primes)? else { return Ok(None) };
            terms.extend(more);
        }

        let mut exponents = BTreeMap::<usize, IBig>::new();
        terms.into_iter().for_each(|(place, exponent)| *exponents.entry(place).or_default() += exponent);
        let divisor: Divisor = exponents.into_iter().filter(|(_, exponent)| !exponent.is_zero()).collect();
        let is_in_s = divisor.iter().all(|&(place, _)| quotient.peeled.holds(place));
        Ok(is_in_s.then(|| Decomposition { ideal: ideal.clone(), multiplier, divisor, list: ideals.tag }))
    }

    /// The class of any product, if the group is trivial.
    pub fn trivial_class(&self, powers: &IdealPowers) -> Option<Class> {
        let class = || Class {
            powers: powers.clone(),
            generators: Arc::new([]),
            exponents: Vec::new(),
            principal_divisor: Divisor::new(),
        };
        self.parts().is_empty().then(class)
    }

    /// Fails unless the product of the factors, over these powers of the cyclic generators, is principal.
    pub fn confirm_class(
        &self,
        generators: &CyclicGenerators,
        factors: &[(Decomposition, IBig)],
        exponents: Vec<UBig>,
    ) -> Result<Class, Error> {
        let list = self.ideals().map(|ideals| ideals.tag);
        if generators.list != list || factors.iter().any(|(factor, _)| Some(factor.list) != list) {
            return Err(Error::internal("a divisor on another list"));
        }

        let mut quotient = Decomposition::divisor_of(factors);
        for (product, exponent) in generators.divisors().iter().zip(&exponents) {
            quotient.extend(product.iter().map(|(place, own)| (*place, -own * exponent)));
        }
        let is_principal =
            self.parts().iter().all(|part| self.class_of_divisor(part, &quotient).iter().all(UBig::is_zero));
        let orders = self.cyclic_orders();
        let is_reduced = exponents.len() == orders.len()
            && exponents.iter().zip(&orders).all(|(exponent, order)| exponent < order);
        if !(is_principal && is_reduced) {
            return Err(Error::internal("the class of an ideal"));
        }
        let powers =
            factors.iter().map(|(factor, exponent)| (factor.ideal.clone(), exponent.clone())).collect();
        Ok(Class {
            powers,
            generators: Arc::clone(&generators.products),
            exponents,
            principal_divisor: quotient,
        })
    }
}

impl Maximal {
    /// The product of a class, over its powers of the cyclic generators.
    pub fn principal_part(&self, class: &Class) -> Result<IdealPowers, Error> {
        let mut powers = class.powers.clone();
        for (product, exponent) in class.generators.iter().zip(&class.exponents) {
            if !exponent.is_zero() {
                powers.extend(self.powers_of(product, &-IBig::from(exponent.clone()))?);
            }
        }
        Ok(powers)
    }

    /// A power of a product of prime ideals.
    pub fn powers_of(&self, product: &Product, exponent: &IBig) -> Result<IdealPowers, Error> {
        let integers = self.integers();
        let power = |(written, own): &(PrimeIdeal, IBig)| {
            Ok((Ideal::of_prime(integers, &Prime::of(integers, written)?)?, own * exponent))
        };
        product.iter().map(power).collect()
    }

    /// Fails unless the element generates the [principal part](Self::principal_part) of the class.
    pub fn confirm_generator(
        &self,
        class: Class,
        element: Powers,
        watch: Watch<'_>,
    ) -> Result<Generated, Error> {
        let inverse: IdealPowers =
            self.principal_part(&class)?.into_iter().map(|(ideal, exponent)| (ideal, -exponent)).collect();
        let is_generator = self.cancel(&element, &inverse, &|| watch.pulse(Phase::Units))?;
        is_generator
            .then_some(Generated { class, element, order: self.integers().tag() })
            .ok_or_else(|| Error::internal("the generator of an ideal"))
    }
}
