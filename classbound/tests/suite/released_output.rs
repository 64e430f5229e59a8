//! The command still prints what the first release did. Keys and lines may be added, but none may change.
//!
//! A line may go on after its value, to explain it. What was cut at a `…` is now whole, since this is no terminal.

use serde_json::Value;

use crate::command::run;
use crate::data;

fn holds_all(new: &Value, old: &Value) -> bool {
    match old.as_object() {
        Some(keys) => keys.iter().all(|(key, old)| new.get(key).is_some_and(|new| holds_all(new, old))),
        None => new == old,
    }
}

fn is_kept(new: &str, old: &str) -> bool {
    match (serde_json::from_str(new), serde_json::from_str(old)) {
        (Ok(new), Ok(old)) => holds_all(&new, &old),
        _ => match old.split_once('…') {
            Some((head, tail)) => new.starts_with(head) && new.ends_with(tail),
            None => new.strip_prefix(old).is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', ','])),
        },
    }
}

#[test]
fn the_fixed_methods_print_what_they_did() {
    let text = std::fs::read_to_string(data("released-output.jsonl")).unwrap();
    assert!(text.lines().count() >= 40);
    for case in text.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let arguments: Vec<&str> =
            case["arguments"].as_array().unwrap().iter().filter_map(Value::as_str).collect();
        let outcome = run(&arguments, case["input"].as_str().unwrap().as_bytes());
        // Oscar has a function of the old name, so that line was a fault.
        let output = outcome.output.replace("K_generators =", "generators =");
        let mut printed = output.lines();
        let mut frozen = case["output"].as_str().unwrap().lines();
        assert!(
            case["status"] == outcome.status && frozen.all(|old| printed.any(|new| is_kept(new, old))),
            "{arguments:?}\n{}",
            outcome.output
        );
    }
}
