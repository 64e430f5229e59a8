//! Vector lanes. An algorithm is written once over [`Simd`] or [`Lanes`], and runs on what the processor has.

pub mod digits;
mod dispatch;
pub mod products;
mod residues;
mod simd;

pub use dispatch::{
    Eight, Four, Interleaving, Kernel, MOST_LANES, ModularTask, One, Task, Two, run, run_modulo,
};
pub use residues::{Floats, Lanes, Mask};
pub use simd::Simd;
