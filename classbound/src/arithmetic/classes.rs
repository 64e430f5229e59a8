//! The steps from an ideal to its proved class, and to a generator.

use classbound_check::{Decomposition, Ideal, Maximal, Powers};
use classbound_field::integers::Fraction;
use classbound_relations::{
    Decomposer, Principal, Principals, decompose_at_once, exponents, generator_by_norm,
};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::results::written;
use super::{Arithmetic, Log};
use crate::{Error, ErrorKind, Field, Options, Subgroup};

/// The bits of a generator's coordinates, times the degree. Reducing a longer ideal would take minutes.
const LONGEST_NORM: usize = 1 << 17;
/// Where S is too small to hold a class of every ideal, its base grows to twice this at least.
const SMALL_BASE: u64 = 25;

/// Polynomials in x, each as integer coefficients over a denominator.
pub(crate) type Generators = Vec<(Vec<IBig>, UBig)>;

impl Field {
    /// Fails at once if [`Arithmetic::log`] could not read this text.
    #[doc(hidden)]
    pub fn check_ideal(&self, text: &str) -> Result<(), Error> {
        self.read_ideal(text).map(drop)
    }

    fn read_ideal(&self, text: &str) -> Result<Generators, Error> {
        classbound_text::parse_ideal(text, &self.naming)
    }
}

impl Arithmetic {
    /// The class of a fractional ideal, on the cyclic generators of [`Self::report`].
    ///
    /// The ideal is a list of generators, such as `(41, x + 3)`: polynomials in `x`, or in the field's own variable.
    pub fn log(&mut self, ideal: &str, options: &Options<'_>) -> Result<Log, Error> {
        let generators = self.generators_of(ideal, options)?;
        if self.group.parts().is_empty() {
            return Ok(Log::of(&[]));
        }
        let ideal = Ideal::generated(&*self.integers(options)?, &generators)?;
        let decomposition = self.decompose(&ideal, options)?;
        Ok(Log::of(&self.exponents(&decomposition)?.0))
    }

    /// [`Self::log`], with a generator of the ideal divided by those powers of the cyclic generators.
    ///
    /// The discriminant must be factored for this.
    pub fn log_with_generator(&mut self, ideal: &str, options: &Options<'_>) -> Result<Log, Error> {
        self.field.check_ideal(ideal)?;
        let order = self.order(options)?;
        let ideal = Ideal::generated(order.integers(), &self.generators_of(ideal, options)?)?;
        loop {
            if let Some((exponents, generator)) = self.propose_generator(&order, &ideal, options)? {
                order.confirm_generator(&ideal, &generator, &self.generators, &exponents, options.watch)?;
                return Ok(Log {
                    generator: Some(written(order.integers(), &generator)),
                    ..Log::of(&exponents)
                });
            }
            self.search_again(self.group.generating().clone(), options)?;
        }
    }

    fn generators_of(&mut self, text: &str, options: &Options<'_>) -> Result<Vec<Fraction>, Error> {
        let polynomials = self.field.read_ideal(text)?;
        let integers = self.integers(options)?;
        let element = |(numerator, denominator): &(Vec<IBig>, UBig)| {
            let (numerator, denominator) = integers.element(numerator, denominator);
            Fraction { numerator, denominator }
        };
        let generators: Vec<Fraction> = polynomials.iter().map(element).collect();

        let denominator_bits: usize =
            generators.iter().map(|generator| generator.denominator.bit_len()).sum();
        let bits = generators.iter().map(Fraction::bits).max().unwrap_or(0).max(denominator_bits);
        if generators.iter().all(Fraction::is_zero) {
            Err(Error::new(ErrorKind::Argument, "this is the zero ideal, which has no class"))
        } else if bits * integers.degree() > LONGEST_NORM {
            Err(Error::limit(format!(
                "in this field, the generators of an ideal may have {} bits",
                LONGEST_NORM / integers.degree()
            )))
        } else {
            Ok(generators)
        }
    }

    fn decompose(&mut self, ideal: &Ideal, options: &Options<'_>) -> Result<Decomposition, Error> {
        loop {
            if let Some(found) = decompose_at_once(&self.group, ideal)? {
                return Ok(found);
            }
            let decomposer = self.tools.decomposer.take().map_or_else(|| Decomposer::new(&self.group), Ok)?;
            if let Some(found) =
                self.tools.decomposer.insert(decomposer).decompose(&self.group, ideal, options.watch)?
            {
                return Ok(found);
            }
            let base = 2 * self.group.base().max(SMALL_BASE);
            let wider = self.group.generating().weakened(&base.into(), Subgroup::ClassGroup);
            self.search_again(wider.ok_or_else(|| Error::internal("a wider base"))?, options)?;
        }
    }

    /// With the principal divisor that is left.
    fn exponents(
        &self,
        decomposition: &Decomposition,
    ) -> Result<(Vec<UBig>, classbound_check::Divisor), Error> {
        let exponents = exponents(&self.group, &self.generators, decomposition.divisor())?;
        let rest = self.group.confirm_exponents(&self.generators, decomposition, &exponents)?;
        Ok((exponents, rest))
    }

    fn propose_generator(
        &mut self,
        order: &Maximal,
        ideal: &Ideal,
        options: &Options<'_>,
    ) -> Result<Option<(Vec<UBig>, Powers)>, Error> {
        let has_one_place = self.unit_rank() == 0;
        if has_one_place && self.group.parts().is_empty() {
            return Ok(generator_by_norm(order, &[(ideal.clone(), IBig::ONE)], options.watch)?
                .map(|found| (Vec::new(), found)));
        } else if self.group.ideals().is_none() {
            return Ok(None);
        }

        let decomposition = &self.decompose(ideal, options)?;
        let (exponents, divisor) = self.exponents(decomposition)?;
        let inverses = order
            .powers_of_generators(&self.generators, &exponents)?
            .into_iter()
            .map(|(prime, exponent)| (prime, -exponent));
        let powers: Vec<(Ideal, IBig)> = inverses.chain([(ideal.clone(), IBig::ONE)]).collect();
        if has_one_place {
            return Ok(generator_by_norm(order, &powers, options.watch)?.map(|found| (exponents, found)));
        }

        self.has_lattice(options)?;
        let Some(lattice) = &self.tools.lattice else { return Ok(None) };
        let principals = self
            .tools
            .principals
            .take()
            .map_or_else(|| Principals::new(&self.group, lattice, options.watch), Ok)?;
        let principal = Principal { powers: &powers, decomposition, divisor: &divisor };
        let found = self.tools.principals.insert(principals).generator(
            order,
            &self.group,
            lattice,
            &principal,
            options.watch,
        )?;
        Ok(found.map(|found| (exponents, found)))
    }
}
