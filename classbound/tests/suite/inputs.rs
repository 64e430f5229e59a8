//! Pastes and files against `data/inputs.jsonl`, and what only the whole run can tell of them.

use classbound::{Certificate, ErrorKind, Field, FieldOptions, Method};
use serde_json::{Value, json};

use crate::command::run;
use crate::{json_lines, report};

/// The words that the message of each refusal must hold, in the order of the file.
const REFUSALS: [&str; 18] = [
    "g is not defined",
    "P is not defined",
    "f is not defined",
    "not an equation",
    "two variables",
    "O is not a variable",
    "floor division in Sage",
    "not fundamental",
    "relative polynomial is reducible",
    "two unrelated fields",
    "--column",
    "--discriminants",
    "order that is not maximal",
    "order that is not maximal",
    "--narrow",
    "splitting_field",
    "--column",
    "line 5",
];

#[test]
fn every_input_is_read_as_its_fields_or_refused_for_its_reason() {
    let mut refusals = REFUSALS.iter();
    for case in json_lines("inputs.jsonl") {
        let mut arguments = vec![case["command"].as_str().unwrap(), "-", "--json", "--method", "t2"];
        arguments.extend(case["options"].as_array().into_iter().flatten().filter_map(Value::as_str));
        let outcome = run(&arguments, case["text"].as_str().unwrap().as_bytes());
        let records = outcome.output.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let fields: Vec<Value> = records
            .filter(|record| record["error"].is_null())
            .map(|record| json!({"degree": record["degree"], "discriminant": record["discriminant"]}))
            .collect();
        let said = outcome.messages + &outcome.output;
        let is_right = match case["fields"].as_array() {
            Some(_) if case["may_refuse"] == true && outcome.status == 1 => {
                said.contains("paste only the lines")
            }
            Some(expected) => outcome.status == 0 && fields == *expected,
            None => outcome.status == 1 && fields.is_empty() && said.contains(refusals.next().unwrap()),
        };
        assert!(is_right, "{}\n{said}", case["text"]);
    }
    assert!(refusals.next().is_none());
}

/// The discriminants are PARI's.
#[test]
fn towers_and_subfields_have_the_right_discriminant() {
    for (text, discriminant) in [
        ("Q(sqrt(2), sqrt(3), sqrt(5))", "3317760000"),
        ("\\Q(\\sqrt[3]{2}, \\zeta_{3})", "-34992"),
        ("nf = nfinit(y^2 + 5); rnfinit(nf, x^3 - y - 2)", "-52488000"),
        ("rnfequation(y^2 + 5, x^3 - Mod(y + 2, y^2 + 5))", "-52488000"),
        ("polcompositum(polcompositum(x^2 - 2, x^2 - 3)[1], x^2 - 5)[1]", "3317760000"),
        (
            "K.<a> = QuadraticField(2); R.<y> = K[]; L.<b> = K.extension(y^2 - a); M.<c> = L.extension(x^2 - b)",
            "-2147483648",
        ),
        (
            "K<a> := QuadraticField(-1); R<y> := PolynomialRing(K); L := NumberField(y^2 - 2); ClassGroup(AbsoluteField(L));",
            "256",
        ),
        ("K, a = quadratic_field(2)\nKt, t = K[\"t\"]\nL, b = number_field(a*t^2 - 1, \"b\")", "-2048"),
        ("K.<z> = CyclotomicField(3); K.composite_fields(NumberField(x^3 - 2, 'c'))[0]", "-34992"),
        ("polsubcyclo(9*8, 3)", "81"),
        ("polsubcyclo(13, 4)", "2197"),
        ("polsubcyclo(24, 8)", "5308416"),
        ("polsubcyclo(100003, 3)", "10000600009"),
    ] {
        assert_eq!(
            Field::parse(text).map(|field| field.discriminant().to_string()).as_deref(),
            Ok(discriminant),
            "{text}"
        );
    }
    let trusting = FieldOptions::new().assume_irreducible(true);
    for text in [
        "Q(sqrt(2), sqrt(3), sqrt(6))",
        "polcompositum(x^3 - 2, x^3 - 2)",
        "K.<a> = NumberField(x^2 - 2); K.extension((x - a)^2)",
    ] {
        assert_eq!(Field::parse_with(text, &trusting).unwrap_err().kind(), ErrorKind::Reducible, "{text}");
    }
}

#[test]
fn a_smaller_order_is_never_passed_off_as_the_field() {
    for (text, is_smaller) in [
        ("quadpoly(-80)", true),
        ("quadpoly(-20)", false),
        ("Z[x]/(x^2 + 3)", true),
        ("ZZ[sqrt(5)]", true),
        ("x^2 + 3", false),
    ] {
        assert_eq!(report(text, Method::T2).to_json().contains("not maximal"), is_smaller, "{text}");
    }
}

#[test]
fn a_certificate_holds_an_expression_and_nothing_around_it() {
    let honest = report("x^2 + 1", Method::Minkowski).certificate().to_json();
    let with = |text: &str| Certificate::from_json(&honest.replace("x^2 + 1", text)).unwrap().verify();
    assert!(["(x+1)^2 + 1", "polcyclo(4)", "x^2/4+1/4"].iter().all(|text| with(text).is_ok()));
    for text in [
        "x² = x - 100003",
        "f = x^2 + 1",
        "x^2 + 1 # note",
        "x^2 + 1;",
        "[1, 0, 1]",
        "x^2 + 1 x",
        "x^1^2 + 1",
        "g",
    ] {
        assert!(with(text).unwrap_err().to_string().contains("plain expression"), "{text}");
    }
}
