//! Establishes the list of all primes in a range, in chunks that threads can take independently.
//!
//! primal supplies the primes up to 2²⁰. It cannot start at an offset, so later chunks come from a segment
//! of a wheel sieve on those primes: one byte for 30 integers, and no state shared between chunks.

use std::sync::OnceLock;
use std::vec::Vec;

/// Where [`small_primes`] ends.
pub const SMALL_PRIME_LIMIT: u64 = 1 << 20;

const RESIDUES: [usize; 8] = [1, 7, 11, 13, 17, 19, 23, 29];
/// The bit of each residue modulo 30.
const BITS: [u8; 30] = {
    let (mut bits, mut k) = ([0; 30], 0);
    while k < 8 {
        bits[RESIDUES[k]] = 1 << k;
        k += 1;
    }
    bits
};

/// The primes up to [`SMALL_PRIME_LIMIT`].
pub fn small_primes() -> &'static [u64] {
    static PRIMES: OnceLock<Vec<u64>> = OnceLock::new();
    PRIMES.get_or_init(|| {
        let sieve = primal::Sieve::new(SMALL_PRIME_LIMIT as usize);
        sieve
            .primes_from(0)
            .map(|prime| prime as u64)
            .take_while(|&prime| prime <= SMALL_PRIME_LIMIT)
            .collect()
    })
}

/// A proof of primality: Miller and Rabin's test with bases that are known to settle 64 bits.
pub fn is_prime(n: u64) -> bool {
    primal::is_prime(n)
}

/// The primes p with `after` < p ≤ `through`. Ranges of up to a million stay in the first-level cache.
///
/// # Panics
/// If `through` exceeds 2⁴⁰.
pub fn primes_between(after: u64, through: u64) -> Vec<u64> {
    assert!(through <= SMALL_PRIME_LIMIT * SMALL_PRIME_LIMIT, "the sieve ends at 2^40");
    let small = small_primes();
    let place = |limit: u64| small.partition_point(|&prime| prime <= limit);
    let mut primes = small[place(after.min(through))..place(through)].to_vec();
    let after = after.max(SMALL_PRIME_LIMIT);
    if after >= through {
        return primes;
    }
    let first_byte = after / 30;
    let mut bytes = std::vec![u8::MAX; ((through / 30 - first_byte + 1) as usize).next_multiple_of(8)];
    for &prime in &small[3..place(through.isqrt())] {
        cross_out(&mut bytes, first_byte, prime);
    }
    primes.reserve(bytes.len() * 9 / 4);
    for (index, word) in bytes.as_chunks().0.iter().enumerate() {
        let (mut word, base) = (u64::from_le_bytes(*word), 30 * (first_byte + 8 * index as u64));
        while word != 0 {
            let bit = word.trailing_zeros() as usize;
            let prime = base + (30 * (bit / 8) + RESIDUES[bit % 8]) as u64;
            if after < prime && prime <= through {
                primes.push(prime);
            }
            word &= word - 1;
        }
    }
    primes
}

/// The multiples prime·(30k + r) lie `prime` bytes apart for each r, so one turn of the wheel clears eight.
fn cross_out(bytes: &mut [u8], first_byte: u64, prime: u64) {
    let (behind, prime) = ((first_byte % prime) as usize, prime as usize);
    let marks = RESIDUES.map(|residue| (prime * residue / 30, !BITS[prime * residue % 30]));
    let clear_within = |bytes: &mut [u8], shift: usize| {
        for (offset, mask) in marks {
            if let Some(byte) = bytes.get_mut(offset.wrapping_sub(shift)) {
                *byte &= mask;
            }
        }
    };
    let (head, rest) = bytes.split_at_mut((prime - behind).min(bytes.len()));
    clear_within(head, behind);
    let mut turns = rest.chunks_exact_mut(prime);
    for turn in &mut turns {
        for (offset, mask) in marks {
            turn[offset] &= mask;
        }
    }
    clear_within(turns.into_remainder(), 0);
}
