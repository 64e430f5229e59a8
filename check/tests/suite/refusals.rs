//! What the checker must refuse, offered to it directly.

use std::sync::Arc;

use classbound_arith::Watch;
use classbound_check::{
    Auditor, Automorphisms, Descent, Effort, Generating, Group, Ideals, Maximal, Quotient, Subject, Verdict,
};
use classbound_field::NormTable;
use classbound_field::integers::{Integers, Prime};
use dashu_int::{IBig, UBig};

use crate::{element, integers};

fn ideals(integers: &Arc<Integers>, limit: u64) -> Ideals {
    Ideals::up_to(integers, &mut NormTable::new(integers.field()), limit).unwrap()
}

fn minkowski(integers: &Integers) -> Generating {
    Generating::by_minkowski(&Subject::of(integers.field()).unwrap()).unwrap()
}

#[test]
fn an_element_with_a_prime_left_over_is_no_relation() {
    let integers = integers("x^2 + 5");
    let mut ideals = ideals(&integers, 3);
    // Its norm is 2·3·101.
    let element = || element(&integers, &[19, 7]);
    for (primes, denominator) in [(&[2, 3][..], 1_u8), (&[2, 303], 1), (&[2, 3, 101], 7)] {
        assert!(ideals.factor(element(), denominator.into(), primes, true).unwrap().is_none(), "{primes:?}");
    }
    let factored = ideals.factor(element(), UBig::from(2_u8), &[2, 3, 101], true).unwrap().unwrap();
    let relation = ideals.admit(factored).unwrap();
    let divisor =
        relation.divisor().iter().map(|&(ideal, valuation)| (ideals.all()[ideal as usize].norm(), valuation));
    assert_eq!(divisor.collect::<Vec<_>>(), [(2, -1), (3, 1), (101, 1)]);
}

#[test]
fn only_an_ideal_whose_quotient_is_a_field_is_a_prime() {
    // 7 is inert, 5 has ideals of degrees 1 and 2, 31 splits completely, and 3 is a cube.
    let integers = integers("x^3 - 2");
    let norm = |prime, generator: &[i32]| {
        Prime::generated(&integers, prime, element(&integers, generator)).ok().map(|ideal| ideal.norm())
    };
    assert_eq!(
        [norm(7, &[0]), norm(5, &[-3, 1]), norm(5, &[4, 3, 1]), norm(3, &[1, 1])],
        [343, 5, 25, 3].map(Some)
    );
    // Products of two ideals, a square, the whole ring, and a number that is not prime.
    assert_eq!(
        [norm(5, &[0]), norm(31, &[28, -11, 1]), norm(3, &[1, 2, 1]), norm(5, &[1]), norm(25, &[-3, 1])],
        [None; 5]
    );
    assert!(Prime::at_root(&integers, 25, 3).is_err());
}

#[test]
fn a_descent_that_leaves_out_one_ideal_stays_open() {
    // Three ideals have norm 31, and one has norm 29.
    let integers = integers("x^3 - 2");
    let auditor = Auditor::new(&integers, &Automorphisms::identity(&integers), 31);
    let of_norm = |norm: u64| {
        let elements = (0..729_i64).map(|k| [k % 9 - 4, k / 9 % 9 - 4, k / 81 - 4]);
        let integers = &integers;
        elements.filter(move |element| integers.norm(&element.map(IBig::from)) == UBig::from(norm))
    };
    let open_after = |offers: &[(usize, [i64; 3])]| {
        let mut ledger = auditor.ledger(28, 31).unwrap();
        let accepted = offers.iter().filter(|(place, element)| ledger.offer_short(*place, element)).count();
        (accepted, ledger.close().resisting())
    };
    let (lone, first) = (of_norm(29).next().unwrap(), of_norm(31).next().unwrap());
    let all: Vec<(usize, [i64; 3])> =
        [(0, lone)].into_iter().chain(of_norm(31).map(|element| (1, element))).collect();
    assert_eq!(open_after(&all), (3, 0));
    assert_eq!(open_after(&all[1..]), (2, 29));
    // The same ideal twice, an element of another ideal, and a cofactor that is too large.
    assert_eq!(open_after(&[(0, lone), (1, first), (1, first.map(|entry| -entry)), (1, lone)]), (2, 31));
    assert_eq!(open_after(&[(0, lone.map(|entry| 5 * entry))]).0, 0);

    // An element counts once, and only beside the ideal that holds it.
    let mut ledger = auditor.ledger(28, 31).unwrap();
    let ideals = Prime::found_above(&integers, 31, 1).unwrap();
    let holds = |ideal: &Prime| ideal.contains(&ideal.residues(&first.map(IBig::from)));
    let (own, others): (Vec<&Prime>, Vec<&Prime>) = ideals.iter().partition(|ideal| holds(ideal));
    assert!(others.iter().all(|other| !ledger.offer_short_in(1, &first, other)));
    assert!(ledger.offer_short_in(1, &first, own[0]));
    assert!(!ledger.offer_short_in(1, &first.map(|entry| -entry), own[0]));
    assert!(others.iter().all(|other| !ledger.offer_short_in(1, &first, other)));
    assert!(of_norm(31).any(|element| ledger.offer_short_in(1, &element, others[0])));
    assert!(!ledger.accounts()[1].is_open());
}

#[test]
fn a_descent_with_a_gap_or_of_another_field_lowers_no_bound() {
    let (ours, other) = (integers("x^2 + 3299"), integers("x^2 + 3307"));
    let range = |integers: &Integers, after, through| {
        Auditor::new(integers, &Automorphisms::identity(integers), 36).ledger(after, through).unwrap().close()
    };
    let mut descent = Descent::empty(ours.field(), 31);
    assert!(descent.join(&range(&ours, 32, 36)).is_err() && descent.join(&range(&other, 31, 36)).is_err());

    // Minkowski's bound is 36, and no ideal has a norm from 32 to there.
    let start = minkowski(&ours);
    descent.join(&range(&ours, 31, 35)).unwrap();
    assert!(start.lowered_by(&descent).is_err() && start.lowered_by(&range(&other, 31, 40)).is_err());
    descent.join(&range(&ours, 35, 36)).unwrap();
    assert_eq!(*start.lowered_by(&descent).unwrap().bound(), UBig::from(31_u8));
    // Nothing was offered for the ideals of norm 5.
    assert_eq!(range(&ours, 3, 5).base(), 5);
}

#[test]
fn a_group_that_leaves_out_an_ideal_of_its_base_is_not_the_class_group() {
    // With no ideals the group is trivial, but the class number is 2.
    let integers = integers("x^2 + 5");
    let effort = Effort { patience: 8, insists_on_rank: true, widest: 10 };
    let empty = |ideals: &Ideals| match Quotient::prove(ideals, &[], &[], effort, Watch::default()) {
        Ok(Verdict::Proved(quotient)) => *quotient,
        _ => panic!("no ideals generate the trivial group"),
    };
    for limit in [1, 2] {
        let ideals = ideals(&integers, limit);
        let quotient = empty(&ideals);
        assert!(Group::new(minkowski(&integers), ideals, quotient).is_err());
    }
    assert!(Group::trivial(&minkowski(&integers), &mut NormTable::new(integers.field())).unwrap().is_none());

    // The bound 1 of another field, or of one that is only described, does not help.
    let described = Generating::by_minkowski(&Subject::described(2, 0, IBig::from(-4)).unwrap()).unwrap();
    for foreign in [minkowski(&crate::integers("x^2 + 1")), described] {
        let ideals = ideals(&integers, 2);
        let quotient = empty(&ideals);
        assert!(Group::new(foreign, ideals, quotient).is_err());
    }
}

#[test]
fn an_order_that_hides_a_square_is_not_maximal_whatever_factors_are_offered() {
    let (q, r) = (UBig::from(10_000_000_000_000_000_051_u64), UBig::from(30_000_000_000_000_000_041_u128));
    let is_maximal =
        |text: String, factors: &[UBig]| Maximal::prove(&integers(&text), factors, Watch::default()).is_ok();
    for factors in [
        vec![],
        vec![q.clone()],
        vec![q.clone(), r.clone()],
        vec![q.sqr(), r.clone()],
        vec![&q * &r, q.clone()],
    ] {
        assert!(!is_maximal(format!("x^2 - {}", q.sqr() * &r), &factors), "{factors:?}");
    }
    // Here the square of the prime belongs to the field's own discriminant.
    assert!(is_maximal(format!("x^3 - {r}"), std::slice::from_ref(&r)));
}
