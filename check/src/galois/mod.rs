//! How some subfields of any Galois field fit together. [`subfields`](crate::subfields) has the rest of the proof.
//!
//! An element of the field is written W(θ)/P′(θ), for the monic polynomial P of θ. For an algebraic integer, W has integer coefficients that are
//! about as long as those of P.
//!
//! | Type | Statement | Follows from |
//! |---|---|---|
//! | [`Algebra`] | These automorphisms of `Q[x]/(P)` make up a group with this table, which permutes the roots regularly | Exact substitutions, and the roots modulo a prime |
//! | [`Family`] | It is a field, these are subfields, they have this Brauer relation, and they hold its roots of unity | A root of each, and counting cosets |

mod algebra;
mod family;
mod roots;

pub use algebra::{Algebra, LARGEST_DEGREE};
pub use family::{BrauerRelation, Family, NormRelation, NormTerm};

/// The coefficients of W.
pub type Numerator = Vec<dashu_int::IBig>;
