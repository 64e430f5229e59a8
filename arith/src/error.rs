//! The one error type.

use crate::Polynomial;

/// What went wrong, for a program to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text could not be read.
    Syntax,
    /// The text was read, but does not define a number field over Q.
    NotAField,
    /// The polynomial has a factor.
    Reducible,
    /// The input is past a documented limit.
    Limit,
    /// An option or an argument has a wrong value.
    Argument,
    /// A certificate is malformed, or does not prove its bound.
    Certificate,
    /// The caller stopped the run.
    Cancelled,
    /// A file could not be read or written.
    Io,
    /// A self-check failed, so no bound is given. This is a bug.
    Internal,
}

impl ErrorKind {
    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::NotAField => "not_a_field",
            Self::Reducible => "reducible",
            Self::Limit => "limit",
            Self::Argument => "argument",
            Self::Certificate => "certificate",
            Self::Cancelled => "cancelled",
            Self::Io => "io",
            Self::Internal => "internal",
        }
    }
}

/// A refusal, with a message that names the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Error {
    kind: ErrorKind,
    message: String,
    factor: Option<Box<Polynomial>>,
}

impl Error {
    /// An error of this kind.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), factor: None }
    }

    /// The kind.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    #[doc(hidden)]
    pub fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    #[doc(hidden)]
    pub fn internal(what: &str) -> Self {
        Self::new(ErrorKind::Internal, format!("a self-check failed ({what}); please report this input"))
    }

    #[doc(hidden)]
    pub fn reducible(factor: Vec<dashu_int::IBig>) -> Self {
        let factor = Polynomial::primitive(factor);
        let error = Self::new(
            ErrorKind::Reducible,
            format!("the polynomial is reducible: it has the factor {factor}"),
        );
        Self { factor: Some(factor.into()), ..error }
    }

    /// The one that shows a polynomial to be reducible.
    #[doc(hidden)]
    pub fn factor(&self) -> Option<&Polynomial> {
        self.factor.as_deref()
    }
}
