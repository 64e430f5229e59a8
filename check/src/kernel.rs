//! Establishes the lattice of the relations among some elements of a finite abelian group, and that some rows are a basis of it.

use classbound_arith::matrix::{Hermite, coordinates_on, determinant};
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

/// Whether some rows are a basis of a triangular lattice, together with its own first row.
///
/// Each must lie in the lattice. Then they span all of it exactly if they have its determinant.
pub(crate) fn complete_a_basis(lattice: &[Vec<IBig>], rows: &[Vec<IBig>]) -> bool {
    let size = lattice.len();
    let is_inside = |row: &Vec<IBig>| row.len() == size && coordinates_on(lattice, row.clone()).is_some();
    let volume = |rows: &[Vec<IBig>]| determinant(rows.concat(), size).unsigned_abs();
    rows.len() + 1 == size
        && rows.iter().all(is_inside)
        && volume(&[&lattice[..1], rows].concat()) == volume(lattice)
}

#[test]
fn the_right_determinant_alone_makes_no_basis() {
    let rows = |rows: &[[i32; 3]]| Vec::from_iter(rows.iter().map(|row| row.map(IBig::from).to_vec()));
    let lattice = rows(&[[2, 0, 0], [1, 3, 0], [0, 1, 5]]);
    assert!(complete_a_basis(&lattice, &rows(&[[1, 3, 0], [-1, -2, 5]])));
    // Another lattice, another root of unity, a sublattice, and too few rows.
    for wrong in [&[[0, 5, 0], [0, 0, 3]][..], &[[0, 3, 0], [0, 1, 5]], &[[2, 6, 0], [0, 1, 5]], &[[1, 3, 0]]]
    {
        assert!(!complete_a_basis(&lattice, &rows(wrong)), "{wrong:?}");
    }
}
