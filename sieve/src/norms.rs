//! The stream of prime ideal norms.

/// The largest norm that a search or the verifier will ask for.
pub const MAX_NORM: u64 = 100_000_000_000;

/// All the prime ideals of one norm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ideals {
    /// The norm, a prime power.
    pub norm: u64,
    /// How many prime ideals have it: at least one.
    pub count: u32,
}

impl Ideals {
    /// `count` ideals of norm `norm`.
    #[inline]
    pub const fn new(norm: u64, count: u32) -> Self {
        Self { norm, count }
    }
}

/// The prime ideals of a number field, in a form that can be replayed.
///
/// The verifier trusts this stream: one ideal too many or too few can prove a false bound.
pub trait NormSource {
    /// Why ideals could not be supplied.
    type Error;

    /// Makes the ideals of norm at most `limit` available.
    fn prepare(&mut self, limit: u64) -> Result<(), Self::Error>;

    /// The ideals with `after` < norm ≤ `through`, by increasing norm and with each norm once.
    ///
    /// `through` never exceeds the largest limit that was prepared.
    fn between(&self, after: u64, through: u64) -> impl Iterator<Item = Ideals>;

    /// The number of prime ideals of norm at most `limit`, which must be prepared.
    fn count_up_to(&self, limit: u64) -> u64 {
        self.between(0, limit).map(|ideals| u64::from(ideals.count)).sum()
    }
}

/// A list sorted by norm. Its owner vouches that it is complete as far as it is used.
impl NormSource for &[Ideals] {
    type Error = core::convert::Infallible;

    fn prepare(&mut self, _: u64) -> Result<(), Self::Error> {
        Ok(())
    }

    fn between(&self, after: u64, through: u64) -> impl Iterator<Item = Ideals> {
        let start = self.partition_point(|ideals| ideals.norm <= after);
        self[start..].iter().copied().take_while(move |ideals| ideals.norm <= through)
    }
}
