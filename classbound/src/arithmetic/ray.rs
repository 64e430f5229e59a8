//! The steps from the field's class group and units to the group of an order or a modulus, its logarithms and its units.

use std::sync::Arc;

use classbound_check::ray::{
    Factors, Image, Listed, OrderUnits, RayGenerators, RayGround, RayGroup, ResidueGroup,
};
use classbound_check::{IdealPowers, Maximal};
use classbound_relations::{exponents_on, generating_products, written_prime};
use dashu_int::{IBig, UBig};

use super::Arithmetic;
use super::classes::norm_of;
use super::residues::{NEEDED_SECONDS, OPTIONAL_SECONDS, missing_factor, primes_of_order, residue_group};
use crate::input::{CheckedModulus, WrittenModulus, factors, ideal_powers, wrong_argument};
use crate::report::Proof;
use crate::{
    Bound, ClassGroup, Error, IdealPower, Integer, Log, Method, NarrowClassGroup, Options, Report, Units,
    bound,
};

/// What is asked of the group.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    /// Its structure alone, with the primes that a certificate gives.
    StatedStructure,
    /// That, and the least bound.
    StatedLeastBound,
    /// Its structure, and the least bound and generators if its order is soon factored.
    Structure,
    Logarithms,
}

/// The group of an order or a modulus.
pub(super) struct Ray {
    pub checked: CheckedModulus,
    residues: Arc<ResidueGroup>,
    /// The primes that were found, for a certificate.
    primes: Vec<Integer>,
    factors: Factors,
    group: RayGroup,
    generators: Option<Generators>,
    /// The least one if there are generators, and otherwise that of a witness.
    bound: Option<Bound>,
    units: Option<(OrderUnits, Units)>,
}

struct Generators {
    proved: RayGenerators,
    written: Vec<Vec<IdealPower>>,
    /// Those of each in each part, once a logarithm has needed them.
    classes: Option<Vec<Vec<Vec<UBig>>>>,
}

impl Arithmetic {
    /// From now on, the answers are about this order or modulus.
    pub(crate) fn turn_to(
        &mut self,
        written: &WrittenModulus,
        need: Need,
        options: &Options<'_>,
    ) -> Result<(), Error> {
        let order = self.order(options)?;
        let checked = written.checked(&self.proved.field, Some(order.integers()), options.watch)?;
        let hints = [&self.proved.field.hints[..], self.proved.field.inner.factors()].concat();
        let is_stated = matches!(need, Need::StatedStructure | Need::StatedLeastBound);
        let most_seconds = if is_stated { OPTIONAL_SECONDS } else { NEEDED_SECONDS };
        let residues = residue_group(&checked, &order, (&hints, most_seconds), options)?;
        if self.units.is_none() {
            self.field_units(&options.digits(Options::new().digits))?;
        }

        // Without units of infinite order, the structure needs only the primes of h·w.
        let needs_all = self.unit_rank() > 0 || matches!(need, Need::Logarithms | Need::StatedLeastBound);
        let roots = self.units.as_ref().map_or(2, |(units, _)| units.torsion().count());
        let known = self.proved.group.cyclic_orders().iter().product::<UBig>() * roots;
        let seconds = if needs_all { most_seconds } else { OPTIONAL_SECONDS };
        let (primes, left) = primes_of_order(&residues, &known, (&hints, seconds), options)?;
        if let Some(part) = left.filter(|_| needs_all) {
            return Err(missing_factor(
                if need == Need::Logarithms { "a logarithm" } else { "the group" },
                &part,
            ));
        }
        let numbers = primes
            .iter()
            .map(|prime| Integer(prime.number().clone().into()))
            .filter(|prime| prime.ln() > 10.0);
        let (numbers, factors) = (numbers.collect(), Factors::new(primes));

        let principal = self.principal_powers(&order)?;
        let lift = |powers| self.generated(&order, &powers, options);
        let lifts: &Vec<_> = &principal.into_iter().map(lift).collect::<Result<_, _>>()?;
        let Some((units, _)) = &self.units else { return Err(Error::internal("units that are gone")) };
        let ground = RayGround {
            residues: &residues,
            group: &self.proved.group,
            generators: &self.generators,
            lifts,
            units,
        };
        let group = RayGroup::prove(&ground, &factors, need == Need::Logarithms, options.watch)?;

        let mut ray = Ray {
            checked,
            residues,
            primes: numbers,
            factors,
            group,
            generators: None,
            bound: None,
            units: None,
        };
        if need != Need::StatedStructure {
            self.find_bound(&mut ray, &order, options)?;
        }
        ray.units = self.ray.take().and_then(|old| old.units);
        self.ray = Some(Box::new(ray));
        Ok(())
    }

    fn find_bound(&mut self, ray: &mut Ray, order: &Maximal, options: &Options<'_>) -> Result<(), Error> {
        if !ray.group.unfactored().is_one() {
            let options = &options.method(Method::Optimised).subgroup(self.subgroup);
            ray.bound = Some(bound::ray::solve(
                &self.proved.field.inner,
                (&ray.checked.modulus, &self.proved.subject),
                options,
            )?);
            return Ok(());
        }
        let listed = ray.group.first_ideals(
            |ideal| self.generated(order, &vec![(ideal.clone(), IBig::ONE)], options),
            options.watch,
        )?;
        let (least, count) = listed.least_bound(self.subgroup);
        ray.bound = Some(Bound::of_ray(Method::Least, least, *count, Proof::Classes));
        ray.generators = Some(ray.cyclic_generators(&listed, order, options)?);
        Ok(())
    }

    /// `field` is the report on the field's own group and units. A certificate may have a bound of its own.
    pub(super) fn ray_report(
        &self,
        ray: &Ray,
        field: Report,
        stated: Option<Bound>,
    ) -> Result<Report, Error> {
        let orders = ray.group.cyclic_orders();
        let class_group = ClassGroup {
            class_number: Integer::product(&orders),
            cyclic_orders: Integer::all(&orders),
            start: Integer::of(&self.proved.start.statement),
            cyclic_generators: ray.generators.as_ref().map(|generators| generators.written.clone()),
        };
        let bound =
            stated.or_else(|| ray.bound.clone()).ok_or_else(|| Error::internal("a group without a bound"))?;
        let bound = Bound { class_group: Some(class_group), ..bound };

        let of_units = ray.units.as_ref().map(|(units, _)| units.assumptions()).unwrap_or_default();
        let report = Report::new(
            &self.proved.field,
            &self.proved.subject,
            bound,
            &[ray.group.assumptions(), of_units],
        );
        let mut report = report.about(&ray.checked);
        if let Some(order) = &mut report.order {
            order.unit_index = self.unit_index(ray).map(|index| Integer(index.into()));
        }
        report.narrow = self.narrow_of(ray);
        report.units = ray.units.as_ref().map(|(_, written)| written.clone());
        report.factors.extend(ray.primes.iter().cloned());
        report.ground = Some(Arc::new(Report { narrow: None, s_units: None, ..field }));
        Ok(report)
    }

    /// With no real places, the class number of an order is h·|A| over that index.
    fn unit_index(&self, ray: &Ray) -> Option<UBig> {
        let from_class_numbers = || {
            let whole = self.proved.group.cyclic_orders().iter().product::<UBig>() * ray.residues.order();
            whole / ray.group.cyclic_orders().iter().product::<UBig>()
        };
        let has_no_places = ray.checked.written.real_places.as_ref().is_none_or(Vec::is_empty);
        ray.units
            .as_ref()
            .map(|(units, _)| units.index().clone())
            .or_else(|| has_no_places.then(from_class_numbers))
    }

    /// With every real place and nothing else, the group is the narrow class group.
    fn narrow_of(&self, ray: &Ray) -> Option<NarrowClassGroup> {
        let written = &ray.checked.written;
        let has_all_places = written.real_places.as_ref()?.len() == self.proved.field.signature().0 as usize;
        let orders = ray.group.cyclic_orders();
        (has_all_places && !written.is_order() && ray.checked.modulus.norm().is_one()).then(|| {
            NarrowClassGroup { class_number: Integer::product(&orders), cyclic_orders: Integer::all(&orders) }
        })
    }

    fn kept_ray(&mut self) -> Result<&mut Ray, Error> {
        self.ray.as_deref_mut().ok_or_else(|| Error::internal("a modulus that is gone"))
    }

    pub(super) fn ray_log(&mut self, ideal: &str, options: &Options<'_>) -> Result<Log, Error> {
        let ray = self.kept_ray()?;
        if !ray.group.has_logarithms() {
            let written = ray.checked.written.clone();
            self.turn_to(&written, Need::Logarithms, options)?;
        }
        let (image, powers) = self.image_of(ideal, options)?;

        let Ray { group, generators: Some(generators), .. } = self.kept_ray()? else {
            return Err(Error::internal("a logarithm without generators"));
        };
        let classes = |image: &Image| group.classes(image, options.watch);
        let of_generators = match generators.classes.take() {
            Some(known) => known,
            None => generators.proved.images().iter().map(classes).collect::<Result<_, _>>()?,
        };
        let of_generators = generators.classes.insert(of_generators);
        let exponents =
            exponents_on(&group.parts(), &group.cyclic_orders(), of_generators, classes(&image)?)?;
        group.confirm_exponents(&generators.proved, &image, &exponents, options.watch)?;
        Ok(Log::new(&exponents, norm_of(&powers)))
    }

    /// With the ideals of the ring of integers that it comes from.
    fn image_of(&mut self, text: &str, options: &Options<'_>) -> Result<(Image, IdealPowers), Error> {
        let (written, maximal) = (self.proved.field.read_ideal(text)?, self.order(options)?);
        let modulus = Arc::clone(&self.kept_ray()?.checked.modulus);
        let Some(order) = modulus.order() else {
            let powers = ideal_powers(maximal.integers(), &written)?;
            let generated = self.generated(&maximal, &powers, options)?;
            let image = self.kept_ray()?.group.image_of_ideal(&generated, options.watch)?;
            return Ok((
                image.ok_or_else(|| {
                    wrong_argument("this ideal is not prime to the modulus, so it has no class")
                })?,
                powers,
            ));
        };

        let (mut ideals, mut powers) = (Vec::new(), IdealPowers::new());
        for (generators, exponent) in factors(maximal.integers(), &written)? {
            let ideal = order.invertible_ideal(&maximal, &generators)?;
            powers.push((ideal.extension().clone(), exponent));
            ideals.push(ideal);
        }
        let generated = self.generated(&maximal, &powers, options)?;
        Ok((self.kept_ray()?.group.image_in_order(&ideals, &generated, options.watch)?, powers))
    }

    pub(super) fn order_units(&mut self, options: &Options<'_>) -> Result<Units, Error> {
        let (maximal, digits) = (self.order(options)?, options.digits as usize);
        let Some((ray, (units, _))) = self.ray.as_deref_mut().zip(self.units.as_ref()) else {
            return Err(Error::internal("an order that is gone"));
        };
        if !ray.checked.written.is_order() || ray.checked.written.has_modulus() {
            return Err(wrong_argument("units are for a field or an order, with no modulus"));
        }
        let proved = match ray.units.take() {
            Some((known, _)) => known,
            None => OrderUnits::prove(&ray.residues, &ray.factors, units, digits, options.watch)?,
        };
        let written = Units::of(
            maximal.integers(),
            proved.basis(),
            &proved.basis().regulator(digits, options.watch)?,
            None,
        );
        Ok(ray.units.insert((proved, written)).1.clone())
    }

    /// The statement about the units of the order, once they have been asked for.
    pub(crate) fn proved_order_units(&self) -> Option<&OrderUnits> {
        self.ray.as_ref()?.units.as_ref().map(|(proved, _)| proved)
    }
}

impl Ray {
    fn cyclic_generators(
        &self,
        listed: &Listed,
        order: &Maximal,
        options: &Options<'_>,
    ) -> Result<Generators, Error> {
        let class = |part: usize, ideal: usize| listed.class(part, ideal).to_vec();
        let products = generating_products(&self.group.parts(), listed.ideals().len(), &class)?;
        let proved = self.group.cyclic_generators(listed, &products, options.watch)?;

        let multiplier = self.checked.multiplier();
        let power = |(place, exponent): (usize, IBig)| {
            let ideal = written_prime(order.integers(), &listed.ideals()[place])?.with_multiple(&multiplier);
            Ok(IdealPower { ideal, exponent: Integer(exponent) })
        };
        let written = products.into_iter().map(|product| product.into_iter().map(power).collect());
        Ok(Generators { proved, written: written.collect::<Result<_, Error>>()?, classes: None })
    }
}
