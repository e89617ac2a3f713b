//! Trees side by side, in as many rows as they need.

use super::canvas::Canvas;
use crate::render::figure::{Kind, Layout, NOTE_SIZE, Sketch, Tone, Trees};
use crate::support::{Budget, Result};

const TREE_GAP: f32 = 48.0;
const CAPTION_HEIGHT: f32 = 30.0;

/// A row that has `least_trees` takes no further tree beyond the width `widest`.
#[derive(Debug, Clone, Copy)]
pub(in crate::render) struct Rows {
    least_trees: usize,
    widest: f32,
}

impl Rows {
    pub const OF_FILE: Self = Self { least_trees: 2, widest: 1400.0 };
    /// A page scrolls down, so two wide trees are better one below the other.
    pub const OF_PAGE: Self = Self { least_trees: 1, widest: 900.0 };
}

pub(in crate::render) fn trees(trees: &Trees, rows: Rows, budget: &Budget) -> Result<String> {
    let mut canvas = Canvas::default();
    let mut row: Vec<(&Sketch, Layout)> = Vec::new();
    for sketch in &trees.sketches {
        let layout = Layout::new(sketch);
        budget.spend(sketch.marks.len() * layout.top.len())?;
        let taken: f32 = row.iter().map(|(sketch, layout)| panel_width(sketch, layout) + TREE_GAP).sum();
        if row.len() >= rows.least_trees && taken + layout.width > rows.widest {
            add_row(&mut canvas, std::mem::take(&mut row));
        }
        row.push((sketch, layout));
    }
    add_row(&mut canvas, row);
    if let Some(note) = trees.footnote() {
        canvas.line((0.0, canvas.height + 24.0), &[note], NOTE_SIZE);
    }
    Ok(canvas.finish(if trees.sketches.len() == 1 { "A parse tree" } else { "Parse trees of one word" }))
}

fn panel_width(sketch: &Sketch, layout: &Layout) -> f32 {
    layout.width.max(sketch.caption_width())
}

/// The roots of a row stand level, and so do its words.
fn add_row(canvas: &mut Canvas, row: Vec<(&Sketch, Layout)>) {
    let top = if canvas.height > 0.0 { canvas.height + TREE_GAP } else { 0.0 };
    let height = row.iter().map(|(_, layout)| layout.height).fold(0.0, f32::max);
    let mut left = 0.0;
    for (sketch, mut layout) in row {
        layout.stretch_to(height);
        let width = panel_width(sketch, &layout);
        canvas.centred_line((left + width / 2.0, top + NOTE_SIZE / 2.0), &sketch.caption, NOTE_SIZE);
        let below_caption = if sketch.caption.is_empty() { top } else { top + CAPTION_HEIGHT };
        canvas.place((left + (width - layout.width) / 2.0, below_caption), &tree(sketch, &layout));
        left += width + TREE_GAP;
    }
}

fn tree(sketch: &Sketch, layout: &Layout) -> Canvas {
    let mut canvas = Canvas::default();
    canvas.width = layout.width;
    for (index, mark) in sketch.marks.iter().enumerate() {
        let (x, top, width) = (layout.x[index], layout.top[layout.row[index]], mark.width());
        if let Some(parent) = mark.parent {
            let stroke = sketch.marks[parent].tone.stroke();
            let last =
                if mark.kind == Kind::Phrase { layout.top[layout.row[index] - 1] + Layout::ROW_HEIGHT } else { top };
            canvas.polyline(&layout.edge(parent, index, last), stroke, mark.is_folded);
            if mark.kind == Kind::Phrase {
                let eaves = [-0.5, 0.5].map(|side| (x + side * (width - 8.0), top));
                canvas.polyline(&[eaves[0], (x, last), eaves[1]], stroke, true);
            }
        }
    }
    for (index, mark) in sketch.marks.iter().enumerate() {
        let (x, top, look) = (layout.x[index], layout.top[layout.row[index]], mark.look());
        if let Some(fill) = look.fill {
            canvas.rectangle((x - mark.width() / 2.0, top), (mark.width(), Layout::ROW_HEIGHT), fill, None);
        }
        canvas.label((x, top + Layout::ROW_HEIGHT / 2.0), &mark.label, look.text, look.bold);
    }
    bracket_groups(&mut canvas, sketch, layout);
    canvas
}

/// Shows under the word how the node at which a witness's trees part groups its tokens.
fn bracket_groups(canvas: &mut Canvas, sketch: &Sketch, layout: &Layout) {
    let marks = &sketch.marks;
    let groups = marks.iter().filter(|mark| {
        let fork = mark.parent.map(|parent| &marks[parent]).filter(|parent| parent.tone == Tone::Parting);
        fork.is_some_and(|fork| (2..fork.span.len()).contains(&mark.span.len()))
    });
    for group in groups {
        let leaves = sketch.word().filter(|&leaf| group.span.contains(&marks[leaf].span.start));
        let ends = leaves.flat_map(|leaf| [-0.5, 0.5].map(|side| layout.x[leaf] + side * (marks[leaf].width() - 4.0)));
        let (left, right) = ends.fold((f32::MAX, 0f32), |(left, right), x| (left.min(x), right.max(x)));
        let (upper, lower) = (layout.height + 5.0, layout.height + 11.0);
        canvas.polyline(&[(left, upper), (left, lower), (right, lower), (right, upper)], Tone::Parting.stroke(), false);
    }
}
