//! The points of a strip at which a prime divides, when the prime exceeds its width (Franke and Kleinjung).
//!
//! They form a lattice, with a basis (−left, up) and (right, up') such that each point follows from the last by one of the two, or by both.

/// So many bases are reduced side by side.
pub(super) const LANES: usize = 32;

/// The steps of some primes. Single precision is exact for primes below 2²³.
pub(super) struct Walks {
    left: [f32; LANES],
    left_rise: [f32; LANES],
    right: [f32; LANES],
    right_rise: [f32; LANES],
    width: usize,
}

/// Takes as many multiples of `other` from `own` as Euclid would, but stops once `own` is below the width. Says whether it took any.
#[inline(always)]
fn shorten(own: [&mut [f32; LANES]; 2], other: [&[f32; LANES]; 2], width: f32) -> bool {
    let [length, rise] = own;
    let mut has_changed = false;
    for lane in 0..LANES {
        let kept = (width - other[0][lane]).max(0.0);
        let count = ((length[lane] - kept) / other[0][lane]).floor().max(0.0);
        length[lane] -= count * other[0][lane];
        rise[lane] += count * other[1][lane];
        has_changed |= count > 0.0;
    }
    has_changed
}

impl Walks {
    /// For the points (i, j) with i ≡ root·j. A root that is 0 or not below its prime gives a walk that must not be used.
    #[inline(always)]
    pub fn new(primes: &[u32], roots: &[u32], width: usize) -> Self {
        let mut walks = Self {
            left: [1.0; LANES],
            left_rise: [0.0; LANES],
            right: [1.0; LANES],
            right_rise: [1.0; LANES],
            width,
        };
        for (lane, (&prime, &root)) in primes.iter().zip(roots).enumerate() {
            walks.left[lane] = prime as f32;
            walks.right[lane] = root.clamp(1, prime - 1) as f32;
        }
        let Self { left, left_rise, right, right_rise, .. } = &mut walks;
        while shorten([left, left_rise], [right, right_rise], width as f32)
            | shorten([right, right_rise], [left, left_rise], width as f32)
        {}
        walks
    }

    /// Calls `visit` with (j − 1)·width + (i + width/2) for each point with j ≥ 1, as long as that is below `length`.
    #[inline(always)]
    pub fn follow(&self, lane: usize, length: usize, mut visit: impl FnMut(usize)) {
        let (left, right) = (self.left[lane] as u32 as usize, self.right[lane] as u32 as usize);
        let to_left = self.left_rise[lane] as u32 as usize * self.width - left;
        let to_right = self.right_rise[lane] as u32 as usize * self.width + right;
        let mut place = (self.width / 2).wrapping_sub(self.width);
        loop {
            let column = place & (self.width - 1);
            let step = if column + right >= self.width { to_left } else { 0 }
                + if column < left { to_right } else { 0 };
            place = place.wrapping_add(step);
            if place >= length {
                return;
            }
            visit(place);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_walk_visits_each_point_of_the_strip() {
        let (width, rows) = (64, 3000);
        let mut random = fastrand::Rng::with_seed(1);
        for prime in [67, 131, 1009, 65_537, 8_388_593] {
            let mut roots: Vec<u32> = (3..LANES).map(|_| random.u32(1..prime)).collect();
            roots.extend([1, 64, prime - 1]);
            let walks = Walks::new(&[prime; LANES], &roots, width);
            for (lane, &root) in roots.iter().enumerate() {
                let mut visited = Vec::new();
                walks.follow(lane, width * rows, |place| visited.push(place));
                let in_row = |row: usize| {
                    let column = (root as usize * (row + 1) + width / 2) % prime as usize;
                    (column < width).then_some(row * width + column)
                };
                assert_eq!(
                    visited,
                    (0..rows).filter_map(in_row).collect::<Vec<_>>(),
                    "{root} modulo {prime}"
                );
            }
        }
    }
}
