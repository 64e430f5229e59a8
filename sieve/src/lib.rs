//! Rational primes, the [`NormSource`] trait that carries prime ideals from a field to a search, and the
//! paper's two propositions on sums over them.
//!
//! Everything works without `std` and in constant memory, except the fast sieve behind the `std` feature.
//!
//! ```
//! use classbound_sieve::{NormSource, QuadraticNorms};
//!
//! // In Q(i), 2 ramifies, 5 splits and 3 is inert.
//! let gaussian = QuadraticNorms::new(&[4], true).expect("-4 is a discriminant");
//! let ideals = gaussian.between(0, 10).map(|ideals| (ideals.norm, ideals.count));
//! assert!(ideals.eq([(2, 1), (5, 2), (9, 1)]));
//! ```
#![no_std]

#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "std")]
mod chunks;
mod norms;
mod polynomial;
mod primes;
pub mod propositions;
mod quadratic;

#[cfg(feature = "std")]
pub use chunks::{SMALL_PRIME_LIMIT, is_prime, primes_between, small_primes};
pub use norms::{Ideals, MAX_NORM, NormSource, pieces};
pub use polynomial::{BeyondLimit, Coefficient, PolynomialNorms};
pub use primes::{Primes, integer_root, prime_powers};
pub use quadratic::QuadraticNorms;
