//! Residues of up to 192 bits, as digits whose products add up in vector lanes. Only the dot product is quick.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::{Quotient, Residues, Ring, ZeroDivisor};
use crate::lanes::vectorised;

const DIGIT_BITS: usize = 24;
const LANES: usize = 8;
/// So many products of two digits stay below 2⁶⁴.
const TERMS: usize = 1 << 16;

/// The least significant comes first.
type Digits = [u32; LANES];

/// The integers modulo a number of at most `USED` digits.
pub struct Wide<const USED: usize>(Residues);

fn number(digits: &Digits) -> UBig {
    let half =
        |digits: &[u32]| digits.iter().rev().fold(0, |sum, &digit| sum << DIGIT_BITS | u128::from(digit));
    let (low, high) = digits.split_at(LANES / 2);
    (UBig::from(half(high)) << (DIGIT_BITS * LANES / 2)) + half(low)
}

fn digits(number: &UBig) -> Digits {
    let mut bytes = [0; 3 * LANES];
    let words = number.as_words().iter().flat_map(|word| word.to_le_bytes());
    bytes.iter_mut().zip(words).for_each(|(byte, own)| *byte = own);
    std::array::from_fn(|k| u32::from_le_bytes([bytes[3 * k], bytes[3 * k + 1], bytes[3 * k + 2], 0]))
}

impl<const USED: usize> Wide<USED> {
    /// `None` for a longer modulus.
    pub fn new(modulus: &UBig) -> Option<Self> {
        (modulus.bit_len() <= DIGIT_BITS * USED.min(LANES)).then(|| Self(Residues(modulus.clone())))
    }

    #[inline(always)]
    fn unreduced_dot(left: &[Digits], right: &[Digits]) -> UBig {
        let mut sums = [[0_u64; LANES]; USED];
        for (a, b) in left.iter().zip(right) {
            for (sums, &digit) in sums.iter_mut().zip(a) {
                for lane in 0..LANES {
                    sums[lane] += u64::from(digit) * u64::from(b[lane]);
                }
            }
        }

        // Three bytes for each place of a product, and room for the carry.
        let mut bytes = [0; 3 * (2 * LANES + 2)];
        let mut carry = 0_u128;
        for (place, bytes) in bytes.chunks_mut(3).enumerate() {
            let terms = sums.iter().enumerate().filter_map(|(row, sums)| sums.get(place.checked_sub(row)?));
            carry += terms.map(|&sum| u128::from(sum)).sum::<u128>();
            bytes.copy_from_slice(&carry.to_le_bytes()[..3]);
            carry >>= DIGIT_BITS;
        }
        UBig::from_le_bytes(&bytes)
    }
}

impl<const USED: usize> Ring for Wide<USED> {
    type Element = Digits;

    fn characteristic(&self) -> UBig {
        self.0.characteristic()
    }
    fn small(&self, value: u64) -> Digits {
        digits(&self.0.small(value))
    }
    fn random(&self, generator: &mut fastrand::Rng) -> Digits {
        digits(&self.0.random(generator))
    }
    fn is_zero(&self, a: &Digits) -> bool {
        *a == [0; LANES]
    }
    fn add(&self, a: &Digits, b: &Digits) -> Digits {
        digits(&self.0.add(&number(a), &number(b)))
    }
    fn sub(&self, a: &Digits, b: &Digits) -> Digits {
        digits(&self.0.sub(&number(a), &number(b)))
    }
    fn mul(&self, a: &Digits, b: &Digits) -> Digits {
        digits(&self.0.mul(&number(a), &number(b)))
    }
    fn invert(&self, a: &Digits) -> Result<Digits, ZeroDivisor> {
        self.0.invert(&number(a)).map(|inverse| digits(&inverse))
    }

    #[inline(always)]
    fn dot(&self, left: &[Digits], right: &[Digits]) -> Digits {
        let mut total = UBig::ZERO;
        for (left, right) in left.chunks(TERMS).zip(right.chunks(TERMS)) {
            total += Self::unreduced_dot(left, right);
        }
        digits(&(total % &self.0.0))
    }

    #[inline(always)]
    fn vectorised<T>(&self, work: impl FnOnce() -> T) -> T {
        vectorised(work)
    }
}

impl<const USED: usize> Quotient for Wide<USED> {
    fn residue(&self, integer: &IBig) -> Digits {
        digits(&self.0.residue(integer))
    }
    fn lift(&self, a: &Digits) -> IBig {
        self.0.lift(&number(a))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dot_product_is_the_plain_sum() {
        for (bits, count) in [(57, 200), (120, 200), (192, TERMS + 9)] {
            let modulus = (UBig::ONE << bits) - 1_u8;
            let ring = Wide::<8>::new(&modulus).unwrap();
            let entries: Vec<UBig> = (1..count).map(|k| &modulus - k).collect();
            let plain: UBig = entries.iter().zip(&entries[1..]).map(|(a, b)| a * b).sum();
            let entries: Vec<Digits> = entries.iter().map(digits).collect();
            assert_eq!(number(&ring.dot(&entries, &entries[1..])), plain % &modulus);
        }
        assert!(Wide::<5>::new(&(UBig::ONE << 120)).is_none());
    }
}
