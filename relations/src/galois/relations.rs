//! Finds the Brauer relation and the norm relations of some subgroups, each given by the labels of its cosets.

use std::collections::HashSet;

use classbound_arith::matrix::reduced_rows;
use classbound_arith::modular::{Quotient, Ring, Word};
use classbound_check::galois::{BrauerRelation, NormRelation, NormTerm};
use classbound_check::subfields::{Span, deep_modulus};

use super::subgroups::{firsts, inverses};

/// The coefficients are found modulo this prime, and are far smaller.
const FIELD: Word = Word((1 << 55) - 55);
const LARGEST_COEFFICIENT: i64 = 1 << 12;

/// It takes the earliest subgroups that it can, and gives the others the coefficient 0.
pub fn brauer_relation(table: &[Vec<usize>], members: &[Vec<usize>]) -> Option<BrauerRelation> {
    let cosets: Vec<Vec<usize>> = members.iter().map(|labels| firsts(labels)).collect();
    let equation = |(element, row): (usize, &Vec<usize>)| {
        let fixed = |(labels, firsts): (&Vec<usize>, &Vec<usize>)| {
            firsts.iter().filter(|&&g| labels[row[g]] == labels[g]).count() as u64
        };
        Vec::from_iter(members.iter().zip(&cosets).map(fixed).chain([if element == 0 {
            table.len() as u64
        } else {
            0
        }]))
    };
    let equations: HashSet<Vec<u64>> = table.iter().enumerate().map(equation).collect();
    let (solved, pivots) = reduced_rows(&FIELD, equations.into_iter().collect()).ok()?;
    (!pivots.contains(&members.len())).then_some(())?;

    (1..LARGEST_COEFFICIENT).find_map(|denominator| {
        let mut numerators = vec![0; members.len()];
        for (row, &pivot) in solved.iter().zip(&pivots) {
            let numerator = FIELD.lift(&FIELD.mul(&row[members.len()], &(denominator as u64)));
            numerators[pivot] =
                i64::try_from(numerator).ok().filter(|numerator| numerator.abs() <= LARGEST_COEFFICIENT)?;
        }
        Some(BrauerRelation { numerators, denominator })
    })
}

/// The ideal of the group ring that some norms generate, modulo a high power of a prime.
#[derive(Clone)]
pub(super) struct NormIdeal {
    prime: u64,
    span: Span,
    /// Each g·N·b that has made it grow, with its coefficients.
    generators: Vec<(NormTerm, Vec<u64>)>,
}

impl NormIdeal {
    pub fn new(order: usize, prime: u64) -> Self {
        Self { prime, span: Span::new(prime, deep_modulus(prime), order), generators: Vec::new() }
    }

    /// Says whether it has grown.
    pub fn add(&mut self, table: &[Vec<usize>], member: usize, labels: &[usize]) -> bool {
        let (cosets, inverses, before) = (firsts(labels), inverses(table), self.generators.len());
        let mut seen = HashSet::new();
        for (&inverse, &left) in
            cosets.iter().flat_map(|inverse| cosets.iter().map(move |left| (inverse, left)))
        {
            let vector =
                Vec::from_iter(table.iter().map(|row| u64::from(labels[row[inverse]] == labels[left])));
            if seen.insert(vector.clone()) && self.span.insert(vector.clone()) {
                let term = NormTerm { member, left, right: inverses[inverse], weight: 0 };
                self.generators.push((term, vector));
            }
        }
        self.generators.len() > before
    }

    pub fn holds(&self, integer: u64, order: usize) -> bool {
        !self.span.clone().insert((0..order).map(|element| if element == 0 { integer } else { 0 }).collect())
    }

    /// The relation with the least d.
    fn relation(self, order: usize) -> Option<NormRelation> {
        let (modulus, width) = (deep_modulus(self.prime), order + 1 + self.generators.len());
        let unit = |place: usize| Vec::from_iter((0..width).map(|other| u64::from(other == place)));
        // Beside each sum stand the multiple of 1 that was taken from it, and its factors.
        let mut span = Span::new(self.prime, modulus, width);
        for (number, (_, vector)) in self.generators.iter().enumerate() {
            span.insert([vector, &unit(order + 1 + number)[order..]].concat());
        }
        span.insert([&[modulus - 1], &unit(order)[1..]].concat());

        let (&denominator, weights) = span.row(order)?.split_first()?;
        let terms =
            self.generators.into_iter().zip(weights).map(|((term, _), &weight)| NormTerm { weight, ..term });
        let is_exact_enough = self.prime * denominator * denominator <= modulus;
        is_exact_enough.then(|| NormRelation {
            prime: self.prime,
            denominator,
            terms: terms.filter(|term| term.weight != 0).collect(),
        })
    }
}

pub fn norm_relation(table: &[Vec<usize>], members: &[Vec<usize>], prime: u64) -> Option<NormRelation> {
    let mut ideal = NormIdeal::new(table.len(), prime);
    for (member, labels) in members.iter().enumerate() {
        ideal.add(table, member, labels);
    }
    ideal.relation(table.len())
}
