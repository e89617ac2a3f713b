//! Seeded random grammars, and slow answers taken straight from the definitions.
//!
//! Nothing here uses a normal form or any engine, so agreement with it means something.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use fastrand::Rng;

use crate::grammar::{Grammar, GrammarBuilder, Nonterminal, Rules, Symbol, Terminal};

/// Reads `A -> x y | ε`, with blanks between all symbols and `;` or a line end between rules.
pub fn spaced(text: &str) -> Grammar {
    let lines: Vec<_> = text.split([';', '\n']).filter_map(|line| line.split_once("->")).collect();
    let mut builder = GrammarBuilder::default();
    let heads: HashMap<_, _> = lines.iter().map(|(lhs, _)| (lhs.trim(), builder.nonterminal(lhs.trim()))).collect();
    for (lhs, alternatives) in &lines {
        for alternative in alternatives.split('|') {
            let names = alternative.split_whitespace().filter(|&name| name != "ε");
            let rhs =
                names.map(|name| heads.get(name).map_or_else(|| builder.terminal(name).into(), |&head| head.into()));
            let rhs = rhs.collect();
            builder.rule(heads[lhs.trim()], rhs, None);
        }
    }
    builder.finish(Nonterminal::new(0))
}

/// A small grammar in the notation of [`spaced`], often with ε-rules, unit rules, cycles and useless symbols.
pub fn random_text(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let heads = &["S", "A", "B", "C"][..rng.usize(1..=4)];
    let symbols = [heads, &["a", "b"].repeat(rng.usize(1..=3))].concat();
    let mut text = String::new();
    for head in heads {
        for _ in 0..rng.usize(1..=3) {
            let length = [0, 1, 1, 2, 2, 2, 3, 3, 4][rng.usize(..9)];
            let rhs: Vec<_> = (0..length).map(|_| symbols[rng.usize(..symbols.len())]).collect();
            text += &format!("{head} -> {}\n", if rhs.is_empty() { "ε".into() } else { rhs.join(" ") });
        }
    }
    text
}

/// The seeds of a sample of `count` cases, or of `GRAMLENS_SAMPLES` times as many.
pub fn seeds(count: u64) -> Range<u64> {
    0..count * std::env::var("GRAMLENS_SAMPLES").map_or(1, |factor| factor.parse().unwrap())
}

/// A random grammar for each of the [`seeds`], with its text for failure messages.
pub fn random_grammars(count: u64) -> impl Iterator<Item = (Grammar, String)> {
    seeds(count).map(random_text).map(|text| (spaced(&text), text))
}

/// Like [`random_grammars`], each with one of its rules written twice.
pub fn repeating_grammars(count: u64) -> impl Iterator<Item = (Grammar, String)> {
    random_grammars(count).map(with_a_repeat)
}

/// Random grammars with brackets and interchangeable terminals, of which many are nearly unambiguous.
pub fn bracketed_grammars(count: u64) -> impl Iterator<Item = (Grammar, String)> {
    seeds(count).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let heads = &["S", "A", "B", "C"][..rng.usize(2..=4)];
        let symbols = [heads, heads, &["a", "b", "c", "a", "b"]].concat();
        let mut text = String::new();
        for head in heads {
            for _ in 0..rng.usize(2..=3) {
                let mut rhs: Vec<_> = (0..rng.usize(..4)).map(|_| symbols[rng.usize(..symbols.len())]).collect();
                for [open, close] in [["(", ")"], ["(", ")"], ["[", "]"]] {
                    if rng.u8(..5) == 0 {
                        let end = rng.usize(..=rhs.len());
                        rhs.insert(end, if close == "]" && rng.bool() { "Close" } else { close });
                        rhs.insert(rng.usize(..=end), open);
                    }
                }
                text += &format!("{head} -> {}\n", rhs.join(" "));
            }
        }
        text += "Close -> ]";
        (spaced(&text), text)
    })
}

pub fn with_a_repeat((grammar, text): (Grammar, String)) -> (Grammar, String) {
    let index = text.len() % grammar.rules().len();
    let rule = &grammar.rules().list()[index];
    let mut builder = GrammarBuilder::copy_of(&grammar);
    builder.rule_or_repeat(rule.lhs, rule.rhs.clone(), None);
    (builder.finish(grammar.rules().start), format!("{text}\nwith rule {index} twice\n"))
}

/// Every word of at most `longest` tokens, in order.
pub fn all_words(terminal_count: usize, longest: usize) -> Vec<Vec<Terminal>> {
    let mut words = vec![Vec::new()];
    let mut next = 0;
    while let Some(word) = words.get(next).filter(|word| word.len() < longest).cloned() {
        words.extend((0..terminal_count).map(|terminal| [&word[..], &[Terminal::new(terminal)]].concat()));
        next += 1;
    }
    words
}

/// Stands for endlessly many trees.
pub const ENDLESS: u128 = u128::MAX;

/// The number of parse trees of `word`.
pub fn count_trees(rules: &Rules, word: &[Terminal]) -> u128 {
    let mut oracle = Oracle { rules, word, ends: HashMap::new(), counts: HashMap::new() };
    for from in (0..=word.len()).rev() {
        let mut grew = true;
        while grew {
            grew = false;
            for rule in rules.list() {
                for to in oracle.reach(&rule.rhs, from) {
                    grew |= oracle.ends.entry((rule.lhs, from)).or_default().insert(to);
                }
            }
        }
    }
    oracle.ways(&[rules.start.into()], 0, word.len())
}

struct Oracle<'a> {
    rules: &'a Rules,
    word: &'a [Terminal],
    ends: HashMap<(Nonterminal, usize), BTreeSet<usize>>,
    counts: HashMap<(Nonterminal, usize, usize), u128>,
}

impl Oracle<'_> {
    /// Where `symbols` can end when they begin at `from`.
    fn reach(&self, symbols: &[Symbol], from: usize) -> BTreeSet<usize> {
        symbols.iter().fold(BTreeSet::from([from]), |starts, &symbol| match symbol {
            Symbol::Terminal(token) => {
                starts.iter().filter(|&&at| self.word.get(at) == Some(&token)).map(|at| at + 1).collect()
            }
            Symbol::Nonterminal(used) => {
                starts.iter().filter_map(|&at| self.ends.get(&(used, at))).flatten().copied().collect()
            }
        })
    }

    fn ways(&mut self, symbols: &[Symbol], from: usize, to: usize) -> u128 {
        let Some((&head, rest)) = symbols.split_first() else { return u128::from(from == to) };
        let mut total = 0u128;
        for middle in self.reach(&[head], from) {
            if self.reach(rest, middle).contains(&to) {
                total =
                    total.saturating_add(self.trees(head, from, middle).saturating_mul(self.ways(rest, middle, to)));
            }
        }
        total
    }

    /// Only parts of a whole parse get here, so meeting an unfinished one again means a cycle.
    fn trees(&mut self, symbol: Symbol, from: usize, to: usize) -> u128 {
        let Symbol::Nonterminal(lhs) = symbol else { return 1 };
        if let Some(&known) = self.counts.get(&(lhs, from, to)) {
            return known;
        }
        self.counts.insert((lhs, from, to), ENDLESS);
        let rules = self.rules;
        let total =
            rules.of(lhs).iter().fold(0u128, |sum, &id| sum.saturating_add(self.ways(&rules[id].rhs, from, to)));
        self.counts.insert((lhs, from, to), total);
        total
    }
}
