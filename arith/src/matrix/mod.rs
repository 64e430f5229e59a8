//! Matrices over the integers and their quotients. A matrix is a list of rows.

mod determinant;
mod echelon;
mod index;
mod small;
mod smith;

pub use determinant::determinant;
pub use echelon::{BLOCK, Echelon, Row};
pub use index::{MAX_ENTRY, Span, span};
pub use small::{combination, inverse, kernel, reduced_rows, transposed};
pub use smith::{LocalGroup, local_smith_form};
