//! A list of fields or of rows, which may span any number of lines.

use std::collections::VecDeque;
use std::io::Read;

use super::lines::{Lines, too_long};
use super::rows::Choice;
use super::{Entry, cells, scan};
use crate::MAX_TEXT_BYTES;

/// Makes the entry of an item that starts on a line.
type ItemReader<'a> = &'a dyn Fn(u64, &str) -> Entry;

/// Whether these are the cells of one row, and not several fields or rows.
fn is_row(items: &[String], choice: &Choice) -> bool {
    let is_nested = |item: &String| item.starts_with(['[', '{', '<']) || scan::inside_row(item).is_some();
    let is_field = |item: &String| cells::is_polynomial(item) || cells::is_linear(item);
    if choice.column.is_some() || choice.discriminants {
        return !items.iter().all(is_nested)
            && (choice.column.is_some() || !items.iter().all(|item| cells::is_integer(item)));
    }
    let is_label = |item: &String| {
        cells::is_integer(item)
            || !item.is_empty() && item.chars().all(|c| c.is_alphanumeric() || ". _".contains(c))
    };
    let is_flat = |item: &String| !is_nested(item) || cells::numbers(item).is_some() || item == "[]";
    items.iter().any(|item| is_label(item) && !is_field(item))
        || items.iter().all(is_flat)
            && items.iter().any(is_nested)
            && items.iter().any(is_field)
            && cells::candidates(items).len() == 1
}

/// Whether the list that starts with `body` holds fields, and not the coefficients or the table row of one.
pub(super) fn holds_fields<R: Read>(name: &str, body: &str, lines: &mut Lines<R>, choice: &Choice) -> bool {
    let whole = format!("[{body}");
    if let Some(inner) = scan::inside_brackets(scan::without_comment(&whole)).filter(|_| name.is_empty()) {
        let items: Vec<String> = scan::top_level(inner, b',').into_iter().map(cells::unquote).collect();
        if is_row(&items, choice) {
            return false;
        }
    }
    if choice.discriminants {
        return true;
    }
    let code = |text: &str| scan::without_comment(text).trim_matches([' ', '\t', '\\']).to_owned();
    let (mut start, mut seen) = (code(body), Vec::new());
    while start.is_empty() && seen.len() < 1000 {
        let Some(line) = lines.next() else { break };
        start = code(&line.text);
        seen.push(line);
    }
    lines.put_back(seen);
    let mut depth = 0;
    let end = scan::unquoted(&start).find(|&(_, byte)| {
        depth += scan::depth_step(byte);
        depth < 0 || (depth == 0 && byte == b',')
    });
    let first = start[..end.map_or(start.len(), |end| end.0)].trim_matches(['"', '\'']);
    let numeric_functions = ["nextprime", "next_prime", "NextPrime", "factorial", "Factorial", "e", "E"];
    let mut names =
        first.split(|c: char| !c.is_alphabetic() && c != '_' && c != '$').filter(|name| !name.is_empty());
    !first.starts_with(|c: char| c.is_ascii_digit())
        && (first.is_empty()
            || first.starts_with(['[', '{', '<'])
            || scan::inside_row(first).is_some()
            || first == "*")
        || names.any(|name| !numeric_functions.contains(&name))
}

pub(super) struct List {
    opened_on: u64,
    /// The rest of the first line, until it is scanned.
    first: Option<String>,
    /// A download has a row to a line, so a damaged row ends with its line.
    row_to_a_line: bool,
    /// The line being scanned, its number, and how far the scan has come.
    current: (String, u64, usize),
    /// The item being gathered, and the line where it starts.
    item: (String, u64),
    depth: i64,
    closed: bool,
    ready: VecDeque<Entry>,
}

impl List {
    pub fn new(opened_on: u64, body: String, row_to_a_line: bool) -> Self {
        let (current, item) = Default::default();
        Self {
            opened_on,
            first: Some(body),
            row_to_a_line,
            current,
            item,
            depth: 0,
            closed: false,
            ready: VecDeque::new(),
        }
    }

    pub fn next<R: Read>(&mut self, lines: &mut Lines<R>, read: ItemReader<'_>) -> Option<Entry> {
        while self.ready.is_empty() && !self.closed {
            if self.current.2 < self.current.0.len() {
                self.scan(lines, read);
                continue;
            }
            // An item that lacks a bracket must not swallow the rest of the list.
            let is_flat = !self.item.0.contains(['[', '{', '<', '"']) && self.item.0.ends_with(',');
            if self.depth != 0 && (is_flat || (self.row_to_a_line && !self.item.0.ends_with('\\'))) {
                self.end_item(read);
            }
            let (text, number) = if let Some(body) = self.first.take() {
                (body, self.opened_on)
            } else if let Some(line) = lines.next() {
                self.ready.extend(line.refusal());
                (line.text, line.number)
            } else {
                // The last item may be cut short too, so it is not read.
                let message = format!(
                    "the list that opens on line {} is never closed: is the file cut short?",
                    self.opened_on
                );
                self.ready.push_back(Entry::refused(
                    if self.item.0.is_empty() { lines.last_number() } else { self.item.1 },
                    message,
                ));
                self.closed = true;
                break;
            };
            self.current = (scan::without_comment(&text).trim().to_owned(), number, 0);
            if !self.item.0.is_empty() && !self.current.0.is_empty() {
                let goes_on =
                    self.current.0.starts_with(['+', '-', '*', '/', '^']) && !self.item.0.ends_with('\\');
                self.item.0.push(if goes_on { ' ' } else { '\n' });
            }
        }
        self.ready.pop_front()
    }

    /// Reads to the end of the item or of the line.
    fn scan<R: Read>(&mut self, lines: &mut Lines<R>, read: ItemReader<'_>) {
        let (rest, number) = (&self.current.0[self.current.2..], self.current.1);
        let depth = &mut self.depth;
        let stop = scan::unquoted(rest).find(|&(_, byte)| {
            // A stray round bracket spoils its item, but cannot close the list.
            *depth = (*depth + scan::depth_step(byte)).max(if byte == b']' { -1 } else { 0 });
            *depth < 0 || (*depth == 0 && byte == b',')
        });
        let (mut piece, after) = rest.split_at(stop.map_or(rest.len(), |stop| stop.0));
        if self.item.0.is_empty() {
            (piece, self.item.1) = (piece.trim_start_matches([' ', '\t']), number);
        }
        if self.item.0.len() <= MAX_TEXT_BYTES && !(piece == "\\" && self.item.0.is_empty()) {
            self.item.0.push_str(piece);
        }
        self.current.2 = self.current.0.len() - after.len().saturating_sub(1);
        if let Some(tail) = after.strip_prefix(']') {
            self.closed = true;
            self.item.0.truncate(self.item.0.trim_end_matches(['*', '\\', '\n', ' ']).len());
            let text = tail.trim_start_matches(['}', ';', ',', ' ']).to_owned();
            lines.put_back((!text.is_empty()).then_some(super::Line { number, text, fault: None }));
        }
        if stop.is_some() {
            self.end_item(read);
        }
    }

    fn end_item(&mut self, read: ItemReader<'_>) {
        let (text, line) = std::mem::take(&mut self.item);
        self.depth = 0;
        if text.len() > MAX_TEXT_BYTES {
            self.ready.push_back(Entry { line, label: None, text: Err(too_long()) });
        } else if !text.trim().is_empty() {
            self.ready.push_back(read(line, text.trim()));
        }
    }
}
