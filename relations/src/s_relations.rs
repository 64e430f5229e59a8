//! Proposes a short basis of the relations among the classes of S.

use classbound_arith::lattice::{reduce_gradually, shorten_by_first};
use classbound_arith::{Error, Phase, Watch};
use classbound_check::kernel_of;
use dashu_int::{IBig, UBig};

/// So many ideals are reduced together, beside those that are needed to generate. More would hardly shorten the relations.
const CORE_IDEALS: usize = 64;

/// One relation for each class, in the product of the cyclic groups of these orders. Each has a sum that is not negative.
///
/// In Hermite's form, only the few columns with a diagonal above 1 have other entries. So the rows of any set of columns that
/// holds those are a lattice by themselves. That core is reduced, and each other row is shortened by it.
pub fn short_relations(
    classes: &[Vec<UBig>],
    orders: &[UBig],
    watch: Watch<'_>,
) -> Result<Vec<Vec<IBig>>, Error> {
    let (kernel, count) = (kernel_of(classes, orders), classes.len());
    let (core, others): (Vec<usize>, Vec<usize>) =
        (0..count).partition(|&place| place < CORE_IDEALS || !kernel[place][place].is_one());
    let on_core = |&place: &usize| Vec::from_iter(core.iter().map(|&column| kernel[place][column].clone()));

    let mut rows: Vec<Vec<IBig>> = core.iter().map(on_core).collect();
    if core.len() > 1 {
        reduce_gradually(&mut rows, core.len(), &|| watch.pulse(Phase::Units))?;
    }
    rows.extend(others.iter().map(on_core));
    let width = rows.first().map_or(0, Vec::len);
    shorten_by_first(&mut rows, core.len(), width);

    let own_columns = core.iter().map(|_| None).chain(others.iter().map(Some));
    let relation = |(entries, own): (Vec<IBig>, Option<&usize>)| {
        let mut row = vec![IBig::ZERO; count];
        core.iter().zip(entries).for_each(|(&column, entry)| row[column] = entry);
        own.into_iter().for_each(|&column| row[column] = IBig::ONE);
        let is_negative = row.iter().sum::<IBig>() < IBig::ZERO;
        if is_negative { row.into_iter().map(|entry| -entry).collect() } else { row }
    };
    Ok(rows.into_iter().zip(own_columns).map(relation).collect())
}
