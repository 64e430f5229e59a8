//! Foretells how long a search takes, in seconds of one core. It may be off by a factor of ten.

use classbound_field::Field;
use classbound_field::integers::Integers;
use dashu_base::BitTest;

use crate::method::{DEGREES_FOR_A_SPAN, best_span, bits_of_sums};

/// The bits of the norm of a short element: about those of Minkowski's bound.
pub(crate) fn norm_bits(degree: usize, discriminant_bits: usize) -> f64 {
    (discriminant_bits as f64 / 2.0 - 1.2 * (degree as f64 - 2.0)).max(4.0)
}

/// √(log N · log log N) for norms N of this length. Factor bases and times are exponential in it.
pub(crate) fn hardness(norm_bits: f64) -> f64 {
    let log = norm_bits * std::f64::consts::LN_2;
    libm::sqrt(log * libm::log(log))
}

/// For lattices with these [`norm_bits`]. A higher degree has shorter norms than that and dearer steps, which about cancel.
fn seconds_in_lattices(norm_bits: f64) -> f64 {
    10.0 * libm::exp(1.45 * (hardness(norm_bits) - 16.5))
}

/// From the size of the discriminant alone, as if no span served.
pub(crate) fn seconds_of_search(degree: usize, discriminant_bits: usize) -> f64 {
    let bits = norm_bits(degree, discriminant_bits);
    // This is the hardness of 40 digits.
    let excess = hardness(bits) - 13.3;
    match degree {
        2 => 0.05 * libm::exp(1.28 * excess),
        // The lattice sieve has values of about half the length.
        3 if excess > 0.0 => 0.1 * libm::exp(0.68 * excess),
        _ => seconds_in_lattices(bits),
    }
}

/// Before the ring of integers is known. A short polynomial has a span, whose norms grow with the polynomial's own discriminant.
pub fn seconds_for(field: &Field) -> f64 {
    seconds_with_a_span(field, field.polynomial_discriminant().bit_len())
}

/// If the field has a polynomial with a discriminant of this length.
fn seconds_with_a_span(field: &Field, polynomial_bits: usize) -> f64 {
    let degree = field.polynomial().degree();
    let usual = seconds_of_search(degree, field.discriminant().bit_len());
    let bits_in_a_span = 18.5 + 0.29 * polynomial_bits as f64 - 0.35 * degree as f64;
    if DEGREES_FOR_A_SPAN.contains(&degree) {
        usual.min(seconds_in_lattices(bits_in_a_span.max(4.0)))
    } else {
        usual
    }
}

/// For sums of five elements with norms of this length. At a complex place a sum is seldom tiny, so there fewer are far below the mean.
fn seconds_of_sums(field: &Field, bits: f64) -> f64 {
    let complex_share = 2.0 * field.signature().1 as f64 / field.polynomial().degree() as f64;
    20.0 * libm::exp((bits * (1.0 + 0.75 * complex_share) - 95.0) / 4.0)
}

/// No ring of integers with this discriminant would take much less: it might have a short polynomial, or an orthogonal basis.
pub fn seconds_at_best(field: &Field) -> f64 {
    let (degree, discriminant_bits) = (field.polynomial().degree() as f64, field.discriminant().bit_len());
    // The mean logarithm of a normal variable is below that of its deviation, by these bits for a real and a complex one.
    let (real, complex) = field.signature();
    let below = 0.92 * real as f64 + 0.42 * 2.0 * complex as f64;
    let bits_of_sums = (discriminant_bits as f64 + degree * libm::log2(5.0 / degree)) / 2.0 - below;
    seconds_with_a_span(field, discriminant_bits).min(seconds_of_sums(field, bits_of_sums))
}

/// By the method that would be chosen.
pub fn seconds_in(integers: &Integers) -> f64 {
    let (field, degree) = (integers.field(), integers.degree());
    match (best_span(integers).0, bits_of_sums(integers)) {
        (Some((_, bits)), _) => seconds_in_lattices(bits + degree as f64 - 7.0),
        (None, Some(bits)) => seconds_of_sums(field, bits),
        (None, None) => seconds_of_search(degree, field.discriminant().bit_len()),
    }
}
