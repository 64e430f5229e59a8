//! Establishes a [`Reduction`] modulo 2, where a thousand divisors are worked on at once.
//!
//! Adding the divisor of a relation to a vector keeps its class. The plan says which to add, so that only generators are left. That is
//! checked of each vector, so nothing about the plan is taken on trust.

use classbound_arith::Error;
use classbound_arith::lanes::vectorised;
use classbound_arith::matrix::{BitEchelon, Bits, STRIP};
use classbound_arith::parallel::Parallel;
use dashu_int::UBig;

use super::{Reduction, System};
use crate::{Index, Relation};

/// The dense matrix has a bit where that of a class group has four bytes, so it may be this much wider.
const WIDER: usize = 4;
/// At this width it takes 2 GiB.
const WIDEST: usize = 1 << 17;

/// One vector of F₂^S in each bit.
struct Vectors(Vec<Bits>);

impl Vectors {
    #[inline(always)]
    fn add(&mut self, relation: &Relation, to: Bits) {
        for &(ideal, valuation) in relation.divisor() {
            if valuation % 2 != 0 {
                self.0[ideal as usize].add(&to);
            }
        }
    }
}

fn only(place: usize) -> Bits {
    let mut bits = Bits::default();
    bits.flip(place);
    bits
}

/// A column of the dense matrix.
#[derive(Clone, Copy)]
enum Column {
    Relation(usize),
    Ideal(usize),
}

impl System<'_> {
    /// Cancels the ideal of each pivot, from the last to the first. `used` hears which vectors got the pivot's relation.
    fn cancel(&self, vectors: &mut Vectors, mut used: impl FnMut(usize, Bits)) {
        vectorised(
            #[inline(always)]
            || {
                for &(ideal, relation) in self.plan.iter().rev() {
                    let holders = vectors.0[ideal as usize];
                    if let Some(relation) = relation.filter(|_| holders != Bits::default()) {
                        vectors.add(self.relations[relation], holders);
                        used(relation, holders);
                    }
                }
            },
        );
    }

    /// For each generator, its entries in some columns.
    fn strip(&self, columns: &[Column], generators: &[usize]) -> Result<Vec<Bits>, Error> {
        (self.pulse)()?;
        let mut vectors = Vectors(vec![Bits::default(); self.listed]);
        for (place, &column) in columns.iter().enumerate() {
            match column {
                Column::Relation(relation) => vectors.add(self.relations[relation], only(place)),
                Column::Ideal(ideal) => vectors.0[ideal].flip(place),
            }
        }
        self.cancel(&mut vectors, |_, _| {});

        let strip = generators.iter().map(|&generator| std::mem::take(&mut vectors.0[generator])).collect();
        let is_all = vectors.0.iter().all(|bits| *bits == Bits::default());
        is_all.then_some(strip).ok_or_else(|| Error::internal("an order of elimination"))
    }

    /// Completes sets of the remaining relations to products with even divisors, or fails.
    fn products(&self, remaining: &[usize], sets: &[Vec<Bits>]) -> Result<Vec<Vec<UBig>>, Error> {
        let mut vectors = Vectors(vec![Bits::default(); self.listed]);
        let mut holders = vec![Bits::default(); self.relations.len()];
        for (column, &relation) in remaining.iter().enumerate() {
            for (place, _) in
                sets.iter().enumerate().filter(|(_, set)| set[column / STRIP].get(column % STRIP))
            {
                holders[relation].flip(place);
            }
            vectors.add(self.relations[relation], holders[relation]);
        }
        self.cancel(&mut vectors, |relation, bits| holders[relation].add(&bits));

        if !vectors.0.iter().all(|bits| *bits == Bits::default()) {
            return Err(Error::internal("a vector outside a kernel"));
        }
        let exponents = |place: usize| holders.iter().map(|bits| u8::from(bits.get(place)).into()).collect();
        Ok((0..sets.len()).par_map(exponents))
    }

    /// There are `spare` more products than spanning ideals, unless those are more than a class number has room for.
    pub(super) fn reduce_modulo_two(&self, spare: usize, most_rank: usize) -> Result<Reduction, Error> {
        let generators: Vec<usize> =
            self.plan.iter().filter(|step| step.1.is_none()).map(|step| step.0 as usize).collect();
        let mut is_pivot = vec![false; self.relations.len()];
        self.plan.iter().filter_map(|step| step.1).for_each(|relation| is_pivot[relation] = true);
        let remaining: Vec<usize> = (0..is_pivot.len()).filter(|&relation| !is_pivot[relation]).collect();
        if generators.len().max(remaining.len() / 2) > self.widest.saturating_mul(WIDER).min(WIDEST) {
            return Err(Error::limit("the matrix of relations is too large"));
        }

        // The relations come first. So an ideal gets a pivot only if they and the ideals before it do not span it.
        let of_relations = remaining.iter().copied().map(Column::Relation);
        let columns: Vec<Column> = of_relations.chain((0..self.base_count).map(Column::Ideal)).collect();
        let strips = columns.chunks(STRIP).try_par_map(|columns| self.strip(columns, &generators))?;
        let echelon = BitEchelon::new(strips, self.pulse)?;
        let of_ideals = echelon.pivots.iter().filter_map(|column| column.checked_sub(remaining.len()));
        let spanning: Vec<Index> = of_ideals.map(|ideal| ideal as Index).collect();

        let wanted =
            if (1..=most_rank).contains(&spanning.len()) { (spanning.len() + spare).min(STRIP) } else { 0 };
        let sets: Vec<Vec<Bits>> =
            (0..wanted as u64).par_map(|seed| echelon.dependency(remaining.len(), seed));
        Ok(Reduction { spanning, products: self.products(&remaining, &sets)? })
    }
}
