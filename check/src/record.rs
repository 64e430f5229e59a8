//! Reads and writes a statement as a work file. docs/unconditional.md gives the format.
//!
//! A file holds no proof. So the statement that is read from one is marked, and so is all that follows from it.

use std::sync::Arc;

use classbound_field::Field;
use serde::{Deserialize, Serialize};

use crate::Descent;

const FORMAT: &str = "classbound-work";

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
