//! Finds terminals that work as brackets, and gives what stands between them a nonterminal.
//!
//! If two terminals are balanced in every rule, a word alone says which of them match. So any two
//! trees of the word agree on where each pair's **content** begins and ends, and all that matters
//! about the tokens inside is which contents derive them. Both the search and the proof rest on that.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::grammar::{Nonterminal, Rule, Rules, Symbol, Terminal};
use crate::normal::Rewritten;

/// Each pair costs a pass over the rules.
const MAX_CANDIDATES: usize = 24;

#[derive(Debug)]
pub(super) struct Bracketed {
    /// Contents are numbered after the other nonterminals, and each has one rule.
    pub rules: Rewritten,
    /// For each pair of brackets, its contents.
    pub families: Vec<Vec<Nonterminal>>,
}

impl Bracketed {
    pub fn new(source: &Rewritten) -> Self {
        // A bracket may hide in a rule of its own, as in `block_begin: '{'`.
        let flat = source.inlined(|_| true).rules;
        let mut pairs = candidates(&flat);
        pairs.retain(|&[open, close]| flat.list().iter().all(|rule| is_balanced(&rule.rhs, open, close)));
        let source = source.inlined(|symbols| pairs.iter().any(|&[open, close]| !is_balanced(symbols, open, close)));
        let (mut list, mut origins) = (source.rules.list().to_vec(), source.origins.clone());
        let mut count = source.rules.nonterminal_count();
        let mut families = Vec::new();
        for [open, close] in pairs {
            // Pairs that cross each other cannot both be used.
            if !list.iter().all(|rule| is_balanced(&rule.rhs, open, close)) {
                continue;
            }
            let first = count;
            let mut contents: FxHashMap<Vec<Symbol>, Nonterminal> = FxHashMap::default();
            for index in 0..list.len() {
                let (mut rhs, mut starts) = (Vec::new(), Vec::new());
                for symbol in std::mem::take(&mut list[index].rhs) {
                    if let Some(start) = starts.pop_if(|_| symbol == close) {
                        let content = *contents.entry(rhs.split_off(start)).or_insert_with_key(|inside| {
                            let lhs = Nonterminal::new(count);
                            count += 1;
                            list.push(Rule { lhs, rhs: inside.clone() });
                            origins.push(origins[index]);
                            lhs
                        });
                        rhs.push(content.into());
                    }
                    rhs.push(symbol);
                    starts.extend((symbol == open).then_some(rhs.len()));
                }
                list[index].rhs = rhs;
            }
            families.push((first..count).map(Nonterminal::new).collect());
        }
        let rules = Rules::new(source.rules.start, source.rules.terminal_count, count, list);
        Self { rules: Rewritten { rules, origins }, families }
    }
}

/// Pairs of terminals that occur equally often in the same rules, the most used first.
fn candidates(rules: &Rules) -> Vec<[Symbol; 2]> {
    let mut occurrences = vec![(Vec::new(), 0); rules.terminal_count];
    for (id, rule) in rules.iter() {
        for (at, terminal) in rule.rhs.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.terminal()?))) {
            let (in_rules, first_place) = &mut occurrences[terminal.index()];
            *first_place = if in_rules.is_empty() { at } else { *first_place };
            in_rules.push(id);
        }
    }
    let used = rules.terminals().filter(|terminal| !occurrences[terminal.index()].0.is_empty());
    let sorted: Vec<Terminal> = used.sorted_by_key(|terminal| &occurrences[terminal.index()]).collect();
    let alike = sorted.chunk_by(|one, other| occurrences[one.index()].0 == occurrences[other.index()].0);
    let pairs = alike.flat_map(|group| group.iter().zip(group.iter().rev()).take(group.len() / 2));
    let pairs = pairs.sorted_by_key(|(open, _)| std::cmp::Reverse(occurrences[open.index()].0.len()));
    pairs.take(MAX_CANDIDATES).map(|(&open, &close)| [open.into(), close.into()]).collect()
}

fn is_balanced(symbols: &[Symbol], open: Symbol, close: Symbol) -> bool {
    let deeper =
        |depth: usize, &symbol| (depth + usize::from(symbol == open)).checked_sub(usize::from(symbol == close));
    symbols.iter().try_fold(0, deeper) == Some(0)
}
