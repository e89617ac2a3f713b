//! Whether two grammars have one language: a word on which they differ, or a proof that there is none.
//!
//! | files | job | a mistake there gives |
//! | --- | --- | --- |
//! | `contest` | the search for a difference, in turns with the proofs | a wrong word, which the parser catches |
//! | `pair`, `problem` | both grammars as one; what is to be proved | a false "same" |
//! | `proofs`, `same_rules`, `regular`, `nfa`, `shapes` | the order of the proofs, and the quick ones | a false "same" |
//! | `checker`, `basis`, `derives`, `product` | checks a `certificate` of a proof by induction | a false "same" |
//! | `prover` | searches for a certificate | a missed proof |

mod basis;
mod certificate;
mod checker;
mod contest;
mod derives;
mod nfa;
mod pair;
mod problem;
mod product;
mod proofs;
mod prover;
mod regular;
mod same_rules;
mod shapes;
#[cfg(test)]
mod tests;

pub(crate) use certificate::Form;
pub(crate) use checker::{Lemma, Reason};
pub(crate) use contest::{Contest, Effort, Finding};
pub(crate) use derives::Derivations;
pub(crate) use pair::alphabet_differences;
pub(crate) use proofs::{Argument, Sameness};
pub(crate) use regular::{Dfa, automaton_of};
pub(crate) use same_rules::representatives;
pub(crate) use shapes::has_all_shapes;
