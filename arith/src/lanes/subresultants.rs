//! Establishes the signed subresultant coefficients of f and f′, modulo a different prime in each lane.
//!
//! Let Sturm's sequence have the leading coefficients cₖ and the degrees dₖ, with gaps g = dₖ₋₁ − dₖ. The coefficient at dₖ is
//! (−1)^(g(g−1)/2)·(cₖ·cₖ₋₁)^g times the one at dₖ₋₁, starting from 1/c₀, and all the others are zero. That holds in any field
//! where f′ keeps its degree (Basu, Pollack and Roy, *Algorithms in Real Algebraic Geometry*, chapter 8).

use super::digits::{Digits, Reducer, blank_powers};
use super::dispatch::{Kernel, MOST_LANES, Task, Two, run};
use super::residues::{Floats, Lanes, Narrow};
use super::simd::{Scalar, Simd};

/// No prime may be larger.
pub const LARGEST_PRIME: u64 = 1 << 26;

/// Some of the primes, each with the residues of the coefficients at the degrees 0 to n − 1.
///
/// A prime is left out if its sequence lacks a degree that its neighbours have, which is rare.
pub fn subresultants_modulo(kernel: Kernel, polynomial: &[Digits], primes: &[u64]) -> Vec<(u64, Vec<u32>)> {
    assert!(
        primes.iter().all(|&prime| Narrow::<Scalar>::holds(3, prime)),
        "a batch outside the kernel's range"
    );
    run::<Two, _>(kernel, Sequences { polynomial, primes })
}

struct Sequences<'a> {
    polynomial: &'a [Digits],
    primes: &'a [u64],
}

impl Task for Sequences<'_> {
    type Output = Vec<(u64, Vec<u32>)>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let (mut found, mut floats) = (Vec::new(), [0.0; MOST_LANES]);
        for batch in self.primes.chunks(S::LANES) {
            let mut primes = [batch[0]; MOST_LANES];
            primes[..batch.len()].copy_from_slice(batch);
            let lanes = Narrow::new(simd, simd.to_floats(simd.load(&primes)));
            let (coefficients, is_valid) = sequence(lanes, self.polynomial, &primes[..S::LANES]);
            let mut lists: Vec<(u64, Vec<u32>)> = batch.iter().map(|&prime| (prime, Vec::new())).collect();
            for coefficient in coefficients {
                simd.store(coefficient, &mut floats);
                for ((prime, list), &residue) in lists.iter_mut().zip(&floats) {
                    list.push(if residue < 0.0 { residue + *prime as f64 } else { residue } as u32);
                }
            }
            simd.store(is_valid, &mut floats);
            found.extend(lists.into_iter().zip(floats).filter(|lane| lane.1 != 0.0).map(|lane| lane.0));
        }
        found
    }
}

/// The coefficients, and a number that is zero in the lanes where they mean nothing.
#[inline(always)]
fn sequence<L: Lanes>(lanes: L, polynomial: &[Digits], primes: &[u64]) -> (Vec<Floats<L>>, Floats<L>) {
    let (simd, degree, mut powers) = (lanes.simd(), polynomial.len() - 1, blank_powers(lanes));
    let reducer = Reducer::new(lanes, polynomial.iter().map(Digits::count).max().unwrap_or(0), &mut powers);
    let (mut upper, mut lower) = (Vec::new(), Vec::new());
    for (power, digits) in polynomial.iter().enumerate() {
        upper.push(reducer.residue(digits));
        lower.extend((power > 0).then_some(lanes.mul(upper[power], lanes.constant(power as f64))));
    }
    let mut coefficients = vec![lanes.constant(0.0); degree];
    let (mut last, mut is_valid) = (lanes.inverse(upper[degree], primes), lanes.constant(1.0));
    while let Some(&leading) = lower.last() {
        is_valid = lanes.mul(is_valid, leading);
        let (gap, base) = (upper.len() - lower.len(), lanes.mul(leading, upper[upper.len() - 1]));
        for _ in 0..gap {
            last = lanes.mul(last, base);
        }
        last = if gap % 4 < 2 { last } else { lanes.negate(last) };
        coefficients[lower.len() - 1] = last;
        negated_remainder(lanes, &mut upper, &lower, lanes.inverse(leading, primes));
        while let Some(&top) = upper.last()
            && simd.all(lanes.is_zero(simd.mul(top, is_valid)))
        {
            upper.pop();
        }
        std::mem::swap(&mut upper, &mut lower);
    }
    (coefficients, is_valid)
}

/// `inverse` is that of the divisor's leading coefficient. The last two terms of the quotient share a pass.
#[inline(always)]
fn negated_remainder<L: Lanes>(
    lanes: L,
    dividend: &mut Vec<Floats<L>>,
    divisor: &[Floats<L>],
    inverse: Floats<L>,
) {
    let (degree, zero) = (divisor.len() - 1, lanes.constant(0.0));
    for shift in (2..dividend.len() - degree).rev() {
        let quotient = lanes.factor(lanes.negate(lanes.mul(dividend[shift + degree], inverse)));
        for (term, &other) in dividend[shift..].iter_mut().zip(&divisor[..degree]) {
            *term = lanes.reduce(lanes.add_multiple(lanes.start(*term), quotient, other));
        }
    }
    let linear = lanes.mul(dividend[degree + 1], inverse);
    let second = if degree > 0 { divisor[degree - 1] } else { zero };
    let top = lanes.reduce(lanes.add_product(lanes.start(dividend[degree]), lanes.negate(linear), second));
    let (linear, constant, mut below) = (lanes.factor(linear), lanes.factor(lanes.mul(top, inverse)), zero);
    dividend.truncate(degree);
    for (term, &other) in dividend.iter_mut().zip(divisor) {
        let sum = lanes.add_multiple(lanes.start(lanes.negate(*term)), linear, below);
        (*term, below) = (lanes.reduce(lanes.add_multiple(sum, constant, other)), other);
    }
}
