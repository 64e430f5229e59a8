//! How a command fails, and how it says so.

use std::fmt::Display;
use std::io::{self, Write};

use classbound::Error;

/// Why a command did not succeed.
pub enum Failure {
    Refused(Error),
    Usage(String),
    /// Standard output failed.
    Output(io::Error),
    /// The cause has been printed already.
    Reported,
}

impl Failure {
    pub fn usage(cause: impl ToString) -> Self {
        Self::Usage(cause.to_string())
    }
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
pub fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "classbound: {message}");
}
