//! The gcd of two polynomials, modulo a different prime in each lane.
//!
//! It is Bernstein and Yang's (*Fast constant-time gcd computation and modular inversion*), which has no branches. Each
//! function takes Xⁿ − Σ modulusₖ·Xᵏ and another polynomial of lower degree. `f` and `g` are scratch space of length n + 1.

use super::residues::{Floats, Lanes, Narrow};
use super::simd::Simd;

/// A step adds up three products, which one `f64` holds for primes up to here: 3·(0.501·p)² + p < 2⁵³.
const LARGEST_NARROW_PRIME: u64 = 100_000_000;

/// The degree of the gcd, for a low degree, where few remainders are of the usual length. If `WHOLE`, it also leaves a
/// multiple of the gcd in `f`, leading term first.
#[inline(always)]
pub fn short_gcd<L: Lanes, const WHOLE: bool>(
    lanes: L,
    modulus: &[Floats<L>],
    other: &[Floats<L>],
    f: &mut [Floats<L>],
    g: &mut [Floats<L>],
) -> Floats<L> {
    reverse(lanes, modulus, other, f, g);
    division_steps::<L, WHOLE>(lanes, f, g)
}

/// The degree of the gcd.
///
/// While each remainder is just one shorter in every lane, as it nearly always is until the last few, Euclid's steps take
/// half the work.
#[inline(always)]
pub fn gcd_degree<'a, L: Lanes>(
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
        let constant = lanes.factor(lanes.reduce(lanes.add_product(lanes.product(g_top, f[1]), f_top, g[1])));
        let (scale, linear) = (lanes.factor(lanes.mul(g_top, g_top)), lanes.factor(lanes.mul(f_top, g_top)));
        let (remainder, divisor) = (&mut f[..=degree], &g[..=degree]);
        for k in 2..degree + 1 {
            let sum = lanes.add_multiple(lanes.multiple(scale, remainder[k]), linear, divisor[k]);
            remainder[k - 2] = lanes.reduce(lanes.add_multiple(sum, constant, divisor[k - 1]));
        }
        degree -= 1;
        f[degree] = zero;
        (f, g) = (g, f);
    }
    division_steps::<L, false>(lanes, &mut f[..=degree], &mut g[..=degree])
}

/// [`gcd_degree`] where it is most of the work. It takes narrow sums if they hold, whatever the caller needed.
#[inline(always)]
pub fn long_gcd_degree<L: Lanes>(
    lanes: L,
    primes: &[u64],
    modulus: &[Floats<L>],
    other: &[Floats<L>],
    f: &mut [Floats<L>],
    g: &mut [Floats<L>],
) -> Floats<L> {
    let simd = lanes.simd();
    if !L::IS_NARROW && primes.iter().all(|&prime| prime <= LARGEST_NARROW_PRIME) {
        gcd_degree(Narrow::new(simd, simd.to_floats(simd.load(primes))), modulus, other, f, g)
    } else {
        gcd_degree(lanes, modulus, other, f, g)
    }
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

/// The degree of the gcd, from 2n − 1 steps. Here f has degree n, and g starts with its term of degree n − 1.
///
/// Unless `WHOLE`, it drops the terms that can no longer reach the front.
#[inline(always)]
fn division_steps<L: Lanes, const WHOLE: bool>(
    lanes: L,
    f: &mut [Floats<L>],
    g: &mut [Floats<L>],
) -> Floats<L> {
    let (simd, degree, zero, one) = (lanes.simd(), f.len() - 1, lanes.constant(0.0), lanes.constant(1.0));
    let (mut excess, mut length) = (one, degree + 1);
    for steps_left in (1..2 * degree).rev() {
        if !WHOLE {
            length = length.min(steps_left);
        }
        let swap = simd.greater(simd.mul(excess, simd.mul(g[0], g[0])), zero);
        excess = simd.add(one, simd.select(swap, lanes.negate(excess), excess));
        let (f_top, g_top) = (lanes.factor(f[0]), lanes.factor(lanes.negate(g[0])));
        f[0] = simd.select(swap, g[0], f[0]);
        let (f, g) = (&mut f[..length], &mut g[..length]);
        for k in 1..length {
            let (f_term, g_term) = (f[k], g[k]);
            g[k - 1] = lanes.reduce(lanes.add_multiple(lanes.multiple(f_top, g_term), g_top, f_term));
            f[k] = simd.select(swap, g_term, f_term);
        }
        g[length - 1] = zero;
        if length > 1 && simd.all(lanes.is_zero(f[length - 1])) {
            length -= 1;
        }
    }
    simd.mul(excess, lanes.constant(0.5))
}
