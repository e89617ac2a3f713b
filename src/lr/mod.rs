//! LR automata, their conflicts, and yacc's precedence.
//!
//! Everything here takes rules that are all useful. The end of input, ⊣, is the terminal after the last.
//!
//! | files | job |
//! | --- | --- |
//! | `automaton`, `lookahead`, `table` | the LR(0) states, their LALR(1) lookaheads, and the conflicts |
//! | `split` | LR(1), by splitting LALR(1) states |
//! | `resolve` | precedence, as actions taken out of the table |
//! | `replay` | a tree's parse on such a table |
//! | `stacks`, `trail` | long words, read by the table before any chart is made; the tree of such a word |
//! | `variants`, `stand_ins`, `refine` | rules whose trees are those that such a table keeps |
//! | `method`, `item_sets` | the four tables of a compilers course, numbered as textbooks do |
//! | `classes`, `describe`, `blame` | answers in words |

mod automaton;
mod blame;
mod classes;
mod describe;
mod item_sets;
mod lookahead;
mod method;
mod refine;
mod replay;
mod resolve;
mod split;
mod stacks;
mod stand_ins;
mod table;
#[cfg(test)]
mod tests;
mod trail;
mod variants;

pub(crate) use automaton::StateId;
pub(crate) use classes::{ClassVerdict, classify, obstacle, predicting_tokens};
pub(crate) use item_sets::{ItemSet, ShownItem};
pub use method::ParsingMethod;
pub(crate) use refine::kept_rules;
pub(crate) use resolve::Resolved;
pub(crate) use stacks::Stacks;
pub(crate) use table::{Action, Conflict, ParseTable};
