//! The ways to find a bound, and their names.

use std::fmt;
use std::str::FromStr;

use crate::{Error, ErrorKind};

/// A way to find a bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The smallest bound that can be proved. Minkowski's wins a tie. It may fall in later releases.
    #[default]
    Best,
    /// A witness chosen for the field. It may fall in later releases.
    Optimised,
    /// The algorithm of *Breaking the 4 barrier for the bound of a generating set of the class group*.
    T2Plus,
    /// The best step function whose support ends at the first norm above the bound.
    T1,
    /// The paper's test function with its support ending at the bound.
    T2,
    /// The bound of Belabas, Diaz y Diaz and Friedman, which PARI and Hecke use.
    Bdf,
    /// Minkowski's bound, which needs no hypothesis.
    Minkowski,
    /// The true least bound, proved from relations together with the class group. It suits only fields of moderate
    /// degree, and its time grows quickly with the discriminant.
    Least,
    /// The lesser of Zimmert's bound and Minkowski's. It needs no hypothesis.
    Zimmert,
    /// Marks the class group of an [`AbelianField`](crate::AbelianField), whose bound is only Minkowski's. It cannot be asked for
    /// as a method.
    Subfields,
}

impl Method {
    /// Every method that suits any field: all but [`Self::Least`].
    pub const ALL: &[Self] = &[
        Self::Best,
        Self::Optimised,
        Self::T2Plus,
        Self::T1,
        Self::T2,
        Self::Bdf,
        Self::Minkowski,
        Self::Zimmert,
    ];

    /// Every method that has a name.
    #[doc(hidden)]
    pub fn named() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().chain([Self::Least])
    }

    /// Whether it can do without GRH on every field that it takes.
    pub fn can_be_unconditional(self) -> bool {
        matches!(self, Self::Minkowski | Self::Zimmert | Self::Least | Self::Optimised)
    }

    /// The name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Best => "best",
            Self::Optimised => "optimised",
            Self::T2Plus => "t2plus",
            Self::T1 => "t1",
            Self::T2 => "t2",
            Self::Bdf => "bdf",
            Self::Minkowski => "minkowski",
            Self::Least => "least",
            Self::Zimmert => "zimmert",
            Self::Subfields => "subfields",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let spelt = name.to_ascii_lowercase().replace("optimized", "optimised");
        Self::named().find(|method| method.name() == spelt).ok_or_else(|| {
            let names: Vec<&str> = Self::named().map(Self::name).collect();
            Error::new(
                ErrorKind::Argument,
                format!("unknown method {name:?}; choose from {}", names.join(", ")),
            )
        })
    }
}
