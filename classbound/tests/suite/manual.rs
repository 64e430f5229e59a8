//! The console examples in the README and the docs print what they show. A line of `...` stands for any lines.

use std::path::Path;

use crate::command::classbound;

#[test]
fn the_examples_are_true() {
    let (root, directory) = (Path::new(env!("CARGO_MANIFEST_DIR")).join(".."), tempfile::tempdir().unwrap());
    std::fs::write(directory.path().join("fields.txt"), "x^2 + 23\nx^3 - 182\n").unwrap();
    let mut examples = 0;
    for page in [
        "README.md",
        "docs/command.md",
        "docs/certificates.md",
        "docs/class-group.md",
        "docs/unconditional.md",
        "docs/units.md",
        "docs/rank.md",
        "docs/moduli.md",
        "docs/subfields.md",
        "docs/tasks.md",
    ] {
        let text = std::fs::read_to_string(root.join(page)).unwrap().replace('\r', "");
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
        for (line, shown) in blocks
            .flat_map(|block| block.split("\n$ classbound ").skip(1))
            .map(|example| example.split_once('\n').unwrap())
        {
            let pieces = line.split('\'').enumerate();
            let arguments: Vec<&str> = pieces
                .flat_map(
                    |(k, piece)| if k % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() },
                )
                .collect();
            let done = classbound(&arguments).current_dir(&directory).output().unwrap();
            let printed = String::from_utf8(done.stdout).unwrap();
            assert!(
                done.status.success() && shown.split("...").all(|part| printed.contains(part.trim())),
                "{line}\n{printed}"
            );
            examples += 1;
        }
    }
    assert!(examples >= 7);
}
