//! Has the checker prove each claim of a certificate again, and compares. docs/certificates.md gives the format.

mod json;
mod keys;
mod rank;
mod units;

use std::sync::Arc;

use classbound_algo::bins;
use classbound_arith::Watch;
use classbound_check::{Generating, Group, Subject};
use classbound_field::integers::Integers;
use classbound_field::{NormTable, Parsed, Settings};
use classbound_relations::{Replayed, replay};
use classbound_sieve::MAX_NORM;
use dashu_base::UnsignedAbs;

use crate::bound::{self, Established, Norms, Zeros, count_if_cheap, from_algo};
use crate::goal::{Goal, short_start};
use crate::group::{Proved, trivial_group};
use crate::pipeline::require_work_directory;
use crate::report::{Proof, Relations};
use crate::work::{Descents, Support};
use crate::{
    Arithmetic, Bound, Error, ErrorKind, Field, Integer, Options, Part, Rank, Report, Share, Subgroup, Units,
};

/// A claim with its witness. Nothing in it is trusted until [`Self::verify`] succeeds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certificate {
    polynomial: String,
    discriminant: Integer,
    factors: Vec<Integer>,
    subgroup: Subgroup,
    bound: Integer,
    proof: Proof,
    narrow: Option<Vec<Integer>>,
    units: Option<Units>,
    rank: Option<Rank>,
    ignored_keys: Vec<String>,
    /// The reader may choose to skip that proof. No file can.
    assumes_irreducible: bool,
}

fn refused(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Certificate, message)
}

fn in_context(error: Error) -> Error {
    Error::new(error.kind(), format!("in the certificate, {error}"))
}

impl Report {
    /// What someone else needs to check the bound.
    pub fn certificate(&self) -> Certificate {
        Certificate {
            polynomial: self.polynomial.clone(),
            discriminant: self.discriminant.clone(),
            factors: self.factors.clone(),
            subgroup: self.bound.subgroup,
            bound: self.bound.value.clone(),
            proof: self.bound.proof.clone(),
            narrow: self.narrow.as_ref().map(|narrow| narrow.cyclic_orders.clone()),
            units: self.units.clone(),
            rank: self.rank.clone(),
            ignored_keys: Vec::new(),
            assumes_irreducible: false,
        }
    }
}

impl Certificate {
    pub(crate) fn polynomial(&self) -> Result<Parsed, Error> {
        classbound_text::parse_strictly(&self.polynomial).map_err(in_context)
    }

    pub(crate) fn assuming_irreducible(self, assumes_irreducible: bool) -> Self {
        Self { assumes_irreducible, ..self }
    }

    /// The keys whose values [`Self::verify`] proves.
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
        claims
    }

    /// Adds numbers that may share factors with the discriminant. Wrong ones do no harm.
    #[doc(hidden)]
    #[must_use]
    pub fn with_hints(mut self, hints: impl IntoIterator<Item = Integer>) -> Self {
        self.factors.extend(hints);
        self
    }

    /// The keys of the file that are not part of the format. Nothing is checked of them.
    pub fn ignored_keys(&self) -> &[String] {
        &self.ignored_keys
    }

    /// Proves the claim from the start: irreducibility, the discriminant, the splitting and the inequality.
    ///
    /// A certificate does not record its search, so the report names the method that its witness belongs to.
    pub fn verify(&self) -> Result<Report, Error> {
        self.verify_with(&Options::new())
    }

    /// [`Self::verify`], with the [watcher](Options::watch) and the [work directory](Options::work) of these options.
    pub fn verify_with(&self, options: &Options<'_>) -> Result<Report, Error> {
        // The file is judged as it stands.
        let options = &options.unconditional(false).subgroup(Subgroup::ClassGroup);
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

    /// Verifies a certificate that has a class group, and keeps its relations for further questions.
    ///
    /// If the certificate assumes GRH and the options are [unconditional](Options::unconditional), what assumes it is proved anew.
    /// The least bound is for the squares if the certificate or the options say so.
    pub fn arithmetic(&self, options: &Options<'_>) -> Result<Arithmetic, Error> {
        let checked = self.checked_arithmetic(options)?;
        if options.unconditional && checked.assumes_grh() {
            checked.field().arithmetic(&options.subgroup(self.subgroup_for(options)))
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

    fn checked_arithmetic(&self, options: &Options<'_>) -> Result<Arithmetic, Error> {
        let Proof::Relations(claim) = &self.proof else {
            return Err(refused(
                "this certificate has a bound but no class group; `classgroup --certificate` writes one that has",
            ));
        };
        let (proved, _) = self.check_relations(claim, options)?;
        let zeros = self.check_zeros(&proved, options)?;

        let mut arithmetic = Arithmetic::new(proved, Goal::Arithmetic, self.subgroup_for(options))?;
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
        Ok(arithmetic)
    }

    /// What the witness for the units shows, if there is one.
    fn check_zeros(&self, proved: &Proved, options: &Options<'_>) -> Result<Option<Zeros>, Error> {
        let Proved { field, subject, start, .. } = proved;
        let Some(proof) = self.units.as_ref().and_then(|units| units.zero_free.as_ref()) else {
            return Ok(None);
        };
        require_short_support(subject, proof)?;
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

    /// Does one part of the support and the descent that [`Self::verify_with`] would repeat, and records it in the
    /// [work directory](Options::work). This proves nothing of the claim.
    pub fn work_on_part(&self, part: Part, options: &Options<'_>) -> Result<Share, Error> {
        require_work_directory(options)?;
        let (field, subject) = self.field(options.watch)?;
        let claim = if let Proof::Relations(claim) = &self.proof { Some(claim) } else { None };
        let formula = claim.map_or(&self.proof, |claim| &claim.start_proof);
        let counted = match formula.support_end().filter(|_| formula.is_unconditional_witness()) {
            Some(support_end) => {
                require_short_support(&subject, formula)?;
                Support::new(&field.inner, options)?.do_part(support_end, part)?
            }
            None => Share::default(),
        };
        let Some(claim) = claim.filter(|_| field.degree() > 1) else { return Ok(counted) };

        Goal::LeastBound.require_reach(&subject)?;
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
        Goal::LeastBound.require_reach(&subject)?;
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

    /// The field, once its discriminant is shown to divide the stated one.
    fn field(&self, watch: Watch<'_>) -> Result<(Field, Subject), Error> {
        let mut settings = Settings::default();
        settings.assume_irreducible = self.assumes_irreducible;
        settings.hints =
            self.factors.iter().chain([&self.discriminant]).map(|hint| (&hint.0).unsigned_abs()).collect();
        let field = Field::new(self.polynomial()?, &settings, watch).map_err(in_context)?;
        let subject = Subject::with_multiple(&field.inner, self.discriminant.0.clone())?;
        Ok((field, subject))
    }
}

fn require_orders(name: &str, proved: &[Integer], stated: &[Integer]) -> Result<(), Error> {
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
fn check_bound(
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
        Proof::Relations(_) => None,
    };
    let witness = witness.ok_or_else(|| refused("relations cannot prove the start"))?;
    require_short_support(subject, proof)?;
    let not_proved = || refused(format!("the witness does not prove the bound {bound}: Q is not negative"));
    let proved = norms.check(subject, subgroup, bound.to_u64().unwrap_or(u64::MAX), witness);
    proved.map_err(|failure| from_algo(failure, not_proved))
}

/// No useful witness comes near these limits, and a few bytes must not start hours of work.
fn require_short_support(subject: &Subject, proof: &Proof) -> Result<(), Error> {
    let log = subject.invariants().log_discriminant().upper();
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
