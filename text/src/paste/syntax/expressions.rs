//! Expressions. Notation that has no name of its own, such as `R!f` or `√2`, becomes a call.

use super::statements::Parser;
use super::tokens::Token;
use super::{Argument, Kind, Node, Operator};
use crate::fault::{Fault, MAX_DEPTH};
use crate::paste::vocabulary::is_word;

impl<'a> Parser<'a> {
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        let depth = self.depth;
        let value = self.deepen().and_then(|()| read(self));
        self.depth = depth;
        value
    }

    fn deepen(&mut self) -> Result<(), Fault> {
        self.depth += 1;
        if self.depth > MAX_DEPTH { Err(Fault::too_deep(self.offset)) } else { Ok(()) }
    }

    pub(super) fn sum(&mut self) -> Result<Node<'a>, Fault> {
        let (offset, first) = (self.offset, self.product()?);
        if !matches!(self.token, Token::Mark("+" | "-")) {
            return Ok(first);
        }
        let mut terms = vec![(false, first)];
        while let Token::Mark(sign @ ("+" | "-")) = self.token {
            self.advance()?;
            terms.push((sign == "-", self.product()?));
        }
        Ok(Node::new(offset, Kind::Sum(terms)))
    }

    fn operator(&self) -> Option<Operator> {
        match self.token {
            Token::Mark("*") => Some(Operator::Times),
            Token::Mark("/") => Some(Operator::Over),
            Token::Mark("//") => Some(Operator::Slashes),
            Token::Name("div" | "mod") => None,
            // Two formulas on two lines are not a product.
            Token::Mark("(") if !self.tokens.after_line_end => Some(Operator::Bracket),
            Token::Name(_) | Token::Mark("{" | "√") if !self.tokens.after_line_end => {
                Some(Operator::Beside)
            }
            _ => None,
        }
    }

    fn product(&mut self) -> Result<Node<'a>, Fault> {
        let (offset, first) = (self.offset, self.signed()?);
        if self.operator().is_none() {
            return Ok(first);
        }
        let mut factors = vec![(Operator::Times, first)];
        while let Some(operator) = self.operator() {
            if operator != Operator::Beside && operator != Operator::Bracket {
                self.advance()?;
            }
            factors.push((operator, self.signed()?));
        }
        Ok(Node::new(offset, Kind::Product(factors)))
    }

    fn signed(&mut self) -> Result<Node<'a>, Fault> {
        let (offset, mut negative) = (self.offset, false);
        while matches!(self.token, Token::Mark("+" | "-")) {
            negative ^= self.advance()? == Token::Mark("-");
        }
        let value = self.power()?;
        Ok(if negative { Node::new(offset, Kind::Sum(vec![(true, value)])) } else { value })
    }

    fn power(&mut self) -> Result<Node<'a>, Fault> {
        let depth = self.depth;
        let base = self.postfix();
        self.depth = depth;
        let (base, offset) = (base?, self.offset);
        let is_caret = self.token == Token::Mark("^") && self.text[offset..].starts_with('^');
        if is_caret && self.dialect.plain_python && matches!(base.kind, Kind::Number(_)) {
            return Err(Fault::syntax(
                offset,
                "^ is the exclusive or in Python, but a power in Sage; write **",
            ));
        }
        let exponent = if self.eat("^")? {
            if self.eat_plus_sign()? {
                return Ok(Node::call(offset, "^+", vec![base]));
            }
            self.nested(Self::signed)?
        } else if let Token::Superscript(exponent) = self.token.clone() {
            self.advance()?;
            Node::new(offset, Kind::Number(exponent))
        } else {
            return Ok(base);
        };
        Ok(Node::new(offset, Kind::Power(Box::new([base, exponent]))))
    }

    /// The exponent of a maximal real subfield.
    fn eat_plus_sign(&mut self) -> Result<bool, Fault> {
        if self.token == Token::Mark("{") && self.tokens.rest().starts_with("+}") {
            return Ok(self.eat("{")? && self.eat("+")? && self.eat("}")?);
        }
        Ok(self.token == Token::Mark("+")
            && matches!(self.peek(), Some(Token::End | Token::Break))
            && self.eat("+")?)
    }

    fn postfix(&mut self) -> Result<Node<'a>, Fault> {
        let mut node = self.atom()?;
        while let Token::Mark(mark @ ("." | "[" | "!")) = self.token {
            let offset = self.offset;
            self.deepen()?;
            self.advance()?;
            node = match (mark, &self.token) {
                ("[", _) => {
                    Node::new(offset, Kind::Index([node].into_iter().chain(self.items("]")?).collect()))
                }
                (".", &Token::Name(name)) => {
                    self.advance()?;
                    let mut arguments = vec![Argument { keyword: None, value: node }];
                    if self.eat("(")? {
                        self.dialect.note_call(name, true);
                        arguments.extend(self.arguments()?);
                    }
                    Node::new(offset, Kind::Call { name, arguments, is_method: true })
                }
                (".", _) => return Err(self.unexpected("the name of a method")),
                // After a number it is a factorial, and after a ring it is Magma's coercion.
                (_, Token::Mark("[" | "(") | Token::Name(_) | Token::Number(_))
                    if matches!(node.kind, Kind::Name(_) | Kind::Call { .. }) =>
                {
                    Node::call(offset, "!", vec![node, self.power()?])
                }
                _ => Node::call(offset, "factorial", vec![node]),
            };
        }
        Ok(node)
    }

    /// Expressions between commas, and the bracket that closes them.
    fn items(&mut self, close: &'static str) -> Result<Vec<Node<'a>>, Fault> {
        let mut items = Vec::new();
        while self.token != Token::Mark(close) {
            items.push(self.sum()?);
            if !self.eat(",")? {
                break;
            }
        }
        self.expect(close).map(|()| items)
    }

    /// Keywords follow a comma in Sage, a semicolon in Oscar and a colon in Magma. GP allows empty arguments.
    fn arguments(&mut self) -> Result<Vec<Argument<'a>>, Fault> {
        let mut arguments = Vec::new();
        loop {
            while self.eat(",")? || self.eat(";")? || self.eat(":")? {}
            if self.eat(")")? {
                return Ok(arguments);
            }
            let mut keyword = None;
            if let (&Token::Name(name), Some(Token::Mark("=" | ":="))) = (&self.token, self.peek()) {
                keyword = Some(name);
                self.advance()?;
                self.advance()?;
            }
            arguments.push(Argument { keyword, value: self.sum()? });
            if !matches!(self.token, Token::Mark("," | ";" | ":" | ")")) {
                return Err(self.unexpected("')'"));
            }
        }
    }

    fn braced(&mut self) -> Result<Node<'a>, Fault> {
        self.expect("{")?;
        let value = self.sum()?;
        self.expect("}").map(|()| value)
    }

    fn atom(&mut self) -> Result<Node<'a>, Fault> {
        let offset = self.offset;
        let kind = match self.token {
            Token::Number(ref mut number) => Kind::Number(std::mem::take(number)),
            Token::Decimal => Kind::Decimal,
            Token::Text(text) => Kind::Text(text),
            Token::Symbol(name) => Kind::Symbol(name),
            Token::Name(name) => return self.advance().and_then(|_| self.after_name(name, offset)),
            Token::Mark("{") => return self.nested(Self::braced),
            Token::Mark(mark @ ("(" | "[" | "<" | "#" | "√" | "∛" | "\\frac")) => {
                return self.advance().and_then(|_| self.nested(|parser| parser.after_mark(mark, offset)));
            }
            _ => return Err(self.unexpected("a number or a variable")),
        };
        self.advance().map(|_| Node::new(offset, kind))
    }

    fn after_name(&mut self, name: &'a str, offset: usize) -> Result<Node<'a>, Fault> {
        // With a space, `x (x + 1)` is a product.
        if self.token == Token::Mark("(") && (!self.tokens.after_space || is_word(name)) {
            self.dialect.note_call(name, false);
            self.advance()?;
            let arguments = self.nested(Self::arguments)?;
            return Ok(Node::new(offset, Kind::Call { name, arguments, is_method: false }));
        }
        if matches!(name, "ext" | "quo" | "ideal") && self.eat("<")? {
            return self.nested(|parser| {
                let base = parser.sum()?;
                parser.expect("|")?;
                let polynomials = Node::new(parser.offset, Kind::List(parser.items(">")?));
                Ok(Node::call(offset, name, vec![base, polynomials]))
            });
        }
        Ok(Node::new(offset, Kind::Name(name)))
    }

    fn after_mark(&mut self, mark: &'static str, offset: usize) -> Result<Node<'a>, Fault> {
        let kind = match mark {
            "[" => Kind::List(self.items("]")?),
            "(" | "<" => {
                let mut items = self.items(if mark == "(" { ")" } else { ">" })?;
                if items.len() == 1 { return Ok(items.remove(0)) } else { Kind::Tuple(items) }
            }
            "#" => return Ok(Node::call(offset, "length", vec![self.power()?])),
            "\\frac" => {
                Kind::Product(vec![(Operator::Times, self.braced()?), (Operator::Over, self.braced()?)])
            }
            _ => {
                let mut degree = Node::new(offset, Kind::Number(if mark == "√" { 2_u8 } else { 3 }.into()));
                if mark == "√" && self.eat("[")? {
                    degree = self.sum()?;
                    self.expect("]")?;
                }
                return Ok(Node::call(offset, "√", vec![self.signed()?, degree]));
            }
        };
        Ok(Node::new(offset, kind))
    }
}
