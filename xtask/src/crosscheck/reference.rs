//! Every row of the tests' table of abelian fields. The tests themselves have time only for the small ones.

use anyhow::{Context, Result, ensure};
use classbound::{GaloisField, Options};
use serde::Deserialize;

use crate::shell::root;

/// The table has no more.
const DIGITS: usize = 25;

#[derive(Deserialize)]
struct Row {
    field: String,
    degree: u32,
    class_group: Vec<String>,
    regulator: Option<String>,
}

fn leading_digits(regulator: &str) -> String {
    regulator
        .chars()
        .take_while(|&letter| letter != 'e')
        .filter(char::is_ascii_digit)
        .skip_while(|&digit| digit == '0')
        .take(DIGITS)
        .collect()
}

fn check(row: &Row) -> Result<()> {
    let report = GaloisField::parse(&row.field)?.class_group(&Options::new())?;
    let orders = report.bound.class_group.context("there is no group")?.cyclic_orders;
    let regulator = report.subfields.context("there is no regulator")?.regulator;

    let has_group = orders.iter().map(ToString::to_string).eq(row.class_group.iter().cloned());
    ensure!(has_group && report.degree == row.degree, "the group is {orders:?}, in degree {}", report.degree);
    ensure!(
        row.regulator.as_ref().is_none_or(|own| leading_digits(own) == leading_digits(&regulator)),
        "the regulator is {regulator}"
    );
    Ok(())
}

pub fn run() -> Result<()> {
    let table = std::fs::read_to_string(root().join("classbound/tests/data/abelian.jsonl"))?;
    for line in table.lines() {
        let row: Row = serde_json::from_str(line)?;
        check(&row).with_context(|| format!("for {}", row.field))?;
    }
    println!("All {} reference rows agree.", table.lines().count());
    Ok(())
}
