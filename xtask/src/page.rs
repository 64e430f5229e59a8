//! `cargo xtask page`: the library as WebAssembly, and the static site around it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use tiny_http::{Header, Response, Server};

use crate::cross::cargo_for;
use crate::shell::{Run, build_release, command, root, target};

const TRIPLE: &str = "wasm32-unknown-unknown";
const KINDS: [(&str, &str); 5] = [
    ("html", "text/html; charset=utf-8"),
    ("css", "text/css"),
    ("js", "text/javascript"),
    ("svg", "image/svg+xml"),
    ("wasm", "application/wasm"),
];

#[derive(clap::Args, Default)]
pub struct Arguments {
    /// Serve the site on the loopback address
    #[arg(long)]
    serve: bool,
    /// The port to serve it on
    #[arg(long, default_value_t = 8000, requires = "serve")]
    port: u16,
    /// Lint it, and drive it in headless Chromium
    #[arg(long, conflicts_with = "serve")]
    test: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    if arguments.test {
        return test();
    }
    let site = build()?;
    println!("The site is in {}", site.display());
    if arguments.serve {
        let server = listen(arguments.port)?;
        println!("Open http://{}/ in a browser. Ctrl-C stops the server.", server.server_addr());
        serve(&server, &site);
    }
    Ok(())
}

fn source() -> PathBuf {
    root().join("bindings/page")
}

pub fn build() -> Result<PathBuf> {
    let (directory, site) = (target().join("wasm"), target().join("page"));
    cargo_for(TRIPLE, "std,panic_abort", "rustc -p classbound-c --crate-type cdylib --profile page")?
        .arg("--")
        .arg(format!("-Clink-arg=-zstack-size={}", classbound::request::STACK_BYTES))
        .env("CARGO_TARGET_DIR", &directory)
        .run()?;

    if site.exists() {
        std::fs::remove_dir_all(&site)?;
    }
    std::fs::create_dir_all(&site)?;
    std::fs::copy(directory.join(TRIPLE).join("page/classbound_c.wasm"), site.join("classbound.wasm"))?;
    for entry in std::fs::read_dir(source().join("src"))? {
        let path = entry?.path();
        if kind_of(&path).is_some() {
            std::fs::copy(&path, site.join(path.file_name().context("a file without a name")?))?;
        }
    }
    Ok(site)
}

fn kind_of(path: &Path) -> Option<&'static str> {
    KINDS
        .iter()
        .find(|(extension, _)| path.extension().is_some_and(|own| own == *extension))
        .map(|kind| kind.1)
}

fn listen(port: u16) -> Result<Server> {
    Server::http(("127.0.0.1", port)).map_err(|error| anyhow!("cannot listen on port {port}: {error}"))
}

/// Only the files that lie directly in the site are served.
fn serve(server: &Server, site: &Path) {
    for request in server.incoming_requests() {
        let name = request.url().split('?').next().unwrap_or_default().trim_start_matches('/');
        let path = site.join(if name.is_empty() { "index.html" } else { name });
        let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'.');

        let header = kind_of(&path)
            .filter(|_| is_plain)
            .and_then(|kind| Header::from_bytes("Content-Type", kind).ok());
        let response = match header.and_then(|header| Some((header, std::fs::read(&path).ok()?))) {
            Some((header, bytes)) => Response::from_data(bytes).with_header(header),
            None => Response::from_data("not found").with_status_code(404),
        };
        // A browser that has gone needs no answer.
        let _ = request.respond(response);
    }
}

/// Runs a script of package.json while the site is served, and gives what it prints.
pub fn with_browser(script: &str) -> Result<String> {
    build_release()?;
    let (site, server) = (build()?, listen(0)?);
    command("npm", "ci --no-audit --no-fund --silent").current_dir(source()).run()?;
    std::thread::scope(|scope| {
        scope.spawn(|| serve(&server, &site));
        let printed = command("npm", "run --silent")
            .arg(script)
            .current_dir(source())
            .env("PAGE_URL", format!("http://{}/", server.server_addr()))
            .env("PAGE_SITE", &site)
            .env("CLASSBOUND", target().join("release/classbound"))
            .read();
        server.unblock();
        printed
    })
}

pub fn test() -> Result<()> {
    print!("{}", with_browser("check")?);
    Ok(())
}
