//! Establishes two things at a prime of any size: that a quotient of the order is a field, and the valuation of an element.

use classbound_arith::matrix::{combination, kernel, transposed};
use classbound_arith::modular::Ring;
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::Element;
use crate::Error;

/// Whether a ring of prime characteristic p is a field, by Berlekamp's criterion. `products` holds the coordinates of eᵢ·eⱼ, for each i and then each j.
///
/// The map x ↦ xᵖ is linear. If it is injective, the ring is a product of fields, and its fixed points have one dimension for each.
pub fn is_field<R: Ring>(scalars: &R, products: &[Vec<R::Element>]) -> Result<bool, Error> {
    let (dimension, prime) = (products.len().isqrt(), scalars.characteristic());
    let coordinates = transposed(products);
    let times = |a: &[R::Element], b: &[R::Element]| -> Vec<R::Element> {
        let pairs: Vec<R::Element> =
            a.iter().flat_map(|a| b.iter().map(move |b| scalars.mul(a, b))).collect();
        coordinates.iter().map(|coordinate| scalars.dot(coordinate, &pairs)).collect()
    };

    let frobenius_of = |place: usize| {
        let base: Vec<R::Element> =
            (0..dimension).map(|other| scalars.small((other == place).into())).collect();
        (0..prime.bit_len() - 1).rev().fold(base.clone(), |power, bit| {
            let square = times(&power, &power);
            if prime.bit(bit) { times(&square, &base) } else { square }
        })
    };
    let frobenius: Vec<Vec<R::Element>> = (0..dimension).map(frobenius_of).collect();

    let mut less_identity = frobenius.clone();
    for (place, row) in less_identity.iter_mut().enumerate() {
        row[place] = scalars.sub(&row[place], &scalars.small(1));
    }
    Ok(kernel(scalars, frobenius, dimension)?.is_empty()
        && kernel(scalars, less_identity, dimension)?.len() == 1)
}

/// The valuation v at a prime ideal 𝔭 of an integral element that is not zero, and its product with (τ/p)ᵛ, which is prime to 𝔭.
///
/// Here τ·𝔭 lies in pO and τ does not. So τ/p has the valuation −1 at 𝔭, and no other negative one. `times_tau` gives the products of τ with the
/// basis, and `is_inside` tells whether an element lies in 𝔭.
pub fn split_off<'a, E>(
    element: &[IBig],
    prime: &UBig,
    times_tau: impl Fn() -> Result<&'a [Element], E>,
    is_inside: impl Fn(&[IBig]) -> bool,
) -> Result<(u32, Element), E> {
    let (mut valuation, mut rest) = (0, element.to_vec());
    while is_inside(&rest) {
        rest = combination(&rest, times_tau()?).into_iter().map(|entry| entry / prime).collect();
        valuation += 1;
    }
    Ok((valuation, rest))
}
