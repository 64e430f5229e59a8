//! Establishes that a table holds the products of a basis of a commutative ring.
//!
//! Let the table be symmetric, with ω₀ as its identity, and let A be its matrix for the product with an element y. Suppose that the powers
//! of A take ω₀ to a basis, as a [`Presentation`](super::Presentation) shows. Then the space is the ring `Q[A]`, and ω₀ is its 1. A matrix that
//! commutes with A is the product with the element that it takes ω₀ to. So if that of each ωᵢ commutes with A, the table is that ring's.

use classbound_arith::matrix::{Rows, identity};
use classbound_arith::parallel::Parallel;
use classbound_arith::{Phase, Watch};
use dashu_int::IBig;

use super::Element;
use super::roots::FEWEST_TO_A_TASK;
use crate::Error;

/// The whole table from the products ωᵢ·ωⱼ with j ≤ i. Row i holds the coordinates of ωᵢ·ω₀, then of ωᵢ·ω₁, and so on.
pub(super) fn symmetric(lower: &[Vec<Element>]) -> Result<Rows, Error> {
    let degree = lower.len();
    let is_shaped = |(place, row): (usize, &Vec<Element>)| {
        row.len() == place + 1 && row.iter().all(|product| product.len() == degree)
    };
    if degree == 0
        || !lower.iter().enumerate().all(is_shaped)
        || !lower.iter().map(|row| &row[0]).eq(&identity(degree))
    {
        return Err(Error::internal("a basis that does not start with 1"));
    }
    let row = |i: usize| (0..degree).flat_map(|j| &lower[i.max(j)][i.min(j)]).cloned().collect();
    Ok(Rows::new((0..degree).map(row).collect()))
}

/// The products of an element with the basis.
pub(super) fn matrix_of(table: &Rows, element: &[IBig]) -> Rows {
    Rows::new(table.combination(element).chunks(table.all().len()).map(<[IBig]>::to_vec).collect())
}

/// Fails unless (y·ωᵢ)·ωⱼ = y·(ωᵢ·ωⱼ) for all i and j. `of_root` is the matrix of y.
pub(super) fn require_commuting(table: &Rows, of_root: &Rows, watch: Watch<'_>) -> Result<(), Error> {
    let degree = table.all().len();
    let of_one = |(products, with_root): (&Vec<IBig>, &Element)| {
        watch.pulse(Phase::Order)?;
        let later = products.chunks(degree).flat_map(|product| of_root.combination(product));
        later
            .eq(table.combination(with_root))
            .then_some(())
            .ok_or_else(|| Error::internal("a lattice that is not an order"))
    };
    table.all().iter().zip(of_root.all()).try_par_map_in_runs(FEWEST_TO_A_TASK, of_one).map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// For the basis 1, y, y² with y³ = 2, and this value for y²·y².
    fn check(last: [i8; 3]) -> Result<(), Error> {
        let rows = [vec![[1, 0, 0]], vec![[0, 1, 0], [0, 0, 1]], vec![[0, 0, 1], [2, 0, 0], last]];
        let table =
            symmetric(&rows.map(|row| row.iter().map(|product| product.map(IBig::from).to_vec()).collect()))?;
        require_commuting(&table, &matrix_of(&table, &identity(3)[1]), Watch::default())
    }

    #[test]
    fn a_false_product_is_refused_though_the_powers_of_the_root_do_not_meet_it() {
        assert!(check([0, 2, 0]).is_ok() && check([0, 3, 0]).is_err() && check([1, 2, 0]).is_err());
    }
}
