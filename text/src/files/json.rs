//! The answers of the LMFDB's API: one JSON object, with the records under its key `data`.

use std::io::Read;

use super::lines::{Line, Lines};
use super::rows::{Choice, Titles};
use super::scan;

/// The metadata before the records is a few lines.
const MOST_LINES: usize = 200;

/// If such an object starts on this line: the line where its records start, and the rest of that line.
///
/// Otherwise no line is taken.
pub(super) fn data_list<R: Read>(
    first: &Line,
    lines: &mut Lines<R>,
    choice: &Choice,
) -> Option<(u64, String)> {
    let start = first.text.trim_start();
    if start != "{" && !start.starts_with("{\"") && !start.starts_with("{ \"") {
        return None;
    }
    let (mut seen, mut depth) = (Vec::<Line>::new(), 0);
    loop {
        let line = seen.last().unwrap_or(first);
        for (offset, byte) in scan::unquoted(&line.text) {
            depth += scan::depth_step(byte);
            if (byte, depth) != (b':', 1) {
                continue;
            }
            let key = line.text[..offset].rsplit('"').nth(1).unwrap_or_default();
            let records = line.text[offset + 1..].trim_start().strip_prefix('[');
            match records
                .filter(|records| records.trim().is_empty() || records.trim_start().starts_with(['{', ']']))
            {
                Some(records) if key == "data" => return Some((line.number, records.into())),
                // An object with a field of its own is a record.
                _ if choice.named_in(&Titles::new(&[key])).is_some() => depth = i64::MIN / 2,
                _ => {}
            }
        }
        match (depth > 0 && seen.len() < MOST_LINES).then(|| lines.next()).flatten() {
            Some(next) if next.text.starts_with('{') => break seen.push(next),
            Some(next) => seen.push(next),
            None => break,
        }
    }
    lines.put_back(seen);
    None
}
