//! Establishes X^q modulo a long polynomial Xⁿ − g with few terms. Reducing a square then costs next to nothing.
//!
//! X^q is X^(q mod n)·g^⌊q/n⌋. Where g has a low degree, its first powers are short, and only the last few squares are long.

use classbound_arith::lanes::digits::{Powers, blank_powers};
use classbound_arith::lanes::karatsuba::{Cut, Squarer};
use classbound_arith::lanes::{Floats, Lanes, MOST_LANES, Simd, long_gcd_degree};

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

    /// Reduces in place, and gives the length that is left.
    #[inline(always)]
    fn fold<L: Lanes>(&self, lanes: L, modulus: &[Floats<L>], polynomial: &mut [Floats<L>]) -> usize {
        for shift in (0..polynomial.len().saturating_sub(modulus.len())).rev() {
            let top = lanes.factor(polynomial[shift + modulus.len()]);
            for &term in &self.terms {
                let sum = lanes.start(polynomial[shift + term]);
                polynomial[shift + term] = lanes.reduce(lanes.add_multiple(sum, top, modulus[term]));
            }
        }
        polynomial.len().min(modulus.len())
    }

    /// Multiplies by g in place, where the bit is set.
    #[inline(always)]
    fn multiply<L: Lanes>(&self, lanes: L, modulus: &[Floats<L>], polynomial: &mut [Floats<L>], bit: Bit<L>) {
        for k in (0..polynomial.len()).rev() {
            let mut sum = lanes.empty();
            for &term in self.terms.iter().take_while(|&&term| term <= k) {
                sum = lanes.add_product(sum, modulus[term], polynomial[k - term]);
            }
            polynomial[k] = bit.choose(lanes, lanes.reduce(sum), polynomial[k]);
        }
    }
}

impl Job for Sparse<'_> {
    type Scratch<L: Lanes> = Scratch<L>;

    fn terms(&self) -> usize {
        self.cut.piece.max(self.terms.len())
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
        let suspect = self.coefficients.reduce(lanes, modulus, powers);
        let (mut quotients, mut shifts) = ([0; MOST_LANES], [0; MOST_LANES]);
        for ((quotient, shift), size) in quotients.iter_mut().zip(&mut shifts).zip(batch.sizes) {
            (*quotient, *shift) = (size / degree as u64, size % degree as u64);
        }
        let (exponents, mut length) = (Exponents::new(lanes, &quotients, 1), 1);
        let power = squarer.operand_and_square().0;
        power.fill(zero);
        power[0] = lanes.constant(1.0);
        for position in (0..exponents.bits_left).rev() {
            squarer.square(lanes, length);
            let (power, square) = squarer.operand_and_square();
            for coefficient in &mut square[..2 * length - 1] {
                *coefficient = lanes.shorten(*coefficient);
            }
            length = self.fold(lanes, modulus, &mut square[..2 * length - 1]);
            if let bit @ (Bit::All | Bit::Some(_)) = exponents.bit(position) {
                let product = &mut square[..length + self.terms.last().unwrap_or(&0)];
                product[length..].fill(zero);
                self.multiply(lanes, modulus, product, bit);
                length = self.fold(lanes, modulus, product);
            }
            power[..length].copy_from_slice(&square[..length]);
        }
        let (power, shifted) = squarer.operand_and_square();
        shifted[..degree].copy_from_slice(&power[..degree]);
        shifted[degree..].fill(zero);
        shift(lanes, &mut shifted[..2 * degree], &Exponents::new(lanes, &shifts, 1));
        self.fold(lanes, modulus, &mut shifted[..2 * degree]);
        shifted[1] = lanes.shorten(simd.sub(shifted[1], lanes.constant(1.0)));
        let (first, second) = remainders.split_at_mut(degree + 1);
        let count = long_gcd_degree(lanes, batch.primes, modulus, &shifted[..degree], first, second);
        simd.select(suspect, lanes.constant(SUSPECT), count)
    }
}

/// Multiplies by a different power of X in each lane, one bit of its exponent at a time.
#[inline(always)]
fn shift<L: Lanes>(lanes: L, polynomial: &mut [Floats<L>], exponents: &Exponents<L>) {
    for position in 0..exponents.bits_left {
        let bit = exponents.bit(position);
        for k in (0..polynomial.len()).rev() {
            let below = if k >> position > 0 { polynomial[k - (1 << position)] } else { lanes.constant(0.0) };
            polynomial[k] = bit.choose(lanes, below, polynomial[k]);
        }
    }
}
