//! `batch`: layouts, encodings, bad lines and streaming.

use std::io::{BufRead, BufReader, Write};

use serde_json::Value;

use crate::command::{classbound, run};
use crate::data;

const FIELDS: [&str; 3] = ["x^2 + 5", "x^3 - x^2 - 2*x - 8", "x^2 + 1000003"];

fn records(input: &[u8]) -> Vec<Value> {
    run(&["batch", "-", "--method", "t2"], input)
        .output
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// Each record as its line, and its polynomial or its message.
fn summary(input: &str) -> Vec<String> {
    let text = |record: &Value| {
        record["polynomial"].as_str().or(record["error"]["message"].as_str()).unwrap().to_owned()
    };
    records(input.as_bytes()).iter().map(|record| format!("{}: {}", record["line"], text(record))).collect()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_layout_in_every_encoding_gives_the_same_fields() {
    for file in std::fs::read_dir(data("batch")).unwrap().map(|file| file.unwrap().path()) {
        let text = std::fs::read_to_string(&file).unwrap();
        let plain = records(text.as_bytes());
        assert_eq!(
            plain.iter().map(|record| record["polynomial"].clone()).collect::<Vec<_>>(),
            FIELDS,
            "{file:?}"
        );
        assert_eq!(
            plain[1]["label"] == "B",
            text.contains("B\"") || text.contains("B,") || text.contains("\tB"),
            "{file:?}"
        );
        let marked = format!("\u{feff}{text}");
        let endings =
            [text.replace('\n', "\r\n"), text.replace('\n', "\r"), text.trim_end().into(), marked.clone()]
                .map(String::into_bytes);
        for bytes in endings.into_iter().chain([
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
        ]) {
            assert_eq!(records(&bytes), plain, "{file:?}");
        }
    }
}

#[test]
fn a_table_as_a_spreadsheet_saves_it() {
    let found = records(b"sep=;\nMy fields (x^2 + d);\n;\n Label ;POLYNOMIAL\n\ncaf\xe9;x^2 + 5\n;\n\"two\nlines\";\"[2, 0, 1]\"\n");
    let found: Vec<String> = found
        .iter()
        .map(|record| format!("{} {} {}", record["line"], record["label"], record["polynomial"]))
        .collect();
    assert_eq!(found, [r#"6 "café" "x^2 + 5""#, r#"8 "two\nlines" "x^2 + 2""#]);
}

#[test]
fn a_bad_line_gets_a_record_and_costs_no_other() {
    for (input, expected) in [
        (
            "oops?\n(x^2 + 1\nx^2 + 2\nx^2 - 1\nx^2 + 3",
            &[
                "1: unexpected",
                "2: expected ')'",
                "3: x^2 + 2",
                "4: the polynomial is reducible",
                "5: x^2 + 3",
            ][..],
        ),
        (
            "label,coeffs\na,1.2E+30\nb,\"[1.2E+30, 0, 1]\"\nc,#NAME?\nd,\ne,[2,0,1]",
            &[
                "2: the cell holds 1.2E+30",
                "3: the cell holds",
                "4: the cell holds #NAME?",
                "5: the row has no",
                "6: x^2 + 2",
            ],
        ),
        (
            "label,polynomial\na,\"x^2 + 1\nb,x^2 + 2\nc,x^2 + 3,9",
            &["2: a quote", "3: x^2 + 2", "4: the row has 3 cells"],
        ),
        (
            "{\"polynomial\": \n{\"f\": 1}\n{\"coeffs\": [2,0,1]}",
            &["1: malformed JSON", "2: the object has no", "3: x^2 + 2"],
        ),
        ("name,equation\na,x^2 + 1", &["2: x^2 + 1"]),
        ("```gp\nx^2 + 1\n```", &["2: x^2 + 1"]),
        ("[x^2 + 1,\n x^2 + 12", &["1: x^2 + 1", "2: the list that opens on line 1 is never closed"]),
        ("[x^2 + 1,\n (x^2 + 2,\n x^2 + 3]", &["1: x^2 + 1", "2: expected ')'", "3: x^2 + 3"]),
        ("columns = [\"label\", \"disc\"]\ndata = [\n[\"a\", -4]\n]", &["1: there is no polynomial"]),
        (
            "columns = [\"label\", \"coeffs\"]\ndata = [\n[\"a\", [1, 0, 1],\n[\"b\", [2, 0, 1]]\n]",
            &["3: ", "4: x^2 + 2"],
        ),
    ] {
        let found = summary(input);
        assert!(
            found.len() == expected.len()
                && found.iter().zip(expected).all(|(found, start)| found.starts_with(start)),
            "{found:#?}"
        );
    }
    let outcome = run(&["batch", "-"], b"x^2 + 1\nx^2\n");
    assert!(outcome.status == 1 && outcome.messages.contains("1 proved, 1 refused"));
}

#[test]
fn the_order_is_kept_behind_a_slow_field() {
    let input: String =
        ["x^9 + x + 10^40\n".into()].into_iter().chain((1..2000).map(|d| format!("x^2 + {d}\n"))).collect();
    let outputs = ["1", "4"].map(|threads| {
        run(&["batch", "-", "--method", "t2plus", "--threads", threads], input.as_bytes()).output
    });
    assert!(outputs[0] == outputs[1] && outputs[0].lines().count() == 2000);
}

#[test]
fn labels_stay_text_in_csv_and_each_field_gets_a_certificate() {
    let directory = tempfile::tempdir().unwrap();
    let input = b"label,polynomial\n=1+1,x^2 + 5\n\"a,\"\"b\",x^2 + 6\n@c,x^2\n";
    let output =
        run(&["batch", "-", "--format", "csv", "--certificates", directory.path().to_str().unwrap()], input)
            .output;
    let rows: Vec<csv::StringRecord> =
        csv::Reader::from_reader(output.as_bytes()).records().map(Result::unwrap).collect();
    assert_eq!(
        rows.iter().map(|row| (&row[1], &row[16])).collect::<Vec<_>>(),
        [("'=1+1", ""), ("a,\"b", ""), ("'@c", "reducible")]
    );
    assert!(
        rows[..2]
            .iter()
            .all(|row| run(&["verify", directory.path().join(&row[15]).to_str().unwrap()], b"").status == 0)
    );
}

#[cfg(unix)]
#[test]
fn results_stream_and_an_interrupt_leaves_whole_lines() {
    let mut child = classbound(&["batch", "-"]).spawn().unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    input.write_all(b"x^2 + 5\n").unwrap();
    assert!(output.next().unwrap().unwrap().contains("\"line\":1,"));
    input.write_all("x^3 + x + 10^30\n".repeat(2000).as_bytes()).unwrap();
    output.next().unwrap().unwrap();
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert!(output.all(|line| serde_json::from_str::<Value>(&line.unwrap()).is_ok()));
    let done = child.wait_with_output().unwrap();
    assert!(done.status.code() == Some(130) && String::from_utf8_lossy(&done.stderr).contains("interrupted"));
}
