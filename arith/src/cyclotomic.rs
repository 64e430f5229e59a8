//! The minimal polynomials of ζₘ and of ζₘ + 1/ζₘ: expanding them, and recognising them.

use dashu_int::IBig;

use crate::integer::word::prime_factors;
use crate::{MAX_DEGREE, Polynomial};

/// Q(ζₘ), or Q(ζₘ + 1/ζₘ).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cyclotomic {
    pub order: u64,
    pub real: bool,
}

/// Every m with φ(m) ≤ 2·[`MAX_DEGREE`] is below this.
const LARGEST_ORDER: u64 = 12 * MAX_DEGREE as u64;

pub fn totient(order: u64) -> u64 {
    prime_factors(order).iter().map(|&(prime, exponent)| (prime - 1) * prime.pow(exponent - 1)).product()
}

/// Every m with φ(m) = `rest`·φ(`partial`), whose other primes exceed `after`.
fn inverse_totients(rest: u64, after: u64, partial: u64, orders: &mut Vec<u64>) {
    if rest == 1 {
        orders.push(partial);
    }
    let primes = classbound_sieve::small_primes().iter().take_while(|&&prime| prime <= rest + 1);
    for &prime in primes.filter(|&&prime| prime > after && rest.is_multiple_of(prime - 1)) {
        let (mut rest, mut partial) = (rest / (prime - 1), partial * prime);
        inverse_totients(rest, prime, partial, orders);
        while rest.is_multiple_of(prime) {
            (rest, partial) = (rest / prime, partial * prime);
            inverse_totients(rest, prime, partial, orders);
        }
    }
}

impl Cyclotomic {
    /// `None` past the degree limit.
    pub fn new(order: u64, real: bool) -> Option<Self> {
        let field = Self { order, real: real && order > 2 };
        ((1..=LARGEST_ORDER).contains(&order) && field.degree() <= MAX_DEGREE).then_some(field)
    }

    pub fn recognise(polynomial: &Polynomial) -> Option<Self> {
        let (coefficients, degree) = (polynomial.coefficients(), polynomial.degree());
        let small = |coefficient: &IBig, bound: i64| {
            i64::try_from(coefficient).is_ok_and(|c| (-bound..=bound).contains(&c))
        };
        if degree < 3 || !polynomial.leading().is_one() || !small(&coefficients[degree - 1], 1) {
            return None;
        }
        let real = !coefficients.iter().eq(coefficients.iter().rev());
        // The squares of the numbers ζ + 1/ζ add up to 2n − 1, 2n or 2n + 1.
        if real && !small(&(&coefficients[degree - 2] + degree), 1) {
            return None;
        }
        let mut orders = Vec::new();
        inverse_totients(degree as u64 * (1 + u64::from(real)), 1, 1, &mut orders);
        let candidates = orders.into_iter().map(|order| Self { order, real });
        candidates
            .filter(|field| field.could_end_in(coefficients))
            .find(|field| field.coefficients() == coefficients)
    }

    /// A test of the top 32 coefficients, which spares expanding each candidate of a high degree.
    fn could_end_in(self, coefficients: &[IBig]) -> bool {
        let top = self.top_coefficients(coefficients.len().min(32));
        top.iter().eq(coefficients.iter().rev().take(top.len()))
    }

    pub fn degree(self) -> usize {
        totient(self.order) as usize / (1 + usize::from(self.real))
    }

    pub fn coefficients(self) -> Vec<IBig> {
        let mut coefficients = self.top_coefficients(self.degree() + 1);
        coefficients.reverse();
        coefficients
    }

    /// The first `count` coefficients, leading term first.
    fn top_coefficients(self, count: usize) -> Vec<IBig> {
        // Reversed, Φₘ is Π (1 − x^(m/d))^μ(d). Its coefficients are small, so wrapping on the way is harmless.
        let mut series = vec![0_i64; count];
        series[0] = 1;
        let primes = prime_factors(self.order);
        for subset in 0..1_u32 << primes.len() {
            let chosen = primes.iter().enumerate().filter(|(k, _)| subset >> k & 1 == 1);
            let step = (self.order / chosen.map(|(_, factor)| factor.0).product::<u64>()) as usize;
            if subset.count_ones() % 2 == 0 {
                (step..count).rev().for_each(|k| series[k] = series[k].wrapping_sub(series[k - step]));
            } else {
                (step..count).for_each(|k| series[k] = series[k].wrapping_add(series[k - step]));
            }
        }
        let mut top: Vec<IBig> = series.into_iter().map(IBig::from).collect();
        if self.real {
            // Φₘ(x)/xⁿ is a polynomial in x + 1/x: peel off its powers, highest first.
            let degree = self.degree();
            for k in 0..count {
                let (power, mut term) = (degree - k, top[k].clone());
                for (j, target) in top[k..].iter_mut().step_by(2).enumerate().skip(1) {
                    term = term * (power + 1 - j) / j;
                    *target -= &term;
                }
            }
        }
        top
    }
}
