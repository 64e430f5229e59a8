//! The exponents of the relations in a generator of a principal divisor. No logarithm is needed for those.

use std::sync::Arc;

use classbound_arith::{Error, Phase, Watch};
use classbound_check::{Divisor, Group};
use dashu_int::IBig;

use super::kernel::{Kernel, Rounding};
use super::lattice::presentation;
use super::{EXTRA_SPARES, UnitLattice};

/// Writes principal divisors on the rows that peeling leaves.
pub struct RowExponents {
    pub(super) kernel: Arc<Kernel>,
    rounding: Rounding,
}

impl RowExponents {
    /// A lattice of units saves most of the work. `None` if the relations are too few.
    pub fn new(
        group: &Group,
        lattice: Option<&UnitLattice>,
        watch: Watch<'_>,
    ) -> Result<Option<Self>, Error> {
        let mut kernel = lattice.map(|lattice| Arc::clone(&lattice.kernel));
        let class_number = group.cyclic_orders().iter().product();
        for spares in [EXTRA_SPARES, 4 * EXTRA_SPARES] {
            if kernel.is_none() {
                kernel =
                    Kernel::new(presentation(group)?.1.peeled(), &class_number, spares, watch)?.map(Arc::new);
            }
        }
        kernel.map(|kernel| Ok(Self { rounding: Rounding::new(&kernel.basis)?, kernel })).transpose()
    }

    pub fn of(&self, group: &Group, divisor: &Divisor, watch: Watch<'_>) -> Result<Vec<IBig>, Error> {
        let row = presentation(group)?.1.peeled().expression_of(divisor);
        let solution = self.kernel.solver.solve(&row, &|| watch.pulse(Phase::Units))?;
        Ok(self.kernel.exponents_of_rows(&solution, &self.kernel.short_match(&solution, &self.rounding)))
    }
}
