//! Vector lanes. An algorithm is written once over [`Simd`] or [`Lanes`], and runs on what the processor has.

#[cfg(target_arch = "aarch64")]
mod arm;
pub mod digits;
mod dispatch;
pub mod products;
mod residues;
mod roots;
mod simd;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use dispatch::{
    Eight, Four, Interleaving, Kernel, MOST_LANES, ModularTask, One, Task, Two, run, run_modulo, vectorised,
};
pub use residues::{Floats, Lanes, Mask};
pub use roots::roots_modulo;
pub use simd::Simd;
