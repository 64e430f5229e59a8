//! Class groups and descents, from the expanded polynomial to the proof, against gp.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use classbound::{Field, Method, Options, Report};
use classbound_bench::{expanded, random_field, random_quadratic};

use crate::gp::Gp;
use crate::product::{self, peak_memory};
use crate::sheet::{Sheet, duration};

/// A field that gp does faster than this counts for no mean.
pub const LEAST_COUNTED_SECONDS: f64 = 0.3;
/// `bnfcertify` is stopped after this long, and its ratio is then a lower bound.
const MOST_CERTIFYING_SECONDS: u32 = 120;

fn timed(sheet: &Sheet, text: &str, unconditional: bool, threads: usize) -> Result<(f64, Report)> {
    let (pool, options) = (
        rayon::ThreadPoolBuilder::new().num_threads(threads).build()?,
        Options::new().unconditional(unconditional),
    );
    pool.install(|| sheet.time(|| Ok(Field::parse(text)?.class_group(&options)?)))
}

/// The group as gp prints it.
pub fn orders(report: &Report) -> Result<String> {
    let group = report.bound.class_group.as_ref().context("no class group")?;
    Ok(format!("[{}]", group.cyclic_orders.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")))
}

/// A degree and a number of digits. A negative degree stands for an imaginary quadratic field.
pub fn random((degree, digits): (i32, u32)) -> (String, String) {
    let seed = u64::from(digits) << 8 | u64::from(degree as u8);
    match degree {
        2 => (format!("real quadratic, {digits} digits"), random_quadratic(digits, true, seed)),
        -2 => (format!("imaginary quadratic, {digits} digits"), random_quadratic(digits, false, seed)),
        _ => (format!("degree {degree}, {digits} digits"), random_field(degree as usize, digits, seed)),
    }
}

/// The random fields and then the named ones, each with its name. A quick run takes one small field instead.
pub fn fields(sheet: &Sheet, sizes: &[(i32, u32)], named: &[&str]) -> Vec<(String, String)> {
    let (sizes, named) = if sheet.quick { (&[(sizes[0].0.min(4), 10)][..], &[][..]) } else { (sizes, named) };
    let all =
        sizes.iter().copied().map(random).chain(named.iter().map(|&name| (name.into(), expanded(name))));
    all.filter(|(name, _)| name.contains(&sheet.only)).collect()
}

/// The time of `bnfinit`, or of `quadclassunit` where that is faster. Each must find the same group.
fn seconds_in_gp(gp: &Gp, text: &str, report: &Report) -> Result<Option<f64>> {
    let ours = orders(report)?;
    let checked = |call: String| -> Result<Option<f64>> {
        let Some((seconds, group)) = gp.time("", &call)? else { return Ok(None) };
        ensure!(group == ours || group.contains("alarm"), "gp finds the group {group} for {text}");
        Ok(Some(seconds))
    };
    if report.degree > 2 {
        return checked(format!("bnfinit({text}).cyc"));
    }
    let Some(quadratic) = checked(format!("quadclassunit({}).cyc", report.discriminant))? else {
        return Ok(None);
    };
    let general = checked(format!("alarm({}, bnfinit({text}).cyc)", quadratic.ceil()))?;
    Ok(general.map(|general| general.min(quadratic)))
}

pub fn class_groups(sheet: &mut Sheet, gp: &Gp) -> Result<()> {
    let columns = ["Field", "classgroup", "gp", "Ratio", "Target", "Two threads"];
    sheet.heading("classgroup on one thread, against bnfinit or quadclassunit", &columns);
    for (range, target, sizes, named) in [
        ("2", 10.0, &[(-2, 30), (2, 32), (-2, 35), (2, 36)][..], &[][..]),
        ("2, 40 digits", 50.0, &[(-2, 40), (2, 40)], &[]),
        (
            "3 to 6",
            10.0,
            &[(3, 25), (3, 32), (4, 28), (5, 30), (6, 33)],
            &["x^3 - 100000000003", "x^4 + 10^8 + 7"],
        ),
        ("7 to 24", 3.0, &[(7, 33), (10, 36), (14, 40), (18, 44), (24, 48)], &["x^9 - 1013", "polcyclo(56)"]),
    ] {
        let mut counted = Vec::new();
        for (name, text) in fields(sheet, sizes, named) {
            let ((ours, report), (paired, _)) =
                (timed(sheet, &text, false, 1)?, timed(sheet, &text, false, 2)?);
            let theirs = seconds_in_gp(gp, &text, &report)?;
            let ratio = theirs.map(|theirs| theirs / ours);
            counted.extend(ratio.filter(|_| theirs >= Some(LEAST_COUNTED_SECONDS)));
            let cells = [
                duration(Some(ours)),
                duration(theirs),
                sheet.ratio(format!("classgroup, {name}"), ratio),
                sheet.target(1.0, ratio),
                sheet.ratio(format!("classgroup, {name}: two threads"), Some(ours / paired)),
            ];
            sheet.row(&name, &cells);
        }
        sheet.mean(&format!("classgroup, degree {range}"), &counted, target, 2);
    }
    Ok(())
}

/// Longer runs, on fields that would take gp minutes or hours.
pub fn two_threads(sheet: &mut Sheet) -> Result<()> {
    sheet.heading("classgroup on two threads", &["Field", "One thread", "Two threads", "Ratio", "Target"]);
    let sizes = [(-2, 48), (2, 52), (-2, 56), (3, 40), (3, 45), (5, 44), (8, 48), (14, 56), (22, 66)];
    for (name, text) in fields(sheet, &sizes, &[]) {
        // Taking turns spreads the machine's moods over both.
        let mut best = [f64::INFINITY; 2];
        for threads in [1, 2].repeat(if sheet.quick { 1 } else { 3 }) {
            best[threads - 1] = best[threads - 1].min(timed(sheet, &text, false, threads)?.0);
        }
        let ratio = Some(best[0] / best[1]);
        let [one, two] = best.map(|seconds| duration(Some(seconds)));
        let cells = [one, two, sheet.ratio(format!("two threads, {name}"), ratio), sheet.target(1.7, ratio)];
        sheet.row(&name, &cells);
    }
    Ok(())
}

pub fn descents(sheet: &mut Sheet, gp: &Gp) -> Result<()> {
    let columns = ["Field", "Start", "--unconditional", "bnfcertify", "Ratio", "Target", "Two threads"];
    sheet.heading("classgroup --unconditional on one thread, against bnfcertify(bnf, 1) alone", &columns);
    for (target, sizes) in [
        (30.0, &[(-2, 14), (2, 14), (3, 15), (4, 15), (6, 18), (8, 19)][..]),
        (10.0, &[(12, 23)]),
        (3.0, &[(16, 28), (20, 33)]),
    ] {
        for (name, text) in fields(sheet, sizes, &[]) {
            let ((ours, report), (paired, _)) =
                (timed(sheet, &text, true, 1)?, timed(sheet, &text, true, 2)?);
            let certify = format!("alarm({MOST_CERTIFYING_SECONDS}, if (bnfcertify(bnf, 1), bnf.cyc))");
            let theirs = gp.time(&format!("bnf = bnfinit({text}, 1)"), &certify)?;
            let was_stopped = theirs.as_ref().is_some_and(|theirs| theirs.1.contains("alarm"));
            let over = if was_stopped { "over " } else { "" };
            ensure!(
                was_stopped || theirs.iter().all(|theirs| orders(&report).is_ok_and(|ours| ours == theirs.1)),
                "gp differs on {text}"
            );
            let ratio = theirs.as_ref().map(|theirs| theirs.0 / ours);
            let cells = [
                start(&report)?,
                duration(Some(ours)),
                format!("{over}{}", duration(theirs.map(|theirs| theirs.0))),
                format!("{over}{}", sheet.ratio(format!("descent, {name}"), ratio)),
                sheet.target(target, ratio),
                sheet.ratio(format!("descent, {name}: two threads"), Some(ours / paired)),
            ];
            sheet.row(&name, &cells);
        }
    }
    Ok(())
}

/// Both are whole commands. The earlier release descends from Zimmert's bound.
pub fn against_release(sheet: &mut Sheet, released: &Path) -> Result<()> {
    let columns = ["Field", "Now", "Earlier release", "Ratio", "Target"];
    sheet.heading("classgroup --unconditional on one thread, against an earlier release", &columns);
    for (target, sizes) in [
        (3.0, &[(-2, 17), (2, 17), (3, 19), (4, 19)][..]),
        (20.0, &[(6, 20), (8, 21), (12, 25)]),
        (100.0, &[(16, 29), (20, 33), (24, 38)]),
    ] {
        for (name, text) in fields(sheet, sizes, &[]) {
            let run = |program: &Path| -> Result<(f64, serde_json::Value)> {
                let arguments = ["classgroup", &text, "--unconditional", "--json", "--threads", "1"];
                sheet.time(|| Ok(serde_json::from_slice(&product::output(program, &arguments)?)?))
            };
            let ((now, ours), (before, theirs)) = (run(&product::path()?)?, run(released)?);
            ensure!(ours["class_group"] == theirs["class_group"], "the releases differ on {text}");
            let ratio = Some(before / now);
            let cells = [
                duration(Some(now)),
                duration(Some(before)),
                sheet.ratio(format!("earlier release, {name}"), ratio),
                sheet.target(target, ratio),
            ];
            sheet.row(&name, &cells);
        }
    }
    Ok(())
}

fn start(report: &Report) -> Result<String> {
    let start = report.bound.class_group.as_ref().and_then(|group| group.start.to_u64());
    Ok(format!("{:.1e}", start.context("no start")? as f64))
}

/// Runs that gp would not finish.
pub fn reach(sheet: &Sheet) -> Result<()> {
    let columns = ["Field", "Assumes", "Start", "Minkowski's bound", "Time", "Peak memory"];
    sheet.heading("Reach, on two threads", &columns);
    let long_descents =
        fields(sheet, &[(3, 20), (3, 22), (24, 44)], &["x^29 - 2", "x^31 - 2", "realcyclo(71)"]);
    let large_groups = fields(sheet, &[(-2, 48), (-2, 60), (3, 55)], &[]);
    for (unconditional, fields) in [(true, long_descents), (false, large_groups)] {
        for (name, text) in fields {
            let (seconds, report) = timed(sheet, &text, unconditional, 2)?;
            let arguments = ["classgroup", &text, "--unconditional"];
            let memory = peak_memory(&arguments[..2 + usize::from(unconditional)])?;
            let minkowski =
                Field::parse(&text)?.bound(&Options::new().method(Method::Minkowski))?.bound.value;

            let cells = [
                report.assumes.first().map_or("nothing", |name| name).into(),
                start(&report)?,
                format!("{:.1e}", minkowski.to_string().parse::<f64>()?),
                duration(Some(seconds)),
                memory,
            ];
            sheet.row(&name, &cells);
        }
    }
    Ok(())
}
