//! The passes `productive` and `reachable`, on rules without names.

use super::Rewritten;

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
