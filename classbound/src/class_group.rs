//! The least bound, and the class group that it comes with.

use classbound_arith::Watch;
use classbound_field::NormTable;
use classbound_field::integers::Integers;
use classbound_relations::search::{Proved, cyclic_generators, find_class_group, replay};
use classbound_sieve::NormSource;
use dashu_int::{IBig, UBig};
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use crate::proof::{Proof, Relations};
use crate::search::Problem;
use crate::{Bound, Error, ErrorKind, Field, Integer, Method, Options, PrimeIdeal, Subgroup};

const LARGEST_DEGREE: u32 = 64;
const LARGEST_LOG_DISCRIMINANT: f64 = 250.0;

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
        if self.invariants.degree() < 4 && self.invariants.log_discriminant().upper() < 40.0 {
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
}

impl Field {
    pub(crate) fn least_bound(
        &self,
        problem: &Problem,
        table: &mut NormTable<'_>,
        options: &Options<'_>,
    ) -> Result<Bound, Error> {
        problem.require_reach_of_relations()?;
        let start =
            problem.solve(table, &options.method(problem.start_method()).subgroup(Subgroup::ClassGroup))?;
        let base = start.value.to_u64().unwrap_or(u64::MAX);
        let footing = Footing { start: start.value, start_proof: start.proof, base };
        table.report_to(Watch::default(), 0);
        if table.count_up_to(base) == 0 {
            return trivial(footing, options);
        }
        let integers = Integers::new(&self.inner, options.watch)?;
        let proved = find_class_group(&integers, table, base, options.watch)?;
        let elements =
            proved.relations.iter().map(|relation| integers.written(relation.numerator())).collect();
        conclude(footing, elements, &proved, options)
    }

    /// The least bound that these relations prove, or why they prove none.
    pub(crate) fn replay_relations(
        &self,
        table: &mut NormTable<'_>,
        footing: Footing,
        written: &[String],
        options: &Options<'_>,
    ) -> Result<Bound, Error> {
        let read = |(index, text): (usize, &String)| {
            let refused = |cause: String| {
                Error::new(ErrorKind::Certificate, format!("in relation {}, {cause}", index + 1))
            };
            let element = classbound_text::parse_element(text).map_err(|error| refused(error.to_string()))?;
            if element.0.len() > 4 * self.degree() as usize {
                Err(refused("the degree is too high".into()))
            } else {
                Ok(element)
            }
        };
        let elements: Vec<(Vec<IBig>, UBig)> =
            written.iter().enumerate().map(read).collect::<Result<_, _>>()?;
        table.report_to(Watch::default(), 0);
        if self.degree() == 1 {
            return trivial(footing, options);
        }
        let integers = Integers::new(&self.inner, options.watch)?;
        let proved = replay(&integers, table, footing.base, &elements, options.watch)?;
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
    Footing { start, start_proof, base }: Footing,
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
    Bound { class_group: Some(ClassGroup { class_number, cyclic_orders, start, cyclic_generators }), ..bound }
}
