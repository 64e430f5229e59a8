//! The comparisons that are written wholly in GP. Each file defines `check_cases(first, last)`.

use anyhow::{Result, ensure};
use rayon::prelude::*;

use crate::build::Build;
use crate::shell::gp;

const CASES_TO_A_RUN: u32 = 5;

/// Gives the number of cases.
fn run(definitions: &[&str], cases: u32, seed: u32) -> Result<u32> {
    Build::own().make()?;
    let definitions = [&[include_str!("fields.gp")], definitions].concat().join("\n");
    let runs = cases.div_ceil(CASES_TO_A_RUN);
    (0..runs).into_par_iter().with_max_len(1).try_for_each(|run| {
        let first = (u64::from(seed) << 32) + u64::from(run * CASES_TO_A_RUN);
        let last = first + u64::from(CASES_TO_A_RUN) - 1;
        let printed = gp(&format!("{definitions}\nprint(check_cases({first}, {last}))"))?;
        ensure!(printed.trim() == CASES_TO_A_RUN.to_string(), "gp prints {printed}");
        Ok(())
    })?;
    Ok(runs * CASES_TO_A_RUN)
}

pub fn moduli(fields: u32, seed: u32) -> Result<()> {
    let count = run(&[include_str!("rays.gp"), include_str!("moduli.gp")], fields, seed)?;
    println!("gp agrees on a modulus, an order and the S-units of each of {count} fields");
    Ok(())
}

pub fn abelian(fields: u32, seed: u32) -> Result<()> {
    let count = run(&[include_str!("subfields.gp"), include_str!("abelian.gp")], fields, seed)?;
    println!(
        "gp agrees on the class groups from subfields of {count} random fields, and of as many cyclotomic ones"
    );
    Ok(())
}

pub fn galois(fields: u32, seed: u32) -> Result<()> {
    let count = run(&[include_str!("subfields.gp"), include_str!("galois.gp")], fields, seed)?;
    println!("gp agrees on the class groups from subfields of {count} random splitting fields");
    Ok(())
}

/// A case takes minutes, so there is one run of gp, which meets each conductor once.
pub fn cyclotomic(seed: u32) -> Result<()> {
    let count = run(&[include_str!("cyclotomic.gp")], CASES_TO_A_RUN, seed)?;
    println!("gp's cyclotomic units agree on {count} fields with over 64 real places");
    Ok(())
}
