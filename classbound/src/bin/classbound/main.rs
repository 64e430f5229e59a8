//! The `classbound` command: a thin shell over the library's one request.

mod commands;
mod failure;
mod files;
mod flags;
mod progress;
mod text;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;
use classbound::request::STACK_BYTES;
use commands::Arguments;
use failure::{Failure, tell};

// Small fields make many short-lived vectors, and spend a third of their time in the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn run(arguments: Arguments) -> Result<(), Failure> {
    let threads = arguments.threads.map_or(0, usize::from);
    // With this thread in the pool, one thread means no hand-overs at all.
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread().stack_size(STACK_BYTES);
    pool.build_global().map_err(|error| {
        Failure::Usage(format!("cannot start the threads ({error}); try fewer with --threads"))
    })?;
    arguments.command.run()
}

/// After an `alarm`, classbound.gp closes the pipe and waits. Only a write shows that, so this writes empty lines.
fn end_when_unread() {
    loop {
        std::thread::sleep(Duration::from_millis(250));
        if writeln!(io::stdout()).is_err() {
            std::process::exit(1);
        }
    }
}

/// A number among the flags may take arithmetic on threads, as `nextprime` does. That must not start the global pool, whose
/// size is one of the flags.
fn arguments() -> Arguments {
    let words: Vec<OsString> = commands::with_signs_kept(std::env::args_os()).collect();
    let has_a_call = words.iter().any(|word| word.as_encoded_bytes().contains(&b'('));
    let own_pool = || rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(STACK_BYTES).build().ok();
    match has_a_call.then(own_pool).flatten() {
        Some(pool) => pool.install(|| Arguments::parse_from(words)),
        None => Arguments::parse_from(words),
    }
}

fn main() -> ExitCode {
    let arguments = arguments();
    let is_for_gp = arguments.for_gp;
    if is_for_gp {
        // Without the thread, gp only waits longer.
        let _ = std::thread::Builder::new().spawn(end_when_unread);
    }
    let (message, status) = match run(arguments) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Failure::Reported) => return ExitCode::FAILURE,
        Err(Failure::Output(error)) => (format!("cannot write the results: {error}"), 1),
        Err(Failure::Refused(error)) => (error.to_string(), 1),
        Err(Failure::Usage(message)) => (message, 2),
    };
    if is_for_gp {
        let _ = writeln!(io::stdout(), "classbound: error: {message}");
    } else {
        tell(format_args!("error: {message}"));
    }
    ExitCode::from(status)
}
