//! How well a long run foretells its end. An estimate after a quarter of the run must be within a factor of 3, or not be made.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::Instant;

use anyhow::Result;
use classbound::Progress;
use classbound::narration::Narrator;
use classbound::request::answer_watched;
use classbound_bench::{random_field, random_quadratic};
use serde_json::{Value, json};

use crate::sheet::{Sheet, duration};

const LARGEST_FACTOR: f64 = 3.0;

fn cases(quick: bool) -> Vec<(&'static str, Value)> {
    let group = |field: String| json!({"command": "classgroup", "field": field});
    if quick {
        return vec![("Degree 3, 50 digits", group(random_field(3, 50, 1)))];
    }
    let square_roots =
        "Q(sqrt(-3), sqrt(-7), sqrt(-11), sqrt(-19), sqrt(-23), sqrt(-31), sqrt(-43), sqrt(-47))";
    vec![
        ("Degree 2, 66 digits", group(random_quadratic(66, false, 1))),
        ("Degree 3, 85 digits", group(random_field(3, 85, 1))),
        ("Degree 5, 70 digits", group(random_field(5, 70, 1))),
        ("Degree 12, 60 digits", group(random_field(12, 60, 1))),
        ("Eight square roots", group(square_roots.into())),
        (
            "Degree 3, 25 digits, without GRH",
            json!({"command": "classgroup", "field": random_field(3, 25, 1), "unconditional": true}),
        ),
        (
            "polcyclo(2520) without GRH",
            json!({"command": "classgroup", "field": "polcyclo(2520)", "unconditional": true}),
        ),
        (
            "A bound for a modulus",
            json!({"command": "bound", "field": "x^2 + 1", "modulus": "factorial(1500) + 1"}),
        ),
    ]
}

/// The seconds of a run, and the time and the value of each estimate.
fn followed(request: &Value) -> Result<(f64, Vec<(f64, f64)>)> {
    let (narrator, start, estimates) = (Narrator::start(), Instant::now(), Mutex::new(Vec::new()));
    let watcher = |progress: Progress| {
        narrator.record(progress);
        let estimate = narrator.estimate().map(|whole| (start.elapsed().as_secs_f64(), whole));
        estimates.lock().into_iter().for_each(|mut all| all.extend(estimate));
        ControlFlow::Continue(())
    };
    let answer = answer_watched(&request.to_string(), Some(&watcher));
    anyhow::ensure!(!answer.starts_with(r#"{"error""#), "{request} gives {answer}");
    Ok((start.elapsed().as_secs_f64(), estimates.into_inner()?))
}

pub fn run(sheet: &Sheet) -> Result<()> {
    sheet.heading(
        "The estimates after a quarter of a run",
        &["Run", "Time", "Least", "Largest", "Worst factor", "Target"],
    );
    for (name, request) in cases(sheet.quick).into_iter().filter(|(name, _)| name.contains(&sheet.only)) {
        let (seconds, estimates) = followed(&request)?;
        let late = || estimates.iter().filter(|(time, _)| 4.0 * time >= seconds).map(|&(_, whole)| whole);
        let (least, largest) = (late().reduce(f64::min), late().reduce(f64::max));
        let factor = least.zip(largest).map(|(least, largest)| (seconds / least).max(largest / seconds));

        let missed = if !sheet.quick && factor > Some(LARGEST_FACTOR) { ", missed" } else { "" };
        let factor = factor.map_or("none made".into(), |factor| format!("{factor:.1}"));
        let times = [Some(seconds), least, largest].map(duration);
        sheet.row(name, &[&times[..], &[factor, format!("{LARGEST_FACTOR}{missed}")]].concat());
    }
    Ok(())
}
