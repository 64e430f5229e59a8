//! The parser's state, and whole statements.

use super::tokens::{Token, Tokens};
use super::{Kind, Node, Statement};
use crate::fault::Fault;
use crate::paste::dialect::Dialect;

/// A tree takes up to a hundred bytes for each token.
const MOST_TOKENS: usize = 1 << 21;
/// They time, print or declare what follows them.
const PREFIXES: [&str; 10] =
    ["time", "%time", "@time", "@btime", "@show", "%timeit", "print", "const", "global", "local"];
const CONTROL: [&str; 10] =
    ["for", "while", "if", "function", "procedure", "def", "begin", "let", "repeat", "with"];
const SECOND_LINE: &str =
    "a second line follows the field; end a line with an operator to continue it, or use `batch`";

pub(in crate::paste) struct Parser<'a> {
    pub(super) text: &'a str,
    free_lines: bool,
    pub dialect: Dialect,
    pub(super) tokens: Tokens<'a>,
    pub(super) token: Token<'a>,
    /// Where `token` starts.
    pub(super) offset: usize,
    pub(super) depth: usize,
    /// After Magma's `:=`, only a semicolon ends the statement.
    awaits_semicolon: bool,
    count: usize,
}

/// A text that is one expression. It lies `depth` deep in others.
pub(in crate::paste) fn lone_expression(text: &str, depth: usize) -> Result<(Node<'_>, Dialect), Fault> {
    let mut parser = Parser::new(text, Dialect::default(), true);
    parser.depth = depth;
    Ok((parser.expression_within(0, text.trim_end().trim_end_matches(';').len())?, parser.dialect))
}

/// The same, where expressions between commas are a list without its brackets.
pub(in crate::paste) fn lone_list(text: &str) -> Result<(Node<'_>, Dialect), Fault> {
    let mut parser = Parser::new(text, Dialect::default(), true);
    parser.restart(0, text.trim_end().trim_end_matches([';', ',']).len(), true)?;
    let mut items = vec![parser.sum()?];
    while parser.eat(",")? {
        items.push(parser.sum()?);
    }
    if parser.token != Token::End {
        return Err(parser.unexpected("an operator or the end of the text"));
    }
    let node = if items.len() == 1 { items.remove(0) } else { Node::new(0, Kind::Tuple(items)) };
    Ok((node, parser.dialect))
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, dialect: Dialect, free_lines: bool) -> Self {
        let (tokens, token) = (Tokens::new(text, 0, free_lines), Token::End);
        Self {
            text,
            free_lines,
            dialect,
            tokens,
            token,
            offset: 0,
            depth: 0,
            awaits_semicolon: false,
            count: 0,
        }
    }

    fn restart(&mut self, start: usize, end: usize, free_lines: bool) -> Result<(), Fault> {
        (self.tokens, self.awaits_semicolon) = (Tokens::new(&self.text[..end], start, free_lines), false);
        self.advance().map(drop)
    }

    pub(super) fn advance(&mut self) -> Result<Token<'a>, Fault> {
        let (mut token, mut offset) = self.tokens.next()?;
        if token == Token::Break
            && self.awaits_semicolon
            && self.tokens.rest().starts_with(['+', '-', '*', '/', '^'])
        {
            (token, offset) = self.tokens.next()?;
        }
        self.count += 1;
        if self.count > MOST_TOKENS {
            return Err(Fault::limit(offset, "the text is above the limit of 2^21 numbers, names and signs"));
        }
        match token {
            Token::Name(name) => self.dialect.note_name(name),
            Token::Mark(".<") => self.dialect.sage = true,
            Token::Mark(":=") => self.dialect.magma = true,
            Token::Mark("^") if self.text[offset..].starts_with('*') => self.dialect.python = true,
            _ => {}
        }
        self.offset = offset;
        Ok(std::mem::replace(&mut self.token, token))
    }

    pub(super) fn eat(&mut self, mark: &'static str) -> Result<bool, Fault> {
        let found = self.token == Token::Mark(mark);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub(super) fn expect(&mut self, mark: &'static str) -> Result<(), Fault> {
        if self.eat(mark)? { Ok(()) } else { Err(self.unexpected(&format!("'{mark}'"))) }
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Fault {
        let found = match &self.token {
            Token::Mark(mark @ ("!=" | "<" | ">")) if wanted.contains("operator") => {
                return Fault::syntax(self.offset, format!("a comparison with {mark} is not an equation"));
            }
            Token::Number(_) | Token::Decimal => "a number".into(),
            Token::Name(name) | Token::Text(name) | Token::Symbol(name) => {
                format!("\"{}\"", name.chars().take(20).collect::<String>().escape_debug())
            }
            Token::Superscript(_) => "a superscript".into(),
            Token::Mark(mark) => format!("'{mark}'"),
            Token::Break => "the end of the line".into(),
            Token::End => "the end of the text".into(),
        };
        Fault::syntax(self.offset, format!("expected {wanted} but found {found}"))
    }

    /// The token after the current one.
    pub(super) fn peek(&self) -> Option<Token<'a>> {
        self.tokens.clone().next().ok().map(|next| next.0)
    }

    /// Where the next statement starts, past comments and empty statements.
    pub fn next_start(&self, offset: usize) -> Result<Option<usize>, Fault> {
        let mut tokens = Tokens::new(self.text, offset, self.free_lines);
        loop {
            tokens.skip_blanks()?;
            if !tokens.rest().starts_with(';') {
                return Ok((!tokens.rest().is_empty()).then_some(tokens.offset));
            }
            tokens.offset += 1;
        }
    }

    /// One expression that fills a range, however it is wrapped.
    pub fn expression_within(&mut self, start: usize, end: usize) -> Result<Node<'a>, Fault> {
        self.restart(start, end, true)?;
        let node = self.sum()?;
        if self.token == Token::End {
            Ok(node)
        } else {
            Err(self.unexpected("an operator or the end of the text"))
        }
    }

    pub fn expression_to_end_of_line(
        &mut self,
        start: usize,
        end: usize,
    ) -> Result<(Node<'a>, usize), Fault> {
        self.restart(start, end, false)?;
        let node = self.sum()?;
        Ok((node, self.finish()?))
    }

    /// Where the statement ends.
    fn finish(&mut self) -> Result<usize, Fault> {
        match self.token {
            // Read as a statement of its own, such a line would silently leave the polynomial short.
            Token::Break
                if self.tokens.rest().starts_with(['+', '-', '−']) && !self.dialect.is_any_system() =>
            {
                Err(Fault::syntax(self.tokens.offset, SECOND_LINE))
            }
            Token::Break | Token::End | Token::Mark(";") => Ok(self.offset),
            Token::Name(word @ ("div" | "mod")) => Err(Fault::syntax(
                self.offset,
                format!("the operator {word} is not carried out; write its result"),
            )),
            _ => Err(self.unexpected("an operator or the end of the field")),
        }
    }

    pub fn statement(&mut self, start: usize, end: usize) -> Result<(Statement<'a>, usize), Fault> {
        refuse_label(&self.text[start..end], start)?;
        self.restart(start, end, self.free_lines)?;
        while let Token::Name(word) = self.token {
            let is_prefix =
                PREFIXES.contains(&word) && (matches!(self.peek(), Some(Token::Name(_) | Token::Text(_))));
            if CONTROL.contains(&word) {
                let message = format!(
                    "\"{word}\" is not carried out; write out each field, and use `batch` for several"
                );
                return Err(Fault::syntax(self.offset, message));
            } else if !is_prefix {
                break;
            }
            self.advance()?;
        }
        let (before, count) = ((self.tokens.clone(), self.token.clone(), self.offset), self.count);
        let statement = match self.definition()? {
            Some(statement) => statement,
            None => {
                ((self.tokens, self.token, self.offset), self.count) = (before, count);
                let left = self.sums()?;
                if self.eat("=")? || self.eat("==")? {
                    Statement::Equation(left, self.sum()?)
                } else {
                    Statement::Expression(left)
                }
            }
        };
        Ok((statement, self.finish()?))
    }

    fn sums(&mut self) -> Result<Node<'a>, Fault> {
        let (offset, first) = (self.offset, self.sum()?);
        if self.token != Token::Mark(",") {
            return Ok(first);
        }
        let mut items = vec![first];
        while self.eat(",")? {
            items.push(self.sum()?);
        }
        Ok(Node::new(offset, Kind::Tuple(items)))
    }

    /// Names between commas, which may be grouped in brackets. Says whether it met a comma or a bracket.
    fn names(&mut self, names: &mut Vec<&'a str>) -> Result<bool, Fault> {
        let (mut open, mut is_several) = (0, false);
        loop {
            while self.eat("(")? || self.eat("[")? {
                (open, is_several) = (open + 1, true);
            }
            if let Token::Name(name) = self.token {
                names.push(name);
                self.advance()?;
            }
            let mut goes_on = self.eat(",")?;
            while open > 0 && (self.eat(")")? || self.eat("]")?) {
                (open, goes_on) = (open - 1, self.eat(",")?);
            }
            if !goes_on {
                return Ok(is_several);
            }
            is_several = true;
        }
    }

    /// An assignment or a function, if that is what starts here.
    fn definition(&mut self) -> Result<Option<Statement<'a>>, Fault> {
        let (mut targets, mut inner) = (Vec::new(), Vec::new());
        let is_unpacked = self.names(&mut targets)?;
        let is_function = self.eat("(")?;
        if is_function || self.eat(".<")? || self.eat("<")? {
            self.names(&mut inner)?;
            if !self.eat(if is_function { ")" } else { ">" })? {
                return Ok(None);
            }
        }
        self.awaits_semicolon = self.token == Token::Mark(":=");
        if targets.is_empty() || !(self.eat("=")? || self.eat(":=")?) {
            return Ok(None);
        }
        let value = self.sums()?;
        // Only Oscar's constructors give a pair.
        self.dialect.oscar |= is_unpacked
            && matches!(
                value.kind,
                Kind::Call { name: "NumberField" | "PolynomialRing", is_method: false, .. }
            );
        Ok(match targets[..] {
            [name] if is_function => Some(Statement::Function { name, parameters: inner, body: value }),
            _ if is_function => None,
            _ => Some(Statement::Assignment { targets, is_unpacked, generators: inner, value }),
        })
    }
}

/// degree.r₁.discriminant.index, where the LMFDB may shorten the discriminant with dots.
fn refuse_label(rest: &str, offset: usize) -> Result<(), Fault> {
    let word =
        &rest[..rest.bytes().take_while(|byte| byte.is_ascii_digit() || b".e_".contains(byte)).count()];
    if word.split('.').filter(|part| !part.is_empty()).count() >= 4 {
        return Err(Fault::not_a_field(
            offset,
            "this is an LMFDB label; paste the field's defining polynomial instead",
        ));
    }
    Ok(())
}
