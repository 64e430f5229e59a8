//! Class groups from subfields: the reference values, the special case, refusals and forgeries.

use serde_json::{Value, json};

use crate::{data, json_lines};

fn answer(request: &Value) -> Value {
    serde_json::from_str(&classbound::answer(&request.to_string())).unwrap()
}

fn by_subfields(field: &str) -> Value {
    answer(&json!({"command": "classgroup", "field": field, "subfields": true, "certificate": true}))
}

fn verdict(certificate: &Value) -> Value {
    answer(&json!({"command": "verify", "certificate": certificate}))
}

/// The first 25 significant digits.
fn leading(regulator: &Value) -> String {
    regulator
        .as_str()
        .unwrap()
        .chars()
        .filter(char::is_ascii_digit)
        .skip_while(|&digit| digit == '0')
        .take(25)
        .collect()
}

/// `cargo xtask crosscheck --reference` has the larger ones too.
#[test]
fn the_small_reference_rows_agree() {
    let digits = |row: &Value| row["largest_subfield"][1].as_u64().unwrap_or(0);
    let rows = json_lines("abelian.jsonl")
        .into_iter()
        .filter(|row| row["degree"].as_u64().unwrap() <= 144 && digits(row) <= 24);
    for row in rows {
        let found = by_subfields(row["field"].as_str().unwrap());
        assert_eq!((&found["class_group"], &found["degree"]), (&row["class_group"], &row["degree"]), "{row}");
        assert!(
            row["regulator"].is_null() || leading(&found["regulator"]) == leading(&row["regulator"]),
            "{row}"
        );
    }
}

#[test]
fn a_certificate_gives_the_same_result() {
    for field in
        ["polcyclo(63)", "realcyclo(63)", "Q(sqrt(-23), zeta_5)", "16*x^4 - 40*x^2 + 1", "realcyclo(136)"]
    {
        let mut found = by_subfields(field);
        let mut verified = verdict(&found.as_object_mut().unwrap().remove("certificate").unwrap());
        verified.as_object_mut().unwrap().retain(|key, _| key != "valid" && key != "checked");
        assert_eq!(verified, found);
    }
}

#[test]
fn the_relations_of_a_subfield_are_written_on_a_basis_that_is_checked() {
    let text = std::fs::read_to_string(data("version-4/relation-basis.json")).unwrap();
    let spoilt = |key: &str, value: &str| {
        let mut certificate: Value = serde_json::from_str(&text).unwrap();
        certificate[key][1] = value.into();
        verdict(&certificate.to_string().into())["error"]["message"].to_string()
    };
    assert!(spoilt("relation_basis", "x/2").contains("not integral"));
    assert!(spoilt("relations", "1 2").contains("relation 2 needs an integer for each"));
    assert!(spoilt("relations", "0 0 0").contains("relation 2 is zero"));
    let as_earlier_version =
        verdict(&text.replace("\"version\":4", "\"version\":3").into())["error"].to_string();
    assert!(
        as_earlier_version.contains("relation_basis") && as_earlier_version.contains("version 3"),
        "{as_earlier_version}"
    );
    assert!(by_subfields("polcyclo(63)")["certificate"].as_str().unwrap().contains("relation_basis"));
}

#[test]
fn a_field_that_only_looks_special_needs_no_direct_search() {
    // The groups are those of bnfinit. The first two lack i and have the denominator 8, and the third has a unit like 2.
    for (field, group) in [
        ("Q(sqrt(2), sqrt(3), sqrt(5), sqrt(13))", json!(["2"])),
        ("Q(sqrt(-2), sqrt(-3), sqrt(5), sqrt(-7))", json!(["2", "2"])),
        ("Q(sqrt(3), sqrt(5), sqrt(7), sqrt(11))", json!(["2"])),
    ] {
        let found = by_subfields(field);
        assert_eq!(found["class_group"], group);
        assert!(!found["certificate"].as_str().unwrap().contains("pieces"));
    }
}

#[test]
fn a_test_at_2_settles_the_special_case_unless_a_square_root_lies_in_the_completion() {
    // The groups are those of bnfinit. In the last field, -1 is a square at 2.
    for (field, group, is_searched) in [
        ("realcyclo(136)", json!(["2"]), false),
        (
            "Q(sqrt(-1365), sqrt(897), sqrt(-69), sqrt(161))",
            json!(["480", "16", "8", "4", "4", "2", "2", "2"]),
            false,
        ),
        (
            "Q(sqrt(-21), sqrt(665), sqrt(-45885), sqrt(105))",
            json!(["160", "16", "8", "8", "8", "2", "2", "2"]),
            false,
        ),
        (
            "Q(sqrt(5), sqrt(-1105), sqrt(493), sqrt(-170))",
            json!(["480", "32", "8", "8", "8", "4", "4", "2"]),
            true,
        ),
    ] {
        let found = by_subfields(field);
        assert_eq!(found["class_group"], group);
        assert_eq!(found["certificate"].as_str().unwrap().contains("pieces"), is_searched, "{field}");
        assert_eq!(verdict(&found["certificate"])["class_group"], group);
    }
}

#[test]
fn what_the_subfields_cannot_give_is_refused_at_once() {
    for (field, kind, words) in [
        ("x^4 - 2", "argument", "not Galois"),
        ("x^200 - 2", "argument", "above degree 160"),
        ("polcyclo(23)", "argument", "cyclic"),
        ("Q(sqrt(2), sqrt(3), sqrt(6))", "reducible", "linearly disjoint"),
        ("polcyclo(4096)", "limit", "degree 1024"),
        ("Q(sqrt(-1), sqrt(nextprime(10^150)))", "limit", "degree 2, with a discriminant of 151 digits"),
        ("realcyclo(408)", "limit", "Grunwald and Wang"),
        ("realcyclo(544)", "limit", "Grunwald and Wang"),
    ] {
        let error = &by_subfields(field)["error"];
        assert!(
            error["kind"] == kind && error["message"].as_str().unwrap().contains(words),
            "{field}: {error}"
        );
    }
}

#[test]
fn a_subfield_that_is_out_of_reach_without_grh_is_named_before_any_work() {
    let directory = tempfile::tempdir().unwrap();
    let request = json!({"command": "classgroup", "field": "polcyclo(6552)", "subfields": true, "unconditional": true, "work": directory.path(), "part": "2/672"});
    let message = answer(&request)["error"]["message"].to_string();
    assert!(
        message.contains("degree 12, with a discriminant of 3") && message.contains("10^11"),
        "{message}"
    );
}

#[test]
fn only_a_field_beyond_the_limits_turns_to_its_subfields_unasked() {
    let group = |field: &str| answer(&json!({"command": "classgroup", "field": field}));
    let method = |field: &str| group(field)["method"].clone();
    assert_eq!([method("polcyclo(39)"), method("polcyclo(504)")], ["least", "subfields"]);
    assert_eq!(method("Q(i, sqrt(2), sqrt(3), sqrt(5), sqrt(7), sqrt(11), sqrt(13))"), "subfields");
    assert!(group("polcyclo(167)")["error"]["message"].as_str().unwrap().contains("limited to degree 160"));

    let directory = tempfile::tempdir().unwrap();
    let share = answer(
        &json!({"command": "classgroup", "field": "polcyclo(504)", "work": directory.path(), "part": "1/20"}),
    );
    assert_eq!(share["proved"], 4, "{share}");
}

#[test]
fn the_parts_of_a_run_without_grh_are_used() {
    let directory = tempfile::tempdir().unwrap();
    let mut request = json!({"command": "classgroup", "field": "Q(sqrt(-10^9 - 7), sqrt(10^4 + 7))", "subfields": true, "unconditional": true});
    let alone = answer(&request);
    request["work"] = json!(directory.path());
    let mut share = |part: &str| {
        request["part"] = part.into();
        let share = answer(&request);
        [share["proved"].clone(), share["recorded"].clone()]
    };
    assert_eq!([share("1/2"), share("1/1")], [[2, 0], [2, 2]]);

    request["part"] = Value::Null;
    let resumed = answer(&request);
    assert_eq!((&alone["assumes"], &resumed["assumes"]), (&json!([]), &json!(["work files"])));
    assert_eq!(alone["class_group"], resumed["class_group"]);
}

#[test]
fn a_forged_certificate_is_refused() {
    crate::assert_forgeries_are_refused(
        "forged-subfields",
        &[
            ("another-cyclotomic-field", "does not lie in the cyclotomic field"),
            ("another-part", "not shown to lie in the field"),
            ("another-structure", "not the stated one, but [4, 2]"),
            ("no-generator", "does not generate its group"),
            ("permuted-labels", "character [1, 0] is not the stated one"),
            ("square-of-a-unit", "2 may divide their index"),
            ("too-few-roots", "number of roots of unity"),
        ],
    );
}

#[cfg(feature = "cli")]
#[test]
fn batch_has_them_too() {
    let printed =
        crate::command::run(&["batch", "-", "--subfields", "--format", "csv"], b"polcyclo(39)\nx^3 - 2\n")
            .output;
    let lines: Vec<&str> = printed.lines().collect();
    assert!(
        lines[0].ends_with("regulator,plus_class_number")
            && lines[1].ends_with(",2,[2],,11,78,2851634.01894971681649394944481,1")
    );
    assert!(lines[2].contains("not Galois"));
}
