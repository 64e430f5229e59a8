//! What the commands on one field have in common.

use std::io::{self, Write};
use std::path::Path;

use classbound::request::Request;
use classbound::{MAX_TEXT_BYTES, Part, Report, Share};

use crate::failure::{Failure, tell};
use crate::files::{Destination, read_text};
use crate::flags::Outputs;
use crate::progress::with_bar;

pub fn print(text: &str) -> Result<(), Failure> {
    Ok(writeln!(io::stdout(), "{text}")?)
}

pub fn do_part(request: &Request, part: Part, as_json: bool) -> Result<(), Failure> {
    let share = with_bar(request, |options, _| request.share(part, options))?;
    let Share { ranges, proved, recorded, .. } = share;
    print(&match as_json {
        true => share.to_json(part),
        false => format!(
            "Part {part}: did {proved} of the {ranges} pieces, and found {recorded} recorded already. Run without --part for the result."
        ),
    })
}

/// Proves a report, writes its certificate and prints it. `text` is its form unless JSON is asked for.
pub fn prove(
    request: &Request,
    outputs: &Outputs,
    text: impl FnOnce(&Report) -> String,
) -> Result<(), Failure> {
    if let Some(part) = request.part {
        if outputs.certificate.is_some() {
            tell("a part gives no result, so no certificate is written");
        }
        return do_part(request, part, outputs.json);
    }
    let destination = outputs.certificate.as_deref().map(Destination::check).transpose()?;
    let report = with_bar(request, |options, _| request.report(options))?;

    // Neither failure may lose the other output.
    let saved = destination.map_or(Ok(()), |file| file.write(&(report.certificate().to_json() + "\n")));
    let printed = print(&if outputs.json { report.to_json() } else { text(&report) });
    saved?;
    printed
}

/// The field, unless it comes `from` a certificate, and the ideals. A dash among those stands for the lines of standard input.
pub fn field_and_ideals(
    words: &[&String],
    from: Option<&Path>,
) -> Result<(Option<String>, Vec<String>), Failure> {
    let dash = Path::new("-");
    if words.iter().filter(|word| **word == "-").count() + usize::from(from == Some(dash)) > 1 {
        return Err(Failure::usage("standard input can be read only once"));
    }
    let (field, words) = words.split_at(usize::from(from.is_none()));

    let mut ideals = Vec::new();
    for word in words {
        if *word != "-" {
            ideals.push(word.trim_start().into());
            continue;
        }
        let text = read_text(dash, MAX_TEXT_BYTES)?;
        // GP's comment states what a list of generators assumes.
        let is_ideal = |line: &&str| {
            !line.trim().is_empty() && !["/*", "\\\\"].iter().any(|mark| line.starts_with(mark))
        };
        ideals.extend(text.split(['\n', '\r']).filter(is_ideal).map(String::from));
    }
    Ok((field.first().map(|field| field.trim_start_matches(' ').into()), ideals))
}
