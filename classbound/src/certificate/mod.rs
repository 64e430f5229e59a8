//! Establishes the claim of a certificate, trusting nothing in it. docs/certificates.md gives the format.

mod json;

use classbound_arith::Watch;
use classbound_field::{NormTable, Settings};
use classbound_sieve::NormSource;
use dashu_base::UnsignedAbs;

use crate::class_group::{Footing, short_start};
use crate::proof::{Proof, Relations};
use crate::search::{Problem, from_algo};
use crate::{Bound, Error, ErrorKind, Field, Integer, Options, Part, Report, Share, Subgroup};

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
}

fn refused(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Certificate, message)
}

impl Certificate {
    pub(crate) fn of(report: &Report) -> Self {
        Self {
            polynomial: report.polynomial.clone(),
            discriminant: report.discriminant.clone(),
            factors: report.factors.clone(),
            subgroup: report.bound.subgroup,
            bound: report.bound.value.clone(),
            proof: report.bound.proof.clone(),
        }
    }

    /// Proves the claim from the start: irreducibility, the discriminant, the splitting and the inequality.
    ///
    /// A certificate does not record its search, so the report names the method that its witness belongs to.
    pub fn verify(&self) -> Result<Report, Error> {
        self.verify_with(&Options::new())
    }

    /// [`Self::verify`], with the [watcher](Options::watch) and the [work directory](Options::work) of these options.
    pub fn verify_with(&self, options: &Options<'_>) -> Result<Report, Error> {
        let field = self.field(options.watch)?;
        let problem = field.problem(self.discriminant.clone())?;
        let mut table = NormTable::new(&field.inner);
        table.report_to(options.watch, self.proof.support_end().unwrap_or(0));
        let bound = match &self.proof {
            Proof::Relations(relations) => {
                self.check_relations(&field, &problem, &mut table, relations, options)?
            }
            proof => {
                check_bound(&problem, &mut table, self.subgroup, &self.bound, proof)?;
                let short = self.bound.to_u64().unwrap_or(u64::MAX);
                let ideals = match proof.support_end() {
                    Some(support_end) if short <= support_end => Some(table.count_up_to(short)),
                    _ => problem.count_if_cheap(&mut table, &self.bound)?,
                };
                Bound::new(proof.method(short), self.bound.clone(), ideals, self.subgroup, proof.clone())
            }
        };
        Ok(field.report(problem, bound))
    }

    /// Does one part of the descent that [`Self::verify_with`] would repeat, and records it in the
    /// [work directory](Options::work). This proves nothing of the claim.
    pub fn work_on_part(&self, part: Part, options: &Options<'_>) -> Result<Share, Error> {
        let Proof::Relations(claim) = &self.proof else { return Ok(Share::default()) };
        let field = self.field(options.watch)?;
        field.problem(self.discriminant.clone())?.require_reach_of_relations()?;
        field.descend_part(Some(claim.base), short_start(&claim.start)?, part, options)
    }

    /// Proves the class group and the least bound anew from the relations, and compares them with the claim.
    fn check_relations(
        &self,
        field: &Field,
        problem: &Problem,
        table: &mut NormTable<'_>,
        claim: &Relations,
        options: &Options<'_>,
    ) -> Result<Bound, Error> {
        problem.require_reach_of_relations()?;
        check_bound(problem, table, Subgroup::ClassGroup, &claim.start, &claim.start_proof)?;
        // Each ideal of the base needs a relation, and this spares listing more of them than the file has.
        if claim.base > 1000 * (claim.elements.len() as u64 + 100) {
            return Err(refused("there are too few relations for the base"));
        }
        let footing = Footing {
            start: claim.start.clone(),
            start_proof: claim.start_proof.clone(),
            base: claim.base,
            rests_on_records: false,
        };
        let options = Options { wants_generators: false, ..options.subgroup(self.subgroup) };
        let bound = field.replay_relations(table, footing, &claim.elements, &options)?;
        let orders = bound.class_group.as_ref().map_or(&[][..], |group| &group.cyclic_orders);
        if orders != claim.cyclic_orders {
            let orders: Vec<String> = orders.iter().map(Integer::to_string).collect();
            return Err(refused(format!(
                "the class group is not the stated one, but [{}]",
                orders.join(", ")
            )));
        }
        if bound.value != self.bound {
            return Err(refused(format!("the least bound is not the stated one, but {}", bound.value)));
        }
        Ok(bound)
    }

    /// The field, once its discriminant is shown to divide the stated one.
    fn field(&self, watch: Watch<'_>) -> Result<Field, Error> {
        let in_context = |error: Error| Error::new(error.kind(), format!("in the certificate, {error}"));
        let parsed = classbound_text::parse_strictly(&self.polynomial).map_err(in_context)?;
        let mut settings = Settings::default();
        settings.hints =
            self.factors.iter().chain([&self.discriminant]).map(|hint| (&hint.0).unsigned_abs()).collect();
        let field = Field::new(parsed, &settings, watch).map_err(in_context)?;
        let (stated, found) = (&self.discriminant.0, field.inner.discriminant());
        if stated.is_zero() || stated.sign() != found.sign() {
            return Err(refused("the stated discriminant is zero or has the wrong sign"));
        }
        if !(stated % found).is_zero() {
            return Err(refused(if field.discriminant_exact() {
                "the stated discriminant is not a multiple of the field's"
            } else {
                "the stated discriminant cannot be shown to be a multiple of the field's"
            }));
        }
        Ok(field)
    }
}

/// Proves a bound by a formula.
fn check_bound(
    problem: &Problem,
    table: &mut NormTable<'_>,
    subgroup: Subgroup,
    bound: &Integer,
    proof: &Proof,
) -> Result<(), Error> {
    let witness = match proof {
        Proof::Minkowski if *bound >= problem.minkowski_value()? => return Ok(()),
        Proof::Minkowski => return Err(refused("the bound is below Minkowski's")),
        Proof::Zimmert if *bound >= problem.zimmert_value()?.0 => return Ok(()),
        Proof::Zimmert => return Err(refused("the bound is below Zimmert's")),
        Proof::Paper { .. } | Proof::Steps { .. } => {
            proof.witness().map_err(|error| refused(error.to_string()))?
        }
        Proof::Relations(_) => None,
    };
    let witness = witness.ok_or_else(|| refused("relations cannot prove the start"))?;
    // No useful witness comes near this, and a few bytes must not start hours of work.
    if witness.support_end() as f64 > 1e8 + 256.0 * problem.invariants.log_discriminant().upper().powi(2) {
        let message = "the witness's x is above the limit of 10^8 + 256 log^2 |discriminant|";
        return Err(Error::new(ErrorKind::Limit, message));
    }
    let not_proved = || refused(format!("the witness does not prove the bound {bound}: Q is not negative"));
    let verdict = classbound_algo::verify(
        &problem.invariants,
        table,
        subgroup,
        bound.to_u64().unwrap_or(u64::MAX),
        witness,
    );
    verdict.map_err(|error| from_algo(error, not_proved))
}
