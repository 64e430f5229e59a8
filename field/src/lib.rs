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
mod error;
mod field;
mod files;
mod generators;
mod integer;
mod irreducible;
mod kernel;
mod modular;
mod order;
mod parse;
mod polynomial;
mod shape;
mod sturm;
mod table;

pub use error::{Error, ErrorKind};
pub use field::{Field, Settings};
pub use files::{Entries, Entry};
pub use generators::{PrimeIdeal, prime_ideals};
pub use integer::is_probable_prime;
pub use kernel::{Kernel, RootCounter};
pub use order::IdealType;
pub use parse::{MAX_TEXT_BYTES, Parsed, parse, parse_integer};
pub use polynomial::{MAX_DEGREE, Polynomial};
pub use table::NormTable;
