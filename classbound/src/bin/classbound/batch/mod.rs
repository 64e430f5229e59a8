//! `batch`: each thread takes the next field, and the results leave in input order.

mod output;
mod record;

use std::path::Path;
use std::sync::{Arc, Barrier, Mutex, PoisonError};

use classbound::{Entries, Entry, Error, Field, Method, Options, Report, storage};
use output::Output;

use crate::arguments::Compute;
use crate::files::{self, Destination, io_error};
use crate::{Failure, arguments};

pub fn run(arguments: &arguments::Batch) -> Result<(), Failure> {
    let common = &arguments.common;
    // Each field takes the primes that concern it.
    if let Some(composite) = common.primes.iter().find(|prime| !prime.is_probable_prime()) {
        return Err(Failure::Usage(format!("{composite} in --primes is not a prime")));
    }
    let (options, form) = task(arguments)?;
    let known = common.known().hints(common.primes.iter().cloned()).narrow(form.has_narrow);
    let compute = |field: &Field, options: &Options<'_>| match arguments.compute {
        Compute::Bound => field.bound(options),
        Compute::Classgroup => field.class_group(options),
        Compute::Units => field.units(options),
        Compute::Rank => field.rank(arguments.prime.unwrap_or_default(), options),
    };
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
            let mut result = text.and_then(|text| compute(&Field::parse_with(text, &known)?, &options));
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

fn task(arguments: &arguments::Batch) -> Result<(Options<'static>, record::Form), Failure> {
    let arguments::Batch { choice, compute, narrow, .. } = arguments;
    let has_rank = *compute == Compute::Rank;
    let has_group = !has_rank && (*compute != Compute::Bound || choice.method() == Method::Least);
    if has_rank {
        arguments.common.refuse_squares()?;
    }
    if has_rank != arguments.prime.is_some() {
        return Err(Failure::Usage("--prime goes with --compute rank".into()));
    } else if has_rank && (choice.method.is_some() || choice.hypothesis.unconditional) {
        return Err(Failure::Usage(
            "a rank starts from the best bound under GRH, so it takes no --method or --unconditional".into(),
        ));
    } else if *compute != Compute::Bound && choice.method.is_some_and(|method| method != Method::Least) {
        return Err(Failure::Usage("--method chooses a bound, so it goes only with --compute bound".into()));
    } else if *narrow && !has_group {
        return Err(Failure::Usage("--narrow needs the class group; add --compute classgroup".into()));
    }
    let has_units = *compute == Compute::Units;
    let form = record::Form {
        format: arguments.format,
        has_group,
        has_narrow: *narrow || has_units,
        has_units,
        has_rank,
    };
    Ok((arguments.digits.applied(choice.options(&arguments.common)?.narrow(*narrow)), form))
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
