//! A generator for each relation of a factor base on a few of its ideals, and the units, all as products of the relations.
//!
//! That is how PARI keeps a class group. Only the generators that peeling leaves are solved for; the other ideals are sums of those.

use classbound_arith::matrix::{Hermite, Planes};
use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, Phase, Watch};
use classbound_check::{Divisor, Group, Ideals, Quotient};
use dashu_base::DivEuclid;
use dashu_int::{IBig, UBig};

use super::lattice::presentation;
use super::{RowExponents, UnitLattice};

/// PARI multiplies an ideal by powers of about this many ideals from the front of its base, until the product is smooth.
const MULTIPLIERS: usize = 8;

/// Each product in here has passed the checker, with the divisor that is stated.
pub struct GeneratorTable {
    /// The base, as places in the group's list. The first k generate the class group.
    pub ideals: Vec<usize>,
    /// For each ideal, exponents of the first k. For those k, they are the Hermite form of all their relations. Any later
    /// ideal is principal once it is multiplied by these powers.
    pub relations: Vec<Vec<IBig>>,
    /// For each of those principal ideals, the exponents of the group's relations in a generator.
    pub generators: Vec<Vec<IBig>>,
    /// The same for each unit of the lattice.
    pub units: Vec<Vec<IBig>>,
}

/// The class group as Zᵗ modulo the orders of all the cyclic factors of its parts.
struct Classes<'a> {
    group: &'a Group,
    orders: Vec<UBig>,
    exponent: UBig,
}

impl<'a> Classes<'a> {
    fn new(group: &'a Group) -> Self {
        Self {
            group,
            orders: group.parts().iter().flat_map(|part| part.orders()).cloned().collect(),
            exponent: group.parts().iter().map(|part| &part.orders()[0]).product(),
        }
    }

    /// After `offset` zeros, the coordinates of an ideal.
    fn of(&self, ideal: usize, offset: usize) -> Vec<IBig> {
        let coordinates = self.group.parts().iter().flat_map(|part| self.group.class(part, ideal));
        std::iter::repeat_n(UBig::ZERO, offset).chain(coordinates).map(IBig::from).collect()
    }

    /// The lattice of the orders, after `offset` more places.
    fn lattice(&self, offset: usize) -> Hermite {
        let size = offset + self.orders.len();
        let mut lattice = Hermite::new(size, &self.exponent);
        for (place, order) in (offset..).zip(&self.orders) {
            let mut vector = vec![IBig::ZERO; size];
            vector[place] = order.clone().into();
            lattice.insert(vector);
        }
        lattice
    }

    /// Moves ideals that generate to the front, and counts them.
    fn bring_forward(&self, ideals: &mut [usize]) -> Result<usize, Error> {
        let mut lattice = self.lattice(0);
        let mut count = 0;
        for place in 0..ideals.len() {
            let index = lattice.index();
            if index.is_one() {
                break;
            }
            lattice.insert(self.of(ideals[place], 0));
            if lattice.index() < index {
                ideals[count..=place].rotate_right(1);
                count += 1;
            }
        }
        lattice
            .index()
            .is_one()
            .then_some(count)
            .ok_or_else(|| Error::internal("a base that does not generate"))
    }

    /// The Hermite form of the pairs of exponents of these ideals, and of the class that they give.
    fn graph(&self, ideals: &[usize]) -> Vec<Vec<IBig>> {
        let mut lattice = self.lattice(ideals.len());
        for (place, &ideal) in ideals.iter().enumerate() {
            let mut vector = self.of(ideal, ideals.len());
            vector[place] = IBig::ONE;
            lattice.insert(vector);
        }
        lattice.into_rows()
    }
}

/// Reduces the first entries of a vector by rows whose first entries are triangular. The rest is carried along.
fn reduce(vector: &mut [IBig], rows: &[Vec<IBig>]) {
    for (place, row) in rows.iter().enumerate().rev() {
        let quotient = (&vector[place]).div_euclid(&row[place]);
        if !quotient.is_zero() {
            vector.iter_mut().zip(row).for_each(|(ours, theirs)| *ours -= &quotient * theirs);
        }
    }
}

/// The first `count` ideals but the inert ones. In front stand some with no small relation among them.
fn base(ideals: &Ideals, count: usize) -> Vec<usize> {
    let integers = ideals.integers();
    let ideal = |place: usize| &ideals.all()[place];
    let is_multiplier = |&place: &usize| {
        let prime = ideal(place).prime();
        ideals.above(prime)[0] as usize == place
            && ideal(place).residue_degree() == 1
            && integers.discriminant() % prime != 0
    };
    let multipliers: Vec<usize> = (0..count).filter(is_multiplier).take(MULTIPLIERS).collect();
    let is_other =
        |place: &usize| !multipliers.contains(place) && ideal(*place).residue_degree() < integers.degree();
    multipliers.iter().copied().chain((0..count).filter(is_other)).collect()
}

/// Finds the exponents of the rows in a generator.
struct Solutions<'a> {
    group: &'a Group,
    quotient: &'a Quotient,
    rows: &'a RowExponents,
    /// The first k ideals.
    front: &'a [usize],
    watch: Watch<'a>,
}

impl Solutions<'_> {
    fn divisor(&self, ideal: Option<usize>, exponents: &[IBig]) -> Divisor {
        let own = ideal.map(|ideal| (ideal, IBig::ONE));
        self.front.iter().copied().zip(exponents.iter().cloned()).chain(own).collect()
    }

    /// The exponents of the first k ideals, and after them those of the rows.
    fn extended(&self, ideal: Option<usize>, exponents: &[IBig]) -> Result<Vec<IBig>, Error> {
        Ok([exponents, &self.rows.of(self.group, &self.divisor(ideal, exponents), self.watch)?].concat())
    }

    /// The relation and its generator, from such an extended vector.
    fn checked(
        &self,
        ideal: Option<usize>,
        mut extended: Vec<IBig>,
    ) -> Result<(Vec<IBig>, Vec<IBig>), Error> {
        self.watch.pulse(Phase::Units)?;
        let of_rows = extended.split_off(self.front.len());
        let generator = self.quotient.product_with_divisor(&of_rows, &self.divisor(ideal, &extended))?;
        Ok((extended, generator))
    }
}

impl GeneratorTable {
    /// For the ideals of norm up to `limit`, which is within the base. `None` if the relations are too few.
    pub fn new(
        group: &Group,
        lattice: Option<&UnitLattice>,
        limit: u64,
        watch: Watch<'_>,
    ) -> Result<Option<Self>, Error> {
        let Some(rows) = &RowExponents::new(group, lattice, watch)? else { return Ok(None) };
        let (listed, quotient) = presentation(group)?;
        let classes = Classes::new(group);
        let mut ideals = base(listed, group.ideals_up_to(limit).len());
        let count = classes.bring_forward(&mut ideals)?;
        let (front, later) = ideals.split_at(count);

        let graph = classes.graph(front);
        let solutions = Solutions { group, quotient, rows, front, watch };
        let hermite = graph[..count].iter().try_par_map(|row| solutions.extended(None, &row[..count]))?;

        let of_generator = |&generator: &u32| {
            let mut vector = classes.of(generator as usize, count);
            reduce(&mut vector, &graph);
            solutions.extended(Some(generator as usize), &vector[..count])
        };
        let of_generators: Vec<Vec<IBig>> = quotient.peeled().generators.iter().try_par_map(of_generator)?;

        let of_generators = Planes::new(&of_generators);
        let of_later = |&ideal: &usize| {
            let mut extended = of_generators.combination(&quotient.peeled().expression(ideal));
            reduce(&mut extended, &hermite);
            solutions.checked(Some(ideal), extended)
        };
        let of_front = hermite.iter().try_par_map(|extended| solutions.checked(None, extended.clone()))?;
        let (relations, generators) = of_front.into_iter().chain(later.iter().try_par_map(of_later)?).unzip();

        let nothing = vec![IBig::ZERO; quotient.peeled().generators.len()];
        let unit = |of_spares: &Vec<IBig>| {
            quotient.product_with_divisor(&rows.kernel.exponents_of_rows(&nothing, of_spares), &[])
        };
        let units =
            lattice.iter().flat_map(|lattice| &lattice.exponents).map(unit).collect::<Result<_, _>>()?;
        Ok(Some(Self { ideals, relations, generators, units }))
    }
}
