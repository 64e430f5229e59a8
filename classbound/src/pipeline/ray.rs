//! The way from a field to the bound or the group of an order or a modulus, and to the S-units.

use classbound_check::Subject;

use crate::arithmetic::{FieldArithmetic, RayArithmetic};
use crate::goal::Goal;
use crate::input::{CheckedModulus, Question, WrittenModulus};
use crate::{Error, Field, Method, Options, Report, bound, group};

impl Field {
    /// With the modulus, which says which ideals the bound leaves out.
    pub(super) fn ray_bound(
        &self,
        written: &WrittenModulus,
        options: &Options<'_>,
    ) -> Result<(Report, CheckedModulus), Error> {
        if options.settled()?.method == Method::Least {
            let group = self.ray_group(written, options)?;
            return Ok((group.report()?, group.modulus().clone()));
        }
        let (checked, subject) = (written.checked(self, None, options.watch)?, Subject::of(&self.inner)?);
        let bound = self
            .inner
            .beside_tests(|| bound::ray::solve(&self.inner, (&checked.modulus, &subject), options))?;
        Ok((Report::new(self, &subject, bound, &[]).about(&checked), checked))
    }

    /// The modulus is checked first, so a slip in it is reported before the search for the field's own class group and units.
    pub(super) fn ray_group(
        &self,
        written: &WrittenModulus,
        options: &Options<'_>,
    ) -> Result<RayArithmetic, Error> {
        let field = self.in_order(group::factored(self, Goal::Units, options)?.field());
        let integers = field.integers(options.watch)?;
        let modulus = written.checked(&field, Some(&integers), options.watch)?;

        let proved = field.proved_group(Goal::Units, Some(&integers), options)?;
        let ground = FieldArithmetic::new(proved, Goal::Units, options.subgroup)?.on(integers);
        RayArithmetic::prove(ground, modulus, options)
    }

    /// The S-class group and the S-units, with the class group and the units. See [`Arithmetic::s_units`](crate::Arithmetic::s_units).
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
        options.require_fit(Question::S_UNITS)?;
        options.require_digits()?;
        let ideals = self.read_ideals(ideals)?;
        let mut kept = self.kept(Goal::Units, options)?;
        kept.s_units(&ideals, options)?;
        kept.report_with_units(options)
    }
}
