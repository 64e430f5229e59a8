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
    fn load_floats(self, values: &[f64]) -> Self::Floats;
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
        fn load_floats(self, values: &[f64]) -> f64 { values[0] }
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
        fn load_floats(self, values: &[f64]) -> Self::Floats { (self.0.load_floats(values), self.0.load_floats(&values[S::LANES..])) }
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
