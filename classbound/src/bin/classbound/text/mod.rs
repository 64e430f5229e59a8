//! Results as people and other systems read them.

mod cuts;
pub mod plot;
mod report;
pub mod scripts;

pub use cuts::{digits, long_polynomial, scientific, short_number};
pub use report::{aligned, assumptions, element, field_lines, generate, report, report_lines, statement};
