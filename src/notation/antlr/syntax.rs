//! One ANTLR file as it is written, without its code and its labels.

use std::fmt;

use itertools::Itertools;

use crate::notation::draft::Count;
use crate::notation::source::Span;

/// A stretch of one of the grammar's files.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct At {
    pub file: usize,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub(super) struct Name {
    pub text: String,
    pub at: At,
}

impl Name {
    pub fn is_token(&self) -> bool {
        is_token_name(&self.text)
    }
}

pub(super) fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Combined,
    Lexer,
    Parser,
}

#[derive(Debug, Clone)]
pub(super) struct Specification {
    pub role: Role,
    pub name: Name,
    pub options: Options,
    pub imports: Vec<Name>,
    pub tokens: Vec<Name>,
    pub channels: Vec<Name>,
    pub modes: Vec<Name>,
    pub rules: Vec<Rule>,
    /// A block of members that the lexer gets.
    pub lexer_members: Option<At>,
}

/// Names with their values. A quoted value has lost its quotes.
#[derive(Debug, Clone, Default)]
pub(super) struct Options(pub Vec<(Name, Name)>);

impl Options {
    pub fn get(&self, name: &str) -> Option<&Name> {
        self.0.iter().rev().find(|(key, _)| key.text == name).map(|(_, value)| value)
    }

    pub fn is_case_insensitive(&self) -> Option<bool> {
        self.get("caseInsensitive").map(|value| value.text == "true")
    }
}

#[derive(Debug, Clone)]
pub(super) struct Rule {
    pub name: Name,
    pub is_fragment: bool,
    /// `None` for the default mode.
    pub mode: Option<String>,
    pub options: Options,
    pub alternatives: Vec<Alternative>,
}

#[derive(Debug, Clone)]
pub(super) struct Alternative {
    pub elements: Vec<Element>,
    pub at: At,
    pub is_right_associative: bool,
    pub is_labelled: bool,
    pub commands: Vec<Command>,
}

/// `skip`, or `type(ID)`.
#[derive(Debug, Clone)]
pub(super) struct Command {
    pub name: Name,
    pub argument: Option<Name>,
}

#[derive(Debug, Clone)]
pub(super) struct Element {
    pub atom: Atom,
    pub at: At,
    pub is_labelled: bool,
}

/// Literals and sets are kept as they are written, with their quotes, brackets and escapes.
#[derive(Debug, Clone)]
pub(super) enum Atom {
    Name(String),
    Literal(String),
    /// `'a'..'z'`.
    Range(String, String),
    Set(String),
    Any,
    Not(Vec<Element>),
    Block(Vec<Alternative>),
    Repeat {
        inner: Box<Element>,
        count: Count,
        is_greedy: bool,
    },
    Action,
    Predicate,
}

impl Element {
    pub fn is_code(&self) -> bool {
        matches!(self.atom, Atom::Action | Atom::Predicate)
    }

    pub fn is_name(&self, name: &str) -> bool {
        matches!(&self.atom, Atom::Name(own) if own == name)
    }
}

impl Alternative {
    /// Its elements, but for code.
    pub fn symbols(&self) -> impl Iterator<Item = &Element> {
        self.elements.iter().filter(|element| !element.is_code())
    }
}

impl Rule {
    /// A rule that no file spells out, with one alternative.
    pub fn implicit(name: String, at: At, elements: Vec<Element>) -> Self {
        let only = Alternative { elements, at, is_right_associative: false, is_labelled: false, commands: Vec::new() };
        let name = Name { text: name, at };
        Self { name, is_fragment: false, mode: None, options: Options::default(), alternatives: vec![only] }
    }

    /// All its elements, inner ones too, in the order of the text.
    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        fn last_first(alternatives: &[Alternative]) -> impl Iterator<Item = &Element> {
            alternatives.iter().flat_map(|alternative| &alternative.elements).rev()
        }
        let mut open: Vec<&Element> = last_first(&self.alternatives).collect();
        std::iter::from_fn(move || {
            let element = open.pop()?;
            match &element.atom {
                Atom::Not(members) => open.extend(members.iter().rev()),
                Atom::Block(alternatives) => open.extend(last_first(alternatives)),
                Atom::Repeat { inner, .. } => open.push(inner),
                _ => {}
            }
            Some(element)
        })
    }
}

/// On one line, as it would be written with no labels and no code.
impl fmt::Display for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.atom {
            Atom::Name(text) | Atom::Literal(text) | Atom::Set(text) => out.write_str(text),
            Atom::Range(low, high) => write!(out, "{low}..{high}"),
            Atom::Any => out.write_str("."),
            Atom::Not(members) if members.len() == 1 => write!(out, "~{}", members[0]),
            Atom::Not(members) => write!(out, "~({})", members.iter().format(" | ")),
            Atom::Block(alternatives) => {
                write!(out, "({})", alternatives.iter().map(|it| it.symbols().join(" ")).format(" | "))
            }
            Atom::Repeat { inner, count, is_greedy } => {
                let sign = match *count {
                    Count::OPTIONAL => "?",
                    Count::ANY => "*",
                    _ => "+",
                };
                write!(out, "{inner}{sign}{}", if *is_greedy { "" } else { "?" })
            }
            Atom::Action | Atom::Predicate => Ok(()),
        }
    }
}
