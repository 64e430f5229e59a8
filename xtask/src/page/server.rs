//! Serves the site on the loopback address.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;

use anyhow::{Context, Result};

const KINDS: [(&str, &str); 6] = [
    ("html", "text/html; charset=utf-8"),
    ("txt", "text/plain; charset=utf-8"),
    ("css", "text/css"),
    ("js", "text/javascript"),
    ("svg", "image/svg+xml"),
    ("wasm", "application/wasm"),
];

pub fn kind_of(path: &Path) -> Option<&'static str> {
    let extension = path.extension()?;
    KINDS.iter().find(|kind| extension == kind.0).map(|kind| kind.1)
}

pub fn listen(port: u16) -> Result<TcpListener> {
    TcpListener::bind(("127.0.0.1", port)).with_context(|| format!("cannot listen on port {port}"))
}

/// Each connection gets a thread, since a browser opens some that it leaves idle.
pub fn serve(server: &TcpListener, site: &Path) {
    for connection in server.incoming().flatten() {
        let site = site.to_owned();
        std::thread::spawn(move || respond(&connection, &site));
    }
}

/// Such a name cannot lead out of the site.
fn is_plain(name: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b".-_".contains(&byte);
    name.split('/').all(|step| !step.is_empty() && !step.starts_with('.') && step.bytes().all(is_allowed))
}

fn respond(mut connection: &TcpStream, site: &Path) -> std::io::Result<()> {
    let lines = BufReader::new(connection).lines().map_while(Result::ok);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let Some(address) = head.first().and_then(|line| line.split([' ', '?']).nth(1)) else { return Ok(()) };

    let index = if address.ends_with('/') { "index.html" } else { "" };
    let name = format!("{}{index}", address.trim_start_matches('/'));
    let path = site.join(&name);
    let found =
        kind_of(&path).filter(|_| is_plain(&name)).and_then(|kind| Some((kind, std::fs::read(&path).ok()?)));
    let (status, kind, body) = match found {
        Some((kind, body)) => ("200 OK", kind, body),
        None => ("404 Not Found", "text/plain", "not found".into()),
    };
    let headers = format!("Content-Type: {kind}\r\nContent-Length: {}\r\nConnection: close", body.len());
    write!(connection, "HTTP/1.1 {status}\r\n{headers}\r\n\r\n")?;
    connection.write_all(&body)
}

#[test]
fn no_name_leads_out_of_the_site() {
    assert!(["index.html", "manual/docs/class-group.html"].into_iter().all(is_plain));
    assert!(
        !["../a.html", "manual/../../a.html", "/a.html", "a\\..\\b.html", "%2e%2e/a.html"]
            .into_iter()
            .any(is_plain)
    );
}
