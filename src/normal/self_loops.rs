//! The pass `self-loops`: drops each rule A → A.
//!
//! Such a rule changes no sentential form, so the language stays. Longer cycles, such as A → B → A, are
//! left to `unit`. `S → S | a` becomes `S → a`.

use super::draft::Draft;
use crate::grammar::{Grammar, Rule};

impl Rule {
    /// Whether this is A → A.
    pub(crate) fn is_self_loop(&self) -> bool {
        self.unit_target() == Some(self.lhs)
    }
}

pub(super) fn self_loops(grammar: &Grammar) -> Draft<'_> {
    Draft::new(grammar, grammar.rules().list().iter().filter(|rule| !rule.is_self_loop()).cloned().collect())
}
