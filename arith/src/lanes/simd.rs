//! The few vector operations that the kernels need.
//!
//! Everything is `inline(always)`, so that it is compiled inside the function that enables the instructions.

/// A value of this type proves that the processor has the instructions.
pub trait Simd: Copy {
    const LANES: usize;
    type Floats: Copy;
    type Integers: Copy;
    type Mask: Copy;

    fn splat(self, value: f64) -> Self::Floats;
    fn load(self, values: &[u64]) -> Self::Integers;
    /// For integers below 2⁵².
    fn to_floats(self, integers: Self::Integers) -> Self::Floats;
    fn store(self, floats: Self::Floats, target: &mut [f64]);
    fn add(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn sub(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn mul(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn div(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    /// a·b + c, rounded once or twice: whichever is faster.
    fn mul_add(self, a: Self::Floats, b: Self::Floats, c: Self::Floats) -> Self::Floats;
    /// a·b + c, rounded once.
    fn fused(self, a: Self::Floats, b: Self::Floats, c: Self::Floats) -> Self::Floats;
    fn equal(self, a: Self::Floats, b: Self::Floats) -> Self::Mask;
    fn greater(self, a: Self::Floats, b: Self::Floats) -> Self::Mask;
    fn bit(self, integers: Self::Integers, position: u32) -> Self::Mask;
    fn all(self, mask: Self::Mask) -> bool;
    fn select(self, mask: Self::Mask, if_set: Self::Floats, if_clear: Self::Floats) -> Self::Floats;
}

/// Defines methods that are always inlined.
macro_rules! inlined {
    ($(fn $name:ident($($arguments:tt)*) $(-> $output:ty)? $body:block)*) => {
        $(#[inline(always)] fn $name($($arguments)*) $(-> $output)? $body)*
    };
}
pub(super) use inlined;

/// One lane on any processor.
#[derive(Clone, Copy)]
pub struct Scalar;

impl Simd for Scalar {
    const LANES: usize = 1;
    type Floats = f64;
    type Integers = u64;
    type Mask = bool;

    inlined! {
        fn splat(self, value: f64) -> f64 { value }
        fn load(self, values: &[u64]) -> u64 { values[0] }
        fn to_floats(self, integer: u64) -> f64 { integer as i64 as f64 }
        fn store(self, float: f64, target: &mut [f64]) { target[0] = float; }
        fn add(self, a: f64, b: f64) -> f64 { a + b }
        fn sub(self, a: f64, b: f64) -> f64 { a - b }
        fn mul(self, a: f64, b: f64) -> f64 { a * b }
        fn div(self, a: f64, b: f64) -> f64 { a / b }
        fn mul_add(self, a: f64, b: f64, c: f64) -> f64 { a * b + c }
        fn fused(self, a: f64, b: f64, c: f64) -> f64 { a.mul_add(b, c) }
        fn equal(self, a: f64, b: f64) -> bool { a == b }
        fn greater(self, a: f64, b: f64) -> bool { a > b }
        fn bit(self, integer: u64, position: u32) -> bool { integer >> position & 1 == 1 }
        fn all(self, mask: bool) -> bool { mask }
        fn select(self, mask: bool, if_set: f64, if_clear: f64) -> f64 { if mask { if_set } else { if_clear } }
    }
}

/// Two vectors side by side, so that one's work hides the other's latency.
#[derive(Clone, Copy)]
pub struct Twice<S>(pub S);

macro_rules! on_both {
    ($($name:ident($($argument:ident: $kind:ident),*) -> $output:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: Self::$kind),*) -> Self::$output {
            (self.0.$name($($argument.0),*), self.0.$name($($argument.1),*))
        }
    )*};
}

impl<S: Simd> Simd for Twice<S> {
    const LANES: usize = 2 * S::LANES;
    type Floats = (S::Floats, S::Floats);
    type Integers = (S::Integers, S::Integers);
    type Mask = (S::Mask, S::Mask);

    on_both! {
        to_floats(integers: Integers) -> Floats;
        add(a: Floats, b: Floats) -> Floats;
        sub(a: Floats, b: Floats) -> Floats;
        mul(a: Floats, b: Floats) -> Floats;
        div(a: Floats, b: Floats) -> Floats;
        mul_add(a: Floats, b: Floats, c: Floats) -> Floats;
        fused(a: Floats, b: Floats, c: Floats) -> Floats;
        equal(a: Floats, b: Floats) -> Mask;
        greater(a: Floats, b: Floats) -> Mask;
        select(mask: Mask, if_set: Floats, if_clear: Floats) -> Floats;
    }

    inlined! {
        fn splat(self, value: f64) -> Self::Floats { (self.0.splat(value), self.0.splat(value)) }
        fn load(self, values: &[u64]) -> Self::Integers { (self.0.load(values), self.0.load(&values[S::LANES..])) }
        fn all(self, mask: Self::Mask) -> bool { self.0.all(mask.0) & self.0.all(mask.1) }
        fn bit(self, integers: Self::Integers, position: u32) -> Self::Mask {
            (self.0.bit(integers.0, position), self.0.bit(integers.1, position))
        }
        fn store(self, floats: Self::Floats, target: &mut [f64]) {
            self.0.store(floats.0, target);
            self.0.store(floats.1, &mut target[S::LANES..]);
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::{__m256d, __m256i, _CMP_EQ_OQ, _CMP_GT_OQ};

    use pulp::cast;
    use pulp::x86::V3;

    use super::Simd;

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
}
