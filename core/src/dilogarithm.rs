//! The dilogarithm and the inverse tangent integral.
//!
//! Both come down to a series Σ (−z)ᵏ/(ak + 1)² with 0 ≤ z ≤ 1. Its terms are moments of a positive measure
//! on [0, z], so the Chebyshev weights of Cohen, Rodriguez Villegas and Zagier (*Convergence acceleration
//! of alternating series*) give it from n terms with an error of at most max |Tₙ(1 − 2t)| / Tₙ(3).

use crate::constants::PI;
use crate::elementary::polynomial;
use crate::real::power_of_two;
use crate::{Double, Real};

/// The first `N` coefficients (−1)ᵏ/(stride·k + 1)², each times its weight.
const fn accelerated<const N: usize>(stride: i128) -> [Double; N] {
    let n = N as i128;
    let (mut previous, mut chebyshev, mut k) = (1, 3, 1);
    while k < N {
        (previous, chebyshev) = (chebyshev, 6 * chebyshev - previous);
        k += 1;
    }
    let mut table = [Double::new(0.0, 0.0); N];
    let (mut step, mut weight, mut k) = (-1, -chebyshev, 0);
    while k < n {
        weight = step - weight;
        table[k as usize] = Double::ratio(weight, chebyshev * (stride * k + 1) * (stride * k + 1));
        step = step * 2 * (k + n) * (k - n) / ((2 * k + 1) * (k + 1));
        k += 1;
    }
    table
}

struct Series {
    short: [Double; 23],
    long: [Double; 42],
}

const DILOG: Series = Series { short: accelerated(1), long: accelerated(1) };
const TI2: Series = Series { short: accelerated(2), long: accelerated(2) };

impl Series {
    /// Within 2⁻¹⁶ of [0, 1] we have |Tₙ(1 − 2t)| < 1.1, while T₂₃(3) > 2⁵⁷ and T₄₂(3) > 2¹⁰⁵.
    fn at<R: Real>(&self, z: R) -> R {
        if (z - 0.5).magnitude() > 0.5 + power_of_two(-16) {
            return f64::NAN.into();
        }
        if R::DOUBLED {
            polynomial(&self.long, z).widened(power_of_two(-104))
        } else {
            polynomial(&self.short, z).widened(power_of_two(-56))
        }
    }
}

pub(crate) fn pi_squared<R: Real>() -> R {
    R::constant(PI) * R::constant(PI)
}

/// Li₂(z) = Σ zᵏ/k² for real z ≤ 1.
///
/// Inversion, Landen's identity and Euler's reflection bring z into [−1, 0].
pub fn dilog<R: Real>(z: R) -> R {
    let near_zero = |z: R| z * DILOG.at(-z);
    let landen = |z: R| {
        let log = (-z).ln_1p();
        -near_zero(z / (z - 1.0)) - log * log * 0.5
    };
    let rough = z.approx();
    if rough < -1.0 {
        let log = (-z).ln();
        -(pi_squared::<R>() / 6.0 + near_zero(R::from(1.0) / z)) - log * log * 0.5
    } else if rough <= 0.0 {
        near_zero(z)
    } else if rough <= 0.5 {
        landen(z)
    } else {
        let rest = -z + 1.0;
        if rest.magnitude() < 1e-14 && rest.approx() == 0.0 {
            // For 0 ≤ t ≤ 10⁻¹⁴, Li₂(1) − Li₂(1 − t) is below t·(2 − log t) < 700·t + 10⁻³⁰⁰.
            return (pi_squared::<R>() / 6.0).widened(700.0 * rest.magnitude());
        }
        pi_squared::<R>() / 6.0 - z.ln() * rest.ln() - landen(rest)
    }
}

/// Ti₂(y) = Im Li₂(iy) = Σ (−1)ᵏ y²ᵏ⁺¹/(2k + 1)² for real y.
pub fn ti2<R: Real>(y: R) -> R {
    let near_zero = |y: R| y * TI2.at(y * y);
    let far = |y: R| near_zero(R::from(1.0) / y) + R::constant(PI) * y.ln() * 0.5;
    match y.approx() {
        rough if rough > 1.0 => far(y),
        rough if rough < -1.0 => -far(-y),
        _ => near_zero(y),
    }
}
