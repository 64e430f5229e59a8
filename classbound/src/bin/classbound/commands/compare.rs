//! `compare`: the bound of every method side by side.

use std::path::PathBuf;

use clap::Args;
use classbound::request::Command;
use classbound::{Error, Integer, Method, Report, Size};

use super::shared::print;
use crate::failure::Failure;
use crate::files::Destination;
use crate::flags::{self, Common, FieldText};
use crate::progress::with_bar;
use crate::text::{aligned, assumptions, field_lines, generate, plot, scientific, short_number};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    field: FieldText,
    #[command(flatten)]
    common: Common,
    /// Print one JSON object, from method name to result
    #[arg(long)]
    json: bool,
    /// Draw the bounds, and the test function that proves each
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

impl Arguments {
    pub fn run(&self) -> Result<(), Failure> {
        let destination = self.plot.as_deref().map(Destination::check).transpose()?;
        let request = flags::request(flags::bare(Command::Compare), &[&self.field, &self.common])?;
        let comparison = with_bar(&request, |options, _| request.comparison(options))?;

        let by_method =
            |(name, result): &(&str, Result<Report, Error>)| Some((name.parse().ok()?, result.clone()));
        let saved = destination.map_or(Ok(()), |file| {
            file.write(&plot::svg(&Vec::from_iter(comparison.0.iter().filter_map(by_method)))?)
        });
        let printed = print(&if self.json { comparison.to_json() } else { text(&comparison.0) });
        saved?;
        printed
    }
}

fn text(rows: &[(&str, Result<Report, Error>)]) -> String {
    let proved = || rows.iter().filter_map(|(method, result)| Some((*method, result.as_ref().ok()?)));
    let Some((_, last)) = proved().next_back() else { return String::new() };
    let bdf = proved().find(|row| row.0 == Method::Bdf.name()).map(|row| row.1.bound.value.ln());
    let columns = |name: &str, bound: &str, ideals: &str, ratio: &str, rest: &str| {
        format!("{name:<14}{bound:>13}{ideals:>12}{ratio:>14}   {rest}")
    };
    let row = |name: &str, bound: &Integer, ideals: Option<u64>, rest: &str| {
        let ratio = bdf
            .map(|bdf| bound.ln() - bdf)
            .map(|log| if log < 11.0 { format!("{:.3}", log.exp()) } else { scientific(log) });
        columns(
            name,
            &short_number(bound),
            &ideals.map_or("-".into(), |count| count.to_string()),
            ratio.as_deref().unwrap_or("-"),
            rest,
        )
    };
    let mut heading = field_lines(last);
    heading.push(("Proved", generate("T", last.bound.subgroup)));
    let mut lines =
        vec![aligned(&heading), String::new(), columns("Method", "T", "Ideals", "Ratio to bdf", "Assumes")];
    lines.extend(rows.iter().map(|(method, result)| match result {
        Ok(report) => row(method, &report.bound.value, report.bound.ideals, &assumptions(report)),
        Err(error) => format!("{method:<14}{error}"),
    }));
    let size = Size::Discriminant(last.discriminant.clone());
    if let Ok(result) = classbound::apriori(last.degree, Some(last.signature.0), &size, last.bound.subgroup) {
        let theorem = format!("Theorem {}", result.theorem);
        let bounds = [
            ("12 log^2", result.bach_bound),
            ("4.01 log^2", result.earlier_bound),
            (&theorem, result.theorem_bound),
            ("apriori", result.bound),
        ];
        lines.push("\nFrom the degree and the discriminant alone:".into());
        lines.extend(bounds.map(|(name, bound)| row(name, &bound.into(), None, "GRH")));
    }
    lines.join("\n")
}
