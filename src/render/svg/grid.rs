//! The CYK table as a staircase over its word.

use std::slice;

use super::canvas::Canvas;
use super::cell::{LINE_HEIGHT, PADDING};
use crate::render::figure::{Align, FONT_SIZE, Grid, NOTE_SIZE};
use crate::render::palette::TOKEN_TINT;
use crate::render::text::{Span, line_width, widest};

const NARROWEST_CELL: f32 = 52.0;
/// Room for the lengths.
const LEFT: f32 = 52.0;

pub(in crate::render) fn grid(grid: &Grid) -> String {
    // The left edge and the width of each.
    let mut columns = Vec::new();
    let mut left = LEFT;
    for (column, token) in grid.word.iter().enumerate() {
        let lines = grid.rows.iter().filter_map(|row| row.get(column)).flat_map(|cell| &cell.lines);
        let content = widest(lines).max(line_width(slice::from_ref(token))).max(grid.room);
        let width = (content * FONT_SIZE + 2.0 * PADDING).max(NARROWEST_CELL).ceil();
        columns.push((left, width));
        left += width;
    }

    let mut canvas = Canvas::default();
    let (mut top, least_lines) = (0.0, if grid.room > 0.0 { 2 } else { 1 });
    if !grid.rows.is_empty() {
        canvas.centred_line((LEFT / 2.0 - 4.0, NOTE_SIZE / 2.0), &[Span::note("length")], NOTE_SIZE);
        top = LINE_HEIGHT;
    }
    for (index, row) in grid.rows.iter().enumerate() {
        let height =
            row.iter().map(|cell| cell.lines.len()).fold(least_lines, usize::max) as f32 * LINE_HEIGHT + 2.0 * PADDING;
        let length = Span::note((grid.rows.len() - index).to_string());
        canvas.centred_line((LEFT / 2.0 - 4.0, top + height / 2.0), &[length], NOTE_SIZE);
        for (cell, &(left, width)) in row.iter().zip(&columns) {
            canvas.cell((left, top), (width, height), cell, Align::Centre);
        }
        top += height;
    }
    for (token, &(left, width)) in grid.word.iter().zip(&columns) {
        canvas.rectangle((left + 3.0, top + PADDING), (width - 6.0, 26.0), TOKEN_TINT, None);
        canvas.centred_line((left + width / 2.0, top + PADDING + 13.0), slice::from_ref(token), FONT_SIZE);
    }
    canvas.legend((canvas.width + 4.0 * PADDING, 1.5 * LINE_HEIGHT), &grid.rules);
    canvas.line((0.0, canvas.height + LINE_HEIGHT), &grid.caption, NOTE_SIZE);
    canvas.finish("The CYK table")
}
