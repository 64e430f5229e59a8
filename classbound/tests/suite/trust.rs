//! The lists of trusted files in docs/theorem.md are true: their sizes, and what they import from outside them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const CRATES: [&str; 9] =
    ["core", "sieve", "algo", "arith", "text", "field", "check", "relations", "classbound"];
/// The page rounds its counts, and need not follow each small change.
const SLACK: usize = 300;

/// The source of each file by its path, without its unit tests.
type Sources = BTreeMap<String, String>;

fn read(path: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path))
        .unwrap()
        .replace('\r', "")
}

fn sources() -> Sources {
    let (mut open, mut found) = (CRATES.map(|name| format!("{name}/src")).to_vec(), Sources::new());
    while let Some(path) = open.pop() {
        if let Ok(entries) = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(&path)) {
            open.extend(entries.map(|entry| format!("{path}/{}", entry.unwrap().file_name().display())));
        } else if path.ends_with(".rs") {
            let text = read(&path);
            let end =
                ["\n#[cfg(test)]\nmod tests", "\n#[test]"].iter().filter_map(|mark| text.find(mark)).min();
            found.insert(path, text[..end.unwrap_or(text.len())].into());
        }
    }
    found
}

/// The cells of each row of the table under a heading.
fn table(heading: &str) -> Vec<Vec<String>> {
    let page = read("docs/theorem.md");
    let section = page.split(&format!("# {heading}\n")).nth(1).unwrap();
    let rows = section
        .lines()
        .skip_while(|line| !line.starts_with('|'))
        .take_while(|line| line.starts_with('|'))
        .skip(2);
    rows.map(|row| row.trim_matches('|').split('|').map(|cell| cell.trim().into()).collect()).collect()
}

/// The files that a cell names. A path may end in a list in braces.
fn named(text: &str, sources: &Sources) -> BTreeSet<String> {
    let mut files = BTreeSet::new();
    for path in text.split('`').skip(1).step_by(2) {
        let (directory, names) = path.split_once('{').unwrap_or((path, ""));
        for start in names.trim_end_matches('}').split(", ").map(|name| format!("{directory}{name}")) {
            let inside = Vec::from_iter(
                sources
                    .keys()
                    .filter(|file| **file == start || start.ends_with('/') && file.starts_with(&start)),
            );
            assert!(!inside.is_empty(), "the page lists {start}, which does not exist");
            files.extend(inside.into_iter().cloned());
        }
    }
    files
}

/// The files of each layer.
fn layers(sources: &Sources) -> BTreeMap<String, BTreeSet<String>> {
    let mut layers: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for row in table("The trusted code") {
        let (taken, left_out) = row[2].split_once("but not").unwrap_or((&row[2], ""));
        layers.entry(row[0].clone()).or_default().extend(&named(taken, sources) - &named(left_out, sources));
    }
    layers
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The files that have an item or a module of each name, by their crate and that name.
fn definitions(sources: &Sources) -> BTreeMap<(&str, &str), Vec<&str>> {
    let mut found: BTreeMap<_, Vec<&str>> = BTreeMap::new();
    for (file, text) in sources.iter().filter(|(file, _)| !file.contains("/bin/")) {
        let is_keyword = |word: &&str| {
            ["pub", "crate", "super", "const", "static", "fn", "struct", "enum", "type", "trait"]
                .contains(word)
        };
        let items = text
            .lines()
            .filter(|line| line.starts_with("pub"))
            .filter_map(|line| words(line).find(|word| !is_keyword(word)));
        let module = file.trim_end_matches(".rs").trim_end_matches("/mod").rsplit('/').next();
        for name in items.filter(|name| !["use", "mod"].contains(name)).chain(module) {
            found.entry((file.split('/').next().unwrap(), name)).or_default().push(file);
        }
    }
    found
}

/// The crate and the name of each step of each path that leads to another file. A re-export is no use.
fn imports<'a>(file: &'a str, text: &'a str) -> Vec<(&'a str, &'a str)> {
    let own = file.split('/').next().unwrap();
    let code = || text.lines().filter(|line| !line.trim_start().starts_with("//"));
    let children = Vec::from_iter(
        code()
            .filter(|line| line.contains("mod ") && line.ends_with(';'))
            .filter_map(|line| words(line).last()),
    );

    let statements = text.split("\nuse ").skip(1).map(|rest| rest.split(';').next().unwrap());
    let inline = code()
        .filter(|line| line.starts_with(' '))
        .flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)));
    let of_path = |path: &'a str| {
        let first = words(path).next().filter(|_| path.contains("::"))?;
        let is_own = ["crate", "super"].contains(&first) || children.contains(&first);
        let home = if is_own { own } else { first.strip_prefix("classbound_")? };
        Some(words(path).map(move |name| (home, name)))
    };
    statements.chain(inline).filter_map(of_path).flatten().collect()
}

#[test]
fn trusted_code_imports_nothing_else_without_a_stated_check() {
    let sources = sources();
    let (trusted, definitions) =
        (BTreeSet::from_iter(layers(&sources).into_values().flatten()), definitions(&sources));
    let checks = Vec::from_iter(
        table("Proposals").into_iter().map(|row| (named(&row[0], &sources), named(&row[1], &sources))),
    );

    let (mut unstated, mut used) = (BTreeSet::new(), BTreeSet::new());
    for file in trusted.iter().filter(|file| !file.contains("/bin/")) {
        let homes = imports(file, &sources[file]).into_iter().filter_map(|name| definitions.get(&name));
        for homes in homes.filter(|homes| homes.iter().all(|home| !trusted.contains(*home))) {
            match checks.iter().position(|(users, proposers)| {
                users.contains(file) && homes.iter().any(|home| proposers.contains(*home))
            }) {
                Some(row) => used.insert(row),
                None => unstated.insert(format!("{file} imports {}", homes[0])),
            };
        }
    }
    assert!(unstated.is_empty(), "{unstated:#?}");
    assert_eq!(used, (0..checks.len()).collect(), "the page has a check for an import that is gone");
    assert!(
        sources.keys().all(|file| !file.starts_with("check/") || trusted.contains(file)),
        "a file of the checker is in no list"
    );
}

#[test]
fn each_kind_of_result_trusts_as_many_lines_as_the_page_says() {
    let sources = sources();
    let (layers, mut wrong) = (layers(&sources), Vec::new());
    for row in table("How much code is trusted") {
        let files = BTreeSet::from_iter(row[1].split(", ").flat_map(|layer| &layers[layer]));
        for (start, stated) in [("", &row[2]), ("check/", &row[3])] {
            let lines: usize = files
                .iter()
                .filter(|file| file.starts_with(start))
                .map(|file| sources[*file].lines().count())
                .sum();
            if lines.abs_diff(stated.replace(',', "").parse().unwrap()) > SLACK {
                wrong.push(format!("{}: {lines} lines under {start}/, not {stated}", row[0]));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
