//! The rules of a grammar with a lexer or with ANTLR's marks, with just the trees that those allow.

use itertools::Itertools;

use super::Rewritten;
use crate::grammar::{First, Follow, Grammar, Marks, Rule, Terminal};
use crate::support::{Budget, Result};

impl Grammar {
    /// Whether its bare rules have trees that it has not, by precedence or by the place of `EOF`.
    pub(crate) fn is_restricted(&self) -> bool {
        self.has_precedence() || self.has_inner_end()
    }

    /// The tokens that the author's rules wait for, and that no text gives.
    pub(crate) fn impossible_tokens(&self) -> Vec<&str> {
        let tokens = self.rules().list().iter().flat_map(|rule| self.impossible_tokens_of(rule));
        tokens.unique().map(|token| self.name(token)).collect()
    }

    fn impossible_tokens_of(&self, rule: &Rule) -> impl Iterator<Item = Terminal> {
        let lexing = self.lexing().filter(|lexing| !lexing.is_open);
        let tokens = rule.rhs.iter().filter_map(|symbol| symbol.terminal());
        tokens.filter(move |token| lexing.is_some_and(|lexing| lexing.unmade[token.index()]))
    }

    pub(crate) fn has_inner_end(&self) -> bool {
        self.marks().end.is_some() && Rewritten::new(self.rules()).trimmed().has_inner_end(self)
    }
}

impl Rewritten {
    /// The useful rules, with no token that the lexer cannot make, with the precedence of operators written in, and
    /// with `EOF` only at the end. For a grammar with none of these, they are just the useful rules.
    pub fn restricted(grammar: &Grammar, budget: &Budget) -> Result<Self> {
        let Marks { operators, end, .. } = grammar.marks();
        let mut kept = Self::of_possible_tokens(grammar).trimmed();
        let inner_end = end.filter(|_| kept.has_inner_end(grammar));
        if !operators.is_empty() {
            kept = kept.layered(operators, budget)?.trimmed();
        }
        if let Some(end) = inner_end {
            kept = kept.with_end_last(end, budget)?.trimmed();
        }
        let has_copies = kept.rules.nonterminal_count() > grammar.rules().nonterminal_count();
        if has_copies { kept.merged(budget) } else { Ok(kept) }
    }

    /// The rules whose tokens can all occur.
    pub fn of_possible_tokens(grammar: &Grammar) -> Self {
        Self::new(grammar.rules()).retain(|rule| grammar.impossible_tokens_of(rule).next().is_none())
    }

    /// Whether these rules, which have the grammar's symbols, may put a token after `EOF`.
    fn has_inner_end(&self, grammar: &Grammar) -> bool {
        let Some(end) = grammar.marks().end else { return false };
        let budget = Budget::default();
        let follow = First::new(&self.rules, &budget).and_then(|first| Follow::new(&self.rules, &first, &budget));
        follow.map_or(true, |follow| follow.sets.ones(end.index()).any(|token| token < self.rules.terminal_count))
    }
}
