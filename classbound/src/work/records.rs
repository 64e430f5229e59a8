//! The directory of the records of a run. Any run on the same field may use them.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use classbound_check::fingerprint;

use super::storage::{probe, write_whole};
use crate::{Error, ErrorKind, MAX_TEXT_BYTES, Options};

/// A record may have to stand beside this many of the same name that belong to other users.
const MOST_NAMESAKES: usize = 100;

fn contents(path: &Path) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    path.is_file()
        .then(|| File::open(path).ok())??
        .take(2 * MAX_TEXT_BYTES as u64)
        .read_to_end(&mut bytes)
        .ok()?;
    Some(bytes)
}

pub(crate) struct Records<'a> {
    directory: &'a Path,
    /// What the names of this field's files start with.
    prefix: String,
}

impl<'a> Records<'a> {
    /// Those of the work directory, if there is one.
    pub fn of(field: &classbound_field::Field, options: &Options<'a>) -> Result<Option<Self>, Error> {
        options.work.map(|directory| Self::open(directory, &field.polynomial().to_string())).transpose()
    }

    /// Fails now if the directory cannot be written, unless it has records that may be all that is needed.
    fn open(directory: &'a Path, polynomial: &str) -> Result<Self, Error> {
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
        let wanted = self
            .paths()?
            .filter(|path| !path.to_string_lossy().contains(&format!("{}-relations-", self.prefix)));
        Ok(wanted.filter_map(|path| parse(&contents(&path)?)).collect())
    }

    /// Those that the files of this field were written under.
    pub fn names(&self) -> Result<impl Iterator<Item = String>, Error> {
        let name = |path: PathBuf| {
            Some(path.file_name()?.to_str()?.get(self.prefix.len() + 1..)?.strip_suffix(".json")?.into())
        };
        Ok(self.paths()?.filter_map(name))
    }

    pub fn bytes(&self, name: &str) -> Option<Vec<u8>> {
        contents(&self.directory.join(format!("{}-{name}.json", self.prefix)))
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
