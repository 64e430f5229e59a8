//! Relations between prime ideals, and the class group that they prove.
//!
//! **This crate is internal to classbound**, and any release may change it.
//!
//! [`search`] finds relations, and may be as heuristic as it likes. [`check`] is trusted, and uses nothing of it.
#![allow(missing_docs, reason = "in an internal crate, a comment must say more than the name does")]

pub mod check;
pub mod search;
