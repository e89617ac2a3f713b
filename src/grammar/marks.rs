//! What an ANTLR grammar says of its rules, beside their symbols.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Nonterminal, RuleId};

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Marks {
    /// The operators of left-recursive nonterminals. Their other rules are primaries.
    pub operators: FxHashMap<RuleId, Operator>,
    /// The helper for `EOF`. It derives ε, but only at the end of the input.
    pub end: Option<Nonterminal>,
    /// The rules that hold a predicate, which may rule their trees out.
    pub guarded: FixedBitSet,
    /// Missing if ANTLR would refuse the grammar.
    pub decisions: Option<Decisions>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Operator {
    pub fixity: Fixity,
    /// From 1. A higher one binds tighter.
    pub level: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Fixity {
    Prefix,
    Suffix,
    /// Between two operands, and associating to the left.
    Left,
    Right,
}

impl Fixity {
    pub fn has_left_operand(self) -> bool {
        self != Self::Prefix
    }

    pub fn has_right_operand(self) -> bool {
        self != Self::Suffix
    }
}

/// The order in which a parser tries its choices, from left to right.
///
/// A nonterminal with left-recursive rules is a loop to that parser. After a rule that is not left-recursive it
/// decides again and again whether to go round, and by which rule, or to leave.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Decisions {
    /// By rule.
    pub options: Vec<Decision>,
    /// The loops that are left as soon as they can be. All others go round as long as they can.
    pub non_greedy: FixedBitSet,
}

/// One option of a decision. The lowest rank is tried first, and ranks count from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Decision {
    /// Taken before the rule's first symbol.
    Begin(u32),
    /// Taken after its first symbol, which is the loop so far.
    GoRound(u32),
}

impl Decisions {
    /// The rank of leaving the nonterminal.
    pub fn exit(&self, nonterminal: Nonterminal) -> u32 {
        if self.non_greedy.contains(nonterminal.index()) { 0 } else { u32::MAX }
    }
}
