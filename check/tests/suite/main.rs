//! The checker by itself, with no search.

mod abelian_refusals;
mod ray_formula;
mod ray_refusals;
mod refusals;

use std::sync::Arc;

use classbound_arith::{Error, Watch};
use classbound_field::integers::Integers;
use classbound_field::{Field, Settings};
use dashu_int::{IBig, UBig};

fn field(text: &str) -> Arc<Field> {
    Arc::new(Field::new(classbound_field::parse(text).unwrap(), &Settings::default()).unwrap())
}

fn integers(text: &str) -> Arc<Integers> {
    Arc::new(Integers::new(&field(text), Watch::default()).unwrap())
}

fn element(integers: &Integers, coefficients: &[i32]) -> Vec<IBig> {
    integers.element(&coefficients.iter().map(|&c| c.into()).collect::<Vec<_>>(), &UBig::ONE).0
}

#[track_caller]
fn assert_refused<T>(outcome: Result<T, Error>, words: &str) {
    let message = outcome.err().expect("it is accepted").to_string();
    assert!(message.contains(words), "{message}");
}
