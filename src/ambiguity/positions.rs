//! The position graph: the places in the rules where a walker can stand, and the moves between them.
//!
//! A position is a rule with a dot in it. From before a nonterminal a walker can enter one of its
//! rules, and from the end of a rule it can return to a position just after its left side.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::brackets::Bracketed;
use crate::grammar::{First, Nonterminal, RuleId, Rules, Symbol};
use crate::support::{Budget, Lists, Result, reached_from};

/// What all walks on some rules share.
pub(super) struct PositionGraph {
    pub rules: Rules,
    first: First,
    /// The contents of brackets. A walker passes one like a token, and never enters it.
    contents: FixedBitSet,
    /// The pairs of different contents that may have a word in common, the lesser first.
    meeting: FxHashSet<[Nonterminal; 2]>,
    /// By nonterminal: the positions just after it.
    returns: Lists<(RuleId, u32)>,
    /// By nonterminal: those that a walker in one of its rules can enter.
    entries: Lists<u32>,
}

impl PositionGraph {
    /// The rules must have no cycle, and no nonterminal may be empty in two ways. No contents meet yet.
    pub fn new(bracketed: &Bracketed, budget: &Budget) -> Result<Self> {
        let rules = bracketed.rules.rules.clone();
        let contents = rules.set_of(bracketed.families.concat());
        let (mut returns, mut entries) = (Vec::new(), Vec::new());
        for (id, rule) in rules.iter() {
            for (at, symbol) in rule.rhs.iter().enumerate() {
                let Some(used) = symbol.nonterminal() else { continue };
                returns.push((used.index(), (id, at as u32 + 1)));
                if !contents[used.index()] {
                    entries.push((rule.lhs.index(), used.index() as u32));
                }
            }
        }
        Ok(Self {
            first: First::new(&rules, budget)?,
            contents,
            meeting: FxHashSet::default(),
            returns: Lists::grouped(rules.nonterminal_count(), returns),
            entries: Lists::grouped(rules.nonterminal_count(), entries),
            rules,
        })
    }

    pub fn is_content(&self, nonterminal: Nonterminal) -> bool {
        self.contents[nonterminal.index()]
    }

    pub fn is_nullable(&self, symbol: impl Into<Symbol>) -> bool {
        symbol.into().is_in(&self.first.nullable)
    }

    /// The positions just after the nonterminal, each as a rule and its dot.
    pub fn positions_after(&self, nonterminal: Nonterminal) -> &[(RuleId, u32)] {
        &self.returns[nonterminal.index()]
    }

    /// The nonterminals that a walker can be in while it is inside `root`, which is one of them.
    pub fn descendants(&self, root: Nonterminal) -> FixedBitSet {
        reached_from(&self.entries, [root.index()])
    }

    /// Records that two contents may have a word in common.
    pub fn let_meet(&mut self, [one, other]: [Nonterminal; 2]) {
        self.meeting.insert([one.min(other), one.max(other)]);
    }

    /// Whether the symbols are the same, or are contents that meet.
    pub fn can_pass_together(&self, one: Symbol, other: Symbol) -> bool {
        match (one, other) {
            _ if one == other => true,
            (Symbol::Nonterminal(one), Symbol::Nonterminal(other)) => {
                self.meeting.contains(&[one.min(other), one.max(other)])
            }
            _ => false,
        }
    }

    /// False if walkers before these symbols cannot agree on the next token.
    pub fn may_agree(&self, one: Symbol, other: Symbol) -> bool {
        // After a symbol that is empty, the token comes from beyond it.
        self.is_nullable(one) || self.is_nullable(other) || self.first.can_begin_alike(one, other)
    }
}
