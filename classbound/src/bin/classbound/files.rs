//! Reading text in the encodings that editors save, and writing files whole or not at all.

use std::fs::{self, File};
use std::io::{self, Cursor, Read, Write};
use std::path::{Path, PathBuf};

use classbound::{Error, ErrorKind, storage};
use classbound_text::decode;
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

pub fn io_error(action: &str, path: &Path, error: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Io, format!("cannot {action} {}: {error}", path.display()))
}

/// A file, or standard input for `-`, with UTF-16 turned into UTF-8 and no byte-order mark.
pub fn open(path: &Path) -> Result<Box<dyn Read + Send>, Error> {
    let failed = |error: io::Error| io_error("read", path, error);
    let mut source: Box<dyn Read + Send> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path).map_err(failed)?)
    };
    let mut start = Vec::new();
    source.by_ref().take(4).read_to_end(&mut start).map_err(failed)?;
    let encoding = match start[..] {
        [0x1f, 0x8b, ..]
        | [b'P', b'K', 3, 4]
        | [0xd0, 0xcf, 0x11, 0xe0]
        | [0xfd, b'7', b'z', b'X']
        | [0x28, 0xb5, 0x2f, 0xfd] => {
            return Err(io_error(
                "read",
                path,
                "it is compressed or a spreadsheet; unpack it, or save it as CSV",
            ));
        }
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => {
            return Err(io_error("read", path, "it is in UTF-32; save it as UTF-8"));
        }
        [1..=255, 0, 1..=255, 0] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255] => Some(UTF_16BE),
        _ => None,
    };
    let mut decoder = DecodeReaderBytesBuilder::new();
    Ok(Box::new(
        decoder
            .encoding(encoding)
            .utf8_passthru(true)
            .strip_bom(true)
            .build(Cursor::new(start).chain(source)),
    ))
}

pub fn read_text(path: &Path, limit: usize) -> Result<String, Error> {
    let mut bytes = Vec::new();
    open(path)?
        .take(limit as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| io_error("read", path, error))?;
    if bytes.len() > limit {
        return Err(Error::new(
            ErrorKind::Limit,
            format!("the text is above the limit of {} MiB", limit >> 20),
        ));
    }
    Ok(decode(bytes))
}

fn is_descriptor(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|start| path.starts_with(start))
}

/// A place to write a file.
pub struct Destination(pub PathBuf);

impl Destination {
    /// Fails now, and not after a long run, if the file cannot be written.
    pub fn check(path: &Path) -> Result<Self, Error> {
        // A link is followed, so that the rename keeps it. But /dev/stdout may lead to a file that is being written.
        let resolved = fs::canonicalize(path).ok().filter(|_| !is_descriptor(path));
        let destination = Self(resolved.unwrap_or_else(|| path.into()));
        if path.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/") {
            return Err(io_error("write", path, "it is a directory"));
        }
        let checked = match destination.is_stream() {
            false => storage::check_writable(&destination.0),
            // Opening a pipe would wait for its reader.
            true if is_descriptor(path) => fs::metadata(path).map(drop),
            true => Ok(()),
        };
        checked.map(|()| destination).map_err(|error| unwritable(path, &error))
    }

    /// Standard output, a device or a pipe, which a rename would replace.
    fn is_stream(&self) -> bool {
        self.0 == Path::new("-")
            || is_descriptor(&self.0)
            || fs::metadata(&self.0).is_ok_and(|metadata| !metadata.is_file())
    }

    pub fn write(&self, text: &str) -> Result<(), Error> {
        let written = if self.0 == Path::new("-") || self.0 == Path::new("/dev/stdout") {
            io::stdout().write_all(text.as_bytes())
        } else if self.is_stream() {
            File::options().append(true).open(&self.0).and_then(|mut file| file.write_all(text.as_bytes()))
        } else {
            storage::write_whole(&self.0, text)
        };
        written.map_err(|error| unwritable(&self.0, &error))
    }
}

/// The system's own message may name a temporary file, which would only confuse.
fn unwritable(path: &Path, error: &io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::Other => io_error("write", path, error),
        kind => io_error("write", path, kind),
    }
}
