//! Parse trees in characters: drawn from the top down where they fit, else as an outline.
//!
//! ```text
//!    S          S
//! ┌──┼──┐       ├─ a
//! a  S  b       ├─ S ─ ε
//!    │          └─ b
//!    ε
//! ```
//!
//! A drawing is a [tidy tree](crate::render::tidy) in whole columns. Its tokens stand in different rows, so each subtree
//! keeps a band to itself, and the word still reads from left to right.

use std::io;
use std::iter::Peekable;

use itertools::Itertools;

use super::document::Document;
use super::line::{Line, Role, spans};
use crate::render::Subject;
use crate::render::tidy::{Extent, Packing, Placement, Slot};
use crate::support::with_visible_blanks;
use crate::tree::{Node, Tree, Visit};

const MAX_COLUMNS: usize = 100;
const MAX_LEVELS: usize = 16;
const GAP: usize = 2;
/// An outline is indented no further, so that its size stays linear in the tree's.
const MAX_INDENT: usize = 32;

/// One tree as a figure.
pub(super) fn tree_figure(document: &mut Document<'_>, tree: &Tree) -> io::Result<()> {
    document.figure("the tree", Subject::Trees(std::slice::from_ref(tree)), |document| {
        tree_text(document, &tree.flattened())
    })
}

pub(super) fn tree_text(document: &mut Document<'_>, tree: &Tree) -> io::Result<()> {
    match drawing(tree.root()) {
        Some(lines) => document.listing(0, lines),
        None => outline(document, tree.root()),
    }
}

/// The subtrees next to each other, if they fit.
pub(super) fn side_by_side(roots: [Node<'_>; 2]) -> Option<Vec<Line>> {
    let (left, right) = (drawing(roots[0])?, drawing(roots[1])?);
    let widest = |lines: &[Line]| lines.iter().map(Line::width).max().unwrap_or(0);
    let columns = widest(&left) + 4 * GAP;
    let line = |lines: &[Line], at: usize| lines.get(at).cloned().unwrap_or_default();
    let joined = (0..left.len().max(right.len())).map(|at| spans![line(&left, at).padded(columns), line(&right, at)]);
    (columns + widest(&right) <= MAX_COLUMNS).then(|| joined.collect())
}

fn label(node: Node<'_>) -> Line {
    if node.is_terminal() {
        Role::Token.of(with_visible_blanks(node.shown_label()))
    } else {
        node.short_label().into_owned().into()
    }
}

/// A node of a drawing, or the ε under one.
struct Label {
    text: Line,
    parent: Option<usize>,
    depth: usize,
}

impl Label {
    /// Its columns to the left of the one that its lines meet.
    fn overhang(&self) -> usize {
        self.text.width().saturating_sub(1) / 2
    }

    fn slot(&self) -> Slot {
        let start = -(self.overhang() as f32);
        let extent = Extent { start, end: start + self.text.width().max(1) as f32 };
        Slot { parent: self.parent, extent, rows_passed: 0 }
    }
}

/// In preorder.
fn labels(root: Node<'_>) -> Vec<Label> {
    let (mut labels, mut path) = (Vec::new(), Vec::new());
    for visit in root.walk() {
        match visit {
            Visit::Enter(node) => {
                labels.push(Label { text: label(node), parent: path.last().copied(), depth: path.len() });
                path.push(labels.len() - 1);
            }
            Visit::Leave(node) => {
                if node.is_epsilon() {
                    labels.push(Label { text: Role::Faint.of("ε"), parent: path.last().copied(), depth: path.len() });
                }
                path.pop();
            }
        }
    }
    labels
}

/// A row of labels for each level, and a row of lines between each two. `None` if that is too large.
fn drawing(root: Node<'_>) -> Option<Vec<Line>> {
    if root.subtree().len() > MAX_COLUMNS * MAX_LEVELS {
        return None;
    }
    let labels = labels(root);
    let levels = labels.iter().map(|label| label.depth + 1).max()?;
    let slots: Vec<Slot> = labels.iter().map(Label::slot).collect();
    let placement = Placement::new(&slots, Packing::Bands { gap: GAP as f32 }, parent_column);
    if levels > MAX_LEVELS || placement.size > MAX_COLUMNS as f32 {
        return None;
    }

    let column = |index: usize| placement.positions[index] as usize;
    let mut children = vec![Vec::new(); labels.len()];
    for (index, label) in labels.iter().enumerate() {
        if let Some(parent) = label.parent {
            children[parent].push(column(index));
        }
    }
    // Preorder fills each row from left to right.
    let mut rows = vec![Line::default(); 2 * levels - 1];
    let mut put = |row: usize, column: usize, text: Line| {
        rows[row] = spans![std::mem::take(&mut rows[row]).padded(column), text];
    };
    for (index, (label, children)) in labels.iter().zip(&children).enumerate() {
        put(2 * label.depth, column(index) - label.overhang(), label.text.clone());
        if let Some(&first) = children.first() {
            put(2 * label.depth + 1, first, fork(column(index), children).into());
        }
    }
    Some(rows)
}

/// Over the middle child if there is one, so that their lines meet in a cross.
fn parent_column(children: &[f32]) -> f32 {
    let count = children.len();
    if count % 2 == 1 { children[count / 2] } else { (children[count - 1] / 2.0).floor() }
}

/// The lines from a parent's column to those of its children, from the first child's on.
fn fork(parent: usize, children: &[usize]) -> String {
    let (first, last) = (children[0], children[children.len() - 1]);
    let joint = |column: usize| match (column == parent, children.contains(&column)) {
        _ if first == last => '│',
        _ if column == first => '┌',
        _ if column == last => '┐',
        (true, true) => '┼',
        (true, false) => '┴',
        (false, true) => '┬',
        (false, false) => '─',
    };
    (first..=last).map(joint).collect()
}

/// One line for each node that has siblings; an only child follows its parent on the same line.
fn outline(document: &mut Document<'_>, root: Node<'_>) -> io::Result<()> {
    let (chain, last) = chain_of(root);
    document.code(0, chain)?;
    // For each level: the siblings that are still to come.
    let mut open = vec![last.children().peekable()];
    while let Some(siblings) = open.last_mut() {
        let Some(node) = siblings.next() else {
            open.pop();
            continue;
        };
        let (chain, last) = chain_of(node);
        document.code(0, spans![Role::Faint.of(branches(&mut open)), chain])?;
        open.push(last.children().peekable());
    }
    Ok(())
}

/// The labels from `node` down through its only children, and the last of those nodes.
fn chain_of(mut node: Node<'_>) -> (Line, Node<'_>) {
    let mut labels = vec![label(node)];
    while let Ok(child) = node.children().exactly_one() {
        node = child;
        labels.push(label(node));
    }
    if node.is_epsilon() {
        labels.push(Role::Faint.of("ε"));
    }
    // A token's name goes before its text.
    if node.text().is_some_and(|text| text != node.label()) {
        labels.insert(labels.len() - 1, Role::Faint.of(node.label()));
    }
    (Line::joined(labels, " ─ "), node)
}

/// The lines to the left of a node, given the siblings still to come at each level.
fn branches(open: &mut [Peekable<impl Iterator>]) -> String {
    let levels = open.len();
    let mut text = if levels > MAX_INDENT { format!("(depth {levels}) ") } else { String::new() };
    for (level, rest) in open.iter_mut().enumerate().skip(levels.saturating_sub(MAX_INDENT)) {
        let is_own_level = level + 1 == levels;
        text += match (is_own_level, rest.peek().is_some()) {
            (true, true) => "├─ ",
            (true, false) => "└─ ",
            (false, true) => "│  ",
            (false, false) => "   ",
        };
    }
    text
}
