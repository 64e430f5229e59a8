//! Fields, ideals and units in the language of each system.

use std::fmt::Display;

use classbound::{Integer, Power, Report, SUnits};

use super::report::assumptions;
use crate::flags::System;

/// Oscar exports functions of these names, so a script must not assign to them.
const TAKEN_IN_OSCAR: [&str; 3] = ["generators", "regulator", "root_of_unity"];

pub fn comment(text: &str, system: System) -> String {
    match system {
        // GP's `extern` and many a script join the lines, where a comment to the end of the line would swallow what follows.
        System::Gp | System::Json => format!("/* {} */", text.replace("*/", "* /")),
        System::Sage | System::Oscar => format!("# {text}"),
        System::Magma => format!("// {text}"),
    }
}

/// A comment, and the lines that make the field `K` with its generator `a`. GP gets a bare value, and its comment last.
pub fn field(report: &Report, claim: &str, system: System) -> String {
    let polynomial = &report.polynomial;
    let lines = match system {
        System::Gp | System::Json => return String::new(),
        System::Sage => format!("x = polygen(QQ, \"x\")\nK = NumberField({polynomial}, \"a\")\na = K.gen()"),
        System::Magma => {
            // Magma would otherwise give Q itself, whose generator is 1.
            let option = if report.degree == 1 { " : DoLinearExtension := true" } else { "" };
            format!("R<x> := PolynomialRing(Rationals());\nK<a> := NumberField({polynomial}{option});")
        }
        System::Oscar => {
            format!("Qx, x = polynomial_ring(QQ, \"x\")\nK, a = number_field({polynomial}, \"a\")")
        }
    };
    format!("{}\n{lines}\n", comment(claim, system))
}

/// The line that makes the ring of integers `O`, where [`ideal`] needs it.
pub fn integers(system: System) -> &'static str {
    match system {
        System::Magma => "O := MaximalOrder(K);\n",
        System::Oscar => "O = maximal_order(K)\n",
        _ => "",
    }
}

/// What stands before the value of this name.
pub fn assignment(name: &str, system: System) -> String {
    match system {
        System::Gp | System::Json => String::new(),
        System::Magma => format!("{name} := "),
        System::Oscar if TAKEN_IN_OSCAR.contains(&name) => format!("K_{name} = "),
        System::Sage | System::Oscar => format!("{name} = "),
    }
}

/// The ideal of a prime and a polynomial in x.
pub fn ideal(prime: impl Display, polynomial: &str, system: System) -> String {
    let in_a = polynomial.replace('x', "a");
    match system {
        System::Gp | System::Json => format!("[{prime}, {polynomial}]"),
        System::Sage => format!("K.ideal({prime}, {in_a})"),
        System::Magma => format!("ideal<O | {prime}, O!({in_a})>"),
        System::Oscar => format!("ideal(O, ZZ({prime}), O({}))", in_a.replace('/', "//")),
    }
}

fn element(polynomial: &str, system: System) -> String {
    let in_a = polynomial.replace('x', "a");
    match system {
        System::Gp | System::Json => polynomial.into(),
        System::Sage => format!("K({in_a})"),
        System::Magma => format!("K!({in_a})"),
        System::Oscar => format!("K({})", in_a.replace('/', "//")),
    }
}

/// The system's own form of a product that is not multiplied out.
fn product(powers: &[Power], system: System) -> String {
    if powers.is_empty() && system == System::Gp {
        return "Mat([1, 1])".into();
    }
    let joined = |separator: &str, item: &dyn Fn(String, &Power) -> String| {
        powers
            .iter()
            .map(|power| item(element(&power.element, system), power))
            .collect::<Vec<_>>()
            .join(separator)
    };
    match system {
        System::Gp | System::Json => {
            format!("Mat([{}])", joined("; ", &|base, power| format!("{base}, {}", power.exponent)))
        }
        System::Sage => {
            let pairs = joined(", ", &|base, power| format!("({base}, {})", power.exponent));
            format!("Factorization([{pairs}], sort=False, simplify=False)")
        }
        System::Magma => {
            format!("[{}]", joined(", ", &|base, power| format!("<{base}, {}>", power.exponent)))
        }
        System::Oscar => {
            let exponents = joined(", ", &|_, power| format!("ZZ({})", power.exponent));
            format!("FacElem([{}], [{exponents}])", joined(", ", &|base, _| base))
        }
    }
}

/// In GP a list stands on one line.
fn list(items: impl Iterator<Item = String>, system: System) -> String {
    let items: Vec<String> = items.collect();
    if system == System::Gp {
        format!("[{}]", items.join(", "))
    } else {
        format!("[\n    {}\n]", items.join(",\n    "))
    }
}

fn row(entries: &[Integer]) -> String {
    format!("[{}]", entries.iter().map(Integer::to_string).collect::<Vec<_>>().join(", "))
}

fn s_unit_values(found: &SUnits, system: System) -> [(&'static str, String); 4] {
    [
        ("S", list(found.ideals.iter().map(|prime| ideal(&prime.prime, &prime.element, system)), system)),
        ("s_class_group", row(&found.cyclic_orders)),
        ("s_units", list(found.fundamental.iter().map(|unit| product(unit, system)), system)),
        ("valuations", list(found.valuations.iter().map(|entries| row(entries)), system)),
    ]
}

/// For GP, the vector `[regulator, [w, root], units]`, with the values of any S-units after those. For the others, a script.
pub fn units(report: &Report, system: System) -> String {
    let Some(units) = report.units.as_ref().filter(|_| system != System::Json) else {
        return report.to_json();
    };
    let (regulator, root) = (&units.regulator, element(&units.root_of_unity, system));
    let mut values = vec![
        (
            "regulator",
            if system == System::Oscar { format!("big\"{regulator}\"") } else { regulator.clone() },
        ),
        (
            "root_of_unity",
            if system == System::Gp { format!("[{}, {root}]", units.roots_of_unity) } else { root },
        ),
        ("units", list(units.fundamental.iter().map(|unit| product(unit, system)), system)),
    ];
    values.extend(report.s_units.iter().flat_map(|found| s_unit_values(found, system)));

    let generated = match (&report.order, &report.s_units) {
        (Some(order), _) => format!("units of the order Z[{}]", order.generators.join(", ")),
        (None, Some(_)) => "S-units".into(),
        (None, None) => "units".into(),
    };
    let claim = format!(
        "The root of unity and these products generate the {generated}. Assumes {}.",
        assumptions(report)
    );
    if system == System::Gp {
        return format!(
            "{}\n{}",
            list(values.into_iter().map(|(_, value)| value), system),
            comment(&claim, system)
        );
    }
    let end = if system == System::Magma { ";" } else { "" };
    let lines: Vec<String> =
        values.iter().map(|(name, value)| format!("{}{value}{end}", assignment(name, system))).collect();
    field(report, &claim, system)
        + report.s_units.as_ref().map_or("", |_| integers(system))
        + &lines.join("\n")
}
