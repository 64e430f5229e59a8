//! Establishes X^q modulo a polynomial with few terms.
//!
//! Reducing a square then costs next to nothing, and the square itself is Karatsuba's. Code in lanes cannot recurse, so each
//! level is a pass over all its pieces.

use classbound_arith::lanes::digits::{Powers, blank_powers};
use classbound_arith::lanes::products::square;
use classbound_arith::lanes::{Floats, Lanes, Simd};

use super::frobenius::{Bit, Coefficients, Exponents, long_gcd_degree};
use super::{Batch, Job, SUSPECT};

const TILE: usize = 4;
/// A longer piece is halved. Short pieces also keep the sums narrow for larger primes.
const LONGEST_PIECE: usize = 48;
/// Each level adds up four numbers, and they stay below 2⁵⁰.
const MOST_LEVELS: u32 = 5;

pub(super) struct Sparse<'a> {
    coefficients: &'a Coefficients,
    /// The powers below the degree that the polynomial has.
    terms: Vec<usize>,
    levels: u32,
    piece: usize,
}

pub(super) struct Scratch<L: Lanes> {
    powers: Powers<L>,
    modulus: Vec<Floats<L>>,
    /// The pieces of one level, and those of the next.
    levels: [Vec<Floats<L>>; 2],
    sums: Vec<L::Sum>,
}

impl<'a> Sparse<'a> {
    pub fn new(coefficients: &'a Coefficients) -> Self {
        let (degree, terms) = (coefficients.degree(), coefficients.lower_terms().collect());
        let levels =
            (0..MOST_LEVELS).find(|&levels| degree <= LONGEST_PIECE << levels).unwrap_or(MOST_LEVELS);
        let piece = degree.div_ceil(1 << levels).next_multiple_of(TILE);
        Self { coefficients, terms, levels, piece }
    }

    /// Squares the residues at the start of the first list, and leaves the square there, not reduced.
    #[inline(always)]
    fn square<L: Lanes>(&self, lanes: L, Scratch { levels: [this, next], sums, .. }: &mut Scratch<L>) {
        let (simd, mut length, mut count) = (lanes.simd(), self.piece << self.levels, 1);
        while length > self.piece {
            let half = length / 2;
            for (whole, thirds) in this.chunks_exact(length).zip(next.chunks_exact_mut(3 * half)).take(count)
            {
                thirds[..length].copy_from_slice(whole);
                for ((sum, &low), &high) in thirds[length..].iter_mut().zip(whole).zip(&whole[half..]) {
                    *sum = lanes.shorten(simd.add(low, high));
                }
            }
            (length, count) = (half, 3 * count);
            std::mem::swap(this, next);
        }
        for (piece, squared) in this.chunks_exact(length).zip(next.chunks_exact_mut(2 * length)).take(count) {
            square::<L, TILE>(lanes, piece, &mut squared[..length], sums);
            for (residue, &sum) in squared.iter_mut().zip(&*sums) {
                *residue = lanes.reduce(sum);
            }
        }
        std::mem::swap(this, next);
        while count > 1 {
            count /= 3;
            // The squares of the low half, of the high half and of their sum, each in two halves.
            for (squares, whole) in
                this.chunks_exact(6 * length).zip(next.chunks_exact_mut(4 * length)).take(count)
            {
                for k in 0..length {
                    let half = |index: usize| squares[index * length + k];
                    let shared = simd.sub(half(1), half(2));
                    whole[k] = half(0);
                    whole[length + k] = simd.add(simd.sub(half(4), half(0)), shared);
                    whole[2 * length + k] = simd.sub(simd.sub(half(5), half(3)), shared);
                    whole[3 * length + k] = half(3);
                }
            }
            length *= 2;
            std::mem::swap(this, next);
        }
    }
}

impl Job for Sparse<'_> {
    type Scratch<L: Lanes> = Scratch<L>;

    fn terms(&self) -> usize {
        self.piece
    }

    #[inline(always)]
    fn scratch<L: Lanes>(&self, lanes: L) -> Scratch<L> {
        let level = vec![lanes.constant(0.0); 2 * self.piece * 3_usize.pow(self.levels) + 2];
        Scratch {
            powers: blank_powers(lanes),
            modulus: vec![lanes.constant(0.0); self.coefficients.degree()],
            levels: [level.clone(), level],
            sums: vec![lanes.empty(); 2 * self.piece],
        }
    }

    #[inline(always)]
    fn count<L: Lanes>(&self, lanes: L, batch: Batch<'_>, scratch: &mut Scratch<L>) -> Floats<L> {
        let (simd, zero, degree) = (lanes.simd(), lanes.constant(0.0), self.coefficients.degree());
        let suspect = self.coefficients.reduce(lanes, &mut scratch.modulus, &mut scratch.powers);
        let exponents = Exponents::start(lanes, batch.sizes, &mut scratch.levels[0][..degree]);
        for position in (0..exponents.bits_left).rev() {
            scratch.levels[0][degree..self.piece << self.levels].fill(zero);
            self.square(lanes, scratch);
            let (power, bit, mut below) =
                (&mut scratch.levels[0][..2 * degree], exponents.bit(position), zero);
            for coefficient in &mut *power {
                let own = lanes.shorten(*coefficient);
                *coefficient = match bit {
                    Bit::None => own,
                    Bit::All => below,
                    Bit::Some(mask) => simd.select(mask, below, own),
                };
                below = own;
            }
            for shift in (0..degree).rev() {
                for &term in &self.terms {
                    let sum = lanes.start(power[shift + term]);
                    power[shift + term] =
                        lanes.reduce(lanes.add_product(sum, power[shift + degree], scratch.modulus[term]));
                }
            }
        }
        let [power, spare] = &mut scratch.levels;
        power[1] = lanes.shorten(simd.sub(power[1], lanes.constant(1.0)));
        let (first, second) = spare.split_at_mut(degree + 1);
        let count = long_gcd_degree(lanes, &scratch.modulus, &power[..degree], first, &mut second[..=degree]);
        simd.select(suspect, lanes.constant(SUSPECT), count)
    }
}
