//! Long runs: how they are followed and shared out, and their directory with its three kinds of record.

mod counts;
mod descents;
pub mod narration;
mod part;
mod records;
mod relations;
pub mod storage;

pub(crate) use counts::{Support, cost_of_a_prime};
pub(crate) use descents::Descents;
pub use part::{Part, Share};
pub(crate) use relations::Batches;
