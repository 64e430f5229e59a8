//! Establishes that the vector of every true factor stays in the knapsack lattice. Its entries are integers in `f64`.
//!
//! LLL runs in floating point and is only a heuristic, but its row operations are exact. Rows are dropped
//! only with a proof.

use classbound_core::{Double, Real, dot};

/// Below this squared length, row operations are exact.
const LONGEST: f64 = 1e30;
/// With less, a lattice of 128 factors never sheds a row.
const LOVASZ: f64 = 0.99;

pub struct Lattice {
    /// Each row is `weight` times a vector of multiplicities, followed by one entry for each constraint.
    rows: Vec<Vec<f64>>,
    factors: usize,
    weight: f64,
    /// The vector of a true factor has at most this squared length.
    squared_bound: f64,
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
        if self.reduce()? > self.squared_bound {
            let lengths = self.proved_lengths();
            let last_needed = lengths.iter().rposition(|&length| length <= self.squared_bound);
            self.rows.truncate(last_needed.unwrap_or(0) + 1);
        }
        (self.rows.len() <= 2 * self.factors + 16).then_some(true)
    }

    /// Schnorr and Euchner's LLL. Returns the squared Gram–Schmidt length of the last row.
    ///
    /// It keeps the orthogonal vectors themselves: working from the Gram matrix loses twice the digits, which is
    /// too many at a hundred rows.
    fn reduce(&mut self) -> Option<f64> {
        let count = self.rows.len();
        let (mut ratios, mut lengths) = (vec![vec![0.0; count]; count], vec![0.0; count]);
        let (mut orthogonal, mut rest) = (self.rows.clone(), self.rows[0].clone());
        let (mut row, mut steps_left) = (0, 4000 * count * count);
        while row < count {
            steps_left = steps_left.checked_sub(1)?;
            let (earlier, current) = ratios.split_at_mut(row);
            let current = &mut current[0];
            rest.copy_from_slice(&self.rows[row]);
            for other in 0..row {
                current[other] = dot(&rest, &orthogonal[other]) / lengths[other];
                subtract_multiple(&mut rest, current[other], &orthogonal[other]);
            }
            let (done, this) = self.rows.split_at_mut(row);
            let mut changed = false;
            for other in (0..row).rev() {
                if current[other].abs() > 0.55 {
                    let quotient = current[other].round();
                    if !(..LONGEST).contains(
                        &(quotient * quotient * dot(&done[other], &done[other]) + dot(&this[0], &this[0])),
                    ) {
                        return None;
                    }
                    subtract_multiple(&mut this[0], quotient, &done[other]);
                    subtract_multiple(&mut current[..other], quotient, &earlier[other]);
                    changed = true;
                }
            }
            // Subtracting cancels digits, so the row is projected again.
            if changed {
                continue;
            }
            // The row sinks as far as Lovász's condition asks, and keeps its ratios on the way.
            let (mut place, mut length) = (row, dot(&rest, &rest));
            while place > 0 && length < (LOVASZ - current[place - 1].powi(2)) * lengths[place - 1] {
                place -= 1;
                subtract_multiple(&mut rest, -current[place], &orthogonal[place]);
                length += current[place].powi(2) * lengths[place];
            }
            self.rows[place..=row].rotate_right(1);
            ratios.swap(place, row);
            std::mem::swap(&mut orthogonal[place], &mut rest);
            lengths[place] = length;
            row = place + 1;
        }
        lengths.pop()
    }

    /// For each row, a lower bound on the squared length of every lattice vector in which it is the last to occur.
    ///
    /// Rounding in Cholesky's algorithm changes entry (i, j) of the Gram matrix by less than
    /// (rows + 2)·2⁻⁹⁸·‖bᵢ‖‖bⱼ‖. So with `caution` off the diagonal, the form that it factors lies below the true one.
    fn proved_lengths(&self) -> Vec<f64> {
        let count = self.rows.len();
        let caution = (count * (count + 4)) as f64 * 1e-29;
        let rows: Vec<Vec<i64>> =
            self.rows.iter().map(|row| row.iter().map(|&entry| entry as i64).collect()).collect();
        let gram = |i: usize, j: usize| {
            Double::integer(rows[i].iter().zip(&rows[j]).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum())
        };
        let less = |start: Double, left: &[Double], right: &[Double]| {
            left.iter().zip(right).fold(start, |rest, (&a, &b)| rest - a * b)
        };
        let (mut lower, mut lengths): (Vec<Vec<Double>>, _) = (Vec::new(), Vec::new());
        for index in 0..count {
            let mut entries = Vec::new();
            for (other, earlier) in lower.iter().enumerate() {
                entries.push(less(gram(index, other), &entries, earlier) / earlier[other]);
            }
            let pivot = less(gram(index, index) - gram(index, index) * caution, &entries, &entries);
            if pivot.high() <= 0.0 || pivot.high().is_nan() {
                return vec![0.0; count];
            }
            lengths.push(pivot.high() * (1.0 - 1e-12));
            entries.push(pivot.sqrt());
            lower.push(entries);
        }
        lengths
    }
}
