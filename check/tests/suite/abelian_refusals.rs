//! What the checker must refuse of an abelian field.

use classbound_arith::{Error, Watch};
use classbound_check::abelian::{Compositum, Factor, Family, Given, Substitution};
use dashu_int::UBig;

use crate::{assert_refused, field};

fn substitution(coefficients: &[i32], denominator: u8) -> Substitution {
    (coefficients.iter().map(|&c| c.into()).collect(), UBig::from(denominator))
}

fn factor(text: &str, generator: &[i32]) -> Result<Factor, Error> {
    Factor::new(&field(text), substitution(generator, 1), Watch::default())
}

/// Each square root is given with its polynomial in the root of the field.
fn given(text: &str, roots: &[(i32, Option<Substitution>)]) -> Result<Given, Error> {
    let factors = roots
        .iter()
        .map(|(radicand, root)| (factor(&format!("x^2 - ({radicand})"), &[0, -1]).unwrap(), root.clone()));
    Given::new(field(text).polynomial(), factors.collect(), Watch::default())
}

#[test]
fn a_cyclic_factor_needs_an_automorphism_that_generates() {
    assert!(factor("polcyclo(5)", &[0, 0, 1]).is_ok());
    assert_refused(factor("polcyclo(5)", &[1, 1]), "no automorphism");
    assert_refused(factor("polcyclo(5)", &[-1, -1, -1, -1]), "does not generate");
    assert_refused(factor("x^4 + 1", &[0, 0, 0, 1]), "does not generate");
    assert_refused(factor("x^4 - 2", &[0, -1]), "does not generate");
    assert_refused(factor("polcyclo(7)", &[0, 0, 0, 1]), "prime power");
    assert_refused(factor("2*x^2 + 1", &[0, -1]), "monic");
    assert_refused(Factor::new(&field("x^2 + 1"), substitution(&[], 0), Watch::default()), "no automorphism");
}

#[test]
fn the_factors_must_lie_in_the_field_and_fill_it() {
    let (text, two, three) =
        ("x^4 - 10*x^2 + 1", Some(substitution(&[0, -9, 0, 1], 2)), Some(substitution(&[0, 11, 0, -1], 2)));
    assert!(given(text, &[(2, two.clone()), (3, three.clone())]).is_ok());
    assert_refused(given(text, &[(2, two.clone())]), "do not multiply");
    assert_refused(given(text, &[(2, two.clone()), (5, three)]), "not shown to lie");
    assert_refused(given(text, &[(2, two), (3, None)]), "not shown to lie");
}

#[test]
fn a_family_needs_a_relation_and_every_subfield() {
    let compositum = |radicands: &[i32]| {
        let part = |&radicand: &i32| {
            given(&format!("x^2 - ({radicand})"), &[(radicand, Some(substitution(&[0, 1], 1)))]).unwrap()
        };
        Compositum::new(radicands.iter().map(part).collect(), Watch::default())
    };
    assert_refused(compositum(&[2]), "cyclic");
    assert_refused(Family::new(compositum(&[2, 3]).unwrap(), Vec::new()), "not that of its character");

    // Factors that are not disjoint give a character a reducible polynomial, for which no subfield can be proved.
    let polynomials = |radicands: &[i32]| {
        Vec::from_iter(compositum(radicands).unwrap().subfields().map(|subfield| subfield.1.to_string()))
    };
    assert_eq!([&polynomials(&[2, 3])[3], &polynomials(&[2, 8])[3]], ["x^2 - 24", "x^2 - 64"]);
}
