//! Exact arithmetic modulo a different prime in each lane, on integers held in `f64`.
//!
//! A residue is an integer of size at most p/2 + 2, or p/2 + p/2¹⁵ + 2 with [`Split`] sums, and it is zero if it is a multiple of p.
//! Products are added up unreduced, in the first of the [`Narrow`], [`Split`] and [`Wide`] sums that stays exact.

use super::dispatch::MOST_LANES;
use super::simd::{Simd, inlined};

/// Adding this and taking it away again rounds a number below 2⁵¹ to an integer.
pub const ROUNDER: f64 = (3_u64 << 51) as f64;
/// The same for a multiple of 2¹⁶.
const SPLITTER: f64 = ROUNDER * (1 << 16) as f64;
/// Keeps the leading part of a wide sum, which stays below 2⁸⁶, on a grid of 2³⁶.
const OFFSET: f64 = (3_u128 << 87) as f64;

pub type Floats<L> = <<L as Lanes>::Simd as Simd>::Floats;
pub type Mask<L> = <<L as Lanes>::Simd as Simd>::Mask;

pub trait Lanes: Copy {
    type Simd: Simd;
    /// A sum of products that is not yet reduced.
    type Sum: Copy;
    /// A residue, or twice one, made ready to multiply many others.
    type Factor: Copy;
    /// Whether a sum is one `f64`.
    const IS_NARROW: bool = size_of::<Self::Sum>() == size_of::<Floats<Self>>();

    /// Whether a sum of `terms` products is exact modulo `prime`.
    fn holds(terms: usize, prime: u64) -> bool;
    fn new(simd: Self::Simd, primes: Floats<Self>) -> Self;
    fn simd(self) -> Self::Simd;
    /// The sum of one number below 2⁴⁰.
    fn start(self, value: Floats<Self>) -> Self::Sum;
    fn factor(self, a: Floats<Self>) -> Self::Factor;
    fn multiple(self, a: Self::Factor, b: Floats<Self>) -> Self::Sum;
    fn add_multiple(self, sum: Self::Sum, a: Self::Factor, b: Floats<Self>) -> Self::Sum;
    fn merge(self, a: Self::Sum, b: Self::Sum) -> Self::Sum;
    fn select(self, mask: Mask<Self>, if_set: Self::Sum, if_clear: Self::Sum) -> Self::Sum;
    fn reduce(self, sum: Self::Sum) -> Floats<Self>;
    /// The residue of an integer below 2⁵⁰.
    fn shorten(self, value: Floats<Self>) -> Floats<Self>;

    inlined! {
        fn constant(self, value: f64) -> Floats<Self> { self.simd().splat(value) }
        // With the negative zero, the compiler may drop an addition to it, and fold a subtraction from it into a product.
        fn empty(self) -> Self::Sum { self.start(self.constant(-0.0)) }
        fn negate(self, a: Floats<Self>) -> Floats<Self> { self.simd().sub(self.constant(-0.0), a) }
        fn product(self, a: Floats<Self>, b: Floats<Self>) -> Self::Sum { self.multiple(self.factor(a), b) }
        fn add_product(self, sum: Self::Sum, a: Floats<Self>, b: Floats<Self>) -> Self::Sum {
            self.add_multiple(sum, self.factor(a), b)
        }
        fn mul(self, a: Floats<Self>, b: Floats<Self>) -> Floats<Self> { self.reduce(self.product(a, b)) }
        fn is_zero(self, a: Floats<Self>) -> Mask<Self> { self.simd().equal(a, self.constant(0.0)) }
    }

    /// a^(p − 2), for the primes of the lanes.
    #[inline(always)]
    fn inverse(self, a: Floats<Self>, primes: &[u64]) -> Floats<Self> {
        let (simd, mut exponents, mut any) = (self.simd(), [0; MOST_LANES], 1);
        for (exponent, prime) in exponents.iter_mut().zip(primes) {
            (*exponent, any) = (prime - 2, any | prime);
        }
        // From the lowest bit up, the two products of a step do not wait for each other.
        let (bits, one) = (simd.load(&exponents), self.constant(1.0));
        let (mut product, mut square) = (one, a);
        for position in 0..=u64::ilog2(any) {
            product = self.mul(product, simd.select(simd.bit(bits, position), square, one));
            square = self.mul(square, square);
        }
        product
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
    type Factor = S::Floats;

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
        fn factor(self, a: S::Floats) -> S::Floats { a }
        fn multiple(self, a: S::Floats, b: S::Floats) -> S::Floats { self.simd.mul(a, b) }
        fn add_multiple(self, sum: S::Floats, a: S::Floats, b: S::Floats) -> S::Floats { self.simd.mul_add(a, b, sum) }
        fn merge(self, a: S::Floats, b: S::Floats) -> S::Floats { self.simd.add(a, b) }
        fn select(self, mask: S::Mask, a: S::Floats, b: S::Floats) -> S::Floats { self.simd.select(mask, a, b) }
        fn reduce(self, sum: S::Floats) -> S::Floats { self.simd.mul_add(self.quotient(sum), self.negated_primes, sum) }
        fn shorten(self, value: S::Floats) -> S::Floats { self.reduce(value) }
    }
}

/// One factor of each product is cut into a multiple of 2¹⁶ and a rest of at most 2¹⁵, and each part has its own sum.
#[derive(Clone, Copy)]
pub struct Split<S: Simd>(Narrow<S>);

impl<S: Simd> Split<S> {
    /// The residue of high + low, given a number within 2⁻⁵³ of that total in ratio.
    ///
    /// The quotient is below 2³⁶, so it errs by less than 2⁻¹⁵ before rounding. The fused step gives the residue less `low`,
    /// which is below 2⁵³ and so exact.
    #[inline(always)]
    fn residue(self, high: S::Floats, low: S::Floats, rounded: S::Floats) -> S::Floats {
        self.0.simd.add(self.0.simd.fused(self.0.quotient(rounded), self.0.negated_primes, high), low)
    }
}

impl<S: Simd> Lanes for Split<S> {
    type Simd = S;
    type Sum = (S::Floats, S::Floats);
    type Factor = (S::Floats, S::Floats);

    /// The other factors add up to little more than 2³⁶. So the lower sum stays below 2⁵², and the upper one below 2⁵³·2¹⁶.
    #[inline(always)]
    fn holds(terms: usize, prime: u64) -> bool {
        prime <= 1 << 33 && (prime + 6).saturating_mul(terms as u64) <= 1 << 37
    }

    inlined! {
        fn new(simd: S, primes: S::Floats) -> Self { Self(Narrow::new(simd, primes)) }
        fn simd(self) -> S { self.0.simd }
        fn shorten(self, value: S::Floats) -> S::Floats { self.0.reduce(value) }
        fn start(self, value: S::Floats) -> Self::Sum { (self.constant(-0.0), value) }
        fn factor(self, a: S::Floats) -> Self::Factor {
            let high = self.simd().sub(self.simd().add(a, self.constant(SPLITTER)), self.constant(SPLITTER));
            (high, self.simd().sub(a, high))
        }
        fn multiple(self, a: Self::Factor, b: S::Floats) -> Self::Sum { (self.simd().mul(a.0, b), self.simd().mul(a.1, b)) }
        fn add_multiple(self, sum: Self::Sum, a: Self::Factor, b: S::Floats) -> Self::Sum {
            (self.simd().mul_add(a.0, b, sum.0), self.simd().mul_add(a.1, b, sum.1))
        }
        fn merge(self, a: Self::Sum, b: Self::Sum) -> Self::Sum { (self.simd().add(a.0, b.0), self.simd().add(a.1, b.1)) }
        fn select(self, mask: S::Mask, a: Self::Sum, b: Self::Sum) -> Self::Sum {
            (self.simd().select(mask, a.0, b.0), self.simd().select(mask, a.1, b.1))
        }
        fn reduce(self, sum: Self::Sum) -> S::Floats { self.residue(sum.0, sum.1, self.simd().add(sum.0, sum.1)) }
        // A single product needs no cutting: a fused step finds what rounding took from it.
        fn mul(self, a: S::Floats, b: S::Floats) -> S::Floats {
            let high = self.simd().mul(a, b);
            self.residue(high, self.simd().fused(a, b, self.negate(high)), high)
        }
    }
}

/// Sums as a pair: [`OFFSET`] plus a multiple of 2³⁶, and the exact total of what that grid rounds away.
#[derive(Clone, Copy)]
pub struct Wide<S: Simd>(Narrow<S>);

impl<S: Simd> Lanes for Wide<S> {
    type Simd = S;
    type Sum = (S::Floats, S::Floats);
    type Factor = S::Floats;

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
        fn factor(self, a: S::Floats) -> S::Floats { a }
        fn multiple(self, a: S::Floats, b: S::Floats) -> Self::Sum {
            let high = self.simd().fused(a, b, self.constant(OFFSET));
            (high, self.simd().fused(a, b, self.simd().sub(self.constant(OFFSET), high)))
        }
        fn add_multiple(self, sum: Self::Sum, a: S::Floats, b: S::Floats) -> Self::Sum {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lanes::simd::Scalar;

    /// Sums of the largest residues, as long as `holds` allows, against 128-bit integers.
    fn is_exact_at_its_limits<L: Lanes<Simd = Scalar>>(slack: fn(u64) -> u64) {
        let mut random = fastrand::Rng::with_seed(1);
        for terms in [1, 3, 9, 16, 17, 48, 201, 4097] {
            let limit = (0..40)
                .rev()
                .fold(0, |limit, bit| limit | u64::from(L::holds(terms, limit | 1 << bit)) << bit);
            let prime = (0..=limit).rev().find(|&number| classbound_sieve::is_prime(number)).unwrap();
            let (lanes, largest) = (L::new(Scalar, prime as f64), (prime / 2 + slack(prime)) as i64);
            let check = |found: f64, exact: i128| {
                assert!(
                    found.abs() <= largest as f64 && found.fract() == 0.0,
                    "{terms} terms modulo {prime}"
                );
                assert_eq!((exact - found as i128) % i128::from(prime), 0, "{terms} terms modulo {prime}");
            };
            for round in 0..200 {
                // Some factors end in 2¹⁵ − 1, which makes the lower of two split sums as large as it can be.
                let first = if round % 2 == 0 {
                    largest - random.i64(0..99)
                } else {
                    (largest >> 16 << 16) - (1 << 15) - 1
                };
                let others: Vec<i64> = (0..terms).map(|_| largest - random.i64(0..99)).collect();
                let sum = others
                    .iter()
                    .fold(lanes.empty(), |sum, &other| lanes.add_product(sum, first as f64, other as f64));
                check(
                    lanes.reduce(sum),
                    others.iter().map(|&other| i128::from(first) * i128::from(other)).sum(),
                );
                check(lanes.mul(first as f64, -others[0] as f64), -i128::from(first) * i128::from(others[0]));
            }
        }
    }

    #[test]
    fn each_kind_of_sum_is_exact_at_its_limits() {
        is_exact_at_its_limits::<Narrow<Scalar>>(|_| 2);
        is_exact_at_its_limits::<Split<Scalar>>(|prime| 2 + (prime >> 15));
        is_exact_at_its_limits::<Wide<Scalar>>(|_| 2);
    }
}
