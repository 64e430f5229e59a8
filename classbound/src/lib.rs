//! Proved bounds for the generators of the class group of a number field.
//!
//! Give a polynomial, and get a T such that the prime ideals of norm at most T generate the class group,
//! under GRH. Every bound has passed a verifier that works in ball arithmetic.
//!
//! ```
//! use classbound::{Certificate, Field, Method, Options};
//!
//! let field = Field::parse("x^3 - nextprime(10^20)")?;
//! let report = field.bound(&Options::new().method(Method::T2Plus))?;
//! assert_eq!(report.bound.value.to_u64(), Some(5381));
//!
//! // Anyone can check the result again, with no search.
//! let text = report.certificate().to_json();
//! assert_eq!(Certificate::from_json(&text)?.verify()?.bound.value, report.bound.value);
//!
//! // The ideals themselves, by increasing norm.
//! for ideal in field.generators(&Options::new())?.take(3) {
//!     let ideal = ideal?;
//!     println!("({}, {})", ideal.prime(), ideal.element("x"));
//! }
//! # Ok::<(), classbound::Error>(())
//! ```
//!
//! - [`Field::class_group`] proves the class group and the least bound, [with no hypothesis](Options::unconditional) if asked.
//! - [`Field::arithmetic`] keeps that group, and goes on to the units, the narrow class group and the class of any ideal.
//! - [`Options::order`] and [`Options::modulus`] turn those to the class group of an order, and to a ray class group.
//! - [`Field::s_units`] proves the S-class group and the S-units.
//! - [`GaloisField`] proves the class group of a Galois field of high degree, from its subfields.
//! - [`Field::rank`] proves the rank of the class group at one prime, in larger fields.
//! - [`apriori`] needs only the degree and the size of the discriminant.
//! - [`bound_from_splitting`] serves a system that already holds the maximal order.
//! - [`Entries`] finds the fields in a file, as the `batch` command does.
//! - [`Options::watch`] follows a long run, and can cancel it.
//! - [`answer`] does the work of any command, from JSON to JSON.
//!
//! Work runs on the current `rayon` thread pool. Results never depend on its size, or on the processor.

// Each of these uses only the ones before it: input, goal, report, work, bound, group, arithmetic, pipeline, certificate,
// request. The way from a field to its units is in pipeline/mod.rs.
mod arithmetic;
mod bound;
mod certificate;
mod goal;
mod group;
mod input;
mod pipeline;
mod report;
#[doc(hidden)]
pub mod request;
mod work;

pub use arithmetic::Arithmetic;
pub use bound::{Apriori, Generators, Size, apriori, bound_from_splitting};
pub use certificate::Certificate;
pub use classbound_arith::{Phase, Progress};
#[doc(hidden)]
pub use classbound_check::fingerprint;
pub use classbound_core::Subgroup;
pub use classbound_field::{Entries, Entry, Error, ErrorKind, MAX_TEXT_BYTES, PrimeIdeal};
pub use input::{AbelianField, Field, FieldOptions, GaloisField, Integer, Method, Options, RealPlaces};
pub use report::{
    Bound, ClassGroup, IdealPower, Log, Member, Modulus, NarrowClassGroup, Order, Power, Rank, Report,
    SIdeal, SUnits, Subfields, Units,
};
pub use request::answer;
pub use work::{Part, Share};
#[doc(hidden)]
pub use work::{narration, storage};

#[cfg(doctest)]
#[doc = include_str!("../../docs/rust.md")]
struct Manual;
