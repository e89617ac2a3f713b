//! Pictures as petgraph graphs, written in Graphviz's DOT language.

mod drawing;
mod forest;
mod tables;
mod trees;
mod uses;

pub(super) use forest::forest;
pub(super) use tables::{grid, steps};
pub(super) use trees::trees;
pub(super) use uses::uses;
