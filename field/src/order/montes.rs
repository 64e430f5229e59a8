//! Establishes the ideals above a prime, and the prime's exponent in the index, by the Montes algorithm on Newton
//! polygons.
//!
//! It needs no basis of the order, so deep indices and high degrees are cheap. With squarefree parts in
//! place of irreducible factors it also runs modulo a composite whose primes exceed the degree (Guàrdia and
//! Nart, *Local-to-global computation of integral bases without a previous factorization of the
//! discriminant*).

use classbound_arith::integer::{remove_factor, word};
use classbound_arith::modular::{Element, Polynomials, Quotient, Residues, Ring, ZeroDivisor};
use classbound_arith::polynomial::add_to;
use classbound_arith::{Phase, Watch};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::valuation::{Branch, Level, expand};
use crate::Error;

/// Word products for one prime: some tens of seconds.
const BUDGET: f64 = 2e10;

/// Why the algorithm stopped early.
pub(super) enum Stop {
    Split(ZeroDivisor),
    Refused(Error),
}

impl From<ZeroDivisor> for Stop {
    fn from(divisor: ZeroDivisor) -> Self {
        Self::Split(divisor)
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Split(divisor) => divisor.into(),
            Stop::Refused(error) => error,
        }
    }
}

/// The search below the repeated factors of one polynomial.
pub(super) struct Tree<'a> {
    polynomial: &'a [IBig],
    /// Whether residual polynomials are factored in full, which needs a prime modulus.
    complete: bool,
    work: f64,
    watch: Watch<'a>,
    /// The exponent of the modulus in the index.
    pub index: usize,
    /// With `complete`, one for each prime ideal.
    pub leaves: Vec<Branch>,
}

/// A key of a branch, the key's value there, and how many keys' worth of roots lie beyond it.
struct Node {
    key: Vec<IBig>,
    value: i64,
    multiplicity: usize,
    refinements: usize,
}

/// A digit of f in base φ: its position, its value and its residue.
type Point = (i64, i64, Element);

impl<'a> Tree<'a> {
    pub fn new(polynomial: &'a [IBig], complete: bool, watch: Watch<'a>) -> Self {
        Self { polynomial, complete, work: 0.0, watch, index: 0, leaves: Vec::new() }
    }

    /// Follows the roots that reduce to `factor`, which divides f `multiplicity` times.
    pub fn grow(&mut self, modulus: &UBig, factor: Vec<UBig>, multiplicity: usize) -> Result<(), Stop> {
        let factor = factor.into_iter().map(|coefficient| vec![coefficient]).collect();
        self.descend(&Branch::trunk(modulus), None, factor, multiplicity)
    }

    /// Enters the branch of a residual factor, and starts again with its pieces if it comes apart.
    fn descend(
        &mut self,
        parent: &Branch,
        level: Option<&Level>,
        factor: Vec<Element>,
        multiplicity: usize,
    ) -> Result<(), Stop> {
        let mut pieces = vec![factor];
        while let Some(piece) = pieces.pop() {
            let branch = parent.extended(level, piece.clone());
            if multiplicity == 1 {
                self.leaves.push(branch);
                continue;
            }
            let (index, leaves) = (self.index, self.leaves.len());
            match self.explore(&branch, multiplicity) {
                Err(Stop::Split(ZeroDivisor::Floor(height, part))) if height == branch.tower.moduli.len() => {
                    self.index = index;
                    self.leaves.truncate(leaves);
                    pieces.extend([Polynomials(&parent.tower.top()).div(piece, &part), part]);
                }
                outcome => outcome?,
            }
        }
        Ok(())
    }

    fn explore(&mut self, branch: &Branch, multiplicity: usize) -> Result<(), Stop> {
        let (key, value) = branch.next_key()?;
        let mut nodes = vec![Node { key, value, multiplicity, refinements: 0 }];
        while let Some(mut node) = nodes.pop() {
            if node.refinements >= 4 && node.key.len() == 2 {
                self.move_to_centre(&mut node, &branch.tower.base.0);
            }
            let points = self.points(branch, &node)?;
            for side in lower_hull(&points).windows(2) {
                let (left, right) = (&points[side[0]], &points[side[1]]);
                let (run, drop) = (right.0 - left.0, left.1 - right.1);
                let degree = word::gcd(run as u64, drop as u64) as i64;
                let level = Level { key: node.key.clone(), slope: drop / degree, ramification: run / degree };
                self.index += branch.residue_degree()
                    * lattice_points(left, right, &points[points.len() - 1], node.value);
                for (factor, multiplicity) in
                    self.residual_factors(branch, &level, &points[side[0]..=side[1]])?
                {
                    if multiplicity > 1 && level.ramification == 1 && factor.len() == 2 {
                        // A better key of the same degree replaces this one instead of adding a level.
                        let mut key = node.key.clone();
                        add_to(&mut key, &branch.lift(&factor[0], level.slope)?);
                        nodes.push(Node {
                            key,
                            value: level.slope,
                            multiplicity,
                            refinements: node.refinements + 1,
                        });
                    } else {
                        self.descend(branch, Some(&level), factor, multiplicity)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Refining a linear key gains one digit at a time. Newton's step towards the mean of the roots doubles
    /// the digits, and any key in the same residue class is as good as the old one.
    fn move_to_centre(&self, node: &mut Node, modulus: &UBig) {
        let digits = expand(self.polynomial, &node.key, node.multiplicity + 1);
        let (Some(above), Some(top)) =
            (digits[node.multiplicity - 1].first(), digits[node.multiplicity].first())
        else {
            return;
        };
        let below = top * node.multiplicity;
        let (mut numerator, mut denominator) = (above.unsigned_abs(), (&below).unsigned_abs());
        let value =
            remove_factor(&mut numerator, modulus) as i64 - remove_factor(&mut denominator, modulus) as i64;
        let ring = Residues(modulus.pow(node.value as usize + 8));
        if let (true, Ok(inverse)) = (value > node.value, ring.invert(&(denominator % &ring.0))) {
            let step = ring.lift(&ring.mul(&numerator, &inverse))
                * modulus.pow(value as usize)
                * (above.sign() * below.sign());
            let precision = Residues(modulus.pow(2 * node.value as usize + 8));
            node.key[0] = precision.lift(&precision.residue(&(&node.key[0] + step)));
        }
    }

    fn points(&mut self, branch: &Branch, node: &Node) -> Result<Vec<Point>, Stop> {
        let words = node.key.iter().map(|c| c.bit_len() / 64 + 4).max().unwrap_or(0) as f64;
        let degree = self.polynomial.len() as f64;
        self.work +=
            degree * (node.multiplicity * node.key.len()) as f64 * words * words.min(1e3) * degree.min(words);
        if self.work > BUDGET * degree {
            return Err(Stop::Refused(Error::limit("a prime divides the index too many times to follow")));
        }
        self.watch.pulse(Phase::Order).map_err(Stop::Refused)?;
        let mut points = Vec::new();
        for (digit, position) in expand(self.polynomial, &node.key, node.multiplicity + 1).iter().zip(0..) {
            match branch.reduce(digit)? {
                Some((value, residue)) => points.push((position, value, residue)),
                None if position == 0 => return Err(Stop::Refused(Error::reducible(node.key.clone()))),
                None => {}
            }
        }
        let hull = lower_hull(&points);
        // Vertices must be units, or the polygon differs between the primes of a composite modulus.
        for &vertex in hull.iter().filter(|_| !self.complete) {
            branch.tower.top().invert(&points[vertex].2)?;
        }
        let steep = |side: &[usize]| {
            points[side[0]].1 - points[side[1]].1 > node.value * (points[side[1]].0 - points[side[0]].0)
        };
        if points.last().is_none_or(|last| last.0 != node.multiplicity as i64) || !hull.windows(2).all(steep)
        {
            return Err(Stop::Refused(Error::internal("a Newton polygon of the wrong length")));
        }
        Ok(points)
    }

    fn residual_factors(
        &self,
        branch: &Branch,
        level: &Level,
        side: &[Point],
    ) -> Result<Vec<(Vec<Element>, usize)>, ZeroDivisor> {
        let floor = branch.tower.top();
        let ring = Polynomials(&floor);
        let height = |point: &Point| point.1 * level.ramification + point.0 * level.slope;
        let mut residual = Vec::new();
        for point in side.iter().filter(|point| height(point) == height(&side[0])) {
            residual.resize(((point.0 - side[0].0) / level.ramification) as usize, floor.small(0));
            residual.push(point.2.clone());
        }
        let residual = ring.monic(residual)?;
        if residual.len() == 2 {
            return Ok(vec![(residual, 1)]);
        }
        let mut factors = Vec::new();
        for (part, multiplicity) in ring.squarefree_parts(residual)? {
            let pieces = if self.complete { ring.irreducible_factors(part)? } else { vec![part] };
            factors.extend(pieces.into_iter().map(|piece| (piece, multiplicity)));
        }
        Ok(factors)
    }
}

/// The indices of the vertices of the Newton polygon.
fn lower_hull(points: &[Point]) -> Vec<usize> {
    let mut hull: Vec<usize> = Vec::new();
    for (index, next) in points.iter().enumerate() {
        while let [.., before, last] = hull[..] {
            let (before, last) = (&points[before], &points[last]);
            if (last.1 - before.1) * (next.0 - before.0) < (next.1 - before.1) * (last.0 - before.0) {
                break;
            }
            hull.pop();
        }
        hull.push(index);
    }
    hull
}

/// Ore's count for one side: the lattice points on or under it, right of its left end, and above the line of
/// slope −`key_value` through the polygon's end.
fn lattice_points(left: &Point, right: &Point, end: &Point, key_value: i64) -> usize {
    let column = |x: i64| {
        right.1 + (left.1 - right.1) * (right.0 - x) / (right.0 - left.0) - end.1 - (end.0 - x) * key_value
    };
    (left.0 + 1..=right.0).map(column).sum::<i64>() as usize
}
