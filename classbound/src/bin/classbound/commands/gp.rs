//! `script`, `answer` and `bnf-data`: what gp needs.

use std::io::{self, Write};
use std::path::Path;

use clap::{Args, ValueEnum};
use classbound::MAX_TEXT_BYTES;
use classbound::request::{Command, Request};

use super::shared::print;
use crate::failure::Failure;
use crate::files::read_text;
use crate::flags::{self, Common, FieldText, Hypothesis};
use crate::progress::with_bar;

#[derive(Clone, Copy, ValueEnum)]
pub enum Script {
    /// The functions that call classbound from gp
    Gp,
    /// The independent checker of certificates
    CheckGp,
}

impl Script {
    pub fn print(self) -> Result<(), Failure> {
        let text = match self {
            Self::Gp => classbound_gp::INTERFACE,
            Self::CheckGp => classbound_gp::CHECKER,
        };
        Ok(io::stdout().write_all(text.as_bytes())?)
    }
}

#[derive(Args)]
pub struct Answer {
    /// The request in JSON; - reads standard input
    request: String,
}

impl Answer {
    pub fn run(&self) -> Result<(), Failure> {
        let text =
            if self.request == "-" { &read_text(Path::new("-"), 4 * MAX_TEXT_BYTES)? } else { &self.request };
        let request = Request::from_json(text)?;
        print(&with_bar(&request, |options, _| request.answer(options))?)
    }
}

#[derive(Args)]
pub struct BnfData {
    #[command(flatten)]
    field: FieldText,
    #[command(flatten)]
    hypothesis: Hypothesis,
    #[command(flatten)]
    common: Common,
}

impl BnfData {
    pub fn run(&self) -> Result<(), Failure> {
        let request =
            flags::request(flags::bare(Command::BnfData), &[&self.field, &self.hypothesis, &self.common])?;
        print(&with_bar(&request, |options, _| request.field(options)?.bnf_data(options))?)
    }
}
