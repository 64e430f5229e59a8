//! Establishes an upper bound for the power of p in the class number of a piece.
//!
//! The formula h·R/w = Π (hᵢ·Rᵢ/wᵢ)^cᵢ gives h from the index of V, the conjugates of the members' units, in all the units U. Two facts turn
//! that into a count.
//!
//! - V holds the d-th powers of U, and every test kills those. So the image of V under the tests bounds the index.
//! - The regulator of V over Π Rᵢ^cᵢ stays the same if log |u| gives way to Λ(u) = λ(u) + λ(c·u), for any homomorphism λ that leaves V its rank.
//!   A *deep* symbol is such a λ, modulo a high power of p.

use classbound_arith::Error;
use classbound_arith::parallel::Parallel;

use super::piece::{Conjugation, Member, Piece, Split};
use super::span::Span;
use super::symbols::{Symbol, symbols_of};
use super::tested::Tested;
use super::valuation;

/// The largest power of p up to here is the modulus of a deep symbol.
const DEEPEST: u64 = 1 << 26;

pub fn deep_modulus(prime: u64) -> u64 {
    prime.pow(DEEPEST.ilog(prime))
}

/// The exponent of p in the index of a lattice in Zʳ, from its generators modulo pᵏ. `None` unless each elementary divisor is below pᵏ.
fn index_of(prime: u64, rank: usize, rows: &[Vec<u64>]) -> Option<i64> {
    let modulus = deep_modulus(prime);
    let mut span = Span::new(prime, modulus, rank);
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

/// What one member adds to the quotient of the regulators.
struct Regulator {
    /// The exponent of p in its own.
    exponent: i64,
    /// The rows of the conjugates of its units in that of V.
    rows: Vec<Vec<u64>>,
}

impl Piece<'_> {
    /// Λ at the conjugates of each fundamental unit, by label. λ is w times the symbol, which kills the roots of unity.
    fn deep_values(
        &self,
        member: &Member<'_>,
        deep: &Split<'_>,
        opposite: &[usize],
    ) -> Result<Option<Vec<Vec<u64>>>, Error> {
        let modulus = deep_modulus(self.prime);
        let Some(conjugates) = Symbol::new(deep, self.prime, modulus)?.restricted(member, member.degree())?
        else {
            return Ok(None);
        };
        let symmetric = |symbols: Vec<u64>| {
            Vec::from_iter(
                symbols
                    .iter()
                    .zip(opposite)
                    .map(|(own, &other)| (own + symbols[other]) * self.roots % modulus),
            )
        };
        let symbols = symbols_of(&conjugates, &member.subfield.units[..member.subfield.unit_rank()]);
        Ok(symbols.map(|symbols| symbols.into_iter().map(symmetric).collect()))
    }

    /// An entry is the sum of Λ over an orbit of c, and the last orbit is left out.
    fn regulator(
        &self,
        number: usize,
        deep: &Split<'_>,
        conjugation: &Conjugation,
    ) -> Result<Option<Regulator>, Error> {
        let (member, opposite) = (&self.members[number], &conjugation.on_labels[number]);
        let (rank, modulus) = (member.subfield.unit_rank(), deep_modulus(self.prime));
        let orbits = Vec::from_iter((0..member.degree()).filter(|&label| label <= opposite[label]));
        if orbits.len() != rank + 1 {
            return Ok(None);
        }
        let Some(units) = self.deep_values(member, deep, opposite)? else { return Ok(None) };
        let over_orbit = |value: u64, is_single: bool| if is_single { value } else { 2 * value % modulus };

        let own_row = |unit: &Vec<u64>| {
            orbits[..rank].iter().map(|&label| over_orbit(unit[label], opposite[label] == label)).collect()
        };
        let exponent = index_of(self.prime, rank, &Vec::from_iter(units.iter().map(own_row)));

        let (places, is_real) = (&conjugation.places[..self.unit_rank()], self.is_real());
        let row = |unit: &Vec<u64>, translate: usize| {
            places
                .iter()
                .map(|&place| over_orbit(unit[member.labels[self.times(place, translate)]], is_real))
                .collect()
        };
        let rows = member
            .translates
            .iter()
            .flat_map(|&translate| units.iter().map(move |unit| row(unit, translate)));
        Ok(exponent.map(|exponent| Regulator { exponent, rows: rows.collect() }))
    }

    /// The exponent of p in the regulator of V over Π Rᵢ^cᵢ, times the common denominator of the cᵢ.
    ///
    /// `None` if the symbol is too coarse, or the conjugation is not the complex one.
    pub(super) fn regulator_quotient(
        &self,
        deep: &Split<'_>,
        conjugation: usize,
    ) -> Result<Option<i64>, Error> {
        self.require_own(deep)?;
        let Some(conjugation) = self.conjugations.get(conjugation) else { return Ok(None) };
        let members =
            (0..self.members.len()).try_par_map(|number| self.regulator(number, deep, conjugation))?;
        let Some(members) = members.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };

        let of_members = self.weighted_sum(members.iter().map(|member| member.exponent));
        let rows: Vec<Vec<u64>> = members.into_iter().flat_map(|member| member.rows).collect();
        Ok(index_of(self.prime, self.unit_rank(), &rows)
            .map(|own| own * self.common_denominator - of_members))
    }
}

impl Tested<'_> {
    /// The power of p in the class number has at most this exponent.
    pub fn upper_bound(&self, regulator_quotient: i64) -> Result<i64, Error> {
        let Piece { prime, denominator, own_roots, roots_in_v, .. } = *self.piece;
        let of_member = |member: &Member<'_>| {
            valuation(prime, member.subfield.class_number()) - valuation(prime, member.subfield.roots)
        };
        let of_members = self.piece.weighted_sum(self.piece.members.iter().map(of_member));
        let (of_members, common) = (of_members - regulator_quotient, self.piece.common_denominator);
        if of_members % common != 0 {
            return Err(Error::internal("subfields that contradict each other"));
        }

        let mut image = Span::new(prime, denominator, self.width());
        for unit in &self.units {
            image.insert(unit.clone());
        }
        let depth = valuation(prime, denominator);
        let most_index = self.piece.unit_rank() as i64 * depth + depth.min(own_roots) - image.size();

        Ok(of_members / common + roots_in_v + most_index)
    }
}
