//! The steps from a product of ideals to its proved class, and to a generator.

use classbound_check::{Class, Decomposition, Generated, Ideal, IdealPowers, Maximal, Powers};
use classbound_relations::{
    Decomposer, Principal, Principals, RowExponents, decompose_at_once, exponents, generator_by_norm,
};
use classbound_text::WrittenIdeal;
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::FieldArithmetic;
use crate::input::ideal_powers;
use crate::{Error, Log, Options, Power, Subgroup};

/// Where S is too small to hold a class of every ideal, its base grows to twice this at least.
const SMALL_BASE: u64 = 25;
/// The logarithms of a generator are precise enough for exponents that are this much longer than the square of the class number.
const SPARE_EXPONENT_BITS: usize = 16;

/// The norm of a product, as powers of integers.
pub(super) fn norm_of(powers: &IdealPowers) -> Vec<(UBig, IBig)> {
    let of_power = |(ideal, exponent): &(Ideal, IBig)| {
        [(ideal.index(), exponent.clone()), (ideal.denominator().clone(), -exponent * ideal.rows().len())]
    };
    powers.iter().flat_map(of_power).collect()
}

impl FieldArithmetic {
    pub fn log(&mut self, written: &WrittenIdeal, options: &Options<'_>) -> Result<Log, Error> {
        let powers = ideal_powers(&*self.integers(options)?, written)?;
        Ok(Log::new(self.class_of(&powers, options)?.exponents(), norm_of(&powers)))
    }

    pub fn log_with_generator(
        &mut self,
        written: &WrittenIdeal,
        options: &Options<'_>,
    ) -> Result<Log, Error> {
        let order = self.order(options)?;
        let powers = ideal_powers(order.integers(), written)?;
        let generated = self.generated(&order, &powers, options)?;
        Ok(Log {
            generator: Some(Power::product(order.integers(), generated.element())),
            ..Log::new(generated.exponents(), norm_of(&powers))
        })
    }

    pub(super) fn class_of(&mut self, powers: &IdealPowers, options: &Options<'_>) -> Result<Class, Error> {
        if let Some(class) = self.proved.group.trivial_class(powers) {
            return Ok(class);
        }
        let factors = self.decomposed(powers, options)?;
        self.confirmed_class(&factors)
    }

    fn confirmed_class(&self, factors: &[(Decomposition, IBig)]) -> Result<Class, Error> {
        let exponents = exponents(&self.proved.group, &self.generators, &Decomposition::divisor_of(factors))?;
        self.proved.group.confirm_class(&self.generators, factors, exponents)
    }

    /// Each factor on the ideals of S. If S must grow for one, all are done again.
    fn decomposed(
        &mut self,
        powers: &IdealPowers,
        options: &Options<'_>,
    ) -> Result<Vec<(Decomposition, IBig)>, Error> {
        let mut factors = Vec::new();
        while let Some((ideal, exponent)) = powers.get(factors.len()) {
            if let Some(found) = self.decompose(ideal, options)? {
                factors.push((found, exponent.clone()));
                continue;
            }
            let base = 2 * self.proved.group.base().max(SMALL_BASE);
            let wider = self.proved.group.generating().weakened(&base.into(), Subgroup::ClassGroup);
            let integers = self.integers(options)?;
            self.search_in(integers, &wider.ok_or_else(|| Error::internal("a wider base"))?, options)?;
            factors.clear();
        }
        Ok(factors)
    }

    /// `None` if S seems too small for it.
    fn decompose(&mut self, ideal: &Ideal, options: &Options<'_>) -> Result<Option<Decomposition>, Error> {
        if let Some(found) = decompose_at_once(&self.proved.group, ideal)? {
            return Ok(Some(found));
        }
        let decomposer =
            self.tools.decomposer.take().map_or_else(|| Decomposer::new(&self.proved.group), Ok)?;
        self.tools.decomposer.insert(decomposer).decompose(&self.proved.group, ideal, options.watch)
    }

    /// The product as an element times powers of the cyclic generators.
    pub(super) fn generated(
        &mut self,
        order: &Maximal,
        powers: &IdealPowers,
        options: &Options<'_>,
    ) -> Result<Generated, Error> {
        let most_bits =
            2 * self.proved.group.cyclic_orders().iter().product::<UBig>().bit_len() + SPARE_EXPONENT_BITS;
        if self.unit_rank() > 0 && powers.iter().any(|(_, exponent)| exponent.bit_len() > most_bits) {
            return Err(Error::limit(format!(
                "this needs a generator, for which an exponent may have {most_bits} bits in this field"
            )));
        }
        loop {
            if let Some((class, element)) = self.propose_generator(order, powers, options)? {
                return order.confirm_generator(class, element, options.watch);
            }
            self.search_again(options)?;
        }
    }

    /// The same, where only the residues of the element matter. It is then a product of the relations, which is found much sooner.
    pub(super) fn generated_by_relations(
        &mut self,
        order: &Maximal,
        powers: &IdealPowers,
        options: &Options<'_>,
    ) -> Result<Generated, Error> {
        if self.unit_rank() == 0 {
            return self.generated(order, powers, options);
        }
        loop {
            if self.proved.group.ideals().is_some() {
                let factors = self.decomposed(powers, options)?;
                let (class, group) = (self.confirmed_class(&factors)?, &self.proved.group);
                if self.tools.row_exponents.is_none() {
                    self.tools.row_exponents =
                        RowExponents::new(group, self.tools.lattice.as_ref(), options.watch)?;
                }
                if let Some(rows) = &self.tools.row_exponents {
                    let of_rows = rows.of(group, class.principal_divisor(), options.watch)?;
                    let class = (&self.generators, class.exponents().to_vec());
                    return group.confirm_product_of_relations(order, class, &factors, &of_rows);
                }
            }
            self.search_again(options)?;
        }
    }

    /// The power of each cyclic generator by its order.
    pub(super) fn principal_powers(&self, order: &Maximal) -> Result<Vec<IdealPowers>, Error> {
        let powers = self.generators.products().iter().zip(self.proved.group.cyclic_orders());
        powers.map(|(product, exponent)| order.powers_of(product, exponent.as_ibig())).collect()
    }

    fn propose_generator(
        &mut self,
        order: &Maximal,
        powers: &IdealPowers,
        options: &Options<'_>,
    ) -> Result<Option<(Class, Powers)>, Error> {
        if self.unit_rank() == 0 {
            let class = self.class_of(powers, options)?;
            let found = generator_by_norm(order, &order.principal_part(&class)?, options.watch)?;
            return Ok(found.map(|element| (class, element)));
        } else if self.proved.group.ideals().is_none() {
            return Ok(None);
        }

        let factors = &self.decomposed(powers, options)?;
        let class = self.confirmed_class(factors)?;
        self.has_lattice(options)?;
        let Some(lattice) = &self.tools.lattice else { return Ok(None) };
        let principals = match self.tools.principals.take() {
            Some(known) => known,
            None => Principals::new(&self.proved.group, lattice, options.watch)?,
        };
        let principals = self.tools.principals.insert(principals);

        let powers = &order.principal_part(&class)?;
        let principal = Principal { powers, factors, divisor: class.principal_divisor() };
        let found = principals.generator(order, &self.proved.group, lattice, &principal, options.watch)?;
        Ok(found.map(|element| (class, element)))
    }
}
