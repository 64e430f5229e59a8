//! The command still prints what the first release did. Keys and lines may be added, but none may change.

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
        _ => new == old,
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
        let mut printed = outcome.output.lines();
        let mut frozen = case["output"].as_str().unwrap().lines();
        assert!(
            case["status"] == outcome.status && frozen.all(|old| printed.any(|new| is_kept(new, old))),
            "{arguments:?}\n{}",
            outcome.output
        );
    }
}
