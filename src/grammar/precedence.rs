//! The precedence declarations of a yacc grammar, as written.

use super::{RuleId, Terminal};
use crate::support::Place;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    NonAssociative,
    /// `%precedence`: a rank that leaves conflicts within itself unresolved.
    Unspecified,
}

impl Associativity {
    pub fn of_directive(directive: &str) -> Option<Self> {
        let all = [Self::Left, Self::Right, Self::NonAssociative, Self::Unspecified];
        all.into_iter().find(|associativity| associativity.directive() == directive)
    }

    pub fn directive(self) -> &'static str {
        match self {
            Self::Left => "%left",
            Self::Right => "%right",
            Self::NonAssociative => "%nonassoc",
            Self::Unspecified => "%precedence",
        }
    }
}

/// One declaration, such as `%left '+' '-'`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Level {
    pub associativity: Associativity,
    /// The tokens that it lists, for messages; some may occur only after `%prec`.
    pub names: Vec<String>,
    pub place: Option<Place>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Precedence {
    /// From the loosest to the tightest.
    pub levels: Vec<Level>,
    /// Whether the file asks for an LR(1) table (`lr.type`) in place of LALR(1).
    pub uses_lr1: bool,
    pub(super) terminal_levels: Vec<Option<usize>>,
    pub(super) rule_levels: Vec<Option<usize>>,
}

impl Precedence {
    /// An index into `levels`. The end of input, numbered after all terminals, has none.
    pub fn of_terminal(&self, terminal: Terminal) -> Option<usize> {
        self.terminal_levels.get(terminal.index()).copied().flatten()
    }

    /// An index into `levels`: that of the rule's `%prec`, else of its last terminal.
    pub fn of_rule(&self, rule: RuleId) -> Option<usize> {
        self.rule_levels.get(rule.index()).copied().flatten()
    }
}
