//! `cargo xtask crosscheck`: differential runs against gp.

mod bnf;
mod cases;
mod hostile;
mod pastes;
mod random;
mod reference;
mod tables;
mod units;

use std::path::PathBuf;

use anyhow::Result;
use rayon::prelude::*;

use crate::shell::{Run, bordeaux_tables, gp};

#[derive(clap::Args)]
pub struct Arguments {
    /// How many random fields
    #[arg(long, default_value_t = 600)]
    fields: u32,
    /// The seed of the random fields
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    seed: u32,
    /// Check the Bordeaux tables instead: those in DIR, or a copy fetched with pip
    #[arg(long, value_name = "DIR", group = "kind")]
    tables: Option<Option<PathBuf>>,
    /// Run this many generated pastes through each of gp and Sage instead
    #[arg(long, value_name = "COUNT", group = "kind")]
    pastes: Option<usize>,
    /// Test the bnf of classbound_bnfinit on the random fields instead
    #[arg(long, group = "kind")]
    bnf: bool,
    /// Give every key of every kind of certificate hostile values instead
    #[arg(long, group = "kind")]
    hostile: bool,
    /// Compare orders, moduli and S-units on the random fields instead
    #[arg(long, group = "kind")]
    moduli: bool,
    /// Compare class groups from subfields on random abelian fields instead
    #[arg(long, group = "kind")]
    abelian: bool,
    /// The same on random splitting fields instead
    #[arg(long, group = "kind")]
    galois: bool,
    /// Check every row of the table of abelian fields instead
    #[arg(long, group = "kind")]
    reference: bool,
    /// Compare real cyclotomic fields with over 64 real places with their cyclotomic units instead
    #[arg(long, group = "kind")]
    cyclotomic: bool,
    /// Search in a span wherever a field has one, and not only where it pays
    #[arg(long)]
    spans: bool,
    /// With --tables: how many fields to compare with bnfinit, for their least bounds and again for their units
    #[arg(long, default_value_t = 50_000, value_parser = clap::value_parser!(u32).range(1..))]
    sample: u32,
}

/// The search reads this variable.
const SPANS: &str = "CLASSBOUND_SPANS";

/// Runs this program again, since a running one cannot safely change its environment.
fn with_spans(arguments: impl Iterator<Item = String>) -> Result<()> {
    std::process::Command::new(std::env::current_exe()?).args(arguments).env(SPANS, "always").run()
}

pub fn run(arguments: &Arguments) -> Result<()> {
    if arguments.spans && std::env::var_os(SPANS).is_none() {
        return with_spans(std::env::args().skip(1));
    } else if let Some(count) = arguments.pastes {
        return pastes::run(count, arguments.seed);
    }
    match &arguments.tables {
        Some(directory) => {
            tables::run(&directory.clone().map_or_else(bordeaux_tables, Ok)?, 1, arguments.sample as usize)
        }
        None if arguments.bnf => bnf::run(arguments.fields, arguments.seed),
        None if arguments.hostile => hostile::run(),
        None if arguments.moduli => cases::moduli(arguments.fields, arguments.seed),
        None if arguments.abelian => cases::abelian(arguments.fields, arguments.seed),
        None if arguments.galois => cases::galois(arguments.fields, arguments.seed),
        None if arguments.reference => reference::run(),
        None if arguments.cyclotomic => cases::cyclotomic(arguments.seed),
        None => random::run(arguments.fields, arguments.seed),
    }
}

pub fn short() -> Result<()> {
    random::run(80, 1)?;
    with_spans(["crosscheck", "--fields", "19", "--seed", "2"].map(String::from).into_iter())?;
    hostile::run()?;
    bnf::run(19, 1)?;
    cases::moduli(50, 1)?;
    cases::abelian(10, 1)?;
    cases::galois(10, 1)?;
    pastes::run(6000, 1)?;
    tables::run(&bordeaux_tables()?, 97, 1000)
}

/// Runs each line after `oracle.gp`, shared among the cores, and gives the lines printed.
fn ask_gp(lines: &[String]) -> Result<Vec<String>> {
    ask_gp_after("", lines)
}

/// The same, with some more definitions.
fn ask_gp_after(definitions: &str, lines: &[String]) -> Result<Vec<String>> {
    let share =
        |lines: &[String]| gp(&format!("{}\n{definitions}\n{}", include_str!("oracle.gp"), lines.join("\n")));
    let outputs =
        lines.par_chunks(lines.len().div_ceil(8).max(1)).map(share).collect::<Result<Vec<String>>>()?;
    Ok(outputs.iter().flat_map(|output| output.lines().map(str::to_owned)).collect())
}
