//! Finds relations until the checker is satisfied. Nothing here is trusted.
//!
//! Short elements of an ideal have a norm near √Δ times the ideal's. `frame` reduces the lattices of products of
//! ideals, `candidates` sifts their short vectors, `trial` factors the best norms, and `harvest` joins the three.
//! A large quadratic field has a true sieve instead, in `quadratic`.
//! `collect` decides where to look, `attempt` when to stop, and `plan` how to eliminate.
//!
//! All work is cut into tasks with their own seeds, and no floating-point operation is fused. So the relations are the
//! same on any number of threads and on any processor.

mod attempt;
mod candidates;
mod collect;
mod descent;
mod frame;
mod generators;
mod harvest;
mod moduli;
mod plan;
mod quadratic;
mod replay;
mod trial;
mod tuning;

pub use attempt::find_class_group;
pub use descent::{Descent, cost_of_an_ideal, easy_base};
pub use generators::cyclic_generators;
pub use replay::replay;

use crate::check::divisor::Relation;
use crate::check::group::Group;
use crate::check::ideals::Ideals;

/// A class group that has passed the checker, with what it was proved from.
pub struct Proved<'a> {
    pub group: Group,
    pub ideals: Ideals<'a>,
    pub relations: Vec<Relation>,
}
