//! A grammar as its author wrote it. Every reader makes one of these, and `lower` makes the [`Grammar`].
//!
//! [`Grammar`]: crate::Grammar

use std::borrow::Cow;

use super::source::Span;
use crate::grammar::{Level, Operator};
use crate::support::CharSet;

#[derive(Debug, Default)]
pub(super) struct Draft<'a> {
    /// A name may be defined more than once; its alternatives add up.
    pub definitions: Vec<Definition<'a>>,
    pub start: Option<(Cow<'a, str>, Span)>,
    /// Terminals that belong to the grammar even if no rule uses them.
    pub alphabet: Vec<Item<'a>>,
    /// Whether a literal is the sequence of its characters, and not one token.
    pub on_characters: bool,
    /// A sign that is read as a terminal, but that detection nearly took for an operator.
    pub possible_operator: Option<Span>,
    /// A terminal, and another way to type it.
    pub aliases: Vec<(Cow<'a, str>, Cow<'a, str>)>,
    /// Each level of precedence, with the terminals that have it.
    pub levels: Vec<(Level, Vec<Cow<'a, str>>)>,
    pub uses_lr1: bool,
    pub lacks_default_reductions: bool,
    /// Whether a rule that is written twice is two rules.
    pub keeps_repeats: bool,
    pub expected_conflicts: Option<[usize; 2]>,
    /// All start symbols, where several are declared.
    pub starts: Vec<&'a str>,
    /// The nonterminal for `EOF`, in a stored ANTLR grammar.
    pub end: Option<String>,
}

#[derive(Debug, Clone)]
pub(super) struct Definition<'a> {
    pub name: Cow<'a, str>,
    pub span: Span,
    pub alternatives: Vec<Alternative<'a>>,
    pub is_helper: bool,
}

impl<'a> Definition<'a> {
    pub fn new(name: impl Into<Cow<'a, str>>, span: Span, alternatives: Vec<Alternative<'a>>) -> Self {
        Self { name: name.into(), span, alternatives, is_helper: false }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Alternative<'a> {
    pub items: Vec<Item<'a>>,
    pub span: Span,
    /// An index into [`Draft::levels`].
    pub level: Option<usize>,
    /// These two are for a stored ANTLR grammar.
    pub operator: Option<Operator>,
    pub is_guarded: bool,
}

impl<'a> Alternative<'a> {
    pub fn new(items: Vec<Item<'a>>, span: Span) -> Self {
        Self { items, span, level: None, operator: None, is_guarded: false }
    }

    /// The alternative that spans its items, or stands at `otherwise` if it has none.
    pub fn spanning(items: Vec<Item<'a>>, otherwise: Span) -> Self {
        let span = items.first().zip(items.last()).map_or(otherwise, |(first, last)| first.span.to(last.span));
        Self::new(items, span)
    }
}

#[derive(Debug, Clone)]
pub(super) struct Item<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub(super) enum Kind<'a> {
    /// A nonterminal, even if it has no rule.
    Nonterminal(Cow<'a, str>),
    /// A nonterminal if it is defined. If not, a token that the author leaves to a lexer, with a warning.
    Name(Cow<'a, str>),
    /// A terminal written without quotes, which may be a misspelt name.
    Bare(Cow<'a, str>),
    /// Quoted text. The empty one is ε.
    Literal(Cow<'a, str>),
    /// A literal whose ASCII letters match in either case.
    Caseless(Cow<'a, str>),
    /// A token described in prose, such as `? any digit ?`.
    Prose(Cow<'a, str>),
    Class(CharSet),
    Group(Vec<Alternative<'a>>),
    Repeat(Box<Item<'a>>, Count),
    /// A repetition with these items between each two of its elements.
    List(Box<Item<'a>>, Count, Vec<Item<'a>>),
    /// What the first matches and the second does not.
    Except(Box<[Item<'a>; 2]>),
}

/// How often an item is repeated.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Count {
    pub least: u32,
    pub most: Option<u32>,
}

impl Count {
    pub const OPTIONAL: Self = Self { least: 0, most: Some(1) };
    pub const ANY: Self = Self { least: 0, most: None };
    pub const SOME: Self = Self { least: 1, most: None };
}

impl<'a> Kind<'a> {
    pub fn at(self, span: Span) -> Item<'a> {
        Item { kind: self, span }
    }

    /// The name, if this refers to a rule or would if there were one.
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Nonterminal(name) | Self::Name(name) => Some(name),
            _ => None,
        }
    }
}

impl<'a> Item<'a> {
    /// Calls `visit` with each symbol, literal and class inside this item.
    pub fn for_each_leaf<'s>(&'s self, visit: &mut impl FnMut(&'s Item<'a>)) {
        match &self.kind {
            Kind::Group(group) => {
                group.iter().flat_map(|inner| &inner.items).for_each(|item| item.for_each_leaf(visit))
            }
            Kind::Repeat(item, _) => item.for_each_leaf(visit),
            Kind::List(item, _, separator) => {
                [&**item].into_iter().chain(separator).for_each(|it| it.for_each_leaf(visit))
            }
            Kind::Except(sides) => sides.iter().for_each(|side| side.for_each_leaf(visit)),
            _ => visit(self),
        }
    }
}

impl<'a> Draft<'a> {
    pub fn alternatives(&self) -> impl Iterator<Item = &Alternative<'a>> {
        self.definitions.iter().flat_map(|definition| &definition.alternatives)
    }

    pub fn for_each_leaf<'s>(&'s self, mut visit: impl FnMut(&'s Item<'a>)) {
        let items = self.alternatives().flat_map(|alternative| &alternative.items).chain(&self.alphabet);
        items.for_each(|item| item.for_each_leaf(&mut visit));
    }
}
