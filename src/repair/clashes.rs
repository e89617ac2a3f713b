//! The pairs of rules that compete for an operand or for an ending, and bans that settle them and lose no word.
//!
//! A **clash** is between a rule q, `α X`, that ends in an operand, and a rule p. It is settled in one of four ways.
//! Each bans a pattern, and has a move that turns a tree with that pattern into another tree of the same word. C is a
//! piece of a spine, perhaps empty.
//!
//! | settled by | p is | the pattern | becomes | which is a tree, because |
//! | --- | --- | --- | --- | --- |
//! | shifting | `E β` | `p(C[q(α, X)], β)` | `C[q(α, p(X, β))]` | p is a rule of E, and X is or always ends in an E |
//! | reducing | `X β` | `q(α, C[p(X, β)])` | `C[p(q(α, X), β)]` | q is a rule of X |
//! | the nearest | `α X γ` | `p(α, C[q(α, X)], γ)` | `q(α, C[p(α, X, γ)])` | both are rules of one nonterminal |
//! | the infix | `- X`, and q is `X X` | `q(X, C[p(X)])` | `X - C[X]` | X has the rule `X - X` |
//!
//! # Why no word is lost
//!
//! The moves end. The fourth takes a node away. The third gives γ to a node that begins later, and no other move takes
//! it back. The first two keep each rule with its own leaves, and change the first action in which a shift-reduce
//! parser would tell the two trees apart to the one that was chosen for that pair of rules. So every word has a tree
//! with no banned pattern, whatever is chosen for each pair.
//!
//! A nonterminal whose only use is a unit rule counts as a part of its user. So `E → Sum | a, Sum → E + E` is as
//! `E → E + E | a`.

use itertools::Itertools;

use super::bans::{Ban, Edge, Spines};
use crate::grammar::{Nonterminal, RuleId, Rules, Symbol};
use crate::support::{Budget, Lists, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Clash {
    /// q, whose last operand is in dispute.
    pub open: RuleId,
    /// p, which could go on with that operand.
    pub rival: RuleId,
    pub kind: Kind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// Either rule may take the operand.
    Free,
    OnlyShift,
    OnlyReduce,
    Dangling,
    /// The open rule is `E E`, and the rival is `- E` beside `E - E`.
    Sign,
}

impl Clash {
    pub fn ban(self, shifts: bool, rules: &Rules) -> Ban {
        let Self { open, rival, kind } = self;
        let last = rules[open].rhs.len() - 1;
        match (kind, shifts) {
            (Kind::Dangling, _) => Ban { parent: rival, child: last, edge: Edge::Right, banned: open },
            (_, true) => Ban { parent: rival, child: 0, edge: Edge::Right, banned: open },
            (_, false) => Ban { parent: open, child: last, edge: Edge::Left, banned: rival },
        }
    }

    /// What the rival has after the operand.
    pub fn continuation(self, rules: &Rules) -> &[Symbol] {
        &rules[self.rival].rhs[if self.kind == Kind::Dangling { rules[self.open].rhs.len() } else { 1 }..]
    }
}

/// Whose rule each rule is.
pub(super) struct Owners<'a> {
    rules: &'a Rules,
    /// By nonterminal: the left side of its only use, if that is a unit rule.
    above: Vec<Option<Nonterminal>>,
}

impl<'a> Owners<'a> {
    /// All rules are useful.
    pub fn new(rules: &'a Rules) -> Self {
        let uses = rules.uses();
        let only_user = |own: Nonterminal| match uses[own.index()] {
            [only] if own != rules.start && rules[only].rhs.len() == 1 => Some(rules[only].lhs),
            _ => None,
        };
        Self { rules, above: rules.nonterminals().map(only_user).collect() }
    }

    /// The left side, or the nonterminal that it is a part of.
    pub fn of(&self, rule: RuleId) -> Nonterminal {
        let lhs = self.rules[rule].lhs;
        std::iter::successors(Some(lhs), |own| self.above[own.index()]).last().unwrap_or(lhs)
    }

    /// Whether the rule has its own nonterminal at this end, beside something else.
    pub fn recurses(&self, rule: RuleId, edge: Edge) -> bool {
        operand(self.rules, rule, edge).is_some_and(|operand| operand == self.of(rule))
    }
}

fn operand(rules: &Rules, rule: RuleId, edge: Edge) -> Option<Nonterminal> {
    let rhs = &rules[rule].rhs;
    rhs[edge.child(rhs.len()).filter(|_| rhs.len() > 1)?].nonterminal()
}

/// All rules are useful.
pub(super) fn clashes(rules: &Rules, budget: &Budget) -> Result<Vec<Clash>> {
    let (owners, mut spines) = (Owners::new(rules), Spines::new(rules));
    let with_operand = |edge| rules.iter().filter_map(move |(id, _)| Some((id, operand(rules, id, edge)?)));
    let by_first =
        Lists::grouped(rules.nonterminal_count(), with_operand(Edge::Left).map(|(id, first)| (first.index(), id)));
    let by_owner = Lists::grouped(rules.nonterminal_count(), rules.iter().map(|(id, _)| (owners.of(id).index(), id)));
    let mut clashes = Vec::new();
    for (open, last) in with_operand(Edge::Right) {
        let lhs = rules[open].lhs;
        budget.spend(rules.len())?;
        budget.hold(32 * clashes.len())?;
        clashes.extend(sign_clashes(rules, open, &by_owner[owners.of(open).index()], owners.of(open)));
        let is_nested = spines.has(last, Edge::Right, lhs);
        if is_nested {
            let is_longer = |&&rival: &&RuleId| rival != open && rules[rival].rhs.starts_with(&rules[open].rhs);
            let longer = by_owner[owners.of(open).index()].iter().filter(is_longer);
            clashes.extend(longer.map(|&rival| Clash { open, rival, kind: Kind::Dangling }));
        }
        let endings = if is_nested { always_at_end(rules, last, &mut spines, budget)? } else { vec![last] };
        for first in endings {
            for &rival in &by_first[first.index()] {
                let may_shift = owners.recurses(rival, Edge::Left) && spines.has(first, Edge::Right, lhs);
                let may_reduce = first == last
                    && owners.recurses(open, Edge::Right)
                    && spines.has(last, Edge::Left, rules[rival].lhs);
                let kind = match (may_shift, may_reduce) {
                    (true, true) => Kind::Free,
                    (true, false) => Kind::OnlyShift,
                    (false, true) => Kind::OnlyReduce,
                    (false, false) => continue,
                };
                clashes.push(Clash { open, rival, kind });
            }
        }
    }
    Ok(clashes)
}

/// The prefix operators whose sign an infix one has too, if `open` is an application.
fn sign_clashes(rules: &Rules, open: RuleId, own: &[RuleId], owner: Nonterminal) -> Vec<Clash> {
    let operand = Symbol::from(owner);
    if rules[open].rhs != [operand; 2] {
        return Vec::new();
    }
    let has_infix = |sign| own.iter().any(|&id| rules[id].rhs == [operand, sign, operand]);
    let is_also_infix = |&rival: &RuleId| match rules[rival].rhs[..] {
        [sign @ Symbol::Terminal(_), last] => last == operand && has_infix(sign),
        _ => false,
    };
    own.iter().copied().filter(is_also_infix).map(|rival| Clash { open, rival, kind: Kind::Sign }).collect()
}

/// The nonterminals that are on the right spine of every tree of `top`, itself first.
fn always_at_end(rules: &Rules, top: Nonterminal, spines: &mut Spines, budget: &Budget) -> Result<Vec<Nonterminal>> {
    let lower = rules.nonterminals().filter(|&lower| lower != top && spines.has(top, Edge::Right, lower)).collect_vec();
    let mut found = vec![top];
    for wanted in lower {
        if !can_avoid(rules, top, wanted, budget)? {
            found.push(wanted);
        }
    }
    Ok(found)
}

/// Whether some right spine leads from `top` to its end without `avoided`.
fn can_avoid(rules: &Rules, top: Nonterminal, avoided: Nonterminal, budget: &Budget) -> Result<bool> {
    let (mut open, mut seen) = (vec![top], rules.set_of([top, avoided]));
    while let Some(own) = open.pop() {
        budget.spend(rules.of(own).len())?;
        for &id in rules.of(own) {
            let Some(&Symbol::Nonterminal(next)) = rules[id].rhs.last() else { return Ok(true) };
            if !seen.put(next.index()) {
                open.push(next);
            }
        }
    }
    Ok(false)
}
