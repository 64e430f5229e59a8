//! Class groups and least bounds against `data/class_groups.jsonl`, and on fields that are awkward for the search.

use std::ops::ControlFlow;

use classbound::{Certificate, ErrorKind, Field, Method, Options, Phase, Progress, Report, Subgroup};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::{json_lines, report, value};

pub fn orders(report: &Report) -> Value {
    serde_json::from_str::<Value>(&report.to_json()).unwrap()["class_group"].take()
}

#[test]
fn every_reference_row_matches_and_its_certificate_verifies() {
    json_lines("class_groups.jsonl").par_iter().for_each(|row| {
        let text = row["polynomial"].as_str().unwrap();
        let found = Field::parse(text).unwrap().class_group(&Options::new()).unwrap();
        assert_eq!(
            (orders(&found), json!(value(&found))),
            (row["class_group"].clone(), row["least"].clone()),
            "{text}"
        );
        let group = found.bound.class_group.as_ref().unwrap();
        assert_eq!(group.cyclic_generators.as_ref().unwrap().len(), group.cyclic_orders.len());

        // The same relations prove the least bound for squares.
        let mut certificate: Value = serde_json::from_str(&found.certificate().to_json()).unwrap();
        (certificate["subgroup"], certificate["bound"]) = (json!("squares"), row["least_squares"].clone());
        let checked = Certificate::from_json(&certificate.to_string()).unwrap().verify();
        assert_eq!(orders(&checked.unwrap()), row["class_group"], "{text}");
    });
}

#[test]
fn a_field_has_one_group_however_it_is_written() {
    // The groups are PARI's.
    for (texts, group) in [
        (
            &["x^2 + 3299", "(10^40*x + 7)^2 + 3299", "x^2 + 3299*3^400", "3299*x^2 + 2^90"][..],
            json!(["9", "3"]),
        ),
        (&["x^3 - 182", "182*x^3 - 1", "(x - 10^300)^3 - 182*6^90"], json!(["3", "3", "3"])),
        (&["polcyclo(23)", "polcyclo(46)"], json!(["3"])),
        (&["x", "7*x - 2", "x^2 + 1", "x^2 + x + 1", "x^6 + 2*x^4 - x^3 + 2*x^2 - 2*x + 1"], json!([])),
    ] {
        let first = report(texts[0], Method::Least);
        for text in texts {
            let found = report(text, Method::Least);
            assert_eq!((orders(&found), value(&found)), (group.clone(), value(&first)), "{text}");
            assert_eq!(orders(&found.certificate().verify().unwrap()), group, "{text}");
        }
    }
}

#[test]
fn imaginary_quadratic_class_numbers_count_the_reduced_forms() {
    // The first auxiliary primes for −21143 are all useless.
    for size in (3..4000_i64).chain(999_000..999_100).chain([21_143]).filter(|size| matches!(size % 4, 0 | 3))
    {
        let found = report(&format!("x^2 + {size}"), Method::Least);
        let size = -found.discriminant.to_string().parse::<i64>().unwrap();
        let is_reduced = |a: i64, b: i64| {
            let c = (b * b + size) / (4 * a);
            4 * a * c == b * b + size && (a < c || a == c && b >= 0)
        };
        let forms: usize =
            (1..=(size / 3).isqrt()).map(|a| (1 - a..=a).filter(|&b| is_reduced(a, b)).count()).sum();
        assert_eq!(found.bound.class_group.unwrap().class_number, (forms as u64).into(), "{size}");
    }
}

#[test]
fn the_certificate_is_the_same_on_any_number_of_threads() {
    for text in ["x^2 + 10^27 + 103", "x^3 - 10^9*x - 1234567", "polcyclo(39)"] {
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| report(text, Method::Least).certificate())
        };
        assert_eq!(on(1), on(5), "{text}");
    }
}

#[test]
fn squares_get_their_own_least_bound() {
    let options = Options::new().method(Method::Least).subgroup(Subgroup::Squares);
    let found = Field::parse("x^2 + 21").unwrap().bound(&options).unwrap();
    assert_eq!((value(&found), orders(&found)), (1, json!(["2", "2"])));
}

#[test]
fn a_field_beyond_reach_is_refused_with_its_digits_and_the_next_step() {
    for (text, unconditional, words) in [
        ("polcyclo(127)", false, &["263 digits", "--beyond-limits"][..]),
        ("polcyclo(256)", false, &["270 digits", "--subfields"]),
        ("realcyclo(331)", false, &["degree 160"]),
        ("x^2 + nextprime(10^110)", false, &["111 digits", "--beyond-limits"]),
        ("x^3 - nextprime(10^70)", false, &["142 digits", "rank --prime 2"]),
        ("x^2 + nextprime(10^210)", false, &["200 digits"]),
        ("x^2 + 10^40 + 121", true, &["leave out --unconditional"]),
    ] {
        let error = Field::parse(text)
            .unwrap()
            .class_group(&Options::new().unconditional(unconditional))
            .unwrap_err();
        let has_words = words.iter().all(|word| error.to_string().contains(word));
        assert!(
            error.kind() == ErrorKind::Limit && has_words && !error.to_string().contains("`bound`"),
            "{text}: {error}"
        );
    }
}

#[test]
fn beyond_the_limits_a_search_starts_when_that_is_asked_for() {
    let stop = |progress: Progress| {
        if progress.phase == Phase::Relations { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let kind = |text: &str| {
        Field::parse(text)
            .unwrap()
            .class_group(&Options::new().beyond_limits(true).watch(&stop))
            .unwrap_err()
            .kind()
    };
    assert_eq!(
        [kind("x^2 + nextprime(10^110)"), kind("x^2 + nextprime(10^210)")],
        [ErrorKind::Cancelled, ErrorKind::Limit]
    );
}

#[test]
fn a_field_with_81_real_places_has_millers_class_number() {
    let found = Field::parse("realcyclo(163)").unwrap().class_group(&Options::new().narrow(true)).unwrap();
    assert_eq!(
        (orders(&found), &found.narrow.as_ref().unwrap().cyclic_orders),
        (json!(["2", "2"]), &vec![2.into(); 2])
    );
    assert_eq!(found.certificate().verify().unwrap().narrow, found.narrow);
}

#[test]
fn a_long_polynomial_of_high_degree_gives_the_group_of_the_short_one() {
    let found = Field::parse("polcompositum(x^2 + x + 1, polcyclo(19))")
        .unwrap()
        .class_group(&Options::new())
        .unwrap();
    assert_eq!(
        (orders(&found), orders(&report("polcyclo(57)", Method::Least))),
        (json!(["9"]), json!(["9"]))
    );
    assert_eq!(orders(&found.certificate().verify().unwrap()), json!(["9"]));
}

#[test]
fn a_small_field_in_disguise_has_its_own_discriminant_and_group() {
    json_lines("disguised.jsonl").par_iter().for_each(|row| {
        let found =
            Field::parse(row["polynomial"].as_str().unwrap()).unwrap().class_group(&Options::new()).unwrap();
        assert!(found.discriminant_exact && found.polynomial == row["polynomial"]);
        assert_eq!(
            (json!(found.discriminant.to_string()), orders(&found)),
            (row["discriminant"].clone(), row["class_group"].clone())
        );
        assert_eq!(orders(&found.certificate().verify().unwrap()), row["class_group"]);
    });
}

#[test]
fn a_square_that_only_the_failing_relations_betray_is_found() {
    // Both primes are too long for the curves that a search of this size pays for. The group is PARI's.
    let found =
        Field::parse("x^2 + nextprime(7*10^16) * nextprime(3*10^15)^2").map(|field| field.polynomial());
    let found = report(&found.unwrap(), Method::Least);
    assert_eq!(
        (found.discriminant.to_string(), orders(&found)),
        ("-70000000000000003".into(), json!(["48365061"]))
    );
}

#[test]
fn a_factor_that_is_left_and_matters_is_named_with_the_remedy() {
    let polynomial = Field::parse("x^2 + nextprime(10^40) * nextprime(10^45)^2").unwrap().polynomial();
    let error = Field::parse(&polynomial).unwrap().class_group(&Options::new()).unwrap_err().to_string();
    assert!(["131 digits", "--primes", "--hints"].iter().all(|words| error.contains(words)), "{error}");
}

#[test]
fn a_galois_field_where_every_lattice_gives_relations_does_not_drown_in_them() {
    // A subfield of Q(ζ₃₈₄).
    let text = "x^32 - 32*x^30 + 1248*x^28 - 7104*x^27 + 49184*x^26 - 354368*x^25 + 2006632*x^24 - 8983936*x^23 + \
        39907776*x^22 - 156074624*x^21 + 474747136*x^20 - 981203584*x^19 + 593900096*x^18 + 10179760768*x^17 - \
        76593571104*x^16 + 343562078656*x^15 - 1169785915616*x^14 + 3349964656704*x^13 - 7499460894128*x^12 + \
        8627569927488*x^11 + 19968360452768*x^10 - 161641545887808*x^9 + 684147260627448*x^8 - \
        2249840776675776*x^7 + 5886527591920672*x^6 - 12739038062261824*x^5 + 24801452719780880*x^4 - \
        41254885716521024*x^3 + 50177621827570080*x^2 - 36185076432048704*x + 11844849727291774";
    let report = Field::parse(text).unwrap().class_group(&Options::new()).unwrap();
    assert_eq!(orders(&report), json!(["166499458"]));
}
