//! The records of a descent that is resumed or shared out. docs/unconditional.md gives the format.
//!
//! A record says that each prime ideal of its field with `after` < norm ≤ `through` is a product of earlier ones, unless its norm
//! is at most `resisting`. That holds whatever bound or base the run had, so any run on the field may use it.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::{Error, ErrorKind, MAX_TEXT_BYTES};

const FORMAT: &str = "classbound-work";

#[derive(Deserialize, Serialize)]
pub(crate) struct Record {
    format: String,
    version: u32,
    polynomial: String,
    pub after: u64,
    pub through: u64,
    pub resisting: u64,
    checksum: String,
}

/// FNV-1a in 64 bits, as hexadecimal. It finds damage; it does not stop a forger.
#[doc(hidden)]
pub fn fingerprint(text: &str) -> String {
    let hash = text
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    format!("{hash:016x}")
}

impl Record {
    fn expected_checksum(&self) -> String {
        fingerprint(&format!("{} {} {} {}", self.polynomial, self.after, self.through, self.resisting))
    }
}

pub(crate) struct Records<'a> {
    directory: &'a Path,
    polynomial: String,
    prefix: String,
}

impl<'a> Records<'a> {
    pub fn open(directory: &'a Path, polynomial: String) -> Result<Self, Error> {
        let this = Self { directory, prefix: fingerprint(&polynomial), polynomial };
        fs::create_dir_all(directory).map_err(|error| this.failure("create", &error))?;
        Ok(this)
    }

    fn failure(&self, action: &str, error: &io::Error) -> Error {
        Error::new(
            ErrorKind::Io,
            format!("cannot {action} the work directory {}: {error}", self.directory.display()),
        )
    }

    /// The sound records of this field, in order. Anything else in the directory is passed over.
    pub fn read(&self) -> Result<Vec<Record>, Error> {
        let is_ours = |path: &PathBuf| {
            path.file_name().and_then(|name| name.to_str()).is_some_and(|name| name.starts_with(&self.prefix))
                && path.is_file()
        };
        let load = |path: PathBuf| {
            let mut bytes = Vec::new();
            File::open(path).ok()?.take(2 * MAX_TEXT_BYTES as u64).read_to_end(&mut bytes).ok()?;
            serde_json::from_slice::<Record>(&bytes).ok()
        };
        let is_sound = |record: &Record| {
            (record.format == FORMAT && record.version == 1)
                && record.polynomial == self.polynomial
                && record.checksum == record.expected_checksum()
        };
        let paths = fs::read_dir(self.directory)
            .map_err(|error| self.failure("read", &error))?
            .flatten()
            .map(|entry| entry.path());
        let mut records: Vec<Record> = paths.filter(is_ours).filter_map(load).filter(is_sound).collect();
        records.sort_by_key(|record| (record.after, record.through, record.resisting));
        Ok(records)
    }

    /// The record appears whole or not at all, even if several machines write it at once.
    pub fn write(&self, (after, through): (u64, u64), resisting: u64) -> Result<(), Error> {
        let mut record = Record {
            format: FORMAT.into(),
            version: 1,
            polynomial: self.polynomial.clone(),
            after,
            through,
            resisting,
            checksum: String::new(),
        };
        record.checksum = record.expected_checksum();
        let attempt = || {
            let mut builder = tempfile::Builder::new();
            #[cfg(unix)]
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
            let mut file = builder.prefix(".classbound-").tempfile_in(self.directory)?;
            file.write_all((serde_json::to_string(&record)? + "\n").as_bytes())?;
            file.as_file().sync_all()?;
            file.persist(self.directory.join(format!("{}-{after}-{through}.json", self.prefix)))
                .map(drop)
                .map_err(|error| error.error)
        };
        attempt().map_err(|error| self.failure("write to", &error))
    }
}
