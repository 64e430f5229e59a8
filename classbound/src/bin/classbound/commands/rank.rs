//! `rank`: the rank of the class group at one prime.

use clap::Args;
use classbound::request::{Command, Request};

use super::shared::prove;
use crate::failure::Failure;
use crate::flags::{self, Common, FieldText, Hypothesis, Outputs, Work};
use crate::text;

#[derive(Args)]
// It is still parsed, so that the refusal can give its reason.
#[command(mut_arg("squares", |squares| squares.hide(true)))]
pub struct Arguments {
    #[command(flatten)]
    field: FieldText,
    /// The prime: the rank is the number of cyclic factors whose order it divides
    #[arg(long, value_name = "L", value_parser = flags::prime)]
    prime: u64,
    #[command(flatten)]
    hypothesis: Hypothesis,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    work: Work,
}

impl Arguments {
    pub fn run(&self) -> Result<(), Failure> {
        let start = Request { prime: Some(self.prime), ..flags::bare(Command::Rank) };
        prove(
            &flags::request(start, &[&self.field, &self.hypothesis, &self.common, &self.work])?,
            &self.outputs,
            text::report,
        )
    }
}
