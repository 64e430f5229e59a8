//! Counts the ideals in the support of a witness with no hypothesis: in flat memory, and in ranges that can be recorded and shared.

use std::sync::Arc;

use classbound_algo::bins::{self, EXACT_NORMS};
use classbound_arith::{Phase, Watch};
use classbound_check::{Counts, ZeroFree};
use classbound_core::Witness;
use classbound_field::Field;
use classbound_sieve::{Ideals, NormSource};

use super::part::ranges;
use super::records::Records;
use crate::goal::beyond_every_support;
use crate::{Error, Options, Part, Share};

/// A [`NormSource`] whose norms are the ends of bins.
pub(crate) struct Support<'a> {
    field: &'a Arc<Field>,
    counts: Counts,
    records: Option<Records<'a>>,
    watch: Watch<'a>,
    /// About how long the descent that follows will take, in percent of the counting.
    pub percent_to_follow: u32,
}

/// About the microseconds that counting spends for each prime, the same on every processor.
pub(crate) fn cost_of_a_prime(field: &Field) -> f64 {
    0.012 + field.cycles_for_a_prime() as f64 / 3000.0
}

impl<'a> Support<'a> {
    pub fn new(field: &'a Arc<Field>, options: &Options<'a>) -> Result<Self, Error> {
        let records = Records::of(field, options)?;
        Ok(Self {
            field,
            counts: Counts::empty(field, 0),
            records,
            watch: options.watch,
            percent_to_follow: 0,
        })
    }

    /// Counts and records one part of the ranges up to `support_end`.
    pub fn do_part(&self, support_end: u64, part: Part) -> Result<Share, Error> {
        let Some(files) = &self.records else { return Ok(Share::default()) };
        let mut share = Share::default();
        let (ranges, recorded) = (self.ranges(EXACT_NORMS, support_end), self.read(files)?);
        share.ranges = ranges.len() as u64;
        for (after, through) in part.select(ranges) {
            let mut range = Counts::empty(self.field, after);
            if take_recorded(&mut range, &recorded, through)? {
                share.recorded += 1;
            } else {
                self.count_and_record(files, after, through, support_end)?;
                share.proved += 1;
            }
        }
        Ok(share)
    }

    pub fn counts(&self) -> &Counts {
        &self.counts
    }

    /// What a witness shows of the zeros near 1, if anything.
    pub fn zero_free(&mut self, witness: Witness<'_>) -> Result<Option<ZeroFree>, Error> {
        if witness.support_end() > bins::LONGEST_SUPPORT {
            return Err(beyond_every_support());
        }
        self.prepare(witness.support_end())?;
        ZeroFree::by_witness(&self.counts, witness)
    }

    /// The first norms take a moment, so they are never recorded.
    fn ranges(&self, after: u64, through: u64) -> Vec<(u64, u64)> {
        let ends = ranges(after.max(EXACT_NORMS), through, cost_of_a_prime(self.field));
        ends.into_iter().map(|(after, through)| (bins::end(after), bins::end(through))).collect()
    }

    fn reporter(&self, goal: u64) -> impl Fn(u64) -> Result<(), Error> + Sync + use<'a> {
        let (watch, percent_to_follow) = (self.watch, self.percent_to_follow);
        move |reached| watch.report_before(percent_to_follow, Phase::Splitting, reached, goal)
    }

    fn read(&self, files: &Records<'_>) -> Result<Vec<Counts>, Error> {
        let mut recorded = files.read(|bytes| Counts::from_record(self.field, bytes))?;
        recorded.sort_by_key(|range| (range.after(), range.through()));
        Ok(recorded)
    }

    fn count_and_record(
        &self,
        files: &Records<'_>,
        after: u64,
        through: u64,
        goal: u64,
    ) -> Result<Counts, Error> {
        files.require_writable()?;
        let mut range = Counts::empty(self.field, after);
        range.count_to(through, self.reporter(goal))?;
        files.write(&format!("counts-{after}-{through}"), &range.to_record())?;
        Ok(range)
    }
}

/// Extends the counts by records, which are in order, if those reach `through`. Says whether they do.
fn take_recorded(counts: &mut Counts, recorded: &[Counts], through: u64) -> Result<bool, Error> {
    let mut reached = counts.through();
    let mut chain = Vec::new();
    for record in recorded {
        if reached < through && record.after() <= reached && record.through() > reached {
            reached = record.through();
            chain.push(record);
        }
    }
    if reached >= through {
        chain.into_iter().try_for_each(|record| counts.extend(record))?;
    }
    Ok(reached >= through)
}

impl NormSource for Support<'_> {
    type Error = Error;
    const IS_SPARSE: bool = true;

    fn prepare(&mut self, limit: u64) -> Result<(), Error> {
        if limit <= self.counts.through() {
            return self.watch.report(Phase::Witness, self.counts.through(), 0);
        }
        let unrecorded = if self.records.is_some() { limit.min(EXACT_NORMS) } else { limit };
        self.counts.count_to(unrecorded, self.reporter(limit))?;
        let Some(files) = self.records.as_ref().filter(|_| limit > EXACT_NORMS) else { return Ok(()) };

        let recorded = self.read(files)?;
        for (after, through) in self.ranges(self.counts.through(), limit) {
            if !take_recorded(&mut self.counts, &recorded, through)? {
                let range = self.count_and_record(files, after, through, limit)?;
                self.counts.extend(&range)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn between(&self, after: u64, through: u64) -> impl Iterator<Item = Ideals> {
        let bins = self.counts.bins();
        let place = |limit: u64| bins.partition_point(|bin| bin.norm <= limit);
        bins[place(after.min(through))..place(through)].iter().copied()
    }

    /// For a bound that no norm in its bin exceeds.
    fn count_up_to(&self, limit: u64) -> u64 {
        let bins = self.counts.bins().iter().take_while(|bin| bin.norm <= bins::end(limit));
        bins.map(|bin| u64::from(bin.count)).sum()
    }
}
