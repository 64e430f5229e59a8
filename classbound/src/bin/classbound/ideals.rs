//! The list of generators, in the language of each system.

use std::io::Write;

use classbound::{Generators, PrimeIdeal, Report};

use crate::arguments::System;
use crate::{Failure, readable, scripts};

pub fn write(generators: Generators<'_>, system: System, mut output: impl Write) -> Result<(), Failure> {
    output.write_all(opening(generators.report(), system).as_bytes())?;
    // GP reads a vector only from one line.
    let (first, separator, closing) = match system {
        System::Gp => ("", ", ", "]"),
        System::Json => ("", ",", "]}"),
        System::Sage | System::Oscar => ("\n    ", ",\n    ", "\n]"),
        System::Magma => ("\n    ", ",\n    ", "\n];"),
    };
    for (index, ideal) in generators.enumerate() {
        write!(output, "{}{}", if index == 0 { first } else { separator }, item(&ideal?, system))?;
    }
    writeln!(output, "{closing}")?;
    Ok(output.flush()?)
}

fn opening(report: &Report, system: System) -> String {
    let claim = format!("{} Assumes {}.", readable::statement(report), readable::assumptions(report));
    let field = scripts::field(&report.polynomial, &claim, system);
    match system {
        System::Gp => "[".into(),
        System::Json => {
            let mut object = report.to_json();
            object.pop();
            object + ",\"generators\":["
        }
        System::Sage => format!("{field}generators = ["),
        System::Magma => format!("{field}O := MaximalOrder(K);\ngenerators := ["),
        System::Oscar => format!("{field}O = maximal_order(K)\ngenerators = ["),
    }
}

fn item(ideal: &PrimeIdeal, system: System) -> String {
    let p = ideal.prime();
    match system {
        System::Gp => format!("[{p}, {}]", ideal.element("x")),
        System::Json => {
            let (a, norm, degree) = (ideal.element("x"), ideal.norm(), ideal.residue_degree());
            format!(r#"{{"p":{p},"a":"{a}","norm":{norm},"residue_degree":{degree}}}"#)
        }
        System::Sage => format!("K.ideal({p}, {})", ideal.element("a")),
        System::Magma => format!("ideal<O | {p}, O!({})>", ideal.element("a")),
        System::Oscar => format!("ideal(O, ZZ({p}), O({}))", ideal.element("a").replace('/', "//")),
    }
}
