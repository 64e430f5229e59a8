//! The knapsack lattice. Its entries are integers held in `f64`.
//!
//! LLL runs in floating point and is only a heuristic, but its row operations are exact. Rows are dropped
//! only with a proof.

/// Below this squared length, row operations are exact.
const LONGEST: f64 = 1e30;

pub(super) struct Lattice {
    /// Each row is `weight` times a vector of multiplicities, followed by one entry for each constraint.
    rows: Vec<Vec<f64>>,
    factors: usize,
    weight: f64,
    /// The vector of a true factor has at most this squared length.
    squared_bound: f64,
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    let ((left, left_rest), (right, right_rest)) =
        (left.as_chunks::<8>(), right[..left.len()].as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in left.iter().zip(right) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + left_rest.iter().zip(right_rest).map(|(a, b)| a * b).sum::<f64>()
}

fn subtract_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(t, s)| *t -= factor * s);
}

impl Lattice {
    pub fn identity(factors: usize) -> Self {
        // This balances the two parts of a true factor's vector.
        let weight = (factors / 8 + 1) as f64;
        let rows =
            (0..factors).map(|i| (0..factors).map(|j| if i == j { weight } else { 0.0 }).collect()).collect();
        Self { rows, factors, weight, squared_bound: weight * weight * factors as f64 }
    }

    pub fn dimension(&self) -> usize {
        self.rows.len()
    }

    /// How often each row takes one modular factor.
    pub fn multiplicities(&self, factor: usize) -> Vec<i64> {
        self.rows.iter().map(|row| (row[factor] / self.weight) as i64).collect()
    }

    /// Adds the knowledge that, over a true factor, the `fractions` sum to within 2^−`bits` of an integer.
    ///
    /// Says whether that told the lattice anything. `None` means that the precision ran out.
    pub fn constrain(&mut self, fractions: &[f64], bits: usize) -> Option<bool> {
        let modulus = 1_i128 << bits;
        let scaled: Vec<f64> = fractions.iter().map(|fraction| fraction * modulus as f64).collect();
        let entry = |row: &Vec<f64>| {
            let sum: i128 = row
                .iter()
                .zip(&scaled)
                .map(|(m, value)| (m / self.weight) as i128 * value.round() as i128)
                .sum();
            ((sum + modulus / 2).rem_euclid(modulus) - modulus / 2) as f64
        };
        let entries: Vec<f64> = self.rows.iter().map(entry).collect();
        if entries.iter().all(|entry| entry.abs() < (modulus >> 6) as f64) {
            return Some(false);
        }
        let rounding =
            |sign: f64| scaled.iter().map(|value| (sign * (value - value.round())).max(0.0)).sum::<f64>();
        self.squared_bound += (rounding(1.0).max(rounding(-1.0)) + 1.01).powi(2);
        self.rows.iter_mut().zip(entries).for_each(|(row, entry)| row.push(entry));
        let mut wrap = vec![0.0; self.rows[0].len() - 1];
        wrap.push(modulus as f64);
        self.rows.insert(0, wrap);
        let lengths = self.reduce()?;
        let hopeful =
            lengths.iter().rposition(|&length| length <= self.squared_bound).map_or(1, |last| last + 1);
        if let Some(kept) = (hopeful..self.rows.len()).find(|&kept| self.short_vectors_avoid_rows_from(kept))
        {
            self.rows.truncate(kept);
        }
        (self.rows.len() <= 2 * self.factors + 16).then_some(true)
    }

    /// Schnorr and Euchner's LLL. Returns the squared Gram–Schmidt lengths.
    fn reduce(&mut self) -> Option<Vec<f64>> {
        let count = self.rows.len();
        let (mut ratios, mut lengths) = (vec![vec![0.0; count]; count], vec![0.0; count]);
        let mut products = vec![0.0; count];
        let (mut row, mut steps_left) = (0, 4000 * count * count);
        while row < count {
            steps_left = steps_left.checked_sub(1)?;
            let (earlier, current) = ratios.split_at_mut(row);
            let current = &mut current[0];
            for other in 0..row {
                products[other] =
                    dot(&self.rows[row], &self.rows[other]) - dot(&products[..other], &earlier[other]);
                current[other] = products[other] / lengths[other];
            }
            if current[..row].iter().any(|ratio| ratio.abs() > 0.55) {
                let (done, rest) = self.rows.split_at_mut(row);
                for other in (0..row).rev() {
                    let quotient = current[other].round();
                    if quotient != 0.0 {
                        if !(..LONGEST).contains(
                            &(quotient * quotient * dot(&done[other], &done[other])
                                + dot(&rest[0], &rest[0])),
                        ) {
                            return None;
                        }
                        subtract_multiple(&mut rest[0], quotient, &done[other]);
                        subtract_multiple(&mut current[..other], quotient, &earlier[other]);
                    }
                }
                continue;
            }
            // The row sinks as far as Lovász's condition asks, and keeps its ratios on the way.
            let mut projected = vec![dot(&self.rows[row], &self.rows[row]); row + 1];
            (0..row)
                .for_each(|other| projected[other + 1] = projected[other] - products[other] * current[other]);
            let place =
                (1..=row).rfind(|&place| projected[place - 1] >= 0.9 * lengths[place - 1]).unwrap_or(0);
            self.rows[place..=row].rotate_right(1);
            ratios.swap(place, row);
            lengths[place] = projected[place];
            row = place + 1;
        }
        Some(lengths)
    }

    /// Proves that no vector within the bound involves a row from `first` on.
    ///
    /// That follows if the Gram matrix stays positive definite when the bound is taken off those rows'
    /// diagonal entries. Rounding changes entry (i, j), in the Gram matrix and in Cholesky's algorithm together,
    /// by less than (rows + columns + 2)·2⁻⁵³·‖bᵢ‖‖bⱼ‖, so a success with `caution` off the diagonal is a proof.
    fn short_vectors_avoid_rows_from(&self, first: usize) -> bool {
        let count = self.rows.len();
        let caution = 2.0 * (count * (count + self.rows[0].len() + 4)) as f64 * f64::EPSILON;
        let mut lower: Vec<Vec<f64>> = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            let mut entries: Vec<f64> = Vec::new();
            for (other, earlier) in lower.iter().enumerate() {
                entries.push((dot(row, &self.rows[other]) - dot(&entries, earlier)) / earlier[other]);
            }
            let toll = if index >= first { self.squared_bound } else { 0.0 };
            let pivot = dot(row, row) * (1.0 - caution) - toll - dot(&entries, &entries);
            if pivot <= 0.0 || pivot.is_nan() {
                return false;
            }
            entries.push(pivot.sqrt());
            lower.push(entries);
        }
        true
    }
}
