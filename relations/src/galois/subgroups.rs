//! The subgroups of a group of order up to 256, by its table.

use std::collections::HashSet;

use classbound_arith::{Error, Phase, Watch};

/// A set of elements, as bits.
type Set = [u64; 4];

fn set_of(elements: impl Iterator<Item = usize>) -> Set {
    elements.fold([0; 4], |mut set, element| {
        set[element / 64] |= 1 << (element % 64);
        set
    })
}

fn closure(table: &[Vec<usize>], generators: &[usize]) -> Vec<usize> {
    let (mut elements, mut is_met, mut done) = (vec![0], vec![false; table.len()], 0);
    is_met[0] = true;
    while let Some(&element) = elements.get(done) {
        let products = generators.iter().map(|&generator| table[element][generator]);
        elements.extend(products.filter(|&product| !std::mem::replace(&mut is_met[product], true)));
        done += 1;
    }
    elements
}

/// Few generators: each is the one that adds the most.
pub(super) fn generators(table: &[Vec<usize>]) -> Vec<usize> {
    let mut chosen = Vec::new();
    while closure(table, &chosen).len() < table.len() {
        chosen.extend(
            (0..table.len()).max_by_key(|&next| closure(table, &[&chosen[..], &[next]].concat()).len()),
        );
    }
    chosen
}

/// For each element g, the number of the coset gH. They are counted as they first occur.
fn labels(table: &[Vec<usize>], subgroup: &[usize]) -> Vec<usize> {
    let (mut labels, mut count) = (vec![usize::MAX; table.len()], 0);
    for (element, row) in table.iter().enumerate() {
        if labels[element] == usize::MAX {
            subgroup.iter().for_each(|&other| labels[row[other]] = count);
            count += 1;
        }
    }
    labels
}

/// The number of cosets.
pub(super) fn index(labels: &[usize]) -> usize {
    labels.iter().max().map_or(0, |last| last + 1)
}

/// The first element of each coset.
pub(super) fn firsts(labels: &[usize]) -> Vec<usize> {
    (0..).map_while(|label| labels.iter().position(|&own| own == label)).collect()
}

pub(super) fn inverses(table: &[Vec<usize>]) -> Vec<usize> {
    table.iter().map(|row| row.iter().position(|&product| product == 0).unwrap_or_default()).collect()
}

/// The labels of one subgroup from each conjugacy class but the trivial one, by increasing index.
pub(super) fn classes(table: &[Vec<usize>], watch: Watch<'_>) -> Result<Vec<Vec<usize>>, Error> {
    let inverses = inverses(table);
    let (mut found, mut seen) = (vec![(Vec::new(), labels(table, &[0]))], HashSet::new());
    let mut done = 0;
    while let Some((generators, own)) = found.get(done).cloned() {
        watch.pulse(Phase::Subfields)?;
        for next in firsts(&own).into_iter().skip(1) {
            let generators = [&generators[..], &[next]].concat();
            let subgroup = closure(table, &generators);
            if !seen.contains(&set_of(subgroup.iter().copied())) {
                let labels = labels(table, &subgroup);
                seen.extend(
                    firsts(&labels)
                        .into_iter()
                        .map(|g| set_of(subgroup.iter().map(|&h| table[table[g][h]][inverses[g]]))),
                );
                found.push((generators, labels));
            }
        }
        done += 1;
    }
    let mut classes: Vec<Vec<usize>> = found.into_iter().skip(1).map(|class| class.1).collect();
    classes.sort_by_cached_key(|labels| index(labels));
    Ok(classes)
}
