//! Exact arithmetic that knows no fields: integers, residues, polynomials, matrices, lattices and vector lanes.
//!
//! **This crate is internal to classbound**, and any release may change it. Use `classbound`, or what
//! `classbound-field` re-exports.
#![allow(missing_docs, reason = "in an internal crate, a comment must say more than the name does")]

pub mod cyclic;
pub mod cyclotomic;
mod error;
pub mod integer;
pub mod lanes;
pub mod lattice;
pub mod matrix;
pub mod modular;
pub mod parallel;
pub mod periods;
pub mod polynomial;
pub mod random;
pub mod shanks;
pub mod sparse;
mod watch;

pub use error::{Error, ErrorKind};
pub use polynomial::{MAX_DEGREE, Polynomial};
pub use watch::{Phase, Progress, Watch, Watcher};
