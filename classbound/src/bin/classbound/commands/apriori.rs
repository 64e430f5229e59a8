//! `apriori`: bounds from the degree and the size of the discriminant alone.

use clap::{ArgGroup, Args};
use classbound::request::{Command, Request};
use classbound::{Apriori, ErrorKind, Integer, Subgroup};

use super::shared::print;
use crate::failure::{Failure, tell};
use crate::flags::{self, Squares};
use crate::text::{aligned, generate};

#[derive(Args)]
#[command(group(ArgGroup::new("size").required(true)))]
pub struct Arguments {
    /// The degree of the field
    #[arg(long, value_name = "N")]
    degree: u32,
    /// The natural logarithm of the absolute discriminant
    #[arg(long, value_name = "L", group = "size", allow_negative_numbers = true)]
    log_discriminant: Option<f64>,
    /// The discriminant itself, such as -23 or '2^1024 + 643'
    #[arg(long, value_name = "D", group = "size", allow_hyphen_values = true)]
    discriminant: Option<Integer>,
    /// The length of the discriminant in bits
    #[arg(long, value_name = "B", group = "size", alias = "discriminant-bits")]
    bits: Option<u64>,
    /// The number of real places [default: the bound holds for any]
    #[arg(long, value_name = "R")]
    r1: Option<u32>,
    #[command(flatten)]
    squares: Squares,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(&self) -> Result<(), Failure> {
        let start = Request {
            degree: Some(self.degree),
            r1: self.r1,
            log_discriminant: self.log_discriminant,
            discriminant: self.discriminant.clone(),
            bits: self.bits,
            ..flags::bare(Command::Apriori)
        };
        let result =
            flags::request(start, &[&self.squares])?.apriori().map_err(|error| match error.kind() {
                ErrorKind::Argument => Failure::usage(error),
                _ => error.into(),
            })?;
        if result.vacuous {
            tell(format_args!("warning: no field of degree {} has so small a discriminant", result.degree));
        }
        print(&if self.json { result.to_json() } else { text(&result) })
    }
}

fn text(result: &Apriori) -> String {
    let places = if result.real_places > 1 {
        format!(", at least {} real places", result.real_places)
    } else {
        String::new()
    };
    let test = if result.subgroup == Subgroup::Squares { 19 } else { 15 };
    let theorem = format!("Theorem {}", result.theorem);
    let by = result.ratio.map_or(theorem.clone(), |c| format!("test ({test}) with c = {c:.4}"));
    aligned(&[
        (
            "Fields",
            format!(
                "degree {}{places}, log |discriminant| at most {}",
                result.degree,
                (result.log_discriminant * 1e4).floor() / 1e4
            ),
        ),
        ("Proved", generate(result.bound, result.subgroup)),
        ("Assumes", "GRH".into()),
        ("By", by),
        (&theorem, result.theorem_bound.to_string()),
        ("4.01 log^2", result.earlier_bound.to_string()),
        ("12 log^2", format!("{} (Bach)", result.bach_bound)),
    ])
}
