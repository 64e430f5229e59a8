//! The steps from a bound to the class group: the order to work in, the start, and the search for relations.

mod forecast;
mod order;
mod start;

use std::sync::Arc;

use classbound_check::{CyclicGenerators, Generating, Group, Subject};
use classbound_field::NormTable;
use classbound_field::integers::Integers;
use classbound_relations::{Factoring, Search, Store, Written};
pub(crate) use forecast::seconds;
pub(crate) use order::{factored, in_best_order, integers};
pub(crate) use start::{base_of_a_bnf, is_small, start, trivial_group};

use crate::bound::Established;
use crate::report::{Proof, Relations};
use crate::work::Batches;
use crate::{Bound, ClassGroup, Error, Field, IdealPower, Integer, Method, Options, Subgroup};

/// A class group with all that its proof went through.
pub(crate) struct Proved {
    /// In the best order that has turned up.
    pub field: Field,
    pub subject: Subject,
    pub start: Established,
    pub group: Group,
}

impl Proved {
    pub fn written_relations(&self) -> Written {
        let presentation = self.group.presentation();
        presentation
            .map_or_else(Written::default, |(ideals, quotient)| Written::of(ideals, quotient.relations()))
    }

    /// Writes down what the checker has proved of the group. `written` are its relations.
    pub fn least_bound(
        &self,
        generators: Option<&CyclicGenerators>,
        written: Written,
        subgroup: Subgroup,
    ) -> Result<Bound, Error> {
        let Self { start, group, .. } = self;
        let orders = group.cyclic_orders();
        let class_group = ClassGroup {
            class_number: Integer::product(&orders),
            cyclic_orders: Integer::all(&orders),
            start: Integer::of(&start.statement),
            cyclic_generators: generators.map(IdealPower::products),
        };
        let relations = Relations {
            start: class_group.start.clone(),
            start_proof: start.proof.clone(),
            base: group.base(),
            written,
            cyclic_orders: class_group.cyclic_orders.clone(),
        };

        let least = group.least_bound(subgroup)?;
        let ideals = group.ideals_up_to(u64::try_from(least.bound()).unwrap_or(u64::MAX)).len() as u64;
        let bound = Bound::new(Method::Least, &least, Some(ideals), Proof::Relations(relations.into()));
        Ok(Bound { class_group: Some(class_group), ..bound })
    }
}

/// Runs a search for relations among the ideals that generate, with the batches of the work directory.
pub(crate) fn search<T>(
    (integers, table): (&Arc<Integers>, &mut NormTable<'_>),
    generating: &Generating,
    factoring: &mut Factoring,
    options: &Options<'_>,
    run: impl FnOnce(Search<'_, '_>) -> Result<T, Error>,
) -> Result<T, Error> {
    // A field that is done without GRH unasked has nothing to record.
    let batches = Batches::open(integers.field(), options)?.filter(|_| generating.assumptions().grh);
    let batches = batches.map(|batches| batches.on(integers));
    let store = batches.as_ref().map(|batches| batches as &dyn Store);
    run(Search { integers, table, generating, factoring, store, watch: options.watch })
}
