//! Establishes the values of a basis at the complex roots of a monic polynomial g, to within 4 units of any power of 2.
//!
//! For distinct points zᵢ put Wᵢ = g(zᵢ)/Π(zᵢ − zⱼ). If the discs of radius n·|Wᵢ| around the zᵢ are disjoint, each holds
//! one root (Braess and Hadeler). The points are only a proposal. They are Gaussian integers over a power of 2, so the
//! discs are exact.

use classbound_arith::matrix::combination;
use classbound_arith::parallel::Parallel;
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;
use num_complex::Complex;

use super::Basis;

/// The first values are in units of 2 to minus this.
pub(super) const FRACTION_BITS: usize = 128;
/// Fewer roots, or elements of the basis, are not worth another thread.
pub(crate) const FEWEST_TO_A_TASK: usize = 4;

pub(crate) type Gaussian = Complex<IBig>;

/// One point for each root, in units of 2^−`precision`.
#[derive(Clone)]
pub(crate) struct Points {
    pub values: Vec<Gaussian>,
    pub precision: usize,
}

/// The b with 2ᵇ⁻¹ ≤ |integer| < 2ᵇ, or 0 for zero.
fn length(integer: &IBig) -> i64 {
    integer.unsigned_abs().bit_len() as i64
}

/// A b with 2ᵇ⁻¹ ≤ |z| < 2ᵇ⁺¹, unless z is zero.
pub(crate) fn bits(z: &Gaussian) -> i64 {
    length(&z.re).max(length(&z.im))
}

pub(crate) fn times(a: &Gaussian, b: &Gaussian) -> Gaussian {
    Complex::new(&a.re * &b.re - &a.im * &b.im, &a.re * &b.im + &a.im * &b.re)
}

pub(crate) fn minus(a: &Gaussian, b: &Gaussian) -> Gaussian {
    Complex::new(&a.re - &b.re, &a.im - &b.im)
}

impl Points {
    /// An a such that the values of the basis move by at most one unit while a point moves by 2⁻ᵃ.
    pub(super) fn accuracy_for(&self, basis: &Basis, fraction_bits: usize) -> i64 {
        // Within 1 of a point, |z| is below 2 to this power.
        let size_bits =
            self.values.iter().map(|point| bits(point) + 3 - self.precision as i64).fold(2, i64::max);
        let term_bits = |(power, coefficient): (usize, &IBig)| {
            if coefficient.is_zero() { 0 } else { length(coefficient) + size_bits * (power as i64 - 1) }
        };
        let terms = basis.numerators.iter().flat_map(|row| row.iter().enumerate().skip(1).map(term_bits));

        // A derivative has fewer than n terms, each with a factor below n.
        let degree_bits = i64::from(self.values.len().ilog2()) + 1;
        let least_denominator_bits = basis.denominator.bit_len() as i64 - 1;
        let slope_bits = terms.max().unwrap_or(0) + 2 * degree_bits - least_denominator_bits;
        fraction_bits as i64 + slope_bits.max(0)
    }

    /// For each element: its values at the real roots, then the real and imaginary parts at those above the real line.
    ///
    /// `None` if the points are not shown to be close enough to the roots.
    pub(super) fn evaluate(
        &self,
        monic: &[IBig],
        real_places: usize,
        basis: &Basis,
        fraction_bits: usize,
    ) -> Option<Vec<Vec<IBig>>> {
        let radius_bits = self.radius_of_disjoint_discs(monic)?;
        if self.precision as i64 - radius_bits < self.accuracy_for(basis, fraction_bits) {
            return None;
        }
        let places = self.places(radius_bits, real_places)?;

        // The distance to the root, the rounding of the powers and each of the two divisions cost less than a unit.
        let scaled = |part: IBig| ((part << fraction_bits) >> self.precision) / &basis.denominator;
        let at_place = |(place, point): (usize, &&Gaussian)| -> Vec<Vec<IBig>> {
            let powers = self.powers(point, if place < real_places { 1 } else { 2 });
            let value =
                |numerator: &Vec<IBig>| combination(numerator, &powers).into_iter().map(scaled).collect();
            basis.numerators.iter().map(value).collect()
        };
        let values: Vec<_> = places.iter().enumerate().par_map_in_runs(FEWEST_TO_A_TASK, at_place);
        let of_element = |element: usize| values.iter().flat_map(|values| values[element].clone()).collect();
        Some((0..basis.numerators.len()).map(of_element).collect())
    }

    /// An r such that the discs of 2ʳ units around the points are disjoint, and each holds a root.
    fn radius_of_disjoint_discs(&self, monic: &[IBig]) -> Option<i64> {
        let degree = monic.len() - 1;
        let at_place = |place| self.correction_and_distance(monic, place);
        let (corrections, distances): (Vec<i64>, Vec<i64>) =
            (0..self.values.len()).par_map_in_runs(FEWEST_TO_A_TASK, at_place).into_iter().unzip();

        let radius_bits = corrections.into_iter().fold(0, i64::max) + i64::from(degree.ilog2()) + 1;
        // Two points are at least 2^(distance − 1) apart, which must exceed two radii.
        let are_disjoint = distances.into_iter().all(|distance| distance - 1 > radius_bits + 1);
        (self.values.len() == degree && are_disjoint).then_some(radius_bits)
    }

    /// A b such that |Wᵢ| is below 2ᵇ units, and the [`bits`] of the distance from zᵢ to the nearest other point.
    fn correction_and_distance(&self, monic: &[IBig], place: usize) -> (i64, i64) {
        let point = &self.values[place];
        let mut value = Gaussian::default();
        for (steps, coefficient) in monic.iter().rev().enumerate() {
            value = times(&value, point);
            value.re += coefficient << (steps * self.precision);
        }

        let mut product = Complex::new(IBig::ONE, IBig::ZERO);
        let mut distance = i64::MAX;
        for (_, other) in self.values.iter().enumerate().filter(|other| other.0 != place) {
            let difference = minus(point, other);
            distance = distance.min(bits(&difference));
            product = times(&product, &difference);
        }
        ((bits(&value) + 1) - (bits(&product) - 1), distance)
    }

    /// The points of the real roots, and then those of the roots above the real line.
    ///
    /// A disc that misses the real line holds no real root. If only r₁ discs are left, they hold the r₁ real ones.
    fn places(&self, radius_bits: i64, real_places: usize) -> Option<Vec<&Gaussian>> {
        let misses_real_line = |point: &&Gaussian| length(&point.im) - 1 > radius_bits;
        let (complex, real): (Vec<&Gaussian>, Vec<&Gaussian>) =
            self.values.iter().partition(misses_real_line);
        let upper = complex.into_iter().filter(|point| point.im > IBig::ZERO);
        (real.len() == real_places).then(|| real.into_iter().chain(upper).collect())
    }

    /// The real part, or both parts, of 1, z, …, zⁿ⁻¹, in the units of the points.
    ///
    /// Each step rounds by less than √2 units. So zᵏ is off by no more than [`Self::accuracy_for`] allows for a point that moves by √2 units,
    /// and the discs have a radius of 2 at least.
    fn powers(&self, point: &Gaussian, parts: usize) -> Vec<Vec<IBig>> {
        let mut power = Complex::new(IBig::ONE << self.precision, IBig::ZERO);
        let mut rows = Vec::new();
        for _ in 0..self.values.len() {
            let Complex { re, im } = times(&power, point);
            rows.push([power.re, power.im].into_iter().take(parts).collect());
            power = Complex::new(re >> self.precision, im >> self.precision);
        }
        rows
    }
}
