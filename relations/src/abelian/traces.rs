//! The cyclic factors of any abelian field, by traces of short integers under its automorphisms.

use classbound_arith::integer::word::prime_factors;
use classbound_arith::matrix::{combination, local_smith_form};
use classbound_arith::modular::{Quotient, Residues};
use classbound_arith::{Error, Polynomial};
use classbound_field::integers::{Element, Integers};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::Character;
use crate::automorphisms::Conjugates;

/// Beside the basis of the integers, so many of its small combinations are tried.
const COMBINATIONS: usize = 40;

/// A basis of the field's characters. Each has its values at the automorphisms, in order.
pub struct Basis {
    integers: Integers,
    conjugates: Conjugates,
    pub(super) characters: Vec<Character>,
}

/// A group on some generators: the exponents of each element, and a triangular basis of the relations.
struct Presented {
    exponents: Vec<Option<Vec<i64>>>,
    relations: Vec<Vec<i64>>,
}

/// `None` unless the automorphisms commute. `images` has the image of a generator of the field under each.
fn presented(conjugates: &Conjugates, images: &[Element]) -> Option<Presented> {
    let times = |left: usize, right: usize| {
        let image = conjugates.image(left, &images[right]);
        images.iter().position(|other| *other == image)
    };
    let width = images.len().ilog2() as usize;
    let (mut exponents, mut generators, mut relations) = (vec![None; images.len()], Vec::new(), Vec::new());
    exponents[0] = Some(vec![0; width]);

    while let Some(new) = exponents.iter().position(Option::is_none) {
        if generators.iter().any(|&old| times(old, new) != times(new, old)) {
            return None;
        }
        // The cosets of the subgroup so far, under the powers of the new generator.
        let mut coset: Vec<(usize, Vec<i64>)> = exponents
            .iter()
            .cloned()
            .enumerate()
            .filter_map(|(place, known)| Some((place, known?)))
            .collect();
        loop {
            for (element, own) in &mut coset {
                *element = times(new, *element)?;
                own[generators.len()] += 1;
            }
            if let Some(known) = &exponents[coset[0].0] {
                relations.push(coset[0].1.iter().zip(known).map(|(own, known)| own - known).collect());
                break;
            }
            coset.iter().for_each(|(element, own)| exponents[*element] = Some(own.clone()));
        }
        generators.push(new);
    }
    Some(Presented { exponents, relations })
}

impl Basis {
    /// `None` unless the group is abelian.
    pub(super) fn new(integers: Integers, conjugates: Conjugates) -> Result<Option<Self>, Error> {
        let generator = &integers.presentation().powers[1];
        let images: Vec<Element> =
            (0..integers.degree()).map(|place| conjugates.image(place, generator)).collect();
        let Some(Presented { exponents, relations }) = presented(&conjugates, &images) else {
            return Ok(None);
        };

        let mut characters = Vec::new();
        for (prime, exponent) in prime_factors(integers.degree() as u64) {
            let (ring, width) = (Residues(prime.pow(exponent).into()), relations.len());
            let rows = relations
                .iter()
                .map(|row| row[..width].iter().map(|&entry| ring.short_residue(entry)).collect());
            let group = local_smith_form(&ring, rows.collect(), width)?;

            let short = |number: &UBig| usize::try_from(number).unwrap_or_default();
            for (order, map) in group.orders.iter().map(short).zip(&group.coordinates) {
                let value = |own: &Vec<i64>| {
                    own.iter()
                        .zip(map)
                        .map(|(&exponent, entry)| exponent as usize * short(entry))
                        .sum::<usize>()
                        % order
                };
                characters.push(Character { order, values: exponents.iter().flatten().map(value).collect() });
            }
        }
        Ok(Some(Self { integers, conjugates, characters }))
    }

    /// The sums of some conjugates, by the value of a character.
    fn traces(&self, character: &Character, conjugates: &[Element]) -> Vec<Element> {
        let mut sums = vec![self.integers.integer(IBig::ZERO); character.order];
        for (&value, conjugate) in character.values.iter().zip(conjugates) {
            sums[value].iter_mut().zip(conjugate).for_each(|(sum, entry)| *sum += entry);
        }
        sums
    }

    /// The conjugates of the trace of an element, if its trace to each subfield of the factor generates that.
    fn suitable_traces(&self, character: &Character, element: &Element) -> Option<Vec<Element>> {
        let conjugates: Vec<Element> =
            (0..self.integers.degree()).map(|place| self.conjugates.image(place, element)).collect();
        let generates = |level: Character| {
            let traces = self.traces(&level, &conjugates);
            !traces[1..].contains(&traces[0])
        };
        character.levels().all(generates).then(|| self.traces(character, &conjugates))
    }

    /// The polynomial of a θ for this character, and θ in the root of the field.
    pub(super) fn generator(&self, character: &Character) -> Result<(Polynomial, String), Error> {
        let (integers, mut random) = (&self.integers, fastrand::Rng::with_seed(0));
        let small = |_| Vec::from_iter((0..integers.degree()).map(|_| IBig::from(random.i8(-1..=1))));
        let elements = integers.basis_elements().into_iter().chain((0..COMBINATIONS).map(small));
        let length = |traces: &Vec<Element>| traces[0].iter().map(BitTest::bit_len).sum::<usize>();
        let found = elements
            .filter_map(|element| self.suitable_traces(character, &element))
            .take(4)
            .min_by_key(length);
        let roots = found.ok_or_else(|| Error::internal("a generator of a cyclic factor"))?;

        // The product of the x − θ, with coefficients in the order.
        let mut product = vec![integers.integer(IBig::ONE)];
        for multiples in roots.iter().map(|root| integers.matrix_of(root)) {
            product.insert(0, integers.integer(IBig::ZERO));
            for place in 1..product.len() {
                let term = combination(&product[place], &multiples);
                product[place - 1].iter_mut().zip(term).for_each(|(sum, entry)| *sum -= entry);
            }
        }
        let polynomial =
            Polynomial::new(product.into_iter().map(|mut element| element.swap_remove(0)).collect())?;
        Ok((polynomial, integers.written(&roots[0].clone().into())))
    }
}
