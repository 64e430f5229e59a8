//! First approximations to the complex roots of a monic polynomial.

use classbound_arith::integer::scaled_float;
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;
use num_complex::Complex;

use crate::integers::roots::Gaussian;

/// Points on the circles that the Newton polygon suggests, improved by Aberth's iteration where `f64` can hold it.
pub(super) fn guesses(monic: &[IBig], precision: usize) -> Vec<Gaussian> {
    let (degree, size) = (monic.len() - 1, |k: usize| (&monic[k]).unsigned_abs().bit_len() as f64);
    let (mut logs, mut top) = (Vec::new(), degree);
    while top > 0 {
        let slope = |k: usize| (size(k) - size(top)) / (top - k) as f64;
        let next = (0..top)
            .rev()
            .filter(|&k| k == 0 || !monic[k].is_zero())
            .max_by(|&a, &b| slope(a).total_cmp(&slope(b)))
            .unwrap_or(0);
        logs.extend(
            (next..top).map(|k| (slope(next), (k as f64 + 0.3) / (top - next) as f64 + 0.618 * next as f64)),
        );
        top = next;
    }
    let unit = |turn: f64| {
        Complex::new(libm::cos(std::f64::consts::TAU * turn), libm::sin(std::f64::consts::TAU * turn))
    };
    let mut points: Vec<(Complex<f64>, i32)> = logs
        .iter()
        .map(|&(log, turn)| (unit(turn) * libm::exp2(log - libm::floor(log)), libm::floor(log) as i32))
        .collect();
    let scale = points[0].1;
    if (scale - points[degree - 1].1) as usize * degree < 450 {
        let scaled: Vec<f64> =
            monic.iter().enumerate().map(|(k, c)| scaled_float(c, -scale * (degree - k) as i32)).collect();
        let mut near: Vec<Complex<f64>> =
            points.iter().map(|&(z, exponent)| z * libm::scalbn(1.0, exponent - scale)).collect();
        aberth(&scaled, &mut near);
        if near.iter().all(|z| z.is_finite()) {
            let exponent = |z: Complex<f64>| libm::frexp(z.l1_norm()).1;
            points = near
                .into_iter()
                .map(|z| (z * libm::scalbn(1.0, -exponent(z)), scale + exponent(z)))
                .collect();
        }
    }
    let fixed = |part: f64, exponent: i32| {
        let (digits, shift) = (IBig::from(libm::scalbn(part, 55) as i64), exponent + precision as i32 - 55);
        if shift < 0 { digits >> -shift as usize } else { digits << shift as usize }
    };
    points
        .into_iter()
        .map(|(z, exponent)| Complex::new(fixed(z.re, exponent), fixed(z.im, exponent)))
        .collect()
}

fn aberth(polynomial: &[f64], points: &mut [Complex<f64>]) {
    for _ in 0..100 {
        let mut is_still = true;
        for i in 0..points.len() {
            let (z, zero) = (points[i], Complex::new(0.0, 0.0));
            let (value, slope) = polynomial
                .iter()
                .rev()
                .fold((zero, zero), |(value, slope), c| (value * z + c, slope * z + value));
            let repulsion: Complex<f64> =
                points.iter().filter(|&&other| other != z).map(|other| (z - other).inv()).sum();
            let step = value / (slope - value * repulsion);
            is_still &= step.l1_norm() <= 1e-11 * z.l1_norm();
            points[i] -= step;
        }
        if is_still {
            break;
        }
    }
}
