//! Chooses the relations that are worth keeping, and an order of elimination that leaves few generators.

use classbound_check::Index;
use classbound_check::Relation;
use classbound_check::Step;

/// For each ideal, the relations that hold it.
fn holders(relations: &[&Relation], listed: usize) -> Vec<Vec<u32>> {
    let mut holders = vec![Vec::new(); listed];
    for (relation, row) in relations.iter().zip(0..) {
        relation.divisor().iter().for_each(|term| holders[term.0 as usize].push(row));
    }
    holders
}

/// The relations that are left when none holds an ideal beyond the base that no other does.
pub(crate) struct Core {
    is_kept: Vec<bool>,
    /// How many of them hold each ideal.
    pub weights: Vec<u32>,
    /// How many more they are than their ideals and those of the base.
    pub excess: isize,
}

impl Core {
    pub fn new(relations: &[Relation], listed: usize, base_count: usize) -> Self {
        // The exclusive or of the rows that hold an ideal is the row itself, once there is only one.
        let (mut weights, mut rows) = (vec![0_u32; listed], vec![0; listed]);
        for (row, relation) in relations.iter().enumerate() {
            for &(ideal, _) in relation.divisor() {
                (weights[ideal as usize], rows[ideal as usize]) =
                    (weights[ideal as usize] + 1, rows[ideal as usize] ^ row);
            }
        }
        let (mut is_kept, mut lonely) =
            (vec![true; relations.len()], (base_count..listed).collect::<Vec<_>>());
        while let Some(ideal) = lonely.pop() {
            if weights[ideal] == 1 {
                let row = rows[ideal];
                is_kept[row] = false;
                for other in relations[row].divisor().iter().map(|term| term.0 as usize) {
                    (weights[other], rows[other]) = (weights[other] - 1, rows[other] ^ row);
                    lonely.extend((weights[other] == 1 && other >= base_count).then_some(other));
                }
            }
        }
        let columns = base_count + weights[base_count..].iter().filter(|&&weight| weight > 0).count();
        Self {
            excess: is_kept.iter().filter(|&&kept| kept).count() as isize - columns as isize,
            is_kept,
            weights,
        }
    }

    pub fn kept<T>(&self, relations: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
        relations.into_iter().zip(&self.is_kept).filter(|row| *row.1).map(|row| row.0)
    }

    /// The ideals of the base that are left over when each relation claims its largest ideal that is still unclaimed.
    pub fn unclaimed(&self, relations: &[Relation], base_count: usize) -> Vec<Index> {
        let mut is_claimed = vec![false; self.weights.len()];
        for relation in self.kept(relations) {
            if let Some(&(ideal, _)) = relation.divisor().iter().rfind(|term| !is_claimed[term.0 as usize]) {
                is_claimed[ideal as usize] = true;
            }
        }
        (0..base_count as Index).filter(|&ideal| !is_claimed[ideal as usize]).collect()
    }

    /// The ideals that the fewest relations hold.
    pub fn rarest(&self, count: usize) -> Vec<Index> {
        let mut ideals: Vec<Index> =
            (0..).zip(&self.weights).filter(|ideal| *ideal.1 > 0).map(|ideal| ideal.0).collect();
        ideals.sort_by_key(|&ideal| self.weights[ideal as usize]);
        ideals.truncate(count);
        ideals
    }
}

/// What making an ideal a generator does for a relation with so many ideals still to take.
fn urgency(open: u32) -> i32 {
    [0, 0, 256, 32, 6, 2].get(open as usize).copied().unwrap_or(1)
}

/// Peeling with inactivation, as in the decoding of Raptor codes. A relation with one open ideal expresses it. When there is
/// none, the ideal that brings most relations near to that becomes a generator.
pub(crate) fn elimination(relations: &[&Relation], listed: usize, base_count: usize) -> Vec<Step> {
    let holders = holders(relations, listed);
    let mut open: Vec<u32> = relations.iter().map(|relation| relation.divisor().len() as u32).collect();
    let mut scores: Vec<i32> =
        holders.iter().map(|rows| rows.iter().map(|&row| urgency(open[row as usize])).sum()).collect();
    let mut waiting: Vec<usize> =
        (0..listed).filter(|&ideal| ideal < base_count || !holders[ideal].is_empty()).collect();
    let mut ready: std::collections::VecDeque<usize> =
        (0..relations.len()).filter(|&row| open[row] == 1).collect();
    let (mut is_taken, mut plan) = (vec![false; listed], Vec::new());
    loop {
        let (ideal, pivot) = if let Some(row) = ready.pop_front() {
            match relations[row].divisor().iter().find(|term| !is_taken[term.0 as usize]) {
                Some(&(ideal, valuation)) if valuation.abs() == 1 => (ideal as usize, Some(row)),
                _ => continue,
            }
        } else {
            waiting.retain(|&ideal| !is_taken[ideal]);
            let Some(&ideal) = waiting.iter().rev().max_by_key(|&&ideal| scores[ideal]) else { return plan };
            (ideal, None)
        };
        is_taken[ideal] = true;
        plan.push((ideal as Index, pivot));
        for row in holders[ideal].iter().map(|&row| row as usize) {
            open[row] -= 1;
            let change = urgency(open[row]) - urgency(open[row] + 1);
            relations[row]
                .divisor()
                .iter()
                .filter(|_| change != 0)
                .for_each(|term| scores[term.0 as usize] += change);
            ready.extend((open[row] == 1).then_some(row));
        }
    }
}
