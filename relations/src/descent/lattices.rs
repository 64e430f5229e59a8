//! Reduces the lattices of many ideals of prime norm at once, one in each lane.
//!
//! The ideal where ωⱼ has the residue tⱼ has the basis p and ωⱼ − tⱼ, since ω₀ = 1. That differs from the order's only in the
//! first Gram–Schmidt column. All lanes make the same sweeps of LLL, and swap under a mask.

use classbound_arith::lanes::{Kernel, MOST_LANES, ROUNDER, Simd, Task, Two, run};
use classbound_arith::lattice::Reduced;
use classbound_arith::modular::{Quotient, Word};
use classbound_field::integers::Integers;

use crate::candidates::shortest;
use classbound_check::Ledger;

const LOVASZ: f64 = 0.9;
/// Between two reductions by all earlier vectors, so many sweeps reduce only by the neighbour.
const LIGHT_SWEEPS: usize = 5;
/// So many combinations of a basis are offered before the ideal is left to the search for relations.
const TRIES: usize = 96;

pub(super) struct Lattices {
    order: Reduced,
    /// The numerators of the basis, where they are short.
    numerators: Option<Vec<Vec<i64>>>,
    /// Each as its non-zero factors with their places.
    combinations: Vec<Vec<(usize, i64)>>,
}

impl Lattices {
    pub fn new(integers: &Integers) -> Self {
        let degree = integers.degree();
        let order = Reduced::new(
            &integers
                .basis_elements()
                .iter()
                .map(|element| integers.embeddings().rough(element))
                .collect::<Vec<_>>(),
        );
        let numerators = integers
            .presentation()
            .basis
            .numerators
            .iter()
            .map(|row| row.iter().map(|entry| i64::try_from(entry).ok()).collect())
            .collect();
        let sparse = |vector: Vec<i16>| {
            vector.into_iter().map(i64::from).enumerate().filter(|term| term.1 != 0).collect::<Vec<_>>()
        };
        let is_primitive = |terms: &Vec<(usize, i64)>| {
            terms.iter().fold(0, |gcd, term| classbound_arith::integer::word::gcd(gcd, term.1.unsigned_abs()))
                == 1
        };
        Self {
            order,
            numerators,
            combinations: shortest(degree, TRIES, true)
                .into_iter()
                .map(sparse)
                .filter(is_primitive)
                .collect(),
        }
    }

    /// `roots` pairs the place of a prime with a root of the monic polynomial modulo it.
    pub fn offer_short_vectors(
        &self,
        integers: &Integers,
        primes: &[u64],
        roots: &[(u32, u64)],
        ledger: &mut Ledger<'_>,
    ) {
        let degree = integers.degree();
        let (mut element, mut powers) = (vec![0; degree], vec![1; degree]);
        let (mut starts, mut bases) =
            (vec![0.0; degree * MOST_LANES], vec![0.0; degree * degree * MOST_LANES]);
        for roots in roots.chunks(MOST_LANES) {
            for lane in 0..MOST_LANES {
                let (place, root) = roots[lane.min(roots.len() - 1)];
                if lane < roots.len() {
                    self.residues(integers, primes[place as usize], root, &mut powers, &mut element);
                }
                element
                    .iter()
                    .enumerate()
                    .for_each(|(j, &value)| starts[j * MOST_LANES + lane] = value as f64);
            }
            run::<Two, _>(
                Kernel::fastest(),
                Reduction { order: &self.order, starts: &starts, bases: &mut bases, count: roots.len() },
            );
            for (lane, &(place, _)) in roots.iter().enumerate() {
                for terms in &self.combinations {
                    for (k, coordinate) in element.iter_mut().enumerate() {
                        *coordinate = terms
                            .iter()
                            .map(|&(row, factor)| {
                                factor as f64 * bases[(row * degree + k) * MOST_LANES + lane]
                            })
                            .sum::<f64>() as i64;
                    }
                    // A multiple of p is often the shortest vector, and is of no use.
                    if element[1..].iter().any(|&coordinate| coordinate != 0)
                        && ledger.offer_short(place as usize, &element)
                    {
                        break;
                    }
                }
            }
        }
    }

    /// Writes p, and then the residues t₁, t₂, ….
    fn residues(&self, integers: &Integers, prime: u64, root: u64, powers: &mut [u64], residues: &mut [i64]) {
        use classbound_arith::modular::Ring;
        let field = Word(prime);
        let denominator = field.residue(integers.presentation().basis.denominator.as_ibig());
        powers[0] = classbound_arith::integer::word::inverse(denominator.max(1), prime);
        (1..powers.len()).for_each(|k| powers[k] = field.mul(&powers[k - 1], &root));
        residues[0] = prime as i64;
        for (j, residue) in residues.iter_mut().enumerate().skip(1) {
            let sum: i128 = match &self.numerators {
                Some(short) => short[j]
                    .iter()
                    .zip(&*powers)
                    .map(|(&c, &power)| i128::from(c) * i128::from(power as i64))
                    .sum(),
                None => integers.presentation().basis.numerators[j]
                    .iter()
                    .zip(&*powers)
                    .map(|(c, &power)| i128::from(field.residue(c)) * i128::from(power))
                    .sum(),
            };
            *residue = i64::try_from(sum)
                .map_or_else(|_| (sum % i128::from(prime)) as i64, |short| short % prime as i64);
        }
    }
}

/// Each list holds [`MOST_LANES`] values for one entry after another.
struct Reduction<'a> {
    order: &'a Reduced,
    starts: &'a [f64],
    bases: &'a mut [f64],
    count: usize,
}

struct State<S: Simd> {
    simd: S,
    size: usize,
    ratios: Vec<S::Floats>,
    lengths: Vec<S::Floats>,
    basis: Vec<S::Floats>,
}

impl Task for Reduction<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let (size, zero) = (self.order.lengths.len(), simd.splat(0.0));
        let mut state = State {
            simd,
            size,
            ratios: vec![zero; size * size],
            lengths: vec![zero; size],
            basis: vec![zero; size * size],
        };
        for first in (0..self.count).step_by(S::LANES) {
            let prime = simd.load_floats(&self.starts[first..]);
            for i in 0..size {
                for j in 0..size {
                    state.ratios[i * size + j] = simd.splat(self.order.ratio(i, j));
                    state.basis[i * size + j] = simd.splat(f64::from(u8::from(i == j)));
                }
                let residue = simd.load_floats(&self.starts[i * MOST_LANES + first..]);
                state.lengths[i] = simd.splat(self.order.lengths[i]);
                state.basis[i * size] = simd.sub(zero, residue);
                state.ratios[i * size] = simd.div(simd.sub(state.ratios[i * size], residue), prime);
            }
            (state.basis[0], state.lengths[0]) = (prime, simd.mul(state.lengths[0], simd.mul(prime, prime)));
            for sweep in 1..=60 + 10 * size {
                let mut is_reduced = true;
                for row in 1..size {
                    state.shorten(row, row - 1);
                    is_reduced &= state.swap_where_needed(row);
                }
                if is_reduced || sweep % (LIGHT_SWEEPS + 1) == 0 {
                    for row in 2..size {
                        for by in (0..row).rev() {
                            state.shorten(row, by);
                        }
                    }
                }
                if is_reduced {
                    break;
                }
            }
            for (entry, &vector) in state.basis.iter().enumerate() {
                simd.store(vector, &mut self.bases[entry * MOST_LANES + first..]);
            }
        }
    }
}

impl<S: Simd> State<S> {
    #[inline(always)]
    fn shorten(&mut self, row: usize, by: usize) {
        let (simd, size, rounder) = (self.simd, self.size, self.simd.splat(ROUNDER));
        let negated = simd.sub(rounder, simd.add(self.ratios[row * size + by], rounder));
        if simd.all(simd.equal(negated, simd.splat(0.0))) {
            return;
        }
        let (above, below) = self.basis.split_at_mut(row * size);
        for (entry, &other) in below[..size].iter_mut().zip(&above[by * size..]) {
            // These are integers, so fusing changes nothing.
            *entry = simd.mul_add(negated, other, *entry);
        }
        let (above, below) = self.ratios.split_at_mut(row * size);
        for (ratio, &other) in below[..by].iter_mut().zip(&above[by * size..]) {
            *ratio = simd.add(simd.mul(negated, other), *ratio);
        }
        below[by] = simd.add(below[by], negated);
    }

    /// Says whether no lane needed it.
    #[inline(always)]
    fn swap_where_needed(&mut self, row: usize) -> bool {
        let (simd, size) = (self.simd, self.size);
        let (ratio, before, own) =
            (self.ratios[row * size + row - 1], self.lengths[row - 1], self.lengths[row]);
        let length = simd.add(own, simd.mul(simd.mul(ratio, ratio), before));
        let keep = simd.greater(length, simd.mul(before, simd.splat(LOVASZ)));
        if simd.all(keep) {
            return true;
        }
        let share = simd.div(before, length);
        let new_ratio = simd.mul(ratio, share);
        (self.lengths[row - 1], self.lengths[row]) =
            (simd.select(keep, before, length), simd.select(keep, own, simd.mul(own, share)));
        self.ratios[row * size + row - 1] = simd.select(keep, ratio, new_ratio);
        for (matrix, width) in [(&mut self.basis, size), (&mut self.ratios, row - 1)] {
            let (above, below) = matrix.split_at_mut(row * size);
            for (a, b) in above[(row - 1) * size..][..width].iter_mut().zip(&mut below[..width]) {
                (*a, *b) = (simd.select(keep, *a, *b), simd.select(keep, *b, *a));
            }
        }
        for later in row + 1..size {
            let (left, right) = (self.ratios[later * size + row - 1], self.ratios[later * size + row]);
            let new_right = simd.sub(left, simd.mul(ratio, right));
            self.ratios[later * size + row - 1] =
                simd.select(keep, left, simd.add(right, simd.mul(new_ratio, new_right)));
            self.ratios[later * size + row] = simd.select(keep, right, new_right);
        }
        false
    }
}
