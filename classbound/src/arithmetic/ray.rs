//! The group of an order or a modulus, with its logarithms and its units. It stands on the field's class group and units.

use std::sync::Arc;

use classbound_check::ray::{
    Image, Listed, OrderUnits, RayGenerators, RayGround, RayGroup, ResidueGroup, UnitKernel,
};
use classbound_check::{Ideal, IdealPowers, Maximal};
use classbound_field::integers::Prime;
use classbound_relations::{
    exponents_on, generating_products, invertible, short_unit_exponents, written_prime,
};
use classbound_text::{Naming, WrittenIdeal};
use dashu_int::{IBig, UBig};

use super::FieldArithmetic;
use super::classes::norm_of;
use super::residues::{NEEDED_SECONDS, OPTIONAL_SECONDS, OrderPrimes, residue_group};
use crate::input::{CheckedModulus, Question, factors, ideal_powers, wrong_argument};
use crate::report::Proof;
use crate::{
    Bound, ClassGroup, Error, IdealPower, Integer, Log, Method, NarrowClassGroup, Options, Report, Subgroup,
    Units, bound,
};

/// The structure of the group.
struct Structure {
    ground: FieldArithmetic,
    order: Maximal,
    modulus: CheckedModulus,
    residues: Arc<ResidueGroup>,
    primes: OrderPrimes,
    group: RayGroup,
}

/// The group of an order or a modulus, with all that has been proved from it.
pub(crate) struct RayArithmetic {
    structure: Structure,
    /// The least one if there are generators, and otherwise that of a witness.
    bound: Bound,
    /// They need every prime of the group's order.
    generators: Option<Generators>,
    units: Option<(OrderUnits, Units)>,
}

struct Generators {
    proved: RayGenerators,
    written: Vec<Vec<IdealPower>>,
    /// The coordinates of each generator in each part of the group, once a logarithm has needed them.
    classes: Option<Vec<Vec<Vec<UBig>>>>,
}

impl Structure {
    /// Each number gets so many seconds of factoring, if the structure needs its primes.
    fn prove(
        mut ground: FieldArithmetic,
        modulus: CheckedModulus,
        seconds: f64,
        options: &Options<'_>,
    ) -> Result<Self, Error> {
        let order = ground.order(options)?;
        let residues = residue_group(&modulus, &order, (&ground.field().all_hints(), seconds), options)?;
        if ground.units.is_none() {
            ground.units(&options.digits(Options::new().digits))?;
        }

        // Without units of infinite order, the structure needs only the primes of h·w.
        let needs_all = ground.unit_rank() > 0;
        let primes = OrderPrimes::find(
            &ground,
            &residues,
            if needs_all { seconds } else { OPTIONAL_SECONDS },
            options,
        )?;
        if needs_all {
            primes.require_all("the group")?;
        }

        let principal = ground.principal_powers(&order)?;
        let lift = |powers| ground.generated(&order, &powers, options);
        let lifts: Vec<_> = principal.into_iter().map(lift).collect::<Result<_, _>>()?;
        let statements = RayGround {
            residues: &residues,
            group: &ground.proved.group,
            generators: &ground.generators,
            lifts: &lifts,
            units: ground.proved_units()?,
        };
        let group = RayGroup::prove(&statements, &primes.factors, options.watch)?;
        Ok(Self { ground, order, modulus, residues, primes, group })
    }

    /// The least bound with the cyclic generators if every prime of the group's order is known, and otherwise a witness's bound.
    fn generation(&mut self, options: &Options<'_>) -> Result<(Bound, Option<Generators>), Error> {
        let Self { ground, order, modulus, group, .. } = self;
        if !group.unfactored().is_one() {
            let options = &options.method(Method::Optimised).subgroup(ground.subgroup);
            let about = (&modulus.modulus, ground.subject());
            return Ok((bound::ray::solve(&ground.field().inner, about, options)?, None));
        }
        let generated = |ideal: &Ideal| ground.generated(order, &vec![(ideal.clone(), IBig::ONE)], options);
        let listed = group.first_ideals(generated, options.watch)?;
        let (least, count) = listed.least_bound(ground.subgroup);
        let bound = Bound::of_ray(Method::Least, least, *count, Proof::Classes);
        Ok((bound, Some(self.cyclic_generators(&listed, options)?)))
    }

    fn cyclic_generators(&self, listed: &Listed, options: &Options<'_>) -> Result<Generators, Error> {
        let class = |part: usize, ideal: usize| listed.class(part, ideal).to_vec();
        let products = generating_products(&self.group.parts(), listed.ideals().len(), &class)?;
        let proved = self.group.cyclic_generators(listed, &products, options.watch)?;

        let multiplier = self.modulus.multiplier();
        let power = |(place, exponent): (usize, IBig)| {
            let (integers, prime) = (self.order.integers(), &listed.ideals()[place]);
            let written = written_prime(integers, prime)?;
            if Prime::of(integers, &written)? != *prime {
                return Err(Error::internal("a generator that is written as another ideal"));
            }
            Ok(IdealPower { ideal: written.with_multiple(&multiplier), exponent: Integer(exponent) })
        };
        let written = products.into_iter().map(|product| product.into_iter().map(power).collect());
        Ok(Generators { proved, written: written.collect::<Result<_, Error>>()?, classes: None })
    }

    /// The image of a product, and the ideals of the ring of integers that it comes from.
    ///
    /// Each factor gets a generator of its own, so the exponents may be as long as the order of the group.
    fn image_of(
        &mut self,
        written: &WrittenIdeal,
        options: &Options<'_>,
    ) -> Result<(Image, IdealPowers), Error> {
        let Self { ground, order: maximal, modulus, group, .. } = self;
        let mut generated =
            |ideal: &Ideal| ground.generated(maximal, &vec![(ideal.clone(), IBig::ONE)], options);
        let Some(order) = modulus.modulus.order() else {
            let powers = ideal_powers(maximal.integers(), written)?;
            let factors = powers.iter().map(|(ideal, exponent)| Ok((generated(ideal)?, exponent.clone())));
            let image =
                group.image_of_product(&factors.collect::<Result<Vec<_>, Error>>()?, options.watch)?;
            let refusal = || wrong_argument("this ideal is not prime to the modulus, so it has no class");
            return Ok((image.ok_or_else(refusal)?, powers));
        };

        let (mut images, mut powers) = (Vec::new(), IdealPowers::new());
        for (generators, exponent) in factors(maximal.integers(), written)? {
            let ideal = invertible(&order.ideal(maximal, &generators)?)?;
            images.push(group.image_in_order(&ideal, &generated(ideal.extension())?, options.watch)?);
            powers.push((ideal.extension().clone(), exponent));
        }
        let exponents = powers.iter().map(|(_, exponent)| exponent.clone());
        Ok((group.product(&Vec::from_iter(images.iter().zip(exponents))), powers))
    }
}

impl RayArithmetic {
    /// The modulus must be checked on the ring of integers of `ground`.
    pub fn prove(
        ground: FieldArithmetic,
        modulus: CheckedModulus,
        options: &Options<'_>,
    ) -> Result<Self, Error> {
        let mut structure = Structure::prove(ground, modulus, NEEDED_SECONDS, options)?;
        let (bound, generators) = structure.generation(options)?;
        Ok(Self { structure, bound, generators, units: None })
    }

    /// The same for a certificate, which gives the primes. Its bound is the least one, unless a witness has proved another.
    pub fn prove_as_stated(
        ground: FieldArithmetic,
        modulus: CheckedModulus,
        witnessed: Option<Bound>,
        options: &Options<'_>,
    ) -> Result<Self, Error> {
        let mut structure = Structure::prove(ground, modulus, OPTIONAL_SECONDS, options)?;
        let (bound, generators) = match witnessed {
            Some(bound) => (bound, None),
            None => structure.primes.require_all("the group").and_then(|()| structure.generation(options))?,
        };
        Ok(Self { structure, bound, generators, units: None })
    }

    /// Finds the best bound for this subgroup, unless it has the least one already.
    pub fn bound_for(&mut self, subgroup: Subgroup, options: &Options<'_>) -> Result<(), Error> {
        if self.generators.is_none() || self.bound.subgroup != subgroup {
            self.structure.ground.set_subgroup(subgroup);
            (self.bound, self.generators) = self.structure.generation(options)?;
        }
        Ok(())
    }

    pub fn ground(&self) -> &FieldArithmetic {
        &self.structure.ground
    }

    pub fn into_ground(self) -> FieldArithmetic {
        self.structure.ground
    }

    pub fn modulus(&self) -> &CheckedModulus {
        &self.structure.modulus
    }

    pub fn rename(&mut self, naming: Arc<Naming>) {
        self.structure.ground.rename(naming);
    }

    pub fn report(&self) -> Result<Report, Error> {
        let Structure { ground, modulus, primes, group, .. } = &self.structure;
        let orders = group.cyclic_orders();
        let class_group = ClassGroup {
            class_number: Integer::product(&orders),
            cyclic_orders: Integer::all(&orders),
            start: Integer::of(&ground.proved.start.statement),
            cyclic_generators: self.generators.as_ref().map(|generators| generators.written.clone()),
        };
        let bound = Bound { class_group: Some(class_group), ..self.bound.clone() };

        let of_units = self.units.as_ref().map(|(units, _)| units.assumptions()).unwrap_or_default();
        let assumptions = [group.assumptions(), of_units];
        let mut report = Report::new(ground.field(), ground.subject(), bound, &assumptions).about(modulus);
        if let Some(order) = &mut report.order {
            order.unit_index = self.unit_index().map(|index| Integer(index.into()));
        }
        report.narrow = self.as_narrow_group();
        report.units = self.units.as_ref().map(|(_, written)| written.clone());
        report.factors.extend(primes.for_a_certificate());
        report.ground = Some(Arc::new(Report { narrow: None, s_units: None, ..ground.report()? }));
        Ok(report)
    }

    /// With no real places, the class number of an order is h·|A| over that index.
    fn unit_index(&self) -> Option<UBig> {
        let Structure { ground, modulus, residues, group, .. } = &self.structure;
        let from_class_numbers = || {
            let whole = ground.proved.group.cyclic_orders().iter().product::<UBig>() * residues.order();
            whole / group.cyclic_orders().iter().product::<UBig>()
        };
        let has_no_places = modulus.written.real_places.as_ref().is_none_or(Vec::is_empty);
        let proved = self.units.as_ref().map(|(units, _)| units.index().clone());
        proved.or_else(|| has_no_places.then(from_class_numbers))
    }

    /// With every real place and nothing else, the group is the narrow class group.
    fn as_narrow_group(&self) -> Option<NarrowClassGroup> {
        let Structure { ground, modulus: CheckedModulus { written, modulus, .. }, group, .. } =
            &self.structure;
        let has_all_places = written.real_places.as_ref()?.len() == ground.field().signature().0 as usize;
        let orders = group.cyclic_orders();
        (has_all_places && !written.is_order() && modulus.norm().is_one()).then(|| NarrowClassGroup {
            class_number: Integer::product(&orders),
            cyclic_orders: Integer::all(&orders),
        })
    }

    /// Logarithms need more than the structure: every prime of the group's order, and exact coordinates at each.
    fn prepare_logarithms(&mut self, options: &Options<'_>) -> Result<(), Error> {
        let Structure { ground, residues, primes, group, .. } = &mut self.structure;
        if !primes.are_all() {
            *primes = OrderPrimes::find(ground, residues, NEEDED_SECONDS, options)?;
            primes.require_all("a logarithm")?;
        }
        if !group.has_logarithms() {
            group.add_logarithms(&primes.factors, options.watch)?;
        }
        self.bound_for(self.bound.subgroup, options)
    }

    pub fn log(&mut self, ideal: &WrittenIdeal, options: &Options<'_>) -> Result<Log, Error> {
        self.prepare_logarithms(options)?;
        let (image, powers) = self.structure.image_of(ideal, options)?;
        let group = &self.structure.group;
        let generators =
            self.generators.as_mut().ok_or_else(|| Error::internal("a logarithm without generators"))?;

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

    /// The units of an order.
    pub fn units(&mut self, options: &Options<'_>) -> Result<Units, Error> {
        self.proved_units(options).map(|(_, written)| written.clone())
    }

    /// The same, with the checker's statement.
    pub fn proved_units(&mut self, options: &Options<'_>) -> Result<&(OrderUnits, Units), Error> {
        let Structure { ground, order, modulus, residues, primes, .. } = &self.structure;
        if !modulus.written.is_order() || modulus.written.has_modulus() {
            return Err(Question::Units.refusal());
        }
        let digits = options.digits as usize;
        let proved = match self.units.take() {
            Some((known, _)) => known,
            None => {
                let kernel =
                    UnitKernel::new(residues, &primes.factors, ground.proved_units()?, options.watch)?;
                kernel.units(&short_unit_exponents(&kernel, options.watch)?, digits, options.watch)?
            }
        };
        let regulator = proved.basis().regulator(digits, options.watch)?;
        let written = Units::of(order.integers(), proved.basis(), &regulator, None);
        Ok(self.units.insert((proved, written)))
    }

    /// Later reports leave the units out, until they are asked for again.
    pub fn forget_units(&mut self) {
        self.units = None;
    }
}
