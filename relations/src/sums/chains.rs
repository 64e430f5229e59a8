//! Divides the large primes out of norms, with elements that were found before.
//!
//! A large prime is *known* once some element has it beside small and known primes alone. A further element with only such primes then
//! gives a relation among the small ones. Unlike the cycles of `partials`, it is known which those are, so only wanted ones are released.

use std::collections::{BTreeMap, HashMap};

use crate::smooth::Smooth;

/// Each element of a chain brings as many ideals and relations as it has conjugates.
const LONGEST_CHAIN: usize = 6;

/// An element whose large primes have been divided out.
#[derive(Default)]
struct Quotient {
    /// The exponents of the small primes in its norm, were each to divide an element only once.
    exponents: BTreeMap<u64, i32>,
    /// The known primes that it took.
    chain: Vec<u64>,
}

#[derive(Default)]
pub(super) struct Chains {
    /// Each with its element until that is released.
    known: HashMap<u64, (Quotient, Option<Smooth>)>,
    /// Elements with two unknown primes, by the smaller.
    waiting: HashMap<u64, Vec<Smooth>>,
}

impl Chains {
    fn quotient(&self, smooth: &Smooth) -> Quotient {
        let mut quotient = Quotient::default();
        for prime in &smooth.primes {
            if let Some((known, _)) = self.known.get(prime) {
                known
                    .exponents
                    .iter()
                    .for_each(|(&small, exponent)| *quotient.exponents.entry(small).or_default() -= exponent);
                quotient.chain.extend(known.chain.iter().chain([prime]));
            } else if !smooth.large.contains(prime) {
                *quotient.exponents.entry(*prime).or_default() += 1;
            }
        }
        quotient.exponents.retain(|_, exponent| *exponent != 0);
        quotient
    }

    /// Gives the elements of the relations that this one completes, if their small primes are wanted.
    pub fn insert(&mut self, smooth: Smooth, is_wanted: &mut dyn FnMut(&[u64]) -> bool) -> Vec<Smooth> {
        let (mut pending, mut released) = (vec![smooth], Vec::new());
        while let Some(smooth) = pending.pop() {
            let unknown: Vec<u64> =
                smooth.large.iter().copied().filter(|prime| !self.known.contains_key(prime)).collect();
            let quotient = self.quotient(&smooth);
            match unknown[..] {
                _ if quotient.chain.len() > LONGEST_CHAIN => {}
                // Units are not worth a chain.
                [] if quotient.exponents.is_empty() && !smooth.large.is_empty() => {}
                [] if is_wanted(&Vec::from_iter(quotient.exponents.keys().copied())) => {
                    released.extend(
                        quotient.chain.iter().filter_map(|prime| self.known.get_mut(prime)?.1.take()),
                    );
                    released.push(smooth);
                }
                [] => {}
                [prime] => {
                    pending.extend(self.waiting.remove(&prime).unwrap_or_default());
                    self.known.insert(prime, (quotient, Some(smooth)));
                }
                [one, other, ..] => self.waiting.entry(one.min(other)).or_default().push(smooth),
            }
        }
        released.into_iter().map(|smooth| Smooth { large: Vec::new(), ..smooth }).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_is_released_once_and_only_for_a_wanted_prime() {
        let mut chains = Chains::default();
        let mut insert = |small: &[u64], large: &[u64]| {
            let smooth = Smooth::new(Vec::new(), [small, large].concat(), large.to_vec());
            Vec::from_iter(
                chains
                    .insert(smooth, &mut |primes| primes.contains(&3))
                    .into_iter()
                    .map(|smooth| smooth.primes),
            )
        };
        assert!(insert(&[3], &[101, 103]).is_empty() && insert(&[], &[101]).is_empty());
        // The 3 cancels in the first, and the second has none.
        assert!(insert(&[3], &[103]).is_empty() && insert(&[5], &[101]).is_empty());
        assert_eq!(insert(&[], &[103]), [vec![101], vec![3, 101, 103], vec![103]]);
        assert_eq!(insert(&[3], &[101]), [vec![3, 101]]);
    }
}
