//! Establishes X^q modulo f from the sequence that f defines, after Bostan and Mori (*A simple and fast algorithm for computing
//! the N-th term of a linearly recurrent sequence*). That takes half the products of repeated squaring.
//!
//! Let Q = 1 − Σ cᵢ·xⁱ be f reversed, and 1/Q = Σ uₖ·xᵏ. Then Q(x)·Q(−x) = V(x²), so 1/Q(x) = Q(−x)/V(x²). Hence the *window*
//! u_q, u_(q−1), … of n terms follows from the window of 1/V at ⌊q/2⌋. With tᵢ = (−1)ⁱ⁺¹·cᵢ, the coefficients of Q(−x):
//!
//! - *Halving* gives the recurrence of V: c′ₖ = tₖ·cₖ + 2·(c₂ₖ + Σ tᵢ·c₂ₖ₋ᵢ), over 0 < i < k.
//! - *Doubling* takes the window w of 1/V at m, to r₂ₖ = Σ t₂ⱼ₊₁·wₖ₊ⱼ and r₂ₖ₋₁ = wₖ₋₁ + Σ t₂ⱼ₊₂·wₖ₊ⱼ, over j ≥ 0. The window of
//!   1/Q at 2m + 1 starts at r₀, and the one at 2m starts at r₁.
//!
//! [`small`](super::small) and [`tiled`](super::tiled) do those two steps. Here are the two ends. Lists of c and t start at i = 1.

use classbound_arith::lanes::{Floats, Lanes, Simd};

/// tᵢ, for the cᵢ at this place of a list.
#[inline(always)]
pub(super) fn alternated<L: Lanes>(lanes: L, place: usize, coefficient: Floats<L>) -> L::Factor {
    lanes.factor(if place.is_multiple_of(2) { coefficient } else { lanes.negate(coefficient) })
}

/// Writes the window at an index below its length.
#[inline(always)]
pub(super) fn first_window<L: Lanes, const CHAINS: usize>(
    lanes: L,
    recurrence: &[Floats<L>],
    index: usize,
    window: &mut [Floats<L>],
) {
    window[index..].fill(lanes.constant(0.0));
    window[index] = lanes.constant(1.0);
    for place in (0..index).rev() {
        let sum = add_dot::<L, CHAINS>(lanes, lanes.empty(), recurrence, &window[place + 1..=index]);
        window[place] = lanes.reduce(sum);
    }
}

/// Turns the window at q into X^q − X modulo Xⁿ − Σ modulusₖ·Xᵏ. `spare` is scratch space of length n or more.
#[inline(always)]
pub(super) fn to_remainder<L: Lanes, const CHAINS: usize>(
    lanes: L,
    modulus: &[Floats<L>],
    spare: &mut [Floats<L>],
    window: &mut [Floats<L>],
) {
    for (negated, &coefficient) in spare.iter_mut().zip(modulus.iter().rev()) {
        *negated = lanes.negate(coefficient);
    }
    for place in 0..window.len() {
        let sum = add_dot::<L, CHAINS>(lanes, lanes.start(window[place]), spare, &window[place + 1..]);
        window[place] = lanes.reduce(sum);
    }
    window[1] = lanes.shorten(lanes.simd().sub(window[1], lanes.constant(1.0)));
}

/// Adds the product of each term with its factor, in chains of additions that do not wait for each other.
///
/// The first term comes last, since in a recurrence it is the newest.
#[inline(always)]
fn add_dot<L: Lanes, const CHAINS: usize>(
    lanes: L,
    start: L::Sum,
    factors: &[Floats<L>],
    terms: &[Floats<L>],
) -> L::Sum {
    let (first_factors, factors) = factors[..terms.len()].as_rchunks::<CHAINS>();
    let ((first_terms, terms), mut sums) = (terms.as_rchunks::<CHAINS>(), [lanes.empty(); CHAINS]);
    sums[0] = start;
    for (factors, terms) in factors.iter().zip(terms).rev() {
        for k in 0..CHAINS {
            sums[k] = lanes.add_product(sums[k], factors[k], terms[k]);
        }
    }
    let mut sum = sums[0];
    for &other in &sums[1..] {
        sum = lanes.merge(sum, other);
    }
    for (&factor, &term) in first_factors.iter().zip(first_terms).rev() {
        sum = lanes.add_product(sum, factor, term);
    }
    sum
}
