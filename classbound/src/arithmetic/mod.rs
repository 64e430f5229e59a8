//! Proved groups that are kept, to answer further questions: [`FieldArithmetic`] for a field, and [`RayArithmetic`] for an order or
//! a modulus. [`Arithmetic`] is the public shell around either.

mod bnf;
mod classes;
mod field;
mod ray;
mod residues;
mod s_units;
pub(crate) mod subfields;
mod units;

use std::fmt;
use std::sync::Arc;

use classbound_text::{Naming, WrittenIdeal};

pub(crate) use self::field::FieldArithmetic;
pub(crate) use self::ray::RayArithmetic;
pub(crate) use self::s_units::MOST_IDEALS;
use crate::input::{Question, WrittenModulus, wrong_argument};
use crate::{Error, Field, Log, NarrowClassGroup, Options, Report, SUnits, Units};

/// The class group of a field, with the relations that prove it.
///
/// It gives the narrow class group, the units and the class of any ideal. Each answer passes the checker, and rests on the
/// hypotheses that [`Self::report`] lists. Only where the relations turn out to be too few does it search for more.
///
/// If it was made for an [order](Options::order) or a [modulus](Options::modulus), its answers are about that group.
///
/// ```
/// use classbound::{Field, Options};
///
/// let options = Options::new();
/// let mut arithmetic = Field::parse("x^2 - 79")?.arithmetic(&options)?;
/// assert_eq!(arithmetic.units(&options)?.fundamental[0][0].element, "9*x + 80");
/// assert_eq!(arithmetic.narrow_class_group(&options)?.class_number, 6.into());
/// assert!(!arithmetic.log("(3, x + 1)", &options)?.principal);
/// # Ok::<(), classbound::Error>(())
/// ```
pub struct Arithmetic(pub(crate) Kept);

/// A proved group of either kind.
pub(crate) enum Kept {
    Field(Box<FieldArithmetic>),
    Ray(Box<RayArithmetic>),
}

impl Kept {
    pub fn field(&self) -> &Field {
        match self {
            Self::Field(kept) => kept.field(),
            Self::Ray(kept) => kept.ground().field(),
        }
    }

    pub fn modulus(&self) -> Option<&WrittenModulus> {
        match self {
            Self::Field(_) => None,
            Self::Ray(kept) => Some(&kept.modulus().written),
        }
    }

    /// Ideals are then read in these names.
    pub fn rename(&mut self, naming: Arc<Naming>) {
        match self {
            Self::Field(kept) => kept.rename(naming),
            Self::Ray(kept) => kept.rename(naming),
        }
    }

    /// The field's own group, on which any other stands.
    pub fn into_ground(self) -> FieldArithmetic {
        match self {
            Self::Field(kept) => *kept,
            Self::Ray(kept) => kept.into_ground(),
        }
    }

    /// For a question that only the field's own group can answer.
    pub fn of_the_field(&mut self, question: Question) -> Result<&mut FieldArithmetic, Error> {
        match self {
            Self::Field(kept) => Ok(kept),
            Self::Ray(_) => Err(question.refusal()),
        }
    }

    pub fn report(&self) -> Result<Report, Error> {
        match self {
            Self::Field(kept) => kept.report(),
            Self::Ray(kept) => kept.report(),
        }
    }

    pub fn report_with_units(&mut self, options: &Options<'_>) -> Result<Report, Error> {
        options.require_digits()?;
        match self {
            Self::Field(kept) => kept.report_with_units(options),
            Self::Ray(kept) => kept.units(options).and_then(|_| kept.report()),
        }
    }

    pub fn log(&mut self, ideal: &WrittenIdeal, options: &Options<'_>) -> Result<Log, Error> {
        match self {
            Self::Field(kept) => kept.log(ideal, options),
            Self::Ray(kept) => kept.log(ideal, options),
        }
    }

    pub fn log_with_generator(&mut self, ideal: &WrittenIdeal, options: &Options<'_>) -> Result<Log, Error> {
        self.of_the_field(Question::GENERATOR)?.log_with_generator(ideal, options)
    }
}

impl Arithmetic {
    /// A question may repeat the order or the modulus that the group was kept for, but not name another.
    fn asked(&mut self, options: &Options<'_>) -> Result<&mut Kept, Error> {
        let own = self.0.modulus();
        if WrittenModulus::read_over(own, self.0.field(), options)?.as_ref() != own {
            return Err(wrong_argument("this group was kept for another order or modulus; keep a new one"));
        }
        Ok(&mut self.0)
    }

    /// All that is proved so far: the class group with its generators, and the narrow group and the units if they were asked for.
    pub fn report(&self) -> Result<Report, Error> {
        self.0.report()
    }

    /// Proves the units, and for a field the narrow class group, and reports all that is proved.
    pub fn report_with_units(&mut self, options: &Options<'_>) -> Result<Report, Error> {
        self.asked(options)?.report_with_units(options)
    }

    /// The class group modulo the principal ideals that have a totally positive generator.
    pub fn narrow_class_group(&mut self, options: &Options<'_>) -> Result<NarrowClassGroup, Error> {
        self.asked(options)?
            .of_the_field(Question::OfTheField("the narrow class group"))?
            .narrow_class_group(options)
    }

    /// The roots of unity, fundamental units, and the regulator to [so many digits](Options::digits).
    ///
    /// The discriminant must be factored for this. If the class group assumes nothing, neither do the units.
    pub fn units(&mut self, options: &Options<'_>) -> Result<Units, Error> {
        options.require_digits()?;
        match self.asked(options)? {
            Kept::Field(kept) => kept.units(options),
            Kept::Ray(kept) => kept.units(options),
        }
    }

    /// The class of a fractional ideal, on the cyclic generators of [`Self::report`].
    ///
    /// The ideal is a list of generators, such as `(41, x + 3)`: polynomials in `x`, or in the field's own variable. It may also
    /// be a product of powers of such lists.
    pub fn log(&mut self, ideal: &str, options: &Options<'_>) -> Result<Log, Error> {
        let kept = self.asked(options)?;
        kept.log(&kept.field().read_ideal(ideal)?, options)
    }

    /// [`Self::log`], with a generator of the ideal divided by those powers of the cyclic generators.
    ///
    /// The discriminant must be factored for this.
    pub fn log_with_generator(&mut self, ideal: &str, options: &Options<'_>) -> Result<Log, Error> {
        let kept = self.asked(options)?;
        kept.log_with_generator(&kept.field().read_ideal(ideal)?, options)
    }

    /// The S-class group and the S-units, where S is the prime ideals that divide any of these ideals.
    ///
    /// They are written as for [`Self::log`]. This proves the [units](Self::units) too.
    pub fn s_units(&mut self, ideals: &[&str], options: &Options<'_>) -> Result<SUnits, Error> {
        let kept = self.asked(options)?.of_the_field(Question::S_UNITS)?;
        kept.s_units(&kept.field().read_ideals(ideals)?, options)
    }
}

impl fmt::Debug for Arithmetic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Arithmetic")
            .field("polynomial", &self.0.field().polynomial())
            .finish_non_exhaustive()
    }
}
