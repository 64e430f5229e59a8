//! Exact arithmetic modulo a different prime in each lane, on integers held in `f64`.
//!
//! A residue is an integer of size at most p/2 + 2, and it is zero if it is a multiple of p. Products are
//! added up unreduced, in a [`Narrow`] sum while that stays exact and in a [`Wide`] one beyond.

use super::simd::{Simd, inlined};

/// Adding this and taking it away again rounds a number below 2⁵¹ to an integer.
const ROUNDER: f64 = (3_u64 << 51) as f64;
/// Keeps the leading part of a wide sum, which stays below 2⁸⁶, on a grid of 2³⁶.
const OFFSET: f64 = (3_u128 << 87) as f64;

pub type Floats<L> = <<L as Lanes>::Simd as Simd>::Floats;
pub type Mask<L> = <<L as Lanes>::Simd as Simd>::Mask;

pub trait Lanes: Copy {
    type Simd: Simd;
    /// A sum of products that is not yet reduced.
    type Sum: Copy;

    /// Whether a sum of `terms` products is exact modulo `prime`.
    fn holds(terms: usize, prime: u64) -> bool;
    fn new(simd: Self::Simd, primes: Floats<Self>) -> Self;
    fn simd(self) -> Self::Simd;
    /// The sum of one number below 2⁴⁰.
    fn start(self, value: Floats<Self>) -> Self::Sum;
    fn product(self, a: Floats<Self>, b: Floats<Self>) -> Self::Sum;
    fn add_product(self, sum: Self::Sum, a: Floats<Self>, b: Floats<Self>) -> Self::Sum;
    fn merge(self, a: Self::Sum, b: Self::Sum) -> Self::Sum;
    fn select(self, mask: Mask<Self>, if_set: Self::Sum, if_clear: Self::Sum) -> Self::Sum;
    fn reduce(self, sum: Self::Sum) -> Floats<Self>;
    /// The residue of an integer below 2⁵⁰.
    fn shorten(self, value: Floats<Self>) -> Floats<Self>;

    inlined! {
        fn constant(self, value: f64) -> Floats<Self> { self.simd().splat(value) }
        fn empty(self) -> Self::Sum { self.start(self.constant(0.0)) }
        fn negate(self, a: Floats<Self>) -> Floats<Self> { self.simd().sub(self.constant(0.0), a) }
        fn mul(self, a: Floats<Self>, b: Floats<Self>) -> Floats<Self> { self.reduce(self.product(a, b)) }
        fn is_zero(self, a: Floats<Self>) -> Mask<Self> { self.simd().equal(a, self.constant(0.0)) }
    }
}

/// Sums in one `f64`.
#[derive(Clone, Copy)]
pub struct Narrow<S: Simd> {
    simd: S,
    negated_primes: S::Floats,
    inverses: S::Floats,
}

impl<S: Simd> Narrow<S> {
    /// The nearest integer to x/p, up to an error of 2⁻⁵²·x/p before rounding.
    #[inline(always)]
    fn quotient(self, value: S::Floats) -> S::Floats {
        let rounder = self.simd.splat(ROUNDER);
        self.simd.sub(self.simd.mul_add(value, self.inverses, rounder), rounder)
    }
}

impl<S: Simd> Lanes for Narrow<S> {
    type Simd = S;
    type Sum = S::Floats;

    /// The sum, and the multiple of p nearest to it, must not pass 2⁵³: terms·(p/2 + 2)² + p ≤ 2⁵³. Reducing a
    /// long integer adds sixteen products with 24-bit digits to one more, which asks for p ≤ 2²⁶.
    #[inline(always)]
    fn holds(terms: usize, prime: u64) -> bool {
        prime <= 1 << 26 && ((prime + 6) * (prime + 6)).saturating_mul(terms as u64) <= 1 << 55
    }

    inlined! {
        fn new(simd: S, primes: S::Floats) -> Self {
            Self { simd, negated_primes: simd.sub(simd.splat(0.0), primes), inverses: simd.div(simd.splat(1.0), primes) }
        }
        fn simd(self) -> S { self.simd }
        fn start(self, value: S::Floats) -> S::Floats { value }
        fn product(self, a: S::Floats, b: S::Floats) -> S::Floats { self.simd.mul(a, b) }
        fn add_product(self, sum: S::Floats, a: S::Floats, b: S::Floats) -> S::Floats { self.simd.mul_add(a, b, sum) }
        fn merge(self, a: S::Floats, b: S::Floats) -> S::Floats { self.simd.add(a, b) }
        fn select(self, mask: S::Mask, a: S::Floats, b: S::Floats) -> S::Floats { self.simd.select(mask, a, b) }
        fn reduce(self, sum: S::Floats) -> S::Floats { self.simd.mul_add(self.quotient(sum), self.negated_primes, sum) }
        fn shorten(self, value: S::Floats) -> S::Floats { self.reduce(value) }
    }
}

/// Sums as a pair: [`OFFSET`] plus a multiple of 2³⁶, and the exact total of what that grid rounds away.
#[derive(Clone, Copy)]
pub struct Wide<S: Simd>(Narrow<S>);

impl<S: Simd> Lanes for Wide<S> {
    type Simd = S;
    type Sum = (S::Floats, S::Floats);

    /// 2¹⁴ products of (2³⁶ + 2)² each stay below 2⁸⁷.
    #[inline(always)]
    fn holds(terms: usize, prime: u64) -> bool {
        prime <= 1 << 37 && terms <= 1 << 14
    }

    inlined! {
        fn new(simd: S, primes: S::Floats) -> Self { Self(Narrow::new(simd, primes)) }
        fn simd(self) -> S { self.0.simd }
        fn shorten(self, value: S::Floats) -> S::Floats { self.0.reduce(value) }
        fn start(self, value: S::Floats) -> Self::Sum { (self.constant(OFFSET), value) }
        fn product(self, a: S::Floats, b: S::Floats) -> Self::Sum {
            let high = self.simd().fused(a, b, self.constant(OFFSET));
            (high, self.simd().fused(a, b, self.simd().sub(self.constant(OFFSET), high)))
        }
        fn add_product(self, sum: Self::Sum, a: S::Floats, b: S::Floats) -> Self::Sum {
            let (simd, high) = (self.simd(), self.simd().fused(a, b, sum.0));
            (high, simd.add(sum.1, simd.fused(a, b, simd.sub(sum.0, high))))
        }
        fn merge(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
            (self.simd().add(a.0, self.simd().sub(b.0, self.constant(OFFSET))), self.simd().add(a.1, b.1))
        }
        fn select(self, mask: S::Mask, a: Self::Sum, b: Self::Sum) -> Self::Sum {
            (self.simd().select(mask, a.0, b.0), self.simd().select(mask, a.1, b.1))
        }
        fn reduce(self, sum: Self::Sum) -> S::Floats {
            // The quotient of the whole sum is below 2⁵⁰, so it is off by less than 1; both steps after it are exact.
            let (simd, high) = (self.simd(), self.simd().sub(sum.0, self.constant(OFFSET)));
            self.0.reduce(simd.add(simd.fused(self.0.quotient(high), self.0.negated_primes, high), sum.1))
        }
    }
}
