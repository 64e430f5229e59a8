//! The `classbound` command.

mod arguments;
mod batch;
mod commands;
mod files;
mod further;
mod ideals;
mod plot;
mod progress;
mod readable;
mod scripts;

use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Duration;

use arguments::{Arguments, Command, Script};
use clap::{CommandFactory, Parser};
use classbound::Error;

// Small fields make many short-lived vectors, and spend a third of their time in the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Why a command did not succeed.
enum Failure {
    Refused(Error),
    Usage(String),
    /// Standard output failed.
    Output(io::Error),
    /// The cause has been printed already.
    Reported,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Writes a line to standard error, which may be closed.
fn tell(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "classbound: {message}");
}

fn run(arguments: Arguments) -> Result<(), Failure> {
    let threads = arguments.threads.map_or(0, usize::from);
    // With this thread in the pool, one thread means no hand-overs at all.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread().stack_size(8 << 20);
    pool.build_global().map_err(|error| {
        Failure::Usage(format!("cannot start the threads ({error}); try fewer with --threads"))
    })?;
    match arguments.command {
        Command::Bound(arguments) => commands::bound(&arguments),
        Command::Classgroup(arguments) => commands::class_group(&arguments),
        Command::Units(arguments) => further::units(&arguments),
        Command::Log(arguments) => further::log(&arguments),
        Command::Rank(arguments) => commands::rank(&arguments),
        Command::BnfData(arguments) => further::bnf_data(&arguments),
        Command::Batch(arguments) => batch::run(&arguments),
        Command::Compare(arguments) => commands::compare(&arguments),
        Command::Generators(arguments) => commands::generators(&arguments),
        Command::Verify(arguments) => commands::verify(&arguments),
        Command::Apriori(arguments) => commands::apriori(arguments),
        Command::Script { name: Script::Gp } => {
            Ok(io::stdout().write_all(include_bytes!("../../../gp/classbound.gp"))?)
        }
        Command::Script { name: Script::CheckGp } => {
            Ok(io::stdout().write_all(include_bytes!("../../../gp/check.gp"))?)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "classbound", &mut script);
            Ok(io::stdout().write_all(&script)?)
        }
    }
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

fn main() -> ExitCode {
    let arguments = Arguments::parse();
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
