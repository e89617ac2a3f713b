//! The tables against their definitions, the runs against the oracle, and the natures against the trees.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::{Ending, Entry, Nature, Parsing};
use crate::cyk::Parser;
use crate::grammar::{First, Follow, Grammar, RuleId, Rules, Symbol, Terminal, Word};
use crate::lr::ParsingMethod::{self, Lalr1, Ll1, Lr0, Lr1, Slr1};
use crate::support::{BitMatrix, Budget};
use crate::testing::{all_words, count_trees, random_grammars, repeating_grammars, spaced};
use crate::tree::{Tree, Visit};

fn table(grammar: &Grammar, method: ParsingMethod) -> Parsing {
    Parsing::new(grammar, method, &Budget::default()).unwrap()
}

/// A rule, a dot and a lookahead.
type Items = BTreeSet<(Option<RuleId>, usize, Terminal)>;

/// Knuth's closure.
fn closure(rules: &Rules, kernel: Items) -> Items {
    let budget = Budget::default();
    let first = First::new(rules, &budget).unwrap();
    let (mut items, mut open) = (Items::new(), Vec::from_iter(kernel));
    while let Some((rule, dot, next)) = open.pop() {
        let rhs = right_side(rules, rule);
        if let (true, Some(&Symbol::Nonterminal(awaited))) = (items.insert((rule, dot, next)), rhs.get(dot)) {
            let mut after = BitMatrix::new(1, rules.terminal_count + 1, &budget).unwrap();
            first.add_to(&mut after, 0, &[&rhs[dot + 1..], &[next.into()]].concat());
            let predicted = rules.of(awaited).iter().cartesian_product(after.ones(0).collect_vec());
            open.extend(predicted.map(|(&rule, next)| (Some(rule), 0, Terminal::new(next))));
        }
    }
    items
}

fn right_side(rules: &Rules, rule: Option<RuleId>) -> Vec<Symbol> {
    rule.map_or(vec![rules.start.into()], |rule| rules[rule].rhs.clone())
}

fn items_of(parsing: &Parsing, state: usize) -> Items {
    let items = parsing.states[state].items.iter();
    items.flat_map(|item| item.lookaheads.iter().map(|&next| (item.rule, item.dot, next))).collect()
}

#[test]
fn the_states_are_knuths_and_lalr_merges_them() {
    for (grammar, text) in random_grammars(40) {
        let (lr1, lalr) = (table(&grammar, Lr1), table(&grammar, Lalr1));
        let (rules, all) = (&lr1.rules, (0..lr1.states.len()).map(|state| items_of(&lr1, state)).collect_vec());
        assert!(all.iter().all_unique() && all[0] == closure(rules, Items::from([(None, 0, lr1.end())])), "{text}");
        let mut merged: BTreeMap<BTreeSet<_>, Items> = BTreeMap::new();
        for (set, items) in lr1.states.iter().zip(&all) {
            let moves = items
                .iter()
                .filter_map(|&(rule, dot, next)| Some((*right_side(rules, rule).get(dot)?, (rule, dot + 1, next))));
            let wanted =
                moves.into_group_map().into_iter().map(|(over, to)| (over, closure(rules, Items::from_iter(to))));
            let found = set.transitions.iter().map(|&(over, to)| (over, all[to].clone()));
            assert_eq!(BTreeMap::from_iter(found), BTreeMap::from_iter(wanted), "{text}");
            merged.entry(items.iter().map(|&(rule, dot, _)| (rule, dot)).collect()).or_default().extend(items);
        }
        let in_lalr = (0..lalr.states.len()).map(|state| items_of(&lalr, state));
        assert!(in_lalr.sorted().eq(merged.into_values().sorted()), "{text}");
    }
}

#[test]
fn each_method_reduces_on_its_own_tokens() {
    for ((grammar, text), method) in
        random_grammars(20).collect_vec().into_iter().cartesian_product([Lr0, Slr1, Lalr1, Lr1])
    {
        let (parsing, budget) = (table(&grammar, method), Budget::default());
        let rules = &parsing.rules;
        let follow = Follow::new(rules, &First::new(rules, &budget).unwrap(), &budget).unwrap();
        for ((row, set), &token) in parsing.states.iter().enumerate().cartesian_product(&parsing.tokens) {
            let reduced = set.items.iter().filter_map(|item| {
                let rule = item.rule.filter(|&rule| item.dot == rules[rule].rhs.len())?;
                let is_taken = match method {
                    Lr0 => true,
                    Slr1 => follow.sets.contains(rules[rule].lhs.index(), token.index()),
                    _ => item.lookaheads.contains(&token),
                };
                is_taken.then_some(rule)
            });
            assert!(parsing.cell(row, token).iter().filter_map(|entry| entry.rule()).eq(reduced.sorted()), "{text}");
        }
    }
}

#[test]
fn a_run_accepts_just_the_language_whatever_the_conflicts() {
    let mut endings = Vec::new();
    let rare = ["S -> A S b | a; A -> ε", "S -> A a | B a; A -> a; B -> a"].map(|text| (spaced(text), text.to_owned()));
    for (grammar, text) in random_grammars(8).chain(repeating_grammars(2)).chain(rare) {
        for parsing in ParsingMethod::ALL.iter().map(|&method| table(&grammar, method)) {
            for tokens in all_words(grammar.rules().terminal_count, 4) {
                let run = parsing.run_on(&Word::of(&grammar, tokens.clone()), &Budget::default()).unwrap();
                assert_eq!(run.ending == Ending::Accepted, count_trees(grammar.rules(), &tokens) > 0, "{text}");
                assert!(!parsing.disputes.is_empty() || matches!(run.ending, Ending::Accepted | Ending::Error));
                let good_tokens = run.rejection.map_or(tokens.len(), |rejection| rejection.position);
                assert_eq!(run.steps.last().unwrap().position, good_tokens, "{tokens:?}\n{text}");
                endings.push(run.ending);
            }
        }
    }
    assert!([Ending::Accepted, Ending::Error, Ending::Conflict, Ending::Endless].iter().all(|it| endings.contains(it)));
}

/// The cell at which the parses of two trees first differ, by a parser of the test's own.
fn parting(parsing: &Parsing, trees: [&Tree; 2]) -> (usize, Terminal) {
    let cells = trees.map(|tree| {
        let token = |at: usize| tree.word().terminals().get(at).copied().unwrap_or(parsing.end());
        let (mut cells, mut stack) = (Vec::new(), vec![0]);
        for visit in tree.root().walk() {
            match visit {
                Visit::Enter(node) if parsing.is_ll() => {
                    let row = parsing.nonterminals.iter().position(|&row| node.symbol() == row.into());
                    cells.extend(row.map(|row| ((row, token(node.span().start)), node.rule())));
                }
                Visit::Leave(node) if !parsing.is_ll() => {
                    let position = node.span().end - usize::from(node.rule().is_none());
                    cells.push(((stack[stack.len() - 1], token(position)), node.rule()));
                    stack.truncate(stack.len() - node.children().count());
                    let mut transitions = parsing.states[stack[stack.len() - 1]].transitions.iter();
                    stack.push(transitions.find(|(over, _)| *over == node.symbol()).unwrap().1);
                }
                _ => {}
            }
        }
        cells.push(((stack[stack.len() - 1], parsing.end()), None));
        cells
    });
    cells[0].iter().zip(&cells[1]).find(|(one, other)| one != other).unwrap().0.0
}

#[test]
fn a_conflict_at_which_two_parses_part_is_never_called_harmless() {
    let (mut real, mut harmless) = (0, 0);
    for (grammar, text) in random_grammars(12) {
        let parser = Parser::new(&grammar).unwrap();
        let words = all_words(grammar.rules().terminal_count, 4).into_iter();
        let forests = words.map(|tokens| parser.trees(&Word::of(&grammar, tokens), 0..5).unwrap()).collect_vec();
        for parsing in ParsingMethod::ALL.iter().map(|&method| table(&grammar, method)) {
            let pairs = forests.iter().flat_map(|trees| trees.iter().array_combinations());
            let partings: BTreeSet<_> = pairs.map(|pair| parting(&parsing, pair)).collect();
            for dispute in &parsing.disputes {
                if let Nature::Real(word) = &dispute.nature {
                    assert!(count_trees(grammar.rules(), word.terminals()) > 1, "{word}\n{text}");
                    real += 1;
                } else {
                    assert!(
                        !partings.contains(&(dispute.row, dispute.token)),
                        "{} {dispute:?}\n{text}",
                        parsing.method
                    );
                    harmless += 1;
                }
            }
        }
    }
    assert!(real > 20 && harmless > 10, "{real} and {harmless}");
}

#[test]
fn a_harmless_conflict_says_what_settles_it() {
    for (text, method, wanted) in [
        ("E -> T + E | T; T -> a", Lr0, Nature::SettledBy(Slr1)),
        ("S -> L = R | R; L -> * R | i; R -> L", Slr1, Nature::SettledBy(Lalr1)),
        ("S -> a A d | b B d | a B e | b A e; A -> c; B -> c", Lalr1, Nature::SettledBy(Lr1)),
        ("S -> A x y | B x z; A -> a; B -> a", Lr1, Nature::SettledWithin(2)),
        ("S -> a b c | a b d", Ll1, Nature::SettledWithin(3)),
        ("S -> a S a | b S b | ε", Lr1, Nature::Unambiguous),
    ] {
        let natures = table(&spaced(text), method).disputes.into_iter().map(|dispute| dispute.nature);
        assert_eq!(natures.dedup().collect_vec(), [wanted], "{text}");
    }
}

#[test]
fn states_are_numbered_as_one_meets_them() {
    let grammar = spaced("S -> C C; C -> c C | d");
    let parsing = table(&grammar, Lr1);
    let targets = parsing.states.iter().map(|set| set.transitions.iter().map(|&(_, to)| to).join("")).join(" ");
    assert_eq!(targets, "1234  567 834   967   ");
    assert_eq!(parsing.cell(1, parsing.end()), [Entry::Accept]);
}
