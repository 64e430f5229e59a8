//! Establishes a ring of integers for a piece itself, and the image in it of each member's.
//!
//! The images are proposed from their residues. A linear map φ with φ(1) = 1 and φ(α·ω) = φ(α)·φ(ω) for each ω of a basis is a
//! homomorphism. So φ(α) is a conjugate of α, and one prime ideal where the conjugates differ shows which.

use classbound_arith::integer::Remainders;
use classbound_arith::matrix::{combination, reduced_rows, transposed};
use classbound_arith::modular::{Quotient, Ring};
use classbound_arith::{Error, Phase, Watch};
use classbound_field::integers::{Element, Integers};
use dashu_int::{IBig, UBig};

use super::AbelianPiece;
use super::compositum::{LARGE_PRIME, Roots};
use crate::Maximal;
use crate::subfields::Member;

/// The bases are reduced, so the coordinates are short. Nearly always one prime gives them.
const MOST_PRIMES: usize = 16;

pub(super) struct Embedding {
    pub order: Maximal,
    /// For each member, the images of its basis.
    pub images: Vec<Vec<Element>>,
}

fn conjugates_of(piece: &AbelianPiece<'_>, member: &Member<'_>, split: &Roots) -> Vec<u64> {
    let characters = &piece.family.compositum.characters;
    split.conjugates(characters, &characters.cyclic[member.place])
}

/// For each of these roots, the residues of a basis. `None` if the prime divides its index.
fn values(integers: &Integers, split: &Roots, roots: &[u64]) -> Result<Option<Vec<Vec<u64>>>, Error> {
    roots.iter().map(|&root| integers.values_at(split.field, root)).collect()
}

/// The residues of a basis of the piece under each element of its group, of which the first is 1.
fn values_in_piece(
    piece: &AbelianPiece<'_>,
    integers: &Integers,
    split: &Roots,
) -> Result<Option<Vec<Vec<u64>>>, Error> {
    let characters = &piece.family.compositum.characters;
    let mut roots = vec![0; piece.piece.degree()];
    for character in piece.generating_characters() {
        let conjugates = split.conjugates(characters, &character);
        for (root, label) in roots.iter_mut().zip(characters.labels(&character, &piece.elements)) {
            *root = split.field.add(root, &conjugates[label]);
        }
    }
    values(integers, split, &roots)
}

/// The coordinates of the members' bases modulo a prime, one after another.
fn residues_of_images(
    piece: &AbelianPiece<'_>,
    mut rows: Vec<Vec<u64>>,
    split: &Roots,
) -> Result<Option<Vec<u64>>, Error> {
    for member in &piece.piece.members {
        let conjugates = conjugates_of(piece, member, split);
        let Some(own) = values(member.subfield.order.integers(), split, &conjugates)? else {
            return Ok(None);
        };
        rows.iter_mut().zip(&member.labels).for_each(|(row, &label)| row.extend(&own[label]));
    }
    let (solved, pivots) = reduced_rows(&split.field, rows)?;
    Ok(pivots
        .into_iter()
        .eq(0..piece.piece.degree())
        .then(|| transposed(&solved)[piece.piece.degree()..].concat()))
}

/// Whether these images give the member's own embedding. `residues` are those of the piece's basis at the split prime ideal.
fn is_inclusion(
    (piece, member): (&AbelianPiece<'_>, &Member<'_>),
    images: &[Element],
    integers: &Integers,
    (split, residues): (&Roots, &[u64]),
) -> bool {
    let own = member.subfield.order.integers();
    let (alpha, _) = own.element(&[IBig::ZERO, IBig::ONE], &UBig::ONE);
    let image = combination(&alpha, images);
    let times_image = integers.matrix_of(&image);
    let commutes = |(product, factor): (&Element, &Element)| {
        combination(product, images) == combination(factor, &times_image)
    };

    let conjugates = conjugates_of(piece, member, split);
    let residue =
        split.field.dot(&Vec::from_iter(image.iter().map(|entry| split.field.residue(entry))), residues);
    images[0] == integers.one().numerator
        && own.matrix_of(&alpha).iter().zip(images).all(commutes)
        && residue == conjugates[0]
        && !conjugates[1..].contains(&residue)
}

impl Embedding {
    pub fn new(piece: &AbelianPiece<'_>, order: Maximal, watch: Watch<'_>) -> Result<Self, Error> {
        let polynomial = piece.polynomial(watch)?;
        let (integers, degree) = (order.integers(), piece.piece.degree());
        if *integers.field().polynomial() != polynomial {
            return Err(Error::internal("the integers of another subfield"));
        }

        let mut known =
            Remainders::new(degree * piece.piece.members.iter().map(Member::degree).sum::<usize>());
        for split in &piece.family.compositum.splits(LARGE_PRIME, 1, MOST_PRIMES, watch)? {
            watch.pulse(Phase::Order)?;
            let Some(rows) = values_in_piece(piece, integers, split)? else { continue };
            let at_one = rows[0].clone();
            let Some(residues) = residues_of_images(piece, rows, split)? else { continue };
            known.learn(split.field.0, &residues);

            let coordinates = known.clone().nearest_to_zero();
            let mut elements = coordinates.chunks(degree).map(<[IBig]>::to_vec);
            let of_member = |member: &Member<'_>| {
                let images: Vec<Element> = elements.by_ref().take(member.degree()).collect();
                is_inclusion((piece, member), &images, integers, (split, &at_one)).then_some(images)
            };
            if let Some(images) = piece.piece.members.iter().map(of_member).collect() {
                return Ok(Self { order, images });
            }
        }
        Err(Error::limit("the integers of a subfield have too long coordinates"))
    }
}
