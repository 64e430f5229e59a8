//! The rectangle that is sieved in the lattice of some special ideals.

use classbound_arith::integer::word;
use classbound_arith::modular::{Quotient, Word};
use dashu_int::IBig;

use super::cofactor::Factors;
use super::plane::{Plane, Window, substituted};
use super::zeros::Zero;

/// So many neighbours share one estimate of their size.
pub(super) const CHUNK: usize = 64;

/// The points i·basis₀ + j·basis₁ with |i| ≤ width/2 and 1 ≤ j ≤ rows.
pub(super) struct Region {
    pub basis: [[IBig; 2]; 2],
    pub width: usize,
    pub rows: usize,
    /// The values of F there, over the special primes.
    pub form: Vec<IBig>,
    special: Vec<u64>,
}

/// A point whose value has factored.
pub(super) struct Point {
    pub pair: [IBig; 2],
    pub factors: Factors,
}

impl Window {
    fn product(&self, left: [i128; 2], right: [i128; 2]) -> f64 {
        let across = |[a, b]: [i128; 2]| a as f64 - self.centre * b as f64;
        across(left) * across(right) / self.skew + self.skew * left[1] as f64 * right[1] as f64
    }

    /// A reduced basis of the points where all these vanish, after Gauss.
    fn lattice(&self, zeros: &[Zero]) -> [[i128; 2]; 2] {
        let less = |own: [i128; 2], factor: i128, other: [i128; 2]| {
            [own[0] - factor * other[0], own[1] - factor * other[1]]
        };
        let [mut first, mut second] = [[1, 0], [0, 1]];
        for &Zero { prime, root } in zeros {
            let shift = i128::from(Word(prime).residue(&self.shift));
            let residue = |[a, b]: [i128; 2]| {
                root.map_or(b, |root| a + (shift - i128::from(root)) * b).rem_euclid(prime.into()) as u64
            };
            if residue(first) == 0 {
                (first, second) = (second, first);
            }
            let ratio = word::product(residue(second), word::inverse(residue(first).max(1), prime), prime);
            (first, second) =
                (first.map(|entry| entry * i128::from(prime)), less(second, ratio.into(), first));
        }
        for _ in 0..100 {
            second = less(
                second,
                (self.product(first, second) / self.product(first, first)).round() as i128,
                first,
            );
            if self.product(second, second) >= self.product(first, first) {
                break;
            }
            (first, second) = (second, first);
        }
        [first, second]
    }
}

impl Region {
    pub fn new(plane: &Plane, window: &Window, special: &[Zero], length: usize, fewest_rows: usize) -> Self {
        let [first, second] = window.lattice(special);
        let ratio = (window.product(second, second) / window.product(first, first)).sqrt();
        let width = libm::exp2((libm::log2(2.0 * length as f64 * ratio) / 2.0).round()) as usize;
        let width = width.clamp(2 * CHUNK, length / fewest_rows);

        let basis = [first, second].map(|[a, b]| [a + &window.shift * b, b.into()]);
        let special: Vec<u64> = special.iter().map(|zero| zero.prime).collect();
        let index: u64 = special.iter().product();
        let form = substituted(&plane.form, &basis[0], &basis[1])
            .into_iter()
            .map(|coefficient| coefficient / index)
            .collect();
        Self { basis, width, rows: length / width, form, special }
    }

    /// i and j.
    pub fn point(&self, place: usize) -> (i64, i64) {
        ((place & (self.width - 1)) as i64 - self.width as i64 / 2, (place >> self.width.ilog2()) as i64 + 1)
    }

    /// `None` for a special prime times a shorter point, which says nothing new.
    pub fn found(&self, place: usize, mut factors: Factors) -> Option<Point> {
        let (i, j) = self.point(place);
        factors.primes.extend(&self.special);
        let pair = [0, 1].map(|k| &self.basis[0][k] * i + &self.basis[1][k] * j);
        let divides_both = |&prime: &u64| pair.iter().all(|entry| Word(prime).residue(entry) == 0);
        (!self.special.iter().any(divides_both)).then_some(Point { pair, factors })
    }
}
