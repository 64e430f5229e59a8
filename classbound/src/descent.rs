//! Cuts a descent into ranges, which are proved in this run or read from records. The checker joins them.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use classbound_arith::Watch;
use classbound_check::{Descent, Generating};
use classbound_field::integers::Integers;
use classbound_relations::{Descender, cost_of_an_ideal};

use crate::least::short_start;
use crate::work::Records;
use crate::{Error, ErrorKind, Options};

/// A verifier gives an ideal this many times the prover's tries.
const INSISTENCE: usize = 8;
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
    pub(crate) const WHOLE: Self = Self { number: 1, count: 1 };

    /// Share `number` of `count`, counted from 1.
    pub fn new(number: u32, count: u32) -> Result<Self, Error> {
        (1..=count).contains(&number).then_some(Self { number, count }).ok_or_else(Self::refusal)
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

/// The statement about a range, if the records cover it. They are in order.
fn recorded(records: &[Descent], (after, through): (u64, u64)) -> Result<Option<Descent>, Error> {
    let Some(first) = records.first() else { return Ok(None) };
    let mut covered = Descent::empty(first.field(), after);
    for record in records.iter().take_while(|record| record.after() < through) {
        if record.after() <= covered.through() && record.through() > covered.through() {
            covered.join(record)?;
        }
    }
    Ok((covered.through() >= through).then_some(covered))
}

/// How the descents of one run are done.
pub(crate) struct Descents<'a> {
    records: Option<Records<'a>>,
    /// Whether the base is fixed, so that no ideal above it may resist.
    insists: bool,
    watch: Watch<'a>,
}

impl<'a> Descents<'a> {
    pub fn open(field: &classbound_field::Field, options: &Options<'a>) -> Result<Self, Error> {
        let open = |directory| Records::open(directory, &field.polynomial().to_string());
        Ok(Self { records: options.work.map(open).transpose()?, insists: false, watch: options.watch })
    }

    pub fn insisting(self) -> Self {
        Self { insists: true, ..self }
    }

    /// Lowers a bound to `base`, or to the largest norm above it that resists.
    pub fn lower(
        &self,
        integers: &Arc<Integers>,
        start: &Generating,
        base: u64,
    ) -> Result<Generating, Error> {
        let mut whole = Descent::empty(integers.field(), base);
        self.each_range(integers, base, short_start(start)?, Part::WHOLE, |range| whole.join(range))?;
        start.lowered_by(&whole)
    }

    pub fn do_part(
        &self,
        integers: &Arc<Integers>,
        base: u64,
        start: u64,
        part: Part,
    ) -> Result<Share, Error> {
        self.each_range(integers, base, start, part, |_| Ok(()))
    }

    /// Hands over the statement about each range of a part, in order.
    fn each_range(
        &self,
        integers: &Arc<Integers>,
        base: u64,
        start: u64,
        part: Part,
        mut take: impl FnMut(&Descent) -> Result<(), Error>,
    ) -> Result<Share, Error> {
        if base >= start {
            return Ok(Share::default());
        }
        let descender = Descender::new(integers, base, start, if self.insists { INSISTENCE } else { 1 });
        let Some(files) = &self.records else {
            take(&descender.settle(base, start, self.watch)?)?;
            return Ok(Share { ranges: 1, proved: 1, recorded: 0 });
        };
        let mut records = files.read(|bytes| Descent::from_record(integers.field(), bytes))?;
        records.retain(|record| !self.insists || record.resisting() <= base);
        records.sort_by_key(|record| (record.after(), record.through(), record.resisting()));

        let ranges = ranges(integers.degree(), base, start);
        let mut share = Share { ranges: ranges.len() as u64, ..Share::default() };
        let mut later = &records[..];
        for (after, through) in part.select(ranges) {
            later = &later[later.iter().take_while(|record| record.through() <= after).count()..];
            if let Some(range) = recorded(later, (after, through))? {
                share.recorded += 1;
                take(&range)?;
            } else {
                files.require_writable()?;
                let range = descender.settle(after, through, self.watch)?;
                files.write(&format!("{after}-{through}"), &range.to_record())?;
                share.proved += 1;
                take(&range)?;
            }
        }
        Ok(share)
    }
}
