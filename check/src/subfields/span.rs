//! Establishes the order of the subgroup that some vectors generate in (Z/pᵏ)ⁿ.

use classbound_arith::integer::word;

/// A triangular basis of the lattice that the vectors generate together with pᵏ·Zⁿ.
#[derive(Clone)]
pub struct Span {
    prime: u64,
    /// pᵏ, which is below 2⁶³.
    modulus: u64,
    /// Row j starts at the place j with a power of p. `None` stands for pᵏ times the unit vector.
    rows: Vec<Option<Vec<u64>>>,
}

impl Span {
    pub fn new(prime: u64, modulus: u64, width: usize) -> Self {
        Self { prime, modulus, rows: vec![None; width] }
    }

    /// The order of the subgroup is p to this power.
    pub fn size(&self) -> i64 {
        self.rows.iter().flatten().map(|row| i64::from((self.modulus / row[0]).ilog(self.prime))).sum()
    }

    /// The row that starts at a place, from there on.
    pub fn row(&self, place: usize) -> Option<&[u64]> {
        self.rows[place].as_deref()
    }

    pub fn scaled(&self, vector: &[u64], factor: u64) -> Vec<u64> {
        vector.iter().map(|&entry| word::product(entry, factor, self.modulus)).collect()
    }

    /// Adds a multiple of one vector to another.
    pub fn add_multiple(&self, target: &mut [u64], factor: u64, source: &[u64]) {
        let (pairs, modulus) = (target.iter_mut().zip(source), self.modulus);
        if self.prime == 2 {
            pairs.for_each(|(sum, &entry)| {
                *sum = sum.wrapping_add(factor.wrapping_mul(entry)) & (modulus - 1)
            });
        } else {
            pairs.for_each(|(sum, &entry)| {
                *sum = word::reduce(u128::from(*sum) + u128::from(factor) * u128::from(entry), modulus)
            });
        }
    }

    /// Says whether the subgroup has grown. The entries must be below the modulus.
    pub fn insert(&mut self, mut vector: Vec<u64>) -> bool {
        let mut has_grown = false;
        for place in 0..self.rows.len() {
            let rest = &mut vector[place..];
            if rest[0] == 0 {
                continue;
            }
            let pivot = self.rows[place].as_ref().map_or(self.modulus, |row| row[0]);
            if let Some(row) = self.rows[place].as_ref().filter(|_| rest[0].is_multiple_of(pivot)) {
                self.add_multiple(rest, self.modulus - rest[0] / pivot, row);
                continue;
            }

            // The vector takes the place of the row, and what is left of the row goes on.
            let power = word::gcd(rest[0], self.modulus);
            let new = self.scaled(rest, word::inverse(rest[0] / power, self.modulus));
            rest.copy_from_slice(&self.rows[place].take().unwrap_or_else(|| vec![0; new.len()]));
            self.add_multiple(rest, self.modulus - pivot / power, &new);
            self.rows[place] = Some(new);
            has_grown = true;
        }
        has_grown
    }

    /// The exponents of the cyclic orders of the group that some vectors generate modulo this subgroup, largest first.
    ///
    /// The multiples by pʲ and by pʲ⁺¹ differ by one p for each cyclic factor of order above pʲ.
    pub fn quotient_exponents(mut self, vectors: &[Vec<u64>]) -> Vec<u32> {
        let mut exponents = Vec::new();
        for exponent in (0..self.modulus.ilog(self.prime)).rev() {
            let before = self.size();
            for vector in vectors {
                self.insert(self.scaled(vector, self.prime.pow(exponent)));
            }
            exponents.resize((self.size() - before) as usize, exponent + 1);
        }
        exponents
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn it_agrees_with_a_list_of_all_the_sums() {
        let mut random = fastrand::Rng::with_seed(1);
        for (prime, modulus) in [(2_u64, 8), (3, 9), (2, 16)].repeat(60) {
            let entry = |_| random.u64(..modulus) * prime.pow(random.u32(..3)) % modulus;
            let entries: Vec<u64> = (0..9).map(entry).collect();
            let vectors: Vec<Vec<u64>> = entries.chunks(3).map(<[u64]>::to_vec).collect();

            let (mut span, mut sums) = (Span::new(prime, modulus, 3), BTreeSet::from([vec![0; 3]]));
            for vector in &vectors {
                let shifted = |sum: &Vec<u64>, k: u64| {
                    Vec::from_iter((0..3).map(|j| (sum[j] + k * vector[j]) % modulus))
                };
                let more: BTreeSet<_> =
                    sums.iter().flat_map(|sum| (0..modulus).map(move |k| shifted(sum, k))).collect();
                assert_eq!(span.insert(vector.clone()), more.len() > sums.len());
                sums = more;
            }
            let exponents = Span::new(prime, modulus, 3).quotient_exponents(&vectors);
            let killed_by_p =
                sums.iter().filter(|sum| sum.iter().all(|entry| entry * prime % modulus == 0)).count();
            assert_eq!([span.size() as u32, exponents.iter().sum()], [(sums.len() as u64).ilog(prime); 2]);
            assert_eq!(prime.pow(exponents.len() as u32), killed_by_p as u64);
        }
    }
}
