//! Writes a text that lexes to given tokens.
//!
//! **Idea.** Put samples end to end: one for each token, and between them what the lexer skips, hides or keeps
//! for the next token. A sample is a match of its own only if the text after it does not make that match
//! longer. So the search carries the states in which earlier samples ended, the **watchers**, and refuses a
//! sample on which one of them reaches an ending.
//!
//! **Invariant:** the text of each step lexes as the samples that it was made of, if nothing follows it.
//! The end of the input can change a match too, so the lexer confirms the whole.
//!
//! **Example.** For `ID ID`, the first `a` leaves a watcher that would go on with another `a`. A blank kills
//! it, and so `a a` is found. With no rule for blanks there is no text.
//!
//! The search is bounded, so finding none is no proof.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::{Automaton, DEAD, StateId};
use super::census::{Census, Sample};
use super::rules::{Effect, Memory, TokenType};
use super::scan::scan;
use crate::support::{Budget, Result, only_character};

/// Samples that give no token, one after the other.
const MAX_SILENT: u8 = 4;
/// The steps that a search may take: so many, and so many more for each token.
const STEPS: usize = 400;
const STEPS_PER_TOKEN: usize = 8;

/// All that decides how a text can go on.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
struct Step {
    tokens_written: usize,
    memory: Memory,
    watchers: Vec<StateId>,
    /// The samples since the last token.
    silent: u8,
}

/// A step's place in the queue. The greatest is taken first.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    /// The tokens written.
    progress: usize,
    /// How badly the text reads since its last token or blank.
    cost: Reverse<usize>,
    /// The step's number, so that of equal ones the older goes first.
    number: Reverse<usize>,
}

struct Writer<'w, 'a> {
    automaton: &'w mut Automaton<'a>,
    census: &'w Census,
    tokens: &'w [TokenType],
    /// By mode and token: the rules that may give it. Those that may give none are under `None`.
    rules: FxHashMap<(usize, Option<TokenType>), Vec<usize>>,
    most_written: usize,
    budget: &'w Budget,
}

pub(super) fn write(
    automaton: &mut Automaton<'_>,
    census: &Census,
    tokens: &[TokenType],
    budget: &Budget,
) -> Result<Result<String, usize>> {
    let mut rules: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for ending in &automaton.network.endings {
        let token = ending.commands.visible_token();
        if let Some(mode) = automaton.network.modes[ending.rule]
            && token.is_none_or(|token| tokens.contains(&token))
        {
            rules.entry((mode, token)).or_default().push(ending.rule);
        }
    }
    rules.values_mut().for_each(Vec::dedup);
    let mut writer = Writer { automaton, census, tokens, rules, most_written: 0, budget };
    for is_varied in [false, true] {
        if let Some(samples) = writer.search(is_varied)? {
            let named = writer.with_different_names(&samples)?;
            return Ok(Ok(if writer.confirms(&named)? { named } else { text_of(&samples) }));
        }
    }
    Ok(Err(writer.most_written))
}

fn text_of(samples: &[&Sample]) -> String {
    samples.iter().map(|sample| sample.text.as_str()).collect()
}

impl<'w> Writer<'w, '_> {
    /// Goes on from the step that has written the most tokens, and of those from the one that reads best.
    fn search(&mut self, is_varied: bool) -> Result<Option<Vec<&'w Sample>>> {
        // Each step, with the one before it and the sample between them.
        let mut steps: Vec<(Step, Option<(usize, &Sample)>)> = vec![(Step::default(), None)];
        let mut queue = BinaryHeap::from([Priority::default()]);
        let mut taken = FxHashSet::default();
        while let Some(Priority { cost: Reverse(cost), number: Reverse(at), .. }) = queue.pop()
            && taken.len() < STEPS + STEPS_PER_TOKEN * self.tokens.len()
        {
            let (step, last) = steps[at].clone();
            self.budget.hold(steps.len() * (200 + 16 * step.memory.pushed.len()))?;
            if !taken.insert(step.clone()) {
                continue;
            }
            self.most_written = self.most_written.max(step.tokens_written);
            if step.tokens_written == self.tokens.len() && !step.memory.is_within_token {
                let back = std::iter::successors(last, |&(before, _)| steps[before].1);
                let mut samples: Vec<_> = back.map(|(_, sample)| sample).collect();
                samples.reverse();
                if self.confirms(&text_of(&samples))? {
                    return Ok(Some(samples));
                }
            }
            if last.is_some_and(|(_, sample)| sample.needs_end) {
                continue;
            }
            let is_between_tokens = step.silent == 0 && (1..self.tokens.len()).contains(&step.tokens_written);
            for sample in self.samples_after(&step, is_varied)? {
                let Some(next) = self.after(&step, sample)? else { continue };
                // Tokens read best with a blank between them, so a blank counts as if the next were written too.
                let is_blank = is_between_tokens && sample.text == " " && !next.memory.is_within_token;
                let (progress, cost) = match next.silent {
                    0 => (next.tokens_written, usize::from(is_between_tokens)),
                    _ if is_blank => (next.tokens_written + 1, 0),
                    _ => (next.tokens_written, cost + sample.text.len() + 1),
                };
                queue.push(Priority { progress, cost: Reverse(cost), number: Reverse(steps.len()) });
                steps.push((next, Some((at, sample))));
            }
        }
        Ok(None)
    }

    /// The samples of the step's mode that give its next token, or none.
    fn samples_after(&mut self, step: &Step, is_varied: bool) -> Result<Vec<&'w Sample>> {
        let wanted = self.tokens.get(step.tokens_written).map(|&token| Some(token));
        let mut samples = Vec::new();
        for token in wanted.into_iter().chain((step.silent < MAX_SILENT).then_some(None)) {
            for &rule in self.rules.get(&(step.memory.mode, token)).into_iter().flatten() {
                // What is skipped may need to differ too, but a few of its texts are enough.
                let most = if token.is_some() { usize::MAX } else { 4 };
                let own = match is_varied {
                    true => self.census.varied_samples(self.automaton.network, rule, self.budget)?,
                    false => self.census.samples(rule),
                };
                samples.extend(own.iter().take(most));
            }
        }
        Ok(samples)
    }

    /// The step after one more sample, if that can stand there.
    fn after(&mut self, step: &Step, sample: &Sample) -> Result<Option<Step>> {
        let network = self.automaton.network;
        self.budget.spend(64 + step.memory.pushed.len() + sample.text.len() * (1 + step.watchers.len()))?;
        let mut next = Step { watchers: Vec::new(), ..step.clone() };
        match next.memory.run(&network.endings[sample.ending].commands) {
            Some(Effect::Emit(token)) if self.tokens.get(step.tokens_written) == Some(&token) => {
                (next.tokens_written, next.silent) = (step.tokens_written + 1, 0);
            }
            Some(Effect::Skip | Effect::More) if step.silent < MAX_SILENT => next.silent += 1,
            _ => return Ok(None),
        }
        for mut watcher in step.watchers.iter().copied() {
            for character in sample.text.chars() {
                watcher = self.automaton.next(watcher, network.class_of(character), self.budget)?;
                if self.automaton.ending(watcher).is_some() {
                    return Ok(None);
                }
            }
            next.watchers.push(watcher);
        }
        let start = self.automaton.start(step.memory.mode, self.budget)?;
        next.watchers.push(self.automaton.run(start, &sample.text, self.budget)?);
        next.watchers.retain(|&watcher| watcher != DEAD);
        next.watchers.sort_unstable();
        next.watchers.dedup();
        Ok(Some(next))
    }

    /// The text with `a`, `b`, `c` where it has the name `a` three times, and likewise for digits.
    fn with_different_names(&mut self, samples: &[&Sample]) -> Result<String> {
        let network = self.automaton.network;
        let mut text = String::new();
        let (mut letters, mut digits) = (('a'..='z').cycle(), ('1'..='9').cycle());
        for sample in samples {
            let (series, length) = match only_character(&sample.text) {
                Some('a'..='z') => (&mut letters, 26),
                Some('0'..='9') => (&mut digits, 9),
                _ => {
                    text += &sample.text;
                    continue;
                }
            };
            let mode = network.modes[network.endings[sample.ending].rule].unwrap_or(0);
            let start = self.automaton.start(mode, self.budget)?;
            let mut chosen = sample.text.clone();
            // A whole turn of the series leaves it where it was.
            for other in series.take(length) {
                let state = self.automaton.next(start, network.class_of(other), self.budget)?;
                if self.automaton.ending(state) == Some(sample.ending) {
                    chosen = other.to_string();
                    break;
                }
            }
            text += &chosen;
        }
        Ok(text)
    }

    fn confirms(&mut self, text: &str) -> Result<bool> {
        let mut found = Vec::new();
        scan(self.automaton, text, self.budget, |token| {
            found.push(token.kind);
            Ok(())
        })?;
        Ok(found.into_iter().eq(self.tokens.iter().copied().map(Some)))
    }
}
