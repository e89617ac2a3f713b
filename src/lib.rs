//! Exact answers about context-free grammars.

mod support;

mod grammar;

mod notation;

mod normal;

mod tree;

mod lr;

mod cyk;

mod language;

mod ambiguity;

mod course;

mod render;

#[cfg(feature = "cli")]
mod cli;

#[cfg(test)]
mod testing;

pub use ambiguity::{AmbiguityOptions, Proof, Undecided, Verdict, Witness};
#[cfg(feature = "cli")]
pub use cli::run_command_line;
pub use cyk::{Count, Parser, Rejection};
pub use grammar::{Grammar, Word};
pub use normal::Form;
pub use notation::{Notation, ReadOptions, Reading};
pub use support::{Diagnostic, Error, Limit, Limits};
pub use tree::{Node, Tree};
