//! Bounds and descents with no hypothesis, and their work files.

use std::fs;
use std::path::Path;

use classbound::{Certificate, Field, Method, Options, Part, Report};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::class_groups::orders;
use crate::command::classbound;
use crate::{data, json_lines, report, value};

const CUBIC: &str = "x^3 - 20011";

fn with_work(text: &str, directory: &Path) -> Report {
    Field::parse(text).unwrap().class_group(&Options::new().unconditional(true).work(directory)).unwrap()
}

fn copy_of(name: &str) -> tempfile::TempDir {
    let directory = tempfile::tempdir().unwrap();
    for file in fs::read_dir(data(name)).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), directory.path().join(file.file_name())).unwrap();
    }
    directory
}

/// How many ranges of one part were proved, and how many were recorded already.
fn part(text: &str, part: &str, directory: &Path) -> (u64, u64) {
    let options = Options::new().unconditional(true).work(directory);
    let share = Field::parse(text).unwrap().work_on_part(part.parse::<Part>().unwrap(), &options).unwrap();
    (share.proved, share.recorded)
}

#[test]
fn the_reference_rows_within_a_short_descent_match_with_no_hypothesis() {
    let check = |row: &Value| {
        let text = row["polynomial"].as_str().unwrap();
        let start = report(text, Method::Zimmert).bound.value.to_u64().filter(|&start| start < 3_000_000)?;
        let found = Field::parse(text).unwrap().bound(&Options::new().unconditional(true)).unwrap();
        assert!(found.assumes.is_empty() && start >= value(&found), "{text}");
        assert_eq!(
            (orders(&found), Some(value(&found))),
            (row["class_group"].clone(), row["least"].as_u64())
        );
        assert!(found.certificate().verify().unwrap().assumes.is_empty());
        Some(())
    };
    assert!(json_lines("class_groups.jsonl").par_iter().filter_map(check).count() >= 8);
}

#[test]
fn parts_share_the_ranges_and_a_whole_run_does_the_rest() {
    let directory = tempfile::tempdir().unwrap();
    let first = part(CUBIC, "1/3", directory.path());
    assert!(first.0 > 3 && first.1 == 0);
    assert_eq!(part(CUBIC, "1/3", directory.path()), (0, first.0));
    assert_eq!(part(CUBIC, "3/3", directory.path()).1, 0);
    let (shared, alone) =
        (with_work(CUBIC, directory.path()), with_work(CUBIC, tempfile::tempdir().unwrap().path()));
    assert_eq!((&shared.assumes[..], &alone.assumes[..]), (&["work files"][..], &[][..]));
    assert_eq!(shared.certificate(), alone.certificate());
    assert_eq!(part(CUBIC, "2/3", directory.path()).0, 0);
}

#[test]
fn a_damaged_record_is_done_again_and_a_foreign_one_is_never_used() {
    let (directory, other) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let (count, _) = part(CUBIC, "1/1", directory.path());
    let files = |directory: &Path| {
        let mut paths: Vec<_> = fs::read_dir(directory).unwrap().map(|file| file.unwrap().path()).collect();
        paths.sort();
        paths
    };
    part("x^3 - 20021", "1/1", other.path());
    let (ours, read) = (files(directory.path()), |path| fs::read_to_string(path).unwrap());
    fs::write(&ours[0], &read(ours[0].clone())[..60]).unwrap();
    fs::write(&ours[1], read(ours[1].clone()).replace("\"through\":", "\"through\":9")).unwrap();
    fs::write(&ours[2], read(files(other.path()).remove(2))).unwrap();
    assert_eq!(part(CUBIC, "1/1", directory.path()), (3, count - 3));
    assert_eq!(part(CUBIC, "1/1", other.path()), (count, 0));
}

#[test]
fn the_frozen_work_files_are_all_accepted() {
    let directory = copy_of("work-1");
    let (proved, recorded) = part("x^3 - 3001", "1/1", directory.path());
    assert!(proved == 0 && recorded > 1);
}

#[test]
fn the_certificate_is_the_same_with_every_kernel() {
    let directory = tempfile::tempdir().unwrap();
    for text in [CUBIC, "x^2 + 10^21 + 117", "x^10 - 3*x^3 + 13"] {
        let certificate = |kernel: classbound_field::Kernel| {
            let file = directory.path().join("field.json");
            let mut command = classbound(&["classgroup", text, "--certificate", file.to_str().unwrap()]);
            command
                .args((text == CUBIC).then_some("--unconditional"))
                .env("CLASSBOUND_KERNEL", kernel.name());
            assert!(command.output().unwrap().status.success());
            fs::read_to_string(file).unwrap()
        };
        let all: Vec<String> = classbound_field::Kernel::all().map(certificate).collect();
        assert!(all.iter().all(|other| *other == all[0]), "{text}");
    }
}

#[test]
fn wrong_usage_is_named() {
    for (arguments, words) in [
        (&["bound", "x^2 + 5", "--unconditional", "--method", "t2plus"][..], "GRH"),
        (&["classgroup", "x^2 + 5", "--unconditional", "--part", "1/2"], "--work"),
        (&["classgroup", "x^2 + 5", "--unconditional", "--work", "w", "--part", "3/2"], "I from 1 to N"),
    ] {
        let done = classbound(arguments).output().unwrap();
        assert!(
            done.status.code() == Some(2) && String::from_utf8_lossy(&done.stderr).contains(words),
            "{arguments:?}"
        );
    }
}

#[test]
fn records_with_an_ideal_that_resisted_below_the_base_serve_its_certificate() {
    let directory = copy_of("work-1-resisting");
    let records =
        fs::read_dir(&directory).unwrap().map(|file| fs::read_to_string(file.unwrap().path()).unwrap());
    assert_eq!(records.filter(|record| record.contains("\"resisting\":49")).count(), 1);
    let certificate =
        Certificate::from_json(&fs::read_to_string(data("version-2/resisting.json")).unwrap()).unwrap();
    let checked = certificate.verify_with(&Options::new().work(directory.path())).unwrap();
    assert_eq!((orders(&checked), checked.assumes), (json!(["12"]), vec!["work files"]));
}

#[test]
fn a_record_that_cannot_be_replaced_gets_a_neighbour() {
    let directory = tempfile::tempdir().unwrap();
    part("x^3 - 3001", "1/1", directory.path());
    let blocked = fs::read_dir(&directory).unwrap().next().unwrap().unwrap().path();
    fs::write(&blocked, "damaged").unwrap();
    let mut permissions = fs::metadata(&blocked).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&blocked, permissions).unwrap();
    assert_eq!(part("x^3 - 3001", "1/1", directory.path()).0, 1);
    assert_eq!(part("x^3 - 3001", "1/1", directory.path()).0, 0);
    assert_eq!(fs::read_to_string(blocked).unwrap(), "damaged");
}

fn optimised() -> Options<'static> {
    Options::new().method(Method::Optimised).unconditional(true)
}

#[test]
fn the_bound_matches_the_reference_and_is_never_below_the_least() {
    json_lines("unconditional.jsonl").par_iter().for_each(|row| {
        let field = Field::parse(row["polynomial"].as_str().unwrap()).unwrap();
        let found = field.bound(&optimised()).unwrap();
        let (least, reference) = (row["least"].as_u64().unwrap(), row["optimised"].as_u64().unwrap());
        assert!((least..=reference + reference / 50).contains(&value(&found)), "{row}: {}", value(&found));
        assert!(found.bound.support_end.is_none_or(|end| end >= 10 * value(&found)), "{row}");
        assert!(found.assumes.is_empty() && found.certificate().verify().unwrap().assumes.is_empty());
    });
}

/// Its support reaches beyond the norms that are never recorded.
const LONG_SUPPORT: &str = "x^2 - 2000000000000021";

#[test]
fn parts_share_a_support_and_a_missing_or_damaged_range_is_counted_again() {
    let (field, directory) = (Field::parse(LONG_SUPPORT).unwrap(), tempfile::tempdir().unwrap());
    let options = optimised().work(directory.path());
    let share = field.work_on_part(Part::new(2, 3).unwrap(), &options).unwrap();
    assert!(share.proved > 3 && share.ranges > 2 * share.proved);
    let damaged = fs::read_dir(&directory).unwrap().next().unwrap().unwrap().path();
    fs::write(&damaged, fs::read_to_string(&damaged).unwrap().replacen(",2,", ",0,", 1)).unwrap();
    assert_eq!(field.work_on_part(Part::new(2, 3).unwrap(), &options).unwrap().proved, 1);

    let (shared, alone) = (field.bound(&options).unwrap(), field.bound(&optimised()).unwrap());
    assert_eq!((&shared.assumes[..], &alone.assumes[..]), (&["work files"][..], &[][..]));
    assert_eq!(shared.certificate(), alone.certificate());
}

#[test]
fn the_frozen_counts_serve_their_certificate() {
    let text = fs::read_to_string(data("version-3/counted.json")).unwrap();
    let (certificate, directory) = (Certificate::from_json(&text).unwrap(), copy_of("counts-1"));
    assert_eq!(
        certificate.verify_with(&Options::new().work(directory.path())).unwrap().assumes,
        ["work files"]
    );
    assert_eq!(fs::read_dir(&directory).unwrap().count(), fs::read_dir(data("counts-1")).unwrap().count());
}

#[test]
fn a_witness_that_needs_grh_proves_nothing_without_it() {
    let conditional = report("x^3 - 1000003", Method::Optimised).certificate().to_json();
    let renamed =
        conditional.replace("\"steps\",", "\"unconditional\",").replace("\"version\":1", "\"version\":3");
    let error = Certificate::from_json(&renamed).unwrap().verify().unwrap_err();
    assert!(error.to_string().contains("does not prove"), "{error}");
}
