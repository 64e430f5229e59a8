//! Establishes the pieces of the field at a prime p, and the relation of each.
//!
//! Write the group as P × Q, with P the Sylow subgroup. A *piece* is a subfield with the group P × C, for a cyclic quotient C
//! of Q. The p-part of the class group follows from those of the pieces by counting, and in a piece the denominator d is a
//! power of p.

use classbound_arith::integer::word::gcd;
use classbound_arith::parallel::Parallel;
use classbound_arith::{Error, Polynomial, Watch};

use super::characters::{Characters, Tuple};
use super::{Family, valuation};
use crate::subfields::{Conjugation, Member, Piece, Term};

/// A piece with the structure that only an abelian one has.
pub struct AbelianPiece<'a> {
    pub(super) family: &'a Family,
    pub(super) piece: Piece<'a>,
    /// One element of the group for each automorphism. The first is 1.
    pub(super) elements: Vec<Tuple>,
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

/// Complex conjugation turns the labels of each member that is not real by half.
fn complex_conjugation(members: &[Member<'_>]) -> Conjugation {
    let turn = |member: &Member<'_>| if member.subfield.is_real() { 0 } else { member.degree() / 2 };
    let imaginary = members.iter().find(|member| !member.subfield.is_real());
    let is_first = |&element: &usize| imaginary.is_none_or(|member| member.labels[element] < turn(member));
    let on_labels = |member: &Member<'_>| {
        (0..member.degree()).map(|label| (label + turn(member)) % member.degree()).collect()
    };
    Conjugation {
        places: (0..members[0].labels.len()).filter(is_first).collect(),
        on_labels: members.iter().map(on_labels).collect(),
    }
}

impl<'a> AbelianPiece<'a> {
    /// The cyclic subfields of degree prime to p whose coefficient in the Brauer relation of Q is not 0: the place of each, and that coefficient.
    pub(super) fn bases(family: &Family, prime: u64) -> Vec<(usize, i64)> {
        let characters = &family.compositum.characters;
        let of_rest = characters.coefficients(|character| is_trivial(&characters.split(character, prime)[0]));
        of_rest.into_iter().enumerate().filter(|&(_, count)| count != 0).collect()
    }

    /// The pieces whose coefficient is not 0. There are none unless the prime is one of [the family's](Family::primes).
    pub fn all(family: &'a Family, prime: u64) -> Vec<Self> {
        if !family.primes().contains(&prime) {
            return Vec::new();
        }
        let (characters, roots) = (&family.compositum.characters, family.roots_of_unity());
        let of_sylow =
            characters.coefficients(|character| is_trivial(&characters.split(character, prime)[1]));

        // Each term of the relation is c·n/|P| times a norm, where n is the degree of its subfield.
        let size = prime.pow(valuation(prime, characters.count()) as u32);
        let numerator =
            |place: usize| of_sylow[place] * characters.order_of(&characters.cyclic[place]) as i64;
        let common =
            (0..of_sylow.len()).fold(size, |common, place| gcd(common, numerator(place).unsigned_abs()));
        let denominator = size / common;

        let piece = |(base, _): (usize, i64)| {
            let elements = elements_of(characters, prime, &characters.cyclic[base]);
            let member = |(place, character): (usize, &Tuple)| {
                let [inside, outside] =
                    characters.split(character, prime).map(|part| characters.place_of(&part));
                let weight = (numerator(inside) / common as i64).rem_euclid(denominator as i64) as u64;
                (outside == base && of_sylow[inside] != 0).then(|| Member {
                    place,
                    subfield: &family.subfields[place],
                    coefficient: of_sylow[inside],
                    labels: characters.labels(character, &elements),
                    translates: vec![0],
                    terms: vec![Term { shift: 0, weights: vec![(0, weight)] }],
                })
            };
            let members: Vec<Member<'a>> = characters.cyclic.iter().enumerate().filter_map(member).collect();

            // In a cyclic field each unit is a root of unity times a real one (Hasse). So V has no other roots than its members'.
            let roots_in_v =
                members.iter().map(|member| valuation(prime, member.subfield.roots)).max().unwrap_or(0);
            let piece = Piece {
                name: (family.tag, base),
                prime,
                denominator,
                common_denominator: 1,
                table: None,
                conjugations: vec![complex_conjugation(&members)],
                members,
                roots,
                own_roots: if prime == 2 { valuation(prime, roots) } else { roots_in_v },
                roots_in_v,
            };
            Self { family, piece, elements }
        };
        Self::bases(family, prime).into_iter().par_map(piece)
    }

    pub fn general(&self) -> &Piece<'a> {
        &self.piece
    }

    /// Independent characters that generate those of the piece. The sum of their α generates the piece as a field.
    pub(super) fn generating_characters(&self) -> Vec<Tuple> {
        let characters = &self.family.compositum.characters;
        let orders = characters.orders();
        let of_factor =
            |factor: usize| Vec::from_iter((0..orders.len()).map(|other| usize::from(other == factor)));
        let sylow =
            (0..orders.len()).filter(|&factor| orders[factor].is_multiple_of(self.piece.prime as usize));
        sylow.map(of_factor).chain([characters.cyclic[self.piece.name.1].clone()]).collect()
    }

    /// The minimal polynomial of the sum of the α of the generating characters.
    pub fn polynomial(&self, watch: Watch<'_>) -> Result<Polynomial, Error> {
        Ok(self.family.compositum.polynomials_of(&[self.generating_characters()], watch)?.remove(0))
    }
}
