//! Solves x·A = b over the rationals, for many b, by Dixon's lifting. Only searches use it.

use std::sync::LazyLock;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::dixon::{Square, take_out};
use super::span::{determinant_over, divisor_of_an_order, primes};
use super::{Echelon, Pulse, transposed};
use crate::Error;
use crate::modular::Half;

/// One of so many primes is prime to any class number in reach.
const MOST_PRIMES: usize = 12;

/// A is a square matrix of full rank, chosen among some rows.
pub struct Solver {
    prime: u32,
    echelon: Echelon<'static, Half>,
    columns: Vec<Vec<i32>>,
    /// |det A|.
    pub denominator: IBig,
}

impl Solver {
    /// The rows must have full rank, and entries up to [`MAX_ENTRY`](super::MAX_ENTRY).
    pub fn new(rows: &[Vec<i32>], width: usize, pulse: Pulse<'_>) -> Result<Self, Error> {
        static FIELDS: LazyLock<Vec<Half>> =
            LazyLock::new(|| primes().take(MOST_PRIMES).map(Half::new).collect());
        for field in &*FIELDS {
            let echelon = Echelon::new(field, rows, width, |entry| *entry != 0, pulse)?;
            if echelon.free.is_empty() {
                let square = Square::new(rows, field, &echelon, pulse)?;
                let divisor = divisor_of_an_order(&square, rows, 0, pulse)?;
                let denominator = (determinant_over(&square, &divisor, pulse)? * divisor).into();
                let columns = transposed(&square.rows);
                return Ok(Self { prime: field.modulus(), echelon, columns, denominator });
            }
        }
        Err(Error::internal("a matrix without full rank"))
    }

    /// The places of the rows of A.
    pub fn chosen_rows(&self) -> impl Iterator<Item = usize> {
        self.echelon.pivot_rows()
    }

    /// The integers X with X·A = `denominator`·`row`. Their digits are centred, so the lifting ends by itself.
    pub fn solve(&self, row: &[IBig], pulse: Pulse<'_>) -> Result<Vec<IBig>, Error> {
        let prime = i64::from(self.prime);
        let mut unfed: Vec<IBig> = row.iter().map(|entry| entry * &self.denominator).collect();
        let longest = unfed.iter().map(BitTest::bit_len).max().unwrap_or(0);
        let mut rest = vec![0_i64; row.len()];
        let mut steps: Vec<Vec<i32>> = Vec::new();

        // Two digits fit in a word, which halves the work on long numbers.
        while rest.iter().any(|&entry| entry != 0) || !unfed.iter().all(IBig::is_zero) {
            if steps.len() > longest + 32 * row.len() + 8 {
                return Err(Error::internal("a solution with another denominator"));
            }
            pulse()?;
            for (rest, unfed) in rest.iter_mut().zip(&mut unfed) {
                *rest += dashu_base::DivRemAssign::div_rem_assign(unfed, prime * prime);
            }
            steps.extend([self.take_digits(&mut rest), self.take_digits(&mut rest)]);
        }

        let entry = |place: usize| {
            let pairs = steps
                .chunks(2)
                .rev()
                .map(|pair| i64::from(pair[0][place]) + prime * i64::from(pair[1][place]));
            pairs.fold(IBig::ZERO, |sum, pair| sum * (prime * prime) + pair)
        };
        Ok((0..row.len()).map(entry).collect())
    }

    fn take_digits(&self, rest: &mut [i64]) -> Vec<i32> {
        let centred = |digit: u32| digit as i32 - if 2 * digit > self.prime { self.prime as i32 } else { 0 };
        let digits: Vec<i32> = self.echelon.solve(rest).into_iter().map(centred).collect();
        take_out(rest, &digits, &self.columns, self.prime);
        digits
    }
}
