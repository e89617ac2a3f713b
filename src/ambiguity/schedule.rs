//! The policy of an inquiry: what runs when, and when to stop. `inquiry` carries it out.
//!
//! No method is best for every grammar, and any of them may never end. So they all work in rounds, each
//! twice as long as the last, and a cheap method never waits long behind an expensive one. Rounds are
//! measured in steps and not in seconds, so the verdict is the same on any machine and for any number
//! of threads, unless a limit ends the inquiry.
//!
//! | method | runs |
//! | --- | --- |
//! | the search | until no sentence that would be news is left, or its memory is full |
//! | the proofs | until all have failed, or an ambiguity is found |
//! | the probe | from the fifth round on, if no length was asked for |
//! | the adviser, which is `lint` | once, after the seventh round, if no length was asked for |
//!
//! One decision here is a claim about the grammar: [`Decision::ProvedFinite`]. The others only spend effort.

use std::time::Duration;

use super::search::Order;
use crate::support::Budget;

const DEFAULT_TIME: Duration = Duration::from_secs(10);
/// After a limit has ended the inquiry: the time to turn a last finding into a witness.
pub(super) const TIME_TO_CONCLUDE: Duration = Duration::from_millis(300);

/// The steps of the first round.
pub(super) const FIRST_ROUND: u64 = 100_000;
/// Most grammars are settled by the end of this round, and never pay for the probe's parser.
const LAST_ROUND_WITHOUT_PROBE: u64 = 8 * FIRST_ROUND;
/// The other proofs say more than "finite" does, so they have until this round to come first.
const LAST_ROUND_BEFORE_FINITE: u64 = 64 * FIRST_ROUND;
/// With a witness in hand, an unbounded search for a shorter one goes on until rounds are this long.
const LAST_SHORTENING_ROUND: u64 = 50_000_000;
/// Once the search is over, the other methods go on until rounds are this long.
const LAST_PROOF_ROUND: u64 = 250_000_000;
/// Few inquiries last this long, and the adviser settles many of those at once.
const ROUND_BEFORE_OPINION: u64 = 64 * FIRST_ROUND;
pub(super) const STEPS_FOR_OPINION: u64 = 40_000_000;
/// Spent after the verdict, on finding other ambiguous nonterminals.
pub(super) const STEPS_FOR_OTHERS: u64 = 1_500_000;

/// The parts of the memory for the search, and for the proofs and the probe beside it.
pub(super) const MEMORY_FOR_SEARCH: f64 = 0.85;
pub(super) const MEMORY_FOR_OTHERS: f64 = 0.15;

/// A search with no bound on the length may never end, so it has a time limit by default.
pub(crate) fn search_budget(budget: &Budget, max_length: Option<u64>) -> Budget {
    if max_length.is_none() { budget.by_default_within(DEFAULT_TIME) } else { budget.clone() }
}

/// The probe follows the proofs on their thread, and has all of a round only once they are done.
pub(super) fn probe_steps(round_steps: u64, are_proofs_done: bool) -> u64 {
    if are_proofs_done { round_steps } else { round_steps / 4 }
}

/// The steps that the search has spent in each order.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct SearchEffort {
    by_sentence: u64,
    by_phrase: u64,
}

impl SearchEffort {
    /// Both orders get the same effort while any witness would do. With a bound to reach, or a finding
    /// to beat, only the lengths of sentences count.
    pub fn next_order(self, is_bounded: bool, has_finding: bool) -> Order {
        let would_any_witness_do = !is_bounded && !has_finding;
        if would_any_witness_do && self.by_phrase < self.by_sentence { Order::ByPhrase } else { Order::BySentence }
    }

    pub fn record(&mut self, order: Order, steps: u64) {
        match order {
            Order::BySentence => self.by_sentence += steps,
            Order::ByPhrase => self.by_phrase += steps,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum SearchStatus {
    Running,
    OutOfMemory,
    /// It has covered the length that was asked for, or all that is shorter than the witness.
    ReachedGoal,
    /// The language is finite, and all of it is searched.
    Exhausted,
}

/// The best sign of ambiguity so far.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Evidence {
    Nothing,
    /// An ambiguous phrase whose sentence is too long to be the witness.
    Phrase,
    Witness,
}

/// All that the policy knows, after a round that gave no proof.
#[derive(Debug, Clone, Copy)]
pub(super) struct Standing {
    pub round_steps: u64,
    /// Whether a length was asked for.
    pub is_bounded: bool,
    pub search: SearchStatus,
    pub evidence: Evidence,
    pub are_proofs_done: bool,
    pub has_probe: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Decision {
    /// Every word was searched, and none has two trees.
    ProvedFinite,
    /// Answer with the witness, or else with how far the search went.
    Stop,
    Continue {
        round_steps: u64,
        starts_probe: bool,
    },
}

impl Standing {
    /// No proof can hold once a phrase has two trees.
    pub fn wants_proofs(self) -> bool {
        self.evidence == Evidence::Nothing
    }

    pub fn wants_opinion(self) -> bool {
        let is_going_on = matches!(self.decision(), Decision::Continue { .. });
        self.round_steps == ROUND_BEFORE_OPINION && !self.is_bounded && is_going_on
    }

    pub fn decision(self) -> Decision {
        if self.is_proved_finite() {
            return Decision::ProvedFinite;
        }
        if self.should_stop() {
            return Decision::Stop;
        }
        let starts_probe = !self.is_bounded && !self.has_probe && self.round_steps >= LAST_ROUND_WITHOUT_PROBE;
        Decision::Continue { round_steps: self.round_steps.saturating_mul(2), starts_probe }
    }

    fn is_proved_finite(self) -> bool {
        let holds = self.search == SearchStatus::Exhausted && self.evidence == Evidence::Nothing;
        let have_others_had_their_turn = self.are_proofs_done || self.round_steps >= LAST_ROUND_BEFORE_FINITE;
        holds && have_others_had_their_turn
    }

    fn should_stop(self) -> bool {
        let is_last_proof_round = self.round_steps >= LAST_PROOF_ROUND;
        let are_proofs_over = self.are_proofs_done || !self.wants_proofs() || is_last_proof_round;
        let has_witness = self.evidence == Evidence::Witness;
        match self.search {
            // A bound promises a shortest witness, so only an unbounded search gives up on one.
            SearchStatus::Running => has_witness && !self.is_bounded && self.round_steps >= LAST_SHORTENING_ROUND,
            _ if has_witness => true,
            // The probe reaches where the search could not, and never fails for good.
            SearchStatus::OutOfMemory if self.has_probe => is_last_proof_round,
            _ => are_proofs_over,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const UNBOUNDED: Standing = Standing {
        round_steps: FIRST_ROUND,
        is_bounded: false,
        search: SearchStatus::Running,
        evidence: Evidence::Nothing,
        are_proofs_done: false,
        has_probe: false,
    };
    const BOUNDED: Standing = Standing { is_bounded: true, ..UNBOUNDED };

    /// Plays rounds in which nothing new is found. Gives the last one's number and decision, if it comes.
    fn end_of(mut standing: Standing) -> Option<(u32, Decision)> {
        for round in 1..100 {
            match standing.decision() {
                Decision::Continue { round_steps, starts_probe } => {
                    standing.round_steps = round_steps;
                    standing.has_probe |= starts_probe;
                }
                last => return Some((round, last)),
            }
        }
        None
    }

    #[test]
    fn rounds_double_and_the_probe_joins_an_unbounded_inquiry_once() {
        assert_eq!(UNBOUNDED.decision(), Decision::Continue { round_steps: 200_000, starts_probe: false });
        let fourth = Standing { round_steps: 800_000, ..UNBOUNDED };
        let fifth = |starts_probe| Decision::Continue { round_steps: 1_600_000, starts_probe };
        assert_eq!(fourth.decision(), fifth(true));
        assert_eq!(Standing { has_probe: true, ..fourth }.decision(), fifth(false));
        assert_eq!(Standing { is_bounded: true, ..fourth }.decision(), fifth(false));
    }

    #[test]
    fn a_running_search_with_no_witness_is_never_stopped() {
        assert_eq!(end_of(Standing { are_proofs_done: true, ..UNBOUNDED }), None);
        assert_eq!(end_of(Standing { are_proofs_done: true, ..BOUNDED }), None);
    }

    #[test]
    fn only_an_unbounded_search_gives_up_on_a_shorter_witness() {
        let evidence = Evidence::Witness;
        assert_eq!(end_of(Standing { evidence, ..UNBOUNDED }), Some((10, Decision::Stop)));
        assert_eq!(end_of(Standing { evidence, ..BOUNDED }), None);
        let shortest = Standing { evidence, search: SearchStatus::ReachedGoal, ..BOUNDED };
        assert_eq!(shortest.decision(), Decision::Stop);
    }

    #[test]
    fn proofs_outlast_a_bounded_search_while_they_may_succeed() {
        let searched = Standing { search: SearchStatus::ReachedGoal, ..BOUNDED };
        assert_eq!(end_of(searched), Some((13, Decision::Stop)));
        assert_eq!(Standing { are_proofs_done: true, ..searched }.decision(), Decision::Stop);
        assert_eq!(Standing { evidence: Evidence::Phrase, ..searched }.decision(), Decision::Stop);
    }

    #[test]
    fn the_probe_outlasts_a_search_that_has_no_memory_left() {
        let full = Standing { search: SearchStatus::OutOfMemory, are_proofs_done: true, ..UNBOUNDED };
        assert_eq!(full.decision(), Decision::Stop);
        assert_eq!(end_of(Standing { has_probe: true, ..full }), Some((13, Decision::Stop)));
    }

    #[test]
    fn a_finite_language_is_proved_while_the_probe_runs() {
        let exhausted = Standing { search: SearchStatus::Exhausted, has_probe: true, ..UNBOUNDED };
        assert_eq!(end_of(exhausted).map(|(_, decision)| decision), Some(Decision::ProvedFinite));
    }

    #[test]
    fn finite_needs_a_whole_clean_search_and_waits_for_better_proofs() {
        let clean = Standing { search: SearchStatus::Exhausted, ..BOUNDED };
        assert_eq!(end_of(clean), Some((7, Decision::ProvedFinite)));
        let alone = Standing { are_proofs_done: true, ..clean };
        assert_eq!(alone.decision(), Decision::ProvedFinite);
        for evidence in [Evidence::Phrase, Evidence::Witness] {
            assert_eq!(Standing { evidence, ..alone }.decision(), Decision::Stop);
        }
        for search in [SearchStatus::OutOfMemory, SearchStatus::ReachedGoal] {
            assert_eq!(Standing { search, ..alone }.decision(), Decision::Stop);
        }
    }

    #[test]
    fn the_search_goes_by_phrase_only_while_any_witness_would_do() {
        let mut effort = SearchEffort::default();
        effort.record(Order::BySentence, 10);
        assert_eq!(effort.next_order(false, false), Order::ByPhrase);
        assert_eq!(effort.next_order(true, false), Order::BySentence);
        assert_eq!(effort.next_order(false, true), Order::BySentence);
        effort.record(Order::ByPhrase, 10);
        assert_eq!(effort.next_order(false, false), Order::BySentence);
    }
}
