//! The roots of one polynomial modulo many primes, a prime to a lane. This only proposes: callers check each root.
//!
//! With h = X^((p−1)/2) modulo g, the gcds of g with h − 1 and h + 1 part its roots into squares and others. Each part
//! is shifted by 1 and goes round again with the others of its degree, until it is linear.

use dashu_int::IBig;

use super::gcd::short_gcd;
use super::{Floats, Kernel, Lanes, MOST_LANES, ModularTask, Simd, Two, run_modulo};
use crate::integer::word;
use crate::modular::{Quotient, Word};

/// Where a prime times the degree is below this, trying every residue is faster.
const TRIAL_WORK: u64 = 400;
/// Two roots stay together in one round of two.
const MOST_ROUNDS: u32 = 64;
/// From this degree on, one power of a word is faster than a lane's powers of X.
const LEAST_DEGREE_FOR_RADICALS: usize = 9;

/// Monic polynomials of one degree, each modulo its own prime.
#[derive(Default, Clone)]
struct Queue {
    /// The place of the prime, and what has been taken from the roots.
    jobs: Vec<(u32, u32)>,
    /// The m with Xᵈ ≡ Σ mₖ·Xᵏ, for one job after another.
    coefficients: Vec<f64>,
}

/// The pairs (place of the prime, root), in increasing order. The primes are below 2³⁷.
pub fn roots_modulo(monic: &[IBig], primes: &[u64]) -> Vec<(u32, u64)> {
    let degree = monic.len() - 1;
    let (mut queues, mut roots) = (vec![Queue::default(); degree + 1], Vec::new());
    let short: Option<Vec<i64>> = monic.iter().map(|coefficient| i64::try_from(coefficient).ok()).collect();
    let is_radical = degree >= LEAST_DEGREE_FOR_RADICALS && monic[1..degree].iter().all(IBig::is_zero);
    let mut residues = vec![0; degree + 1];
    for (&prime, place) in primes.iter().zip(0..) {
        for (k, residue) in residues.iter_mut().enumerate() {
            *residue = short
                .as_ref()
                .map_or_else(|| Word(prime).residue(&monic[k]), |short| Word(prime).short_residue(short[k]));
        }
        if prime * degree as u64 <= TRIAL_WORK {
            let value = |x: u32| residues.iter().rev().fold(0, |sum, &c| (sum * x + c as u32) % prime as u32);
            roots.extend((0..prime).filter(|&x| value(x as u32) == 0).map(|root| (place, root)));
        } else if is_radical && word::gcd(degree as u64, prime - 1) == 1 {
            let exponent = word::inverse(degree as u64 % (prime - 1), prime - 1);
            roots.push((place, word::power((prime - residues[0]) % prime, exponent, prime)));
        } else {
            queues[degree].jobs.push((place, 0));
            let negated = |&residue: &u64| {
                if 2 * residue > prime { (prime - residue) as f64 } else { -(residue as f64) }
            };
            queues[degree].coefficients.extend(residues[..degree].iter().map(negated));
        }
    }
    let largest = primes.iter().copied().max().unwrap_or(2);
    while let Some(degree) = (2..=degree).rev().find(|&degree| !queues[degree].jobs.is_empty()) {
        let queue = std::mem::take(&mut queues[degree]);
        let round = Round { degree, queue: &queue, primes, queues: &mut queues, roots: &mut roots };
        run_modulo::<Two, Two, _>(Kernel::fastest(), 2 * degree + 1, largest, round);
    }
    for (&(place, shift), &root) in queues[1].jobs.iter().zip(&queues[1].coefficients) {
        roots.push((place, Word(primes[place as usize]).short_residue(root as i64 + i64::from(shift))));
    }
    roots.sort_unstable();
    roots.dedup();
    roots
}

struct Round<'a> {
    degree: usize,
    queue: &'a Queue,
    primes: &'a [u64],
    queues: &'a mut [Queue],
    roots: &'a mut Vec<(u32, u64)>,
}

impl ModularTask for Round<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, simd: L::Simd) {
        let (degree, width, zero) = (self.degree, L::Simd::LANES, simd.splat(0.0));
        let (mut modulus, mut power) = (vec![zero; degree], vec![zero; degree]);
        let (mut part, mut other) = (vec![zero; degree + 1], vec![zero; degree + 1]);
        let mut sums = vec![L::new(simd, simd.splat(3.0)).empty(); 2 * degree];
        let (mut primes, mut halves, mut floats) = ([3; MOST_LANES], [1; MOST_LANES], [0.0; MOST_LANES]);
        let mut stored = vec![0.0; (degree + 1) * width];
        for (jobs, coefficients) in
            self.queue.jobs.chunks(width).zip(self.queue.coefficients.chunks(width * degree))
        {
            for (lane, &(place, shift)) in jobs.iter().enumerate() {
                primes[lane] = self.primes[place as usize];
                halves[lane] = primes[lane] / 2;
                if coefficients[lane * degree] == 0.0 {
                    self.roots.push((place, u64::from(shift) % primes[lane]));
                }
            }
            let lanes = L::new(simd, simd.to_floats(simd.load(&primes)));
            for (k, coefficient) in modulus.iter_mut().enumerate() {
                for lane in 0..jobs.len() {
                    floats[lane] = coefficients[lane * degree + k];
                }
                *coefficient = simd.load_floats(&floats);
            }
            power_of_x(lanes, &modulus, &halves[..width], &mut power, &mut sums);
            let constant = power[0];
            for sign in [1.0, -1.0] {
                power[0] = lanes.reduce(lanes.start(simd.add(constant, lanes.constant(sign))));
                simd.store(short_gcd::<L, true>(lanes, &modulus, &power, &mut part, &mut other), &mut floats);
                let top = floats[..jobs.len()].iter().fold(0, |top, &found| top.max(found as usize));
                if top == 0 {
                    continue;
                }
                let scale = lanes.negate(lanes.inverse(part[0], &primes[..width]));
                for k in 1..=top {
                    simd.store(lanes.mul(part[k], scale), &mut stored[k * width..]);
                }
                for (lane, &(place, shift)) in jobs.iter().enumerate() {
                    let found = floats[lane] as usize;
                    if found > 0 && shift < MOST_ROUNDS {
                        self.queues[found].push(
                            (place, shift),
                            (1..=found).rev().map(|k| stored[k * width + lane]),
                            primes[lane],
                        );
                    }
                }
            }
        }
    }
}

impl Queue {
    /// Adds a factor. Unless it is linear, 1 is taken from its roots.
    fn push(&mut self, (place, shift): (u32, u32), coefficients: impl Iterator<Item = f64>, prime: u64) {
        let start = self.coefficients.len();
        self.coefficients.extend(coefficients);
        let (added, prime) = (&mut self.coefficients[start..], prime as f64);
        let degree = added.len();
        self.jobs.push((place, shift + u32::from(degree > 1)));
        // Horner's rule for g(X + 1), where g has the leading coefficient −1.
        for lowest in (0..degree).filter(|_| degree > 1) {
            let mut carried = -1.0;
            for coefficient in added[lowest..].iter_mut().rev() {
                let sum = *coefficient + carried;
                *coefficient =
                    sum - prime * f64::from(i8::from(2.0 * sum > prime) - i8::from(2.0 * sum < -prime));
                carried = *coefficient;
            }
        }
    }
}

#[inline(always)]
fn power_of_x<L: Lanes>(
    lanes: L,
    modulus: &[Floats<L>],
    exponents: &[u64],
    power: &mut [Floats<L>],
    sums: &mut [L::Sum],
) {
    let (simd, degree, zero, one) = (lanes.simd(), modulus.len(), lanes.constant(0.0), lanes.constant(1.0));
    let (bits, top, power, sums) = (
        simd.load(exponents),
        exponents.iter().fold(1, |any, exponent| any | exponent).ilog2(),
        &mut power[..degree],
        &mut sums[..2 * degree],
    );
    power.fill(zero);
    (power[0], power[1]) =
        (simd.select(simd.bit(bits, top), zero, one), simd.select(simd.bit(bits, top), one, zero));
    for position in (0..top).rev() {
        // Each coefficient of the square goes one place up where the bit is set.
        let (is_set, mut below) = (simd.bit(bits, position), lanes.empty());
        for k in 0..2 * degree - 1 {
            let mut half = lanes.empty();
            for i in (k + 1).saturating_sub(degree)..k.div_ceil(2) {
                half = lanes.add_product(half, power[i], power[k - i]);
            }
            let mut sum = lanes.merge(half, half);
            if k % 2 == 0 {
                sum = lanes.add_product(sum, power[k / 2], power[k / 2]);
            }
            (sums[k], below) = (lanes.select(is_set, below, sum), sum);
        }
        sums[2 * degree - 1] = lanes.select(is_set, below, lanes.empty());
        for top in (degree..2 * degree).rev() {
            let quotient = lanes.reduce(sums[top]);
            for (sum, &coefficient) in sums[top - degree..top].iter_mut().zip(modulus).rev() {
                *sum = lanes.add_product(*sum, quotient, coefficient);
            }
        }
        for (coefficient, &sum) in power.iter_mut().zip(&*sums) {
            *coefficient = lanes.reduce(sum);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modular::Ring;
    use crate::polynomial::multiply;

    #[test]
    fn it_finds_every_root_of_a_radical() {
        let primes = classbound_sieve::primes_between(0, 700);
        for (degree, radicand) in [(9, 10), (11, -2), (12, 5), (37, 2 * 101)] {
            let mut monic = vec![IBig::ZERO; degree + 1];
            (monic[0], monic[degree]) = (IBig::from(-radicand), IBig::ONE);
            let tried = primes.iter().zip(0..).flat_map(|(&prime, place)| {
                let is_root = move |&x: &u64| {
                    word::power(x, degree as u64, prime) == Word(prime).short_residue(radicand)
                };
                (0..prime).filter(is_root).map(move |root| (place, root))
            });
            assert_eq!(roots_modulo(&monic, &primes), tried.collect::<Vec<_>>());
        }
    }

    #[test]
    fn it_finds_the_planted_roots_and_no_others() {
        let mut random = fastrand::Rng::with_seed(1);
        for (count, start) in [(2, 0), (3, 0), (7, 0), (2, 1 << 26), (5, 100_000_000_000), (12, 5000)] {
            let (planted, primes) = (
                (0..count).map(|_| random.i64(-999..999)).collect::<Vec<_>>(),
                classbound_sieve::primes_between(start, start + 3000),
            );
            let product = planted.iter().fold(vec![IBig::ONE, IBig::ZERO, IBig::ONE], |product, &root| {
                multiply(&product, &[(-root).into(), IBig::ONE])
            });
            let found = roots_modulo(&product, &primes);
            for (place, &prime) in primes.iter().enumerate() {
                let roots: Vec<u64> =
                    found.iter().filter(|root| root.0 == place as u32).map(|root| root.1).collect();
                let planted: Vec<u64> = planted.iter().map(|&root| Word(prime).short_residue(root)).collect();
                let is_imaginary = |root: &u64| Word(prime).mul(root, root) == prime - 1;
                assert!(
                    planted.iter().all(|root| roots.contains(root))
                        && roots.iter().all(|root| planted.contains(root) || is_imaginary(root))
                );
                assert_eq!(
                    roots.iter().filter(|root| is_imaginary(root)).count(),
                    [0, 2, 1, 0][prime as usize % 4],
                    "{prime}"
                );
            }
        }
    }
}
