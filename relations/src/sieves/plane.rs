//! Chooses two elements u and v such that the norm of a·u + b·v is a constant times a binary form F(a, b) with small values.
//!
//! A cubic ring always has them: F is then its index form (Delone and Faddeev), with coefficients near Δ^(1/4) in the mean. In a higher
//! degree, F is a short polynomial of the field, if it has one.

use classbound_arith::integer::scaled_float;
use classbound_arith::matrix::determinant;
use classbound_arith::polynomial::content;
use classbound_field::integers::{Element, Integers};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// Forms are compared on about so many points.
pub(super) const TYPICAL_AREA: f64 = (1_u64 << 36) as f64;
/// A second real root gets a window if its values are at most this much longer.
const WINDOW_EXCESS_BITS: f64 = 4.0;
const SAMPLES: usize = 64;

/// The points (a + shift·b, b) at which (a − centre·b)²/skew + skew·b² is small.
#[derive(Clone)]
pub(super) struct Window {
    pub shift: IBig,
    pub centre: f64,
    pub skew: f64,
}

pub(crate) struct Plane {
    /// The coefficient of aᵏ·bⁿ⁻ᵏ, for each k.
    pub(super) form: Vec<IBig>,
    /// u, which is a positive integer, and v.
    pub(super) basis: [Element; 2],
    pub(super) windows: Vec<Window>,
    /// The mean length of F at the best [`TYPICAL_AREA`] points.
    pub bits: f64,
}

pub(super) fn value(form: &[IBig], a: &IBig, b: &IBig) -> IBig {
    let (mut sum, mut power) = (form[form.len() - 1].clone(), b.clone());
    for coefficient in form[..form.len() - 1].iter().rev() {
        sum = sum * a + coefficient * &power;
        power *= b;
    }
    sum
}

/// The form that takes the values of F at i·first + j·second.
pub(super) fn substituted(form: &[IBig], first: &[IBig; 2], second: &[IBig; 2]) -> Vec<IBig> {
    let times_linear = |form: &[IBig], coordinate: usize| {
        let mut product = vec![IBig::ZERO; form.len() + 1];
        for (place, coefficient) in form.iter().enumerate() {
            product[place] += coefficient * &second[coordinate];
            product[place + 1] += coefficient * &first[coordinate];
        }
        product
    };
    let (mut sum, mut power) = (vec![form[form.len() - 1].clone()], vec![IBig::ONE]);
    for coefficient in form[..form.len() - 1].iter().rev() {
        (sum, power) = (times_linear(&sum, 0), times_linear(&power, 1));
        sum.iter_mut().zip(&power).for_each(|(sum, term)| *sum += coefficient * term);
    }
    sum
}

/// The norm of t·scale + v as a polynomial in t, by Newton's interpolation.
fn norm_form(integers: &Integers, scale: &IBig, v: &Element) -> Vec<IBig> {
    let degree = integers.degree();
    let norm = |t: usize| {
        let mut element = v.clone();
        element[0] += scale * t;
        determinant(integers.multiples(&element), degree)
    };
    let mut differences: Vec<IBig> = (0..=degree).map(norm).collect();
    for order in 1..=degree {
        for place in (order..=degree).rev() {
            differences[place] = (&differences[place] - &differences[place - 1]) / order;
        }
    }

    let mut polynomial: Vec<IBig> = Vec::new();
    for (node, difference) in differences.into_iter().enumerate().rev() {
        polynomial.insert(0, difference);
        for place in 0..polynomial.len() - 1 {
            let term = &polynomial[place + 1] * node;
            polynomial[place] -= term;
        }
    }
    let common = content(&polynomial);
    polynomial.into_iter().map(|coefficient| coefficient / &common).collect()
}

fn rounded(number: f64) -> IBig {
    let exponent = (libm::log2(number.abs().max(1.0)) as i32 - 60).max(0);
    IBig::from(libm::ldexp(number, -exponent).round() as i64) << exponent as usize
}

/// Julia's point: the x and s for which Π (|x − root|² + s²)/s is least.
fn round_window(roots: &[(f64, f64)]) -> Window {
    let mut centre = roots.iter().map(|root| root.0).sum::<f64>() / roots.len() as f64;
    let distance = |centre: f64, &(real, imaginary): &(f64, f64)| (centre - real).powi(2) + imaginary.powi(2);
    let mut square = roots.iter().map(|root| distance(centre, root)).sum::<f64>();
    for _ in 0..400 {
        let weights: Vec<f64> = roots.iter().map(|root| 1.0 / (distance(centre, root) + square)).collect();
        let mean = |values: &dyn Fn(&(f64, f64)) -> f64| {
            roots.iter().zip(&weights).map(|(root, weight)| values(root) * weight).sum::<f64>()
                / weights.iter().sum::<f64>()
        };
        centre = mean(&|root| root.0);
        square = mean(&|root| distance(centre, root));
    }
    let is_usable = centre.is_finite() && square.is_normal();
    let (centre, skew) = if is_usable { (centre, square.sqrt()) } else { (0.0, 1.0) };
    Window { shift: rounded(centre), centre: centre - centre.round(), skew }
}

/// The row b = 1 around a real root, which Newton's method makes exact.
fn root_window(form: &[IBig], root: f64) -> Window {
    let derivative: Vec<IBig> =
        form.iter().zip(0_usize..).skip(1).map(|(coefficient, k)| coefficient * k).collect();
    let mut shift = rounded(root);
    for _ in 0..8 {
        let slope = value(&derivative, &shift, &IBig::ONE);
        if !slope.is_zero() {
            shift -= value(form, &shift, &IBig::ONE) / slope;
        }
    }
    Window { shift, centre: 0.0, skew: TYPICAL_AREA * TYPICAL_AREA }
}

impl Window {
    fn mean_bits(&self, form: &[IBig]) -> f64 {
        let rows = (TYPICAL_AREA / (2.0 * self.skew)).sqrt().clamp(1.0, TYPICAL_AREA);
        let mut random = fastrand::Rng::with_seed(0);
        let bits = |_| {
            let b = 1 + random.u64(..rows as u64);
            let a = self.centre * b as f64 + (random.f64() - 0.5) * TYPICAL_AREA / rows;
            value(form, &(rounded(a) + &self.shift * b), &b.into()).bit_len()
        };
        (0..SAMPLES).map(bits).sum::<usize>() as f64 / SAMPLES as f64
    }
}

impl Plane {
    /// The best one that the field is known to have. The degree must be at least 3.
    pub fn best(integers: &Integers) -> Self {
        let given = integers.field().polynomial().leading().unsigned_abs();
        let scaled_root = integers.element(&[IBig::ZERO, given.clone().into()], &UBig::ONE).0;
        let mut pairs =
            vec![(given.into(), scaled_root), (IBig::ONE, integers.presentation().powers[1].clone())];
        if integers.degree() == 3 {
            // ω₁ less this integer has a rational product with ω₂ less another.
            let products = integers.matrix_of(&integers.basis_elements()[1]);
            pairs = vec![(
                (&products[1][2]).unsigned_abs().into(),
                vec![-&products[2][2], IBig::ONE, IBig::ZERO],
            )];
        }
        let planes = pairs.into_iter().map(|(scale, v)| Self::of(integers, scale, v));
        planes.min_by(|a, b| a.bits.total_cmp(&b.bits)).expect("there is always a pair")
    }

    fn of(integers: &Integers, scale: IBig, v: Element) -> Self {
        let form = norm_form(integers, &scale, &v);
        let values = integers.embeddings().rough(&v);
        let (real, complex) = values.split_at(integers.embeddings().real_places);
        let factor = -1.0 / scaled_float(&scale, 0);
        let mut roots: Vec<(f64, f64)> = real.iter().map(|value| (value * factor, 0.0)).collect();
        for pair in complex.chunks(2) {
            let factor = factor * std::f64::consts::FRAC_1_SQRT_2;
            roots.extend([(pair[0] * factor, pair[1] * factor); 2]);
        }

        let measured = |window: Window| (window.mean_bits(&form), window);
        let round = measured(round_window(&roots));
        let mut rows: Vec<(f64, Window)> =
            roots[..real.len()].iter().map(|root| measured(root_window(&form, root.0))).collect();
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));

        // A form that is too skew for a second row is smallest around its real roots.
        let (bits, windows) = match rows.first() {
            Some(&(best, _)) if best + WINDOW_EXCESS_BITS / 2.0 < round.0 => (
                best,
                rows.into_iter().filter(|row| row.0 <= best + WINDOW_EXCESS_BITS).map(|row| row.1).collect(),
            ),
            _ => (round.0, vec![round.1]),
        };
        Self { form, basis: [integers.integer(scale), v], windows, bits }
    }
}
