//! Lattice reduction.

pub mod knapsack;
