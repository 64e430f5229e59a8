//! Sifts the short vectors u + w of a lattice for those whose norm is small once its smallest primes are gone.
//!
//! An ideal of prime norm p holds a vector where a linear form vanishes modulo p. Divided by p and kept in 16 bits, the form
//! wraps around by itself, so a test is one addition and one comparison, in as many lanes as the processor has.

use classbound_arith::lanes::{ROUNDER, vectorised};
use classbound_arith::lattice::nearest;
use classbound_field::integers::Prime;

use crate::frame::{Frame, Origin};

/// The vectors u come in blocks of this many, and the best candidate of each lane survives.
const LANES: usize = 64;
/// So many ideals are sifted for. Each further one takes off under a tenth of a bit, on average.
const SIFTED: usize = 48;
/// Rounding leaves a form within the window of a multiple of p only for primes up to about here.
const LARGEST_SIFTED: u64 = 400;
/// Scores are in quarters of a bit, and the low bits of a lane say which block and which w it came from.
const CHOICE_BITS: u32 = 6;
/// From this dimension on, the basis itself and the sums of two of its vectors are the shortest by far.
const HIGH_DIMENSION: usize = 10;

/// Which combinations of a reduced basis are tried.
pub(crate) struct Pattern {
    /// The vectors u, as one list of lanes for each block and coordinate.
    blocks: Vec<Vec<[i16; LANES]>>,
    offsets: Vec<Vec<i16>>,
}

/// The `count` shortest integer vectors of a dimension. With `is_halved`, zero and one of each ±v are left out.
pub(crate) fn shortest(dimension: usize, count: usize, is_halved: bool) -> Vec<Vec<i16>> {
    fn fill(
        vector: &mut Vec<i16>,
        dimension: usize,
        rest: i32,
        wanted: usize,
        is_halved: bool,
        found: &mut Vec<Vec<i16>>,
    ) {
        if rest == 0 && found.len() < wanted {
            found.push(vector.iter().copied().chain(std::iter::repeat(0)).take(dimension).collect());
        } else if vector.len() < dimension && found.len() < wanted {
            let top = rest.isqrt();
            for entry in (if is_halved { 0 } else { -top }..=top)
                .rev()
                .filter(|entry| vector.len() + 1 < dimension || entry * entry == rest)
                .collect::<Vec<_>>()
            {
                vector.push(entry as i16);
                fill(vector, dimension, rest - entry * entry, wanted, is_halved && entry == 0, found);
                vector.pop();
            }
        }
    }
    let mut found = Vec::new();
    let lengths = (i32::from(is_halved)..).map(|k| if dimension == 1 { k * k } else { k });
    for length in lengths {
        fill(&mut Vec::new(), dimension, length, count, is_halved, &mut found);
        if found.len() >= count {
            break;
        }
    }
    found
}

impl Pattern {
    pub fn new(dimension: usize, volume: usize) -> Self {
        let side = |count: usize| libm::pow(volume as f64, count as f64 / dimension as f64);
        let low = (1..dimension).find(|&count| side(count) >= 40.0).unwrap_or(dimension - 1);
        let blocks =
            if dimension < HIGH_DIMENSION { (side(low) as usize / LANES).max(1) } else { 1 + volume / 1024 };
        let count = (volume / (blocks * LANES)).clamp(1, (1 << CHOICE_BITS) / blocks);
        let (inner, offsets) = if dimension < HIGH_DIMENSION {
            let raised = |vector: Vec<i16>| [vec![0; low], vector].concat();
            (
                shortest(low, blocks * LANES, false),
                shortest(dimension - low, count, true).into_iter().map(raised).collect(),
            )
        } else {
            // Opposite vectors have one norm, so w runs through 0 and ±eᵢ, and u through half of the rest.
            (shortest(dimension, blocks * LANES, true), shortest(dimension, count, false))
        };
        let block = |vectors: &[Vec<i16>]| {
            (0..vectors[0].len()).map(|i| std::array::from_fn(|lane| vectors[lane][i])).collect()
        };
        Self { blocks: inner.chunks(LANES).map(block).collect(), offsets }
    }

    fn vector(&self, lane: usize, choice: usize) -> Vec<i16> {
        let mut vector = self.offsets[choice % self.offsets.len()].clone();
        vector
            .iter_mut()
            .zip(&self.blocks[choice / self.offsets.len()])
            .for_each(|(entry, lanes)| *entry += lanes[lane]);
        vector
    }
}

/// The smallest ideals, as linear forms on an origin.
pub(crate) struct Sieve {
    /// For each element of the origin, the value of each form.
    values: Vec<[f64; SIFTED]>,
    primes: [f64; SIFTED],
    /// Half the width of the window around 0, and the score of a hit.
    tests: Vec<(i16, i16)>,
}

impl Sieve {
    pub fn new(ideals: &[Prime], origin: &Origin) -> Self {
        let mut sieve = Self {
            values: vec![[0.0; SIFTED]; origin.elements.len()],
            primes: [1.0; SIFTED],
            tests: Vec::new(),
        };
        let sifted = ideals
            .iter()
            .take_while(|ideal| ideal.norm() <= LARGEST_SIFTED)
            .filter(|ideal| ideal.residue_degree() == 1);
        for (place, ideal) in sifted.take(SIFTED).enumerate() {
            for (values, value) in
                sieve.values.iter_mut().zip(origin.values(&ideal.forms()[0], ideal.prime()))
            {
                values[place] = value as f64;
            }
            sieve.primes[place] = ideal.prime() as f64;
            // Any more would put the multiples of a small ideal before all else, where norms are small.
            let gain = (4.0 * libm::log2(ideal.prime() as f64) + 0.5) as i16;
            sieve.tests.push((((1 << 15) / ideal.prime()) as i16 - 1, gain));
        }
        sieve
    }

    /// The best `count` candidates as combinations of the origin, best first.
    pub fn sift(&self, frame: &Frame, pattern: &Pattern, real_places: usize, count: usize) -> Vec<Vec<i64>> {
        let best = vectorised(
            #[inline(always)]
            || self.best_in_each_lane(frame, pattern, real_places),
        );
        let mut ranked: [u32; LANES] = std::array::from_fn(|lane| u32::from(best[lane]) << 8 | lane as u32);
        ranked.sort_unstable();
        let vectors = ranked
            .iter()
            .map(|&rank| pattern.vector(rank as usize & 255, (rank as usize >> 8) % (1 << CHOICE_BITS)));
        // A multiple of a vector says nothing new.
        let is_primitive = |vector: &Vec<i16>| {
            vector.iter().any(|entry| entry.abs() == 1)
                || vector.iter().fold(0, |gcd, entry| {
                    classbound_arith::integer::word::gcd(gcd, entry.unsigned_abs().into())
                }) == 1
        };
        let on_origin = |vector: Vec<i16>| {
            let mut sum = vec![0; vector.len()];
            for (&factor, row) in vector.iter().zip(frame.lattice.rows()).filter(|term| *term.0 != 0) {
                sum.iter_mut().zip(row).for_each(|(sum, &entry)| *sum += i64::from(factor) * entry as i64);
            }
            sum
        };
        vectors.filter(is_primitive).take(count).map(on_origin).collect()
    }

    /// The forms on the reduced basis, in turns of 2¹⁶, and its coordinates at the places, scaled to about 1.
    #[inline(always)]
    fn on_basis(&self, frame: &Frame) -> (Vec<[i16; SIFTED]>, Vec<Vec<f32>>) {
        let (mut turns, mut places, degree) = (Vec::new(), Vec::new(), frame.origin.weights.len());
        let lengths = &frame.lattice.lengths;
        let scale = (degree as f64 / lengths[0].max(lengths[lengths.len() - 1])).sqrt();
        let mut inverses = self.primes;
        for inverse in &mut inverses {
            *inverse = 1.0 / *inverse;
        }
        for row in frame.lattice.rows() {
            let (mut sums, mut coordinates) = ([0.0; SIFTED], vec![0.0; degree]);
            for ((&entry, values), at_places) in row.iter().zip(&self.values).zip(&frame.origin.places) {
                for k in 0..SIFTED {
                    sums[k] += (entry - nearest(entry * inverses[k]) * self.primes[k]) * values[k];
                }
                for (coordinate, value) in coordinates.iter_mut().zip(at_places) {
                    *coordinate += entry * value;
                }
            }
            let mut turn = [0; SIFTED];
            for k in 0..SIFTED {
                // The sum leaves the rounded number in the low bits.
                turn[k] = (sums[k] * inverses[k] * 65536.0 + ROUNDER).to_bits() as i16;
            }
            turns.push(turn);
            places.push(coordinates.iter().map(|coordinate| (coordinate * scale) as f32).collect());
        }
        (turns, places)
    }

    #[inline(always)]
    fn best_in_each_lane(&self, frame: &Frame, pattern: &Pattern, real_places: usize) -> [u16; LANES] {
        let ((turns, places), degree) = (self.on_basis(frame), frame.origin.weights.len());
        let (mut offset_turns, mut offset_places) =
            (vec![[0_i16; SIFTED]; pattern.offsets.len()], vec![0.0_f32; pattern.offsets.len() * degree]);
        for ((offset, sums), coordinates) in
            pattern.offsets.iter().zip(&mut offset_turns).zip(offset_places.chunks_mut(degree))
        {
            for (i, &factor) in offset.iter().enumerate() {
                if factor != 0 {
                    for k in 0..SIFTED {
                        sums[k] = sums[k].wrapping_add(factor.wrapping_mul(turns[i][k]));
                    }
                    for (coordinate, value) in coordinates.iter_mut().zip(&places[i]) {
                        *coordinate += f32::from(factor) * value;
                    }
                }
            }
        }
        let (mut best, mut choice) = ([u16::MAX; LANES], 0);
        let (mut inner_turns, mut inner_places) =
            (vec![[0_i16; LANES]; self.tests.len()], vec![[0.0_f32; LANES]; degree]);
        for block in &pattern.blocks {
            for (k, (lanes, &(half_window, _))) in inner_turns.iter_mut().zip(&self.tests).enumerate() {
                let mut sums = [half_window; LANES];
                for (factors, turn) in block.iter().zip(&turns) {
                    for lane in 0..LANES {
                        sums[lane] = sums[lane].wrapping_add(factors[lane].wrapping_mul(turn[k]));
                    }
                }
                *lanes = sums;
            }
            for (k, lanes) in inner_places.iter_mut().enumerate() {
                let mut sums = [0.0; LANES];
                for (factors, coordinates) in block.iter().zip(&places) {
                    for lane in 0..LANES {
                        sums[lane] += f32::from(factors[lane]) * coordinates[k];
                    }
                }
                *lanes = sums;
            }
            for (offset_turns, offset_places) in offset_turns.iter().zip(offset_places.chunks(degree)) {
                let mut scores = log_norms(&inner_places, offset_places, real_places);
                for ((lanes, &offset), &(half_window, gain)) in
                    inner_turns.iter().zip(offset_turns).zip(&self.tests)
                {
                    let window = 2 * half_window as u16;
                    for lane in 0..LANES {
                        scores[lane] -=
                            if (lanes[lane].wrapping_add(offset) as u16) < window { gain } else { 0 };
                    }
                }
                for lane in 0..LANES {
                    best[lane] = best[lane].min((scores[lane].clamp(0, 1023) as u16) << CHOICE_BITS | choice);
                }
                choice += 1;
            }
        }
        best
    }
}

/// 4·log₂ of each norm, plus a constant: the exponent and two more bits of an `f32`. Zero gets the worst score.
#[inline(always)]
fn log_norms(inner: &[[f32; LANES]], offset: &[f32], real_places: usize) -> [i16; LANES] {
    let mut norms = [1.0_f32; LANES];
    for (lanes, offset) in inner[..real_places].iter().zip(offset) {
        for lane in 0..LANES {
            norms[lane] *= lanes[lane] + offset;
        }
    }
    for (lanes, offset) in inner[real_places..].chunks_exact(2).zip(offset[real_places..].chunks_exact(2)) {
        for lane in 0..LANES {
            let (real, imaginary) = (lanes[0][lane] + offset[0], lanes[1][lane] + offset[1]);
            norms[lane] *= 0.5 * (real * real + imaginary * imaginary);
        }
    }
    let mut logs = [0; LANES];
    for lane in 0..LANES {
        logs[lane] = if norms[lane] == 0.0 { i16::MAX } else { (norms[lane].abs().to_bits() >> 21) as i16 };
    }
    logs
}
