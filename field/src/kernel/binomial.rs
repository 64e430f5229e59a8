//! Establishes the number of roots of a·yⁿ + b in a field with q elements: g = gcd(n, q − 1) if −b·aⁿ⁻¹ is a g-th
//! power, and otherwise none.

use classbound_arith::integer::word::gcd;
use classbound_arith::lanes::digits::{Digits, Powers, Reducer, blank_powers};
use classbound_arith::lanes::{Floats, Lanes, Simd};

use super::{Batch, Job, MOST_LANES, SUSPECT};
use crate::shape::Binomial;

#[derive(Clone, Debug)]
pub(super) struct PowerResidue {
    leading: Digits,
    radicand: Digits,
    /// The primes of this number make the change of variable fail, or the roots of unity collide.
    excluded: Digits,
    /// gcd(n, k) for each k below n.
    gcds: Vec<u64>,
}

impl PowerResidue {
    pub fn new(binomial: &Binomial, degree: usize) -> Self {
        Self {
            leading: Digits::new(&binomial.leading),
            radicand: Digits::new(&-&binomial.constant),
            excluded: Digits::new(&(&binomial.scale * degree)),
            gcds: (0..degree as u64).map(|k| gcd(degree as u64, k)).collect(),
        }
    }
}

/// base^exponent, two bits at a time. Where the lanes agree on the bits, the factor needs no masks.
#[inline(always)]
fn power<L: Lanes>(lanes: L, base: Floats<L>, exponents: &[u64]) -> Floats<L> {
    let (simd, square) = (lanes.simd(), lanes.mul(base, base));
    let factors = [lanes.constant(1.0), base, square, lanes.mul(square, base)];
    let (any, all) =
        exponents.iter().fold((1, u64::MAX), |(any, all), exponent| (any | exponent, all & exponent));
    let (bits, top) = (simd.load(exponents), any.ilog2() / 2 * 2);
    let mut value = factors[0];
    for position in (0..=top).rev().step_by(2) {
        if position < top {
            value = lanes.mul(value, value);
            value = lanes.mul(value, value);
        }
        if (any ^ all) >> position & 3 != 0 {
            let odd = simd.bit(bits, position);
            let (upper, lower) =
                (simd.select(odd, factors[3], factors[2]), simd.select(odd, factors[1], factors[0]));
            value = lanes.mul(value, simd.select(simd.bit(bits, position + 1), upper, lower));
        } else if all >> position & 3 != 0 {
            value = lanes.mul(value, factors[(all >> position & 3) as usize]);
        }
    }
    value
}

impl Job for PowerResidue {
    type Scratch<L: Lanes> = Powers<L>;

    fn terms(&self) -> usize {
        1
    }

    #[inline(always)]
    fn scratch<L: Lanes>(&self, lanes: L) -> Powers<L> {
        blank_powers(lanes)
    }

    #[inline(always)]
    fn count<L: Lanes>(&self, lanes: L, batch: Batch<'_>, powers: &mut Powers<L>) -> Floats<L> {
        let (simd, degree, width) = (lanes.simd(), self.gcds.len() as u64, L::Simd::LANES);
        let (mut roots, mut exponents) = ([0; MOST_LANES], [0; MOST_LANES]);
        let lanes_and_sizes = roots.iter_mut().zip(&mut exponents).zip(&batch.sizes[..width]);
        if degree == 2 {
            lanes_and_sizes.for_each(|((roots, exponent), size)| (*roots, *exponent) = (2, size / 2));
        } else {
            for ((roots, exponent), size) in lanes_and_sizes {
                *roots = self.gcds[((size - 1) % degree) as usize];
                *exponent = (size - 1) / *roots;
            }
        }
        let reducer = Reducer::new(
            lanes,
            self.leading.count().max(self.radicand.count()).max(self.excluded.count()),
            powers,
        );
        let mut radicand = reducer.residue(&self.radicand);
        if !self.leading.is_one() {
            radicand =
                lanes.mul(radicand, power(lanes, reducer.residue(&self.leading), &[degree - 1; MOST_LANES]));
        }
        let suspect = lanes.is_zero(simd.mul(radicand, reducer.residue(&self.excluded)));
        let symbol = power(lanes, radicand, &exponents[..width]);
        let is_power = lanes.is_zero(lanes.reduce(lanes.start(simd.sub(symbol, lanes.constant(1.0)))));
        let count = simd.select(is_power, simd.to_floats(simd.load(&roots)), lanes.constant(0.0));
        simd.select(suspect, lanes.constant(SUSPECT), count)
    }
}
