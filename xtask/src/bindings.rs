//! `cargo xtask bindings`: the C, GP and Python interfaces, used as their users would.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::build::Build;
use crate::shell::{Run, cargo, command, gp, root, sage_environment, target};

const HEADER: &str = "bindings/c/include/classbound.h";

pub fn run() -> Result<()> {
    Build::own().make()?;
    let scratch = tempfile::tempdir()?;
    c(scratch.path())?;
    for program in ["test", "crossing", "released", "released_units", "released_moduli"] {
        print!("{}", gp(&format!("read(\"bindings/gp/{program}.gp\");"))?);
    }
    ["docs/gp.md", "docs/certificates.md", "docs/tasks.md"].into_iter().try_for_each(gp_examples)?;
    interrupted_gp()?;
    shared_descent(scratch.path())?;
    python(scratch.path())
}

/// Ctrl-C reaches all the processes of a terminal, and an alarm only gp. Neither may leave the command running.
fn interrupted_gp() -> Result<()> {
    let long = "classbound_bnfinit(x^7 - 10^9 - 1234567)";
    let is_running = || command("pgrep", "-f for-gp.*1001234567").works();
    let start = format!("read(\"bindings/gp/classbound.gp\"); print(alarm(1, {long}))");
    ensure!(gp(&start)?.contains("alarm") && !is_running(), "the command outlives an alarm");

    let mut shell = command("timeout", "--signal=INT 1 sh -c");
    shell.arg(format!("echo 'read(\"bindings/gp/classbound.gp\"); {long}' | gp -q -f"));
    let was_interrupted = !shell.env("CLASSBOUND", Build::own().classbound()).works();
    ensure!(was_interrupted && !is_running(), "the command outlives Ctrl-C");
    Ok(())
}

/// The manual's example for GNU parallel shares out a descent, and the last run uses it.
fn shared_descent(scratch: &Path) -> Result<()> {
    let mut shell = command("sh", "-ec");
    let path = format!("{}:{}", Build::own().directory().display(), std::env::var("PATH")?);
    let printed =
        shell.arg(&examples("docs/long-runs.md", "sh")?[0]).env("PATH", path).current_dir(scratch).read()?;
    let is_shared = printed.matches("and found 0 recorded already").count() == 8;
    ensure!(
        is_shared && printed.contains("C14736 x C2") && printed.contains("work files"),
        "it prints:\n{printed}"
    );
    Ok(())
}

/// The blocks in this language on a page. There must be one.
fn examples(page: &str, language: &str) -> Result<Vec<String>> {
    let (text, opening) = (std::fs::read_to_string(root().join(page))?, format!("```{language}\n"));
    let blocks: Vec<String> =
        text.split(&opening).skip(1).filter_map(|rest| rest.split("```").next()).map(String::from).collect();
    ensure!(!blocks.is_empty(), "no example in {page}");
    Ok(blocks)
}

fn gp_examples(page: &str) -> Result<()> {
    examples(page, "gp")?.iter().try_for_each(|example| gp_example(page, example))
}

/// It prints what it shows.
fn gp_example(page: &str, example: &str) -> Result<()> {
    let (typed, shown): (Vec<&str>, Vec<&str>) = example.lines().partition(|line| line.starts_with("? "));
    let statement = |line: &&str| {
        if line.ends_with(';') { format!("{}\n", &line[2..]) } else { format!("print({})\n", &line[2..]) }
    };
    let printed = gp(&typed.iter().map(statement).collect::<String>())?;
    ensure!(printed.lines().eq(shown), "the example in {page} prints:\n{printed}");
    Ok(())
}

fn c(scratch: &Path) -> Result<()> {
    let generating = "run --quiet -p classbound-header --features cbindgen";
    let is_current = cargo(generating).read()? == std::fs::read_to_string(root().join(HEADER))?;
    ensure!(is_current, "the header is out of date: cargo {generating} > {HEADER}");

    let (program, libraries) = (scratch.join("example"), Build::own().directory());
    let expected = include_str!("c_example.txt");
    for library in ["libclassbound_c.a", "libclassbound_c.so"] {
        let mut compiler = command(
            "cc",
            "-std=c99 -Wall -Wextra -Werror -Ibindings/c/include bindings/c/examples/example.c",
        );
        compiler.arg(libraries.join(library)).args(["-lm", "-lpthread", "-ldl", "-o"]).arg(&program).run()?;
        let printed = command(&program, "").read()?;
        ensure!(printed == expected, "the C example prints:\n{printed}");
    }
    println!("The C example passes with the static and the shared library.");
    Ok(())
}

fn python(scratch: &Path) -> Result<()> {
    let environment = sage_environment()?;
    let tool = |name: &str, words: &str| command(environment.join("bin").join(name), words);
    tool("ruff", "check --no-cache .").run()?;
    tool("ruff", "format --no-cache --check .").run()?;
    tool("mypy", "--strict bindings/python/python/classbound --cache-dir").arg(scratch.join("mypy")).run()?;
    let wheels = scratch.join("wheels");
    // Optimising it would take longer than all its tests. `cargo xtask install` tries the optimised one.
    let mut build = tool("maturin", "build --locked --manifest-path bindings/python/Cargo.toml --out");
    build.arg(&wheels).env("CARGO_TARGET_DIR", target().join("wheel")).run()?;
    tool("pip", "install --quiet --force-reinstall")
        .arg(std::fs::read_dir(wheels)?.next().context("no wheel was built")??.path())
        .run()?;
    tool("pytest", "-q -p no:cacheprovider bindings/python/tests --doctest-glob=python.md docs/python.md")
        .env("CLASSBOUND", Build::own().classbound())
        .run()
}
