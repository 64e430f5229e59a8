//! Carries out a request.

use std::fmt::Write;
use std::sync::Arc;

use classbound_text::{Asks, WrittenIdeal, split_ideals};
use serde::{Serialize, Serializer};

use super::{Command, Request};
use crate::arithmetic::Kept;
use crate::goal::Goal;
use crate::input::{Question, in_ideal, wrong_argument};
use crate::{
    Apriori, Arithmetic, Certificate, Error, Field, Generators, Method, Options, Part, Report, Share, Size,
};

/// The methods of `compare`. The one without GRH follows the first two, which need no hypothesis either.
const COMPARED: [Method; 7] = [
    Method::Minkowski,
    Method::Zimmert,
    Method::Bdf,
    Method::T2,
    Method::T1,
    Method::T2Plus,
    Method::Optimised,
];
const UNCONDITIONAL_ROW: usize = 2;

pub(super) fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("an answer has only string keys")
}

/// A result in JSON, or the reason that there is none.
#[derive(Serialize)]
#[serde(untagged)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Outcome<'a> {
    Proved(&'a Report),
    Refused { error: Reason },
}

/// An error in JSON.
#[derive(Serialize)]
pub struct Reason {
    kind: &'static str,
    message: String,
}

impl<'a> Outcome<'a> {
    /// It serialises as the report, or with the one key `error`.
    pub fn of(result: &'a Result<Report, Error>) -> Self {
        let refused = |error: &Error| Self::Refused {
            error: Reason { kind: error.kind().name(), message: error.to_string() },
        };
        result.as_ref().map_or_else(refused, Self::Proved)
    }

    pub(super) fn to_json(&self) -> String {
        to_json(self)
    }
}

/// What `verify` says of a certificate.
pub struct Verdict {
    /// What it proves, or why it is refused.
    pub result: Result<Report, Error>,
    /// The keys that were proved.
    pub checked: Vec<&'static str>,
    /// The keys that are not part of the format.
    pub ignored: Vec<String>,
}

impl Verdict {
    /// One JSON object on one line.
    pub fn to_json(&self) -> String {
        #[derive(Serialize)]
        struct Document<'a> {
            valid: bool,
            #[serde(flatten)]
            outcome: Outcome<'a>,
            #[serde(skip_serializing_if = "<[_]>::is_empty")]
            checked: &'a [&'static str],
            #[serde(skip_serializing_if = "<[_]>::is_empty")]
            ignored: &'a [String],
        }
        let Self { result, checked, ignored } = self;
        to_json(&Document { valid: result.is_ok(), outcome: Outcome::of(result), checked, ignored })
    }
}

/// The result of each method, by its name.
pub struct Comparison(pub Vec<(&'static str, Result<Report, Error>)>);

impl Serialize for Comparison {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, result)| (name, Outcome::of(result))))
    }
}

impl Comparison {
    /// One JSON object on one line.
    pub fn to_json(&self) -> String {
        to_json(self)
    }
}

impl Share {
    #[doc(hidden)]
    pub fn to_json(self, part: Part) -> String {
        let Self { ranges, proved, recorded } = self;
        format!(r#"{{"part":"{part}","proved":{proved},"ranges":{ranges},"recorded":{recorded}}}"#)
    }
}

/// The result with one more key, `generators`. It goes to `write` in pieces, since the list may be huge.
pub fn write_generators<E: From<Error>>(
    generators: Generators<'_>,
    mut write: impl FnMut(&str) -> Result<(), E>,
) -> Result<(), E> {
    write(&opened(generators.report().to_json(), "generators"))?;
    write("[")?;
    for (place, ideal) in generators.enumerate() {
        let (ideal, comma) = (ideal?, if place == 0 { "" } else { "," });
        let (p, a, norm, degree) = (ideal.prime(), ideal.element("x"), ideal.norm(), ideal.residue_degree());
        write(&format!(r#"{comma}{{"p":{p},"a":"{a}","norm":{norm},"residue_degree":{degree}}}"#))?;
    }
    write("]}")
}

/// An object, up to the value of one more key.
fn opened(mut object: String, key: &str) -> String {
    object.pop();
    let _ = write!(object, ",\"{key}\":");
    object
}

impl Request {
    /// What `--json` prints.
    pub fn answer(&self, options: &Options<'_>) -> Result<String, Error> {
        let with_certificate =
            |json: String, report: Option<&Report>| match report.filter(|_| self.wants_certificate) {
                Some(report) => opened(json, "certificate") + &to_json(&report.certificate().to_json()) + "}",
                None => json,
            };
        if let Some(part) = self.part {
            return Ok(self.share(part, options)?.to_json(part));
        }
        Ok(match self.command {
            Command::Compare => self.comparison(options)?.to_json(),
            Command::Apriori => self.apriori()?.to_json(),
            Command::BnfData => self.field(options)?.bnf_data(options)?,
            Command::Verify => {
                let verdict = self.verdict(options);
                with_certificate(verdict.to_json(), verdict.result.as_ref().ok())
            }
            Command::Generators => {
                let (field, mut json) = (self.field(options)?, String::new());
                write_generators(field.generators(options)?, |piece| {
                    json.push_str(piece);
                    Ok::<_, Error>(())
                })?;
                json
            }
            _ => {
                let report = self.report(options)?;
                with_certificate(report.to_json(), Some(&report))
            }
        })
    }

    /// For a command that gives one report.
    pub fn report(&self, options: &Options<'_>) -> Result<Report, Error> {
        let Some(certificate) = self.certificate_to_go_on_from()? else {
            return self.report_on(self.field_text()?, options);
        };
        let mut kept = certificate.kept(self.field_beside(&certificate)?, options)?;
        let ideals = kept.field().read_ideals(&self.single_ideals())?;
        match self.command {
            Command::Log => return self.logs(&mut kept, &ideals, options),
            Command::Sunits => drop(kept.of_the_field(Question::S_UNITS)?.s_units(&ideals, options)?),
            _ => {}
        }
        kept.report_with_units(options)
    }

    /// The same for a field that has been read, with no turn to its subfields.
    pub(super) fn direct_report(&self, field: &Field, options: &Options<'_>) -> Result<Report, Error> {
        match self.command {
            Command::Classgroup => field.class_group(options),
            Command::Units => field.units(options),
            Command::Rank => field.rank(self.prime.unwrap_or_default(), options),
            Command::Sunits => field.s_units(&self.single_ideals(), options),
            Command::Log => {
                let ideals = field.read_ideals(&self.single_ideals())?;
                self.logs(&mut field.kept_as_asked(Goal::Arithmetic, options)?, &ideals, options)
            }
            _ => field.bound(options),
        }
    }

    /// The class group of the field or of the certificate, kept for further questions.
    pub fn arithmetic(&self, options: &Options<'_>) -> Result<Arithmetic, Error> {
        match self.certificate_to_go_on_from()? {
            Some(certificate) => certificate.arithmetic(options),
            None => self.field(options)?.arithmetic(options),
        }
    }

    /// The ideals, with those of each list in its place.
    pub fn single_ideals(&self) -> Vec<&str> {
        self.ideals.iter().flat_map(|text| split_ideals(text)).collect()
    }

    fn logs(&self, kept: &mut Kept, ideals: &[WrittenIdeal], options: &Options<'_>) -> Result<Report, Error> {
        let log = if self.generator { Kept::log_with_generator } else { Kept::log };
        let logs = ideals
            .iter()
            .enumerate()
            .map(|(place, ideal)| log(kept, ideal, options).map_err(in_ideal(place)));
        let logs = logs.collect::<Result<_, _>>()?;
        Ok(Report { logs: Some(logs), ..kept.report()? })
    }

    fn certificate_to_go_on_from(&self) -> Result<Option<Certificate>, Error> {
        let with_options = |certificate: Certificate| {
            let hints = self.primes.iter().chain(&self.hints).cloned();
            certificate.with_hints(hints).assuming_irreducible(self.assume_irreducible)
        };
        Ok(self.certificate.clone().transpose()?.map(with_options))
    }

    /// The names in a field that is given beside a certificate. It must be the certificate's own.
    fn field_beside(&self, certificate: &Certificate) -> Result<Option<Arc<classbound_text::Naming>>, Error> {
        let Some(text) = &self.field else { return Ok(None) };
        let (given, own) = (
            classbound_text::parse_for(
                text,
                Asks { narrow_group: true, ray_group: true, splitting_field: false },
                Default::default(),
            )?,
            certificate.polynomial()?,
        );
        if given.polynomial != own.polynomial {
            return Err(wrong_argument(format!(
                "the field {:.60} is not the certificate's, {:.60}; leave it out, or write an ideal in brackets",
                given.polynomial.to_string(),
                own.polynomial.to_string(),
            )));
        }
        Ok(Some(Arc::new(given.naming)))
    }

    /// After a certificate, a first ideal may be a field all the same. No element is written with so high a degree.
    pub fn find_field_among_ideals(&mut self) {
        let Some((Ok(certificate), first)) = self.certificate.as_ref().zip(self.ideals.first()) else {
            return;
        };
        let degree_of = |parsed: Result<classbound_field::Parsed, Error>| {
            parsed.ok().map(|parsed| parsed.polynomial.degree())
        };
        let is_in_brackets = first.trim_start().starts_with(['(', '[']);
        let degrees = degree_of(classbound_field::parse(first)).zip(degree_of(certificate.polynomial()));
        if !is_in_brackets && degrees.is_some_and(|(given, own)| given >= own) {
            self.field = Some(self.ideals.remove(0));
        }
    }

    /// Does one part of a long run.
    pub fn share(&self, part: Part, options: &Options<'_>) -> Result<Share, Error> {
        if let Some(certificate) = &self.certificate {
            return certificate.as_ref().map_err(Error::clone)?.work_on_part(part, options);
        }
        let directly = |field: &Field, options: &Options<'_>| match self.prime {
            Some(prime) => field.work_on_rank(prime, part, options),
            None if self.unconditional => field.work_on_part(part, options),
            None => field.work_on_relations(part, options),
        };
        self.either_way(self.field_text()?, directly, |field| field.work_on_part(part, options), options)
    }

    /// For `verify`.
    pub fn verdict(&self, options: &Options<'_>) -> Verdict {
        let refused = |error: Error| Verdict { result: Err(error), checked: Vec::new(), ignored: Vec::new() };
        match &self.certificate {
            None => refused(wrong_argument("verify needs a certificate")),
            Some(Err(error)) => refused(error.clone()),
            Some(Ok(certificate)) => {
                let result = certificate.verify_with(options);
                let checked = if result.is_ok() { certificate.claims() } else { Vec::new() };
                Verdict { result, checked, ignored: certificate.ignored_keys().to_vec() }
            }
        }
    }

    /// For `compare`.
    pub fn comparison(&self, options: &Options<'_>) -> Result<Comparison, Error> {
        let field = self.field(options)?;
        let results = field.compare(&COMPARED, options)?;
        if let Some(Err(error)) = results.last() {
            return Err(error.clone());
        }
        let mut rows: Vec<_> = COMPARED.map(Method::name).into_iter().zip(results).collect();
        if field.is_quick_without_grh(options)? {
            let without_grh = options.method(Method::Optimised).unconditional(true);
            rows.insert(UNCONDITIONAL_ROW, ("unconditional", field.bound(&without_grh)));
        }
        Ok(Comparison(rows))
    }

    /// For `apriori`.
    pub fn apriori(&self) -> Result<Apriori, Error> {
        let size = self.log_discriminant.map(Size::Log).or(self.bits.map(Size::Bits));
        let size = size.unwrap_or_else(|| Size::Discriminant(self.discriminant.clone().unwrap_or_default()));
        crate::apriori(self.degree.unwrap_or_default(), self.r1, &size, self.subgroup())
    }
}
