//! Establishes an upper bound for the power of p in the class number of a piece.
//!
//! The formula h·R/w = Π (hᵢ·Rᵢ/wᵢ)^cᵢ gives h from the index of V, the subfields' units, in all the units U. Two facts turn
//! that into a count.
//!
//! - V holds the d-th powers of U, and every test kills those. So the image of V under the tests bounds the index.
//! - The regulator of V over Π Rᵢ^cᵢ stays the same if the logarithms at the infinite places give way to any other map that
//!   commutes with the group. A *deep* symbol at all the conjugates of one prime ideal is such a map, modulo a high power of p.

use classbound_arith::Error;
use rayon::prelude::*;

use super::piece::{Member, Piece};
use super::span::Span;
use super::symbols::{Symbol, symbols_of};
use super::tested::Tested;
use super::valuation;

/// The largest power of p up to here is the modulus of a deep symbol.
const DEEPEST: u64 = 1 << 26;

pub(super) fn deep_modulus(prime: u64) -> u64 {
    prime.pow(DEEPEST.ilog(prime))
}

/// The exponent of p in the index of a lattice of this rank in its saturation, from its generators modulo pᵏ.
///
/// `None` unless each of its elementary divisors is below pᵏ.
fn index_in_saturation(prime: u64, rank: usize, rows: &[Vec<u64>]) -> Option<i64> {
    let modulus = deep_modulus(prime);
    let mut span = Span::new(prime, modulus, rows.first().map_or(0, Vec::len));
    for row in rows {
        span.insert(span.scaled(row, prime));
    }
    let of_multiples = span.size();
    for row in rows {
        span.insert(row.clone());
    }
    (span.size() - of_multiples == rank as i64)
        .then(|| rank as i64 * i64::from(modulus.ilog(prime)) - span.size())
}

impl Piece<'_> {
    /// The exponent of p in a regulator over the index of its logarithms: each complex place counts twice.
    fn doubling(&self, is_real: bool, rank: usize) -> i64 {
        if self.prime == 2 && !is_real { rank as i64 } else { 0 }
    }

    /// The deep symbols of a member's fundamental units, by label. They are multiplied by w, which kills the roots of unity.
    fn deep_rows(
        &self,
        member: &Member<'_>,
        deep: &Symbol,
        roots: u64,
    ) -> Result<Option<Vec<Vec<u64>>>, Error> {
        let Some(conjugates) = deep.restricted(member, member.degree())? else { return Ok(None) };
        let modulus = deep_modulus(self.prime);
        let row = |symbols: Vec<u64>| symbols.into_iter().map(|symbol| symbol * roots % modulus).collect();
        let symbols = symbols_of(&conjugates, &member.subfield.units[..member.subfield.unit_rank()]);
        Ok(symbols.map(|symbols| symbols.into_iter().map(row).collect()))
    }

    /// The exponent of p in the regulator of V over Π Rᵢ^cᵢ. `None` if this symbol is too coarse.
    pub fn regulator_quotient(&self, deep: &Symbol, roots: u64) -> Result<Option<i64>, Error> {
        let of_member = |member: &Member<'_>| {
            let Some(rows) = self.deep_rows(member, deep, roots)? else { return Ok(None) };
            let rank = member.subfield.unit_rank();
            let regulator = index_in_saturation(self.prime, rank, &rows)
                .map(|index| index + self.doubling(member.subfield.is_real(), rank));

            let in_piece = |row: &Vec<u64>| Vec::from_iter(member.labels.iter().map(|&label| row[label]));
            Ok(regulator
                .map(|regulator| (member.coefficient * regulator, Vec::from_iter(rows.iter().map(in_piece)))))
        };
        let members: Option<Vec<_>> = self.members.par_iter().map(of_member).collect::<Result<_, Error>>()?;
        let Some(members) = members else { return Ok(None) };

        let (of_members, rows): (Vec<i64>, Vec<_>) = members.into_iter().unzip();
        let own = index_in_saturation(self.prime, self.unit_rank(), &rows.concat());
        Ok(own.map(|index| {
            index + self.doubling(self.is_real(), self.unit_rank()) - of_members.iter().sum::<i64>()
        }))
    }

    /// The power of p in the class number has at most this exponent. `roots` is the w of the whole field.
    pub fn upper_bound(&self, tested: &Tested<'_>, regulator_quotient: i64, roots: u64) -> i64 {
        let prime = self.prime;
        let of_member = |member: &Member<'_>| {
            valuation(prime, member.subfield.class_number()) - valuation(prime, member.subfield.roots)
        };
        let of_members: i64 = self.members.iter().map(|member| member.coefficient * of_member(member)).sum();

        // In a cyclic field each unit is a root of unity times a real one (Hasse). So V has no other roots than its members'.
        let roots_in_v =
            self.members.iter().map(|member| valuation(prime, member.subfield.roots)).max().unwrap_or(0);
        let own_roots = if prime == 2 { valuation(prime, roots) } else { roots_in_v };

        let mut image = Span::new(prime, self.denominator, tested.units[0].len());
        for unit in &tested.units {
            image.insert(unit.clone());
        }
        let depth = valuation(prime, self.denominator);
        let most_index = self.unit_rank() as i64 * depth + depth.min(own_roots) - image.size();

        of_members + roots_in_v + most_index - regulator_quotient
    }
}
