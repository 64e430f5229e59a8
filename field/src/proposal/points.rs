//! Approximates the complex roots of a monic polynomial to any precision, by Weierstrass's iteration.

use classbound_arith::parallel::Parallel;
use dashu_base::BitTest;
use dashu_int::IBig;
use num_complex::Complex;

use super::guesses::guesses;
use super::longest;
use crate::Error;
use crate::integers::Basis;
use crate::integers::proposed::RootSearch;
use crate::integers::roots::{FEWEST_TO_A_TASK, Gaussian, Points, bits, minus, times};
use classbound_arith::matrix::combination;
use classbound_arith::polynomial::compose;

/// The precision of the first points.
const FIRST_PRECISION: usize = 64;
/// Points keep this many bits more than it takes to tell them apart.
const RESOLUTION: i64 = 48;
/// Bits that absorb the rounding of one round.
const GUARD: i64 = 16;

type Pulse<'a> = &'a dyn Fn() -> Result<(), Error>;

#[derive(Clone)]
pub(crate) struct Iteration {
    monic: Vec<IBig>,
    points: Points,
    /// Each point seems to be within 2 to minus this of its own root.
    accuracy: Option<i64>,
    /// The two closest points are about 2 to this power apart.
    separation: i64,
}

impl RootSearch for Iteration {
    fn points(&self) -> &Points {
        &self.points
    }

    fn sharpen(&mut self, wanted: i64, pulse: Pulse<'_>) -> Result<(), Error> {
        let degree = self.points.values.len();
        let longest = self.monic.iter().map(BitTest::bit_len).max().unwrap_or(0);
        // Points approach a cluster of roots by a bit or so in each round.
        for _ in 0..1000 + 4 * degree * longest.min(10_000) {
            let wanted = wanted.max(RESOLUTION - self.separation);
            if self.accuracy.is_some_and(|accuracy| accuracy >= wanted) {
                return Ok(());
            }
            pulse()?;
            // A step can double the digits that are right.
            let reachable = self.accuracy.map_or(0, |accuracy| 2 * accuracy + self.separation + RESOLUTION);
            self.raise_precision(reachable.min(wanted).max(RESOLUTION - self.separation) + GUARD);
            self.step();
        }
        Err(Error::limit("the complex roots of the polynomial are too close together to find"))
    }

    fn copy(&self) -> Box<dyn RootSearch> {
        Box::new(self.clone())
    }
}

impl Iteration {
    pub fn new(monic: &[IBig]) -> Self {
        let degree = monic.len() - 1;
        let centre = -&monic[degree - 1] / degree;
        let shifted = compose(monic, &[centre.clone(), IBig::ONE]);
        // Roots of very different sizes would be crowded together by the shift.
        let is_shifted = shifted[0].bit_len() <= monic[0].bit_len() + degree;
        let mut values = guesses(if is_shifted { &shifted } else { monic }, FIRST_PRECISION);
        if is_shifted {
            values.iter_mut().for_each(|point| point.re += &centre << FIRST_PRECISION);
        }
        let points = Points { values, precision: FIRST_PRECISION };
        Self { monic: monic.to_vec(), points, accuracy: None, separation: 0 }
    }

    /// About the bits of the largest root before the point.
    pub fn longest_root(&self) -> usize {
        let longest = self.points.values.iter().map(bits).max().unwrap_or(0);
        (longest + 4 - self.points.precision as i64).max(0) as usize
    }

    /// About how many bits the coefficients of a polynomial can have beyond its values at the roots, by Lagrange's formula.
    pub fn cancelling_bits(&self) -> usize {
        let (points, precision) = (&self.points.values, self.points.precision as i64);
        let size: i64 = points.iter().map(|point| (bits(point) - precision).max(0) + 1).sum();
        let slope = |point: &Gaussian| -> i64 {
            points
                .iter()
                .filter(|other| *other != point)
                .map(|other| bits(&minus(point, other)) - precision - 1)
                .sum()
        };
        (size - points.iter().map(slope).min().unwrap_or(0)).max(0) as usize
    }

    fn raise_precision(&mut self, precision: i64) {
        let more = (precision.max(0) as usize).saturating_sub(self.points.precision);
        for (index, point) in self.points.values.iter_mut().enumerate() {
            // Points that are symmetric about the real line would stay so, whatever the roots are.
            *point = Complex::new(&point.re << more, (&point.im << more) + (index + 1));
        }
        self.points.precision += more;
    }

    fn step(&mut self) {
        let degree = self.points.values.len();
        let corrections = (0..degree).par_map_in_runs(FEWEST_TO_A_TASK, |place| self.correction(place));
        let (steps, distances): (Vec<Gaussian>, Vec<i64>) = corrections.into_iter().unzip();
        for (point, step) in self.points.values.iter_mut().zip(&steps) {
            *point = minus(point, step);
        }

        let precision = self.points.precision as i64;
        let spread = i64::from(degree.ilog2()) + 4;
        let longest_step = steps.iter().map(bits).max().unwrap_or(0) - precision;
        // A single root has no neighbour.
        self.separation = if degree == 1 { 0 } else { distances.into_iter().min().unwrap_or(0) - precision };
        let next_step = 2 * longest_step - self.separation + spread;
        self.accuracy = (next_step < longest_step).then_some((-next_step).min(precision - spread));
    }

    /// Wᵢ in units of the precision, and the bits of the distance to the nearest other point.
    fn correction(&self, place: usize) -> (Gaussian, i64) {
        let precision = self.points.precision as i64;
        let point = &self.points.values[place];
        let degree = self.points.values.len() as i64;

        // The product of the differences is `digits`·2^`exponent`.
        let kept = bits(point).max(precision) + GUARD;
        let mut digits = Complex::new(IBig::ONE, IBig::ZERO);
        let mut exponent = -precision * (degree - 1);
        let mut closest = i64::MAX;
        for (_, other) in self.points.values.iter().enumerate().filter(|other| other.0 != place) {
            let difference = minus(point, other);
            closest = closest.min(bits(&difference));
            digits = times(&digits, &difference);
            let dropped = (bits(&digits) - kept).max(0);
            digits = shifted(digits, -dropped);
            exponent += dropped;
        }

        // Horner's rule magnifies its rounding by the powers of the point, and the product divides it.
        let magnified = (bits(point) + 1 - precision).max(0) * (degree - 1) - (bits(&digits) + exponent);
        let fraction_bits = precision + magnified.max(0) + GUARD;
        let value = self.monic.iter().rev().fold(Gaussian::default(), |sum, coefficient| {
            let product = shifted(times(&sum, point), -precision);
            Complex::new(product.re + (coefficient << fraction_bits as usize), product.im)
        });
        let step = quotient(shifted(value, precision - fraction_bits - exponent), digits);
        (step.unwrap_or_else(|| Complex::new(place.into(), IBig::ONE)), closest)
    }

    /// Roughly the values of a basis at the infinite places, in units of 2^−`fraction_bits`.
    pub fn values(
        &mut self,
        basis: &Basis,
        fraction_bits: usize,
        pulse: Pulse<'_>,
    ) -> Result<Vec<Vec<IBig>>, Error> {
        let degree = basis.numerators.len();
        let cancelled = longest(&basis.numerators).saturating_sub(basis.denominator.bit_len());
        self.sharpen(0, pulse)?;
        let wanted = fraction_bits + cancelled + self.longest_root() * degree.saturating_sub(2);
        self.sharpen(wanted as i64 + GUARD, pulse)?;

        let precision = self.points.precision as i64;
        let kept = (fraction_bits + cancelled) as i64 + GUARD;
        let is_real = |point: &&Gaussian| (point.im.bit_len() as i64) < precision + self.separation - GUARD;
        let real = self.points.values.iter().filter(is_real).map(|point| (point, 1));
        let upper = self.points.values.iter().filter(|point| !is_real(point) && point.im > IBig::ZERO);

        let mut powers = vec![Vec::new(); degree];
        for (point, parts) in real.chain(upper.map(|point| (point, 2))) {
            let mut power = Complex::new(IBig::ONE << precision as usize, IBig::ZERO);
            for row in &mut powers {
                let short = shifted(power.clone(), kept - precision);
                row.extend([short.re, short.im].into_iter().take(parts));
                power = shifted(times(&power, point), -precision);
            }
        }
        if powers[0].len() != degree {
            return Err(Error::internal("complex roots without their conjugates"));
        }
        // Of a long denominator, only the leading bits matter.
        let dropped =
            basis.denominator.bit_len().saturating_sub(wanted + self.longest_root() + 2 * GUARD as usize);
        let denominator = &basis.denominator >> dropped;
        let row = |numerator: &Vec<IBig>| {
            let leading = Vec::from_iter(numerator.iter().map(|entry| entry >> dropped));
            let scaled = |value: IBig| (value >> (kept as usize - fraction_bits)) / &denominator;
            combination(&leading, &powers).into_iter().map(scaled).collect()
        };
        Ok(basis.numerators.iter().par_map_in_runs(FEWEST_TO_A_TASK, row))
    }
}

/// z·2^`exponent`, rounded down.
fn shifted(z: Gaussian, exponent: i64) -> Gaussian {
    let size = exponent.unsigned_abs() as usize;
    if exponent < 0 {
        Complex::new(z.re >> size, z.im >> size)
    } else {
        Complex::new(z.re << size, z.im << size)
    }
}

/// About a/b, unless b is zero.
fn quotient(a: Gaussian, b: Gaussian) -> Option<Gaussian> {
    let dropped = (bits(&b) - (bits(&a) - bits(&b)).max(0) - GUARD).max(0);
    let a = shifted(a, -dropped);
    let b = shifted(b, -dropped);
    let size = &b.re * &b.re + &b.im * &b.im;
    let product = times(&a, &Complex::new(b.re, -b.im));
    (!size.is_zero()).then(|| Complex::new(product.re / &size, product.im / size))
}
