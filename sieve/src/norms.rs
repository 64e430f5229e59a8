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

    /// Whether most of a long range holds no norm, so that it is not worth cutting into pieces.
    #[doc(hidden)]
    const IS_SPARSE: bool = false;

    /// Makes the ideals of norm at most `limit` available.
    fn prepare(&mut self, limit: u64) -> Result<(), Self::Error>;

    /// The ideals with `after` < norm ≤ `through`, by increasing norm and with each norm once.
    ///
    /// `through` never exceeds the largest limit that was prepared.
    fn between(&self, after: u64, through: u64) -> impl Iterator<Item = Ideals>;

    /// Cuts a range into [`pieces`], maps each with `work`, and hands the results to `take` in order.
    ///
    /// A source may map the pieces in parallel. They are the same either way, so sums round alike.
    fn in_pieces<T: Send>(
        &self,
        after: u64,
        through: u64,
        work: impl Fn(&Self, u64, u64) -> T + Sync,
        mut take: impl FnMut(T),
    ) {
        if Self::IS_SPARSE {
            return take(work(self, after, through));
        }
        pieces(after, through).map(|(after, through)| work(self, after, through)).for_each(take);
    }

    /// The number of prime ideals of norm at most `limit`, which must be prepared.
    fn count_up_to(&self, limit: u64) -> u64 {
        let mut total = 0;
        let count = |source: &Self, after, through| {
            source.between(after, through).map(|ideals| u64::from(ideals.count)).sum::<u64>()
        };
        self.in_pieces(0, limit, count, |count| total += count);
        total
    }
}

/// Consecutive ranges (after, through] of a few thousand norms each, that together make up the given one.
pub fn pieces(after: u64, through: u64) -> impl Iterator<Item = (u64, u64)> {
    const LENGTH: u64 = 1 << 17;
    (0..through.saturating_sub(after).div_ceil(LENGTH))
        .map(move |k| (after + k * LENGTH, through.min(after + (k + 1) * LENGTH)))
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
