//! LR automata, their conflicts, and yacc's precedence.
//!
//! Everything here takes rules that are all useful. The end of input is the terminal after the last.

mod automaton;
mod blame;
mod classes;
mod describe;
mod lookahead;
mod refine;
mod resolve;
mod split;
mod table;
#[cfg(test)]
mod tests;
mod variants;

pub(crate) use automaton::State;
pub(crate) use classes::{ClassVerdict, classify};
pub(crate) use resolve::{Resolved, kept_rules};
pub(crate) use table::{Action, Table};
