//! Tables with a header: CSV, TSV, and columns between pipes or spaces.

use std::io::Read;

use super::lines::{Line, Lines};
use super::rows::{Choice, Titles};
use super::{Entry, cado, cells, scan};
use crate::paste::prompt_length;
use crate::paste::vocabulary::{is_constructor, is_word};

/// A quoted cell may span this many lines. Past that, its quote is taken for a mistake.
const MOST_LINES_IN_A_ROW: usize = 1000;
/// A dump of PostgreSQL, which holds the LMFDB, has a line of these under its header.
const COLUMN_TYPES: [&str; 9] =
    ["text", "smallint", "integer", "bigint", "numeric", "boolean", "jsonb", "real", "double precision"];

pub(super) struct Table {
    pub titles: Titles,
    delimiter: char,
}

impl Table {
    pub fn new(titles: Titles, delimiter: char) -> Self {
        Self { titles, delimiter }
    }

    /// The table of a header that names the field's column.
    pub fn from_header(text: &str, choice: &Choice) -> Option<Self> {
        Self::readings(text)
            .filter(|table| choice.named_in(&table.titles).is_some())
            .max_by_key(|table| table.titles.count())
    }

    /// The table of a line that is all words, so that it can be nothing but a header.
    pub fn from_words(text: &str) -> Option<Self> {
        let is_wordy = text.contains(char::is_alphabetic)
            && !text.contains(['^', '[', '(', '#', '\\', '/', '{', '=', '*', '+', '²', '³']);
        let has_number = |table: &Self| {
            split(text, table.delimiter, false)
                .is_some_and(|cells| cells.iter().any(|cell| cells::is_integer(cell.trim())))
        };
        let tables = Self::readings(text).filter(|table| {
            is_wordy && table.delimiter != ' ' && table.titles.count() > 1 && !has_number(table)
        });
        tables.max_by_key(|table| table.titles.count())
    }

    fn readings(text: &str) -> impl Iterator<Item = Self> {
        let is_code = text.len() > 1 << 16
            || scan::without_comment(text).is_empty() && !text.starts_with("#,")
            || scan::list_start(text).is_some()
            || text.starts_with('{');
        // Spaces part titles only where nothing else does, and never those of a sentence or a statement.
        let is_spaced = !text.contains([',', ';', '\t', '|', '=', '(', '^', '.', ':'])
            && text.split_whitespace().count() <= 12;
        let delimiters = [' ', '|', '\t', ';', ',']
            .into_iter()
            .filter(move |&delimiter| !is_code && (delimiter != ' ' || is_spaced));
        delimiters.filter_map(move |delimiter| {
            Some(Self::new(Titles::new(&split(text, delimiter, true)?), delimiter))
        })
    }

    /// `None` for a blank row, a comment, a rule or a repeated header.
    pub fn row<R: Read>(&self, line: Line, lines: &mut Lines<R>, choice: &Choice) -> Option<Entry> {
        if line.fault.is_some() {
            return line.refusal();
        }
        let (mut text, mut more) = (line.text, Vec::new());
        let is_data = cells::is_spreadsheet_error(&text)
            || (!text.starts_with("# ")
                && text.matches(self.delimiter).count() + 1 >= self.titles.count().max(2));
        if !is_data && scan::without_comment(&text).is_empty() || text.chars().all(|c| "-=+|: ".contains(c)) {
            return None;
        }
        if self.delimiter == ' ' {
            let is_header = split(&text, ' ', false).is_some_and(|cells| self.titles.are(&cells));
            return (!is_header)
                .then(|| choice.item(line.number, scan::without_comment(&text), Some(&self.titles)));
        }
        let mut row = split(&text, self.delimiter, false);
        while row.is_none() && more.len() < MOST_LINES_IN_A_ROW && text.len() < 1 << 20 {
            let Some(next) = lines.next() else { break };
            text.extend(["\n", &next.text]);
            let closes = next.text.contains('"');
            more.push(next);
            row = closes.then(|| split(&text, self.delimiter, false)).flatten();
        }
        let Some(mut row) = row else {
            lines.put_back(more);
            return Some(Entry::refused(line.number, "a quote is not closed"));
        };
        if row.len() > self.titles.count() {
            row = split(&text, self.delimiter, true).unwrap_or(row);
        }
        let is_types = row.iter().all(|cell| COLUMN_TYPES.contains(&cell.trim_end_matches("[]")));
        (!is_types && !self.titles.are(&row) && row.iter().any(|cell| !cell.is_empty()))
            .then(|| choice.row(line.number, &row, Some(&self.titles)))
    }
}

/// Whether a line holds data, so that no header can follow. A title may mention a polynomial, but among words.
pub(super) fn is_data(code: &str) -> bool {
    let is_prose = scan::words(code).any(|(word, rest)| {
        is_word(word)
            && !is_constructor(word)
            && rest.starts_with(' ')
            && rest.trim_start().starts_with(char::is_alphabetic)
    });
    let has_field = cells::is_polynomial(code)
        || cells::is_linear(code)
        || code.contains(['[', '{'])
        || !code.contains(char::is_alphabetic);
    has_field && (!is_prose || scan::is_one_field(code))
        || prompt_length(code).is_some()
        || cado::starts(code)
}

/// The cells of a row; `None` while a quoted cell is not properly closed.
///
/// With `bracketed`, a delimiter within brackets does not end a cell: people type `[5, 0, 1]` unquoted. No CSV
/// crate allows that.
fn split(mut rest: &str, delimiter: char, bracketed: bool) -> Option<Vec<String>> {
    match delimiter {
        ' ' => return Some(rest.split_whitespace().map(str::to_owned).collect()),
        // A table in Markdown has a pipe at each end.
        '|' => rest = rest.trim().strip_prefix('|').and_then(|inner| inner.strip_suffix('|')).unwrap_or(rest),
        _ => {}
    }
    let mut cells = Vec::new();
    loop {
        let end = if let Some(quoted) = rest.trim_start_matches(' ').strip_prefix('"') {
            let mut end = quoted.find('"')?;
            while quoted[end + 1..].starts_with('"') {
                end += 2 + quoted[end + 2..].find('"')?;
            }
            cells.push(quoted[..end].replace("\"\"", "\"").trim().to_owned());
            rest = quoted[end + 1..].trim_start_matches(' ');
            (rest.is_empty() || rest.starts_with(delimiter)).then_some(0)?
        } else {
            let mut depth = 0;
            let end = rest.bytes().position(|byte| {
                depth += if bracketed { scan::depth_step(byte) } else { 0 };
                depth <= 0 && char::from(byte) == delimiter
            });
            let end = end.unwrap_or(rest.len());
            cells.push(rest[..end].trim().to_owned());
            end
        };
        match rest[end..].strip_prefix(delimiter) {
            Some(after) => rest = after,
            None => return Some(cells),
        }
    }
}
