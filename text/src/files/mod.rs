//! Finds the fields in a file, as a stream and in bounded memory. docs/input.md lists the layouts.
//!
//! This only cuts the file into the texts of fields; [`parse`](crate::parse) reads each.

mod cado;
mod cells;
mod json;
mod lines;
mod list;
mod program;
mod rows;
mod scan;
mod table;

use std::collections::VecDeque;
use std::io::Read;

use classbound_arith::{Error, ErrorKind};
pub use lines::decode;
use lines::{Line, Lines};
use list::List;
use program::Program;
use rows::{Choice, Titles};
use table::Table;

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
    /// The text of the field, after any lines that it depends on, or why there is none.
    pub text: Result<String, Error>,
}

impl Entry {
    fn refused(line: u64, message: impl Into<String>) -> Self {
        Self { line, label: None, text: Err(Error::new(ErrorKind::Syntax, message)) }
    }
}

/// The fields of a file in UTF-8: lines, programs, lists, rows, tables, JSON, LMFDB downloads or CADO-NFS files.
#[non_exhaustive]
pub struct Entries<R> {
    lines: Lines<R>,
    layout: Layout,
    choice: Choice,
    /// From an LMFDB `columns = […]` line, or from a comment.
    titles: Option<Titles>,
    /// Whether all but one list is code or metadata, as in a download.
    is_download: bool,
    has_integer_rows: bool,
    in_block_comment: Option<&'static str>,
    program: Program,
    ready: VecDeque<Entry>,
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
        let (choice, titles, is_download, in_block_comment, program, ready) = Default::default();
        Self {
            lines: Lines::new(source),
            layout: Layout::Unknown,
            choice,
            titles,
            is_download,
            has_integer_rows: false,
            in_block_comment,
            program,
            ready,
        }
    }

    /// Takes each row's field from the column with this title, or with this number, counted from 1.
    #[must_use]
    pub fn column(mut self, title_or_number: &str) -> Self {
        self.choice.column = Some(title_or_number.into());
        self
    }

    /// Reads each integer as the discriminant of a quadratic field.
    #[must_use]
    pub fn discriminants(mut self) -> Self {
        self.choice.discriminants = true;
        self
    }

    /// Takes a header and the title above it, if there is one before the first field.
    fn find_header(&mut self) -> Layout {
        let (mut seen, mut titles) = (Vec::<Line>::new(), 0);
        while titles < MOST_TITLE_LINES && seen.len() < 1000 {
            let Some(line) = self.lines.next() else { break };
            if let Some(table) = Table::from_header(&line.text, &self.choice) {
                return Layout::Table(table);
            }
            let code = scan::without_comment(&line.text).trim();
            let is_blank = code.trim_matches([',', ';', '\t']).is_empty();
            let is_data = line.fault.is_some() || !is_blank && table::is_data(code);
            titles += usize::from(!is_blank);
            seen.push(line);
            if is_data {
                break;
            }
        }
        let header = seen
            .iter()
            .enumerate()
            .rev()
            .skip(1)
            .find_map(|(index, line)| Some((index, Table::from_words(&line.text)?)));
        let (skipped, layout) =
            header.map_or((0, Layout::Statements), |(index, table)| (index + 1, Layout::Table(table)));
        self.lines.put_back(seen.drain(skipped..));
        layout
    }

    /// Passes over a comment, keeping any column titles in it.
    fn is_comment(&mut self, text: &str) -> bool {
        let opened = [("/*", "*/"), ("#=", "=#")]
            .into_iter()
            .find(|(open, _)| text.starts_with(open) && !text.starts_with("#=="));
        let closer = self.in_block_comment.or(opened.map(|marks| marks.1));
        self.in_block_comment = closer.filter(|closer| !text.contains(closer));
        let is_comment = closer.is_some() || scan::without_comment(text).is_empty();
        if is_comment && !self.is_download {
            let words = text.trim_start_matches(['#', '\\', '/', ' ']);
            let titles = Titles::from_list(words)
                .unwrap_or_else(|| Titles::new(&words.split('\t').collect::<Vec<_>>()));
            if self.choice.named_in(&titles).is_some() && (titles.count() > 1 || words.starts_with('[')) {
                self.titles = Some(titles);
            }
        }
        is_comment
    }

    fn give(&mut self, entry: Option<Entry>) {
        if let Some(entry) = entry {
            self.ready.extend(self.program.flush());
            self.ready.push_back(self.program.in_context(entry));
        }
    }

    /// Reads what starts on this line: a field, or something that changes the layout.
    fn statement(&mut self, line: Line) {
        let text = line.text.trim();
        if line.fault.is_some() {
            return self.give(line.refusal());
        } else if self.is_comment(text) || text.trim_matches([',', ';', '\t', ' ']).is_empty() {
            return;
        }
        if let Some(titles) = self.titles.as_ref().filter(|_| text.contains('\t') && !self.is_download) {
            let entry = Table::new(titles.clone(), '\t').row(line, &mut self.lines, &self.choice);
            return self.give(entry);
        }
        if let Some((name, start)) = scan::list_start(text) {
            let body = text[start..].to_owned();
            if name == "columns" {
                return self.read_titles(Line { text: format!("[{body}"), ..line });
            }
            if (name == "data" || !self.is_download)
                && list::holds_fields(name, &body, &mut self.lines, &self.choice)
            {
                self.layout = Layout::List(List::new(line.number, body, self.is_download));
                return;
            }
        }
        if self.is_download {
            return;
        }
        if let Some(pair) = cado::starts(text).then(|| cado::read(&line, &mut self.lines)).flatten() {
            self.ready.extend(self.program.flush());
            return self.ready.extend(pair);
        }
        if let Some((number, body)) = json::data_list(&line, &mut self.lines, &self.choice) {
            (self.layout, self.is_download) = (Layout::List(List::new(number, body, false)), true);
            return;
        }
        let line = self.lines.joined(line);
        self.field_or_row(&line);
    }

    fn read_titles(&mut self, line: Line) {
        let statement = self.lines.joined(line);
        (self.titles, self.is_download) = (Titles::from_list(&statement.text), true);
        if !self.titles.as_ref().is_some_and(|titles| self.choice.is_settled_by(titles)) {
            self.layout = Layout::Ended;
            self.give(Some(Entry::refused(statement.number, rows::MISSING)));
        }
    }

    /// The integers of a line, unless the next line has as many. Then they are the columns of a table.
    fn list_of_discriminants<'a>(&mut self, text: &'a str) -> Option<Vec<&'a str>> {
        let integers =
            cells::integers(text).filter(|_| self.choice.discriminants && self.choice.column.is_none())?;
        if integers.len() > 1 && !text.ends_with(',') && !self.has_integer_rows {
            let next = std::iter::from_fn(|| self.lines.next())
                .find(|line| !line.text.trim().is_empty() || line.fault.is_some());
            let row = next.as_ref().and_then(|next| cells::integers(scan::without_comment(&next.text)));
            self.has_integer_rows = row.is_some_and(|row| row.len() == integers.len());
            self.lines.put_back(next);
        }
        (!self.has_integer_rows).then_some(integers)
    }

    fn field_or_row(&mut self, line: &Line) {
        let (number, text) = (line.number, line.text.trim());
        let is_list = cells::numbers(scan::after_assignment(text.trim_end_matches(';')))
            .is_some_and(|entries| cells::look_like_discriminants(&entries));
        if line.fault.is_some() {
            self.give(line.refusal());
        } else if let Some(integers) = self.list_of_discriminants(text) {
            integers.into_iter().for_each(|integer| self.give(Some(self.choice.item(number, integer, None))));
        } else if !is_list && !rows::is_json_object(text) && self.program.claims(text) {
            self.ready.extend(self.program.take(number, text));
        } else if scan::is_one_field(text) {
            self.give(Some(Entry { line: number, label: None, text: Ok(text.into()) }));
        } else {
            self.give(Some(self.choice.item(number, text.trim_end_matches([';', ',']), None)));
        }
    }

    fn end(&mut self) {
        self.layout = Layout::Ended;
        self.ready.extend(self.program.flush());
        let message = match self.in_block_comment {
            _ if self.is_download => "the file ends before its `data = [`".into(),
            Some(closer) => format!("the file ends inside a comment, before `{closer}`"),
            None => return,
        };
        self.ready.push_back(Entry::refused(self.lines.last_number(), message));
    }
}

impl<R: Read> Iterator for Entries<R> {
    type Item = Entry;

    fn next(&mut self) -> Option<Entry> {
        while self.ready.is_empty() {
            match &mut self.layout {
                Layout::Ended => return None,
                Layout::Unknown => self.layout = self.find_header(),
                Layout::Table(table) => {
                    self.ready.extend(table.row(self.lines.next()?, &mut self.lines, &self.choice))
                }
                Layout::List(list) => {
                    let (choice, titles) = (&self.choice, self.titles.as_ref());
                    let entry = list.next(&mut self.lines, &|line, text| choice.item(line, text, titles));
                    if entry.is_none() {
                        // What follows the data of a download is helper code.
                        self.layout = if self.is_download { Layout::Ended } else { Layout::Statements };
                    }
                    self.give(entry);
                }
                Layout::Statements => match self.lines.next() {
                    Some(line) => self.statement(line),
                    None => self.end(),
                },
            }
        }
        self.ready.pop_front()
    }
}
