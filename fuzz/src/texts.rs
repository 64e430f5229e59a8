//! The three readers of text.

use std::io::Read;
use std::ops::ControlFlow;

use classbound::{Certificate, Entries, Entry, ErrorKind, Field, Options, Progress};
use classbound_arith::Watch;
use classbound_field::{Parsed, parse};
use classbound_text::parse_watched;

/// Large powers and searches are slow by design, up to their limits, and would starve a campaign.
fn is_cheap(text: &str) -> bool {
    let longest_number =
        text.split(|c: char| !c.is_numeric()).map(|digits| digits.chars().count()).max().unwrap_or(0);
    let growths =
        ["^", "**", "!", "actorial", "rime", "cyclo", "Cyclo"].map(|mark| text.matches(mark).count());
    let superscripts = text.chars().filter(|c| c.is_numeric() && !c.is_ascii()).count();
    let growths = growths.iter().sum::<usize>() + superscripts;
    growths == 0 || (growths <= 3 && longest_number <= 2) || (growths == 1 && text.matches("x^").count() == 1)
}

fn is_small(parsed: &Parsed) -> bool {
    parsed.polynomial.degree() <= 12 && parsed.polynomial.to_string().len() <= 100
}

/// A text is refused with a message, or gives a polynomial that prints back to itself and has a certified bound.
pub fn field_text(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    // The first pulse comes after some hundredths of a second of arithmetic, and ends the reading.
    let parsed = match parse_watched(&text, Watch(Some(&|_| ControlFlow::Break(())))) {
        Ok(parsed) => parsed,
        Err(error) => return assert!(error.kind() != ErrorKind::Internal && !error.to_string().is_empty()),
    };
    assert_eq!(parse(&parsed.polynomial.to_string()).unwrap().polynomial, parsed.polynomial);
    if is_small(&parsed) {
        match Field::parse(&text) {
            Ok(field) if field.discriminant().ln() > 150.0 => {}
            Ok(field) => {
                let report = field.bound(&Options::new()).unwrap();
                let checked =
                    Certificate::from_json(&report.certificate().to_json()).unwrap().verify().unwrap();
                assert_eq!(
                    (checked.bound.value, checked.bound.ideals),
                    (report.bound.value, report.bound.ideals)
                );
            }
            Err(error) => assert_eq!(error.kind(), ErrorKind::Reducible, "{error}"),
        }
    }
}

/// A pipe that gives one byte at a time.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let length = buffer.len().min(1);
        self.0.read(&mut buffer[..length])
    }
}

/// The entries of a file are in order, and the same with other line endings and however the bytes arrive.
pub fn batch_file(bytes: &[u8]) {
    let bytes: Vec<u8> = bytes.iter().copied().filter(|&byte| byte != b'\r').collect();
    // A row with a polynomial and a list has both parsed, to see whether they are the same.
    if !String::from_utf8_lossy(&bytes).lines().all(is_cheap) {
        return;
    }
    let entries: Vec<Entry> = Entries::new(&bytes[..]).take(bytes.len() + 2).collect();
    assert!(entries.len() <= bytes.len() + 1, "the reader makes no progress");
    let lines = bytes.split(|&byte| byte == b'\n');
    assert!(entries.iter().all(|entry| (1..=lines.clone().count() as u64).contains(&entry.line)));
    assert!(entries.is_sorted_by_key(|entry| entry.line));
    assert_eq!(
        Entries::new(Trickle(&lines.collect::<Vec<_>>().join(&b"\r\n"[..]))).collect::<Vec<_>>(),
        entries
    );
}

/// Whatever verifies is true: the ideals up to its bound hold the least generating set of these known fields.
pub fn certificate(bytes: &[u8]) {
    // The true least bounds, from PARI's `bnfinit`, for the class group and for its squares.
    const LEAST: [(&str, u64, u64); 3] = [("x^2 + 1000003", 19, 19), ("x^2 + 21", 3, 1), ("x^3 - 11", 2, 1)];
    let text = String::from_utf8_lossy(bytes);
    let Ok(certificate) = Certificate::from_json(&text) else { return };
    let canonical = certificate.to_json();
    let again = Certificate::from_json(&canonical).unwrap();
    assert!(again.to_json() == canonical && (again == certificate || !certificate.ignored_keys().is_empty()));
    let polynomials = canonical.split("\"polynomial\":\"").skip(1).filter_map(|rest| rest.split('"').next());
    let is_costly = |polynomial: &str| {
        !is_cheap(polynomial)
            || polynomial.contains('\\')
            || parse(polynomial).is_ok_and(|parsed| !is_small(&parsed))
    };
    if polynomials.into_iter().any(is_costly) {
        return;
    }
    let impatient = |progress: Progress| {
        if progress.expected > 100_000 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    match certificate.verify_with(&Options::new().watch(&impatient)) {
        Err(error) => assert_ne!(error.kind(), ErrorKind::Internal, "{error}"),
        Ok(report) => {
            for (_, least, least_for_squares) in
                LEAST.into_iter().filter(|known| known.0 == report.polynomial)
            {
                let least = if report.bound.subgroup.name() == "squares" { least_for_squares } else { least };
                assert!(report.bound.value >= least.into(), "a false bound verifies: {canonical}");
            }
        }
    }
}
