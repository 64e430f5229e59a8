//! `classgroup`: the class group, its generators and the least bound.

use clap::Args;
use classbound::request::{Command, Request};

use super::shared::prove;
use crate::failure::{Failure, tell};
use crate::flags::{self, Common, FieldText, Hypothesis, Level, Outputs, Subfields, Work};
use crate::text;

#[derive(Args)]
#[command(mut_arg("squares", flags::for_least_bound))]
pub struct Arguments {
    #[command(flatten)]
    field: FieldText,
    /// Prove the narrow class group too
    #[arg(long)]
    narrow: bool,
    #[command(flatten)]
    subfields: Subfields,
    #[command(flatten)]
    hypothesis: Hypothesis,
    #[command(flatten)]
    level: Level,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    work: Work,
}

impl Arguments {
    pub fn run(&self) -> Result<(), Failure> {
        let start = Request {
            narrow: self.narrow,
            advise: Some(|advice| tell(advice)),
            ..flags::bare(Command::Classgroup)
        };
        let request = flags::request(
            start,
            &[&self.field, &self.subfields, &self.hypothesis, &self.level, &self.common, &self.work],
        )?;
        prove(&request, &self.outputs, text::report)
    }
}
