//! `cargo xtask page`: the library as WebAssembly, and the static site around it.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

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
        println!("Open http://{}/ in a browser. Ctrl-C stops the server.", server.local_addr()?);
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

fn listen(port: u16) -> Result<TcpListener> {
    TcpListener::bind(("127.0.0.1", port)).with_context(|| format!("cannot listen on port {port}"))
}

/// Each connection gets a thread, since a browser opens some that it leaves idle.
fn serve(server: &TcpListener, site: &Path) {
    for connection in server.incoming().flatten() {
        let site = site.to_owned();
        std::thread::spawn(move || respond(&connection, &site));
    }
}

/// Only the files that lie directly in the site are served.
fn respond(mut connection: &TcpStream, site: &Path) -> std::io::Result<()> {
    let lines = BufReader::new(connection).lines().map_while(Result::ok);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let Some(address) = head.first().and_then(|line| line.split([' ', '?']).nth(1)) else { return Ok(()) };

    let name = address.trim_start_matches('/');
    let path = site.join(if name.is_empty() { "index.html" } else { name });
    let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'.');
    let found = kind_of(&path).filter(|_| is_plain).and_then(|kind| Some((kind, std::fs::read(&path).ok()?)));
    let (status, kind, body) = match found {
        Some((kind, body)) => ("200 OK", kind, body),
        None => ("404 Not Found", "text/plain", "not found".into()),
    };
    let headers = format!("Content-Type: {kind}\r\nContent-Length: {}\r\nConnection: close", body.len());
    write!(connection, "HTTP/1.1 {status}\r\n{headers}\r\n\r\n")?;
    connection.write_all(&body)
}

/// Runs a script of package.json while the site is served, and gives what it prints.
pub fn with_browser(script: &str) -> Result<String> {
    build_release()?;
    let (site, server) = (build()?, listen(0)?);
    command("npm", "ci --no-audit --no-fund --silent").current_dir(source()).run()?;
    let mut npm = command("npm", "run --silent");
    npm.arg(script)
        .current_dir(source())
        .env("PAGE_URL", format!("http://{}/", server.local_addr()?))
        .env("PAGE_SITE", &site)
        .env("CLASSBOUND", target().join("release/classbound"));
    std::thread::spawn(move || serve(&server, &site));
    npm.read()
}

pub fn test() -> Result<()> {
    print!("{}", with_browser("check")?);
    Ok(())
}
