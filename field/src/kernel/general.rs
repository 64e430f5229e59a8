//! Roots of any polynomial in a field with q elements: the degree of gcd(X^q − X, f).
//!
//! The power is taken modulo F = Xᵏ·f, where k pads the degree to a whole number of tiles. Each squaring
//! is reduced by Barrett's method, whose two half products have no serial dependence. The gcd is Bernstein
//! and Yang's (*Fast constant-time gcd computation and modular inversion*), which has no branches.

use dashu_int::IBig;

use super::digits::{Digits, Reducer};
use super::lanes::{Floats, Lanes};
use super::products::{low_product, square};
use super::simd::Simd;
use super::{Batch, Job, SUSPECT};

#[derive(Clone, Debug)]
pub(super) struct Coefficients {
    digits: Vec<Digits>,
    /// Primes that divide this are suspect.
    guard: Digits,
    longest: usize,
}

impl Coefficients {
    pub fn new(coefficients: &[IBig], guard: &IBig) -> Self {
        let (digits, guard): (Vec<Digits>, _) = (coefficients.iter().map(Digits::new).collect(), Digits::new(guard));
        let longest = digits.iter().map(Digits::len).fold(guard.len(), usize::max);
        Self { digits, guard, longest }
    }

    pub fn degree(&self) -> usize {
        self.digits.len() - 1
    }
}

/// The kernel with tiles of `B` coefficients. With `SINGLE`, one tile holds the polynomial, and the compiler
/// knows the length of every loop.
pub(super) struct Frobenius<'a, const B: usize, const SINGLE: bool>(pub &'a Coefficients);

pub(super) struct Scratch<L: Lanes> {
    residues: Vec<Floats<L>>,
    sums: Vec<L::Sum>,
}

impl<const B: usize, const SINGLE: bool> Frobenius<'_, B, SINGLE> {
    #[inline(always)]
    fn padded_degree(&self) -> usize {
        if SINGLE { B } else { self.0.degree().next_multiple_of(B) }
    }
}

impl<const B: usize, const SINGLE: bool> Job for Frobenius<'_, B, SINGLE> {
    type Scratch<L: Lanes> = Scratch<L>;

    /// A coefficient of the square, and one of the quotient times F.
    fn terms(&self) -> usize {
        2 * self.padded_degree()
    }

    #[inline(always)]
    fn scratch<L: Lanes>(&self, lanes: L) -> Scratch<L> {
        let size = self.padded_degree();
        Scratch { residues: vec![lanes.constant(0.0); 5 * size + 2], sums: vec![lanes.empty(); 2 * size] }
    }

    #[inline(always)]
    fn count<L: Lanes>(&self, lanes: L, batch: Batch<'_>, scratch: &mut Scratch<L>) -> Floats<L> {
        let (simd, size) = (lanes.simd(), self.padded_degree());
        let degree = if SINGLE { B } else { self.0.degree() };
        let (modulus, rest) = scratch.residues.split_at_mut(size);
        let (inverse, rest) = rest.split_at_mut(size);
        let (power, rest) = rest.split_at_mut(size);
        let (first, second) = rest[..2 * size + 2].split_at_mut(size + 1);
        let sums = &mut scratch.sums[..2 * size];

        // Xⁿ ≡ Σ modulusₖ·Xᵏ, after the roots are scaled by the leading coefficient to make f monic.
        let reducer = Reducer::new(lanes, self.0.longest);
        let leading = reducer.residue(&self.0.digits[degree]);
        let suspect = lanes.is_zero(simd.mul(leading, reducer.residue(&self.0.guard)));
        let (monic, mut scale) = (self.0.digits[degree].is_one(), lanes.constant(-1.0));
        for (target, digits) in modulus[size - degree..].iter_mut().zip(&self.0.digits).rev() {
            *target = lanes.mul(scale, reducer.residue(digits));
            if !monic {
                scale = lanes.mul(scale, leading);
            }
        }
        invert_reversed(lanes, modulus, inverse);

        // The leading bits of q give a power of X that needs no reduction.
        let sizes = &batch.sizes[..L::Simd::LANES];
        let (any, all) = sizes.iter().fold((0, u64::MAX), |(any, all), size| (any | size, all & size));
        let bits_left = (0..u64::BITS).find(|&bits| any >> bits < size as u64).unwrap_or(0);
        let mut leading_bits = [0; super::MOST_LANES];
        leading_bits.iter_mut().zip(sizes).for_each(|(top, size)| *top = size >> bits_left);
        let (start, exponents) = (simd.to_floats(simd.load(&leading_bits)), simd.load(sizes));
        for (k, coefficient) in power.iter_mut().enumerate() {
            *coefficient = simd.select(simd.equal(start, lanes.constant(k as f64)), lanes.constant(1.0), lanes.constant(0.0));
        }

        for bit in (0..bits_left).rev() {
            let (top, quotient) = (&mut first[..size], &mut second[..size]);
            square::<L, B>(lanes, power, top, sums);
            if any >> bit & 1 == 1 {
                times_x(lanes, sums, (all >> bit & 1 == 0).then_some(simd.bit(exponents, bit)));
            }
            let (low, high) = sums.split_at(size);
            for (reduced, &sum) in top.iter_mut().zip(high.iter().rev()) {
                *reduced = lanes.reduce(sum);
            }
            low_product::<L, B>(lanes, top, inverse, &[], quotient);
            quotient.reverse();
            low_product::<L, B>(lanes, quotient, modulus, low, power);
        }

        power[1] = lanes.reduce(lanes.start(simd.sub(power[1], lanes.constant(1.0))));
        let modulus = &modulus[size - degree..];
        for top in (degree..size).rev() {
            for (k, &coefficient) in modulus.iter().enumerate() {
                let target = top - degree + k;
                power[target] = lanes.reduce(lanes.add_product(lanes.start(power[target]), power[top], coefficient));
            }
        }
        let count = gcd_degree(lanes, modulus, &power[..degree], &mut first[..=degree], &mut second[..=degree]);
        simd.select(suspect, lanes.constant(SUSPECT), count)
    }
}

/// The power series 1/(reversed F).
#[inline(always)]
fn invert_reversed<L: Lanes>(lanes: L, modulus: &[Floats<L>], inverse: &mut [Floats<L>]) {
    inverse[0] = lanes.constant(1.0);
    for k in 1..inverse.len() {
        let mut sum = lanes.empty();
        for (&known, &coefficient) in inverse.iter().zip(&modulus[modulus.len() - k..]) {
            sum = lanes.add_product(sum, known, coefficient);
        }
        inverse[k] = lanes.reduce(sum);
    }
}

/// Multiplies by X in the lanes of the mask, or in all.
#[inline(always)]
fn times_x<L: Lanes>(lanes: L, sums: &mut [L::Sum], mask: Option<super::lanes::Mask<L>>) {
    let mut below = lanes.empty();
    for sum in sums {
        let here = *sum;
        *sum = match mask {
            Some(mask) => lanes.select(mask, below, here),
            None => below,
        };
        below = here;
    }
}

/// The degree of gcd(Xⁿ − Σ modulusₖ·Xᵏ, other), from 2n − 1 division steps on the reversed polynomials.
#[inline(always)]
fn gcd_degree<L: Lanes>(lanes: L, modulus: &[Floats<L>], other: &[Floats<L>], f: &mut [Floats<L>], g: &mut [Floats<L>]) -> Floats<L> {
    let (simd, degree, zero, one) = (lanes.simd(), modulus.len(), lanes.constant(0.0), lanes.constant(1.0));
    (f[0], g[degree]) = (lanes.constant(-1.0), zero);
    for k in 0..degree {
        (f[k + 1], g[k]) = (modulus[degree - 1 - k], other[degree - 1 - k]);
    }
    let (mut excess, mut length) = (one, degree + 1);
    for steps_left in (1..2 * degree).rev() {
        length = length.min(steps_left);
        let swap = simd.greater(simd.mul(excess, simd.mul(g[0], g[0])), zero);
        excess = simd.add(one, simd.select(swap, lanes.negate(excess), excess));
        let (f_top, g_top) = (f[0], lanes.negate(g[0]));
        f[0] = simd.select(swap, g[0], f[0]);
        let (f, g) = (&mut f[..length], &mut g[..length]);
        for k in 1..length {
            let (f_term, g_term) = (f[k], g[k]);
            g[k - 1] = lanes.reduce(lanes.add_product(lanes.product(f_top, g_term), g_top, f_term));
            f[k] = simd.select(swap, g_term, f_term);
        }
        g[length - 1] = zero;
        if length > 1 && simd.all(lanes.is_zero(f[length - 1])) {
            length -= 1;
        }
    }
    simd.mul(excess, lanes.constant(0.5))
}
