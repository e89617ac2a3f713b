//! FIRST and FOLLOW. Both are exact for rules that are all useful, and the textbook's sets otherwise.

use fixedbitset::FixedBitSet;

use super::sets::leading;
use super::{Rules, Symbol};
use crate::support::{BitMatrix, Budget, Lists, Result};

/// Rows are nonterminals and columns terminals. One more column, for the end of input, stays empty.
pub(crate) struct First {
    pub sets: BitMatrix,
    pub nullable: FixedBitSet,
}

impl First {
    pub fn new(rules: &Rules, budget: &Budget) -> Result<Self> {
        let nullable = rules.nullable();
        let mut sets = BitMatrix::new(rules.nonterminal_count(), rules.terminal_count + 1, budget)?;
        for rule in rules.list() {
            if let Some(Symbol::Terminal(terminal)) = leading(&rule.rhs, &nullable).last() {
                sets.insert(rule.lhs.index(), terminal.index());
            }
        }
        sets.close(&rules.left_corner_graph(&nullable), budget)?;
        Ok(Self { sets, nullable })
    }

    /// Adds FIRST(`symbols`) to a row of `target`, and says whether they derive ε.
    pub fn add_to(&self, target: &mut BitMatrix, row: usize, symbols: &[Symbol]) -> bool {
        let leading = leading(symbols, &self.nullable);
        for symbol in leading {
            match symbol {
                Symbol::Terminal(terminal) => target.insert(row, terminal.index()),
                Symbol::Nonterminal(nonterminal) => target.add(row, self.sets.row(nonterminal.index())),
            }
        }
        leading.last().is_none_or(|symbol| symbol.is_in(&self.nullable))
    }
}

/// Rows are nonterminals and columns terminals; the column after the last terminal is the end of input.
pub(crate) struct Follow {
    pub sets: BitMatrix,
}

impl Follow {
    pub fn new(rules: &Rules, first: &First, budget: &Budget) -> Result<Self> {
        let mut sets = BitMatrix::new(rules.nonterminal_count(), rules.terminal_count + 1, budget)?;
        sets.insert(rules.start.index(), rules.terminal_count);
        let reachable = rules.reachable();
        let mut includes = Vec::new();
        for rule in rules.list().iter().filter(|rule| reachable[rule.lhs.index()]) {
            for (at, used) in rule.rhs.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?))) {
                budget.spend(rules.terminal_count / 64 + 8)?;
                if first.add_to(&mut sets, used.index(), &rule.rhs[at + 1..]) {
                    includes.push((used.index(), rule.lhs.index() as u32));
                }
            }
        }
        sets.close(&Lists::grouped(rules.nonterminal_count(), includes), budget)?;
        Ok(Self { sets })
    }
}
