//! The modules of the library form layers, with no circle.

use std::path::{Path, PathBuf};

const LAYERS: [&str; 10] =
    ["input", "goal", "report", "work", "bound", "group", "arithmetic", "pipeline", "certificate", "request"];

fn files_of(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_of(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

#[test]
fn each_module_uses_only_those_before_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = std::fs::read_to_string(source.join("lib.rs")).unwrap();
    assert_eq!(
        root.lines().filter(|line| line.contains("mod ") && line.ends_with(';')).count(),
        LAYERS.len()
    );
    // A module's own name, or a name that the root takes from it.
    let layer_of = |name: &str| {
        let export = root
            .split("pub use ")
            .skip(1)
            .map(|rest| rest.split(';').next().unwrap())
            .find(|export| words(export).any(|word| word == name));
        LAYERS
            .iter()
            .position(|&layer| layer == name || export.and_then(|export| words(export).next()) == Some(layer))
    };

    for (own, layer) in LAYERS.iter().enumerate() {
        for file in files_of(&source.join(layer)) {
            let text = std::fs::read_to_string(&file).unwrap();
            for import in text.split("\nuse crate::").skip(1).map(|rest| rest.split(';').next().unwrap()) {
                let names = words(import).take(if import.starts_with('{') { usize::MAX } else { 1 });
                assert!(
                    names.filter_map(layer_of).all(|used| used <= own),
                    "{} uses {import}",
                    file.display()
                );
            }
        }
    }
}

#[test]
fn each_file_of_a_certificate_uses_only_those_before_it() {
    let order = [
        "json",
        "keys",
        "witness",
        "rank",
        "relations",
        "units",
        "s_units",
        "field",
        "ray",
        "subfields",
        "mod",
    ];
    for file in files_of(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/certificate")) {
        let own = order.iter().position(|name| file.ends_with(format!("{name}.rs"))).unwrap();
        for import in std::fs::read_to_string(&file).unwrap().split("super::").skip(1) {
            assert!(
                order[..own].contains(&words(import).next().unwrap()),
                "{} uses {import:.20}",
                file.display()
            );
        }
    }
}
