//! Tries the proofs in a fixed order, so that the verdict always names the same one.

use fixedbitset::FixedBitSet;

use super::overlap::{OverlapProof, Uncleared};
use super::verdict::Proof;
use crate::grammar::Rules;
use crate::lr::Table;
use crate::normal::Rewritten;
use crate::support::{Budget, Error, Limit, Lists, Result, reached_from};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Method {
    Lr,
    MirroredLr,
    Overlap,
}

pub(super) struct Prover<'a> {
    kept: &'a Rewritten,
    /// The methods that have neither succeeded nor failed.
    open: Vec<Method>,
    /// The nonterminals whose trees hold no LALR(1) conflict, in either direction.
    cleared: FixedBitSet,
    overlap: Option<OverlapProof>,
}

impl<'a> Prover<'a> {
    pub fn new(kept: &'a Rewritten) -> Self {
        let open = vec![Method::Lr, Method::MirroredLr, Method::Overlap];
        Self { kept, open, cleared: kept.rules.set_of([]), overlap: None }
    }

    pub fn is_done(&self) -> bool {
        self.open.is_empty()
    }

    pub fn give_up(&mut self) {
        self.open.clear();
    }

    pub fn uncleared(&self) -> Vec<Uncleared> {
        self.overlap.as_ref().map(|overlap| overlap.uncleared.clone()).unwrap_or_default()
    }

    /// Gives the first open method about `steps`. An LR automaton can be exponential, so each later
    /// method gets a small part of that even while an earlier one is open.
    pub fn advance(&mut self, mut steps: u64, budget: &Budget) -> Result<Option<Proof>> {
        for method in self.open.clone() {
            match budget.attempt(steps, |budget| self.try_method(method, budget)) {
                Ok(Some(Some(proof))) => return Ok(Some(proof)),
                Ok(None) => steps /= 16,
                Ok(Some(None)) | Err(Error::Limit(Limit::Memory)) => self.open.retain(|&other| other != method),
                Err(error) => return Err(error),
            }
        }
        Ok(None)
    }

    fn try_method(&mut self, method: Method, budget: &Budget) -> Result<Option<Proof>> {
        let rules = &self.kept.rules;
        Ok(match method {
            Method::Lr => self.is_lr1(rules, budget)?.then_some(Proof::Lr1),
            Method::MirroredLr => self.is_lr1(&rules.mirrored(), budget)?.then_some(Proof::MirroredLr1),
            Method::Overlap => {
                if self.overlap.is_none() {
                    self.overlap = OverlapProof::new(self.kept, &self.cleared, budget)?;
                }
                let is_proved = self.overlap.as_mut().map(|overlap| overlap.run(budget)).transpose()?;
                (is_proved == Some(true)).then_some(Proof::NoOverlap)
            }
        })
    }

    fn is_lr1(&mut self, rules: &Rules, budget: &Budget) -> Result<bool> {
        let table = Table::lalr(rules, budget)?;
        // Two trees of a phrase first differ in a conflict, with a reduction inside that phrase.
        let conflicts = table.conflicts(budget)?;
        let reduced = conflicts.iter().flat_map(|conflict| conflict.reductions()).map(|rule| rules[rule].lhs.index());
        let users =
            rules.list().iter().flat_map(|rule| rule.used().map(|used| (used.index(), rule.lhs.index() as u32)));
        self.cleared.extend(reached_from(&Lists::grouped(rules.nonterminal_count(), users), reduced).zeroes());
        Ok(table.lr1_conflict(budget)?.is_none())
    }
}
