//! From a method to a proved bound, over any source of norms.

use classbound_algo::{MAX_EFFORT, Search, expected_reach, prove, verify_minkowski};
use classbound_core::Invariants;
use classbound_sieve::NormSource;
use dashu_base::UnsignedAbs;

use crate::proof::Proof;
use crate::{Bound, Error, ErrorKind, Integer, Method, Options, Subgroup, unconditional};

/// A field as the searches see it.
pub(crate) struct Problem {
    pub invariants: Invariants,
    pub discriminant: Integer,
}

impl Problem {
    pub fn new(degree: u32, real_places: u32, discriminant: Integer) -> Result<Self, Error> {
        let invariants = Invariants::new(degree, real_places, discriminant.log_ball()).ok_or_else(|| {
            let message =
                format!("no field has degree {degree}, {real_places} real places and this discriminant");
            Error::new(ErrorKind::Argument, message)
        })?;
        Ok(Self { invariants, discriminant })
    }

    /// Roughly how far a run will split primes.
    pub fn reach(&self, options: &Options<'_>) -> u64 {
        search_for(options)
            .map_or(0, |search| expected_reach(&self.invariants, search, options.subgroup) as u64)
    }

    pub fn solve(
        &self,
        source: &mut impl NormSource<Error = Error>,
        options: &Options<'_>,
    ) -> Result<Bound, Error> {
        if !(1..=MAX_EFFORT).contains(&options.effort) {
            return Err(Error::new(
                ErrorKind::Argument,
                format!("the effort must be from 1 to {MAX_EFFORT}"),
            ));
        }
        let options = &options.settled()?;
        if options.method == Method::Least {
            return Err(Error::new(ErrorKind::Argument, "the least bound needs the field's polynomial"));
        }
        let subgroup = options.subgroup;
        if options.method == Method::Zimmert && self.invariants.degree() > 1 {
            let (value, proof) = self.zimmert_value()?;
            let ideals = self.count_if_cheap(source, &value)?;
            return Ok(Bound::new(Method::Zimmert, value, ideals, subgroup, proof));
        }
        let Some(search) = search_for(options).filter(|_| self.invariants.degree() > 1) else {
            return self.minkowski(source, subgroup);
        };
        let is_best = options.method == Method::Best;
        if is_best && verify_minkowski(&self.invariants, 1) {
            return self.minkowski(source, subgroup);
        }
        let proof = prove(&self.invariants, source, search, subgroup).map_err(|error| {
            from_algo(error, || {
                Error::new(ErrorKind::Internal, "the search found no witness that the verifier accepts")
            })
        })?;
        if is_best && verify_minkowski(&self.invariants, proof.bound) {
            return self.minkowski(source, subgroup);
        }
        let method = if is_best { Method::Optimised } else { options.method };
        Ok(Bound::new(
            method,
            proof.bound.into(),
            Some(source.count_up_to(proof.bound)),
            subgroup,
            proof.into(),
        ))
    }

    pub fn minkowski_value(&self) -> Result<Integer, Error> {
        let value = Integer(
            unconditional::minkowski(&self.invariants, &(&self.discriminant.0).unsigned_abs())?.into(),
        );
        // Balls give a second opinion wherever they can tell two integers apart.
        match value.to_u64() {
            Some(short) if short < 1 << 40 && !verify_minkowski(&self.invariants, short) => {
                Err(Error::new(ErrorKind::Internal, "the verifier does not confirm Minkowski's bound"))
            }
            _ => Ok(value),
        }
    }

    /// The lesser of Zimmert's bound and Minkowski's, with the plainer proof where they tie.
    pub fn zimmert_value(&self) -> Result<(Integer, Proof), Error> {
        let zimmert =
            Integer(unconditional::zimmert(&self.invariants, &(&self.discriminant.0).unsigned_abs()).into());
        // From degree 3 on Zimmert's constant is the better, so Minkowski's long digits are spared.
        if self.invariants.degree() > 2 && zimmert > 1000.into() {
            return Ok((zimmert, Proof::Zimmert));
        }
        let minkowski = self.minkowski_value()?;
        Ok(if minkowski <= zimmert { (minkowski, Proof::Minkowski) } else { (zimmert, Proof::Zimmert) })
    }

    fn minkowski(
        &self,
        source: &mut impl NormSource<Error = Error>,
        subgroup: Subgroup,
    ) -> Result<Bound, Error> {
        let value = self.minkowski_value()?;
        let ideals = self.count_if_cheap(source, &value)?;
        Ok(Bound::new(Method::Minkowski, value, ideals, subgroup, Proof::Minkowski))
    }

    /// The number of ideals up to a bound, unless splitting its primes would take more than a moment.
    pub fn count_if_cheap(
        &self,
        source: &mut impl NormSource<Error = Error>,
        bound: &Integer,
    ) -> Result<Option<u64>, Error> {
        let most = (2_000_000_000 / u64::from(self.invariants.degree()).pow(2)).min(10_000_000);
        match bound.to_u64() {
            Some(1) => Ok(Some(0)),
            Some(bound) if bound <= most => source.prepare(bound).map(|()| Some(source.count_up_to(bound))),
            _ => Ok(None),
        }
    }
}

fn search_for(options: &Options<'_>) -> Option<Search> {
    match options.method {
        Method::Best | Method::Optimised | Method::Least => Some(Search::Optimised(options.effort)),
        Method::T2Plus => Some(Search::T2Plus),
        Method::T1 => Some(Search::T1),
        Method::T2 => Some(Search::T2),
        Method::Bdf => Some(Search::Bdf),
        Method::Minkowski | Method::Zimmert => None,
    }
}

pub(crate) fn too_many_primes() -> Error {
    let message = "primes beyond the limit of 10^11 would be needed; `apriori` gives a bound from the size of the discriminant";
    Error::new(ErrorKind::Limit, message)
}

pub(crate) fn from_algo(error: classbound_algo::Error<Error>, not_proved: impl FnOnce() -> Error) -> Error {
    match error {
        classbound_algo::Error::Source(error) => error,
        classbound_algo::Error::TooLarge => too_many_primes(),
        _ => not_proved(),
    }
}
