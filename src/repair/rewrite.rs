//! Mends a grammar by rewriting its rules: the textbook's route, and then the search.

use super::change::Trail;
use super::judge::{Judge, Warrant};
use super::preference::Preference;
use super::route;
use super::search::{Improved, Mended, Search};
use super::verdict::{steps_for_verdict, verdict};
use crate::ambiguity::Verdict;
use crate::support::{Budget, Error, Limit, Result};

const STEPS_FOR_LEVELS: u64 = 200_000_000;
/// For the search from the end of the route, and again for that from its beginning.
const STEPS_FOR_SEARCH: u64 = 360_000_000;

#[derive(Default)]
pub(super) struct Progress {
    /// Some causes are mended there, and the language is proved the same.
    pub partial: Option<Trail>,
    pub mended: Option<Mended>,
}

/// What is in `progress` holds even if a limit ends this.
pub(super) fn rewrite(first: Trail, preference: &Preference, progress: &mut Progress, budget: &Budget) -> Result<()> {
    let judge = Judge::new(&first.version);
    let prepared = route::prepared(first.clone(), preference, &judge, budget)?;
    let levelled = match budget.attempt(STEPS_FOR_LEVELS, |budget| route::with_levels(&prepared, preference, budget)) {
        Err(Error::Limit(Limit::Memory)) => None,
        outcome => outcome?.flatten(),
    };
    let end = levelled.unwrap_or(prepared);
    if !end.changes.is_empty() {
        // Writing a restriction into the rules is a change, but mends nothing.
        let idle_changes = usize::from(end.version.user.is_restricted());
        progress.partial = (end.changes.len() > idle_changes).then(|| end.clone());
        let grammar = end.version.grammar();
        if let Verdict::Unambiguous(proof) = verdict(&grammar, steps_for_verdict(&grammar), budget)? {
            progress.mended = Some(Mended { trail: end, proof, warrant: Warrant::Proved });
            return Ok(());
        }
    }
    let mut search = Search::new(&first.version, preference, &judge, budget)?;
    let mut outcome = search.run(end.clone(), STEPS_FOR_SEARCH, budget);
    let improved = std::mem::take(&mut search.improved);
    // The route may have led away from every repair.
    if outcome.is_ok() && end.changes.len() > first.changes.len() && search.best.is_none() {
        outcome = search.run(first, STEPS_FOR_SEARCH, budget);
    }
    progress.mended = search.best;
    outcome?;
    if progress.mended.is_some() {
        return Ok(());
    }
    // The first is where the search set out, and the last has the fewest faults.
    for Improved { trail, .. } in improved.into_iter().skip(1).rev() {
        if judge.warrant(&trail, budget)? == Some(Warrant::Proved) {
            progress.partial = Some(trail);
            break;
        }
    }
    Ok(())
}
