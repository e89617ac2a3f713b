//! What is printed, as text or as JSON, reads back the same.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::grammar::GrammarBuilder;
use crate::notation::class;
use crate::notation::json::GrammarJson;
use crate::support::CharSet;
use crate::testing::{random_grammars, seeds};

/// Pieces of names and of texts, chosen to look like syntax.
const PIECES: [&str; 79] = [
    "S", "A", "a", "b", "1", "id", "if", "eps", "e", "ε", "λ", "∅", "'", "\"", "’", "“", "\\", "\\to", "|", "||", "->",
    "→", "::=", "=", ":", ";", ",", ".", "...", "#", "//", "/*", "*/", "(*", "*)", "%", "%%", "%start", "<", ">", "⟨",
    "⟩", "(", ")", "[", "]", "{", "}", "*", "+", "?", "-", "/", "_", "$", "`", "```", "&rarr;", "[a-z]", "[0.5]",
    "#x41", "%x41", " ", "  ", "\n", "\t", "\0", "\u{301}", "\u{200B}", "𝑆", "Îµ", "grammar", "s", "empty", "or",
    "(1)", "①", "²", "Ο",
];

fn odd_text(rng: &mut Rng, most: usize) -> String {
    (0..rng.usize(1..=most)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect()
}

fn odd_grammar(rng: &mut Rng) -> Grammar {
    let mut builder = GrammarBuilder::default();
    let name = |rng: &mut Rng| if rng.bool() { PIECES[rng.usize(..2)].to_owned() } else { odd_text(rng, 3) };
    let sides = (0..rng.usize(1..4)).map(|_| builder.nonterminal(&name(rng))).collect_vec();
    let mut symbols = sides.iter().map(|&side| Symbol::from(side)).collect_vec();
    for _ in 0..rng.usize(..5) {
        symbols.push(builder.terminal(&odd_text(rng, 2)).into());
    }
    if rng.usize(..4) == 0 {
        let members = CharSet::new([(0x400, rng.u32(0x402..0x500)), (0x1_0000, rng.u32(0xFFFF..0x1_0002))]);
        symbols.push(builder.class(&class::name(&members), &members).into());
    }
    for _ in 0..rng.usize(..6) {
        let rhs = (0..rng.usize(..4)).map(|_| symbols[rng.usize(..symbols.len())]).collect();
        builder.rule(sides[rng.usize(..sides.len())], rhs, None);
    }
    builder.finish(sides[rng.usize(..sides.len())])
}

fn json(grammar: &Grammar) -> String {
    serde_json::to_string(&GrammarJson::new(grammar)).unwrap()
}

/// The start, the symbols and the rules, in no order.
fn essence(grammar: &Grammar) -> BTreeSet<String> {
    let symbol = |&it: &Symbol| (it.terminal().map(|it| &grammar.terminal(it).kind), grammar.name(it));
    let rules = grammar.rules();
    let sides =
        rules.list().iter().map(|it| format!("{:?}", (grammar.name(it.lhs), it.rhs.iter().map(symbol).collect_vec())));
    let symbols = rules.terminals().map(Symbol::from).chain(rules.nonterminals().map(Symbol::from));
    sides.chain(symbols.map(|it| format!("{:?}", symbol(&it)))).chain([grammar.start().to_owned()]).collect()
}

fn assert_reads_back(grammar: &Grammar) {
    let text = grammar.to_string();
    assert_eq!(essence(&read(&text).grammar), essence(grammar), "\n{text}");
    assert_eq!(json(&read(&json(grammar)).grammar), json(grammar));
}

#[test]
fn grammars_with_odd_names() {
    seeds(1000).for_each(|seed| assert_reads_back(&odd_grammar(&mut Rng::with_seed(seed))));
}

#[test]
fn ordinary_grammars_need_no_quotes() {
    for (grammar, text) in random_grammars(300) {
        assert_reads_back(&grammar);
        assert!(!grammar.to_string().contains('\''), "{text}");
    }
}

#[test]
fn classes_of_any_characters() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..2000 {
        let mut range = |_| {
            let low = rng.u32(..[0x80, 0x3000, 0x11_0000][usize::from(rng.clone().u8(..3))]);
            (low, low + rng.u32(..3))
        };
        let set = CharSet::new((0..4).map(&mut range));
        for set in [class::complement(&set), set] {
            let name = class::name(&set);
            assert_eq!(class::parse(&name[1..name.len() - 1], true), Ok(set), "{name}");
        }
    }
}

/// Files in this form are kept by users, so it may not change.
#[test]
fn the_printed_form() {
    for (text, printed) in [
        ("E->E+E|(E)|id", "E → E + E | ( E ) | id"),
        ("%start T\nS -> 'S' | '|' | \"'\"\nT -> S B", "T → S B\nS → 'S' | '|' | \"'\"\nB → ∅"),
        ("Σ = {a, b}\nS -> a", "%terminal b\nS → a"),
        ("s ::= [^\"]?", "%class [^\"]\ns → ⟨[^\"]?⟩\n⟨[^\"]?⟩ → ε | [^\"]"),
    ] {
        assert_eq!(read(text).grammar.to_string(), printed);
    }
    let grammar = read("<a b> ::= <a b> '+' ' ' | ε").grammar;
    assert!(grammar.rules().iter().map(|(id, _)| grammar.rule_text(id)).eq(["⟨a b⟩ → ⟨a b⟩ + ' '", "⟨a b⟩ → ε"]));
}

#[test]
fn json_keeps_aliases_helpers_and_precedence() {
    let grammar = read("%define lr.type ielr\n%token N \"n\"\n%right '+'\n%%\ne: e '+' {} e | N;").grammar;
    let copy = read(&json(&grammar)).grammar;
    let precedence = copy.precedence().unwrap();
    assert_eq!(json(&copy), json(&grammar));
    assert!(precedence.uses_lr1 && precedence.of_rule(crate::grammar::RuleId::new(0)) == Some(0));
    assert!(copy.word("n").unwrap().tokens().eq(["N"]));
    assert!(copy.rules().nonterminals().any(|it| copy.nonterminal(it).is_helper));
}

/// Whatever a reader makes of a jumble, it does not panic, and what it accepts can be printed.
#[test]
fn jumbles_are_read_or_refused() {
    let frames = ["S -> ", "", "<s> ::= ", "s = ", "%%\ns: ", "%token ", r"S \to ", "G = ("];
    let mut accepted = 0;
    for seed in seeds(800) {
        let mut rng = Rng::with_seed(seed);
        let text = (0..rng.usize(1..3))
            .map(|_| frames[rng.usize(..frames.len())].to_owned() + &odd_text(&mut rng, 8))
            .join("\n");
        let named = crate::Notation::ALL.map(|notation| ReadOptions::new().notation(notation));
        for options in named.iter().chain([&ReadOptions::new()]) {
            if let Ok(reading) = Grammar::read(text.as_bytes(), options) {
                assert_reads_back(&reading.grammar);
                accepted += 1;
            }
        }
    }
    assert!(accepted > 800, "only {accepted} jumbles reach the printer");
}
