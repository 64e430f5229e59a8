//! Establishes the pieces of the field at a prime p, and the relation of each.
//!
//! Write the group as P × Q, with P the Sylow subgroup. A *piece* is a subfield with the group P × C, for a cyclic quotient C
//! of Q. The p-part of the class group follows from those of the pieces by counting, and in a piece the denominator d is a
//! power of p.

use classbound_arith::integer::word::gcd;
use classbound_arith::{Error, Polynomial, Watch};
use rayon::prelude::*;

use super::characters::{Characters, Tuple};
use super::{Family, Subfield};

/// A cyclic subfield that the relation of a piece needs.
pub(super) struct Member<'a> {
    pub place: usize,
    pub characters: &'a Characters,
    pub subfield: &'a Subfield,
    /// c.
    pub coefficient: i64,
    /// The a in x^d = Π N(x)^a, modulo d.
    pub weight: u64,
    /// The label of each element of the piece's group.
    pub labels: Vec<usize>,
}

impl Member<'_> {
    pub fn character(&self) -> &[usize] {
        &self.characters.cyclic[self.place]
    }

    pub fn degree(&self) -> usize {
        self.subfield.field().polynomial().degree()
    }
}

pub(super) struct Piece<'a> {
    pub family: &'a Family,
    pub prime: u64,
    /// d.
    pub denominator: u64,
    /// The place of the field of C, and its c in the relation of Q.
    pub base: usize,
    pub multiplicity: i64,
    /// One element of the group for each automorphism. The first is 1.
    pub elements: Vec<Tuple>,
    pub members: Vec<Member<'a>>,
}

fn is_trivial(tuple: &[usize]) -> bool {
    tuple.iter().all(|&entry| entry == 0)
}

/// One element of the group for each automorphism of a piece.
fn elements_of(characters: &Characters, prime: u64, base: &[usize]) -> Vec<Tuple> {
    let all: Vec<Tuple> = characters.all().collect();
    let mut seen = std::collections::HashSet::new();
    let labelled = characters.labels(base, &all).into_iter().zip(all);
    labelled
        .filter(|(label, element)| seen.insert((*label, characters.split(element, prime)[0].clone())))
        .map(|pair| pair.1)
        .collect()
}

impl<'a> Piece<'a> {
    /// Those that count.
    pub fn all(family: &'a Family, prime: u64) -> Vec<Self> {
        let characters = &family.compositum.characters;
        let of_sylow =
            characters.coefficients(|character| is_trivial(&characters.split(character, prime)[1]));
        let of_rest = characters.coefficients(|character| is_trivial(&characters.split(character, prime)[0]));

        // Each term of the relation is c·n/|P| times a norm, where n is the degree of its subfield.
        let size = prime.pow(super::valuation(prime, characters.count()) as u32);
        let numerator =
            |place: usize| of_sylow[place] * characters.order_of(&characters.cyclic[place]) as i64;
        let common =
            (0..of_sylow.len()).fold(size, |common, place| gcd(common, numerator(place).unsigned_abs()));
        let denominator = size / common;

        let piece = |base: usize| {
            let elements = elements_of(characters, prime, &characters.cyclic[base]);
            let member = |(place, character): (usize, &Tuple)| {
                let [inside, outside] =
                    characters.split(character, prime).map(|part| characters.place_of(&part));
                (outside == base && of_sylow[inside] != 0).then(|| Member {
                    place,
                    characters,
                    subfield: &family.subfields[place],
                    coefficient: of_sylow[inside],
                    weight: (numerator(inside) / common as i64).rem_euclid(denominator as i64) as u64,
                    labels: characters.labels(character, &elements),
                })
            };
            let members = characters.cyclic.iter().enumerate().filter_map(member).collect();
            Self { family, prime, denominator, base, multiplicity: of_rest[base], elements, members }
        };
        (0..of_rest.len()).into_par_iter().filter(|&base| of_rest[base] != 0).map(piece).collect()
    }

    pub fn degree(&self) -> usize {
        self.elements.len()
    }

    /// They are independent. The sum of their α generates the piece.
    pub fn generating_characters(&self) -> Vec<Tuple> {
        let characters = &self.family.compositum.characters;
        let orders = characters.orders();
        let of_factor =
            |factor: usize| Vec::from_iter((0..orders.len()).map(|other| usize::from(other == factor)));
        let sylow = (0..orders.len()).filter(|&factor| orders[factor].is_multiple_of(self.prime as usize));
        sylow.map(of_factor).chain([characters.cyclic[self.base].clone()]).collect()
    }

    /// That sum is a root of it, and it has the piece's degree.
    pub fn polynomial(&self, watch: Watch<'_>) -> Result<Polynomial, Error> {
        Ok(self.family.compositum.polynomials_of(&[self.generating_characters()], watch)?.remove(0))
    }

    pub fn is_real(&self) -> bool {
        self.members.iter().all(|member| member.subfield.is_real())
    }

    pub fn unit_rank(&self) -> usize {
        if self.is_real() { self.degree() - 1 } else { self.degree() / 2 - 1 }
    }
}
