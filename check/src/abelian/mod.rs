//! How the cyclic subfields of an abelian field fit together. [`subfields`](crate::subfields) has the rest of the proof.
//!
//! | Type | Statement | Follows from |
//! |---|---|---|
//! | [`Factor`] | This field is cyclic, and this substitution generates its group | One substitution, and its cycle modulo a prime |
//! | [`Given`] | These factors lie in the field of this polynomial | A root of each, or their conductors |
//! | [`Compositum`] | This polynomial has the traces to the subfield of this character as its roots | The factors' roots, modulo primes |
//! | [`Family`] | These are all the cyclic subfields, and they fit together | The above, and what is proved of each subfield |
//! | [`AbelianPiece`] | This subfield has a relation whose denominator is a power of p | The characters |

mod characters;
mod compositum;
mod dyadic;
mod embedding;
mod factor;
mod family;
mod piece;
mod special;

pub use compositum::Compositum;
pub use factor::{Factor, Given, Substitution};
pub use family::Family;
pub use piece::AbelianPiece;

use crate::subfields::{refused, valuation};
