//! `verify`: checks a certificate.

use std::path::PathBuf;

use clap::Args;
use classbound::Report;
use classbound::request::{Command, Request, Verdict};

use super::shared::{do_part, print};
use crate::failure::Failure;
use crate::flags::{self, Work};
use crate::progress::with_bar;
use crate::text;

#[derive(Args)]
pub struct Arguments {
    /// The certificate; - reads standard input
    file: PathBuf,
    #[command(flatten)]
    work: Work,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(&self) -> Result<(), Failure> {
        let start = Request {
            certificate: Some(flags::read_certificate(&self.file)),
            ..flags::bare(Command::Verify)
        };
        let request = flags::request(start, &[&self.work])?;
        if let (Some(part), Some(Ok(_))) = (request.part, &request.certificate) {
            return do_part(&request, part, self.json);
        }

        let verdict = with_bar(&request, |options, _| request.verdict(options));
        let printed = match &verdict.result {
            _ if self.json => print(&verdict.to_json()),
            Ok(report) => print(&text(report, &verdict)),
            Err(_) => Ok(()),
        };
        verdict.result?;
        printed
    }
}

fn text(report: &Report, Verdict { checked, ignored, .. }: &Verdict) -> String {
    let mut lines = vec![("Certificate", "valid".into())];
    lines.extend(text::report_lines(report));
    lines.push(("Checked", checked.join(", ")));
    if !ignored.is_empty() {
        let quoted: Vec<String> =
            ignored.iter().map(|key| format!("\"{:.40}\"", key.escape_debug().to_string())).collect();
        lines.push(("Not checked", quoted.join(", ")));
    }
    text::aligned(&lines)
}
