//! Lattice reduction.

pub mod knapsack;
mod long;
mod reduced;

pub use long::reduce_long;
pub use reduced::{Reduced, nearest};
