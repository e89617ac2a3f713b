//! Finds a shortest text for each rule, or shows that it has none.
//!
//! **Idea.** Search the automaton breadth first from the start of the rule's mode, along just the classes that
//! the rule itself can read. A state whose ending is the rule's gives a **sample**.
//!
//! **Invariant:** every text that the rule matches leads through states of this search. So if the search ends
//! with no sample, earlier rules take all those texts, and the rule is **shadowed**. A search that is cut short,
//! as that of a recursive rule may be, shows nothing, and the rule counts as alive.
//!
//! **Example.** After `ID : [a-z]+ ;`, the search for `IF : 'if' ;` has the states after `i` and after `if`.
//! Both have the ending of ID.

use std::sync::OnceLock;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::automaton::{Automaton, Cache, DEAD, StateId};
use super::network::{EndingId, Network};
use super::rules::TokenType;
use crate::support::{Budget, Limits, Result};

/// Reading a grammar has no limits of the user's, so the census has its own.
const MAX_STEPS: u64 = 40_000_000;
const MAX_STEPS_FOR_RULE: u64 = 4_000_000;
const MAX_BYTES: u64 = 256 << 20;
/// The threads that one search may move, whether or not their moves are known already.
const MAX_EFFORT: usize = 600_000;
const MAX_VARIED_SAMPLES: usize = 60;

/// A text that one rule wins.
#[derive(Debug, Clone)]
pub(super) struct Sample {
    pub ending: EndingId,
    pub text: String,
    /// Whether it does so only at the end of the input.
    pub needs_end: bool,
}

impl Sample {
    /// Whether it can stand anywhere. The empty text and one that needs the end of the input cannot.
    fn is_plain(&self) -> bool {
        !self.needs_end && !self.text.is_empty()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate<'a> {
    /// It wins some text, or may.
    Alive,
    /// Earlier rules win all its texts, as this rule does this text.
    Shadowed {
        by: usize,
        text: &'a str,
    },
    MatchesNothing,
    /// No command that can run leads to its mode.
    ModeUnreached,
}

/// What the search has shown of one rule.
#[derive(Debug, Default)]
struct Findings {
    samples: Vec<Sample>,
    /// Whether an ending with no sample has no text.
    is_complete: bool,
    /// The first of its texts that another rule wins, and that rule.
    loss: Option<(String, usize)>,
}

#[derive(Debug)]
pub(super) struct Census {
    /// By rule; `None` for a fragment, and in a mode that is never entered.
    findings: Vec<Option<Findings>>,
    varied_samples: Vec<OnceLock<Vec<Sample>>>,
}

impl Census {
    pub fn new(network: &Network) -> Self {
        let mut findings: Vec<Option<Findings>> = network.entries.iter().map(|_| None).collect();
        let budget = Limits::new().max_memory(MAX_BYTES).start();
        let mut automaton = Automaton::new(network, Cache::default());
        // A mode is searched once a rule that may win leads to it.
        let mut modes = IndexSet::<usize, FxBuildHasher>::from_iter([0]);
        let mut done = 0;
        while let Some(&mode) = modes.get_index(done) {
            done += 1;
            for rule in network.rules_of(mode) {
                let steps = MAX_STEPS.saturating_sub(budget.spent()).min(MAX_STEPS_FOR_RULE);
                let found = budget.attempt(steps, |budget| search(&mut automaton, rule, false, budget)).ok().flatten();
                if found.is_none() {
                    // A search that met a limit has left a state half made.
                    automaton = Automaton::new(network, Cache::default());
                }
                let found = findings[rule].insert(found.unwrap_or_default());
                for ending in network.endings_of(rule).filter(|&ending| found.may_reach(ending)) {
                    modes.extend(network.endings[ending].commands.modes_entered());
                }
            }
        }
        Self { varied_samples: findings.iter().map(|_| OnceLock::new()).collect(), findings }
    }

    pub fn fate(&self, network: &Network, rule: usize) -> Option<Fate<'_>> {
        network.modes[rule]?;
        Some(match &self.findings[rule] {
            None => Fate::ModeUnreached,
            Some(found) if network.endings_of(rule).any(|ending| found.may_reach(ending)) => Fate::Alive,
            Some(Findings { loss: Some((text, by)), .. }) => Fate::Shadowed { by: *by, text },
            Some(_) => Fate::MatchesNothing,
        })
    }

    pub fn possible_tokens(&self, network: &Network) -> impl Iterator<Item = TokenType> {
        network.endings.iter().enumerate().filter_map(|(index, ending)| {
            let is_reached = self.findings[ending.rule].as_ref().is_some_and(|found| found.may_reach(index));
            ending.commands.visible_token().filter(|_| is_reached)
        })
    }

    /// A shortest text for each ending of the rule.
    pub fn samples(&self, rule: usize) -> &[Sample] {
        self.findings[rule].as_ref().map_or(&[], |found| &found.samples)
    }

    /// More texts, which begin or end in different ways.
    pub fn varied_samples(&self, network: &Network, rule: usize, budget: &Budget) -> Result<&[Sample]> {
        if let Some(known) = self.varied_samples[rule].get() {
            return Ok(known);
        }
        let mut samples = self.samples(rule).to_vec();
        if !samples.is_empty() {
            // With an automaton and steps of its own, the search finds the same whenever it is made, and is made once.
            let mut automaton = Automaton::new(network, Cache::default());
            let found =
                budget.apart().attempt(MAX_STEPS_FOR_RULE, |budget| search(&mut automaton, rule, true, budget))?;
            samples.extend(found.unwrap_or_default().samples);
        }
        Ok(self.varied_samples[rule].get_or_init(|| samples))
    }
}

impl Findings {
    fn may_reach(&self, ending: EndingId) -> bool {
        !self.is_complete || self.samples.iter().any(|sample| sample.ending == ending)
    }

    /// Keeps one sample for each ending: the first plain one, or else the first.
    fn keep_best(&mut self, sample: Sample) {
        match self.samples.iter_mut().find(|known| known.ending == sample.ending) {
            Some(known) if !known.is_plain() && sample.is_plain() => *known = sample,
            Some(_) => {}
            None => self.samples.push(sample),
        }
    }
}

/// A state, and in a varied search the class that its text begins with.
type Visit = (StateId, Option<usize>);
/// For each visit, the one before it and the class between them.
type Visits = IndexMap<Visit, Option<(usize, usize)>, FxBuildHasher>;

/// A varied search visits a state once for each first class, and keeps every text that the rule wins.
fn search(automaton: &mut Automaton<'_>, rule: usize, is_varied: bool, budget: &Budget) -> Result<Findings> {
    let network = automaton.network;
    let own = network.endings_of(rule);
    let start = automaton.start(network.modes[rule].unwrap_or(0), budget)?;
    let mut visits = Visits::from_iter([((start, None), None)]);
    let mut found = Findings::default();
    let wanted = if is_varied { MAX_VARIED_SAMPLES } else { own.len() };
    // Every search pays for the first state, which has all the rules of the mode.
    let most_effort = MAX_EFFORT + automaton.threads(start) * network.end_of_text();
    let mut effort = 0;
    for at in 0.. {
        let Some((&(state, first_class), &step)) = visits.get_index(at) else {
            found.is_complete = true;
            break;
        };
        let needs_end = step.is_some_and(|(_, class)| class == network.end_of_text());
        match automaton.ending(state) {
            Some(ending) if own.contains(&ending) => {
                let sample = Sample { ending, text: text_of(&visits, at, network), needs_end };
                if is_varied {
                    found.samples.push(sample);
                } else {
                    found.keep_best(sample);
                }
                if found.samples.iter().filter(|sample| sample.is_plain()).count() == wanted {
                    break;
                }
            }
            Some(other) if found.loss.is_none() && automaton.has_finished(state, rule) => {
                found.loss = Some((text_of(&visits, at, network), network.endings[other].rule));
            }
            _ => {}
        }
        // A varied search proves nothing, so it stops while it can still hand over what it has.
        if effort > most_effort || (is_varied && budget.spent() > MAX_STEPS_FOR_RULE / 2) {
            break;
        }
        for class in automaton.classes_for(state, rule).ones() {
            effort += 16 + automaton.threads(state);
            budget.spend(4)?;
            let next = automaton.next(state, class, budget)?;
            if next != DEAD {
                visits.entry((next, first_class.or(is_varied.then_some(class)))).or_insert(Some((at, class)));
            }
        }
    }
    Ok(found)
}

fn text_of(visits: &Visits, last: usize, network: &Network) -> String {
    let steps: Vec<_> = std::iter::successors(visits[last], |&(before, _)| visits[before]).collect();
    steps.iter().rev().filter_map(|&(_, class)| network.members.get(class)).collect()
}
