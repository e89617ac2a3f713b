//! The passes `productive` and `reachable`.

use super::Rewritten;
use super::draft::Draft;
use crate::grammar::Grammar;

impl Rewritten {
    /// Drops the rules that derive no word.
    pub fn productive(&self) -> Self {
        let productive = self.rules.productive();
        self.retain(|rule| rule.used().all(|used| productive[used.index()]))
    }

    /// Drops the rules that the start never reaches.
    pub fn reachable(&self) -> Self {
        let reachable = self.rules.reachable();
        self.retain(|rule| reachable[rule.lhs.index()])
    }

    /// Keeps just the rules that occur in some parse tree.
    pub fn trimmed(&self) -> Self {
        self.productive().reachable()
    }
}

pub(super) fn productive(grammar: &Grammar) -> Draft<'_> {
    let mut draft = Draft::new(grammar, Rewritten::new(grammar.rules()).productive().rules.list().to_vec());
    draft.kept = grammar.rules().productive();
    draft
}

pub(super) fn reachable(grammar: &Grammar) -> Draft<'_> {
    let mut draft = Draft::new(grammar, Rewritten::new(grammar.rules()).reachable().rules.list().to_vec());
    draft.kept = grammar.rules().reachable();
    draft.drops_terminals = true;
    draft
}
