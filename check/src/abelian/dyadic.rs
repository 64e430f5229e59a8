//! Establishes tests at a prime ideal 𝔭 above 2, in the completion of a piece itself.
//!
//! They are the homomorphisms from (1 + 𝔭)/(1 + 𝔭ᵐ) to Z/d, so they kill every d-th power, whatever m is. In the special case of
//! Grunwald and Wang they do not kill β^(d/2), unless one of −1, β and −β is a square in that completion.

use classbound_arith::matrix::combination;
use classbound_arith::modular::{Quotient, Ring, Word};
use classbound_arith::{Error, Phase, Watch};
use classbound_field::integers::{Fraction, Prime};
use dashu_int::{IBig, UBig};

use super::AbelianPiece;
use super::embedding::Embedding;
use crate::ray::Local;
use crate::{AnyPrime, Maximal, Powers, ProvedPrime, kernel_of};

/// The homomorphisms from the units at 𝔭 to Z/2ᵏ.
struct Symbols {
    local: Local,
    ring: Word,
    /// The values of each homomorphism on the generators of the local group.
    forms: Vec<Vec<u64>>,
}

impl Symbols {
    fn new(order: &Maximal, modulus: u64, watch: Watch<'_>) -> Result<Self, Error> {
        let integers = order.integers();
        let kind = integers.field().ideals_above(2, integers.degree() as u32)?[0];
        let two = ProvedPrime::new(&2_u8.into(), false, watch)?;
        let found = Prime::found_above(integers, 2, kind.residue_degree)?.into_iter().next();
        let prime = found.map(|found| AnyPrime::new(order, &two, found.generator().clone())).transpose()?;
        let prime = prime.flatten().ok_or_else(|| Error::internal("a prime ideal above 2"))?;

        // A unit that is 1 modulo this power of 𝔭 is a d-th power, so a higher power gives no more tests.
        let local =
            Local::new(order, prime, kind.ramification as usize * (modulus.ilog2() as usize + 1) + 1)?;
        let (relations, ring) = (local.wild_relations()?, Word(modulus));
        watch.pulse(Phase::ClassGroup)?;

        let column = |place: usize| relations.iter().map(|row| ring.residue(&row[place]).into()).collect();
        let columns: Vec<Vec<UBig>> = (0..relations.len()).map(column).collect();
        let mut forms: Vec<Vec<u64>> = kernel_of(&columns, &vec![modulus.into(); relations.len()])
            .iter()
            .map(|form| form.iter().map(|value| ring.residue(value)).collect())
            .collect();
        forms.retain(|form| form.iter().any(|&value| value != 0));
        Ok(Self { local, ring, forms })
    }

    fn of(&self, product: &Powers) -> Result<Vec<u64>, Error> {
        let coordinates = self.local.wild_coordinates(&self.local.residue_of(product))?;
        let coordinates: Vec<u64> = coordinates.iter().map(|entry| self.ring.residue(entry)).collect();
        Ok(self.forms.iter().map(|form| self.ring.dot(form, &coordinates)).collect())
    }
}

/// Whether one of these integers is a square in the completion of an abelian field at 2.
pub(super) fn has_square(order: &Maximal, numbers: &[i8], watch: Watch<'_>) -> Result<bool, Error> {
    let symbols = Symbols::new(order, 2, watch)?;
    for &number in numbers {
        let element = order.integers().integer(number.into());
        let has_even_valuation = symbols.local.prime.split_off(&element).0.is_multiple_of(2);
        if has_even_valuation && !symbols.of(&vec![(element.into(), IBig::ONE)])?.contains(&1) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The tests of one piece.
pub(super) struct Dyadic {
    embedding: Embedding,
    symbols: Symbols,
}

impl Dyadic {
    pub fn new(piece: &AbelianPiece<'_>, order: Maximal, watch: Watch<'_>) -> Result<Self, Error> {
        let embedding = Embedding::new(piece, order, watch)?;
        Ok(Self { symbols: Symbols::new(&embedding.order, piece.piece.denominator, watch)?, embedding })
    }

    /// The tests of a product in the member at a place.
    pub fn of(&self, member: usize, product: &Powers) -> Result<Vec<u64>, Error> {
        let in_piece = |(element, exponent): &(Fraction, IBig)| {
            let exponent = Some(self.symbols.ring.residue(exponent)).filter(|&exponent| exponent != 0)?;
            let numerator = combination(&element.numerator, &self.embedding.images[member]);
            Some((Fraction { numerator, denominator: element.denominator.clone() }, exponent.into()))
        };
        self.symbols.of(&product.iter().filter_map(in_piece).collect())
    }
}
