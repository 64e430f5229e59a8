//! Finds the roots of unity. They are the shortest elements of the ring of integers.

use std::ops::ControlFlow;
use std::sync::Arc;

use classbound_arith::Error;
use classbound_arith::integer::word::prime_factors;
use classbound_arith::lattice::short_vectors;
use classbound_check::{Torsion, norms_less_one};
use classbound_field::integers::{Fraction, Integers};
use dashu_base::Gcd;
use dashu_int::{IBig, UBig};

use super::compact::{SHORTEST_TOLERANCE, integer_combination};

/// So many primes nearly always bring the multiple down to the number of roots itself. If not, the search only takes longer.
const PRIMES_FOR_A_GUESS: usize = 24;

/// A multiple of the number of roots.
fn multiple_of_count(integers: &Integers) -> Result<UBig, Error> {
    let mut common = UBig::from(if integers.field().signature().0 > 0 { 2_u8 } else { 0 });
    let mut multiples = norms_less_one(integers).take(PRIMES_FOR_A_GUESS);
    while common != UBig::from(2_u8)
        && let Some(multiple) = multiples.next()
    {
        common = common.gcd(multiple?);
    }
    Ok(common)
}

/// The order of a root of unity.
fn order_of(integers: &Integers, root: &Fraction) -> Option<u32> {
    let powers = std::iter::successors(Some(root.clone()), |power| Some(integers.product(power, root)));
    let most = 2 * integers.degree().pow(2);
    powers.take(most).position(|power| power == integers.one()).map(|place| place as u32 + 1)
}

/// A root whose order is the least common multiple of those of two others.
fn joined(integers: &Integers, first: (Fraction, u32), second: (Fraction, u32)) -> (Fraction, u32) {
    let (mut root, mut order) = first;
    for (prime, exponent) in prime_factors(second.1.into()) {
        let power = (prime as u32).pow(exponent);
        if !order.is_multiple_of(power) {
            // The new part at this prime has a larger order than the old one, so the product has that order there.
            root = integers.product(&root, &integers.power(&second.0, second.1 / power));
            order = order / order.gcd(power) * power;
        }
    }
    (root, order)
}

pub fn roots_of_unity(integers: &Arc<Integers>) -> Result<Torsion, Error> {
    let multiple = multiple_of_count(integers)?;
    let mut found = (Fraction::from(integers.integer(IBig::NEG_ONE)), 2);
    if multiple != UBig::from(2_u8) {
        let basis = integers.basis_elements();
        let values: Vec<Vec<f64>> =
            basis.iter().map(|element| integers.embeddings().rough(element)).collect();
        short_vectors(&values, basis.len() as f64 * SHORTEST_TOLERANCE, |factors| {
            let root = integer_combination(factors, &basis).into();
            if let Some(order) = order_of(integers, &root) {
                found = joined(integers, found.clone(), (root, order));
            }
            if multiple == found.1.into() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
    }
    Torsion::prove(integers, found.0, found.1)
}
