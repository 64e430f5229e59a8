//! Cuts a paste into statements, and tells what was typed at a prompt from what was printed in reply.

use std::borrow::Cow;

use super::dialect::Dialect;
use super::syntax::{Kind, Node, Parser, Statement};
use super::{prose, vocabulary};
use crate::fault::Fault;

const PROMPTS: [&str; 13] = [
    "sage:", "julia>", "oscar>", "oscar:", "magma>", "magma:", "gp >", "gp>", "gp:", "break>", ">>>", ">",
    "?",
];
/// The LMFDB's pages have this label before the prompt of each line of code, and before each comment.
const COPY_BUTTON: &str = "Copy content";
const CONTINUATIONS: [&str; 2] = ["....:", "...:"];
const QUOTES: [char; 3] = ['"', '\'', '`'];

/// The text without the escape sequences of a terminal.
pub(crate) fn without_colours(text: &str) -> Cow<'_, str> {
    fn after_sequence(piece: &str) -> Option<&str> {
        let parameters =
            piece.strip_prefix('[')?.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        parameters.strip_prefix(['m', 'K'])
    }
    let mut pieces = text.split('\u{1b}');
    let first = Cow::from(pieces.next().unwrap_or_default());
    pieces.fold(first, |mut text, piece| {
        text.to_mut().extend(after_sequence(piece).map_or(["\u{1b}", piece], |rest| ["", rest]));
        text
    })
}

/// The length of `In [3]:` or `Out[3]:`.
fn numbered(line: &str, word: &str) -> Option<usize> {
    let number = line.strip_prefix(word)?.trim_start_matches(' ').strip_prefix('[')?;
    Some(
        line.len()
            - number.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ').strip_prefix("]:")?.len(),
    )
}

/// The length of the prompt that starts this line, with any space before it.
pub(crate) fn prompt_length(line: &str) -> Option<usize> {
    let mut rest = line.trim_start_matches([' ', '\t', '\u{feff}']);
    rest = rest.strip_prefix(COPY_BUTTON).map_or(rest, str::trim_start);
    if let Some(length) = numbered(rest, "In") {
        return Some(line.len() - rest.len() + length);
    }
    // GP may show the time of day.
    if let Some((time, after)) = rest.strip_prefix('(').and_then(|inside| inside.split_once(") "))
        && time.contains(':')
        && time.bytes().all(|byte| byte.is_ascii_digit() || byte == b':')
    {
        rest = after;
    }
    PROMPTS.iter().find_map(|prompt| rest.strip_prefix(prompt)).map(|after| line.len() - after.len())
}

pub(super) struct Session<'a> {
    /// With spaces in place of prompts, fences and surrounding quotes, so that every offset is kept.
    text: Cow<'a, str>,
    /// Where the lines with a prompt start.
    prompted: Vec<usize>,
    dialect: Dialect,
    is_quoted: bool,
}

/// A statement, and how it came to stand in the paste.
pub(super) enum Line<'a> {
    Typed {
        statement: Statement<'a>,
        at_prompt: bool,
    },
    /// What a system printed as the value of the statement before, with the name that it gave it.
    Echo {
        value: Node<'a>,
        name: Option<&'a str>,
    },
}

impl<'a> Session<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut session =
            Self { text: text.into(), prompted: Vec::new(), dialect: Dialect::default(), is_quoted: false };
        let mut start = 0;
        for line in text.split_inclusive(['\n', '\r']) {
            let (code, indent) = (line.trim(), line.len() - line.trim_start().len());
            let is_fence =
                code.strip_prefix("```").is_some_and(|language| language.chars().all(char::is_alphanumeric));
            let is_comment =
                code.strip_prefix(COPY_BUTTON).is_some_and(|rest| rest.trim_start().starts_with("comment:"));
            let blank = if let Some(length) = prompt_length(line) {
                session.dialect.note_prompt(line[..length].rsplit(COPY_BUTTON).next().unwrap_or_default());
                session.prompted.push(start);
                length
            } else if let Some(mark) = CONTINUATIONS.iter().find(|mark| code.starts_with(**mark)) {
                indent + mark.len()
            } else if is_fence || is_comment {
                line.trim_end().len()
            } else {
                numbered(line, "Out").unwrap_or(0)
            };
            session.blank(start, blank);
            start += line.len();
        }
        session.take_off_quotes();
        session
    }

    fn blank(&mut self, start: usize, length: usize) {
        if length > 0 {
            // Replacing a range by one as long moves nothing.
            self.text.to_mut().replace_range(start..start + length, &" ".repeat(length));
        }
    }

    fn take_off_quotes(&mut self) {
        let whole = self.text.trim_start_matches('\u{feff}').trim();
        let is_wrapped = |&quote: &char| {
            whole
                .strip_prefix(quote)
                .and_then(|rest| rest.strip_suffix(quote))
                .is_some_and(|inner| !inner.contains(quote))
        };
        if QUOTES.iter().any(is_wrapped) {
            let (end, length) = (self.text.trim_end().len(), whole.len());
            self.is_quoted = !whole.contains(['=', ';']);
            self.blank(end - length, 1);
            self.blank(end - 1, 1);
        }
    }

    pub fn statements(&self) -> Result<(Vec<Line<'_>>, Dialect), Fault> {
        let (mut lines, mut parser) = (Vec::new(), Parser::new(&self.text, self.dialect, self.is_quoted));
        let mut prompts = self.prompted.iter().copied().peekable();
        let (mut offset, mut line_end, mut typed_until, mut in_session) = (0, 0, 0, false);
        while let Some(start) = parser.next_start(offset)? {
            while let Some(prompt) = prompts.next_if(|&prompt| prompt <= start) {
                (typed_until, in_session) = (self.end_of_line(prompt), true);
            }
            let at_prompt = start < typed_until;
            if start >= line_end {
                line_end = self.end_of_line(start);
            }
            let next_prompt = prompts.peek().copied().unwrap_or(self.text.len());
            let line = self.text[start..line_end].trim_end_matches([';', ' ']);
            if vocabulary::is_import(line) || is_gp_command(line) {
                line.split([' ', '.', ',']).for_each(|name| parser.dialect.note_name(name));
                offset = line_end;
            } else if let Some(described) = prose::describe(&self.text[..next_prompt], start, &mut parser) {
                let is_reply = in_session && !at_prompt;
                match described {
                    Ok((value, end)) => {
                        lines.push(match is_reply {
                            true => Line::Echo { value, name: None },
                            false => Line::Typed { statement: Statement::Expression(value), at_prompt },
                        });
                        offset = end;
                    }
                    Err(_) if is_reply => offset = line_end,
                    Err(fault) => return Err(fault),
                }
            } else if in_session && !at_prompt {
                offset = reply(parser.statement(start, next_prompt), line, &mut lines)?.unwrap_or(line_end);
            } else {
                let (statement, end) = parser.statement(start, self.text.len())?;
                lines.push(Line::Typed { statement, at_prompt });
                (offset, typed_until) =
                    (end, if at_prompt && end > typed_until { self.end_of_line(end) } else { typed_until });
            }
        }
        Ok((lines, parser.dialect))
    }

    fn end_of_line(&self, offset: usize) -> usize {
        self.text[offset..].find(['\n', '\r']).map_or(self.text.len(), |length| offset + length)
    }
}

/// Such as `\p 100`, which sets the precision.
fn is_gp_command(line: &str) -> bool {
    let setting =
        ["\\pb", "\\ps", "\\p", "\\gm", "\\g", "\\o"].iter().find_map(|name| line.strip_prefix(name));
    setting.is_some_and(|number| number.trim().bytes().all(|byte| byte.is_ascii_digit()))
}

/// Takes a line that follows a prompt's line but has none itself, and says where it ends if it is a statement.
///
/// Printed text changes nothing, but a line that could is carried out as if it had its prompt.
fn reply<'a>(
    parsed: Result<(Statement<'a>, usize), Fault>,
    line: &str,
    lines: &mut Vec<Line<'a>>,
) -> Result<Option<usize>, Fault> {
    let is_report = ["time =", "cpu time =", "realprecision =", "realbitprecision =", "timer =", "debug ="]
        .iter()
        .any(|start| line.starts_with(start));
    let (statement, end) = match parsed {
        _ if is_report => return Ok(None),
        Ok(parsed) => parsed,
        Err(fault) if [":=", "+=", "-=", "*=", "/=", "^="].iter().any(|mark| line.contains(mark)) => {
            return Err(fault);
        }
        Err(fault)
            if line.split_once(" =").is_some_and(|(name, _)| name.chars().all(char::is_alphanumeric)) =>
        {
            return Err(fault);
        }
        Err(_) => return Ok(None),
    };
    let constructs = |node: &Node<'_>| {
        node.any(&|node| matches!(node.kind, Kind::Call { name, .. } if name != "Mod" && vocabulary::is_constructor(name)))
    };
    lines.push(match statement {
        Statement::Assignment { targets, value, .. }
            if targets.first().is_some_and(|name| name.starts_with('%')) =>
        {
            Line::Echo { value, name: targets.first().copied() }
        }
        Statement::Expression(value) if !constructs(&value) => Line::Echo { value, name: None },
        statement => Line::Typed { statement, at_prompt: false },
    });
    Ok(Some(end))
}
