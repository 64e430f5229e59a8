//! The ranges of a run that is resumed or shared out, and the directory of their records. Any run on the same field may use them.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use classbound_check::fingerprint;

use crate::storage::{probe, write_whole};
use crate::{Error, ErrorKind, MAX_TEXT_BYTES, Options};

/// A record may have to stand beside this many of the same name that belong to other users.
const MOST_NAMESAKES: usize = 100;

/// A range takes about this many microseconds on one thread, so that a killed run loses little even on a slow machine.
const RANGE_MICROSECONDS: f64 = 5e6;
/// Short ranges span this share of their norms, so that even a short run has dozens to share out.
const RANGE_SHARE: u64 = 32;
const SHORTEST_RANGE: u64 = 16;

/// One of several equal shares of a long run. It parses from `I/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    number: u32,
    count: u32,
}

impl Part {
    pub(crate) const WHOLE: Self = Self { number: 1, count: 1 };

    /// Share `number` of `count`, counted from 1.
    pub fn new(number: u32, count: u32) -> Result<Self, Error> {
        (1..=count).contains(&number).then_some(Self { number, count }).ok_or_else(Self::refusal)
    }

    /// Its place among the parts, counted from 0.
    pub(crate) fn index(self) -> u64 {
        u64::from(self.number - 1)
    }

    pub(crate) fn count(self) -> u64 {
        self.count.into()
    }

    /// Its ranges, among all of them.
    pub(crate) fn select<T>(self, ranges: Vec<T>) -> impl Iterator<Item = T> {
        ranges.into_iter().skip(self.number as usize - 1).step_by(self.count as usize)
    }

    fn refusal() -> Error {
        Error::new(ErrorKind::Argument, "a part is I/N, with I from 1 to N")
    }
}

impl FromStr for Part {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let numbers = text
            .split_once('/')
            .and_then(|(number, count)| number.trim().parse().ok().zip(count.trim().parse().ok()));
        numbers.map_or_else(|| Err(Self::refusal()), |(number, count)| Self::new(number, count))
    }
}

impl fmt::Display for Part {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.number, self.count)
    }
}

/// What a run did of the ranges that can be shared out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Share {
    /// The ranges of the whole run. For a search for relations they are its batches, and this is an estimate.
    pub ranges: u64,
    /// Those that this run proved.
    pub proved: u64,
    /// Those of its share that were recorded already.
    pub recorded: u64,
}

impl Share {
    pub(crate) fn plus(self, other: Self) -> Self {
        Self {
            ranges: self.ranges + other.ranges,
            proved: self.proved + other.proved,
            recorded: self.recorded + other.recorded,
        }
    }
}

/// Consecutive ranges of norms, for work that takes so many microseconds for each prime. Only the last depends on `through`.
pub(crate) fn ranges(after: u64, through: u64, microseconds: f64) -> Vec<(u64, u64)> {
    // About one number in twenty is a prime.
    let longest = ((20.0 * RANGE_MICROSECONDS / microseconds) as u64).max(SHORTEST_RANGE);
    let next = |&(_, after): &(u64, u64)| {
        (after < through)
            .then(|| (after, through.min(after + (after / RANGE_SHARE).clamp(SHORTEST_RANGE, longest))))
    };
    std::iter::successors(next(&(0, after)), next).collect()
}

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
