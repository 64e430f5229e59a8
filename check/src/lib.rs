//! The checker. docs/theorem.md has the proofs that it follows.
//!
//! **This crate is internal to classbound**, and any release may change it.
//!
//! Each statement is a type with private fields, which names its field and its range. So to hold a value is to hold its proof.
//!
//! | Type | Statement | Follows from |
//! |---|---|---|
//! | [`Generating`] | The prime ideals up to a norm generate | Minkowski, Zimmert or a witness; or a larger norm and a `Descent` |
//! | [`Counts`] | So many ideals lie in each bin of a range of norms | The splitting of each prime, or two ranges that meet |
//! | [`Descent`] | The ideals in a range of norms are products of smaller ones | A [`Ledger`], or two ranges that meet |
//! | [`Ideals`] | This list starts with all the prime ideals up to a norm | The count of each norm |
//! | [`Relation`] | This element has this divisor | Its norm and its valuations |
//! | [`Quotient`] | The listed ideals generate this group | Relations that are saturated |
//! | [`Group`] | This is the class group | A `Quotient` and a `Generating` |
//! | [`Rank`] | The class group has this rank at a prime | A `Generating`, relations modulo the prime, and power residues |
//! | [`Automorphisms`] | These are automorphisms | One substitution each |
//! | [`CyclicGenerators`] | These products generate its cyclic factors | A `Group` |
//! | [`Narrow`] | This is the narrow class group | A `Group` whose relations are saturated at 2 |
//! | [`Decomposition`] | This [`Ideal`] is an element times ideals of S | Its norm and its valuations |
//! | [`Class`] | This product of ideals has these exponents on the cyclic generators | Their `Decomposition`s |
//! | [`Generated`] | It is this element times those powers | Products of ideals |
//! | [`Maximal`] | This order is the ring of integers | The factors of its discriminant |
//! | [`ZeroFree`] | ζ_K has no zero in this disc around 1 | GRH, or a witness |
//! | [`Torsion`] | These are the roots of unity | Powers of one, and norms of ideals |
//! | [`Units`] | These generate the units | The last three, a `Group`, and power residues |
//! | [`AnyPrime`] | This ideal, of any size, is prime | A [`ProvedPrime`], and the Frobenius map |
//! | [`SUnits`] | These generate the S-units modulo the units | The `Class` of each ideal of S, and a determinant |
//!
//! [`ray`] has the statements about moduli and orders, and [`abelian`] those about a field from its subfields.
//!
//! Whatever comes from outside is only a proposal: witnesses, elements, primes to try, and an order of elimination.
//!
//! ```compile_fail
//! // No statement can be written down, or changed.
//! fn lower(mut statement: classbound_check::Generating) { statement.bound = 1_u8.into() }
//! ```
//!
//! ```compile_fail
//! // Nor does a bound for a modulus pass for one of the field.
//! fn forget(statement: classbound_check::ray::RayGenerating) -> classbound_check::Generating { statement.into() }
//! ```
#![allow(missing_docs, reason = "in an internal crate, a comment must say more than the name does")]

pub mod abelian;
mod any_prime;
mod automorphisms;
mod class;
mod classical;
mod combination;
mod counts;
mod cyclic;
mod descent;
mod divisor;
mod finite_ring;
pub mod galois;
mod generating;
mod group;
mod ideal;
mod ideals;
mod kernel;
mod maximal;
mod narrow;
mod parts;
mod peeling;
mod products;
mod quotient;
mod rank;
pub mod ray;
mod record;
mod s_units;
mod saturation;
pub mod subfields;
mod subject;
mod units;

pub use any_prime::{AnyPrime, ProvedPrime};
pub use automorphisms::Automorphisms;
pub use class::{Class, Decomposition, Divisor, Generated, IdealPowers};
use classbound_arith::Error;
use classbound_field::Field;
pub use counts::Counts;
pub use descent::{Account, Auditor, Descent, Ledger, Settled};
pub use divisor::{Factored, Relation};
pub use generating::{Assumptions, Generating};
pub use group::{CyclicGenerators, Group, Product};
pub use ideal::Ideal;
pub use ideals::{Ideals, Index, prime_power};
pub use kernel::kernel_of;
pub use maximal::Maximal;
pub use narrow::Narrow;
pub use parts::SylowGroup;
pub use peeling::{Carried, Peeled, Step};
pub use products::Powers;
pub use quotient::{Effort, Quotient, Verdict};
pub use rank::Rank;
pub use record::fingerprint;
pub use s_units::{Offered, SUnits, powers_in};
pub use subject::{Subject, log_of};
pub use units::{Decimal, Ground, MOST_DIGITS, Torsion, UnitBasis, Units, ZeroFree, norms_less_one};

/// Called often in long work, which ends if it fails.
type Pulse<'a> = &'a (dyn Fn() -> Result<(), Error> + Sync);

/// Two statements may be put together only if they are about the same polynomial.
fn require_same_field(one: &Field, other: &Field) -> Result<(), Error> {
    if std::ptr::eq(one, other) || one.polynomial() == other.polynomial() {
        Ok(())
    } else {
        Err(Error::internal("statements about two fields"))
    }
}
