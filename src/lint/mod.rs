//! Every cause of ambiguity, each once.
//!
//! A **place** is a choice between two rules of a nonterminal, or the split of one rule. It is a
//! **cause** if two trees of some sentence part there. For each place, [`pairs`] searches for the
//! shortest such sentence in an approximation that can only add sentences. Finding none is a proof.
//! Whatever it finds goes to the parser, and if that refuses it, the approximation is made finer.
//!
//! | file | job |
//! | --- | --- |
//! | `survey` | the whole, start by start |
//! | `passes`, `ledger` | which searches get how much effort, and what they have shown of each place |
//! | `places` | the places that need a search, and where each search begins |
//! | `pairs` | the search: two parsers on one unknown phrase |
//! | `summaries`, `depths` | what one search passes on to the next; what brackets show with none |
//! | `moves`, `stacks`, `frames` | their common steps, and the stack and the states of one |
//! | `at_work` | the causes in a given word, from its forest |
//! | `weights` | which of several shortest sentences reads best |
//! | `guesses` | plain sentences for the places that are left |
//! | `respell` | a sentence with a text, where the shortest has none |
//! | `findings` | which causes are reported together |
//! | `baseline` | the file of accepted causes |

mod at_work;
mod baseline;
mod depths;
mod findings;
mod frames;
mod guesses;
mod ledger;
mod moves;
mod pairs;
mod passes;
mod places;
mod respell;
mod stacks;
mod summaries;
mod survey;
#[cfg(test)]
mod tests;
mod weights;

pub(crate) use at_work::Occurrences;
pub(crate) use baseline::{Baseline, spelling};
pub(crate) use findings::{Bond, Finding, Trait, group};
pub(crate) use places::Site;
pub(crate) use survey::{Open, Survey, second_opinion};
