//! Offers the short vectors of ideals of prime norm to the checker.

use classbound_arith::integer::word;
use classbound_arith::lanes::MOST_LANES;
use classbound_arith::modular::{Quotient, Ring, Word};
use classbound_check::Ledger;
use classbound_field::integers::{Integers, Prime};

use super::reduction::{Bases, Geometry};
use crate::candidates::shortest;

/// So many combinations of a basis are offered before the ideal is left to the search for relations.
const TRIES: usize = 96;
/// From this degree on, ideals of one norm are told apart by their roots.
const LEAST_DEGREE_FOR_NAMING: usize = 20;

pub(super) struct Lattices {
    geometry: Geometry,
    /// The numerators of the basis, where they are short.
    numerators: Option<Vec<Vec<i64>>>,
    /// Each as its non-zero factors with their places.
    combinations: Vec<Vec<(usize, i64)>>,
}

impl Lattices {
    pub fn new(integers: &Integers) -> Self {
        let degree = integers.degree();
        let numerators = integers
            .presentation()
            .basis
            .numerators
            .iter()
            .map(|row| row.iter().map(|entry| i64::try_from(entry).ok()).collect())
            .collect();
        let sparse = |vector: Vec<i16>| {
            vector.into_iter().map(i64::from).enumerate().filter(|term| term.1 != 0).collect::<Vec<_>>()
        };
        let is_primitive = |terms: &Vec<(usize, i64)>| {
            terms.iter().fold(0, |gcd, term| word::gcd(gcd, term.1.unsigned_abs())) == 1
        };
        Self {
            geometry: Geometry::new(integers),
            numerators,
            combinations: shortest(degree, TRIES, true)
                .into_iter()
                .map(sparse)
                .filter(is_primitive)
                .collect(),
        }
    }

    /// `roots` pairs the place of a prime with a root of the monic polynomial modulo it.
    pub fn offer_short_vectors(
        &self,
        integers: &Integers,
        primes: &[u64],
        roots: &[(u32, u64)],
        ledger: &mut Ledger<'_>,
    ) {
        let Some(&largest) = primes.last() else { return };
        let mut bases = Bases::new(&self.geometry, largest);
        let (degree, size) = (integers.degree(), bases.size());
        let is_within = |terms: &&Vec<(usize, i64)>| terms.iter().all(|&(row, _)| row < size);
        let combinations: Vec<&Vec<(usize, i64)>> = self.combinations.iter().filter(is_within).collect();
        let (mut element, mut residues, mut powers) = (vec![0; degree], vec![0; size], vec![1; degree]);
        let mut ranking: Vec<usize> = (0..size).collect();

        for roots in roots.chunks(MOST_LANES) {
            // Spare lanes repeat the last ideal.
            for lane in 0..MOST_LANES {
                if let Some(&(place, root)) = roots.get(lane) {
                    self.residues(integers, primes[place as usize], root, &mut powers, &mut residues);
                }
                bases.set(lane, &residues);
            }
            bases.reduce(roots.len());

            for (lane, &(place, root)) in roots.iter().enumerate() {
                let place = place as usize;
                let named = (degree >= LEAST_DEGREE_FOR_NAMING && ledger.accounts()[place].needed() > 1)
                    .then(|| Prime::at_root(integers, primes[place], root).ok().flatten())
                    .flatten();
                let mut offer = |element: &[i64]| match &named {
                    Some(ideal) => ledger.offer_short_in(place, element, ideal),
                    None => ledger.offer_short(place, element),
                };

                bases.rank(lane, &mut ranking);
                for terms in &combinations {
                    for (k, coordinate) in element[..size].iter_mut().enumerate() {
                        let term = |&(row, factor): &(usize, i64)| {
                            factor as f64 * bases.entry(lane, ranking[row], k)
                        };
                        *coordinate = terms.iter().map(term).sum::<f64>() as i64;
                    }
                    // A multiple of p is often the shortest vector, and is of no use.
                    if element[1..].iter().any(|&coordinate| coordinate != 0) && offer(&element) {
                        break;
                    }
                }
            }
        }
    }

    /// Writes p, and then the residues t₁, t₂, ….
    fn residues(&self, integers: &Integers, prime: u64, root: u64, powers: &mut [u64], residues: &mut [i64]) {
        let field = Word(prime);
        let denominator = field.residue(integers.presentation().basis.denominator.as_ibig());
        powers[0] = word::inverse(denominator.max(1), prime);
        (1..powers.len()).for_each(|k| powers[k] = field.mul(&powers[k - 1], &root));
        residues[0] = prime as i64;
        for (j, residue) in residues.iter_mut().enumerate().skip(1) {
            let sum: i128 = match &self.numerators {
                Some(short) => short[j]
                    .iter()
                    .zip(&*powers)
                    .map(|(&c, &power)| i128::from(c) * i128::from(power as i64))
                    .sum(),
                None => integers.presentation().basis.numerators[j]
                    .iter()
                    .zip(&*powers)
                    .map(|(c, &power)| i128::from(field.residue(c)) * i128::from(power))
                    .sum(),
            };
            *residue = i64::try_from(sum)
                .map_or_else(|_| (sum % i128::from(prime)) as i64, |short| short % prime as i64);
        }
    }
}
