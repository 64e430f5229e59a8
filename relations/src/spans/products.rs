//! Recognises the polynomials in a span that are products.
//!
//! Their norms come in two parts, so they are smooth far more often than others. But their relations are sums of the same few.

use classbound_arith::modular::{Polynomials, Word, factor_degrees};
use dashu_int::IBig;

/// These rule out every degree of a factor, for all but a few in a thousand irreducible polynomials.
const PRIMES: [u8; 20] = [3, 5, 7, 2, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71];

/// Whether the degrees of its factors modulo some primes fail to show a polynomial irreducible. Its degree is below 64.
pub(super) fn may_be_a_product(mut coefficients: Vec<IBig>) -> bool {
    coefficients.truncate(coefficients.iter().rposition(|entry| !entry.is_zero()).map_or(0, |top| top + 1));
    let Some(degree @ 2..) = coefficients.len().checked_sub(1) else { return false };
    // Most products have one of three roots.
    let [even, odd] = [0, 1].map(|first| coefficients.iter().skip(first).step_by(2).sum::<IBig>());
    if coefficients[0].is_zero() || even == odd || even == -odd {
        return true;
    }

    // Bit k says that a factor may have the degree k.
    let mut possible: u64 = (1 << degree) - 2;
    for prime in PRIMES {
        let ring = Polynomials(&Word(prime.into()));
        let residues = ring.residue(&coefficients);
        let is_squarefree =
            || ring.gcd(residues.clone(), ring.derivative(&residues)).is_ok_and(|common| common.len() == 1);
        if residues.len() > degree && is_squarefree() {
            let degrees = factor_degrees(prime, &residues, || Ok(())).unwrap_or_default();
            possible &= degrees.iter().fold(1, |sums: u64, &factor| sums | sums << factor);
        }
        if possible == 0 {
            return false;
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use classbound_arith::polynomial::multiply;

    use super::*;

    #[test]
    fn every_product_is_recognised_and_few_others_are_taken_for_one() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut polynomial =
            |degree: usize| Vec::from_iter((0..=degree).map(|_| IBig::from(random.i32(1..1000))));
        let mut suspected = 0;
        for (left, right) in (1..5).flat_map(|left| (1..9).map(move |right| (left, right))).cycle().take(320)
        {
            assert!(may_be_a_product(multiply(&polynomial(left), &polynomial(right))));
            suspected += usize::from(may_be_a_product(polynomial(left + right)));
        }
        assert!(suspected < 10, "{suspected}");
    }
}
