//! The way from an abelian field to its class group, through its cyclic subfields.

use std::path::PathBuf;

use classbound_arith::Polynomial;
use classbound_check::abelian::Compositum;
use classbound_check::{Subject, fingerprint};
use classbound_field::Settings;
use classbound_relations::{Abelian, may_have_a_relation};
use rayon::prelude::*;

use super::require_work_directory;
use crate::arithmetic::FieldArithmetic;
use crate::arithmetic::subfields::{self, Source, for_each_subfield, require_low_degrees, shuffled};
use crate::bound::unconditional::Start;
use crate::goal::{self, Goal, LARGEST_DEGREE, require_hard_limits};
use crate::input::wrong_argument;
use crate::report::WrittenPart;
use crate::{AbelianField, Error, ErrorKind, Field, Options, Part, Report, Share, Subgroup, group};

/// In the special case, a subfield is searched directly if its discriminant has at most so many digits. That takes minutes.
const MOST_SPECIAL_DIGITS: usize = 70;
/// From this logarithm of the discriminant on, the direct search takes seconds.
const SLOW_LOG_DISCRIMINANT: f64 = 100.0;
/// A subfield takes about this long under GRH.
const USUAL_MILLISECONDS: u64 = 30;
/// A subfield's directory holds this file once all its work is recorded there.
const FINISHED: &str = "finished";

/// The cyclic subfields, each within reach.
struct Search {
    fields: Vec<Field>,
    /// About how long each takes.
    milliseconds: Vec<u64>,
    settings: Settings,
    /// The largest comes first, so that a limit which only its search finds is met at once.
    places: Vec<usize>,
}

fn digits(field: &Field) -> usize {
    goal::digits(&field.inner)
}

/// Names the subfield that a limit is about.
fn about(field: &Field, error: Error) -> Error {
    if error.kind() != ErrorKind::Limit {
        return error;
    }
    let (degree, digits, reason) = (field.degree(), digits(field), error.to_string());
    Error::limit(format!(
        "a cyclic subfield of degree {degree}, with a discriminant of {digits} digits, is out of reach: {reason}"
    ))
}

/// About the time of a subfield, or why it is out of reach. Without GRH, those of one size differ a thousandfold.
fn milliseconds(field: &Field, options: &Options<'_>) -> Result<u64, Error> {
    let subject = Subject::of(&field.inner)?;
    require_hard_limits(&field.inner)?;
    if !(Goal::Units.is_usual(&field.inner) || options.beyond_limits) {
        return Err(Error::limit("its units would take too long; --beyond-limits starts the search anyway"));
    }
    let options = &Options { work: None, ..*options };
    let without_grh = options.unconditional.then(|| Start::new(&field.inner, &subject, options)?.seconds());
    Ok(USUAL_MILLISECONDS + (1e3 * without_grh.transpose()?.unwrap_or(0.0)) as u64)
}

/// Each subfield has a work directory of its own.
fn directory(field: &Field, options: &Options<'_>) -> Option<PathBuf> {
    options.work.map(|work| work.join(format!("subfield-{}", fingerprint(&field.polynomial()))))
}

impl Search {
    fn new(field: &AbelianField, compositum: &Compositum, options: &Options<'_>) -> Result<Self, Error> {
        let mut settings = Settings::default();
        settings.hints = field.hints();
        let polynomials: Vec<&Polynomial> =
            compositum.subfields().map(|(_, polynomial)| polynomial).collect();
        let read = |&polynomial: &&Polynomial| {
            let field =
                Field::new(polynomial.clone().into(), &settings, options.watch).map_err(
                    |error| match error.kind() {
                        ErrorKind::Reducible => {
                            Error::new(error.kind(), "the parts of this compositum are not linearly disjoint")
                        }
                        _ => error,
                    },
                )?;
            let factored =
                group::factored(&field, Goal::Units, options).map_err(|error| about(&field, error))?;
            let field = field.in_order(factored.field());
            let milliseconds = milliseconds(&field, options).map_err(|error| about(&field, error))?;
            Ok((field, milliseconds))
        };
        let (fields, milliseconds): (Vec<Field>, _) =
            polynomials.par_iter().map(read).collect::<Result<_, Error>>()?;

        let mut places = shuffled(compositum);
        let largest = (0..places.len()).max_by_key(|&turn| digits(&fields[places[turn]]));
        places.swap(0, largest.unwrap_or(0));
        Ok(Self { fields, milliseconds, settings, places })
    }
}

impl Source for Search {
    fn cyclic(&self, place: usize, options: &Options<'_>) -> Result<FieldArithmetic, Error> {
        let (field, directory) = (&self.fields[place], directory(&self.fields[place], options));
        let options = &Options { work: directory.as_deref(), ..*options };
        let mut arithmetic = field.kept(Goal::Units, options).map_err(|error| about(field, error))?;
        arithmetic.units(options).map_err(|error| about(field, error))?;
        Ok(arithmetic)
    }

    fn cost(&self, place: usize) -> u64 {
        self.milliseconds[place]
    }

    fn special(&self, polynomial: &Polynomial, options: &Options<'_>) -> Result<FieldArithmetic, Error> {
        let refusal = |size: String| {
            Error::limit(format!(
                "this is the special case of Grunwald and Wang, where the cyclic subfields leave a factor 2 open. It needs a direct \
                 search in degree {}{size}, and --subfields tries that only up to {MOST_SPECIAL_DIGITS} digits",
                polynomial.degree()
            ))
        };
        // A larger degree has a longer discriminant.
        if polynomial.degree() > MOST_SPECIAL_DIGITS * 2 / 3 {
            return Err(refusal(String::new()));
        }
        let field = Field::new(polynomial.clone().into(), &self.settings, options.watch)?;
        if digits(&field) > MOST_SPECIAL_DIGITS {
            return Err(refusal(format!(" with a discriminant of {} digits", digits(&field))));
        }
        field.kept(Goal::ClassGroup, &Options { work: directory(&field, options).as_deref(), ..*options })
    }
}

impl AbelianField {
    /// The Galois group of each part. Fails with the kind `Argument` unless the field is abelian and not cyclic.
    fn groups(&self, options: &Options<'_>) -> Result<Vec<Abelian>, Error> {
        let group = |part: &Field| {
            Abelian::new(&part.inner, LARGEST_DEGREE as usize, options.watch)?.ok_or_else(|| match part.degree() > LARGEST_DEGREE {
                true => wrong_argument(format!("above degree {LARGEST_DEGREE}, --subfields needs a cyclotomic field, its real subfield or a compositum")),
                false => wrong_argument("the field is not abelian, so its class group cannot come from --subfields"),
            })
        };
        let groups: Vec<Abelian> = self.parts.iter().map(group).collect::<Result<_, _>>()?;

        let orders: Vec<u64> = groups.iter().flat_map(Abelian::orders).map(|order| order as u64).collect();
        let shares_a_prime = |place: usize| {
            orders[..place]
                .iter()
                .any(|&other| classbound_arith::integer::word::gcd(other, orders[place]) > 1)
        };
        if !(0..orders.len()).any(shares_a_prime) {
            return Err(wrong_argument(
                "the field is cyclic, so its class group cannot come from --subfields",
            ));
        }
        Ok(groups)
    }

    fn planned(&self, options: &Options<'_>) -> Result<((Vec<WrittenPart>, Compositum), Search), Error> {
        options.level.refuse("the class group by subfields")?;
        if options.narrow || options.subgroup != Subgroup::ClassGroup {
            return Err(wrong_argument("subfields give no narrow class group, and no bound for the squares"));
        }
        let groups = self.groups(options)?;
        require_low_degrees(groups.iter().flat_map(Abelian::orders))?;

        let written = |(part, group): (&Field, &Abelian)| {
            Ok(WrittenPart { polynomial: part.polynomial(), factors: group.factors(options.watch)? })
        };
        let parts: Vec<WrittenPart> =
            self.parts.iter().zip(&groups).map(written).collect::<Result<_, Error>>()?;
        let compositum = subfields::compositum(&parts, options.watch)?;
        let search = Search::new(self, &compositum, options)?;
        Ok(((parts, compositum), search))
    }

    /// Proves the class group, the regulator and the number of roots of unity from those of the cyclic subfields.
    ///
    /// The report has no least bound and no generators. A field that is not abelian, or is cyclic, is refused.
    pub fn class_group(&self, options: &Options<'_>) -> Result<Report, Error> {
        let (field, search) = self.planned(options)?;
        let (report, _) = subfields::prove(field, &search.places, &search, options)?;
        Ok(Report { notes: Report::notes_on(&self.parts[0]), ..report })
    }

    /// Does one share of the subfields, and records their work in the [work directory](Options::work).
    pub fn work_on_part(&self, part: Part, options: &Options<'_>) -> Result<Share, Error> {
        require_work_directory(options)?;
        let (_, search) = self.planned(options)?;
        let marker =
            |place: usize| directory(&search.fields[place], options).unwrap_or_default().join(FINISHED);
        let (recorded, open): (Vec<usize>, Vec<usize>) =
            part.select(search.places.clone()).partition(|&place| marker(place).exists());

        for_each_subfield(&open, &search, 0, options, |place, options| {
            search.cyclic(place, options)?;
            let path = marker(place);
            let marked =
                std::fs::create_dir_all(path.with_file_name("")).and_then(|()| std::fs::write(&path, ""));
            marked.map_err(|error| {
                Error::new(ErrorKind::Io, format!("cannot write {}: {error}", path.display()))
            })
        })?;
        Ok(Share {
            ranges: search.places.len() as u64,
            proved: open.len() as u64,
            recorded: recorded.len() as u64,
        })
    }
}

impl Field {
    /// Whether the direct search will be slow, and the subfields would serve.
    pub(crate) fn is_faster_by_subfields(&self) -> bool {
        let is_slow = self.degree() >= 4
            && self.discriminant_exact()
            && self.discriminant().ln() >= SLOW_LOG_DISCRIMINANT;
        is_slow && Goal::ClassGroup.is_usual(&self.inner) && may_have_a_relation(&self.inner)
    }
}
