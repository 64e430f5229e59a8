//! A report, as lines with labels.

use std::fmt::Display;

use classbound::{
    Bound, ClassGroup, IdealPower, Integer, Method, Power, Rank, Report, SUnits, Subfields, Subgroup, Units,
};

use super::cuts::{self, LONG_WIDTH};

/// Labels, each with its value. Scripts may read a label and the value right after it, so those never change.
pub type Lines = Vec<(&'static str, String)>;

fn number(value: &Integer) -> String {
    cuts::digits(&value.to_string())
}

pub fn aligned(lines: &[(&str, String)]) -> String {
    lines.iter().map(|(name, text)| format!("{name:<14}{text}")).collect::<Vec<_>>().join("\n")
}

pub fn generate(bound: impl Display, subgroup: Subgroup) -> String {
    let target = if subgroup == Subgroup::Squares {
        "a subgroup that contains all squares"
    } else {
        "the class group"
    };
    format!("The prime ideals of norm at most {bound} generate {target}.")
}

/// The group that a report is about, and what its ideals must be prime to.
fn scope(report: &Report) -> (&'static str, Vec<String>) {
    let has_places = report.modulus.as_ref().is_some_and(|modulus| !modulus.real_places.is_empty());
    let (group, own) = match (&report.order, &report.modulus) {
        (Some(_), _) if has_places => ("the ray class group of the order", Some("the index")),
        (Some(_), _) => ("the class group of the order", Some("the index")),
        (None, Some(modulus)) if modulus.norm != 1.into() => ("the ray class group", Some("the modulus")),
        (None, Some(_)) if report.narrow.is_some() => ("the narrow class group", None),
        (None, Some(_)) => ("the ray class group", None),
        (None, None) => ("the class group", None),
    };
    (group, own.map(String::from).into_iter().chain(report.coprime_to.as_ref().map(number)).collect())
}

pub fn statement(report: &Report) -> String {
    let (bound, subgroup) = (number(&report.bound.value), report.bound.subgroup);
    let (group, avoided) = scope(report);
    let bound = if avoided.is_empty() {
        bound
    } else {
        format!("{bound} that are prime to {}", avoided.join(" and to "))
    };
    let claim = match subgroup {
        _ if group == "the class group" => generate(bound, subgroup),
        Subgroup::Squares => format!(
            "The prime ideals of norm at most {bound} generate a subgroup that contains all squares, in {group}."
        ),
        _ => format!("The prime ideals of norm at most {bound} generate {group}."),
    };
    match (report.bound.ideals, subgroup) {
        (Some(0), Subgroup::Squares) => claim + " There are none, so every class has order 1 or 2.",
        (Some(0), _) => claim + " There are none, so the class number is one.",
        _ => claim,
    }
}

fn modulus_lines(report: &Report) -> Lines {
    let mut lines = Lines::new();
    if let Some(order) = &report.order {
        let index =
            order.index.as_ref().map_or(String::new(), |index| format!(", of index {}", number(index)));
        let ring = cuts::long_polynomial(&order.generators.join(", "));
        lines.push((
            "Order",
            format!("Z[{ring}]{index}, with the discriminant {}", number(&order.discriminant)),
        ));
        lines.extend(order.unit_index.iter().map(|index| ("Unit index", number(index))));
    }
    if let Some(modulus) = &report.modulus {
        let places = match &modulus.real_places[..] {
            [] => "no real place".into(),
            [place] => format!("the real place {place}"),
            places => format!(
                "the real places {}",
                places.iter().map(u32::to_string).collect::<Vec<_>>().join(", ")
            ),
        };
        let ideal = cuts::long_polynomial(&modulus.generators.join(", "));
        lines.push(("Modulus", format!("({ideal}), of norm {}, with {places}", number(&modulus.norm))));
    }
    lines
}

/// A label for the first of some values, and none for the others.
fn titled(
    title: &'static str,
    values: impl Iterator<Item = String>,
) -> impl Iterator<Item = (&'static str, String)> {
    [title].into_iter().chain(std::iter::repeat("")).zip(values)
}

fn s_unit_lines(found: &SUnits) -> Lines {
    let ideals =
        found.ideals.iter().map(|ideal| format!("({}, {})", ideal.prime, cuts::polynomial(&ideal.element)));
    let rows = found
        .valuations
        .iter()
        .map(|row| format!("[{}]", row.iter().map(Integer::to_string).collect::<Vec<_>>().join(", ")));
    let mut lines: Lines = titled("S", ideals).collect();
    lines.push(("S-class group", structure(&found.cyclic_orders)));
    lines.extend(titled("S-units", found.fundamental.iter().map(|unit| element(unit))));
    lines.extend(titled("Valuations", rows));
    lines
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

pub fn field_lines(report: &Report) -> Lines {
    let (r1, r2) = report.signature;
    let mut lines = vec![
        ("Field", cuts::polynomial(&report.polynomial)),
        ("Degree", format!("{}, signature ({r1}, {r2})", report.degree)),
        ("Discriminant", format!("{}, log {:.2}", number(&report.discriminant), report.log_discriminant)),
    ];
    if lines[0].1 != report.polynomial {
        lines.insert(1, ("", "Some terms are left out here. --json has the whole polynomial.".into()));
    }
    if let Some(longest) = report.unfactored.iter().max() {
        let digits = longest.to_string().len();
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
        format!("({}, {}){raised}", ideal.prime(), cuts::polynomial(&ideal.element("x")))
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
pub fn element(product: &[Power]) -> String {
    let power = |Power { element, exponent, .. }: &Power| format!("({element})^{exponent}");
    match product {
        [] => "1".into(),
        [Power { element, exponent, .. }] if *exponent == 1.into() => match cuts::long_polynomial(element) {
            cut if cut.len() > LONG_WIDTH && cuts::is_on_screen() => "a long element (--json has it)".into(),
            cut if cut != *element => format!("{cut} (--json has it whole)"),
            whole => whole,
        },
        _ if cuts::is_on_screen() => format!("a product of {} powers (--json lists them)", product.len()),
        _ => product.iter().map(power).collect::<Vec<_>>().join(" * "),
    }
}

fn unit_lines(units: &Units) -> Lines {
    let mut lines = vec![
        (
            "Torsion",
            format!(
                "{} roots of unity, the powers of {}",
                units.roots_of_unity,
                cuts::long_polynomial(&units.root_of_unity)
            ),
        ),
        ("Unit rank", units.rank.to_string()),
    ];
    lines.extend(titled("Units", units.fundamental.iter().map(|unit| element(unit))));
    lines.push(("Regulator", units.regulator.clone()));
    lines
}

fn group_lines(group: &ClassGroup) -> Lines {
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

fn method(bound: &Bound) -> String {
    let method = bound.method;
    match (bound.class_group.as_ref().filter(|_| method == Method::Least), bound.support_end) {
        (Some(group), _) => {
            format!("{method}, from relations and the bound {}, where the proof starts", group.start)
        }
        (None, Some(end)) => format!(
            "{method}, with a witness supported up to x = {end}, the largest norm that the proof uses"
        ),
        (None, None) => method.to_string(),
    }
}

fn subfield_lines(report: &Report, found: &Subfields) -> Lines {
    let mut lines = field_lines(report);
    if !found.compositum.is_empty() {
        let parts: Vec<String> = found.compositum.iter().map(|part| cuts::polynomial(part)).collect();
        lines[0].1 = format!("the compositum of {}", parts.join(", "));
    }
    lines.extend(report.bound.class_group.iter().flat_map(group_lines));
    lines.extend(
        found
            .plus_class_number
            .iter()
            .map(|number| ("Plus part", format!("{number}, the class number of the real subfield"))),
    );
    let kind = if found.members.is_empty() { "cyclic ones" } else { "of them" };
    lines.extend([
        ("Torsion", format!("{} roots of unity", found.roots_of_unity)),
        ("Unit rank", found.unit_rank.to_string()),
        ("Regulator", found.regulator.clone()),
        ("Assumes", assumptions(report)),
        ("Method", format!("subfields, from the class groups and the units of {} {kind}", found.count)),
    ]);
    for (place, member) in found.members.iter().enumerate() {
        let orders: Vec<String> = member.class_group.iter().map(|order| format!("C{order}")).collect();
        let group = if orders.is_empty() { "trivial".into() } else { orders.join(" x ") };
        let text = format!(
            "degree {}, class group {group}: {}",
            member.degree,
            cuts::polynomial(&member.polynomial)
        );
        lines.push((if place == 0 { "Members" } else { "" }, text));
    }
    lines
}

pub fn report_lines(report: &Report) -> Lines {
    if let Some(found) = &report.subfields {
        return subfield_lines(report, found);
    }
    let bound = &report.bound;
    let mut lines = field_lines(report);
    lines.extend(modulus_lines(report));
    lines.extend(bound.class_group.iter().flat_map(group_lines));
    if bound.class_group.is_some() && bound.method != Method::Least {
        lines.push(("Generators", "left out, since the primes of the class number are not all known".into()));
    }
    lines.extend(report.narrow.iter().map(|narrow| ("Narrow group", structure(&narrow.cyclic_orders))));
    lines.extend(report.units.iter().flat_map(unit_lines));
    lines.extend(report.s_units.iter().flat_map(s_unit_lines));
    if let Some(Rank { prime, rank, .. }) = &report.rank {
        lines.push(("Rank", format!("The {prime}-rank of the class group is {rank}.")));
    }

    let is_least = bound.method == Method::Least && bound.value > 1.into();
    let ideals = match bound.ideals {
        Some(1) => "1 prime ideal up to that norm".into(),
        Some(count) => format!("{count} prime ideals up to that norm"),
        None => "too many to count".into(),
    };
    lines.extend([
        ("Proved", statement(report) + if is_least { " No smaller bound does." } else { "" }),
        ("Assumes", assumptions(report)),
        ("Ideals", ideals),
        ("Method", method(bound)),
    ]);
    lines
}

pub fn report(report: &Report) -> String {
    aligned(&report_lines(report))
}
