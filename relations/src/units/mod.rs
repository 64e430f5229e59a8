//! Proposes fundamental units, and generators of principal ideals.
//!
//! The relations only give their logarithms: `kernel` does the exact linear algebra, and `lattice` the real one. Then `compact` finds
//! each element from its logarithms, so that it is short however large the relations' exponents are.

mod compact;
mod exponents;
mod kernel;
mod lattice;
mod logs;
mod roots;
mod table;

use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, Watch};
use classbound_check::{Decomposition, Divisor, Group, Ideal, Maximal, Powers};
use compact::Sought;
pub(crate) use compact::Twisted;
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
pub use exponents::RowExponents;
pub use lattice::{Principals, UnitLattice};
use logs::Logs;
pub use roots::roots_of_unity;
pub use table::GeneratorTable;

/// So many random sums of the spare rows, beyond the unit rank, nearly always span what all of them do.
const EXTRA_SPARES: usize = 12;

/// The lattice of the units that the relations hold. If it `is_thorough`, it takes four times as many sums.
pub fn unit_lattice(
    group: &Group,
    rank: usize,
    is_thorough: bool,
    watch: Watch<'_>,
) -> Result<Option<UnitLattice>, Error> {
    UnitLattice::new(group, rank + EXTRA_SPARES * if is_thorough { 4 } else { 1 }, watch)
}

/// A basis of that lattice, as products.
pub fn fundamental_units(
    order: &Maximal,
    lattice: &UnitLattice,
    watch: Watch<'_>,
) -> Result<Option<Vec<Powers>>, Error> {
    let integers = order.integers();
    let root = integers.embeddings().rough(&integers.element(&[IBig::ZERO, IBig::ONE], &UBig::ONE).0);
    let real_places = 0..integers.embeddings().real_places;
    let largest_root = real_places.max_by(|&a, &b| root[a].total_cmp(&root[b])).unwrap_or(0);

    let find = |vector: &Vec<IBig>| {
        // Of a unit and its inverse, the one with the smaller values has the shorter coefficients. In a tie, take the one
        // that exceeds 1 at the largest real root, as tables do.
        let negated: Vec<IBig> = vector.iter().map(|entry| -entry).collect();
        let largest = |vector: &[IBig]| {
            vector.iter().max().map(|entry| (entry + (IBig::ONE << (lattice.bits - 9))) >> (lattice.bits - 8))
        };
        let is_inverted =
            (largest(&negated), &vector[largest_root]) < (largest(vector), &negated[largest_root]);
        Sought { ideals: &[], vector: if is_inverted { &negated } else { vector }, bits: lattice.bits }
            .find(order, watch)
    };
    Ok(lattice.vectors.iter().try_par_map(find)?.into_iter().collect())
}

/// A generator of a product of ideals, in a field with one infinite place. There its norm gives its size.
pub fn generator_by_norm(
    order: &Maximal,
    powers: &[(Ideal, IBig)],
    watch: Watch<'_>,
) -> Result<Option<Powers>, Error> {
    let ideals = order.without_signs(powers)?;
    let logs = Logs::new(ideals.iter().map(|(_, exponent)| exponent.bit_len()).max().unwrap_or(0) + 48);
    let degree = order.integers().degree();
    let size = |(ideal, exponent): &(Ideal, UBig)| {
        (logs.of_number(&ideal.index(), 0) / degree - logs.of_number(ideal.denominator(), 0)) * exponent
    };
    Sought { ideals: &ideals, vector: &vec![ideals.iter().map(size).sum()], bits: logs.bits }
        .find(order, watch)
}

/// A principal ideal in two forms.
pub struct Principal<'a> {
    pub powers: &'a [(Ideal, IBig)],
    /// It is `divisor` times powers of the multipliers of these, each over the denominator of its ideal.
    pub factors: &'a [(Decomposition, IBig)],
    pub divisor: &'a Divisor,
}

impl Principals {
    pub fn generator(
        &self,
        order: &Maximal,
        group: &Group,
        lattice: &UnitLattice,
        principal: &Principal<'_>,
        watch: Watch<'_>,
    ) -> Result<Option<Powers>, Error> {
        let integers = order.integers();
        let (real_places, complex_places) = integers.field().signature();
        let mut offset = vec![IBig::ZERO; real_places + complex_places];
        for (factor, exponent) in principal.factors {
            let logs = self.logs().of_element(integers, &factor.scale(integers), watch)?;
            offset.iter_mut().zip(logs).for_each(|(sum, log)| *sum += log * exponent);
        }
        let vector = self.vector(group, lattice, principal.divisor, offset, watch)?;
        Sought { ideals: &order.without_signs(principal.powers)?, vector: &vector, bits: self.logs().bits }
            .find(order, watch)
    }
}
