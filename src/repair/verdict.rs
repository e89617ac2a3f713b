//! The verdict on a candidate, within so many steps.

use crate::ambiguity::{AmbiguityOptions, Inquiry, Undecided, Verdict};
use crate::grammar::Grammar;
use crate::lint::second_opinion;
use crate::support::{Budget, Result};

const MOST_STEPS_CHARGED: u64 = 100_000_000;

pub(super) fn steps_for_verdict(grammar: &Grammar) -> u64 {
    30_000_000 + 100_000 * grammar.rules().len() as u64
}

pub(super) fn verdict(grammar: &Grammar, steps: u64, budget: &Budget) -> Result<Verdict> {
    let inquiry = Inquiry { grammar, options: &AmbiguityOptions::new(), resolved: None, adviser: second_opinion };
    let undecided = Verdict::Undecided(Undecided { searched_to: None, limit: None, uncleared: Vec::new() });
    match budget.attempt(steps, |part| inquiry.verdict(part))? {
        // The steps of its threads are not all counted, so one that runs out is charged in full.
        None | Some(Verdict::Undecided(_)) => {
            budget.check()?;
            budget.spend(steps.min(MOST_STEPS_CHARGED) as usize)?;
            Ok(undecided)
        }
        Some(verdict) => Ok(verdict),
    }
}
