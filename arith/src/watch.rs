//! Following a long run, and cancelling it.

use std::ops::ControlFlow;

use crate::{Error, ErrorKind};

/// What a run is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Phase {
    /// Carrying out the arithmetic in the text.
    Reading,
    /// Computing the polynomial's discriminant.
    Discriminant,
    /// Proving the polynomial irreducible.
    Irreducibility,
    /// Finding the field's discriminant and its ring of integers.
    Order,
    /// Splitting primes.
    Splitting,
    /// Looking for a witness among primes that are split already, or verifying it.
    Witness,
    /// Listing prime ideals.
    Ideals,
    /// Looking for relations between ideals.
    Relations,
    /// Proving the class group from them.
    ClassGroup,
    /// Descending from an unconditional bound. It counts in norms.
    Descent,
    /// Looking for a square in the discriminant, before or during a search for relations.
    Factoring,
    /// Finding or proving the units, or a generator of an ideal.
    Units,
    /// Proving the class groups and the units of the subfields of an abelian field.
    Subfields,
}

impl Phase {
    /// A few words for a progress bar.
    pub fn label(self) -> &'static str {
        match self {
            Self::Reading => "Reading the field",
            Self::Discriminant => "Computing the discriminant",
            Self::Irreducibility => "Proving irreducibility",
            Self::Order => "Finding the ring of integers",
            Self::Splitting => "Splitting primes",
            Self::Witness => "Proving the bound",
            Self::Ideals => "Listing ideals",
            Self::Relations => "Finding relations",
            Self::ClassGroup => "Proving the class group",
            Self::Descent => "Descending from the bound",
            Self::Units => "Working on the units",
            Self::Subfields => "Working on the subfields",
            Self::Factoring => "Factoring the discriminant",
        }
    }
}

/// How far a run has come. Within a phase, time grows about in step with `reached`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// From [`Phase::Splitting`] to [`Phase::Ideals`], the norm reached. In other phases, a count of their own steps.
    pub reached: u64,
    /// An estimate of where that will end. It is at least `reached`, and 0 if there is no telling.
    pub expected: u64,
    /// What is being done.
    pub phase: Phase,
    /// About how long the later phases will take, in percent of this one. It is 0 if they add little, or [`Self::UNKNOWN`].
    #[doc(hidden)]
    pub percent_to_follow: u32,
}

impl Progress {
    /// The later phases may take far longer than this one.
    #[doc(hidden)]
    pub const UNKNOWN: u32 = u32::MAX;
}

pub type Watcher<'a> = dyn Fn(Progress) -> ControlFlow<()> + Sync + 'a;

/// The caller's watcher, if there is one.
#[derive(Clone, Copy, Default)]
pub struct Watch<'a>(pub Option<&'a Watcher<'a>>);

impl Watch<'_> {
    /// Tells the watcher, and fails if it cancels the run.
    pub fn report(self, phase: Phase, reached: u64, expected: u64) -> Result<(), Error> {
        self.report_before(0, phase, reached, expected)
    }

    /// The same, where the later phases will take so many percent of this one's time.
    pub fn report_before(
        self,
        percent_to_follow: u32,
        phase: Phase,
        reached: u64,
        expected: u64,
    ) -> Result<(), Error> {
        let progress = Progress { reached, expected: expected.max(reached), phase, percent_to_follow };
        match self.0.map(|watcher| watcher(progress)) {
            Some(ControlFlow::Break(())) => Err(Error::new(ErrorKind::Cancelled, "the run was cancelled")),
            _ => Ok(()),
        }
    }

    /// For a phase whose end cannot be foreseen.
    pub fn pulse(self, phase: Phase) -> Result<(), Error> {
        self.report(phase, 0, 0)
    }
}
