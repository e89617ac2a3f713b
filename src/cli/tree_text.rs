//! Parse trees for the terminal: drawn from the top down where they fit, else as an outline.

use std::io;

use super::output::{Output, Tone, padded, paint, width};
use crate::tree::{Node, Tree, Visit};

const MAX_COLUMNS: usize = 100;
const MAX_LEVELS: usize = 16;
const GAP: usize = 2;
/// An outline is indented no further, so that its size stays linear in the tree's.
const MAX_INDENT: usize = 32;

pub(super) fn write_tree(out: &mut Output, tree: &Tree) -> io::Result<()> {
    match drawing(tree.root()) {
        Some(lines) => lines.iter().try_for_each(|line| out.line(line)),
        None => write_outline(out, tree.root()),
    }
}

/// The subtrees next to each other, if they fit.
pub(super) fn side_by_side(roots: [Node<'_>; 2]) -> Option<Vec<String>> {
    let (left, right) = (drawing(roots[0])?, drawing(roots[1])?);
    let widest = |lines: &[String]| lines.iter().map(|line| width(line)).max().unwrap_or(0);
    let columns = widest(&left) + 4 * GAP;
    let line = |lines: &[String], at: usize| lines.get(at).cloned().unwrap_or_default();
    let joined = (0..left.len().max(right.len())).map(|at| padded(line(&left, at), columns) + &line(&right, at));
    (columns + widest(&right) <= MAX_COLUMNS).then(|| joined.collect())
}

fn label(node: Node<'_>) -> String {
    let text = node.label();
    let text = if text.trim() == text { text.to_owned() } else { format!("\"{text}\"") };
    if node.is_terminal() { paint(Tone::Token, text).to_string() } else { text }
}

/// A drawn subtree: its lines, all of one width, and the column of its root.
struct Block {
    lines: Vec<String>,
    columns: usize,
    root: usize,
}

impl Block {
    fn leaf(label: String) -> Self {
        let columns = width(&label).max(1);
        Self { lines: vec![label], columns, root: (columns - 1) / 2 }
    }

    fn parent(label: String, children: &[Self]) -> Self {
        let mut lines = vec![String::new(); children.iter().map(|child| child.lines.len()).max().unwrap_or(0)];
        let (mut columns, mut roots) = (0, Vec::new());
        for child in children {
            columns += if columns > 0 { GAP } else { 0 };
            for (line, part) in lines.iter_mut().zip(&child.lines) {
                *line = padded(&*line, columns) + part;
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
        lines.insert(0, " ".repeat(first) + &(first..=last).map(joint).collect::<String>());
        let top = Self::leaf(label);
        let shift = top.root.saturating_sub(root);
        lines.iter_mut().for_each(|line| line.insert_str(0, &" ".repeat(shift)));
        let start = root + shift - top.root;
        lines.insert(0, " ".repeat(start) + &top.lines[0]);
        Self { lines, columns: (columns + shift).max(start + top.columns), root: root + shift }
    }
}

fn drawing(root: Node<'_>) -> Option<Vec<String>> {
    let mut blocks: Vec<Block> = Vec::new();
    if root.subtree().len() > MAX_COLUMNS * MAX_LEVELS {
        return None;
    }
    for visit in root.walk() {
        let Visit::Leave(node) = visit else { continue };
        let mut children = blocks.split_off(blocks.len() - node.children().count());
        children.extend(node.is_epsilon().then(|| Block::leaf(paint(Tone::Faint, "ε").to_string())));
        let block = if children.is_empty() { Block::leaf(label(node)) } else { Block::parent(label(node), &children) };
        if block.columns > MAX_COLUMNS || block.lines.len() > 2 * MAX_LEVELS {
            return None;
        }
        blocks.push(block);
    }
    blocks.pop().map(|block| block.lines)
}

/// One line for each node that has siblings; an only child follows its parent on the same line.
pub(super) fn write_outline(out: &mut Output, root: Node<'_>) -> io::Result<()> {
    // For each open node with several children: those still to come.
    let mut open = Vec::new();
    let mut upcoming = Some(root);
    while let Some(mut node) = upcoming {
        let mut line = String::new();
        if open.len() > MAX_INDENT {
            line = format!("(depth {}) ", open.len());
        }
        let levels = open.len();
        for (level, rest) in open.iter_mut().enumerate().skip(levels.saturating_sub(MAX_INDENT)) {
            let has_more = std::iter::Peekable::peek(rest).is_some();
            line += [["   ", "│  "], ["└─ ", "├─ "]][usize::from(level + 1 == levels)][usize::from(has_more)];
        }
        let mut labels = vec![label(node)];
        while let Some(child) = node.children().next().filter(|child| child.subtree().end == node.subtree().end) {
            node = child;
            labels.push(label(node));
        }
        labels.extend(node.is_epsilon().then(|| paint(Tone::Faint, "ε").to_string()));
        out.line(format_args!("{}{}", paint(Tone::Faint, line), labels.join(" ─ ")))?;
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
