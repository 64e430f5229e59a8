//! Establishes X^q modulo a polynomial of any degree, by the steps of [`recurrence`](super::recurrence) in tiles of sums that stay in
//! registers. An odd degree is padded with a zero coefficient.

use classbound_arith::lanes::digits::{Powers, blank_powers};
use classbound_arith::lanes::{Floats, Lanes, Simd, gcd_degree};

use super::frobenius::{Bit, Coefficients, Exponents};
use super::recurrence::{alternated, first_window, to_remainder};
use super::{Batch, Job, SUSPECT};

/// Both steps fill tiles of so many pairs of sums. Larger ones spill from the registers of AVX2.
const TILE: usize = 2;
/// A long sum of the two ends is cut into so many, which hides the latency of an addition.
const CHAINS: usize = 4;

pub(super) struct Tiled<'a>(pub &'a Coefficients);

pub(super) struct Scratch<L: Lanes> {
    powers: Powers<L>,
    modulus: Vec<Floats<L>>,
    /// What one step reads and what it writes. Zeros follow the coefficients, so that a tile may reach past them.
    lists: [Vec<Floats<L>>; 2],
    spare: Vec<Floats<L>>,
    /// The t of each halving.
    levels: Vec<L::Factor>,
}

impl Tiled<'_> {
    #[inline(always)]
    fn size(&self) -> usize {
        self.0.degree().next_multiple_of(2)
    }
}

impl Job for Tiled<'_> {
    type Scratch<L: Lanes> = Scratch<L>;

    fn terms(&self) -> usize {
        self.size() + 1
    }

    #[inline(always)]
    fn scratch<L: Lanes>(&self, lanes: L) -> Scratch<L> {
        let list = vec![lanes.constant(0.0); self.size() + 4 * TILE];
        Scratch {
            powers: blank_powers(lanes),
            modulus: vec![lanes.constant(0.0); self.0.degree()],
            lists: [list.clone(), list.clone()],
            spare: list,
            levels: Vec::new(),
        }
    }

    #[inline(always)]
    fn count<L: Lanes>(&self, lanes: L, batch: Batch<'_>, scratch: &mut Scratch<L>) -> Floats<L> {
        let (simd, zero, size, degree) = (lanes.simd(), lanes.constant(0.0), self.size(), self.0.degree());
        let Scratch { powers, modulus, lists: [this, next], spare, levels } = scratch;
        let (mut this, mut next) = (&mut this[..], &mut next[..]);
        let (suspect, exponents) =
            (self.0.reduce(lanes, modulus, powers), Exponents::new(lanes, batch.sizes, size));
        this[degree..].fill(zero);
        next[degree..].fill(zero);
        for (target, &coefficient) in this.iter_mut().zip(modulus.iter().rev()) {
            *target = coefficient;
        }
        levels.resize(size * exponents.bits_left, lanes.factor(zero));
        for level in levels.chunks_exact_mut(size) {
            halve(lanes, this, level, next);
            (this, next) = (next, this);
        }
        first_window::<L, CHAINS>(lanes, this, exponents.leading, &mut next[..size]);
        for (position, level) in levels.chunks_exact(size).enumerate().rev() {
            (this, next) = (next, this);
            double(lanes, this, level, exponents.bit(position), next);
        }
        to_remainder::<L, CHAINS>(lanes, modulus, spare, &mut next[..degree]);
        let count = gcd_degree(lanes, modulus, &next[..degree], &mut this[..=degree], &mut spare[..=degree]);
        simd.select(suspect, lanes.constant(SUSPECT), count)
    }
}

#[inline(always)]
fn halve<L: Lanes>(lanes: L, c: &[Floats<L>], t: &mut [L::Factor], halved: &mut [Floats<L>]) {
    for (t, c) in t.as_chunks_mut::<2>().0.iter_mut().zip(c.as_chunks::<2>().0) {
        *t = [alternated(lanes, 0, c[0]), alternated(lanes, 1, c[1])];
    }
    let (pairs, mut done) = (halved[..t.len()].as_chunks_mut::<2>().0, 0);
    let (tiles, rest) = pairs.as_chunks_mut::<TILE>();
    for tile in tiles {
        halve_tile(lanes, c, t, done, tile);
        done += 2 * TILE;
    }
    for tile in rest.as_chunks_mut::<1>().0 {
        halve_tile(lanes, c, t, done, tile);
        done += 2;
    }
}

/// The c′ from the place `first` on. At place k, the t at place i meets the c at place 2k − i.
#[inline(always)]
fn halve_tile<L: Lanes, const PAIRS: usize>(
    lanes: L,
    c: &[Floats<L>],
    t: &[L::Factor],
    first: usize,
    tile: &mut [[Floats<L>; 2]; PAIRS],
) {
    let (mut sums, width, lowest) =
        ([[lanes.empty(); 2]; PAIRS], 2 * PAIRS, (2 * first + 1).saturating_sub(t.len()));
    let sums = sums.as_flattened_mut();
    if lowest == 0 {
        let linear = &c[2 * first + 1..][..2 * width - 1];
        for b in 0..width {
            sums[b] = lanes.start(linear[2 * b]);
        }
    }
    for (&factor, others) in t[lowest..first].iter().rev().zip(c[first + 1..].windows(2 * width - 1)) {
        for b in 0..width {
            sums[b] = lanes.add_multiple(sums[b], factor, others[2 * b]);
        }
    }
    let (t, c) = (&t[first..][..width], &c[first..][..2 * width - 1]);
    for b in 0..width {
        for i in 0..width {
            if i < b {
                sums[b] = lanes.add_multiple(sums[b], t[i], c[2 * b - i]);
            }
        }
        tile[b / 2][b % 2] = lanes.reduce(lanes.add_multiple(lanes.merge(sums[b], sums[b]), t[b], c[b]));
    }
}

#[inline(always)]
fn double<L: Lanes>(lanes: L, window: &[Floats<L>], t: &[L::Factor], bit: Bit<L>, doubled: &mut [Floats<L>]) {
    let (size, t, start) = (t.len(), t.as_chunks::<2>().0, usize::from(!matches!(bit, Bit::None)));
    let (tiles, rest) = doubled[start..][..size].as_chunks_mut::<2>().0.as_chunks_mut::<TILE>();
    let mut later = window;
    for tile in tiles {
        double_tile(lanes, later, t, tile);
        later = &later[TILE..];
    }
    for tile in rest.as_chunks_mut::<1>().0 {
        double_tile(lanes, later, t, tile);
        later = &later[1..];
    }
    if start == 1 {
        let mut sum = lanes.empty();
        for (&[odd, _], &term) in t.iter().zip(window) {
            sum = lanes.add_multiple(sum, odd, term);
        }
        doubled[0] = lanes.reduce(sum);
    }
    if let Bit::Some(mask) = bit {
        let doubled = &mut doubled[..size + 1];
        for k in 0..size {
            doubled[k] = lanes.simd().select(mask, doubled[k], doubled[k + 1]);
        }
    }
}

/// The pairs (r₂ₖ₋₁, r₂ₖ), where `window` starts at the first wₖ₋₁.
#[inline(always)]
fn double_tile<L: Lanes, const PAIRS: usize>(
    lanes: L,
    window: &[Floats<L>],
    t: &[[L::Factor; 2]],
    tile: &mut [[Floats<L>; 2]; PAIRS],
) {
    let mut sums = [[lanes.empty(); 2]; PAIRS];
    for (sums, &term) in sums.iter_mut().zip(&window[..PAIRS]) {
        sums[0] = lanes.start(term);
    }
    for (&[odd, even], terms) in t.iter().zip(window[1..].windows(PAIRS)) {
        for (sums, &term) in sums.iter_mut().zip(terms) {
            *sums = [lanes.add_multiple(sums[0], even, term), lanes.add_multiple(sums[1], odd, term)];
        }
    }
    for (pair, sums) in tile.iter_mut().zip(sums) {
        *pair = [lanes.reduce(sums[0]), lanes.reduce(sums[1])];
    }
}
