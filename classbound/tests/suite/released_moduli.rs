//! A program written against the release that brought orders, moduli and abelian fields. It is frozen: when it stops compiling,
//! mend the crates.

use classbound::{
    AbelianField, Arithmetic, Certificate, Field, FieldOptions, Integer, Method, Modulus, Options, Order,
    Part, Phase, RealPlaces, SIdeal, SUnits, Subfields,
};
use serde_json::{Value, json};

use crate::command::run;

fn orders(numbers: &[u32]) -> Vec<Integer> {
    numbers.iter().map(|&number| number.into()).collect()
}

fn can_cross_threads_and_panics<T: Send + Sync + Clone + std::panic::RefUnwindSafe>(_: &T) {}

#[test]
fn orders_and_moduli() {
    let field = Field::parse("x^2 - 2").unwrap();
    can_cross_threads_and_panics(&field);
    let options = &Options::new().modulus("14").real_places(RealPlaces::All);
    let report = field.class_group(options).unwrap();
    let Modulus { generators, norm, real_places, .. } = report.modulus.clone().unwrap();
    assert_eq!((generators, norm, real_places), (vec!["14".into()], 196.into(), vec![1, 2]));
    assert_eq!(report.bound.class_group.clone().unwrap().cyclic_orders, orders(&[6, 2, 2]));

    let certificate = Certificate::from_json(&report.certificate().to_json()).unwrap();
    let mut kept: Arithmetic = certificate.arithmetic(&Options::new()).unwrap();
    assert_eq!(kept.log("29", options).unwrap().norm, "841");
    assert!(kept.log("29", &Options::new()).unwrap().principal);
    assert!(kept.log("29", &Options::new().modulus("7").real_places(RealPlaces::None)).is_err());

    let mut order = field.arithmetic(&Options::new().order("5*x")).unwrap();
    let report = order.report_with_units(&Options::new().digits(5)).unwrap();
    let Order { generators, discriminant, index, unit_index, .. } = report.order.unwrap();
    assert_eq!((generators, discriminant), (vec!["5*x".into()], 200.into()));
    assert_eq!((index, unit_index), (Some(5.into()), Some(3.into())));
    assert_eq!(report.units.unwrap().regulator, "2.6441");

    let six = Integer::from(6);
    let avoiding = Options::new().coprime_to(&six).real_places(RealPlaces::Listed(&[2]));
    assert_eq!(field.bound(&avoiding).unwrap().coprime_to, Some(six.clone()));
}

#[test]
fn s_units() {
    let (field, options) = (Field::parse("x^2 + 23").unwrap(), &Options::new());
    let found = field.s_units(&["(3, x + 1)"], options).unwrap().s_units.unwrap();
    assert_eq!(field.arithmetic(options).unwrap().s_units(&["(3, x + 1)"], options).unwrap(), found);
    let SUnits { ideals, class_number, cyclic_orders, fundamental, valuations, .. } = found;
    let SIdeal { prime, element, .. } = &ideals[0];
    assert!(*prime == 3.into() && element.contains('x') && fundamental.len() == 1);
    assert_eq!((class_number, cyclic_orders, valuations), (1.into(), Vec::new(), vec![orders(&[3])]));
}

#[test]
fn abelian_fields() {
    let directory = tempfile::tempdir().unwrap();
    let options = &Options::new().work(directory.path());
    let field = AbelianField::parse_watched("polcyclo(39)", &FieldOptions::new(), options).unwrap();
    assert!(field.work_on_part(Part::new(1, 2).unwrap(), options).unwrap().proved > 0);
    let report = field.class_group(options).unwrap();
    assert_eq!((report.bound.method, report.bound.value > 1.into()), (Method::Subfields, true));
    let Subfields { compositum, count, unit_rank, roots_of_unity, regulator, plus_class_number, .. } =
        report.subfields.unwrap();
    assert_eq!((compositum.len(), count, unit_rank, roots_of_unity), (0, 12, 11, 78));
    assert!(regulator.starts_with("2851634.01") && plus_class_number == Some(1.into()));

    let compositum = AbelianField::parse("Q(sqrt(2), sqrt(3))").unwrap().class_group(options).unwrap();
    assert_eq!((&*compositum.polynomial, compositum.subfields.unwrap().compositum.len()), ("", 2));
    assert!(AbelianField::from(Field::parse("x^3 - 2").unwrap()).class_group(options).is_err());
    assert_ne!(Phase::Subfields.label(), Phase::Units.label());
}

#[test]
fn flags_keys_and_requests() {
    for (line, pointer, value) in [
        ("classgroup x^2+27 --order x", "/order/index", json!("6")),
        ("classgroup x^2-2 --modulus 14 --real-places 1,2", "/class_group", json!(["6", "2", "2"])),
        ("bound x^2+5 --coprime-to 2 --real-places none", "/coprime_to", json!("2")),
        ("units x^2-2 --order 5*x", "/order/unit_index", json!("3")),
        ("log x^2-3 x --narrow", "/logs/0/principal", json!(false)),
        ("log x^2+5 [11,0]", "/logs/0/norm", json!("121")),
        ("sunits x^2+23 3 --digits 5 --unconditional", "/s_class_number", json!("1")),
        ("classgroup polcyclo(39) --subfields --primes 13 --effort 2", "/class_group", json!(["2"])),
        ("classgroup Q(i,sqrt(5)) --subfields --primes 4 --assume-irreducible", "/polynomial", json!(null)),
        ("batch - --subfields --method least", "/subfields", json!(4)),
    ] {
        let outcome = run(&line.split(' ').chain(["--json"]).collect::<Vec<_>>(), b"x^4 + 1\n");
        let printed: Value = serde_json::from_str(&outcome.output).unwrap();
        assert_eq!((outcome.status, printed.pointer(pointer)), (0, Some(&value)), "{line}");
    }
    let request = json!({"command": "classgroup", "field": "x^2 + 27", "order": ["x"], "certificate": true});
    let answer: Value = serde_json::from_str(&classbound::answer(&request.to_string())).unwrap();
    assert!(answer["class_number"] == "3" && answer["certificate"].is_string());
}
