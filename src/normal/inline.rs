//! Writes nonterminals that have one short rule out where they are used. Trees stay one for one.

use super::Rewritten;
use crate::grammar::{Rule, Symbol};

const MAX_EXPANSION: usize = 16;

impl Rewritten {
    /// Inlines those whose expansion is `wanted`, and drops their rules. Every rule must derive a word.
    pub fn inlined(&self, wanted: impl Fn(&[Symbol]) -> bool) -> Self {
        let rules = &self.rules;
        let mut expansions: Vec<Option<Vec<Symbol>>> = vec![None; rules.nonterminal_count()];
        let expand = |symbols: &[Symbol], expansions: &[Option<Vec<Symbol>>]| -> Vec<Symbol> {
            let expansion = |symbol: &Symbol| expansions[symbol.nonterminal()?.index()].as_deref();
            symbols
                .iter()
                .flat_map(|symbol| expansion(symbol).unwrap_or(std::slice::from_ref(symbol)))
                .copied()
                .collect()
        };
        // In this order the parts of an only rule come before its left side.
        for lhs in rules.productive_rounds().concat().into_iter().filter(|&lhs| lhs != rules.start) {
            if let &[only] = rules.of(lhs) {
                let expansion = expand(&rules[only].rhs, &expansions);
                expansions[lhs.index()] = (expansion.len() <= MAX_EXPANSION && wanted(&expansion)).then_some(expansion);
            }
        }
        let Self { rules: kept, origins } = self.retain(|rule| expansions[rule.lhs.index()].is_none());
        let list = kept.list().iter().map(|rule| Rule { lhs: rule.lhs, rhs: expand(&rule.rhs, &expansions) }).collect();
        Self { rules: kept.with_rules(list), origins }
    }
}
