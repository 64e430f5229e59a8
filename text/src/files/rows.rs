//! Finds the field in a row, a tuple or a record.

use std::collections::BTreeMap;

use classbound_arith::Error;
use serde_json::value::RawValue;

use super::cells::{self, syntax};
use super::{Entry, scan};

pub(super) const MISSING: &str = "there is no polynomial or coeffs column; name one with --column";
const FIELD_TITLES: [&str; 7] =
    ["polynomial", "coeffs", "coefficients", "defining polynomial", "poly", "pol", "minpoly"];
const DISCRIMINANT_TITLES: [&str; 4] = ["discriminant", "disc", "d", "fundamental discriminant"];
const ASK_FOR_DISCRIMINANTS: &str = "if these are discriminants of quadratic fields, use --discriminants";

/// What the user has said of the file.
#[derive(Clone, Default)]
pub(super) struct Choice {
    /// A title, or a number from 1.
    pub column: Option<String>,
    pub discriminants: bool,
}

/// The titles of the columns, in lower case and without decorations.
#[derive(Clone)]
pub(super) struct Titles(Vec<String>);

fn plain_title(title: &str) -> String {
    let title = title.trim();
    // The LMFDB wraps each title as =HYPERLINK("…", "title").
    let title =
        if title.starts_with("=HYPERLINK(") { title.rsplit('"').nth(1).unwrap_or(title) } else { title };
    title.trim_matches(['"', '\'', ' ']).to_lowercase().replace('_', " ")
}

impl Titles {
    pub fn new<S: AsRef<str>>(titles: &[S]) -> Self {
        Self(titles.iter().map(|title| plain_title(title.as_ref())).collect())
    }

    pub fn from_list(text: &str) -> Option<Self> {
        Some(Self::new(&scan::top_level(scan::inside_brackets(text)?, b',')))
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    fn find(&self, wanted: &str) -> Option<usize> {
        self.0.iter().position(|title| title == wanted)
    }

    pub fn are(&self, cells: &[String]) -> bool {
        cells.len() == self.count()
            && cells.iter().zip(&self.0).all(|(cell, title)| plain_title(cell) == *title)
    }
}

impl Choice {
    /// The column that the user or a title names.
    pub fn named_in(&self, titles: &Titles) -> Option<usize> {
        let usual: &[&str] = if self.discriminants { &DISCRIMINANT_TITLES } else { &FIELD_TITLES };
        match &self.column {
            Some(column) => titles.find(&plain_title(column)),
            None => usual.iter().find_map(|title| titles.find(title)),
        }
    }

    /// Whether the user's number, or a title, says where the field is.
    pub fn is_settled_by(&self, titles: &Titles) -> bool {
        self.named_in(titles).is_some() || self.column.is_some() && self.number().is_some()
    }

    fn number(&self) -> Option<usize> {
        self.column.as_ref()?.parse::<usize>().ok()?.checked_sub(1)
    }

    fn place(&self, cells: &[String], titles: Option<&Titles>) -> Result<usize, Error> {
        if let Some(place) = titles.and_then(|titles| self.named_in(titles)).or(self.number()) {
            return Ok(place);
        } else if let Some(column) = &self.column {
            return Err(syntax(format!(
                "there is no column {column:.40}; --column takes a title, or a number from 1"
            )));
        }
        let (what, mut places) = match self.discriminants {
            true => ("integers", (0..cells.len()).filter(|&k| cells::is_integer(&cells[k])).collect()),
            false => ("polynomials or lists of coefficients", cells::candidates(cells)),
        };
        places.sort_unstable();
        match places[..] {
            [place] => Ok(place),
            [first, second, ..] => Err(syntax(format!(
                "the row has two {what}, in columns {} and {}; name one with --column",
                first + 1,
                second + 1
            ))),
            [] if self.discriminants => Err(syntax("the row has no integer; name its column with --column")),
            [] => {
                cells.iter().try_for_each(|cell| cells::refuse_spoilt(cell))?;
                let hint = if cells.iter().any(|cell| cells::is_integer(cell)) {
                    ASK_FOR_DISCRIMINANTS
                } else {
                    "see --column"
                };
                Err(syntax(format!("the row has no polynomial; {hint}")))
            }
        }
    }

    /// The text of the field that a cell names.
    fn read(&self, cell: &str) -> Result<String, Error> {
        match self.discriminants {
            true => cells::refuse_spoilt(cell).map(|()| format!("quadclassunit({cell})")),
            false if cells::is_integer(cell) => {
                Err(syntax(format!("a constant defines no field; {ASK_FOR_DISCRIMINANTS}")))
            }
            false => cells::field_text(cell),
        }
    }

    pub fn row(&self, line: u64, cells: &[String], titles: Option<&Titles>) -> Entry {
        let cell = |index: usize| cells.get(index).map(|cell| cell.trim()).filter(|cell| !cell.is_empty());
        let count = titles.map_or(cells.len(), Titles::count);
        let text = if (count..cells.len()).any(|index| cell(index).is_some()) {
            Err(syntax(format!(
                "the row has {} cells but the header has {count}; quote a cell that holds commas",
                cells.len()
            )))
        } else {
            self.place(cells, titles)
                .and_then(|place| self.read(cell(place).ok_or_else(|| syntax("the row has no polynomial"))?))
        };
        Entry {
            line,
            label: titles.and_then(|titles| titles.find("label")).and_then(cell).map(str::to_owned),
            text,
        }
    }

    /// A line or a list item: a JSON object, a row, or the text of a field.
    pub fn item(&self, line: u64, text: &str, titles: Option<&Titles>) -> Entry {
        let text = text.trim();
        let whole = |text: Result<String, Error>| Entry { line, label: None, text };
        if is_json_object(text) {
            return self.json_object(line, text);
        }
        // A download with one column has no brackets around its rows.
        let titles = titles.filter(|titles| {
            titles.count() > 1
                || scan::inside_row(text).is_some_and(|inner| scan::top_level(inner, b',').len() == 1)
        });
        if titles.is_none() && self.column.is_none() && !self.discriminants {
            let bracketed = if cells::is_bare_list(text) { &format!("[{text}]") } else { text };
            match cells::numbers(scan::after_assignment(bracketed)) {
                Some(entries) if cells::look_like_discriminants(&entries) => {
                    return whole(Err(syntax(format!(
                        "{ASK_FOR_DISCRIMINANTS}; if they are coefficients, write Polrev([…])"
                    ))));
                }
                Some(_) => return whole(cells::field_text(bracketed)),
                None => {}
            }
        }
        let cells = match cells::split(text, titles.is_some()) {
            Ok(cells) => cells,
            Err(error) => return whole(Err(error)),
        };
        match (&cells[..], titles) {
            ([cell], Some(titles)) if titles.count() > 1 && cells::is_polynomial(cell) => {
                whole(self.read(cell))
            }
            (_, Some(titles)) if cells.len() != titles.count() => {
                Entry::refused(line, format!("the row does not have {} columns", titles.count()))
            }
            (_, Some(titles)) => self.row(line, &cells, Some(titles)),
            // PARI's tables have the leading coefficient first.
            ([discriminant, coefficients, _, _], None)
                if self.column.is_none()
                    && !self.discriminants
                    && cells::is_integer(discriminant)
                    && cells::numbers(coefficients).is_some()
                    && cells[3].starts_with('[') =>
            {
                whole(Ok(format!("Pol({coefficients})")))
            }
            ([cell], _) if self.number().is_none_or(|number| number == 0) => whole(self.read(cell)),
            _ => self.row(line, &cells, None),
        }
    }

    fn json_object(&self, line: u64, text: &str) -> Entry {
        let object: BTreeMap<String, &RawValue> = match serde_json::from_str(text) {
            Ok(object) => object,
            Err(error) => return Entry::refused(line, format!("malformed JSON: {error}")),
        };
        let mut members: Vec<_> = object.iter().filter(|(_, value)| value.get() != "null").collect();
        members.sort_by_key(|(_, value)| value.get().as_ptr());
        let (keys, values): (Vec<&String>, Vec<String>) =
            members.into_iter().map(|(key, value)| (key, cells::unquote(value.get()))).unzip();
        let titles = Titles::new(&keys);
        if self.column.is_none()
            && !self.discriminants
            && self.named_in(&titles).is_none()
            && cells::candidates(&values).is_empty()
        {
            return Entry::refused(
                line,
                "the object has no polynomial or coeffs key; name one with --column",
            );
        }
        self.row(line, &values, Some(&titles))
    }
}

pub(super) fn is_json_object(text: &str) -> bool {
    text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
}
