//! Ranks against the groups of `data/class_groups.jsonl`, and the searches for large fields.

use classbound::{Certificate, ErrorKind, Field, Options, Part, Report};
use dashu_int::UBig;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::class_groups::orders;
use crate::{data, json_lines};

fn rank_of(report: &Report) -> usize {
    report.rank.as_ref().unwrap().rank as usize
}

#[test]
fn every_reference_row_has_the_ranks_of_its_group() {
    json_lines("class_groups.jsonl").par_iter().for_each(|row| {
        let field = Field::parse(row["polynomial"].as_str().unwrap()).unwrap();
        let group = row["class_group"].as_array().unwrap();
        for prime in [2_u64, 3, 5] {
            let expected = group
                .iter()
                .filter(|order| order.as_str().unwrap().parse::<UBig>().unwrap() % prime == 0)
                .count();
            let found = field.rank(prime, &Options::new()).unwrap();
            assert_eq!(rank_of(&found), expected, "{prime} in {}", row["polynomial"]);
            if expected > 0 || prime == 2 {
                let checked =
                    Certificate::from_json(&found.certificate().to_json()).unwrap().verify().unwrap();
                assert_eq!(rank_of(&checked), expected);
            }
        }
    });
}

#[test]
fn any_prime_and_any_roots_of_unity_will_do() {
    // The groups are PARI's.
    for (text, prime, rank) in [
        ("x", 2, 0),
        ("x^2 + 3299", 3, 2),
        ("x^2 + 30030", 2, 5),
        ("polcyclo(23)", 3, 1),
        ("polcyclo(37)", 37, 1),
        ("x^6 + 3*182^2", 3, 4),
        ("x^2 + 3299", 18_446_744_073_709_551_557, 0),
        ("x^2 + 10^24 + 7", 2, 0),
    ] {
        let field = Field::parse(text).unwrap();
        let group = field.class_group(&Options::new()).unwrap().bound.class_group.unwrap();
        let divisible = group
            .cyclic_orders
            .iter()
            .filter(|order| order.to_string().parse::<UBig>().unwrap() % prime == 0);
        assert_eq!(
            (rank_of(&field.rank(prime, &Options::new()).unwrap()), divisible.count()),
            (rank, rank),
            "{text}"
        );
    }
    let refusal = Field::parse("x^2 + 5").unwrap().rank(4, &Options::new()).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Argument);
}

#[test]
fn a_false_rank_is_refused() {
    crate::assert_forgeries_are_refused(
        "forged-rank",
        &[
            ("composite", "must be a prime"),
            ("cubes", "only that the 3-rank is at most 2"),
            ("small-bound", "does not prove the bound 3"),
            ("squares", "needs a bound for the whole class group"),
            ("too-large", "not the stated one, but 5"),
            ("too-small", "not the stated one, but 3"),
        ],
    );
}

#[test]
fn with_any_relations_left_out_the_rank_is_true_or_refused() {
    for (text, prime) in [("x^3 - 182", 3), ("x^2 + 30030", 2), ("x^4 - 1155", 2)] {
        let found = Field::parse(text).unwrap().rank(prime, &Options::new()).unwrap();
        let whole: Value = serde_json::from_str(&found.certificate().to_json()).unwrap();
        let mut random = fastrand::Rng::with_seed(1);
        let mut accepted = 0;
        for round in 0..60 {
            let mut claim = whole.clone();
            claim["relations"].as_array_mut().unwrap().retain(|_| random.usize(..60) >= round);
            for rank in rank_of(&found) - 1..rank_of(&found) + 3 {
                claim["rank"] = json!(rank);
                let is_accepted = Certificate::from_json(&claim.to_string()).unwrap().verify().is_ok();
                assert!(!is_accepted || rank == rank_of(&found), "{claim}");
                accepted += usize::from(is_accepted);
            }
        }
        assert!((1..60).contains(&accepted), "{text}");
    }
}

#[test]
fn each_sieve_finds_the_group_that_lattices_find() {
    // The groups are from the search by lattices, or by the sieve with one large prime, that the second release has.
    json_lines("sieved.jsonl").par_iter().for_each(|row| {
        let found =
            Field::parse(row["polynomial"].as_str().unwrap()).unwrap().class_group(&Options::new()).unwrap();
        assert_eq!(orders(&found), row["class_group"], "{}", row["polynomial"]);
        let checked = Certificate::from_json(&found.certificate().to_json()).unwrap().verify().unwrap();
        assert_eq!(orders(&checked), row["class_group"]);
    });
}

#[test]
fn galois_fields_of_high_degree_have_their_published_class_numbers() {
    for (text, class_number) in
        [("polcyclo(41)", 121), ("polcyclo(47)", 695), ("polcyclo(64)", 17), ("realcyclo(101)", 1)]
    {
        let found = Field::parse(text).unwrap().class_group(&Options::new()).unwrap();
        assert_eq!(found.bound.class_group.unwrap().class_number, class_number.into(), "{text}");
    }
}

#[test]
fn parts_share_out_a_search_and_add_no_assumption() {
    for text in ["x^2 + 10^33 + 61", "x^3 - 10^20 - 39", "x^7 - 10^4*x - 10007"] {
        let (field, directory) = (Field::parse(text).unwrap(), tempfile::tempdir().unwrap());
        let options = Options::new().work(directory.path());
        let part = |number: u32| field.work_on_relations(Part::new(number, 2).unwrap(), &options).unwrap();
        let (first, second, again) = (part(1), part(2), part(1));
        assert!(first.proved > 0 && second.proved > 0 && second.recorded == 0);
        assert_eq!((again.proved, again.recorded), (0, first.proved));

        // One file is cut short, and another lies about every element.
        let mut files = std::fs::read_dir(directory.path()).unwrap().map(|entry| entry.unwrap().path());
        std::fs::write(files.next().unwrap(), "{\"format\":").unwrap();
        let lying = files.next().unwrap();
        std::fs::write(&lying, std::fs::read_to_string(&lying).unwrap().replace("\"],[", "1\"],[")).unwrap();

        let found = field.class_group(&options).unwrap();
        assert_eq!(
            (orders(&found), found.assumes),
            (orders(&field.class_group(&Options::new()).unwrap()), vec!["GRH"])
        );
    }
}

#[test]
fn the_recorded_relations_of_version_1_are_all_that_a_later_run_needs() {
    let directory = tempfile::tempdir().unwrap();
    let recorded: Vec<_> =
        std::fs::read_dir(data("relations-1")).unwrap().map(|entry| entry.unwrap()).collect();
    for entry in &recorded {
        std::fs::copy(entry.path(), directory.path().join(entry.file_name())).unwrap();
    }
    let found =
        Field::parse("x^3 - 10^6 - 3").unwrap().class_group(&Options::new().work(directory.path())).unwrap();
    assert_eq!(orders(&found), json!(["14736", "2"]));
    assert_eq!(std::fs::read_dir(directory.path()).unwrap().count(), recorded.len());
}
