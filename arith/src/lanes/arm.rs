//! The back end for 64-bit Arm: NEON.

use std::arch::aarch64::{float64x2_t, uint64x2_t};

use pulp::aarch64::Neon;
use pulp::cast;

use super::simd::{Simd, inlined};

impl Simd for Neon {
    const LANES: usize = 2;
    type Floats = float64x2_t;
    type Integers = uint64x2_t;
    type Mask = uint64x2_t;

    inlined! {
        fn splat(self, value: f64) -> float64x2_t { cast([value; 2]) }
        fn load(self, values: &[u64]) -> uint64x2_t { cast([values[0], values[1]]) }
        fn load_floats(self, values: &[f64]) -> float64x2_t { cast([values[0], values[1]]) }
        fn to_floats(self, integers: uint64x2_t) -> float64x2_t { self.neon.vcvtq_f64_u64(integers) }
        fn store(self, floats: float64x2_t, target: &mut [f64]) { target[..2].copy_from_slice(&cast::<_, [f64; 2]>(floats)); }
        fn add(self, a: float64x2_t, b: float64x2_t) -> float64x2_t { self.neon.vaddq_f64(a, b) }
        fn sub(self, a: float64x2_t, b: float64x2_t) -> float64x2_t { self.neon.vsubq_f64(a, b) }
        fn mul(self, a: float64x2_t, b: float64x2_t) -> float64x2_t { self.neon.vmulq_f64(a, b) }
        fn div(self, a: float64x2_t, b: float64x2_t) -> float64x2_t { self.neon.vdivq_f64(a, b) }
        fn mul_add(self, a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t { self.neon.vfmaq_f64(c, a, b) }
        fn fused(self, a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t { self.neon.vfmaq_f64(c, a, b) }
        fn equal(self, a: float64x2_t, b: float64x2_t) -> uint64x2_t { self.neon.vceqq_f64(a, b) }
        fn greater(self, a: float64x2_t, b: float64x2_t) -> uint64x2_t { self.neon.vcgtq_f64(a, b) }
        fn all(self, mask: uint64x2_t) -> bool { self.neon.vminvq_u32(cast(mask)) != 0 }
        fn bit(self, integers: uint64x2_t, position: u32) -> uint64x2_t { self.neon.vtstq_u64(integers, cast([1_u64 << position; 2])) }
        fn select(self, mask: uint64x2_t, if_set: float64x2_t, if_clear: float64x2_t) -> float64x2_t {
            self.neon.vbslq_f64(mask, if_set, if_clear)
        }
    }
}
