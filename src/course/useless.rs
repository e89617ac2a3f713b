//! Why a symbol is in no parse tree.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::grammar::{Nonterminal, RuleId, Rules, Symbol};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Useless {
    DerivesNoWord,
    NeverReached,
    /// Both of the above.
    Both,
    /// Every way to it passes a rule such as `rule`, whose `blocker` derives no word.
    OnlyBeside {
        rule: RuleId,
        blocker: Nonterminal,
    },
}

/// The useless nonterminals and then the useless terminals. `trimmed` holds the rules of parse trees.
pub(super) fn useless_symbols(rules: &Rules, trimmed: &Rules, productive: &FixedBitSet) -> Vec<(Symbol, Useless)> {
    let useful: rustc_hash::FxHashSet<Symbol> =
        trimmed.list().iter().flat_map(|rule| rule.rhs.iter().copied().chain([rule.lhs.into()])).collect();
    let reached = last_blocks(rules, productive);
    let symbols = rules.nonterminals().map(Symbol::from).chain(rules.terminals().map(Symbol::from));
    let why = |symbol: Symbol| match (symbol.terminal().is_some() || symbol.is_in(productive), reached.get(&symbol)) {
        (false, None) => Some(Useless::Both),
        (false, Some(_)) => Some(Useless::DerivesNoWord),
        (true, None) => Some(Useless::NeverReached),
        (true, Some(&block)) => block,
    };
    symbols.filter(|symbol| !useful.contains(symbol)).filter_map(|symbol| Some((symbol, why(symbol)?))).collect()
}

/// For each reachable symbol, the last rule on a shortest way to it that derives no word, if there is one.
fn last_blocks(rules: &Rules, productive: &FixedBitSet) -> FxHashMap<Symbol, Option<Useless>> {
    let mut blocks = FxHashMap::from_iter([(rules.start.into(), None)]);
    let mut open = VecDeque::from([(rules.start, None)]);
    while let Some((lhs, block_above)) = open.pop_front() {
        for &rule in rules.of(lhs) {
            let blocker = rules[rule].used().find(|used| !productive[used.index()]);
            let block = blocker.map(|blocker| Useless::OnlyBeside { rule, blocker }).or(block_above);
            for &symbol in &rules[rule].rhs {
                blocks.entry(symbol).or_insert_with(|| {
                    open.extend(symbol.nonterminal().map(|used| (used, block)));
                    block
                });
            }
        }
    }
    blocks
}
