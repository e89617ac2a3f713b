//! The last check: it judges a reading by the grammar that came of it.
//!
//! A reader turns whatever it does not know into symbols. A misreading therefore leaves a grammar that nobody
//! would write, and that is looked for here, whatever spelling caused it.
//!
//! | module | what nobody writes | such as |
//! | --- | --- | --- |
//! | `splitting` | a terminal that is other symbols glued, or letters that spell a word | `S → aSb \| nil` |
//! | `operators` | terminals that behave as operators | `S → a(b \| c)d` |
//! | `signs` | terminals that behave as bars, arrows, rule numbers, remarks or markup | `S → aSb ; ab` |
//! | `lookalikes` | two symbols that look the same | a Cyrillic `а` beside `a` |
//! | `epsilon` | ε beside symbols, or a stand-in for it | `S → aSb or ε` |
//! | `names` | a name with no rule | `trem` beside `term` |
//! | `start` | a start that the rules do not fit | `s → SS \| a` |
//!
//! Only bare terminals are suspected, so quoting one always settles the doubt.

mod epsilon;
mod lookalikes;
mod names;
mod operators;
mod signs;
mod splitting;
mod start;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::draft::{Definition, Draft, Item, Kind};
use super::source::{Source, Span};
use super::spelling::is_capital_name;
use crate::grammar::{Grammar, Notation};
use crate::support::{Code, Error, Result};

/// A reading, and what several checks need to know of it.
pub(super) struct Review<'r> {
    source: &'r Source<'r>,
    draft: &'r Draft<'r>,
    grammar: &'r Grammar,
    notation: Notation,
    /// Whether the reader had to guess where symbols end, and which signs are terminals.
    is_guess: bool,
    /// The names that have rules.
    names: FxHashSet<&'r str>,
    /// The nonterminals on right sides.
    used: FxHashSet<&'r str>,
    /// Whether every left side is one capital, as in a textbook.
    has_capitals: bool,
    /// Whether some alternative has a blank between two symbols.
    is_spaced: bool,
}

impl<'r> Review<'r> {
    /// `is_named` tells that the user named the notation.
    pub fn new(
        source: &'r Source<'r>,
        draft: &'r Draft<'r>,
        grammar: &'r Grammar,
        notation: Notation,
        is_named: bool,
    ) -> Self {
        let mut used = FxHashSet::default();
        draft.for_each_leaf(|leaf| used.extend(leaf.kind.name()));
        let mut review = Self {
            source,
            draft,
            grammar,
            notation,
            is_guess: !is_named || notation == Notation::Bnf,
            names: draft.definitions.iter().map(|definition| definition.name.as_ref()).collect(),
            used,
            has_capitals: false,
            is_spaced: false,
        };
        review.has_capitals = draft.definitions.iter().all(|it| review.is_bare_head(it) && is_capital_name(&it.name));
        let mut neighbours = draft.alternatives().flat_map(|alternative| alternative.items.iter().tuple_windows());
        review.is_spaced = neighbours.any(|(one, next)| review.between(one, next).contains(char::is_whitespace));
        review
    }

    /// Looks for symbols that may have been misread. The printer quotes terminals until this finds nothing.
    pub fn symbols(&self) -> Result<()> {
        if self.is_plain() {
            splitting::left_sides(self)?;
            epsilon::beside_symbols(self);
            signs::remarks(self);
        }
        if self.is_plain() && self.is_guess {
            splitting::glued_terminals(self);
            splitting::spelt_words(self);
            splitting::indexed_names(self);
            operators::shorthands(self);
            signs::words_among_letters(self);
            signs::rule_numbers(self);
            signs::emphasis(self);
        }
        if self.is_guess && (self.is_plain() || self.notation == Notation::Ebnf) {
            operators::among_terminals(self);
            signs::swallowed_rules(self);
        }
        if self.is_guess && matches!(self.notation, Notation::Bnf | Notation::Ebnf) {
            signs::comma_beside_quotation(self);
        }
        Ok(())
    }

    /// Looks for what the author may have mistyped, or left unsaid.
    pub fn slips(&self, is_start_chosen: bool) {
        names::undefined(self);
        epsilon::stand_ins(self);
        if self.is_plain() || matches!(self.notation, Notation::PhraseStructure | Notation::Jflap) {
            lookalikes::letters(self);
        }
        if self.is_plain() {
            signs::missed_bar(self);
            signs::bar_as_operator(self);
            start::label_in_name(self);
            start::twin_in_other_case(self);
        }
        if !is_start_chosen {
            start::jflap_start(self);
            start::short_reach(self);
        }
    }

    fn is_plain(&self) -> bool {
        matches!(self.notation, Notation::Letters | Notation::Words | Notation::Bnf)
    }

    fn is_name(&self, text: &str) -> bool {
        self.names.contains(text)
    }

    fn has_epsilon_rule(&self) -> bool {
        self.grammar.rules().list().iter().any(|rule| rule.rhs.is_empty())
    }

    /// Whether a left side is written without brackets.
    fn is_bare_head(&self, definition: &Definition) -> bool {
        self.source.slice(definition.span) == definition.name
    }

    /// The terminals that have a nonterminal to themselves, as `?` has in the `X_query → ?` of a normal form.
    /// They are terminals on purpose, however they look. A digit after the `_` would only number a name.
    fn proxied_terminals(&self) -> FxHashSet<&'r str> {
        let definitions = &self.draft.definitions;
        let is_proxy_name = |name: &str| {
            let index = name.strip_prefix(char::is_uppercase).and_then(|rest| rest.strip_prefix('_'));
            index.is_some_and(|index| index.starts_with(char::is_alphabetic))
        };
        let by_name = definitions.iter().filter(|it| is_proxy_name(&it.name)).into_group_map_by(|it| &it.name);
        let only_terminal = |definitions: Vec<&'r Definition<'r>>| {
            let alternative = definitions.into_iter().flat_map(|it| &it.alternatives).exactly_one().ok()?;
            bare(alternative.items.iter().exactly_one().ok()?)
        };
        by_name.into_values().filter_map(only_terminal).collect()
    }

    /// The first definition of the start symbol.
    fn start(&self) -> Option<&'r Definition<'r>> {
        self.draft.definitions.iter().find(|definition| definition.name == self.grammar.start())
    }

    /// The symbols of all right sides, outside any operator.
    fn items(&self) -> impl Iterator<Item = &'r Item<'r>> + use<'r> {
        self.draft.alternatives().flat_map(|it| &it.items)
    }

    /// The text between two neighbours.
    fn between(&self, one: &Item, next: &Item) -> &'r str {
        self.source.text.get(one.span.end()..next.span.start()).unwrap_or_default()
    }
}

/// The text of a terminal that is written without quotes.
fn bare<'i>(item: &'i Item) -> Option<&'i str> {
    match &item.kind {
        Kind::Bare(text) => Some(text),
        _ => None,
    }
}

pub(super) fn not_context_free(source: &Source, left: Span) -> Error {
    let text = source.slice(left);
    source.error_with_help(
        Code::NotContextFree,
        left,
        format!("the left side `{text}` is not one nonterminal, so this grammar is unrestricted, not context-free"),
        "if it is one name, write it in angle brackets; if the line is no rule, begin it with `#`",
    )
}

pub(super) fn warn_of_leading_bar(source: &Source, bar: Span) {
    source.warn(
        Code::DoubtfulMark,
        bar,
        "this bar is read as layout, with no empty alternative before it",
        "write ε if one is meant",
    );
}

pub(super) fn warn_of_skipped(source: &Source, text: &str) {
    let help = "a rule needs the same kind of arrow as the others, and a comment needs its mark";
    source.warn(Code::SkippedLine, source.span_of(text), "this is not a rule, and is skipped", help);
}
