//! The steps from the subfields of a Galois field to its class group. A search and a certificate both go this way.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use classbound_arith::integer::word::prime_factors;
use classbound_arith::parallel::Parallel;
use classbound_arith::{Polynomial, Watch};
use classbound_check::abelian::{self, Compositum, Factor, Given};
use classbound_check::galois::{self, Algebra, Numerator};
use classbound_check::subfields::{Joined, Subfield};
use classbound_check::{Generated, Group, IdealPowers, Maximal};
use classbound_field::Settings;
use classbound_field::integers::Integers;
use classbound_relations::galois::{SplitPrimes, brauer_relation};
use classbound_relations::subfields::{Supplier, join_abelian, join_galois};
use classbound_relations::{Factoring, Written, WrittenFactor};
use classbound_text::{parse_element, parse_strictly};
use dashu_base::UnsignedAbs;
use dashu_int::UBig;

use super::FieldArithmetic;
use crate::goal::LARGEST_DEGREE;
use crate::report::{Ground, Layout, WrittenPart};
use crate::{Error, ErrorKind, Options, Phase, Progress, Report};

/// Without GRH, the subfields take longer than the rest of the proof if no larger power of a prime divides the degree.
const QUICK_PIECE: u64 = 64;

/// What the checker has read of a field before its subfields are proved.
pub(crate) enum Plan {
    Abelian(Vec<WrittenPart>, Compositum),
    Galois(Box<GaloisPlan>),
}

pub(crate) struct GaloisPlan {
    pub polynomial: Polynomial,
    pub automorphisms: Vec<Numerator>,
    pub algebra: Algebra,
    /// The polynomial of each member, and a root of it.
    pub members: Vec<(Polynomial, Numerator)>,
}

impl Plan {
    /// Those of the subfields.
    pub fn polynomials(&self) -> Vec<&Polynomial> {
        match self {
            Self::Abelian(_, compositum) => {
                compositum.subfields().map(|(_, polynomial)| polynomial).collect()
            }
            Self::Galois(plan) => plan.members.iter().map(|(polynomial, _)| polynomial).collect(),
        }
    }

    /// Putting abelian subfields together takes over ten times as long with each further factor in the degree, and is hard to foresee.
    fn is_soon_joined(&self) -> bool {
        let Self::Abelian(_, compositum) = self else { return true };
        prime_factors(compositum.degree() as u64).iter().all(|&(p, e)| p.pow(e) <= QUICK_PIECE)
    }

    fn join(
        self,
        subfields: Vec<Subfield>,
        supplier: &dyn Supplier,
        watch: Watch<'_>,
    ) -> Result<(Joined, Layout), Error> {
        match self {
            Self::Abelian(parts, compositum) => {
                let characters = compositum.subfields().map(|(character, _)| character.to_vec()).collect();
                let joined = join_abelian(&abelian::Family::new(compositum, subfields)?, supplier, watch)?;
                Ok((joined, Layout::Abelian { parts, characters }))
            }
            Self::Galois(plan) => plan.join(subfields, supplier, watch),
        }
    }
}

impl GaloisPlan {
    fn join(
        self,
        subfields: Vec<Subfield>,
        supplier: &dyn Supplier,
        watch: Watch<'_>,
    ) -> Result<(Joined, Layout), Error> {
        let Self { polynomial, automorphisms, algebra, members } = self;
        let labels = members
            .iter()
            .try_par_map(|(polynomial, root)| algebra.labels_of_root(polynomial, root, watch))?;
        let primes = SplitPrimes::new(&polynomial, members.iter().map(|(polynomial, _)| polynomial));
        let roots: Vec<Numerator> = members.into_iter().map(|(_, root)| root).collect();
        let relation = brauer_relation(algebra.table(), &labels);
        let relation = relation
            .ok_or_else(|| Error::new(ErrorKind::Certificate, "the members have no Brauer relation"))?;

        let members = subfields.into_iter().zip(roots.clone()).collect();
        let family =
            galois::Family::new(algebra, members, relation, &primes.roots_of_unity(watch)?.1, watch)?;
        let joined = join_galois(&family, &labels, &primes, supplier, watch)?;
        Ok((joined, Layout::Galois { polynomial: polynomial.to_string(), automorphisms, roots }))
    }
}

/// Where the class groups of the subfields come from.
pub(crate) trait Source: Sync {
    /// That of the subfield at a place. It may have its units already.
    fn subfield(&self, place: usize, options: &Options<'_>) -> Result<FieldArithmetic, Error>;
    /// That of a subfield in the special case of Grunwald and Wang.
    fn special(&self, polynomial: &Polynomial, options: &Options<'_>) -> Result<FieldArithmetic, Error>;
    /// About how long the subfield at a place takes, beside the others.
    fn cost(&self, _place: usize) -> u64 {
        1
    }
}

/// Refuses cyclic factors of these degrees, if they make a cyclic subfield that no search would finish.
pub(crate) fn require_low_degrees(orders: impl Iterator<Item = usize>) -> Result<(), Error> {
    let common = |a: usize, b: usize| classbound_arith::integer::word::gcd(a as u64, b as u64) as usize;
    let largest =
        orders.fold(1_usize, |multiple, order| (multiple / common(multiple, order)).saturating_mul(order));
    if largest > LARGEST_DEGREE as usize {
        return Err(Error::limit(format!(
            "a cyclic subfield of degree {largest} is out of reach: the limit is degree {LARGEST_DEGREE}"
        )));
    }
    Ok(())
}

/// Has the checker read the cyclic factors.
pub(crate) fn compositum(parts: &[WrittenPart], watch: Watch<'_>) -> Result<Compositum, Error> {
    let polynomial = |written: &WrittenFactor| parse_strictly(&written.polynomial);
    let degrees = parts
        .iter()
        .flat_map(|part| &part.factors)
        .map(|written| Ok(polynomial(written)?.polynomial.degree()));
    require_low_degrees(degrees.collect::<Result<Vec<usize>, Error>>()?.into_iter())?;

    let factor = |written: &WrittenFactor| {
        let field =
            Arc::new(classbound_field::Field::watched(polynomial(written)?, &Settings::default(), watch)?);
        let root = written.root.as_deref().map(parse_element).transpose()?;
        Ok((Factor::new(&field, parse_element(&written.automorphism)?, watch)?, root))
    };
    let given = |part: &WrittenPart| {
        let factors = part.factors.iter().try_par_map(factor)?;
        Given::new(&parse_strictly(&part.polynomial)?.polynomial, factors, watch)
    };
    Compositum::new(parts.iter().map(given).collect::<Result<_, _>>()?, watch)
}

/// Does some work for each of some places, on all threads. The watcher hears only the cost of those that are done.
///
/// The places should be shuffled. Then that gives a fair estimate, though the costs are rough.
pub(crate) fn for_each_subfield<T: Send>(
    places: &[usize],
    source: &dyn Source,
    percent_to_follow: u32,
    options: &Options<'_>,
    work: impl Fn(usize, &Options<'_>) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let (done, total) = (AtomicU64::new(0), places.iter().map(|&place| source.cost(place)).sum());
    let report = || {
        options.watch.report_before(percent_to_follow, Phase::Subfields, done.load(Ordering::Relaxed), total)
    };
    let watcher =
        |_: Progress| if report().is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    let quiet = Options {
        watch: Watch(options.watch.0.map(|_| &watcher as _)),
        ..options.digits(Subfield::DIGITS as u32)
    };

    let one = |&place: &usize| {
        let result = work(place, &quiet)?;
        done.fetch_add(source.cost(place), Ordering::Relaxed);
        report().map(|()| result)
    };
    places.iter().try_par_map(one)
}

/// The places of the subfields, in an order that has nothing to do with their sizes.
pub(crate) fn shuffled(count: usize) -> Vec<usize> {
    let mut places = Vec::from_iter(0..count);
    places.sort_by_key(|&place| (place as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    places
}

impl FieldArithmetic {
    /// The polynomial of a subfield is not chosen to be short, so its relations are written on a basis.
    fn report_as_subfield(&self) -> Result<Report, Error> {
        let presentation = self.proved.group.presentation();
        let written =
            presentation.map(|(ideals, quotient)| Written::on_a_basis(ideals, quotient.relations()));
        self.report_with(written.unwrap_or_default())
    }

    /// The checker's statement about a subfield, and its report.
    fn as_subfield(&mut self, options: &Options<'_>) -> Result<(Subfield, Report), Error> {
        self.units(options)?;
        let (order, report) = (self.order(options)?, self.report_as_subfield()?);
        let principal = self.principal_powers(&order)?;
        let lift = |powers| self.generated_by_relations(&order, &powers, options);
        let lifts: Vec<Generated> = principal.into_iter().map(lift).collect::<Result<_, _>>()?;
        let units = self.proved_units()?;
        Ok((
            Subfield::new((&order, &self.proved.group, &self.generators), &lifts, units, options.watch)?,
            report,
        ))
    }
}

/// The subfields, kept for the checker's questions. It never asks one of them two questions at once.
struct Kept<'a> {
    subfields: Vec<Mutex<FieldArithmetic>>,
    /// The large primes of their discriminants.
    factors: Vec<UBig>,
    source: &'a dyn Source,
    pieces: Mutex<Vec<Report>>,
    options: Options<'a>,
}

impl Supplier for Kept<'_> {
    fn generated(&self, place: usize, powers: &IdealPowers) -> Result<Generated, Error> {
        let mut subfield = self.subfields[place].lock().unwrap_or_else(PoisonError::into_inner);
        // Its own phases would hide the progress of the whole.
        self.options.watch.pulse(Phase::ClassGroup)?;
        let options = &Options { watch: Watch::default(), ..self.options };
        let order = subfield.order(options)?;
        subfield.generated_by_relations(&order, powers, options)
    }

    fn ring_of_integers(&self, polynomial: &Polynomial, conductors: &[UBig]) -> Result<Maximal, Error> {
        let (mut settings, watch) = (Settings::default(), self.options.watch);
        settings.hints = [conductors, &self.factors].concat();
        let field = Arc::new(classbound_field::Field::watched(polynomial.clone().into(), &settings, watch)?);
        let mut factoring = Factoring::new(&field);
        factoring.completely(watch)?;
        let field = factoring.field();
        Maximal::prove(&Arc::new(Integers::new(field, watch)?), field.factors(), watch)
    }

    fn class_group(&self, polynomial: &Polynomial) -> Result<Group, Error> {
        let arithmetic = self.source.special(polynomial, &self.options)?;
        self.pieces.lock().unwrap_or_else(PoisonError::into_inner).push(arithmetic.report_as_subfield()?);
        Ok(arithmetic.proved.group)
    }
}

/// `places` has each subfield once, in the order that they are to be started in.
pub(crate) fn prove(
    plan: Plan,
    places: &[usize],
    source: &dyn Source,
    options: &Options<'_>,
) -> Result<(Report, Joined), Error> {
    let percent_to_follow =
        if options.unconditional && plan.is_soon_joined() { 0 } else { Progress::UNKNOWN };
    let mut proved = for_each_subfield(places, source, percent_to_follow, options, |place, options| {
        let mut arithmetic = source.subfield(place, options)?;
        let (subfield, report) = arithmetic.as_subfield(options)?;
        Ok((place, (subfield, (report, Mutex::new(arithmetic)))))
    })?;
    proved.sort_by_key(|&(place, _)| place);
    let (statements, (reports, subfields)): (Vec<_>, (Vec<_>, Vec<_>)) =
        proved.into_iter().map(|(_, rest)| rest).unzip();

    let factors =
        reports.iter().flat_map(|report| &report.factors).map(|factor| (&factor.0).unsigned_abs()).collect();
    let kept = Kept { subfields, factors, source, pieces: Mutex::default(), options: *options };
    let (group, layout) = plan.join(statements, &kept, options.watch)?;

    let pieces = kept.pieces.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok((Report::of_subfields(&group, Ground { layout, subfields: reports, pieces })?, group))
}

#[cfg(test)]
mod tests {
    use classbound_check::galois::{BrauerRelation, Family};
    use classbound_relations::galois::norm_relation;

    use super::*;
    use crate::input::SplittingField;
    use crate::{Field, FieldOptions};

    /// The splitting field of x³ − 11 with its labels, after its Brauer relation and the primes that bound w have been spoilt.
    fn family(
        spoil: impl Fn(&mut BrauerRelation, &mut Vec<(u64, u64)>),
    ) -> Result<(Family, Vec<Vec<usize>>), Error> {
        let (options, watch) = (&Options::new(), Watch::default());
        let SplittingField { galois, algebra, .. } =
            SplittingField::new(&parse_strictly("x^3 - 11")?.polynomial, &FieldOptions::new(), watch)?;
        let found = galois.members(watch)?;
        let (mut labels, mut members) = (Vec::new(), Vec::new());
        for member in &found {
            labels.push(algebra.labels_of_root(&member.polynomial, &member.root, watch)?);
            let mut arithmetic =
                Field::parse(&member.polynomial.to_string())?.kept(crate::goal::Goal::Units, options)?;
            members.push((arithmetic.as_subfield(options)?.0, member.root.clone()));
        }
        let mut relation = brauer_relation(algebra.table(), &labels).unwrap();
        let mut splits = SplitPrimes::new(&galois.polynomial, found.iter().map(|member| &member.polynomial))
            .roots_of_unity(watch)?
            .1;
        spoil(&mut relation, &mut splits);
        Ok((Family::new(algebra, members, relation, &splits, watch)?, labels))
    }

    #[test]
    fn the_checker_refuses_a_false_relation_of_each_kind() {
        let refusal = |result: Result<(Family, _), Error>| result.err().unwrap().to_string();
        assert!(refusal(family(|relation, _| relation.numerators[0] += 1)).contains("Brauer relation"));
        assert!(refusal(family(|_, splits| splits.truncate(1))).contains("roots of unity"));

        let (family, mut labels) = family(|_, _| ()).unwrap();
        let mut relation = norm_relation(family.algebra().table(), &labels, 3).unwrap();
        assert!(family.piece(&relation).is_ok());
        relation.denominator /= 3;
        assert!(family.piece(&relation).is_err());

        // A true relation for permuted members is none for these.
        labels.swap(1, 2);
        assert!(family.piece(&norm_relation(family.algebra().table(), &labels, 3).unwrap()).is_err());
    }
}
