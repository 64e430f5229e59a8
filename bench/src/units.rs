//! Units and logarithms, from the expanded polynomial to the proof, against gp.

use anyhow::{Context, Result, ensure};
use classbound::{Field, Options};

use crate::gp::Gp;
use crate::groups::{LEAST_COUNTED_SECONDS, fields};
use crate::product::peak_memory;
use crate::sheet::{Sheet, duration, on_one_thread};

/// The logarithms are those of so many ideals.
const IDEALS: usize = 32;

/// GP that fills the list L with two generators each of prime ideals of degree 1, far beyond the base.
pub fn far_ideals(text: &str) -> String {
    format!(
        "L = List(); forprime(p = 10^12, oo, r = polrootsmod({text}, p); if (#r, listput(L, [p, x - lift(r[1])])); if (#L == {IDEALS}, break))"
    )
}

/// `None` without gp.
fn ideals(gp: &Gp, text: &str) -> Result<Option<Vec<String>>> {
    let list = gp.time(&far_ideals(text), "strjoin(Vec(L), \";\")")?;
    Ok(list.map(|(_, list)| list.split(';').map(String::from).collect()))
}

/// The ratio for one further `log`, with and without a generator. Each side starts from the two generators of the ideal.
fn ratios_of_logs(sheet: &Sheet, gp: &Gp, text: &str) -> Result<[Option<f64>; 2]> {
    let (field, options) = (Field::parse(text)?, &Options::new());
    let Some(ideals) = ideals(gp, text)? else { return Ok([None; 2]) };
    let mut arithmetic = field.arithmetic(options)?;
    let setup = format!("bnf = bnfinit({text}, 1); L = [{}]", ideals.join(", "));
    let mut ratios = [None; 2];
    for (ratio, flag) in ratios.iter_mut().zip([0, 4]) {
        let log =
            if flag == 0 { classbound::Arithmetic::log } else { classbound::Arithmetic::log_with_generator };
        let mut all =
            || ideals.iter().try_for_each(|ideal| Ok(log(&mut arithmetic, ideal, options).map(drop)?));
        let (ours, ()) = on_one_thread(|| all().and_then(|()| sheet.time(&mut all)))?;
        *ratio = gp
            .time(&setup, &format!("#[bnfisprincipal(bnf, idealhnf(bnf, I[1], I[2]), {flag}) | I <- L]"))?
            .map(|theirs| theirs.0 / ours);
    }
    Ok(ratios)
}

pub fn against_gp(sheet: &mut Sheet, gp: &Gp) -> Result<()> {
    let columns = ["Field", "units", "bnfinit(P, 1)", "Ratio", "Target", "Ratio of log", "With --generator"];
    sheet.heading(
        "units on one thread against bnfinit(P, 1), and each further log against bnfisprincipal",
        &columns,
    );
    for (range, target, sizes) in [
        ("2 to 6", 20.0, &[(-2, 28), (2, 26), (2, 31), (3, 25), (3, 29), (4, 27), (5, 29), (6, 31)][..]),
        ("7 to 24", 10.0, &[(7, 32), (10, 37), (14, 41), (18, 45), (24, 49)]),
    ] {
        let mut counted = Vec::new();
        for (name, text) in fields(sheet, sizes, &[]) {
            let (ours, report) =
                on_one_thread(|| sheet.time(|| Ok(Field::parse(&text)?.units(&Options::new())?)))?;
            let regulator = report.units.context("no units")?.regulator;
            let theirs = gp.time("", &format!("abs(bnfinit({text}, 1).reg / {regulator} - 1) < 1e-25"))?;
            ensure!(theirs.iter().all(|theirs| theirs.1 == "1"), "gp finds another regulator for {text}");

            let theirs = theirs.map(|theirs| theirs.0);
            let ratio = theirs.map(|theirs| theirs / ours);
            counted.extend(ratio.filter(|_| theirs >= Some(LEAST_COUNTED_SECONDS)));
            let [plain, with_generator] = ratios_of_logs(sheet, gp, &text)?;
            let cells = [
                duration(Some(ours)),
                duration(theirs),
                sheet.ratio(format!("units, {name}"), ratio),
                sheet.target(1.0, ratio),
                sheet.ratio(format!("log, {name}"), plain),
                sheet.ratio(format!("generator, {name}"), with_generator),
            ];
            sheet.row(&name, &cells);
        }
        sheet.mean(&format!("units, degree {range}"), &counted, target, 2);
    }
    Ok(())
}

/// Runs that gp would not finish.
pub fn reach(sheet: &Sheet) -> Result<()> {
    sheet.heading("units on two threads", &["Field", "Time", "Peak memory"]);
    for (name, text) in fields(sheet, &[(2, 60), (3, 55)], &[]) {
        let start = std::time::Instant::now();
        let memory = peak_memory(&["units", &text])?;
        sheet.row(&name, &[duration(Some(start.elapsed().as_secs_f64())), memory]);
    }
    Ok(())
}
