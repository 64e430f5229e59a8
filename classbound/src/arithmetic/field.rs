//! A proved class group that is kept with its relations, to answer further questions.

mod bnf;
mod classes;
mod ray;
mod residues;
mod s_units;
pub(crate) mod subfields;
mod units;

use std::fmt;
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

pub(crate) use self::ray::Need;
use self::ray::Ray;
pub(crate) use self::s_units::MOST_IDEALS;
use crate::goal::Goal;
use crate::group::{self, Proved};
use crate::input::{CheckedModulus, WrittenModulus, wrong_argument};
use crate::{Bound, Error, Field, NarrowClassGroup, Options, Report, SUnits, Subgroup, Units};

/// After so many new searches, the relations are taken never to hold what is asked for.
const MOST_REPEATS: u32 = 8;

/// The class group of a field, with the relations that prove it.
///
/// It gives the narrow class group, the units and the class of any ideal. Each answer passes the checker, and rests on the
/// hypotheses that [`Self::report`] lists. Only where the relations turn out to be too few does it search for more.
///
/// If it was made for an [order](Options::order) or a [modulus](Options::modulus), its answers are about that group.
///
/// ```
/// use classbound::{Field, Options};
///
/// let options = Options::new();
/// let mut arithmetic = Field::parse("x^2 - 79")?.arithmetic(&options)?;
/// assert_eq!(arithmetic.units(&options)?.fundamental[0][0].element, "9*x + 80");
/// assert_eq!(arithmetic.narrow_class_group(&options)?.class_number, 6.into());
/// assert!(!arithmetic.log("(3, x + 1)", &options)?.principal);
/// # Ok::<(), classbound::Error>(())
/// ```
pub struct Arithmetic {
    proved: Proved,
    goal: Goal,
    subgroup: Subgroup,
    generators: CyclicGenerators,
    /// How many new searches there have been.
    repeats: u32,
    narrow: Option<NarrowClassGroup>,
    /// The checker's statement, and the last way that it was written.
    units: Option<(classbound_check::Units, Units)>,
    s_units: Option<(Assumptions, SUnits)>,
    /// If there is one, the answers are about it.
    ray: Option<Box<Ray>>,
    tools: Tools,
}

/// What is worked out from the relations when it is first needed.
#[derive(Default)]
struct Tools {
    integers: Option<Arc<Integers>>,
    order: Option<Maximal>,
    lattice: Option<UnitLattice>,
    principals: Option<Principals>,
    row_exponents: Option<RowExponents>,
    decomposer: Option<Decomposer>,
}

impl Arithmetic {
    pub(crate) fn new(proved: Proved, goal: Goal, subgroup: Subgroup) -> Result<Self, Error> {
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
            ray: None,
            tools,
        })
    }

    /// All that is proved so far: the class group with its generators, and the narrow group and the units if they were asked for.
    pub fn report(&self) -> Result<Report, Error> {
        self.report_with_bound(None)
    }

    /// A certificate for an order or a modulus may bring a bound of its own.
    pub(crate) fn report_with_bound(&self, stated: Option<Bound>) -> Result<Report, Error> {
        self.report_with(self.proved.written_relations(), stated)
    }

    fn report_with(&self, relations: Written, stated: Option<Bound>) -> Result<Report, Error> {
        let proved = &self.proved;
        let bound = proved.least_bound(Some(&self.generators), relations, self.subgroup)?;
        let of_units = self.units.as_ref().map(|(units, _)| units.assumptions());
        let of_s_units = self.s_units.as_ref().map(|(assumptions, _)| *assumptions);
        let field = Report {
            narrow: self.narrow.clone(),
            units: self.units.as_ref().map(|(_, written)| written.clone()),
            s_units: self.s_units.as_ref().map(|(_, written)| written.clone()),
            ..Report::new(
                &proved.field,
                &proved.subject,
                bound,
                &[of_units, of_s_units].map(Option::unwrap_or_default),
            )
        };
        match &self.ray {
            Some(ray) => self.ray_report(ray, field, stated),
            None => Ok(field),
        }
    }

    /// Proves the units, and for a field the narrow class group, and reports all that is proved.
    pub fn report_with_units(&mut self, options: &Options<'_>) -> Result<Report, Error> {
        self.units(options)?;
        if self.ray.is_none() {
            self.narrow_class_group(options)?;
        }
        self.report()
    }

    pub(crate) fn modulus(&self) -> Option<&CheckedModulus> {
        self.ray.as_ref().map(|ray| &ray.checked)
    }

    /// A question may repeat the order or the modulus that this was made for, but not name another.
    fn require_own_modulus(&self, options: &Options<'_>) -> Result<(), Error> {
        let asked = WrittenModulus::read(&self.proved.field, options)?;
        let is_own = asked.is_none() || asked.as_ref() == self.modulus().map(|checked| &checked.written);
        is_own
            .then_some(())
            .ok_or_else(|| wrong_argument("this group was kept for another order or modulus; keep a new one"))
    }

    fn require_the_field(&self, what: &str, options: &Options<'_>) -> Result<(), Error> {
        let refusal = || {
            wrong_argument(format!("{what} can be had only for the field itself, with no order or modulus"))
        };
        if self.ray.is_some() || options.level.is_given() { Err(refusal()) } else { Ok(()) }
    }

    /// The class group modulo the principal ideals that have a totally positive generator.
    pub fn narrow_class_group(&mut self, options: &Options<'_>) -> Result<NarrowClassGroup, Error> {
        self.require_the_field("the narrow class group", options)?;
        loop {
            if let Some(narrow) = self.narrow_from_these_relations(options)? {
                return Ok(narrow);
            }
            self.search_again(options)?;
        }
    }

    pub(crate) fn narrow_from_these_relations(
        &mut self,
        options: &Options<'_>,
    ) -> Result<Option<NarrowClassGroup>, Error> {
        if self.narrow.is_none() {
            self.narrow =
                Narrow::prove(&self.proved.group, options.watch)?.as_ref().map(NarrowClassGroup::of);
        }
        Ok(self.narrow.clone())
    }

    pub(crate) fn assumes_grh(&self) -> bool {
        self.proved.group.generating().assumptions().grh
    }

    pub(crate) fn field(&self) -> &Field {
        &self.proved.field
    }

    /// Ideals are then read in these names.
    pub(crate) fn rename(&mut self, naming: Arc<Naming>) {
        self.proved.field.naming = naming;
    }

    pub(crate) fn subject(&self) -> &Subject {
        &self.proved.subject
    }

    pub(crate) fn set_subgroup(&mut self, subgroup: Subgroup) {
        self.subgroup = subgroup;
    }

    pub(crate) fn turn_to_the_field(&mut self) {
        self.ray = None;
    }

    pub(crate) fn add_hints(&mut self, hints: &[UBig]) {
        self.proved.field.hints = [&self.proved.field.hints, hints].concat().into();
    }

    fn unit_rank(&self) -> usize {
        let (real_places, complex_places) = self.proved.field.inner.signature();
        real_places + complex_places - 1
    }

    fn integers(&mut self, options: &Options<'_>) -> Result<Arc<Integers>, Error> {
        let integers = match self.tools.integers.take() {
            Some(known) => known,
            None => Arc::new(Integers::new(&self.proved.field.inner, options.watch)?),
        };
        Ok(Arc::clone(self.tools.integers.insert(integers)))
    }

    /// The ring of integers. If factoring shows that the order so far was smaller, the group is proved again there.
    fn order(&mut self, options: &Options<'_>) -> Result<Maximal, Error> {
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

    fn order_from_known_factors(&mut self, options: &Options<'_>) -> Result<Maximal, Error> {
        let order = match self.tools.order.take() {
            Some(known) => known,
            None => {
                Maximal::prove(&self.integers(options)?, self.proved.field.inner.factors(), options.watch)?
            }
        };
        Ok(self.tools.order.insert(order).clone())
    }

    /// Replaces the relations by more of them.
    fn search_again(&mut self, options: &Options<'_>) -> Result<(), Error> {
        let integers = self.integers(options)?;
        self.search_in(integers, &self.proved.group.generating().clone(), options)
    }

    /// The cyclic generators stay. If it fails or is cancelled, so does everything else.
    fn search_in(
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

impl fmt::Debug for Arithmetic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Arithmetic")
            .field("polynomial", &self.proved.field.polynomial())
            .finish_non_exhaustive()
    }
}
