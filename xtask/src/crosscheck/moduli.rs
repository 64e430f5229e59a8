//! Orders, moduli and S-units, against `bnrinit` and `bnfunits`. moduli.gp has the comparisons.

use anyhow::{Result, ensure};
use rayon::prelude::*;

use crate::shell::{build_release, gp};

const CASES_TO_A_RUN: u32 = 10;

pub fn run(fields: u32, seed: u32) -> Result<()> {
    build_release()?;
    let definitions =
        [include_str!("fields.gp"), include_str!("rays.gp"), include_str!("moduli.gp")].join("\n");
    let runs = fields.div_ceil(CASES_TO_A_RUN);
    (0..runs).into_par_iter().try_for_each(|run| {
        let first = (u64::from(seed) << 32) + u64::from(run * CASES_TO_A_RUN);
        let last = first + u64::from(CASES_TO_A_RUN) - 1;
        let printed = gp(&format!("{definitions}\nprint(check_cases({first}, {last}))"))?;
        ensure!(printed.trim() == CASES_TO_A_RUN.to_string(), "gp prints {printed}");
        Ok(())
    })?;
    println!("gp agrees on a modulus, an order and the S-units of each of {} fields", runs * CASES_TO_A_RUN);
    Ok(())
}
