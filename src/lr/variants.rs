//! The ways in which a nonterminal behaves, depending on the state in which its phrase begins.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::automaton::State;
use super::resolve::Resolved;
use super::table::Action;
use crate::grammar::{Nonterminal, RuleId, Symbol};
use crate::support::{BitMatrix, Budget, Lists, Result, coarsest_partition};

/// A rule whose shifts are all allowed.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Alternative {
    pub rule: RuleId,
    /// An index into [`Variants::bans`]: the tokens on which it may not be reduced.
    pub ban: usize,
    /// The variant of each nonterminal in the rule.
    pub parts: Vec<u32>,
}

pub(super) struct Variants {
    pub start: u32,
    pub alternatives: Vec<Vec<Alternative>>,
    pub bans: IndexSet<FixedBitSet, FxBuildHasher>,
    /// By variant: the bans that can meet the token after its phrase.
    pub trailing_bans: BitMatrix,
}

impl Variants {
    /// Begins with a variant for each goto of the table, and merges those that behave alike.
    pub fn new(resolved: &Resolved, nullable: &FixedBitSet, budget: &Budget) -> Result<Self> {
        let (automaton, rules) = (&resolved.table.automaton, resolved.table.rules());
        let no_tokens = FixedBitSet::with_capacity(rules.terminal_count + 1);
        let mut banned: FxHashMap<(State, RuleId), FixedBitSet> = FxHashMap::default();
        for (&(state, token), removals) in &resolved.removals {
            for removal in removals {
                if let Action::Reduce(rule) = removal.action {
                    banned.entry((state, rule)).or_insert_with(|| no_tokens.clone()).insert(token.index());
                }
            }
        }
        let mut bans = IndexSet::from_iter([no_tokens]);
        let mut alternative = |mut state: State, rule: RuleId| {
            let mut parts = Vec::new();
            for &symbol in &rules[rule].rhs {
                match symbol {
                    Symbol::Terminal(token) if !resolved.allows(state, token, Action::Shift) => return None,
                    Symbol::Terminal(_) => {}
                    Symbol::Nonterminal(used) => parts.push(automaton.goto_index(state, used) as u32),
                }
                state = automaton.next(state, symbol)?;
            }
            let ban = banned.get(&(state, rule)).map_or(0, |tokens| bans.insert_full(tokens.clone()).0);
            Some(Alternative { rule, ban, parts })
        };

        let mut by_goto: Vec<Vec<Alternative>> = Vec::new();
        let mut shapes: IndexSet<(Nonterminal, Vec<(RuleId, usize)>), FxBuildHasher> = IndexSet::default();
        let (mut shape_of, mut parts_of, mut bytes) = (Vec::new(), Lists::default(), 0);
        for (state, gotos) in automaton.gotos.iter().enumerate() {
            for &(lhs, _) in gotos {
                budget.spend(32 * rules.of(lhs).len())?;
                bytes += 2 * size_of::<Alternative>() * rules.of(lhs).len();
                budget.hold(bytes)?;
                let alive: Vec<_> =
                    rules.of(lhs).iter().filter_map(|&rule| alternative(state as State, rule)).collect();
                shape_of
                    .push(shapes.insert_full((lhs, alive.iter().map(|one| (one.rule, one.ban)).collect())).0 as u32);
                parts_of.push(alive.iter().flat_map(|one| one.parts.iter().copied()));
                by_goto.push(alive);
            }
        }
        let signature =
            |goto: usize, classes: &[u32]| parts_of[goto].iter().map(|&part| classes[part as usize]).collect();
        let variant_of = coarsest_partition(shape_of, signature, budget)?;

        let mut alternatives = Vec::new();
        for (goto, mut alive) in by_goto.into_iter().enumerate() {
            if variant_of[goto] as usize == alternatives.len() {
                alive.iter_mut().flat_map(|one| &mut one.parts).for_each(|part| *part = variant_of[*part as usize]);
                alternatives.push(alive);
            }
        }
        let mut trailing_bans = BitMatrix::new(alternatives.len(), bans.len(), budget)?;
        let mut includes = Vec::new();
        for (variant, one) in
            alternatives.iter().enumerate().flat_map(|(variant, all)| all.iter().map(move |one| (variant, one)))
        {
            trailing_bans.insert(variant, one.ban);
            for (symbol, &part) in rules[one.rule].rhs.iter().rev().zip(one.parts.iter().rev()) {
                includes.extend(symbol.nonterminal().map(|_| (variant, part)));
                if !symbol.is_in(nullable) {
                    break;
                }
            }
        }
        trailing_bans.close(&Lists::grouped(alternatives.len(), includes), budget)?;
        Ok(Self { start: variant_of[automaton.goto_index(0, rules.start)], alternatives, bans, trailing_bans })
    }
}
