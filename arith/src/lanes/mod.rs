//! Vector lanes. An algorithm is written once over [`Simd`] or [`Lanes`], and runs on what the processor has.

#[cfg(target_arch = "aarch64")]
mod arm;
pub mod digits;
mod dispatch;
mod gcd;
pub mod karatsuba;
mod products;
mod residues;
mod roots;
mod simd;
pub mod subresultants;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use dispatch::{
    Eight, Four, Interleaving, Kernel, MOST_LANES, ModularTask, One, Task, Two, run, run_modulo,
    run_modulo_if_usual, vectorised,
};
pub use gcd::{gcd_degree, long_gcd_degree, short_gcd};
pub use residues::{Floats, Lanes, Mask, ROUNDER};
pub use roots::roots_modulo;
pub use simd::Simd;
