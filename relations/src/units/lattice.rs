//! The logarithms of fundamental units, and of a generator of any principal divisor, from the logarithms of the relations.

use std::sync::Arc;

use classbound_arith::lattice::{reduce_gradually, shorten_by_first};
use classbound_arith::matrix::{combination, identity, longest, sum};
use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, Phase, Watch};
use classbound_check::{Divisor, Group, Ideals, Quotient};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::kernel::{Kernel, Rounding};
use super::logs::{Logs, Vector, trace};

/// The logarithms of a unit must be right to this many bits after the point.
const ACCURATE_BITS: usize = 30;
/// Rounding is taken to be at most this many bits above the largest that is seen.
const NOISE_MARGIN: usize = 6;
/// A unit is at least this many bits longer than a combination that vanishes.
const GAP_BITS: usize = 12;
/// The precision grows by half so many times before the relations are taken to lack a unit.
const MOST_RISES: usize = 4;
/// Fewer logarithms are taken sooner than another thread wakes.
const RELATIONS_TO_A_TASK: usize = 64;

/// The logarithms of the elements that elimination meets, at one precision.
struct Measures {
    logs: Logs,
    of_ideals: Vec<Vector>,
    /// For the rows of A.
    of_chosen: Vec<Vector>,
    /// For each spare row over its combination of A, which has rational exponents.
    of_spares: Vec<Vector>,
}

pub struct UnitLattice {
    pub(super) kernel: Arc<Kernel>,
    /// The y of each fundamental unit.
    pub(super) exponents: Vec<Vec<IBig>>,
    /// Their logarithms, in units of 2^−`bits`.
    pub(super) vectors: Vec<Vector>,
    pub(super) bits: usize,
}

pub(super) fn presentation(group: &Group) -> Result<(&Ideals, &Quotient), Error> {
    group.presentation().ok_or_else(|| Error::internal("units without relations"))
}

fn add_multiple(sum: &mut Vector, factor: i32, vector: &Vector) {
    for (sum, entry) in sum.iter_mut().zip(vector) {
        match factor {
            1 => *sum += entry,
            -1 => *sum -= entry,
            _ => *sum += entry * factor,
        }
    }
}

impl Measures {
    fn new(group: &Group, kernel: &Kernel, bits: usize, watch: Watch<'_>) -> Result<Self, Error> {
        let (ideals, quotient) = presentation(group)?;
        let integers = ideals.integers();
        let logs = Logs::new(bits);
        integers.places(bits + 16, watch)?;
        let vectors: Vec<Vector> =
            quotient.relations().iter().try_par_map_in_runs(RELATIONS_TO_A_TASK, |relation| {
                logs.of_element(integers, relation.element(), watch)
            })?;

        let (real_places, complex_places) = integers.field().signature();
        let zero = vec![IBig::ZERO; real_places + complex_places];
        let carried = quotient.peeled().carry(quotient.relations(), &vectors, &zero, add_multiple);
        let of_chosen = kernel.solver.chosen_rows().map(|row| carried.of_rows[row].clone()).collect();
        let mut measures = Self { logs, of_ideals: carried.of_ideals, of_chosen, of_spares: Vec::new() };

        let of_spare = |(spare, solution): (&Vec<(usize, i32)>, &Vec<IBig>)| {
            let mut sum = zero.clone();
            spare.iter().for_each(|&(row, factor)| add_multiple(&mut sum, factor, &carried.of_rows[row]));
            add_multiple(&mut sum, -1, &measures.of_solution(kernel, solution));
            sum
        };
        measures.of_spares = kernel.spares.iter().zip(&kernel.solutions).par_map(of_spare);
        Ok(measures)
    }

    /// For the product of the rows of A with the exponents X/d. It is empty if A is.
    fn of_solution(&self, kernel: &Kernel, solution: &[IBig]) -> Vector {
        // Only the leading bits of each exponent matter.
        let kept =
            self.logs.bits + longest(solution).saturating_sub(kernel.solver.denominator.bit_len()) + 64;
        let dropped = kernel.solver.denominator.bit_len().saturating_sub(kept);
        let leading: Vec<IBig> = solution.iter().map(|entry| entry >> dropped).collect();
        let denominator = &kernel.solver.denominator >> dropped;
        combination(&leading, &self.of_chosen).into_iter().map(|sum| sum / &denominator).collect()
    }
}

impl UnitLattice {
    /// `None` if the relations do not seem to hold units of full rank. More spare rows than `most_spares` are merged.
    pub(super) fn new(group: &Group, most_spares: usize, watch: Watch<'_>) -> Result<Option<Self>, Error> {
        let (ideals, quotient) = presentation(group)?;
        let integers = ideals.integers();
        let rank = integers.field().signature().0 + integers.field().signature().1 - 1;
        let class_number = group.cyclic_orders().iter().product();
        let kernel = Kernel::new(quotient.peeled(), &class_number, most_spares, watch)?;
        let Some(kernel) = kernel.filter(|kernel| kernel.basis.len() >= rank) else { return Ok(None) };

        // The dependent units cancel with factors of about this length.
        let size = kernel.basis.len();
        let entry_bits = kernel.basis.iter().map(|vector| longest(vector)).max().unwrap_or(0);
        let factor_bits = rank * (entry_bits + 12) / (size - rank).max(1);
        let mut bits = entry_bits + factor_bits + ACCURATE_BITS + 34;
        for _ in 0..=MOST_RISES {
            let measures = Measures::new(group, &kernel, bits, watch)?;
            let units: Vec<Vector> =
                kernel.basis.iter().map(|vector| combination(vector, &measures.of_spares)).collect();
            // The norm of a unit is 1, so what is left of its logarithm shows the rounding.
            let noise =
                units.iter().map(|unit| trace(integers, unit).bit_len()).max().unwrap_or(0) + NOISE_MARGIN;

            let factors = independent_combinations(&units, rank, noise, watch)?;
            if factors.len() == rank
                && factors.iter().all(|factors| longest(factors) + noise + ACCURATE_BITS <= bits)
            {
                let exponents = factors.iter().map(|factors| combination(factors, &kernel.basis)).collect();
                let vectors = factors.iter().map(|factors| combination(factors, &units)).collect();
                return Ok(Some(Self { kernel: Arc::new(kernel), exponents, vectors, bits }));
            }
            bits += bits / 2;
        }
        Ok(None)
    }
}

/// The factors of a reduced basis of the lattice that some vectors span, if they are right but for their last `noise` bits.
/// There are none if the vectors do not seem to have this rank.
///
/// Beside its factors, a combination that vanishes is short, and any other is long. So reduction parts them.
fn independent_combinations(
    vectors: &[Vector],
    rank: usize,
    noise: usize,
    watch: Watch<'_>,
) -> Result<Vec<Vec<IBig>>, Error> {
    let pulse = || watch.pulse(Phase::Units);
    let with_factors = |(vector, factors): (&Vector, Vec<IBig>)| {
        let shortened = vector.iter().map(|entry| entry >> (noise - NOISE_MARGIN));
        shortened.chain(factors.into_iter().map(|factor| factor << NOISE_MARGIN)).collect()
    };
    let mut rows: Vec<Vec<IBig>> = vectors.iter().zip(identity(vectors.len())).map(with_factors).collect();
    reduce_gradually(&mut rows, rank + 1 + vectors.len(), &pulse)?;

    rows.sort_by_key(|row| longest(row));
    let (vanishing, units) = rows.split_at(vectors.len() - rank);
    if vanishing.last().map_or(noise, |row| longest(row)) + GAP_BITS > longest(&units[0]) {
        return Ok(Vec::new());
    }

    // The reduction has traded the units' length against the noise of the others, which has made their factors long.
    let factors =
        |row: &Vec<IBig>| row[rank + 1..].iter().map(|entry| entry >> NOISE_MARGIN).collect::<Vec<_>>();
    let mut all: Vec<Vec<IBig>> = rows.iter().map(factors).collect();
    let width = all.first().map_or(0, Vec::len);
    shorten_by_first(&mut all, vanishing.len(), width);
    Ok(all.split_off(vanishing.len()))
}

/// What it takes to find the logarithms of generators. That needs more precision than the units did.
pub struct Principals {
    measures: Measures,
    units: Vec<Vector>,
    modulo_kernel: Rounding,
    modulo_units: Rounding,
}

impl Principals {
    pub fn new(group: &Group, lattice: &UnitLattice, watch: Watch<'_>) -> Result<Self, Error> {
        // An exponent may be a product of two numbers below the class number.
        let class_number: UBig = group.cyclic_orders().iter().product();
        let measures =
            Measures::new(group, &lattice.kernel, 2 * lattice.bits + 2 * class_number.bit_len() + 32, watch)?;
        let units: Vec<Vector> =
            lattice.exponents.iter().map(|exponents| combination(exponents, &measures.of_spares)).collect();
        let square: Vec<Vector> = units.iter().map(|unit| unit[..units.len()].to_vec()).collect();
        Ok(Self {
            modulo_kernel: Rounding::new(&lattice.kernel.basis)?,
            modulo_units: Rounding::new(&square)?,
            measures,
            units,
        })
    }

    pub(super) fn logs(&self) -> &Logs {
        &self.measures.logs
    }

    /// For the most balanced generator of a principal divisor times an element with the logarithms `offset`.
    pub(super) fn vector(
        &self,
        group: &Group,
        lattice: &UnitLattice,
        divisor: &Divisor,
        offset: Vector,
        watch: Watch<'_>,
    ) -> Result<Vector, Error> {
        let (ideals, quotient) = presentation(group)?;
        let (kernel, measures) = (&lattice.kernel, &self.measures);
        let solution =
            kernel.solver.solve(&quotient.peeled().expression_of(divisor), &|| watch.pulse(Phase::Units))?;
        let short = kernel.short_match(&solution, &self.modulo_kernel);

        let mut vector = sum(&offset, &measures.of_solution(kernel, &solution));
        vector = sum(&vector, &combination(&short, &measures.of_spares));
        for (ideal, exponent) in divisor {
            vector
                .iter_mut()
                .zip(&measures.of_ideals[*ideal])
                .for_each(|(sum, entry)| *sum += entry * exponent);
        }

        let mean = trace(ideals.integers(), &vector) / ideals.integers().degree();
        let centred: Vector = vector[..self.units.len()].iter().map(|entry| entry - &mean).collect();
        Ok(sum(&vector, &combination(&self.modulo_units.correction(&centred), &self.units)))
    }
}
