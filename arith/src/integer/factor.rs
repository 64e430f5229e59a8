//! Establishes the complete factorisation of an integer, with every prime proved.

use classbound_sieve::{is_prime, small_primes};
use dashu_base::{BitTest, Gcd};
use dashu_int::UBig;

use super::{ecm, is_probable_prime, perfect_power, remove_factor, word};
use crate::Error;
use crate::modular::{Residues, Ring};

/// [`perfect_power`] needs the primes below 2¹² gone.
const TRIAL_PRIMES: usize = 564;

/// A positive number without its primes below 2¹², unless it is short anyway.
pub fn rough_part(number: &UBig) -> UBig {
    let mut rest = number.clone();
    for &prime in small_primes()[..TRIAL_PRIMES].iter().take_while(|_| number.bit_len() > 48) {
        remove_factor(&mut rest, &prime.into());
    }
    rest
}

/// The primes of a positive number with their exponents, in increasing order. `pulse` is called between attempts.
pub fn factorisation(
    number: &UBig,
    pulse: &dyn Fn() -> Result<(), Error>,
) -> Result<Vec<(UBig, usize)>, Error> {
    let (mut rest, mut found) = (number.clone(), Vec::new());
    for &prime in small_primes()[..TRIAL_PRIMES].iter().take_while(|_| number.bit_len() > 64) {
        if &rest % prime == 0 {
            found.push((prime.into(), remove_factor(&mut rest, &prime.into())));
        }
    }
    let mut pending = vec![rest.clone()];
    while let Some(part) = pending.pop() {
        let primes = if let Ok(short) = u64::try_from(&part) {
            word::prime_factors(short).into_iter().map(|factor| factor.0.into()).collect()
        } else if let Some((root, _)) = perfect_power(&part) {
            pending.push(root);
            continue;
        } else if is_proved_prime(&part, &UBig::ONE, pulse)? {
            vec![part]
        } else {
            let factor = ecm::find_factor_patiently(&part, pulse)?;
            pending.extend([&part / &factor, factor]);
            continue;
        };
        for prime in primes {
            let exponent = remove_factor(&mut rest, &prime);
            found.extend((exponent > 0).then_some((prime, exponent)));
        }
    }
    found.sort();
    if rest.is_one() { Ok(found) } else { Err(Error::internal("a factorisation that is not complete")) }
}

/// Whether a number is prime. `known` is 1, or a proved prime that divides the number less one.
///
/// Above 2⁶⁴ this is Pocklington's test: if for each prime q of N − 1 some a has a^(N−1) ≡ 1 and a^((N−1)/q) − 1 prime to
/// N, then every prime of N is 1 modulo N − 1.
pub fn is_proved_prime(
    number: &UBig,
    known: &UBig,
    pulse: &dyn Fn() -> Result<(), Error>,
) -> Result<bool, Error> {
    if let Ok(short) = u64::try_from(number) {
        return Ok(is_prime(short));
    }
    if !is_probable_prime(number) {
        return Ok(false);
    }
    let (ring, order) = (Residues(number.clone()), number - 1_u8);
    let others = factorisation(&(&order / known), pulse)?.into_iter().map(|factor| factor.0);
    let has_witness = |prime: UBig| {
        small_primes()[..1000].iter().any(|&base| {
            let root = ring.power(&base.into(), &(&order / &prime));
            ring.power(&root, &prime).is_one() && ring.sub(&root, &UBig::ONE).gcd(number).is_one()
        })
    };
    Ok(others.chain((!known.is_one()).then(|| known.clone())).all(has_witness))
}
