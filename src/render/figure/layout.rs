//! Lays out a sketch as a [tidy tree](crate::render::tidy): each parent midway over its children, and the word in the
//! bottom row.
//!
//! A token takes part with a thin column from its own row down to the bottom. So every edge either joins neighbouring
//! rows or runs down such a column, and no edges cross.

use super::{Kind, Point, Sketch};
use crate::render::tidy::{Extent, Packing, Placement, Slot};

const NODE_GAP: f32 = 20.0;
const TOKEN_GAP: f32 = 8.0;
const ROW_GAP: f32 = 22.0;
const WIDEST_ROW_GAP: f32 = 72.0;
/// Rows move apart until their edges are at least this steep.
const FLATTEST_SLOPE: f32 = 0.16;

/// In pixels, from the top left corner.
#[derive(Debug, Clone)]
pub(in crate::render) struct Layout {
    /// For each mark, its centre.
    pub x: Vec<f32>,
    /// For each mark, the row that it stands in.
    pub row: Vec<usize>,
    /// For each row, its upper edge.
    pub top: Vec<f32>,
    pub width: f32,
    pub height: f32,
}

impl Layout {
    pub const ROW_HEIGHT: f32 = 26.0;

    pub fn new(sketch: &Sketch) -> Self {
        let depths = depths(sketch);
        let bottom = bottom_row(sketch, &depths);
        let (mut row, mut slots) = (Vec::new(), Vec::new());
        for (mark, &depth) in sketch.marks.iter().zip(&depths) {
            let own_row = if mark.kind.is_in_word() { bottom } else { depth };
            let extent = Extent { start: -mark.width() / 2.0, end: mark.width() / 2.0 };
            row.push(own_row);
            slots.push(Slot { parent: mark.parent, extent, rows_passed: own_row - depth });
        }
        let mut gaps = vec![NODE_GAP; bottom + 1];
        gaps[bottom] = TOKEN_GAP;
        let midway = |children: &[f32]| children[children.len() - 1] / 2.0;
        let Placement { positions: x, size: width } = Placement::new(&slots, Packing::Contours { gaps: &gaps }, midway);

        let mut gaps_above = vec![ROW_GAP; bottom + 1];
        for (index, mark) in sketch.marks.iter().enumerate() {
            let sideways = mark.parent.map_or(0.0, |parent| (x[index] - x[parent]).abs());
            let gap = &mut gaps_above[depths[index]];
            *gap = gap.max(sideways * FLATTEST_SLOPE).min(WIDEST_ROW_GAP);
        }
        let mut top = vec![0.0; bottom + 1];
        for row in 1..=bottom {
            top[row] = top[row - 1] + Self::ROW_HEIGHT + gaps_above[row];
        }
        Self { x, row, width, height: top[bottom] + Self::ROW_HEIGHT, top }
    }

    /// The corners of the edge from a mark to its child: slanting to the next row, then straight down to `end`.
    pub fn edge(&self, parent: usize, child: usize, end: f32) -> Vec<Point> {
        let (row, x) = (self.row[parent], self.x[child]);
        let mut corners =
            vec![(self.x[parent], self.top[row] + Self::ROW_HEIGHT), (x, self.top[row + 1].min(end)), (x, end)];
        corners.dedup();
        corners
    }

    /// Moves the rows apart evenly, so that the bottom one ends at `height`.
    pub fn stretch_to(&mut self, height: f32) {
        let step = (height - self.height) / (self.top.len() - 1).max(1) as f32;
        self.top.iter_mut().enumerate().for_each(|(row, top)| *top += step * row as f32);
        self.height = height;
    }
}

fn depths(sketch: &Sketch) -> Vec<usize> {
    let mut depths: Vec<usize> = Vec::new();
    for mark in &sketch.marks {
        depths.push(mark.parent.map_or(0, |parent| depths[parent] + 1));
    }
    depths
}

/// The row of the word. An ε stays above it, and a phrase's roof takes a row to stay out of its siblings' way.
fn bottom_row(sketch: &Sketch, depths: &[usize]) -> usize {
    let children = sketch.children();
    let mut bottom = 0;
    for (mark, depth) in sketch.marks.iter().zip(depths) {
        let needs_row_below = match mark.kind {
            Kind::Epsilon => !sketch.marks[0].span.is_empty(),
            Kind::Phrase => mark.parent.is_some_and(|parent| children[parent].len() > 1),
            _ => false,
        };
        bottom = bottom.max(depth + usize::from(needs_row_below));
    }
    bottom
}
