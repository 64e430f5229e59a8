//! The class group of the field itself, kept with its relations to answer further questions.

use std::sync::Arc;

use classbound_check::{Assumptions, CyclicGenerators, Generating, Maximal, Narrow, Subject};
use classbound_field::NormTable;
use classbound_field::integers::Integers;
use classbound_relations::{
    Decomposer, Factoring, Principals, RowExponents, UnitLattice, Written, advice_on_unfactored,
    cyclic_generators,
};
use classbound_text::Naming;
use dashu_int::UBig;

use crate::goal::Goal;
use crate::group::{self, Proved};
use crate::input::{CheckedModulus, WrittenModulus};
use crate::{Error, Field, NarrowClassGroup, Options, Report, SUnits, Subgroup, Units};

/// After so many new searches, the relations are taken never to hold what is asked for.
const MOST_REPEATS: u32 = 8;

/// The class group of a field, with the relations that prove it and all that has been proved from them.
pub(crate) struct FieldArithmetic {
    pub(super) proved: Proved,
    goal: Goal,
    pub(super) subgroup: Subgroup,
    pub(super) generators: CyclicGenerators,
    /// How many new searches there have been.
    pub(super) repeats: u32,
    narrow: Option<NarrowClassGroup>,
    /// The checker's statement, and the last way that it was written.
    pub(super) units: Option<(classbound_check::Units, Units)>,
    pub(super) s_units: Option<(Assumptions, SUnits)>,
    pub(super) tools: Tools,
}

/// What is worked out from the relations when it is first needed.
#[derive(Default)]
pub(super) struct Tools {
    integers: Option<Arc<Integers>>,
    order: Option<Maximal>,
    pub lattice: Option<UnitLattice>,
    pub principals: Option<Principals>,
    pub row_exponents: Option<RowExponents>,
    pub decomposer: Option<Decomposer>,
}

impl FieldArithmetic {
    pub fn new(proved: Proved, goal: Goal, subgroup: Subgroup) -> Result<Self, Error> {
        let generators = cyclic_generators(&proved.group)?;
        let integers = proved.group.ideals().map(|ideals| Arc::clone(ideals.integers()));
        let tools = Tools { integers, ..Tools::default() };
        Ok(Self {
            proved,
            goal,
            subgroup,
            generators,
            repeats: 0,
            narrow: None,
            units: None,
            s_units: None,
            tools,
        })
    }

    /// A group that needed no relations has no basis of its order yet, and takes this one.
    pub fn on(mut self, integers: Arc<Integers>) -> Self {
        self.tools.integers.get_or_insert(integers);
        self
    }

    /// All that is proved so far: the class group with its generators, and the narrow group and the units if they were asked for.
    pub fn report(&self) -> Result<Report, Error> {
        self.report_with(self.proved.written_relations())
    }

    pub(super) fn report_with(&self, relations: Written) -> Result<Report, Error> {
        let proved = &self.proved;
        let bound = proved.least_bound(Some(&self.generators), relations, self.subgroup)?;
        let of_units = self.units.as_ref().map(|(units, _)| units.assumptions());
        let of_s_units = self.s_units.as_ref().map(|(assumptions, _)| *assumptions);
        Ok(Report {
            narrow: self.narrow.clone(),
            units: self.units.as_ref().map(|(_, written)| written.clone()),
            s_units: self.s_units.as_ref().map(|(_, written)| written.clone()),
            ..Report::new(
                &proved.field,
                &proved.subject,
                bound,
                &[of_units, of_s_units].map(Option::unwrap_or_default),
            )
        })
    }

    /// Proves the units and the narrow class group, and reports all that is proved.
    pub fn report_with_units(&mut self, options: &Options<'_>) -> Result<Report, Error> {
        self.units(options)?;
        self.narrow_class_group(options)?;
        self.report()
    }

    /// The class group modulo the principal ideals that have a totally positive generator.
    pub fn narrow_class_group(&mut self, options: &Options<'_>) -> Result<NarrowClassGroup, Error> {
        loop {
            if let Some(narrow) = self.narrow_from_these_relations(options)? {
                return Ok(narrow);
            }
            self.search_again(options)?;
        }
    }

    pub fn narrow_from_these_relations(
        &mut self,
        options: &Options<'_>,
    ) -> Result<Option<NarrowClassGroup>, Error> {
        if self.narrow.is_none() {
            self.narrow =
                Narrow::prove(&self.proved.group, options.watch)?.as_ref().map(NarrowClassGroup::of);
        }
        Ok(self.narrow.clone())
    }

    pub fn assumes_grh(&self) -> bool {
        self.proved.group.generating().assumptions().grh
    }

    pub fn field(&self) -> &Field {
        &self.proved.field
    }

    /// Ideals are then read in these names.
    pub fn rename(&mut self, naming: Arc<Naming>) {
        self.proved.field.naming = naming;
    }

    pub fn subject(&self) -> &Subject {
        &self.proved.subject
    }

    pub fn set_subgroup(&mut self, subgroup: Subgroup) {
        self.subgroup = subgroup;
    }

    /// The modulus in the ring of integers of this group.
    pub fn checked(
        &mut self,
        written: &WrittenModulus,
        options: &Options<'_>,
    ) -> Result<CheckedModulus, Error> {
        let order = self.order(options)?;
        written.checked(&self.proved.field, Some(order.integers()), options.watch)
    }

    pub fn add_hints(&mut self, hints: &[UBig]) {
        self.proved.field.hints = [&self.proved.field.hints, hints].concat().into();
    }

    pub(super) fn unit_rank(&self) -> usize {
        let (real_places, complex_places) = self.proved.field.inner.signature();
        real_places + complex_places - 1
    }

    pub(super) fn integers(&mut self, options: &Options<'_>) -> Result<Arc<Integers>, Error> {
        let integers = match self.tools.integers.take() {
            Some(known) => known,
            None => Arc::new(Integers::new(&self.proved.field.inner, options.watch)?),
        };
        Ok(Arc::clone(self.tools.integers.insert(integers)))
    }

    /// The ring of integers. If factoring shows that the order so far was smaller, the group is proved again there.
    pub fn order(&mut self, options: &Options<'_>) -> Result<Maximal, Error> {
        if self.tools.order.is_none() {
            let mut factoring = Factoring::new(&self.proved.field.inner);
            factoring.completely(options.watch)?;
            let factored = factoring.field();
            if self
                .tools
                .integers
                .as_ref()
                .is_some_and(|old| old.field().discriminant() != factored.discriminant())
            {
                // The start holds for the smaller discriminant too, since that only strengthens its proof.
                let integers = Arc::new(Integers::new(factored, options.watch)?);
                self.search_in(integers, &self.proved.group.generating().clone(), options)?;
            }
            self.proved.subject = Subject::of(factored)?;
            self.proved.field.inner = Arc::clone(factored);
        }
        self.order_from_known_factors(options)
    }

    pub(super) fn order_from_known_factors(&mut self, options: &Options<'_>) -> Result<Maximal, Error> {
        let order = match self.tools.order.take() {
            Some(known) => known,
            None => {
                Maximal::prove(&self.integers(options)?, self.proved.field.inner.factors(), options.watch)?
            }
        };
        Ok(self.tools.order.insert(order).clone())
    }

    /// Replaces the relations by more of them.
    pub(super) fn search_again(&mut self, options: &Options<'_>) -> Result<(), Error> {
        let integers = self.integers(options)?;
        self.search_in(integers, &self.proved.group.generating().clone(), options)
    }

    /// The cyclic generators stay. If it fails or is cancelled, so does everything else.
    pub(super) fn search_in(
        &mut self,
        integers: Arc<Integers>,
        generating: &Generating,
        options: &Options<'_>,
    ) -> Result<(), Error> {
        let field = integers.field();
        let stuck = || match advice_on_unfactored(field) {
            Some(advice) => Error::limit(format!("the relations do not give the answer: {advice}")),
            None => Error::internal("relations that stay too few"),
        };
        // A group that needed no relations gets its first ones.
        let repeats = self.repeats + u32::from(self.proved.group.ideals().is_some());
        if repeats > MOST_REPEATS {
            return Err(stuck());
        }
        let (table, factoring) = (&mut NormTable::new(field), &mut Factoring::new(field));
        // The recorded batches are those that were too few.
        let options = &Options { work: None, ..*options };
        let found = group::search((&integers, table), generating, factoring, options, |search| {
            search.class_group(repeats, self.goal == Goal::Bnf)
        })?;
        let group = found.ok_or_else(stuck)?;

        self.generators = group.cyclic_generators(self.generators.products().to_vec())?;
        self.proved.group = group;
        self.repeats = repeats;
        self.tools = Tools {
            integers: Some(Arc::clone(&integers)),
            order: self.tools.order.take(),
            ..Tools::default()
        };
        Ok(())
    }
}
