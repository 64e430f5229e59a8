//! `batch`: each thread takes the next field, and the results leave in input order.

mod output;
mod record;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Barrier, Mutex, PoisonError};

use clap::{Args, ValueEnum};
use classbound::request::{Command, Request};
use classbound::{Entries, Entry, Error, Method, Report, storage};
use output::Output;
use record::{Form, TableFormat};

use crate::failure::{Failure, tell};
use crate::files::{self, Destination, io_error};
use crate::flags::{self, Avoided, Choice, Common, Digits, Flags, Level, Subfields};

#[derive(Args)]
pub struct Arguments {
    /// Lines, a program, a list, rows, a table, JSON, an LMFDB download or a CADO-NFS file; - reads standard input
    file: PathBuf,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    level: Level,
    #[command(flatten)]
    avoided: Avoided,
    #[command(flatten)]
    common: Common,
    /// What to prove for each field
    #[arg(long, value_enum, default_value_t)]
    compute: Compute,
    /// The prime of --compute rank
    #[arg(long, value_name = "L", value_parser = flags::prime, required_if_eq("compute", "rank"))]
    prime: Option<u64>,
    /// Prove the narrow class group too. It needs the class group
    #[arg(long)]
    narrow: bool,
    #[command(flatten)]
    subfields: Subfields,
    #[command(flatten)]
    digits: Digits,
    /// The column that holds the field: its title, or its number counted from 1
    #[arg(long, value_name = "NAME_OR_NUMBER", value_parser = column)]
    column: Option<String>,
    /// Read each integer as the discriminant of a quadratic field
    #[arg(long)]
    discriminants: bool,
    /// The form of the results
    #[arg(long, value_enum, default_value_t)]
    format: TableFormat,
    /// The same as --format jsonl
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Write a certificate for each field into this directory
    #[arg(long, value_name = "DIR")]
    certificates: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Compute {
    #[default]
    Bound,
    Classgroup,
    Units,
    Rank,
}

fn column(text: &str) -> Result<String, &'static str> {
    if text.trim().is_empty() || text.parse() == Ok(0) {
        Err("columns have a title, or a number from 1")
    } else {
        Ok(text.into())
    }
}

impl Arguments {
    pub fn run(&self) -> Result<(), Failure> {
        let request = self.request()?;
        if request.subfields && request.method.is_some() {
            tell("--subfields gives no bound, so --method has no effect");
        }
        let has_units = self.compute == Compute::Units;
        let form = Form {
            format: self.format,
            has_group: request.method() == Method::Least,
            has_narrow: self.narrow || has_units && !request.has_level(),
            has_level: request.has_level(),
            has_units,
            has_subfields: request.subfields,
            has_rank: self.compute == Compute::Rank,
        };
        run(self, &request, form)
    }

    /// What is asked of each field.
    fn request(&self) -> Result<Request, Failure> {
        let command = match self.compute {
            Compute::Bound if self.subfields.subfields => Command::Classgroup,
            Compute::Bound => Command::Bound,
            Compute::Classgroup => Command::Classgroup,
            Compute::Units => Command::Units,
            Compute::Rank => Command::Rank,
        };
        let mut request = Request { prime: self.prime, narrow: self.narrow, ..flags::bare(command) };
        [&self.choice as &dyn Flags, &self.level, &self.avoided, &self.common, &self.subfields, &self.digits]
            .iter()
            .for_each(|flags| flags.add_to(&mut request));

        // Each field takes the primes that concern it.
        if let Some(composite) = request.primes.iter().find(|prime| !prime.is_probable_prime()) {
            return Err(Failure::Usage(format!("{composite} in --primes is not a prime")));
        }
        request.hints.append(&mut request.primes);

        request.check_for_batch().map_err(Failure::usage)?;
        flags::request(request, &[])
    }
}

fn run(arguments: &Arguments, request: &Request, form: Form) -> Result<(), Failure> {
    let options = &request.options(None);
    let mut entries = Entries::new(files::open(&arguments.file)?);
    if let Some(column) = &arguments.column {
        entries = entries.column(column);
    }
    if arguments.discriminants {
        entries = entries.discriminants();
    }
    let entries = Mutex::new(entries.fuse().zip(0..));
    if let Some(directory) = &arguments.certificates {
        std::fs::create_dir_all(directory).map_err(|error| io_error("create", directory, error))?;
        storage::probe(directory).map_err(|error| io_error("write to", directory, error.kind()))?;
    }

    let output = Arc::new(Output::new(record::header(form)));
    output.start_helpers();
    // A thread that starts its loop from within another's field would wait for that field for ever.
    let all_started = Barrier::new(rayon::current_num_threads());
    rayon::broadcast(|_| {
        all_started.wait();
        let next = || entries.lock().unwrap_or_else(PoisonError::into_inner).next();
        while let Some((entry, index)) = next() {
            let text = entry.text.as_deref().map_err(Error::clone);
            let mut result = text.and_then(|text| request.report_on(text, options));
            let mut certificate = None;
            if let (Some(directory), Ok(report)) = (&arguments.certificates, &result) {
                match save(directory, &entry, report) {
                    Ok(name) => certificate = Some(name),
                    Err(error) => result = Err(error),
                }
            }
            let line = record::line(form, &entry, &result, certificate.as_deref());
            if !output.deliver(index, line, result.is_ok()) {
                break;
            }
        }
    });
    output.finish()
}

/// The name holds a hash of the text, so that no run overwrites the different certificate of another.
fn save(directory: &Path, entry: &Entry, report: &Report) -> Result<String, Error> {
    let text = report.certificate().to_json() + "\n";
    let name = format!("line-{}-{}.json", entry.line, classbound::fingerprint(&text));
    let path = directory.join(&name);
    // The same certificate may be there already, read-only or from another user.
    if !std::fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
        Destination(path).write(&text)?;
    }
    Ok(name)
}
