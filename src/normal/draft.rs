//! What a pass makes of a grammar, before it is a grammar again.

use fixedbitset::FixedBitSet;

use crate::grammar::{Grammar, GrammarBuilder, Nonterminal, Rule, Rules, Symbol};
use crate::support::{Budget, Result};

/// New rules over an old grammar's symbols and some fresh nonterminals, which are numbered after the old ones.
pub(super) struct Draft<'a> {
    old: &'a Grammar,
    fresh: Vec<String>,
    pub start: Nonterminal,
    pub list: Vec<Rule>,
    /// The old nonterminals that stay. The start always does.
    pub kept: FixedBitSet,
    /// Whether terminals that no rule holds leave the alphabet.
    pub drops_terminals: bool,
}

impl<'a> Draft<'a> {
    /// All symbols of `old`, with `list` for rules.
    pub fn new(old: &'a Grammar, list: Vec<Rule>) -> Self {
        let (start, kept) = (old.rules().start, old.rules().set_of(old.rules().nonterminals()));
        Self { old, fresh: Vec::new(), start, list, kept, drops_terminals: false }
    }

    pub fn add_nonterminal(&mut self, name: String) -> Nonterminal {
        self.fresh.push(name);
        Nonterminal::new(self.old.rules().nonterminal_count() + self.fresh.len() - 1)
    }

    /// The start comes first, and each nonterminal's rules stand together.
    pub fn finish(self, budget: &Budget) -> Result<Grammar> {
        let old_count = self.old.rules().nonterminal_count();
        let rules = Rules::new(self.start, self.old.rules().terminal_count, old_count + self.fresh.len(), self.list);
        let stays =
            |other: &Nonterminal| *other != self.start && (other.index() >= old_count || self.kept[other.index()]);
        let order: Vec<_> = std::iter::once(self.start).chain(rules.nonterminals().filter(stays)).collect();

        let mut builder = GrammarBuilder::default();
        let mut twins = vec![self.start; rules.nonterminal_count()];
        for &nonterminal in &order {
            twins[nonterminal.index()] = match nonterminal.index().checked_sub(old_count) {
                Some(fresh) => builder.nonterminal(&self.fresh[fresh]),
                None => builder.nonterminal_like(self.old.nonterminal(nonterminal)),
            };
        }
        let mut terminal_twins: Vec<_> = (rules.terminals())
            .map(|terminal| (!self.drops_terminals).then(|| builder.terminal_like(self.old.terminal(terminal))))
            .collect();
        for rule in order.iter().flat_map(|&lhs| rules.of(lhs)).map(|&id| &rules[id]) {
            budget.spend(32 + rule.rhs.len())?;
            let twin = |&symbol| match symbol {
                Symbol::Nonterminal(used) => Symbol::from(twins[used.index()]),
                Symbol::Terminal(terminal) => Symbol::from(
                    *terminal_twins[terminal.index()]
                        .get_or_insert_with(|| builder.terminal_like(self.old.terminal(terminal))),
                ),
            };
            let rhs = rule.rhs.iter().map(twin).collect();
            builder.rule(twins[rule.lhs.index()], rhs, None);
        }
        Ok(builder.finish(twins[self.start.index()]))
    }
}
