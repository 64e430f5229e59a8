//! Random places in lists. A `usize` that is drawn directly would depend on the width of the processor.

use std::ops::Range;

pub trait Places {
    fn place_in(&mut self, range: Range<usize>) -> usize;

    fn permute<T>(&mut self, items: &mut [T]) {
        for place in 1..items.len() {
            items.swap(place, self.place_in(0..place + 1));
        }
    }
}

impl Places for fastrand::Rng {
    fn place_in(&mut self, range: Range<usize>) -> usize {
        self.u64(range.start as u64..range.end as u64) as usize
    }
}
