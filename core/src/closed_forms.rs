//! The test functions and their archimedean integrals
//!
//! I(F) = ∫₀^∞ (F(0) − F(u)) / (2 sinh(u/2)) du and J(F) = ∫₀^∞ F(u) / (2 cosh(u/2)) du.
//!
//! `length` is the paper's L, where the support ends. Below, h = L/2 and s = eʰ. The printed formulas
//! cancel for small L or for large L, so they are rearranged.

use crate::constants::{CATALAN, GAMMA_PLUS_LN_2PI, LN_2, PI};
use crate::dilogarithm::pi_squared;
use crate::{Real, dilog, ti2};

/// Below this h the forms that expand around zero are the accurate ones.
const SMALL: f64 = 1.0;

/// log(1 − e⁻ʰ).
fn ln_one_minus_exp<R: Real>(h: R) -> R {
    if h.approx() < 0.7 { (-(-h).exp_m1()).ln() } else { (-(-h).exp()).ln_1p() }
}

/// (s − 1)·log(4/(1 − 1/s)).
fn main_term_of_i<R: Real>(h: R) -> R {
    h.exp_m1() * (R::constant(LN_2) * 2.0 - ln_one_minus_exp(h))
}

/// tanh(h/2).
fn half_tanh<R: Real>(h: R) -> R {
    let grown = h.exp_m1();
    grown / (grown + 2.0)
}

/// ∫₀ʰ log cosh(t/2) dt = Li₂(−e⁻ʰ) + π²/12 − h·log 2 + h²/4, for h ≤ 2.
///
/// With τ = tanh(h/2) it is Σ Hₖ τ²ᵏ⁺¹/(2k + 1), Hₖ being the harmonic numbers. The coefficients are at
/// most 1/3, so for τ² ≤ 2/3 the rest is at most the first power of τ left out.
fn log_cosh_integral<R: Real>(h: R) -> R {
    let tanh = half_tanh(h);
    let square = tanh * tanh;
    if square.magnitude() > 0.66 || square.approx().is_nan() {
        return f64::NAN.into();
    }
    let negligible = tanh.magnitude() * square.magnitude() * if R::DOUBLED { 1e-33 } else { 1e-17 };
    let (mut first, mut rest) = (R::from(0.0), R::from(0.0));
    let (mut harmonic, mut power) = (R::from(0.0), tanh * square);
    for k in 1..200 {
        harmonic = harmonic + R::from(1.0) / f64::from(k);
        // The small terms are summed apart, where their rounding errors are small too.
        let sum = if k <= 2 { &mut first } else { &mut rest };
        *sum = *sum + harmonic * power / f64::from(2 * k + 1);
        power = power * square;
        if power.magnitude() <= negligible {
            break;
        }
    }
    (first + rest).widened(power.magnitude())
}

/// The test function (10), F = ψ * ψ with ψ(u) = e^(|u|/2) on [−L/2, L/2].
///
/// A ball `u` that straddles the joint of two pieces gives the piece that holds at its midpoint.
pub fn paper_f<R: Real>(length: R, u: R) -> R {
    let u = if u.approx() < 0.0 { -u } else { u };
    let (to_middle, to_end) = (length * 0.5 - u, length - u);
    if to_end.approx() <= 0.0 {
        0.0.into()
    } else if to_middle.approx() <= 0.0 {
        (u * 0.5).exp() * to_end
    } else {
        let rise = (u * 0.5).exp();
        rise * u - (length * 0.5).exp() / rise * (-to_middle).exp_m1() * 2.0
    }
}

/// I(F) for the test function (10): equation (11a).
pub fn paper_i<R: Real>(length: R) -> R {
    let h = length * 0.5;
    let rest = if h.approx() < SMALL {
        h * (-R::constant(LN_2) + 1.0 - h * 0.25) - log_cosh_integral(h)
    } else {
        h * (-h * 0.5 + 1.0) - (pi_squared::<R>() / 12.0 + dilog(-(-h).exp()))
    };
    (main_term_of_i(h) + rest) * 2.0
}

/// J(F) for the test function (10): equation (11b).
pub fn paper_j<R: Real>(length: R) -> R {
    let h = length * 0.5;
    let rest = if h.approx() < SMALL {
        h * h * 0.5 + (log_cosh_integral(length) - log_cosh_integral(h) * 2.0)
    } else {
        let inverse = (-h).exp();
        h * h - (pi_squared::<R>() / 12.0 + dilog(-inverse) * 2.0 - dilog(-inverse * inverse))
    };
    one_sided_j(length) * 2.0 + rest
}

/// I(ψ⁺ * ψ⁻), where (ψ⁺ * ψ⁻)(u) = e^((L − |u|)/2) − e^(|u|/2) on |u| ≤ L/2.
pub fn one_sided_i<R: Real>(length: R) -> R {
    let h = length * 0.5;
    h + main_term_of_i(h)
}

/// J(ψ⁺ * ψ⁻) = (s + 1)·log(2/(1 + 1/s)) − h.
pub fn one_sided_j<R: Real>(length: R) -> R {
    let h = length * 0.5;
    let grown = h.exp_m1();
    if h.approx() < 2.0 * SMALL {
        // log(2/(1 + 1/s)) = h/2 + log(1 − tanh²(h/2))/2.
        let tanh = half_tanh(h);
        (h * grown + (grown + 2.0) * (-tanh * tanh).ln_1p()) * 0.5
    } else {
        (grown + 2.0) * (R::constant(LN_2) - (-h).exp().ln_1p()) - h
    }
}

/// The paper's α(e^L), the gain for each real place. It grows from 0 to 2·log 2.
pub fn alpha<R: Real>(length: R) -> R {
    one_sided_j(length) * (-length * 0.5).exp() * 2.0
}

/// The paper's β(e^L), the gain for each unit of degree. It is negative just above L = 0.
pub fn beta<R: Real>(length: R) -> R {
    let h = length * 0.5;
    (-(-h).exp_m1() * (R::constant(GAMMA_PLUS_LN_2PI) + ln_one_minus_exp(h)) - h * (-h).exp()) * 2.0
}

/// (I, J) for the triangle max(0, `length` − |u|), to a small absolute error.
pub fn triangle_integrals<R: Real>(length: R) -> (R, R) {
    let (odd_part, tangent) = odd_parts((-length * 0.5).exp());
    let i = pi_squared::<R>() * 0.5 - odd_part * 4.0;
    let j = R::constant(PI) * length * 0.5 + (tangent - R::constant(CATALAN)) * 4.0;
    (i, j)
}

/// (I₀, J₀) for the same triangle f, to a small absolute error. They take the place of I and J where f is divided by cosh(u/2):
///
/// I₀(f) = ∫₀^∞ (f(0) − f(u)) / sinh u du and J₀(f) = ∫₀^∞ f(u) / (2 cosh²(u/2)) du.
pub fn damped_triangle_integrals<R: Real>(length: R) -> (R, R) {
    let decay = (-length).exp();
    let i = pi_squared::<R>() * 0.25 - odd_parts(decay).0 * 2.0;
    let j = length + (decay.ln_1p() - R::constant(LN_2)) * 2.0;
    (i, j)
}

/// Σ yᵏ/k² over odd k, and the same with alternating signs, which is Ti₂(y), for 0 ≤ y ≤ 1.
fn odd_parts<R: Real>(y: R) -> (R, R) {
    if y.magnitude() < 0.6 { odd_series(y) } else { ((dilog(y) - dilog(-y)) * 0.5, ti2(y)) }
}

/// [`odd_parts`] for |y| ≤ 0.6.
///
/// Most triangles of a witness are long, and then these few terms are all that they need. From k = 3 on, either
/// rest is below the first power left out.
fn odd_series<R: Real>(y: R) -> (R, R) {
    let (square, negligible) = (y * y, if R::DOUBLED { 1e-32 } else { 1e-16 });
    let (mut sums, mut power, mut k) = ([R::from(0.0); 2], y * square, 3_u32);
    while power.approx().abs() > negligible {
        let sum = &mut sums[k as usize / 2 % 2];
        *sum = *sum + power / f64::from(k * k);
        (power, k) = (power * square, k + 2);
    }
    ((sums[0] + sums[1] + y).widened(power.magnitude()), (sums[0] - sums[1] + y).widened(power.magnitude()))
}
