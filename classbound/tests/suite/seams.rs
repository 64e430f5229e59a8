//! Single places where two features meet, which the table of `crossing` cannot hold.

use classbound::{AbelianField, Certificate, Field, Options};
use serde_json::{Value, json};

use crate::command::run;

fn answer(words: &[&str]) -> Value {
    let outcome = run(&[words, &["--json"]].concat(), b"");
    serde_json::from_str(&outcome.output).unwrap_or_else(|_| panic!("{words:?}: {}", outcome.messages))
}

fn assert_refused(words: &[&str], says: &str) {
    let outcome = run(words, b"");
    assert!(outcome.status == 1 && outcome.messages.contains(says), "{words:?}: {}", outcome.messages);
}

fn primes_above(start: u64, count: usize) -> Vec<String> {
    (start..)
        .filter(|&number| classbound_sieve::is_prime(number))
        .take(count)
        .map(|prime| prime.to_string())
        .collect()
}

#[test]
fn text_that_could_be_misread_is_refused() {
    for modulus in ["25,000", "5,125", "(x + 1,000)", "1,000,000"] {
        assert_refused(&["classgroup", "x^2 + 1", "--modulus", modulus], "comma");
    }
    assert_refused(&["log", "x^2 + 5", "(2, 3)"], "plain integers");
    let chosen = "polredabs(x^3 - 4*x + 1)";
    assert_refused(&["classgroup", chosen, "--real-places", "1,2"], "real places");
    for places in ["all", "none", "1,2,3"] {
        assert_eq!(answer(&["classgroup", chosen, "--real-places", places])["degree"], 3);
    }
    for command in ["classgroup", "units"] {
        assert_refused(&[command, "(x^2+1)*(x^2+3)", "--order", "x", "--assume-irreducible"], "reducible");
    }
    assert_refused(&["bound", "(x^2+1)*(x^2+3)", "--order", "2*x", "--assume-irreducible"], "reducible");
}

#[test]
fn a_paste_may_ask_for_a_ray_class_group_where_the_options_name_one() {
    for paste in [
        "K = bnfinit(x^2 - 2); bnr = bnrinit(K, [14, [1, 1]]); bnr.cyc",
        "R<x> := PolynomialRing(Rationals()); K := NumberField(x^2 - 2); O := MaximalOrder(K); RayClassGroup(14*O, [1, 2]);",
        "K, a = quadratic_field(2); O = maximal_order(K); ray_class_group(14*O)",
    ] {
        assert_refused(&["classgroup", paste], "--modulus");
        let group = answer(&["classgroup", paste, "--modulus", "14", "--real-places", "all"]);
        assert_eq!(group["class_group"], json!(["6", "2", "2"]));
    }
    assert_refused(
        &["classgroup", "K = bnfinit(x^2 - 2); bnrinit(bnfinit(x^2 - 3), 14)", "--modulus", "14"],
        "two",
    );
    let copied = "Copy content comment:Define the number field\nCopy content sage:x = polygen(QQ); K.<a> = NumberField(x^2 + 5)";
    assert_eq!(answer(&["classgroup", copied])["class_number"], "2");
}

#[test]
fn many_primes_just_beyond_trial_division_are_found() {
    // Expanded, the product does not give its primes away.
    let product =
        |count| primes_above(4096, count).join("*").parse::<classbound::Integer>().unwrap().to_string();
    let field = Field::parse("x^2 + 1").unwrap();
    for count in [16, 20] {
        let report = field.class_group(&Options::new().modulus(&product(count))).unwrap();
        assert_eq!(report.certificate().verify().unwrap().bound.class_group, report.bound.class_group);
    }
    let found = Field::parse("x").unwrap().s_units(&[&product(200)], &Options::new()).unwrap();
    assert_eq!(found.s_units.unwrap().ideals.len(), 200);
}

#[test]
fn a_large_set_has_short_relations() {
    let primes = primes_above(2, 120);
    let ideals = Vec::from_iter(primes.iter().map(String::as_str));
    let report = Field::parse("x^2 + 3299").unwrap().s_units(&ideals, &Options::new()).unwrap();
    assert!(report.certificate().verify().is_ok());
    let found = report.s_units.unwrap();
    assert!(found.ideals.len() > 150 && found.class_number == 1.into());
    assert!(found.valuations.iter().flatten().all(|entry| entry.ln() < 2.0));
}

#[test]
fn a_high_power_in_a_modulus_costs_no_more_than_a_lower_one() {
    let bound = |modulus: &str| {
        answer(&["bound", "x^2 + 1", "--modulus", modulus, "--method", "t2"])["bound"].as_f64().unwrap()
    };
    assert!((bound("2^200000") / bound("2^2048") - 1.0).abs() < 1e-4);
}

#[test]
fn long_generators_of_a_ray_class_group_are_read_back() {
    let words = ["x^2 - 2", "--modulus", "1000000007", "--real-places", "all"];
    let log = answer(&[&["log"], &words[..], &["(2, x)^1000000006 * (17, x - 6)^-1000000006"]].concat());
    assert_eq!(log["logs"][0]["principal"], true);
}

#[test]
fn every_entry_of_pieces_is_checked() {
    let field = AbelianField::parse("Q(sqrt(5), sqrt(-1105), sqrt(493), sqrt(-170))").unwrap();
    let certificate = field.class_group(&Options::new()).unwrap().certificate();
    let mut document: Value = serde_json::from_str(&certificate.to_json()).unwrap();
    let mut twin = document["pieces"][0].clone();
    twin["class_group"] = json!(["7"]);
    document["pieces"].as_array_mut().unwrap().push(twin);
    let refusal = Certificate::from_json(&document.to_string()).unwrap().verify().unwrap_err();
    assert!(refusal.to_string().contains("the class group is not the stated one"), "{refusal}");
}

#[test]
fn a_second_run_assumes_no_work_files_that_it_does_not_need() {
    let directory = tempfile::tempdir().unwrap();
    for _ in 0..2 {
        let group = answer(&["classgroup", "x^2 + 1000003", "--work", directory.path().to_str().unwrap()]);
        assert_eq!(group["assumes"], json!([]));
    }
}

#[test]
fn scripts_and_tables_stand_by_themselves() {
    for command in ["units", "generators"] {
        let script = run(&[command, "x^2 - 10^12 - 39", "--format", "gp"], b"").output;
        assert!(script.contains("]\n/* ") && script.ends_with(" */\n"), "{script}");
    }
    assert!(run(&["units", "x - 2", "--format", "magma"], b"").output.contains("DoLinearExtension := true"));

    let outcome =
        run(&["batch", "-", "--subfields", "--method", "least", "--format", "csv"], b"Q(sqrt(2), sqrt(5))\n");
    assert!(outcome.output.contains("\"NumberField([x^2 - 2, x^2 - 5])\""), "{}", outcome.output);
    assert!(outcome.messages.contains("--method has no effect"));
    assert!(
        run(&["classgroup", "Q(i, sqrt(5))", "--subfields", "--primes", "5"], b"")
            .messages
            .contains("--hints")
    );
}
