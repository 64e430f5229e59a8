//! `cargo xtask paper`: the tables, constants and figures of *Breaking the 4 barrier for the bound of a
//! generating set of the class group*.

mod constants;
mod families;
mod figures;

use std::path::PathBuf;

use anyhow::Result;

use crate::shell::target;

#[derive(clap::Args)]
pub struct Arguments {
    /// Run each family out to (log Δ)/n = 1750. It resumes where it was stopped
    #[arg(long)]
    full: bool,
    /// Where the figures and their data go [default: target/paper]
    #[arg(long, value_name = "DIR")]
    output: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    constants::print()?;
    let directory = arguments.output.clone().unwrap_or_else(|| target().join("paper"));
    std::fs::create_dir_all(&directory)?;
    let reach = if arguments.full { 1750.0 } else { 350.0 };
    figures::draw(&families::compute(&directory.join("families.csv"), reach)?, reach, &directory)?;
    println!("\nThe figures and their data are in {}", directory.display());
    Ok(())
}
