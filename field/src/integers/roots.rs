//! Establishes the values of a basis at the complex roots of a monic polynomial, to within 4 units of 2⁻¹²⁸.
//!
//! For distinct points zᵢ put Wᵢ = g(zᵢ)/Π(zᵢ − zⱼ). If the discs of radius n·|Wᵢ| around the zᵢ are disjoint, each holds
//! one root (Braess and Hadeler). Taking Wᵢ from zᵢ is Weierstrass's iteration. The points are Gaussian integers over a
//! power of 2, so all of that is exact. Only the first points are guessed in `f64`.

use classbound_arith::integer::scaled_float;
use classbound_arith::matrix::combination;
use classbound_arith::polynomial::compose;
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;
use num_complex::Complex;
use rayon::prelude::*;

use super::{Basis, FEWEST_TO_A_TASK};
use crate::Error;

/// Values are in units of 2 to minus this.
pub(super) const FRACTION_BITS: usize = 128;

type Gaussian = Complex<IBig>;
type Pulse<'a> = &'a dyn Fn() -> Result<(), Error>;

/// A b with 2ᵇ⁻¹ ≤ |z| < 2ᵇ⁺¹, unless z is zero.
fn bits(z: &Gaussian) -> i64 {
    [&z.re, &z.im].map(|part| part.unsigned_abs().bit_len()).into_iter().max().unwrap_or(0) as i64
}

fn times(a: &Gaussian, b: &Gaussian) -> Gaussian {
    Complex::new(&a.re * &b.re - &a.im * &b.im, &a.re * &b.im + &a.im * &b.re)
}

fn minus(a: &Gaussian, b: &Gaussian) -> Gaussian {
    Complex::new(&a.re - &b.re, &a.im - &b.im)
}

pub(super) struct Roots<'a> {
    monic: &'a [IBig],
    real_places: usize,
    /// In units of 2^−`precision`.
    points: Vec<Gaussian>,
    precision: usize,
    /// Each root is within 2^−`accuracy` of its own point, once that is proved.
    accuracy: Option<i64>,
}

impl<'a> Roots<'a> {
    pub fn new(monic: &'a [IBig], real_places: usize, pulse: Pulse<'_>) -> Result<Self, Error> {
        let (centre, precision) = (-&monic[monic.len() - 2] / (monic.len() - 1), 64);
        let points = guesses(&compose(monic, &[centre.clone(), IBig::ONE]), precision);
        let points = points.into_iter().map(|z| Complex::new(z.re + (&centre << precision), z.im)).collect();
        let mut roots = Self { monic, real_places, points, precision, accuracy: None };
        roots.refine(0, pulse).map(|()| roots)
    }

    /// The polynomial's value at a point, times 2^(`precision`·degree).
    fn value(&self, point: &Gaussian) -> Gaussian {
        self.monic.iter().rev().enumerate().fold(Gaussian::default(), |sum, (k, coefficient)| {
            let product = times(&sum, point);
            Complex::new(product.re + (coefficient << (k * self.precision)), product.im)
        })
    }

    /// Wᵢ as a fraction, and the [`bits`] of the distance to the nearest other point.
    fn correction(&self, i: usize, point: &Gaussian) -> ((Gaussian, Gaussian), i64) {
        let (mut product, mut closest) = (Complex::new(IBig::ONE, IBig::ZERO), i64::MAX);
        for (_, other) in self.points.iter().enumerate().filter(|other| other.0 != i) {
            let difference = minus(point, other);
            (closest, product) = (closest.min(bits(&difference)), times(&product, &difference));
        }
        ((self.value(point), product), closest)
    }

    /// The coordinates of 1, y, …, yⁿ⁻¹ at one point, times 2^(`precision`·(n − 1)).
    fn powers(&self, point: &Gaussian, is_real: bool) -> Vec<Vec<IBig>> {
        let powers = std::iter::successors(Some(Complex::new(IBig::ONE, IBig::ZERO)), |power| {
            Some(times(power, point))
        });
        let scaled = |(missing, power): (usize, Gaussian)| {
            [power.re, power.im]
                .into_iter()
                .take(2 - usize::from(is_real))
                .map(|part| part << (missing * self.precision))
                .collect()
        };
        (0..self.points.len()).rev().zip(powers).map(scaled).collect()
    }

    /// Iterates until the accuracy is proved to be at least `wanted`.
    fn refine(&mut self, wanted: i64, pulse: Pulse<'_>) -> Result<(), Error> {
        let (degree, longest) =
            (self.points.len(), self.monic.iter().map(BitTest::bit_len).max().unwrap_or(0));
        // Points approach a cluster of roots by a bit or so in each round.
        for _ in 0..1000 + 4 * degree * longest.min(10_000) {
            if self.accuracy.is_some_and(|accuracy| accuracy >= wanted) {
                return Ok(());
            }
            pulse()?;
            let points = self.points.par_iter().enumerate().with_min_len(FEWEST_TO_A_TASK);
            let (fractions, distances): (Vec<_>, Vec<i64>) =
                points.map(|(i, point)| self.correction(i, point)).unzip();
            let closest = distances.into_iter().min().unwrap_or(i64::MAX);
            // In units, n·|Wᵢ| is below 2 to this power.
            let radius = fractions
                .iter()
                .map(|(value, product)| bits(value) - bits(product) + 2)
                .max()
                .unwrap_or(0)
                .max(0)
                + i64::from(degree.ilog2())
                + 1;
            // A disc around a point that is off the real line by more than its radius holds no real root.
            let complex = self
                .points
                .iter()
                .filter(|point| (&point.im).unsigned_abs().bit_len() as i64 > radius + 1)
                .count();
            let is_proved = closest > 0 && radius + 3 < closest && complex == degree - self.real_places;
            self.accuracy = is_proved.then_some(self.precision as i64 - radius);
            if self.accuracy.is_some_and(|accuracy| accuracy >= wanted) {
                self.points.sort_by_key(|point| (&point.im).unsigned_abs().bit_len() as i64 > radius + 1);
                return Ok(());
            }
            // A step can double the digits that are right.
            let right = (closest - radius).max(0) + 32;
            let more = if is_proved {
                (right - radius).min(wanted + 24 - self.precision as i64)
            } else {
                48 - radius.min(closest)
            }
            .max(0) as usize;
            for (index, (point, (value, product))) in self.points.iter_mut().zip(fractions).enumerate() {
                let step =
                    quotient(value, product, more).unwrap_or_else(|| Complex::new(index.into(), IBig::ONE));
                *point = Complex::new((&point.re << more) - step.re, (&point.im << more) - step.im);
            }
            self.precision += more;
        }
        Err(Error::limit("the complex roots of the polynomial are too close together to find"))
    }

    /// For each element: its values at the real roots, then the real and imaginary parts at those above the real line.
    pub fn evaluate(&mut self, basis: &Basis, pulse: Pulse<'_>) -> Result<Vec<Vec<IBig>>, Error> {
        // Within the discs a derivative is below n²·(largest coefficient)·max(1, |z|)ⁿ⁻².
        let degree = self.points.len();
        let reach = self.points.iter().map(|point| bits(point) + 3 - self.precision as i64).fold(2, i64::max);
        let term_bits = |(k, c): (usize, &IBig)| {
            if c.is_zero() { 0 } else { c.bit_len() as i64 + 1 + reach * (k as i64 - 1) }
        };
        let largest = basis
            .numerators
            .iter()
            .flat_map(|row| row.iter().enumerate().skip(1).map(term_bits))
            .max()
            .unwrap_or(0);
        let slope_bits = largest + 2 * i64::from(degree.ilog2() + 1) + 1 - basis.denominator.bit_len() as i64;
        self.refine(FRACTION_BITS as i64 + slope_bits.max(0), pulse)?;
        let scaled =
            |part: IBig| ((part << FRACTION_BITS) >> (self.precision * (degree - 1))) / &basis.denominator;
        let at_point = |(place, point): (usize, &Gaussian)| {
            let is_real = place < self.real_places;
            let powers = (is_real || point.im > IBig::ZERO).then(|| self.powers(point, is_real))?;
            Some(
                basis
                    .numerators
                    .iter()
                    .map(|numerator| combination(numerator, &powers).into_iter().map(scaled).collect())
                    .collect(),
            )
        };
        let values: Vec<Vec<Vec<IBig>>> =
            self.points.par_iter().enumerate().with_min_len(FEWEST_TO_A_TASK).filter_map(at_point).collect();
        Ok((0..basis.numerators.len())
            .map(|row| values.iter().flat_map(|values| values[row].clone()).collect())
            .collect())
    }
}

/// About a·2^`shift`/b, unless b is zero.
fn quotient(a: Gaussian, b: Gaussian, shift: usize) -> Option<Gaussian> {
    let dropped = (bits(&b) - (bits(&a) - bits(&b)).max(0) - shift as i64 - 16).max(0) as usize;
    let (a, conjugate) = (
        Complex::new((a.re << shift) >> dropped, (a.im << shift) >> dropped),
        Complex::new(b.re >> dropped, -(b.im >> dropped)),
    );
    let (product, size) =
        (times(&a, &conjugate), &conjugate.re * &conjugate.re + &conjugate.im * &conjugate.im);
    (!size.is_zero()).then(|| Complex::new(product.re / &size, product.im / size))
}

/// Points on the circles that the Newton polygon suggests, improved by Aberth's iteration where `f64` can hold it.
fn guesses(monic: &[IBig], precision: usize) -> Vec<Gaussian> {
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
