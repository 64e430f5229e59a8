//! Reads and writes a statement as a work file. docs/unconditional.md gives the format.
//!
//! A file holds no proof. So the statement that is read from one is marked, and so is all that follows from it.

use std::sync::Arc;

use classbound_algo::bins;
use classbound_field::Field;
use classbound_sieve::{Ideals, MAX_NORM};
use serde::{Deserialize, Serialize};

use crate::{Counts, Descent};

const FORMAT: &str = "classbound-work";
const FORMAT_OF_COUNTS: &str = "classbound-counts";

/// FNV-1a in 64 bits, as hexadecimal. It finds damage; it does not stop a forger.
pub fn fingerprint(text: &str) -> String {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", text.bytes().fold(0xcbf2_9ce4_8422_2325, step))
}

#[derive(Deserialize, Serialize, PartialEq)]
struct DescentRecord {
    format: String,
    version: u32,
    polynomial: String,
    after: u64,
    through: u64,
    resisting: u64,
    checksum: String,
}

impl DescentRecord {
    fn of(descent: &Descent) -> Self {
        let &Descent { after, through, resisting, .. } = descent;
        let polynomial = descent.field.polynomial().to_string();
        let checksum = fingerprint(&format!("{polynomial} {after} {through} {resisting}"));
        Self { format: FORMAT.into(), version: 1, polynomial, after, through, resisting, checksum }
    }
}

impl Descent {
    pub fn to_record(&self) -> String {
        serde_json::to_string(&DescentRecord::of(self)).expect("a record has only string keys") + "\n"
    }

    /// `None` unless this is a sound record of this field.
    pub fn from_record(field: &Arc<Field>, bytes: &[u8]) -> Option<Self> {
        let record: DescentRecord = serde_json::from_slice(bytes).ok()?;
        let DescentRecord { after, through, resisting, .. } = record;
        let descent = Self { field: Arc::clone(field), after, through, resisting, is_recorded: true };
        (after < through && DescentRecord::of(&descent) == record).then_some(descent)
    }
}

#[derive(Deserialize, Serialize, PartialEq)]
struct CountsRecord {
    format: String,
    version: u32,
    polynomial: String,
    after: u64,
    through: u64,
    /// One for each bin, empty or not.
    counts: Vec<u32>,
    checksum: String,
}

/// The ends of the bins in a range.
fn ends(after: u64, through: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(after), |&end| Some(bins::end(end + 1)))
        .skip(1)
        .take_while(move |&end| end <= through)
}

impl CountsRecord {
    fn of(range: &Counts) -> Self {
        let &Counts { after, through, .. } = range;
        let mut filled = range.bins.iter().peekable();
        let count = |end: u64| filled.next_if(|bin| bin.norm == end).map_or(0, |bin| bin.count);
        let counts: Vec<u32> = ends(after, through).map(count).collect();

        let polynomial = range.field.polynomial().to_string();
        let listed: String = counts.iter().map(|count| format!(" {count}")).collect();
        let checksum = fingerprint(&format!("{polynomial} {after} {through}{listed}"));
        Self { format: FORMAT_OF_COUNTS.into(), version: 1, polynomial, after, through, counts, checksum }
    }
}

impl Counts {
    pub fn to_record(&self) -> String {
        serde_json::to_string(&CountsRecord::of(self)).expect("a record has only string keys") + "\n"
    }

    /// `None` unless this is a sound record of this field, with one count for each of its bins.
    pub fn from_record(field: &Arc<Field>, bytes: &[u8]) -> Option<Self> {
        let record: CountsRecord = serde_json::from_slice(bytes).ok()?;
        let CountsRecord { after, through, .. } = record;
        if after >= through
            || through > MAX_NORM
            || bins::end(after) != after
            || bins::end(through) != through
        {
            return None;
        }
        let all = ends(after, through).zip(&record.counts).map(|(end, &count)| Ideals::new(end, count));
        let bins = all.filter(|bin| bin.count > 0).collect();
        let range = Self { field: Arc::clone(field), after, through, bins, is_recorded: true };
        (CountsRecord::of(&range) == record).then_some(range)
    }
}
