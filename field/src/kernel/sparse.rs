//! Establishes X^q modulo a long polynomial with few terms, by repeated squaring. Reducing a square then costs next to nothing.

use classbound_arith::lanes::digits::{Powers, blank_powers};
use classbound_arith::lanes::karatsuba::{Cut, Squarer};
use classbound_arith::lanes::{Floats, Lanes, Simd, gcd_degree};

use super::frobenius::{Bit, Coefficients, Exponents};
use super::{Batch, Job, SUSPECT};

pub(super) struct Sparse<'a> {
    coefficients: &'a Coefficients,
    /// The powers below the degree that the polynomial has.
    terms: Vec<usize>,
    cut: Cut,
}

pub(super) struct Scratch<L: Lanes> {
    powers: Powers<L>,
    modulus: Vec<Floats<L>>,
    squarer: Squarer<L>,
    /// For the gcd.
    remainders: Vec<Floats<L>>,
}

impl<'a> Sparse<'a> {
    pub fn new(coefficients: &'a Coefficients) -> Self {
        Self {
            coefficients,
            terms: coefficients.lower_terms().collect(),
            cut: Cut::new(coefficients.degree()),
        }
    }
}

impl Job for Sparse<'_> {
    type Scratch<L: Lanes> = Scratch<L>;

    fn terms(&self) -> usize {
        self.cut.piece
    }

    #[inline(always)]
    fn scratch<L: Lanes>(&self, lanes: L) -> Scratch<L> {
        let (zero, degree) = (lanes.constant(0.0), self.coefficients.degree());
        Scratch {
            powers: blank_powers(lanes),
            modulus: vec![zero; degree],
            squarer: Squarer::new(lanes, self.cut),
            remainders: vec![zero; 2 * degree + 2],
        }
    }

    #[inline(always)]
    fn count<L: Lanes>(&self, lanes: L, batch: Batch<'_>, scratch: &mut Scratch<L>) -> Floats<L> {
        let (simd, zero, degree) = (lanes.simd(), lanes.constant(0.0), self.coefficients.degree());
        let Scratch { powers, modulus, squarer, remainders } = scratch;
        let (suspect, exponents) =
            (self.coefficients.reduce(lanes, modulus, powers), Exponents::new(lanes, batch.sizes, degree));
        let power = squarer.operand_and_square().0;
        power.fill(zero);
        power[exponents.leading] = lanes.constant(1.0);
        for position in (0..exponents.bits_left).rev() {
            squarer.square(lanes);
            let ((power, square), bit, mut below) =
                (squarer.operand_and_square(), exponents.bit(position), zero);
            for coefficient in &mut square[..2 * degree] {
                let own = lanes.shorten(*coefficient);
                *coefficient = match bit {
                    Bit::None => own,
                    Bit::All => below,
                    Bit::Some(mask) => simd.select(mask, below, own),
                };
                below = own;
            }
            for shift in (0..degree).rev() {
                let top = lanes.factor(square[shift + degree]);
                for &term in &self.terms {
                    let sum = lanes.start(square[shift + term]);
                    square[shift + term] = lanes.reduce(lanes.add_multiple(sum, top, modulus[term]));
                }
            }
            power[..degree].copy_from_slice(&square[..degree]);
        }
        let (power, (first, second)) = (squarer.operand_and_square().0, remainders.split_at_mut(degree + 1));
        power[1] = lanes.shorten(simd.sub(power[1], lanes.constant(1.0)));
        let count = gcd_degree(lanes, modulus, &power[..degree], first, second);
        simd.select(suspect, lanes.constant(SUSPECT), count)
    }
}
