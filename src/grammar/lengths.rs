//! Shortest and longest words, and the shortest sentence around each nonterminal.
//!
//! In `S → a A b, A → A c | d`, the shortest word of A is `d` and that of S is `a d b`. The shortest context
//! of A is `a` before and `b` after. Neither has a longest word, since A recurs beside `c`.
//!
//! Lengths saturate at `u64::MAX`: a hundred rules can make a shortest word of 2^100 tokens.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Nonterminal, RuleId, Rules, Symbol, Terminal};
use crate::support::Components;

/// For each nonterminal that derives a word: the length of a shortest one, and the rule that begins it.
#[derive(Debug, Clone)]
pub(crate) struct Shortest {
    best: Vec<Option<(u64, RuleId)>>,
    /// By terminal: what it adds to a length. Any that is missing adds 1.
    weights: Vec<u64>,
}

impl Shortest {
    pub fn new(rules: &Rules) -> Self {
        Self::weighted(rules, Vec::new())
    }

    /// The same where each terminal has a length of its own, above 0.
    ///
    /// Knuth's generalisation of Dijkstra's algorithm. A rule is ready once all its nonterminals are
    /// settled, and the ready rule with the shortest word settles its left side. No later rule can do
    /// better, since a rule's word is at least as long as that of each part. A chosen rule holds only
    /// nonterminals settled before it, so following chosen rules always ends.
    pub fn weighted(rules: &Rules, weights: Vec<u64>) -> Self {
        let uses = rules.uses();
        let mut found = Self { best: vec![None; rules.nonterminal_count()], weights };
        let mut missing: Vec<usize> = rules.list().iter().map(|rule| rule.used().count()).collect();
        let leaves = rules.iter().filter(|(id, _)| missing[id.index()] == 0);
        let mut ready: BinaryHeap<_> =
            leaves.filter_map(|(id, rule)| Some(Reverse((found.length_of(&rule.rhs)?, id)))).collect();
        while let Some(Reverse((length, id))) = ready.pop() {
            let lhs = rules[id].lhs.index();
            if found.best[lhs].is_some() {
                continue;
            }
            found.best[lhs] = Some((length, id));
            for &user in &uses[lhs] {
                missing[user.index()] -= 1;
                if missing[user.index()] == 0
                    && let Some(length) = found.length_of(&rules[user].rhs)
                {
                    ready.push(Reverse((length, user)));
                }
            }
        }
        found
    }

    pub fn length(&self, symbol: impl Into<Symbol>) -> Option<u64> {
        match symbol.into() {
            Symbol::Terminal(terminal) => Some(self.weights.get(terminal.index()).copied().unwrap_or(1)),
            Symbol::Nonterminal(nonterminal) => self.best[nonterminal.index()].map(|(length, _)| length),
        }
    }

    /// The rule that begins a shortest word.
    pub fn rule(&self, nonterminal: Nonterminal) -> Option<RuleId> {
        self.best[nonterminal.index()].map(|(_, rule)| rule)
    }

    pub fn length_of(&self, symbols: &[Symbol]) -> Option<u64> {
        symbols.iter().try_fold(0u64, |sum, &symbol| Some(sum.saturating_add(self.length(symbol)?)))
    }

    /// A shortest word of `symbols`, which must derive one. The caller looks at its length first.
    pub fn word(&self, rules: &Rules, symbols: &[Symbol]) -> Vec<Terminal> {
        let mut word = Vec::new();
        let mut open: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = open.pop() {
            match symbol {
                Symbol::Terminal(terminal) => word.push(terminal),
                Symbol::Nonterminal(nonterminal) => {
                    // An empty word's tree can be huge, and adds nothing.
                    if let Some((1.., rule)) = self.best[nonterminal.index()] {
                        open.extend(rules[rule].rhs.iter().rev());
                    }
                }
            }
        }
        word
    }
}

/// For each useful nonterminal A, a shortest pair of words u and v with S ⇒* u A v.
#[derive(Debug, Clone)]
pub(crate) struct Contexts {
    lengths: Vec<Option<u64>>,
    /// The rule, and the place in it, through which the nonterminal is reached.
    parents: Vec<Option<(RuleId, usize)>>,
}

impl Contexts {
    /// Dijkstra's algorithm from the start. A rule A → α B β leads from A to B, at the cost of the
    /// shortest words of α and β. A rule that derives no word leads nowhere.
    pub fn new(rules: &Rules, shortest: &Shortest) -> Self {
        let count = rules.nonterminal_count();
        let mut found = Self { lengths: vec![None; count], parents: vec![None; count] };
        let mut open = BinaryHeap::from([Reverse((0u64, rules.start, None))]);
        while let Some(Reverse((length, lhs, parent))) = open.pop() {
            if found.lengths[lhs.index()].is_some() {
                continue;
            }
            (found.lengths[lhs.index()], found.parents[lhs.index()]) = (Some(length), parent);
            for &id in rules.of(lhs) {
                let lengths: Option<Vec<u64>> = rules[id].rhs.iter().map(|&symbol| shortest.length(symbol)).collect();
                let Some(lengths) = lengths else { continue };
                // Wider than the lengths, since a saturated sum could not be subtracted from.
                let whole: u128 = lengths.iter().map(|&own| u128::from(own)).sum();
                for (at, symbol) in rules[id].rhs.iter().enumerate() {
                    let Some(used) = symbol.nonterminal() else { continue };
                    let around = u64::try_from(whole - u128::from(lengths[at])).unwrap_or(u64::MAX);
                    open.push(Reverse((length.saturating_add(around), used, Some((id, at)))));
                }
            }
        }
        found
    }

    /// The tokens in u and v together.
    pub fn length(&self, nonterminal: Nonterminal) -> Option<u64> {
        self.lengths[nonterminal.index()]
    }

    /// The words u and v. The caller looks at their length first.
    pub fn words(&self, rules: &Rules, shortest: &Shortest, inner: Nonterminal) -> [Vec<Terminal>; 2] {
        self.climb(rules, inner, |_| false).1.map(|symbols| shortest.word(rules, &symbols))
    }

    /// Climbs from `inner` towards the start until `is_top`. Gives where it stopped, and the symbols
    /// that then stand before and after `inner`.
    pub fn climb(
        &self,
        rules: &Rules,
        mut inner: Nonterminal,
        is_top: impl Fn(Nonterminal) -> bool,
    ) -> (Nonterminal, [Vec<Symbol>; 2]) {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        while let Some((id, at)) = self.parents[inner.index()].filter(|_| !is_top(inner)) {
            before.extend(rules[id].rhs[..at].iter().rev());
            after.extend(&rules[id].rhs[at + 1..]);
            inner = rules[id].lhs;
        }
        before.reverse();
        (inner, [before, after])
    }
}

impl Rules {
    /// For each nonterminal the length of its longest word, or `None` if it has endlessly many.
    /// Every rule must derive a word.
    ///
    /// Nonterminals that use each other are taken together, after all that they use. Their words grow
    /// without end if a rule puts a token beside a member (A → A c), or has two members while some
    /// member has a token (A → A A | c). Otherwise recursion adds nothing, and all have one length.
    pub fn longest(&self) -> Vec<Option<u64>> {
        let components = Components::new(&self.use_graph());
        let mut longest = vec![Some(0u64); self.nonterminal_count()];
        for (index, members) in components.members.iter().enumerate() {
            let is_member = |used: Nonterminal| components.component[used.index()] as usize == index;
            let (mut length, mut is_endless, mut has_double_recursion) = (0, false, false);
            for &id in members.iter().flat_map(|&member| self.of(Nonterminal::new(member as usize))) {
                let recursions = self[id].used().filter(|&used| is_member(used)).count();
                has_double_recursion |= recursions > 1;
                // Members still count as 0 here, so this is the length beside them.
                match longest_of(&self[id].rhs, &longest) {
                    None => is_endless = true,
                    Some(1..) if recursions > 0 => is_endless = true,
                    Some(beside) => length = length.max(beside),
                }
            }
            is_endless |= has_double_recursion && length > 0;
            for &member in members {
                longest[member as usize] = if is_endless { None } else { Some(length) };
            }
        }
        longest
    }
}

/// `None` if one of the `symbols` has no longest word.
fn longest_of(symbols: &[Symbol], longest: &[Option<u64>]) -> Option<u64> {
    let mut sum = 0u64;
    for symbol in symbols {
        sum = sum.saturating_add(match symbol {
            Symbol::Terminal(_) => 1,
            Symbol::Nonterminal(used) => longest[used.index()]?,
        });
    }
    Some(sum)
}
