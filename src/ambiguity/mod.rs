//! The verdict on ambiguity: a witness, a proof that there is none, or how far the search went.
//!
//! A nonterminal is **ambiguous in its own right** if some **phrase** of it has two trees that differ
//! at the root, in the rule or in the split. A grammar is ambiguous exactly if a useful nonterminal
//! is, and a **witness** is such a phrase inside a sentence.

mod brackets;
mod conflicts;
mod fault;
mod inquiry;
mod listed;
mod overlap;
mod pair_walk;
mod probe;
mod prover;
mod search;
mod terrain;
#[cfg(test)]
mod tests;
mod twins;
mod unify;
mod verdict;
mod witness;

pub(crate) use conflicts::{ConflictReport, explain_conflicts};
pub(crate) use inquiry::{Inquiry, search_budget};
pub(crate) use listed::{Listing, list_ambiguous};
pub(crate) use overlap::{MAX_UNCLEARED, Uncleared};
pub use verdict::{AmbiguityOptions, Proof, Undecided, Verdict};
pub use witness::Witness;
