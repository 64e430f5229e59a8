//! Certificates, and `verify`: the checker proves each claim again. docs/certificates.md gives the format.

mod field;
mod json;
mod keys;
mod rank;
mod ray;
mod relations;
mod s_units;
mod subfields;
mod units;
mod witness;

use std::sync::Arc;

use classbound_field::Parsed;
use classbound_text::Naming;
use field::FieldClaim;
use ray::RayClaim;
use subfields::SubfieldsClaim;

use crate::arithmetic::{Kept, RayArithmetic};
use crate::input::{WrittenModulus, wrong_argument};
use crate::{Arithmetic, Error, Integer, Options, Part, Report, Share, Subgroup};

/// A claim with its witness. Nothing in it is trusted until [`Self::verify`] succeeds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certificate(Claim);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Claim {
    Field(Box<FieldClaim>),
    /// About an order or a modulus.
    Ray(Box<RayClaim>),
    Subfields(Box<SubfieldsClaim>),
}

fn without_relations() -> Error {
    wrong_argument(
        "a certificate from subfields can only be verified, in one run: it has no relations in the field itself",
    )
}

impl Report {
    /// What someone else needs to check the result.
    pub fn certificate(&self) -> Certificate {
        let is_about_the_field = self.order.is_none() && self.modulus.is_none() && self.coprime_to.is_none();
        Certificate(if let Some(found) = &self.subfields {
            Claim::Subfields(SubfieldsClaim::of(self, found).into())
        } else if is_about_the_field {
            Claim::Field(FieldClaim::of(self).into())
        } else {
            Claim::Ray(RayClaim::of(self).into())
        })
    }
}

impl Certificate {
    /// Reads a certificate. This checks its form, not its claim.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let text = text.trim_start_matches('\u{feff}');
        let version = json::version(text)?;
        Ok(Self(if let Some(claim) = SubfieldsClaim::from_json(text, version)? {
            Claim::Subfields(claim.into())
        } else if version >= 4 && RayClaim::is_in(text)? {
            Claim::Ray(RayClaim::from_json(text)?.into())
        } else {
            Claim::Field(FieldClaim::from_json(text, version)?.into())
        }))
    }

    /// The certificate as one line of JSON.
    pub fn to_json(&self) -> String {
        match &self.0 {
            Claim::Field(claim) => claim.to_json(),
            Claim::Ray(claim) => claim.to_json(),
            Claim::Subfields(claim) => claim.to_json(),
        }
    }

    /// The keys whose values [`Self::verify`] proves.
    pub fn claims(&self) -> Vec<&'static str> {
        match &self.0 {
            Claim::Field(claim) => claim.claims(),
            Claim::Ray(claim) => claim.claims(),
            Claim::Subfields(claim) => claim.claims(),
        }
    }

    /// The keys of the file that are not part of the format. Nothing is checked of them.
    pub fn ignored_keys(&self) -> &[String] {
        match &self.0 {
            Claim::Field(claim) => &claim.ignored_keys,
            Claim::Ray(claim) => &claim.ignored_keys,
            Claim::Subfields(claim) => &claim.ignored_keys,
        }
    }

    pub(crate) fn polynomial(&self) -> Result<Parsed, Error> {
        field::stated_polynomial(match &self.0 {
            Claim::Field(claim) => &claim.polynomial,
            Claim::Ray(claim) => &claim.polynomial,
            Claim::Subfields(_) => return Err(without_relations()),
        })
    }

    /// The claim about the field's own group, if it has one.
    fn of_the_field(&mut self) -> Option<&mut FieldClaim> {
        match &mut self.0 {
            Claim::Field(claim) => Some(claim),
            Claim::Ray(claim) => claim.group.as_mut().map(|group| &mut group.field),
            Claim::Subfields(_) => None,
        }
    }

    /// Adds numbers that may share factors with the discriminant. Wrong ones do no harm.
    #[doc(hidden)]
    #[must_use]
    pub fn with_hints(mut self, hints: impl IntoIterator<Item = Integer>) -> Self {
        if let Some(claim) = self.of_the_field() {
            claim.factors.extend(hints);
        }
        self
    }

    pub(crate) fn assuming_irreducible(mut self, assumes_irreducible: bool) -> Self {
        if let Some(claim) = self.of_the_field() {
            claim.assumes_irreducible = assumes_irreducible;
        }
        self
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
        match &self.0 {
            Claim::Field(claim) => claim.verify(options),
            Claim::Ray(claim) => claim.verify(options),
            Claim::Subfields(claim) => claim.verify(options),
        }
    }

    /// Verifies a certificate that has a class group, and keeps its relations for further questions.
    ///
    /// If the certificate assumes GRH and the options are [unconditional](Options::unconditional), what assumes it is proved anew.
    /// The least bound is for the squares if the certificate or the options say so. An order or a modulus in the options takes
    /// the place of the certificate's. Real places alone keep its order or its ideal.
    pub fn arithmetic(&self, options: &Options<'_>) -> Result<Arithmetic, Error> {
        self.kept(None, options).map(Arithmetic)
    }

    /// The same, where ideals are written in these names.
    pub(crate) fn kept(&self, naming: Option<Arc<Naming>>, options: &Options<'_>) -> Result<Kept, Error> {
        let mut kept = match &self.0 {
            Claim::Field(claim) => Kept::Field(claim.arithmetic(options)?.into()),
            Claim::Ray(claim) => Kept::Ray(claim.arithmetic(options)?.into()),
            Claim::Subfields(_) => return Err(without_relations()),
        };
        naming.into_iter().for_each(|naming| kept.rename(naming));

        let asked = WrittenModulus::read_over(kept.modulus(), kept.field(), options)?;
        let Some(other) = asked.filter(|asked| Some(asked) != kept.modulus()) else { return Ok(kept) };
        let mut ground = kept.into_ground();
        let modulus = ground.checked(&other, options)?;
        Ok(Kept::Ray(RayArithmetic::prove(ground, modulus, options)?.into()))
    }

    /// Does one part of the support and the descent that [`Self::verify_with`] would repeat, and records it in the
    /// [work directory](Options::work). This proves nothing of the claim.
    pub fn work_on_part(&self, part: Part, options: &Options<'_>) -> Result<Share, Error> {
        match &self.0 {
            Claim::Field(claim) => claim.work_on_part(part, options),
            Claim::Ray(claim) => claim.work_on_part(part, options),
            Claim::Subfields(_) => Err(without_relations()),
        }
    }
}
