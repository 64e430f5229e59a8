//! Cuts an expression into tokens, in plain text, Unicode or LaTeX.

use classbound_arith::polynomial::MAX_BITS;
use dashu_int::UBig;

use super::Fault;
use super::pasted::Body;
use crate::ErrorKind;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(UBig),
    Name(&'a str),
    Quoted(&'a str),
    Superscript(UBig),
    /// One of `+ - * / ^ ! = , ;` or a bracket.
    Symbol(char),
    Fraction,
    End,
}

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const GREEK: [&str; 12] =
    ["alpha", "beta", "gamma", "delta", "zeta", "eta", "theta", "lambda", "nu", "xi", "tau", "omega"];
const SHORTENED: &str = "the text is shortened with dots; paste the whole polynomial";

pub(super) struct Tokens<'a> {
    /// The text up to the end of the body.
    text: &'a str,
    offset: usize,
    free_lines: bool,
    open_brackets: usize,
    /// Whether the last token could end the expression.
    complete: bool,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, body: Body) -> Self {
        Self {
            text: &text[..body.range.end],
            offset: body.range.start,
            free_lines: body.free_lines,
            open_brackets: 0,
            complete: false,
        }
    }

    fn rest(&self) -> &'a str {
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

    /// Oscar writes fractions with `//`, so that starts a comment only on a line of its own or before a word.
    fn at_comment(&self) -> bool {
        let rest = self.rest();
        let slashes = rest.strip_prefix("//").is_some_and(|after| {
            let word =
                after.trim_start_matches(' ').split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
            let is_call = after.trim_start_matches(' ')[word.len()..].starts_with(['(', '_']);
            self.text[..self.offset].trim_end_matches([' ', '\t']).ends_with(['\n', ';', ','])
                || (word.len() > 1 && !is_call)
        });
        // In GP, 12# is a primorial.
        let hash = rest.starts_with('#')
            && self.text[..self.offset].ends_with(|c: char| c.is_whitespace() || c == ';');
        slashes || hash || (rest.starts_with("\\\\") && !self.free_lines)
    }

    /// Skips spacing and comments. Says whether a line ended.
    fn skip_blanks(&mut self) -> bool {
        let mut line_ended = false;
        loop {
            line_ended |= self
                .eat_while(|c| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'))
                .contains(['\n', '\r']);
            if !self.rest().starts_with(['\\', '/', '#', '~']) {
                return line_ended;
            }
            if self.at_comment() {
                self.eat_while(|c| c != '\n');
            } else if !self.eat_continuation()
                && ![
                    "\\,",
                    "\\;",
                    "\\!",
                    "\\:",
                    "\\ ",
                    "\\\\",
                    "\\left",
                    "\\right",
                    "\\quad",
                    "\\displaystyle",
                ]
                .iter()
                .any(|space| self.eat(space))
            {
                return line_ended;
            }
        }
    }

    /// The next token and its offset.
    pub fn next(&mut self) -> Result<(Token<'a>, usize), Fault> {
        let line_ended = self.skip_blanks();
        let start = self.offset;
        let Some(first) = self.rest().chars().next() else { return Ok((Token::End, start)) };
        if line_ended && self.complete && self.open_brackets == 0 && !self.free_lines {
            let message =
                "a second line follows the field; end a line with an operator to continue it, or use `batch`";
            return Err(Fault::syntax(start, message));
        }
        let token = self.read(first)?;
        match token {
            Token::Symbol('(' | '[' | '{') => self.open_brackets += 1,
            Token::Symbol(')' | ']' | '}') => self.open_brackets = self.open_brackets.saturating_sub(1),
            _ => {}
        }
        self.complete = !matches!(token, Token::Symbol('+' | '-' | '*' | '/' | '^' | '=' | ','));
        Ok((token, start))
    }

    fn read(&mut self, first: char) -> Result<Token<'a>, Fault> {
        let start = self.offset;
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
        if first.is_alphabetic() || first == '_' || self.rest().starts_with("$.") {
            return Ok(self.name());
        }
        if ["..", "…", "⋯", "[+++]"].iter().any(|dots| self.rest().starts_with(dots)) {
            return Err(Fault::syntax(start, SHORTENED));
        }
        self.offset += first.len_utf8();
        Ok(Token::Symbol(match first {
            '*' if self.eat("*") => '^',
            '/' if self.eat("/") => '/',
            '+' | '-' | '*' | '/' | '^' | '!' | '=' | ',' | ';' | '(' | ')' | '[' | ']' | '{' | '}' => first,
            '−' | '–' | '‐' | '‑' => '-',
            '·' | '×' | '⋅' | '∗' => '*',
            '\\' => return self.command(start),
            '\'' | '"' => {
                let inner = self.eat_while(|c| c != first);
                return if self.eat(first.encode_utf8(&mut [0; 4])) {
                    Ok(Token::Quoted(inner))
                } else {
                    Err(Fault::syntax(start, "a quote is not closed"))
                };
            }
            ':' if self.rest().starts_with(char::is_alphabetic) => {
                return Ok(Token::Quoted(self.eat_while(char::is_alphanumeric)));
            }
            '.' if self.rest().starts_with(|c: char| c.is_ascii_digit()) => return Err(decimal(start)),
            _ => return Err(Fault::syntax(start, format!("unexpected character {first:?}"))),
        }))
    }

    fn number(&mut self) -> Result<Token<'a>, Fault> {
        let start = self.offset;
        let mut digits = std::borrow::Cow::from(self.eat_while(|c| c.is_ascii_digit()));
        // Magma breaks long numbers with a backslash.
        while self.eat_continuation() {
            digits.to_mut().push_str(self.eat_while(|c| c.is_ascii_digit()));
        }
        let rest = self.rest();
        if rest.starts_with("..") {
            return Err(Fault::syntax(self.offset, SHORTENED));
        }
        let exponent =
            rest.strip_prefix(['e', 'E']).map(|after| after.strip_prefix(['+', '-']).unwrap_or(after));
        if rest.starts_with('.')
            || exponent.is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()))
        {
            return Err(decimal(start));
        }
        if digits.trim_start_matches('0').len() > MAX_BITS / 1000 * 302 {
            return Err(Fault::new(ErrorKind::Limit, start, "the number is above the limit of 2^24 bits"));
        }
        digits.parse().map(Token::Number).map_err(|_| Fault::syntax(start, "unreadable number"))
    }

    /// Includes Magma's `$.1` and `K.1`, and LaTeX's `x_{1}`.
    fn name(&mut self) -> Token<'a> {
        let start = self.offset;
        self.eat("$");
        self.eat_while(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
        let before_digit = |mark: char| {
            self.rest()
                .strip_prefix(mark)
                .is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()))
        };
        if before_digit('.') || (before_digit('{') && self.text[..self.offset].ends_with('_')) {
            let braced = self.eat("{");
            self.eat(".");
            self.eat_while(|c| c.is_ascii_digit());
            if braced {
                self.eat("}");
            }
        }
        Token::Name(&self.text[start..self.offset])
    }

    fn command(&mut self, start: usize) -> Result<Token<'a>, Fault> {
        match self.eat_while(|c| c.is_ascii_alphabetic()) {
            "frac" | "dfrac" | "tfrac" => Ok(Token::Fraction),
            "cdot" | "times" => Ok(Token::Symbol('*')),
            "cdots" | "ldots" | "dots" | "dotsb" => Err(Fault::syntax(start, SHORTENED)),
            letter if GREEK.contains(&letter) => Ok(Token::Name(letter)),
            other => Err(Fault::syntax(start, format!("unknown LaTeX command \\{other:.20}"))),
        }
    }
}

pub(super) fn is_greek(name: &str) -> bool {
    GREEK.contains(&name)
}

fn decimal(offset: usize) -> Fault {
    Fault::syntax(
        offset,
        "a decimal or rounded number cannot be a coefficient; write an exact integer or fraction",
    )
}
