//! Establishes an echelon form modulo 2, by the method of the Four Russians.
//!
//! Only two things are done to the rows: two are swapped, or some are added to another. The columns are taken 64 at a time, and are kept
//! in strips, so that the sums of each eight pivots stay in the second-level cache.

use super::Pulse;
use crate::Error;
use crate::lanes::vectorised;
use crate::parallel::Parallel;

const WORDS: usize = 16;
/// The columns of a strip.
pub const STRIP: usize = 64 * WORDS;
/// A table has the sums of any of so many pivots.
const TABLE_BITS: usize = 8;

/// The part of a row that lies in one strip.
#[derive(Clone, Copy, Default, PartialEq)]
#[repr(align(64))]
pub struct Bits([u64; WORDS]);

impl Bits {
    pub fn get(&self, place: usize) -> bool {
        self.0[place / 64] >> (place % 64) & 1 == 1
    }

    pub fn flip(&mut self, place: usize) {
        self.0[place / 64] ^= 1 << (place % 64);
    }

    #[inline(always)]
    pub fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(ours, theirs)| *ours ^= theirs);
    }

    #[inline(always)]
    fn folded_product(&self, other: &Self) -> u64 {
        self.0.iter().zip(other.0).fold(0, |sum, (ours, theirs)| sum ^ (ours & theirs))
    }
}

/// The row operations that clear one word of columns.
struct Clearing {
    /// Pairs of places among the rows that have no pivot yet, in order. They bring the new pivots' rows to the front.
    swaps: Vec<(usize, usize)>,
    /// For each new pivot, its column in the word, and which of those front rows add up to its row.
    pivots: Vec<(usize, u64)>,
    /// The word of each later row.
    words: Vec<u64>,
}

impl Clearing {
    /// The pivots are the leftmost that are possible, and each is 0 in the rows of the others.
    fn of(mut words: Vec<u64>) -> Self {
        let mut swaps = Vec::new();
        // Each is a sum of words, and the set of the front rows in it.
        let mut basis: Vec<(u64, u64)> = Vec::new();
        let has_pivot_of = |word: u64, other: u64| word >> other.trailing_zeros() & 1 == 1;
        for place in 0..words.len() {
            if basis.len() == 64 {
                break;
            }
            let mut new = (words[place], 1 << basis.len());
            for old in basis.iter().filter(|old| has_pivot_of(words[place], old.0)) {
                new = (new.0 ^ old.0, new.1 ^ old.1);
            }
            if new.0 != 0 {
                for old in basis.iter_mut().filter(|old| has_pivot_of(old.0, new.0)) {
                    *old = (old.0 ^ new.0, old.1 ^ new.1);
                }
                swaps.push((basis.len(), place));
                words.swap(basis.len(), place);
                basis.push(new);
            }
        }
        let pivots = basis.iter().map(|&(word, rows)| (word.trailing_zeros() as usize, rows)).collect();
        Self { swaps, pivots, words: words.split_off(basis.len()) }
    }

    #[inline(always)]
    fn apply(&self, rows: &mut [Bits]) {
        self.swaps.iter().for_each(|&(one, other)| rows.swap(one, other));
        let (front, later) = rows.split_at_mut(self.pivots.len());
        let old = front.to_vec();
        let mut at_columns = [Bits::default(); 64];
        for (row, &(column, sum)) in front.iter_mut().zip(&self.pivots) {
            *row = Bits::default();
            old.iter()
                .enumerate()
                .filter(|(place, _)| sum >> place & 1 == 1)
                .for_each(|(_, term)| row.add(term));
            at_columns[column] = *row;
        }

        let mut tables = vec![[Bits::default(); 1 << TABLE_BITS]; 64 / TABLE_BITS];
        for (table, pivots) in tables.iter_mut().zip(at_columns.chunks(TABLE_BITS)) {
            for choice in 1..table.len() {
                table[choice] = table[choice & (choice - 1)];
                table[choice].add(&pivots[choice.trailing_zeros() as usize]);
            }
        }
        for (row, word) in later.iter_mut().zip(&self.words) {
            let mut sum = *row;
            for (table, choice) in tables.iter().zip(word.to_le_bytes()) {
                sum.add(&table[usize::from(choice)]);
            }
            *row = sum;
        }
    }
}

pub struct BitEchelon {
    strips: Vec<Vec<Bits>>,
    /// The column of each row's pivot. A column has one exactly when it is no sum of the columns before it.
    pub pivots: Vec<usize>,
}

impl BitEchelon {
    /// Each strip holds its part of every row.
    pub fn new(mut strips: Vec<Vec<Bits>>, pulse: Pulse<'_>) -> Result<Self, Error> {
        let mut pivots = Vec::new();
        for word in 0..strips.len() * WORDS {
            pulse()?;
            // The rows without a pivot are zero in all the earlier columns.
            let (rank, open) = (pivots.len(), &mut strips[word / WORDS..]);
            let clearing = Clearing::of(open[0][rank..].iter().map(|row| row.0[word % WORDS]).collect());
            if !clearing.pivots.is_empty() {
                open.iter_mut().par_map(|strip| {
                    vectorised(
                        #[inline(always)]
                        || clearing.apply(&mut strip[rank..]),
                    )
                });
                pivots.extend(clearing.pivots.iter().map(|pivot| 64 * word + pivot.0));
            }
        }
        Ok(Self { strips, pivots })
    }

    /// A random set of the first `columns` columns whose sum is zero.
    pub fn dependency(&self, columns: usize, seed: u64) -> Vec<Bits> {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut chosen = vec![Bits::default(); columns.div_ceil(STRIP)];
        (0..columns).filter(|_| random.bool()).for_each(|column| chosen[column / STRIP].flip(column % STRIP));
        for (row, &pivot) in self.pivots.iter().enumerate().rev().filter(|(_, pivot)| **pivot < columns) {
            let strips = self.strips.iter().zip(&chosen).skip(pivot / STRIP);
            if strips.fold(0, |sum, (strip, chosen)| sum ^ strip[row].folded_product(chosen)).count_ones() % 2
                == 1
            {
                chosen[pivot / STRIP].flip(pivot % STRIP);
            }
        }
        chosen
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matrix::reduced_rows;
    use crate::modular::Half;

    #[test]
    fn it_finds_the_pivots_of_plain_elimination() {
        let mut random = fastrand::Rng::with_seed(1);
        for (height, width, rarity) in [(0, 5, 2), (3, 3, 2), (70, 200, 2), (300, 1500, 400), (150, 90, 60)] {
            let mut row = |_| (0..width).map(|_| u32::from(random.u32(..rarity) == 0)).collect::<Vec<u32>>();
            let rows: Vec<Vec<u32>> = (0..height).map(&mut row).collect();
            let mut strips = vec![vec![Bits::default(); height]; usize::div_ceil(width, STRIP)];
            for (place, row) in rows.iter().enumerate() {
                (0..width).filter(|&k| row[k] == 1).for_each(|k| strips[k / STRIP][place].flip(k % STRIP));
            }

            let echelon = BitEchelon::new(strips, &|| Ok(())).unwrap();
            let chosen = echelon.dependency(width - 1, 1);
            let sum = |row: &Vec<u32>| {
                (0..width).filter(|&k| chosen[k / STRIP].get(k % STRIP)).map(|k| row[k]).sum::<u32>()
            };
            assert!(rows.iter().all(|row| sum(row) % 2 == 0));

            let mut pivots = echelon.pivots;
            pivots.sort_unstable();
            assert_eq!(pivots, reduced_rows(&Half::new(2), rows).unwrap().1);
        }
    }
}
