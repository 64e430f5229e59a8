//! GP reads `a || b && c` as `(a || b) && c`, and most readers do not. So no GP file may hold that without brackets.

use crate::shell::root;

/// The code of a line, without its strings and its comment.
fn code_of(line: &str) -> String {
    let unescaped = line.replace("\\\"", "");
    let outside_strings: String = unescaped.split('"').step_by(2).collect();
    outside_strings.split("\\\\").next().unwrap_or_default().into()
}

fn misleading_lines(source: &str) -> Vec<usize> {
    let mut follows_or_at_depth = vec![false];
    let mut lines = Vec::new();
    for (line, number) in source.lines().zip(1..) {
        for character in code_of(line).replace("||", "∨").replace("&&", "∧").chars() {
            let depth = follows_or_at_depth.len() - 1;
            match character {
                '(' | '[' | '{' => follows_or_at_depth.push(false),
                ')' | ']' | '}' => follows_or_at_depth.truncate(depth.max(1)),
                ',' | ';' => follows_or_at_depth[depth] = false,
                '∨' => follows_or_at_depth[depth] = true,
                '∧' if follows_or_at_depth[depth] => lines.push(number),
                _ => {}
            }
        }
    }
    lines
}

#[test]
fn no_condition_relies_on_the_order_of_and_and_or() {
    assert_eq!(misleading_lines("a && b || c;\nif (a || b && c, 1);\na || (b && c); \\\\ a || b && c"), [2]);
    for directory in ["bindings/gp", "xtask/src/crosscheck"] {
        for path in std::fs::read_dir(root().join(directory)).unwrap().map(|entry| entry.unwrap().path()) {
            if path.extension().is_some_and(|extension| extension == "gp") {
                let lines = misleading_lines(&std::fs::read_to_string(&path).unwrap());
                assert!(lines.is_empty(), "{}, lines {lines:?}", path.display());
            }
        }
    }
}
