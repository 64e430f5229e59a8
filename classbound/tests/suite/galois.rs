//! Class groups of Galois fields from their subfields: the reference values, other spellings, refusals and forgeries.

use classbound::{Certificate, ErrorKind, Field, GaloisField, Options, Report};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::class_groups::orders;
use crate::{data, json_lines};

fn by_subfields(text: &str) -> Result<Report, classbound::Error> {
    GaloisField::parse(text)?.class_group(&Options::new())
}

fn regulator(report: &Report) -> f64 {
    report.subfields.as_ref().unwrap().regulator.parse().unwrap()
}

#[test]
fn every_reference_row_matches_and_the_smaller_certificates_verify() {
    json_lines("galois.jsonl").par_iter().with_max_len(1).for_each(|row| {
        let found = by_subfields(row["field"].as_str().unwrap()).unwrap();
        assert_eq!(
            (orders(&found), json!(found.degree)),
            (row["class_group"].clone(), row["degree"].clone()),
            "{row}"
        );
        let expected: f64 = row["regulator"].as_str().unwrap().parse().unwrap();
        assert!((regulator(&found) / expected - 1.0).abs() < 1e-15, "{row}");
        if found.degree <= 42 {
            let verified = Certificate::from_json(&found.certificate().to_json()).unwrap().verify().unwrap();
            assert_eq!(verified.to_json(), found.to_json(), "{row}");
        }
    });
}

#[test]
fn a_field_has_one_group_in_any_dress() {
    let plain = by_subfields("nfsplitting(x^3 - 182)").unwrap();
    for text in [
        "Q(zeta_3, 182^(1/3))",
        "894348*x^6 + 1",
        "(2^40*x + 7)^6 + 894348",
        "nfsplitting(182*x^3 - 1)",
        "nfsplitting((x^2 + 3)*(x - 5)*(x^3 - 182))",
        "K.<a> = NumberField(x^3 - 182); L = K.galois_closure('b'); L.class_group()",
        "R.<t> = QQ[]; L.<b> = (t^3 - 182).splitting_field()",
        "P<x> := PolynomialRing(Rationals()); SplittingField(x^3 - 182);",
    ] {
        let found = by_subfields(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!((orders(&found), &found.discriminant), (orders(&plain), &plain.discriminant), "{text}");
        assert_eq!(regulator(&found.certificate().verify().unwrap()), regulator(&plain), "{text}");
        let direct = Field::parse(text).unwrap().class_group(&Options::new()).unwrap();
        assert_eq!(orders(&direct), orders(&plain), "{text}");
    }
}

#[test]
fn the_parts_of_a_run_without_grh_serve_the_whole() {
    let directory = tempfile::tempdir().unwrap();
    let (field, options) = (
        GaloisField::parse("nfsplitting(x^4 + 7*x + 11)").unwrap(),
        Options::new().unconditional(true).work(directory.path()),
    );
    let done =
        ["1/2", "2/2", "1/1"].map(|part| field.work_on_part(part.parse().unwrap(), &options).unwrap().proved);
    let found = field.class_group(&options).unwrap();
    assert_eq!(
        (done, orders(&found), found.assumes.contains(&"GRH")),
        ([3, 3, 0], json!(["10", "5", "5"]), false)
    );
}

#[test]
fn what_cannot_be_done_is_refused_with_the_cause() {
    for (text, kind, words) in [
        ("x^8 - 72*x^6 + 180*x^4 - 144*x^2 + 36", ErrorKind::Argument, "no relation"),
        ("nfsplitting(x^3 - 3*x + 1)", ErrorKind::Argument, "cyclic"),
        ("Q(i, 2^(1/3))", ErrorKind::Argument, "not Galois"),
        ("nfsplitting((x^3 - 2)^2)", ErrorKind::Argument, "repeated factor"),
        ("nfsplitting(x^7 - x - 1)", ErrorKind::Limit, "420 at least"),
        ("nfsplitting(x^17 - 2)", ErrorKind::Limit, "up to 16"),
        ("nfsplitting(x^5 - nextprime(10^40))", ErrorKind::Limit, "subfield of degree 5"),
        ("polcompositum(nfsplitting(x^3 - 2), x^2 + 1)", ErrorKind::NotAField, "splitting field"),
        ("K = nfinit(x^3 - 2); L = nfsplitting(x^3 - 3)", ErrorKind::NotAField, "splitting field"),
    ] {
        let error = by_subfields(text).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{text}: {error}");
    }
    // The lower crate has no way to take a splitting field, and its root is no name for the user's elements.
    assert!(classbound_field::parse("nfsplitting(x^3 - 2)").unwrap_err().to_string().contains("splitting"));
    let field = Field::parse("nfsplitting(x^3 - 2)").unwrap();
    for options in [Options::new().order("x"), Options::new().modulus("(2, x)")] {
        assert!(field.class_group(&options).unwrap_err().to_string().contains("lets a system choose"));
    }
}

#[test]
fn each_forgery_is_refused_with_its_reason() {
    let good: Value =
        serde_json::from_str(&std::fs::read_to_string(data("version-5/galois.json")).unwrap()).unwrap();
    let verdict =
        |certificate: &Value| Certificate::from_json(&certificate.to_string()).and_then(|one| one.verify());
    assert_eq!(orders(&verdict(&good).unwrap()), json!(["2", "2"]));

    let (members, unit) = (good["members"].as_array().unwrap(), &good["members"][2]["field"]["units"][0]);
    let square = [unit.as_array().unwrap().clone(), unit.as_array().unwrap().clone()].concat();
    for (pointer, value, words) in [
        ("/automorphisms/0", json!("x^3 + 1"), "no automorphism"),
        ("/automorphisms", json!([good["automorphisms"][0]]), "to be Galois"),
        ("/members/2/root", members[1]["root"].clone(), "lie in the field"),
        ("/members", json!(members[..2]), "no Brauer relation"),
        ("/members/2/field/units/0", json!(square), "2 may divide their index"),
        ("/roots_of_unity", json!(2), "roots of unity"),
        ("/class_group", json!(["2"]), "class group"),
        ("/discriminant", json!("-3"), "discriminant"),
        ("/regulator", json!("1"), "regulator"),
    ] {
        let mut forged = good.clone();
        *forged.pointer_mut(pointer).unwrap() = value;
        let error = verdict(&forged).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Certificate && error.to_string().contains(words),
            "{pointer}: {error}"
        );
    }
}
