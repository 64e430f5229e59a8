//! Roots of a·yⁿ + b in a field with q elements: there are g = gcd(n, q − 1) if −b·aⁿ⁻¹ is a g-th power, and
//! otherwise none.

use super::digits::{Digits, Reducer};
use super::lanes::{Floats, Lanes};
use super::simd::Simd;
use super::{Batch, Job, MOST_LANES, SUSPECT};
use crate::integer::word::gcd;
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

/// base^exponent, two bits at a time.
#[inline(always)]
fn power<L: Lanes>(lanes: L, base: Floats<L>, exponents: &[u64]) -> Floats<L> {
    let (simd, one) = (lanes.simd(), lanes.constant(1.0));
    let square = lanes.mul(base, base);
    let cube = lanes.mul(square, base);
    let (bits, pairs) = (simd.load(exponents), exponents.iter().fold(1, |any, exponent| any | exponent).ilog2() / 2 + 1);
    let mut value = one;
    for pair in (0..pairs).rev() {
        let odd = simd.bit(bits, 2 * pair);
        let factor = simd.select(simd.bit(bits, 2 * pair + 1), simd.select(odd, cube, square), simd.select(odd, base, one));
        if pair + 1 == pairs {
            value = factor;
        } else {
            value = lanes.mul(value, value);
            value = lanes.mul(lanes.mul(value, factor), value);
        }
    }
    value
}

impl Job for PowerResidue {
    type Scratch<L: Lanes> = ();

    fn terms(&self) -> usize {
        1
    }

    #[inline(always)]
    fn scratch<L: Lanes>(&self, _: L) {}

    #[inline(always)]
    fn count<L: Lanes>(&self, lanes: L, batch: Batch<'_>, (): &mut ()) -> Floats<L> {
        let (simd, degree, width) = (lanes.simd(), self.gcds.len() as u64, L::Simd::LANES);
        let (mut roots, mut exponents) = ([0; MOST_LANES], [0; MOST_LANES]);
        for (lane, size) in batch.sizes[..width].iter().enumerate() {
            (roots[lane], exponents[lane]) = if degree == 2 {
                (2, size / 2)
            } else {
                let roots = self.gcds[((size - 1) % degree) as usize];
                (roots, (size - 1) / roots)
            };
        }
        let reducer = Reducer::new(lanes, self.leading.len().max(self.radicand.len()).max(self.excluded.len()));
        let mut radicand = reducer.residue(&self.radicand);
        if !self.leading.is_one() {
            radicand = lanes.mul(radicand, power(lanes, reducer.residue(&self.leading), &[degree - 1; MOST_LANES]));
        }
        let suspect = lanes.is_zero(simd.mul(radicand, reducer.residue(&self.excluded)));
        let symbol = power(lanes, radicand, &exponents[..width]);
        let is_power = lanes.is_zero(lanes.reduce(lanes.start(simd.sub(symbol, lanes.constant(1.0)))));
        let count = simd.select(is_power, simd.to_floats(simd.load(&roots)), lanes.constant(0.0));
        simd.select(suspect, lanes.constant(SUSPECT), count)
    }
}
