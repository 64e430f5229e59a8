//! Establishes whether a monic polynomial is squarefree modulo a prime, and how many factors of each degree it has there.

use super::{Coefficient, LARGEST_DEGREE};

/// Residues, constant term first, with zeros above the leading one.
type Residues = [u32; LARGEST_DEGREE + 1];

/// A monic polynomial modulo a prime below 2²⁸.
pub(super) struct Reduced {
    prime: u64,
    degree: usize,
    monic: Residues,
}

impl Coefficient<'_> {
    fn residue(self, prime: u64) -> u32 {
        let of_limbs = |limbs: &[u64]| {
            let halves = limbs.iter().rev().flat_map(|limb| [limb >> 32, limb & 0xffff_ffff]);
            halves.fold(0, |residue, half| (residue << 32 | half) % prime)
        };
        let (size, is_negative) = match self {
            Self::Short(value) => (value.unsigned_abs() % prime, value < 0),
            Self::Long(limbs, is_negative) => (of_limbs(limbs), is_negative),
        };
        (if is_negative { (prime - size) % prime } else { size }) as u32
    }
}

fn degree_of(polynomial: &Residues) -> Option<usize> {
    polynomial.iter().rposition(|&entry| entry != 0)
}

impl Reduced {
    /// From the coefficients below the leading one.
    pub fn new(lower: &[Coefficient<'_>], prime: u64) -> Self {
        let mut monic = [0; LARGEST_DEGREE + 1];
        monic.iter_mut().zip(lower).for_each(|(residue, coefficient)| *residue = coefficient.residue(prime));
        monic[lower.len()] = 1;
        Self { prime, degree: lower.len(), monic }
    }

    /// The degree of the greatest common divisor with another polynomial. Each step scales one side, which spares an inverse.
    fn common_degree(&self, other: Residues) -> usize {
        let (mut upper, mut lower) = (self.monic, other);
        while let Some(low) = degree_of(&lower) {
            while let Some(high) = degree_of(&upper).filter(|&high| high >= low) {
                let (scale, factor) = (u64::from(lower[low]), self.prime - u64::from(upper[high]));
                for (place, entry) in upper[..=high].iter_mut().enumerate() {
                    let term = (place + low).checked_sub(high).map_or(0, |own| u64::from(lower[own]));
                    *entry = ((u64::from(*entry) * scale + term * factor) % self.prime) as u32;
                }
            }
            core::mem::swap(&mut upper, &mut lower);
        }
        degree_of(&upper).unwrap_or(0)
    }

    /// It is so exactly if the prime does not divide the discriminant.
    pub fn is_squarefree(&self) -> bool {
        let slope = |place: usize| {
            self.monic
                .get(place + 1)
                .map_or(0, |&entry| (u64::from(entry) * (place as u64 + 1) % self.prime) as u32)
        };
        self.common_degree(core::array::from_fn(slope)) == 0
    }

    /// The square of a residue, times x if it `shifts`. Each sum has at most 33 products of 56 bits.
    fn squared(&self, residue: &Residues, shifts: bool) -> Residues {
        let mut sums = [0_u64; 2 * LARGEST_DEGREE + 1];
        for (place, &left) in residue[..self.degree].iter().enumerate() {
            let targets = sums[place + usize::from(shifts)..].iter_mut();
            targets
                .zip(&residue[..self.degree])
                .for_each(|(sum, &right)| *sum += u64::from(left) * u64::from(right));
        }
        for top in (self.degree..2 * self.degree).rev() {
            let factor = self.prime - sums[top] % self.prime;
            let targets = sums[top - self.degree..top].iter_mut();
            targets.zip(&self.monic).for_each(|(sum, &entry)| *sum += factor * u64::from(entry));
        }
        core::array::from_fn(|place| if place < self.degree { (sums[place] % self.prime) as u32 } else { 0 })
    }

    /// The number of roots in the field of pᵏ elements, which is the degree of the common divisor with x^(pᵏ) − x.
    fn roots(&self, exponent: u32) -> u32 {
        let size = self.prime.pow(exponent);
        let mut power = [0; LARGEST_DEGREE + 1];
        power[0] = 1;
        for bit in (0..=size.ilog2()).rev() {
            power = self.squared(&power, size >> bit & 1 == 1);
        }
        power[1] = ((u64::from(power[1]) + self.prime - 1) % self.prime) as u32;
        self.common_degree(power) as u32
    }

    /// For a squarefree polynomial. Each factor whose degree divides f has that many roots in the field of pᶠ elements.
    pub fn factors_of_degree(&self, degree: u32) -> u32 {
        let smaller = (1..degree).filter(|&divisor| degree.is_multiple_of(divisor));
        (self.roots(degree) - smaller.map(|divisor| divisor * self.factors_of_degree(divisor)).sum::<u32>())
            / degree
    }
}
