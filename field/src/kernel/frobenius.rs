//! Establishes the number of roots of any f in a field with q elements: the degree of gcd(X^q − X, f).
//!
//! These are the steps before and after the power, which [`small`](super::small), [`tiled`](super::tiled) and
//! [`sparse`](super::sparse) compute. The gcd is Bernstein and Yang's (*Fast constant-time gcd computation and modular inversion*), which
//! has no branches.

use classbound_arith::lanes::digits::{Digits, Powers, Reducer};
use classbound_arith::lanes::{Floats, Lanes, MOST_LANES, Mask, Simd};
use dashu_int::IBig;

#[derive(Clone, Debug)]
pub(super) struct Coefficients {
    digits: Vec<Digits>,
    /// Primes that divide this are suspect.
    guard: Digits,
    longest: usize,
}

impl Coefficients {
    pub fn new(coefficients: &[IBig], guard: &IBig) -> Self {
        let (digits, guard): (Vec<Digits>, _) =
            (coefficients.iter().map(Digits::new).collect(), Digits::new(guard));
        let longest = digits.iter().map(Digits::count).fold(guard.count(), usize::max);
        Self { digits, guard, longest }
    }

    pub fn degree(&self) -> usize {
        self.digits.len() - 1
    }

    /// The powers below the degree whose coefficient is not zero.
    pub fn lower_terms(&self) -> impl Iterator<Item = usize> {
        (0..self.degree()).filter(|&power| self.digits[power].count() > 0)
    }

    /// Whether reducing term by term beats Barrett's method.
    pub fn is_sparse(&self) -> bool {
        8 * self.lower_terms().count() <= self.degree()
    }

    /// Writes m with Xⁿ ≡ Σ mₖ·Xᵏ, after scaling the roots to make f monic. Gives the suspect lanes.
    #[inline(always)]
    pub fn reduce<L: Lanes>(&self, lanes: L, modulus: &mut [Floats<L>], powers: &mut Powers<L>) -> Mask<L> {
        let (reducer, leading_digits) =
            (Reducer::new(lanes, self.longest, powers), &self.digits[modulus.len()]);
        let (leading, mut scale) = (reducer.residue(leading_digits), lanes.constant(-1.0));
        for (target, digits) in modulus.iter_mut().zip(&self.digits).rev() {
            *target = lanes.mul(scale, reducer.residue(digits));
            if !leading_digits.is_one() {
                scale = lanes.mul(scale, leading);
            }
        }
        lanes.is_zero(lanes.simd().mul(leading, reducer.residue(&self.guard)))
    }
}

/// The exponents q of a batch, for powering from the top bit down.
pub(super) struct Exponents<L: Lanes> {
    lanes: L,
    values: <L::Simd as Simd>::Integers,
    any: u64,
    all: u64,
    /// How many squarings follow the start.
    pub bits_left: u32,
}

impl<L: Lanes> Exponents<L> {
    /// Writes the power of X that the leading bits give, as far as it needs no reduction.
    #[inline(always)]
    pub fn start(lanes: L, sizes: &[u64], power: &mut [Floats<L>]) -> Self {
        let (simd, sizes) = (lanes.simd(), &sizes[..L::Simd::LANES]);
        let (any, all) = sizes.iter().fold((0, u64::MAX), |(any, all), size| (any | size, all & size));
        let bits_left = (any / power.len() as u64).checked_ilog2().map_or(0, |top| top + 1);
        let mut leading_bits = [0; MOST_LANES];
        leading_bits.iter_mut().zip(sizes).for_each(|(top, size)| *top = size >> bits_left);
        let start = simd.to_floats(simd.load(&leading_bits));
        for (k, coefficient) in power.iter_mut().enumerate() {
            *coefficient = simd.select(
                simd.equal(start, lanes.constant(k as f64)),
                lanes.constant(1.0),
                lanes.constant(0.0),
            );
        }
        Self { lanes, values: simd.load(sizes), any, all, bits_left }
    }

    /// Which lanes have this bit. Neighbouring primes share their upper bits, which then need no mask.
    #[inline(always)]
    pub fn bit(&self, position: u32) -> Bit<L> {
        match (self.any >> position & 1, self.all >> position & 1) {
            (0, _) => Bit::None,
            (_, 1) => Bit::All,
            _ => Bit::Some(self.lanes.simd().bit(self.values, position)),
        }
    }
}

pub(super) enum Bit<L: Lanes> {
    None,
    All,
    Some(Mask<L>),
}

/// Writes the negated modulus and the other polynomial, each with its leading term first.
#[inline(always)]
fn reverse<L: Lanes>(
    lanes: L,
    modulus: &[Floats<L>],
    other: &[Floats<L>],
    f: &mut [Floats<L>],
    g: &mut [Floats<L>],
) {
    let degree = modulus.len();
    (f[0], g[degree]) = (lanes.constant(-1.0), lanes.constant(0.0));
    for k in 0..degree {
        (f[k + 1], g[k]) = (modulus[degree - 1 - k], other[degree - 1 - k]);
    }
}

/// [`gcd_degree`] for a high degree. While each remainder is just one shorter in every lane, as it nearly always is until the
/// last few, Euclid's steps take half the work.
#[inline(always)]
pub(super) fn long_gcd_degree<'a, L: Lanes>(
    lanes: L,
    modulus: &[Floats<L>],
    other: &[Floats<L>],
    mut f: &'a mut [Floats<L>],
    mut g: &'a mut [Floats<L>],
) -> Floats<L> {
    let (simd, zero, mut degree) = (lanes.simd(), lanes.constant(0.0), modulus.len());
    reverse(lanes, modulus, other, f, g);
    while degree > 1 && simd.all(simd.greater(simd.mul(g[0], g[0]), zero)) {
        // The remainder of g₀²·f by g.
        let (f_top, g_top) = (f[0], lanes.negate(g[0]));
        let (scale, linear) = (lanes.mul(g_top, g_top), lanes.mul(f_top, g_top));
        let constant = lanes.reduce(lanes.add_product(lanes.product(g_top, f[1]), f_top, g[1]));
        let (remainder, divisor) = (&mut f[..=degree], &g[..=degree]);
        for k in 2..degree + 1 {
            let sum = lanes.add_product(lanes.product(scale, remainder[k]), linear, divisor[k]);
            remainder[k - 2] = lanes.reduce(lanes.add_product(sum, constant, divisor[k - 1]));
        }
        degree -= 1;
        f[degree] = zero;
        (f, g) = (g, f);
    }
    division_steps(lanes, &mut f[..=degree], &mut g[..=degree])
}

/// The degree of gcd(Xⁿ − Σ modulusₖ·Xᵏ, other). `f` and `g` are scratch space of length n + 1.
#[inline(always)]
pub(super) fn gcd_degree<L: Lanes>(
    lanes: L,
    modulus: &[Floats<L>],
    other: &[Floats<L>],
    f: &mut [Floats<L>],
    g: &mut [Floats<L>],
) -> Floats<L> {
    reverse(lanes, modulus, other, f, g);
    division_steps(lanes, f, g)
}

/// The degree of the gcd, from 2n − 1 steps. Here f has degree n, and g starts with its term of degree n − 1.
#[inline(always)]
fn division_steps<L: Lanes>(lanes: L, f: &mut [Floats<L>], g: &mut [Floats<L>]) -> Floats<L> {
    let (simd, degree, zero, one) = (lanes.simd(), f.len() - 1, lanes.constant(0.0), lanes.constant(1.0));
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
