//! Establishes that every range of norms from the base to the start is settled, in this run or by a record.

use std::fmt;
use std::str::FromStr;

use classbound_field::integers::Integers;
use classbound_relations::search::{Descent, cost_of_an_ideal};

use crate::work::{Record, Records};
use crate::{Error, ErrorKind, Options};

/// A range takes about this many microseconds on one thread, so that a killed run loses little even on a slow machine.
const RANGE_MICROSECONDS: f64 = 5e6;
/// Even a short descent has this many ranges to share out.
const FEWEST_RANGES: u64 = 64;

/// One of several equal shares of a descent. It parses from `I/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    number: u32,
    count: u32,
}

impl Part {
    /// Share `number` of `count`, counted from 1.
    pub fn new(number: u32, count: u32) -> Result<Self, Error> {
        (1..=count).contains(&number).then_some(Self { number, count }).ok_or_else(Self::refusal)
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

/// What a run did of a descent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Share {
    /// The ranges of the whole descent.
    pub ranges: u64,
    /// Those that this run proved.
    pub proved: u64,
    /// Those of its share that were recorded already.
    pub recorded: u64,
    /// The largest norm of an ideal that is not settled, or 0.
    #[serde(skip)]
    pub(crate) resisting: u64,
}

/// Consecutive ranges from `base` to `start`. They double at first, since the smallest norms cost the most.
fn ranges(degree: usize, base: u64, start: u64) -> Vec<(u64, u64)> {
    // About one number in twenty is the norm of an ideal.
    let longest = ((20.0 * RANGE_MICROSECONDS / cost_of_an_ideal(degree)) as u64)
        .min(start / FEWEST_RANGES)
        .max(1 << 10);
    let next = |&(_, after): &(u64, u64)| {
        (after < start).then(|| (after, start.min(after + (after / 2).clamp(1 << 10, longest))))
    };
    std::iter::successors(next(&(0, base)), next).collect()
}

/// The largest norm that resists in a range, if the records cover it. They are in order.
fn recorded(records: &[Record], (after, through): (u64, u64)) -> Option<u64> {
    let (mut reached, mut resisting) = (after, 0);
    for record in records
        .iter()
        .skip_while(|record| record.through <= after)
        .take_while(|record| record.after < through)
    {
        if record.after <= reached && record.through > reached {
            (reached, resisting) = (record.through, resisting.max(record.resisting));
        }
    }
    (reached >= through).then_some(resisting)
}

/// Descends from `start` to `base`, or does one part of that.
///
/// With `must_settle`, an ideal gets eight times the usual tries, and a record of an ideal that resisted is not accepted.
pub(crate) fn descend(
    integers: &Integers<'_>,
    (base, start): (u64, u64),
    must_settle: bool,
    part: Option<Part>,
    options: &Options<'_>,
) -> Result<Share, Error> {
    if base >= start {
        return Ok(Share::default());
    }
    let descent = Descent::new(integers, base, start, if must_settle { 8 } else { 1 });
    let Some(directory) = options.work else {
        return Ok(Share {
            ranges: 1,
            proved: 1,
            recorded: 0,
            resisting: descent.settle((base, start), start, options.watch)?,
        });
    };
    let files = Records::open(directory, integers.field.polynomial().to_string())?;
    let (mut records, ranges) = (files.read()?, ranges(integers.degree(), base, start));
    records.retain(|record| !must_settle || record.resisting <= base);
    let mut share = Share { ranges: ranges.len() as u64, ..Share::default() };
    let Part { number, count } = part.unwrap_or(Part { number: 1, count: 1 });
    let mut rest = &records[..];
    for range in ranges.into_iter().skip(number as usize - 1).step_by(count as usize) {
        rest = &rest[rest.iter().take_while(|record| record.through <= range.0).count()..];
        let resisting = if let Some(resisting) = recorded(rest, range) {
            share.recorded += 1;
            resisting
        } else {
            let resisting = descent.settle(range, start, options.watch)?;
            files.write(range, resisting)?;
            share.proved += 1;
            resisting
        };
        share.resisting = share.resisting.max(resisting);
    }
    Ok(share)
}
