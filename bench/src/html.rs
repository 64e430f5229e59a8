//! The tables and the plots of a run, as one page.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use classbound_field::Kernel;

const STYLE: &str = "body { font: 1rem/1.5 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
h2 { font-size: 1.1rem; margin-top: 2rem } table { border-collapse: collapse } svg { max-width: 100%; height: auto }
th, td { padding: 0.15rem 0.8rem; border-bottom: 1px solid #ddd; text-align: right } :is(th, td):first-child { text-align: left }";

pub struct Table {
    pub title: String,
    /// The first row has the titles of the columns.
    pub rows: Vec<Vec<String>>,
    /// It is SVG.
    pub plot: Option<String>,
}

fn escaped(text: &str) -> String {
    text.replace("**", "").replace('&', "&amp;").replace('<', "&lt;")
}

fn first_line_of(program: impl AsRef<std::ffi::OsStr>, argument: &str) -> Option<String> {
    let output = Command::new(program).arg(argument).output().ok()?;
    Some(String::from_utf8(output.stdout).ok()?.lines().next()?.trim().into())
}

fn machine(gp: &Path) -> Vec<String> {
    let processor = std::fs::read_to_string("/proc/cpuinfo").ok().and_then(|text| {
        Some(text.lines().find(|line| line.starts_with("model name"))?.split_once(": ")?.1.to_owned())
    });
    let (system, threads, kernel) =
        (std::env::consts::OS, rayon::current_num_threads(), Kernel::fastest().name());
    let own = format!(
        "{} on {system}, with {threads} threads and the {kernel} kernel",
        processor.unwrap_or(std::env::consts::ARCH.into())
    );
    [
        Some(own),
        first_line_of("rustc", "--version"),
        first_line_of(gp, "--version-short").map(|version| format!("gp {version}")),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn table(Table { title, rows, plot }: &Table) -> String {
    let row = |(place, cells): (usize, &Vec<String>)| {
        let tag = if place == 0 { "th" } else { "td" };
        format!(
            "<tr>{}</tr>\n",
            cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escaped(cell))).collect::<String>()
        )
    };
    let rows: String = rows.iter().enumerate().map(row).collect();
    format!("<h2>{}</h2>\n{}<table>\n{rows}</table>\n", escaped(title), plot.as_deref().unwrap_or_default())
}

/// Writes index.html, and each plot as a file beside it. `missing` says how to install each peer that is not there.
pub fn write(directory: &Path, tables: &[Table], gp: &Path, missing: &[String]) -> Result<()> {
    let facts: String =
        machine(gp).iter().chain(missing).map(|fact| format!("<li>{}</li>", escaped(fact))).collect();
    let page = format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>classbound's benchmark</title>\n<style>{STYLE}</style>\n\
         <h1>classbound's benchmark</h1>\n<p>A ratio says how many times faster classbound is than its peer, in this run.</p>\n<ul>{facts}</ul>\n{}",
        tables.iter().map(table).collect::<String>()
    );
    let plots = tables
        .iter()
        .filter_map(|table| table.plot.as_ref())
        .zip(1..)
        .map(|(svg, number)| (format!("plot-{number}.svg"), svg));
    std::fs::create_dir_all(directory)?;
    for (name, text) in plots.chain([("index.html".into(), &page)]) {
        std::fs::write(directory.join(&name), text)
            .with_context(|| format!("cannot write {name} in {}", directory.display()))?;
    }
    Ok(())
}
