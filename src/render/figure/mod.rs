//! What each picture shows, apart from any format: which nodes, lines and cells, and how they are stressed.

mod automaton;
mod fold;
mod grid;
mod layout;
mod sheet;
mod sketch;
mod steps;
mod trees;

pub(super) use automaton::{Automaton, Shape, State};
pub(crate) use grid::Cell;
pub(super) use grid::Grid;
pub(super) use layout::Layout;
pub(crate) use sheet::{Align, Group, Sheet};
pub(super) use sketch::{Kind, Look, Mark, Sketch, Tone};
pub(super) use steps::Steps;
pub(super) use trees::Trees;

/// From the top left corner, in pixels.
pub(super) type Point = (f32, f32);

/// The size of a symbol's text, in pixels.
pub(super) const FONT_SIZE: f32 = 16.0;
/// The size of captions and other notes.
pub(super) const NOTE_SIZE: f32 = 13.0;
