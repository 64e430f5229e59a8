//! One grammar for all four systems, and for formulas in Unicode or LaTeX.
//!
//! ```text
//! statement = [targets ("=" | ":=")] sum {"," sum} | sum ("=" | "==") sum
//! sum       = product {("+" | "-") product}
//! product   = signed {("*" | "/" | "//") signed | power}
//! signed    = {"+" | "-"} power
//! power     = postfix ["^" signed | superscript]
//! postfix   = atom {"(" arguments ")" | "[" items "]" | "." name | "!" [atom]}
//! atom      = number | name | string | "(" items ")" | "[" items "]" | "{" sum "}" | name "<" sum "|" items ">"
//! ```

mod expressions;
mod statements;
mod tokens;

use dashu_int::UBig;
pub(super) use statements::{Parser, lone_expression, lone_list};

pub(super) enum Statement<'a> {
    Expression(Node<'a>),
    Equation(Node<'a>, Node<'a>),
    /// `K, a = …`, or `K.<a> = …` with the generators apart.
    Assignment {
        targets: Vec<&'a str>,
        is_unpacked: bool,
        generators: Vec<&'a str>,
        value: Node<'a>,
    },
    /// `f(x) = …`.
    Function {
        name: &'a str,
        parameters: Vec<&'a str>,
        body: Node<'a>,
    },
}

pub(super) struct Node<'a> {
    pub offset: usize,
    pub kind: Kind<'a>,
}

pub(super) enum Kind<'a> {
    Number(UBig),
    /// A number that is not exact. It may be an option, but no coefficient.
    Decimal,
    Name(&'a str),
    Text(&'a str),
    /// GP's `'x` and Julia's `:x`.
    Symbol(&'a str),
    /// Each term with whether it is subtracted.
    Sum(Vec<(bool, Node<'a>)>),
    Product(Vec<(Operator, Node<'a>)>),
    Power(Box<[Node<'a>; 2]>),
    /// Every operation with a name, and `f(…)` for a bound f. A method has its object as the first argument.
    Call {
        name: &'a str,
        arguments: Vec<Argument<'a>>,
        is_method: bool,
    },
    /// What is indexed, and then the indices.
    Index(Vec<Node<'a>>),
    List(Vec<Node<'a>>),
    Tuple(Vec<Node<'a>>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operator {
    Times,
    /// No sign at all, as in `2x`.
    Beside,
    /// No sign before a bracket. A formula multiplies, and a program calls.
    Bracket,
    Over,
    /// `//`.
    Slashes,
}

pub(super) struct Argument<'a> {
    pub keyword: Option<&'a str>,
    pub value: Node<'a>,
}

impl<'a> Node<'a> {
    pub fn new(offset: usize, kind: Kind<'a>) -> Self {
        Self { offset, kind }
    }

    pub fn call(offset: usize, name: &'a str, arguments: Vec<Self>) -> Self {
        let arguments = arguments.into_iter().map(|value| Argument { keyword: None, value }).collect();
        Self::new(offset, Kind::Call { name, arguments, is_method: false })
    }

    /// Whether its last token is a number, which no system can call.
    pub fn ends_in_number(&self) -> bool {
        match &self.kind {
            Kind::Power(pair) => pair[1].ends_in_number(),
            Kind::Sum(terms) => terms.len() == 1 && terms[0].1.ends_in_number(),
            kind => matches!(kind, Kind::Number(_)),
        }
    }

    /// Whether this node, or one within it, passes the test. A call counts as its name too.
    pub fn any(&self, test: &dyn Fn(&Node<'_>) -> bool) -> bool {
        test(self)
            || match &self.kind {
                Kind::Sum(terms) => terms.iter().any(|term| term.1.any(test)),
                Kind::Product(factors) => factors.iter().any(|factor| factor.1.any(test)),
                Kind::Power(pair) => pair.iter().any(|node| node.any(test)),
                Kind::Call { name, arguments, .. } => {
                    test(&Node::new(self.offset, Kind::Name(name)))
                        || arguments.iter().any(|argument| argument.value.any(test))
                }
                Kind::Index(items) | Kind::List(items) | Kind::Tuple(items) => {
                    items.iter().any(|node| node.any(test))
                }
                _ => false,
            }
    }
}
