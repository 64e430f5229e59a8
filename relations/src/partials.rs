//! Keeps the elements with one or two large primes until they are of use.
//!
//! Each is an edge between its large ideals, or from its one large ideal to a vertex that stands for 1. Only the edges on cycles, and on the
//! paths between those, can cancel.

use std::collections::HashMap;

use crate::smooth::Smooth;

const ONE: u32 = 0;

pub(crate) struct Partials {
    vertices: HashMap<u64, u32>,
    /// The forest of a union–find structure.
    parents: Vec<u32>,
    edges: Vec<[u32; 2]>,
    /// For each edge, its element until that is released.
    waiting: Vec<Option<Smooth>>,
    has_new_cycles: bool,
}

impl Partials {
    pub fn new() -> Self {
        Self {
            vertices: HashMap::new(),
            parents: vec![ONE],
            edges: Vec::new(),
            waiting: Vec::new(),
            has_new_cycles: false,
        }
    }

    fn root(&mut self, mut vertex: u32) -> u32 {
        while self.parents[vertex as usize] != vertex {
            let grandparent = self.parents[self.parents[vertex as usize] as usize];
            self.parents[vertex as usize] = grandparent;
            vertex = grandparent;
        }
        vertex
    }

    /// Says whether it closes a cycle.
    pub fn insert(&mut self, smooth: Smooth) -> bool {
        let mut edge = [ONE; 2];
        for (end, &key) in edge.iter_mut().zip(&smooth.large) {
            *end = *self.vertices.entry(key).or_insert_with(|| {
                self.parents.push(self.parents.len() as u32);
                self.parents.len() as u32 - 1
            });
        }
        self.edges.push(edge);
        self.waiting.push(Some(smooth));

        let [one, other] = edge.map(|end| self.root(end));
        self.parents[one.max(other) as usize] = one.min(other);
        self.has_new_cycles |= one == other;
        one == other
    }

    /// The elements that have become useful: the edges that are left when no vertex but 1 has a single edge.
    pub fn release(&mut self) -> Vec<Smooth> {
        if !std::mem::take(&mut self.has_new_cycles) {
            return Vec::new();
        }
        // The exclusive or of the edges at a vertex is the edge itself, once there is only one.
        let mut at_vertices = vec![(0_u32, 0_u32); self.parents.len()];
        for (edge, place) in self.edges.iter().zip(0..) {
            for &end in edge {
                let (degree, edges) = &mut at_vertices[end as usize];
                (*degree, *edges) = (*degree + 1, *edges ^ place);
            }
        }

        let mut is_useful = vec![true; self.edges.len()];
        for mut vertex in 1..self.parents.len() as u32 {
            while let (1, place) = at_vertices[vertex as usize]
                && vertex != ONE
            {
                is_useful[place as usize] = false;
                let edge = self.edges[place as usize];
                for end in edge {
                    let (degree, edges) = &mut at_vertices[end as usize];
                    (*degree, *edges) = (*degree - 1, *edges ^ place);
                }
                vertex ^= edge[0] ^ edge[1];
            }
        }
        self.waiting
            .iter_mut()
            .zip(is_useful)
            .filter(|edge| edge.1)
            .filter_map(|edge| edge.0.take())
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_cycles_and_the_paths_between_them_are_released() {
        let mut partials = Partials::new();
        let mut insert = |large: &[u64]| {
            let closes = partials.insert(Smooth::new(Vec::new(), Vec::new(), large.to_vec()));
            (closes, partials.release().into_iter().map(|smooth| smooth.large).collect::<Vec<_>>())
        };
        for large in [&[5][..], &[5, 7], &[7, 11], &[11, 13]] {
            assert_eq!(insert(large), (false, vec![]));
        }
        assert_eq!(insert(&[11]), (true, vec![vec![5], vec![5, 7], vec![7, 11], vec![11]]));
        assert_eq!(insert(&[13, 5]), (true, vec![vec![11, 13], vec![13, 5]]));
    }
}
