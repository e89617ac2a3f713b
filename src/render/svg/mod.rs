//! SVG pictures with our own layout, which need nothing installed.

mod canvas;
mod cell;
mod grid;
mod sheets;
mod steps;
mod trees;

pub(super) use grid::grid;
pub(super) use sheets::{automaton, sheets};
pub(super) use steps::steps;
pub(super) use trees::{Rows, trees};
