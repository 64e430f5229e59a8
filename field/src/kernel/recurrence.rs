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
pub(super) fn first_window<L: Lanes>(
    lanes: L,
    recurrence: &[Floats<L>],
    index: usize,
    window: &mut [Floats<L>],
) {
    window[index..].fill(lanes.constant(0.0));
    window[index] = lanes.constant(1.0);
    for place in (0..index).rev() {
        let mut sum = lanes.empty();
        // The newest term comes last, so that the others need not wait for it.
        for (&coefficient, &term) in recurrence.iter().zip(&window[place + 1..=index]).rev() {
            sum = lanes.add_product(sum, coefficient, term);
        }
        window[place] = lanes.reduce(sum);
    }
}

/// Turns the window at q into X^q − X modulo Xⁿ − Σ modulusₖ·Xᵏ.
#[inline(always)]
pub(super) fn to_remainder<L: Lanes>(lanes: L, modulus: &[Floats<L>], window: &mut [Floats<L>]) {
    for place in 0..window.len() {
        let mut sum = lanes.start(window[place]);
        for (&coefficient, &term) in modulus.iter().rev().zip(&window[place + 1..]) {
            sum = lanes.add_product(sum, coefficient, lanes.negate(term));
        }
        window[place] = lanes.reduce(sum);
    }
    window[1] = lanes.shorten(lanes.simd().sub(window[1], lanes.constant(1.0)));
}
