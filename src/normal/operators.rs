//! Writes ANTLR's operator precedence into the rules.
//!
//! **Idea.** ANTLR parses the right operand of an operator with only the operators of some level or more, and lets
//! it take all that it can. So the copy E(p, k) of a nonterminal holds the phrases of level p or more that an
//! operator of level k may follow, and the nonterminal itself is E(0, 0). With `next` for the level plus one, or for
//! the level itself where the operator associates to the right:
//!
//! ```text
//! E(p, k) → primary
//!         | prefix E(level, k)            if level > k
//!         | E(p, level) op E(next, k)     if level ≥ p and next > k
//!         | E(p, level) suffix            if level ≥ p
//! ```
//!
//! **Invariant:** a copy has at most one rule for each of the author's, so trees stay one for one. The trees that
//! are lost are those in which a right operand could have taken the operator after it.
//!
//! **Example.** `e : e '*' e | e '+' e | ID` has `*` at level 3 and `+` at 2. The left operand of `*` is E(0, 3),
//! which has no sum, since the sum's `next` is 3. The right operand of `+` is E(3, 0), which has none either.

use rustc_hash::FxHashMap;

use super::{Copies, Rewritten};
use crate::grammar::{Fixity, Nonterminal, Operator, RuleId, Symbol};
use crate::support::{Budget, Result};

/// E(p, k).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Layer {
    of: Nonterminal,
    least: u32,
    follower: u32,
}

impl Rewritten {
    /// The copies keep the trees that the precedence keeps. Symbols keep their numbers, and copies come after them.
    pub(super) fn layered(&self, operators: &FxHashMap<RuleId, Operator>, budget: &Budget) -> Result<Self> {
        let rules = &self.rules;
        let operator = |rule: &RuleId| operators.get(&self.origins[rule.index()]).copied();
        let whole = rules.nonterminals().map(|of| Layer { of, least: 0, follower: 0 });
        let mut layers = Copies::beginning_with(whole);
        while let Some(Layer { of, least, follower }) = layers.begin_next() {
            let own: Vec<_> = rules.of(of).iter().filter_map(operator).collect();
            for id in rules.of(of) {
                budget.spend(16 + 2 * own.len())?;
                let mut rhs = rules[*id].rhs.clone();
                if let Some(Operator { fixity, level }) = operator(id) {
                    let next = if fixity == Fixity::Left { level + 1 } else { level };
                    if fixity.has_left_operand() && level < least || fixity.has_right_operand() && next <= follower {
                        continue;
                    }
                    let mut copy =
                        |least, follower| -> Symbol { layers.of(Layer { of, least, follower }.simplest(&own)).into() };
                    if fixity.has_left_operand() {
                        rhs[0] = copy(least, level);
                    }
                    if let Some(last) = rhs.last_mut().filter(|_| fixity.has_right_operand()) {
                        *last = copy(next, follower);
                    }
                }
                layers.add(rhs, self.origins[id.index()], budget)?;
            }
        }
        Ok(layers.finish(rules.start, rules.terminal_count))
    }
}

impl Layer {
    /// A copy with the same trees that many others have too. Without this, n levels would make n² copies.
    fn simplest(self, operators: &[Operator]) -> Self {
        let levels = |fixity| operators.iter().filter(move |it| it.fixity == fixity).map(|it| it.level);
        if self.follower < self.least {
            // Every binary operator that is left is above the follower, which therefore bans only prefixes.
            let follower = levels(Fixity::Prefix).filter(|&level| level <= self.follower).max();
            Self { follower: follower.unwrap_or(0), ..self }
        } else {
            // The follower bans every binary operator below it, so the least level matters only to suffixes.
            let suffixes = levels(Fixity::Suffix).filter(|&level| level >= self.least);
            Self { least: suffixes.fold(self.follower, u32::min), ..self }
        }
    }
}
