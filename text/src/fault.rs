//! Errors that know their place in the text.

use classbound_arith::{Error, ErrorKind};

/// Deeper nesting could exhaust the stack.
pub(crate) const MAX_DEPTH: usize = 200;

/// An error, and the byte of the text where it lies.
#[derive(Debug)]
pub(crate) struct Fault {
    pub kind: ErrorKind,
    message: String,
    pub offset: usize,
}

impl Fault {
    pub fn syntax(offset: usize, message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Syntax, message: message.into(), offset }
    }

    pub fn not_a_field(offset: usize, message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::NotAField, ..Self::syntax(offset, message) }
    }

    pub fn limit(offset: usize, message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Limit, ..Self::syntax(offset, message) }
    }

    pub fn too_deep(offset: usize) -> Self {
        Self::limit(offset, format!("the nesting is deeper than the limit of {MAX_DEPTH}"))
    }

    pub fn product_or_call(offset: usize) -> Self {
        Self::syntax(offset, "this could be a product or a call; write * for a product")
    }

    pub fn smaller_order(offset: usize) -> Self {
        Self::not_a_field(offset, "this is an order that may not be maximal; give its field")
    }

    /// In a program, the cause is often in a line that the field does not need.
    pub fn in_program(mut self) -> Self {
        if self.kind != ErrorKind::Limit {
            self.message += "; paste only the lines that define the field";
        }
        self
    }

    pub fn located(self, text: &str) -> Error {
        let before = text.get(..self.offset).unwrap_or(text);
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        let place = match before.matches('\n').count() {
            0 => format!("column {column}"),
            lines => format!("line {}, column {column}", lines + 1),
        };
        Error::new(self.kind, format!("{} (at {place})", self.message))
    }
}

/// Gives an error of arithmetic the position of its operator.
pub(crate) fn at<T>(offset: usize, result: Result<T, Error>) -> Result<T, Fault> {
    result.map_err(|error| Fault { kind: error.kind(), message: error.to_string(), offset })
}
