//! Establishes an LU factorisation modulo a prime power, one row at a time, with units as pivots.
//!
//! Each row that was given is Σ multiplierₜ·Uₜ + rest. Row Uₜ has a 1 in the column of pivot t and 0 in those of the
//! earlier pivots, and the rest has 0 in every pivot's column. U and L are kept by columns, so all the work is in dot
//! products (Crout's method).

use crate::modular::{Quotient, ZeroDivisor};
use crate::parallel::Parallel;

/// So many rows share each column of U while it is in the cache.
const ROWS_TO_A_PASS: usize = 16;
/// So many rows are reduced at once, in parallel.
pub const BLOCK: usize = 4 * ROWS_TO_A_PASS;
/// With fewer columns, a pass is too short to hand to another thread.
const LEAST_PARALLEL_WIDTH: usize = 128;

pub struct Row<E> {
    /// Its place among the rows that were given.
    pub index: usize,
    multipliers: Vec<E>,
    /// Only the entries in free columns mean anything.
    pub rest: Vec<E>,
}

struct Pivot<E> {
    row: usize,
    column: usize,
    entry: E,
    inverse: E,
    /// The multipliers of this pivot in the rows of the later ones: a column of L.
    later: Vec<E>,
}

pub struct Echelon<'a, R: Quotient> {
    ring: &'a R,
    pivots: Vec<Pivot<R::Element>>,
    /// Each column of U, down to its own pivot.
    upper: Vec<Vec<R::Element>>,
    /// The columns without a pivot, in order.
    pub free: Vec<usize>,
    /// The rows without a unit. They are missing, in part, once every column has a pivot.
    pub leftovers: Vec<Row<R::Element>>,
}

impl<'a, R: Quotient<Element: Send + Sync> + Sync> Echelon<'a, R> {
    /// Factors the rows, calling `pulse` between blocks. It stops when every column has a pivot.
    pub fn new<E: From<ZeroDivisor>>(
        ring: &'a R,
        rows: &[impl AsRef<[i32]>],
        width: usize,
        is_unit: impl Fn(&R::Element) -> bool,
        pulse: impl Fn() -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut this = Self {
            ring,
            pivots: Vec::new(),
            upper: vec![Vec::new(); width],
            free: (0..width).collect(),
            leftovers: Vec::new(),
        };
        let mut taken = 0;
        while taken < rows.len() && !this.free.is_empty() {
            pulse()?;
            let end = rows.len().min(taken + BLOCK.min(this.free.len() + 4));
            let mut block: Vec<_> = (taken..end)
                .map(|index| this.row(index, rows[index].as_ref().iter().map(|&entry| entry.into())))
                .collect();
            this.advance_all(&mut block);
            for mut row in block {
                this.advance(std::slice::from_mut(&mut row));
                match this.free.iter().position(|&column| is_unit(&row.rest[column])) {
                    Some(place) => this.add_pivot(row, place)?,
                    None => this.leftovers.push(row),
                }
            }
            taken = end;
        }
        if !this.free.is_empty() {
            let mut leftovers = std::mem::take(&mut this.leftovers);
            this.advance_all(&mut leftovers);
            this.leftovers = leftovers;
        }
        Ok(this)
    }

    fn row(&self, index: usize, entries: impl Iterator<Item = i64>) -> Row<R::Element> {
        Row {
            index,
            multipliers: Vec::with_capacity(self.upper.len()),
            rest: entries.map(|entry| self.ring.short_residue(entry)).collect(),
        }
    }

    fn advance_all(&self, rows: &mut [Row<R::Element>]) {
        if self.upper.len() < LEAST_PARALLEL_WIDTH {
            self.advance(rows);
        } else {
            rows.chunks_mut(ROWS_TO_A_PASS).par_map(|rows| self.advance(rows));
        }
    }

    /// Takes the pivots that they have not met yet out of these rows.
    fn advance(&self, rows: &mut [Row<R::Element>]) {
        let ring = self.ring;
        let starts: Vec<usize> = rows.iter().map(|row| row.multipliers.len()).collect();
        let first = starts.iter().copied().min().unwrap_or(0);
        ring.vectorised(
            #[inline(always)]
            || {
                for (place, pivot) in self.pivots.iter().enumerate().skip(first) {
                    for (row, &start) in rows.iter_mut().zip(&starts) {
                        if start <= place {
                            let known =
                                ring.dot(&row.multipliers[start..], &self.upper[pivot.column][start..]);
                            row.multipliers.push(ring.sub(&row.rest[pivot.column], &known));
                        }
                    }
                }
                for &column in &self.free {
                    for (row, &start) in rows.iter_mut().zip(&starts) {
                        row.rest[column] = ring.sub(
                            &row.rest[column],
                            &ring.dot(&row.multipliers[start..], &self.upper[column][start..]),
                        );
                    }
                }
            },
        );
    }

    fn add_pivot(&mut self, row: Row<R::Element>, place: usize) -> Result<(), ZeroDivisor> {
        let column = self.free.remove(place);
        let (entry, inverse) = (row.rest[column].clone(), self.ring.invert(&row.rest[column])?);
        for &other in &self.free {
            self.upper[other].push(self.ring.mul(&row.rest[other], &inverse));
        }
        self.pivots
            .iter_mut()
            .zip(row.multipliers)
            .for_each(|(pivot, multiplier)| pivot.later.push(multiplier));
        self.pivots.push(Pivot { row: row.index, column, entry, inverse, later: Vec::new() });
        Ok(())
    }

    /// The rows that have a pivot, in order.
    pub fn pivot_rows(&self) -> impl Iterator<Item = usize> {
        self.pivots.iter().map(|pivot| pivot.row)
    }

    /// The determinant of those rows, where no column is free.
    pub fn determinant(&self) -> R::Element {
        let product = self
            .pivots
            .iter()
            .fold(self.ring.small(1), |product, pivot| self.ring.mul(&product, &pivot.entry));
        let inversions = |(place, pivot): (usize, &Pivot<_>)| {
            self.pivots[..place].iter().filter(|earlier| earlier.column > pivot.column).count()
        };
        let is_odd = self.pivots.iter().enumerate().map(inversions).sum::<usize>() % 2 == 1;
        if is_odd { self.ring.sub(&self.ring.small(0), &product) } else { product }
    }

    /// The x with Σ weightᵢ·leftoverᵢ = Σ xₜ·(row of pivot t) + Σ weightᵢ·restᵢ.
    pub fn factors_of_leftovers(&self, weights: &[R::Element]) -> Vec<R::Element> {
        let (ring, mut sums) = (self.ring, vec![self.ring.small(0); self.pivots.len()]);
        for (row, weight) in self.leftovers.iter().zip(weights).filter(|(_, weight)| !ring.is_zero(weight)) {
            sums.iter_mut()
                .zip(&row.multipliers)
                .for_each(|(sum, multiplier)| *sum = ring.add(sum, &ring.mul(weight, multiplier)));
        }
        self.factors(sums)
    }

    /// The x with Σ multiplierₜ·Uₜ = Σ xₜ·(row of pivot t).
    fn factors(&self, multipliers: Vec<R::Element>) -> Vec<R::Element> {
        let (ring, mut factors) = (self.ring, multipliers);
        ring.vectorised(
            #[inline(always)]
            || {
                for (place, pivot) in self.pivots.iter().enumerate().rev() {
                    let known = ring.dot(&factors[place + 1..], &pivot.later);
                    factors[place] = ring.mul(&ring.sub(&factors[place], &known), &pivot.inverse);
                }
            },
        );
        factors
    }

    /// The x with row = Σ xₜ·(row of pivot t), where no column is free.
    pub fn solve(&self, entries: &[i64]) -> Vec<R::Element> {
        let mut row = self.row(0, entries.iter().copied());
        self.advance(std::slice::from_mut(&mut row));
        self.factors(row.multipliers)
    }

    /// The vector with these entries in the free columns that every row of U sends to zero.
    pub fn extend(&self, free_entries: &[R::Element]) -> Vec<R::Element> {
        let ring = self.ring;
        let (mut vector, mut sums) =
            (vec![ring.small(0); self.upper.len()], vec![ring.small(0); self.pivots.len()]);
        let mut enter = |column: usize, entry: R::Element, sums: &mut [R::Element]| {
            sums.iter_mut()
                .zip(&self.upper[column])
                .for_each(|(sum, above)| *sum = ring.sub(sum, &ring.mul(above, &entry)));
            vector[column] = entry;
        };
        self.free
            .iter()
            .zip(free_entries)
            .for_each(|(&column, entry)| enter(column, entry.clone(), &mut sums));
        for (place, pivot) in self.pivots.iter().enumerate().rev() {
            enter(pivot.column, sums[place].clone(), &mut sums);
        }
        vector
    }
}
