//! The back ends for x86-64: AVX2 with FMA, and AVX-512.

use std::arch::x86_64::{__m256d, __m256i, __m512d, __m512i, __mmask8, _CMP_EQ_OQ, _CMP_GT_OQ};

use pulp::cast;
use pulp::x86::{V3, V4};

use super::simd::{Simd, inlined};

const TWO_TO_52: f64 = (1_u64 << 52) as f64;

/// Only the sign bit of a mask counts.
impl Simd for V3 {
    const LANES: usize = 4;
    type Floats = __m256d;
    type Integers = __m256i;
    type Mask = __m256d;

    inlined! {
        fn splat(self, value: f64) -> __m256d { self.avx._mm256_set1_pd(value) }
        fn load(self, values: &[u64]) -> __m256i { cast([values[0], values[1], values[2], values[3]]) }
        fn load_floats(self, values: &[f64]) -> __m256d { cast([values[0], values[1], values[2], values[3]]) }
        fn to_floats(self, integers: __m256i) -> __m256d {
            self.sub(self.avx._mm256_or_pd(cast(integers), self.splat(TWO_TO_52)), self.splat(TWO_TO_52))
        }
        fn store(self, floats: __m256d, target: &mut [f64]) { target[..4].copy_from_slice(&cast::<_, [f64; 4]>(floats)); }
        fn add(self, a: __m256d, b: __m256d) -> __m256d { self.avx._mm256_add_pd(a, b) }
        fn sub(self, a: __m256d, b: __m256d) -> __m256d { self.avx._mm256_sub_pd(a, b) }
        fn mul(self, a: __m256d, b: __m256d) -> __m256d { self.avx._mm256_mul_pd(a, b) }
        fn div(self, a: __m256d, b: __m256d) -> __m256d { self.avx._mm256_div_pd(a, b) }
        fn mul_add(self, a: __m256d, b: __m256d, c: __m256d) -> __m256d { self.fma._mm256_fmadd_pd(a, b, c) }
        fn fused(self, a: __m256d, b: __m256d, c: __m256d) -> __m256d { self.fma._mm256_fmadd_pd(a, b, c) }
        fn equal(self, a: __m256d, b: __m256d) -> __m256d { self.avx._mm256_cmp_pd::<_CMP_EQ_OQ>(a, b) }
        fn greater(self, a: __m256d, b: __m256d) -> __m256d { self.avx._mm256_cmp_pd::<_CMP_GT_OQ>(a, b) }
        fn all(self, mask: __m256d) -> bool { self.avx._mm256_movemask_pd(mask) == 0b1111 }
        fn bit(self, integers: __m256i, position: u32) -> __m256d {
            cast(self.avx2._mm256_sll_epi64(integers, self.sse2._mm_cvtsi32_si128(63 - position as i32)))
        }
        fn select(self, mask: __m256d, if_set: __m256d, if_clear: __m256d) -> __m256d {
            self.avx._mm256_blendv_pd(if_clear, if_set, mask)
        }
    }
}

#[inline(always)]
fn eight<T: Copy>(values: &[T]) -> [T; 8] {
    *values.first_chunk().expect("a slice fills the lanes")
}

impl Simd for V4 {
    const LANES: usize = 8;
    type Floats = __m512d;
    type Integers = __m512i;
    type Mask = __mmask8;

    inlined! {
        fn splat(self, value: f64) -> __m512d { self.avx512f._mm512_set1_pd(value) }
        fn load(self, values: &[u64]) -> __m512i { cast(eight(values)) }
        fn load_floats(self, values: &[f64]) -> __m512d { cast(eight(values)) }
        fn to_floats(self, integers: __m512i) -> __m512d { self.avx512dq._mm512_cvtepi64_pd(integers) }
        fn store(self, floats: __m512d, target: &mut [f64]) { target[..8].copy_from_slice(&cast::<_, [f64; 8]>(floats)); }
        fn add(self, a: __m512d, b: __m512d) -> __m512d { self.avx512f._mm512_add_pd(a, b) }
        fn sub(self, a: __m512d, b: __m512d) -> __m512d { self.avx512f._mm512_sub_pd(a, b) }
        fn mul(self, a: __m512d, b: __m512d) -> __m512d { self.avx512f._mm512_mul_pd(a, b) }
        fn div(self, a: __m512d, b: __m512d) -> __m512d { self.avx512f._mm512_div_pd(a, b) }
        fn mul_add(self, a: __m512d, b: __m512d, c: __m512d) -> __m512d { self.avx512f._mm512_fmadd_pd(a, b, c) }
        fn fused(self, a: __m512d, b: __m512d, c: __m512d) -> __m512d { self.avx512f._mm512_fmadd_pd(a, b, c) }
        fn equal(self, a: __m512d, b: __m512d) -> __mmask8 { self.avx512f._mm512_cmp_pd_mask::<_CMP_EQ_OQ>(a, b) }
        fn greater(self, a: __m512d, b: __m512d) -> __mmask8 { self.avx512f._mm512_cmp_pd_mask::<_CMP_GT_OQ>(a, b) }
        fn all(self, mask: __mmask8) -> bool { mask == u8::MAX }
        fn bit(self, integers: __m512i, position: u32) -> __mmask8 {
            self.avx512f._mm512_test_epi64_mask(integers, self.avx512f._mm512_set1_epi64(1 << position))
        }
        fn select(self, mask: __mmask8, if_set: __m512d, if_clear: __m512d) -> __m512d {
            self.avx512f._mm512_mask_blend_pd(mask, if_clear, if_set)
        }
    }
}
