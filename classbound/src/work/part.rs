//! The ranges of a run, and the shares of them that several machines can do.

use std::fmt;
use std::str::FromStr;

use crate::{Error, ErrorKind};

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
