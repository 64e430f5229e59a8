//! The tables that take seconds: the closed forms, the bounds, and one row for each other command.

use std::hint::black_box;

use anyhow::{Result, ensure};
use classbound::{Field, Method, Options};
use classbound_bench::{dense, random_field, random_quadratic};
use classbound_core::{Double, Real, closed_forms, dilog, ti2};
use serde_json::{Value, json};

use crate::gp::Gp;
use crate::product;
use crate::sheet::{Sheet, duration, on_one_thread};

const CALLS_TO_A_TIMING: u32 = 20_000;

type Form<R> = (&'static str, fn(R) -> R);

fn forms<R: Real>() -> [Form<R>; 7] {
    [
        ("log", R::ln),
        ("exp", R::exp),
        ("Li₂", |length| dilog(length / 16.0)),
        ("Ti₂", |length| ti2(length / 16.0)),
        ("The paper's F", |length| closed_forms::paper_f(length, length / 3.0)),
        ("I(F)", closed_forms::paper_i),
        ("J(F)", closed_forms::paper_j),
    ]
}

fn seconds_of<R: Real>(form: fn(R) -> R) -> f64 {
    let timing = |_| {
        let start = std::time::Instant::now();
        (0..CALLS_TO_A_TIMING).for_each(|_| _ = black_box(form(black_box(R::from(11.5)))));
        start.elapsed().as_secs_f64() / f64::from(CALLS_TO_A_TIMING)
    };
    (0..3).map(timing).fold(f64::INFINITY, f64::min)
}

pub fn closed_forms(sheet: &Sheet) {
    sheet.heading("The closed forms", &["Function", "f64", "Double-double"]);
    for ((name, single), (_, double)) in forms::<f64>().into_iter().zip(forms::<Double>()) {
        sheet.row(name, &[duration(Some(seconds_of(single))), duration(Some(seconds_of(double)))]);
    }
}

pub fn bounds(sheet: &Sheet) -> Result<()> {
    sheet.heading(
        "The bounds, each with its time on one thread",
        &["Field", "bdf, as in PARI and Hecke", "t2plus, the paper's", "best"],
    );
    let fields = [
        ("x^3 - nextprime(10^20)", "x^3 - nextprime(10^20)".into()),
        ("dense, degree 8, log Δ near 500", dense(8, 500.0)),
    ];
    for (name, text) in fields {
        let cell = |method: Method| {
            let (seconds, report) = on_one_thread(|| {
                sheet.time(|| Ok(Field::parse(&text)?.bound(&Options::new().method(method))?))
            })?;
            Ok(format!("{} in {}", report.bound.value, duration(Some(seconds))))
        };
        sheet.row(
            name,
            &[Method::Bdf, Method::T2Plus, Method::Best].map(cell).into_iter().collect::<Result<Vec<_>>>()?,
        );
    }
    Ok(())
}

/// A row: its name, its request, and GP that gives the value of a key of the answer.
type Row = (&'static str, Value, Option<(String, &'static str)>);

fn answer(request: &Value) -> Result<Value> {
    let answer: Value = serde_json::from_str(&classbound::answer(&request.to_string()))?;
    ensure!(answer["error"].is_null(), "{request} gives {answer}");
    Ok(answer)
}

fn rows(quick: bool) -> Result<Vec<Row>> {
    let digits = if quick { 12 } else { 27 };
    let (cubic, small, quadratic) =
        (random_field(3, digits, 1), random_field(3, digits / 2, 1), random_quadratic(digits, false, 1));
    let abelian = if quick { "polcyclo(24)" } else { "polcyclo(52)" };
    let certificate =
        answer(&json!({"command": "units", "field": cubic, "certificate": true}))?["certificate"].take();
    let group = |call: String| Some((format!("{call}.cyc"), "class_group"));
    let bnf = format!("bnfinit({cubic}, 1)");
    Ok(vec![
        ("classgroup", json!({"command": "classgroup", "field": cubic}), group(format!("bnfinit({cubic})"))),
        ("units", json!({"command": "units", "field": cubic}), group(bnf.clone())),
        (
            "log --generator",
            json!({"command": "log", "field": cubic, "ideals": ["(x + 10^9)"], "generator": true}),
            group(format!("my(bnf = {bnf}); bnfisprincipal(bnf, x + 10^9, 4); bnf")),
        ),
        (
            "sunits",
            json!({"command": "sunits", "field": cubic, "ideals": [2, 3, 5]}),
            group(format!(
                "my(bnf = {bnf}); bnfunits(bnf, concat([idealprimedec(bnf, p) | p <- [2, 3, 5]])); bnf"
            )),
        ),
        (
            "classgroup --modulus",
            json!({"command": "classgroup", "field": cubic, "modulus": 1001}),
            group(format!("bnrinit({bnf}, 1001)")),
        ),
        (
            "classgroup --order",
            json!({"command": "classgroup", "field": quadratic, "order": "1009*x"}),
            group(format!("quadclassunit(poldisc({quadratic}) * 1009^2)")),
        ),
        (
            "classgroup --subfields",
            json!({"command": "classgroup", "field": abelian, "subfields": true}),
            group(format!("bnfinit({abelian})")),
        ),
        (
            "classgroup --unconditional",
            json!({"command": "classgroup", "field": small, "unconditional": true}),
            group(format!("my(bnf = bnfinit({small}, 1)); bnfcertify(bnf, 1); bnf")),
        ),
        (
            "rank",
            json!({"command": "rank", "field": cubic, "prime": 2}),
            Some((format!("#select(n -> n % 2 == 0, bnfinit({cubic}).cyc)"), "rank")),
        ),
        ("verify, of the units", json!({"command": "verify", "certificate": certificate}), None),
        ("generators", json!({"command": "generators", "field": cubic}), None),
        ("compare", json!({"command": "compare", "field": cubic}), None),
        ("apriori", json!({"command": "apriori", "degree": 8, "bits": 4096}), None),
    ])
}

pub fn commands(sheet: &mut Sheet, gp: &Gp) -> Result<()> {
    sheet.heading(
        "Each other command on one thread, against gp",
        &["Command", "Degree and digits", "classbound", "gp", "Ratio"],
    );
    for (name, request, peer) in rows(sheet.quick)? {
        let (ours, found) = on_one_thread(|| sheet.time(|| answer(&request)))?;
        let mut theirs = None;
        if let Some(((seconds, value), key)) =
            peer.map(|(call, key)| anyhow::Ok(gp.time("", &call)?.zip(Some(key)))).transpose()?.flatten()
        {
            ensure!(
                value.replace(' ', "") == found[key].to_string().replace('"', ""),
                "gp gives {value} for {request}"
            );
            theirs = Some(seconds);
        }
        let size = found["discriminant"]
            .as_str()
            .map(|text| format!("{}, {}", found["degree"], text.trim_start_matches('-').len()));
        let ratio = sheet.ratio(format!("overview, {name}"), theirs.map(|theirs| theirs / ours));
        sheet.row(name, &[size.unwrap_or("-".into()), duration(Some(ours)), duration(theirs), ratio]);
    }
    batch(sheet, gp)
}

fn batch(sheet: &mut Sheet, gp: &Gp) -> Result<()> {
    let (file, count) = (tempfile::NamedTempFile::new()?, if sheet.quick { 10 } else { 500 });
    let fields: Vec<String> = (0..count).map(|seed| random_field(3, 8, seed)).collect();
    std::fs::write(&file, fields.join("\n"))?;

    let arguments = ["batch", &file.path().to_string_lossy(), "--compute", "classgroup", "--threads", "1"];
    let (ours, _) = sheet.time(|| product::output(&product::path()?, &arguments))?;
    let theirs = gp.time("", &format!("#apply(bnfinit, [{}])", fields.join(", ")))?.map(|theirs| theirs.0);
    let ratio = sheet.ratio("overview, batch".into(), theirs.map(|theirs| theirs / ours));
    sheet.row(
        &format!("batch, of {count} class groups"),
        &["3, 8".into(), duration(Some(ours)), duration(theirs), ratio],
    );
    Ok(())
}
