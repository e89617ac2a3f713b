//! LL and LR tables, their runs, and the automaton.

use super::canvas::Canvas;
use super::cell::{LINE_HEIGHT, PADDING};
use crate::render::figure::{Automaton, FONT_SIZE, Group, NOTE_SIZE, Shape, Sheet};
use crate::render::palette::{FAINT, MUTED, SHADE};
use crate::render::text::{Span, widest};

const GAP: f32 = 28.0;

/// One under another.
pub(in crate::render) fn sheets(sheets: &[Sheet]) -> String {
    let mut canvas = Canvas::default();
    for (index, own) in sheets.iter().enumerate() {
        canvas.place((0.0, if index == 0 { 0.0 } else { canvas.height + GAP }), &sheet(own));
    }
    canvas.finish(sheets.first().map_or("", |first| &first.title))
}

fn sheet(sheet: &Sheet) -> Canvas {
    let column_width = |column: usize| {
        let lines = sheet.rows.iter().flat_map(|row| &row[column].lines);
        let content = widest(lines).max(if column == 0 { 0.0 } else { sheet.room });
        (content * FONT_SIZE + 2.0 * PADDING).ceil()
    };
    let widths: Vec<_> = (0..sheet.aligns.len()).map(column_width).collect();
    let left_of = |column: usize| widths[..column].iter().sum::<f32>();

    let mut canvas = Canvas::default();
    canvas.line((0.0, NOTE_SIZE / 2.0), &[Span::note(&*sheet.title)], NOTE_SIZE);
    for Group { name, columns } in &sheet.groups {
        let (left, width) = (left_of(columns.start), left_of(columns.end) - left_of(columns.start));
        canvas.rectangle((left, LINE_HEIGHT), (width, LINE_HEIGHT), SHADE, Some(FAINT));
        canvas.centred_line((left + width / 2.0, 1.5 * LINE_HEIGHT), &[Span::note(*name)], NOTE_SIZE);
    }
    let mut top = if sheet.groups.is_empty() { LINE_HEIGHT } else { 2.0 * LINE_HEIGHT };
    for row in &sheet.rows {
        let height = row.iter().map(|cell| cell.lines.len()).fold(1, usize::max) as f32 * LINE_HEIGHT + PADDING;
        for (column, cell) in row.iter().enumerate() {
            canvas.cell((left_of(column), top), (widths[column], height), cell, sheet.aligns[column]);
        }
        top += height;
    }
    // A darker line parts each group of columns from the one before.
    for group in sheet.groups.iter().skip(1) {
        let x = left_of(group.columns.start);
        canvas.polyline(&[(x, LINE_HEIGHT), (x, top)], (MUTED, 1.5), false);
    }
    canvas.legend((left_of(widths.len()) + GAP, 1.5 * LINE_HEIGHT), &sheet.legend);
    if let Some(caption) = sheet.caption {
        canvas.line((0.0, canvas.height + LINE_HEIGHT), &[Span::note(caption)], NOTE_SIZE);
    }
    canvas
}

pub(in crate::render) fn automaton(automaton: &Automaton) -> String {
    let mut canvas = Canvas::default();
    for shape in automaton.shapes() {
        match shape {
            Shape::Frame(corner, size, fill) => canvas.rectangle(corner, size, fill, Some(MUTED)),
            Shape::Text(start, line, size) => canvas.line(start, &line, size),
            Shape::Arrow(points) => {
                let (x, y) = points[points.len() - 1];
                canvas.polyline(&points, (MUTED, 1.3), false);
                canvas.polyline(&[(x - 7.0, y - 4.0), (x - 0.5, y), (x - 7.0, y + 4.0)], (MUTED, 1.3), false);
            }
        }
    }
    canvas.finish(&automaton.title)
}
