//! The commands on one field: output, files and exit statuses.

use std::io::{Read, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

pub struct Outcome {
    pub status: i32,
    pub output: String,
    pub messages: String,
}

pub fn classbound(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_classbound"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn run(arguments: &[&str], input: &[u8]) -> Outcome {
    let mut child = classbound(arguments).spawn().unwrap();
    let (mut pipe, input) = (child.stdin.take().unwrap(), input.to_vec());
    std::thread::spawn(move || pipe.write_all(&input));
    let done = child.wait_with_output().unwrap();
    Outcome {
        status: done.status.code().unwrap(),
        output: String::from_utf8(done.stdout).unwrap(),
        messages: String::from_utf8(done.stderr).unwrap(),
    }
}

fn object(arguments: &[&str], input: &[u8]) -> Value {
    let outcome = run(arguments, input);
    assert_eq!((outcome.status, outcome.output.lines().count(), outcome.messages.as_str()), (0, 1, ""));
    serde_json::from_str(&outcome.output).unwrap()
}

#[test]
fn the_json_has_the_documented_keys() {
    let expected = json!({
        "polynomial": "x^2 + 5", "degree": 2, "signature": [0, 1], "discriminant": "-20", "discriminant_exact": true,
        "log_discriminant": 20_f64.ln(), "method": "minkowski", "bound": 2, "ideals": 1, "x": null,
        "subgroup": "class_group", "assumes": [],
    });
    assert_eq!(object(&["bound", "-x^2-5", "--json"], b""), expected);
    assert_eq!(object(&["bound", "--json", "-"], b"\xff\xfex\0^\x002\0+\x005\0\r\0\n\0"), expected);
    let flagged = object(
        &[
            "bound",
            "x^3 + x + 99",
            "--json",
            "--squares",
            "--assume-irreducible",
            "--method=T2PLUS",
            "--threads",
            "3",
        ],
        b"",
    );
    assert_eq!(
        (&flagged["subgroup"], &flagged["assumes"]),
        (&json!("squares"), &json!(["GRH", "irreducible"]))
    );
}

#[test]
fn the_readable_output_says_what_matters() {
    for (arguments, words) in [
        (
            &["bound", "x^3 - nextprime(10^20)", "--method", "t2plus"][..],
            "norm at most 5381 generate the class group",
        ),
        (&["bound", "polcyclo(19)"], "class number is one"),
        (&["bound", "x^2 + 21", "--squares"], "contains all squares"),
        (&["bound", "x^2 + 10^150 + 7"], "--primes"),
        (&["compare", "x^3 - nextprime(10^20)"], "0.614"),
        (&["compare", "x^3 - nextprime(10^20)"], "Theorem 1"),
        (&["apriori", "--degree", "2", "--bits", "1024"], "Theorem 2"),
        (&["completions", "bash"], "--assume-irreducible"),
        (&["bound", "x^2 + 1000003"], "the largest norm that the proof uses"),
        (&["classgroup", "x^2 + 23"], "where the proof starts"),
    ] {
        assert!(run(arguments, b"").output.contains(words), "{arguments:?}");
    }
}

#[test]
fn the_help_says_what_squares_does_in_that_command() {
    let help = |command| run(&[command, "--help"], b"").output;
    assert!(help("bound").contains("Generate a subgroup"));
    for command in ["classgroup", "units", "log"] {
        assert!(help(command).contains("still the whole one"), "{command}");
    }
    assert!(!help("rank").contains("--squares"));
}

#[test]
fn refusals_give_1_and_wrong_usage_gives_2() {
    for (arguments, status, words) in [
        (&["bound", "x^2 - 1"][..], 1, "reducible"),
        (&["bound", "x^2 + 15", "--primes", "15"], 1, "not a prime"),
        (&["bound", "x^2 + 1", "--certificate", "no/such/directory.json"], 1, "cannot write"),
        (&["verify", "no-such-file.json"], 1, "no-such-file.json"),
        (&["generators", "polcyclo(101)", "--method", "minkowski"], 1, "10^11"),
        (&["bound", "--jsno"], 2, "no such option"),
        (&["bound", "x^2 + 1", "--method", "fast"], 2, "t2plus"),
        (&["bound", "x^2 + 1", "--threads", "0"], 2, "threads"),
        (&["apriori", "--degree", "3"], 2, "--log-discriminant"),
        (&["apriori", "--degree", "3", "--r1", "2", "--bits", "99"], 2, "r1"),
    ] {
        let outcome = run(arguments, b"");
        assert!(
            outcome.status == status && outcome.output.is_empty() && outcome.messages.contains(words),
            "{arguments:?}: {}",
            outcome.messages
        );
    }
}

#[test]
fn a_certificate_is_written_whole_and_verifies() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("c.json").display().to_string();
    let found = object(&["bound", "x^2 + 1000003", "--json", "--certificate", &path], b"");
    assert_eq!(run(&["bound", "x^2", "--certificate", &path], b"").status, 1);
    assert_eq!(std::fs::read_dir(&directory).unwrap().count(), 1);
    let checked = object(&["verify", &path, "--json"], b"");
    assert_eq!((&checked["valid"], &checked["bound"]), (&json!(true), &found["bound"]));
    let refused = run(&["verify", "-", "--json"], b"{");
    assert!(
        refused.status == 1 && refused.output.starts_with(r#"{"valid":false,"error":{"kind":"certificate""#)
    );
}

#[cfg(unix)]
#[test]
fn a_certificate_sent_to_redirected_output_does_not_replace_that_file() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut command = classbound(&["bound", "x^2 + 5", "--json", "--certificate", "/dev/stdout"]);
    assert!(command.stdout(file.reopen().unwrap()).status().unwrap().success());
    assert_eq!(std::fs::read_to_string(&file).unwrap().lines().count(), 2);
}

#[test]
fn compare_has_every_method_and_draws_them() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("plot.svg").display().to_string();
    let results = object(&["compare", "x^21 - 2", "--json", "--plot", &path], b"");
    assert_eq!(["bdf", "t2plus"].map(|method| results[method]["bound"].as_u64()), [Some(358), Some(647)]);
    for (row, result) in results.as_object().unwrap() {
        assert_eq!(result["method"], if row == "unconditional" { "optimised" } else { row });
    }
    assert_eq!(results["unconditional"]["assumes"].as_array().unwrap().len(), 0);
    assert!(std::fs::read_to_string(path).unwrap().contains("t2plus, T = 647"));
}

#[test]
fn generators_come_in_each_language() {
    let list = |format| run(&["generators", "x^2 + 23", "--format", format], b"").output;
    assert_eq!(list("gp").matches("[2, (").count(), 2);
    for (format, words) in [("sage", "K.ideal(2, ("), ("magma", "ideal<O | 2, O!(("), ("oscar", ")//")] {
        assert!(list(format).contains(words), "{}", list(format));
    }
    let listed: Value = serde_json::from_str(&list("json")).unwrap();
    assert_eq!(listed["generators"].as_array().unwrap().len(), 2);
    assert_eq!(run(&["generators", "x^2 + 1"], b"").output, "[]\n");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = classbound(&["generators", "x^2 + nextprime(2^1024)"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let done = child.wait_with_output().unwrap();
    assert!(done.status.success() && done.stderr.is_empty());
}

#[test]
fn a_read_only_certificate_is_kept_and_refused_before_the_work() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "precious").unwrap();
    let mut permissions = file.as_file().metadata().unwrap().permissions();
    permissions.set_readonly(true);
    file.as_file().set_permissions(permissions).unwrap();
    // This field would take days.
    let outcome =
        run(&["classgroup", "x^2 + nextprime(10^105)", "--certificate", file.path().to_str().unwrap()], b"");
    assert!(outcome.status == 1 && outcome.messages.contains("read-only"), "{}", outcome.messages);
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "precious");
}
