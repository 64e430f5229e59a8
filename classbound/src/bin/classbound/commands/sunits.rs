//! `sunits`: the S-class group and the S-units.

use clap::Args;
use classbound::request::{Command, Request};

use super::shared::{field_and_ideals, prove};
use crate::failure::Failure;
use crate::flags::{self, Common, Digits, Hypothesis, Outputs, Source, System};
use crate::text::{self, scripts};

#[derive(Args)]
#[command(mut_arg("squares", |squares| squares.hide(true)))]
pub struct Arguments {
    /// The field, such as 'x^3 - 2'. It may be left out after --from
    #[arg(value_name = "FIELD", required_unless_present = "from")]
    first: Option<String>,
    /// S is the prime ideals that divide any of these, such as 6 or '(11, x - 5)'; - reads them from the lines of standard input. With none, S is empty
    #[arg(value_name = "IDEAL")]
    ideals: Vec<String>,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    hypothesis: Hypothesis,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    digits: Digits,
    /// Write the S-units for this system
    #[arg(long, value_enum, conflicts_with = "json")]
    format: Option<System>,
    #[command(flatten)]
    outputs: Outputs,
}

impl Arguments {
    pub fn run(&self) -> Result<(), Failure> {
        let words: Vec<&String> = self.first.iter().chain(&self.ideals).collect();
        let (field, ideals) = field_and_ideals(&words, self.source.from.as_deref())?;
        let start = Request { field, ideals, ..flags::bare(Command::Sunits) };
        let mut request =
            flags::request(start, &[&self.source, &self.hypothesis, &self.common, &self.digits])?;
        request.find_field_among_ideals();

        prove(&request, &self.outputs, |report| match self.format {
            Some(system) => scripts::units(report, system),
            None => text::report(report),
        })
    }
}
