//! Primes and prime powers in a few hundred bytes.

const WORDS: usize = 32;
/// How many odd numbers one window holds.
const WINDOW: u64 = 64 * WORDS as u64;

/// The primes of a range, from a sieve that keeps no table: each window is crossed out by every odd number
/// up to its square root.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Primes {
    /// Bit k stands for the odd number `start` + 2k.
    composite: [u64; WORDS],
    start: u64,
    end: u64,
    next: u64,
    last: u64,
}

impl Primes {
    /// The primes p with `after` < p ≤ `through` < 2⁶².
    pub fn between(after: u64, through: u64) -> Self {
        Self { composite: [0; WORDS], start: 0, end: 0, next: after.max(1) + 1, last: through }
    }

    fn sieve_from(&mut self, start: u64) {
        (self.start, self.end) = (start, (start + 2 * WINDOW).min(self.last + 1));
        self.composite = [0; WORDS];
        for divisor in (3..).step_by(2).take_while(|divisor| divisor * divisor < self.end) {
            let first = divisor * (start.div_ceil(divisor).max(divisor) | 1);
            for bit in ((first - start) / 2..(self.end - start).div_ceil(2)).step_by(divisor as usize) {
                self.composite[bit as usize / 64] |= 1 << (bit % 64);
            }
        }
    }
}

impl Iterator for Primes {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        if self.next == 2 && self.last >= 2 {
            self.next = 3;
            return Some(2);
        }
        while self.next | 1 <= self.last {
            let candidate = self.next | 1;
            self.next = candidate + 2;
            if candidate >= self.end {
                self.sieve_from(candidate);
            }
            let bit = (candidate - self.start) / 2;
            if self.composite[bit as usize / 64] >> (bit % 64) & 1 == 0 {
                return Some(candidate);
            }
        }
        None
    }
}

/// ⌊`value`^(1/`exponent`)⌋, for an exponent of at least 1.
pub fn integer_root(value: u64, exponent: u32) -> u64 {
    match exponent {
        1 => value,
        2 => value.isqrt(),
        _ => (0..=value.max(1).ilog2() / exponent).rev().fold(0, |root, bit| {
            let trial: u64 = root | 1 << bit;
            if trial.checked_pow(exponent).is_some_and(|power| power <= value) { trial } else { root }
        }),
    }
}

/// The pairs (p, m) with `after` < pᵐ ≤ `through`, ordered by m and then by p.
pub fn prime_powers(after: u64, through: u64) -> impl Iterator<Item = (u64, u32)> {
    (1..=through.max(1).ilog2()).flat_map(move |exponent| {
        Primes::between(integer_root(after, exponent), integer_root(through, exponent))
            .map(move |prime| (prime, exponent))
    })
}
