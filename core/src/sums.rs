//! Long sums over norms: cheap logarithms and cheap addition, each with a proved error.

use crate::double::two_sum;
use crate::real::power_of_two;
use crate::{Ball, Float, elementary};

/// Logarithms of integers that mostly come in order, at the cost of a few multiplications each.
///
/// **Error.** Let ε be [`Float::EPSILON`]. An anchor a = 2ᵏm gets k·log 2 + 2·atanh z with
/// z = (m − 1)/(m + 1), |z| < 0.172. The first term has a relative error of 2ε. The second has at most 6ε,
/// and is at most half as large as the first. So log a has a relative error below 11ε. Within a/128 of
/// the anchor, six terms of log(1 + t) leave less than 2ε, against log n > 4. The total is below 16ε.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Logs {
    anchor: f64,
    inverse: f64,
    log: f64,
}

impl Default for Logs {
    fn default() -> Self {
        Self { anchor: 1.0, inverse: 1.0, log: 0.0 }
    }
}

impl Logs {
    /// log n, for 1 ≤ n < 2⁵³.
    #[inline]
    pub fn of(&mut self, n: u64) -> f64 {
        let n = n as i64 as f64;
        let t = (n - self.anchor) * self.inverse;
        if t.abs() > power_of_two(-7) {
            *self = Self::anchored(n);
            return self.log;
        }
        let square = t * t;
        self.log
            + t * ((1.0 - 0.5 * t) + square * ((1.0 / 3.0 - 0.25 * t) + square * (0.2 - t * (1.0 / 6.0))))
    }

    fn anchored(anchor: f64) -> Self {
        Self { anchor, inverse: 1.0 / anchor, log: elementary::ln(anchor) }
    }
}

/// A sum of many terms with a proved error, for about the price of a plain one.
///
/// The leading parts are added exactly, and what they shed is summed apart. With n terms of total size S
/// the shed parts total at most (n + 1)·2⁻⁵³·S, and adding them errs by a factor n·ε of that.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Sum<T> {
    leading: f64,
    shed: T,
    size: f64,
    terms: u64,
}

impl<T: Float> Default for Sum<T> {
    fn default() -> Self {
        Self { leading: 0.0, shed: 0.0.into(), size: 0.0, terms: 0 }
    }
}

impl<T: Float> Sum<T> {
    /// Adds one term.
    #[inline]
    pub fn add(&mut self, term: T) {
        let head = term.approx();
        let exact = two_sum(self.leading, head);
        self.leading = exact.high();
        self.shed = self.shed + if T::DOUBLED { term - head + exact.low() } else { exact.low().into() };
        self.size += head.abs();
        self.terms += 1;
    }

    /// The sum, rounded.
    pub fn value(&self) -> T {
        self.shed + self.leading
    }

    /// A ball around the exact sum of the terms, of which there may be 2⁴⁰.
    pub fn enclosure(&self) -> Ball<T> {
        let terms = self.terms as f64 + 2.0;
        Ball::new(self.shed, 2.0 * terms * terms * f64::EPSILON * T::EPSILON * self.size) + self.leading
    }
}

/// A dot product in a fixed order that compilers can vectorise, so every machine rounds alike.
#[doc(hidden)]
#[inline]
pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    let length = left.len().min(right.len());
    let ((left, left_rest), (right, right_rest)) =
        (left[..length].as_chunks::<8>(), right[..length].as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in left.iter().zip(right) {
        for lane in 0..8 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let rest: f64 = left_rest.iter().zip(right_rest).map(|(a, b)| a * b).sum();
    ((sums[0] + sums[2]) + (sums[4] + sums[6])) + ((sums[1] + sums[3]) + (sums[5] + sums[7])) + rest
}
