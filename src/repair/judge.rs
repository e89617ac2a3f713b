//! Whether edits have kept the language.
//!
//! Bans and drops can lose words, and the first lost one may be long. So a quick comparison only sorts candidates out.
//! A result needs a proof for each doubtful step or for the whole, or else is called tested.

use std::cell::RefCell;

use fastrand::Rng;

use super::change::{Doubt, Standing, Trail};
use super::version::Version;
use crate::cyk::Engine;
use crate::equivalence::{Contest, Effort, Finding};
use crate::grammar::{Grammar, Rules, Shortest, Terminal};
use crate::language::TreeSampler;
use crate::normal::Rewritten;
use crate::support::{Budget, Error, Limit, Result};

const QUICK: Effort = Effort { longest: Some(60), steps_for_search: 60_000, steps_for_proof: 0 };
const BRIEF: Effort = Effort { longest: Some(60), steps_for_search: 200_000, steps_for_proof: 1_000_000 };
const FOR_A_STEP: Effort = Effort { longest: Some(100), steps_for_search: 2_000_000, steps_for_proof: 6_000_000 };
const FOR_THE_WHOLE: Effort = Effort { longest: Some(100), steps_for_search: 20_000_000, steps_for_proof: 15_000_000 };

/// Random words are so much longer than the shortest one.
const SAMPLED_LENGTHS: [usize; 8] = [12, 13, 20, 21, 32, 33, 50, 51];
const SAMPLES_OF_A_LENGTH: usize = 25;
const STEPS_FOR_SAMPLES: u64 = 20_000_000;

/// Why two grammars are said to have one language.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Warrant {
    Proved,
    /// They agree on all words of at most so many tokens, and on random longer ones.
    Tested(u64),
}

pub(super) struct Judge {
    /// It has the user's language, and numbers terminals as every version does.
    first: Grammar,
    /// Words that earlier candidates lost.
    lost: RefCell<Vec<Vec<Terminal>>>,
}

impl Judge {
    pub fn new(first: &Version) -> Self {
        Self { first: first.grammar(), lost: RefCell::default() }
    }

    pub fn proves_at_once(&self, before: &Version, after: &Version, budget: &Budget) -> Result<bool> {
        Ok(compare(&before.grammar(), &after.grammar(), BRIEF, budget)?.standing == Standing::Proved)
    }

    /// False if a quick look shows that the step changes the language, or the words of the nonterminal `at`.
    pub fn lets_pass(&self, doubt: &Doubt, at: &str, budget: &Budget) -> Result<bool> {
        if !self.lost.borrow().is_empty()
            && first_lost(&doubt.after.rules, self.lost.borrow().iter(), budget)?.is_some()
        {
            return Ok(false);
        }
        let local = starting_at(doubt, at);
        let is_enough = local.is_some() && at == doubt.changed;
        let whole = (!is_enough).then(|| [doubt.before.grammar(), doubt.after.grammar()]);
        for [before, after] in local.into_iter().chain(whole) {
            if !seem_same(&before, &after, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `None` if the trail has changed the language, or is too likely to have.
    pub fn warrant(&self, trail: &Trail, budget: &Budget) -> Result<Option<Warrant>> {
        let mut is_proved = true;
        for doubt in &trail.doubts {
            let standing = match doubt.standing.get() {
                Some(&known) => known,
                None => self.examine(doubt, budget)?,
            };
            if *doubt.standing.get_or_init(|| standing) == Standing::Refuted {
                return Ok(None);
            }
            is_proved &= standing == Standing::Proved;
        }
        if is_proved {
            Ok(Some(Warrant::Proved))
        } else {
            warrant_between(&self.first, &trail.version.grammar(), budget)
        }
    }

    /// Compares the changed nonterminal first, since its proof is the smaller one and is enough.
    fn examine(&self, doubt: &Doubt, budget: &Budget) -> Result<Standing> {
        let whole = [doubt.before.grammar(), doubt.after.grammar()];
        let mut local = Standing::Open;
        if let Some([before, after]) = starting_at(doubt, &doubt.changed).filter(|it| it[0].start() != whole[0].start())
        {
            local = match compare(&before, &after, FOR_A_STEP, budget)?.standing {
                Standing::Open if random_lost(&before, &after, budget)?.is_some() => Standing::Refuted,
                // That is a proof about some other nonterminal.
                Standing::Proved if !doubt.before.hands_on(&doubt.changed, &doubt.after) => Standing::Open,
                standing => standing,
            };
        }
        if local == Standing::Proved {
            return Ok(local);
        }
        let [before, after] = &whole;
        let mut contest = Contest::new([before, after], budget)?;
        let lost = match contest.compare(FOR_A_STEP, budget)? {
            Finding::Proved(_) => return Ok(Standing::Proved),
            Finding::Word { only_in: 1, .. } => return Ok(Standing::Refuted),
            Finding::Word { word, .. } => Some(word.terminals().to_vec()),
            Finding::Nothing => random_lost(before, after, budget)?,
        };
        // If the changed nonterminal has other words, only a proof can show that the start has not.
        let standing = if lost.is_some() { Standing::Refuted } else { local };
        self.lost.borrow_mut().extend(lost);
        Ok(standing)
    }
}

pub(super) fn seem_same(first: &Grammar, second: &Grammar, budget: &Budget) -> Result<bool> {
    Ok(compare(first, second, QUICK, budget)?.standing != Standing::Refuted)
}

/// `None` if they differ. The second grammar is expected to have no more words than the first.
pub(super) fn warrant_between(first: &Grammar, second: &Grammar, budget: &Budget) -> Result<Option<Warrant>> {
    let Comparison { standing, searched_below } = compare(first, second, FOR_THE_WHOLE, budget)?;
    Ok(match standing {
        Standing::Proved => Some(Warrant::Proved),
        Standing::Open if random_lost(first, second, budget)?.is_none() => {
            searched_below.checked_sub(1).map(Warrant::Tested)
        }
        _ => None,
    })
}

struct Comparison {
    standing: Standing,
    /// Below this length the words agree.
    searched_below: u64,
}

fn compare(first: &Grammar, second: &Grammar, effort: Effort, budget: &Budget) -> Result<Comparison> {
    budget.spend(400 * (first.rules().len() + second.rules().len()))?;
    let mut contest = Contest::new([first, second], budget)?;
    let standing = match contest.compare(effort, budget) {
        Ok(Finding::Proved(_)) => Standing::Proved,
        Ok(Finding::Word { .. }) => Standing::Refuted,
        Ok(Finding::Nothing) | Err(Error::Limit(Limit::Memory)) => Standing::Open,
        Err(error) => return Err(error),
    };
    Ok(Comparison { standing, searched_below: contest.searched_below })
}

/// `None` if one of the two has no such nonterminal.
fn starting_at(doubt: &Doubt, name: &str) -> Option<[Grammar; 2]> {
    let of = |version: &Version| Some(version.grammar().with_start(version.find(name)?));
    Some([of(&doubt.before)?, of(&doubt.after)?])
}

/// A random long word of the first grammar that the second lacks. Both have the same terminals.
fn random_lost(first: &Grammar, second: &Grammar, budget: &Budget) -> Result<Option<Vec<Terminal>>> {
    let rules = Rewritten::new(first.rules()).trimmed().rules;
    let shortest = Shortest::new(&rules).length(rules.start).unwrap_or(0).min(1_000) as usize;
    let mut rng = Rng::with_seed(1);
    let sampling = |budget: &Budget| {
        for more in SAMPLED_LENGTHS {
            let Some(sampler) = TreeSampler::new(&rules, shortest + more, budget)? else { continue };
            let words: Result<Vec<_>> = (0..SAMPLES_OF_A_LENGTH).map(|_| sampler.draw(&mut rng, budget)).collect();
            if let Some(lost) = first_lost(second.rules(), words?.iter(), budget)? {
                return Ok(Some(lost));
            }
        }
        Ok(None)
    };
    Ok(budget.attempt(STEPS_FOR_SAMPLES, sampling)?.flatten())
}

fn first_lost<'a>(
    rules: &Rules,
    words: impl Iterator<Item = &'a Vec<Terminal>>,
    budget: &Budget,
) -> Result<Option<Vec<Terminal>>> {
    let engine = Engine::new(&Rewritten::new(rules).trimmed().rules, budget)?;
    for word in words {
        if engine.check(rules.start, word, budget)?.is_some() {
            return Ok(Some(word.clone()));
        }
    }
    Ok(None)
}
