//! The choices for one run.

use std::fmt;
use std::ops::ControlFlow;
use std::path::Path;

use classbound_algo::MAX_EFFORT;
use classbound_arith::Watch;

use super::Level;
use crate::{Integer, Method, Progress, RealPlaces, Subgroup};

/// The choices for one run. The default is the best bound for the class group.
#[derive(Clone, Copy)]
#[must_use]
#[non_exhaustive]
pub struct Options<'a> {
    pub(crate) method: Method,
    pub(crate) subgroup: Subgroup,
    pub(crate) effort: u32,
    pub(crate) unconditional: bool,
    pub(crate) beyond_limits: bool,
    /// Whether a refusal must not advise them.
    pub(crate) has_tried_subfields: bool,
    pub(crate) work: Option<&'a Path>,
    pub(crate) level: Level<'a>,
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
            beyond_limits: false,
            has_tried_subfields: false,
            work: None,
            level: Level::default(),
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

    /// Starts a search that the estimate of its cost would refuse. The limits that guard exactness and memory stay.
    pub fn beyond_limits(self, beyond_limits: bool) -> Self {
        Self { beyond_limits, ..self }
    }

    /// Records each finished range of an unconditional run, or else each batch of relations, in this directory, and skips those that are recorded already.
    pub fn work(self, directory: &'a Path) -> Self {
        Self { work: Some(directory), ..self }
    }

    /// Asks about the order that these elements generate, in place of the ring of integers. `"x"` is `Z[x]`.
    pub fn order(self, generators: &'a str) -> Self {
        Self { level: Level { order: Some(generators), ..self.level }, ..self }
    }

    /// Asks about the ray class group modulo this ideal, which is written as for [`Arithmetic::log`](crate::Arithmetic::log).
    pub fn modulus(self, ideal: &'a str) -> Self {
        Self { level: Level { modulus: Some(ideal), ..self.level }, ..self }
    }

    /// Adds these places to the modulus. The default is none.
    pub fn real_places(self, places: RealPlaces<'a>) -> Self {
        Self { level: Level { real_places: Some(places), ..self.level }, ..self }
    }

    /// Uses only ideals that are prime to this number.
    pub fn coprime_to(self, number: &'a Integer) -> Self {
        Self { level: Level { coprime_to: Some(number), ..self.level }, ..self }
    }

    /// Asks for the narrow class group too, wherever the class group is proved.
    pub fn narrow(self, narrow: bool) -> Self {
        Self { narrow, ..self }
    }

    /// Sets the significant digits of the regulator. The default is 30.
    pub fn digits(self, digits: u32) -> Self {
        Self { digits, ..self }
    }

    /// Calls `watcher` often in every long phase. If it breaks, the run ends with [`Cancelled`](crate::ErrorKind::Cancelled).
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
