//! `cargo xtask install`: each way to install the last commit, run from outside the checkout.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::dist;
use crate::shell::{Run, cargo, command, root, target};

const FIELD: &str = "x^3 - nextprime(10^20)";
const LAYERS: [&str; 9] = ["gp", "core", "sieve", "algo", "arith", "text", "field", "check", "relations"];

fn check_command(prefix: &Path) -> Result<()> {
    let printed = command(prefix.join("bin/classbound"), "bound --method t2plus --json")
        .arg(FIELD)
        .current_dir(prefix)
        .read()?;
    ensure!(printed.contains("\"bound\":5381"), "the installed command prints {printed}");
    Ok(())
}

/// The wheel serves Python, the shell and gp, with no Rust on the PATH.
fn check_wheel(scratch: &Path) -> Result<()> {
    let environment = scratch.join("wheel");
    command("python3", "-m venv").arg(&environment).run()?;

    let bin = environment.join("bin");
    for tool in ["sh", "gp"] {
        let found = command("sh", "-c").arg(format!("command -v {tool}")).read()?;
        command("ln", "-s").arg(found.trim()).arg(bin.join(tool)).run()?;
    }
    let shell = |line: &str| {
        let mut shell = command(bin.join("sh"), "-ec");
        shell.arg(line).env_clear().env("PATH", &bin).current_dir(scratch);
        shell
    };
    shell("! command -v cargo && ! command -v rustc").run()?;
    shell("pip install --quiet --no-index \"$0\"").arg(dist::run()?).run()?;

    check_command(&environment)?;
    let shown = shell("pip show --files --verbose classbound").read()?;
    ensure!(
        ["LICENSE-MIT", "LICENSE-APACHE", "Summary: Proved"].iter().all(|words| shown.contains(words)),
        "pip shows:\n{shown}"
    );
    shell("python -c \"$0\"").arg(python_check()).run()?;
    let file = shell("python -c 'import classbound; print(classbound.__path__[0])'").read()?;
    let program =
        format!("read(\"{}/gp/classbound.gp\"); print(classbound_bnfinit(x^3 - 182).cyc)", file.trim());
    let printed = shell("echo \"$0\" | gp -q -f").arg(program).read()?;
    ensure!(printed.trim() == "[3, 3, 3]", "gp prints {printed}");
    Ok(())
}

fn python_check() -> String {
    format!("import classbound; assert classbound.bound({FIELD:?}, method='t2plus').bound == 5381")
}

#[derive(clap::Args)]
pub struct Arguments {
    /// Try only the wheel of `dist`
    #[arg(long)]
    wheel: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let (directory, url) = (tempfile::tempdir()?, format!("file://{}", root().display()));
    let (scratch, version) = (directory.path(), env!("CARGO_PKG_VERSION"));

    check_wheel(scratch)?;
    println!("The wheel serves Python, the shell and gp without Rust.");
    if arguments.wheel {
        return Ok(());
    }

    cargo("install --locked classbound --git")
        .arg(&url)
        .arg("--root")
        .arg(scratch.join("git"))
        .current_dir(scratch)
        .run()?;
    check_command(&scratch.join("git"))?;

    cargo("package --workspace").run()?;
    for name in LAYERS.map(|layer| format!("classbound-{layer}")).into_iter().chain(["classbound".into()]) {
        command("tar", "-xf")
            .arg(target().join(format!("package/{name}-{version}.crate")))
            .current_dir(scratch)
            .run()?;
    }
    // Until they are published, the unpacked crates stand in for the registry.
    let patch = |layer: &str| {
        format!(
            "--config=patch.crates-io.classbound-{layer}.path={:?}",
            scratch.join(format!("classbound-{layer}-{version}"))
        )
    };
    cargo(&format!("install --path classbound-{version} --root crates"))
        .args(LAYERS.map(patch))
        .current_dir(scratch)
        .run()?;
    check_command(&scratch.join("crates"))?;

    command("python3", "-m venv venv").current_dir(scratch).run()?;
    command(scratch.join("venv/bin/pip"), "install --quiet")
        .arg(format!("git+{url}#subdirectory=bindings/python"))
        .current_dir(scratch)
        .run()?;
    command(scratch.join("venv/bin/python"), "-c").arg(python_check()).current_dir(scratch).run()?;
    println!("All four installations run the main job.");
    Ok(())
}
