//! The searches for a bound, and the verifier that proves it.
//!
//! This crate knows no polynomials: a field is its [`Invariants`] and a [`NormSource`]. The searches work in
//! plain floating point and prove nothing; only [`verify`] is trusted. Without the `alloc` feature,
//! everything runs in constant memory.
//!
//! ```
//! use classbound_algo::{t2plus, verify};
//! use classbound_core::{Subgroup, Witness};
//! use classbound_sieve::QuadraticNorms;
//!
//! let mut norms = QuadraticNorms::new(&[100_003], true).expect("-100003 is a discriminant");
//! let field = norms.invariants();
//! let found = t2plus(&field, &mut norms, Subgroup::ClassGroup)?;
//! let witness = Witness::Paper { support_end: found.support_end };
//! verify(&field, &mut norms, Subgroup::ClassGroup, found.bound, witness)?;
//! assert_eq!(found.bound, 71);
//! # Ok::<(), classbound_algo::Error<core::convert::Infallible>>(())
//! ```
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod apriori;
#[doc(hidden)]
pub mod bins;
mod polynomial;
#[cfg(feature = "alloc")]
mod prove;
#[cfg(feature = "alloc")]
mod steps;
mod sweep;
mod verify;

use core::fmt;

pub use apriori::{Apriori, apriori};
#[cfg(doc)]
use classbound_core::Invariants;
use classbound_sieve::{MAX_NORM, NormSource};
pub use polynomial::polynomial_bound;
#[cfg(feature = "alloc")]
pub use prove::{MAX_EFFORT, Proof, Search, expected_reach, prove, prove_with};
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub use steps::{Aim, Plan};
pub use sweep::{Candidate, bdf, t2, t2plus, window_end};
pub use verify::{criterion, margin_in_bins, verify, verify_in_bins, verify_minkowski};

/// Why there is no bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error<E> {
    /// The source of norms failed.
    Source(E),
    /// The work needs primes beyond [`MAX_NORM`].
    TooLarge,
    /// The inequality is false, or too close to call.
    NotProved,
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Source(error) => error.fmt(formatter),
            Self::TooLarge => formatter.write_str("primes beyond 10^11 would be needed"),
            Self::NotProved => formatter.write_str("the witness does not prove the bound"),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}

fn prepare<S: NormSource>(source: &mut S, limit: u64) -> Result<(), Error<S::Error>> {
    if limit > MAX_NORM { Err(Error::TooLarge) } else { source.prepare(limit).map_err(Error::Source) }
}
