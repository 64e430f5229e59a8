//! Ray class groups, orders and S-units, from the expanded polynomial to the proof, against gp.

use anyhow::{Context, Result, ensure};
use classbound::{Field, Options, RealPlaces, Report};

use crate::gp::Gp;
use crate::groups::{LEAST_COUNTED_SECONDS, fields, orders};
use crate::sheet::{Sheet, duration, on_one_thread};

const TARGET: f64 = 20.0;
const SIZES: [(i32, u32); 6] = [(-2, 29), (2, 28), (3, 26), (3, 30), (4, 28), (6, 31)];
const MODULUS: &str = "8*9*1009";
const PRIMES_OF_S: [&str; 8] = ["2", "3", "5", "7", "11", "13", "10007", "1000003"];

/// One row. `theirs` is GP, whose value must be `value` of our report.
struct Case<'a> {
    name: String,
    ours: Box<dyn Fn() -> Result<Report> + Sync + 'a>,
    theirs: String,
    value: fn(&Report) -> Result<String>,
}

fn table(sheet: &mut Sheet, gp: &Gp, (command, peer): (&str, &str), cases: Vec<Case<'_>>) -> Result<()> {
    sheet.heading(
        &format!("{command} on one thread, against {peer}"),
        &["Field", "classbound", "gp", "Ratio", "Target"],
    );
    let mut counted = Vec::new();
    for case in cases {
        let (ours, report) = on_one_thread(|| sheet.time(&case.ours))?;
        let (theirs, value) = gp.time("", &case.theirs)?.unzip();
        ensure!(value.is_none() || value == Some((case.value)(&report)?), "gp disagrees on {}", case.theirs);

        let ratio = theirs.map(|theirs| theirs / ours);
        counted.extend(ratio.filter(|_| theirs >= Some(LEAST_COUNTED_SECONDS)));
        let ratio = sheet.ratio(format!("{command}, {}", case.name), ratio);
        sheet.row(&case.name, &[duration(Some(ours)), duration(theirs), ratio, String::new()]);
    }
    sheet.mean(command, &counted, TARGET, 2);
    Ok(())
}

fn ray_class_group((name, text): &(String, String)) -> Case<'_> {
    let options = || Options::new().modulus(MODULUS).real_places(RealPlaces::All);
    Case {
        name: name.clone(),
        ours: Box::new(move || Ok(Field::parse(text)?.class_group(&options())?)),
        theirs: format!("my(bnf = bnfinit({text}, 1)); bnrinit(bnf, [{MODULUS}, vector(bnf.r1, i, 1)]).cyc"),
        value: orders,
    }
}

fn s_units((name, text): &(String, String)) -> Case<'_> {
    let ideals = format!("concat([idealprimedec(bnf, p) | p <- [{}]])", PRIMES_OF_S.join(", "));
    Case {
        name: name.clone(),
        ours: Box::new(move || Ok(Field::parse(text)?.s_units(&PRIMES_OF_S, &Options::new())?)),
        theirs: format!("my(bnf = bnfinit({text}, 1)); #bnfunits(bnf, {ideals})[1] - bnf.r1 - bnf.r2"),
        value: |report| Ok(report.s_units.as_ref().context("no S-units")?.fundamental.len().to_string()),
    }
}

/// The order Z[`conductor`·x].
fn quadratic_order<'a>((name, text): &'a (String, String), conductor: u64) -> Case<'a> {
    let generator = format!("{conductor}*x");
    Case {
        name: format!("{name}, conductor {conductor}"),
        ours: Box::new(move || Ok(Field::parse(text)?.class_group(&Options::new().order(&generator))?)),
        theirs: format!("quadclassunit(poldisc({text}) * {conductor}^2).cyc"),
        value: orders,
    }
}

pub fn against_gp(sheet: &mut Sheet, gp: &Gp) -> Result<()> {
    let general = fields(sheet, &SIZES, &[]);
    table(
        sheet,
        gp,
        ("classgroup --modulus", "bnfinit and bnrinit"),
        general.iter().map(ray_class_group).collect(),
    )?;
    table(sheet, gp, ("sunits", "bnfinit and bnfunits"), general.iter().map(s_units).collect())?;

    let quadratic = fields(sheet, &[(-2, 22), (2, 23), (-2, 27), (2, 28), (-2, 31), (2, 31)], &[]);
    let conductors = [1_000_003, 360_360, 1009, 64, 3, 10];
    let cases = quadratic.iter().zip(conductors).map(|(field, conductor)| quadratic_order(field, conductor));
    table(sheet, gp, ("classgroup --order", "quadclassunit"), cases.collect())
}
