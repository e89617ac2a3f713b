//! Rules that remember where they came from.

use crate::grammar::{Rule, RuleId, Rules};

/// Rules made from other rules, tree for tree.
#[derive(Debug, Clone)]
pub(crate) struct Rewritten {
    pub rules: Rules,
    /// For each rule, the first grammar's rule that it stands for or is a piece of.
    pub origins: Vec<RuleId>,
}

impl Rewritten {
    pub fn new(rules: &Rules) -> Self {
        Self { rules: rules.clone(), origins: rules.iter().map(|(id, _)| id).collect() }
    }

    /// Keeps the rules that pass `test`. Symbols keep their numbers.
    pub fn retain(&self, test: impl Fn(&Rule) -> bool) -> Self {
        let kept = self.rules.list().iter().zip(&self.origins).filter(|(rule, _)| test(rule));
        let (list, origins) = kept.map(|(rule, &origin)| (rule.clone(), origin)).unzip();
        Self { rules: self.rules.with_rules(list), origins }
    }
}
