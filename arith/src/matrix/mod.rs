//! Matrices over the integers and their quotients. A matrix is a list of rows.

mod bits;
mod determinant;
mod dixon;
mod echelon;
mod hermite;
mod planes;
mod product;
mod rows;
mod scaled_inverse;
mod small;
mod smith;
mod solver;
mod span;
mod volume;

pub use bits::{BitEchelon, Bits, STRIP};
pub use determinant::determinant;
pub use echelon::{BLOCK, Echelon, Row};
pub use hermite::{Hermite, coordinates_on};
pub use planes::Planes;
pub(crate) use product::short_product;
pub use rows::Rows;
pub use scaled_inverse::scaled_inverse;
pub use small::{combination, identity, inverse, kernel, longest, reduced_rows, sum, transposed};
pub use smith::{LocalGroup, local_smith_form};
pub use solver::Solver;
pub use span::{MAX_ENTRY, MAX_ROWS, Span, span};

type Pulse<'a> = &'a (dyn Fn() -> Result<(), crate::Error> + Sync);
