//! What to compute.

use std::fmt;
use std::ops::ControlFlow;
use std::path::Path;
use std::str::FromStr;

use classbound_algo::MAX_EFFORT;
use classbound_arith::Watch;

use crate::{Error, ErrorKind, Progress, Subgroup};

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

/// The choices for one run. The default is the best bound for the class group.
#[derive(Clone, Copy)]
#[must_use]
#[non_exhaustive]
pub struct Options<'a> {
    pub(crate) method: Method,
    pub(crate) subgroup: Subgroup,
    pub(crate) effort: u32,
    pub(crate) unconditional: bool,
    pub(crate) work: Option<&'a Path>,
    pub(crate) wants_generators: bool,
    /// Whether the units may be asked for later, so that the counts of a support should serve them too.
    pub(crate) wants_zeros: bool,
    /// Whether the discriminant must be factored before the search.
    pub(crate) wants_exact_order: bool,
    /// Whether the relations must cover a factor base as large as PARI's.
    pub(crate) is_for_pari: bool,
    pub(crate) narrow: bool,
    pub(crate) digits: u32,
    pub(crate) watch: Watch<'a>,
}

impl<'a> Options<'a> {
    /// The largest [effort](Self::effort).
    pub const MAX_EFFORT: u32 = MAX_EFFORT;

    /// The most [digits](Self::digits).
    pub const MAX_DIGITS: u32 = classbound_check::MOST_DIGITS as u32;

    /// The defaults.
    pub fn new() -> Self {
        Self {
            method: Method::Best,
            subgroup: Subgroup::ClassGroup,
            effort: 1,
            unconditional: false,
            work: None,
            wants_generators: false,
            wants_zeros: false,
            wants_exact_order: false,
            is_for_pari: false,
            narrow: false,
            digits: 30,
            watch: Watch::default(),
        }
    }

    /// Sets the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets what the ideals must generate.
    pub fn subgroup(self, subgroup: Subgroup) -> Self {
        Self { subgroup, ..self }
    }

    /// Trades time for a smaller `best` or `optimised` bound, from 1 (the default) to [`Self::MAX_EFFORT`].
    pub fn effort(self, effort: u32) -> Self {
        Self { effort, ..self }
    }

    /// Asks for a result with no hypothesis. [`Method::Best`] then stands for [`Method::Least`], [`Method::Optimised`] takes the
    /// criterion without GRH, and a method that needs GRH is refused.
    pub fn unconditional(self, unconditional: bool) -> Self {
        Self { unconditional, ..self }
    }

    /// Records each finished range of an unconditional run, or else each batch of relations, in this directory, and skips those that are recorded already.
    pub fn work(self, directory: &'a Path) -> Self {
        Self { work: Some(directory), ..self }
    }

    /// Asks for the narrow class group too, wherever the class group is proved.
    pub fn narrow(self, narrow: bool) -> Self {
        Self { narrow, ..self }
    }

    /// Sets the significant digits of the regulator. The default is 30.
    pub fn digits(self, digits: u32) -> Self {
        Self { digits, ..self }
    }

    /// The options with the method that will run.
    pub(crate) fn settled(self) -> Result<Self, Error> {
        match self.method {
            Method::Best if self.unconditional => Ok(self.method(Method::Least)),
            method if self.unconditional && !method.can_be_unconditional() => Err(Error::new(
                ErrorKind::Argument,
                format!("the method {method} needs GRH, so it cannot be unconditional"),
            )),
            _ => Ok(self),
        }
    }

    /// Calls `watcher` often in every long phase. If it breaks, the run ends with [`ErrorKind::Cancelled`].
    pub fn watch(self, watcher: &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync)) -> Self {
        Self { watch: Watch(Some(watcher)), ..self }
    }
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Options");
        fields.field("method", &self.method).field("subgroup", &self.subgroup).field("effort", &self.effort);
        fields.finish_non_exhaustive()
    }
}
