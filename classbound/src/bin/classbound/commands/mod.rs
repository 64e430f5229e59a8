//! One file for each command, with its arguments, its run and its text.

mod apriori;
mod batch;
mod bound;
mod classgroup;
mod compare;
mod generators;
mod gp;
mod log;
mod rank;
mod shared;
mod sunits;
mod units;
mod verify;

use std::ffi::OsString;
use std::io::{self, Write};

use clap::{CommandFactory, Parser, Subcommand, value_parser};
use classbound::request::MOST_THREADS;

use crate::failure::Failure;

const EXAMPLES: &str = "\
Examples:
  classbound bound 'x^3 - nextprime(10^20)' --certificate cubic.json
  classbound verify cubic.json
  classbound classgroup 'x^3 - nextprime(10^20)'
  classbound units 'x^3 - nextprime(10^20)'
  classbound log 'x^2 + 3299' '(11, x - 1)' --generator
  classbound classgroup 'x^2 + 27' --order x
  classbound classgroup 'x^2 - 2' --modulus 14 --real-places all
  classbound sunits 'x^3 - 1000003' 2 3 '(11, x - 5)'
  classbound rank 'x^2 + 3299' --prime 3
  classbound compare 'polcyclo(101)' --plot witnesses.svg
  classbound generators 'x^2 + 1000003' --format sage
  classbound batch fields.csv --format csv
  classbound apriori --degree 2 --bits 2048

Exit status: 0 for success, 1 for a refused field or certificate, 2 for wrong usage.";

/// Finds and proves a bound T such that the prime ideals of norm at most T generate the class group of a
/// number field, under GRH. For a field of moderate size it also proves the class group and the units, with or without GRH,
/// and for a larger one the rank of the class group at a prime.
#[derive(Parser)]
#[command(name = "classbound", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// How many threads to use [default: one for each core]. Results do not depend on it
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..=MOST_THREADS as i64), display_order = 100)]
    pub threads: Option<u16>,
    /// For classbound.gp: write errors to standard output, and end when nobody reads it
    #[arg(long, global = true, hide = true)]
    pub for_gp: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Prove a bound for one field
    Bound(bound::Arguments),
    /// Prove the class group, and the least norm up to which prime ideals generate it
    Classgroup(classgroup::Arguments),
    /// Prove the units, the regulator and the narrow class group
    Units(units::Arguments),
    /// Prove the class of an ideal, and whether it is principal
    Log(log::Arguments),
    /// Prove the S-class group and the S-units
    Sunits(sunits::Arguments),
    /// Prove the rank of the class group at one prime
    Rank(rank::Arguments),
    /// Prove a bound, the class group, the units or a rank for each field in a file
    Batch(batch::Arguments),
    /// Show the bound of every method side by side
    Compare(compare::Arguments),
    /// List the prime ideals up to the bound, each as (p, a)
    Generators(generators::Arguments),
    /// Check a certificate, trusting nothing in it
    Verify(verify::Arguments),
    /// Bound from the degree and the size of the discriminant alone
    Apriori(apriori::Arguments),
    /// Print a file of GP, for `read` in gp
    Script {
        /// Which one
        name: gp::Script,
    },
    /// For classbound.gp: answer one request
    #[command(hide = true)]
    Answer(gp::Answer),
    /// For the classbound.gp of earlier releases: print the data of a bnf
    #[command(hide = true)]
    BnfData(gp::BnfData),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    pub fn run(self) -> Result<(), Failure> {
        match self {
            Self::Bound(arguments) => arguments.run(),
            Self::Classgroup(arguments) => arguments.run(),
            Self::Units(arguments) => arguments.run(),
            Self::Log(arguments) => arguments.run(),
            Self::Sunits(arguments) => arguments.run(),
            Self::Rank(arguments) => arguments.run(),
            Self::Batch(arguments) => arguments.run(),
            Self::Compare(arguments) => arguments.run(),
            Self::Generators(arguments) => arguments.run(),
            Self::Verify(arguments) => arguments.run(),
            Self::Apriori(arguments) => arguments.run(),
            Self::Script { name } => name.print(),
            Self::Answer(arguments) => arguments.run(),
            Self::BnfData(arguments) => arguments.run(),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "classbound", &mut script);
                Ok(io::stdout().write_all(&script)?)
            }
        }
    }
}

/// Puts a space before each ideal that starts with a minus sign.
///
/// Clap would take it for a flag. If a list may hold such values, clap takes all the later flags into the list too.
pub fn with_signs_kept(words: impl Iterator<Item = OsString>) -> impl Iterator<Item = OsString> {
    let mut takes_ideals = false;
    words.map(move |word| {
        takes_ideals |= word == "log" || word == "sunits";
        let is_signed =
            |text: &&str| text.starts_with('-') && !text.starts_with("--") && !matches!(*text, "-" | "-h");
        match word.to_str().filter(is_signed) {
            Some(text) if takes_ideals => format!(" {text}").into(),
            _ => word,
        }
    })
}
