//! The numerical core of classbound: no `std`, no allocation.
//!
//! Every formula is written once over [`Real`] and runs in `f64`, in [`Double`] (about 32 digits) and in
//! [`Ball`]s over either, which enclose the exact value. Equation numbers are those of L. Grenié and
//! G. Molteni, *Breaking the 4 barrier for the bound of a generating set of the class group*.
//!
//! ```
//! use classbound_core::{Ball, Double, closed_forms::alpha, Real};
//!
//! // α(34²) = 1.15995…, with proof.
//! let value = alpha(Ball::<Double>::from(34.0 * 34.0).ln());
//! assert!(1.1599 < value.lower() && value.upper() < 1.16);
//! ```
#![no_std]

mod ball;
pub mod closed_forms;
pub mod constants;
mod criterion;
mod dilogarithm;
mod double;
mod elementary;
pub mod inequalities;
mod invariants;
mod real;
mod sums;
pub mod theorems;
mod witness;
mod zimmert;

pub use ball::Ball;
pub use criterion::Criterion;
pub use dilogarithm::{dilog, ti2};
pub use double::Double;
pub use elementary::cos;
pub use invariants::{Invariants, Subgroup, log_of_limbs};
pub use real::{Float, Real};
pub use sums::{Logs, Sum, dot};
pub use witness::{MAX_STEP, MAX_STEPS, Steps, StepsError, Witness};
