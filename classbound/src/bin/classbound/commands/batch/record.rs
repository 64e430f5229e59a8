//! One line of results.

use clap::ValueEnum;
use classbound::request::Outcome;
use classbound::{Entry, Error, Integer, Report};
use serde::Serialize;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum TableFormat {
    #[default]
    Jsonl,
    Csv,
}

const COLUMNS: [&str; 18] = [
    "line",
    "label",
    "polynomial",
    "degree",
    "r1",
    "r2",
    "discriminant",
    "discriminant_exact",
    "log_discriminant",
    "method",
    "bound",
    "ideals",
    "x",
    "subgroup",
    "assumes",
    "certificate",
    "error_kind",
    "error",
];

const GROUP_COLUMNS: [&str; 3] = ["class_number", "class_group", "start"];
const NARROW_COLUMNS: [&str; 2] = ["narrow_class_number", "narrow_class_group"];
const UNIT_COLUMNS: [&str; 3] = ["unit_rank", "roots_of_unity", "regulator"];
const LEVEL_COLUMNS: [&str; 6] =
    ["order", "order_discriminant", "unit_index", "modulus", "real_places", "coprime_to"];
const RANK_COLUMNS: [&str; 2] = ["prime", "rank"];

#[derive(Serialize)]
struct Record<'a> {
    line: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
    #[serde(flatten)]
    outcome: Outcome<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<&'a str>,
}

/// The form of the records.
#[derive(Clone, Copy)]
pub struct Form {
    pub format: TableFormat,
    /// Whether CSV has the columns of the class group, of the narrow one, of the units, and of a rank.
    pub has_group: bool,
    pub has_narrow: bool,
    pub has_units: bool,
    pub has_rank: bool,
    /// Whether it has those of an order or a modulus.
    pub has_level: bool,
    /// Whether it has those that subfields give.
    pub has_subfields: bool,
}

impl Form {
    fn columns(self) -> impl Iterator<Item = &'static str> {
        let blocks = [
            (&COLUMNS[..], true),
            (&GROUP_COLUMNS, self.has_group),
            (&NARROW_COLUMNS, self.has_narrow),
            (&UNIT_COLUMNS, self.has_units),
            (&UNIT_COLUMNS, self.has_subfields),
            (&["plus_class_number"], self.has_subfields),
            (&RANK_COLUMNS, self.has_rank),
            (&LEVEL_COLUMNS, self.has_level),
        ];
        blocks.into_iter().filter(|block| block.1).flat_map(|block| block.0).copied()
    }
}

pub fn header(form: Form) -> Vec<u8> {
    if form.format == TableFormat::Csv {
        (form.columns().collect::<Vec<_>>().join(",") + "\n").into()
    } else {
        Vec::new()
    }
}

pub fn line(form: Form, entry: &Entry, result: &Result<Report, Error>, certificate: Option<&str>) -> Vec<u8> {
    let mut line = Vec::with_capacity(512);
    if form.format == TableFormat::Csv {
        let mut cells = cells(form, entry, result, certificate);
        cells.resize(form.columns().count(), String::new());
        let mut writer = csv::WriterBuilder::new().buffer_capacity(512).from_writer(&mut line);
        writer.write_record(cells).expect("writing to memory cannot fail");
    } else {
        let record = Record {
            line: entry.line,
            label: entry.label.as_deref(),
            outcome: Outcome::of(result),
            certificate,
        };
        serde_json::to_writer(&mut line, &record).expect("a record has only string keys");
        line.push(b'\n');
    }
    line
}

/// Keeps a spreadsheet from running the user's text as a formula.
fn as_text(cell: &str) -> String {
    let is_live = cell.starts_with(['\t', '\r']) || cell.trim_start().starts_with(['=', '+', '-', '@']);
    if is_live { format!("'{cell}") } else { cell.into() }
}

fn cells(
    form: Form,
    entry: &Entry,
    result: &Result<Report, Error>,
    certificate: Option<&str>,
) -> Vec<String> {
    let mut cells = vec![entry.line.to_string(), as_text(entry.label.as_deref().unwrap_or_default())];
    let optional = |number: Option<u64>| number.map_or(String::new(), |number| number.to_string());
    match result {
        Ok(report) => cells.extend([
            field_cell(report),
            report.degree.to_string(),
            report.signature.0.to_string(),
            report.signature.1.to_string(),
            report.discriminant.to_string(),
            report.discriminant_exact.to_string(),
            report.log_discriminant.to_string(),
            report.bound.method.to_string(),
            unless_by_subfields(report, &report.bound.value),
            optional(report.bound.ideals),
            optional(report.bound.support_end),
            report.bound.subgroup.name().into(),
            report.assumes.join(" "),
            certificate.unwrap_or_default().into(),
        ]),
        Err(error) => {
            cells.resize(COLUMNS.len() - 2, String::new());
            cells.extend([error.kind().name().into(), as_text(&error.to_string())]);
        }
    }
    cells.resize(COLUMNS.len(), String::new());
    let Ok(report) = result else { return cells };
    let list = |orders: &[Integer]| {
        format!("[{}]", orders.iter().map(Integer::to_string).collect::<Vec<_>>().join(", "))
    };
    if let Some(group) = &report.bound.class_group {
        cells.extend([
            group.class_number.to_string(),
            list(&group.cyclic_orders),
            unless_by_subfields(report, &group.start),
        ]);
    }
    if let Some(narrow) = report.narrow.as_ref().filter(|_| form.has_narrow) {
        cells.extend([narrow.class_number.to_string(), list(&narrow.cyclic_orders)]);
    }
    if let Some(units) = &report.units {
        cells.extend([units.rank.to_string(), units.roots_of_unity.to_string(), units.regulator.clone()]);
    }
    if let Some(found) = report.subfields.as_ref().filter(|_| form.has_subfields) {
        let plus = found.plus_class_number.as_ref().map(Integer::to_string);
        cells.extend([
            found.unit_rank.to_string(),
            found.roots_of_unity.to_string(),
            found.regulator.clone(),
            plus.unwrap_or_default(),
        ]);
    }
    if let Some(rank) = &report.rank {
        cells.extend([rank.prime.to_string(), rank.rank.to_string()]);
    }
    if form.has_level {
        cells.extend(level_cells(report));
    }
    cells
}

/// A compositum has no polynomial of its own. Its cell is text that is read as that field.
fn field_cell(report: &Report) -> String {
    match report.subfields.as_ref().filter(|found| !found.compositum.is_empty()) {
        Some(found) => format!("NumberField([{}])", found.compositum.join(", ")),
        None => report.polynomial.clone(),
    }
}

/// A class group from subfields has no bound of its own.
fn unless_by_subfields(report: &Report, bound: &Integer) -> String {
    if report.subfields.is_some() { String::new() } else { bound.to_string() }
}

fn level_cells(report: &Report) -> [String; 6] {
    let (order, modulus) = (report.order.as_ref(), report.modulus.as_ref());
    let cells = [
        order.map(|order| as_text(&order.generators.join(", "))),
        order.map(|order| order.discriminant.to_string()),
        order.and_then(|order| order.unit_index.as_ref()).map(Integer::to_string),
        modulus.map(|modulus| as_text(&modulus.generators.join(", "))),
        modulus.map(|modulus| format!("{:?}", modulus.real_places)),
        report.coprime_to.as_ref().map(Integer::to_string),
    ];
    cells.map(Option::unwrap_or_default)
}
