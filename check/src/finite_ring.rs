//! Establishes arithmetic in the quotient of an order by an integral ideal, and whether that is a field.

use classbound_arith::Error;
use classbound_arith::cyclic::Multiplication;
use classbound_arith::matrix::combination;
use classbound_arith::modular::{Quotient, Residues, Word};
use classbound_field::integers::{Element, Integers, local};
use dashu_base::{BitTest, DivRemEuclid};
use dashu_int::{IBig, UBig};

use crate::Ideal;

/// Below this characteristic, products are summed in machine words.
const SHORT_CHARACTERISTIC: u64 = 1 << 32;

/// Each residue class has one such vector.
pub(crate) type Residue = Vec<IBig>;

/// Subtracts triangular rows from a vector, until each entry is from 0 up to the last entry of the row that ends in its place.
pub(crate) fn reduce(vector: &mut [IBig], rows: &[Vec<IBig>]) {
    for (place, row) in rows.iter().enumerate().rev() {
        let (quotient, rest) = std::mem::take(&mut vector[place]).div_rem_euclid(&row[place]);
        vector[place] = rest.into();
        if !quotient.is_zero() {
            vector.iter_mut().zip(&row[..place]).for_each(|(ours, theirs)| *ours -= &quotient * theirs);
        }
    }
}

/// A reduced element is 0 wherever the ideal's Hermite form has a 1 on the diagonal. So a residue keeps only the other places.
pub(crate) struct FiniteRing {
    ideal: Vec<Element>,
    kept: Vec<usize>,
    /// The rows of the ideal that end in those places, on those places.
    relations: Vec<Vec<IBig>>,
    /// The residue of each product of two of those elements of the basis.
    products: Vec<Residue>,
    /// The characteristic and those products, if they are short.
    short: Option<(u64, Vec<u64>)>,
}

impl FiniteRing {
    /// The ideal is integral, and not the whole order.
    pub fn new(integers: &Integers, ideal: &Ideal) -> Self {
        let rows = ideal.rows();
        let kept: Vec<usize> = (0..rows.len()).filter(|&place| !rows[place][place].is_one()).collect();
        let relations =
            kept.iter().map(|&row| kept.iter().map(|&place| rows[row][place].clone()).collect()).collect();
        let mut ring = Self { ideal: rows.to_vec(), kept, relations, products: Vec::new(), short: None };

        let basis = integers.basis_elements();
        for &left in &ring.kept {
            let multiples = integers.matrix_of(&basis[left]);
            let products: Vec<Residue> =
                ring.kept.iter().map(|&right| ring.residue(&multiples[right])).collect();
            ring.products.extend(products);
        }
        let characteristic =
            u64::try_from(ideal.least_integer()).ok().filter(|&short| short < SHORT_CHARACTERISTIC);
        let words = ring.products.iter().flatten().map(|entry| u64::try_from(entry).ok());
        ring.short = characteristic.zip(words.collect());
        ring
    }

    pub fn dimension(&self) -> usize {
        self.kept.len()
    }

    pub fn relations(&self) -> &[Vec<IBig>] {
        &self.relations
    }

    pub fn residue(&self, element: &[IBig]) -> Residue {
        let mut element = element.to_vec();
        reduce(&mut element, &self.ideal);
        self.kept.iter().map(|&place| std::mem::take(&mut element[place])).collect()
    }

    /// An element of the order with this residue.
    pub fn lift(&self, residue: &[IBig]) -> Element {
        let mut element = vec![IBig::ZERO; self.ideal.len()];
        self.kept.iter().zip(residue).for_each(|(&place, entry)| element[place] = entry.clone());
        element
    }

    /// The basis of the order starts with 1.
    pub fn one(&self) -> Residue {
        (0..self.dimension()).map(|place| u8::from(place == 0).into()).collect()
    }

    pub fn is_zero(residue: &[IBig]) -> bool {
        residue.iter().all(IBig::is_zero)
    }

    pub fn mul(&self, left: &[IBig], right: &[IBig]) -> Residue {
        let mut product = match &self.short {
            Some((characteristic, products)) => short_product(left, right, *characteristic, products),
            None => {
                let pairs: Vec<IBig> = left.iter().flat_map(|a| right.iter().map(move |b| a * b)).collect();
                combination(&pairs, &self.products)
            }
        };
        reduce(&mut product, &self.relations);
        product
    }

    pub fn power(&self, base: &[IBig], exponent: &UBig) -> Residue {
        self.product_of_powers(&[(base.to_vec(), exponent.clone())])
    }

    /// All the factors share the squarings.
    pub fn product_of_powers(&self, powers: &[(Residue, UBig)]) -> Residue {
        let bits = powers.iter().map(|(_, exponent)| exponent.bit_len()).max().unwrap_or(0);
        let mut product = self.one();
        for bit in (0..bits).rev() {
            if bit + 1 < bits {
                product = self.mul(&product, &product);
            }
            for (base, _) in powers.iter().filter(|(_, exponent)| exponent.bit(bit)) {
                product = self.mul(&product, base);
            }
        }
        product
    }

    /// An endless list of residues that are not zero. It is the same in every run.
    pub fn random_residues(&self) -> impl Iterator<Item = Residue> {
        let mut random = fastrand::Rng::with_seed(0);
        let residue = move || {
            self.residue(
                &self.lift(&Vec::from_iter((0..self.dimension()).map(|_| IBig::from(random.u64(..))))),
            )
        };
        std::iter::repeat_with(residue).filter(|residue| !Self::is_zero(residue))
    }

    /// For a ring whose characteristic is this prime.
    pub fn is_field(&self, prime: &UBig) -> Result<bool, Error> {
        match &self.short {
            _ if self.dimension() == 1 => Ok(true),
            Some((prime, _)) => self.is_field_over(&Word(*prime)),
            None => self.is_field_over(&Residues(prime.clone())),
        }
    }

    fn is_field_over(&self, scalars: &impl Quotient) -> Result<bool, Error> {
        let residues = |product: &Residue| product.iter().map(|entry| scalars.residue(entry)).collect();
        local::is_field(scalars, &Vec::from_iter(self.products.iter().map(residues)))
    }
}

impl Multiplication for FiniteRing {
    type Value = Residue;

    fn unity(&self) -> Residue {
        self.one()
    }
    fn times(&self, a: &Residue, b: &Residue) -> Residue {
        self.mul(a, b)
    }
    fn raised(&self, base: &Residue, exponent: &UBig) -> Residue {
        self.power(base, exponent)
    }
}

/// Each entry is below the characteristic, so a term has at most 96 bits.
fn short_product(left: &[IBig], right: &[IBig], characteristic: u64, products: &[u64]) -> Residue {
    let word = |entry: &IBig| u64::try_from(entry).expect("a reduced entry is below the characteristic");
    let size = left.len();
    let coordinate = |place: usize| {
        let mut sum = 0_u128;
        for (a, rows) in left.iter().map(word).zip(products.chunks(size * size)) {
            let terms = right.iter().map(word).zip(rows.chunks(size));
            sum += terms.map(|(b, row)| u128::from(a * b) * u128::from(row[place])).sum::<u128>();
        }
        IBig::from((sum % u128::from(characteristic)) as u64)
    };
    (0..size).map(coordinate).collect()
}
