//! Numbered lines of bounded length, with any line ending.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read};

use classbound_arith::{Error, ErrorKind};

use super::{Entry, scan};
use crate::MAX_TEXT_BYTES;
use crate::paste::without_colours;

pub(super) struct Line {
    pub number: u64,
    pub text: String,
    /// Why the text is missing.
    pub fault: Option<Error>,
}

impl Line {
    pub fn refusal(&self) -> Option<Entry> {
        self.fault.clone().map(|error| Entry { line: self.number, label: None, text: Err(error) })
    }
}

pub(super) fn too_long() -> Error {
    Error::limit("the text is above the limit of 16 MiB for one line or one field")
}

pub(super) struct Lines<R> {
    reader: BufReader<R>,
    returned: VecDeque<Line>,
    last_number: u64,
    after_carriage_return: bool,
    ended: bool,
}

impl<R: Read> Lines<R> {
    pub fn new(source: R) -> Self {
        Self {
            reader: BufReader::new(source),
            returned: VecDeque::new(),
            last_number: 0,
            after_carriage_return: false,
            ended: false,
        }
    }

    /// The furthest line that was read, even if it has been put back.
    pub fn last_number(&self) -> u64 {
        self.last_number
    }

    pub fn put_back(&mut self, lines: impl IntoIterator<Item = Line, IntoIter: DoubleEndedIterator>) {
        lines.into_iter().rev().for_each(|line| self.returned.push_front(line));
    }

    pub fn next(&mut self) -> Option<Line> {
        if self.ended || !self.returned.is_empty() {
            return self.returned.pop_front();
        }
        let mut bytes = Vec::new();
        let outcome = self.read_into(&mut bytes);
        self.ended = !matches!(outcome, Ok(true));
        let fault = match outcome {
            Ok(false) if bytes.is_empty() => return None,
            Ok(_) => (bytes.len() > MAX_TEXT_BYTES).then(too_long),
            Err(error) => Some(Error::new(ErrorKind::Io, format!("cannot read on: {error}"))),
        };
        self.last_number += 1;
        let mut text = if fault.is_some() { String::new() } else { decode(bytes) };
        if let std::borrow::Cow::Owned(plain) = without_colours(&text) {
            text = plain;
        }
        // Files that were joined end to end have a mark at each seam.
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        // After a comma, a backslash only says that more rows follow.
        if let Some(row) = text.trim_end().strip_suffix('\\').filter(|row| row.trim_end().ends_with(',')) {
            text.truncate(row.len());
        }
        // What is copied from a Markdown page comes between fences.
        if text.strip_prefix("```").is_some_and(|language| language.trim().chars().all(char::is_alphanumeric))
        {
            text.clear();
        }
        Some(Line { number: self.last_number, text, fault })
    }

    /// Says whether the line had an ending. It keeps little more than the limit of a long line.
    fn read_into(&mut self, bytes: &mut Vec<u8>) -> io::Result<bool> {
        loop {
            let buffer = match self.reader.fill_buf() {
                Ok([]) => return Ok(false),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                other => other?,
            };
            if std::mem::take(&mut self.after_carriage_return) && buffer[0] == b'\n' {
                self.reader.consume(1);
                continue;
            }
            let end = buffer.iter().position(|&byte| byte == b'\n' || byte == b'\r');
            if bytes.len() <= MAX_TEXT_BYTES {
                bytes.extend_from_slice(&buffer[..end.unwrap_or(buffer.len())]);
            }
            self.after_carriage_return = end.is_some_and(|end| buffer[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| end + 1);
            self.reader.consume(used);
            if end.is_some() {
                return Ok(true);
            }
        }
    }

    /// A line with those that continue it, without comments.
    ///
    /// An open bracket alone does not reach across a break between two operands, unless the second line closes
    /// it: otherwise one missing bracket would swallow the rest of the file.
    pub fn joined(&mut self, mut line: Line) -> Line {
        if line.text.trim_start().starts_with('{') && line.text.contains("\":") {
            return line;
        }
        line.text.truncate(scan::without_comment(&line.text).len());
        let mut depth = scan::depth_change(&line.text);
        // Oscar prints the base field on a line of its own.
        let awaits_base =
            |text: &str| scan::is_one_field(text) && text.contains("polynomial") && !text.contains("over");
        while depth > 0 || scan::ends_in_operator(&line.text) || awaits_base(&line.text) {
            let Some(next) = self.next() else { break };
            let code = scan::without_comment(&next.text).trim();
            if code.is_empty() && next.fault.is_none() {
                continue;
            }
            let change = scan::depth_change(code);
            let joins = scan::ends_in_operator(&line.text)
                || line.text.ends_with([',', '(', '[', '{'])
                || code.starts_with(['+', '-', '*', '/', '^', ','])
                || code.starts_with("over") && awaits_base(&line.text);
            if next.fault.is_some() || !(joins || change < 0) {
                self.put_back([next]);
                break;
            }
            depth += change;
            if line.text.len() > MAX_TEXT_BYTES {
                line.fault = Some(too_long());
                line.text.clear();
            }
            line.text.extend(["\n", code]);
        }
        line
    }
}

/// UTF-8, or else the Western code page of Windows.
pub fn decode(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes)
        .unwrap_or_else(|error| encoding_rs::WINDOWS_1252.decode(error.as_bytes()).0.into_owned())
}
