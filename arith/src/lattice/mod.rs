//! Lattice reduction.

mod blocks;
mod enumeration;
mod gradual;
pub mod knapsack;
mod long;
mod reduced;
mod short;

pub use gradual::{reduce_gradually, reduce_gradually_after, shorten_by_first};
pub use long::reduce_long;
pub use reduced::{Reduced, nearest};
pub use short::short_vectors;
