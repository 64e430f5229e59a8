//! Establishes a [`Descent`] over a short range, one norm at a time.
//!
//! Ideals are ordered by norm. Let α be an algebraic integer in 𝔭, of norm ±N(𝔭)·m, where m is prime to 𝔭's prime and is a
//! product of coprime factors below N(𝔭). Then (α) is 𝔭 times ideals whose norms divide those factors, so 𝔭 is settled.
//!
//! The kernel's counts say how many ideals of each norm there are, and as many distinct ones must be settled. Fewer do in
//! two cases. In a Galois field, the conjugates of α settle all the ideals above a prime. And where n ideals have norm p,
//! p itself settles the last.

use classbound_arith::Error;
use classbound_arith::integer::{remove_factor, word};
use classbound_arith::matrix::determinant;
use classbound_arith::modular::{Quotient, Word};
use classbound_field::integers::{Element, Integers, Norms, Prime};
use classbound_sieve::{Ideals, small_primes};
use dashu_base::DivRem;
use dashu_int::UBig;

use super::Descent;
use crate::Automorphisms;

/// A short element is tried for so many small primes. More would seldom save trying the next element.
const TRIAL_PRIMES: usize = 48;

/// The ideals of one norm.
pub struct Account {
    pub norm: u64,
    /// Whether the norm is a prime.
    pub is_prime: bool,
    needed: u32,
    settled: u32,
}

impl Account {
    pub fn is_open(&self) -> bool {
        self.settled < self.needed
    }

    /// How many ideals must be settled.
    pub fn needed(&self) -> usize {
        self.needed as usize
    }
}

/// An odd prime. It divides a number exactly when the product with `inverse` is at most `largest_quotient`.
struct Divisor {
    prime: u64,
    /// Modulo 2⁶⁴.
    inverse: u64,
    largest_quotient: u64,
}

/// The norm of x·ω₀ + y·ω₁ in a quadratic field, as its coefficients of x², x·y and y². It is quicker than a ball.
struct BinaryForm([i64; 3]);

impl BinaryForm {
    fn of(integers: &Integers) -> Option<Self> {
        if integers.degree() != 2 {
            return None;
        }
        let norm = |x: i8, y: i8| determinant(integers.multiples(&[x.into(), y.into()]), 2);
        let (first, last) = (norm(1, 0), norm(0, 1));
        let middle = norm(1, 1) - &first - &last;
        Some(Self([first.try_into().ok()?, middle.try_into().ok()?, last.try_into().ok()?]))
    }

    /// The size of the norm. Each term is at most 2¹²⁵, so their sum cannot overflow.
    #[inline]
    fn size_at(&self, element: &[i64]) -> Option<u128> {
        let short = |k: usize| i32::try_from(element[k]).ok().map(i64::from);
        let (x, y) = (short(0)?, short(1)?);
        let terms = self.0.iter().zip([x * x, x * y, y * y]);
        Some(
            terms.map(|(&factor, power)| i128::from(factor) * i128::from(power)).sum::<i128>().unsigned_abs(),
        )
    }
}

/// What the ledgers of one field share.
pub struct Auditor<'a> {
    integers: &'a Integers,
    norms: Norms,
    form: Option<BinaryForm>,
    divisors: Vec<Divisor>,
    is_galois: bool,
}

/// An account for each norm in a range.
pub struct Ledger<'a> {
    auditor: &'a Auditor<'a>,
    after: u64,
    through: u64,
    accounts: Vec<Account>,
    /// The account that was last offered an element.
    current: usize,
    /// The elements that it has accepted, one after another.
    accepted: Vec<i64>,
}

impl<'a> Auditor<'a> {
    /// It suits norms up to `largest`.
    pub fn new(integers: &'a Integers, automorphisms: &Automorphisms, largest: u64) -> Self {
        let divisor = |&prime: &u64| Divisor {
            prime,
            inverse: word::wrapping_inverse(prime) as u64,
            largest_quotient: u64::MAX / prime,
        };
        Self {
            integers,
            norms: integers.norms_of_short_elements(largest),
            form: BinaryForm::of(integers),
            divisors: small_primes()[1..TRIAL_PRIMES].iter().map(divisor).collect(),
            is_galois: integers.field().is_known_galois() || automorphisms.show_galois(integers),
        }
    }

    /// Opens an account for each norm with `after` < norm ≤ `through`. The primes come first, in order.
    pub fn ledger(&self, after: u64, through: u64) -> Result<Ledger<'_>, Error> {
        let field = self.integers.field();
        let most_needed = if self.is_galois { 1 } else { self.integers.degree() as u32 - 1 };
        let account = |ideals: Ideals, is_prime: bool| Account {
            norm: ideals.norm,
            is_prime,
            needed: ideals.count.min(most_needed),
            settled: 0,
        };

        let (prime_norms, other_norms) = field.census(after, through)?;
        let mut accounts: Vec<Account> =
            prime_norms.into_iter().map(|ideals| account(ideals, true)).collect();
        accounts.extend(other_norms.into_iter().map(|ideals| account(ideals, false)));
        Ok(Ledger { auditor: self, after, through, accounts, current: usize::MAX, accepted: Vec::new() })
    }

    /// Whether a positive number is a product of coprime factors below `limit`, by the powers of the smallest primes.
    #[inline]
    fn splits_below(&self, number: u64, limit: u64) -> bool {
        let mut largest_power = 1 << number.trailing_zeros();
        let mut rest = number >> number.trailing_zeros();
        for divisor in &self.divisors {
            if rest < limit {
                break;
            }
            let mut power = 1;
            while rest.wrapping_mul(divisor.inverse) <= divisor.largest_quotient {
                rest = rest.wrapping_mul(divisor.inverse);
                power *= divisor.prime;
            }
            largest_power = largest_power.max(power);
        }
        rest.max(largest_power) < limit
    }

    /// The size of the norm of an element, as a quotient and a remainder by `prime`, if its ball leaves no doubt.
    #[inline]
    fn divided_norm(&self, element: &[i64], prime: u64) -> Option<(u128, u64)> {
        let by_form = self.form.as_ref().and_then(|form| form.size_at(element));
        let norm = by_form.or_else(|| Norms::only_integer(self.norms.of(element)?))?;
        Some(match u64::try_from(norm) {
            Ok(short) => (u128::from(short / prime), short % prime),
            Err(_) => (norm / u128::from(prime), (norm % u128::from(prime)) as u64),
        })
    }

    /// Whether the norm is p times coprime factors below p. Then the element settles the one ideal above p that holds it.
    #[inline]
    fn settles_an_ideal(&self, element: &[i64], prime: u64) -> bool {
        let Some((cofactor @ 1.., 0)) = self.divided_norm(element, prime) else { return false };
        u64::try_from(cofactor).is_ok_and(|cofactor| self.splits_below(cofactor, prime))
    }

    /// Whether no ideal above p holds both. One that did would hold their sum, and p would divide the norm of that.
    #[inline]
    fn lie_apart(&self, one: &[i64], other: &[i64], prime: u64) -> bool {
        let sum: Option<Vec<i64>> = one.iter().zip(other).map(|(a, b)| a.checked_add(*b)).collect();
        sum.and_then(|sum| self.divided_norm(&sum, prime)).is_some_and(|(_, remainder)| remainder != 0)
    }
}

impl Ledger<'_> {
    pub fn accounts(&self) -> &[Account] {
        &self.accounts
    }

    /// Offers an element for an account of a prime norm. Says whether it settles one more ideal, which need not be named.
    ///
    /// The offers for one account must follow each other, or it starts afresh.
    #[inline]
    pub fn offer_short(&mut self, place: usize, element: &[i64]) -> bool {
        let auditor = self.auditor;
        self.offer(place, element, |earlier, prime| auditor.lie_apart(earlier, element, prime))
    }

    /// The same for an element of this ideal. Naming it spares the norms of sums, which are too long for a ball in high degree.
    pub fn offer_short_in(&mut self, place: usize, element: &[i64], ideal: &Prime) -> bool {
        let holds = |element: &[i64]| {
            let residues: Vec<u64> =
                element.iter().map(|&coordinate| Word(ideal.prime()).short_residue(coordinate)).collect();
            ideal.contains(&residues)
        };
        ideal.belongs_to(self.auditor.integers)
            && ideal.norm() == self.accounts[place].norm
            && element.len() == self.auditor.integers.degree()
            && holds(element)
            && self.offer(place, element, |earlier, _| !holds(earlier))
    }

    /// `is_apart` says that an earlier element lies in another ideal above the prime.
    #[inline]
    fn offer(&mut self, place: usize, element: &[i64], is_apart: impl Fn(&[i64], u64) -> bool) -> bool {
        let auditor = self.auditor;
        let account = &mut self.accounts[place];
        if !account.is_prime || !account.is_open() || element.len() != auditor.integers.degree() {
            return false;
        }
        if self.current != place {
            self.current = place;
            self.accepted.clear();
            account.settled = 0;
        }

        let mut earlier = self.accepted.chunks(element.len());
        let is_accepted = auditor.settles_an_ideal(element, account.norm)
            && earlier.all(|earlier| is_apart(earlier, account.norm));
        if is_accepted {
            self.accepted.extend_from_slice(element);
            account.settled += 1;
        }
        is_accepted
    }

    /// Closes an account, if these are enough distinct ideals of its norm.
    pub fn offer_settled(&mut self, place: usize, offered: &[Settled<'_>]) {
        let account = &mut self.accounts[place];
        let mut distinct: Vec<&Prime> = Vec::new();
        for &Settled(ideal) in offered {
            let is_wanted = ideal.belongs_to(self.auditor.integers) && ideal.norm() == account.norm;
            if is_wanted && !distinct.contains(&ideal) {
                distinct.push(ideal);
            }
        }
        if distinct.len() >= account.needed() {
            account.settled = account.needed;
        }
    }

    pub fn close(self) -> Descent {
        let open = self.accounts.iter().filter(|account| account.is_open());
        Descent {
            field: self.auditor.integers.field().clone(),
            after: self.after,
            through: self.through,
            resisting: open.map(|account| account.norm).max().unwrap_or(0),
            is_recorded: false,
        }
    }
}

/// This ideal is a product of ideals of smaller norm.
pub struct Settled<'a>(&'a Prime);

impl<'a> Settled<'a> {
    /// Checks an element exactly. `primes` are hints for its norm.
    pub fn by(integers: &Integers, ideal: &'a Prime, element: &Element, primes: &[u64]) -> Option<Self> {
        let is_member = ideal.belongs_to(integers)
            && element.len() == integers.degree()
            && ideal.contains(&ideal.residues(element));
        let limit = UBig::from(ideal.norm());
        let (mut cofactor, remainder) = integers.norm(element).div_rem(&limit);
        if !is_member || !remainder.is_zero() || &cofactor % ideal.prime() == 0 {
            return None;
        }

        for &prime in primes.iter().filter(|prime| small_primes().binary_search(prime).is_ok()) {
            let prime = UBig::from(prime);
            if prime.pow(remove_factor(&mut cofactor, &prime)) >= limit {
                return None;
            }
        }
        (cofactor < limit).then_some(Self(ideal))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use classbound_arith::Watch;
    use classbound_field::{Field, Settings};

    use super::*;

    #[test]
    fn the_binary_form_gives_the_determinant_or_nothing() {
        for text in ["x^2 + 23", "x^2 - 10^18 - 3", "3*x^2 + 5*x + 10^17 + 1"] {
            let field = Field::new(classbound_field::parse(text).unwrap(), &Settings::default()).unwrap();
            let integers = Integers::new(&Arc::new(field), Watch::default()).unwrap();
            let form = BinaryForm::of(&integers).unwrap();
            let coordinates = [0, 1, -7, 123_456_789, i32::MAX, i32::MIN].map(i64::from);
            for element in coordinates.into_iter().flat_map(|x| coordinates.map(|y| [x, y])) {
                let exact = integers.norm(&element.map(Into::into));
                assert_eq!(form.size_at(&element).map(UBig::from), Some(exact), "{text} {element:?}");
            }
            assert_eq!(form.size_at(&[1, 1 << 31]), None);
        }
    }
}
