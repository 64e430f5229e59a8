//! Establishes a group that is a quotient of a subgroup of the class group of a piece.
//!
//! Let the norm of an ideal to each member be (αᵢ)·Π gⱼ^eⱼ. Its *image* is all the exponents e, with the tests of Π αᵢ^aᵢ. That
//! is taken modulo the images of the units and of the relations gⱼ^dⱼ = (γⱼ). A principal ideal (x) has the image 0, as the
//! product is then x^d up to a unit of V. So this is a homomorphism on the class group.

use std::collections::{BTreeMap, BTreeSet};

use classbound_arith::random::Places;
use classbound_arith::{Error, Phase, Watch};
use dashu_int::{IBig, UBig};
use rayon::prelude::*;

use super::compositum::Split;
use super::piece::{Member, Piece};
use super::span::Span;
use super::tested::Tested;
use super::{Supplier, valuation};
use crate::{Generated, Ideal};

/// After so many primes in a row whose ideals add nothing, the tests are taken to be too few.
const MOST_IDLE_PRIMES: usize = 10;
/// Above each prime, so many more ideals are taken than the order lacks factors p.
const SPARE_IDEALS: i64 = 2;

/// The group of the images: first the exponents in each member, then the tests.
struct Images<'a> {
    piece: &'a Piece<'a>,
    tested: &'a Tested<'a>,
    /// A power of p that kills the p-part of that group.
    modulus: u64,
    /// The place of each member's first exponent, and then that of the first test.
    starts: Vec<usize>,
}

/// What one member adds to an image: exponents, and symbols modulo d.
type Term = (Vec<UBig>, Vec<u64>);

impl<'a> Images<'a> {
    fn new(piece: &'a Piece<'a>, tested: &'a Tested<'a>) -> Result<Self, Error> {
        let exponents = piece.members.iter().filter_map(|member| member.subfield.cyclic_orders.first());
        let depth = exponents.map(|exponent| valuation(piece.prime, exponent.clone())).max().unwrap_or(0);
        let modulus =
            piece.prime.checked_pow(depth as u32).and_then(|power| power.checked_mul(piece.denominator));
        let modulus = modulus
            .filter(|&modulus| modulus < 1 << 62)
            .ok_or_else(|| Error::limit("a subfield has too long a cyclic factor"))?;

        let mut starts = vec![0];
        for member in &piece.members {
            starts.push(starts[starts.len() - 1] + member.subfield.cyclic_orders.len());
        }
        Ok(Self { piece, tested, modulus, starts })
    }

    fn first_test(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    fn width(&self) -> usize {
        self.first_test() + self.tested.units[0].len()
    }

    /// Adds exponents of a member, and a multiple of some symbols.
    fn add(&self, span: &Span, image: &mut [u64], member: usize, (exponents, symbols): &Term, weight: u64) {
        for (entry, exponent) in image[self.starts[member]..].iter_mut().zip(exponents) {
            *entry = exponent % self.modulus;
        }
        span.add_multiple(
            &mut image[self.first_test()..],
            weight * (self.modulus / self.piece.denominator),
            symbols,
        );
    }

    /// The images that stand for 0. `None` if a factor of some γ is no unit at a test.
    fn relations(&self) -> Result<Option<Span>, Error> {
        let mut span = Span::new(self.piece.prime, self.modulus, self.width());
        let mut insert = |member: usize, term: &Term, weight: u64| {
            let mut image = vec![0; self.width()];
            self.add(&span, &mut image, member, term, weight);
            span.insert(image);
        };
        for unit in &self.tested.units {
            insert(0, &(Vec::new(), unit.clone()), 1);
        }

        for (place, Member { subfield, weight, .. }) in self.piece.members.iter().enumerate() {
            let Some(lifts) = self.tested.values(place, subfield.lifts.iter())? else { return Ok(None) };
            for (factor, (order, symbols)) in subfield.cyclic_orders.iter().zip(lifts).enumerate() {
                let exponents = [vec![UBig::ZERO; factor], vec![order.clone()]].concat();
                insert(place, &(exponents, symbols), self.piece.denominator - weight);
            }
        }
        Ok(Some(span))
    }

    /// The terms of a member for the conjugates of a prime ideal under some elements, by label. `None` if they cannot be used.
    fn terms(
        &self,
        place: usize,
        split: &Split,
        elements: &[usize],
        supplier: &dyn Supplier,
    ) -> Result<Option<BTreeMap<usize, Term>>, Error> {
        let member = &self.piece.members[place];
        let (subfield, integers) = (member.subfield, member.subfield.order.integers());
        let roots = split.conjugates(member.characters, member.character());

        let labels: BTreeSet<usize> = elements.iter().map(|&element| member.labels[element]).collect();
        let mut norms = Vec::new();
        for &label in &labels {
            // The norm is the prime ideal below, where α is congruent to this root.
            let vanishing = integers.element(&[-IBig::from(roots[label]), IBig::ONE], &UBig::ONE).0;
            let norm = Ideal::generated(
                integers,
                &[integers.integer(split.field.0.into()).into(), vanishing.into()],
            )?;
            if norm.index() != split.field.0.into() {
                return Ok(None);
            }

            let powers = vec![(norm, IBig::ONE)];
            let generated = supplier.generated(member.place, &powers)?;
            generated.require_ideal(&subfield.order, &subfield.generators, &powers)?;
            norms.push(generated);
        }

        let symbols = self.tested.values(place, norms.iter().map(Generated::element))?;
        let exponents = norms.iter().map(|norm| norm.exponents().to_vec());
        Ok(symbols.map(|symbols| labels.into_iter().zip(exponents.zip(symbols)).collect()))
    }

    /// The images of the conjugates of a prime ideal under some elements. There are none if they cannot be used.
    fn of_conjugates(
        &self,
        span: &Span,
        split: &Split,
        elements: &[usize],
        supplier: &dyn Supplier,
    ) -> Result<Vec<Vec<u64>>, Error> {
        let terms = (0..self.piece.members.len())
            .into_par_iter()
            .map(|place| self.terms(place, split, elements, supplier));
        let Some(terms) = terms.collect::<Result<Option<Vec<_>>, Error>>()? else { return Ok(Vec::new()) };

        let image = |&element: &usize| {
            let mut image = vec![0; self.width()];
            for (place, member) in self.piece.members.iter().enumerate() {
                self.add(span, &mut image, place, &terms[place][&member.labels[element]], member.weight);
            }
            image
        };
        Ok(elements.par_iter().map(image).collect())
    }
}

impl Piece<'_> {
    /// The exponents of the cyclic orders of the p-part, once the images of ideals above these primes reach its upper bound.
    pub fn group_of_size(
        &self,
        upper_bound: i64,
        (tested, primes): (&Tested<'_>, &[Split]),
        supplier: &dyn Supplier,
        watch: Watch<'_>,
    ) -> Result<Option<Vec<u32>>, Error> {
        if upper_bound == 0 {
            return Ok(Some(Vec::new()));
        }
        let images = Images::new(self, tested)?;
        let Some(relations) = images.relations()? else { return Ok(None) };

        let (mut span, mut generators, mut idle) = (relations.clone(), Vec::new(), 0);
        let (mut elements, mut random) = (Vec::from_iter(0..self.degree()), fastrand::Rng::with_seed(0));
        for split in primes {
            let lacking = upper_bound - (span.size() - relations.size());
            if lacking <= 0 || idle == MOST_IDLE_PRIMES {
                break;
            }
            random.permute(&mut elements);
            let chosen = &elements[..self.degree().min((lacking + SPARE_IDEALS) as usize)];

            let before = generators.len();
            for image in images.of_conjugates(&span, split, chosen, supplier)? {
                watch.pulse(Phase::ClassGroup)?;
                if span.insert(image.clone()) {
                    generators.push(image);
                }
            }
            idle = if generators.len() > before { 0 } else { idle + 1 };
        }

        match upper_bound - (span.size() - relations.size()) {
            ..0 => Err(Error::internal("a class group beyond its upper bound")),
            0 => Ok(Some(relations.quotient_exponents(&generators))),
            _ => Ok(None),
        }
    }
}
