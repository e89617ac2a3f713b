//! Splitting typed words, and showing them.

use fastrand::Rng;

use super::*;
use crate::grammar::{GrammarBuilder, Word};
use crate::notation::holds_arrow;

fn with_terminals(texts: &[&str]) -> Grammar {
    let mut builder = GrammarBuilder::default();
    let start = builder.nonterminal("S");
    let rhs = texts.iter().map(|text| builder.terminal(text).into()).collect();
    builder.rule(start, rhs, None);
    builder.finish(start)
}

/// The tokens with `·` between them, and `?` before each that is no terminal.
fn split(grammar: &Grammar, typed: &str) -> String {
    let word = grammar.word(typed).unwrap();
    let mark = |(token, &terminal)| format!("{}{token}", if terminal == Terminal::UNKNOWN { "?" } else { "" });
    word.tokens().zip(word.terminals()).map(mark).join("·")
}

#[test]
fn typed_words() {
    let cases: [(&[&str], &str, &str); 14] = [
        (&["id", "+"], "id+id", "id·+·id"),
        (&["id", "+"], " id +\tid\n", "id·+·id"),
        (&["id", "+"], "id+xy+id", "id·+·?xy·+·id"),
        (&["a", "ab", "bc"], "abc", "a·bc"),
        (&["a", "b"], "ab ba", "a·b·b·a"),
        (&["to", "r", "o"], "to ro", "to·?ro"),
        (&["to", "r", "o"], "toro", "to·r·o"),
        (&["a", " "], "a a\n", "a· ·a"),
        (&["a", " "], "a\ta", "a·?\t·a"),
        (&["new york", "new", "to"], "to new york new", "to·new york·new"),
        (&["é"], "e\u{301}", "é"),
        (&["a", "\n"], "a\\na\n", "a·\n·a·\n"),
        (&["a", "ε"], "ε", ""),
        (&["a"], "''", ""),
    ];
    for (terminals, typed, wanted) in cases {
        assert_eq!(split(&with_terminals(terminals), typed), wanted, "{typed:?}");
    }
}

#[test]
fn classes_and_placeholders() {
    assert_eq!(split(&read("s ::= [a-z]+ '!'").grammar, "hi!7"), "h·i·!·?7");
    let sentential = read("sum -> sum + x | 'x'\nx -> y").grammar.sentential();
    let word = sentential.word("sum+x").unwrap();
    let is_literal = |&it: &Terminal| sentential.terminal(it).kind == crate::grammar::TerminalKind::Literal;
    assert!(word.terminals().iter().map(is_literal).eq([false, true, true]));
    assert_eq!(split(&sentential, "<sum> + y"), "sum·+·y");
}

/// Every split of `text`, those with longer first tokens first.
fn all_splits<'a>(text: &str, longest_first: &[&'a str]) -> Vec<Vec<&'a str>> {
    let extend = |&first: &&'a str| {
        let rests = text.strip_prefix(first).map(|rest| all_splits(rest, longest_first)).unwrap_or_default();
        rests.into_iter().map(move |rest| [vec![first], rest].concat())
    };
    if text.is_empty() { vec![Vec::new()] } else { longest_first.iter().flat_map(extend).collect() }
}

#[test]
fn the_split_is_the_first_of_all_splits() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..2000 {
        let terminals =
            ["aaa", "aab", "bab", "ab", "ba", "aa", "a", "b"].into_iter().filter(|_| rng.bool()).collect_vec();
        let text: String = (0..rng.usize(..10)).map(|_| rng.char('a'..='b')).collect();
        let found = split(&with_terminals(&terminals), &text);
        match all_splits(&text, &terminals).first() {
            Some(first) => assert_eq!(found, first.join("·")),
            None => assert!(found.contains('?') && found.replace(['?', '·'], "") == text, "{found}"),
        }
    }
}

#[test]
fn backing_up_does_not_try_every_split() {
    let word = with_terminals(&["a", "aa"]).word(&("a".repeat(100_000) + "b")).unwrap();
    assert_eq!((word.len(), word.tokens().last()), (50_001, Some("b")));
}

#[test]
fn a_shown_word_splits_back() {
    let pool =
        ["a", "b", "ab", "a b", " ", "+", "++", "\n", "\\", "n", "ε", "é", "e", "\u{301}", "''", "'", "λ", "1", "10"];
    let mut rng = Rng::with_seed(2);
    for _ in 0..3000 {
        let grammar = with_terminals(&(0..rng.usize(1..5)).map(|_| pool[rng.usize(..pool.len())]).collect_vec());
        let count = grammar.rules().terminal_count;
        let word = Word::of(&grammar, (0..rng.usize(..5)).map(|_| Terminal::new(rng.usize(..count))));
        assert_eq!(grammar.word(&word.to_string()).unwrap(), word, "{grammar}");
    }
    let shown = |terminals, typed| with_terminals(terminals).word(typed).unwrap().to_string();
    assert_eq!([shown(&["a", "b"], "a b"), shown(&["id", "+"], "id+"), shown(&["a"], "")], ["ab", "id +", "ε"]);
}

#[test]
fn a_grammar_is_told_from_a_path() {
    assert!(["S->a", "S → a", "<s> ::= a", "s = \"a\"", "s: 'a' | 'b'", r"S \to a"].into_iter().all(holds_arrow));
    assert!(!["g.txt", "-", r"C:\my files\g.y", "out/n=3.cfg", r"C:\tools\g.y"].into_iter().any(holds_arrow));
}
