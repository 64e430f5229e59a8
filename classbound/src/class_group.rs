//! The least bound, and the class group that it comes with.

use classbound_arith::Watch;
use classbound_field::NormTable;
use classbound_field::integers::Integers;
use classbound_relations::search::{Proved, cyclic_generators, easy_base, find_class_group, replay};
use classbound_sieve::{MAX_NORM, NormSource};
use dashu_int::{IBig, UBig};
use rayon::prelude::*;
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use crate::descent::{Part, Share, descend};
use crate::proof::{Proof, Relations};
use crate::search::Problem;
use crate::{Bound, Error, ErrorKind, Field, Integer, Method, Options, PrimeIdeal, Subgroup};

const LARGEST_DEGREE: u32 = 64;
const LARGEST_LOG_DISCRIMINANT: f64 = 250.0;
const SMALL_LOG_DISCRIMINANT: f64 = 40.0;
/// Fewer are written sooner than another thread wakes.
const RELATIONS_TO_A_TASK: usize = 64;
/// A descent from here adds a few tenths of a millisecond.
const FREE_DESCENT: u64 = 2000;

/// The structure of the class group. It has passed the checker.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ClassGroup {
    /// h.
    #[serde(serialize_with = "Integer::as_text")]
    pub class_number: Integer,
    /// The orders of the cyclic factors, largest first, each dividing the one before. There are none if h = 1.
    #[serde(rename = "class_group", serialize_with = "as_texts")]
    pub cyclic_orders: Vec<Integer>,
    /// The analytic or unconditional bound that the proof starts from.
    #[serde(serialize_with = "Integer::as_number")]
    pub start: Integer,
    /// For each cyclic factor, a product of prime ideals that generates it. Only [`Field::class_group`] finds them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cyclic_generators: Option<Vec<Vec<IdealPower>>>,
}

/// A power of a prime ideal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IdealPower {
    /// The ideal.
    pub ideal: PrimeIdeal,
    /// It may be negative. JSON has it as a string.
    pub exponent: Integer,
}

impl Serialize for IdealPower {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("IdealPower", 3)?;
        object.serialize_field("p", &self.ideal.prime())?;
        object.serialize_field("a", &self.ideal.element("x"))?;
        object.serialize_field("exponent", &self.exponent.to_string())?;
        object.end()
    }
}

fn as_texts<S: Serializer>(integers: &[Integer], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(integers.iter().map(Integer::to_string))
}

impl Problem {
    /// Refuses a field whose relations no search would find in a lifetime.
    pub fn require_reach_of_relations(&self) -> Result<(), Error> {
        let (degree, log) = (self.invariants.degree(), self.invariants.log_discriminant().midpoint().high());
        if degree > LARGEST_DEGREE || log > LARGEST_LOG_DISCRIMINANT {
            return Err(Error::new(
                ErrorKind::Limit,
                format!(
                    "the class group is limited to degree {LARGEST_DEGREE} and log |discriminant| {LARGEST_LOG_DISCRIMINANT}, and this field has {degree} and {log:.1}; `bound` gives generators for it"
                ),
            ));
        }
        Ok(())
    }

    /// The method for the bound to start from. On a tiny field, a better one costs more than it saves.
    pub fn start_method(&self) -> Method {
        if self.invariants.degree() < 4 && self.invariants.log_discriminant().upper() < SMALL_LOG_DISCRIMINANT
        {
            Method::T2Plus
        } else {
            Method::Best
        }
    }
}

/// What a proof from relations starts with: the ideals up to `base` generate, because those up to `start` do.
pub(crate) struct Footing {
    pub start: Integer,
    pub start_proof: Proof,
    pub base: u64,
    /// Whether part of the descent between them was taken from work files.
    pub rests_on_records: bool,
}

/// A bound that a descent can start from.
pub(crate) fn short_start(start: &Integer) -> Result<u64, Error> {
    start.to_u64().filter(|&start| start <= MAX_NORM).ok_or_else(|| {
        let message = format!("a descent is limited to 10^11, and this one would start from {:.1e}; `bound` gives generators under GRH", start.ln().exp());
        Error::new(ErrorKind::Limit, message)
    })
}

impl Field {
    /// The bound to start from: Zimmert's if that is asked for or costs next to nothing, and otherwise one under GRH.
    fn start(
        &self,
        problem: &Problem,
        table: &mut NormTable<'_>,
        options: &Options<'_>,
    ) -> Result<(Integer, Proof), Error> {
        let unconditional = problem.zimmert_value()?;
        if options.unconditional || unconditional.0 <= FREE_DESCENT.into() {
            return Ok(unconditional);
        }
        let start =
            problem.solve(table, &options.method(problem.start_method()).subgroup(Subgroup::ClassGroup))?;
        Ok((start.value, start.proof))
    }

    pub(crate) fn least_bound(
        &self,
        problem: &Problem,
        table: &mut NormTable<'_>,
        options: &Options<'_>,
    ) -> Result<Bound, Error> {
        problem.require_reach_of_relations()?;
        let integers = || Integers::new(&self.inner, options.watch);
        // A small field may need no integers. For any other, a second thread finds them meanwhile.
        let is_large = problem.invariants.log_discriminant().upper() > SMALL_LOG_DISCRIMINANT;
        let (start, early) = match is_large && !options.unconditional {
            true => rayon::join(|| self.start(problem, table, options), || Some(integers())),
            false => (self.start(problem, table, options), None),
        };
        let (start, start_proof) = start?;
        let top = short_start(&start)?;
        let mut footing = Footing { start, start_proof, base: top, rests_on_records: false };
        table.report_to(Watch::default(), 0);
        table.prepare(top.min(100))?;
        if self.degree() == 1 || top <= 100 && table.count_up_to(top) == 0 {
            return trivial(footing, options);
        }
        let integers = early.unwrap_or_else(integers)?;
        if !footing.start_proof.assumes_grh() {
            let base = easy_base(&integers, table)?.min(top);
            let share = descend(&integers, (base, top), false, None, options)?;
            // An ideal that resists joins the base.
            (footing.base, footing.rests_on_records) =
                (base.max(share.resisting).min(top), share.recorded > 0);
        }
        let proved = find_class_group(&integers, table, footing.base, options.watch)?;
        let elements = proved
            .relations
            .par_iter()
            .with_min_len(RELATIONS_TO_A_TASK)
            .map(|relation| integers.written(relation.numerator()))
            .collect();
        conclude(footing, elements, &proved, options)
    }

    /// Does one part of the descent of an [unconditional](Options::unconditional) run, and records it in the
    /// [work directory](Options::work).
    pub fn work_on_part(&self, part: Part, options: &Options<'_>) -> Result<Share, Error> {
        let problem = self.problem(self.discriminant())?;
        problem.require_reach_of_relations()?;
        let top = short_start(&problem.zimmert_value()?.0)?;
        self.descend_part(None, top, part, options)
    }

    /// Without a base, it takes the one that a whole run would.
    pub(crate) fn descend_part(
        &self,
        base: Option<u64>,
        top: u64,
        part: Part,
        options: &Options<'_>,
    ) -> Result<Share, Error> {
        if options.work.is_none() {
            return Err(Error::new(ErrorKind::Argument, "a part needs a work directory"));
        } else if self.degree() == 1 {
            return Ok(Share::default());
        }
        let integers = Integers::new(&self.inner, options.watch)?;
        let bottom = base.map_or_else(|| easy_base(&integers, &mut NormTable::new(&self.inner)), Ok)?;
        descend(&integers, (bottom, top), base.is_some(), Some(part), options)
    }

    /// The least bound that these relations prove, or why they prove none.
    pub(crate) fn replay_relations(
        &self,
        table: &mut NormTable<'_>,
        mut footing: Footing,
        written: &[String],
        options: &Options<'_>,
    ) -> Result<Bound, Error> {
        let refused = |message: String| Error::new(ErrorKind::Certificate, message);
        let read = |(index, text): (usize, &String)| {
            let refused = |cause: String| refused(format!("in relation {}, {cause}", index + 1));
            let element = classbound_text::parse_element(text).map_err(|error| refused(error.to_string()))?;
            if element.0.len() > 4 * self.degree() as usize {
                Err(refused("the degree is too high".into()))
            } else {
                Ok(element)
            }
        };
        let elements: Vec<(Vec<IBig>, UBig)> =
            written.iter().enumerate().map(read).collect::<Result<_, _>>()?;
        let top = short_start(&footing.start)?;
        table.report_to(Watch::default(), 0);
        if self.degree() == 1 {
            return trivial(footing, options);
        }
        let integers = Integers::new(&self.inner, options.watch)?;
        let proved = replay(&integers, table, footing.base, &elements, options.watch)?;
        let share = descend(&integers, (footing.base, top), true, None, options)?;
        if share.resisting > 0 {
            return Err(refused(format!(
                "the ideals up to the base are not shown to generate: one of norm {} does not descend to smaller ones",
                share.resisting
            )));
        }
        footing.rests_on_records = share.recorded > 0;
        conclude(footing, written.to_vec(), &proved, options)
    }
}

/// No ideal is needed to generate, so the class number is one.
fn trivial(footing: Footing, options: &Options<'_>) -> Result<Bound, Error> {
    Ok(assemble(
        footing,
        Vec::new(),
        Vec::new(),
        (1, 0),
        options.wants_generators.then(Vec::new),
        options.subgroup,
    ))
}

fn conclude(
    footing: Footing,
    elements: Vec<String>,
    proved: &Proved<'_>,
    options: &Options<'_>,
) -> Result<Bound, Error> {
    let least = proved.group.least_bound(options.subgroup)?;
    let power = |(ideal, exponent)| IdealPower { ideal, exponent: Integer(exponent) };
    let generators = options.wants_generators.then(|| cyclic_generators(proved)).transpose()?;
    let generators = generators.map(|products| {
        products.into_iter().map(|product| product.into_iter().map(power).collect()).collect()
    });
    let count = proved.group.norms().partition_point(|&norm| norm <= least) as u64;
    Ok(assemble(
        footing,
        elements,
        proved.group.cyclic_orders(),
        (least, count),
        generators,
        options.subgroup,
    ))
}

fn assemble(
    Footing { start, start_proof, base, rests_on_records }: Footing,
    elements: Vec<String>,
    orders: Vec<UBig>,
    (least, ideals): (u64, u64),
    cyclic_generators: Option<Vec<Vec<IdealPower>>>,
    subgroup: Subgroup,
) -> Bound {
    let class_number = Integer(orders.iter().product::<UBig>().into());
    let cyclic_orders: Vec<Integer> = orders.into_iter().map(|order| Integer(order.into())).collect();
    let relations =
        Relations { start: start.clone(), start_proof, base, elements, cyclic_orders: cyclic_orders.clone() };
    let bound =
        Bound::new(Method::Least, least.into(), Some(ideals), subgroup, Proof::Relations(relations.into()));
    Bound {
        class_group: Some(ClassGroup { class_number, cyclic_orders, start, cyclic_generators }),
        rests_on_records,
        ..bound
    }
}
