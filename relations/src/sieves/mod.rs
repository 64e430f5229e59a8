//! Sieves for the fields whose norms are the values of a polynomial in one or two variables.
//!
//! `quadratic` serves degree 2. `lattice` serves degrees 3 to 6, on the binary form that `plane` chooses. Both add up logarithms in
//! `blocks`, and leave the values that survive to `cofactor`.

mod blocks;
mod cofactor;
mod lattice;
mod lines;
mod moduli;
mod plane;
mod quadratic;
mod region;
mod walks;
mod zeros;

pub(crate) use lattice::LatticeSieve;
pub(crate) use plane::Plane;
pub(crate) use quadratic::{LEAST_DISCRIMINANT_BITS, QuadraticSieve, Root};
