//! Pollard's lattice sieve, on one binary form and with no rational side.
//!
//! The points (a, b) at which one *special* ideal divides form a lattice. On a reduced basis of it, a rectangle of points (i, j) is sieved.
//! So the special ideal's norm comes off each value, and each ideal can be given relations of its own.

use classbound_arith::integer::{remove_factor, scaled_float, word};
use classbound_arith::lanes::vectorised;
use classbound_arith::matrix::combination;
use classbound_arith::modular::{Quotient, Ring, Word};
use classbound_arith::{Error, Phase, Watch};
use classbound_field::integers::{Element, Fraction, Integers, Prime};
use classbound_sieve::primes_between;
use dashu_base::UnsignedAbs;

use super::blocks::{BLOCK, Buckets, logarithm, new_sums, slices};
use super::cofactor::{Finisher, Survivor};
use super::lines::{Lines, NO_ROOT};
use super::moduli::Moduli;
use super::plane::{Plane, value};
use super::region::{CHUNK, Point, Region};
use super::walks::{LANES, Walks};
use super::zeros::{Zero, zeros};
use crate::smooth::Smooth;
use crate::tuning::Tuning;

/// With fewer rows, stepping from row to row is cheaper than a walk.
const FEWEST_WALKED_ROWS: usize = 8;
/// One lattice in so many gets several rows however skew the form is, since b = 1 misses some residues.
const TALL_PERIOD: u64 = 8;
/// Neighbouring numbers take special ideals that lie this far apart, so that the yield stays even. It is a prime.
const STRIDE: u64 = 2_147_483_647;
/// Any ideal above a prime up to here is easy to find a relation for.
const SMALL_PRIME: u64 = 13;

pub(crate) struct LatticeSieve {
    plane: Plane,
    /// The element of (a, b) is a and b times these, and its norm is F(a, b) times the `fixed` primes.
    basis: [Element; 2],
    fixed: Vec<u64>,
    /// All of them, in order. The last ones are sieved.
    zeros: Vec<Zero>,
    primes: Vec<u32>,
    logarithms: Vec<u8>,
    moduli: Moduli,
    /// For each sieved zero, the factors of a and of b in a linear form that vanishes there.
    forms: [Vec<f64>; 2],
    finisher: Finisher,
    tuning: Tuning,
}

/// For the ideal that holds the element of (a, b). The root tells the ideals above one prime apart.
fn name_of_ideal(prime: u64, [a, b]: [u64; 2]) -> u64 {
    crate::smooth::name_of_ideal(prime, word::product(a, word::inverse(b.max(1), prime), prime))
}

/// Counts through the items again and again.
fn in_turn<T>(items: &[T], number: u64) -> &T {
    &items[(number % items.len() as u64) as usize]
}

/// About log₂ of a form at a point, rounded down.
#[inline(always)]
fn rough_bits(form: &[f64], (i, j): (i64, i64)) -> usize {
    let (mut sum, mut power) = (0.0, 1.0);
    for coefficient in form.iter().rev() {
        sum = sum * i as f64 + coefficient * power;
        power *= j as f64;
    }
    ((sum.abs().to_bits() >> 52) as usize).saturating_sub(1023)
}

impl LatticeSieve {
    /// `None` if the form has too few zeros.
    pub fn new(
        integers: &Integers,
        plane: Plane,
        tuning: Tuning,
        watch: Watch<'_>,
    ) -> Result<Option<Self>, Error> {
        let zeros = zeros(&plane.form, tuning.smooth);
        let sieved = &zeros[zeros.partition_point(|zero| zero.prime < tuning.least_sieved)..];
        if sieved.len() < CHUNK {
            return Ok(None);
        }
        let mut odd_primes: Vec<u64> =
            zeros.iter().map(|zero| zero.prime).filter(|&prime| prime > 2).collect();
        odd_primes.dedup();

        let mut sieve = Self {
            basis: plane.basis.clone(),
            plane,
            fixed: Vec::new(),
            primes: sieved.iter().map(|zero| zero.prime as u32).collect(),
            logarithms: sieved.iter().map(|zero| logarithm(zero.prime as u32)).collect(),
            moduli: Moduli::new(sieved.iter().map(|zero| zero.prime)),
            forms: [
                sieved.iter().map(|zero| f64::from(u8::from(zero.root.is_some()))).collect(),
                sieved.iter().map(|zero| zero.root.map_or(1.0, |root| -(root as f64))).collect(),
            ],
            finisher: Finisher::new(&odd_primes, tuning),
            zeros,
            tuning,
        };
        sieve.anchor(integers, watch)?;
        Ok(Some(sieve))
    }

    /// The norm of a·u + b·v holds a power of u. If its primes do not suit, each element is divided by one whose value does.
    fn anchor(&mut self, integers: &Integers, watch: Watch<'_>) -> Result<(), Error> {
        // Their ideals are in every relation. The sieve must be able to tell them apart, and p can stand in for only one.
        let suits = |primes: &[u64]| {
            let is_told_apart = |&prime: &u64| {
                let ideals =
                    integers.field().ideals_above(prime, integers.degree() as u32).unwrap_or_default();
                prime <= SMALL_PRIME || ideals.iter().filter(|ideal| ideal.residue_degree > 1).count() <= 1
            };
            primes
                .iter()
                .all(|prime| *prime <= self.tuning.smooth && (integers.degree() < 5 || is_told_apart(prime)))
        };
        let mut rest = (&self.basis[0][0]).unsigned_abs();
        let mut primes = primes_between(1, self.tuning.smooth);
        primes.retain(|&prime| &rest % prime == 0 && remove_factor(&mut rest, &prime.into()) > 0);
        if rest.is_one() && suits(&primes) {
            self.fixed = primes;
            return Ok(());
        }

        for number in 0.. {
            watch.pulse(Phase::Relations)?;
            let found = self
                .points(&self.region(None, number))
                .into_iter()
                .find(|point| suits(&point.factors.primes));
            let Some(Point { pair, factors }) = found else { continue };
            let mut scale = integers.reciprocal(&combination(&pair, &self.basis).into())?;
            scale = integers
                .product(&scale, &integers.integer(value(&self.plane.form, &pair[0], &pair[1])).into());
            let scaled: [Fraction; 2] =
                self.basis.clone().map(|element| integers.product(&scale, &element.into()));
            if !scaled.iter().all(|element| element.denominator.is_one()) {
                return Err(Error::internal("a plane outside the order"));
            }
            (self.basis, self.fixed) = (scaled.map(|element| element.numerator), factors.primes);
            break;
        }
        Ok(())
    }

    /// Gives the large ideals of an element from outside the plane the names that they have here.
    pub fn rename_large(&self, integers: &Integers, smooth: &mut Smooth) {
        for key in &mut smooth.large {
            if let Ok(ideal) = Prime::generated(integers, *key, smooth.element.clone()) {
                let field = Word(*key);
                let [u, v] = self
                    .basis
                    .each_ref()
                    .map(|element| field.dot(&ideal.forms()[0], &ideal.residues(element)));
                *key = name_of_ideal(*key, [field.sub(&0, &v), u]);
            }
        }
    }

    /// The primes that divide the norm of every element.
    pub fn fixed_primes(&self) -> &[u64] {
        &self.fixed
    }

    /// Whether some of its elements lie in an ideal of degree 1 above this prime.
    pub fn reaches(&self, prime: u64) -> bool {
        !self.zeros_at(prime).is_empty()
    }

    fn zeros_at(&self, prime: u64) -> &[Zero] {
        let from = &self.zeros[self.zeros.partition_point(|zero| zero.prime < prime)..];
        &from[..from.partition_point(|zero| zero.prime == prime)]
    }

    /// Each number gives another lattice. Once the larger ideals have all been special, they are joined by a small one.
    fn region(&self, target: Option<u64>, number: u64) -> Region {
        let largest =
            self.tuning.smooth / target.map_or(1, |prime| prime.min(self.tuning.smooth / 200).max(1));
        let up_to = |limit: u64| self.zeros.partition_point(|zero| zero.prime <= limit);
        let choices =
            &self.zeros[up_to(largest / 8).min(up_to(largest).saturating_sub(8))..up_to(largest).max(8)];
        let windows = &self.plane.windows;
        let (turn, place) = (number / choices.len() as u64, number % choices.len() as u64);
        let window = in_turn(windows, turn + place);

        let mut special = vec![*in_turn(choices, place * STRIDE)];
        match target.map(|prime| self.zeros_at(prime)) {
            Some([]) => {}
            Some(zeros) => special.push(*in_turn(zeros, number)),
            None if turn < windows.len() as u64 => {}
            None => special.push(*in_turn(&self.zeros, turn / windows.len() as u64 + 1)),
        }
        special.dedup_by_key(|zero| zero.prime);
        let fewest_rows = if number % TALL_PERIOD == TALL_PERIOD - 1 { 4 } else { 1 };
        Region::new(&self.plane, window, &special, self.tuning.interval, fewest_rows)
    }

    /// The smooth elements of one lattice. With a target, its prime divides their norms.
    pub fn harvest(&self, target: Option<u64>, number: u64) -> Vec<Smooth> {
        let smooth = |Point { pair, factors }: Point| {
            let key =
                |&prime: &u64| name_of_ideal(prime, pair.each_ref().map(|entry| Word(prime).residue(entry)));
            let large = factors.large.iter().map(key).collect();
            Smooth::new(combination(&pair, &self.basis), factors.primes, large)
        };
        self.points(&self.region(target, number)).into_iter().map(smooth).collect()
    }

    /// For each sieved prime, the r such that it divides where i ≡ r·j.
    #[inline(always)]
    fn roots(&self, region: &Region) -> Vec<u32> {
        let [first, second] = region.basis.each_ref().map(|[a, b]| self.moduli.linear([a, b], &self.forms));
        let inverses = self.moduli.inverses(&first, -1.0);
        let mut roots = self.moduli.products(&second, &inverses, 0.0);
        roots
            .iter_mut()
            .zip(first)
            .for_each(|(root, first)| *root = if first == 0.0 { NO_ROOT } else { *root });
        roots
    }

    #[inline(always)]
    fn fill_buckets(&self, region: &Region, roots: &[u32], first: usize) -> Buckets {
        let Region { width, rows, .. } = *region;
        let mut buckets = Buckets::new(width * rows);
        for slice in slices(&self.logarithms, first) {
            let chunks = self.primes[slice.clone()].chunks(LANES).zip(roots[slice.clone()].chunks(LANES));
            for ((primes, roots), start) in chunks.zip((0..).step_by(LANES)) {
                if rows >= FEWEST_WALKED_ROWS && primes[0] as usize > width {
                    let walks = Walks::new(primes, roots, width);
                    for lane in (0..primes.len()).filter(|&lane| roots[lane] != 0 && roots[lane] != NO_ROOT) {
                        walks.follow(lane, width * rows, |place| buckets.push(place, start + lane));
                    }
                    continue;
                }
                for lane in (0..primes.len()).filter(|&lane| roots[lane] != NO_ROOT) {
                    let (prime, root) = (primes[lane], roots[lane]);
                    let mut column = (width as u32 / 2) % prime;
                    for row in 0..rows {
                        column = (column + root).min((column + root).wrapping_sub(prime));
                        let mut place = column as usize;
                        while place < width {
                            buckets.push(row * width + place, start + lane);
                            place += prime as usize;
                        }
                    }
                }
            }
            buckets.end_slice(slice.start, self.logarithms[slice.start]);
        }
        buckets
    }

    fn points(&self, region: &Region) -> Vec<Point> {
        vectorised(
            #[inline(always)]
            || {
                let roots = self.roots(region);
                let line = region.width.min(BLOCK);
                let count = self.primes.partition_point(|&prime| (prime as usize) < line);
                let buckets = self.fill_buckets(region, &roots, count);
                let mut lines = Lines::new(&self.primes[..count], &self.logarithms, &roots, region.width);

                let rough: Vec<f64> =
                    region.form.iter().map(|coefficient| scaled_float(coefficient, 0)).collect();
                let mut sums = new_sums();
                let mut points = Vec::new();
                for block in 0..(region.width * region.rows).div_ceil(BLOCK) {
                    let length = (region.width * region.rows).min(BLOCK);
                    lines.sieve(&mut sums, length, block * BLOCK);
                    buckets.add_to(block, &mut sums);

                    let survivors = self.survivors(region, &rough, &sums[..length], block * BLOCK);
                    if !survivors.is_empty() {
                        let hits = buckets.primes_at(
                            block,
                            survivors.iter().map(|found| found.0),
                            &self.primes,
                            &mut sums,
                        );
                        for (place, survivor) in survivors {
                            let primes = hits.iter().filter(|hit| hit.0 == place).map(|hit| hit.1);
                            let factors = self.finisher.finish(survivor, primes, line as u64);
                            points.extend(
                                factors.and_then(|factors| region.found(block * BLOCK + place, factors)),
                            );
                        }
                    }
                }
                points
            },
        )
    }

    /// The places of a block whose sums come near enough to the size of their values.
    #[inline(always)]
    fn survivors(
        &self,
        region: &Region,
        rough: &[f64],
        sums: &[u8],
        offset: usize,
    ) -> Vec<(usize, Survivor)> {
        let spare = self.finisher.spare_bits() + self.tuning.slack;
        let mut survivors = Vec::new();
        for (chunk, start) in sums.chunks_exact(CHUNK).zip((0..).step_by(CHUNK)) {
            // The values at the ends of a chunk may be a little smaller.
            let least = rough_bits(rough, region.point(offset + start + CHUNK / 2))
                .saturating_sub(spare + 1)
                .min(255) as u8;
            let mut marks =
                chunk.iter().enumerate().fold(0_u64, |marks, (k, &sum)| marks | u64::from(sum >= least) << k);
            while marks != 0 {
                let place = start + marks.trailing_zeros() as usize;
                marks &= marks - 1;
                let (i, j) = region.point(offset + place);
                let sum = usize::from(sums[place]);
                if (i | j) & 1 == 1
                    && sum + spare >= rough_bits(rough, (i, j))
                    && word::gcd(i.unsigned_abs(), j as u64) == 1
                {
                    let size = value(&region.form, &i.into(), &j.into()).unsigned_abs();
                    survivors.extend(self.finisher.sift(size, sum).map(|survivor| (place, survivor)));
                }
            }
        }
        survivors
    }
}
