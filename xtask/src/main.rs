//! The project's chores. `cargo xtask --help` lists them.

mod bench;
mod bindings;
mod build;
mod ci;
mod cross;
mod crosscheck;
mod dist;
mod embedded;
mod fuzz;
#[cfg(test)]
mod gp_lint;
mod install;
mod instructions;
mod page;
mod paper;
mod shell;

use clap::Parser;

/// The project's chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Time classbound beside PARI and FLINT, and write target/bench/index.html
    Bench(bench::Arguments),
    /// Count the instructions of some commands, and fail if one has grown by a tenth
    Instructions(instructions::Arguments),
    /// Run a fuzzing campaign
    Fuzz(fuzz::Arguments),
    /// Compare with gp on random fields, or on the Bordeaux tables
    Crosscheck(crosscheck::Arguments),
    /// Recompute the paper's tables and constants, and draw its figures
    Paper(paper::Arguments),
    /// Build the firmware, run it under QEMU and compare it with the host
    Embedded,
    /// Write the page for a browser to target/page
    Page(page::Arguments),
    /// Run the exactness tests on a 32-bit processor, with overflow checks
    I686,
    /// Test the NEON kernel under QEMU
    Arm,
    /// Build and test the C, GP and Python interfaces
    Bindings,
    /// Build a wheel with the Python module, the command and the GP files
    Dist,
    /// Install from the wheel, from git and from the packaged crates, and run the result elsewhere
    Install(install::Arguments),
    /// Everything that CI checks after the tests
    Ci,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(arguments) => bench::run(&arguments),
        Task::Instructions(arguments) => instructions::run(&arguments),
        Task::Fuzz(arguments) => fuzz::run(&arguments),
        Task::Crosscheck(arguments) => crosscheck::run(&arguments),
        Task::Paper(arguments) => paper::run(&arguments),
        Task::Embedded => embedded::run(),
        Task::Page(arguments) => page::run(&arguments),
        Task::I686 => cross::i686(),
        Task::Arm => cross::arm(),
        Task::Bindings => bindings::run(),
        Task::Dist => dist::run().map(|wheel| println!("{}", wheel.display())),
        Task::Install(arguments) => install::run(&arguments),
        Task::Ci => ci::run(),
    }
}
