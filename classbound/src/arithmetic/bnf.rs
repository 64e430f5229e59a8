//! The exact data of PARI's `bnf`, as one vector of GP. `classbound_assemble` in classbound.gp reads it.

use std::collections::BTreeSet;
use std::fmt::Display;

use classbound_arith::integer::{factorisation, remove_factor};
use classbound_arith::matrix::longest;
use classbound_arith::parallel::Parallel;
use classbound_check::{Maximal, Powers, Relation};
use classbound_field::NormTable;
use classbound_field::integers::{Element, Integers, Prime};
use classbound_relations::GeneratorTable;
use dashu_int::{IBig, UBig, Word};

use super::FieldArithmetic;
use crate::group::base_of_a_bnf;
use crate::{Error, Options, Phase, Power, Subgroup};

/// A longer unit would make PARI raise its precision.
const SHORT_UNIT_BITS: usize = 200;

fn vector(entries: impl IntoIterator<Item = impl Display>) -> String {
    format!("[{}]", entries.into_iter().map(|entry| entry.to_string()).collect::<Vec<_>>().join(","))
}

/// The number whose digits in base 2^`bits` are the entries plus half of that base.
fn packed<'a>(entries: impl DoubleEndedIterator<Item = &'a IBig> + ExactSizeIterator, bits: usize) -> String {
    let offset = IBig::ONE << (bits - 1);
    let word_bits = Word::BITS as usize;
    let mut words: Vec<Word> = vec![0; (entries.len() * bits).div_ceil(word_bits) + 2];
    for (place, entry) in entries.rev().enumerate() {
        let (start, shift) = (place * bits / word_bits, place * bits % word_bits);
        for (index, &word) in (start..).zip((entry + &offset).as_sign_words().1) {
            words[index] |= word << shift;
            words[index + 1] |= (word >> 1) >> (word_bits - 1 - shift);
        }
    }
    format!("{:#x}", UBig::from_words(&words))
}

/// `[b, rows]`, with each row [`packed`] in base 2ᵇ. GP reads that ten times as fast as a list.
fn packed_matrix(columns: &[Vec<IBig>]) -> String {
    let bits = columns.iter().map(|column| longest(column)).max().unwrap_or(0) + 1;
    let row = |place: usize| packed(columns.iter().map(|column| &column[place]), bits);
    let rows: Vec<String> = (0..columns.first().map_or(0, Vec::len)).par_map(row);
    format!("[{bits},[{}]]", rows.join(","))
}

/// PARI takes only algebraic integers as factors. So each denominator follows the numerators, with an exponent of its own.
fn denominators_as_elements(
    integers: &Integers,
    relations: &[Relation],
    table: &mut GeneratorTable,
) -> Vec<Element> {
    let all = relations.iter().map(|relation| &relation.element().denominator);
    let denominators: BTreeSet<&UBig> = all.clone().filter(|denominator| !denominator.is_one()).collect();
    for exponents in table.units.iter_mut().chain(&mut table.generators) {
        let of_denominator = |&denominator: &&UBig| {
            -all.clone()
                .zip(&*exponents)
                .filter(|(own, _)| *own == denominator)
                .map(|(_, exponent)| exponent)
                .sum::<IBig>()
        };
        exponents.extend(Vec::from_iter(denominators.iter().map(of_denominator)));
    }
    denominators.into_iter().map(|denominator| integers.integer(denominator.clone().into())).collect()
}

/// PARI works on every factor of a unit, again and again. So a short unit joins the elements, and is its own only factor.
fn write_out_short_units<'a>(
    units: &'a [Powers],
    elements: &mut Vec<&'a Element>,
    table: &mut GeneratorTable,
) {
    for (unit, exponents) in units.iter().zip(&mut table.units) {
        if let [(element, exponent)] = &unit[..]
            && exponent.is_one()
            && element.bits() <= SHORT_UNIT_BITS
        {
            *exponents = vec![IBig::ZERO; elements.len()];
            exponents.push(IBig::ONE);
            elements.push(&element.numerator);
        }
    }
    for exponents in table.units.iter_mut().chain(&mut table.generators) {
        exponents.resize(elements.len(), IBig::ZERO);
    }
}

fn ramified_primes(order: &Maximal, options: &Options<'_>) -> Result<Vec<UBig>, Error> {
    let mut rest = order.integers().discriminant().clone();
    let mut parts = order.integers().field().factors().to_vec();
    parts.retain(|part| *part > UBig::ONE && remove_factor(&mut rest, part) > 0);
    parts.push(rest);

    let mut primes = Vec::new();
    for part in parts {
        let factors = factorisation(&part, &|| options.watch.pulse(Phase::Factoring))?;
        primes.extend(factors.into_iter().map(|(prime, _)| prime));
    }
    primes.sort();
    Ok(primes)
}

impl FieldArithmetic {
    pub(crate) fn bnf_data(&mut self, options: &Options<'_>) -> Result<String, Error> {
        let units = self.units(options)?;
        let order = self.order(options)?;
        let integers = order.integers();

        let basis = integers.basis_elements().into_iter().map(|element| integers.written(&element.into()));
        let field = [vector(basis), vector(ramified_primes(&order, options)?)];
        let written_out = |unit: &[Power]| match unit {
            [Power { element, exponent, .. }] if *exponent == 1.into() => Some(element.clone()),
            _ => None,
        };
        let written: Option<Vec<String>> = units.fundamental.iter().map(|unit| written_out(unit)).collect();
        let proved = [
            self.proved.subject.discriminant().to_string(),
            vector(self.proved.group.cyclic_orders()),
            units.regulator,
            units.roots_of_unity.to_string(),
            units.root_of_unity,
            vector(written.unwrap_or_default()),
        ];
        let table = if integers.degree() > 1 { self.written_table(options)? } else { "[]".into() };
        Ok(vector([vector(field), vector(proved), table]))
    }

    fn generator_table(&mut self, options: &Options<'_>) -> Result<GeneratorTable, Error> {
        let limit = base_of_a_bnf(&self.proved.subject, &mut NormTable::new(&self.proved.field.inner))?;
        let limit = limit
            .max(u64::try_from(self.proved.group.least_bound(Subgroup::ClassGroup)?.bound()).unwrap_or(0));
        loop {
            let is_ready = self.unit_rank() == 0 || self.has_lattice(options)?;
            if is_ready
                && let Some(table) = GeneratorTable::new(
                    &self.proved.group,
                    self.tools.lattice.as_ref(),
                    limit,
                    options.watch,
                )?
            {
                return Ok(table);
            }
            self.search_again(options)?;
        }
    }

    /// `[V, R, X, U, G, limit]`: the base, its relations, the elements, the exponents of the units and of the generators, and the
    /// largest prime in any element.
    fn written_table(&mut self, options: &Options<'_>) -> Result<String, Error> {
        let repeats = self.repeats;
        let mut table = self.generator_table(options)?;
        let (listed, quotient) =
            self.proved.group.presentation().ok_or_else(|| Error::internal("no relations"))?;
        let denominators = denominators_as_elements(listed.integers(), quotient.relations(), &mut table);
        let mut elements: Vec<&Element> =
            quotient.relations().iter().map(Relation::numerator).chain(&denominators).collect();
        // After a new search, the proved units are another basis than the table's.
        if let Some((units, _)) = self.units.as_ref().filter(|_| self.repeats == repeats) {
            write_out_short_units(units.fundamental(), &mut elements, &mut table);
        }

        let ideal = |ideal: &Prime| {
            format!("[{},{},{}]", ideal.prime(), ideal.residue_degree(), vector(ideal.generator()))
        };
        Ok(vector([
            vector(table.ideals.iter().map(|&place| ideal(&listed.all()[place]))),
            vector(table.relations.iter().map(vector)),
            vector(elements.into_iter().map(vector)),
            packed_matrix(&table.units),
            packed_matrix(&table.generators),
            listed.all().iter().map(Prime::prime).max().unwrap_or(1).to_string(),
        ]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packed_entries_are_the_digits_of_one_number() {
        assert_eq!(packed([3, -3, 0].map(IBig::from).iter(), 3), format!("{:#x}", 0o714));
        let long = [IBig::from(-5), (IBig::ONE << 130) - 1, IBig::ZERO, -(IBig::ONE << 64)];
        let number = long.iter().fold(IBig::ZERO, |sum, entry| (sum << 131) + entry + (IBig::ONE << 130));
        assert_eq!(packed(long.iter(), 131), format!("{number:#x}"));
    }
}
