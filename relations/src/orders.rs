//! Proposes what the checker needs for an order: a local generator of an ideal, and short exponents for the units.

use classbound_arith::lattice::reduce_gradually;
use classbound_arith::matrix::combination;
use classbound_arith::{Error, Phase, Watch};
use classbound_check::ray::{IdealOfOrder, InvertibleIdeal, UnitKernel};
use dashu_int::IBig;

/// An invertible ideal has a local generator among so many random elements, unless the order has dozens of small residue fields.
const MOST_TRIES: usize = 100_000;

/// Tries the elements of a basis, and then random sums of them.
pub fn invertible(ideal: &IdealOfOrder<'_>) -> Result<InvertibleIdeal, Error> {
    let (basis, mut random) = (ideal.basis(), fastrand::Rng::with_seed(0));
    let sums = std::iter::repeat_with(|| {
        combination(&Vec::from_iter(basis.iter().map(|_| IBig::from(random.i16(..)))), basis)
    });
    let found = basis
        .iter()
        .cloned()
        .chain(sums)
        .take(MOST_TRIES)
        .find_map(|element| ideal.locally_generated_by(element));
    found.ok_or_else(|| Error::limit("no local generator of this ideal is found"))
}

/// The rows after the first, reduced on the exponents of the fundamental units. That of the root of unity is only carried along.
pub fn short_unit_exponents(kernel: &UnitKernel<'_>, watch: Watch<'_>) -> Result<Vec<Vec<IBig>>, Error> {
    let (step, rank) = (&kernel.rows()[0][0], kernel.rows().len() - 1);
    let mut rows = kernel.rows()[1..].to_vec();
    rows.iter_mut().for_each(|row| row.rotate_left(1));
    if rank >= 2 {
        reduce_gradually(&mut rows, rank, &|| watch.pulse(Phase::Units))?;
    }
    for row in &mut rows {
        row.rotate_right(1);
        row[0] %= step;
    }
    Ok(rows)
}
