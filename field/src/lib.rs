//! From the text of a polynomial to the prime ideals of its number field.
//!
//! [`parse`] reads a [`Polynomial`]. [`Field::new`] proves it irreducible and finds the discriminant without
//! needing to factor it. A [`NormTable`] splits primes in vector lanes and replays their norms.
//!
//! ```
//! use classbound_field::{Field, NormTable, Settings, parse};
//! use classbound_sieve::NormSource;
//!
//! // Dedekind's cubic: 2 splits completely, though no cubic has three roots modulo 2.
//! let field = Field::new(parse("x^3 - x^2 - 2*x - 8")?, &Settings::default())?;
//! assert_eq!(field.discriminant().to_string(), "-503");
//! let mut norms = NormTable::new(&field);
//! norms.prepare(2)?;
//! assert_eq!(norms.count_up_to(2), 3);
//! # Ok::<(), classbound_field::Error>(())
//! ```

mod cyclotomic;
mod field;
mod generators;
#[doc(hidden)]
#[allow(missing_docs, reason = "it is internal to classbound")]
pub mod integers;
mod irreducible;
mod kernel;
mod order;
mod proposal;
mod shape;
mod sturm;
mod table;

pub use classbound_arith::integer::is_probable_prime;
pub use classbound_arith::lanes::Kernel;
pub use classbound_arith::{Error, ErrorKind, MAX_DEGREE, Polynomial};
pub use classbound_text::{Entries, Entry, MAX_TEXT_BYTES, Parsed, parse, parse_integer};
pub use field::{Field, Settings};
pub use generators::{PrimeIdeal, prime_ideals};
#[doc(hidden)]
pub use irreducible::proper_factor;
pub use kernel::{RootCounter, divisors_among};
pub use order::IdealType;
pub use table::NormTable;
