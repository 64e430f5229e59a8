//! The field and its units, in the language of each system.

use classbound::{Power, Report};

use crate::arguments::System;
use crate::readable;

/// A comment, and the lines that make the field `K` with its generator `a`. GP and JSON need none.
pub fn field(polynomial: &str, comment: &str, system: System) -> String {
    match system {
        System::Gp | System::Json => String::new(),
        System::Sage => format!(
            "# {comment}\nx = polygen(QQ, \"x\")\nK = NumberField({polynomial}, \"a\")\na = K.gen()\n"
        ),
        System::Magma => format!(
            "// {comment}\nR<x> := PolynomialRing(Rationals());\nK<a> := NumberField({polynomial});\n"
        ),
        System::Oscar => format!(
            "# {comment}\nQx, x = polynomial_ring(QQ, \"x\")\nK, a = number_field({polynomial}, \"a\")\n"
        ),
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

/// For GP, the vector `[regulator, [w, root], units]`. For the others, a script that defines those names.
pub fn units(report: &Report, system: System) -> String {
    let Some(units) = report.units.as_ref().filter(|_| system != System::Json) else {
        return report.to_json();
    };
    let products: Vec<String> = units.fundamental.iter().map(|unit| product(unit, system)).collect();
    let root = element(&units.root_of_unity, system);
    let regulator = &units.regulator;
    if system == System::Gp {
        return format!("[{regulator}, [{}, {root}], [{}]]", units.roots_of_unity, products.join(", "));
    }

    let (is, end) = if system == System::Magma { (":=", ";") } else { ("=", "") };
    let number = if system == System::Oscar { format!("big\"{regulator}\"") } else { regulator.clone() };
    let comment = format!(
        "The root of unity and these products generate the units. Assumes {}.",
        readable::assumptions(report)
    );
    let lines = [
        format!("regulator {is} {number}{end}"),
        format!("root_of_unity {is} {root}{end}"),
        format!("units {is} [\n    {}\n]{end}", products.join(",\n    ")),
    ];
    field(&report.polynomial, &comment, system) + &lines.join("\n")
}
