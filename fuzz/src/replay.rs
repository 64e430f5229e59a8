//! Runs every property on its seeds, on mutations of them, and on seeded random bytes.
//!
//! An integration test would have cargo build every target too.

use std::fs;
use std::path::Path;

fn replay(name: &str, property: fn(&[u8]), rounds: usize) {
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("seeds").join(name);
    let mut seeds: Vec<Vec<u8>> =
        fs::read_dir(directory).unwrap().map(|file| fs::read(file.unwrap().path()).unwrap()).collect();
    seeds.sort();
    assert!(!seeds.is_empty());
    seeds.iter().for_each(|seed| property(seed));
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..rounds {
        let mut bytes = seeds[random.usize(..seeds.len())].clone();
        if round % 2 == 0 || bytes.is_empty() {
            bytes = (0..random.usize(..400)).map(|_| random.u8(..)).collect();
        } else {
            let (from, to) = (random.usize(..bytes.len()), random.usize(..bytes.len()));
            bytes[to] = bytes[from];
        }
        property(&bytes);
    }
}

macro_rules! replays {
    ($($name:ident: $rounds:literal),*) => {$(
        #[test]
        fn $name() {
            replay(stringify!($name), crate::$name, $rounds);
        }
    )*};
}

replays!(norms: 1500, units: 200, subfields: 60, device: 200, moduli: 100, closed_forms: 3000, double_double: 3000, kernel: 3000, orders: 200, sweep: 200, field_text: 3000, batch_file: 3000, certificate: 2000, checker: 400, smith: 2000, dressed: 20000);
