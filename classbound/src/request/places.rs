//! The real places of a request.

use std::str::FromStr;

use crate::input::wrong_argument;
use crate::{Error, RealPlaces};

/// It parses from `all`, `none`, or numbers between commas.
#[derive(Clone, Debug)]
pub enum Places {
    /// Every real place.
    All,
    /// These, counted from 1.
    Listed(Vec<u32>),
}

impl Places {
    pub(super) fn borrowed(&self) -> RealPlaces<'_> {
        match self {
            Self::All => RealPlaces::All,
            Self::Listed(listed) => RealPlaces::Listed(listed),
        }
    }
}

impl FromStr for Places {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let number = |word: &str| word.trim().parse().ok().filter(|&place| place > 0);
        match text.trim() {
            "all" => Ok(Self::All),
            "none" => Ok(Self::Listed(Vec::new())),
            list => list.split(',').map(number).collect::<Option<_>>().map(Self::Listed).ok_or_else(|| {
                wrong_argument("the real places are all, none, or numbers from 1 between commas")
            }),
        }
    }
}
