//! Chooses an order of elimination that leaves few generators.

use std::collections::VecDeque;

use classbound_check::{Index, Relation, Step};

/// A look through so many waiting ideals yields one more generator. In a huge matrix, that spares most of the looks.
const WAITING_FOR_A_GENERATOR: usize = 10_000;

/// What making an ideal a generator does for a relation with so many ideals still to take.
fn urgency(open: u32) -> i32 {
    [0, 0, 256, 32, 6, 2].get(open as usize).copied().unwrap_or(1)
}

/// Lists of numbers, end to end.
struct Lists {
    entries: Vec<u32>,
    starts: Vec<usize>,
}

impl Lists {
    fn get(&self, place: usize) -> &[u32] {
        &self.entries[self.starts[place]..self.starts[place + 1]]
    }

    /// For each number below `count`, the places of the lists that hold it.
    fn transposed(&self, count: usize) -> Self {
        let mut starts = vec![0; count + 1];
        self.entries.iter().for_each(|&entry| starts[entry as usize] += 1);
        (0..count).for_each(|place| starts[place + 1] += starts[place]);
        let mut entries = vec![0; self.entries.len()];
        for place in (0..self.starts.len() - 1).rev() {
            for &entry in self.get(place) {
                starts[entry as usize] -= 1;
                entries[starts[entry as usize]] = place as u32;
            }
        }
        Self { entries, starts }
    }
}

/// Two ideals that one relation ties together are merged into one column, as p does with the two above it in a quadratic field.
struct Columns {
    /// For each ideal, the other one and that relation.
    partners: Vec<Option<(Index, usize)>>,
}

impl Columns {
    fn new(relations: &[&Relation], listed: usize) -> Self {
        let mut partners = vec![None; listed];
        for (place, relation) in relations.iter().enumerate() {
            if let &[(one, 1 | -1), (other, 1 | -1)] = relation.divisor()
                && partners[one as usize].is_none()
                && partners[other as usize].is_none()
            {
                partners[one as usize] = Some((other, place));
                partners[other as usize] = Some((one, place));
            }
        }
        Self { partners }
    }

    fn of(&self, ideal: Index) -> Index {
        self.partners[ideal as usize].map_or(ideal, |partner| ideal.min(partner.0))
    }

    fn of_rows(&self, relations: &[&Relation]) -> Lists {
        let mut rows = Lists { entries: Vec::new(), starts: vec![0] };
        let mut row = Vec::new();
        for relation in relations {
            row.extend(relation.divisor().iter().map(|term| self.of(term.0)));
            row.sort_unstable();
            row.dedup();
            rows.entries.append(&mut row);
            rows.starts.push(rows.entries.len());
        }
        rows
    }

    /// The ideal of this column that a relation can express.
    fn expressed(&self, relation: &Relation, column: Index) -> Option<Index> {
        let mut terms = relation.divisor().iter().filter(|term| self.of(term.0) == column);
        terms.next().filter(|term| term.1.abs() == 1 && terms.next().is_none()).map(|term| term.0)
    }
}

/// Peeling with inactivation, as in the decoding of Raptor codes. A relation with one open column expresses it. When there is
/// none, the column that brings most relations near to that becomes a generator.
pub(crate) fn elimination(relations: &[&Relation], listed: usize, base_count: usize) -> Vec<Step> {
    let columns = Columns::new(relations, listed);
    let rows = columns.of_rows(relations);
    let holders = rows.transposed(listed);
    let mut open: Vec<u32> = (0..relations.len()).map(|row| rows.get(row).len() as u32).collect();
    let score = |column: usize| holders.get(column).iter().map(|&row| urgency(open[row as usize])).sum();
    let mut scores: Vec<i32> = (0..listed).map(score).collect();
    let is_column = |&ideal: &Index| {
        columns.of(ideal) == ideal
            && ((ideal as usize) < base_count || !holders.get(ideal as usize).is_empty())
    };
    let mut waiting: Vec<Index> = (0..listed as Index).filter(is_column).collect();

    let mut ready: VecDeque<usize> = (0..relations.len()).filter(|&row| open[row] == 1).collect();
    let mut chosen: Vec<Index> = Vec::new();
    let mut is_taken = vec![false; listed];
    let mut plan = Vec::new();
    loop {
        let (ideal, pivot) = if let Some(row) = ready.pop_front() {
            let column = rows.get(row).iter().find(|&&column| !is_taken[column as usize]);
            let Some(ideal) = column.and_then(|&column| columns.expressed(relations[row], column)) else {
                continue;
            };
            (ideal, Some(row))
        } else if let Some(column) = chosen.pop() {
            (column, None)
        } else {
            waiting.retain(|&column| !is_taken[column as usize]);
            if waiting.is_empty() {
                return plan;
            }
            chosen = best(&mut waiting, &scores);
            continue;
        };

        let column = columns.of(ideal) as usize;
        if std::mem::replace(&mut is_taken[column], true) {
            continue;
        }
        plan.push((ideal, pivot));
        plan.extend(columns.partners[ideal as usize].map(|(partner, relation)| (partner, Some(relation))));
        for row in holders.get(column).iter().map(|&row| row as usize) {
            open[row] -= 1;
            let change = urgency(open[row]) - urgency(open[row] + 1);
            if change != 0 {
                rows.get(row).iter().for_each(|&other| scores[other as usize] += change);
            }
            ready.extend((open[row] == 1).then_some(row));
        }
    }
}

/// The columns with the highest scores, the best last.
fn best(waiting: &mut [Index], scores: &[i32]) -> Vec<Index> {
    let rank = |&column: &Index| (std::cmp::Reverse(scores[column as usize]), column);
    let count = waiting.len() / WAITING_FOR_A_GENERATOR;
    if count < 2 {
        return Vec::from_iter(waiting.iter().copied().min_by_key(rank));
    }
    let mut best = waiting.select_nth_unstable_by_key(count, rank).0.to_vec();
    best.sort_unstable_by_key(|column| std::cmp::Reverse(rank(column)));
    best
}

/// The relations in their own order. Each expresses the last of its new ideals that it can, and the others become generators.
///
/// That finds the search's plan again from the order in which it has written them.
pub(crate) fn in_given_order(relations: &[&Relation], listed: usize, base_count: usize) -> Vec<Step> {
    let mut is_taken = vec![false; listed];
    let mut plan = Vec::new();
    for (place, relation) in relations.iter().enumerate() {
        let new = || relation.divisor().iter().filter(|term| !is_taken[term.0 as usize]);
        let expressed = new().rfind(|term| term.1.abs() == 1).map(|term| term.0);
        plan.extend(new().filter(|term| Some(term.0) != expressed).map(|term| (term.0, None)));
        plan.extend(expressed.map(|ideal| (ideal, Some(place))));
        relation.divisor().iter().for_each(|term| is_taken[term.0 as usize] = true);
    }
    plan.extend((0..base_count).filter(|&ideal| !is_taken[ideal]).map(|ideal| (ideal as Index, None)));
    plan
}
