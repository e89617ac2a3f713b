//! Errors, limits and small containers. Nothing here knows what a grammar is.

mod bit_matrix;
mod budget;
mod error;
mod graph;
mod interner;
mod lists;
mod partition;
mod phrase;

pub(crate) use bit_matrix::{BLOCK_BITS, BitMatrix, Block, ones_of};
pub(crate) use budget::Budget;
pub use budget::Limits;
pub use error::{Diagnostic, Error, Limit};
pub(crate) use error::{Place, Result};
pub(crate) use graph::{Components, cycle_through, reached_from};
pub(crate) use interner::Interner;
pub(crate) use lists::Lists;
pub(crate) use partition::coarsest_partition;
pub(crate) use phrase::{counted, shortened, some_of};
