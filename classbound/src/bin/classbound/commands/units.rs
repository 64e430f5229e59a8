//! `units`: the units, the regulator and the narrow class group.

use clap::Args;
use classbound::request::{Command, Request};

use super::shared::prove;
use crate::failure::Failure;
use crate::flags::{self, Common, Digits, Hypothesis, OrderFlag, Outputs, Source, System, Work};
use crate::text::{self, scripts};

#[derive(Args)]
#[command(mut_arg("squares", flags::for_least_bound))]
pub struct Arguments {
    /// The field, such as 'x^3 - 2'; - reads standard input
    #[arg(allow_hyphen_values = true, value_parser = flags::not_an_option, required_unless_present = "from", conflicts_with = "from")]
    field: Option<String>,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    hypothesis: Hypothesis,
    #[command(flatten)]
    order: OrderFlag,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    digits: Digits,
    /// Write the units for this system
    #[arg(long, value_enum, conflicts_with = "json")]
    format: Option<System>,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    work: Work,
}

impl Arguments {
    pub fn run(&self) -> Result<(), Failure> {
        let start = Request { field: self.field.clone(), ..flags::bare(Command::Units) };
        let request = flags::request(
            start,
            &[&self.source, &self.hypothesis, &self.order, &self.common, &self.digits, &self.work],
        )?;
        prove(&request, &self.outputs, |report| match self.format {
            Some(system) => scripts::units(report, system),
            None => text::report(report),
        })
    }
}
