//! The parser for rules without names.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use num_bigint::BigUint;

use super::binary_form::{BinaryForm, Row};
use super::chart::Chart;
use super::count::Cardinality;
use super::dense::DenseChart;
use super::forest::{ChartView, Extent, Forest};
use super::index::GrammarIndex;
use super::kernel::Kernel;
use super::recognizer::{DeadEnd, Outcome, Recognizer, Tuning, Until, Workspace};
use super::select::Selector;
use super::smallest::Sizes;
use super::wide::Wide;
use crate::grammar::{Nonterminal, RuleId, Rules, Terminal};
use crate::support::{Budget, Error, Limit, Result};

/// For fewer tokens, a chart costs little more than a try without one.
const LONG_WORD: usize = 100;

/// Parses phrases of any nonterminal. Every rule must derive a word, or failures would be reported late.
#[derive(Debug)]
pub(crate) struct Engine {
    form: BinaryForm,
    index: GrammarIndex,
    pub(super) kernel: Kernel,
    pub(super) tuning: Tuning,
    idle_workspaces: Mutex<Vec<Workspace>>,
}

impl Engine {
    pub fn new(rules: &Rules, budget: &Budget) -> Result<Self> {
        let form = BinaryForm::new(rules);
        let index = GrammarIndex::new(&form, budget)?;
        Ok(Self { form, index, kernel: Kernel::detect(), tuning: Tuning::USUAL, idle_workspaces: Mutex::default() })
    }

    /// `None` if `start` derives the tokens. This keeps no chart.
    pub fn check(&self, start: Nonterminal, tokens: &[Terminal], budget: &Budget) -> Result<Option<DeadEnd>> {
        let mut until = if Wide::suits(&self.form, tokens.len()) { Until::Crowd } else { Until::End };
        loop {
            match self.recognize(start, tokens, None, until, budget)? {
                Outcome::Accepted { .. } => return Ok(None),
                Outcome::Rejected(failure) => return Ok(Some(failure)),
                Outcome::Stopped => match self.wide(start, tokens).accepts(budget) {
                    Ok(true) => return Ok(None),
                    Ok(false) | Err(Error::Limit(Limit::Memory)) => until = Until::End,
                    Err(error) => return Err(error),
                },
            }
        }
    }

    pub(super) fn wide<'a>(&'a self, start: Nonterminal, tokens: &'a [Terminal]) -> Wide<'a> {
        Wide { form: &self.form, index: &self.index, kernel: self.kernel, start: start.index() as Row, tokens }
    }

    /// A word with one tree, or none, mostly needs no chart.
    pub fn count(
        &self,
        start: Nonterminal,
        tokens: &[Terminal],
        budget: &Budget,
    ) -> Result<(Cardinality<Nonterminal>, Option<DeadEnd>)> {
        if tokens.len() >= LONG_WORD {
            match self.recognize(start, tokens, None, Until::Repeat, budget)? {
                Outcome::Accepted { has_one_tree: true } => return Ok((Cardinality::Finite(1u8.into()), None)),
                Outcome::Rejected(failure) => return Ok((Cardinality::Finite(BigUint::ZERO), Some(failure))),
                Outcome::Accepted { .. } | Outcome::Stopped => {}
            }
        }
        let phrase = self.parse(start, tokens, budget)?;
        Ok((phrase.count(budget)?, phrase.failure))
    }

    pub fn parse<'a>(&'a self, start: Nonterminal, tokens: &'a [Terminal], budget: &Budget) -> Result<Phrase<'a>> {
        let mut chart = Chart::new(&self.form);
        let outcome = self.recognize(start, tokens, Some(&mut chart), Until::End, budget)?;
        let has_one_tree = matches!(outcome, Outcome::Accepted { has_one_tree: true });
        let failure = if let Outcome::Rejected(failure) = outcome { Some(failure) } else { None };
        Ok(Phrase { engine: self, start, tokens, chart, failure, has_one_tree, forest: OnceCell::new() })
    }

    fn recognize(
        &self,
        start: Nonterminal,
        tokens: &[Terminal],
        chart: Option<&mut Chart>,
        until: Until,
        budget: &Budget,
    ) -> Result<Outcome> {
        let idle = || self.idle_workspaces.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut space = spare.unwrap_or_else(|| Workspace::new(&self.form, self.kernel, self.tuning));
        let recognizer = Recognizer::new((&self.form, &self.index), &mut space, start.index() as Row, tokens, budget)?;
        // A workspace that a limit left in mid-column is dropped.
        let outcome = recognizer.run(chart, until)?;
        idle().push(space);
        Ok(outcome)
    }
}

/// The chart of some tokens under one nonterminal.
#[derive(Debug)]
pub(crate) struct Phrase<'a> {
    engine: &'a Engine,
    start: Nonterminal,
    tokens: &'a [Terminal],
    chart: Chart,
    pub failure: Option<DeadEnd>,
    /// False only means that the recognizer could not tell.
    pub has_one_tree: bool,
    /// Kept once it has been read whole.
    forest: OnceCell<Forest<'a>>,
}

impl<'a> Phrase<'a> {
    pub(super) fn view(&self) -> ChartView<'a, '_> {
        ChartView { form: &self.engine.form, chart: &self.chart, tokens: self.tokens, start: self.start.index() as Row }
    }

    pub fn count(&self, budget: &Budget) -> Result<Cardinality<Nonterminal>> {
        if self.failure.is_some() || self.has_one_tree {
            return Ok(Cardinality::Finite(u8::from(self.has_one_tree).into()));
        }
        if let Some(dense) = DenseChart::if_worthwhile(self.view(), self.engine.kernel, budget)
            && let Some(count) = dense.count(budget)?
        {
            return Ok(Cardinality::Finite(count));
        }
        let forest = Forest::read(self.view(), Extent::UntilCycle, budget)?;
        Ok(match forest.cycle {
            Some(row) => Cardinality::Infinite { cycle: self.engine.form.cycle(row) },
            None => Cardinality::Finite(self.forest.get_or_init(|| forest).count(budget)?),
        })
    }

    /// The forest that `count` has read, or else a new one.
    pub(super) fn whole_forest(&self, budget: &Budget) -> Result<&Forest<'a>> {
        if let Some(forest) = self.forest.get() {
            return Ok(forest);
        }
        let forest = Forest::read(self.view(), Extent::Whole, budget)?;
        Ok(self.forest.get_or_init(|| forest))
    }

    /// The trees with these ranks, as far as there are any, each as the rules of its leftmost derivation.
    pub fn leftmost(&self, ranks: Range<u64>, budget: &Budget) -> Result<Vec<Vec<RuleId>>> {
        if self.failure.is_some() || ranks.is_empty() || self.has_one_tree && ranks.start > 0 {
            return Ok(Vec::new());
        }
        let may_be_endless = !self.has_one_tree && !self.engine.form.same_span_components.on_cycle.is_clear();
        let is_endless = may_be_endless && Forest::read(self.view(), Extent::UntilCycle, budget)?.cycle.is_some();
        if self.has_one_tree || !is_endless && ranks.end == 1 {
            return Ok(vec![self.view().first_tree(budget)?]);
        }
        let most = usize::try_from(ranks.end).unwrap_or(usize::MAX);
        let forest = match is_endless {
            true => self.endless_forest(most, budget)?,
            false => Forest::read(self.view(), Extent::FirstChoices(most), budget)?,
        };
        let selector = Selector::new(forest, ranks.end, budget)?;
        let (mut trees, mut bytes) = (Vec::new(), 0);
        for rank in ranks {
            let Some(rules) = selector.leftmost(rank, budget)? else { break };
            bytes += 64 * (rules.len() + 2) + 32 * self.tokens.len();
            budget.hold(bytes)?;
            trees.push(rules);
        }
        Ok(trees)
    }

    /// Enough of it for the first so many trees. In a crowded chart the smallest ones alone are often enough.
    fn endless_forest(&self, most: usize, budget: &Budget) -> Result<Forest<'_>> {
        if self.chart.is_crowded()
            && let Some(sizes) = Sizes::new(self.view(), self.engine.kernel, budget)?
        {
            let forest = Forest::read(self.view(), Extent::Smallest(most, &sizes), budget)?;
            let mut order: Vec<_> = (0..forest.cells.len() as u32).collect();
            order.sort_by_key(|&cell| sizes.of(forest.cells[cell as usize]));
            if forest.saturating_counts(&order)[0] >= most as u64 {
                return Ok(forest);
            }
        }
        Forest::read(self.view(), Extent::Whole, budget)
    }
}
