//! Cuts a statement into tokens, in plain text, Unicode or LaTeX.

use std::borrow::Cow;

use dashu_int::UBig;

use crate::families;
use crate::fault::{Fault, at};
use crate::paste::vocabulary::is_greek;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(UBig),
    Decimal,
    Name(&'a str),
    Text(&'a str),
    Symbol(&'a str),
    Superscript(UBig),
    /// An operator or a bracket, in its plain spelling.
    Mark(&'static str),
    /// The end of a line that could end the statement, or of a formula.
    Break,
    End,
}

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const SHORTENED: &str = "the text is shortened with dots; paste the whole polynomial";
const LATEX_SPACES: [&str; 12] = [
    "\\,",
    "\\;",
    "\\!",
    "\\:",
    "\\ ",
    "\\\\",
    "\\left",
    "\\right",
    "\\qquad",
    "\\quad",
    "\\displaystyle",
    "&",
];
/// Longer spellings come first.
const MARKS: [&str; 26] = [
    ":=", "==", "!=", "//", ".<", "+", "-", "*", "/", "^", "!", "=", ",", ";", "(", ")", "[", "]", "{", "}",
    "<", ">", "|", ".", ":", "#",
];

#[derive(Clone)]
pub(super) struct Tokens<'a> {
    text: &'a str,
    pub offset: usize,
    /// Whether something marks the end of the text, so that a line break cannot.
    free_lines: bool,
    /// What ends the LaTeX formula that is open.
    formula_end: Option<&'static str>,
    open_brackets: usize,
    /// Whether the last token could end the statement.
    complete: bool,
    /// Whether a line ended, and whether any space stood, before the last token.
    pub after_line_end: bool,
    pub after_space: bool,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, offset: usize, free_lines: bool) -> Self {
        let (after_line_end, after_space) = (false, false);
        Self {
            text,
            offset,
            free_lines,
            formula_end: None,
            open_brackets: 0,
            complete: false,
            after_line_end,
            after_space,
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.offset += if found { prefix.len() } else { 0 };
        found
    }

    fn eat_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let run = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.offset += run.len();
        run
    }

    /// A backslash that ends its line.
    fn eat_continuation(&mut self) -> bool {
        let Some(rest) = self.rest().strip_prefix('\\') else { return false };
        let found = rest.trim_start_matches([' ', '\t', '\r']).starts_with('\n');
        if found {
            self.offset = self.text.len() - rest.trim_start().len();
        }
        found
    }

    fn at_line_comment(&self) -> bool {
        let (before, rest) = self.text.split_at(self.offset);
        let last = before.trim_end_matches([' ', '\t']).chars().next_back();
        if let Some(after) = rest.strip_prefix("//") {
            // Elsewhere than in Magma this divides, so within a line it starts a comment only before a new word.
            let after = after.trim_start_matches(' ');
            let word = after.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
            let goes_on = after[word.len()..].starts_with(|c: char| c.is_ascii_digit() || "(_".contains(c));
            let is_bound = || {
                before.split('=').rev().skip(1).any(|left| left.trim_end_matches([':', ' ']).ends_with(word))
            };
            return matches!(last, None | Some('\n' | '\r' | ';' | ','))
                || word.len() > 1 && !goes_on && !is_bound();
        }
        if let Some(after) = rest.strip_prefix('#') {
            // In GP, 12# is a primorial, and #v is a length there and in Magma.
            let is_length = !self.complete
                && last.is_some_and(|c| "=(+-*/^".contains(c))
                && after.starts_with(char::is_alphabetic);
            return !is_length
                && (before.is_empty()
                    || before.ends_with(|c: char| c.is_whitespace() || ";\u{feff}".contains(c)));
        }
        rest.starts_with("\\\\") && !self.free_lines && self.formula_end.is_none()
    }

    /// Skips spacing and comments. Says whether a line ended.
    pub fn skip_blanks(&mut self) -> Result<bool, Fault> {
        let mut line_ended = false;
        loop {
            line_ended |= self
                .eat_while(|c| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'))
                .contains(['\n', '\r']);
            let rest = self.rest();
            if !rest.starts_with(['\\', '/', '#', '&']) {
                return Ok(line_ended);
            }
            let block = [("/*", "*/"), ("#=", "=#")]
                .into_iter()
                .find(|(open, _)| rest.starts_with(open) && !rest.starts_with("#=="));
            if let Some((_, close)) = block {
                let length = rest[2..]
                    .find(close)
                    .ok_or_else(|| Fault::syntax(self.offset, "a comment is not closed"))?;
                self.offset += length + 4;
            } else if self.at_line_comment() {
                self.eat_while(|c| c != '\n' && c != '\r');
            } else if rest.starts_with('&') && self.formula_end.is_none()
                || !self.eat_continuation() && !LATEX_SPACES.iter().any(|space| self.eat(space))
            {
                return Ok(line_ended);
            }
        }
    }

    /// Magma's `$.1` and Oscar's `$` are variables, not the start of a formula.
    fn opens_formula(&mut self) -> bool {
        let rest = self.rest();
        if self.formula_end.is_some() || !rest.starts_with(['$', '\\']) {
            return false;
        }
        let is_variable = rest.starts_with("$.") || self.text.contains("$^") || !rest[1..].contains('$');
        let pairs = [("\\(", "\\)"), ("\\[", "\\]"), ("$$", "$$"), ("$", "$")];
        self.formula_end = pairs
            .into_iter()
            .find(|&(open, _)| !(open == "$" && is_variable) && self.eat(open))
            .map(|pair| pair.1);
        self.formula_end.is_some()
    }

    /// The next token and its offset.
    pub fn next(&mut self) -> Result<(Token<'a>, usize), Fault> {
        let previous_end = self.offset;
        self.after_line_end = self.skip_blanks()?;
        let is_free = self.open_brackets > 0 || self.free_lines || self.formula_end.is_some();
        if self.after_line_end && self.complete && !is_free && !self.rest().is_empty() {
            self.complete = false;
            return Ok((Token::Break, previous_end));
        }
        if self.opens_formula() {
            self.skip_blanks()?;
        }
        let start = self.offset;
        self.after_space = start > previous_end;
        if self.formula_end.is_some_and(|end| self.eat(end)) {
            self.formula_end = None;
            return Ok((Token::Break, self.offset));
        }
        let Some(first) = self.rest().chars().next() else {
            return if self.formula_end.is_some() {
                Err(Fault::syntax(start, "a formula is not closed"))
            } else {
                Ok((Token::End, start))
            };
        };
        let token = self.read(first)?;
        match token {
            Token::Mark("(" | "[" | "{" | "<" | ".<") => self.open_brackets += 1,
            Token::Mark(")" | "]" | "}" | ">") => self.open_brackets = self.open_brackets.saturating_sub(1),
            _ => {}
        }
        self.complete =
            !matches!(token, Token::Mark("+" | "-" | "*" | "/" | "//" | "^" | "=" | ":=" | "," | "("));
        Ok((token, start))
    }

    fn read(&mut self, first: char) -> Result<Token<'a>, Fault> {
        let (start, rest) = (self.offset, self.rest());
        let after = &rest[first.len_utf8()..];
        if first.is_ascii_digit() {
            return self.number();
        }
        if SUPERSCRIPTS.contains(&first) {
            let digit = |c: char| SUPERSCRIPTS.iter().position(|&other| other == c).unwrap_or(0) as u64;
            let digits = self.eat_while(|c| SUPERSCRIPTS.contains(&c)).chars();
            return Ok(Token::Superscript(
                digits.fold(0_u64, |sum, c| sum.saturating_mul(10).saturating_add(digit(c))).into(),
            ));
        }
        if first.is_alphabetic() || "_$".contains(first) || "%@".contains(first) && !self.complete {
            return Ok(self.name(first));
        }
        if ["..", "…", "⋯", "[+++]"].iter().any(|dots| rest.starts_with(dots)) {
            return Err(Fault::syntax(start, SHORTENED));
        }
        if self.eat("**") {
            return Ok(Token::Mark("^"));
        }
        if first == ':' && !self.complete && after.starts_with(char::is_alphabetic) {
            self.offset += 1;
            return Ok(Token::Symbol(self.eat_while(is_name_part)));
        }
        if first == '.' && !self.complete && after.starts_with(|c: char| c.is_ascii_digit()) {
            return Ok(self.decimal());
        }
        if let Some(mark) = MARKS.into_iter().find(|mark| self.eat(mark)) {
            return Ok(Token::Mark(mark));
        }
        self.offset += first.len_utf8();
        match first {
            '−' | '–' | '‐' | '‑' => Ok(Token::Mark("-")),
            '·' | '×' | '⋅' | '∗' => Ok(Token::Mark("*")),
            '√' => Ok(Token::Mark("√")),
            '∛' => Ok(Token::Mark("∛")),
            '≠' => Ok(Token::Mark("!=")),
            '⟨' => Ok(Token::Mark("<")),
            '⟩' => Ok(Token::Mark(">")),
            '\\' => self.command(start),
            '\'' | '"' => self.quoted(first),
            '%' => Err(Fault::syntax(start, "the operator % is not carried out; write its result")),
            _ => Err(Fault::syntax(start, format!("unexpected character {first:?}"))),
        }
    }

    /// GP's `'x` has no closing quote.
    fn quoted(&mut self, quote: char) -> Result<Token<'a>, Fault> {
        let (start, rest) = (self.offset, self.rest());
        let name = &rest[..rest.find(|c| !is_name_part(c)).unwrap_or(rest.len())];
        let length = rest.find([quote, '\n']).filter(|&length| rest[length..].starts_with(quote));
        let closes = length.is_some_and(|length| {
            length == name.len() || !rest[length + 1..].starts_with(char::is_alphabetic)
        });
        if quote == '\'' && name.starts_with(char::is_alphabetic) && !closes {
            self.offset += name.len();
            return Ok(Token::Symbol(name));
        }
        let length = length.ok_or_else(|| Fault::syntax(start - 1, "a quote is not closed"))?;
        self.offset += length + 1;
        Ok(Token::Text(&rest[..length]))
    }

    fn decimal(&mut self) -> Token<'a> {
        self.eat_while(|c| c.is_ascii_digit() || c == '.');
        if self.eat("e") || self.eat("E") {
            self.eat_while(|c| c == '+' || c == '-');
            self.eat_while(|c| c.is_ascii_digit());
        }
        Token::Decimal
    }

    fn number(&mut self) -> Result<Token<'a>, Fault> {
        let start = self.offset;
        let mut digits = Cow::from(self.eat_while(|c| c.is_ascii_digit()));
        // Magma breaks long numbers with a backslash, and Python and Julia group digits with underscores.
        let is_group = |rest: &str| matches!(rest.as_bytes(), [b'_', b'0'..=b'9', ..]);
        while self.eat_continuation() || is_group(self.rest()) && self.eat("_") {
            digits.to_mut().push_str(self.eat_while(|c| c.is_ascii_digit()));
        }
        match self.rest().as_bytes() {
            [b'.', b'.', ..] => Err(Fault::syntax(self.offset, SHORTENED)),
            [b'.', ..] | [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
                Ok(self.decimal())
            }
            [b'x' | b'X' | b'b' | b'o', next, ..] if digits == "0" && next.is_ascii_hexdigit() => {
                Err(Fault::syntax(start, "write numbers in decimal"))
            }
            _ => at(start, families::decimal(&digits)).map(Token::Number),
        }
    }

    /// Includes Magma's `$.1` and `K.1`, LaTeX's `x_{1}`, GP's `%4` and Julia's `@time`.
    fn name(&mut self, first: char) -> Token<'a> {
        let start = self.offset;
        self.offset += first.len_utf8();
        if first == '_' && self.formula_end.is_none() {
            self.eat("$");
        }
        self.eat_while(is_name_part);
        self.subscript();
        match &self.text[start..self.offset] {
            "ℚ" => Token::Name("Q"),
            "ℤ" => Token::Name("Z"),
            name => Token::Name(name),
        }
    }

    fn subscript(&mut self) {
        let is_braced = self.text[..self.offset].ends_with('_');
        if let [mark @ (b'.' | b'{'), b'0'..=b'9', ..] = self.rest().as_bytes()
            && (*mark == b'.' || is_braced)
        {
            self.offset += 1;
            self.eat_while(|c| c.is_ascii_digit());
            if *mark == b'{' {
                self.eat("}");
            }
        }
    }

    fn command(&mut self, start: usize) -> Result<Token<'a>, Fault> {
        match self.eat_while(|c| c.is_ascii_alphabetic()) {
            "frac" | "dfrac" | "tfrac" => Ok(Token::Mark("\\frac")),
            "cdot" | "times" => Ok(Token::Mark("*")),
            "sqrt" => Ok(Token::Mark("√")),
            "neq" | "ne" => Ok(Token::Mark("!=")),
            "langle" => Ok(Token::Mark("<")),
            "rangle" => Ok(Token::Mark(">")),
            "cdots" | "ldots" | "dots" | "dotsb" => Err(Fault::syntax(start, SHORTENED)),
            "Q" | "QQ" => Ok(Token::Name("Q")),
            "Z" | "ZZ" => Ok(Token::Name("Z")),
            "mathbb" | "mathbf" | "Bbb" if self.eat("{Q}") || self.eat(" Q") => Ok(Token::Name("Q")),
            "mathbb" | "mathbf" | "Bbb" if self.eat("{Z}") || self.eat(" Z") => Ok(Token::Name("Z")),
            letter if is_greek(letter) => {
                if self.eat("_") {
                    self.eat_while(|c| c.is_ascii_digit());
                    self.subscript();
                }
                Ok(Token::Name(&self.text[start + 1..self.offset]))
            }
            "" => Err(Fault::syntax(start, "the operator \\ is not carried out; write its result")),
            other => Err(Fault::syntax(start, format!("unknown LaTeX command \\{other:.20}"))),
        }
    }
}

fn is_name_part(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_' || ('₀'..='₉').contains(&c)
}
