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
    random_polynomials(degree, digits, true, seed).next().unwrap_or_default()
}

/// Any number of such polynomials, which need not be monic.
fn random_polynomials(degree: usize, digits: u32, is_monic: bool, seed: u64) -> impl Iterator<Item = String> {
    let (mut random, n) = (fastrand::Rng::with_seed(seed), degree as f64);
    let typical = ((f64::from(digits) * LN_10 - n * n.ln()) / (2.0 * n - 2.0)).exp();
    // What does not fit in a word is drawn digit by digit.
    let more_digits = (typical.log10() - 17.0).max(0.0) as i32;
    let draw = move || {
        let size = ((2.0 * typical * random.f64() / 10_f64.powi(more_digits)) as i64).max(1);
        let terms = (0..degree + usize::from(!is_monic)).map(|power| {
            let last: String = (0..more_digits).map(|_| random.digit(10)).collect();
            format!(" + ({}{last})*x^{power}", random.i64(-size..=size))
        });
        expanded(&format!("x^{degree}{}", terms.collect::<String>()))
    };
    std::iter::repeat_with(draw).filter(move |text| has_digits(text, digits))
}

/// The first of those whose discriminant is easy to factor, as the units need.
pub fn factored_field(degree: usize, digits: u32, is_monic: bool, seed: u64) -> String {
    random_polynomials(degree, digits, is_monic, seed).find(|text| is_factored(text)).unwrap_or_default()
}

/// xⁿ − p, with a discriminant of about so many digits.
pub fn pure_field(degree: usize, digits: u32) -> String {
    let n = degree as f64;
    let size = 10_f64.powf((f64::from(digits) - 0.5 - n * n.log10()) / (n - 1.0));
    expanded(&format!("x^{degree} - nextprime({})", size as u64))
}

/// The field of the sum of two roots of x⁵ + ax³ + bx² + cx + d, which has degree 10.
pub fn resolvent_field(digits: u32, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let draw = || {
        let size = 10_f64.powf(f64::from(digits) / 24.0 * (0.7 + 0.4 * random.f64())) as i64;
        let [a, b, c, d] = [(); 4].map(|()| format!("({})", random.i64(-size..=size)));
        expanded(&format!(
            "x^10 + 3*{a}*x^8 + {b}*x^7 + 3*({a}^2 - {c})*x^6 + (2*{a}*{b} - 11*{d})*x^5 + ({a}^3 - {b}^2 - 2*{a}*{c})*x^4 \
             + ({a}^2*{b} - 4*{b}*{c} - 4*{a}*{d})*x^3 + ({a}^2*{c} - {a}*{b}^2 - 4*{c}^2 + 7*{b}*{d})*x^2 \
             + (4*{c}*{d} - {b}^3 - {a}^2*{d})*x + {a}*{b}*{d} - {b}^2*{c} - {d}^2"
        ))
    };
    std::iter::repeat_with(draw)
        .find(|text| has_digits(text, digits) && is_factored(text))
        .unwrap_or_default()
}

fn is_factored(text: &str) -> bool {
    classbound::Field::parse(text).is_ok_and(|field| field.discriminant_exact())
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
