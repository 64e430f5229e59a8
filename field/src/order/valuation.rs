//! Establishes the value and the residue of a polynomial under one of MacLane's inductive valuations.
//!
//! Level i gives its key polynomial φᵢ the value hᵢ, in units of v(p)/(e₁⋯eᵢ). Values are normalised by the
//! powers of πᵢ = φᵢ^ℓ·πᵢ₋₁^ℓ′, where ℓh + ℓ′e = 1 and π₀ = p. The residue of φᵢ^e/πᵢ₋₁^h is the root of floor
//! i + 1. See Guàrdia, Montes and Nart, *Newton polygons of higher order in algebraic number theory*.

use classbound_arith::integer::{remove_factor, word};
use classbound_arith::modular::{Element, Polynomials, Quotient, Residues, Ring, Tower, ZeroDivisor};
use classbound_arith::polynomial::{add_to, divide_by_monic, multiply};
use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Level {
    pub key: Vec<IBig>,
    /// h.
    pub slope: i64,
    /// e, prime to h.
    pub ramification: i64,
}

impl Level {
    /// For the value w: the least power s of the key that a term of that value can have, and the power of
    /// the root that is then its residue.
    fn first_term(&self, value: i64) -> (i64, i64) {
        let e = self.ramification;
        let twist = word::inverse((self.slope % e) as u64, e as u64) as i64;
        ((twist * value).rem_euclid(e), -(twist * value).div_euclid(e))
    }
}

/// A valuation together with a residual factor: the roots of f that agree this far.
///
/// The tower has one more floor than there are levels.
#[derive(Clone, Debug)]
pub(super) struct Branch {
    pub levels: Vec<Level>,
    pub tower: Tower,
}

/// The first `count` digits of a polynomial in base `key`.
pub(super) fn expand(polynomial: &[IBig], key: &[IBig], count: usize) -> Vec<Vec<IBig>> {
    let mut rest = polynomial.to_vec();
    (0..count).map(|_| divide_by_monic(&mut rest, key)).collect()
}

impl Branch {
    /// The branch before any residual factor is chosen.
    pub fn trunk(modulus: &UBig) -> Self {
        Self { levels: Vec::new(), tower: Tower { base: Residues(modulus.clone()), moduli: Vec::new() } }
    }

    pub fn extended(&self, level: Option<&Level>, residual_factor: Vec<Element>) -> Self {
        let mut branch = self.clone();
        branch.levels.extend(level.cloned());
        branch.tower.moduli.push(residual_factor);
        branch
    }

    pub fn ramification(&self) -> i64 {
        self.levels.iter().map(|level| level.ramification).product()
    }

    pub fn residue_degree(&self) -> usize {
        self.tower.top().dimension()
    }

    /// The value of a polynomial and its normalised residue in the top floor; `None` for zero.
    ///
    /// The residue vanishes only where the next key divides the polynomial's leading form.
    pub fn reduce(&self, polynomial: &[IBig]) -> Result<Option<(i64, Element)>, ZeroDivisor> {
        self.reduce_at(self.levels.len(), polynomial)
    }

    /// The same under the first `depth` levels.
    pub fn reduce_at(
        &self,
        depth: usize,
        polynomial: &[IBig],
    ) -> Result<Option<(i64, Element)>, ZeroDivisor> {
        let floor = self.tower.floor(depth + 1);
        let Some(level) = self.levels[..depth].last() else {
            let base = &self.tower.base;
            let nonzero = polynomial.iter().filter(|c| !c.is_zero());
            let Some(value) = nonzero.map(|c| remove_factor(&mut c.unsigned_abs(), &base.0)).min() else {
                return Ok(None);
            };
            let content = base.0.pow(value);
            let residue =
                floor.pack(polynomial.iter().map(|c| vec![base.residue(&(c / &content))]).collect());
            return Ok(Some((value as i64, residue)));
        };
        let mut terms = Vec::new();
        let digits = expand(polynomial, &level.key, polynomial.len().div_ceil(level.key.len() - 1));
        for (digit, power) in digits.iter().zip(0..) {
            if let Some((value, residue)) = self.reduce_at(depth - 1, digit)? {
                terms.push((value * level.ramification + power * level.slope, power, residue));
            }
        }
        let Some(value) = terms.iter().map(|term| term.0).min() else { return Ok(None) };
        let mut leading_form = Vec::new();
        for (_, power, residue) in terms.into_iter().filter(|term| term.0 == value) {
            leading_form.resize((power / level.ramification) as usize, self.tower.floor(depth).small(0));
            leading_form.push(residue);
        }
        Ok(Some((value, floor.times_root_power(floor.pack(leading_form), level.first_term(value).1)?)))
    }

    /// A polynomial of lower degree than the next key with this residue and this value, which must be at
    /// least that of the next key.
    pub fn lift(&self, residue: &Element, value: i64) -> Result<Vec<IBig>, ZeroDivisor> {
        self.lift_at(self.levels.len(), residue, value)
    }

    fn lift_at(&self, depth: usize, residue: &Element, value: i64) -> Result<Vec<IBig>, ZeroDivisor> {
        let floor = self.tower.floor(depth + 1);
        if floor.is_zero(residue) {
            return Ok(Vec::new());
        }
        let Some(level) = self.levels[..depth].last() else {
            let (base, content) = (&self.tower.base, self.tower.base.0.pow(value.max(0) as usize));
            let digits = Polynomials(base).trimmed(residue.clone());
            return Ok(digits.iter().map(|digit| base.lift(digit) * &content).collect());
        };
        let (first_power, root_power) = level.first_term(value);
        let form = floor.unpack(&floor.times_root_power(residue.clone(), -root_power)?);
        let first_value = (value - first_power * level.slope) / level.ramification;
        let sum = self.lift_form(depth, &form, first_value)?;
        Ok((0..first_power).fold(sum, |sum, _| multiply(&level.key, &sum)))
    }

    /// Σ lift(formⱼ)·φ^(je), all of whose terms have the same value.
    fn lift_form(&self, depth: usize, form: &[Element], first_value: i64) -> Result<Vec<IBig>, ZeroDivisor> {
        let level = &self.levels[depth - 1];
        let mut sum = Vec::new();
        for (j, coefficient) in form.iter().enumerate().rev() {
            if !sum.is_empty() {
                sum = (0..level.ramification).fold(sum, |sum, _| multiply(&level.key, &sum));
            }
            add_to(&mut sum, &self.lift_at(depth - 1, coefficient, first_value - j as i64 * level.slope)?);
        }
        Ok(sum)
    }

    /// A monic lift of the residual factor, and its value. Its value at the branch's roots is larger.
    pub fn next_key(&self) -> Result<(Vec<IBig>, i64), ZeroDivisor> {
        let factor = &self.tower.moduli[self.levels.len()];
        let Some(level) = self.levels.last() else {
            return Ok((Polynomials(&self.tower.base).lift(&factor.concat()), 0));
        };
        let first_value = (factor.len() as i64 - 1) * level.slope;
        Ok((self.lift_form(self.levels.len(), factor, first_value)?, first_value * level.ramification))
    }
}
