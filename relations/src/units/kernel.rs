//! The products of relations that have a given divisor, from the dense matrix that peeling leaves.
//!
//! A is a square part of that matrix, and d = |det A|. Each *spare* row b, which is a sum of the others, is X·A/d for an integer
//! vector X. So Σ yⱼ·bⱼ is a combination of A exactly when Σ yⱼ·Xⱼ vanishes modulo d. Those y form a lattice of small dimension, which
//! a few random linear forms cut out. No long exponent is ever used but to weigh logarithms.

use classbound_arith::lattice::reduce_gradually;
use classbound_arith::matrix::{Solver, combination, identity, inverse, sum};
use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, Phase, Watch};
use classbound_check::Peeled;
use dashu_base::{BitTest, DivEuclid, Gcd, RemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// After so many forms in a row that cut nothing, the spare rows are taken to be too few.
const MOST_IDLE_FORMS: usize = 24;

/// A linear form on X modulo d.
struct Form {
    weights: Vec<i32>,
    /// Its value on each spare row.
    values: Vec<IBig>,
    /// The least positive value that it takes where the earlier forms vanish, and a y that has it.
    least: IBig,
    attaining: Vec<IBig>,
}

pub(super) struct Kernel {
    pub solver: Solver,
    /// Each spare row, as places of rows with factors.
    pub spares: Vec<Vec<(usize, i32)>>,
    /// X for each.
    pub solutions: Vec<Vec<IBig>>,
    /// A reduced basis of the y.
    pub basis: Vec<Vec<IBig>>,
    forms: Vec<Form>,
    row_count: usize,
}

fn weighted_sum(weights: &[i32], entries: &[IBig]) -> IBig {
    weights.iter().zip(entries).map(|(&weight, entry)| entry * weight).sum()
}

fn dot(left: &[IBig], right: &[IBig]) -> IBig {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

/// Rounds the coordinates of a vector on a basis, after Babai.
pub(super) struct Rounding {
    adjugate: Vec<Vec<IBig>>,
    determinant: IBig,
}

impl Rounding {
    pub fn new(basis: &[Vec<IBig>]) -> Result<Self, Error> {
        let (adjugate, determinant) = inverse(basis).ok_or_else(|| Error::internal("a dependent basis"))?;
        Ok(Self { adjugate, determinant })
    }

    /// The factors of the basis that take the vector nearest to zero.
    pub fn correction(&self, vector: &[IBig]) -> Vec<IBig> {
        let size = IBig::from((&self.determinant).unsigned_abs());
        let rounded = |scaled: IBig| -(scaled * self.determinant.signum() + (&size >> 1)).div_euclid(&size);
        combination(vector, &self.adjugate).into_iter().map(rounded).collect()
    }
}

/// The rows outside A. Where they are more than `most`, the last ones are added to the first at random.
fn spare_rows(
    solver: &Solver,
    count: usize,
    most: usize,
    random: &mut fastrand::Rng,
) -> Vec<Vec<(usize, i32)>> {
    let mut is_spare = vec![true; count];
    solver.chosen_rows().for_each(|place| is_spare[place] = false);
    let places: Vec<usize> = (0..count).filter(|&place| is_spare[place]).collect();
    let (first, last) = places.split_at(most.min(places.len()));
    let with_others =
        |&place: &usize| last.iter().map(|&other| (other, random.i32(-2..=2))).chain([(place, 1)]).collect();
    first.iter().map(with_others).collect()
}

impl Kernel {
    /// `None` if so many spare rows do not span the lattice of all the rows.
    pub fn new(
        peeled: &Peeled,
        class_number: &UBig,
        most_spares: usize,
        watch: Watch<'_>,
    ) -> Result<Option<Self>, Error> {
        let pulse = || watch.pulse(Phase::Units);
        let width = peeled.generators.len();
        let solver = Solver::new(&peeled.rows, width, &pulse)?;
        let mut random = fastrand::Rng::with_seed(0);
        let spares = spare_rows(&solver, peeled.rows.len(), most_spares, &mut random);

        let solve = |spare: &Vec<(usize, i32)>| {
            let entry = |column: usize| {
                spare
                    .iter()
                    .map(|&(row, factor)| i64::from(peeled.rows[row][column]) * i64::from(factor))
                    .sum::<i64>()
            };
            solver.solve(&(0..width).map(entry).map(IBig::from).collect::<Vec<_>>(), &pulse)
        };
        let solutions = spares.iter().try_par_map(solve)?;
        let mut missing = &solver.denominator / class_number;
        let mut kernel = Self {
            basis: identity(spares.len()),
            solver,
            spares,
            solutions,
            forms: Vec::new(),
            row_count: peeled.rows.len(),
        };

        let mut idle = 0;
        while !missing.is_one() && idle < MOST_IDLE_FORMS {
            let index = kernel.cut((0..width).map(|_| random.i32(-1000..=1000)).collect(), &pulse)?;
            idle = if index.is_one() { idle + 1 } else { 0 };
            missing /= index;
        }
        Ok(missing.is_one().then_some(kernel))
    }

    /// Passes to the y on which a form vanishes. Gives their index.
    fn cut(&mut self, weights: Vec<i32>, pulse: &dyn Fn() -> Result<(), Error>) -> Result<IBig, Error> {
        let modulus = &self.solver.denominator;
        let values: Vec<IBig> =
            self.solutions.iter().map(|solution| weighted_sum(&weights, solution) % modulus).collect();
        let on_basis: Vec<IBig> = self.basis.iter().map(|vector| dot(vector, &values) % modulus).collect();
        let least = on_basis.iter().fold(modulus.clone(), |common, value| common.gcd(value).into());
        let index = modulus / &least;
        if index.is_one() {
            return Ok(index);
        }

        // A heavy first column makes the reduction clear it from all rows but one.
        let size = self.basis.len();
        let with_value = |(value, vector): (&IBig, &Vec<IBig>)| [&[value / &least][..], vector].concat();
        let mut rows: Vec<Vec<IBig>> = on_basis.iter().zip(&self.basis).map(with_value).collect();
        rows.push([vec![index.clone()], vec![IBig::ZERO; size]].concat());
        let longest = self.basis.iter().flatten().map(BitTest::bit_len).max().unwrap_or(0);
        let (mut step, mut weight) = (longest + index.bit_len() / size + 4, 0);
        while weight == 0 || rows.iter().filter(|row| !row[0].is_zero()).count() > 1 {
            rows.iter_mut().for_each(|row| row[0] <<= step);
            weight += step;
            step = weight / 4 + 8;
            reduce_gradually(&mut rows, size + 1, pulse)?;
        }

        let place =
            rows.iter().position(|row| !row[0].is_zero()).ok_or_else(|| Error::internal("a lost row"))?;
        let other = rows.remove(place);
        let attaining = other[1..].iter().map(|entry| entry * other[0].signum()).collect();
        self.basis = rows.into_iter().map(|mut row| row.split_off(1)).collect();
        self.forms.push(Form { weights, values, least, attaining });
        Ok(index)
    }

    /// The exponents of all the rows, in the sum of them that is X·A/d. Its y is given.
    pub fn exponents_of_rows(&self, solution: &[IBig], of_spares: &[IBig]) -> Vec<IBig> {
        let mut exponents = vec![IBig::ZERO; self.row_count];
        for (spare, exponent) in self.spares.iter().zip(of_spares) {
            spare.iter().for_each(|&(row, factor)| exponents[row] += exponent * factor);
        }
        let negated: Vec<IBig> = of_spares.iter().map(|exponent| -exponent).collect();
        let rest = sum(solution, &combination(&negated, &self.solutions));
        for (row, scaled) in self.solver.chosen_rows().zip(rest) {
            exponents[row] = scaled / &self.solver.denominator;
        }
        exponents
    }

    /// A short y such that Σ yⱼ·Xⱼ agrees with this X modulo d. X belongs to a row in the lattice of the relations, and `rounding`
    /// to the basis.
    pub fn short_match(&self, solution: &[IBig], rounding: &Rounding) -> Vec<IBig> {
        let mut found = vec![IBig::ZERO; self.spares.len()];
        for form in &self.forms {
            let difference = weighted_sum(&form.weights, solution) - dot(&found, &form.values);
            let factor = IBig::from(difference.rem_euclid(&self.solver.denominator)) / &form.least;
            found = combination(&[IBig::ONE, factor], &[found, form.attaining.clone()]);
        }
        sum(&found, &combination(&rounding.correction(&found), &self.basis))
    }
}
