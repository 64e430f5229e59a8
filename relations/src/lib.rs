//! Finds relations and descents until the checker is satisfied. Nothing here is trusted.
//!
//! **This crate is internal to classbound**, and any release may change it.
//!
//! Short elements of an ideal have a norm near √Δ times the ideal's. `frame` reduces the lattices of products of
//! ideals, `candidates` sifts their short vectors, `norms` works out the best norms, `tournament` factors them, and `harvest`
//! joins the four. `spans` finds subspaces with shorter norms.
//! A large field of degree up to 6 has true `sieves` instead, and a high degree has sparse `sums` and `automorphisms`.
//! `collect` decides where to look, `attempt` when to stop, `plan` which relations to keep, and `elimination` in which order to use them.
//! From a proved group, `classes` finds the class of any ideal, and `units` the units and generators.
//! `abelian` finds the cyclic factors of a field whose class group is to come from its subfields, and `galois` the subfields of any
//! other Galois field. `subfields` chooses the primes and the ideals that join their groups.
//!
//! All work is cut into tasks with their own seeds, and no floating-point operation is fused. So the relations are the
//! same on any number of threads and on any processor.
#![allow(missing_docs, reason = "in an internal crate, a comment must say more than the name does")]

mod abelian;
mod attempt;
mod automorphisms;
mod candidates;
mod classes;
mod collect;
pub mod cost;
mod descent;
mod elimination;
mod factoring;
mod frame;
pub mod galois;
mod generators;
mod harvest;
mod method;
mod norms;
mod orders;
mod partials;
mod plan;
mod replay;
mod s_relations;
mod sieves;
mod smooth;
mod source;
mod spans;
pub mod subfields;
mod sums;
mod tournament;
mod trial;
mod tuning;
mod units;
mod written;

pub use abelian::{Abelian, WrittenFactor, may_have_a_relation};
pub use attempt::{FoundRank, Search};
pub use automorphisms::automorphisms;
pub use classes::{Decomposer, decompose_at_once, exponents, exponents_on};
pub use collect::{Done, Store};
pub use descent::{Descender, cost_of_an_ideal, easy_base};
pub use factoring::numbers::{ideals_above, split};
pub use factoring::{Factoring, advice_on_unfactored};
pub use generators::{cyclic_generators, generating_products, written_prime};
pub use norms::{Combination, Norms};
pub use orders::{invertible, short_unit_exponents};
pub use replay::{MOST_RELATIONS, Replayed, replay, replay_rank};
pub use s_relations::short_relations;
pub use smooth::Smooth;
pub use tuning::with_enough_ideals;
pub use units::{
    GeneratorTable, Principal, Principals, RowExponents, UnitLattice, fundamental_units, generator_by_norm,
    roots_of_unity, unit_lattice,
};
pub use written::Written;
