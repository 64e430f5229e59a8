//! Establishes that the prime ideals up to a norm generate the class group, or a subgroup that contains all squares.

use std::sync::Arc;

use classbound_algo::{bins, verify, verify_in_bins, verify_minkowski};
use classbound_arith::Error;
use classbound_core::{Criterion, Subgroup, Witness};
use classbound_field::{Field, NormTable};
use classbound_sieve::{Ideals, NormSource};
use dashu_base::UnsignedAbs;
use dashu_int::UBig;

use crate::{Counts, Descent, Subject, classical, require_same_field};

/// What a statement rests on, beyond its proof.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Assumptions {
    pub grh: bool,
    pub work_files: bool,
}

impl Assumptions {
    /// Those of two statements together.
    pub fn and(self, other: Self) -> Self {
        Self { grh: self.grh || other.grh, work_files: self.work_files || other.work_files }
    }
}

/// The prime ideals of norm at most `bound` generate `subgroup` in this field, if the assumptions hold.
#[derive(Clone)]
pub struct Generating {
    field: Option<Arc<Field>>,
    bound: UBig,
    subgroup: Subgroup,
    assumptions: Assumptions,
}

/// Why a witness proves nothing.
pub(crate) type Failure = classbound_algo::Error<Error>;

/// Bins that are known to cover all that will be asked for.
pub(crate) struct Covered<'a>(pub &'a [Ideals]);

impl NormSource for Covered<'_> {
    type Error = Error;
    const IS_SPARSE: bool = true;

    fn prepare(&mut self, _: u64) -> Result<(), Error> {
        Ok(())
    }

    fn between(&self, after: u64, through: u64) -> impl Iterator<Item = Ideals> {
        self.0.between(after, through)
    }
}

impl Generating {
    fn of_class_group(subject: &Subject, bound: UBig) -> Self {
        let field = subject.field.clone();
        Self { field, bound, subgroup: Subgroup::ClassGroup, assumptions: Assumptions::default() }
    }

    pub fn by_minkowski(subject: &Subject) -> Result<Self, Error> {
        let bound = classical::minkowski(subject.invariants(), &subject.discriminant().unsigned_abs())?;
        // Balls give a second opinion wherever they can tell two integers apart.
        let short = u64::try_from(&bound).ok().filter(|&short| short < 1 << 40);
        if short.is_some_and(|short| !verify_minkowski(subject.invariants(), short)) {
            return Err(Error::internal("two values of Minkowski's bound"));
        }
        Ok(Self::of_class_group(subject, bound))
    }

    pub fn by_zimmert(subject: &Subject) -> Self {
        let bound = classical::zimmert(subject.invariants(), &subject.discriminant().unsigned_abs());
        Self::of_class_group(subject, bound)
    }

    /// By the explicit formula.
    pub fn by_witness(
        subject: &Subject,
        norms: &mut NormTable<'_>,
        subgroup: Subgroup,
        bound: u64,
        witness: Witness<'_>,
    ) -> Result<Self, Failure> {
        if let Some(field) = &subject.field {
            require_same_field(field, norms.field()).map_err(Failure::Source)?;
        }
        let statement = Self::by_witness_with_given_norms(subject, norms, subgroup, bound, witness)?;
        Ok(Self { field: subject.field.clone(), ..statement })
    }

    /// The same with norms on the caller's word. The statement then names no field.
    pub fn by_witness_with_given_norms(
        subject: &Subject,
        norms: &mut impl NormSource<Error = Error>,
        subgroup: Subgroup,
        bound: u64,
        witness: Witness<'_>,
    ) -> Result<Self, Failure> {
        verify(subject.invariants(), norms, subgroup, bound, witness)?;
        // Q does not depend on the bound beyond the support.
        let bound = bound.min(witness.support_end()).into();
        let assumptions =
            Assumptions { grh: witness.criterion() != Criterion::Unconditional, work_files: false };
        Ok(Self { field: None, bound, subgroup, assumptions })
    }

    /// By an unconditional witness, from counts that cover its support. The bound is the last norm in the bin of `bound`.
    pub fn by_witness_and_counts(
        subject: &Subject,
        counts: &Counts,
        subgroup: Subgroup,
        bound: u64,
        witness: Witness<'_>,
    ) -> Result<Self, Failure> {
        let mut statement = Self::of_class_group(subject, UBig::ZERO);
        require_same_field(statement.field().map_err(Failure::Source)?, &counts.field)
            .map_err(Failure::Source)?;
        counts.require_cover(witness.support_end()).map_err(Failure::Source)?;

        let bound = bins::end(bound.min(witness.support_end()).min(counts.through));
        verify_in_bins(subject.invariants(), &mut Covered(&counts.bins), subgroup, bound, witness)?;
        statement.bound = counts.last_norm_in_bin(bound).map_err(Failure::Source)?.into();
        statement.subgroup = subgroup;
        statement.assumptions.work_files = counts.is_recorded;
        Ok(statement)
    }

    /// The weaker statement about these, if it follows.
    pub fn weakened(&self, bound: &UBig, subgroup: Subgroup) -> Option<Self> {
        let follows =
            *bound >= self.bound && (subgroup == self.subgroup || self.subgroup == Subgroup::ClassGroup);
        follows.then(|| Self { bound: bound.clone(), subgroup, ..self.clone() })
    }

    /// The ideals that a descent has settled are not needed. Fails unless it reaches up to the bound.
    pub fn lowered_by(&self, descent: &Descent) -> Result<Self, Error> {
        require_same_field(self.field()?, descent.field())?;
        if UBig::from(descent.through()) < self.bound {
            return Err(Error::internal("a descent that ends below its start"));
        }
        let work_files = self.assumptions.work_files || descent.is_recorded();
        Ok(Self {
            bound: self.bound.clone().min(descent.base().max(1).into()),
            assumptions: Assumptions { work_files, ..self.assumptions },
            ..self.clone()
        })
    }

    /// Another bound under the same assumptions, which the caller has derived from this one.
    pub(crate) fn derived(&self, bound: u64, subgroup: Subgroup) -> Self {
        Self { bound: bound.into(), subgroup, ..self.clone() }
    }

    pub(crate) fn field(&self) -> Result<&Arc<Field>, Error> {
        self.field.as_ref().ok_or_else(|| Error::internal("a bound for a field that is not known"))
    }

    pub fn bound(&self) -> &UBig {
        &self.bound
    }

    pub fn subgroup(&self) -> Subgroup {
        self.subgroup
    }

    pub fn assumptions(&self) -> Assumptions {
        self.assumptions
    }
}
