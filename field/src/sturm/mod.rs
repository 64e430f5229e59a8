//! Establishes |disc f| and the number of real roots of f, from one subresultant sequence.
//!
//! Every scaling is by a positive number, so the subresultants keep the signs of Sturm's sequence.

mod modular;

use classbound_arith::polynomial::trim;
use classbound_arith::{Phase, Progress, Watch};
use dashu_base::{Abs, BitTest, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use modular::{Modular, Sizes};

use crate::shape::Binomial;
use crate::{Error, Kernel, Polynomial};

/// Word products: a minute or two of work.
const BUDGET: f64 = 6e10;
/// A shorter sequence is never worth residues.
const FEWEST_MODULAR_STEPS: usize = 12;
/// No intermediate number may be expected to grow longer than this.
const MOST_BITS: f64 = (1 << 26) as f64;

#[derive(Debug, PartialEq)]
pub(crate) struct Sequence {
    /// |disc f|.
    pub discriminant: UBig,
    pub real_roots: usize,
    /// A number that shares with the discriminant each prime at which more than two roots collide, or 1.
    pub hint: UBig,
}

impl Sequence {
    pub fn without_hint((discriminant, real_roots): (UBig, usize)) -> Self {
        Self { discriminant, real_roots, hint: UBig::ONE }
    }
}

/// A repeated factor is an error. `before_long_work` is called once, if seconds of it lie ahead.
pub(crate) fn discriminant_and_real_roots(
    polynomial: &Polynomial,
    watch: Watch<'_>,
    before_long_work: impl FnOnce() -> Result<(), Error>,
) -> Result<Sequence, Error> {
    let (mut before_long_work, mut may_use_residues) = (Some(before_long_work), true);
    let (mut exact, sizes) = (Exact::new(polynomial), std::cell::LazyCell::new(|| Sizes::new(polynomial)));
    loop {
        let (cost, steps, mut modular) = (exact.cost_ahead(), exact.lower.len(), None);
        if may_use_residues && steps >= FEWEST_MODULAR_STEPS && sizes.cost(steps) < cost.min(BUDGET) {
            modular = Some(Modular::new(polynomial, Kernel::fastest(), modular::primes()))
                .filter(Modular::is_squarefree);
            may_use_residues = false;
            // A repeated factor spoils every prime, and only exact division can name it.
            before_long_work = before_long_work.filter(|_| modular.is_some());
        }
        let cost = if modular.is_some() { sizes.cost(steps) } else { cost };
        if cost > BUDGET {
            return Err(too_large());
        } else if cost > BUDGET / 200.0 {
            before_long_work.take().map_or(Ok(()), |call| call())?;
        }
        if let Some(modular) = modular {
            return modular.sequence(watch);
        } else if let Some(sequence) = exact.step(watch)? {
            return Ok(sequence);
        }
    }
}

/// The last two subresultants.
struct Exact<'a> {
    polynomial: &'a Polynomial,
    upper: Vec<IBig>,
    lower: Vec<IBig>,
    last_leading: IBig,
    scale: IBig,
    real_roots: isize,
}

impl<'a> Exact<'a> {
    fn new(polynomial: &'a Polynomial) -> Self {
        let upper = polynomial.coefficients().to_vec();
        let lower = upper.iter().enumerate().skip(1).map(|(power, c)| c * power).collect();
        Self { polynomial, upper, lower, last_leading: IBig::ONE, scale: IBig::ONE, real_roots: 0 }
    }

    /// Gives the result after the last step.
    fn step(&mut self, watch: Watch<'_>) -> Result<Option<Sequence>, Error> {
        let Self { polynomial, upper, lower, last_leading, scale, real_roots } = self;
        // The cost of a step grows with the square of the steps done.
        let (done, all) = ((polynomial.degree() + 1 - lower.len()) as u64, polynomial.degree() as u64);
        watch.report_before(Progress::UNKNOWN, Phase::Discriminant, done.pow(3) / all.pow(2), all)?;
        let (gap, leading) = (upper.len() - lower.len(), lower[lower.len() - 1].clone());
        // The signs at +∞ and −∞ differ in their changes only across an odd gap.
        if gap % 2 == 1 {
            *real_roots += if leading.sign() == upper[upper.len() - 1].sign() { 1 } else { -1 };
        }
        let leading = leading.abs();
        let next_scale = if gap == 1 { leading.clone() } else { leading.pow(gap) / scale.pow(gap - 1) };
        if lower.len() == 1 {
            let (discriminant, hint) =
                ((next_scale / polynomial.leading()).unsigned_abs(), (&*scale).unsigned_abs());
            return Ok(Some(Sequence { discriminant, real_roots: real_roots.unsigned_abs(), hint }));
        }
        pseudo_remainder(upper, lower, watch)?;
        if upper.is_empty() {
            return Err(Error::reducible(std::mem::take(lower)));
        }
        let divisor = -(&*last_leading * scale.pow(gap));
        upper.iter_mut().for_each(|coefficient| *coefficient /= &divisor);
        std::mem::swap(upper, lower);
        (*last_leading, *scale) = (leading, next_scale);
        Ok(None)
    }

    /// Subresultants grow linearly as their degree falls, so the first few foretell the cost of all.
    fn cost_ahead(&self) -> f64 {
        let (Self { upper, lower, scale, .. }, degree) = (self, self.polynomial.degree());
        let longest =
            |coefficients: &[IBig]| coefficients.iter().map(BitTest::bit_len).max().unwrap_or(0) as f64;
        let (bits, gap, left) = (longest(lower), (upper.len() - lower.len()) as f64, lower.len() as f64);
        let product_cost = |bits: f64| (bits / 64.0 + 8.0).min(2e3) * (bits / 64.0 + 8.0);
        let terms = lower.iter().filter(|c| !c.is_zero()).count() as f64;
        let next_bits = longest(upper).max(scale.bit_len() as f64) + bits * gap;
        let this_step = product_cost(next_bits) * if lower.len() == 1 { 1.0 } else { terms * gap / 2.0 };
        let done = (degree + 1 - lower.len()) as f64;
        let final_bits = bits * degree as f64 / done;
        let dense = terms > 4.0 && (done >= 8.0 || bits > 1000.0);
        let remaining = if dense { product_cost(final_bits) * terms * left / 4.0 } else { 0.0 };
        if next_bits > MOST_BITS { f64::INFINITY } else { this_step.max(remaining) }
    }
}

/// The remainder of |lc(divisor)|^(gap + 1)·dividend.
fn pseudo_remainder(dividend: &mut Vec<IBig>, divisor: &[IBig], watch: Watch<'_>) -> Result<(), Error> {
    let degree = divisor.len() - 1;
    let size = divisor[degree].clone().abs();
    while dividend.len() > degree {
        if dividend.len().is_multiple_of(64) {
            watch.pulse(Phase::Discriminant)?;
        }
        let mut top = dividend.pop().unwrap_or_default();
        if divisor[degree].sign() == Sign::Negative {
            top = -top;
        }
        dividend.iter_mut().filter(|c| !c.is_zero()).for_each(|coefficient| *coefficient *= &size);
        let start = dividend.len() - degree;
        for (target, d) in dividend[start..].iter_mut().zip(divisor) {
            *target -= &top * d;
        }
    }
    trim(dividend);
    Ok(())
}

fn too_large() -> Error {
    Error::limit("the discriminant of this polynomial is too large to compute; `apriori` needs only its size")
}

/// The same for f = a·(x + t)ⁿ + K with K ≠ 0, where |disc f| = nⁿ·|aK|ⁿ⁻¹.
pub(crate) fn of_binomial(polynomial: &Polynomial, binomial: &Binomial) -> Result<(UBig, usize), Error> {
    let degree = polynomial.degree();
    let base = RBig::from_parts_signed(polynomial.leading() * &binomial.constant, binomial.scale.pow(degree))
        * (polynomial.leading() / &binomial.leading);
    if (base.numerator().bit_len() * (degree - 1)) as f64 > MOST_BITS {
        return Err(too_large());
    }
    let size = UBig::from(degree).pow(degree) * base.numerator().unsigned_abs().pow(degree - 1)
        / base.denominator().pow(degree - 1);
    Ok((size, if degree % 2 == 1 { 1 } else { 2 * usize::from(binomial.constant.sign() == Sign::Negative) }))
}
