//! Establishes that each prime ideal in a range of norms is, in the class group, a product of earlier ones.
//!
//! Ideals are ordered by norm. Let α be an algebraic integer in 𝔭, of norm ±N(𝔭)·m, where m is prime to 𝔭's prime and is a
//! product of coprime factors below N(𝔭). Then (α) is 𝔭 times ideals whose norms divide those factors, so 𝔭 is settled.
//!
//! The kernel's counts say how many ideals of each norm there are, and as many distinct ones must be settled. Fewer do in
//! two cases. In a Galois field, the conjugates of α settle all the ideals above a prime. And where n ideals have norm p,
//! p itself settles the last.

use classbound_arith::Error;
use classbound_arith::integer::{remove_factor, word};
use classbound_arith::modular::{Quotient, Word};
use classbound_field::integers::{Element, Integers, Norms, Prime};
use classbound_sieve::small_primes;
use dashu_base::DivRem;
use dashu_int::UBig;

/// A short element is tried for so many small primes. More would seldom save trying the next element.
const TRIAL_PRIMES: usize = 48;

/// The ideals of one norm.
pub struct Account {
    pub norm: u64,
    /// Whether the norm is a prime.
    pub is_prime: bool,
    /// How many ideals must be settled, and how many are.
    needed: u32,
    settled: u32,
}

impl Account {
    pub fn is_open(&self) -> bool {
        self.settled < self.needed
    }

    pub fn needed(&self) -> usize {
        self.needed as usize
    }
}

/// What the ledgers of one field share.
pub struct Auditor<'a> {
    pub integers: &'a Integers<'a>,
    norms: Norms,
    /// Odd primes, each with its inverse modulo 2⁶⁴ and the largest quotient by it.
    divisors: Vec<(u64, u64, u64)>,
}

pub struct Ledger<'a> {
    auditor: &'a Auditor<'a>,
    accounts: Vec<Account>,
    /// The account that was last offered an element, and the elements that it has accepted, one after another.
    current: usize,
    accepted: Vec<i64>,
}

impl<'a> Auditor<'a> {
    /// It suits norms up to `largest`.
    pub fn new(integers: &'a Integers<'a>, largest: u64) -> Self {
        let with_inverse = |&prime: &u64| (prime, word::wrapping_inverse(prime) as u64, u64::MAX / prime);
        Self {
            integers,
            norms: integers.norms_of_short_elements(largest),
            divisors: small_primes()[1..TRIAL_PRIMES].iter().map(with_inverse).collect(),
        }
    }

    /// Opens an account for each norm with `after` < norm ≤ `through`.
    pub fn ledger(&self, after: u64, through: u64) -> Result<Ledger<'_>, Error> {
        let (field, degree) = (self.integers.field, self.integers.degree() as u32);
        let (prime_norms, other_norms) = field.census(after, through)?;
        let account = |ideals: classbound_sieve::Ideals, is_prime: bool| {
            let needed = if field.is_known_galois() { 1 } else { ideals.count.min(degree - 1) };
            Account { norm: ideals.norm, is_prime, needed, settled: 0 }
        };
        let accounts = prime_norms
            .into_iter()
            .map(|ideals| account(ideals, true))
            .chain(other_norms.into_iter().map(|ideals| account(ideals, false)));
        Ok(Ledger { auditor: self, accounts: accounts.collect(), current: usize::MAX, accepted: Vec::new() })
    }

    /// Whether a positive number is a product of coprime factors below `limit`, by the powers of the smallest primes.
    #[inline]
    fn splits_below(&self, mut number: u64, limit: u64) -> bool {
        let mut largest_power = 1 << number.trailing_zeros();
        number >>= number.trailing_zeros();
        for &(prime, inverse, largest_quotient) in &self.divisors {
            if number < limit {
                break;
            }
            let mut power = 1;
            while number.wrapping_mul(inverse) <= largest_quotient {
                (number, power) = (number.wrapping_mul(inverse), power * prime);
            }
            largest_power = largest_power.max(power);
        }
        number.max(largest_power) < limit
    }

    /// The size of the norm of an element of the order, if its ball leaves no doubt.
    #[inline]
    fn norm(&self, element: &[i64]) -> Option<u128> {
        Norms::only_integer(self.norms.of(element)?)
    }
}

impl Ledger<'_> {
    pub fn accounts(&self) -> &[Account] {
        &self.accounts
    }

    /// Offers an element for an account of a prime norm p. Says whether it settles one more ideal.
    ///
    /// If p divides its norm exactly once, it lies in one ideal above p, of norm p. If two such elements lay in the same
    /// ideal, so would their sum, and p would divide its norm. So no ideal needs to be named. The offers for one account must
    /// follow each other, or it starts afresh.
    #[inline]
    pub fn offer_short(&mut self, place: usize, element: &[i64]) -> bool {
        let (auditor, account) = (self.auditor, &mut self.accounts[place]);
        if !account.is_prime || !account.is_open() || element.len() != auditor.integers.degree() {
            return false;
        }
        if std::mem::replace(&mut self.current, place) != place {
            self.accepted.clear();
            account.settled = 0;
        }
        let prime = account.norm;
        let divided = |norm: u128| match u64::try_from(norm) {
            Ok(short) => (u128::from(short / prime), short % prime),
            Err(_) => (norm / u128::from(prime), (norm % u128::from(prime)) as u64),
        };
        let Some((cofactor @ 1.., 0)) = auditor.norm(element).map(divided) else { return false };
        let is_another = |earlier: &[i64]| {
            let sum: Option<Vec<i64>> = earlier.iter().zip(element).map(|(a, b)| a.checked_add(*b)).collect();
            sum.and_then(|sum| auditor.norm(&sum)).is_some_and(|norm| divided(norm).1 != 0)
        };
        let settles = u64::try_from(cofactor).is_ok_and(|cofactor| auditor.splits_below(cofactor, prime))
            && self.accepted.chunks(element.len()).all(is_another);
        if settles {
            self.accepted.extend_from_slice(element);
            account.settled += 1;
        }
        settles
    }

    /// Closes an account with ideals of its norm that are settled already.
    pub fn offer_settled(&mut self, place: usize, ideals: &[Settled<'_>]) {
        let account = &mut self.accounts[place];
        let is_new = |(index, Settled(ideal)): &(usize, &Settled<'_>)| {
            ideal.norm() == account.norm
                && ideals[..*index].iter().all(|earlier| earlier.0.forms != ideal.forms)
        };
        if ideals.iter().enumerate().filter(is_new).count() >= account.needed() {
            account.settled = account.needed;
        }
    }

    /// The largest norm of an ideal that is not settled, or 0. Every ideal above that in the range is a product of earlier ones.
    pub fn close(self) -> u64 {
        self.accounts
            .iter()
            .filter(|account| account.is_open())
            .map(|account| account.norm)
            .max()
            .unwrap_or(0)
    }
}

/// An ideal that is a product of ideals of smaller norm.
pub struct Settled<'a>(&'a Prime);

impl<'a> Settled<'a> {
    /// Checks an element exactly. `primes` are hints for its norm.
    pub fn by(integers: &Integers<'_>, ideal: &'a Prime, element: &Element, primes: &[u64]) -> Option<Self> {
        let (limit, residues) = (
            UBig::from(ideal.norm()),
            element.iter().map(|entry| Word(ideal.prime).residue(entry)).collect::<Vec<_>>(),
        );
        let (mut cofactor, rest) = integers.norm(element).div_rem(&limit);
        if !ideal.contains(&residues) || !rest.is_zero() || &cofactor % ideal.prime == 0 {
            return None;
        }
        for prime in primes
            .iter()
            .filter(|prime| small_primes().binary_search(prime).is_ok())
            .map(|&prime| UBig::from(prime))
        {
            (prime.pow(remove_factor(&mut cofactor, &prime)) < limit).then_some(())?;
        }
        (cofactor < limit).then_some(Self(ideal))
    }
}
