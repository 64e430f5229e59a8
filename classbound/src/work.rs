//! The directory of records for a run that is resumed or shared out. Any run on the same field may use them.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use classbound_check::fingerprint;

use crate::storage::{probe, write_whole};
use crate::{Error, ErrorKind, MAX_TEXT_BYTES};

/// A record may have to stand beside this many of the same name that belong to other users.
const MOST_NAMESAKES: usize = 100;

pub(crate) struct Records<'a> {
    directory: &'a Path,
    /// What the names of this field's files start with.
    prefix: String,
}

impl<'a> Records<'a> {
    /// Fails now if the directory cannot be written, unless it has records that may be all that is needed.
    pub fn open(directory: &'a Path, polynomial: &str) -> Result<Self, Error> {
        let records = Self { directory, prefix: fingerprint(polynomial) };
        fs::create_dir_all(directory).map_err(|error| records.failure("create", &error))?;
        if records.paths()?.next().is_none() {
            records.require_writable()?;
        }
        Ok(records)
    }

    pub fn require_writable(&self) -> Result<(), Error> {
        probe(self.directory).map(drop).map_err(|error| self.failure("write to", &error))
    }

    fn failure(&self, action: &str, error: &io::Error) -> Error {
        let (directory, cause) = (self.directory.display(), error.kind());
        Error::new(ErrorKind::Io, format!("cannot {action} the work directory {directory}: {cause}"))
    }

    fn paths(&self) -> Result<impl Iterator<Item = PathBuf>, Error> {
        let is_ours = |path: &PathBuf| {
            let name = path.file_name().and_then(|name| name.to_str());
            name.is_some_and(|name| name.starts_with(&self.prefix)) && path.is_file()
        };
        let entries = fs::read_dir(self.directory).map_err(|error| self.failure("read", &error))?;
        Ok(entries.flatten().map(|entry| entry.path()).filter(is_ours))
    }

    /// What `parse` makes of the files of this field. One that cannot be read is passed over.
    pub fn read<T>(&self, parse: impl Fn(&[u8]) -> Option<T>) -> Result<Vec<T>, Error> {
        let load = |path: PathBuf| {
            let mut bytes = Vec::new();
            File::open(path).ok()?.take(2 * MAX_TEXT_BYTES as u64).read_to_end(&mut bytes).ok()?;
            parse(&bytes)
        };
        Ok(self.paths()?.filter_map(load).collect())
    }

    /// In a sticky directory, a file of another user cannot be replaced, even if it is damaged. Then this takes another name.
    pub fn write(&self, name: &str, text: &str) -> Result<(), Error> {
        let mut outcome = Ok(());
        for namesakes in 0..MOST_NAMESAKES {
            let suffix = if namesakes == 0 { String::new() } else { format!(".{namesakes}") };
            let path = self.directory.join(format!("{}-{name}{suffix}.json", self.prefix));
            outcome = write_whole(&path, text);
            if outcome.is_ok() || path.symlink_metadata().is_err() {
                break;
            }
        }
        outcome.map_err(|error| self.failure("write to", &error))
    }
}
