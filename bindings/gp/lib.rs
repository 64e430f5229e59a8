//! The files of GP, for the packages that hand them out. A package cannot hold a file from outside its directory.
//!
//! **This crate is internal to classbound**, and any release may change it.
#![no_std]

/// The functions that call classbound from gp.
pub const INTERFACE: &str = include_str!("classbound.gp");
/// The independent checker of certificates.
pub const CHECKER: &str = include_str!("check.gp");
