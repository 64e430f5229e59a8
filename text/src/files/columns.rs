//! Rows with named columns: CSV and TSV, JSON objects, LMFDB rows and rows of PARI's tables.

use std::collections::BTreeMap;
use std::io::Read;

use serde_json::value::RawValue;

use super::lines::{Line, Lines};
use super::{Entry, scan};
use crate::{Error, ErrorKind};

pub(super) const MISSING: &str = "there is no polynomial or coeffs column";
const FIELD_NAMES: [&str; 4] = ["polynomial", "coeffs", "coefficients", "defining polynomial"];
/// A quoted cell may span this many lines. Past that, its quote is taken for a mistake.
const MOST_LINES_IN_A_ROW: usize = 1000;

fn syntax(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, message)
}

#[derive(Clone)]
pub(super) struct Columns {
    count: usize,
    field: usize,
    label: Option<usize>,
}

impl Columns {
    fn new<S: AsRef<str>>(titles: &[S]) -> Option<Self> {
        // The LMFDB wraps each title as =HYPERLINK("…", "title").
        let name = |title: &S| {
            let title = title.as_ref().trim();
            let title = if title.starts_with("=HYPERLINK(") {
                title.rsplit('"').nth(1).unwrap_or(title)
            } else {
                title
            };
            title.trim_matches(['"', '\'', ' ']).to_lowercase().replace('_', " ")
        };
        let names: Vec<String> = titles.iter().map(name).collect();
        let find = |wanted: &str| names.iter().position(|name| name == wanted);
        Some(Self {
            count: names.len(),
            field: FIELD_NAMES.into_iter().find_map(find)?,
            label: find("label"),
        })
    }

    pub fn from_list(text: &str) -> Option<Self> {
        Self::new(&scan::top_level(scan::inside_brackets(text)?))
    }

    /// Titles as a list, or between tabs.
    pub fn from_comment(comment: &str) -> Option<Self> {
        let text = comment.trim_start_matches(['#', '\\', '/', ' ']);
        Self::from_list(text)
            .or_else(|| Self::new(&text.split('\t').collect::<Vec<_>>()).filter(|columns| columns.count > 1))
    }

    fn entry<S: AsRef<str>>(&self, line: u64, cells: &[S]) -> Entry {
        let cell =
            |index: usize| cells.get(index).map(|cell| cell.as_ref().trim()).filter(|cell| !cell.is_empty());
        let text = if (self.count..cells.len()).any(|index| cell(index).is_some()) {
            Err(syntax(format!(
                "the row has {} cells but the header has {}; quote a cell that holds commas",
                cells.len(),
                self.count
            )))
        } else {
            cell(self.field).ok_or_else(|| syntax("the row has no polynomial")).and_then(field_in_cell)
        };
        Entry { line, label: self.label.and_then(cell).map(str::to_owned), text }
    }
}

/// Undoes what spreadsheets and databases put around a cell, and refuses what they have spoilt.
fn field_in_cell(cell: &str) -> Result<String, Error> {
    let is_rounded = |word: &&str| {
        word.split_once("E+")
            .is_some_and(|(head, tail)| head.parse::<f64>().is_ok() && tail.parse::<u32>().is_ok())
    };
    if let Some(word) = cell.split([' ', '[', ']', ';']).flat_map(|word| word.rsplit(',')).find(is_rounded) {
        let shown = if cell.len() < 24 { cell } else { word };
        return Err(syntax(format!(
            "the cell holds {shown:.40}, a number that a spreadsheet has rounded; store the column as text"
        )));
    }
    if is_spreadsheet_error(cell) {
        return Err(syntax(format!(
            "the cell holds {cell:.12}: a spreadsheet took it for a formula; store the column as text"
        )));
    }
    let cell = cell
        .strip_prefix('=')
        .or_else(|| cell.strip_prefix('\'').filter(|rest| !rest.ends_with('\'')))
        .unwrap_or(cell);
    let bare = cell.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(cell);
    // One comma may be a decimal comma.
    let is_list = bare.matches(',').count() > 1
        && bare.bytes().all(|byte| byte.is_ascii_digit() || b"-,/ ".contains(&byte));
    Ok(if is_list { format!("[{bare}]") } else { without_inner_quotes(cell) })
}

fn is_spreadsheet_error(text: &str) -> bool {
    ["#NAME?", "#VALUE!", "#REF!", "#NUM!", "#DIV/0!", "#ERROR!", "#N/A"]
        .iter()
        .any(|error| text.starts_with(error))
}

/// JSON writers quote long coefficients.
fn without_inner_quotes(text: &str) -> String {
    if text.starts_with('[') { text.replace('"', "") } else { text.into() }
}

fn json_text(raw: &str) -> String {
    serde_json::from_str(raw).unwrap_or_else(|_| raw.into())
}

/// A line or a list item: a JSON object, a row, or the text of a field.
pub(super) fn item(line: u64, text: &str, columns: Option<&Columns>) -> Entry {
    let text = text.trim();
    if text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}'])) {
        return json_object(line, text);
    }
    let cells = scan::inside_brackets(text).map(scan::top_level);
    let text = match (cells.as_deref(), columns) {
        (Some(cells), Some(columns)) if cells.len() == columns.count => {
            return columns.entry(line, &cells.iter().map(|cell| json_text(cell)).collect::<Vec<_>>());
        }
        (Some(&[_, coefficients, _, _]), None) if coefficients.starts_with('[') => {
            format!("Pol({coefficients})")
        }
        // A download with one column has no brackets around its rows.
        (Some(_), Some(columns)) if columns.count > 1 => {
            return Entry::refused(line, format!("the row does not have {} columns", columns.count));
        }
        _ => without_inner_quotes(text),
    };
    Entry { line, label: None, text: Ok(text) }
}

fn json_object(line: u64, text: &str) -> Entry {
    let object: BTreeMap<String, &RawValue> = match serde_json::from_str(text) {
        Ok(object) => object,
        Err(error) => return Entry::refused(line, format!("malformed JSON: {error}")),
    };
    let (keys, values): (Vec<&String>, Vec<String>) = object
        .iter()
        .filter(|(_, value)| value.get() != "null")
        .map(|(key, value)| (key, json_text(value.get())))
        .unzip();
    match Columns::new(&keys) {
        Some(columns) => columns.entry(line, &values),
        None => Entry::refused(line, "the object has no polynomial or coeffs key"),
    }
}

/// CSV or TSV.
pub(super) struct Table {
    columns: Columns,
    delimiter: char,
}

impl Table {
    pub fn new(columns: Columns, delimiter: char) -> Self {
        Self { columns, delimiter }
    }

    pub fn from_header(text: &str) -> Option<Self> {
        if text.len() > 1 << 16
            || scan::without_comment(text).is_empty() && !text.starts_with("#,")
            || scan::list_start(text).is_some()
        {
            return None;
        }
        let attempt = |delimiter| Some(Self::new(Columns::new(&cells(text, delimiter, true)?)?, delimiter));
        ['\t', ';', ',']
            .into_iter()
            .filter_map(attempt)
            .max_by_key(|table| table.columns.count)
            .filter(|_| !text.starts_with('{'))
    }

    /// `None` for a blank row, a comment or a repeated header.
    pub fn row<R: Read>(&self, line: Line, lines: &mut Lines<R>) -> Option<Entry> {
        if line.fault.is_some() {
            return line.refusal();
        }
        let (mut text, mut more) = (line.text, Vec::new());
        let is_data = is_spreadsheet_error(&text)
            || (!text.starts_with("# ")
                && text.matches(self.delimiter).count() + 1 >= self.columns.count.max(2));
        if !is_data && scan::without_comment(&text).is_empty() {
            return None;
        }
        let mut row = cells(&text, self.delimiter, false);
        while row.is_none() && more.len() < MOST_LINES_IN_A_ROW && text.len() < 1 << 20 {
            let Some(next) = lines.next() else { break };
            text.extend(["\n", &next.text]);
            let closes = next.text.contains('"');
            more.push(next);
            row = closes.then(|| cells(&text, self.delimiter, false)).flatten();
        }
        let Some(mut row) = row else {
            lines.put_back(more);
            return Some(Entry::refused(line.number, "a quote is not closed"));
        };
        if row.len() > self.columns.count {
            row = cells(&text, self.delimiter, true).unwrap_or(row);
        }
        let is_header = row
            .get(self.columns.field)
            .is_some_and(|cell| FIELD_NAMES.iter().any(|name| name.eq_ignore_ascii_case(cell)));
        (!is_header && row.iter().any(|cell| !cell.trim().is_empty()))
            .then(|| self.columns.entry(line.number, &row))
    }
}

/// The cells of a row; `None` while a quoted cell is not properly closed.
///
/// With `bracketed`, a delimiter within brackets does not end a cell: people type `[5, 0, 1]` unquoted. No CSV
/// crate allows that.
fn cells(mut rest: &str, delimiter: char, bracketed: bool) -> Option<Vec<String>> {
    let mut cells = Vec::new();
    loop {
        let end = if let Some(quoted) = rest.trim_start_matches(' ').strip_prefix('"') {
            let mut end = quoted.find('"')?;
            while quoted[end + 1..].starts_with('"') {
                end += 2 + quoted[end + 2..].find('"')?;
            }
            cells.push(quoted[..end].replace("\"\"", "\""));
            rest = quoted[end + 1..].trim_start_matches(' ');
            (rest.is_empty() || rest.starts_with(delimiter)).then_some(0)?
        } else {
            let mut depth = 0;
            let end = rest.bytes().position(|byte| {
                depth += if bracketed { scan::depth_step(byte) } else { 0 };
                depth <= 0 && char::from(byte) == delimiter
            });
            let end = end.unwrap_or(rest.len());
            cells.push(rest[..end].to_owned());
            end
        };
        match rest[end..].strip_prefix(delimiter) {
            Some(after) => rest = after,
            None => return Some(cells),
        }
    }
}
