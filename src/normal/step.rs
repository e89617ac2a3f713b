//! One pass applied to one grammar: what changed, and the working that a teacher would write.

use rustc_hash::FxHashSet;

use super::Pass;
use crate::grammar::{Grammar, Rounds, Rule, RuleId, Symbol};

#[derive(Debug, Clone)]
pub(crate) struct Step {
    pub pass: Pass,
    pub before: Grammar,
    pub after: Grammar,
}

impl Step {
    /// The set that the pass grows, if it grows one, in the nonterminals of `before`.
    pub fn rounds(&self) -> Option<Rounds> {
        let rules = self.before.rules();
        match self.pass {
            Pass::Productive => Some(rules.productive_rounds()),
            Pass::Reachable => Some(rules.reachable_rounds()),
            Pass::Del => Some(rules.nullable_rounds()),
            _ => None,
        }
    }

    /// The rules of `after` that are new.
    pub fn added(&self) -> Vec<RuleId> {
        only_in(&self.after, &self.before)
    }

    /// The rules of `before` that are gone.
    pub fn removed(&self) -> Vec<RuleId> {
        only_in(&self.before, &self.after)
    }
}

fn only_in(grammar: &Grammar, other: &Grammar) -> Vec<RuleId> {
    /// Numbers differ from grammar to grammar, and names do not.
    fn by_names<'a>(grammar: &'a Grammar, rule: &Rule) -> Vec<(bool, &'a str)> {
        let symbols = std::iter::once(Symbol::from(rule.lhs)).chain(rule.rhs.iter().copied());
        symbols.map(|symbol| (symbol.terminal().is_some(), grammar.name(symbol))).collect()
    }
    let shared: FxHashSet<_> = other.rules().list().iter().map(|rule| by_names(other, rule)).collect();
    grammar.rules().iter().filter(|(_, rule)| !shared.contains(&by_names(grammar, rule))).map(|(id, _)| id).collect()
}
