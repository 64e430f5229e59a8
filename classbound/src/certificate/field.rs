//! Has the checker prove each claim about a field itself again, and compares.

use std::sync::Arc;

use classbound_algo::bins;
use classbound_arith::Watch;
use classbound_check::{Generating, Group, Subject};
use classbound_core::Invariants;
use classbound_field::integers::Integers;
use classbound_field::{NormTable, Parsed, Settings};
use classbound_relations::{Replayed, replay};
use classbound_sieve::MAX_NORM;
use dashu_base::UnsignedAbs;

use super::{rank, refused, s_units};
use crate::arithmetic::FieldArithmetic;
use crate::bound::{self, Established, Norms, Zeros, count_if_cheap, from_algo};
use crate::goal::{Goal, require_hard_limits, short_start};
use crate::group::{Proved, trivial_group};
use crate::pipeline::require_work_directory;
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
        let rank =
            self.rank.as_ref().map(|stated| self.check_rank(&field, &subject, &mut table, stated, options));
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
        require_work_directory(options)?;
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

pub(super) fn require_orders(name: &str, proved: &[Integer], stated: &[Integer]) -> Result<(), Error> {
    if proved == stated {
        return Ok(());
    }
    let orders: Vec<String> = proved.iter().map(Integer::to_string).collect();
    Err(refused(format!("the {name} is not the stated one, but [{}]", orders.join(", "))))
}

/// The relations come first, since they are refused sooner than a descent.
fn replay_group(
    field: &Field,
    table: &mut NormTable<'_>,
    start: &Generating,
    claim: &Relations,
    descents: &Descents<'_>,
    watch: Watch<'_>,
) -> Result<Group, Error> {
    short_start(&Integer::of(start))?;
    let integers = Arc::new(Integers::new(&field.inner, watch)?);
    let Replayed { ideals, quotient } = replay(&integers, table, claim.base, &claim.written, watch)?;

    let lowered = descents.lower(&integers, start, claim.base)?;
    let generating = lowered.weakened(&claim.base.into(), Subgroup::ClassGroup).ok_or_else(|| {
        refused(format!(
            "the ideals up to the base are not shown to generate: one of norm {} does not descend to smaller ones",
            lowered.bound()
        ))
    })?;
    Group::new(generating, ideals, quotient)
}

/// The statement with the bound that the certificate gives, which may be larger than its proof needs.
fn as_stated(proved: &Generating, bound: &Integer, subgroup: Subgroup) -> Result<Generating, Error> {
    let stated = bound.0.as_ubig().and_then(|bound| proved.weakened(bound, subgroup));
    stated.ok_or_else(|| refused(format!("the bound is below the {} that is proved", proved.bound())))
}

/// Proves `bound`, or a smaller one, by a formula.
pub(super) fn check_bound(
    subject: &Subject,
    norms: &mut impl Norms,
    subgroup: Subgroup,
    bound: &Integer,
    proof: &Proof,
) -> Result<Generating, Error> {
    let classical = |found: Established, name: &str| match as_stated(&found.statement, bound, subgroup) {
        Ok(_) => Ok(found.statement),
        Err(_) => Err(refused(format!("the bound is below {name}'s"))),
    };
    let witness = match proof {
        Proof::Minkowski => return classical(bound::minkowski(subject)?, "Minkowski"),
        Proof::Zimmert => return classical(bound::zimmert(subject)?, "Zimmert"),
        Proof::Paper { .. } | Proof::Steps { .. } => {
            proof.witness().map_err(|error| refused(error.to_string()))?
        }
        Proof::Relations(_) | Proof::Classes => None,
    };
    let witness = witness.ok_or_else(|| refused("relations cannot prove the start"))?;
    require_short_support(subject.invariants(), proof)?;
    let not_proved = || refused(format!("the witness does not prove the bound {bound}: Q is not negative"));
    let proved = norms.check(subject, subgroup, bound.to_u64().unwrap_or(u64::MAX), witness);
    proved.map_err(|failure| from_algo(failure, not_proved))
}

/// No useful witness comes near these limits, and a few bytes must not start hours of work.
pub(super) fn require_short_support(field: &Invariants, proof: &Proof) -> Result<(), Error> {
    let log = field.log_discriminant().upper();
    let support_end = proof.support_end().unwrap_or(0);
    if !proof.is_unconditional_witness() {
        if support_end as f64 > 1e8 + 256.0 * log * log {
            return Err(Error::limit(
                "the witness's x is above the limit of 10^8 + 256 log^2 |discriminant|",
            ));
        }
    } else if support_end > MAX_NORM || support_end as f64 > 1e8 + 1000.0 * libm::exp(log / 2.0) {
        return Err(Error::limit(
            "the witness's x is above the limit of 10^11, or of 10^8 + 1000 sqrt |discriminant|",
        ));
    } else if bins::end(support_end) != support_end {
        return Err(refused(
            "above 2^20, the x of an unconditional witness must be a number of 17 bits times a power of 2",
        ));
    }
    Ok(())
}
