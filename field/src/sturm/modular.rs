//! Establishes the same from residues, which is far sooner for a long sequence.
//!
//! Only the leading coefficient of each signed subresultant is needed. It is a determinant, so Hadamard's bound says how many
//! primes settle it. The one at degree 0 is ±lc(f)·disc f, and their signs count the real roots.

use classbound_arith::integer::{Remainders, word};
use classbound_arith::lanes::digits::Digits;
use classbound_arith::lanes::subresultants::{LARGEST_PRIME, subresultants_modulo};
use classbound_arith::parallel::Parallel;
use classbound_arith::{Phase, Progress, Watch};
use classbound_sieve::primes_between;
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{Sequence, too_large};
use crate::{Error, Kernel, Polynomial};

const PRIMES_TO_A_TASK: usize = 16;
/// About a thousand primes lie in so long a range.
const RANGE: u64 = 1 << 14;

pub(super) fn primes() -> impl Iterator<Item = u64> {
    (1..=LARGEST_PRIME / RANGE).rev().flat_map(|end| primes_between((end - 1) * RANGE, end * RANGE))
}

/// Hadamard's bound on the coefficients.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    degree: usize,
    /// The logarithms to base 2 of the lengths of f and f′, rounded up to a sixteenth.
    sixteenths: [usize; 2],
}

impl Sizes {
    pub fn new(polynomial: &Polynomial) -> Self {
        let sixteenths = [0, 1].map(|order| {
            let terms = polynomial.coefficients().iter().enumerate();
            let squared: UBig = terms.map(|(power, c)| c.sqr() * power.pow(2 * order)).sum();
            let dropped = squared.bit_len().saturating_sub(32);
            ((squared >> dropped) + 1_u8).pow(8).bit_len() + 8 * dropped
        });
        Self { degree: polynomial.degree(), sixteenths }
    }

    /// The coefficient at this degree is below 2 to this power. Its matrix has n − 1 − degree rows from f, and one more from f′.
    fn bits(self, degree: usize) -> usize {
        let (rows, [own, derived]) = (self.degree - 1 - degree, self.sixteenths);
        (rows * own + (rows + 1) * derived).div_ceil(16)
    }

    /// In word products, for a sequence of this many steps. Joining the residues costs the most.
    pub fn cost(self, steps: usize) -> f64 {
        let (words, steps) = (self.bits(0) as f64 / 64.0 + 8.0, steps as f64);
        steps * words * (words + self.degree as f64 / 3.0 + 60.0)
    }
}

pub(super) struct Modular<'a, P> {
    polynomial: &'a Polynomial,
    digits: Vec<Digits>,
    kernel: Kernel,
    unused_primes: P,
    /// The residues that are still to be joined, each list with its prime.
    found: Vec<(u64, Vec<u32>)>,
}

impl<'a, P: Iterator<Item = u64>> Modular<'a, P> {
    /// Takes the first few primes.
    pub fn new(polynomial: &'a Polynomial, kernel: Kernel, mut primes: P) -> Self {
        let digits: Vec<Digits> = polynomial.coefficients().iter().map(Digits::new).collect();
        let first: Vec<u64> = primes.by_ref().take(PRIMES_TO_A_TASK).collect();
        let found = subresultants_modulo(kernel, &digits, &first);
        Self { polynomial, digits, kernel, unused_primes: primes, found }
    }

    /// True proves that f has no repeated factor. False all but proves that it has one.
    pub fn is_squarefree(&self) -> bool {
        self.found.iter().any(|(_, residues)| residues[0] != 0)
    }

    /// For a squarefree f.
    pub fn sequence(mut self, watch: Watch<'_>) -> Result<Sequence, Error> {
        let coefficients = self.coefficients(watch)?;
        let (mut above, mut hint, mut real_roots) =
            ((coefficients.len(), self.polynomial.leading()), UBig::ONE, 0_isize);
        for (degree, coefficient) in coefficients.iter().enumerate().rev().filter(|term| !term.1.is_zero()) {
            let gap = above.0 - degree;
            if gap % 2 == 1 {
                real_roots += if (coefficient.sign() == above.1.sign()) == (gap % 4 == 1) { 1 } else { -1 };
            }
            (hint, above) = (above.1.unsigned_abs(), (degree, coefficient));
        }
        let discriminant = (&coefficients[0] / self.polynomial.leading()).unsigned_abs();
        Ok(Sequence { discriminant, real_roots: real_roots.unsigned_abs(), hint })
    }

    /// The coefficients at the degrees 0 to n − 1.
    fn coefficients(&mut self, watch: Watch<'_>) -> Result<Vec<IBig>, Error> {
        let (mut open, sizes) = (self.polynomial.degree(), Sizes::new(self.polynomial));
        let (mut known, mut coefficients) = (Remainders::new(open), vec![IBig::ZERO; open]);
        loop {
            for [(first, of_first), (second, of_second)] in self.found.as_chunks::<2>().0 {
                let inverse = word::inverse(first % second, *second);
                let joined = |(&a, &b): (&u32, &u32)| {
                    u64::from(a)
                        + first * ((u64::from(b) + second * first - u64::from(a)) % second * inverse % second)
                };
                known.learn(
                    first * second,
                    &of_first[..open].iter().zip(of_second).map(joined).collect::<Vec<_>>(),
                );
                while open > 0 && known.modulus.bit_len() > sizes.bits(open - 1) + 1 {
                    open -= 1;
                    coefficients[open] = known.take_last();
                }
            }
            if open == 0 {
                return Ok(coefficients);
            }
            let (bits, all_bits) = (known.modulus.bit_len(), sizes.bits(0) + 1);
            watch.report_before(Progress::UNKNOWN, Phase::Discriminant, bits as u64, all_bits as u64)?;
            let tasks_left = (all_bits - bits) / (PRIMES_TO_A_TASK * LARGEST_PRIME.ilog2() as usize) + 1;
            self.take_primes(tasks_left.min(rayon::current_num_threads()))?;
        }
    }

    fn take_primes(&mut self, tasks: usize) -> Result<(), Error> {
        let round: Vec<u64> = self.unused_primes.by_ref().take(tasks * PRIMES_TO_A_TASK).collect();
        let (kernel, digits) = (self.kernel, &self.digits);
        let residues = |primes: &[u64]| subresultants_modulo(kernel, digits, primes);
        self.found = round.chunks(PRIMES_TO_A_TASK).par_flat_map(residues);
        if round.is_empty() { Err(too_large()) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sturm::{Exact, discriminant_and_real_roots};

    /// Gaps in f give gaps in the sequence, and small primes give each lane other gaps.
    #[test]
    fn residues_give_what_exact_division_does() {
        let (mut random, watch, mut compared) = (fastrand::Rng::with_seed(1), Watch::default(), 0);
        for round in 0..600 {
            let (degree, stride, size) =
                (random.usize(2..14), [1, 1, 2, 3, 4, 5][round % 6], [1, 3, 1 << 40][round / 6 % 3]);
            let mut coefficients = vec![IBig::ZERO; degree * stride + 1];
            for _ in 0..random.usize(1..3 * degree) {
                coefficients[stride * random.usize(..degree)] = random.i64(-size..=size).into();
            }
            (coefficients[0], coefficients[degree * stride]) =
                (random.i64(1..=size).into(), random.i64(1..=size).into());
            let polynomial = Polynomial::new(coefficients).unwrap();
            let mut exact = Exact::new(&polynomial);
            let exact =
                std::iter::repeat_with(|| exact.step(watch)).find_map(Result::transpose).unwrap().ok();
            compared += usize::from(exact.is_some());
            for kernel in Kernel::all() {
                let modular = Modular::new(&polynomial, kernel, primes());
                assert_eq!(
                    modular.is_squarefree().then(|| modular.sequence(watch).unwrap()),
                    exact,
                    "{polynomial}"
                );
                let from = |start: u64| {
                    let primes = primes_between(start, start + 20_000).into_iter();
                    Modular::new(&polynomial, kernel, primes).coefficients(watch).unwrap()
                };
                assert_eq!(from(2), from(1 << 20), "{polynomial}");
            }
        }
        assert!(compared > 500);
    }

    /// No prime can show a square to be irreducible, so trying them all would only put off the error.
    #[test]
    fn a_long_square_is_refused_before_any_long_work() {
        let mut random = fastrand::Rng::with_seed(1);
        let root: Vec<IBig> = (0..=1500).map(|_| random.u8(1..4).into()).collect();
        let square = Polynomial::new(classbound_arith::polynomial::multiply(&root, &root)).unwrap();
        let outcome = discriminant_and_real_roots(&square, Watch::default(), || panic!("long work"));
        assert_eq!(outcome.unwrap_err().kind(), crate::ErrorKind::Limit);
    }
}
