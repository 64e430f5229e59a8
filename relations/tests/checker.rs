//! What the checker must refuse, offered to it directly.

use classbound_arith::Watch;
use classbound_field::integers::Integers;
use classbound_field::{Field, NormTable, Settings};
use classbound_relations::check::descent::Auditor;
use classbound_relations::check::ideals::Ideals;
use dashu_int::{IBig, UBig};

fn field(text: &str) -> Field {
    Field::new(classbound_field::parse(text).unwrap(), &Settings::default()).unwrap()
}

#[test]
fn an_element_with_a_prime_left_over_is_no_relation() {
    let field = field("x^2 + 5");
    let integers = Integers::new(&field, Watch::default()).unwrap();
    let mut ideals = Ideals::up_to(&integers, &mut NormTable::new(&field), 3).unwrap();
    // Its norm is 2·3·101.
    let element = || integers.element(&[IBig::from(19), IBig::from(7)], &UBig::ONE).0;
    for (primes, denominator) in [(&[2, 3][..], 1_u8), (&[2, 303], 1), (&[2, 3, 101], 7)] {
        assert!(ideals.factor(element(), denominator.into(), primes, true).unwrap().is_none(), "{primes:?}");
    }
    let factored = ideals.factor(element(), UBig::from(2_u8), &[2, 3, 101], true).unwrap().unwrap();
    let relation = ideals.admit(factored);
    let divisor =
        relation.divisor().iter().map(|&(ideal, valuation)| (ideals.all()[ideal as usize].norm(), valuation));
    assert_eq!(divisor.collect::<Vec<_>>(), [(2, -1), (3, 1), (101, 1)]);
}

#[test]
fn a_descent_that_leaves_out_one_ideal_stays_open() {
    // Three ideals have norm 31, and one has norm 29.
    let field = field("x^3 - 2");
    let integers = Integers::new(&field, Watch::default()).unwrap();
    let auditor = Auditor::new(&integers, 31);
    let of_norm = |norm: u64| {
        let elements = (0..729_i64).map(|k| [k % 9 - 4, k / 9 % 9 - 4, k / 81 - 4]);
        let integers = &integers;
        elements.filter(move |element| integers.norm(&element.map(IBig::from)) == UBig::from(norm))
    };
    let open_after = |offers: &[(usize, [i64; 3])]| {
        let mut ledger = auditor.ledger(28, 31).unwrap();
        let accepted = offers.iter().filter(|(place, element)| ledger.offer_short(*place, element)).count();
        (accepted, ledger.close())
    };
    let (lone, first) = (of_norm(29).next().unwrap(), of_norm(31).next().unwrap());
    let all: Vec<(usize, [i64; 3])> =
        [(0, lone)].into_iter().chain(of_norm(31).map(|element| (1, element))).collect();
    assert_eq!(open_after(&all), (3, 0));
    assert_eq!(open_after(&all[1..]), (2, 29));
    // The same ideal twice, an element of another ideal, and a cofactor that is too large.
    assert_eq!(open_after(&[(0, lone), (1, first), (1, first.map(|entry| -entry)), (1, lone)]), (2, 31));
    assert_eq!(open_after(&[(0, lone.map(|entry| 5 * entry))]).0, 0);
}
