//! Holds the survey to the definition of a cause, on the trees that a slow enumeration finds.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use itertools::Itertools;

use super::{Site, Survey};
use crate::grammar::{Grammar, RuleId, Rules, Symbol, Terminal};
use crate::lr::kept_rules;
use crate::normal::Rewritten;
use crate::support::Budget;
use crate::testing::{bracketed_grammars, random_grammars, seeds, spaced};
use crate::tree::Parting;

type Words = BTreeSet<Vec<Terminal>>;

/// For each word, the number of ways to cut it into a phrase for each symbol.
fn cuts(phrases: &[Words], symbols: &[Symbol], longest: usize) -> BTreeMap<Vec<Terminal>, usize> {
    let mut ways = BTreeMap::from([(Vec::new(), 1)]);
    for &symbol in symbols {
        let own = match symbol {
            Symbol::Terminal(token) => &Words::from([vec![token]]),
            Symbol::Nonterminal(used) => &phrases[used.index()],
        };
        let mut longer = BTreeMap::new();
        for ((left, count), right) in ways.iter().cartesian_product(own) {
            if left.len() + right.len() <= longest {
                *longer.entry([&left[..], right].concat()).or_default() += count;
            }
        }
        ways = longer;
    }
    ways
}

/// For each cause of some useful rules with a sentence of at most `longest` tokens, the least length of one.
fn causes_by_definition(rules: &Rules, longest: usize) -> BTreeMap<[RuleId; 2], usize> {
    let mut phrases = vec![Words::new(); rules.nonterminal_count()];
    let mut around = vec![longest + 1; rules.nonterminal_count()];
    around[rules.start.index()] = 0;
    loop {
        let before = (phrases.clone(), around.clone());
        for rule in rules.list() {
            let words = cuts(&phrases, &rule.rhs, longest);
            phrases[rule.lhs.index()].extend(words.into_keys());
            for (at, used) in rule.rhs.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?))) {
                let others = [&rule.rhs[..at], &rule.rhs[at + 1..]].concat();
                let beside = cuts(&phrases, &others, longest).keys().map(Vec::len).min().unwrap_or(longest + 1);
                around[used.index()] = around[used.index()].min(around[rule.lhs.index()] + beside);
            }
        }
        if before == (phrases.clone(), around.clone()) {
            break;
        }
    }
    let ways = rules.list().iter().map(|rule| cuts(&phrases, &rule.rhs, longest)).collect_vec();
    let mut causes = BTreeMap::new();
    for ((one, rule), (other, _)) in rules.iter().cartesian_product(rules.iter()) {
        let is_shared = |word: &&Vec<Terminal>| match one == other {
            true => ways[one.index()][*word] > 1,
            false => one < other && rule.lhs == rules[other].lhs && ways[other.index()].contains_key(*word),
        };
        let lengths = ways[one.index()].keys().filter(is_shared).map(|word| word.len() + around[rule.lhs.index()]);
        causes.extend(lengths.min().filter(|&length| length <= longest).map(|length| ([one, other], length)));
    }
    causes
}

/// The causes by the length of their sentences. Their trees must part where they say.
fn found(survey: &Survey) -> BTreeMap<[RuleId; 2], usize> {
    for cause in &survey.causes {
        let [one, other] = &cause.rivals.trees;
        let node = Parting::of(one, other).unwrap().node;
        assert_eq!(Site::between(one.node(node).rule().unwrap(), other.node(node).rule().unwrap()), cause.site);
    }
    survey.causes.iter().map(|cause| (cause.site.both(), cause.rivals.trees[0].word().len())).collect()
}

#[test]
fn the_causes_are_those_of_the_definition() {
    let mut causes = 0;
    for (grammar, text) in random_grammars(30).chain(bracketed_grammars(30)) {
        let useful = Rewritten::new(grammar.rules()).trimmed();
        let expected = |longest| -> BTreeMap<_, _> {
            let causes = causes_by_definition(&useful.rules, longest).into_iter();
            causes.map(|(rules, length)| (rules.map(|rule| useful.origins[rule.index()]), length)).collect()
        };
        let survey = Survey::of(&grammar, Some(4), &Budget::default()).unwrap();
        let mut from_start = found(&survey);
        from_start.retain(|rules, _| useful.origins.contains(&rules[0]));
        assert_eq!(from_start, expected(4), "{text}");
        // What is called clear has no longer sentence either, and an open place none shorter than is said.
        for (rules, length) in expected(6).into_iter().filter(|&(_, length)| length > 4) {
            let open = survey.open.iter().find(|open| open.site.both() == rules);
            assert!(open.is_some_and(|open| open.searched_below <= length as u64), "{text}");
        }
        causes += from_start.len();
    }
    assert!(causes > 5, "only {causes} causes");
}

#[test]
fn with_no_bound_each_cause_is_found_or_left_open() {
    for (grammar, text) in random_grammars(7).chain(bracketed_grammars(10)) {
        let useful = Rewritten::new(grammar.rules()).trimmed();
        let survey = Survey::of(&grammar, None, &Budget::default()).unwrap();
        let lengths = found(&survey);
        for (rules, length) in causes_by_definition(&useful.rules, 6) {
            let rules = rules.map(|rule| useful.origins[rule.index()]);
            match survey.causes.iter().find(|cause| cause.site.both() == rules) {
                Some(cause) => assert!(!cause.is_shortest() || lengths[&rules] == length, "{text}"),
                None => assert!(survey.open.iter().any(|open| open.site.both() == rules), "{text}"),
            }
        }
    }
}

/// The kept rules are held to the parse table elsewhere. A cause among them is one of the author's rules.
#[test]
fn under_precedence_the_causes_are_those_of_the_kept_trees() {
    const RULES: [&str; 8] = ["E '+' E", "E '*' E", "'-' E", "E '!'", "E E", "'(' E ')'", "E '+' E", "'-' E '*' E"];
    let (mut random, mut causes) = (Rng::with_seed(14), 0);
    for _ in seeds(7) {
        let mut text = String::new();
        for token in ["'+'", "'*'", "'-'", "'!'", "'a'"] {
            if let Some(side) = ["left", "right", "nonassoc", "precedence"].get(random.usize(..6)) {
                text += &format!("%{side} {token}\n");
            }
        }
        text += &format!("%%\nE: {} | 'a';", (0..3).map(|_| RULES[random.usize(..RULES.len())]).join(" | "));
        let (grammar, budget): (Grammar, _) = (text.parse().unwrap(), Budget::default());
        let kept = kept_rules(&grammar, &budget).unwrap();
        let mut expected = BTreeMap::new();
        for (rules, length) in causes_by_definition(&kept.rules, 6) {
            let site = Site::between(kept.origins[rules[0].index()], kept.origins[rules[1].index()]);
            let least = expected.entry(site.both()).or_insert(length);
            *least = length.min(*least);
        }
        let survey = Survey::of(&grammar, Some(6), &budget).unwrap();
        assert_eq!((found(&survey), survey.limit), (expected.clone(), None), "{text}");
        causes += expected.len();
    }
    assert!(causes > 3, "only {causes} causes");
}

fn sentences(grammar: &Grammar) -> (Vec<String>, usize) {
    let survey = Survey::of(grammar, None, &Budget::default()).unwrap();
    found(&survey);
    (survey.causes.iter().map(|cause| cause.rivals.trees[0].word().to_string()).collect(), survey.open.len())
}

#[test]
fn the_example_of_the_search() {
    assert_eq!(sentences(&spaced("E -> E + E | a")), (vec!["a+a+a".into()], 0));
}

#[test]
fn an_inner_ambiguity_leaves_the_nesting_around_it_clear() {
    let blocks = spaced("L -> L , S | S; S -> x | begin L end | case L end | if S | if S else S");
    assert_eq!(sentences(&blocks), (vec!["if if x else x".into(), "if if x else if x else x".into()], 0));
}

#[test]
fn what_the_start_does_not_reach_gets_starts_of_its_own() {
    let grammar = spaced("S -> s | B U; U -> U u; L -> L L | l; T -> t L; B -> b | B B");
    let survey = Survey::of(&grammar, None, &Budget::default()).unwrap();
    assert!(survey.starts.iter().map(|&start| grammar.name(start)).eq(["S", "T", "B"]));
    assert_eq!(sentences(&grammar).0, ["tlll", "bbb"]);
}

#[test]
fn sentences_take_ordinary_tokens() {
    assert_eq!(sentences(&spaced("E -> E + E | ASM | error | IDENT | NUMBER")).0, ["IDENT + IDENT + IDENT"]);
}
