//! `cargo xtask install`: each way to install the last commit, run from outside the checkout.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::shell::{Run, cargo, command, root, target};

const FIELD: &str = "x^3 - nextprime(10^20)";
const LAYERS: [&str; 8] = ["core", "sieve", "algo", "arith", "text", "field", "check", "relations"];

fn check_command(prefix: &Path) -> Result<()> {
    let printed = command(prefix.join("bin/classbound"), "bound --method t2plus --json")
        .arg(FIELD)
        .current_dir(prefix)
        .read()?;
    ensure!(printed.contains("\"bound\":5381"), "the installed command prints {printed}");
    Ok(())
}

pub fn run() -> Result<()> {
    let (directory, url) = (tempfile::tempdir()?, format!("file://{}", root().display()));
    let (scratch, version) = (directory.path(), env!("CARGO_PKG_VERSION"));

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
    let program =
        format!("import classbound; assert classbound.bound({FIELD:?}, method='t2plus').bound == 5381");
    command(scratch.join("venv/bin/python"), "-c").arg(program).current_dir(scratch).run()?;
    println!("All three installations run the main job.");
    Ok(())
}
