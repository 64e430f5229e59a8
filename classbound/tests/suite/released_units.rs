//! A program written against the release that brought units and ranks. It is frozen: when it stops compiling, mend the crates.

use classbound::{
    Arithmetic, Certificate, Field, FieldOptions, Log, NarrowClassGroup, Options, Part, Phase, Power, Rank,
    Units,
};
use serde_json::{Value, json};

use crate::command::run;

#[test]
fn units_and_logarithms() {
    let known = FieldOptions::new().hints([79.into()]).narrow(true);
    let (field, options) =
        (Field::parse_with("x^2 - 79", &known).unwrap(), &Options::new().digits(5).narrow(true));
    let report = field.units(options).unwrap();
    let Units { rank, roots_of_unity, root_of_unity, regulator, fundamental, .. } =
        report.units.clone().unwrap();
    assert_eq!((rank, roots_of_unity, &*root_of_unity, &*regulator), (1, 2, "-1", "5.0751"));
    let Power { element, exponent, .. } = &fundamental[0][0];
    assert_eq!((&**element, exponent), ("9*x + 80", &1.into()));
    assert!(report.logs.is_none() && report.primitive_element.is_none() && Options::MAX_DIGITS >= 100_000);

    let certificate = Certificate::from_json(&report.certificate().to_json()).unwrap();
    assert!(certificate.claims().contains(&"regulator") && certificate.ignored_keys().is_empty());
    let mut kept: Arithmetic = certificate.arithmetic(options).unwrap();
    let NarrowClassGroup { class_number, cyclic_orders, .. } = kept.narrow_class_group(options).unwrap();
    assert_eq!((class_number, cyclic_orders), (6.into(), vec![6.into()]));
    let Log { exponents, principal, generator, .. } = kept.log_with_generator("[x + 2]", options).unwrap();
    assert!(principal && exponents == [0.into()] && generator.is_some());
    assert!(
        field.arithmetic(options).unwrap().log("(3, x + 1)", options).unwrap().to_json().contains("false")
    );
    assert_eq!(kept.units(options).ok(), kept.report().unwrap().units);
    assert_ne!(Phase::Units.label(), Phase::Factoring.label());
}

#[test]
fn ranks_and_parts() {
    let (field, directory) = (Field::parse("x^2 + 10^15 + 37").unwrap(), tempfile::tempdir().unwrap());
    let (options, part) = (&Options::new().work(directory.path()), Part::new(1, 2).unwrap());
    assert_eq!(field.work_on_rank(2, part, options).unwrap().recorded, 0);
    assert!(field.work_on_relations(part, options).unwrap().ranges > 0);
    let Rank { prime, rank, .. } =
        Field::parse("x^2 + 3299").unwrap().rank(3, options).unwrap().rank.unwrap();
    assert_eq!((prime, rank), (3, 2));
}

#[test]
fn flags_and_keys() {
    for (line, pointer, value) in [
        ("units x^2-79 --digits 5 --unconditional --hints -79 --squares", "/regulator", json!("5.0751")),
        ("units x^2-79 --effort 2 --primes 79", "/units/0/0", json!({"a": "9*x + 80", "exponent": "1"})),
        ("classgroup x^2-79 --narrow", "/narrow_class_group", json!(["6"])),
        ("log x^2+5 (2,x+1) [3,0] --generator", "/logs/1/generator/0/a", json!("3")),
        ("rank x^2+3299 --prime 3", "/rank", json!(2)),
        ("batch - --compute units --digits 3", "/regulator", json!("1.32")),
        ("batch - --compute rank --prime 2", "/rank", json!(0)),
    ] {
        let outcome = run(&line.split(' ').chain(["--json"]).collect::<Vec<_>>(), b"x^2 - 3\n");
        let printed: Value = serde_json::from_str(&outcome.output).unwrap();
        assert_eq!((outcome.status, printed.pointer(pointer)), (0, Some(&value)), "{line}");
    }
}
