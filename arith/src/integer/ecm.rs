//! Lenstra's elliptic curve method on a fixed list of curves, so that the outcome is always the same.

use classbound_sieve::small_primes;
use dashu_base::{BitTest, Gcd};
use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use rayon::prelude::*;

use super::word::{gcd, wrapping_inverse};
use crate::Error;

/// A proper factor of an odd composite, if a bounded effort finds one.
///
/// Up to 60 digits, a curve finds a 13-digit factor about one time in twelve, and a hundred curves take a
/// tenth of a second. A longer number gets no more time than the rest of the run is likely to need.
pub fn find_factor(composite: &UBig) -> Option<UBig> {
    let schedule: &[(usize, u64)] = match composite.bit_len() {
        // The long effort would take most of a fuzzer's time, and reach no more code.
        0..=200 if !cfg!(fuzzing) => &[(4, 150), (100, 1500)],
        201..=255 if !cfg!(fuzzing) => &[(4, 150), (4, 600)],
        0..=511 => &[(2, 150)],
        _ => &[],
    };
    let bounds = schedule.iter().flat_map(|&(curves, bound)| std::iter::repeat_n(bound, curves));
    let curves: Vec<(u64, u64)> = bounds.zip(6..).collect();
    let attempt = |&(bound, seed): &(u64, u64)| try_curve(composite, seed, bound);
    curves.chunks(rayon::current_num_threads()).find_map(|curves| curves.par_iter().find_map_first(attempt))
}

/// The same with growing effort, and `pulse` before each curve. It gives up after hours, or beyond 511 bits.
pub fn find_factor_patiently(composite: &UBig, pulse: &dyn Fn() -> Result<(), Error>) -> Result<UBig, Error> {
    for seed in (6..20_000).take_while(|_| composite.bit_len() < 512) {
        pulse()?;
        if let Some(factor) = try_curve(composite, seed, (30 * seed).min(1 << 20)) {
            return Ok(factor);
        }
    }
    Err(Error::limit("a number is too hard to factor"))
}

/// Up to this bound, a curve finds only some of the primes of 13 bits.
const LEAST_BOUND: u64 = 20;
/// No curve is tried on a longer number.
pub const LONGEST: usize = 2047;

/// About the seconds that [`try_curve`] takes: 30 products for each unit of the bound.
pub fn seconds_of_curve(composite: &UBig, bound: u64) -> f64 {
    let limbs = (composite.bit_len() / 64 + 1) as f64;
    30.0 * bound as f64 * (3.0 + 1.2 * limbs * limbs) * 1e-9
}

/// A proper factor of an odd composite, if the curve of this seed finds one. `bound` ends the first stage.
pub fn try_curve(composite: &UBig, seed: u64, bound: u64) -> Option<UBig> {
    match composite.bit_len() {
        0..=127 => try_curve_in::<2>(composite, seed, bound),
        128..=191 => try_curve_in::<3>(composite, seed, bound),
        192..=255 => try_curve_in::<4>(composite, seed, bound),
        256..=383 => try_curve_in::<6>(composite, seed, bound),
        384..=511 => try_curve_in::<8>(composite, seed, bound),
        512..=703 => try_curve_in::<11>(composite, seed, bound),
        704..=1023 => try_curve_in::<16>(composite, seed, bound),
        1024..=1471 => try_curve_in::<23>(composite, seed, bound),
        1472..=LONGEST => try_curve_in::<32>(composite, seed, bound),
        _ => None,
    }
}

fn try_curve_in<const N: usize>(composite: &UBig, seed: u64, bound: u64) -> Option<UBig> {
    let (curve, start) = Curve::<N>::suyama(composite, seed)?;
    let common = |value: [u64; N]| {
        let bytes: Vec<u8> = value.iter().flat_map(|limb| limb.to_le_bytes()).collect();
        Some(UBig::from_le_bytes(&bytes).gcd(composite)).filter(|factor| !factor.is_one())
    };
    let point = curve.first_stage(start, bound);
    let factor = common(point.z).or_else(|| common(curve.second_stage(point, bound)))?;
    // Where all the primes are small, they turn up at once. A lower bound parts them.
    if factor == *composite && bound > LEAST_BOUND {
        return try_curve_in::<N>(composite, seed, (bound / 2).max(LEAST_BOUND));
    }
    (factor != *composite).then_some(factor)
}

#[derive(Clone, Copy)]
struct Point<const N: usize> {
    x: [u64; N],
    z: [u64; N],
}

/// A Montgomery curve modulo a number below 2^(64N − 1), with residues in Montgomery's form.
struct Curve<const N: usize> {
    modulus: [u64; N],
    /// −1/modulus modulo 2⁶⁴.
    inverse: u64,
    /// (A + 2)/4.
    constant: [u64; N],
}

fn limbs<const N: usize>(number: &UBig) -> [u64; N] {
    std::array::from_fn(|k| number >> (64 * k) & u64::MAX)
}

impl<const N: usize> Curve<N> {
    /// Suyama's curves have an order divisible by 12.
    fn suyama(composite: &UBig, seed: u64) -> Option<(Self, Point<N>)> {
        let ring = ConstDivisor::new(composite.clone());
        let (u, v) = (UBig::from(seed * seed - 5), UBig::from(4 * seed));
        let numerator = ring.reduce((&u - &v).pow(3) * (&u * 3_u8 + &v));
        let constant = (-numerator * ring.reduce(u.pow(3) * &v * 16_u8).inv()?).residue();
        let residue = |value: UBig| limbs(&((value << (64 * N)) % composite));
        let modulus: [u64; N] = limbs(composite);
        let inverse = wrapping_inverse(modulus[0]) as u64;
        let curve = Self { modulus, inverse: inverse.wrapping_neg(), constant: residue(constant) };
        Some((curve, Point { x: residue(u.pow(3)), z: residue(v.pow(3)) }))
    }

    /// a − b, plus the modulus if that is negative.
    #[inline]
    fn sub(&self, mut a: [u64; N], b: [u64; N]) -> [u64; N] {
        let mut borrow = 0_i128;
        for (a, b) in a.iter_mut().zip(b) {
            borrow += i128::from(*a) - i128::from(b);
            (*a, borrow) = (borrow as u64, borrow >> 64);
        }
        Self::carrying_sum(a, self.modulus.map(|limb| limb & borrow as u64))
    }

    #[inline]
    fn carrying_sum(mut a: [u64; N], b: [u64; N]) -> [u64; N] {
        let mut carry = 0_u128;
        for (a, b) in a.iter_mut().zip(b) {
            carry += u128::from(*a) + u128::from(b);
            (*a, carry) = (carry as u64, carry >> 64);
        }
        a
    }

    #[inline]
    fn add(&self, a: [u64; N], b: [u64; N]) -> [u64; N] {
        self.sub(Self::carrying_sum(a, b), self.modulus)
    }

    #[inline]
    fn mul(&self, a: [u64; N], b: [u64; N]) -> [u64; N] {
        let wide = |x: u64, y: u64, z: u64, carry: u128| {
            u128::from(x) * u128::from(y) + u128::from(z) + (carry >> 64)
        };
        let mut sum = [0_u64; N];
        for digit in b {
            let mut product = wide(a[0], digit, sum[0], 0);
            let quotient = (product as u64).wrapping_mul(self.inverse);
            let mut reduced = wide(self.modulus[0], quotient, product as u64, 0);
            for k in 1..N {
                product = wide(a[k], digit, sum[k], product);
                reduced = wide(self.modulus[k], quotient, product as u64, reduced);
                sum[k - 1] = reduced as u64;
            }
            sum[N - 1] = ((product >> 64) + (reduced >> 64)) as u64;
        }
        self.sub(sum, self.modulus)
    }

    fn double(&self, point: Point<N>) -> Point<N> {
        let (sum, difference) = (self.add(point.x, point.z), self.sub(point.x, point.z));
        let (sum, difference) = (self.mul(sum, sum), self.mul(difference, difference));
        let cross = self.sub(sum, difference);
        Point {
            x: self.mul(sum, difference),
            z: self.mul(cross, self.add(difference, self.mul(self.constant, cross))),
        }
    }

    fn sum(&self, p: Point<N>, q: Point<N>, difference: Point<N>) -> Point<N> {
        let u = self.mul(self.sub(p.x, p.z), self.add(q.x, q.z));
        let v = self.mul(self.add(p.x, p.z), self.sub(q.x, q.z));
        let (plus, minus) = (self.add(u, v), self.sub(u, v));
        Point {
            x: self.mul(difference.z, self.mul(plus, plus)),
            z: self.mul(difference.x, self.mul(minus, minus)),
        }
    }

    /// Montgomery's ladder.
    fn multiple(&self, point: Point<N>, factor: u64) -> Point<N> {
        let (mut low, mut high) = (point, self.double(point));
        for bit in (0..factor.ilog2()).rev() {
            let between = self.sum(low, high, point);
            (low, high) = if factor >> bit & 1 == 1 {
                (between, self.double(high))
            } else {
                (self.double(low), between)
            };
        }
        low
    }

    fn first_stage(&self, start: Point<N>, bound: u64) -> Point<N> {
        let primes = small_primes().iter().take_while(|&&prime| prime <= bound);
        primes.fold(start, |point, &prime| self.multiple(point, prime.pow(bound.ilog(prime))))
    }

    /// A number that vanishes modulo p if the order of the point there is 210·m ± j, up to 60·`bound`.
    fn second_stage(&self, point: Point<N>, bound: u64) -> [u64; N] {
        let babies: Vec<_> = (1..105)
            .filter(|&j| gcd(j, 210) == 1)
            .map(|j| self.multiple(point, j))
            .map(|baby| (baby, self.mul(baby.x, baby.z)))
            .collect();
        let stride = self.multiple(point, 210);
        let (mut giant, mut next, mut product) = (stride, self.double(stride), point.z);
        for _ in 0..60 * bound / 210 {
            let own = self.mul(giant.x, giant.z);
            for (baby, other) in &babies {
                let mixed = self.mul(self.sub(giant.x, baby.x), self.add(giant.z, baby.z));
                product = self.mul(product, self.add(self.sub(mixed, own), *other));
            }
            (giant, next) = (next, self.sum(next, stride, giant));
        }
        product
    }
}
