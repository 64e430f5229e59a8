//! Units, regulators, narrow groups and logarithms against PARI, and forgeries of them.

use classbound::{Certificate, Error, Field, FieldOptions, Integer, Options, Report, Units};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::command::classbound;
use crate::{data, json_lines};

fn proved(text: &str) -> Report {
    Field::parse(text).unwrap().units(&Options::new()).unwrap()
}

fn units(text: &str) -> Units {
    proved(text).units.unwrap()
}

fn verify(certificate: &Value) -> Result<Report, Error> {
    Certificate::from_json(&certificate.to_string())?.verify()
}

fn fixture(name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(data(&format!("version-3/{name}.json"))).unwrap()).unwrap()
}

/// The first 30 significant digits, as an integer.
fn leading_digits(decimal: &str) -> u128 {
    decimal.replace('.', "").trim_start_matches('0').chars().take(30).collect::<String>().parse().unwrap()
}

#[test]
fn every_reference_row_matches_and_its_certificate_verifies() {
    json_lines("class_groups.jsonl").par_iter().for_each(|row| {
        let report = proved(row["polynomial"].as_str().unwrap());
        let found: Value = serde_json::from_str(&report.to_json()).unwrap();
        for key in ["class_group", "narrow_class_group", "roots_of_unity"] {
            assert_eq!(found[key], row[key], "{row}");
        }
        let [ours, theirs] = [&found, row].map(|object| object["regulator"].as_str().unwrap());
        assert!(
            leading_digits(ours).abs_diff(leading_digits(theirs)) <= 1 && ours.find('.') == theirs.find('.'),
            "{row}: {ours}"
        );
        assert!(report.units.as_ref().unwrap().fundamental.iter().all(|unit| unit.len() <= 300));

        let verified = report.certificate().verify().unwrap();
        assert_eq!(
            (verified.units, verified.narrow, verified.assumes),
            (report.units, report.narrow, report.assumes)
        );
    });
}

#[test]
fn the_regulator_has_any_number_of_digits() {
    let regulator = |text, digits| {
        Field::parse(text).unwrap().units(&Options::new().digits(digits)).unwrap().units.unwrap().regulator
    };
    // log((1 + √5)/2).
    assert_eq!(regulator("x^2 - 5", 60), "0.481211825059603447497758913424368423135184334385660519661018");
    assert_eq!(regulator("x^2 - 5", 1), "0.5");
    assert_eq!(regulator("x^3 - nextprime(10^20)", 4), "1.019e19");
    assert_eq!(regulator("x^2 + 5", 50), "1");
    let mut rounded = fixture("units");
    rounded["regulator"] = json!("1e30");
    assert!(verify(&rounded).unwrap_err().to_string().contains("not the stated one"));
    assert_eq!(regulator("x^3 - 2", 3000)[..1000], regulator("x^3 - 2", 1100)[..1000]);
}

#[test]
fn with_no_hypothesis_the_units_assume_nothing_either() {
    for text in ["x", "x^2 - 2", "x^2 - 2000000000021", "x^3 - 1000003", "polcyclo(16)", "x^17 - 2"] {
        let report = Field::parse(text).unwrap().units(&Options::new().unconditional(true)).unwrap();
        assert!(
            report.assumes.is_empty() && report.certificate().verify().unwrap().assumes.is_empty(),
            "{text}"
        );
        assert_eq!(report.units.unwrap().regulator, units(text).regulator);
    }
    // Without its witness for the zeros, the same file proves the units only under GRH.
    let mut certificate = fixture("units-unconditional");
    certificate.as_object_mut().unwrap().remove("zero_free").unwrap();
    assert_eq!(verify(&certificate).unwrap().assumes, ["GRH"]);
}

#[test]
fn a_square_in_the_discriminant_is_found_or_the_field_is_refused() {
    // The text must not give the primes away.
    let expanded = |text| Field::parse(text).unwrap().polynomial();
    let hidden = &expanded("x^2 - nextprime(10^19)^2 * nextprime(3*10^19)");
    assert_eq!(units(hidden).regulator, units("x^2 - nextprime(3*10^19)").regulator);

    let hard = &expanded("x^2 - nextprime(10^45)^2 * nextprime(10^46)");
    let prime: Integer = "nextprime(10^45)".parse().unwrap();
    let known =
        Field::parse_with(&expanded("x^2 - nextprime(10^45)^2 * 79"), &FieldOptions::new().primes([prime]))
            .unwrap();
    assert_eq!(known.units(&Options::new()).unwrap().units.unwrap().regulator, units("x^2 - 79").regulator);
    assert!(Field::parse(hard).unwrap().units(&Options::new()).unwrap_err().to_string().contains("--primes"));
}

#[test]
fn the_frozen_forgeries_are_refused_with_the_reason() {
    crate::assert_forgeries_are_refused(
        "forged-units",
        &[
            ("square", "2 may divide their index"),
            ("seventh-power", "7 may divide their index"),
            ("times-root", "2 may divide their index"),
            ("missing-root", "more than 2 roots of unity"),
            ("regulator", "regulator is not the stated one"),
            ("not-a-unit", "is not a unit"),
            ("dependent", "not shown to be independent"),
            ("narrow", "narrow class group is not the stated one"),
            ("narrow-unsaturated", "not saturated at 2"),
            ("zeros", "does not keep the zeros away"),
        ],
    );
}

#[test]
fn logarithms_add_up_and_principal_ideals_are_known() {
    let options = &Options::new();
    for (text, first, second, product) in [
        ("x^2 + 3299", "(11, x - 1)", "(5, x - 1)", "(55, x - 1)"),
        ("K.<a> = NumberField(x^3 - 182)", "(2, a)", "[13, x]", "(26/5, a/5)"),
        ("t^4 - 82", "(3, t - 1)", "(41, t)", "(123*(t + 10^30), (t + 41)*(t + 10^30))"),
    ] {
        let mut arithmetic = Field::parse(text).unwrap().arithmetic(options).unwrap();
        let orders = arithmetic.report().unwrap().bound.class_group.unwrap().cyclic_orders;
        let [first, second, product] =
            [first, second, product].map(|ideal| arithmetic.log_with_generator(ideal, options).unwrap());
        for (place, order) in orders.iter().enumerate() {
            let [a, b, sum] = [&first, &second, &product].map(|log| log.exponents[place].to_u64().unwrap());
            assert_eq!((a + b) % order.to_u64().unwrap(), sum, "{text}");
        }
        assert!(
            !first.principal && arithmetic.log("x^2 + 10^50*x + 1/3", options).unwrap().principal,
            "{text}"
        );
    }
}

#[test]
fn cyclic_generators_stay_below_the_least_bound_and_have_unit_logarithms() {
    let options = &Options::new();
    json_lines("class_groups.jsonl")
        .par_iter()
        .filter(|row| row["log_discriminant"].as_f64() < Some(50.0))
        .for_each(|row| {
            let mut arithmetic =
                Field::parse(row["polynomial"].as_str().unwrap()).unwrap().arithmetic(options).unwrap();
            let products = arithmetic.report().unwrap().bound.class_group.unwrap().cyclic_generators.unwrap();
            assert!(
                products.iter().flatten().all(|power| Some(power.ideal.norm()) <= row["least"].as_u64()),
                "{row}"
            );
            for (place, product) in products
                .iter()
                .enumerate()
                .filter(|(_, product)| product.len() == 1 && product[0].exponent == 1.into())
            {
                let ideal = &product[0].ideal;
                let log =
                    arithmetic.log(&format!("({}, {})", ideal.prime(), ideal.element("x")), options).unwrap();
                assert!(
                    log.exponents
                        .iter()
                        .enumerate()
                        .all(|(other, exponent)| *exponent == u64::from(other == place).into())
                );
            }
        });
}

#[test]
fn text_that_is_no_ideal_is_refused_with_the_cause() {
    for (field, ideal, words) in [
        ("x^2 + 5", "(0, x^2 + 5)", "zero ideal"),
        ("x^2 + 5", "(2, y + 1)", "y is not an element"),
        ("x^2 + 5", "(2, 1.5)", "decimal"),
        ("x^2 + 5", "(2, [1, 1])", "plain polynomial"),
        ("x^2 + 5", "(7^100000, x)", "may have"),
        ("nfinit(polredabs(x^2 + 20))", "(2, x + 1)", "choose its generator"),
        ("K.<a> = NumberField(x^2 + 5); L.<b> = K.extension(x^2 - 3)", "(2, a + 1)", "stands for b + a"),
    ] {
        let done = classbound(&["log", field, ideal]).output().unwrap();
        let message = String::from_utf8_lossy(&done.stderr);
        assert!(done.status.code() == Some(1) && message.contains(words), "{ideal}: {message}");
    }
}

#[test]
fn the_commands_go_on_from_certificates_files_and_pastes() {
    let printed = |arguments: &[&str]| {
        let done = classbound(arguments).output().unwrap();
        assert!(done.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&done.stderr));
        String::from_utf8(done.stdout).unwrap()
    };
    let object = |arguments: &[&str]| {
        serde_json::from_str::<Value>(&printed(&[arguments, &["--json"]].concat())).unwrap()
    };
    for file in std::fs::read_dir(data("version-2")).unwrap().map(|file| file.unwrap().path()) {
        let certificate: Value = serde_json::from_slice(&std::fs::read(&file).unwrap()).unwrap();
        if certificate.get("relations").is_some() {
            let found = object(&["units", "--from", file.to_str().unwrap()]);
            assert_eq!(found["regulator"], units(certificate["polynomial"].as_str().unwrap()).regulator);
            assert_eq!(
                object(&["log", "--from", file.to_str().unwrap(), "(x + 1001)", "--generator"])["logs"][0]["principal"],
                true
            );
        }
    }

    let paste = "K.<a> = NumberField(x^2 - 79); K.narrow_class_group(); K.regulator(); K.units()";
    assert_eq!(object(&["classgroup", "--narrow", paste])["narrow_class_group"], json!(["6"]));
    assert_eq!(object(&["units", paste])["unit_rank"], 1);

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "x^2 - 3\nx^2 + 3\n").unwrap();
    let table = printed(&[
        "batch",
        file.path().to_str().unwrap(),
        "--compute",
        "units",
        "--format",
        "csv",
        "--digits",
        "3",
    ]);
    let ends = ["narrow_class_group,unit_rank,roots_of_unity,regulator", ",2,[2],1,2,1.32", ",1,[],0,6,1"];
    assert!(
        table.lines().count() == 3 && table.lines().zip(ends).all(|(line, end)| line.ends_with(end)),
        "{table}"
    );
}

#[test]
fn a_class_group_from_a_smaller_order_does_not_give_its_units() {
    let text = std::fs::read_to_string(data("smaller-order.json")).unwrap();
    let mut arithmetic = Certificate::from_json(&text).unwrap().arithmetic(&Options::new()).unwrap();
    assert!(!arithmetic.report().unwrap().discriminant_exact);
    assert_eq!(arithmetic.units(&Options::new()).unwrap().regulator, "397433554.543591287433162757224");
    assert_eq!(
        arithmetic.report().unwrap().certificate().verify().unwrap().discriminant,
        1_000_000_004_000_000_053_u64.into()
    );
}
