//! What is known of each place. A search's candidate becomes a cause only here, once the parser confirms it.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::at_work::{Occurrences, fork_at};
use super::pairs::Progress;
use super::places::{LONGEST_SENTENCE, Places, Site};
use super::respell::respell;
use super::weights::tokens_in;
use crate::ambiguity::is_proved_unambiguous;
use crate::cyk::Parser;
use crate::grammar::{Grammar, Terminal, Word};
use crate::normal::Rewritten;
use crate::support::{Budget, Error, Limit, Result};
use crate::tree::{Rivals, Smallest};

const STEPS_FOR_PROOFS: u64 = 20_000_000;
const STEPS_FOR_GUESS: u64 = 500_000;
const STEPS_TO_RESPELL: u64 = 2_000_000;
const STEPS_TO_CONFIRM: u64 = 50_000_000;

#[derive(Debug, Clone)]
pub(super) enum Standing {
    /// No sentence costs less.
    Open {
        cost: u64,
    },
    /// Nor does any here, and the cheapest candidate is too long to be wanted or to be shown.
    Unshown {
        cost: u64,
    },
    Clear,
    Cause {
        rivals: Box<Rivals>,
        /// No sentence with fewer tokens shows it.
        searched_below: u64,
    },
}

pub(super) type Standings = IndexMap<Site, Standing, FxBuildHasher>;

/// The search that some [`Progress`] comes from.
pub(super) struct Source<'s, 'a> {
    pub places: &'s Places<'a>,
    pub is_mirrored: bool,
    pub is_hasty: bool,
}

impl Source<'_, '_> {
    /// The sentence around a candidate's tokens, from left to right.
    fn sentence(&self, site: Site, opening: usize, tokens: &[Terminal]) -> Vec<Terminal> {
        let mut sentence = self.places.sentence(&self.places.openings[&site][opening], tokens);
        if self.is_mirrored {
            sentence.reverse();
        }
        sentence
    }
}

pub(super) struct Ledger<'a> {
    grammar: &'a Grammar,
    kept: &'a Rewritten,
    pub standings: Standings,
    /// Made for the first candidate.
    parser: Option<Parser>,
    longest: Option<u64>,
    pub steps_to_confirm: u64,
    pub budget: &'a Budget,
}

impl<'a> Ledger<'a> {
    pub fn new(
        grammar: &'a Grammar,
        kept: &'a Rewritten,
        places: &Places<'_>,
        longest: Option<u64>,
        budget: &'a Budget,
    ) -> Self {
        let standings = places.openings.keys().map(|&site| (site, Standing::Open { cost: 0 })).collect();
        Self { grammar, kept, standings, parser: None, longest, steps_to_confirm: STEPS_TO_CONFIRM, budget }
    }

    pub fn open(&self) -> Vec<Site> {
        self.open_within(u64::MAX)
    }

    /// The open places that may have a sentence which is short enough to be wanted.
    pub fn open_within_bound(&self) -> Vec<Site> {
        self.open_within(self.longest.unwrap_or(u64::MAX))
    }

    fn open_within(&self, longest: u64) -> Vec<Site> {
        let may = |standing: &Standing| matches!(*standing, Standing::Open { cost } if tokens_in(cost) <= longest);
        self.standings.iter().filter(|(_, standing)| may(standing)).map(|(&site, _)| site).collect()
    }

    /// The cost below which an open place has no sentence.
    pub fn searched(&self, site: Site) -> Option<u64> {
        match self.standings[&site] {
            Standing::Open { cost } => Some(cost),
            _ => None,
        }
    }

    /// A place that has no opening, in one direction or the other, is clear.
    pub fn clear_all_but(&mut self, places: &Places<'_>) {
        for site in self.open().into_iter().filter(|site| !places.openings.contains_key(site)) {
            self.standings[&site] = Standing::Clear;
        }
    }

    /// The proofs of `ambiguity` reach some grammars that these searches do not.
    pub fn try_whole_proof(&mut self) -> Result<()> {
        let may_hold = !self.standings.values().any(|standing| matches!(standing, Standing::Cause { .. }));
        if may_hold && !self.open().is_empty() && is_proved_unambiguous(self.kept, STEPS_FOR_PROOFS, self.budget)? {
            self.standings.clear();
        }
        Ok(())
    }

    /// Keeps what a search has shown of a place. A hasty one shows nothing but its sentences.
    pub fn note(&mut self, site: Site, progress: Progress, source: &Source<'_, '_>) -> Result<()> {
        let Some(known) = self.searched(site) else { return Ok(()) };
        let standing = match progress {
            Progress::Clear => Standing::Clear,
            Progress::Unfinished { cost } => Standing::Open { cost: cost.max(known) },
            Progress::Candidate { cost, .. } if tokens_in(cost) > LONGEST_SENTENCE as u64 => Standing::Unshown { cost },
            // An earlier search has ruled out all sentences that are so cheap.
            Progress::Candidate { cost, .. } if cost < known => Standing::Open { cost: known },
            Progress::Candidate { opening, tokens, cost } => {
                // Only a search that drops no state shows that nothing is cheaper than its candidate.
                let least_cost = if source.is_hasty { known } else { cost };
                self.judge(site, source.sentence(site, opening, &tokens), tokens_in(cost), least_cost)?
            }
        };
        if !source.is_hasty || matches!(standing, Standing::Cause { .. }) {
            self.standings[&site] = standing;
        }
        Ok(())
    }

    /// What a candidate of `length` tokens makes of a place that has no sentence below `least_cost`.
    fn judge(&mut self, site: Site, sentence: Vec<Terminal>, length: u64, least_cost: u64) -> Result<Standing> {
        let searched_below = tokens_in(least_cost);
        // A bound promises shortest sentences.
        if self.longest.is_some() && length != searched_below {
            return Ok(Standing::Open { cost: least_cost });
        }
        let is_too_long = self.longest.is_some_and(|longest| length > longest);
        Ok(match self.confirm(site, Word::of(self.grammar, sentence))? {
            Some(_) if is_too_long => Standing::Unshown { cost: least_cost },
            Some(rivals) => Standing::Cause { rivals: Box::new(rivals), searched_below },
            None => Standing::Open { cost: least_cost },
        })
    }

    /// Makes a cause of each open place at which trees of this sentence part.
    pub fn note_guess(&mut self, sentence: Vec<Terminal>) -> Result<()> {
        let (sentence, budget) = (Word::of(self.grammar, sentence), self.budget);
        let parser = prepared(&mut self.parser, self.grammar, self.kept, budget)?;
        let found = budget.attempt(STEPS_FOR_GUESS, |budget| {
            let parse = parser.parse(&sentence, budget)?;
            if !parse.count(budget)?.is_ambiguous() {
                return Ok(Vec::new());
            }
            Ok(Occurrences::of(&parse.shared_forest(budget)?, budget)?.0)
        })?;
        for site in found.into_iter().flatten().map(|found| found.site) {
            if let Some(&Standing::Open { cost }) = self.standings.get(&site)
                && let Some(rivals) = self.confirm(site, sentence.clone())?
            {
                self.standings[&site] = Standing::Cause { rivals: Box::new(rivals), searched_below: tokens_in(cost) };
            }
        }
        Ok(())
    }

    /// Two trees of the sentence that part at the place, if it has such.
    fn confirm(&mut self, site: Site, sentence: Word) -> Result<Option<Rivals>> {
        let parser = prepared(&mut self.parser, self.grammar, self.kept, self.budget)?;
        let forked = |sentence: &Word, budget: &Budget| -> Result<_> {
            let parse = parser.parse(sentence, budget)?;
            if parse.rejection().is_some() {
                return Ok(None);
            }
            let forest = parse.shared_forest(budget)?;
            Ok(fork_at(&forest, site).map(|fork| (forest, fork)))
        };
        let trees = self.budget.attempt(self.steps_to_confirm, |budget| {
            let Some((mut forest, mut fork)) = forked(&sentence, budget)? else { return Ok(None) };
            forest.word = sentence.clone().written_out(budget)?;
            if forest.word.lacks_text() {
                // A bound promises shortest sentences.
                let may_grow = self.longest.is_none();
                let respelt = budget.attempt(STEPS_TO_RESPELL, |budget| {
                    respell(&sentence, parser, may_grow, |other| Ok(forked(other, budget)?.is_some()), budget)
                })?;
                if let Some(other) = respelt.flatten() {
                    (forest, fork) = forked(&other, budget)?.unwrap_or((forest, fork));
                }
            }
            Smallest::new(&forest, budget)?.trees(fork, budget).map(Some)
        });
        match trees {
            Err(Error::Limit(Limit::Size(_))) if self.steps_to_confirm < u64::MAX => Ok(None),
            trees => Ok(trees?.flatten()),
        }
    }
}

/// The parser in `slot`, made now if there is none.
fn prepared<'p>(
    slot: &'p mut Option<Parser>,
    grammar: &Grammar,
    kept: &Rewritten,
    budget: &Budget,
) -> Result<&'p Parser> {
    Ok(match slot {
        Some(parser) => parser,
        none => none.insert(Parser::of_kept(grammar, kept.clone(), budget)?),
    })
}
