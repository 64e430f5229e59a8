//! The library and the command, as their users meet them.

mod abelian;
#[cfg(feature = "cli")]
mod batch;
mod certificates;
mod class_groups;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod crossing;
mod galois;
#[cfg(feature = "cli")]
mod ideals;
#[cfg(feature = "cli")]
mod inputs;
mod layers;
mod library;
#[cfg(feature = "cli")]
mod manual;
mod moduli;
mod paper;
mod rank;
mod reference;
#[cfg(feature = "cli")]
mod released_groups;
#[cfg(feature = "cli")]
mod released_moduli;
mod released_output;
mod released_program;
#[cfg(feature = "cli")]
mod released_units;
#[cfg(feature = "cli")]
mod request;
#[cfg(feature = "cli")]
mod seams;
mod spans;
mod trust;
#[cfg(feature = "cli")]
mod unconditional;
mod units;

use std::path::{Path, PathBuf};

use classbound::{Certificate, ErrorKind, Field, Method, Options, Report};

fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)
}

fn json_lines(name: &str) -> Vec<serde_json::Value> {
    std::fs::read_to_string(data(name))
        .unwrap()
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// Each file of a directory is refused, with the words that stand beside its name.
fn assert_forgeries_are_refused(directory: &str, reasons: &[(&str, &str)]) {
    assert_eq!(std::fs::read_dir(data(directory)).unwrap().count(), reasons.len());
    for (name, words) in reasons {
        let text = std::fs::read_to_string(data(&format!("{directory}/{name}.json"))).unwrap();
        let error = Certificate::from_json(&text).and_then(|read| read.verify()).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Certificate && error.to_string().contains(words),
            "{name}: {error}"
        );
    }
}

fn report(text: &str, method: Method) -> Report {
    Field::parse(text).unwrap().bound(&Options::new().method(method)).unwrap()
}

fn value(report: &Report) -> u64 {
    report.bound.value.to_u64().unwrap()
}
