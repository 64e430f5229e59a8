//! Foretells how long a search takes, in seconds of one core. It may be off by a factor of ten.

use classbound_field::Field;
use dashu_base::BitTest;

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
pub(crate) fn seconds_for(field: &Field) -> f64 {
    let degree = field.polynomial().degree();
    let usual = seconds_of_search(degree, field.discriminant().bit_len());
    if !crate::method::DEGREES_FOR_A_SPAN.contains(&degree) {
        return usual;
    }
    let bits_in_a_span =
        18.5 + 0.29 * field.polynomial_discriminant().bit_len() as f64 - 0.35 * degree as f64;
    usual.min(seconds_in_lattices(bits_in_a_span.max(4.0)))
}
