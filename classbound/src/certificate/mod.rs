//! Establishes the claim of a certificate, trusting nothing in it. docs/certificates.md gives the format.

mod json;

use classbound_arith::Watch;
use classbound_core::Witness;
use classbound_field::{NormTable, Settings};
use classbound_sieve::NormSource;
use dashu_base::UnsignedAbs;

use crate::proof::Proof;
use crate::search::{Problem, from_algo};
use crate::{Bound, Error, ErrorKind, Field, Integer, Options, Report, Subgroup};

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

    /// [`Self::verify`], with the [watcher](Options::watch) of these options.
    pub fn verify_with(&self, options: &Options<'_>) -> Result<Report, Error> {
        let field = self.field(options.watch)?;
        let problem = field.problem(self.discriminant.clone())?;
        let mut table = NormTable::new(&field.inner);
        table.report_to(options.watch, self.proof.support_end().unwrap_or(0));
        match self.proof.witness().map_err(|error| refused(error.to_string()))? {
            Some(witness) => self.check_witness(&problem, &mut table, witness)?,
            None if self.bound >= problem.minkowski_value()? => {}
            None => return Err(refused("the bound is below Minkowski's")),
        }
        let short = self.bound.to_u64().unwrap_or(u64::MAX);
        let ideals = match self.proof.support_end() {
            Some(support_end) if short <= support_end => Some(table.count_up_to(short)),
            _ => problem.count_if_cheap(&mut table, &self.bound)?,
        };
        let bound = Bound::new(
            self.proof.method(short),
            self.bound.clone(),
            ideals,
            self.subgroup,
            self.proof.clone(),
        );
        Ok(field.report(problem, bound))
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

    fn check_witness(
        &self,
        problem: &Problem,
        table: &mut NormTable<'_>,
        witness: Witness<'_>,
    ) -> Result<(), Error> {
        // No useful witness comes near this, and a few bytes must not start hours of work.
        if witness.support_end() as f64 > 1e8 + 256.0 * problem.invariants.log_discriminant().upper().powi(2)
        {
            let message = "the witness's x is above the limit of 10^8 + 256 log^2 |discriminant|";
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let bound = self.bound.to_u64().unwrap_or(u64::MAX);
        let not_proved =
            || refused(format!("the witness does not prove the bound {}: Q is not negative", self.bound));
        let verdict = classbound_algo::verify(&problem.invariants, table, self.subgroup, bound, witness);
        verdict.map_err(|error| from_algo(error, not_proved))
    }
}
