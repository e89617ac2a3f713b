//! What the stacks of `stacks` have reduced, and the tree that follows from it.
//!
//! Each reduction points to the one before it on the same stack, so stacks that fork share their past. Followed from an
//! accepting stack, the chain is a rightmost derivation: the tree's nodes in reverse postorder.
//!
//! A node's place in preorder is its depth plus the place in postorder where its subtree begins. In
//! `[S [A a] [B b]]`, the postorder is A, B, S. So S comes at 0 + 0, A at 1 + 0, and B at 1 + 1.

use crate::grammar::{RuleId, Rules};
use crate::support::{Budget, Result};

/// Is told of each move. `()` keeps nothing.
pub(super) trait Trail {
    /// The stack whose top frame was `before` has shifted, or reduced by `rule`, and now has the top `after`.
    fn note(&mut self, before: u32, after: u32, rule: Option<RuleId>);

    fn bytes(&self) -> usize;
}

impl Trail for () {
    fn note(&mut self, _: u32, _: u32, _: Option<RuleId>) {}

    fn bytes(&self) -> usize {
        0
    }
}

/// Stands for the reduction before the first.
const NONE: u32 = u32::MAX;

pub(super) struct Reductions {
    /// Each with the one before it.
    all: Vec<(RuleId, u32)>,
    /// By frame: the last reduction of the stack whose top it is.
    last: Vec<u32>,
}

impl Trail for Reductions {
    #[inline]
    fn note(&mut self, before: u32, after: u32, rule: Option<RuleId>) {
        let mut last = self.last[before as usize];
        if let Some(rule) = rule {
            self.all.push((rule, last));
            last = self.all.len() as u32 - 1;
        }
        match self.last.get_mut(after as usize) {
            Some(unneeded) => *unneeded = last,
            None => self.last.push(last),
        }
    }

    /// Too many to be numbered are too many for any memory.
    fn bytes(&self) -> usize {
        if self.all.len() > NONE as usize / 2 { usize::MAX / 2 } else { 8 * self.all.len() + 4 * self.last.len() }
    }
}

impl Reductions {
    pub fn new() -> Self {
        Self { all: Vec::new(), last: vec![NONE] }
    }

    /// The rules of the leftmost derivation of an accepting stack.
    pub fn leftmost(self, top: u32, rules: &Rules, budget: &Budget) -> Result<Vec<RuleId>> {
        budget.hold(self.bytes().saturating_mul(2))?;
        budget.spend(self.all.len())?;
        let (mut rightmost, mut at) = (Vec::new(), self.last[top as usize]);
        while let Some(&(rule, before)) = self.all.get(at as usize) {
            rightmost.push(rule);
            at = before;
        }
        drop(self);

        let children: Vec<usize> = rules.list().iter().map(|rule| rule.used().count()).collect();
        let mut leftmost = rightmost.clone();
        // The path from the root, with how many children each node still lacks.
        let mut path: Vec<(RuleId, usize)> = Vec::new();
        for (&rule, place) in rightmost.iter().zip((0..rightmost.len()).rev()) {
            if let Some((_, lacking)) = path.last_mut() {
                *lacking -= 1;
            }
            path.push((rule, children[rule.index()]));
            // The subtrees that are now whole begin at this place.
            while let Some((whole, _)) = path.pop_if(|(_, lacking)| *lacking == 0) {
                leftmost[path.len() + place] = whole;
            }
        }
        Ok(leftmost)
    }
}
