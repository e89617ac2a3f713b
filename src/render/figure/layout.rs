//! Places a tree's nodes: each parent midway over its children, and the word in the bottom row.
//!
//! Subtrees are pushed together until their outlines nearly touch, as in Reingold and Tilford's method. A token takes
//! part with a thin column from its own row down to the bottom. So every edge either joins neighbouring rows or runs
//! down such a column, and as each row keeps its order, no edges cross.

use super::{Kind, Sketch};

const NODE_GAP: f32 = 20.0;
const TOKEN_GAP: f32 = 8.0;
const ROW_GAP: f32 = 22.0;
const WIDEST_ROW_GAP: f32 = 72.0;
/// Rows move apart until their edges are at least this steep.
const FLATTEST_SLOPE: f32 = 0.16;

/// For each row from a subtree's root down, how far it reaches to the left and right.
type Outline = Vec<(f32, f32)>;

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
        let marks = &sketch.marks;
        let children = sketch.children();
        let mut depth = vec![0; marks.len()];
        let mut bottom = 0;
        for (index, mark) in marks.iter().enumerate() {
            depth[index] = mark.parent.map_or(0, |parent| depth[parent] + 1);
            let has_siblings = mark.parent.is_some_and(|parent| children[parent].len() > 1);
            // An ε stays out of the word's row, and a phrase's roof out of its siblings' way.
            let needs_row = (mark.kind == Kind::Epsilon && !marks[0].span.is_empty())
                || (mark.kind == Kind::Phrase && has_siblings);
            bottom = bottom.max(depth[index] + usize::from(needs_row));
        }
        let row = (marks.iter().zip(&depth)).map(|(mark, &own)| if mark.kind.is_in_word() { bottom } else { own });
        let row: Vec<usize> = row.collect();

        // From the leaves up, `x` is measured from the parent.
        let mut x = vec![0.0; marks.len()];
        let mut outlines: Vec<Outline> = vec![Vec::new(); marks.len()];
        for (index, mark) in marks.iter().enumerate().rev() {
            let mut below = Outline::new();
            for &child in &children[index] {
                let gap = |level| if depth[child] + level == bottom { TOKEN_GAP } else { NODE_GAP };
                x[child] = append(&mut below, &std::mem::take(&mut outlines[child]), gap);
            }
            let middle = children[index].last().map_or(0.0, |&last| x[last] / 2.0);
            children[index].iter().for_each(|&child| x[child] -= middle);
            outlines[index] = vec![(0.0, 0.0); row[index] - depth[index]];
            outlines[index].push((-mark.width() / 2.0, mark.width() / 2.0));
            outlines[index].extend(below.iter().map(|(left, right)| (left - middle, right - middle)));
        }
        let (left, right) = outlines[0].iter().fold((0f32, 0f32), |all, row| (all.0.min(row.0), all.1.max(row.1)));

        let mut gaps = vec![ROW_GAP; bottom + 1];
        for (index, mark) in marks.iter().enumerate() {
            let gap = &mut gaps[depth[index]];
            *gap = gap.max(x[index].abs() * FLATTEST_SLOPE).min(WIDEST_ROW_GAP);
            x[index] += mark.parent.map_or(-left, |parent| x[parent]);
        }
        let mut top = vec![0.0; bottom + 1];
        for row in 1..=bottom {
            top[row] = top[row - 1] + Self::ROW_HEIGHT + gaps[row];
        }
        Self { x, row, width: right - left, height: top[bottom] + Self::ROW_HEIGHT, top }
    }

    /// The corners of the edge from a mark to its child: slanting to the next row, then straight down to `end`.
    pub fn edge(&self, parent: usize, child: usize, end: f32) -> Vec<(f32, f32)> {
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

/// Puts `next` as close as may be to the right of `outline`, and gives the position of its root.
fn append(outline: &mut Outline, next: &Outline, gap: impl Fn(usize) -> f32) -> f32 {
    let needs = outline.iter().zip(next).enumerate().map(|(level, (placed, next))| placed.1 + gap(level) - next.0);
    let shift = needs.fold(0.0, f32::max);
    for (level, &(left, right)) in next.iter().enumerate() {
        match outline.get_mut(level) {
            Some(placed) => placed.1 = right + shift,
            None => outline.push((left + shift, right + shift)),
        }
    }
    shift
}
