//! Certificates that must verify for ever, and alterations that never may.

use classbound::{Certificate, Error, ErrorKind, Method, Report};
use serde_json::{Value, json};

use crate::{data, report};

fn verify(text: &str) -> Result<Report, Error> {
    Certificate::from_json(text)?.verify()
}

fn fixture(name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(data(&format!("version-1/{name}.json"))).unwrap()).unwrap()
}

#[test]
fn every_version_verifies_and_no_part_of_it_does() {
    let files: Vec<_> = ["version-1", "version-2", "version-3", "version-4", "version-5"]
        .iter()
        .flat_map(|name| std::fs::read_dir(data(name)).unwrap())
        .collect();
    assert!(files.len() >= 22);
    for file in files {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        let report = verify(&text).unwrap();
        assert!(report.subfields.is_some() || text.contains(&format!("\"bound\":{},", report.bound.value)));
        assert!(
            (0..text.trim().len())
                .all(|end| verify(&text[..end]).unwrap_err().to_string().contains("cut short"))
        );
    }
}

#[test]
fn every_method_gives_a_certificate_of_its_result() {
    for text in ["x", "x^2 + 1", "2^849*x^31 - 3", "x^4 + 10^30*x + 10^9 + 7"] {
        for &method in Method::ALL {
            let found = report(text, method);
            let checked = verify(&found.certificate().to_json()).unwrap();
            assert_eq!(
                (checked.bound.value, checked.bound.ideals, checked.assumes),
                (found.bound.value, found.bound.ideals, found.assumes)
            );
        }
    }
}

#[test]
fn an_altered_certificate_is_refused_with_the_reason() {
    for (name, pointer, new, words) in [
        ("paper", "/bound", json!(5300), "does not prove"),
        ("paper", "/bound", json!(0), "at least 1"),
        ("paper", "/bound", json!(5381.5), "integer"),
        ("paper", "/witness/x", json!(5000), "does not prove"),
        ("paper", "/witness/x", json!(1), "from 2"),
        ("paper", "/witness/x", json!(90_000_000_000_u64), "limit"),
        ("paper", "/witness/kind", json!("oracle"), "unknown kind"),
        ("paper", "/witness/kind", json!("steps"), "needs x and steps"),
        ("paper", "/discriminant", json!("-27"), "not a multiple"),
        ("paper", "/discriminant", json!("0"), "zero"),
        ("paper", "/polynomial", json!("x^3 - 8"), "reducible"),
        ("paper", "/version", json!(6), "version 6"),
        ("paper", "/format", json!("other"), "not a certificate"),
        ("paper", "/subgroup", json!("cubes"), "subgroup"),
        ("steps", "/bound", json!(70), "does not prove"),
        ("steps", "/discriminant", json!("1000003"), "sign"),
        ("steps", "/discriminant", json!("-1000003000000"), "does not prove"),
        ("steps", "/witness/steps", json!([0, 0]), "all zero"),
        ("steps", "/witness/steps", json!([]), "all zero"),
        ("steps", "/witness/steps", json!([i64::MIN, 1]), "overflow"),
        ("steps", "/witness/steps", json!([u64::MAX]), "overflow"),
        ("steps", "/witness/steps", json!(vec![1; 40_000]), "more than"),
        ("squares", "/subgroup", json!("class_group"), "does not prove"),
        ("minkowski", "/bound", json!(5), "below Minkowski"),
    ] {
        let mut certificate = fixture(name);
        *certificate.pointer_mut(pointer).unwrap() = new;
        let error = verify(&certificate.to_string()).unwrap_err();
        assert!(error.to_string().contains(words), "{name}{pointer}: {error}");
    }
}

#[test]
fn false_hints_change_nothing() {
    let mut certificate = fixture("unfactored");
    let whole = certificate["factors"][0].clone();
    certificate["factors"] = json!(["0", "1", "-6", "100000000000000000000000000000000069", whole]);
    assert!(verify(&certificate.to_string()).is_ok());
    // As if that prime were part of the index.
    certificate["discriminant"] = json!("-40000000000000000000000000000000000000484");
    assert!(verify(&certificate.to_string()).unwrap_err().to_string().contains("multiple"));
}

/// Each has true relations, and claims the quotient by them. The names say what a checker must not overlook.
#[test]
fn relations_of_an_index_above_one_are_refused() {
    crate::assert_forgeries_are_refused(
        "forged",
        &[
            ("index-2", "saturated at 2"),
            ("index-3", "saturated at 3"),
            ("index-101", "saturated at 101"),
            ("index-2-cubic", "saturated at 2"),
            ("cube-root-of-unity", "saturated at 3"),
            ("unit", "saturated at 2"),
            ("base-does-not-generate", "not shown to generate"),
        ],
    );
}

#[test]
fn an_altered_class_group_is_refused_with_the_reason() {
    let original: Value =
        serde_json::from_slice(&std::fs::read(data("version-2/non-monic.json")).unwrap()).unwrap();
    for (pointer, new, words) in [
        ("/class_group", json!(["3", "3"]), "not the stated one"),
        ("/class_group", json!([]), "not the stated one"),
        ("/bound", json!(1), "least bound is not"),
        ("/bound", json!(3), "least bound is not"),
        ("/start", json!(20), "does not prove"),
        ("/base", json!(10_000_000_000_u64), "too few"),
        ("/relations", json!(["2", "3"]), "rank"),
        ("/relations/0", json!("0"), "relation 1"),
        ("/relations/0", json!("y + 1"), "relation 1"),
        ("/version", json!(1), "cannot be checked"),
    ] {
        let mut certificate = original.clone();
        *certificate.pointer_mut(pointer).unwrap() = new;
        let error = verify(&certificate.to_string()).unwrap_err();
        assert!(error.to_string().contains(words), "{pointer}: {error}");
    }
}

#[test]
fn a_claim_that_would_go_unchecked_is_refused_and_a_remark_is_named() {
    let files: Vec<_> =
        std::fs::read_dir(data("unchecked")).unwrap().map(|file| file.unwrap().path()).collect();
    assert!(files.len() >= 7);
    for file in files {
        let error = verify(&std::fs::read_to_string(&file).unwrap()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Certificate, "{file:?}");
    }
    let annotated =
        Certificate::from_json(&std::fs::read_to_string(data("annotated.json")).unwrap()).unwrap();
    assert!(annotated.verify().is_ok() && annotated.claims().contains(&"class_group"));
    assert_eq!(annotated.ignored_keys(), ["note", "run"]);
}

#[test]
fn the_work_of_a_certificate_is_limited_by_its_field_and_its_length() {
    let original: Value = serde_json::from_slice(&std::fs::read(data("annotated.json")).unwrap()).unwrap();
    let given: Vec<String> = serde_json::from_value(original["relations"].clone()).unwrap();
    // Each of these brings two ideals that no other holds.
    let unrelated = classbound_sieve::primes_between(100, 100_000).into_iter().map(|prime| prime.to_string());
    for (added, words) in [
        (vec!["2".into(); 3_000_000], "more than 1048576 relations"),
        (vec!["2".into(); 40_000], "limit of 32"),
        (unrelated.collect(), "matrix of relations is too large"),
        (vec!["3^300000".into()], "too costly"),
        (vec!["3^300".into()], "too long"),
        (vec![format!("nextprime(2^4000){}", " ".repeat(1000))], "nextprime"),
    ] {
        let mut certificate = original.clone();
        certificate["relations"] = json!([&given[..], &added].concat());
        let error = verify(&certificate.to_string()).unwrap_err();
        assert!(error.to_string().contains(words), "{words}: {error}");
    }
}
