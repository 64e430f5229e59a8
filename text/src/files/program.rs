//! Groups the statements of a file into fields, by the names that they bind and use.
//!
//! Only spelling is looked at. The text of a field is its own statements after all those that they depend on, and the
//! reader of pastes judges that as a whole.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::lines::too_long;
use super::{Entry, scan};
use crate::MAX_TEXT_BYTES;
use crate::paste::{prompt_length, vocabulary};

/// Beyond this many bytes of definitions, the older ones are forgotten. A later use of one is then refused.
const MOST_REMEMBERED: usize = 2 * MAX_TEXT_BYTES;
/// No field rests on more statements.
const MOST_STATEMENTS: usize = 1000;

/// Statements by the line where they start.
type Slice = BTreeMap<u64, Arc<str>>;

/// What a statement makes. A line has the last role that one of its statements has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Number,
    /// A ring, a variable or nothing at all.
    Setting,
    /// A polynomial, a field, or anything not known to be one of the others.
    Field,
}

struct Definition {
    slice: Slice,
    role: Role,
    line: u64,
}

#[derive(Default)]
pub(super) struct Program {
    definitions: HashMap<String, Arc<Definition>>,
    remembered: usize,
    /// The field that later statements may still build on, and its first line.
    pending: Option<(u64, Slice)>,
    /// Whether the last statement had a prompt, so that a line without one is a reply.
    in_session: bool,
}

/// The names that a line binds, and the text in which it uses names.
fn sides(code: &str) -> (Vec<&str>, Vec<&str>) {
    let (mut bound, mut using) = (Vec::new(), Vec::new());
    for statement in scan::top_level(code, b';') {
        let value = scan::after_assignment(statement);
        let target = &statement[..statement.len() - value.len()];
        let head = target
            .split('(')
            .next()
            .filter(|head| !head.trim().is_empty() && !head.contains(','))
            .unwrap_or(target);
        bound.extend(scan::words(head).map(|word| word.0));
        // `f += 1` reads f too, and `var('t')` binds t.
        using.push(if target.contains(['+', '-', '*', '/']) { statement } else { value });
        if value.starts_with("var(") {
            bound.extend(scan::words(value).skip(1).map(|word| word.0));
        }
    }
    (bound, using)
}

impl Program {
    /// Whether a line is a statement, and neither a row nor a polynomial that stands by itself.
    pub fn claims(&self, text: &str) -> bool {
        let is_call = |(word, rest): (&str, &str)| {
            rest.starts_with(['(', '.'])
                && (vocabulary::is_directive(word) || vocabulary::makes_ring(word) || word == "proof")
        };
        self.in_session
            || prompt_length(text).is_some()
            || vocabulary::is_import(text.trim_end_matches(';'))
            || scan::words(text).next().is_some_and(is_call)
            || scan::top_level(text, b';')
                .iter()
                .any(|statement| scan::after_assignment(statement).len() < statement.len())
            || self.pending.is_some() && scan::words(text).any(|(word, _)| self.is_pending(word))
    }

    fn is_pending(&self, name: &str) -> bool {
        let definition = self.definitions.get(name).filter(|definition| definition.role == Role::Field);
        definition
            .zip(self.pending.as_ref())
            .is_some_and(|(definition, (_, slice))| slice.contains_key(&definition.line))
    }

    fn needs(&self, texts: &[&str]) -> Slice {
        let mut used: Vec<&Arc<Definition>> = texts
            .iter()
            .flat_map(|text| scan::words(text))
            .filter_map(|(word, _)| self.definitions.get(word))
            .collect();
        used.sort_by_key(|definition| definition.line);
        used.dedup_by_key(|definition| definition.line);
        used.into_iter().flat_map(|definition| definition.slice.clone()).collect()
    }

    fn role(&self, value: &str) -> Role {
        let mut words = scan::words(value).map(|word| word.0);
        let role_of = |word: &str| self.definitions.get(word).map(|definition| definition.role);
        let is_ring = |word: &str| {
            matches!(word, "QQ" | "ZZ" | "Rationals" | "RationalField" | "Integers" | "IntegerRing")
                || vocabulary::is_other_ring(word)
        };
        let is_plain = !value.contains(['^', '+', '-', '*', '²', '³']) && !value.contains("/(");
        let Some(first) = words.clone().next() else {
            return if value.contains('[') { Role::Field } else { Role::Number };
        };
        let is_number = |word: &str| vocabulary::gives_number(word) || role_of(word) == Some(Role::Number);
        if !value.contains('[') && words.clone().all(is_number) && !is_ring(value) {
            return Role::Number;
        }
        let declares = vocabulary::is_import(value)
            || vocabulary::is_directive(first)
            || vocabulary::makes_ring(first)
            || first == "proof";
        let is_part_of_ring = is_ring(first)
            || value.starts_with('\'')
            || role_of(first) == Some(Role::Setting) && !value.contains(['!', ',']);
        let makes_field =
            words.any(|word| vocabulary::is_constructor(word) || matches!(word, "sqrt" | "I" | "i"));
        if (declares || is_plain && is_part_of_ring) && !makes_field { Role::Setting } else { Role::Field }
    }

    /// Takes a statement, and gives the field that it shows to be complete.
    pub fn take(&mut self, line: u64, text: &str) -> Option<Entry> {
        let prompt = prompt_length(text);
        let code = text[prompt.unwrap_or(0)..].trim();
        let (mut bound, using) = sides(code);
        if self.in_session && prompt.is_none() && bound.is_empty() || code.starts_with('%') && self.in_session
        {
            self.pending
                .iter_mut()
                .filter(|(_, slice)| slice.len() < MOST_STATEMENTS)
                .for_each(|(_, slice)| drop(slice.insert(line, text.into())));
            return None;
        }
        self.in_session |= prompt.is_some();
        let words = || using.iter().flat_map(|text| scan::words(text)).map(|word| word.0);
        let role = using.iter().map(|value| self.role(value)).max().unwrap_or(Role::Setting);
        let is_setting = role != Role::Field;
        // `x = x^3 - 2` is an equation.
        bound.retain(|name| {
            is_setting
                || using.len() > 1
                || self.definitions.contains_key(*name)
                || words().all(|word| word != *name)
        });
        let builds_on_pending =
            words().any(|word| self.is_pending(word)) || self.in_session && code.contains('%');
        let mut slice = self.needs(&using);
        slice.insert(line, text.into());
        if slice.len() > MOST_STATEMENTS {
            return Some(Entry::refused(line, format!("this rests on over {MOST_STATEMENTS} other lines")));
        }
        let complete = if builds_on_pending || is_setting { None } else { self.flush() };
        if builds_on_pending || !is_setting {
            self.pending.get_or_insert((line, Slice::new())).1.extend(slice.clone());
        }
        self.remember(bound, Definition { slice, role, line }, text.len());
        complete
    }

    fn remember(&mut self, names: Vec<&str>, definition: Definition, length: usize) {
        self.remembered += length + 100 * (definition.slice.len() + names.len());
        if self.remembered > MOST_REMEMBERED {
            // A forgotten number or ring would pass for a variable over Q.
            self.definitions.retain(|_, old| old.role != Role::Field);
            self.remembered = 0;
        }
        let definition = Arc::new(definition);
        self.definitions.extend(names.into_iter().map(|name| (name.to_owned(), Arc::clone(&definition))));
    }

    /// The field that no later statement is part of.
    pub fn flush(&mut self) -> Option<Entry> {
        self.pending.take().map(|(line, slice)| Entry {
            line,
            label: None,
            text: joined(slice.values().map(|text| &**text)),
        })
    }

    /// An entry, after the statements that it depends on.
    pub fn in_context(&self, mut entry: Entry) -> Entry {
        if let (Ok(text), false) = (&entry.text, self.definitions.is_empty()) {
            entry.text = joined(self.needs(&[text]).values().map(|text| &**text).chain([&text[..]]));
        }
        entry
    }
}

fn joined<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> Result<String, classbound_arith::Error> {
    if lines.clone().map(str::len).sum::<usize>() > MAX_TEXT_BYTES {
        return Err(too_long());
    }
    Ok(lines.collect::<Vec<_>>().join("\n"))
}
