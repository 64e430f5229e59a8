//! The steps from the relations to proved units.

use classbound_check::{Decimal, Ground, Maximal, Powers, Torsion};
use classbound_field::NormTable;
use classbound_relations::{fundamental_units, roots_of_unity, unit_lattice};

use super::FieldArithmetic;
use crate::bound::Zeros;
use crate::input::{recorded_element, recorded_product};
use crate::{Error, ErrorKind, Options, Power, Units};

impl FieldArithmetic {
    pub fn units(&mut self, options: &Options<'_>) -> Result<Units, Error> {
        let digits = options.digits.clamp(1, Options::MAX_DIGITS) as usize;
        if let Some((proved, written)) = &mut self.units {
            written.regulator = proved.regulator(digits, options.watch)?.to_string();
            return Ok(written.clone());
        }

        let order = self.order(options)?;
        let torsion = roots_of_unity(order.integers())?;
        let zeros = (self.unit_rank() > 0).then(|| self.zeros(options)).transpose()?;
        loop {
            if let Some(proposed) = self.propose_units(&order, options)? {
                match self.prove_units(&order, torsion.clone(), proposed, zeros.as_ref(), digits, options) {
                    Ok(proved) => {
                        let regulator = proved.regulator(digits, options.watch)?;
                        return Ok(self.keep_units(&order, proved, &regulator, zeros));
                    }
                    Err(error) if error.kind() != ErrorKind::Certificate => return Err(error),
                    // The checker wants more units than these relations hold.
                    Err(_) => {}
                }
            }
            self.search_again(options)?;
        }
    }

    /// The checker's statement, for work that has asked for the units before.
    pub(super) fn proved_units(&self) -> Result<&classbound_check::Units, Error> {
        self.units
            .as_ref()
            .map(|(proved, _)| proved)
            .ok_or_else(|| Error::internal("units that are not proved"))
    }

    fn zeros(&self, options: &Options<'_>) -> Result<Zeros, Error> {
        let field = &self.proved.field.inner;
        if self.assumes_grh() {
            Ok(Zeros::under_grh(field))
        } else {
            Zeros::without_grh(field, self.proved.start.zeros.as_ref(), options)
        }
    }

    /// Says whether the relations have a lattice of units. The unit rank must be positive.
    pub(super) fn has_lattice(&mut self, options: &Options<'_>) -> Result<bool, Error> {
        if self.proved.group.ideals().is_none() {
            self.search_again(options)?;
        }
        for is_thorough in [self.repeats > 1, true] {
            if self.tools.lattice.is_none() {
                self.tools.lattice =
                    unit_lattice(&self.proved.group, self.unit_rank(), is_thorough, options.watch)?;
            }
        }
        Ok(self.tools.lattice.is_some())
    }

    fn propose_units(
        &mut self,
        order: &Maximal,
        options: &Options<'_>,
    ) -> Result<Option<Vec<Powers>>, Error> {
        if self.unit_rank() == 0 {
            return Ok(Some(Vec::new()));
        }
        self.has_lattice(options)?;
        self.tools
            .lattice
            .as_ref()
            .map_or(Ok(None), |lattice| fundamental_units(order, lattice, options.watch))
    }

    fn prove_units(
        &self,
        order: &Maximal,
        torsion: Torsion,
        fundamental: Vec<Powers>,
        zeros: Option<&Zeros>,
        digits: usize,
        options: &Options<'_>,
    ) -> Result<classbound_check::Units, Error> {
        let ground =
            Ground { order, group: &self.proved.group, zero_free: zeros.map(|zeros| &zeros.statement) };
        classbound_check::Units::prove(
            &ground,
            &mut NormTable::new(&self.proved.field.inner),
            torsion,
            fundamental,
            digits,
            options.watch,
        )
    }

    fn keep_units(
        &mut self,
        order: &Maximal,
        proved: classbound_check::Units,
        regulator: &Decimal,
        zeros: Option<Zeros>,
    ) -> Units {
        let units = Units::of(order.integers(), &proved, regulator, zeros.and_then(|zeros| zeros.proof));
        self.units.insert((proved, units)).1.clone()
    }

    /// Proves the units that a certificate states, with no search.
    pub(crate) fn adopt_units(
        &mut self,
        stated: &Units,
        zeros: Option<Zeros>,
        options: &Options<'_>,
    ) -> Result<(), Error> {
        let refused = |message: &str| Error::new(ErrorKind::Certificate, message);
        let order = self.order_from_known_factors(options)?;
        let integers = order.integers();
        if self.proved.subject.discriminant() != &integers.field().discriminant() {
            return Err(refused("units need the field's own discriminant, but a multiple of it is stated"));
        }

        let element = |text: &str| recorded_element(integers, text);
        let product = |unit: &Vec<Power>| {
            recorded_product(integers, unit.iter().map(|power| (&*power.element, &power.exponent)))
        };
        let fundamental = stated.fundamental.iter().map(product).collect::<Result<_, Error>>()?;
        let torsion = Torsion::prove(integers, element(&stated.root_of_unity)?, stated.roots_of_unity)?;
        let regulator: Decimal = stated.regulator.parse()?;

        // Without a witness for the zeros, the certificate assumes GRH. A run that must not finds its own.
        let zeros = match zeros {
            _ if self.unit_rank() == 0 => None,
            None if options.unconditional => Some(self.zeros(options)?),
            stated => Some(stated.unwrap_or_else(|| Zeros::under_grh(&self.proved.field.inner))),
        };
        let proved =
            self.prove_units(&order, torsion, fundamental, zeros.as_ref(), regulator.digits(), options)?;
        if !proved.has_regulator(&regulator, options.watch)? {
            let right = proved.regulator(regulator.digits().min(60), options.watch)?;
            return Err(refused(&format!("the regulator is not the stated one, but {right}")));
        }
        self.keep_units(&order, proved, &regulator, zeros);
        Ok(())
    }
}
