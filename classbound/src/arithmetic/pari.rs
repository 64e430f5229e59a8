//! The exact data of PARI's `bnf`, as one vector of GP. `classbound_assemble` in classbound.gp reads it.

use std::fmt::Display;

use classbound_arith::integer::{factorisation, remove_factor};
use classbound_arith::matrix::longest;
use classbound_check::{Maximal, Subject};
use classbound_field::NormTable;
use classbound_field::integers::Prime;
use classbound_relations::{GeneratorTable, with_enough_ideals};
use dashu_int::{IBig, UBig, Word};
use rayon::prelude::*;

use super::Arithmetic;
use crate::{Error, Field, Method, Options, Phase, Subgroup, search};

/// In the smallest fields, a base reaches this far at least.
const LEAST_LIMIT: u64 = 20;
/// Beyond this, the size of the table matters more than the time of `bnfisprincipal`.
const SMALL_LIMIT: u64 = 500;

/// The largest norm in the factor base.
///
/// PARI's own is the bound of Belabas, Diaz y Diaz and Friedman. Five sixths of it spare a quarter of the table. With less,
/// `bnfisprincipal` could need twice as long to find a smooth ideal.
pub(crate) fn base_limit(subject: &Subject, table: &mut NormTable<'_>) -> Result<u64, Error> {
    let (_, bdf) = search::establish(subject, table, &Options::new().method(Method::Bdf))?;
    let own = u64::try_from(bdf.statement.bound()).map_err(|_| Error::internal("a long bound"))?;
    with_enough_ideals(table, (own * 5 / 6).max(own.clamp(LEAST_LIMIT, SMALL_LIMIT)), 1)
}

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
    let rows: Vec<String> = (0..columns.first().map_or(0, Vec::len)).into_par_iter().map(row).collect();
    format!("[{bits},[{}]]", rows.join(","))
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

impl Field {
    /// What classbound.gp needs to put a `bnf` together. The two change together, so nothing else should read it.
    #[doc(hidden)]
    pub fn bnf_data(&self, options: &Options<'_>) -> Result<String, Error> {
        let options = &Options { wants_exact_order: true, is_for_pari: self.degree() > 1, ..*options }
            .subgroup(Subgroup::ClassGroup);
        let mut arithmetic = self.arithmetic(options)?;
        let units = arithmetic.units(options)?;
        let order = arithmetic.order(options)?;
        let integers = order.integers();

        let basis = integers.basis_elements().into_iter().map(|element| integers.written(&element.into()));
        let field = [vector(basis), vector(ramified_primes(&order, options)?)];
        let proved = [
            arithmetic.subject.discriminant().to_string(),
            vector(arithmetic.group.cyclic_orders()),
            units.regulator,
            units.roots_of_unity.to_string(),
            units.root_of_unity,
        ];
        let table = if self.degree() > 1 { arithmetic.written_table(options)? } else { "[]".into() };
        Ok(vector([vector(field), vector(proved), table]))
    }
}

impl Arithmetic {
    fn generator_table(&mut self, options: &Options<'_>) -> Result<GeneratorTable, Error> {
        let limit = base_limit(&self.subject, &mut NormTable::new(&self.field.inner))?;
        let limit =
            limit.max(u64::try_from(self.group.least_bound(Subgroup::ClassGroup)?.bound()).unwrap_or(0));
        loop {
            let is_ready = self.unit_rank() == 0 || self.has_lattice(options)?;
            if is_ready
                && let Some(table) =
                    GeneratorTable::new(&self.group, self.tools.lattice.as_ref(), limit, options.watch)?
            {
                return Ok(table);
            }
            self.search_again(self.group.generating().clone(), options)?;
        }
    }

    /// `[V, R, X, U, G, limit]`: the base, its relations, the elements, the exponents of the units and of the generators, and the
    /// largest prime in any element.
    fn written_table(&mut self, options: &Options<'_>) -> Result<String, Error> {
        let table = self.generator_table(options)?;
        let (listed, quotient) = self.group.presentation().ok_or_else(|| Error::internal("no relations"))?;
        if !quotient.relations().iter().all(|relation| relation.element().denominator.is_one()) {
            return Err(Error::internal("a relation with a denominator"));
        }

        let ideal = |ideal: &Prime| {
            format!("[{},{},{}]", ideal.prime(), ideal.residue_degree(), vector(ideal.generator()))
        };
        Ok(vector([
            vector(table.ideals.iter().map(|&place| ideal(&listed.all()[place]))),
            vector(table.relations.iter().map(vector)),
            vector(quotient.relations().iter().map(|relation| vector(relation.numerator()))),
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
