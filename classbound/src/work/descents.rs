//! Cuts a descent into ranges, which are proved in this run or read from records. The checker joins them.

use std::sync::Arc;

use classbound_arith::Watch;
use classbound_check::{Descent, Generating};
use classbound_field::integers::Integers;
use classbound_relations::{Descender, cost_of_an_ideal};

use super::part::ranges;
use super::records::Records;
use crate::goal::short_start;
use crate::{Error, Integer, Options, Part, Share};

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
        Ok(Self { records: Records::of(field, options)?, insists: false, watch: options.watch })
    }

    /// A run that does without GRH unasked has a tiny descent. A record of it would only add an assumption.
    pub fn recorded_if(self, is_asked_for: bool) -> Self {
        Self { records: self.records.filter(|_| is_asked_for), ..self }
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
        self.each_range(integers, base, short_start(&Integer::of(start))?, Part::WHOLE, |range| {
            whole.join(range)
        })?;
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
        let descender = Descender::new(integers, base, start, self.insists, self.watch)?;
        let Some(files) = &self.records else {
            take(&descender.settle(base, start, self.watch)?)?;
            return Ok(Share { ranges: 1, proved: 1, recorded: 0 });
        };
        let mut records = files.read(|bytes| Descent::from_record(integers.field(), bytes))?;
        records.retain(|record| !self.insists || record.resisting() <= base);
        records.sort_by_key(|record| (record.after(), record.through(), record.resisting()));

        let ranges = ranges(base, start, cost_of_an_ideal(integers.field()));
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
