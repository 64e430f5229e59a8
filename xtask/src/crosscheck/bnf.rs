//! The `bnf` that gp gets from us, in PARI's own functions and in both versions that are supported.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;

use crate::shell::{build_release, gp_at, recent_gp};

pub fn run(fields: u32, seed: u32) -> Result<()> {
    build_release()?;
    let program = format!(
        "{}\n{}\ncheck_special_fields(); check_curves(); check_unknown_version();\nprint(check_random_fields({fields}, {seed}))",
        include_str!("fields.gp"),
        include_str!("bnf.gp"),
    );
    [PathBuf::from("gp"), recent_gp()?].par_iter().try_for_each(|gp| {
        let printed = gp_at(gp, &program)?;
        let checked: u32 = printed.trim().parse().with_context(|| format!("gp prints {printed}"))?;
        ensure!(checked >= fields / 3, "only {checked} of {fields} random fields were small enough");
        println!("In {}, our bnf agrees with PARI's on {checked} random fields.", gp.display());
        Ok(())
    })
}
