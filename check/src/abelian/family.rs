//! Establishes that the subfields fit together, and what follows from their conductors.
//!
//! If the polynomial of each character is irreducible, no character is trivial on the Galois group. So the factors are linearly
//! disjoint, the compositum is a field with the whole product as its group, and each α generates the field of its character.

use classbound_arith::cyclotomic::totient;
use classbound_arith::integer::word::prime_factors;
use classbound_arith::modular::Word;
use classbound_arith::{Error, Watch};
use classbound_field::integers::Tag;
use classbound_sieve::is_prime;
use dashu_base::Gcd;
use dashu_int::UBig;

use super::characters::squarefree_divisors;
use super::compositum::Roots;
use super::{AbelianPiece, Compositum, refused};
use crate::subfields::{Joined, PrimePart, Relation, Split, Subfield, integer};

/// An abelian field with all its cyclic subfields.
pub struct Family {
    pub(super) tag: Tag,
    pub(super) compositum: Compositum,
    pub(super) subfields: Vec<Subfield>,
    pub(super) conductors: Vec<UBig>,
    /// The coefficient of each subfield in the Brauer relation.
    pub(super) coefficients: Vec<i64>,
}

impl Family {
    /// The subfields stand in the order of [`Compositum::subfields`].
    pub fn new(compositum: Compositum, subfields: Vec<Subfield>) -> Result<Self, Error> {
        let polynomials = compositum.subfields().map(|(_, polynomial)| polynomial);
        if !polynomials.eq(subfields.iter().map(|subfield| subfield.field().polynomial())) {
            return Err(refused("a subfield is not that of its character"));
        }

        let coefficients = compositum.characters.coefficients(|_| true);
        let mut family =
            Self { tag: Tag::unique(), compositum, subfields, conductors: Vec::new(), coefficients };
        family.conductors =
            (0..family.subfields.len()).map(|place| family.conductor_of(place)).collect::<Result<_, _>>()?;
        family.require_cyclotomic_parts()?;
        Ok(family)
    }

    fn discriminant_of(&self, place: usize) -> UBig {
        self.subfields[place].order.integers().discriminant().clone()
    }

    /// The number of characters that generate the subgroup at a place.
    pub(super) fn generators_of(&self, place: usize) -> usize {
        totient(self.subfields[place].field().polynomial().degree() as u64) as usize
    }

    /// A discriminant is the product of the conductors of the field's characters. Möbius's inversion undoes that.
    fn conductor_of(&self, place: usize) -> Result<UBig, Error> {
        let characters = &self.compositum.characters;
        let character = &characters.cyclic[place];
        let of_power = |(divisor, sign)| {
            (self.discriminant_of(characters.place_of(&characters.power(character, divisor))), sign)
        };
        let power = integer(squarefree_divisors(characters.order_of(character)).into_iter().map(of_power))?;

        let conductor = power.nth_root(self.generators_of(place));
        (conductor.pow(self.generators_of(place)) == power)
            .then_some(conductor)
            .ok_or_else(|| Error::internal("a conductor"))
    }

    /// A field lies in Q(ζₘ) exactly if its conductor divides m.
    fn require_cyclotomic_parts(&self) -> Result<(), Error> {
        let characters = &self.compositum.characters;
        for (field, factors) in &self.compositum.cyclotomic {
            for factor in factors.clone() {
                let character =
                    Vec::from_iter((0..characters.orders().len()).map(|other| usize::from(other == factor)));
                let place = characters.place_of(&character);
                let divides = (UBig::from(field.order) % &self.conductors[place]).is_zero();
                if !divides || field.real && !self.subfields[place].is_real() {
                    return Err(refused("a cyclic factor does not lie in the cyclotomic field"));
                }
            }
        }
        Ok(())
    }

    pub fn degree(&self) -> usize {
        self.compositum.degree()
    }

    /// Each ramified prime divides one of these.
    pub fn conductors(&self) -> &[UBig] {
        &self.conductors
    }

    /// The primes whose Sylow subgroup is not cyclic. Only those have pieces.
    pub fn primes(&self) -> Vec<u64> {
        self.compositum.characters.noncyclic_primes()
    }

    fn labelled(&self, roots: Roots) -> Split<'_> {
        let (characters, field) = (&self.compositum.characters, roots.field);
        Split {
            family: self.tag,
            field,
            conjugates: Box::new(move |place| roots.conjugates(characters, &characters.cyclic[place])),
        }
    }

    /// `None` unless this is a prime that splits.
    pub fn split(&self, prime: u64) -> Option<Split<'_>> {
        let roots = (prime < Word::LIMIT && is_prime(prime)).then(|| self.compositum.split(prime))?;
        roots.map(|roots| self.labelled(roots))
    }

    /// The first so many primes after a number that split, and are 1 modulo `modulus`.
    pub fn splits(
        &self,
        after: u64,
        modulus: u64,
        count: usize,
        watch: Watch<'_>,
    ) -> Result<Vec<Split<'_>>, Error> {
        Ok(self
            .compositum
            .splits(after, modulus, count, watch)?
            .into_iter()
            .map(|roots| self.labelled(roots))
            .collect())
    }

    /// The class group and the regulator, from a part for each piece.
    pub fn join(&self, parts: &[PrimePart]) -> Result<Joined, Error> {
        let conductors = self.conductors.iter().enumerate();
        let pieces_at = |prime: u64| {
            AbelianPiece::bases(self, prime).into_iter().map(move |(base, count)| (prime, base, count))
        };
        let relation = Relation {
            family: self.tag,
            degree: self.degree(),
            subfields: &self.subfields,
            coefficients: &self.coefficients,
            common_denominator: 1,
            roots: self.roots_of_unity(),
            discriminant: conductors
                .map(|(place, conductor)| conductor.pow(self.generators_of(place)))
                .product(),
            pieces: self.primes().into_iter().flat_map(pieces_at).collect(),
        };
        let mut joined = relation.join(parts)?;
        joined.plus_class_number = self.plus_class_number(&joined.cyclic_orders().iter().product())?;
        Ok(joined)
    }

    /// The number of characters whose conductor passes a test.
    pub(super) fn count_characters(&self, passes: impl Fn(&UBig) -> bool) -> usize {
        let places = (0..self.subfields.len()).filter(|&place| passes(&self.conductors[place]));
        places.map(|place| self.generators_of(place)).sum()
    }

    /// Whether the field holds ζₘ. That is so exactly if it has every character modulo m.
    fn holds_root(&self, order: u64) -> bool {
        self.count_characters(|conductor| (UBig::from(order) % conductor).is_zero()) as u64 == totient(order)
    }

    /// The number of roots of unity. A prime p can divide it only if p − 1 divides the degree.
    pub fn roots_of_unity(&self) -> u64 {
        let degree = self.degree() as u64;
        let primes =
            (2..=degree + 1).filter(|&p| degree.is_multiple_of(p - 1) && prime_factors(p) == [(p, 1)]);
        let share = |prime: u64| {
            (0..).map(|exponent| prime.pow(exponent)).find(|power| !self.holds_root(power * prime))
        };
        primes.filter_map(share).product()
    }

    /// For a cyclotomic field, h/h⁻. Here h⁻/(Q·w) is multiplicative in the odd characters, and Q = 1 in a cyclic field.
    fn plus_class_number(&self, class_number: &UBig) -> Result<Option<UBig>, Error> {
        let conductor =
            self.conductors.iter().fold(UBig::ONE, |multiple, own| own / (&multiple).gcd(own) * multiple);
        let roots = self.roots_of_unity();
        if !(UBig::from(roots) % &conductor).is_zero() {
            return Ok(None);
        }
        let is_prime_power = prime_factors(roots).iter().filter(|&&factor| factor != (2, 1)).count() == 1;
        let unit_index: u8 = if is_prime_power { 1 } else { 2 };

        let mut powers = vec![(class_number.clone(), 1), (UBig::from(roots) * unit_index, -1)];
        let characters = &self.compositum.characters;
        for (place, subfield) in self.subfields.iter().enumerate().filter(|(_, subfield)| !subfield.is_real())
        {
            let real = &self.subfields[characters.place_of(&characters.power(&characters.cyclic[place], 2))];
            powers.push((subfield.class_number(), -self.coefficients[place]));
            powers.push((real.class_number() * subfield.roots, self.coefficients[place]));
        }
        integer(powers.into_iter()).map(Some)
    }
}
