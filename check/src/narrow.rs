//! Establishes the narrow class group.
//!
//! It is (Z^S × F₂^r₁) over the divisors and signs of all S-units. Relations that give the class group, and that generate the
//! S-units modulo squares, give the same quotient. Its odd part is that of the class group.

use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, Phase, Watch};
use dashu_base::BitTest;
use dashu_int::UBig;

use crate::group::joined_orders;
use crate::saturation;
use crate::{Group, Ideals, Quotient, Relation, parts};

/// Saturated relations fail about one time in 2 to this power.
const PATIENCE: usize = 64;

/// These are the orders of the cyclic factors of the narrow class group, largest first, each dividing the one before.
pub struct Narrow(Vec<UBig>);

impl Narrow {
    /// `None` if the relations of the group are not shown to be saturated at 2.
    pub fn prove(group: &Group, watch: Watch<'_>) -> Result<Option<Self>, Error> {
        // With one real place, −1 gives each principal ideal a positive generator.
        let real_places = group.generating().field()?.signature().0;
        if real_places <= 1 {
            return Ok(Some(Self(group.cyclic_orders())));
        }
        let Some((ideals, quotient)) = group.presentation() else { return Ok(None) };
        let is_even = |orders: &&[UBig]| !orders[0].bit(0);
        let all = || group.parts().iter().map(|part| part.orders());
        let even = all().find(is_even).unwrap_or_default();
        if !is_saturated_at_two(ideals, quotient, even.len(), watch)? {
            return Ok(None);
        }

        // Twice the exponent of the class group's part kills the narrow group's.
        let exponent = even.first().map_or(1, BitTest::bit_len);
        let rows = rows_with_signs(ideals, quotient, real_places, watch)?;
        let width = quotient.peeled.generators.len() + real_places;
        let narrow =
            parts::examine(&rows, width, &2_u8.into(), exponent, 0, &|| watch.pulse(Phase::ClassGroup))?.part;
        let odd = all().filter(|orders| !is_even(orders));
        Ok(Some(Self(joined_orders(&odd.chain([narrow.orders()]).collect::<Vec<_>>()))))
    }

    pub fn cyclic_orders(&self) -> &[UBig] {
        &self.0
    }
}

fn is_saturated_at_two(
    ideals: &Ideals,
    quotient: &Quotient,
    two_rank: usize,
    watch: Watch<'_>,
) -> Result<bool, Error> {
    let pulse = || watch.pulse(Phase::ClassGroup);
    let prime = &UBig::from(2_u8);
    let unit_dimension = saturation::unit_dimension(ideals, prime)?;
    let Quotient { peeled, relations, .. } = quotient;
    let relations: Vec<&Relation> = relations.iter().collect();

    // A column of zeros keeps the elimination going to the last row, also where the class number is odd.
    let rows: Vec<Vec<i32>> = peeled.rows.iter().map(|row| [row, &[0][..]].concat()).collect();
    let kernel =
        parts::examine(&rows, peeled.generators.len() + 1, prime, 1, unit_dimension + PATIENCE, &pulse)?
            .kernel;
    let exponents: Vec<Vec<UBig>> =
        kernel.iter().try_par_map(|vector| peeled.lift(&relations, vector, prime))?;

    saturation::are_independent(
        (ideals, &relations),
        &exponents,
        prime,
        (unit_dimension + two_rank, PATIENCE),
        &pulse,
    )
}

/// The presentation of G with a column for each real place, and a row that gives that column the order 2.
fn rows_with_signs(
    ideals: &Ideals,
    quotient: &Quotient,
    real_places: usize,
    watch: Watch<'_>,
) -> Result<Vec<Vec<i32>>, Error> {
    let Quotient { peeled, relations, .. } = quotient;
    let signs = relations.iter().try_par_map(|relation| {
        ideals.integers().sizes(relation.numerator(), 0, watch).map(|sizes| sizes.signs)
    })?;
    let add = |sum: &mut UBig, factor: i32, signs: &UBig| *sum ^= signs * (factor.unsigned_abs() % 2);

    let of_rows = peeled.carry(relations, &signs, &UBig::ZERO, add).of_rows;
    let with_signs = |(row, signs): (&Vec<i32>, UBig)| {
        row.iter().copied().chain((0..real_places).map(|place| i32::from(signs.bit(place)))).collect()
    };
    let twice = |place: usize| {
        let mut row = vec![0; peeled.generators.len() + real_places];
        row[peeled.generators.len() + place] = 2;
        row
    };
    Ok(peeled.rows.iter().zip(of_rows).map(with_signs).chain((0..real_places).map(twice)).collect())
}
