//! Units in degrees 5 to 24, as whole commands on two threads, on fields that would take gp days.

use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use classbound_bench::{factored_field, pure_field, resolvent_field};

use crate::product;
use crate::sheet::{Sheet, duration};

/// The digits of a discriminant, and the seconds that its field may take.
const TARGETS: [(u32, f64); 3] = [(70, 4.0), (80, 12.0), (90, 60.0)];
/// An earlier release is stopped after so many seconds, and its ratio is then a lower bound.
const MOST_RELEASED_SECONDS: u32 = 150;

#[derive(Clone, Copy)]
enum Kind {
    Monic(usize),
    NotMonic(usize),
    Pure(usize),
    Resolvent,
}

impl Kind {
    const SHORT: [Self; 10] = [
        Self::Monic(5),
        Self::Monic(7),
        Self::Monic(8),
        Self::Monic(12),
        Self::Monic(16),
        Self::Monic(24),
        Self::NotMonic(6),
        Self::NotMonic(8),
        Self::Pure(7),
        Self::Pure(11),
    ];

    fn name(self, digits: u32) -> String {
        match self {
            Self::Monic(degree) => format!("degree {degree}, {digits} digits"),
            Self::NotMonic(degree) => format!("degree {degree}, not monic, {digits} digits"),
            Self::Pure(degree) => format!("x^{degree} - p, {digits} digits"),
            Self::Resolvent => format!("a resolvent of degree 10, {digits} digits"),
        }
    }

    fn field(self, digits: u32) -> String {
        match self {
            Self::Monic(degree) => factored_field(degree, digits, true, digits.into()),
            Self::NotMonic(degree) => factored_field(degree, digits, false, digits.into()),
            Self::Pure(degree) => pure_field(degree, digits),
            Self::Resolvent => resolvent_field(digits, digits.into()),
        }
    }
}

pub fn run(sheet: &Sheet) -> Result<()> {
    sheet.heading("units in degrees 5 to 24, on two threads", &["Field", "Time", "Target", "Peak memory"]);
    let short = TARGETS.into_iter().flat_map(|(digits, most)| Kind::SHORT.map(|kind| (kind, digits, most)));
    let mut rows: Vec<_> =
        short.chain([(Kind::Resolvent, 70, 25.0), (Kind::Monic(12), 100, 600.0)]).collect();
    if sheet.quick {
        rows = vec![(Kind::NotMonic(6), 44, 1.0), (Kind::Resolvent, 50, 1.0)];
    }
    for (kind, digits, most) in rows.into_iter().filter(|row| row.0.name(row.1).contains(&sheet.only)) {
        let Some((seconds, _, memory)) = product::measured(&["units", &kind.field(digits)])? else {
            return Ok(());
        };
        sheet.row(
            &kind.name(digits),
            &[duration(Some(seconds)), sheet.deadline(most, seconds), format!("{memory} MiB")],
        );
    }
    Ok(())
}

/// The seconds of `units`, and whether it was stopped.
fn timed(program: &Path, field: &str) -> Result<(f64, bool)> {
    let (start, mut command) = (Instant::now(), std::process::Command::new("timeout"));
    command.arg(MOST_RELEASED_SECONDS.to_string()).arg(program).args(["units", field, "--threads", "2"]);
    let has_ended = command.output()?.status.success();
    Ok((start.elapsed().as_secs_f64(), !has_ended))
}

pub fn against_release(sheet: &mut Sheet, released: &Path) -> Result<()> {
    sheet.heading(
        "units on two threads, against an earlier release",
        &["Field", "Now", "Earlier release", "Ratio"],
    );
    for (kind, digits) in
        [60, 70].into_iter().flat_map(|digits| [Kind::Monic(8), Kind::Monic(12)].map(|kind| (kind, digits)))
    {
        let name = kind.name(digits);
        if name.contains(&sheet.only) {
            let field = kind.field(digits);
            let ((now, _), (before, was_stopped)) =
                (timed(&product::path()?, &field)?, timed(released, &field)?);
            let over = if was_stopped { "over " } else { "" };
            let ratio = sheet.ratio(format!("earlier release, units, {name}"), Some(before / now));
            sheet.row(
                &name,
                &[duration(Some(now)), over.to_owned() + &duration(Some(before)), over.to_owned() + &ratio],
            );
        }
    }
    Ok(())
}
