//! The verdict on ambiguity: a witness, a proof that there is none, or how far the search went.
//!
//! A nonterminal is **ambiguous in its own right** if some **phrase** of it has two trees that differ
//! at the root: in the rule, or in the **split**, which is where the rule's symbols end. Follow two
//! different trees of a sentence down from the root for as long as they agree, and you reach such a
//! node. So a grammar is ambiguous exactly if a useful nonterminal is ambiguous in its own right. A
//! **witness** is such a phrase inside a sentence.
//!
//! | files | job | a mistake there gives |
//! | --- | --- | --- |
//! | `prover`, `overlap`, `pair_walk`, `positions` | the proofs | a false "unambiguous" |
//! | `search` | all words, length by length | a false "shortest", bound, or proof for a finite language |
//! | `twins`, `brackets` | simpler rules for both | any of these |
//! | `probe`, `unify` | guesses beyond the search | a missed witness |
//! | `schedule`, `inquiry` | what runs when, and the running | a verdict that comes late or claims too much |
//! | `verdict`, `witness`, `fault`, `diagnosis`, `listed`, `glance`, `conflicts`, `predictions` | the answers | |
//!
//! The parser confirms every witness. Nothing can confirm a proof, so each file of the first three
//! rows argues why it is sound, and `tests` holds them to a search with no shortcuts.

mod brackets;
mod conflicts;
mod diagnosis;
mod fault;
mod glance;
mod inquiry;
mod listed;
mod overlap;
mod pair_walk;
mod positions;
mod predictions;
mod probe;
mod prover;
mod schedule;
mod search;
#[cfg(test)]
mod tests;
mod twins;
mod unify;
mod verdict;
mod witness;

pub(crate) use conflicts::{ConflictReport, explain_conflicts};
pub(crate) use fault::Fault;
pub(crate) use glance::Glance;
pub(crate) use inquiry::{Inquiry, Opinion};
pub(crate) use listed::{Listing, list_ambiguous};
pub(crate) use overlap::{MAX_UNCLEARED, Uncleared};
pub(crate) use predictions::{Prediction, explain_predictions};
pub(crate) use prover::is_proved_unambiguous;
pub(crate) use schedule::search_budget;
pub use verdict::{AmbiguityOptions, Proof, Undecided, Verdict};
pub use witness::Witness;
