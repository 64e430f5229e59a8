//! The zeros of a binary form modulo each prime. They stand for the ideals of degree 1.

use classbound_arith::integer::word;
use classbound_arith::lanes::roots_modulo;
use classbound_arith::modular::{Quotient, Word};
use classbound_arith::parallel::Parallel;
use classbound_sieve::primes_between;
use dashu_int::IBig;

/// The prime divides F(a, b) where a ≡ root·b, or where b ≡ 0 if there is no root.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Zero {
    pub prime: u64,
    pub root: Option<u64>,
}

/// Those at the primes up to `limit`, in order.
pub(super) fn zeros(form: &[IBig], limit: u64) -> Vec<Zero> {
    let (degree, leading) = (form.len() - 1, &form[form.len() - 1]);
    let scaled = |(k, coefficient): (usize, &IBig)| {
        if k == degree { IBig::ONE } else { coefficient * leading.pow(degree - 1 - k) }
    };
    let monic: Vec<IBig> = form.iter().enumerate().map(scaled).collect();
    let (special, usual): (Vec<u64>, Vec<u64>) = primes_between(1, limit)
        .into_iter()
        .partition(|&prime| prime == 2 || Word(prime).residue(leading) == 0);

    let of_usual = |primes: &[u64]| {
        let zero = |(place, root): (u32, u64)| {
            let prime = primes[place as usize];
            Zero {
                prime,
                root: Some(word::product(root, word::inverse(Word(prime).residue(leading), prime), prime)),
            }
        };
        roots_modulo(&monic, primes).into_iter().map(zero).collect::<Vec<_>>()
    };
    let mut zeros: Vec<Zero> = usual.chunks(1 << 10).par_flat_map(of_usual);
    for prime in special {
        let residues: Vec<u64> = form.iter().map(|coefficient| Word(prime).residue(coefficient)).collect();
        let is_root =
            |&root: &u64| residues.iter().rev().fold(0, |sum, residue| (sum * root + residue) % prime) == 0;
        let roots = (0..prime).filter(is_root).map(Some).chain((residues[degree] == 0).then_some(None));
        zeros.extend(roots.map(|root| Zero { prime, root }));
    }
    zeros.sort_by_key(|zero| zero.prime);
    zeros
}
