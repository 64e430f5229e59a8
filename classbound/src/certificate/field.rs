//! A claim about a field itself: its format, and how the checker proves it again.

use std::sync::Arc;

use classbound_arith::Watch;
use classbound_check::Subject;
use classbound_field::integers::Integers;
use classbound_field::{NormTable, Parsed, Settings};
use dashu_base::UnsignedAbs;
use serde::{Deserialize, Serialize};

use super::json::{
    FORMAT, KEYS_OF_A_BOUND, Number, bare, integer, integers, quoted, read, refused, require_orders, subgroup,
};
use super::keys::{Keys, passed_over};
use super::rank;
use super::relations::{KEYS_OF_A_GROUP, LeastDocument, replay_group};
use super::s_units::{self, SUnitsDocument};
use super::units::{self, UnitsDocument};
use super::witness::{KEYS_OF_A_WITNESS, WitnessDocument, as_stated, check_bound, require_short_support};
use crate::arithmetic::FieldArithmetic;
use crate::bound::{Established, Norms, Zeros, count_if_cheap};
use crate::goal::{Goal, require_hard_limits, short_start};
use crate::group::{Proved, trivial_group};
use crate::report::{Proof, Relations};
use crate::work::{Descents, Support};
use crate::{Bound, Error, Field, Integer, Options, Part, Rank, Report, SUnits, Share, Subgroup, Units};

/// A bound for a field, with all that may stand on it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct FieldClaim {
    pub polynomial: String,
    pub discriminant: Integer,
    pub factors: Vec<Integer>,
    pub subgroup: Subgroup,
    pub bound: Integer,
    pub proof: Proof,
    pub narrow: Option<Vec<Integer>>,
    pub units: Option<Units>,
    pub s_units: Option<SUnits>,
    pub rank: Option<Rank>,
    pub ignored_keys: Vec<String>,
    /// The reader may choose to skip that proof. No file can.
    pub assumes_irreducible: bool,
}

#[derive(Deserialize, Serialize)]
struct Document {
    format: String,
    version: Number,
    polynomial: String,
    discriminant: Number,
    #[serde(default)]
    factors: Vec<Number>,
    subgroup: String,
    bound: Number,
    witness: WitnessDocument,
}

#[derive(Deserialize)]
struct InnerKeys {
    witness: Keys,
    zero_free: Option<Keys>,
}

/// The keys that this version does not have.
fn ignored_keys(text: &str, version: u32) -> Result<Vec<String>, Error> {
    let further = [&units::KEYS[..], &rank::KEYS].concat();
    let latest = [&s_units::KEYS[..], &["relation_basis"]].concat();
    let added_by_each_version = [&KEYS_OF_A_BOUND[..], &KEYS_OF_A_GROUP, &further, &latest];
    let known: Vec<&str> =
        added_by_each_version.into_iter().take(version as usize).flatten().copied().collect();
    let outer = passed_over(read(text)?, &known, version)?;
    let InnerKeys { witness, zero_free } = read(text)?;
    let inner =
        [witness].into_iter().chain(zero_free).map(|keys| passed_over(keys, &KEYS_OF_A_WITNESS, version));
    Ok([outer, inner.collect::<Result<Vec<_>, _>>()?.concat()].concat())
}

impl FieldClaim {
    pub fn from_json(text: &str, version: u32) -> Result<Self, Error> {
        let document: Document = read(text)?;
        let ignored_keys = ignored_keys(text, version)?;
        let subgroup = subgroup(&document.subgroup)?;
        let bound = integer(&document.bound, "bound")?;
        if bound < 1.into() {
            return Err(refused("the bound must be at least 1"));
        }
        let (proof, rank) = read::<LeastDocument>(text)?.read(document.witness.read(version)?)?;
        if rank.is_some() && (subgroup != Subgroup::ClassGroup || proof.is_unconditional_witness()) {
            return Err(refused(
                "a rank needs a bound for the whole class group, and no unconditional witness",
            ));
        }
        let further = if version > 2 { read(text)? } else { UnitsDocument::default() };
        let (narrow, units) = (further.narrow()?, further.units()?);
        if (narrow.is_some() || units.is_some()) && !matches!(proof, Proof::Relations(_)) {
            return Err(refused("units and narrow groups need the class group, with its relations"));
        }
        let s_units = if version > 3 { read::<SUnitsDocument>(text)?.read()? } else { None };
        if s_units.is_some() && units.is_none() {
            return Err(refused("S-units need the units"));
        }
        Ok(Self {
            s_units,
            narrow,
            units,
            rank,
            discriminant: integer(&document.discriminant, "discriminant")?,
            factors: integers(&document.factors, "factors")?,
            polynomial: document.polynomial,
            subgroup,
            bound,
            proof,
            ignored_keys,
            assumes_irreducible: false,
        })
    }

    pub fn to_json(&self) -> String {
        let least = LeastDocument::of(&self.proof, self.rank.as_ref());
        let witness = WitnessDocument::of(&self.proof);
        let document = Document {
            format: FORMAT.into(),
            // A claim is written in the first version that can hold it.
            version: bare(match witness.kind.as_str() {
                _ if self.s_units.is_some() || !least.relation_basis.is_empty() => 4,
                _ if self.narrow.is_some() || self.units.is_some() || self.rank.is_some() => 3,
                "unconditional" => 3,
                kind if least.relations.is_some() || kind == "zimmert" => 2,
                _ => 1,
            }),
            polynomial: self.polynomial.clone(),
            discriminant: quoted(&self.discriminant),
            factors: self.factors.iter().map(quoted).collect(),
            subgroup: self.subgroup.name().into(),
            bound: bare(&self.bound),
            witness,
        };
        #[derive(Serialize)]
        struct Whole {
            #[serde(flatten)]
            document: Document,
            #[serde(flatten)]
            least: LeastDocument,
            #[serde(flatten)]
            units: UnitsDocument,
            #[serde(flatten)]
            s_units: SUnitsDocument,
        }
        let units = UnitsDocument::of(self.narrow.as_deref(), self.units.as_ref());
        let s_units = self.s_units.as_ref().map(SUnitsDocument::of).unwrap_or_default();
        serde_json::to_string(&Whole { document, least, units, s_units })
            .expect("a certificate has only string keys")
    }
}

fn in_context(error: Error) -> Error {
    Error::new(error.kind(), format!("in the certificate, {error}"))
}

impl FieldClaim {
    pub fn of(report: &Report) -> Self {
        Self {
            polynomial: report.polynomial.clone(),
            discriminant: report.discriminant.clone(),
            factors: report.factors.clone(),
            subgroup: report.bound.subgroup,
            bound: report.bound.value.clone(),
            proof: report.bound.proof.clone(),
            narrow: report.narrow.as_ref().map(|narrow| narrow.cyclic_orders.clone()),
            units: report.units.clone(),
            s_units: report.s_units.clone(),
            // The whole group says more than a rank, and a certificate holds one or the other.
            rank: report.rank.clone().filter(|_| report.bound.class_group.is_none()),
            ignored_keys: Vec::new(),
            assumes_irreducible: false,
        }
    }

    pub fn claims(&self) -> Vec<&'static str> {
        let mut claims = vec!["polynomial", "discriminant", "bound"];
        if matches!(self.proof, Proof::Relations(_)) {
            claims.extend(["start", "base", "class_group"]);
        }
        claims.extend(self.rank.iter().flat_map(|_| rank::KEYS));
        claims.extend(self.narrow.as_ref().map(|_| "narrow_class_group"));
        claims.extend(
            self.units.iter().flat_map(|_| ["roots_of_unity", "root_of_unity", "units", "regulator"]),
        );
        claims.extend(self.s_units.iter().flat_map(|_| s_units::KEYS));
        claims
    }

    pub fn verify(&self, options: &Options<'_>) -> Result<Report, Error> {
        if self.narrow.is_some() || self.units.is_some() {
            return self.checked_arithmetic(options)?.report();
        } else if let Proof::Relations(claim) = &self.proof {
            let (proved, bound) = self.check_relations(claim, options)?;
            return Ok(Report::new(&proved.field, &proved.subject, bound, &[]));
        }
        let (field, subject) = self.field(options.watch)?;
        let mut table = self.table(&field, options.watch);
        let bound = match &self.proof {
            proof if proof.is_unconditional_witness() => {
                self.check_formula(&subject, &mut Support::new(&field.inner, options)?, proof)?
            }
            proof => self.check_formula(&subject, &mut table, proof)?,
        };
        let rank = self.rank.as_ref().map(|stated| {
            rank::check((&field, &subject), &mut table, (&self.bound, &self.proof), stated, options)
        });
        Ok(Report { rank: rank.transpose()?, ..Report::new(&field, &subject, bound, &[]) })
    }

    pub fn arithmetic(&self, options: &Options<'_>) -> Result<FieldArithmetic, Error> {
        let checked = self.checked_arithmetic(options)?;
        if options.unconditional && checked.assumes_grh() {
            checked.field().kept(Goal::Arithmetic, &options.subgroup(self.subgroup_for(options)))
        } else {
            Ok(checked)
        }
    }

    fn subgroup_for(&self, options: &Options<'_>) -> Subgroup {
        if options.subgroup == Subgroup::ClassGroup { self.subgroup } else { options.subgroup }
    }

    fn table<'a>(&self, field: &'a Field, watch: Watch<'a>) -> NormTable<'a> {
        let mut table = NormTable::new(&field.inner);
        table.report_to(watch, self.proof.support_end().unwrap_or(0));
        table
    }

    pub fn checked_arithmetic(&self, options: &Options<'_>) -> Result<FieldArithmetic, Error> {
        let Proof::Relations(claim) = &self.proof else {
            return Err(refused(
                "this certificate has a bound but no class group; `classgroup --certificate` writes one that has",
            ));
        };
        let (proved, _) = self.check_relations(claim, options)?;
        let zeros = self.check_zeros(&proved, options)?;

        let mut arithmetic = FieldArithmetic::new(proved, Goal::Arithmetic, self.subgroup_for(options))?;
        if let Some(stated) = &self.narrow {
            let narrow = arithmetic.narrow_from_these_relations(options)?;
            let narrow = narrow.ok_or_else(|| {
                refused("the relations are not saturated at 2, so they do not give the narrow class group")
            })?;
            require_orders("narrow class group", &narrow.cyclic_orders, stated)?;
        }
        if let Some(stated) = &self.units {
            arithmetic.adopt_units(stated, zeros, options)?;
        }
        if let Some(stated) = &self.s_units {
            require_orders(
                "S-class group",
                &arithmetic.adopt_s_units(stated, options)?.cyclic_orders,
                &stated.cyclic_orders,
            )?;
        }
        Ok(arithmetic)
    }

    /// What the witness for the units shows, if there is one.
    fn check_zeros(&self, proved: &Proved, options: &Options<'_>) -> Result<Option<Zeros>, Error> {
        let Proved { field, subject, start, .. } = proved;
        let Some(proof) = self.units.as_ref().and_then(|units| units.zero_free.as_ref()) else {
            return Ok(None);
        };
        require_short_support(subject.invariants(), proof)?;
        let zeros = match &start.zeros {
            Some(zeros) if zeros.proof.as_ref() == Some(proof) => Some(zeros.clone()),
            _ => Zeros::by_witness(&mut Support::new(&field.inner, options)?, proof)?,
        };
        zeros
            .map(Some)
            .ok_or_else(|| refused("the witness under zero_free does not keep the zeros away from 1"))
    }

    fn check_formula(
        &self,
        subject: &Subject,
        norms: &mut impl Norms,
        proof: &Proof,
    ) -> Result<Bound, Error> {
        let proved = check_bound(subject, norms, self.subgroup, &self.bound, proof)?;
        let statement = as_stated(&proved, &self.bound, self.subgroup)?;
        let ideals = count_if_cheap(subject, norms, statement.bound(), proof)?;
        let method = proof.method(self.bound.to_u64().unwrap_or(u64::MAX));
        Ok(Bound::new(method, &statement, ideals, proof.clone()))
    }

    pub fn work_on_part(&self, part: Part, options: &Options<'_>) -> Result<Share, Error> {
        options.require_work_directory()?;
        let (field, subject) = self.field(options.watch)?;
        let claim = if let Proof::Relations(claim) = &self.proof { Some(claim) } else { None };
        let formula = claim.map_or(&self.proof, |claim| &claim.start_proof);
        let counted = match formula.support_end().filter(|_| formula.is_unconditional_witness()) {
            Some(support_end) => {
                require_short_support(subject.invariants(), formula)?;
                Support::new(&field.inner, options)?.do_part(support_end, part)?
            }
            None => Share::default(),
        };
        let Some(claim) = claim.filter(|_| field.degree() > 1) else { return Ok(counted) };

        require_hard_limits(&field.inner)?;
        let start = formula
            .support_end()
            .map_or(claim.start.clone(), |support_end| claim.start.clone().min(support_end.into()));
        let integers = Arc::new(Integers::new(&field.inner, options.watch)?);
        let descents = Descents::open(&field.inner, options)?.insisting();
        Ok(counted.plus(descents.do_part(&integers, claim.base, short_start(&start)?, part)?))
    }

    /// Proves the class group and the least bound anew from the relations, and compares them with the claim.
    fn check_relations(&self, claim: &Relations, options: &Options<'_>) -> Result<(Proved, Bound), Error> {
        let (field, subject) = self.field(options.watch)?;
        require_hard_limits(&field.inner)?;
        field.refuse_a_product(options.watch)?;
        let table = &mut self.table(&field, options.watch);
        let descents = Descents::open(&field.inner, options)?.insisting();
        let mut zeros = None;
        let start = match &claim.start_proof {
            proof if proof.is_unconditional_witness() => {
                let support = &mut Support::new(&field.inner, options)?;
                let start = check_bound(&subject, support, Subgroup::ClassGroup, &claim.start, proof)?;
                zeros = Zeros::by_witness(support, proof)?;
                start
            }
            proof => check_bound(&subject, table, Subgroup::ClassGroup, &claim.start, proof)?,
        };
        table.report_to(Watch::default(), 0);
        let group = match trivial_group(&start, table)? {
            Some(group) if claim.written.elements.is_empty() || field.degree() == 1 => group,
            _ => replay_group(&field, table, &start, claim, &descents, options.watch)?,
        };

        let statement = as_stated(&start, &claim.start, Subgroup::ClassGroup)?;
        let start = Established { statement, proof: claim.start_proof.clone(), zeros };
        let proved = Proved { field: field.clone(), subject, start, group };

        let bound = proved.least_bound(None, claim.written.clone(), self.subgroup)?;
        let orders = bound.class_group.as_ref().map_or(&[][..], |group| &group.cyclic_orders);
        require_orders("class group", orders, &claim.cyclic_orders)?;
        if bound.value != self.bound {
            return Err(refused(format!("the least bound is not the stated one, but {}", bound.value)));
        }
        Ok((proved, bound))
    }

    fn field(&self, watch: Watch<'_>) -> Result<(Field, Subject), Error> {
        stated_field((&self.polynomial, &self.discriminant, &self.factors), self.assumes_irreducible, watch)
    }
}

pub(super) fn stated_polynomial(text: &str) -> Result<Parsed, Error> {
    classbound_text::parse_strictly(text).map_err(in_context)
}

/// The field of a polynomial, once its discriminant is shown to divide the stated one. The factors are hints.
pub(super) fn stated_field(
    (polynomial, discriminant, factors): (&str, &Integer, &[Integer]),
    assumes_irreducible: bool,
    watch: Watch<'_>,
) -> Result<(Field, Subject), Error> {
    let mut settings = Settings::default();
    settings.assume_irreducible = assumes_irreducible;
    settings.hints = factors.iter().chain([discriminant]).map(|hint| (&hint.0).unsigned_abs()).collect();
    let field = Field::new(stated_polynomial(polynomial)?, &settings, watch).map_err(in_context)?;
    let subject = Subject::with_multiple(&field.inner, discriminant.0.clone())?;
    Ok((field, subject))
}
