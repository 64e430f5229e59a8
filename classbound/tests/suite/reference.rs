//! Every method against `data/fields.jsonl`.

use classbound::{Field, Method, Options, Report, Size, Subgroup, apriori};
use rayon::prelude::*;
use serde_json::Value;

use crate::{json_lines, value};

pub fn rows() -> Vec<Value> {
    json_lines("fields.jsonl")
}

fn check(row: &Value, subgroup: Subgroup) {
    let (text, suffix) =
        (row["polynomial"].as_str().unwrap(), if subgroup == Subgroup::Squares { "_squares" } else { "" });
    let known = |name: &str| row[format!("{name}{suffix}")].as_u64();
    let methods: Vec<Method> =
        Method::ALL.iter().copied().filter(|method| known(method.name()).is_some()).collect();
    let reports = Field::parse(text).unwrap().compare(&methods, &Options::new().subgroup(subgroup)).unwrap();
    let reports: Vec<Report> = reports.into_iter().map(Result::unwrap).collect();
    assert!(reports.len() >= 2, "{text}");
    for report in &reports {
        let (method, found) = (report.bound.method, value(report));
        let expected = known(method.name()).unwrap();
        let matches = match method {
            Method::Optimised => {
                found as f64 <= 1.005 * expected as f64 && reports.iter().all(|other| found <= value(other))
            }
            Method::T1 => found <= expected,
            _ => found == expected,
        };
        assert!(matches && found >= known("least").unwrap_or(1), "{method}{suffix} is {found} for {text}");
        assert_eq!(
            (report.discriminant.to_string().as_str(), u64::from(report.signature.0)),
            (row["discriminant"].as_str().unwrap(), row["r1"].as_u64().unwrap())
        );
        if method == Method::T2Plus && subgroup == Subgroup::ClassGroup {
            assert_eq!(report.bound.ideals, row["t2plus_ideals"].as_u64(), "{text}");
            check_paper(row, report);
        }
    }
}

/// Corollary 2, and the limits of the closing remark.
fn check_paper(row: &Value, t2plus: &Report) {
    let size = Size::Discriminant(t2plus.discriminant.clone());
    let bounds = apriori(t2plus.degree, Some(t2plus.signature.0), &size, Subgroup::ClassGroup).unwrap();
    assert!(
        value(t2plus) <= bounds.bound && bounds.bound <= bounds.theorem_bound,
        "Corollary 2 fails for {}",
        t2plus.polynomial
    );
    if row["kind"] == "large" {
        let (bound, x) = (value(t2plus) as f64, t2plus.bound.support_end.unwrap() as f64);
        assert!(
            (bound / row["t2"].as_f64().unwrap() - 0.863).abs() < 0.012 && (x / bound - 1.37).abs() < 0.05,
            "{}",
            t2plus.polynomial
        );
    }
}

#[test]
fn bounds_for_the_class_group() {
    rows().par_iter().for_each(|row| check(row, Subgroup::ClassGroup));
}

#[test]
fn bounds_for_squares() {
    rows().par_iter().for_each(|row| check(row, Subgroup::Squares));
}
