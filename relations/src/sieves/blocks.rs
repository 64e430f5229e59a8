//! Adds up the logarithms of the primes that divide each value, in blocks that fit the first-level cache.
//!
//! A small prime runs along each line of a block. A large one hits a block seldom, so its hits are first dealt out to a bucket for each
//! block (Aoki and Ueda). The bucket also tells which large primes divide a value.

use std::ops::Range;

const PLACE_BITS: u32 = 15;
pub(super) const BLOCK: usize = 1 << PLACE_BITS;
/// A hit holds its place in the block, and in the other bits the place of its prime in a slice.
const LONGEST_SLICE: usize = 1 << (u32::BITS - PLACE_BITS);

pub(super) const MISSED_CELLS: u32 = 64;

/// The length of a prime in bits, rounded.
pub(super) fn logarithm(prime: u32) -> u8 {
    (libm::log2(f64::from(prime)) + 0.5) as u8
}

/// A block, and as much again. So any place of 16 bits lies within it, and needs no check.
pub(super) type Sums = [u8; 2 * BLOCK];

pub(super) fn new_sums() -> Box<Sums> {
    Box::new([0; 2 * BLOCK])
}

/// Adds each logarithm at the places of a line from its `starts` on, in steps of its prime. These then hold the starts for the next line.
///
/// The [`MISSED_CELLS`] after the line take the misses. The primes are in order.
#[inline(always)]
pub(super) fn sieve_line<const ROOTS: usize>(
    sums: &mut Sums,
    line: Range<usize>,
    primes: &[u32],
    logarithms: &[u8],
    starts: &mut [[u32; ROOTS]],
) {
    let (first, end) = (line.start as u32, line.end as u32);
    // A count that is the same for neighbouring primes keeps the branch predictable.
    let mut count = (end - first) / primes.first().unwrap_or(&1);
    for ((&prime, &logarithm), starts) in primes.iter().zip(logarithms).zip(starts) {
        if count * prime > end - first {
            count = (end - first) / prime;
        }
        let mut add = |place: u32| {
            sums[usize::from(place as u16)] = sums[usize::from(place as u16)].wrapping_add(logarithm)
        };
        let mut places = starts.map(|start| first + start);
        for _ in 0..count {
            for place in &mut places {
                add(*place);
                *place += prime;
            }
        }
        for (start, place) in starts.iter_mut().zip(places) {
            // The misses are spread out, since additions to one cell would wait for each other.
            add(place.min(end + prime % MISSED_CELLS));
            let beyond = place.wrapping_sub(end);
            *start = beyond.min(beyond.wrapping_add(prime));
        }
    }
}

/// Cuts the primes from `first` on into runs of one logarithm.
pub(super) fn slices(logarithms: &[u8], first: usize) -> Vec<Range<usize>> {
    let mut slices = Vec::new();
    let mut start = first;
    while let Some(&logarithm) = logarithms.get(start) {
        let length = logarithms[start..].partition_point(|&other| other == logarithm).min(LONGEST_SLICE);
        slices.push(start..start + length);
        start += length;
    }
    slices
}

/// The hits of the large primes on some blocks.
pub(super) struct Buckets {
    hits: Vec<Vec<u32>>,
    /// The first prime of each slice, and its logarithm.
    slices: Vec<(usize, u8)>,
    /// For each block, where each slice ends among its hits.
    ends: Vec<Vec<usize>>,
}

impl Buckets {
    /// For so many values.
    pub fn new(length: usize) -> Self {
        let blocks = length.div_ceil(BLOCK);
        Self { hits: vec![Vec::new(); blocks], slices: Vec::new(), ends: vec![Vec::new(); blocks] }
    }

    pub fn clear(&mut self) {
        self.hits.iter_mut().for_each(Vec::clear);
        self.ends.iter_mut().for_each(Vec::clear);
        self.slices.clear();
    }

    /// `prime` counts from the start of the slice that is being dealt out.
    #[inline(always)]
    pub fn push(&mut self, place: usize, prime: usize) {
        self.hits[place >> PLACE_BITS].push(((prime << PLACE_BITS) | (place % BLOCK)) as u32);
    }

    pub fn end_slice(&mut self, first_prime: usize, logarithm: u8) {
        self.slices.push((first_prime, logarithm));
        self.ends.iter_mut().zip(&self.hits).for_each(|(ends, hits)| ends.push(hits.len()));
    }

    fn slices_in(&self, block: usize) -> impl Iterator<Item = (&(usize, u8), &[u32])> {
        let starts = [0].into_iter().chain(self.ends[block].iter().copied());
        let hits = starts.zip(&self.ends[block]).map(move |(start, &end)| &self.hits[block][start..end]);
        self.slices.iter().zip(hits)
    }

    pub fn add_to(&self, block: usize, sums: &mut Sums) {
        for (&(_, logarithm), hits) in self.slices_in(block) {
            for &hit in hits {
                sums[hit as usize % BLOCK] = sums[hit as usize % BLOCK].wrapping_add(logarithm);
            }
        }
    }

    /// The primes that hit some places of a block, each with its place. It overwrites the sums.
    pub fn primes_at(
        &self,
        block: usize,
        places: impl Iterator<Item = usize>,
        primes: &[u32],
        sums: &mut Sums,
    ) -> Vec<(usize, u32)> {
        let mut found = Vec::new();
        if self.hits[block].is_empty() {
            return found;
        }
        sums[..BLOCK].fill(0);
        places.for_each(|place| sums[place] = 1);
        for (&(first_prime, _), hits) in self.slices_in(block) {
            let wanted = hits.iter().map(|&hit| hit as usize).filter(|hit| sums[hit % BLOCK] != 0);
            found.extend(wanted.map(|hit| (hit % BLOCK, primes[first_prime + (hit >> PLACE_BITS)])));
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_and_buckets_give_the_plain_sums() {
        let (primes, root) = ([3, 101, 997, 40_009, 70_001], |prime: u32| prime / 3);
        let logarithms = primes.map(logarithm);
        let plain = |place: usize| -> u8 {
            primes
                .iter()
                .filter(|&&prime| place as u32 % prime == root(prime))
                .map(|&prime| logarithm(prime))
                .sum()
        };

        let mut buckets = Buckets::new(4 * BLOCK);
        for slice in slices(&logarithms, 3) {
            for (own, &prime) in primes[slice.clone()].iter().enumerate() {
                (root(prime) as usize..4 * BLOCK)
                    .step_by(prime as usize)
                    .for_each(|place| buckets.push(place, own));
            }
            buckets.end_slice(slice.start, logarithms[slice.start]);
        }
        let mut starts = primes.map(|prime| [root(prime)]);
        for block in 0..4 {
            let mut sums = new_sums();
            sieve_line(&mut sums, 0..BLOCK, &primes[..3], &logarithms, &mut starts);
            buckets.add_to(block, &mut sums);
            assert!((0..BLOCK).all(|place| sums[place] == plain(block * BLOCK + place)));
        }
        assert_eq!(
            buckets.primes_at(0, [5, 23_333].into_iter(), &primes, &mut new_sums()),
            [(23_333, 70_001)]
        );
    }
}
