//! Ideals as people, other systems and classbound itself write them.

use classbound::{Field, Log, Options};
use serde_json::Value;

use crate::command::run;
use crate::data;

fn log(field: &str, ideal: &str) -> Log {
    let options = &Options::new();
    let mut arithmetic = Field::parse(field).unwrap().arithmetic(options).unwrap();
    let with_generator =
        arithmetic.log_with_generator(ideal, options).unwrap_or_else(|error| panic!("{ideal}: {error}"));
    let alone = arithmetic.log(ideal, options).unwrap();
    assert_eq!((&alone.exponents, &alone.norm), (&with_generator.exponents, &with_generator.norm));
    alone
}

fn logs(arguments: &[&str], input: &[u8]) -> Vec<Value> {
    let outcome = run(&[&["log", "--json"], arguments].concat(), input);
    assert_eq!(outcome.status, 0, "{arguments:?}: {}", outcome.messages);
    serde_json::from_str::<Value>(&outcome.output).unwrap()["logs"].as_array().unwrap().clone()
}

#[test]
fn each_system_s_way_gives_the_same_ideal() {
    let expected = log("x^2 + 23", "(3, x + 1)");
    assert!(!expected.principal && expected.norm == "3");
    for ideal in [
        "3, x + 1",
        "[3, -x - 1],",
        "K.ideal(3, a + 1)",
        "K.fractional_ideal([3, a + 1])",
        "Fractional ideal (3, 1/2*a + 1/2)",
        "ideal<O | 3, a + 1>",
        "ideal<O | 3, O!(a + 1)>",
        "ideal(O, ZZ(3), O((a + 1)//2))",
        "(3, 1 + sqrt(-23))",
        "(3, 2 + sqrt(-92))",
        "(3, 24/(1 - x))",
        "3 / (3, x - 1)",
        "(9, x + 7) * (3, x + 1)^-1",
    ] {
        assert_eq!(log("Q(sqrt(-23))", ideal), expected, "{ideal}");
    }
}

#[test]
fn products_have_the_sum_of_the_classes_and_the_product_of_the_norms() {
    for field in ["x^3 - 182", "x^2 - 79", "x^2 + 3299"] {
        let report = run(&["classgroup", field], b"").output;
        let listed =
            report.lines().filter_map(|line| line.get(14..)?.split_once(", of order ")).map(|line| line.0);
        for (place, generator) in listed.enumerate() {
            let exponents = log(field, &format!("({generator})^-5 * (x + 100)^3 / 7")).exponents;
            let orders = Field::parse(field)
                .unwrap()
                .class_group(&Options::new())
                .unwrap()
                .bound
                .class_group
                .unwrap()
                .cyclic_orders;
            let expected = |other: usize| {
                if other == place { (-5_i64).rem_euclid(orders[other].to_u64().unwrap() as i64) } else { 0 }
            };
            assert!(
                exponents.iter().enumerate().all(|(other, exponent)| *exponent == expected(other).into()),
                "{generator}"
            );
        }
    }
    assert_eq!(log("x^2 + 5", "(3, x - 1)^-1 * (7, x - 3)").norm, "7/3");
    assert_eq!(
        logs(&["x^2 + 5", "(3, x - 1)^(10^30 + 1)"], b"")[0]["norm"],
        format!("3^1{}1", "0".repeat(29))
    );
}

#[test]
fn the_output_of_generators_is_a_list_of_ideals() {
    let listed = run(&["generators", "x^3 - 182", "--method", "bdf"], b"").output;
    let objects: Value =
        serde_json::from_str(&run(&["generators", "x^3 - 182", "--method", "bdf", "--json"], b"").output)
            .unwrap();
    let norms: Vec<String> =
        objects["generators"].as_array().unwrap().iter().map(|ideal| ideal["norm"].to_string()).collect();
    for found in [
        logs(&["x^3 - 182", "-"], listed.as_bytes()),
        logs(&["x^3 - 182", listed.lines().next().unwrap()], b""),
    ] {
        assert!(found.iter().map(|log| log["norm"].as_str().unwrap()).eq(&norms));
    }
}

#[test]
fn what_could_be_misread_is_refused() {
    for (field, ideal, words) in [
        ("x^2 + 5", "(2, 2, 3)", "quadratic form"),
        ("x^2 + 5", "[2, 1]", "coordinates"),
        ("x^2 + 5", "[2, 1; 0, 1]", "another system's basis"),
        ("x^2 + 5", "[1, 1]~", "another system's basis"),
        ("x^2 + 5", "[[2, 0], [1, 1]]", "another system's basis"),
        ("x^2 + 5", "O![1, 1]", "another system's basis"),
        ("x^2 + 5", "Qfb(2, 2, 3)", "another system's basis"),
        ("x^2 + 5", "(2, sqrt(5))", "square root"),
        ("x^2 + 5", "1/(x^2 + 5)", "divides by zero"),
        ("K.<b> = NumberField(x^2 + 5); a = b + 1", "(2, a)", "a is not an element"),
    ] {
        let outcome = run(&["log", field, ideal], b"");
        assert!(outcome.status == 1 && outcome.messages.contains(words), "{ideal}: {}", outcome.messages);
    }
    assert_eq!(log("x^2 + 5", "K.ideal(4, 6)").norm, "4");
}

#[test]
fn a_field_beside_a_certificate_is_no_ideal() {
    let path = data("version-3/units.json");
    let certificate: Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
    let (path, field) = (path.to_str().unwrap(), certificate["polynomial"].as_str().unwrap());
    assert_eq!(logs(&["--from", path, field, "-x + 1"], b""), logs(&["--from", path, "-x + 1"], b""));
    let outcome = run(&["log", "--from", path, &format!("{field} + 1"), "(x + 1)"], b"");
    assert!(
        outcome.status == 1 && outcome.messages.contains("not the certificate's"),
        "{}",
        outcome.messages
    );
}

#[test]
fn a_paste_may_go_on_to_its_units_and_ideals() {
    let (sage, gp) = ("K.<a> = NumberField(x^2 - 79); ", "bnf = bnfinit(x^2 - 79, 1); ");
    let magma = "R<x> := PolynomialRing(Rationals()); K<a> := NumberField(x^2 - 79); O := MaximalOrder(K); ";
    for (start, queries) in [
        (
            sage,
            "K.ideal(3, a + 1).ideal_class_log(); K.number_of_roots_of_unity(); K.S_units([3]); K.primes_of_bounded_norm(20)",
        ),
        (
            gp,
            "lift(bnf.fu); bnfisunit(bnf, bnf.fu[1]); P = idealprimedec(bnf, 3)[1]; bnfisprincipal(bnf, idealpow(bnf, P, 3))",
        ),
        (
            gp,
            "bnfsignunit(bnf); nfbasistoalg(bnf, bnfisprincipal(bnf, idealadd(bnf, 3, x + 1))[2]); bnfisintnorm(bnf, 5)",
        ),
        (magma, "I := ideal<O | 3, a + 1>; IsPrincipal(I); FundamentalUnit(K); IsPrincipal(3*O);"),
    ] {
        assert_eq!(Field::parse(&format!("{start}{queries}")).unwrap().polynomial(), "x^2 - 79");
    }
    assert!(Field::parse(&format!("{gp}bnfinit(lift(bnf.fu[1]))")).is_err());
}
