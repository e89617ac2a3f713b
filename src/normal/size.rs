//! The bound on what a pass may make. Two passes can outgrow it, and both count before they build.

use super::Pass;
use crate::grammar::{Rule, Symbol};
use crate::support::{Budget, Limit, Result};

pub(super) const MOST_RULES: usize = 2_000_000;
const MOST_SYMBOLS: usize = 50_000_000;

/// The size of a grammar that is yet to be built.
#[derive(Default)]
pub(super) struct Forecast {
    rules: usize,
    symbols: usize,
}

impl Forecast {
    pub fn add(&mut self, rules: usize, symbols: usize) {
        self.rules = self.rules.saturating_add(rules);
        self.symbols = self.symbols.saturating_add(symbols);
    }

    /// Fails, with the `advice`, if `pass` should not build this much.
    pub fn check(&self, pass: Pass, budget: &Budget, advice: impl FnOnce() -> String) -> Result<()> {
        let excess = if self.rules > MOST_RULES {
            format!("more than {} million rules", MOST_RULES / 1_000_000)
        } else if self.symbols > MOST_SYMBOLS {
            format!("rules of more than {} million symbols in all", MOST_SYMBOLS / 1_000_000)
        } else {
            // The draft and the finished grammar exist side by side, with their indexes.
            return budget.hold(2 * (self.rules * 3 * size_of::<Rule>() + self.symbols * size_of::<Symbol>()));
        };
        Err(Limit::Size(format!("the pass `{}` would make {excess}: {}", pass.name(), advice())).into())
    }
}
