//! Properties that must hold for any input. Each takes raw bytes and panics if it finds a fault.
//!
//! `cargo xtask fuzz` drives them with libFuzzer. The ordinary tests replay `seeds/` and seeded random bytes.
//!
//! ```
//! classbound_fuzz::field_text(b"x^3 - 2");
//! ```

mod device;
mod dresses;
mod fields;
mod groups;
mod moduli;
mod norms;
mod numbers;
#[cfg(test)]
mod replay;
mod searches;
mod subfields;
mod texts;
mod units;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

pub use device::device;
pub use dresses::dressed;
pub use fields::{kernel, orders};
pub use groups::{checker, smith};
pub use moduli::moduli;
pub use norms::norms;
pub use numbers::{closed_forms, double_double};
pub use searches::sweep;
pub use subfields::subfields;
pub use texts::{batch_file, certificate, field_text};
pub use units::units;

/// Under cargo-fuzz, a libFuzzer target. Otherwise, a program that replays the files it is given.
#[macro_export]
macro_rules! target {
    ($property:ident) => {
        #[cfg(fuzzing)]
        libfuzzer_sys::fuzz_target!(init: $crate::use_this_thread_alone(), |bytes: &[u8]| $crate::$property(bytes));

        #[cfg(not(fuzzing))]
        fn main() -> std::io::Result<()> {
            std::env::args_os()
                .skip(1)
                .try_for_each(|path| std::fs::read(path).map(|bytes| $crate::$property(&bytes)))
        }
    };
}

/// Handing work to another thread would cost more than most runs do, and make their coverage vary.
pub fn use_this_thread_alone() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    pool.build_global().expect("nothing has used the pool yet");
}

/// True for one input in `period`, which may then be a large one. The whole input decides, so a fuzzer cannot dwell on those.
fn is_rare(bytes: &[u8], period: u64) -> bool {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(bytes).is_multiple_of(period)
}

/// Values from bytes. Once they run out, every value is the least allowed.
struct Source<'a>(arbitrary::Unstructured<'a>);

impl<'a> Source<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        Self(arbitrary::Unstructured::new(bytes))
    }

    fn any<T: arbitrary::Arbitrary<'a> + Default>(&mut self) -> T {
        self.0.arbitrary().unwrap_or_default()
    }

    fn within(&mut self, least: u64, most: u64) -> u64 {
        self.0.int_in_range(least..=most).unwrap_or(least)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.within(0, choices.len() as u64 - 1) as usize]
    }

    /// In [0, 1).
    fn fraction(&mut self) -> f64 {
        (self.any::<u64>() >> 11) as f64 / (1_u64 << 53) as f64
    }
}
