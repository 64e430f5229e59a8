//! The fields that the benchmarks run on. All are made from a seed or a formula.
//!
//! ```
//! let cubic = classbound_bench::dense(3, 100.0);
//! assert_eq!(classbound::Field::parse(&cubic)?.degree(), 3);
//! # Ok::<(), classbound::Error>(())
//! ```

use std::f64::consts::{LN_2, LN_10};

/// The expanded polynomial, so that no run is told how it was made.
///
/// # Panics
/// If the text is not a polynomial.
pub fn expanded(text: &str) -> String {
    classbound_field::parse(text).expect("the benchmarks' own polynomials parse").polynomial.to_string()
}

fn random_integer(random: &mut fastrand::Rng, bits: usize) -> String {
    let words = (0..bits.div_ceil(32))
        .map(|k| format!("{}*2^{}", random.u32(..) >> (32 * (k + 1)).saturating_sub(bits), 32 * k));
    format!("(2^{bits} + {})", words.collect::<Vec<_>>().join(" + "))
}

/// A monic polynomial with random coefficients, whose discriminant has about this logarithm.
pub fn dense(degree: usize, log_discriminant: f64) -> String {
    let (mut random, n) = (fastrand::Rng::with_seed(degree as u64), degree as f64);
    let bits = ((log_discriminant - n * n.ln()) / (2.0 * n - 2.0) / LN_2).max(2.0) as usize;
    let term = |power: usize| {
        format!(" {} {}*x^{power}", if random.bool() { '+' } else { '-' }, random_integer(&mut random, bits))
    };
    expanded(&format!("x^{degree}{}", (0..degree).map(term).collect::<String>()))
}

/// An imaginary quadratic field whose discriminant is a random number, or a prime, of this length.
pub fn quadratic(bits: usize, prime: bool) -> String {
    let number = random_integer(&mut fastrand::Rng::with_seed(bits as u64), bits - 3);
    expanded(&if prime { format!("x^2 + nextprime({number})") } else { format!("x^2 + 1 + 2*({number})") })
}

/// x⁶ + 108p², the Galois closure of x³ − 2p.
pub fn sextic(log_discriminant: f64) -> String {
    expanded(&format!("x^6 + 108*nextprime(10^{})^2", (log_discriminant / 4.0 / LN_10) as u32))
}

/// The paper's x²¹ − p.
pub fn degree_21(log_discriminant: f64) -> String {
    expanded(&format!("x^21 - nextprime(10^{})", (log_discriminant / 20.0 / LN_10) as u32))
}

/// A monic polynomial with random coefficients, whose field has a discriminant of so many digits.
pub fn random_field(degree: usize, digits: u32, seed: u64) -> String {
    let (mut random, n) = (fastrand::Rng::with_seed(seed), degree as f64);
    let typical = ((f64::from(digits) * LN_10 - n * n.ln()) / (2.0 * n - 2.0)).exp();
    // What does not fit in a word is drawn digit by digit.
    let more_digits = (typical.log10() - 17.0).max(0.0) as i32;
    loop {
        let size = ((2.0 * typical * random.f64() / 10_f64.powi(more_digits)) as i64).max(1);
        let terms = (0..degree).map(|power| {
            let last: String = (0..more_digits).map(|_| random.digit(10)).collect();
            format!(" + ({}{last})*x^{power}", random.i64(-size..=size))
        });
        let text = expanded(&format!("x^{degree}{}", terms.collect::<String>()));
        if has_digits(&text, digits) {
            return text;
        }
    }
}

/// A quadratic field with a random discriminant of so many digits.
pub fn random_quadratic(digits: u32, is_real: bool, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    loop {
        let number: String = (1..digits).map(|_| random.digit(10)).collect();
        let text = expanded(&format!("x^2 {} 1{number}", if is_real { '-' } else { '+' }));
        if has_digits(&text, digits) {
            return text;
        }
    }
}

fn has_digits(text: &str, digits: u32) -> bool {
    let length = |field: classbound::Field| field.discriminant().to_string().trim_start_matches('-').len();
    classbound::Field::parse(text).is_ok_and(|field| length(field) == digits as usize)
}
