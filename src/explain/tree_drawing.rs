//! Parse trees in characters: drawn from the top down where they fit, else as an outline.

use std::io;
use std::iter::Peekable;

use super::document::Document;
use super::line::{Line, Role, spans};
use crate::render::Subject;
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

/// A drawn subtree: its lines, their greatest width, and the column of its root.
struct Drawn {
    lines: Vec<Line>,
    columns: usize,
    root: usize,
}

impl Drawn {
    fn leaf(label: Line) -> Self {
        let columns = label.width().max(1);
        Self { lines: vec![label], columns, root: (columns - 1) / 2 }
    }

    fn parent(label: Line, children: Vec<Self>) -> Self {
        let mut lines = vec![Line::default(); children.iter().map(|child| child.lines.len()).max().unwrap_or(0)];
        let (mut columns, mut roots) = (0, Vec::new());
        for child in children {
            columns += if columns > 0 { GAP } else { 0 };
            for (line, part) in lines.iter_mut().zip(child.lines) {
                *line = spans![std::mem::take(line).padded(columns), part];
            }
            roots.push(columns + child.root);
            columns += child.columns;
        }
        let (first, last) = (roots[0], roots[roots.len() - 1]);
        let root = if roots.len() % 2 == 1 { roots[roots.len() / 2] } else { first.midpoint(last) };
        let joint = |column: usize| match (column == root, roots.contains(&column)) {
            _ if first == last => '│',
            _ if column == first => '┌',
            _ if column == last => '┐',
            (true, true) => '┼',
            (true, false) => '┴',
            (false, true) => '┬',
            (false, false) => '─',
        };
        lines.insert(0, spans![Line::blanks(first), (first..=last).map(joint).collect::<String>()]);

        // A label that is wider than all below it pushes that to the right.
        let top = Self::leaf(label.clone());
        let shift = top.root.saturating_sub(root);
        let start = root + shift - top.root;
        let below = lines.into_iter().map(|line| spans![Line::blanks(shift), line]);
        let lines = [spans![Line::blanks(start), label]].into_iter().chain(below).collect();
        Self { lines, columns: (columns + shift).max(start + top.columns), root: root + shift }
    }
}

fn drawing(root: Node<'_>) -> Option<Vec<Line>> {
    if root.subtree().len() > MAX_COLUMNS * MAX_LEVELS {
        return None;
    }
    let mut finished: Vec<Drawn> = Vec::new();
    for visit in root.walk() {
        let Visit::Leave(node) = visit else { continue };
        let mut children = finished.split_off(finished.len() - node.children().count());
        children.extend(node.is_epsilon().then(|| Drawn::leaf(Role::Faint.of("ε"))));
        let drawn = if children.is_empty() { Drawn::leaf(label(node)) } else { Drawn::parent(label(node), children) };
        if drawn.columns > MAX_COLUMNS || drawn.lines.len() > 2 * MAX_LEVELS {
            return None;
        }
        finished.push(drawn);
    }
    finished.pop().map(|drawn| drawn.lines)
}

/// One line for each node that has siblings; an only child follows its parent on the same line.
fn outline(document: &mut Document<'_>, root: Node<'_>) -> io::Result<()> {
    // For each open node with several children: those still to come.
    let mut open = Vec::new();
    let mut upcoming = Some(root);
    while let Some(mut node) = upcoming {
        let mut labels = vec![label(node)];
        while let Some(child) = node.children().next().filter(|child| child.subtree().end == node.subtree().end) {
            node = child;
            labels.push(label(node));
        }
        labels.extend(node.is_epsilon().then(|| Role::Faint.of("ε")));
        if node.text().is_some_and(|text| text != node.label()) {
            labels.insert(labels.len() - 1, Role::Faint.of(node.label()));
        }
        document.code(0, spans![Role::Faint.of(branches(&mut open)), Line::joined(labels, " ─ ")])?;
        open.push(node.children().peekable());
        upcoming = None;
        while let Some(rest) = open.last_mut().filter(|_| upcoming.is_none()) {
            upcoming = rest.next();
            if upcoming.is_none() {
                open.pop();
            }
        }
    }
    Ok(())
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
