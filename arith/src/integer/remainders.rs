//! The Chinese remainder theorem, one word-sized prime at a time.

use dashu_int::{IBig, UBig};

use super::word;

/// Integers that are known modulo a growing product of distinct primes.
#[derive(Clone)]
pub struct Remainders {
    residues: Vec<UBig>,
    pub modulus: UBig,
}

impl Remainders {
    pub fn new(count: usize) -> Self {
        Self { residues: vec![UBig::ZERO; count], modulus: UBig::ONE }
    }

    /// Takes their residues modulo one more prime, or a product of such, below 2⁶³.
    pub fn learn(&mut self, prime: u64, residues: &[u64]) {
        let inverse = word::inverse(&self.modulus % prime, prime);
        for (known, &residue) in self.residues.iter_mut().zip(residues) {
            *known += &self.modulus * word::product(residue + prime - &*known % prime, inverse, prime);
        }
        self.modulus *= prime;
    }

    /// The integers themselves, once the modulus is over twice their size.
    pub fn nearest_to_zero(self) -> Vec<IBig> {
        self.residues.into_iter().map(|residue| signed(residue, &self.modulus)).collect()
    }

    /// The same for the last integer alone, which then leaves the list.
    pub fn take_last(&mut self) -> IBig {
        signed(self.residues.pop().unwrap_or_default(), &self.modulus)
    }
}

fn signed(residue: UBig, modulus: &UBig) -> IBig {
    if residue > modulus >> 1 { -IBig::from(modulus - residue) } else { residue.into() }
}
