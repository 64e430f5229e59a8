//! Finds the fields in a file, as a stream and in bounded memory. docs/input.md lists the layouts.
//!
//! This only cuts the file into the texts of fields; [`parse`](crate::parse) reads each.

mod columns;
mod lines;
mod list;
mod scan;

use std::collections::VecDeque;
use std::io::Read;

use columns::{Columns, Table};
pub use lines::decode;
use lines::{Line, Lines};
use list::List;

use crate::{Error, ErrorKind};

/// How many lines may stand above the header of a table.
const MOST_TITLE_LINES: usize = 20;

/// One field of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The line where it starts, counted from 1.
    pub line: u64,
    /// Its label, if the file has labels.
    pub label: Option<String>,
    /// The text of the field, or why there is none.
    pub text: Result<String, Error>,
}

impl Entry {
    fn refused(line: u64, message: impl Into<String>) -> Self {
        Self { line, label: None, text: Err(Error::new(ErrorKind::Syntax, message)) }
    }
}

/// The fields of a file in UTF-8: one to a line, lists, CSV, TSV, JSON Lines, PARI's tables or LMFDB downloads.
#[non_exhaustive]
pub struct Entries<R> {
    lines: Lines<R>,
    layout: Layout,
    /// From an LMFDB `columns = […]` line, or from the titles in a comment.
    columns: Option<Columns>,
    /// Whether `columns` came from a line of code, so that all but the data is code too.
    is_script: bool,
    in_block_comment: Option<&'static str>,
}

enum Layout {
    Unknown,
    Statements,
    Table(Table),
    List(List),
    Ended,
}

impl<R: Read> Entries<R> {
    /// Reads no further ahead than it must, so it can follow a pipe.
    pub fn new(source: R) -> Self {
        Self {
            lines: Lines::new(source),
            layout: Layout::Unknown,
            columns: None,
            is_script: false,
            in_block_comment: None,
        }
    }

    /// Takes a header and the title above it, if there is one before the first field.
    fn find_header(&mut self) -> Layout {
        let (mut seen, mut titles) = (VecDeque::new(), 0);
        while titles < MOST_TITLE_LINES && seen.len() < 1000 {
            let Some(line) = self.lines.next() else { break };
            if let Some(table) = Table::from_header(&line.text) {
                return Layout::Table(table);
            }
            let code = scan::without_comment(&line.text).trim();
            let is_blank = code.trim_matches([',', ';', '\t']).is_empty();
            let is_data = line.fault.is_some()
                || (!is_blank
                    && (scan::list_start(code).is_some()
                        || code.starts_with('{')
                        || crate::parse(code).is_ok()));
            titles += usize::from(!is_blank);
            seen.push_back(line);
            if is_data {
                break;
            }
        }
        let is_header = |text: &str| {
            text.contains([',', ';', '\t'])
                && text.contains(char::is_alphabetic)
                && !text.contains(['^', '[', '(', '#', '\\', '/', '{'])
        };
        if let Some(first) =
            seen.front_mut().filter(|first| is_header(&first.text) && crate::parse(&first.text).is_err())
        {
            first.fault =
                Some(Error::new(ErrorKind::Syntax, format!("if this is a header, {}", columns::MISSING)));
        }
        self.lines.put_back(seen);
        Layout::Statements
    }

    /// Passes over a comment, keeping any column titles in it.
    fn is_comment(&mut self, text: &str) -> bool {
        let opened = [("/*", "*/"), ("#=", "=#")]
            .into_iter()
            .find(|(open, _)| text.starts_with(open) && !text.starts_with("#=="));
        let closer = self.in_block_comment.or(opened.map(|marks| marks.1));
        self.in_block_comment = closer.filter(|closer| !text.contains(closer));
        let is_comment = closer.is_some() || scan::without_comment(text).is_empty();
        if is_comment && !self.is_script {
            self.columns = Columns::from_comment(text).or(self.columns.take());
        }
        is_comment
    }

    /// Reads what starts on this line: a field, or something that changes the layout.
    fn statement(&mut self, mut line: Line) -> Option<Entry> {
        if line.fault.is_some() {
            return line.refusal();
        }
        let text = line.text.trim();
        if self.is_comment(text)
            || text.trim_matches([',', ';', '\t', ' ']).is_empty()
            || scan::declares_ring(text)
        {
            return None;
        }
        if let Some(columns) = self.columns.as_ref().filter(|_| text.contains('\t') && !self.is_script) {
            return Table::new(columns.clone(), '\t').row(line, &mut self.lines);
        }
        if let Some((name, start)) = scan::list_start(text) {
            let body = text[start..].to_owned();
            if name == "columns" {
                let statement = self.lines.joined(Line { text: format!("[{body}"), ..line });
                (self.columns, self.is_script) = (Columns::from_list(&statement.text), true);
                let missing =
                    self.columns.is_none().then(|| Entry::refused(statement.number, columns::MISSING));
                self.layout = if missing.is_some() { Layout::Ended } else { Layout::Statements };
                return missing;
            }
            if (name == "data" || !self.is_script) && list::holds_fields(&body, &mut self.lines) {
                self.layout = Layout::List(List::new(line.number, body, self.is_script));
                return None;
            }
        }
        if self.is_script {
            return None;
        }
        line = self.lines.joined(line);
        line.refusal().or_else(|| Some(columns::item(line.number, &line.text, None)))
    }
}

impl<R: Read> Iterator for Entries<R> {
    type Item = Entry;

    fn next(&mut self) -> Option<Entry> {
        loop {
            let entry = match &mut self.layout {
                Layout::Ended => return None,
                Layout::Unknown => {
                    self.layout = self.find_header();
                    None
                }
                Layout::Table(table) => table.row(self.lines.next()?, &mut self.lines),
                Layout::List(list) => {
                    let entry = list.next(&mut self.lines, self.columns.as_ref());
                    if entry.is_none() {
                        // What follows the data of a download is helper code.
                        self.layout = if self.is_script { Layout::Ended } else { Layout::Statements };
                    }
                    entry
                }
                Layout::Statements => match self.lines.next() {
                    Some(line) => self.statement(line),
                    None => {
                        self.layout = Layout::Ended;
                        let end = self.lines.last_number();
                        match (self.is_script, self.in_block_comment) {
                            (true, _) => Some(Entry::refused(end, "the file ends before its `data = [`")),
                            (_, Some(closer)) => Some(Entry::refused(
                                end,
                                format!("the file ends inside a comment, before `{closer}`"),
                            )),
                            _ => None,
                        }
                    }
                },
            };
            if entry.is_some() {
                return entry;
            }
        }
    }
}
