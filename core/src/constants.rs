//! Constants to double-double precision, for [`Real::constant`](crate::Real::constant).

use crate::Double;

/// π.
pub const PI: Double = Double::new(core::f64::consts::PI, 1.2246467991473532e-16);
/// log 2.
pub const LN_2: Double = Double::new(core::f64::consts::LN_2, 2.3190468138462996e-17);
/// Catalan's constant G.
pub const CATALAN: Double = Double::new(0.915965594177219, 3.747558421514984e-18);
/// γ + log 2π, with Euler's γ.
pub const GAMMA_PLUS_LN_2PI: Double = Double::new(2.4150927313108785, -1.9353110077629113e-16);
/// γ + log 8π.
pub const GAMMA_PLUS_LN_8PI: Double = Double::new(3.801387092430769, 7.489444042566617e-17);
