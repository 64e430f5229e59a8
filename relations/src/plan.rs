//! Chooses the relations that are worth keeping.

use classbound_check::{Index, Relation, Step};

use crate::elimination::elimination;

/// An ideal in at most so many relations may have to share them all with others as rare.
const RARE: u32 = 3;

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

    /// The same among the rare ideals of the base alone, each relation claiming its rarest. A sieve finds the others by itself.
    pub fn rare_and_unclaimed(&self, relations: &[Relation], base_count: usize) -> Vec<Index> {
        let mut is_open: Vec<bool> =
            self.weights[..base_count].iter().map(|&weight| weight <= RARE).collect();
        for relation in self.kept(relations) {
            // A higher power leaves the ideal itself open, as a ramified prime does.
            let once = relation.divisor().iter().filter(|term| term.1.abs() == 1);
            let ideals = once.map(|term| term.0 as usize).take_while(|&ideal| ideal < base_count);
            if let Some(ideal) =
                ideals.filter(|&ideal| is_open[ideal]).min_by_key(|&ideal| self.weights[ideal])
            {
                is_open[ideal] = false;
            }
        }
        (0..base_count as Index).filter(|&ideal| is_open[ideal as usize]).collect()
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

/// The relations for the checker, by their place, and the order of elimination on them.
pub(crate) struct Plan {
    pub relations: Vec<usize>,
    pub steps: Vec<Step>,
}

impl Plan {
    /// With `spare_rows`, the dense matrix has only so many more rows than columns.
    pub fn new(all: &[Relation], core: &Core, base_count: usize, spare_rows: Option<usize>) -> Self {
        let places: Vec<usize> = core.kept(0..all.len()).collect();
        let relations: Vec<&Relation> = core.kept(all).collect();
        let steps = elimination(&relations, core.weights.len(), base_count);
        let Some(spare_rows) = spare_rows else { return Self { relations: places, steps } };

        let rows = first_rows(&relations, &steps, core.weights.len(), spare_rows);
        let steps = needed_steps(&relations, steps, &rows, core.weights.len(), base_count);
        let mut plan = Self { relations: Vec::new(), steps: Vec::new() };
        for (ideal, pivot) in steps {
            plan.steps.push((ideal, pivot.map(|_| plan.relations.len())));
            plan.relations.extend(pivot.map(|row| places[row]));
        }
        plan.relations.extend(rows.into_iter().map(|row| places[row]));
        plan
    }
}

/// Of the relations that express nothing, those that are complete soonest, until they are `spare` more than the generators so far.
///
/// They have the smallest entries. Spare relations make the peeling end sooner, so most of the later steps are then not needed.
fn first_rows(relations: &[&Relation], steps: &[Step], listed: usize, spare: usize) -> Vec<usize> {
    let mut times = vec![0; listed];
    let mut is_pivot = vec![false; relations.len()];
    for (time, &(ideal, pivot)) in steps.iter().enumerate() {
        times[ideal as usize] = time;
        pivot.into_iter().for_each(|row| is_pivot[row] = true);
    }
    let complete =
        |row: usize| relations[row].divisor().iter().map(|term| times[term.0 as usize]).max().unwrap_or(0);
    let mut rows: Vec<(usize, usize)> =
        (0..relations.len()).filter(|&row| !is_pivot[row]).map(|row| (complete(row), row)).collect();
    rows.sort_unstable();

    let generators: Vec<usize> = (0..steps.len()).filter(|&time| steps[time].1.is_none()).collect();
    let is_enough = |&(count, &(time, _)): &(usize, &(usize, usize))| {
        let so_far = generators.partition_point(|&other| other <= time);
        count >= so_far + spare && 10 * so_far >= 9 * generators.len()
    };
    let count = rows.iter().enumerate().find(is_enough).map_or(rows.len(), |found| found.0);
    rows[..count].iter().map(|row| row.1).collect()
}

/// The steps that lead to the ideals of the base, and to those of some rows.
fn needed_steps(
    relations: &[&Relation],
    steps: Vec<Step>,
    rows: &[usize],
    listed: usize,
    base_count: usize,
) -> Vec<Step> {
    let mut is_needed: Vec<bool> = (0..listed).map(|ideal| ideal < base_count).collect();
    let need = |is_needed: &mut [bool], row: usize| {
        relations[row].divisor().iter().for_each(|term| is_needed[term.0 as usize] = true)
    };
    rows.iter().for_each(|&row| need(&mut is_needed, row));
    for &(ideal, pivot) in steps.iter().rev() {
        if let Some(row) = pivot.filter(|_| is_needed[ideal as usize]) {
            need(&mut is_needed, row);
        }
    }
    steps.into_iter().filter(|step| is_needed[step.0 as usize]).collect()
}
