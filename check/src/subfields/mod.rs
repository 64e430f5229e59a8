//! The class group of a Galois field, from some of its subfields. docs/proofs/subfields.md has the proofs.
//!
//! The relations between the subfields are those of Biasse, Fieker, Hofmann and Page, *Norm relations and computational problems
//! in number fields*. No real number enters the class group here: the index of the units is read from power residues.
//!
//! [`abelian`](crate::abelian) and [`galois`](crate::galois) each show how their subfields fit together, and make pieces. The rest is shared.
//!
//! | Type | Statement | Follows from |
//! |---|---|---|
//! | [`Subfield`] | These are the class group and the units of one field | Its `Group` and its `Units` |
//! | [`Piece`] | These subfields of a Galois field obey these two relations | A family of either kind |
//! | [`Split`] | These are the residues of the conjugates of each subfield's root, at one prime ideal | The same |
//! | [`Bounded`] | The p-part of a piece's class group lies between these two bounds | Power residue symbols, and the classes of some norms |
//! | [`PrimePart`] | This is that p-part | Two bounds that meet |
//! | [`Joined`] | These are the class group and the regulator | A part for each piece, and counting |

mod joined;
mod lower;
mod piece;
mod span;
mod subfield;
mod symbols;
mod tested;
mod upper;

use classbound_arith::{Error, ErrorKind};
use dashu_int::UBig;
pub use joined::{Joined, PrimePart};
pub(crate) use joined::{Relation, integer};
pub use lower::{Bounded, Norms};
pub(crate) use piece::{Conjugation, Member, Term};
pub use piece::{Piece, Remedy, Split};
pub use span::Span;
pub use subfield::Subfield;
pub use tested::Test;
pub use upper::deep_modulus;

pub(crate) fn refused(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Certificate, message)
}

/// The exponent of a prime in a number that is not zero.
pub(crate) fn valuation(prime: u64, number: impl Into<UBig>) -> i64 {
    classbound_arith::integer::remove_factor(&mut number.into(), &prime.into()) as i64
}
