//! Finds relations and descents until the checker is satisfied. Nothing here is trusted.
//!
//! **This crate is internal to classbound**, and any release may change it.
//!
//! Short elements of an ideal have a norm near √Δ times the ideal's. `frame` reduces the lattices of products of
//! ideals, `candidates` sifts their short vectors, `trial` factors the best norms, and `harvest` joins the three.
//! A large quadratic field has a true sieve instead, in `quadratic`.
//! `collect` decides where to look, `attempt` when to stop, and `plan` how to eliminate.
//! From a proved group, `classes` finds the class of any ideal, and `units` the units and generators.
//!
//! All work is cut into tasks with their own seeds, and no floating-point operation is fused. So the relations are the
//! same on any number of threads and on any processor.
#![allow(missing_docs, reason = "in an internal crate, a comment must say more than the name does")]

mod attempt;
mod candidates;
mod classes;
mod collect;
mod descent;
mod factoring;
mod frame;
mod generators;
mod harvest;
mod moduli;
mod plan;
mod quadratic;
mod replay;
mod trial;
mod tuning;
mod units;

pub use attempt::find_class_group;
pub use classes::{Decomposer, decompose_at_once, exponents};
pub use descent::{Descender, cost_of_an_ideal, easy_base};
pub use factoring::{Factoring, advice_on_unfactored};
pub use generators::cyclic_generators;
pub use replay::{MOST_RELATIONS, Replayed, replay};
pub use tuning::with_enough_ideals;
pub use units::{
    GeneratorTable, Principal, Principals, UnitLattice, fundamental_units, generator_by_norm, roots_of_unity,
    unit_lattice,
};
