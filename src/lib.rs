//! Exact answers about context-free grammars.

mod support;

mod grammar;

mod notation;

mod normal;

mod tree;

mod course;

mod render;

#[cfg(test)]
mod testing;

pub use grammar::{Grammar, Word};
pub use normal::Form;
pub use notation::{Notation, ReadOptions, Reading};
pub use support::{Diagnostic, Error, Limit, Limits};
pub use tree::{Node, Tree};
