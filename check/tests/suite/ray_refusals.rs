//! What the checker must refuse of a modulus or an order.

use std::sync::Arc;

use classbound_arith::Watch;
use classbound_check::ray::{Finite, Modulus, RayGenerating, ResidueGroup, Subring};
use classbound_check::{AnyPrime, Ideal, Maximal, ProvedPrime, Subject};
use classbound_core::{Subgroup, Witness};
use classbound_field::NormTable;
use classbound_field::integers::Fraction;
use dashu_int::UBig;

use crate::{assert_refused, element, field, integers};

fn maximal(text: &str) -> Maximal {
    Maximal::prove(&integers(text), &[], Watch::default()).unwrap()
}

fn prime_ideal(order: &Maximal, prime: u8, generator: &[i32]) -> Option<AnyPrime> {
    let prime = ProvedPrime::new(&prime.into(), false, Watch::default()).unwrap();
    AnyPrime::new(order, &prime, element(order.integers(), generator)).unwrap()
}

fn modulo(order: &Maximal, number: u8) -> Arc<Modulus> {
    Modulus::new(order.integers().field(), Finite::Integer(number.into()), &[], UBig::ONE, Watch::default())
        .unwrap()
        .into()
}

#[test]
fn a_modulus_is_integral_and_has_distinct_real_places_of_its_own_field() {
    let (ours, other) = (integers("x^2 - 2"), integers("x^2 - 3"));
    let modulus = |finite: Finite, places: &[usize]| {
        Modulus::new(ours.field(), finite, places, UBig::ONE, Watch::default())
    };
    let seven = || Finite::Integer(7_u8.into());
    assert!(modulus(seven(), &[0, 1]).is_ok());

    let half =
        Ideal::generated(&ours, &[Fraction { numerator: element(&ours, &[1]), denominator: 2_u8.into() }])
            .unwrap();
    let foreign = Subring::of_polynomial(other.field()).unwrap();
    for (finite, places) in [
        (seven(), &[2][..]),
        (seven(), &[1, 1]),
        (Finite::Integer(UBig::ZERO), &[]),
        (Finite::Ideal(Arc::clone(&ours), half), &[]),
        (Finite::Order(foreign), &[]),
    ] {
        assert_refused(modulus(finite, places), "a modulus that is none");
    }
    assert_refused(modulus(Finite::Ideal(Arc::clone(&other), Ideal::whole(&other)), &[]), "two fields");
}

#[test]
fn only_a_prime_number_and_a_prime_ideal_pass_for_such() {
    // This is a strong pseudoprime to every base up to 37.
    let composite = UBig::from(318_665_857_834_031_151_167_461_u128);
    assert_refused(ProvedPrime::new(&composite, false, Watch::default()), "not prime");

    // 7 is inert, 5 has ideals of degrees 1 and 2, and 3 is a cube.
    let order = maximal("x^3 - 2");
    let degree =
        |prime, generator: &[i32]| prime_ideal(&order, prime, generator).map(|ideal| ideal.residue_degree());
    assert_eq!([degree(7, &[0]), degree(5, &[4, 3, 1]), degree(3, &[1, 1])], [3, 2, 1].map(Some));
    assert_eq!([degree(5, &[0]), degree(3, &[1, 2, 1]), degree(5, &[1])], [None; 3]);
}

#[test]
fn the_residues_need_each_prime_ideal_of_the_modulus() {
    let (order, other) = (maximal("x^2 + 1"), maximal("x^2 + 1"));
    let residues = |owner: &Maximal, roots: &[i32]| {
        let primes = roots.iter().map(|&root| prime_ideal(owner, 5, &[root, 1]).unwrap());
        ResidueGroup::new(&modulo(&order, 5), &order, primes.collect())
    };
    assert_eq!(residues(&order, &[2, 3, 2]).unwrap().order(), 16_u8.into());
    assert_refused(residues(&order, &[2]), "the factors of a modulus");
    assert_refused(residues(&order, &[2, 7]), "the factors of a modulus");
    assert_refused(residues(&other, &[2, 3]), "another order");
}

#[test]
fn an_order_has_full_rank_and_a_local_generator_is_one() {
    let quartic = integers("x^4 + 1");
    assert_refused(Subring::generated(&quartic, &[element(&quartic, &[0, 0, 1])]), "rank 2");
    assert_refused(Subring::of_polynomial(&field("2*x^2 + 1")), "not monic");

    // In Z[3i], the ideal (3, 3i) is the conductor, and (2, 1 + 3i) is invertible.
    let whole = maximal("x^2 + 1");
    let of = |coefficients: &[i32]| element(whole.integers(), coefficients);
    let order = Subring::generated(whole.integers(), &[of(&[0, 3])]).unwrap();
    assert_refused(order.ideal(&whole, &[of(&[3]).into(), of(&[0, 3]).into()]), "not invertible");

    let ideal = order.ideal(&whole, &[of(&[2]).into(), of(&[1, 3]).into()]).unwrap();
    let generates = |coefficients: &[i32]| ideal.locally_generated_by(of(coefficients)).is_some();
    assert!(generates(&[2]) && generates(&[1, 3]));
    // One lies only in the extension, and the others lie in too small an ideal at 3.
    assert!(!generates(&[1, 1]) && !generates(&[3, 3]) && !generates(&[0]));
}

#[test]
fn a_witness_for_the_field_proves_nothing_for_a_modulus() {
    // Q(i) has the class number 1, but its ray class group modulo 101 is not trivial.
    let (order, other) = (maximal("x^2 + 1"), field("x^2 + 2"));
    let (ours, modulus) = (order.integers().field(), modulo(&order, 101));
    let proves = |subject: &Arc<_>, counted: &Arc<_>, bound: u64| {
        let (subject, witness) = (Subject::of(subject).unwrap(), Witness::Paper { support_end: 2000 });
        RayGenerating::by_witness(
            (&modulus, &subject),
            &mut NormTable::new(counted),
            Subgroup::ClassGroup,
            bound,
            witness,
        )
        .is_ok()
    };
    assert!(proves(ours, ours, 2000));
    assert!(!proves(ours, ours, 1) && !proves(&other, ours, 2000) && !proves(ours, &other, 2000));
}
