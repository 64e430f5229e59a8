//! Establishes the lattice of the relations among some elements of a finite abelian group, and a shorter basis of a lattice.

use classbound_arith::lattice::reduce_gradually;
use classbound_arith::matrix::{Hermite, determinant};
use classbound_arith::{Error, Phase, Watch};
use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// The Hermite form of the relations among these classes, in the product of the cyclic groups of these orders.
///
/// Beside each vector of exponents stands its class. In the Hermite form of those pairs, the first rows have the class 0.
pub fn kernel_of(classes: &[Vec<UBig>], orders: &[UBig]) -> Vec<Vec<IBig>> {
    let (count, width) = (classes.len(), classes.len() + orders.len());
    let exponent = orders.iter().fold(UBig::ONE, |common, order| order / (&common).gcd(order) * common);
    let unit_vector = |place: usize, entry: &UBig| {
        let mut row = vec![IBig::ZERO; width];
        row[place] = entry.clone().into();
        row
    };

    let mut pairs = Hermite::new(width, &exponent);
    (count..).zip(orders).for_each(|(place, order)| pairs.insert(unit_vector(place, order)));
    for (place, class) in classes.iter().enumerate() {
        let mut row = unit_vector(place, &UBig::ONE);
        row[count..].iter_mut().zip(class).for_each(|(entry, coordinate)| *entry = coordinate.clone().into());
        pairs.insert(row);
    }
    pairs.into_rows().into_iter().take(count).map(|row| row[..count].to_vec()).collect()
}

/// Another basis of the same lattice, reduced on the first `width` entries, which make a square matrix.
///
/// Reduction takes only integer combinations of the rows. So they are a basis if they keep the determinant.
pub(crate) fn shortened(
    mut rows: Vec<Vec<IBig>>,
    width: usize,
    watch: Watch<'_>,
) -> Result<Vec<Vec<IBig>>, Error> {
    if width < 2 {
        return Ok(rows);
    }
    let volume = |rows: &[Vec<IBig>]| {
        determinant(rows.iter().flat_map(|row| &row[..width]).cloned().collect(), width).unsigned_abs()
    };
    let before = volume(&rows);
    reduce_gradually(&mut rows, width, &|| watch.pulse(Phase::Units))?;
    (volume(&rows) == before).then_some(rows).ok_or_else(|| Error::internal("a reduction that lost a vector"))
}
