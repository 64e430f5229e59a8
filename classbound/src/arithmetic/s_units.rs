//! The steps from some ideals to the S-class group and the S-units.

use classbound_check::{AnyPrime, Class, Ideal, Maximal, Offered, ProvedPrime, powers_in};
use classbound_field::is_probable_prime;
use classbound_relations::short_relations;
use classbound_text::WrittenIdeal;
use dashu_int::{IBig, UBig};

use super::FieldArithmetic;
use super::residues::{NEEDED_SECONDS, ideals_above_number};
use crate::input::{ideal_powers, in_ideal, recorded_element, recorded_product};
use crate::{Error, ErrorKind, Integer, Options, Power, SIdeal, SUnits};

/// The lattice of a larger S would take hours to reduce.
pub(crate) const MOST_IDEALS: usize = 1000;

impl FieldArithmetic {
    /// S is the prime ideals that divide any of these ideals.
    pub fn s_units(&mut self, ideals: &[WrittenIdeal], options: &Options<'_>) -> Result<SUnits, Error> {
        let order = self.order(options)?;
        let mut primes: Vec<AnyPrime> = Vec::new();
        for (place, ideal) in ideals.iter().enumerate() {
            for prime in self.prime_divisors(&order, ideal, options).map_err(in_ideal(place))? {
                if primes.iter().all(|known| known.ideal() != prime.ideal()) {
                    primes.push(prime);
                }
            }
            if primes.len() > MOST_IDEALS {
                return Err(Error::limit(format!("S may have {MOST_IDEALS} prime ideals")));
            }
        }
        self.units(options)?;
        let primes = self.with_classes(primes, options)?;

        let classes: Vec<Vec<UBig>> = primes.iter().map(|(_, class)| class.exponents().to_vec()).collect();
        let mut offered = Vec::new();
        for row in short_relations(&classes, &self.proved.group.cyclic_orders(), options.watch)? {
            offered
                .push((Offered::Generated(self.generated(&order, &powers_in(&primes, &row), options)?), row));
        }
        self.keep_s_units(&order, &primes, offered, options)
    }

    fn prime_divisors(
        &self,
        order: &Maximal,
        ideal: &WrittenIdeal,
        options: &Options<'_>,
    ) -> Result<Vec<AnyPrime>, Error> {
        let field = &self.proved.field;
        let powers = ideal_powers(order.integers(), ideal)?;
        let mut hints = field.hints.to_vec();
        hints.extend(
            powers.iter().flat_map(|(ideal, _)| [ideal.least_integer(), ideal.denominator().clone()]),
        );

        let number = hints[field.hints.len()..].iter().product();
        let mut primes = ideals_above_number(order, &number, (&hints, NEEDED_SECONDS), "S", options)?;
        let valuation =
            |prime: &AnyPrime, (ideal, exponent): &(Ideal, IBig)| exponent * prime.valuation(ideal);
        primes.retain(|prime| !powers.iter().map(|power| valuation(prime, power)).sum::<IBig>().is_zero());
        Ok(primes)
    }

    fn with_classes(
        &mut self,
        primes: Vec<AnyPrime>,
        options: &Options<'_>,
    ) -> Result<Vec<(AnyPrime, Class)>, Error> {
        let with_class = |prime: AnyPrime| {
            let class = self.class_of(&vec![(prime.ideal().clone(), IBig::ONE)], options)?;
            Ok((prime, class))
        };
        primes.into_iter().map(with_class).collect()
    }

    fn keep_s_units(
        &mut self,
        order: &Maximal,
        primes: &[(AnyPrime, Class)],
        offered: Vec<(Offered, Vec<IBig>)>,
        options: &Options<'_>,
    ) -> Result<SUnits, Error> {
        let integers = order.integers();
        let proved = classbound_check::SUnits::prove(
            (order, &self.proved.group, &self.generators),
            primes,
            offered,
            options.watch,
        )?;
        let ideal = |(prime, _): &(AnyPrime, Class)| SIdeal {
            prime: Integer(prime.prime().number().clone().into()),
            element: integers.written(&prime.generator().clone().into()),
        };
        let written = SUnits {
            ideals: primes.iter().map(ideal).collect(),
            class_number: Integer::product(proved.cyclic_orders()),
            cyclic_orders: Integer::all(proved.cyclic_orders()),
            fundamental: proved.products().iter().map(|product| Power::product(integers, product)).collect(),
            valuations: proved
                .valuations()
                .iter()
                .map(|row| row.iter().cloned().map(Integer).collect())
                .collect(),
        };
        Ok(self.s_units.insert((proved.assumptions(), written)).1.clone())
    }

    /// Proves the S-units that a certificate states. Only the classes of S are searched for.
    pub(crate) fn adopt_s_units(&mut self, stated: &SUnits, options: &Options<'_>) -> Result<SUnits, Error> {
        let order = self.order(options)?;
        let not_prime = || Error::new(ErrorKind::Certificate, "an ideal of S is not prime");
        let prime = |SIdeal { prime, element }: &SIdeal| {
            let number =
                prime.0.as_ubig().filter(|number| is_probable_prime(number)).ok_or_else(not_prime)?;
            let element = Some(recorded_element(order.integers(), element)?)
                .filter(|element| element.denominator.is_one());
            let proved = ProvedPrime::new(number, !options.unconditional, options.watch)?;
            AnyPrime::new(&order, &proved, element.ok_or_else(not_prime)?.numerator)?.ok_or_else(not_prime)
        };
        let primes =
            self.with_classes(stated.ideals.iter().map(prime).collect::<Result<_, _>>()?, options)?;

        let offer = |(product, row): (&Vec<Power>, &Vec<Integer>)| {
            let factors = product.iter().map(|power| (&*power.element, &power.exponent));
            Ok((
                Offered::Product(recorded_product(order.integers(), factors)?),
                row.iter().map(|entry| entry.0.clone()).collect(),
            ))
        };
        let offered =
            stated.fundamental.iter().zip(&stated.valuations).map(offer).collect::<Result<_, Error>>()?;
        self.keep_s_units(&order, &primes, offered, options)
    }
}
