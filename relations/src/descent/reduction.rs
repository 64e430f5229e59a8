//! Reduces the lattices of many ideals of prime norm at once, one in each lane.
//!
//! The ideal where ωⱼ has the residue tⱼ has the basis p and ωⱼ − tⱼ, since ω₀ = 1. That differs from the order's only in the
//! first Gram–Schmidt column. All lanes make the same sweeps of LLL, and swap under a mask.

use classbound_arith::lanes::{Kernel, MOST_LANES, ROUNDER, Simd, Task, Two, run};
use classbound_arith::lattice::Reduced;
use classbound_field::integers::Integers;

const LOVASZ: f64 = 0.9;
/// Between two reductions by all earlier vectors, so many sweeps reduce only by the neighbour.
const LIGHT_SWEEPS: usize = 5;
/// Each dimension adds about 0.02 to the logarithm of the length that LLL reaches. The rest stands for its time.
const LOSS_OF_A_DIMENSION: f64 = 0.033;
/// From this degree on, the norms of equally long vectors differ so much that it pays to try the least first.
const LEAST_DEGREE_FOR_RANKING: usize = 12;

/// The basis of the order, as a lattice.
pub(super) struct Geometry {
    order: Reduced,
    /// The coordinates of the basis at the infinite places.
    places: Vec<Vec<f64>>,
    real_places: usize,
}

impl Geometry {
    pub fn new(integers: &Integers) -> Self {
        let embeddings = integers.embeddings();
        let places: Vec<Vec<f64>> =
            integers.basis_elements().iter().map(|element| embeddings.rough(element)).collect();
        Self { order: Reduced::new(&places), places, real_places: embeddings.real_places }
    }

    /// How many elements of the basis to use. In high degree, LLL finds shorter vectors sooner in a part of the lattice.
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
}

/// Up to [`MOST_LANES`] lattices. Each list holds that many values for one entry after another.
pub(super) struct Bases<'a> {
    geometry: &'a Geometry,
    size: usize,
    starts: Vec<f64>,
    entries: Vec<f64>,
    /// The rough norm of each vector. It is empty in low degree.
    norms: Vec<f64>,
}

impl<'a> Bases<'a> {
    /// For ideals of norms near this prime.
    pub fn new(geometry: &'a Geometry, prime: u64) -> Self {
        let size = geometry.dimension_for(prime);
        let ranked = if geometry.places.len() < LEAST_DEGREE_FOR_RANKING { 0 } else { size };
        let zeros = |entries: usize| vec![0.0; entries * MOST_LANES];
        Self { geometry, size, starts: zeros(size), entries: zeros(size * size), norms: zeros(ranked) }
    }

    /// The dimension of the lattices.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Puts an ideal in a lane, by p and then the residues t₁, t₂, ….
    pub fn set(&mut self, lane: usize, residues: &[i64]) {
        for (j, &residue) in residues.iter().enumerate() {
            self.starts[j * MOST_LANES + lane] = residue as f64;
        }
    }

    /// Reduces at least the first `count` lanes.
    pub fn reduce(&mut self, count: usize) {
        run::<Two, _>(Kernel::fastest(), Reduction { bases: self, count });
    }

    /// Sorts the rows of one basis by their norms, where those are known.
    pub fn rank(&self, lane: usize, rows: &mut [usize]) {
        if !self.norms.is_empty() {
            let norm = |row: usize| self.norms[row * MOST_LANES + lane].abs();
            rows.sort_unstable_by(|&a, &b| norm(a).total_cmp(&norm(b)).then(a.cmp(&b)));
        }
    }

    pub fn entry(&self, lane: usize, row: usize, column: usize) -> f64 {
        self.entries[(row * self.size + column) * MOST_LANES + lane]
    }
}

struct Reduction<'a, 'b> {
    bases: &'a mut Bases<'b>,
    count: usize,
}

struct State<S: Simd> {
    simd: S,
    size: usize,
    ratios: Vec<S::Floats>,
    lengths: Vec<S::Floats>,
    basis: Vec<S::Floats>,
}

impl Task for Reduction<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let &mut Bases { geometry, size, ref starts, ref mut entries, ref mut norms } = self.bases;
        let (order, zero) = (&geometry.order, simd.splat(0.0));
        let mut state = State {
            simd,
            size,
            ratios: vec![zero; size * size],
            lengths: vec![zero; size],
            basis: vec![zero; size * size],
        };
        let mut values = vec![zero; if norms.is_empty() { 0 } else { order.lengths.len() }];
        for first in (0..self.count).step_by(S::LANES) {
            let prime = simd.load_floats(&starts[first..]);
            for i in 0..size {
                for j in 0..size {
                    state.ratios[i * size + j] = simd.splat(order.ratio(i, j));
                    state.basis[i * size + j] = simd.splat(f64::from(u8::from(i == j)));
                }
                let residue = simd.load_floats(&starts[i * MOST_LANES + first..]);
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
                simd.store(vector, &mut entries[entry * MOST_LANES + first..]);
            }
            for (row, norms) in norms.chunks_mut(MOST_LANES).enumerate() {
                simd.store(state.rough_norm(row, geometry, &mut values), &mut norms[first..]);
            }
        }
    }
}

impl<S: Simd> State<S> {
    /// Up to a constant factor. `values` is room for the coordinates.
    #[inline(always)]
    fn rough_norm(&self, row: usize, geometry: &Geometry, values: &mut [S::Floats]) -> S::Floats {
        let simd = self.simd;
        values.fill(simd.splat(0.0));
        for (&factor, places) in self.basis[row * self.size..][..self.size].iter().zip(&geometry.places) {
            for (value, &place) in values.iter_mut().zip(places) {
                *value = simd.add(simd.mul(factor, simd.splat(place)), *value);
            }
        }

        let (real, complex) = values.split_at(geometry.real_places);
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
