//! The one request gives what the command prints.

use serde_json::{Value, json};

use crate::command::run;
use crate::data;

fn answer(request: &Value) -> Value {
    serde_json::from_str(&classbound::answer(&request.to_string())).unwrap()
}

/// The command line and the standard input that say the same.
fn as_command(request: &Value) -> (Vec<String>, String) {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    let mut words = vec![text(&request["command"])];
    words.extend(request.get("field").map(text));
    words.extend(request["ideals"].as_array().into_iter().flatten().map(text));
    let mut input = String::new();
    for (key, value) in request.as_object().unwrap() {
        let flag = format!("--{}", key.replace('_', "-"));
        match (key.as_str(), value) {
            ("command" | "field" | "ideals", _) => {}
            ("certificate" | "from", _) => {
                input = text(value);
                words.extend(
                    (request["command"] != "verify").then(|| "--from".into()).into_iter().chain(["-".into()]),
                );
            }
            (_, Value::Bool(true)) => words.push(flag),
            (_, Value::Array(items)) => {
                words.push(format!("{flag}={}", items.iter().map(text).collect::<Vec<_>>().join(",")))
            }
            _ => words.push(format!("{flag}={}", text(value))),
        }
    }
    (words, input)
}

#[test]
fn each_command_gives_the_same_json_both_ways() {
    let certificate = std::fs::read_to_string(data("version-3/units.json")).unwrap();
    let forged = std::fs::read_to_string(data("forged/index-3.json")).unwrap();
    for request in [
        json!({"command": "bound", "field": "x^3 - 1000003", "method": "t2plus", "squares": true, "primes": [3], "hints": ["-2^5"]}),
        json!({"command": "bound", "field": "x^3 - 11", "method": "optimised", "unconditional": true, "effort": 2, "threads": 3}),
        json!({"command": "classgroup", "field": "x^2 - 79", "narrow": true, "assume_irreducible": true}),
        json!({"command": "units", "field": "x^3 - 182", "digits": 50}),
        json!({"command": "units", "from": certificate, "squares": true}),
        json!({"command": "log", "field": "x^2 + 3299", "ideals": ["(11, x - 1)", "-x + 2", 7], "generator": true}),
        json!({"command": "log", "certificate": certificate, "ideals": ["(x + 2)"]}),
        json!({"command": "bound", "field": "x^2 - 79", "modulus": "(9, x + 4)", "real_places": [2], "coprime_to": 10}),
        json!({"command": "units", "field": "x^2 - 79", "order": ["15*x"]}),
        json!({"command": "log", "field": "x^2 - 79", "ideals": ["(3, x + 1)"], "narrow": true}),
        json!({"command": "sunits", "field": "x^3 - 182", "ideals": [2, "(5, x - 3)"]}),
        json!({"command": "classgroup", "field": "Q(i, sqrt(-23))", "subfields": true}),
        json!({"command": "rank", "field": "x^2 + 3299", "prime": "2^61 - 1"}),
        json!({"command": "compare", "field": "x^2 + 1000003"}),
        json!({"command": "generators", "field": "x^3 - 182", "method": "bdf"}),
        json!({"command": "verify", "certificate": certificate}),
        json!({"command": "verify", "certificate": serde_json::from_str::<Value>(&forged).unwrap()}),
        json!({"command": "apriori", "degree": 4, "log_discriminant": 123.4, "r1": 2}),
        json!({"command": "apriori", "degree": 2, "discriminant": "-2^100"}),
    ] {
        let (words, input) = as_command(&request);
        let words: Vec<&str> = words.iter().map(String::as_str).chain(["--json"]).collect();
        let printed = run(&words, input.as_bytes());
        assert_eq!(
            classbound::answer(&request.to_string()),
            printed.output.trim_end(),
            "{words:?} {}",
            printed.messages
        );
    }
}

#[test]
fn a_part_and_a_certificate_are_answered_too() {
    let directory = tempfile::tempdir().unwrap();
    let mut request = json!({"command": "classgroup", "field": "x^3 - 20011", "unconditional": true, "work": directory.path(), "part": "1/1"});
    assert!(answer(&request)["proved"].as_u64() > Some(0));

    request["part"] = Value::Null;
    request["certificate"] = true.into();
    let proved = answer(&request);
    assert_eq!(proved["assumes"], json!(["work files"]));
    assert_eq!(
        answer(&json!({"command": "verify", "certificate": proved["certificate"]}))["assumes"],
        json!([])
    );
}

#[test]
fn a_wrong_request_is_refused_with_the_cause() {
    for (request, kind, words) in [
        ("[1]", "argument", "no JSON object"),
        (r#"{"field": "x"}"#, "argument", "no \"command\""),
        (r#"{"command": "batch"}"#, "argument", "a request for each field"),
        (r#"{"command": "bound"}"#, "argument", "field is missing"),
        (r#"{"command": "bound", "field": "x", "sqares": true}"#, "argument", "no key \"sqares\""),
        (r#"{"command": "bound", "field": "x", "digits": 5}"#, "argument", "no key \"digits\""),
        (r#"{"command": "bound", "field": "x", "field": "x^2 + 1"}"#, "argument", "twice"),
        (r#"{"command": "bound", "field": "x", "squares": "yes"}"#, "argument", "true or false"),
        (r#"{"command": "bound", "field": "x", "effort": -1}"#, "argument", "negative"),
        (r#"{"command": "bound", "field": "x", "effort": 1.5}"#, "argument", "an integer"),
        (r#"{"command": "bound", "field": "x", "threads": 1000000}"#, "argument", "from 1 to"),
        (
            r#"{"command": "bound", "field": "x", "method": "bdf", "unconditional": true}"#,
            "argument",
            "needs GRH",
        ),
        (r#"{"command": "rank", "field": "x"}"#, "argument", "needs a prime"),
        (r#"{"command": "apriori", "degree": 2}"#, "argument", "exactly one"),
        (r#"{"command": "units", "field": "x^2 - 1"}"#, "reducible", "factor"),
    ] {
        let error = &serde_json::from_str::<Value>(&classbound::answer(request)).unwrap()["error"];
        assert!(
            error["kind"] == kind && error["message"].as_str().unwrap().contains(words),
            "{request}: {error}"
        );
    }
}

#[test]
fn every_option_beside_a_certificate_is_obeyed_or_refused() {
    let mut certificate: Value =
        serde_json::from_slice(&std::fs::read(data("version-3/units-unconditional.json")).unwrap()).unwrap();
    certificate.as_object_mut().unwrap().remove("zero_free").unwrap();
    let with =
        |key: &str, value: Value| answer(&json!({"command": "units", "from": certificate, key: value}));
    assert_eq!(with("unconditional", false.into())["assumes"], json!(["GRH"]));
    assert_eq!(with("unconditional", true.into())["assumes"], json!([]));
    assert_eq!(with("assume_irreducible", true.into())["assumes"], json!(["GRH", "irreducible"]));
    assert_eq!(with("squares", true.into())["subgroup"], "squares");
    assert_eq!(with("effort", 2.into())["error"]["kind"], "argument");
    assert_eq!(run(&["batch", "-", "--digits", "5"], b"x^2 - 3").status, 2);
}

#[test]
fn every_format_states_the_assumptions() {
    for command in ["units", "generators"] {
        for format in ["gp", "sage", "magma", "oscar", "json"] {
            let printed = run(&[command, "x^3 - 1000003", "--format", format], b"").output;
            assert!(printed.contains("GRH"), "{command} for {format}");
            let is_taken = |line: &str| {
                ["regulator =", "generators =", "root_of_unity ="].iter().any(|name| line.starts_with(name))
            };
            assert!(format != "oscar" || !printed.lines().any(is_taken), "{printed}");
        }
    }
}

#[test]
fn a_forecast_chooses_the_way_and_knows_the_refusal() {
    let forecast = |request: &Value| -> Value {
        serde_json::from_str(&classbound::request::forecast(&request.to_string(), None)).unwrap()
    };
    for (field, unconditional, subfields, is_long) in [
        ("polcyclo(39)", false, false, false),
        ("polcyclo(91)", false, true, false),
        ("polcyclo(504)", false, true, false),
        ("polcompositum(x^3 - x - 1, polcyclo(23))", false, false, false),
        ("x^2 + nextprime(10^22)", false, false, false),
        ("x^2 + nextprime(10^22)", true, false, true),
        ("x^2 + nextprime(10^80)", false, false, true),
    ] {
        let found =
            forecast(&json!({"command": "classgroup", "field": field, "unconditional": unconditional}));
        assert_eq!(
            (&found["subfields"], found["seconds"].as_f64().unwrap() > 120.0),
            (&json!(subfields), is_long),
            "{field}: {found}"
        );
    }
    for request in [
        json!({"command": "bound", "field": "x^3 - nextprime(10^20)", "unconditional": true}),
        json!({"command": "units", "field": "x^2 + nextprime(10^120)"}),
        json!({"command": "classgroup", "field": "polcyclo(167)"}),
    ] {
        let answer: Value = serde_json::from_str(&classbound::answer(&request.to_string())).unwrap();
        assert_eq!((&answer["error"]["kind"], &forecast(&request)), (&json!("limit"), &answer));
    }
}
