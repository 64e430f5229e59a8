//! Establishes the values of some tests on the elements of a piece's members. A *test* is a symbol modulo d.

use classbound_arith::Error;
use classbound_arith::parallel::Parallel;

use super::piece::{FurtherTests, Member, Piece, Split};
use super::symbols::{Restricted, Symbol, symbols_of};
use crate::Powers;

/// The tests above one prime. For each of the translates t, one takes x to the symbol of t(x) at the ideal.
pub struct Test<'a> {
    pub split: &'a Split<'a>,
    pub translates: Vec<usize>,
}

/// The symbols of an element of a member: for each prime, those of its conjugates by label. The further tests follow.
pub(super) struct Symbols(Vec<u64>);

/// A piece under some tests.
pub(super) struct Tested<'a> {
    pub piece: &'a Piece<'a>,
    /// The number of its prime and the translate of each.
    tests: Vec<(usize, usize)>,
    /// The power residue symbols, as each member sees them.
    restricted: Vec<Vec<Restricted<'a>>>,
    further: Option<&'a FurtherTests>,
    /// The values on the generators of V, the group of all the conjugates of the members' units.
    pub units: Vec<Vec<u64>>,
}

/// How many conjugates of a member's elements the tests can meet.
fn labels_met(piece: &Piece<'_>, member: &Member<'_>) -> usize {
    member.degree().min(piece.translates())
}

impl<'a> Tested<'a> {
    /// `None` if the prime of a symbol divides an index or a factor of a unit.
    pub fn new(
        piece: &'a Piece<'a>,
        tests: &[Test<'a>],
        further: Option<&'a FurtherTests>,
    ) -> Result<Option<Self>, Error> {
        tests.iter().try_for_each(|test| piece.require_own(test.split))?;
        if tests.iter().flat_map(|test| &test.translates).any(|&translate| translate >= piece.translates()) {
            return Err(Error::internal("a test at no ideal"));
        }
        let symbols: Vec<_> = tests
            .iter()
            .map(|test| Symbol::new(test.split, piece.prime, piece.denominator))
            .collect::<Result<_, _>>()?;
        let restrict = |member: &Member<'_>| {
            let each = symbols.iter().map(|symbol| symbol.restricted(member, labels_met(piece, member)));
            let each: Option<Vec<_>> = each.collect::<Result<_, Error>>()?;
            Ok(each.map(|each| each.into_iter().flatten().collect()))
        };
        let restricted = piece.members.iter().try_par_map(restrict)?.into_iter().collect::<Option<_>>();
        let Some(restricted) = restricted else { return Ok(None) };

        let numbered = tests.iter().enumerate();
        let tests = numbered
            .flat_map(|(number, test)| test.translates.iter().map(move |&translate| (number, translate)));
        let tested = Self { piece, tests: tests.collect(), restricted, further, units: Vec::new() };

        let of_units = |(number, member): (usize, &Member<'_>)| {
            let Some(units) = tested.symbols(number, member.subfield.units.iter())? else { return Ok(None) };
            let conjugates = member
                .translates
                .iter()
                .flat_map(|&translate| units.iter().map(move |unit| (unit, translate)));
            Ok(Some(Vec::from_iter(
                conjugates.map(|(unit, translate)| tested.of_conjugate(number, unit, translate)),
            )))
        };
        let units: Option<Vec<_>> =
            piece.members.iter().enumerate().try_par_map(of_units)?.into_iter().collect();
        Ok(units.map(|units| Self { units: units.concat(), ..tested }))
    }

    /// How many tests there are.
    pub fn width(&self) -> usize {
        self.units[0].len()
    }

    /// For each of some products in the member with this number. `None` if a factor is no unit at a symbol.
    pub fn symbols<'p>(
        &self,
        member: usize,
        products: impl Iterator<Item = &'p Powers> + Clone,
    ) -> Result<Option<Vec<Symbols>>, Error> {
        let Some(mut values) = symbols_of(&self.restricted[member], products.clone()) else {
            return Ok(None);
        };
        if let Some(further) = self.further {
            for (values, product) in values.iter_mut().zip(products) {
                values.extend(further(member, product)?);
            }
        }
        Ok(Some(values.into_iter().map(Symbols).collect()))
    }

    /// The tests of g(y), from the symbols of y. There are further tests only where g is always 1.
    pub fn of_conjugate(&self, number: usize, Symbols(symbols): &Symbols, automorphism: usize) -> Vec<u64> {
        let (piece, member) = (self.piece, &self.piece.members[number]);
        let value = |&(prime, translate): &(usize, usize)| {
            symbols[prime * labels_met(piece, member) + member.labels[piece.times(translate, automorphism)]]
        };
        self.tests.iter().map(value).chain(symbols[self.restricted[number].len()..].iter().copied()).collect()
    }
}
