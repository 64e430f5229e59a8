//! Generated pastes, run through the real gp and Sage. Each must be read as the field that the system makes, or refused.
//!
//! A grammar has lines `symbol: text`, where `‹symbol›` stands for any text of that symbol and `‹known›` for any name that the
//! reader knows. A paste is some statements, and then an expression whose class group it may ask for.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};
use classbound::{ErrorKind, Field};
use rayon::prelude::*;
use serde::Serialize;

use crate::shell::{Run, command, sage_environment};

/// From this depth on, each symbol takes its first text, which leads to an end.
const DEEPEST: usize = 5;
/// The systems take too long over larger fields.
const LARGEST_DEGREE: u32 = 12;
const LARGEST_LOG_DISCRIMINANT: f64 = 150.0;
/// A test in which the systems run fewer pastes than this share would show little.
const LEAST_COMPARED: f64 = 0.03;

struct Grammar {
    rules: Vec<(&'static str, &'static str)>,
    random: fastrand::Rng,
}

impl Grammar {
    fn new(own_rules: &'static str, seed: u32) -> Self {
        let lines = include_str!("common.txt").lines().chain(own_rules.lines());
        let written = lines.filter_map(|line| line.split_once(": "));
        let known = classbound_text::known_names().map(|name| ("known", name));
        Self { rules: written.chain(known).collect(), random: fastrand::Rng::with_seed(seed.into()) }
    }

    fn expand(&mut self, symbol: &str, depth: usize) -> String {
        let texts: Vec<&str> = self.rules.iter().filter(|rule| rule.0 == symbol).map(|rule| rule.1).collect();
        // The first text is the plainest, and a paste should seldom have many oddities.
        let is_plain = texts[0].contains('‹') && self.random.usize(..=DEEPEST) < depth;
        let mut rest = texts[if is_plain { 0 } else { self.random.usize(..texts.len()) }];
        let mut text = String::new();
        while let Some((before, after)) = rest.split_once('‹') {
            let (inner, after) = after.split_once('›').expect("a closed symbol");
            text += before;
            text += &self.expand(inner, depth + 1);
            rest = after;
        }
        text + rest
    }
}

/// A paste that was accepted.
#[derive(Serialize)]
struct Reading {
    statements: String,
    expression: String,
    /// Whether the paste asks for the class group of the expression.
    is_asked: bool,
    polynomial: String,
    paste: String,
}

fn read(statements: String, expression: String, question: &str) -> Result<Option<Reading>> {
    let paste = format!("{statements} {}", question.replace('§', &expression));
    // A lone formula is from no system: `(x + 1)(x - 2)` in it is a product, and `1//2` a fraction.
    let is_formula = statements.is_empty()
        && !expression.contains('.')
        && !paste.contains(char::is_uppercase)
        && question == "§";
    let has_notation = [")(", ") (", "x(", "//"].iter().any(|product| paste.contains(product));
    match Field::parse(&paste) {
        _ if is_formula && has_notation => Ok(None),
        Ok(field)
            if field.degree() > LARGEST_DEGREE || field.discriminant().ln() > LARGEST_LOG_DISCRIMINANT =>
        {
            Ok(None)
        }
        Ok(field) => Ok(Some(Reading {
            statements,
            expression,
            is_asked: question != "§",
            polynomial: field.polynomial(),
            paste,
        })),
        Err(error) if error.kind() == ErrorKind::Internal => Err(error).context(paste),
        Err(_) => Ok(None),
    }
}

pub fn run(count: usize, seed: u32) -> Result<()> {
    let python = sage_environment()?.join("bin/python");
    let check = |(system, rules): (&str, &'static str)| -> Result<()> {
        let mut grammar = Grammar::new(rules, seed);
        let mut generate = |_| ["statements", "answer", "question"].map(|symbol| grammar.expand(symbol, 0));
        let pastes: BTreeSet<[String; 3]> = (0..count).map(&mut generate).collect();
        let mut readings = Vec::new();
        for [statements, expression, question] in pastes {
            readings.extend(read(statements, expression, &question)?);
        }

        let file = tempfile::NamedTempFile::new()?;
        serde_json::to_writer(std::io::BufWriter::new(&file), &readings)?;
        let verdicts =
            command(&python, "xtask/src/crosscheck/pastes/systems.py").arg(system).arg(file.path()).read()?;
        let verdicts: Vec<&str> = verdicts.lines().collect();
        ensure!(
            verdicts.len() == readings.len(),
            "{system} gave {} verdicts for {} pastes",
            verdicts.len(),
            readings.len()
        );

        let describe = |(verdict, reading): (&&str, &Reading)| {
            format!("{}\n    read as {}, but {verdict}", reading.paste, reading.polynomial)
        };
        let wrong =
            verdicts.iter().zip(&readings).filter(|(verdict, _)| !matches!(**verdict, "same" | "fails"));
        let faults: Vec<String> = wrong.map(describe).collect();
        ensure!(faults.is_empty(), "{} pastes are misread:\n{}", faults.len(), faults.join("\n"));
        let same = verdicts.iter().filter(|&&verdict| verdict == "same").count();
        ensure!(
            same as f64 >= LEAST_COMPARED * count as f64,
            "{system} ran only {same} of the accepted pastes"
        );
        println!(
            "Of {count} pastes for {system}, {} are accepted: {same} are its field, and the others fail there",
            readings.len()
        );
        Ok(())
    };
    let outcomes: Vec<Result<()>> = [("gp", include_str!("gp.txt")), ("sage", include_str!("sage.txt"))]
        .into_par_iter()
        .map(check)
        .collect();
    let faults: Vec<String> =
        outcomes.into_iter().filter_map(Result::err).map(|error| format!("{error:#}")).collect();
    ensure!(faults.is_empty(), "{}", faults.join("\n"));
    Ok(())
}
