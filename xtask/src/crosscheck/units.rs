//! Units, regulators, narrow groups and logarithms, against `bnfinit`.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use classbound::{Arithmetic, Field, IdealPower, Method, Options, Power};
use rayon::prelude::*;

use super::ask_gp;

pub fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}

fn product(powers: &[Power]) -> String {
    list(powers.iter().map(|power| format!("[{}, {}]", power.element, power.exponent)))
}

pub fn ideal_product(powers: &[IdealPower]) -> String {
    list(
        powers.iter().map(|power| {
            format!("[{}, {}, {}]", power.ideal.prime(), power.ideal.element("x"), power.exponent)
        }),
    )
}

/// The least and the largest ideal below PARI's bound, a product with a denominator, and an ideal with a norm of 100 digits.
fn ideals(field: &Field) -> Result<Vec<String>> {
    let listed = field.generators(&Options::new().method(Method::Bdf))?;
    let pairs: Vec<(u64, String)> = listed
        .map(|ideal| ideal.map(|ideal| (ideal.prime(), ideal.element("x"))))
        .collect::<Result<_, _>>()?;
    let long = format!("(x + 10^{} + 1)", 100 / field.degree());
    let (Some((p, a)), Some((q, b))) = (pairs.first(), pairs.last()) else { return Ok(vec![list([long])]) };
    Ok(vec![
        format!("[{p}, {a}]"),
        format!("[{q}, {b}]"),
        format!("[{p}*{q}/7, {p}*({b})/7, {q}*({a})/7, ({a})*({b})/7]"),
        format!("[{q}^2*{long}, ({b})^2*{long}]"),
    ])
}

fn logarithm(arithmetic: &mut Arithmetic, ideal: &str, options: &Options<'_>) -> Result<String> {
    let log = arithmetic.log_with_generator(ideal, options)?;
    ensure!(arithmetic.log(ideal, options)?.exponents == log.exponents, "two logarithms of {ideal}");
    Ok(format!("[{ideal}, {}, {}]", list(&log.exponents), product(&log.generator.context("no generator")?)))
}

/// A line of GP that checks all of it. The certificate goes to `file`, if there is one.
fn question(text: &str, unconditional: bool, file: Option<&Path>) -> Result<String> {
    let (field, options) = (Field::parse(text)?, &Options::new().unconditional(unconditional));
    let mut arithmetic = field.arithmetic(options)?;
    let units = arithmetic.units(options)?;
    let narrow = arithmetic.narrow_class_group(options)?;
    let logs: Vec<String> = ideals(&field)?
        .iter()
        .map(|ideal| logarithm(&mut arithmetic, ideal, options))
        .collect::<Result<_>>()?;

    let report = arithmetic.report()?;
    let verified = report.certificate().verify()?;
    ensure!(
        verified.units == report.units && verified.narrow == report.narrow,
        "the certificate has other units"
    );
    ensure!(
        verified.assumes == report.assumes && (!unconditional || report.assumes.is_empty()),
        "a hypothesis"
    );
    file.map_or(Ok(()), |file| std::fs::write(file, report.certificate().to_json()))?;

    let generators =
        report.bound.class_group.and_then(|group| group.cyclic_generators).context("no generators")?;
    Ok(format!(
        "print(fault_in_units({}, {}, [{}, {}], {}, {}, {}, {}, {:?}))",
        report.polynomial,
        units.regulator,
        units.roots_of_unity,
        units.root_of_unity,
        list(units.fundamental.iter().map(|unit| product(unit))),
        list(&narrow.cyclic_orders),
        list(generators.iter().map(|powers| ideal_product(powers))),
        list(logs),
        Vec::from_iter(file),
    ))
}

/// How one field is checked.
pub struct Case {
    pub text: String,
    pub unconditional: bool,
    /// Whether the checker in GP reads its certificate too.
    pub has_certificate: bool,
}

pub fn run(cases: &[Case]) -> Result<()> {
    let directory = tempfile::tempdir()?;
    let ask = |(index, case): (usize, &Case)| {
        let file = case.has_certificate.then(|| directory.path().join(format!("{index}.json")));
        question(&case.text, case.unconditional, file.as_deref()).with_context(|| format!("on {}", case.text))
    };
    let verdicts = ask_gp(&cases.par_iter().enumerate().map(ask).collect::<Result<Vec<String>>>()?)?;
    ensure!(verdicts.len() == cases.len(), "gp gave {} verdicts for {} fields", verdicts.len(), cases.len());

    let faults = verdicts.iter().zip(cases).filter(|(verdict, _)| *verdict != "ok");
    let faults: Vec<String> = faults.map(|(verdict, case)| format!("{verdict}: {}", case.text)).collect();
    ensure!(faults.is_empty(), "gp disagrees on {} fields:\n{}", faults.len(), faults.join("\n"));
    let without_grh = cases.iter().filter(|case| case.unconditional).count();
    println!(
        "gp agrees on the units, narrow groups and logarithms of {} fields, {without_grh} with no hypothesis",
        cases.len()
    );
    Ok(())
}
