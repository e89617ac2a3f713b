//! The user's grammar after some edits.

use std::sync::Arc;

use itertools::Itertools;

use super::names::{Label, Role};
use crate::grammar::{Grammar, GrammarBuilder, Nonterminal, NonterminalInfo, RuleId, Rules, Symbol, Terminal};

/// Useful rules, none of them twice, over the user's terminals.
#[derive(Debug, Clone)]
pub(super) struct Version {
    pub user: Grammar,
    pub rules: Rules,
    /// By nonterminal. Each has a name.
    pub labels: Vec<Label>,
}

impl Version {
    pub fn name(&self, nonterminal: Nonterminal) -> &str {
        self.labels[nonterminal.index()].name.as_deref().unwrap_or_default()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.rules.nonterminals().map(|own| self.name(own))
    }

    pub fn symbol_name(&self, symbol: Symbol) -> &str {
        symbol.nonterminal().map_or_else(|| self.user.name(symbol), |own| self.name(own))
    }

    pub fn find(&self, name: &str) -> Option<Nonterminal> {
        self.rules.nonterminals().find(|&own| self.name(own) == name)
    }

    /// Whether a name means one nonterminal here and in a `later` version. An edit can take a nonterminal away and give
    /// its name to a new one. A label that is handed on shares its text, and a new label has its own.
    pub fn hands_on(&self, name: &str, later: &Self) -> bool {
        let text = |version: &Self| version.labels[version.find(name)?.index()].name.clone();
        text(self).zip(text(later)).is_some_and(|(one, other)| Arc::ptr_eq(&one, &other))
    }

    /// The user's rule that this is, or is a copy of.
    pub fn users_rule(&self, rule: RuleId) -> Option<RuleId> {
        let source = |own: Nonterminal| self.labels[own.index()].source;
        let as_written = |&symbol: &Symbol| symbol.nonterminal().map_or(symbol, |used| source(used).into());
        let (rule, written) = (&self.rules[rule], self.user.rules());
        let rhs = rule.rhs.iter().map(as_written).collect_vec();
        written.of(source(rule.lhs)).iter().copied().find(|&id| written[id].rhs == rhs)
    }

    pub fn new_names(&self) -> usize {
        self.labels.iter().filter(|label| label.role != Role::Own).count()
    }

    /// The rules and their symbols.
    pub fn size(&self) -> usize {
        self.rules.list().iter().map(|rule| 1 + rule.rhs.len()).sum()
    }

    pub fn mirrored(&self) -> Self {
        Self { rules: self.rules.mirrored(), ..self.clone() }
    }

    /// All symbols and rules keep their numbers.
    pub fn grammar(&self) -> Grammar {
        self.grammar_over(self.rules.terminals())
    }

    /// The same without the terminals that no rule has.
    pub fn grammar_to_keep(&self) -> Grammar {
        let symbols = self.rules.list().iter().flat_map(|rule| &rule.rhs);
        self.grammar_over(symbols.filter_map(|symbol| symbol.terminal()).sorted().dedup())
    }

    fn grammar_over(&self, terminals: impl Iterator<Item = Terminal>) -> Grammar {
        let mut builder = GrammarBuilder::with_capacity(self.rules.len());
        let mut twins = vec![Terminal::UNKNOWN; self.rules.terminal_count];
        for terminal in terminals {
            twins[terminal.index()] = builder.terminal_like(self.user.terminal(terminal));
        }
        for (own, label) in self.rules.nonterminals().zip(&self.labels) {
            let is_helper = label.role == Role::Own && self.user.is_helper(label.source);
            builder.nonterminal_like(&NonterminalInfo { name: self.name(own).to_owned(), is_helper });
        }
        for rule in self.rules.list() {
            let twin = |&symbol: &Symbol| symbol.terminal().map_or(symbol, |token| twins[token.index()].into());
            builder.rule_or_repeat(rule.lhs, rule.rhs.iter().map(twin).collect(), None);
        }
        builder.finish(self.rules.start)
    }
}
