//! Every command and option, on every dress of a few small fields, by every route. `data/crossing.json` has the table, which the
//! tests of Python and GP share.

use classbound::request::Command;
use rayon::prelude::*;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use crate::command::run;

/// What two dresses of one field must agree on.
const INVARIANTS: &str = "/degree /signature /discriminant /bound /ideals /subgroup /class_group /narrow_class_group /regulator \
    /roots_of_unity /rank /s_class_group /subfields /order/discriminant /order/index /order/unit_index /modulus/norm /t2plus/bound \
    /logs/0/principal /logs/0/norm /logs/1/principal /logs/2/principal /logs/2/norm /logs/3/norm";

/// The keys that say which group is meant.
const OF_THE_GROUP: [&str; 4] = ["field", "order", "modulus", "real_places"];

#[derive(Deserialize)]
struct Table {
    fields: Vec<String>,
    dresses: Vec<Dress>,
    towers: Vec<Tower>,
    splitting_fields: Vec<Tower>,
    questions: Vec<String>,
    refusals: Vec<Refusal>,
}

#[derive(Deserialize)]
struct Dress {
    factor: String,
    root: String,
    turns: u8,
}

#[derive(Deserialize)]
struct Tower {
    field: String,
    text: String,
}

#[derive(Deserialize)]
struct Refusal {
    option: String,
    fields: Vec<String>,
    says: String,
}

/// One question about one dress, as the words of a command and as a request.
#[derive(Debug)]
struct Case {
    words: Vec<String>,
    request: Value,
}

fn table() -> Table {
    serde_json::from_slice(&std::fs::read(crate::data("crossing.json")).unwrap()).unwrap()
}

impl Case {
    fn new(question: &str, text: &str, root: &str, first_place: u64) -> Self {
        let question = question.replace('T', &format!("({root})")).replace('P', &first_place.to_string());
        let mut words: Vec<String> = question.split(' ').map(String::from).collect();
        words.insert(1, text.into());

        let mut parts = question.split(" --").map(|part| Vec::from_iter(part.split(' ')));
        let positional = parts.next().unwrap();
        let mut request = json!({"command": positional[0], "field": text});
        if positional.len() > 1 {
            request["ideals"] = json!(positional[1..]);
        }
        for option in parts {
            request[option[0].replace('-', "_")] = match option[..] {
                ["hints", number] => json!([number]),
                [_, value] => json!(value),
                _ => json!(true),
            };
        }
        Self { words, request }
    }

    fn takes(&self, key: &str) -> bool {
        Command::named(&self.words[0]).unwrap().keys().any(|known| known == key)
    }

    /// Another command on the same group.
    fn sibling(&self, command: &str, further: Value) -> Value {
        let is_shared = |key: &String| OF_THE_GROUP.contains(&key.as_str());
        let shared = self.request.as_object().unwrap().clone().into_iter().filter(|(key, _)| is_shared(key));
        with(&with(&Value::Object(Map::from_iter(shared)), json!({"command": command})), further)
    }
}

fn with(request: &Value, further: Value) -> Value {
    let entries = [request, &further].map(|object| object.as_object().unwrap().clone());
    Value::Object(entries.into_iter().flatten().collect())
}

fn ask(request: &Value) -> Value {
    serde_json::from_str(&classbound::answer(&request.to_string())).unwrap()
}

fn proved(request: &Value) -> Value {
    let answer = ask(request);
    assert!(answer["error"].is_null(), "{:.400} gives {answer}", request.to_string());
    answer
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

fn invariants(answer: &Value) -> Value {
    let values = INVARIANTS.split_whitespace().map(|key| (key.to_owned(), json!(answer.pointer(key))));
    let counts =
        ["generators", "s_ideals", "units"].map(|key| (key.to_owned(), json!(list(&answer[key]).len())));
    Value::Object(values.chain(counts).collect())
}

/// The command, and `batch` where it can ask the same.
fn by_the_command(case: &Case, answer: &Value) {
    let words = Vec::from_iter(case.words.iter().map(String::as_str).chain(["--json"]));
    let outcome = run(&words, b"");
    assert_eq!(
        serde_json::from_str::<Value>(&outcome.output).ok().as_ref(),
        Some(answer),
        "{words:?}: {}",
        outcome.messages
    );

    if ["bound", "classgroup", "units", "rank"].contains(&words[0]) {
        let outcome =
            run(&[&["batch", "-", "--compute", words[0]], &words[2..]].concat(), words[1].as_bytes());
        assert_eq!(
            invariants(&serde_json::from_str(&outcome.output).unwrap()),
            invariants(answer),
            "{words:?}"
        );
    }
}

fn by_its_certificate(case: &Case, answer: &Value) {
    let certificate = &proved(&with(&case.request, json!({"certificate": true})))["certificate"];
    let verdict = proved(&json!({"command": "verify", "certificate": certificate}));
    for key in ["discriminant", "bound", "class_group", "regulator", "s_class_group", "order", "modulus"] {
        assert_eq!(verdict[key], answer[key], "{key} of {case:?}");
    }
}

/// The file brings its order or its modulus.
fn from_a_certificate(case: &Case, answer: &Value) {
    let certificate = &proved(&case.sibling("classgroup", json!({"certificate": true})))["certificate"];
    let mut request = with(&case.request, json!({"from": certificate}));
    request.as_object_mut().unwrap().retain(|key, _| !OF_THE_GROUP.contains(&key.as_str()));
    assert_eq!(invariants(&proved(&request)), invariants(answer), "{case:?}");
}

/// Only a record of work without GRH adds an assumption.
fn with_work_twice(case: &Case, answer: &Value) {
    let directory = tempfile::tempdir().unwrap();
    let request = with(&case.request, json!({"work": directory.path(), "threads": 1}));
    assert!(ask(&with(&request, json!({"part": "1/2"})))["error"]["kind"] != "internal", "{case:?}");
    for _ in 0..2 {
        let mut again = proved(&request);
        if case.request["unconditional"] == true && again["assumes"] == json!(["work files"]) {
            again["assumes"] = json!([]);
        }
        assert_eq!(&again, answer, "{case:?}");
    }
}

fn product(powers: &Value) -> String {
    let power = |power: &Value| match &power["p"] {
        Value::Null => format!("ideal({})^{}", text(&power["a"]), text(&power["exponent"])),
        prime => format!("({prime}, {})^{}", text(&power["a"]), text(&power["exponent"])),
    };
    Vec::from_iter(list(powers).iter().map(power)).join(" * ")
}

fn read_back(case: &Case, answer: &Value) {
    let logs = |ideals: Vec<String>| {
        let places = if case.request["narrow"] == true && case.words[0] == "log" {
            json!({"real_places": "all"})
        } else {
            json!({})
        };
        list(&proved(&with(&case.sibling("log", json!({"ideals": ideals})), places))["logs"]).to_vec()
    };
    for (place, log) in
        logs(list(&answer["cyclic_generators"]).iter().map(product).collect()).iter().enumerate()
    {
        let is_itself = list(&log["exponents"])
            .iter()
            .enumerate()
            .all(|(k, exponent)| *exponent == if k == place { "1" } else { "0" });
        assert!(is_itself, "generator {place} of {case:?} has {log}");
    }
    for log in logs(list(&answer["units"]).iter().map(product).collect()) {
        assert!(log["principal"] == true && log["norm"] == "1", "a unit of {case:?} has {log}");
    }
    let pairs = |key: &str| {
        Vec::from_iter(
            list(&answer[key]).iter().take(8).map(|ideal| format!("({}, {})", ideal["p"], text(&ideal["a"]))),
        )
    };
    for (log, ideal) in logs(pairs("generators")).iter().zip(list(&answer["generators"])) {
        assert_eq!(log["norm"], text(&ideal["norm"]), "{case:?}");
    }

    // The result's own words for its field, its order, its modulus and its S give the same result.
    let mut again = case.request.clone();
    for (key, own) in [
        ("field", &answer["polynomial"]),
        ("order", &answer["order"]["generators"]),
        ("modulus", &answer["modulus"]["generators"]),
    ] {
        if !own.is_null() && !again[key].is_null() {
            again[key] = own.clone();
        }
    }
    if case.words[0] == "sunits" {
        again["ideals"] = list(&answer["s_ideals"])
            .iter()
            .map(|ideal| format!("({}, {})", ideal["p"], text(&ideal["a"])))
            .collect();
    }
    assert_eq!(invariants(&proved(&again)), invariants(answer), "{case:?}");
}

/// Each script makes the same field, and `log` reads the list for gp.
fn read_back_scripts(field: &str) {
    let group = invariants(&proved(&json!({"command": "classgroup", "field": field})));
    for system in ["sage", "magma", "oscar"] {
        let script = run(&["units", field, "--format", system], b"").output;
        let opening = Vec::from_iter(script.lines().take(3)).join("\n");
        assert_eq!(
            invariants(&proved(&json!({"command": "classgroup", "field": opening}))),
            group,
            "{opening}"
        );
    }
    let listed = run(&["generators", field, "--method", "bdf"], b"").output;
    let outcome = run(&["log", field, "-", "--json"], listed.as_bytes());
    assert_eq!(outcome.status, 0, "{field}: {listed}: {}", outcome.messages);
}

fn cross(table: &Table, field: &str, question: &str, cases: &[Case]) {
    let is_meant = |refusal: &&Refusal| {
        question.contains(&refusal.option) && refusal.fields.iter().any(|own| own == field)
    };
    if let Some(refusal) = table.refusals.iter().find(is_meant) {
        for case in cases {
            let error = &ask(&case.request)["error"];
            assert!(
                error["kind"] == "argument" && text(&error["message"]).contains(&refusal.says),
                "{case:?} gives {error}"
            );
        }
        return;
    }

    let plain = invariants(&proved(&cases[0].request));
    for case in cases {
        let answer = &proved(&case.request);
        assert_eq!(invariants(answer), plain, "{case:?}");
        by_the_command(case, answer);
        read_back(case, answer);
        if case.takes("certificate") {
            by_its_certificate(case, answer);
        }
        if case.takes("from") {
            from_a_certificate(case, answer);
        }
        if case.takes("work")
            && (case.words[0] != "bound" || question.contains("least") || question.contains("uncond"))
        {
            with_work_twice(case, answer);
        }
    }
}

#[test]
fn every_dress_gives_the_invariants_of_the_plain_field() {
    let table = table();
    for field in &table.fields {
        let real_places =
            proved(&json!({"command": "bound", "field": field}))["signature"][0].as_u64().unwrap();
        let dressed = table.dresses.iter().map(|dress| {
            let text = format!("{}*({})", dress.factor, field.replace('x', &format!("({})", dress.root)));
            (text, &*dress.root, if dress.turns == 1 { real_places.max(1) } else { 1 })
        });
        let towers = table
            .towers
            .iter()
            .filter(|tower| tower.field == *field)
            .map(|tower| (tower.text.clone(), "x", 1));
        let forms: Vec<(String, &str, u64)> = dressed.chain(towers).collect();

        forms.par_iter().for_each(|(text, ..)| read_back_scripts(text));
        table.questions.par_iter().for_each(|question| {
            let cases = forms.iter().map(|(text, root, place)| Case::new(question, text, root, *place));
            cross(&table, field, question, &Vec::from_iter(cases));
        });
    }
}

/// Its root is not the user's, so it takes no ideal and no order.
#[test]
fn a_splitting_field_answers_each_question_that_names_no_ideal() {
    let table = table();
    for Tower { field, text: splitting } in &table.splitting_fields {
        table.questions.par_iter().filter(|question| !question.contains('P')).for_each(|question| {
            let [plain, case] = [field, splitting].map(|text| Case::new(question, text, "x", 1));
            if question.contains('T') || question.contains("--modulus") {
                let error = &ask(&case.request)["error"];
                return assert!(
                    text(&error["message"]).contains("lets a system choose"),
                    "{case:?} gives {error}"
                );
            }
            let answer = &proved(&case.request);
            assert_eq!(invariants(answer), invariants(&proved(&plain.request)), "{case:?}");
            by_the_command(&case, answer);
            if case.takes("certificate") {
                by_its_certificate(&case, answer);
            }
        });
    }
}

#[test]
fn the_table_has_every_option() {
    // The routes add most of these. The primes of a polynomial's discriminant depend on its dress.
    let elsewhere = ["command", "json", "threads", "field", "certificate", "from", "work", "part", "primes"];
    let cases = Vec::from_iter(table().questions.iter().map(|question| Case::new(question, "x", "x", 1)));
    for name in ["bound", "classgroup", "units", "log", "sunits", "rank", "compare", "generators"] {
        assert!(cases.iter().any(|case| case.words[0] == name), "{name}");
        for key in Command::named(name).unwrap().keys().filter(|key| !elsewhere.contains(key)) {
            assert!(cases.iter().any(|case| !case.request[key].is_null()), "{key}");
        }
    }
}
