//! The class group of an abelian field, from its cyclic subfields. docs/proofs/abelian.md has the proofs.
//!
//! The relation between the subfields is that of Biasse, Fieker, Hofmann and Page, *Norm relations and computational problems
//! in number fields*. No real number enters the class group here: the index of the units is read from power residues.
//!
//! | Type | Statement | Follows from |
//! |---|---|---|
//! | [`Factor`] | This field is cyclic, and this substitution generates its group | One substitution, and its cycle modulo a prime |
//! | [`Given`] | These factors lie in the field of this polynomial | A root of each, or their conductors |
//! | [`Compositum`] | This polynomial has the traces to the subfield of this character as its roots | The factors' roots, modulo primes |
//! | [`Subfield`] | These are the class group and the units of one field | Its `Group` and its `Units` |
//! | [`Family`] | These are all the cyclic subfields, and they fit together | The three above |
//! | [`AbelianGroup`] | These are the class group and the regulator | A `Family`, and two bounds that meet at each prime |

mod characters;
mod compositum;
mod dyadic;
mod embedding;
mod factor;
mod family;
mod group;
mod lower;
mod piece;
mod span;
mod special;
mod subfield;
mod symbols;
mod tested;
mod upper;

use classbound_arith::{Error, ErrorKind, Polynomial};
pub use compositum::Compositum;
use dashu_int::UBig;
pub use factor::{Factor, Given, Substitution};
pub use family::Family;
pub use group::AbelianGroup;
pub use subfield::Subfield;

use crate::{Generated, Group, IdealPowers, Maximal};

/// The searches that the proof calls on. What they give has passed the checker.
pub trait Supplier: Sync {
    /// These ideals of the subfield at a place of the [`Family`], on the generators of its class group.
    fn generated(&self, place: usize, powers: &IdealPowers) -> Result<Generated, Error>;

    /// That of a subfield that is not cyclic, for the special case of Grunwald and Wang. Each ramified prime divides a conductor.
    fn ring_of_integers(&self, polynomial: &Polynomial, conductors: &[UBig]) -> Result<Maximal, Error>;

    /// The class group of such a subfield, if nothing else serves.
    fn class_group(&self, polynomial: &Polynomial) -> Result<Group, Error>;
}

fn refused(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Certificate, message)
}

/// The exponent of a prime in a number that is not zero.
fn valuation(prime: u64, number: impl Into<UBig>) -> i64 {
    classbound_arith::integer::remove_factor(&mut number.into(), &prime.into()) as i64
}
