//! The test of Baillie, Pomerance, Selfridge and Wagstaff. No bound depends on its answer above 2⁶⁴. And Miller's test, which proves.

use classbound_sieve::{is_prime, primes_between, small_primes};
use dashu_base::BitTest;
use dashu_int::UBig;
use dashu_int::monty::{Montgomery, MontgomeryRepr};
use rayon::prelude::*;

use super::exact_root;
use crate::{Error, Phase, Watch};

/// A proof below 2⁶⁴. Above, a test that no composite is known to pass.
pub fn is_probable_prime(number: &UBig) -> bool {
    if let Ok(word) = u64::try_from(number) {
        return is_prime(word);
    }
    if small_primes()[..30].iter().any(|&prime| number % prime == 0) {
        return false;
    }
    let ring = MontgomeryRepr::new(number.clone());
    passes_strong_test(&ring, number) && exact_root(number, 2).is_none() && passes_lucas_test(&ring, number)
}

/// Miller's test, for a number above 2⁶⁴. Under GRH, a composite fails the strong test to some prime base below 2·log²n (Bach, 1990).
pub fn is_prime_under_grh(
    number: &UBig,
    pulse: &(dyn Fn() -> Result<(), Error> + Sync),
) -> Result<bool, Error> {
    if !is_probable_prime(number) {
        return Ok(false);
    }
    let ring = MontgomeryRepr::new(number.clone());
    let (odd, twos) = odd_part(number - 1_u8);
    let passes = |&base: &u64| {
        pulse()?;
        Ok(ends_in_minus_one(ring.reduce(base).pow(&odd), &ring.reduce(1_u8), twos))
    };
    // 0.961 exceeds 2·log²2.
    let largest = (number.bit_len() as u64).pow(2) * 961 / 1000 + 1;
    primes_between(0, largest).par_iter().map(passes).try_reduce(|| true, |all, one| Ok(all && one))
}

/// Whether an odd number passes Fermat's test to base 2, at a third of the cost of a primality test.
///
/// The square of a prime divides such a number only if the prime is Wieferich's. The only ones known are 1093
/// and 3511, and there is no other below 10¹⁹.
pub fn is_probably_squarefree(odd: &UBig) -> bool {
    [1093_u64, 3511].iter().all(|prime| odd % (prime * prime) != 0)
        && passes_strong_test(&MontgomeryRepr::new(odd.clone()), odd)
}

fn odd_part(even: UBig) -> (UBig, usize) {
    let twos = even.trailing_zeros().unwrap_or(0);
    (even >> twos, twos)
}

/// Miller and Rabin's test to base 2, where multiplying by the base is an addition.
fn passes_strong_test(ring: &MontgomeryRepr, number: &UBig) -> bool {
    let (odd, twos) = odd_part(number - 1_u8);
    let one = ring.reduce(1_u8);
    let power = (0..odd.bit_len())
        .rev()
        .fold(one.clone(), |power, bit| if odd.bit(bit) { power.sqr().dbl() } else { power.sqr() });
    ends_in_minus_one(power, &one, twos)
}

/// Whether the odd power of a base is 1, or comes to −1 in fewer than so many squarings.
fn ends_in_minus_one<'a>(mut power: Montgomery<'a>, one: &Montgomery<'a>, twos: usize) -> bool {
    power == *one
        || (0..twos).any(|_| {
            let found = (&power + one).is_zero();
            power = power.sqr();
            found
        })
}

/// The almost extra strong Lucas test, with Q = 1 and the least P ≥ 3 for which P² − 4 is not a square.
fn passes_lucas_test(ring: &MontgomeryRepr, number: &UBig) -> bool {
    let Some(parameter) = (3_u64..1 << 20).find(|p| jacobi(p * p - 4, number) == -1) else { return false };
    let (odd, twos) = odd_part(number + 1_u8);
    let (two, parameter) = (ring.reduce(2_u8), ring.reduce(parameter));
    let (mut value, mut next) = (two.clone(), parameter.clone());
    for bit in (0..odd.bit_len()).rev() {
        let between = &value * &next - &parameter;
        (value, next) =
            if odd.bit(bit) { (between, next.sqr() - &two) } else { (value.sqr() - &two, between) };
    }
    value == two
        || (&value + &two).is_zero()
        || (1..twos).any(|_| {
            let found = value.is_zero();
            value = value.sqr() - &two;
            found
        })
}

/// The Jacobi symbol of a word over an odd number. It has period 4·`top` in the latter.
fn jacobi(top: u64, odd: &UBig) -> i32 {
    let (mut top, mut bottom, mut sign) = (top, odd % (4 * top), 1);
    while top != 0 {
        let twos = top.trailing_zeros();
        top >>= twos;
        if (twos % 2 == 1 && matches!(bottom % 8, 3 | 5)) != (top % 4 == 3 && bottom % 4 == 3) {
            sign = -sign;
        }
        (top, bottom) = (bottom % top, top);
    }
    if bottom == 1 { sign } else { 0 }
}

/// The least probable prime that is at least `start`.
pub fn next_prime(mut start: UBig, watch: Watch<'_>) -> Result<UBig, Error> {
    while start.bit_len() <= 64 {
        if is_probable_prime(&start) {
            return Ok(start);
        }
        start += 1_u8;
    }
    let (window, primes) = (2 * start.bit_len(), small_primes());
    let primes = &primes[..primes.len().min(start.bit_len().pow(2) / 100)];
    loop {
        let mut open = vec![true; window];
        for &prime in primes {
            let first = (prime - &start % prime) % prime;
            open.iter_mut().skip(first as usize).step_by(prime as usize).for_each(|flag| *flag = false);
        }
        let candidates: Vec<UBig> = (0..window).filter(|&k| open[k]).map(|k| &start + k).collect();
        for round in candidates.chunks(rayon::current_num_threads()) {
            watch.pulse(Phase::Reading)?;
            if let Some(prime) = round.par_iter().find_first(|number| is_probable_prime(number)) {
                return Ok(prime.clone());
            }
        }
        start += window;
    }
}
