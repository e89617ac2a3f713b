//! Splits runs of text into symbols: `aSb` into three, `(Expr)` into three, `while` not at all.
//!
//! One [`Style`] is chosen for the whole text: letters if some run can only be several glued symbols, and
//! else words. Each run is then cut from the left, a declared name first.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::declarations::Declared;
use super::lexer::{Gap, Shape};
use super::page::Page;
use crate::notation::Notation;
use crate::notation::prose::{is_keyword, is_word, is_word_letter};
use crate::notation::spelling::{
    decoration_length, is_capital_name, is_epsilon, is_letter_name, is_name_character, is_prime, is_subscript,
};

/// Bytes in the longest declared name that is looked for inside a run.
const LONGEST_GLUED: usize = 64;
/// Operators that stay whole even among one-character symbols.
const OPERATORS: [&str; 7] = [":=", "==", "!=", "<=", ">=", "&&", "||"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Style {
    /// Each character is a symbol, but for declared names.
    Letters,
    /// So too, but words such as `id` stay whole.
    MostlyLetters,
    /// Words stay whole, and punctuation is parted from them.
    MostlyWords,
    /// Only blanks part symbols.
    Words,
}

pub(super) struct Symbols<'a> {
    style: Style,
    /// The nonterminals that may be written without brackets.
    names: FxHashSet<&'a str>,
    terminals: FxHashSet<&'a str>,
    /// The lengths in bytes of both, falling.
    lengths: Vec<usize>,
    /// Whether every left side is one capital, so that every capital is a nonterminal.
    has_capitals: bool,
    has_numbered_names: bool,
    /// Whether some alternative has a blank between two symbols.
    is_spaced: bool,
    /// Whether a bracket may be part of a terminal, as in Grammophone.
    keeps_brackets: bool,
    /// Letters that stand as symbols of their own, so that `id` among `iS | dS` is two.
    loose_letters: FxHashSet<char>,
}

fn is_bracket(character: char) -> bool {
    "()[]{},;".contains(character)
}

fn is_wordy(character: char) -> bool {
    is_name_character(character) && character != 'λ' || is_prime(character) || is_subscript(character)
}

impl<'a> Symbols<'a> {
    /// `notation` is the one that the user named, if any.
    pub fn new(page: &Page<'a>, declared: &Declared<'a>, notation: Option<Notation>) -> Self {
        let heads = || page.rules.iter().map(|rule| rule.head).dedup_by(|one, other| one.text == other.text);
        let bare_heads = heads().filter(|head| head.shape == Shape::Run).map(|head| head.text);
        let names: FxHashSet<_> = bare_heads.chain(declared.nonterminals.iter().copied()).collect();
        let listed = page.alphabet.iter().filter(|token| token.shape == Shape::Run).map(|token| token.text);
        let terminals: FxHashSet<_> = listed.chain(declared.terminals.iter().copied()).collect();
        let lengths = names.iter().chain(&terminals).map(|name| name.len()).filter(|&it| it <= LONGEST_GLUED);
        let mut symbols = Self {
            style: Style::MostlyWords,
            lengths: lengths.sorted_unstable().rev().dedup().collect(),
            has_capitals: page.has_capitals(),
            has_numbered_names: names.iter().any(|name| name.ends_with(|last: char| last.is_ascii_digit())),
            is_spaced: page.choices().any(|choice| choice.tokens.iter().skip(1).any(|token| token.gap > Gap::None)),
            keeps_brackets: page.has_full_stops,
            loose_letters: FxHashSet::default(),
            names,
            terminals,
        };
        symbols.style = match notation {
            Some(Notation::Letters) => Style::Letters,
            Some(Notation::Words) => Style::Words,
            _ if symbols.names.iter().any(|name| is_letter_name(name)) => {
                let runs = page.choices().flat_map(|choice| choice.tokens).filter(|token| token.shape == Shape::Run);
                symbols.guess_style(&runs.map(|token| token.text).filter(|run| !symbols.is_declared(run)).collect_vec())
            }
            _ => Style::MostlyWords,
        };
        symbols
    }

    fn guess_style(&mut self, runs: &[&'a str]) -> Style {
        let is_lettered = self.names.iter().all(|name| is_letter_name(name));
        if self.is_spaced && !is_lettered {
            return Style::MostlyWords;
        }
        let pieces = runs.iter().filter(|run| !is_epsilon(run, None)).flat_map(|run| run.split(|it| !is_wordy(it)));
        let pieces = pieces.filter(|piece| !piece.is_empty() && !self.is_declared(piece)).collect_vec();
        let is_token = |piece: &&str| is_word(piece) || is_letter_name(piece) && piece.contains(char::is_numeric);
        let is_glued = pieces.iter().any(|piece| self.is_glued(piece));
        if !is_glued && (self.is_spaced || !is_lettered || pieces.iter().any(is_token)) {
            return Style::MostlyWords;
        }
        let stretches = pieces.iter().flat_map(|piece| piece.split(|it: char| !it.is_lowercase()));
        self.loose_letters = stretches.filter(|stretch| !is_keyword(stretch)).flat_map(str::chars).collect();
        Style::MostlyLetters
    }

    /// `aS'b` gives `a`, `S'` and `b`.
    fn units<'t>(&self, mut text: &'t str) -> Vec<&'t str> {
        let mut units = Vec::new();
        while !text.is_empty() {
            let (unit, rest) = text.split_at(self.unit_length(text));
            units.push(unit);
            text = rest;
        }
        units
    }

    /// Whether `piece`, a stretch of letters and digits, can only be several symbols: it holds a nonterminal of one
    /// letter, as `aSb` does, and is no word (`Sam`), no token in capitals (`SELECT`) and no identifier (`S_list`).
    fn is_glued(&self, piece: &str) -> bool {
        let units = self.units(piece);
        let is_name = |unit: &&str| self.names.contains(unit);
        let is_capital = |unit: &&str| unit.starts_with(char::is_uppercase);
        if units.len() < 2 {
            return false;
        }
        if units.iter().all(is_name) {
            return true;
        }
        let has_nonterminal = units.iter().any(|unit| is_name(unit) && is_letter_name(unit))
            || self.has_capitals && units.iter().any(is_capital);
        let is_shouted = self.is_spaced
            && units.iter().any(|unit| is_capital(unit) && !is_name(unit))
            && !piece.contains(char::is_lowercase);
        // `Sam` and `Start` are words, but `Sab` is not: it is the other letters that tell.
        let is_symbol =
            |unit: &&str| is_name(unit) || !self.is_spaced && is_capital(unit) && piece.contains(char::is_lowercase);
        let is_long = self.is_spaced || units.len() > 3 || !units.iter().any(is_name);
        let is_spelt = units.iter().any(|unit| !is_symbol(unit) && unit.contains(is_word_letter));
        let is_one_word = is_keyword(piece) || is_word(piece) && is_long && is_spelt;
        let is_identifier = self.is_spaced && units.iter().any(|unit| unit.contains('_') && !is_name(unit));
        has_nonterminal && !is_one_word && !is_shouted && !is_identifier
    }

    pub fn notation(&self) -> Notation {
        if matches!(self.style, Style::Letters | Style::MostlyLetters) { Notation::Letters } else { Notation::Words }
    }

    pub fn is_spaced(&self) -> bool {
        self.is_spaced
    }

    pub fn is_name(&self, text: &str) -> bool {
        self.names.contains(text)
    }

    pub fn is_declared(&self, text: &str) -> bool {
        self.names.contains(text) || self.terminals.contains(text)
    }

    /// For a symbol that is no left side.
    pub fn is_ruleless_nonterminal(&self, symbol: &str) -> bool {
        self.has_capitals && is_capital_name(symbol) && !self.terminals.contains(symbol)
    }

    /// Calls `take` with each symbol of `run`. `is_apart` tells that blanks set it off from its neighbours.
    pub fn split(&self, run: &'a str, is_apart: bool, mut take: impl FnMut(&'a str)) {
        let is_whole = match self.style {
            Style::Words => true,
            Style::Letters => false,
            Style::MostlyLetters => is_apart && is_word(run) && !self.is_glued(run),
            Style::MostlyWords => self.is_spaced && !self.has_seams(run),
        };
        if is_whole || self.is_declared(run) {
            return take(run);
        }
        let mut at = 0;
        while at < run.len() {
            let rest = &run[at..];
            let length = match self.style {
                Style::MostlyWords => self.word_length(rest),
                Style::MostlyLetters => self.keyword_length(&run[..at], rest).max(self.unit_length(rest)),
                Style::Letters | Style::Words => self.unit_length(rest),
            };
            take(&rest[..length]);
            at += length;
        }
    }

    /// Whether a run among spaced words holds several symbols. `if-part` and `#include` do not.
    fn has_seams(&self, run: &str) -> bool {
        let pieces = || run.split(|it| !is_wordy(it)).filter(|piece| !piece.is_empty());
        let is_compound = run.starts_with(is_wordy)
            && run.ends_with(is_wordy)
            && run.chars().all(|it| is_wordy(it) || it == '-')
            && !pieces().all(|piece| self.is_name(piece));
        run.contains(is_bracket) && !self.keeps_brackets || !is_compound && pieces().any(|piece| self.is_name(piece))
    }

    /// The longest declared name that `text` begins with, and whose end `may_end` allows.
    fn declared_length(&self, text: &str, may_end: impl Fn(&str, &str) -> bool) -> Option<usize> {
        let mut splits = self.lengths.iter().filter_map(|&length| text.split_at_checked(length));
        splits.find(|(name, rest)| self.is_declared(name) && may_end(name, rest)).map(|(name, _)| name.len())
    }

    /// A declared name, a letter with its primes and index, or one character.
    fn unit_length(&self, text: &str) -> usize {
        let first = text.chars().next().unwrap_or_default();
        let mut length = self.declared_length(text, |_, _| true).unwrap_or(first.len_utf8());
        if first.is_alphabetic() {
            let takes_digits = first.is_uppercase() && self.has_numbered_names && !self.is_name(&text[..length]);
            length += decoration_length(&text[length..], takes_digits);
        }
        length
    }

    /// The keyword or operator that `text` begins with, or 0.
    fn keyword_length(&self, before: &str, text: &str) -> usize {
        if let Some(operator) = OPERATORS.iter().find(|operator| text.starts_with(**operator)) {
            return operator.len();
        }
        let is_lower = text.starts_with(char::is_lowercase);
        let is_alike = |it: char| if is_lower { it.is_lowercase() } else { it.is_alphabetic() };
        if before.ends_with(is_alike) {
            return 0;
        }
        let word = &text[..text.find(|it| !is_alike(it)).unwrap_or(text.len())];
        let is_loose = word.chars().all(|letter| self.loose_letters.contains(&letter));
        let has_name = word.split_inclusive(|_| true).any(|letter| self.is_name(letter));
        if is_keyword(word) && !is_loose && (is_lower || !has_name) { word.len() } else { 0 }
    }

    /// A declared name, a word, a bracket, or a stretch of other punctuation.
    fn word_length(&self, text: &str) -> usize {
        let may_end = |name: &str, rest: &str| !(name.ends_with(is_wordy) && rest.starts_with(is_wordy));
        let first = text.chars().next().unwrap_or_default();
        let stretch = |test: fn(char) -> bool| text.find(|it| !test(it)).unwrap_or(text.len());
        self.declared_length(text, may_end).unwrap_or_else(|| match first {
            _ if is_wordy(first) => stretch(is_wordy),
            _ if is_bracket(first) || first == 'λ' => first.len_utf8(),
            _ => stretch(|it| !is_name_character(it) && !is_prime(it) && !is_bracket(it)),
        })
    }
}
