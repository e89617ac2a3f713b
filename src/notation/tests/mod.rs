//! Texts and what they must be read as.

mod antlr;
mod antlr_trees;
mod bytes;
mod diagnostics;
mod files;
mod handouts;
mod limits;
mod marks;
mod operators;
mod pastes;
mod phrase_structure;
mod rfcs;
mod round_trips;
mod specifications;
mod token_rules;
mod words;
mod yacc;

use itertools::Itertools;

use super::{ReadOptions, Reading};
use crate::grammar::{Grammar, Symbol, Terminal};
use crate::support::{Diagnostic, Error};
use crate::testing::count_trees;

fn read_with(text: &str, options: &ReadOptions) -> Reading {
    Grammar::read(text.as_bytes(), options).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

fn read(text: &str) -> Reading {
    read_with(text, &ReadOptions::new())
}

fn refusal_with(bytes: &[u8], options: &ReadOptions) -> Diagnostic {
    match Grammar::read(bytes, options) {
        Err(Error::Input(cause)) => cause,
        other => panic!("{}\nis not refused: {other:?}", String::from_utf8_lossy(bytes)),
    }
}

/// Each text is refused on this line, with these words in the message.
fn assert_refused(cases: &[(&str, usize, &str)]) {
    for &(text, line, words) in cases {
        let cause = refusal_with(text.as_bytes(), &ReadOptions::new());
        assert!(cause.line() == Some(line) && cause.message().contains(words), "{text}\n{cause}");
    }
}

/// The rules as `S: a <S> b | ε; T: …`, the start first. This does not use the printer.
fn outline(grammar: &Grammar) -> String {
    let rules = grammar.rules();
    let symbol = |&symbol: &Symbol| match symbol {
        Symbol::Terminal(_) => grammar.name(symbol).to_owned(),
        Symbol::Nonterminal(_) => format!("<{}>", grammar.name(symbol)),
    };
    let side = |rhs: &[Symbol]| if rhs.is_empty() { "ε".to_owned() } else { rhs.iter().map(symbol).join(" ") };
    let line =
        |lhs| format!("{}: {}", grammar.name(lhs), rules.of(lhs).iter().map(|&id| side(&rules[id].rhs)).join(" | "));
    [rules.start].into_iter().chain(rules.nonterminals()).unique().map(line).join("; ")
}

/// Each text has this outline, and no warning.
fn assert_read(cases: &[(&str, &str)]) {
    for &(text, wanted) in cases {
        let reading = read(text);
        assert_eq!((outline(&reading.grammar).as_str(), &reading.warnings[..]), (wanted, &[][..]), "{text}");
    }
}

/// Each text has this outline, and a warning with these words.
fn assert_warned(cases: &[(&str, &str, &str)]) {
    for &(text, wanted, words) in cases {
        let Reading { grammar, warnings, .. } = read(text);
        assert_eq!(outline(&grammar), wanted, "{text}");
        assert!(warnings.iter().any(|warning| warning.message().contains(words)), "{text}\n{warnings:?}");
    }
}

fn trees(grammar: &Grammar, typed: &str) -> u128 {
    let word = grammar.word(typed).unwrap();
    if word.terminals().contains(&Terminal::UNKNOWN) { 0 } else { count_trees(grammar.rules(), word.terminals()) }
}

fn assert_trees(text: &str, counts: &[(&str, u128)]) {
    let grammar = read(text).grammar;
    for &(typed, count) in counts {
        assert_eq!(trees(&grammar, typed), count, "{typed:?} in {text}");
    }
}
