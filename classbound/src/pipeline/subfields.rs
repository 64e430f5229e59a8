//! The way from a Galois field to its class group, through its subfields.

use std::path::PathBuf;

use classbound_arith::Polynomial;
use classbound_arith::parallel::Parallel;
use classbound_check::galois::Algebra;
use classbound_check::{Subject, fingerprint};
use classbound_field::Settings;
use classbound_relations::galois::{Galois, Symmetry};
use classbound_relations::{Abelian, may_have_a_relation};
use dashu_int::UBig;

use crate::arithmetic::FieldArithmetic;
use crate::arithmetic::subfields::{
    self, GaloisPlan, Plan, Source, for_each_subfield, require_low_degrees, shuffled,
};
use crate::bound::unconditional::Start;
use crate::goal::{self, Goal, LARGEST_DEGREE, require_hard_limits};
use crate::input::{Given, Question, SplittingField, wrong_argument};
use crate::report::WrittenPart;
use crate::{Error, ErrorKind, Field, GaloisField, Options, Part, Report, Share, group};

/// In the special case, a subfield is searched directly if its discriminant has at most so many digits. That takes minutes.
const MOST_SPECIAL_DIGITS: usize = 70;
/// From this logarithm of the discriminant on, the direct search takes seconds.
const SLOW_LOG_DISCRIMINANT: f64 = 100.0;
/// A subfield takes about this long under GRH.
const USUAL_MILLISECONDS: u64 = 30;
/// A subfield's directory holds this file once all its work is recorded there.
const FINISHED: &str = "finished";

/// The subfields, each within reach.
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
        "a subfield of degree {degree}, with a discriminant of {digits} digits, is out of reach: {reason}"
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
    fn new(plan: &Plan, hints: Vec<UBig>, options: &Options<'_>) -> Result<Self, Error> {
        let mut settings = Settings::default();
        settings.hints = hints;
        let polynomials = plan.polynomials();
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
            polynomials.iter().try_par_map(read)?.into_iter().unzip();

        let mut places = shuffled(fields.len());
        let largest = (0..places.len()).max_by_key(|&turn| digits(&fields[places[turn]]));
        places.swap(0, largest.unwrap_or(0));
        Ok(Self { fields, milliseconds, settings, places })
    }
}

impl Source for Search {
    fn subfield(&self, place: usize, options: &Options<'_>) -> Result<FieldArithmetic, Error> {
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

/// With the hints for the subfields.
type Planned = (Plan, Vec<UBig>);

fn symmetry(field: &Field, options: &Options<'_>) -> Result<Symmetry, Error> {
    Symmetry::of(&field.inner, LARGEST_DEGREE as usize, options.watch)?.ok_or_else(too_high)
}

fn too_high() -> Error {
    wrong_argument(format!(
        "above degree {LARGEST_DEGREE}, --subfields needs a splitting field, a cyclotomic field, its real subfield or a compositum of abelian fields"
    ))
}

fn abelian_plan(parts: &[Field], groups: &[Abelian], options: &Options<'_>) -> Result<Planned, Error> {
    let orders: Vec<u64> = groups.iter().flat_map(Abelian::orders).map(|order| order as u64).collect();
    let shares_a_prime = |place: usize| {
        orders[..place].iter().any(|&other| classbound_arith::integer::word::gcd(other, orders[place]) > 1)
    };
    if !(0..orders.len()).any(shares_a_prime) {
        return Err(wrong_argument(
            "the field is cyclic, so its class group cannot come from --subfields; leave that out, and the direct search uses the automorphisms",
        ));
    }
    require_low_degrees(groups.iter().flat_map(Abelian::orders))?;

    let written = |(part, group): (&Field, &Abelian)| {
        Ok(WrittenPart { polynomial: part.polynomial(), factors: group.factors(options.watch)? })
    };
    let written: Vec<WrittenPart> = parts.iter().zip(groups).map(written).collect::<Result<_, Error>>()?;
    let compositum = subfields::compositum(&written, options.watch)?;
    Ok((Plan::Abelian(written, compositum), parts.iter().flat_map(Field::hints_for_subfields).collect()))
}

/// The checker may have `checked` the automorphisms already.
fn galois_plan(
    galois: &Galois,
    checked: Option<&SplittingField>,
    options: &Options<'_>,
) -> Result<Planned, Error> {
    let members =
        galois.members(options.watch)?.into_iter().map(|member| (member.polynomial, member.root)).collect();
    let automorphisms = checked.map_or_else(|| galois.automorphisms(), |field| field.automorphisms.clone());
    let check = || Algebra::new(&galois.polynomial, automorphisms.clone(), galois.split(), options.watch);
    let algebra = checked.map_or_else(check, |field| Ok(field.algebra.clone()))?;
    Ok((
        Plan::Galois(
            GaloisPlan { polynomial: galois.polynomial.clone(), automorphisms, algebra, members }.into(),
        ),
        galois.hints.clone(),
    ))
}

fn plan_of_field(field: &Field, options: &Options<'_>) -> Result<Planned, Error> {
    match symmetry(field, options)? {
        Symmetry::Abelian(group) => abelian_plan(std::slice::from_ref(field), &[group], options),
        Symmetry::NotAbelian(galois) => galois_plan(&galois, None, options)
            .map(|(plan, hints)| (plan, [hints, field.hints_for_subfields()].concat())),
        Symmetry::NotGalois => {
            Err(wrong_argument("the field is not Galois, so its class group cannot come from --subfields"))
        }
    }
}

impl GaloisField {
    /// Fails with the kind `Argument` unless the field is Galois and has a relation.
    fn plan(&self, options: &Options<'_>) -> Result<Planned, Error> {
        match &self.0 {
            Given::Splitting(field) if !field.galois.is_abelian() => {
                return galois_plan(&field.galois, Some(field), options);
            }
            Given::Compositum(parts, _) => {
                let abelian = |part: &Field| {
                    Ok(if let Symmetry::Abelian(group) = symmetry(part, options)? {
                        Some(group)
                    } else {
                        None
                    })
                };
                if let Some(groups) = parts.iter().map(abelian).collect::<Result<Option<Vec<_>>, Error>>()? {
                    return abelian_plan(parts, &groups, options);
                } else if self.degree() > LARGEST_DEGREE as usize {
                    return Err(too_high());
                }
            }
            _ => {}
        }
        plan_of_field(&self.whole(options)?, options)
    }

    fn planned(&self, options: &Options<'_>) -> Result<(Plan, Search), Error> {
        options.require_fit(Question::FromSubfields)?;
        let (plan, hints) = self.plan(options)?;
        let search = Search::new(&plan, hints, options)?;
        Ok((plan, search))
    }

    /// Proves the class group, the regulator and the number of roots of unity from those of some subfields.
    ///
    /// The report has no least bound and no generators. A field that is not Galois is refused, and so is one whose group has no relation, such
    /// as a cyclic one.
    pub fn class_group(&self, options: &Options<'_>) -> Result<Report, Error> {
        let (plan, search) = self.planned(options)?;
        let (report, _) = subfields::prove(plan, &search.places, &search, options)?;
        let notes = match &self.0 {
            Given::Whole(field) => Report::notes_on(field),
            Given::Compositum(parts, _) => Report::notes_on(&parts[0]),
            Given::Splitting(_) => Vec::new(),
        };
        Ok(Report { notes, ..report })
    }

    /// About the seconds that [`Self::class_group`] takes in a browser.
    pub(crate) fn seconds(&self, options: &Options<'_>) -> Result<f64, Error> {
        let (_, search) = self.planned(options)?;
        let of_subfield = |field: &Field| {
            Ok(USUAL_MILLISECONDS as f64 / 1e3 + group::seconds(field, Goal::Units, options)?)
        };
        search.fields.iter().map(of_subfield).sum()
    }

    /// Does one share of the subfields, and records their work in the [work directory](Options::work).
    pub fn work_on_part(&self, part: Part, options: &Options<'_>) -> Result<Share, Error> {
        options.require_work_directory()?;
        let (_, search) = self.planned(options)?;
        let marker =
            |place: usize| directory(&search.fields[place], options).unwrap_or_default().join(FINISHED);
        let (recorded, open): (Vec<usize>, Vec<usize>) =
            part.select(search.places.clone()).partition(|&place| marker(place).exists());

        for_each_subfield(&open, &search, 0, options, |place, options| {
            search.subfield(place, options)?;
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
