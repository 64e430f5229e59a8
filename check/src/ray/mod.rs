//! Ray class groups, and the class groups of orders. docs/proofs/moduli.md has the proofs.
//!
//! Their statements have types of their own, and each names its [`Modulus`]. So none can pass for one about the field's class group.
//!
//! The comments use the letters of the proofs. 𝔪 is the finite part of the modulus, and N is the norm of one of its prime ideals. A is the group of
//! residues modulo 𝔪. E is the set of the prime ideals that may not be used. h is the field's class number, and w its number of roots of unity.
//!
//! | Type | Statement | Follows from |
//! |---|---|---|
//! | [`Subring`] | These elements generate this order | Products, until the lattice is closed |
//! | [`RayGenerating`] | The ideals up to a norm that the modulus leaves generate its group | A witness, or a `RayGroup` |
//! | [`ResidueGroup`] | These are the units modulo the modulus | Its factors, each an [`AnyPrime`](crate::AnyPrime) |
//! | [`RayGroup`] | This is the group | A `ResidueGroup`, the class group and the units |
//! | [`Listed`] | These are the first ideals, with their classes | The count of each norm, and a generator for each |
//! | [`OrderUnits`] | These generate the units of the order | A [`UnitKernel`], and a basis of it that is checked row by row |

mod bound;
mod coordinates;
mod generators;
mod group;
mod local;
mod modulus;
mod order;
mod residues;
mod units;

pub use bound::{Outside, RayGenerating};
pub use generators::{Listed, RayGenerators};
pub use group::{Image, RayGround, RayGroup};
pub(crate) use local::Local;
pub use modulus::{Excluded, Finite, Modulus};
pub use order::{IdealOfOrder, InvertibleIdeal, Subring};
pub use residues::{Factors, ResidueGroup};
pub use units::{OrderUnits, UnitKernel};
