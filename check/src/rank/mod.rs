//! Establishes the ℓ-rank of the class group, with no determinant.
//!
//! - **At most.** The ideals of the base generate. So the rank is at most the dimension that they span in F_ℓ^S modulo the divisors.
//! - **At least.** The elements whose divisors are multiples of ℓ span a space of dimension r + δ + (ℓ-rank) modulo ℓ-th powers. So k
//!   of them that are independent show that the rank is at least k − r − δ. This needs no hypothesis.

mod even;

use classbound_arith::integer::is_proved_prime;
use classbound_arith::matrix::{reduced_rows, transposed};
use classbound_arith::modular::Residues;
use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, Phase, Watch};
use classbound_field::integers::Tag;
use dashu_base::BitTest;
use dashu_int::UBig;

use crate::group::base_of;
use crate::parts::{self, Examined};
use crate::peeling::Peeled;
use crate::saturation;
use crate::{
    Assumptions, Effort, Generating, Group, Ideals, Index, Pulse, Relation, Step, Verdict, require_same_field,
};

/// The class group modulo its ℓ-th powers has this dimension, under the assumptions of the base.
pub struct Rank {
    prime: UBig,
    rank: usize,
    assumptions: Assumptions,
}

/// What the linear algebra starts from.
struct System<'a> {
    relations: &'a [&'a Relation],
    plan: &'a [Step],
    /// The length of the list, and how many ideals at its start make up the base.
    listed: usize,
    base_count: usize,
    /// The most generators that peeling may leave.
    widest: usize,
    pulse: Pulse<'a>,
}

/// What it finds.
struct Reduction {
    /// Ideals of the base that span all of it, modulo ℓ and the divisors.
    spanning: Vec<Index>,
    /// Exponents of the relations, in products whose divisors are multiples of ℓ.
    products: Vec<Vec<UBig>>,
}

impl System<'_> {
    /// For an odd ℓ. There are `spare` more products than spanning ideals, if there are that many.
    fn reduce_modulo(&self, prime: &UBig, spare: usize) -> Result<Reduction, Error> {
        let peeled = Peeled::new(self.relations, self.plan, self.listed, self.widest)?;
        if !(0..self.base_count).all(|ideal| peeled.holds(ideal)) {
            return Err(Error::internal("a rank that leaves out part of its base"));
        }
        let Examined { part, kernel } =
            parts::examine(&peeled.rows, peeled.generators.len(), prime, 1, spare, self.pulse)?;

        let classes: Vec<Vec<UBig>> = (0..self.base_count).par_map(|ideal| part.class(&peeled, ideal));
        let (_, spanning) = reduced_rows(&Residues(prime.clone()), transposed(&classes))?;
        let kernel = kernel.iter().take(spanning.len() + spare);
        let products = kernel.try_par_map(|vector| peeled.lift(self.relations, vector, prime))?;
        Ok(Reduction { spanning: spanning.into_iter().map(|ideal| ideal as Index).collect(), products })
    }
}

impl Rank {
    /// Where the two bounds do not meet, the verdict names the ideals that give the upper one.
    pub fn prove(
        generating: &Generating,
        prime: &UBig,
        ideals: &Ideals,
        (relations, plan): (&[&Relation], &[Step]),
        effort: Effort,
        watch: Watch<'_>,
    ) -> Result<Verdict<Self>, Error> {
        let pulse = || watch.pulse(Phase::ClassGroup);
        require_same_field(generating.field()?, ideals.integers().field())?;
        require_list(relations, ideals.tag)?;
        if !is_proved_prime(prime, &UBig::ONE, &pulse)? {
            return Err(Error::internal("a rank at a number that is not prime"));
        }

        let base_count = ideals.count_up_to(base_of(generating)?)?;
        let system = System {
            relations,
            plan,
            listed: ideals.all().len(),
            base_count,
            widest: effort.widest,
            pulse: &pulse,
        };
        let unit_dimension = saturation::unit_dimension(ideals, prime)?;
        let spare = effort.patience.div_ceil(prime.bit_len() - 1);
        let Reduction { spanning, products } = if *prime == UBig::from(2_u8) {
            system.reduce_modulo_two(unit_dimension + spare, ideals.integers().discriminant().bit_len())?
        } else {
            system.reduce_modulo(prime, unit_dimension + spare)?
        };

        let rank = spanning.len();
        let wanted = (unit_dimension + rank, spare);
        let is_reached =
            rank == 0 || saturation::are_independent((ideals, relations), &products, prime, wanted, &pulse)?;
        Ok(if is_reached {
            Verdict::Proved(Box::new(Self {
                prime: prime.clone(),
                rank,
                assumptions: generating.assumptions(),
            }))
        } else {
            Verdict::LacksRank(spanning)
        })
    }

    /// Where the whole group is known.
    pub fn of_group(group: &Group, prime: &UBig) -> Self {
        let rank = group.cyclic_orders().iter().filter(|&order| (order % prime).is_zero()).count();
        Self { prime: prime.clone(), rank, assumptions: group.generating().assumptions() }
    }

    pub fn prime(&self) -> &UBig {
        &self.prime
    }

    pub fn rank(&self) -> usize {
        self.rank
    }

    pub fn assumptions(&self) -> Assumptions {
        self.assumptions
    }
}

pub(crate) fn require_list(relations: &[&Relation], list: Tag) -> Result<(), Error> {
    let is_on_list = relations.iter().all(|relation| relation.list == list);
    is_on_list.then_some(()).ok_or_else(|| Error::internal("a divisor on another list"))
}
