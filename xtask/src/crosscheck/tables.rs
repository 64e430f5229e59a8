//! The Bordeaux tables: every discriminant and class group, and a sample of true least bounds.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use classbound::{Field, Method, Options, Subgroup};
use rayon::prelude::*;

use super::ask_gp;
use super::units::{self, Case};

/// The coefficients of a field with class number above 1, its `optimised` bound, and its least bound.
type Nontrivial = (String, u64, u64);

fn optimised(field: &Field, subgroup: Subgroup) -> Result<u64> {
    field
        .bound(&Options::new().method(Method::Optimised).subgroup(subgroup))?
        .bound
        .value
        .to_u64()
        .context("a huge bound")
}

/// A row is `[disc, [coefficients], h, cyc]`.
fn check_row(row: &str) -> Result<Option<Nontrivial>> {
    let pieces: Vec<&str> = row.split(['[', ']']).map(|piece| piece.trim_matches([',', ' '])).collect();
    let ["", discriminant, coefficients, class_number, orders, ..] = pieces[..] else {
        anyhow::bail!("not a row")
    };
    let field = Field::parse(&format!("Pol([{coefficients}])"))?;
    ensure!(
        field.discriminant_exact() && field.discriminant().to_string() == discriminant,
        "the discriminant differs"
    );
    let report = field.bound(&Options::new().unconditional(true))?;
    let group = report.bound.class_group.context("no class group")?;
    let found: Vec<String> = group.cyclic_orders.iter().map(ToString::to_string).collect();
    ensure!(found.join(",") == orders && report.assumes.is_empty(), "A WRONG GROUP, {found:?}");
    if class_number == "1" {
        return Ok(None);
    }
    let (bound, least) =
        (optimised(&field, Subgroup::ClassGroup)?, report.bound.value.to_u64().context("a huge bound")?);
    let without_grh = field.bound(&Options::new().method(Method::Optimised).unconditional(true))?.bound.value;
    ensure!(bound >= least && without_grh >= least.into() && least > 1, "A FALSE BOUND");
    Ok(Some((format!("[{coefficients}]"), bound, least)))
}

/// Checks one row in `stride` of each table.
pub fn run(directory: &Path, stride: usize, sample_size: usize) -> Result<()> {
    let files =
        std::fs::read_dir(directory).with_context(|| format!("cannot read {}", directory.display()))?;
    let mut paths = files.map(|file| Ok(file?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "gp"));
    paths.sort();
    let (mut polynomials, mut nontrivial) = (Vec::new(), Vec::new());
    for path in paths {
        let table = std::fs::read_to_string(&path)?;
        let rows = table
            .lines()
            .step_by(stride)
            .collect::<Vec<_>>()
            .into_par_iter()
            .map(|row| check_row(row).with_context(|| format!("on {row}")))
            .collect::<Result<Vec<_>>>()?;
        polynomials.extend(
            table.lines().step_by(stride).filter_map(|row| row.split(['[', ']']).nth(2)).map(String::from),
        );
        nontrivial.extend(rows.into_iter().flatten());
    }
    let total = polynomials.len();
    ensure!(!nontrivial.is_empty(), "there are no tables in {}", directory.display());
    println!(
        "All {total} discriminants and class groups match, with no hypothesis. {} fields have class number above 1.",
        nontrivial.len()
    );

    let size = sample_size.min(total);
    let case = |k: usize| Case {
        text: format!("Pol([{}])", polynomials[k * total / size]),
        unconditional: true,
        has_certificate: k.is_multiple_of(50),
    };
    units::run(&(0..size).map(case).collect::<Vec<_>>())?;

    let size = sample_size.min(nontrivial.len());
    let sample: Vec<&Nontrivial> = (0..size).map(|k| &nontrivial[k * nontrivial.len() / size]).collect();
    let answers = ask_gp(
        &sample.iter().map(|(coefficients, ..)| format!("print_least({coefficients})")).collect::<Vec<_>>(),
    )?;
    ensure!(answers.len() == size, "gp gave {} answers for {size} fields", answers.len());
    let compare = |((coefficients, bound, proved), answer): (&Nontrivial, &String)| -> Result<[bool; 2]> {
        let (least, least_for_squares) = answer.split_once(' ').context("gp gave no bounds")?;
        ensure!(proved.to_string() == least, "A WRONG LEAST BOUND for Pol({coefficients})");
        let for_squares = optimised(&Field::parse(&format!("Pol({coefficients})"))?, Subgroup::Squares)?;
        let pairs: [(u64, u64); 2] = [(*bound, least.parse()?), (for_squares, least_for_squares.parse()?)];
        ensure!(
            pairs.iter().all(|(ours, least)| ours >= least),
            "A FALSE BOUND for Pol({coefficients}): {pairs:?}"
        );
        Ok(pairs.map(|(ours, least)| ours == least))
    };
    let hits = sample.par_iter().copied().zip(&answers).map(compare).collect::<Result<Vec<[bool; 2]>>>()?;
    println!("No false bound on {size} of them. The share where it is the true least bound:\n");
    println!("| Degree | Fields | Class group | Squares |\n|---|--:|--:|--:|");
    let mut by_degree: BTreeMap<String, Vec<[bool; 2]>> = BTreeMap::new();
    for ((coefficients, ..), hit) in sample.into_iter().zip(hits) {
        for key in [coefficients.matches(',').count().to_string(), "All".into()] {
            by_degree.entry(key).or_default().push(hit);
        }
    }
    for (degree, hits) in by_degree {
        let share = |k: usize| 100.0 * hits.iter().filter(|hit| hit[k]).count() as f64 / hits.len() as f64;
        println!("| {degree} | {} | {:.1}% | {:.1}% |", hits.len(), share(0), share(1));
    }
    Ok(())
}
