//! The `bnf` that gp gets from us, in PARI's own functions and in both versions that are supported.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;

use crate::build::Build;
use crate::shell::{Run, command, gp_at, recent_gp};

pub fn run(fields: u32, seed: u32) -> Result<()> {
    Build::own().make()?;
    let program = format!(
        "{}\n{}\ncheck_special_fields(); check_arguments(); check_curves(); check_unknown_version();\nprint(check_random_fields({fields}, {seed}))",
        include_str!("fields.gp"),
        include_str!("bnf.gp"),
    );
    [PathBuf::from("gp"), recent_gp()?].par_iter().try_for_each(|gp| {
        let printed = gp_at(gp, &program)?;
        let checked: u32 = printed.trim().parse().with_context(|| format!("gp prints {printed}"))?;
        ensure!(checked >= fields / 3, "only {checked} of {fields} random fields were small enough");
        println!("In {}, our bnf agrees with PARI's on {checked} random fields.", gp.display());
        goes_on_after_errors(gp)
    })
}

/// At its prompt gp survives an error, an alarm and a full stack. So must our functions.
fn goes_on_after_errors(gp: &Path) -> Result<()> {
    let session = [
        "read(\"bindings/gp/classbound.gp\");",
        "classbound_bnf(x^2 - 1)",
        "print(classbound_bnf(x^2 + 23).no)",
        "1/0",
        "print(classbound(x^2 + 5))",
        "alarm(1); classbound_bnf(x^7 - 10^9 - 7654321)",
        "print(classbound_units(x^2 - 79)[2][1])",
        "#vector(10^9, i, classbound(x^2 + 5))",
        "print(parapply(d -> classbound_bnf('x^2 + d).no + classbound_classgroup('x^2 + d)[1], [5, 23, 47, 71]))",
    ];
    let mut shell = command("sh", "-c");
    shell
        .arg(r#"printf '%s\n' "$1" | "$0" -q -f -D parisize=64M -D nbthreads=2 2>/dev/null"#)
        .arg(gp)
        .arg(session.join("\n"));
    let printed = shell.env("CLASSBOUND", Build::own().classbound()).read()?;
    ensure!(printed == "3\n2\n2\n[4, 6, 10, 14]\n", "after errors, {} prints:\n{printed}", gp.display());
    Ok(())
}
