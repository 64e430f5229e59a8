//! Establishes a group that is a quotient of a subgroup of the class group of a piece.
//!
//! For each term a·N·b of the norm relation, let N(b·𝔞) be (y)·Π gⱼ^eⱼ. The *image* of 𝔞 is all the exponents e, with the tests of Π a(y). That
//! is taken modulo the images of the units and, for each term apart, of the relations gⱼ^dⱼ = (γⱼ). A principal ideal (x) has the image 0, as the
//! product is then x^d up to a unit of V. So this is a homomorphism on the class group.

use std::collections::{BTreeMap, BTreeSet};

use classbound_arith::Error;
use classbound_arith::parallel::Parallel;
use dashu_int::{IBig, UBig};

use super::piece::{Member, Piece, Remedy, Split, Term};
use super::span::Span;
use super::tested::{Symbols, Test, Tested};
use super::{PrimePart, valuation};
use crate::{Assumptions, Generated, Ideal, IdealPowers};

/// The norms of some conjugates of a prime ideal to the members.
pub struct Norms {
    piece: (classbound_field::integers::Tag, usize),
    /// The ideals are those that these automorphisms take to the split one.
    automorphisms: Vec<usize>,
    /// For each member, its place and its prime ideals by label.
    members: Vec<(usize, BTreeMap<usize, IdealPowers>)>,
}

impl Norms {
    /// For each member, its place among the subfields and the ideals that it must write on its generators.
    pub fn questions(&self) -> Vec<(usize, Vec<&IdealPowers>)> {
        self.members.iter().map(|(place, ideals)| (*place, ideals.values().collect())).collect()
    }
}

/// The group of the images: first the exponents for each term, then the tests.
pub struct Bounded<'a> {
    tested: Tested<'a>,
    /// The exponent of p in it.
    upper_bound: i64,
    /// A power of p that kills the p-part of that group.
    modulus: u64,
    /// Each term with the number of its member, and the place of its first exponent.
    terms: Vec<(&'a Term, usize, usize)>,
    first_test: usize,
    /// The images that stand for 0, and those together with the `generators`.
    relations: Span,
    span: Span,
    generators: Vec<Vec<u64>>,
}

impl<'a> Piece<'a> {
    /// The upper bound, and the trivial lower one. `None` if these proposals do not serve.
    pub fn bounded(
        &'a self,
        (deep, conjugation): (&Split<'_>, usize),
        tests: &[Test<'a>],
        remedy: Option<&'a Remedy>,
    ) -> Result<Option<Bounded<'a>>, Error> {
        if remedy.is_some_and(|remedy| remedy.piece != self.name) {
            return Err(Error::internal("the remedy of another piece"));
        }
        let Some(quotient) = self.regulator_quotient(deep, conjugation)? else { return Ok(None) };
        let further = remedy.and_then(|remedy| remedy.tests.as_ref());
        let Some(tested) = Tested::new(self, tests, further)? else { return Ok(None) };

        let is_halved = remedy.is_some() && further.is_none();
        let upper_bound = tested.upper_bound(quotient)? - i64::from(is_halved);
        Bounded::new(tested, upper_bound)
    }
}

impl<'a> Bounded<'a> {
    /// `None` if a factor of some γ is no unit at a test.
    fn new(tested: Tested<'a>, upper_bound: i64) -> Result<Option<Self>, Error> {
        let piece = tested.piece;
        let (mut terms, mut first_test, mut depth) = (Vec::new(), 0, 0);
        // A trivial group needs no images.
        for (number, member) in piece.members.iter().enumerate().filter(|_| upper_bound > 0) {
            let orders = &member.subfield.cyclic_orders;
            depth =
                orders.first().map_or(depth, |exponent| valuation(piece.prime, exponent.clone()).max(depth));
            for term in &member.terms {
                terms.push((term, number, first_test));
                first_test += orders.len();
            }
        }
        let modulus =
            piece.prime.checked_pow(depth as u32).and_then(|power| power.checked_mul(piece.denominator));
        let modulus = modulus.filter(|&modulus| modulus < 1 << 62);
        let modulus = modulus.ok_or_else(|| Error::limit("a subfield has too long a cyclic factor"))?;

        let span = Span::new(piece.prime, modulus, first_test + tested.width());
        let mut this = Self {
            tested,
            upper_bound,
            modulus,
            terms,
            first_test,
            relations: span.clone(),
            span,
            generators: Vec::new(),
        };
        if upper_bound > 0 {
            let Some(relations) = this.images_of_zero()? else { return Ok(None) };
            (this.span, this.relations) = (relations.clone(), relations);
        }
        Ok(Some(this))
    }

    fn zero(&self) -> Vec<u64> {
        vec![0; self.first_test + self.tested.width()]
    }

    /// Adds a multiple of some values modulo d to the tests of an image.
    fn add_tests(&self, image: &mut [u64], factor: u64, values: &[u64]) {
        let denominator = self.tested.piece.denominator;
        self.span.add_multiple(
            &mut image[self.first_test..],
            factor % denominator * (self.modulus / denominator),
            values,
        );
    }

    /// Adds the tests of a(y) or of its inverse, from the symbols of y.
    fn add_term(
        &self,
        image: &mut [u64],
        (term, member): (&Term, usize),
        symbols: &Symbols,
        is_inverted: bool,
    ) {
        for &(automorphism, weight) in &term.weights {
            let factor = if is_inverted { self.tested.piece.denominator - weight } else { weight };
            self.add_tests(image, factor, &self.tested.of_conjugate(member, symbols, automorphism));
        }
    }

    fn images_of_zero(&self) -> Result<Option<Span>, Error> {
        let mut span = self.span.clone();
        for unit in &self.tested.units {
            let mut image = self.zero();
            self.add_tests(&mut image, 1, unit);
            span.insert(image);
        }

        let members = &self.tested.piece.members;
        let of_lifts = |(number, member): (usize, &Member<'_>)| {
            self.tested.symbols(number, member.subfield.lifts.iter())
        };
        let lifts = members.iter().enumerate().try_par_map(of_lifts)?.into_iter().collect::<Option<Vec<_>>>();
        let Some(lifts) = lifts else { return Ok(None) };
        for &(term, member, start) in &self.terms {
            for (factor, (order, lift)) in
                members[member].subfield.cyclic_orders.iter().zip(&lifts[member]).enumerate()
            {
                let mut image = self.zero();
                image[start + factor] = order % self.modulus;
                self.add_term(&mut image, (term, member), lift, true);
                span.insert(image);
            }
        }
        Ok(Some(span))
    }

    /// The exponent of p in the quotient of the two bounds.
    pub fn lacking(&self) -> i64 {
        self.upper_bound - (self.span.size() - self.relations.size())
    }

    /// The label at which α has its residue modulo N(b·𝔞), where the automorphism takes 𝔞 to the split ideal.
    fn label(&self, member: &Member<'_>, term: &Term, automorphism: usize) -> usize {
        member.labels[self.tested.piece.times(automorphism, term.shift)]
    }

    /// For the ideals that these automorphisms take to the split one. `None` if its prime divides an index.
    pub fn norms(&self, split: &Split<'_>, automorphisms: &[usize]) -> Result<Option<Norms>, Error> {
        let piece = self.tested.piece;
        piece.require_own(split)?;
        let of_member = |member: &Member<'_>| {
            let (integers, roots) = (member.subfield.order.integers(), (split.conjugates)(member.place));
            let met = member
                .terms
                .iter()
                .flat_map(|term| automorphisms.iter().map(move |&one| self.label(member, term, one)));

            let mut ideals = BTreeMap::new();
            for label in BTreeSet::from_iter(met) {
                let vanishing = integers.element(&[-IBig::from(roots[label]), IBig::ONE], &UBig::ONE).0;
                let norm = Ideal::generated(
                    integers,
                    &[integers.integer(split.field.0.into()).into(), vanishing.into()],
                )?;
                if norm.index() != split.field.0.into() {
                    return Ok(None);
                }
                ideals.insert(label, vec![(norm, IBig::ONE)]);
            }
            Ok(Some((member.place, ideals)))
        };
        let members = piece.members.iter().try_par_map(of_member)?.into_iter().collect::<Option<_>>();
        Ok(members.map(|members| Norms { piece: piece.name, automorphisms: automorphisms.to_vec(), members }))
    }

    /// Takes in the images of some ideals, from the answers to the [questions](Norms::questions) about them.
    ///
    /// They are passed over if a factor of a generator is no unit at a test.
    pub fn offer(&mut self, norms: &Norms, answers: &[Vec<Generated>]) -> Result<(), Error> {
        let piece = self.tested.piece;
        if norms.piece != piece.name
            || !answers.iter().map(Vec::len).eq(norms.members.iter().map(|member| member.1.len()))
        {
            return Err(Error::internal("the answers to other questions"));
        }
        let of_member = |(number, answers): (usize, &Vec<Generated>)| {
            let (subfield, ideals) = (piece.members[number].subfield, &norms.members[number].1);
            for (answer, ideal) in answers.iter().zip(ideals.values()) {
                answer.require_ideal(&subfield.order, &subfield.generators, ideal)?;
            }
            let symbols = self.tested.symbols(number, answers.iter().map(Generated::element))?;
            let exponents = answers.iter().map(|answer| answer.exponents().to_vec());
            Ok(symbols.map(|symbols| BTreeMap::from_iter(ideals.keys().copied().zip(exponents.zip(symbols)))))
        };
        let by_label =
            answers.iter().enumerate().try_par_map(of_member)?.into_iter().collect::<Option<Vec<_>>>();
        let Some(by_label) = by_label else { return Ok(()) };

        let image = |&automorphism: &usize| {
            let mut image = self.zero();
            for &(term, member, start) in &self.terms {
                let (exponents, symbols) =
                    &by_label[member][&self.label(&piece.members[member], term, automorphism)];
                image[start..]
                    .iter_mut()
                    .zip(exponents)
                    .for_each(|(entry, exponent)| *entry = exponent % self.modulus);
                self.add_term(&mut image, (term, member), symbols, false);
            }
            image
        };
        for image in norms.automorphisms.iter().par_map(image) {
            if self.span.insert(image.clone()) {
                self.generators.push(image);
            }
        }
        Ok(())
    }

    /// `None` unless the two bounds meet.
    pub fn part(self) -> Result<Option<PrimePart>, Error> {
        let piece = self.tested.piece;
        match self.lacking() {
            ..0 => Err(Error::internal("a class group beyond its upper bound")),
            0 => Ok(Some(PrimePart {
                piece: piece.name,
                prime: piece.prime,
                exponents: self.relations.quotient_exponents(&self.generators),
                assumptions: Assumptions::default(),
            })),
            _ => Ok(None),
        }
    }
}
