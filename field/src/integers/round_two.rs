//! Proposes the ring of integers, by the Round 2 of Pohst and Zassenhaus. [`Integers`](super::Integers) checks it.
//!
//! An order is maximal at p exactly when it is the ring of multipliers of its radical there. A number whose primes
//! exceed the degree is treated as a prime, which either works or splits it (Buchmann and Lenstra).

use classbound_arith::matrix::{combination, kernel, transposed};
use classbound_arith::modular::{Quotient, Residues, Word, ZeroDivisor};
use classbound_arith::polynomial::content;
use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Basis;
use crate::{Error, Field};

struct Order {
    basis: Basis,
    /// The coordinates of ωᵢ·ωⱼ.
    table: Vec<Vec<Vec<IBig>>>,
}

/// Vectors modulo q that each end in a 1, at a place where the others have 0.
type Subspace = Vec<Vec<IBig>>;

fn last_place(vector: &[IBig]) -> usize {
    vector.iter().rposition(|entry| !entry.is_zero()).unwrap_or(0)
}

pub(super) fn enlarged_order(field: &Field, pulse: &dyn Fn() -> Result<(), Error>) -> Result<Basis, Error> {
    let f = field.polynomial().coefficients();
    let mut index = dashu_base::SquareRoot::sqrt(
        &(field.polynomial_discriminant() / field.discriminant().unsigned_abs()),
    );
    if index.is_one() {
        return Ok(basis_of_form(f));
    }
    let mut order = Order { basis: basis_of_form(f), table: table_of_form(f) };
    let mut moduli: Vec<UBig> =
        field.index_primes().map(UBig::from).chain(field.factors().iter().cloned()).collect();
    while let Some(modulus) = moduli.pop() {
        while !(&index).gcd(&modulus).is_one() {
            pulse()?;
            let found = match u64::try_from(modulus.sqr()).ok().filter(|&square| square < Word::LIMIT) {
                Some(square) => order.multipliers(&Word(square.isqrt()), &Word(square)),
                None => order.multipliers(&Residues(modulus.clone()), &Residues(modulus.sqr())),
            };
            match found {
                Ok(multipliers) if !multipliers.is_empty() => {
                    index /= (&index).gcd(modulus.pow(multipliers.len()));
                    order.enlarge(&multipliers, &modulus);
                }
                Err(ZeroDivisor::Modulus(factor)) => {
                    moduli.extend([&modulus / &factor, factor]);
                    break;
                }
                _ => break,
            }
        }
    }
    Ok(order.basis)
}

/// The order of discriminant disc f has the basis 1 and ωₖ = aₙθᵏ + aₙ₋₁θᵏ⁻¹ + … + aₙ₋ₖ₊₁θ.
fn basis_of_form(f: &[IBig]) -> Basis {
    let (degree, leading) = (f.len() - 1, &f[f.len() - 1]);
    let top = degree.saturating_sub(2);
    let entry = |k: usize, power: usize| match (k, power) {
        _ if k == power => leading.pow(top + usize::from(k > 0) - power),
        _ if power == 0 || power > k || leading.is_one() => IBig::ZERO,
        _ => &f[degree - k + power] * leading.pow(top - power),
    };
    let numerators = (0..degree).map(|k| (0..degree).map(|power| entry(k, power)).collect()).collect();
    Basis { numerators, denominator: leading.unsigned_abs().pow(top) }
}

/// Its products, after Birch, Merriman and Nakagawa. For a monic f the basis is the powers of θ.
fn table_of_form(f: &[IBig]) -> Vec<Vec<Vec<IBig>>> {
    let degree = f.len() - 1;
    let product = |i: usize, j: usize| {
        let mut sum = vec![IBig::ZERO; 2 * degree + 1];
        if i * j == 0 || f[degree].is_one() {
            sum[i + j] = IBig::ONE;
            sum = classbound_arith::polynomial::divide_by_monic(&mut sum[..=i + j].to_vec(), f);
        } else {
            let (low, high) = (i.min(j), i.max(j));
            (high + 1..=degree.min(i + j)).for_each(|k| sum[k] += &f[degree + k - i - j]);
            ((i + j).saturating_sub(degree).max(1)..=low).for_each(|k| sum[k] -= &f[degree + k - i - j]);
            // ωₙ is −a₀.
            sum[0] = -&sum[degree] * &f[0];
        }
        sum.resize(degree, IBig::ZERO);
        sum
    };
    (0..degree).map(|i| (0..degree).map(|j| product(i, j)).collect()).collect()
}

impl Order {
    /// The x modulo q with x·I ⊂ q·I, where I is the radical. `ring` is modulo q, and `squared` modulo q².
    fn multipliers<R: Quotient>(&self, ring: &R, squared: &R) -> Result<Subspace, ZeroDivisor> {
        let (degree, modulus) = (self.table.len(), IBig::from(ring.characteristic()));
        let reduced =
            |ring: &R, vector: &[IBig]| vector.iter().map(|entry| ring.residue(entry)).collect::<Vec<_>>();
        let lifted = |rows: Vec<Vec<R::Element>>| {
            rows.iter().map(|row| row.iter().map(|entry| ring.lift(entry)).collect()).collect::<Subspace>()
        };
        // Entry [j][k] lists coordinate k of ωᵢ·ωⱼ over i, so that every product is made of dot products.
        let columns = |ring: &R| -> Vec<Vec<Vec<R::Element>>> {
            self.table
                .iter()
                .map(|row| transposed(&row.iter().map(|product| reduced(ring, product)).collect::<Vec<_>>()))
                .collect()
        };
        let radical = lifted(kernel(ring, radical_conditions(ring, &columns(ring)), degree)?);
        let (table, places): (_, Vec<usize>) =
            (columns(squared), radical.iter().map(|vector| last_place(vector)).collect());
        let members: Vec<Vec<R::Element>> = radical.iter().map(|vector| reduced(squared, vector)).collect();
        let member_columns = transposed(&members);
        // q lies in I, so x does.
        let mut candidates = radical.clone();
        for member in &members {
            let matrix = multiplication(squared, &table, member);
            let image = |candidate: &Vec<IBig>| {
                let candidate = reduced(squared, candidate);
                let product: Vec<R::Element> =
                    matrix.iter().map(|row| squared.dot(row, &candidate)).collect();
                // I has a basis of the radical's vectors, and of q·ωₖ at the other places.
                let own: Vec<R::Element> = places.iter().map(|&place| product[place].clone()).collect();
                let coordinate = |k: usize| match places.contains(&k) {
                    true => squared.lift(&product[k]),
                    false => {
                        squared.lift(&squared.sub(&product[k], &squared.dot(&own, &member_columns[k])))
                            / &modulus
                    }
                };
                (0..degree).map(|k| ring.residue(&coordinate(k))).collect::<Vec<_>>()
            };
            let survivors = kernel(
                ring,
                transposed(&candidates.iter().map(image).collect::<Vec<_>>()),
                candidates.len(),
            )?;
            if survivors.len() < candidates.len() {
                candidates = lifted(
                    lifted(survivors)
                        .iter()
                        .map(|factors| reduced(ring, &combination(factors, &candidates)))
                        .collect(),
                );
            }
        }
        Ok(candidates)
    }

    /// Replaces the last basis element of each multiplier by that multiplier over q.
    fn enlarge(&mut self, multipliers: &Subspace, modulus: &UBig) {
        let modulus = modulus.as_ibig();
        let places: Vec<usize> = multipliers.iter().map(|vector| last_place(vector)).collect();
        let replace_rows = |rows: &mut Vec<Vec<IBig>>| {
            let new: Vec<Vec<IBig>> = multipliers.iter().map(|vector| combination(vector, rows)).collect();
            places.iter().zip(new).for_each(|(&place, row)| rows[place] = row);
        };
        // By symmetry, the second pass over the table replaces the other factor of each product.
        for _ in 0..2 {
            self.table.iter_mut().for_each(replace_rows);
            self.table = transposed(&self.table);
        }
        for (i, row) in self.table.iter_mut().enumerate() {
            for (j, product) in row.iter_mut().enumerate() {
                for (&place, multiplier) in places.iter().zip(multipliers) {
                    let factor = std::mem::take(&mut product[place]);
                    if !factor.is_zero() {
                        product[..place]
                            .iter_mut()
                            .zip(multiplier)
                            .for_each(|(entry, subtracted)| *entry -= &factor * subtracted);
                        product[place] = factor * modulus;
                    }
                }
                for _ in [i, j].into_iter().filter(|index| places.contains(index)) {
                    product.iter_mut().for_each(|entry| *entry /= modulus);
                }
            }
        }
        let Basis { numerators, denominator } = &mut self.basis;
        replace_rows(numerators);
        for (_, row) in numerators.iter_mut().enumerate().filter(|(index, _)| !places.contains(index)) {
            row.iter_mut().for_each(|entry| *entry *= modulus);
        }
        *denominator *= modulus.unsigned_abs();
        let common = content(&numerators.concat()).gcd(&*denominator);
        numerators.iter_mut().flatten().for_each(|entry| *entry /= &common);
        *denominator /= common;
    }
}

/// The matrix that takes the coordinates of x to those of x·element.
fn multiplication<R: Quotient>(
    ring: &R,
    columns: &[Vec<Vec<R::Element>>],
    element: &[R::Element],
) -> Vec<Vec<R::Element>> {
    (0..element.len()).map(|k| columns.iter().map(|column| ring.dot(&column[k], element)).collect()).collect()
}

/// Linear forms whose common kernel is the radical modulo q.
fn radical_conditions<R: Quotient>(ring: &R, columns: &[Vec<Vec<R::Element>>]) -> Vec<Vec<R::Element>> {
    let degree = columns.len();
    let apply = |matrix: &[Vec<R::Element>], vector: &[R::Element]| {
        matrix.iter().map(|row| ring.dot(row, vector)).collect::<Vec<_>>()
    };
    let Some(prime) = usize::try_from(ring.characteristic()).ok().filter(|&prime| prime <= degree) else {
        // Above the degree, it is the kernel of the trace form.
        let trace = |column: &Vec<Vec<R::Element>>| {
            (0..degree).fold(ring.small(0), |sum, k| ring.add(&sum, &column[k][k]))
        };
        let traces: Vec<R::Element> = columns.iter().map(trace).collect();
        return columns.iter().map(|column| apply(&transposed(column), &traces)).collect();
    };
    // Otherwise it is the kernel of a power of x ↦ xᵖ that passes the degree.
    let unit_vector = |j: usize| (0..degree).map(|k| ring.small(u64::from(j == k))).collect::<Vec<_>>();
    let mut images: Vec<_> =
        (0..degree).map(|j| (1..prime).fold(unit_vector(j), |power, _| apply(&columns[j], &power))).collect();
    let frobenius = transposed(&images);
    for _ in
        std::iter::successors(Some(prime), |power| Some(power * prime)).take_while(|&power| power < degree)
    {
        images = images.iter().map(|image| apply(&frobenius, image)).collect();
    }
    transposed(&images)
}
