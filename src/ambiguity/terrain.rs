//! The rules as a pair of walkers sees them: where each can go, and what they can pass together.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::brackets::Bracketed;
use crate::grammar::{First, Nonterminal, RuleId, Rules, Symbol};
use crate::support::{Budget, Lists, Result};

/// What all walks on some rules share.
pub(super) struct Terrain {
    pub rules: Rules,
    first: First,
    pub is_content: FixedBitSet,
    /// The pairs of different contents that may have a word in common, the lesser first.
    pub meeting: FxHashSet<[Nonterminal; 2]>,
    /// By nonterminal: the places just after it.
    pub returns: Lists<(RuleId, u32)>,
    /// By nonterminal: those that a walker in it can enter.
    pub entries: Lists<u32>,
}

impl Terrain {
    /// The rules must have no cycle, and no nonterminal may be empty in two ways.
    pub fn new(bracketed: &Bracketed, budget: &Budget) -> Result<Self> {
        let rules = bracketed.rules.rules.clone();
        let is_content = rules.set_of(bracketed.families.concat());
        let uses = || {
            let symbols = rules
                .iter()
                .flat_map(|(id, rule)| (1..).zip(&rule.rhs).map(move |(after, symbol)| (id, after, symbol)));
            symbols.filter_map(|(id, after, symbol)| Some((id, after, symbol.nonterminal()?.index())))
        };
        let count = rules.nonterminal_count();
        let returns = Lists::grouped(count, uses().map(|(id, after, used)| (used, (id, after))));
        let entered = uses().filter(|&(.., used)| !is_content[used]);
        let entries = Lists::grouped(count, entered.map(|(id, _, used)| (rules[id].lhs.index(), used as u32)));
        Ok(Self {
            first: First::new(&rules, budget)?,
            rules,
            is_content,
            meeting: FxHashSet::default(),
            returns,
            entries,
        })
    }

    pub fn can_pass_together(&self, symbols: [Symbol; 2]) -> bool {
        match symbols {
            [one, other] if one == other => true,
            [Symbol::Nonterminal(one), Symbol::Nonterminal(other)] => {
                self.meeting.contains(&[one.min(other), one.max(other)])
            }
            _ => false,
        }
    }

    pub fn can_skip(&self, symbol: Symbol) -> bool {
        symbol.is_in(&self.first.nullable) && !symbol.is_in(&self.is_content)
    }

    /// False if walkers before these symbols cannot agree on the next token.
    pub fn may_agree(&self, symbols: [Symbol; 2]) -> bool {
        let first = &self.first.sets;
        match symbols {
            _ if symbols.iter().any(|symbol| symbol.is_in(&self.first.nullable)) => true,
            [Symbol::Terminal(one), Symbol::Terminal(other)] => one == other,
            [Symbol::Terminal(token), Symbol::Nonterminal(used)]
            | [Symbol::Nonterminal(used), Symbol::Terminal(token)] => first.contains(used.index(), token.index()),
            [Symbol::Nonterminal(one), Symbol::Nonterminal(other)] => {
                first.row(one.index()).iter().zip(first.row(other.index())).any(|(one, other)| one & other != 0)
            }
        }
    }
}
