//! Results as people read them.

use std::fmt::Display;

use classbound::{
    Apriori, Bound, ClassGroup, Error, IdealPower, Integer, Log, Method, Power, Rank, Report, Size, Subgroup,
    Units,
};

/// Longer polynomials and numbers lose their middle. JSON has them whole.
const WIDTH: usize = 72;

/// For ASCII text.
pub fn shortened(text: &str, width: usize) -> String {
    if text.len() <= width {
        text.into()
    } else {
        format!("{}…{}", &text[..width / 2], &text[text.len() - width / 2 + 1..])
    }
}

fn digits(number: &str) -> usize {
    number.trim_start_matches('-').len()
}

fn number(value: &Integer) -> String {
    let text = value.to_string();
    if text.len() <= WIDTH - 12 {
        text
    } else {
        format!("{} ({} digits)", shortened(&text, 32), digits(&text))
    }
}

/// e^`log` as `4.21e+187`, however large.
pub fn scientific(log: f64) -> String {
    let decimal = log / std::f64::consts::LN_10 + 1e-9;
    let mantissa = (10_f64.powf(decimal.fract()) * 100.0).floor() / 100.0;
    format!("{mantissa:.2}e+{}", decimal.floor())
}

fn aligned(lines: &[(&str, String)]) -> String {
    lines.iter().map(|(name, text)| format!("{name:<14}{text}")).collect::<Vec<_>>().join("\n")
}

fn generate(bound: impl Display, subgroup: Subgroup) -> String {
    let target = if subgroup == Subgroup::Squares {
        "a subgroup that contains all squares"
    } else {
        "the class group"
    };
    format!("The prime ideals of norm at most {bound} generate {target}.")
}

pub fn statement(report: &Report) -> String {
    let claim = generate(number(&report.bound.value), report.bound.subgroup);
    match (report.bound.ideals, report.bound.subgroup) {
        (Some(0), Subgroup::Squares) => claim + " There are none, so every class has order 1 or 2.",
        (Some(0), _) => claim + " There are none, so the class number is one.",
        _ => claim,
    }
}

pub fn assumptions(report: &Report) -> String {
    let words = |name: &&'static str| match *name {
        "irreducible" => "that the polynomial is irreducible",
        "work files" => "that the work files are true",
        other => other,
    };
    let listed: Vec<&str> = report.assumes.iter().map(words).collect();
    if listed.is_empty() { "nothing".into() } else { listed.join(", and ") }
}

fn field_lines(report: &Report) -> Vec<(&'static str, String)> {
    let (r1, r2) = report.signature;
    let mut lines = vec![
        ("Field", shortened(&report.polynomial, WIDTH)),
        ("Degree", format!("{}, signature ({r1}, {r2})", report.degree)),
        ("Discriminant", format!("{}, log {:.2}", number(&report.discriminant), report.log_discriminant)),
    ];
    if report.polynomial.len() > WIDTH {
        lines.insert(1, ("", "Its middle is left out here. --json has the whole polynomial.".into()));
    }
    if let Some(longest) = report.unfactored.iter().max() {
        let digits = digits(&longest.to_string());
        lines.push((
            "",
            format!(
                "A factor of {digits} digits is left unfactored, so this may be a multiple of the field's."
            ),
        ));
        lines.push((
            "",
            "Every bound holds anyway. If you know its prime factors, --primes may lower them.".into(),
        ));
    } else if !report.discriminant_exact {
        lines.push(("", "This is a multiple of the field's.".into()));
    }
    lines.extend(
        report
            .primitive_element
            .iter()
            .map(|sum| ("Root", format!("x is {sum}, in the generators of your text."))),
    );
    lines.extend(report.notes.iter().map(|&note| ("Note", note.into())));
    lines
}

/// Such as `(2, x + 1)^-3 * (3, x)`.
fn product(factors: &[IdealPower]) -> String {
    let power = |IdealPower { ideal, exponent, .. }: &IdealPower| {
        let raised = if *exponent == 1.into() { String::new() } else { format!("^{exponent}") };
        format!("({}, {}){raised}", ideal.prime(), shortened(&ideal.element("x"), WIDTH))
    };
    factors.iter().map(power).collect::<Vec<_>>().join(" * ")
}

fn structure(cyclic_orders: &[Integer]) -> String {
    match cyclic_orders {
        [] => "trivial".into(),
        [order] => format!("cyclic of order {order}"),
        orders => orders.iter().map(|order| format!("C{order}")).collect::<Vec<_>>().join(" x "),
    }
}

/// An element, or the size of a product that would fill the screen.
fn element(product: &[Power]) -> String {
    match product {
        [] => "1".into(),
        [Power { element, exponent, .. }] if *exponent == 1.into() && element.len() <= 4 * WIDTH => {
            element.clone()
        }
        [Power { element, exponent, .. }] if *exponent == 1.into() => {
            format!("{} (--json has it whole)", shortened(element, WIDTH))
        }
        _ => format!("a product of {} powers (--json lists them)", product.len()),
    }
}

fn unit_lines(units: &Units) -> Vec<(&'static str, String)> {
    let mut lines = vec![
        (
            "Torsion",
            format!(
                "{} roots of unity, the powers of {}",
                units.roots_of_unity,
                shortened(&units.root_of_unity, 4 * WIDTH)
            ),
        ),
        ("Unit rank", units.rank.to_string()),
    ];
    let titles = ["Units"].into_iter().chain(std::iter::repeat(""));
    lines.extend(titles.zip(units.fundamental.iter().map(|unit| element(unit))));
    lines.push(("Regulator", units.regulator.clone()));
    lines
}

/// One paragraph for each ideal, after the report.
pub fn logs(found: &Report, ideals: &[String]) -> String {
    let paragraph = |(text, log): (&String, &Log)| {
        let exponents: Vec<String> = log.exponents.iter().map(Integer::to_string).collect();
        let class = if log.principal {
            "principal".into()
        } else {
            format!("not principal, with the exponents [{}] on the generators", exponents.join(", "))
        };
        let mut lines =
            vec![("Ideal", text.trim().escape_debug().take(4 * WIDTH).collect()), ("Class", class)];
        lines.extend(log.generator.iter().map(|product| match log.principal {
            true => ("Generator", element(product)),
            false => (
                "Quotient",
                format!(
                    "divided by those powers of the generators, the ideal is generated by {}",
                    element(product)
                ),
            ),
        }));
        aligned(&lines)
    };
    let paragraphs = ideals.iter().zip(found.logs.iter().flatten()).map(paragraph);
    [report(found)].into_iter().chain(paragraphs).collect::<Vec<_>>().join("\n\n")
}

fn group_lines(group: &ClassGroup) -> Vec<(&'static str, String)> {
    let mut lines = vec![
        ("Class group", structure(&group.cyclic_orders)),
        ("Class number", group.class_number.to_string()),
    ];
    for (index, (factors, order)) in
        group.cyclic_generators.iter().flatten().zip(&group.cyclic_orders).enumerate()
    {
        lines.push((
            if index == 0 { "Generators" } else { "" },
            format!("{}, of order {order}", product(factors)),
        ));
    }
    lines
}

pub fn report(report: &Report) -> String {
    let bound = &report.bound;
    let (method, mut lines) = (bound.method, field_lines(report));
    let (method, claim) = match (&bound.class_group, bound.support_end) {
        (Some(group), _) => {
            lines.extend(group_lines(group));
            lines.extend(
                report.narrow.iter().map(|narrow| ("Narrow group", structure(&narrow.cyclic_orders))),
            );
            lines.extend(report.units.iter().flat_map(unit_lines));
            let is_least = if bound.value > 1.into() { " No smaller bound does." } else { "" };
            (format!("{method}, from relations and the bound {}", group.start), statement(report) + is_least)
        }
        (None, Some(x)) => (format!("{method}, with a witness supported up to x = {x}"), statement(report)),
        (None, None) => (method.to_string(), statement(report)),
    };
    lines.extend(
        report.rank.iter().map(|Rank { prime, rank, .. }| {
            ("Rank", format!("The {prime}-rank of the class group is {rank}."))
        }),
    );
    lines.extend([
        ("Proved", claim),
        ("Assumes", assumptions(report)),
        ("Ideals", bound.ideals.map_or("too many to count".into(), |count| count.to_string())),
        ("", "That is the number of prime ideals up to the bound.".into()),
        ("Method", method),
    ]);
    lines.extend(words_on_method(bound).map(|words| ("", words.into())));
    aligned(&lines)
}

/// Explains the terms in the line `Method`, which programs may read and so stays as it is.
fn words_on_method(bound: &Bound) -> Option<&'static str> {
    if bound.class_group.is_some() {
        Some("The proof starts from that bound. A relation is a principal product of prime ideals.")
    } else if bound.support_end.is_some() {
        Some(
            "The witness is the proof's test function. This x is no variable, but the largest norm that it uses.",
        )
    } else {
        None
    }
}

/// A report, with a word on `classgroup` where that takes at most some seconds.
pub fn bound(found: &Report) -> String {
    let is_within_reach =
        found.degree <= 32 && found.log_discriminant < if found.degree <= 3 { 150.0 } else { 110.0 };
    if is_within_reach
        && found.bound.class_group.is_none()
        && found.rank.is_none()
        && found.bound.ideals != Some(0)
    {
        let hint = "`classbound classgroup` proves the class group of this field, and its least bound.";
        return format!("{}\n{}", report(found), aligned(&[("See also", hint.into())]));
    }
    report(found)
}

/// `checked` and `ignored` are keys of the certificate.
pub fn verified(verified: &Report, checked: &[&str], ignored: &[String]) -> String {
    let mut keys = vec![("Checked", checked.join(", "))];
    if !ignored.is_empty() {
        let quoted: Vec<String> =
            ignored.iter().map(|key| format!("\"{:.40}\"", key.escape_debug().to_string())).collect();
        keys.push(("Not checked", quoted.join(", ")));
    }
    [aligned(&[("Certificate", "valid".into())]), report(verified), aligned(&keys)].join("\n")
}

pub fn short_number(value: &Integer) -> String {
    value
        .to_u64()
        .filter(|&value| value < 1_000_000_000_000)
        .map_or_else(|| scientific(value.ln()), |value| value.to_string())
}

pub fn comparison(rows: &[(&str, Result<Report, Error>)]) -> String {
    let proved = || rows.iter().filter_map(|(method, result)| Some((*method, result.as_ref().ok()?)));
    let Some((_, last)) = proved().next_back() else { return String::new() };
    let bdf = proved().find(|row| row.0 == Method::Bdf.name()).map(|row| row.1.bound.value.ln());
    let columns = |name: &str, bound: &str, ideals: &str, ratio: &str, rest: &str| {
        format!("{name:<14}{bound:>13}{ideals:>12}{ratio:>14}   {rest}")
    };
    let row = |name: &str, bound: &Integer, ideals: Option<u64>, rest: &str| {
        let ratio = bdf
            .map(|bdf| bound.ln() - bdf)
            .map(|log| if log < 11.0 { format!("{:.3}", log.exp()) } else { scientific(log) });
        columns(
            name,
            &short_number(bound),
            &ideals.map_or("-".into(), |count| count.to_string()),
            ratio.as_deref().unwrap_or("-"),
            rest,
        )
    };
    let mut heading = field_lines(last);
    heading.push(("Proved", generate("T", last.bound.subgroup)));
    let mut lines =
        vec![aligned(&heading), String::new(), columns("Method", "T", "Ideals", "Ratio to bdf", "Assumes")];
    lines.extend(rows.iter().map(|(method, result)| match result {
        Ok(report) => row(method, &report.bound.value, report.bound.ideals, &assumptions(report)),
        Err(error) => format!("{method:<14}{error}"),
    }));
    let size = Size::Discriminant(last.discriminant.clone());
    if let Ok(result) = classbound::apriori(last.degree, Some(last.signature.0), &size, last.bound.subgroup) {
        let theorem = format!("Theorem {}", result.theorem);
        let bounds = [
            ("12 log^2", result.bach_bound),
            ("4.01 log^2", result.earlier_bound),
            (&theorem, result.theorem_bound),
            ("apriori", result.bound),
        ];
        lines.push("\nFrom the degree and the discriminant alone:".into());
        lines.extend(bounds.map(|(name, bound)| row(name, &bound.into(), None, "GRH")));
    }
    lines.join("\n")
}

pub fn apriori(result: &Apriori) -> String {
    let places = if result.real_places > 1 {
        format!(", at least {} real places", result.real_places)
    } else {
        String::new()
    };
    let test = if result.subgroup == Subgroup::Squares { 19 } else { 15 };
    let theorem = format!("Theorem {}", result.theorem);
    let by = result.ratio.map_or(theorem.clone(), |c| format!("test ({test}) with c = {c:.4}"));
    aligned(&[
        (
            "Fields",
            format!(
                "degree {}{places}, log |discriminant| at most {}",
                result.degree,
                (result.log_discriminant * 1e4).floor() / 1e4
            ),
        ),
        ("Proved", generate(result.bound, result.subgroup)),
        ("Assumes", "GRH".into()),
        ("By", by),
        (&theorem, result.theorem_bound.to_string()),
        ("4.01 log^2", result.earlier_bound.to_string()),
        ("12 log^2", format!("{} (Bach)", result.bach_bound)),
    ])
}
