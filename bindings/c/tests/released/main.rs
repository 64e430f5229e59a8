//! Frozen users of each release.

mod first;
mod request;
mod units;
