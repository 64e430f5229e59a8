//! Primality and a bounded, deterministic effort at factoring.

pub mod ecm;
mod factor;
mod primality;
mod remainders;
pub mod word;

use classbound_sieve::{is_prime, small_primes};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
pub use factor::{factorisation, is_proved_prime, rough_part};
pub use primality::{is_prime_under_grh, is_probable_prime, is_probably_squarefree, next_prime};
pub use remainders::Remainders;

/// `number`·2^`exponent`, nearly, however long the number is.
pub fn scaled_float(number: &IBig, exponent: i32) -> f64 {
    let dropped = number.bit_len().saturating_sub(62);
    libm::scalbn(i64::try_from(number >> dropped).unwrap_or_default() as f64, exponent + dropped as i32)
}

/// Divides out every factor `base` > 1 of a non-zero number, and counts them.
pub fn remove_factor(number: &mut UBig, base: &UBig) -> usize {
    if (&*number % base).is_zero() { number.remove(base).unwrap_or(0) } else { 0 }
}

/// The `exponent`-th root of a positive number, if it is an integer. `exponent` is a prime.
pub fn exact_root(number: &UBig, exponent: u64) -> Option<UBig> {
    // A power is a power modulo every prime, and most other numbers fail that at once.
    let moduli = (1..).map(|k| 2 * k * exponent + 1).filter(|&modulus| is_prime(modulus));
    if moduli.take(8).any(|modulus| word::power(number % modulus, (modulus - 1) / exponent, modulus) > 1) {
        return None;
    }
    Some(number.nth_root(exponent as usize)).filter(|root| root.pow(exponent as usize) == *number)
}

/// (root, k) with k a prime and rootᵏ = `number`, for a number with no factor below 2¹².
pub fn perfect_power(number: &UBig) -> Option<(UBig, usize)> {
    let largest = (number.bit_len() as u64 / 12).min(1 << 12);
    let mut exponents = small_primes().iter().take_while(|&&exponent| exponent <= largest);
    exponents.find_map(|&exponent| Some((exact_root(number, exponent)?, exponent as usize)))
}
