//! `generators`: the prime ideals up to the bound, in the language of each system.

use std::io::{self, BufWriter, IsTerminal, Write};

use clap::Args;
use classbound::Generators;
use classbound::request::{Command, write_generators};

use crate::failure::{Failure, tell};
use crate::flags::{self, Avoided, Choice, Common, FieldText, Level, System};
use crate::progress::with_bar;
use crate::text::{self, scripts};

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
    /// The system that will read the list
    #[arg(long, value_enum, default_value_t)]
    format: System,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

impl Arguments {
    pub fn run(&self) -> Result<(), Failure> {
        let request = flags::request(
            flags::bare(Command::Generators),
            &[&self.field, &self.choice, &self.level, &self.avoided, &self.common],
        )?;
        with_bar(&request, |options, bar| {
            let field = request.field(options)?;
            let generators = field.generators(options)?;
            // The list and the bar cannot share a screen.
            if io::stdout().is_terminal() {
                bar.finish();
            }
            generators.report().notes.iter().for_each(tell);

            let mut output = BufWriter::new(io::stdout().lock());
            if self.json || self.format == System::Json {
                write_generators(generators, |piece| Ok::<_, Failure>(output.write_all(piece.as_bytes())?))?;
            } else {
                write_script(generators, self.format, &mut output)?;
            }
            writeln!(output)?;
            Ok(output.flush()?)
        })
    }
}

fn write_script(generators: Generators<'_>, system: System, output: &mut impl Write) -> Result<(), Failure> {
    let report = generators.report();
    let claim = format!("{} Assumes {}.", text::statement(report), text::assumptions(report));
    let opening = scripts::field(report, &claim, system) + scripts::integers(system);
    // GP reads a vector only from one line.
    let (first, separator, closing) = match system {
        System::Gp if report.assumes.is_empty() => ("", ", ", "]".into()),
        System::Gp => ("", ", ", format!("]\n{}", scripts::comment(&claim, system))),
        System::Magma => ("\n    ", ",\n    ", "\n];".into()),
        _ => ("\n    ", ",\n    ", "\n]".into()),
    };

    write!(output, "{opening}{}[", scripts::assignment("generators", system))?;
    for (place, ideal) in generators.enumerate() {
        let ideal = ideal?;
        let item = scripts::ideal(ideal.prime(), &ideal.element("x"), system);
        write!(output, "{}{item}", if place == 0 { first } else { separator })?;
    }
    Ok(write!(output, "{closing}")?)
}
