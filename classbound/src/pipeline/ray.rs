//! The way from a field to the bound or the group of an order or a modulus, and to the S-units.

use classbound_check::Subject;

use crate::arithmetic::Need;
use crate::goal::Goal;
use crate::input::{CheckedModulus, WrittenModulus, in_ideal};
use crate::{Arithmetic, Error, Field, Method, Options, Report, bound};

/// With a discriminant of at most so many digits, the search takes a moment.
const QUICK_DIGITS: usize = 40;

impl Field {
    /// With the modulus, which says which ideals the bound leaves out.
    pub(super) fn ray_bound(
        &self,
        written: &WrittenModulus,
        options: &Options<'_>,
    ) -> Result<(Report, Option<CheckedModulus>), Error> {
        if options.settled()?.method == Method::Least {
            let arithmetic = self.kept_for(written, Need::Structure, options)?;
            return Ok((arithmetic.report()?, arithmetic.modulus().cloned()));
        }
        let field = written.with_room_in(self, options.watch)?;
        let (checked, subject) = (written.checked(&field, None, options.watch)?, Subject::of(&field.inner)?);
        let bound = field
            .inner
            .beside_tests(|| bound::ray::solve(&field.inner, (&checked.modulus, &subject), options))?;
        Ok((Report::new(&field, &subject, bound, &[]).about(&checked), Some(checked)))
    }

    /// The field's own class group and units come first.
    pub(crate) fn kept_for(
        &self,
        written: &WrittenModulus,
        need: Need,
        options: &Options<'_>,
    ) -> Result<Arithmetic, Error> {
        let field = written.with_room_in(self, options.watch)?;
        // A slip in the generators is reported before the search, unless that takes no longer than finding it.
        if field.inner.discriminant().to_string().len() > QUICK_DIGITS {
            written.checked(&field, None, options.watch)?;
        }
        let mut arithmetic = field.kept(Goal::Units, &options.for_the_field())?;
        arithmetic.turn_to(written, need, options)?;
        Ok(arithmetic)
    }

    /// The S-class group and the S-units, with the class group and the units. See [`Arithmetic::s_units`].
    ///
    /// ```
    /// use classbound::{Field, Options};
    ///
    /// let report = Field::parse("x^2 + 23")?.s_units(&["(3, x + 1)"], &Options::new())?;
    /// let found = report.s_units.expect("this report holds the S-units");
    /// assert_eq!((found.class_number, found.valuations), (1.into(), vec![vec![3.into()]]));
    /// # Ok::<(), classbound::Error>(())
    /// ```
    pub fn s_units(&self, ideals: &[&str], options: &Options<'_>) -> Result<Report, Error> {
        self.require_ideals(ideals)?;
        let mut arithmetic = self.kept(Goal::Units, options)?;
        arithmetic.s_units(ideals, options)?;
        arithmetic.report_with_units(options)
    }

    /// A slip in an ideal is reported before the search, which may be long.
    pub(crate) fn require_ideals(&self, ideals: &[&str]) -> Result<(), Error> {
        ideals
            .iter()
            .enumerate()
            .try_for_each(|(place, ideal)| self.read_ideal(ideal).map(drop).map_err(in_ideal(place)))
    }
}
