//! Every key of every kind of certificate gets hostile values. Whatever either checker accepts must be true by PARI.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use classbound::Certificate;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::ask_gp_after;
use crate::shell::{gp, root};

/// One of each kind, and false claims that a hostile value might get past a checker.
const FILES: [&str; 29] = [
    "version-1/minkowski",
    "version-1/steps",
    "version-1/squares",
    "version-2/class-number-one",
    "version-2/squares",
    "version-2/non-monic",
    "version-3/narrow",
    "version-3/rank-even",
    "version-3/rank-zero",
    "version-3/units-roots",
    "version-3/units-unconditional",
    "version-4/order-bound",
    "version-4/modulus-bound",
    "version-4/modulus-group",
    "version-4/modulus-place",
    "version-4/order-group",
    "version-4/order-units",
    "version-4/s-units",
    "version-4/subfields",
    "version-5/galois",
    "version-4/relation-basis",
    "unchecked/negative-start",
    "forged/index-3",
    "forged/unit",
    "forged-rank/too-small",
    "forged-rank/too-large",
    "forged-units/square",
    "forged-units/missing-root",
    "forged-units/narrow",
];

/// What may stand in place of a value. `None` leaves the key out.
fn hostile_values(value: &Value) -> Vec<Option<Value>> {
    let mut values =
        vec![json!(-1000), json!(0), json!(1), json!(1.5), json!("1".repeat(40)), json!("30-27"), json!("x")];
    values.extend([json!(null), json!(true), json!([]), json!({}), json!([value])]);
    if let Some(number) = value.as_i64().or_else(|| value.as_str()?.parse().ok()) {
        values.extend([
            json!(number - 1),
            json!(number + 1),
            json!(-number),
            json!(number.saturating_mul(4)),
        ]);
    }
    values.into_iter().filter(|other| other != value).map(Some).chain([None]).collect()
}

/// The value with one place in it spoilt, in each way. Of a list, only the first item is.
fn spoilt(value: &Value) -> Vec<Value> {
    let replacements =
        |inner: &Value| hostile_values(inner).into_iter().chain(spoilt(inner).into_iter().map(Some));
    let mut variants = Vec::new();
    for (key, inner) in value.as_object().into_iter().flatten() {
        variants.extend(replacements(inner).map(|new| {
            let mut object = value.as_object().cloned().unwrap_or_default();
            object.remove(key);
            object.extend(new.map(|new| (key.clone(), new)));
            Value::Object(object)
        }));
    }
    if let Some((first, rest)) = value.as_array().and_then(|items| items.split_first()) {
        variants.extend(replacements(first).map(|new| new.into_iter().chain(rest.iter().cloned()).collect()));
    }
    variants
}

/// Other ways to write a polynomial f, as text in which `f` stands for it. All but the first change its root.
const DRESSES: [&str; 6] =
    ["-f", "subst(f, x, -x)", "subst(f, x, x + 1)", "subst(f, x, x - 3)", "subst(f, x, 2*x)", "polrecip(f)"];

/// Every text under a key `polynomial`.
fn polynomials(value: &mut Value) -> Vec<&mut String> {
    match value {
        Value::Array(items) => items.iter_mut().flat_map(polynomials).collect(),
        Value::Object(keys) => keys
            .iter_mut()
            .flat_map(|(key, inner)| match inner {
                Value::String(text) => Vec::from_iter((key == "polynomial").then_some(text)),
                other => polynomials(other),
            })
            .collect(),
        _ => Vec::new(),
    }
}

/// The document in each dress: with one polynomial changed, and with all of them. Then the real places may be others too.
fn dressed(document: &Value) -> Result<Vec<Value>> {
    let texts: Vec<String> =
        polynomials(&mut document.clone()).into_iter().map(|text| text.clone()).collect();
    let lines = DRESSES.iter().flat_map(|dress| {
        texts.iter().map(move |text| format!("f = {text}; f = {dress}; print(f / content(f))\n"))
    });
    let printed = gp(&lines.collect::<String>())?;

    let mut variants = Vec::new();
    for new in printed.lines().collect::<Vec<_>>().chunks(texts.len()) {
        let mut whole = document.clone();
        for (place, &text) in new.iter().enumerate() {
            let mut one = document.clone();
            *polynomials(&mut one)[place] = text.into();
            *polynomials(&mut whole)[place] = text.into();
            variants.push(one);
        }
        for place in (1..=3).filter(|_| whole.get("modulus").is_some()) {
            let mut moved = whole.clone();
            moved["modulus"]["real_places"] = json!([place]);
            variants.push(moved);
        }
        variants.push(whole);
    }
    Ok(variants)
}

/// The claims of a file as a reader would take them, for GP: objects become [key, value, …], and all else a string.
fn for_gp(value: &Value) -> String {
    let list = |items: Vec<String>| format!("[{}]", items.join(","));
    let is_claim = |(key, value): &(&String, &Value)| {
        !value.is_null() && !["relations", "witness", "field"].contains(&key.as_str())
    };
    match value {
        Value::Array(items) => list(items.iter().map(for_gp).collect()),
        Value::Object(keys) => list(
            keys.iter().filter(is_claim).map(|(key, value)| format!("{key:?},{}", for_gp(value))).collect(),
        ),
        Value::String(text) => format!("{text:?}"),
        other => format!("\"{other}\""),
    }
}

fn question(document: &Value, file: &Path) -> Result<String> {
    std::fs::write(file, document.to_string())?;
    let verified = Certificate::from_json(&document.to_string()).and_then(|certificate| certificate.verify());
    let needs_grh = verified.map_or(-1, |report| i32::from(report.assumes.contains(&"GRH")));
    Ok(format!("print(judge({file:?}, {needs_grh}, {}))", for_gp(document)))
}

pub fn run() -> Result<()> {
    let mut documents = Vec::new();
    for name in FILES {
        let text = std::fs::read(root().join(format!("classbound/tests/data/{name}.json"))).context(name)?;
        let document: Value = serde_json::from_slice(&text)?;
        documents.extend(spoilt(&document));
        documents.extend(dressed(&document)?);
        documents.push(document);
    }

    let directory = tempfile::tempdir()?;
    let ask = |(place, document)| question(document, &directory.path().join(format!("{place}.json")));
    let questions: Vec<String> = documents.par_iter().enumerate().map(ask).collect::<Result<_>>()?;
    let verdicts = ask_gp_after(&[include_str!("rays.gp"), include_str!("hostile.gp")].concat(), &questions)?;
    ensure!(
        verdicts.len() == documents.len(),
        "gp gave {} verdicts for {} files",
        verdicts.len(),
        documents.len()
    );

    let is_fault = |(verdict, _): &(&String, &Value)| !["refused", "true"].contains(&verdict.as_str());
    let faults = verdicts.iter().zip(&documents).filter(is_fault);
    let faults: Vec<String> = faults.map(|(verdict, document)| format!("{verdict}: {document}")).collect();
    ensure!(faults.is_empty(), "{} hostile files get past a checker:\n{}", faults.len(), faults.join("\n"));
    let accepted = verdicts.iter().filter(|verdict| *verdict == "true").count();
    ensure!(accepted >= FILES.len(), "only {accepted} files were accepted, so little was compared");
    println!(
        "Of {} hostile certificates, {accepted} pass a checker, and gp finds those true",
        documents.len()
    );
    Ok(())
}
