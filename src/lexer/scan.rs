//! Cuts a text into tokens, longest match first.
//!
//! A match reads on until no thread is left, and then backs up to where it last could have ended. Under
//! `A : 'a' ; B : 'a'+ 'b' ;` each token of `aaa…` would read to the end of the text, in quadratic time.
//! So a match that backs up notes the states and positions from which it found nothing, and a later one
//! stops when it meets such a pair (Reps, "Maximal-munch tokenization in linear time"). Only the first
//! position of every block of bytes is noted, which costs a later match one more block.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::automaton::{Automaton, DEAD, StateId};
use super::network::EndingId;
use super::rules::{Effect, Memory, TokenType};
use crate::support::{Budget, Result};

const BLOCK_BYTES: usize = 32;
/// Matches of no text that may follow each other, beside one for each mode that there is to pop.
const MAX_EMPTY_MATCHES: usize = 100;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Token {
    /// `None` for text that no rule matches.
    pub kind: Option<TokenType>,
    pub bytes: Range<usize>,
}

struct Matcher<'s, 'a> {
    automaton: &'s mut Automaton<'a>,
    text: &'s str,
    dead_ends: FxHashSet<(StateId, usize)>,
    /// The pairs that the present match has passed since it last could have ended.
    trail: Vec<(StateId, usize)>,
}

pub(super) fn scan(
    automaton: &mut Automaton<'_>,
    text: &str,
    budget: &Budget,
    mut emit: impl FnMut(Token) -> Result<()>,
) -> Result<()> {
    let endings = &automaton.network.endings;
    let mut matcher = Matcher { automaton, text, dead_ends: FxHashSet::default(), trail: Vec::new() };
    let mut memory = Memory::default();
    // Text that no rule matches is held back, so that neighbouring stretches are reported as one.
    let mut unmatched: Option<Range<usize>> = None;
    // These two differ only after `more`.
    let (mut token_start, mut at) = (0, 0);
    let mut empty_matches_left = MAX_EMPTY_MATCHES;
    loop {
        let found = matcher.longest(memory.mode, at, budget)?;
        // As in ANTLR, a token that still waits for more at the end of the text is dropped.
        if found.is_none() && at == text.len() {
            break;
        }
        let outcome = found.and_then(|(ending, end)| {
            let commands = &endings[ending].commands;
            // ANTLR would repeat an empty match for ever, unless it is the last or changes the mode.
            let is_last = at == text.len() && commands.effect != Effect::More;
            let changes_mode = !commands.modes.is_empty() && empty_matches_left > 0;
            if end == at && !is_last && !changes_mode {
                return None;
            }
            Some((memory.run(commands)?, end))
        });
        match outcome {
            Some((Effect::Stop, _)) => break,
            Some((effect, end)) => {
                let fresh_allowance = MAX_EMPTY_MATCHES + memory.pushed.len();
                empty_matches_left = if end > at { fresh_allowance } else { empty_matches_left.saturating_sub(1) };
                at = end;
                if let Effect::Emit(kind) = effect {
                    unmatched.take().into_iter().try_for_each(|bytes| emit(Token { kind: None, bytes }))?;
                    emit(Token { kind: Some(kind), bytes: token_start..at })?;
                }
            }
            // One character is given up, with what the token had before it.
            None => {
                at = text.ceil_char_boundary((at + 1).min(text.len()));
                if let Some(bytes) = unmatched.take_if(|earlier| earlier.end < token_start) {
                    emit(Token { kind: None, bytes })?;
                }
                unmatched.get_or_insert(token_start..at).end = at;
                memory.is_within_token = false;
            }
        }
        if !memory.is_within_token {
            token_start = at;
            if at == text.len() {
                break;
            }
        }
    }
    unmatched.into_iter().try_for_each(|bytes| emit(Token { kind: None, bytes }))
}

impl Matcher<'_, '_> {
    /// The longest match at `from`, and where it ends.
    fn longest(&mut self, mode: usize, from: usize, budget: &Budget) -> Result<Option<(EndingId, usize)>> {
        let network = self.automaton.network;
        let mut state = self.automaton.start(mode, budget)?;
        let mut best = self.automaton.ending(state).map(|ending| (ending, from));
        let mut at = from;
        for character in self.text[from..].chars() {
            state = self.automaton.next(state, network.class_of(character), budget)?;
            let block = at / BLOCK_BYTES;
            at += character.len_utf8();
            if let Some(ending) = self.automaton.ending(state) {
                best = Some((ending, at));
                self.trail.clear();
            } else if state != DEAD && at / BLOCK_BYTES > block {
                budget.spend(BLOCK_BYTES)?;
                if self.dead_ends.contains(&(state, at)) {
                    state = DEAD;
                } else {
                    self.trail.push((state, at));
                }
            }
            if state == DEAD {
                break;
            }
        }
        if state != DEAD {
            state = self.automaton.next(state, network.end_of_text(), budget)?;
            if let Some(ending) = self.automaton.ending(state) {
                best = Some((ending, at));
                self.trail.clear();
            }
        }
        budget.spend(8 + at - from)?;
        if !self.trail.is_empty() {
            budget.hold(self.automaton.bytes() + 48 * (self.dead_ends.len() + self.trail.len()))?;
            self.dead_ends.extend(self.trail.drain(..));
        }
        Ok(best)
    }
}
