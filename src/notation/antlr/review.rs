//! Warns of what ANTLR refuses or passes over in silence.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer_rules::Compiled;
use super::sources::Sources;
use super::syntax::{At, Atom, Rule, Specification};
use super::vocabulary::Vocabulary;
use crate::grammar::{Decision, Grammar, Nonterminal, leading};
use crate::lexer::{Effect, Fate, TokenType};
use crate::notation::decode::warn_of_guess;
use crate::support::{Code, Components, Lists, Setting, escape_controls, shortened};

/// Whether some tree of the start has no `EOF`.
pub(super) fn can_stop_early(grammar: &Grammar) -> bool {
    let rules = grammar.rules();
    let others = rules.list().iter().filter(|rule| Some(rule.lhs) != grammar.marks().end);
    rules.with_rules(others.cloned().collect()).productive()[rules.start.index()]
}

/// The nonterminal that keeps a parser from reading from left to right, and how.
pub(super) fn endless_descent(grammar: &Grammar) -> Option<(Nonterminal, &'static str)> {
    let (rules, decisions) = (grammar.rules(), grammar.marks().decisions.as_ref()?);
    let nullable = rules.nullable();
    let mut first_calls = Vec::new();
    for (id, rule) in rules.iter() {
        let goes_round = matches!(decisions.options[id.index()], Decision::GoRound(_));
        if goes_round && rule.rhs[1..].iter().all(|symbol| symbol.is_in(&nullable)) {
            return Some((rule.lhs, "can go round without reading a token"));
        }
        let called = leading(&rule.rhs, &nullable).iter().skip(usize::from(goes_round));
        first_calls.extend(called.filter_map(|it| it.nonterminal()).map(|it| (rule.lhs.index(), it.index() as u32)));
    }
    let on_cycle = Components::new(&Lists::grouped(rules.nonterminal_count(), first_calls)).on_cycle;
    on_cycle.minimum().map(|first| (Nonterminal::new(first), "is left-recursive in a way that is no operator"))
}

/// Of each rule that never wins, and of each token that the parser waits for in vain.
pub(super) fn impossible_tokens(parser: &Specification, lexer: &Compiled, vocabulary: &Vocabulary, sources: &Sources) {
    let mut explained = idle_rules(lexer, sources);
    // Code may emit any token.
    if lexer.code.is_some() {
        return;
    }
    explained.extend(lexer.lexer.possible_tokens());
    let rules: FxHashMap<&str, &Rule> = lexer.rules.iter().map(|&(rule, _)| (rule.name.text.as_str(), rule)).collect();
    for (kind, at) in vocabulary.uses(parser).filter(|&(kind, _)| explained.insert(kind)) {
        let name = vocabulary.names[kind].as_str();
        let (why, help) = match rules.get(name) {
            None => ("has no lexer rule", "give it one"),
            Some(rule) if rule.is_fragment => ("is a fragment", "remove `fragment` from its rule"),
            Some(_) => {
                ("is skipped, hidden or given another type", "take it out of the parser, or change its commands")
            }
        };
        sources.warn(Code::ImpossibleToken, at, format!("`{name}` {why}, so the parser never gets it"), help);
    }
}

/// Warns of the lexer rules that never win, and gives their tokens. One warning serves a whole mode.
fn idle_rules(lexer: &Compiled, sources: &Sources) -> FxHashSet<TokenType> {
    let warn = |at, message: String, help| sources.warn(Code::ImpossibleToken, at, message, help);
    let has_predicate = |rule: &Rule| rule.elements().any(|element| matches!(element.atom, Atom::Predicate));
    let mut explained = FxHashSet::default();
    let mut modes = FxHashSet::default();
    for (index, (rule, commands)) in lexer.rules.iter().enumerate() {
        let (name, at) = (&rule.name.text, rule.name.at);
        match lexer.lexer.fate(index) {
            Some(Fate::Shadowed { by, text }) if !has_predicate(lexer.rules[by].0) => {
                let (text, winner) = (shortened(&escape_controls(text), 40), &lexer.rules[by].0.name.text);
                let message =
                    format!("`{name}` never matches: earlier rules take all its texts, as `{winner}` takes `{text}`");
                warn(at, message, "move it above them, or remove it");
            }
            Some(Fate::MatchesNothing) => {
                warn(at, format!("`{name}` matches no text"), "look at its sets and the rules that it calls")
            }
            Some(Fate::ModeUnreached) if lexer.code.is_none() => {
                if modes.insert(&rule.mode) {
                    let mode = rule.mode.as_deref().unwrap_or_default();
                    warn(
                        at,
                        format!("`{name}` never matches, since nothing enters the mode `{mode}`"),
                        "add a `pushMode` or a `mode` command",
                    );
                }
            }
            _ => continue,
        }
        explained.extend(
            commands.iter().filter_map(|it| if let Effect::Emit(kind) = it.effect { Some(kind) } else { None }),
        );
    }
    explained
}

pub(super) fn lexer_code(at: At, sources: &Sources) {
    let message = "the lexer has code, which is not run, so texts may lex otherwise in the real one";
    sources.warn(Code::LexerHasActions, at, message, "its predicates count as true, and proofs allow for any token");
}

pub(super) fn missing_lexer(parser: &Specification, sources: &Sources) {
    let (at, message) = match parser.options.get("tokenVocab") {
        Some(name) => (name.at, format!("{}.g4 is not found, so words are names of tokens", name.text)),
        None => (parser.name.at, "this grammar names no lexer, so words are names of tokens".into()),
    };
    sources.of(at).warn_of_setting(Code::MissingLexer, at.span, message, "name the lexer's file", Setting::Lexer);
}

/// A guess at the code page matters only in a literal or a set.
pub(super) fn guessed_characters<'r>(rules: impl Iterator<Item = &'r Rule>, is_guessed: &[bool], sources: &Sources) {
    let mut elements = rules.filter(|rule| is_guessed[rule.name.at.file]).flat_map(Rule::elements);
    let is_beyond_ascii = |atom: &Atom| match atom {
        Atom::Literal(text) | Atom::Set(text) => !text.is_ascii(),
        Atom::Range(low, high) => !low.is_ascii() || !high.is_ascii(),
        _ => false,
    };
    if let Some(first) = elements.find(|element| is_beyond_ascii(&element.atom)) {
        warn_of_guess(sources.of(first.at), first.at.span);
    }
}
