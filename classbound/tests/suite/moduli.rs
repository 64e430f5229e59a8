//! Orders, moduli and S-units: the reference values, the edges, and certificates that must be refused.

use serde_json::{Value, json};

use crate::{data, json_lines};

fn answer(request: &Value) -> Value {
    serde_json::from_str(&classbound::answer(&request.to_string())).unwrap()
}

fn ask(command: &str, field: &str, mut options: Value) -> Value {
    options["command"] = command.into();
    options["field"] = field.into();
    answer(&options)
}

fn verdict(certificate: &Value) -> Value {
    answer(&json!({"command": "verify", "certificate": certificate}))
}

#[test]
fn every_reference_row_agrees() {
    for row in json_lines("moduli.jsonl") {
        let field = row["polynomial"].as_str().unwrap();
        let options = json!({"order": row["order"], "modulus": row["modulus"], "real_places": row["real_places"], "certificate": true});
        let (group, bound) = (ask("classgroup", field, options.clone()), ask("bound", field, options));
        assert_eq!((&group["class_group"], &group["bound"]), (&row["class_group"], &row["least"]), "{row}");
        let value = |value: &Value| value.as_f64().unwrap();
        assert!(
            (value(&row["least"])..=1.03 * value(&row["optimised"])).contains(&value(&bound["bound"])),
            "{row}"
        );

        for proved in [group, bound] {
            let verified = verdict(&proved["certificate"]);
            for key in ["bound", "ideals", "class_group", "order", "modulus", "assumes"] {
                assert_eq!(verified[key], proved[key], "{key} of {row}");
            }
        }
    }
}

/// The least T such that the primes up to T generate (Z/m)*, or its quotient by −1, by brute force.
fn least_for_the_rationals(modulus: usize, has_place: bool) -> usize {
    let units = (0..modulus).filter(|a| (0..modulus).any(|b| a * b % modulus == 1 % modulus));
    let (units, mut reached): (Vec<usize>, _) = (units.collect(), vec![1 % modulus]);
    reached.extend((!has_place && modulus > 2).then_some(modulus - 1));
    for bound in 1.. {
        let mut next = 0;
        while units.contains(&(bound % modulus)) && next < reached.len() {
            let product = reached[next] * bound % modulus;
            reached.extend((!reached.contains(&product)).then_some(product));
            next += 1;
        }
        if reached.len() == units.len() {
            return bound;
        }
    }
    unreachable!()
}

#[test]
fn the_rationals_are_a_field_like_any_other() {
    for (modulus, has_place) in (1..130).flat_map(|modulus| [(modulus, true), (modulus, false)]) {
        let least = least_for_the_rationals(modulus, has_place) as u64;
        let places = if has_place { "all" } else { "none" };
        let options = json!({"modulus": format!("ideal({modulus}, 0)"), "real_places": places});
        assert_eq!(ask("classgroup", "x - 3", options.clone())["bound"], least, "{options}");
        assert!(ask("bound", "x", options)["bound"].as_u64() >= Some(least));
    }
}

#[test]
fn a_huge_prime_conductor_needs_no_factors() {
    let found = ask("classgroup", "x^2 + (2^255 - 19)^2", json!({"order": "x", "certificate": true}));
    // It splits, and the field has twice as many units.
    let class_number: classbound::Integer = "(2^255 - 20)/2".parse().unwrap();
    assert_eq!(
        (&found["class_group"], &found["assumes"]),
        (&json!([class_number.to_string()]), &json!(["GRH"]))
    );
    assert_eq!(verdict(&found["certificate"])["class_group"], found["class_group"]);
}

#[test]
fn the_classes_of_an_order_are_those_of_its_own_ideals() {
    // In Z[√−27], of conductor 6, there are three classes, and x + 1 has the norm 4·7.
    let found = ask(
        "log",
        "x^2 + 27",
        json!({"order": "x", "ideals": ["(4, x + 1)", "(4, x + 1)^3", "(4, x + 1) * (7, x + 1)", "(4, x + 1) * (7, x - 1)"]}),
    );
    let principal: Vec<bool> =
        found["logs"].as_array().unwrap().iter().map(|log| log["principal"] == true).collect();
    assert_eq!(principal, [false, true, true, false]);

    let narrow = ask("log", "x^2 - 3", json!({"narrow": true, "ideals": ["(x)", "(x + 4)"]}));
    assert_eq!(
        (&narrow["logs"][0]["principal"], &narrow["logs"][1]["principal"]),
        (&json!(false), &json!(true))
    );
}

#[test]
fn a_unit_of_an_order_may_need_a_root_of_unity() {
    // The fundamental unit of Q(ζ₁₂) and its square lie in Z[√3, √−4] only after a root of unity.
    let found = ask("units", "x^4 - x^2 + 1", json!({"order": "2*x - x^3, 2*x^3"}));
    assert_eq!((&found["roots_of_unity"], &found["order"]["unit_index"]), (&json!(2), &json!("12")));
    assert!(found["regulator"].as_str().unwrap().starts_with("2.6339157938"), "{found}");
}

#[test]
fn what_has_no_answer_is_refused_with_the_cause() {
    let hard = "nextprime(10^60) * nextprime(10^61)";
    for (command, field, options, words) in [
        ("bound", "x^2 + 5", json!({"order": "x/2"}), "no algebraic integer"),
        ("bound", "x^4 + 5", json!({"order": "x^2"}), "rank 2"),
        ("bound", "2*x^2 + 5", json!({"order": "x"}), "not monic"),
        ("bound", "x^2 + 5", json!({"modulus": "(1/2)"}), "integral"),
        ("bound", "x^2 + 5", json!({"modulus": 0}), "0"),
        ("bound", "x^2 + 5", json!({"real_places": [1]}), "no real place 1"),
        ("bound", "x^2 + 5", json!({"modulus": 3, "method": "minkowski"}), "witness"),
        ("bound", "x^2 + 5", json!({"modulus": 3, "order": "x"}), "not both"),
        ("log", "x^2 + 27", json!({"order": "x", "ideals": ["(2, x + 1)"]}), "not invertible"),
        ("log", "x^2 + 5", json!({"modulus": 6, "ideals": ["(3, x + 1)"]}), "not prime to the modulus"),
        (
            "log",
            "x",
            json!({"modulus": "2^64 - 1469", "ideals": [2]}),
            "logarithms at the prime 9223372036854775073",
        ),
    ] {
        let message = ask(command, field, options.clone())["error"]["message"].to_string();
        assert!(message.contains(words), "{options}: {message}");
    }
    assert!(ask("bound", "x^2 + 5", json!({"modulus": hard}))["bound"].is_u64());
}

#[test]
fn an_altered_certificate_is_refused() {
    for (name, pointer, new) in [
        ("order-bound", "/bound", json!(200)),
        ("order-bound", "/order/generators/0", json!("7*x")),
        ("order-bound", "/witness", json!({"kind": "minkowski"})),
        ("order-bound", "/version", json!(3)),
        ("modulus-bound", "/modulus/real_places", json!([1, 2])),
        ("modulus-bound", "/coprime_to", json!("2310")),
        ("modulus-bound", "/subgroup", json!("class_group")),
        ("modulus-group", "/modulus/real_places", json!([1])),
        ("modulus-group", "/class_group", json!(["6", "2"])),
        ("modulus-group", "/bound", json!(17)),
        ("modulus-group", "/field/polynomial", json!("x^2 - 3")),
        ("order-group", "/order/generators/1", json!("2*x")),
        ("order-units", "/unit_index", json!("1")),
        ("order-units", "/regulator", json!("5.07513")),
        ("s-units", "/s_class_group", json!(["3"])),
        ("s-units", "/valuations/0/0", json!("7")),
        ("s-units", "/s_units/0/0/exponent", json!("2")),
        ("s-units", "/s_ideals/0/a", json!("3")),
    ] {
        let mut certificate: Value =
            serde_json::from_slice(&std::fs::read(data(&format!("version-4/{name}.json"))).unwrap()).unwrap();
        assert_eq!(verdict(&certificate)["valid"], true);
        *certificate.pointer_mut(pointer).unwrap() = new;
        assert_eq!(verdict(&certificate)["error"]["kind"], "certificate", "{name} {pointer}");
    }
}
