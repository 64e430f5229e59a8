//! Random fields: discriminant, signature, splitting, generators, bounds, class groups and certificates.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use classbound::{Certificate, ErrorKind, Field, Method, Options, Report, Subgroup};
use rayon::prelude::*;

use super::ask_gp;
use super::units::{self, Case, ideal_product, list};
use crate::shell::gp;

/// gp takes milliseconds for each ideal and each prime, so long lists are cut at these norms.
const LISTED_TO: u64 = 400;
const LONGEST_CHECKED_SUPPORT: u64 = 30_000;

pub fn run(count: u32, seed: u32) -> Result<()> {
    let fields = gp(&format!("{}\nprint_fields({count}, {seed})", include_str!("fields.gp")))?;
    let (fields, directory): (Vec<&str>, _) = (fields.lines().collect(), tempfile::tempdir()?);
    let question = |(index, text): (usize, &&str)| {
        question(text, index, directory.path()).with_context(|| format!("on {text}"))
    };
    let verdicts = ask_gp(&fields.par_iter().enumerate().map(question).collect::<Result<Vec<String>>>()?)?;
    ensure!(verdicts.len() == count as usize, "gp gave {} verdicts for {count} fields", verdicts.len());
    let faults: Vec<String> = verdicts
        .iter()
        .zip(&fields)
        .filter(|(verdict, _)| !verdict.starts_with("ok"))
        .map(|(verdict, text)| format!("{verdict}: {text}"))
        .collect();
    ensure!(faults.is_empty(), "gp disagrees on {} fields:\n{}", faults.len(), faults.join("\n"));
    let share = |verdict: &str| verdicts.iter().filter(|other| *other == verdict).count();
    let (reducible, grouped, files) =
        (share("ok reducible"), share("ok with class group"), std::fs::read_dir(&directory)?.count());
    println!(
        "gp agrees on {count} polynomials ({reducible} reducible, {grouped} with their class group) and {files} certificates"
    );
    units::run(&fields.par_iter().filter_map(|text| case_for_units(text)).collect::<Vec<_>>())
}

fn is_within_reach(report: &Report) -> bool {
    report.log_discriminant < 52.0 + 2.0 * f64::from(report.degree) && report.degree <= 24
}

fn case_for_units(text: &str) -> Option<Case> {
    let report = Field::parse(text).ok()?.bound(&Options::new().method(Method::Zimmert)).ok()?;
    let has_certificate = report.log_discriminant < 20.0;
    is_within_reach(&report).then(|| Case {
        text: text.into(),
        unconditional: report.bound.value < 2_000_000.into(),
        has_certificate,
    })
}

/// A line of GP that checks the product's answers for one field.
fn question(text: &str, index: usize, directory: &Path) -> Result<String> {
    let field = match Field::parse(text) {
        Ok(field) => field,
        Err(error) if error.kind() == ErrorKind::Reducible => {
            return Ok(format!(
                "check_reducible({text}, {})",
                error.to_string().split("factor ").last().unwrap_or_default()
            ));
        }
        Err(error) => bail!(error),
    };
    let generators = field.generators(&Options::new())?;
    let (best, mut pairs) = (generators.report().clone(), Vec::new());
    for ideal in generators {
        match ideal? {
            ideal if ideal.norm() > LISTED_TO => break,
            ideal => pairs.push(format!("[{}, {}]", ideal.prime(), ideal.element("x"))),
        }
    }
    let squares = field.bound(&Options::new().subgroup(Subgroup::Squares))?;
    let other = field.bound(&Options::new().method(Method::ALL[index % Method::ALL.len()]))?;

    let proved = is_within_reach(&best).then(|| class_group(&field)).transpose()?;
    let (least, group) = proved.map_or((None, "[]".into()), |(report, group)| (Some(report), group));
    let without_grh = Options::new().method(Method::Optimised).unconditional(true);
    let without_grh = (best.log_discriminant < 20.0).then(|| field.bound(&without_grh)).transpose()?;
    let (mut good, mut bad) = (Vec::new(), Vec::new());
    for (k, report) in [&squares, &other]
        .into_iter()
        .chain(&without_grh)
        .chain(least.iter().filter(|report| report.log_discriminant < 35.0))
        .filter(|report| report.bound.support_end < Some(LONGEST_CHECKED_SUPPORT))
        .enumerate()
    {
        for (list, name, text) in
            [(&mut good, "good", Some(report.certificate().to_json())), (&mut bad, "bad", lowered(report))]
        {
            let path = directory.join(format!("{index}-{k}-{name}.json"));
            if let Some(text) = text {
                std::fs::write(&path, text)?;
                list.push(path);
            }
        }
    }
    let (r1, r2) = best.signature;
    let listed_to = best.bound.value.clone().min(LISTED_TO.into());
    let facts = format!(
        "{}, {}, {}, [{r1}, {r2}], {}",
        best.polynomial,
        best.discriminant,
        u8::from(best.discriminant_exact),
        splittings(text)?
    );
    let bounds = format!("[{}, {}]", best.bound.value, squares.bound.value);
    Ok(format!(
        "print(fault({facts}, [{}], {listed_to}, {bounds}, {group}, {good:?}, {bad:?}))",
        pairs.join(", ")
    ))
}

/// The result, and `[cyc, [least, least for squares], generators]`. It is unconditional where the descent is short.
fn class_group(field: &Field) -> Result<(Report, String)> {
    let start = field.bound(&Options::new().method(Method::Zimmert))?.bound.value;
    let report = field.class_group(&Options::new().unconditional(start < 20_000.into()))?;
    let for_squares = Options::new().method(Method::Least).subgroup(Subgroup::Squares);
    let squares = field.bound(&for_squares.unconditional(start < 2_000_000.into()))?;
    let group = report.bound.class_group.clone().context("no class group")?;
    ensure!(
        report.certificate().verify()?.bound.value == report.bound.value,
        "the certificate has another bound"
    );
    let products = group.cyclic_generators.iter().flatten().map(|product| ideal_product(product));
    let orders = list(&group.cyclic_orders);
    let text = format!("[{orders}, [{}, {}], {}]", report.bound.value, squares.bound.value, list(products));
    Ok((report, text))
}

/// The certificate with a lower bound, if the product refuses that. It is lower by more than the rounding of Zimmert's constants.
fn lowered(report: &Report) -> Option<String> {
    let bound = report.bound.value.to_u64()?;
    let text = report
        .certificate()
        .to_json()
        .replace(&format!("\"bound\":{bound}"), &format!("\"bound\":{}", bound - 1 - bound / 100_000));
    Certificate::from_json(&text).and_then(|certificate| certificate.verify()).is_err().then_some(text)
}

/// `[[p, [[f, e], …]], …]` for the first primes and the known factors of the polynomial's discriminant.
fn splittings(text: &str) -> Result<String> {
    let field =
        classbound_field::Field::new(classbound_field::parse(text)?, &classbound_field::Settings::default())?;
    let factors = field
        .factors()
        .iter()
        .filter_map(|factor| u64::try_from(factor).ok())
        .filter(|&prime| prime < 1 << 56);
    let mut rows = Vec::new();
    for prime in
        classbound_sieve::Primes::between(0, 30).chain(factors.filter(|_| field.unfactored().is_empty()))
    {
        let ideals: Vec<[u32; 2]> = field
            .ideals_above(prime, u32::MAX)?
            .iter()
            .map(|ideal| [ideal.residue_degree, ideal.ramification])
            .collect();
        rows.push(format!("[{prime}, {ideals:?}]"));
    }
    Ok(format!("[{}]", rows.join(", ")))
}
