//! `bound`: a bound for one field.

use clap::Args;
use classbound::Report;
use classbound::request::Command;

use super::shared::prove;
use crate::failure::Failure;
use crate::flags::{self, Avoided, Choice, Common, FieldText, Level, Outputs, Work};
use crate::text;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    field: FieldText,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    level: Level,
    #[command(flatten)]
    avoided: Avoided,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    work: Work,
}

impl Arguments {
    pub fn run(&self) -> Result<(), Failure> {
        let request = flags::request(
            flags::bare(Command::Bound),
            &[&self.field, &self.choice, &self.level, &self.avoided, &self.common, &self.work],
        )?;
        prove(&request, &self.outputs, text)
    }
}

/// The report, with a word on `classgroup` where that takes at most some seconds.
fn text(report: &Report) -> String {
    let largest_log = if report.degree <= 3 { 150.0 } else { 110.0 };
    let is_within_reach = report.degree <= 32 && report.log_discriminant < largest_log;
    let mut lines = text::report_lines(report);
    let is_plain = report.order.is_none() && report.modulus.is_none();
    if is_within_reach && is_plain && report.bound.class_group.is_none() && report.bound.ideals != Some(0) {
        lines.push((
            "See also",
            "`classbound classgroup` proves the class group of this field, and its least bound.".into(),
        ));
    }
    text::aligned(&lines)
}
