//! Reduces the lattices of many ideals of prime norm at once, one in each lane.
//!
//! The ideal where ωⱼ has the residue tⱼ has the basis p and ωⱼ − tⱼ, since ω₀ = 1. That differs from the order's only in the
//! first Gram–Schmidt column. All lanes make the same sweeps of LLL, and swap under a mask.

use classbound_arith::lanes::{Kernel, MOST_LANES, ROUNDER, Simd, Task, Two, run};
use classbound_arith::lattice::Reduced;
use classbound_arith::modular::{Quotient, Word};
use classbound_field::integers::{Integers, Prime};

use crate::candidates::shortest;
use classbound_check::Ledger;

const LOVASZ: f64 = 0.9;
/// Between two reductions by all earlier vectors, so many sweeps reduce only by the neighbour.
const LIGHT_SWEEPS: usize = 5;
/// So many combinations of a basis are offered before the ideal is left to the search for relations.
const TRIES: usize = 96;
/// Each dimension adds about 0.02 to the logarithm of the length that LLL reaches. The rest stands for its time.
const LOSS_OF_A_DIMENSION: f64 = 0.033;
/// From this degree on, the norms of equally long vectors differ so much that it pays to try the least first.
const LEAST_DEGREE_FOR_RANKING: usize = 12;
/// From this degree on, ideals of one norm are told apart by their roots.
const LEAST_DEGREE_FOR_NAMING: usize = 20;

pub(super) struct Lattices {
    order: Reduced,
    /// The coordinates of its basis at the infinite places.
    places: Vec<Vec<f64>>,
    real_places: usize,
    /// The numerators of the basis, where they are short.
    numerators: Option<Vec<Vec<i64>>>,
    /// Each as its non-zero factors with their places.
    combinations: Vec<Vec<(usize, i64)>>,
}

impl Lattices {
    pub fn new(integers: &Integers) -> Self {
        let degree = integers.degree();
        let places: Vec<Vec<f64>> =
            integers.basis_elements().iter().map(|element| integers.embeddings().rough(element)).collect();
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
            order: Reduced::new(&places),
            places,
            real_places: integers.embeddings().real_places,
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
        let Some(&largest) = primes.last() else { return };
        let (degree, size) = (integers.degree(), self.dimension_for(largest));
        let (mut element, mut powers) = (vec![0; degree], vec![1; degree]);
        let (mut starts, mut bases) = (vec![0.0; size * MOST_LANES], vec![0.0; size * size * MOST_LANES]);
        let mut norms = vec![0.0; if degree < LEAST_DEGREE_FOR_RANKING { 0 } else { size * MOST_LANES }];
        let mut ranking: Vec<usize> = (0..size).collect();
        let is_within = |terms: &&Vec<(usize, i64)>| terms.iter().all(|&(row, _)| row < size);
        for roots in roots.chunks(MOST_LANES) {
            for lane in 0..MOST_LANES {
                let (place, root) = roots[lane.min(roots.len() - 1)];
                if lane < roots.len() {
                    self.residues(integers, primes[place as usize], root, &mut powers, &mut element[..size]);
                }
                element[..size]
                    .iter()
                    .enumerate()
                    .for_each(|(j, &value)| starts[j * MOST_LANES + lane] = value as f64);
            }
            let (starts, count) = (&starts, roots.len());
            let reduction =
                Reduction { lattices: self, size, starts, bases: &mut bases, norms: &mut norms, count };
            run::<Two, _>(Kernel::fastest(), reduction);

            for (lane, &(place, root)) in roots.iter().enumerate() {
                let place = place as usize;
                let named = (degree >= LEAST_DEGREE_FOR_NAMING && ledger.accounts()[place].needed() > 1)
                    .then(|| Prime::at_root(integers, primes[place], root).ok().flatten())
                    .flatten();
                let mut offer = |element: &[i64]| match &named {
                    Some(ideal) => ledger.offer_short_in(place, element, ideal),
                    None => ledger.offer_short(place, element),
                };

                if !norms.is_empty() {
                    let norm = |row: usize| norms[row * MOST_LANES + lane].abs();
                    ranking.sort_unstable_by(|&a, &b| norm(a).total_cmp(&norm(b)).then(a.cmp(&b)));
                }
                for terms in self.combinations.iter().filter(is_within) {
                    for (k, coordinate) in element[..size].iter_mut().enumerate() {
                        *coordinate = terms
                            .iter()
                            .map(|&(row, factor)| {
                                factor as f64 * bases[(ranking[row] * size + k) * MOST_LANES + lane]
                            })
                            .sum::<f64>() as i64;
                    }
                    // A multiple of p is often the shortest vector, and is of no use.
                    if element[1..].iter().any(|&coordinate| coordinate != 0) && offer(&element) {
                        break;
                    }
                }
            }
        }
    }

    /// How many elements of the order's basis to use. In high degree, LLL finds shorter vectors sooner in a part of the lattice.
    fn dimension_for(&self, prime: u64) -> usize {
        let lengths = &self.order.lengths;
        let log_length = |&size: &usize| {
            let log_volume: f64 = lengths[..size].iter().map(|&squared| libm::log(squared) / 2.0).sum();
            LOSS_OF_A_DIMENSION * size as f64 + (libm::log(prime as f64) + log_volume) / size as f64
        };
        // Half of the basis might span a subfield.
        let sizes = lengths.len() / 2 + 1..=lengths.len();
        sizes.min_by(|a, b| log_length(a).total_cmp(&log_length(b))).unwrap_or(lengths.len())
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
    lattices: &'a Lattices,
    /// The dimension of the lattices.
    size: usize,
    starts: &'a [f64],
    bases: &'a mut [f64],
    /// For the rough norm of each vector of the basis. It is empty if those are not wanted.
    norms: &'a mut [f64],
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
        let (order, size, zero) = (&self.lattices.order, self.size, simd.splat(0.0));
        let mut state = State {
            simd,
            size,
            ratios: vec![zero; size * size],
            lengths: vec![zero; size],
            basis: vec![zero; size * size],
        };
        let mut values = vec![zero; if self.norms.is_empty() { 0 } else { order.lengths.len() }];
        for first in (0..self.count).step_by(S::LANES) {
            let prime = simd.load_floats(&self.starts[first..]);
            for i in 0..size {
                for j in 0..size {
                    state.ratios[i * size + j] = simd.splat(order.ratio(i, j));
                    state.basis[i * size + j] = simd.splat(f64::from(u8::from(i == j)));
                }
                let residue = simd.load_floats(&self.starts[i * MOST_LANES + first..]);
                state.lengths[i] = simd.splat(order.lengths[i]);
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
            for (row, norms) in self.norms.chunks_mut(MOST_LANES).enumerate() {
                simd.store(state.rough_norm(row, self.lattices, &mut values), &mut norms[first..]);
            }
        }
    }
}

impl<S: Simd> State<S> {
    /// Up to a constant factor. `values` is room for the coordinates.
    #[inline(always)]
    fn rough_norm(&self, row: usize, lattices: &Lattices, values: &mut [S::Floats]) -> S::Floats {
        let simd = self.simd;
        values.fill(simd.splat(0.0));
        for (&factor, places) in self.basis[row * self.size..][..self.size].iter().zip(&lattices.places) {
            for (value, &place) in values.iter_mut().zip(places) {
                *value = simd.add(simd.mul(factor, simd.splat(place)), *value);
            }
        }

        let (real, complex) = values.split_at(lattices.real_places);
        let mut norm = simd.splat(1.0);
        for &value in real {
            norm = simd.mul(norm, value);
        }
        for parts in complex.chunks_exact(2) {
            norm = simd.mul(norm, simd.add(simd.mul(parts[0], parts[0]), simd.mul(parts[1], parts[1])));
        }
        norm
    }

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
