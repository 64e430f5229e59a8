//! The norms that a search works out in words, against exact determinants.

use std::sync::Arc;

use classbound_arith::matrix::combination;
use classbound_arith::{Polynomial, Watch};
use classbound_field::integers::Integers;
use classbound_field::{Field, Settings};
use classbound_relations::{Combination, Norms};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use crate::Source;

/// A search drops longer ones.
const LONGEST_NORM: usize = 185;

fn signed(source: &mut Source<'_>, bits: u64) -> i64 {
    source.within(0, 2 << bits) as i64 - (1 << bits)
}

/// Each norm that is short enough is given, and is exact.
pub fn norms(bytes: &[u8]) {
    let mut source = Source::new(bytes);
    let degree = source.within(2, 9) as usize;
    let height = source.within(1, 24 / degree as u64);
    let mut coefficients: Vec<IBig> = (0..degree).map(|_| signed(&mut source, height).into()).collect();
    coefficients.push(source.within(1, 3).into());
    let Ok(field) = Polynomial::new(coefficients).and_then(|one| Field::new(one, &Settings::default()))
    else {
        return;
    };
    let integers = &Integers::new(&Arc::new(field), Watch::default()).unwrap();

    let elements = &integers.basis_elements()[..source.within(2, degree as u64) as usize];
    let places: Vec<Vec<f64>> = elements.iter().map(|element| integers.embeddings().rough(element)).collect();
    let norms = Norms { integers, elements, places: &places, weights: &vec![1.0; degree] };

    let length = source.within(1, (200 / degree as u64).min(40));
    let factors: Vec<i64> = elements.iter().map(|_| signed(&mut source, length)).collect();
    let exact = integers
        .norm(&combination(&Vec::from_iter(factors.iter().map(|&factor| IBig::from(factor))), elements));
    // The search knows a divisor of each norm: that of its ideal.
    let divisor = (1..=source.within(1, 300))
        .rev()
        .find(|&divisor| &exact % divisor == 0)
        .map_or(UBig::ONE, UBig::from);
    let quotient = &exact / &divisor;

    match norms.cofactors(&[Combination { factors, divisor: 0 }], &[&divisor]).unwrap().remove(0) {
        Some(odd) => assert_eq!(odd.value() << quotient.trailing_zeros().unwrap(), quotient),
        None => assert!(
            quotient.bit_len() > LONGEST_NORM || quotient.trailing_zeros().is_none_or(|twos| twos >= 128),
            "{quotient}"
        ),
    }
}
