//! Establishes X^q modulo a polynomial of high degree.
//!
//! The power is taken modulo F = Xᵏ·f, where k pads the degree to a whole number of tiles. Each squaring
//! is reduced by Barrett's method, whose two half products have no serial dependence.

use classbound_arith::lanes::digits::{Powers, blank_powers};
use classbound_arith::lanes::products::{low_product, square};
use classbound_arith::lanes::{Floats, Lanes, Simd};

use super::frobenius::{Bit, Coefficients, Exponents, long_gcd_degree};
use super::{Batch, Job, SUSPECT};

/// The kernel with tiles of `B` coefficients.
pub(super) struct Tiled<'a, const B: usize>(pub &'a Coefficients);

pub(super) struct Scratch<L: Lanes> {
    powers: Powers<L>,
    residues: Vec<Floats<L>>,
    sums: Vec<L::Sum>,
}

impl<const B: usize> Tiled<'_, B> {
    #[inline(always)]
    fn padded_degree(&self) -> usize {
        self.0.degree().next_multiple_of(B)
    }
}

impl<const B: usize> Job for Tiled<'_, B> {
    type Scratch<L: Lanes> = Scratch<L>;

    /// A coefficient of the quotient times F, and a reduced one of the square.
    fn terms(&self) -> usize {
        self.padded_degree() + 1
    }

    #[inline(always)]
    fn scratch<L: Lanes>(&self, lanes: L) -> Scratch<L> {
        let size = self.padded_degree();
        Scratch {
            powers: blank_powers(lanes),
            residues: vec![lanes.constant(0.0); 5 * size + 2],
            sums: vec![lanes.empty(); 2 * size + 1],
        }
    }

    #[inline(always)]
    fn count<L: Lanes>(&self, lanes: L, batch: Batch<'_>, scratch: &mut Scratch<L>) -> Floats<L> {
        let (simd, size, degree) = (lanes.simd(), self.padded_degree(), self.0.degree());
        let (modulus, rest) = scratch.residues.split_at_mut(size);
        let (inverse, rest) = rest.split_at_mut(size);
        let (power, rest) = rest.split_at_mut(size);
        let (first, second) = rest[..2 * size + 2].split_at_mut(size + 1);
        let suspect = self.0.reduce(lanes, &mut modulus[size - degree..], &mut scratch.powers);
        invert_reversed(lanes, modulus, inverse);
        let has_room = batch.primes.iter().all(|&prime| L::holds(2 * size, prime));

        let exponents = Exponents::start(lanes, batch.sizes, power);
        for position in (0..exponents.bits_left).rev() {
            let (top, quotient) = (&mut first[..size], &mut second[..size]);
            // The first sum stays empty, so starting there multiplies by X.
            square::<L, B>(lanes, power, top, &mut scratch.sums[1..]);
            let sums = match exponents.bit(position) {
                Bit::All => &mut scratch.sums[..2 * size],
                Bit::None => &mut scratch.sums[1..],
                Bit::Some(mask) => {
                    for k in (1..=2 * size).rev() {
                        scratch.sums[k] = lanes.select(mask, scratch.sums[k - 1], scratch.sums[k]);
                    }
                    &mut scratch.sums[1..]
                }
            };
            let (low, high) = sums.split_at_mut(size);
            for (reduced, &sum) in top.iter_mut().zip(high.iter().rev()) {
                *reduced = lanes.reduce(sum);
            }
            if !has_room {
                for sum in &mut *low {
                    *sum = lanes.start(lanes.reduce(*sum));
                }
            }
            low_product::<L, B, true>(lanes, top, inverse, &[], quotient);
            low_product::<L, B, false>(lanes, quotient, modulus, low, power);
        }

        power[1] = lanes.reduce(lanes.start(simd.sub(power[1], lanes.constant(1.0))));
        let modulus = &modulus[size - degree..];
        for top in (degree..size).rev() {
            for (k, &coefficient) in modulus.iter().enumerate() {
                let target = top - degree + k;
                power[target] =
                    lanes.reduce(lanes.add_product(lanes.start(power[target]), power[top], coefficient));
            }
        }
        let count =
            long_gcd_degree(lanes, modulus, &power[..degree], &mut first[..=degree], &mut second[..=degree]);
        simd.select(suspect, lanes.constant(SUSPECT), count)
    }
}

/// The power series 1/(reversed F).
#[inline(always)]
fn invert_reversed<L: Lanes>(lanes: L, modulus: &[Floats<L>], inverse: &mut [Floats<L>]) {
    inverse[0] = lanes.constant(1.0);
    for k in 1..inverse.len() {
        let mut sum = lanes.empty();
        for (&known, &coefficient) in inverse.iter().zip(&modulus[modulus.len() - k..]) {
            sum = lanes.add_product(sum, known, coefficient);
        }
        inverse[k] = lanes.reduce(sum);
    }
}
