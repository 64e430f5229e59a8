//! Establishes the degrees of the irreducible factors of a long polynomial modulo a prime below 256.
//!
//! Coefficients take 16 bits, and all the work is adding a multiple of one row to another, in vector lanes. Frobenius is a
//! matrix. The polynomials X^(pᵈ) − X are multiplied together in blocks, so that a block needs one gcd.

use crate::Error;
use crate::integer::word;
use crate::lanes::vectorised;

const BLOCK: usize = 32;

/// Reduced coefficients, constant term first, with no leading zeros.
type Poly = Vec<u16>;

#[derive(Clone, Copy)]
struct Modulo {
    prime: u16,
    /// So many products can be added to a residue within 16 bits.
    room: usize,
}

#[inline(always)]
fn add_multiple(target: &mut [u16], factor: u16, source: &[u16]) {
    if factor != 0 {
        target
            .iter_mut()
            .zip(source)
            .for_each(|(sum, &entry)| *sum = sum.wrapping_add(factor.wrapping_mul(entry)));
    }
}

impl Modulo {
    /// Barrett's quotient is short by at most 1.
    #[inline(always)]
    fn reduce(self, values: &mut [u16]) {
        let reciprocal = u32::from(u16::MAX / self.prime);
        for value in values {
            let rest = value
                .wrapping_sub((((u32::from(*value) * reciprocal) >> 16) as u16).wrapping_mul(self.prime));
            *value = rest.min(rest.wrapping_sub(self.prime));
        }
    }

    /// Σ factorᵢ·rowᵢ, where row i starts at `stride`·i.
    #[inline(always)]
    fn combine<'a>(
        self,
        factors: &[u16],
        row: impl Fn(usize) -> &'a [u16],
        stride: usize,
        length: usize,
    ) -> Poly {
        let mut sum = vec![0; length];
        for (index, &factor) in factors.iter().enumerate() {
            add_multiple(&mut sum[stride * index..], factor, row(index));
            if (index + 1) % self.room == 0 {
                self.reduce(&mut sum);
            }
        }
        self.reduce(&mut sum);
        trimmed(sum)
    }

    #[inline(always)]
    fn div_rem(self, mut dividend: Poly, divisor: &[u16]) -> (Poly, Poly) {
        let (degree, prime) = (divisor.len() - 1, u32::from(self.prime));
        let inverse = word::inverse(divisor[degree].into(), prime.into()) as u32;
        let mut quotient = vec![0; dividend.len().saturating_sub(degree)];
        for place in (0..quotient.len()).rev() {
            quotient[place] = (u32::from(dividend[place + degree]) * inverse % prime) as u16;
            let negated = if quotient[place] == 0 { 0 } else { self.prime - quotient[place] };
            add_multiple(&mut dividend[place..], negated, &divisor[..degree]);
            if place % self.room == 0 {
                self.reduce(&mut dividend[..place + degree]);
            }
        }
        dividend.truncate(degree);
        (quotient, trimmed(dividend))
    }

    fn divide(self, dividend: Poly, divisor: &[u16]) -> (Poly, Poly) {
        vectorised(
            #[inline(always)]
            || self.div_rem(dividend, divisor),
        )
    }

    fn gcd(self, mut a: Poly, mut b: Poly) -> Poly {
        while !b.is_empty() {
            let remainder = self.divide(a, &b).1;
            (a, b) = (b, remainder);
        }
        a
    }
}

fn trimmed(mut a: Poly) -> Poly {
    a.truncate(a.iter().rposition(|&entry| entry != 0).map_or(0, |top| top + 1));
    a
}

/// For a squarefree polynomial of degree 2 or more, given by its residues.
pub fn factor_degrees(
    prime: u8,
    residues: &[u64],
    pulse: impl Fn() -> Result<(), Error>,
) -> Result<Vec<usize>, Error> {
    let (prime, size) = (u16::from(prime), residues.len() - 1);
    let ring = Modulo { prime, room: usize::from((u16::MAX - prime) / (prime - 1).pow(2)) };
    let modulus: Poly = residues.iter().map(|&residue| residue as u16).collect();
    let next_row = |row: &Poly| Some(ring.divide([&vec![0; prime.into()], &row[..]].concat(), &modulus).1);
    let frobenius: Vec<Poly> = std::iter::successors(Some(vec![1]), next_row).take(size).collect();

    let (mut degrees, mut rest, mut power, mut done) = (Vec::new(), modulus.clone(), vec![0, 1], 0);
    // Every factor of the rest has a degree above `done`.
    while 2 * (done + 1) < rest.len() {
        let (mut block, mut product) = (Vec::new(), vec![1]);
        for _ in 0..BLOCK.min((rest.len() - 1) / 2 - done) {
            pulse()?;
            let difference = vectorised(
                #[inline(always)]
                || {
                    power = ring.combine(&power, |index| &frobenius[index], 0, size);
                    let mut difference = power.clone();
                    difference.resize(size, 0);
                    difference[1] = (difference[1] + prime - 1) % prime;
                    product = ring.combine(&product, |_| &difference, 1, 2 * size);
                    trimmed(difference)
                },
            );
            product = ring.divide(product, &rest).1;
            block.push(difference);
        }
        let mut found = ring.gcd(rest.clone(), product);
        rest = ring.divide(rest, &found).0;
        for difference in block {
            done += 1;
            if found.len() > 1 {
                // With no room for two factors, it is one.
                let is_one_factor = found.len() <= 2 * done;
                let part = match is_one_factor {
                    true if found.len() == done + 1 => found.clone(),
                    true => continue,
                    false => ring.gcd(difference, found.clone()),
                };
                degrees.extend(std::iter::repeat_n(done, (part.len() - 1) / done));
                found = ring.divide(found, &part).0;
            }
        }
    }
    degrees.extend((rest.len() > 1).then_some(rest.len() - 1));
    Ok(degrees)
}

#[cfg(test)]
mod tests {
    use crate::modular::{Polynomials, Word};

    #[test]
    fn the_degrees_are_those_of_the_plain_algorithm() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..400 {
            let (prime, degree) = ([2, 3, 7, 31, 181, 251][round % 6], random.usize(2..150));
            let monic: Vec<u64> = (0..degree).map(|_| random.u64(..prime)).chain([1]).collect();
            let (field, mut expected) = (Word(prime), Vec::new());
            let ring = Polynomials(&field);
            if ring.gcd(monic.clone(), ring.derivative(&monic)).is_ok_and(|common| common.len() == 1) {
                for (part, degree) in ring.distinct_degree_parts(monic.clone(), degree).ok().unwrap() {
                    expected.extend(std::iter::repeat_n(degree, (part.len() - 1) / degree));
                }
                assert_eq!(super::factor_degrees(prime as u8, &monic, || Ok(())).unwrap(), expected);
            }
        }
    }
}
