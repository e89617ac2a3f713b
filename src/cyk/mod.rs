//! The parser: bit-parallel CYK with prediction, and the counts and trees that a chart holds.
//!
//! A **row** is a nonterminal of the binary form, and a **cell** a row over some tokens. The **chart** is the set of
//! cells found. It is filled one **column** (end position) at a time; in a column, each row is a bit set of **origins**
//! (start positions), handled 64 bits, or one **block**, at a time. Position i lies after the first i tokens.
//!
//! The files, in the order in which to read them:
//!
//! | file | job |
//! | --- | --- |
//! | `binary_form` | cuts rules into productions of at most two symbols |
//! | `index` | sorts those into look-up lists, and computes the lookahead |
//! | `recognizer` | fills the chart, with `agenda` for the current column and `waiters` for the earlier ones |
//! | `leo` | skips the cells of long right recursion |
//! | `wide` | decides a word with a crowded chart, by whole rows |
//! | `chart`, `forest` | keep the cells, and find those that a parse of the whole word uses |
//! | `count`, `dense` | count the trees |
//! | `select`, `smallest`, `shared` | pick a tree by its rank, or give all trees as one graph |
//! | `engine`, `parser`, `parse` | put it together: for bare rules, for a user's grammar, and for one word of it |
//! | `kernel` | the inner loops |

mod agenda;
mod binary_form;
mod chart;
mod count;
mod dense;
mod engine;
#[cfg(test)]
mod examples;
mod forest;
mod index;
mod kernel;
mod leo;
mod parse;
mod parser;
mod recognizer;
mod select;
mod shared;
mod smallest;
#[cfg(test)]
mod tests;
mod waiters;
mod wide;

pub use count::Count;
pub(crate) use engine::Engine;
pub use kernel::use_portable_kernels;
pub(crate) use parse::Parse;
pub use parser::{Parser, Rejection};
