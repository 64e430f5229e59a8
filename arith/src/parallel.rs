//! A map on all threads, whose results keep the order of the items.
//!
//! Rayon's scheduler is compiled again for each closure that it is given, and that is slow. Here it is compiled once.

use std::convert::Infallible;
use std::sync::Mutex;

use rayon::prelude::*;

use crate::Error;

/// A *run* is the least number of items that a thread takes, for work that is too short to share item by item.
pub trait Parallel: Iterator<Item: Send> + Sized {
    fn par_map<T: Send>(self, work: impl Fn(Self::Item) -> T + Sync) -> Vec<T> {
        self.par_map_in_runs(1, work)
    }

    fn par_map_in_runs<T: Send>(self, run: usize, work: impl Fn(Self::Item) -> T + Sync) -> Vec<T> {
        let Ok(results) = map(self, run, &|item| Ok::<T, Infallible>(work(item)));
        results
    }

    fn par_flat_map<T: Send, Many: IntoIterator<Item = T>>(
        self,
        work: impl Fn(Self::Item) -> Many + Sync,
    ) -> Vec<T> {
        self.par_map(|item| Vec::from_iter(work(item))).into_iter().flatten().collect()
    }

    /// No further item is begun once one has failed.
    fn try_par_map<T: Send>(
        self,
        work: impl Fn(Self::Item) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        map(self, 1, &work)
    }

    fn try_par_map_in_runs<T: Send>(
        self,
        run: usize,
        work: impl Fn(Self::Item) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        map(self, run, &work)
    }
}

impl<I: Iterator<Item: Send>> Parallel for I {}

enum Slot<I, R> {
    Waiting(I),
    Taken,
    Done(R),
}

const UNSHARED: &str = "each slot is used once, by one thread";

fn map<I: Send, T: Send, E: Send>(
    items: impl Iterator<Item = I>,
    run: usize,
    work: &(dyn Fn(I) -> Result<T, E> + Sync),
) -> Result<Vec<T>, E> {
    let slots: Vec<_> = items.map(|item| Mutex::new(Slot::Waiting(item))).collect();
    let count = slots.len();
    until_one_fails(count, run, &|place| {
        let mut slot = slots[place].lock().expect(UNSHARED);
        let Slot::Waiting(item) = std::mem::replace(&mut *slot, Slot::Taken) else {
            unreachable!("{UNSHARED}")
        };
        *slot = Slot::Done(work(item));
        matches!(*slot, Slot::Done(Ok(_)))
    });

    let mut results = Vec::with_capacity(count);
    for slot in slots {
        if let Slot::Done(result) = slot.into_inner().expect(UNSHARED) {
            results.push(result?);
        }
    }
    assert_eq!(results.len(), count, "an item is only left out after an error");
    Ok(results)
}

fn until_one_fails(count: usize, run: usize, succeeds: &(dyn Fn(usize) -> bool + Sync)) {
    (0..count).into_par_iter().with_min_len(run).with_max_len(run).all(succeeds);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_item_is_mapped_in_its_place() {
        for (count, run) in [(0, 1), (1, 1), (1000, 1), (1000, 7), (5, 100)] {
            let squares = Vec::from_iter((0..count).map(|item| item * item));
            assert_eq!((0..count).par_map_in_runs(run, |item| item * item), squares);
        }
    }

    #[test]
    fn one_error_is_the_outcome_wherever_it_lies() {
        for failing in 0..50 {
            let work = |item| if item == failing { Err(Error::limit("this item")) } else { Ok(item) };
            assert!((0..50).try_par_map(work).unwrap_err().to_string().contains("this item"));
        }
    }
}
