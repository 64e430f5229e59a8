//! Establishes the values of some tests on the elements of a piece's members. A *test* is a symbol modulo d.

use classbound_arith::Error;
use rayon::prelude::*;

use super::dyadic::Dyadic;
use super::piece::{Member, Piece};
use super::symbols::{Restricted, Symbol, symbols_of};
use crate::Powers;

/// A piece under some tests.
pub(super) struct Tested<'a> {
    /// The power residue symbols, as each member sees them.
    restricted: Vec<Vec<Restricted<'a>>>,
    dyadic: Option<&'a Dyadic>,
    /// The values on the generators of V, the group of all the members' units.
    pub units: Vec<Vec<u64>>,
}

impl<'a> Tested<'a> {
    /// `None` if the prime of a symbol divides an index or a factor of a unit.
    pub fn new(
        piece: &Piece<'_>,
        symbols: &'a [Symbol],
        dyadic: Option<&'a Dyadic>,
    ) -> Result<Option<Self>, Error> {
        let restrict = |member: &Member<'_>| {
            let firsts = symbols.iter().map(|symbol| symbol.restricted(member, 1));
            let firsts: Option<Vec<_>> = firsts.collect::<Result<_, Error>>()?;
            Ok(firsts.map(|firsts| firsts.into_iter().flatten().collect()))
        };
        let restricted = piece.members.par_iter().map(restrict).collect::<Result<Option<_>, Error>>()?;
        let Some(restricted) = restricted else { return Ok(None) };

        let tested = Self { restricted, dyadic, units: Vec::new() };
        let of_units =
            |(place, member): (usize, &Member<'_>)| tested.values(place, member.subfield.units.iter());
        let units: Option<Vec<_>> =
            piece.members.par_iter().enumerate().map(of_units).collect::<Result<_, _>>()?;
        Ok(units.map(|units| Self { units: units.concat(), ..tested }))
    }

    /// For each of some products in the member at a place. `None` if a factor is no unit at a symbol.
    pub fn values<'p>(
        &self,
        member: usize,
        products: impl Iterator<Item = &'p Powers> + Clone,
    ) -> Result<Option<Vec<Vec<u64>>>, Error> {
        let Some(mut values) = symbols_of(&self.restricted[member], products.clone()) else {
            return Ok(None);
        };
        if let Some(dyadic) = self.dyadic {
            for (values, product) in values.iter_mut().zip(products) {
                values.extend(dyadic.of(member, product)?);
            }
        }
        Ok(Some(values))
    }
}
