//! The two readings of a phrase, as the phrase twice with different brackets.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::line::{Line, Role, spans, width};
use super::word::token_gap;
use crate::support::with_visible_blanks;
use crate::tree::{Node, Visit};

/// A phrase of more tokens is cut short.
const LONGEST_WHOLE: usize = 48;
const MOST_BRACKETS: usize = 10;
const NEAR: usize = 4;

/// Two subtrees of one phrase.
pub(super) struct Readings<'a> {
    pub roots: [Node<'a>; 2],
    /// For each, its inner nodes that have no like in the other.
    pub own: [Vec<Node<'a>>; 2],
}

/// The brackets between two tokens, or at an end of the phrase.
#[derive(Clone, Default, PartialEq)]
struct Brackets {
    closing: String,
    opening: String,
}

/// How much a bracketing shows. Names, and chains of unit rules, are noise unless they are all that differs.
#[derive(Clone, Copy, PartialEq)]
enum Detail {
    Shapes,
    /// Names, but only of the children of the root.
    Top,
    Names,
    UnitRules,
}

impl<'a> Readings<'a> {
    pub fn new(roots: [Node<'a>; 2]) -> Self {
        let own = |root: Node<'a>, other: Node<'a>| {
            let shared: FxHashSet<_> = other.tree_nodes().skip(1).map(|node| (node.rule(), node.span())).collect();
            let inner = root.tree_nodes().skip(1).filter(|node| node.rule().is_some());
            inner.filter(|node| !shared.contains(&(node.rule(), node.span()))).collect()
        };
        Self { roots, own: [own(roots[0], roots[1]), own(roots[1], roots[0])] }
    }

    /// The phrase twice, token under token, each with brackets around the nodes that only its tree has.
    ///
    /// Where the trees differ in their shape, bare brackets say most. Otherwise the names do.
    ///
    /// ```text
    /// [a +  a] + a
    ///  a + [a  + a]
    /// ```
    pub fn bracketed(&self, is_about_shape: bool) -> [Line; 2] {
        let sides = self.plainest_brackets(is_about_shape);
        let is_shown = shown_gaps(&sides);
        [0, 1].map(|side| self.line(&sides[side], &sides[1 - side], &is_shown))
    }

    /// The brackets of both sides, with no more detail than tells them apart.
    fn plainest_brackets(&self, is_about_shape: bool) -> [Vec<Brackets>; 2] {
        let both = |detail| [0, 1].map(|side| self.brackets(side, detail));
        let shapes = is_about_shape.then_some(Detail::Shapes);
        let mut tries = shapes.into_iter().chain([Detail::Top, Detail::Names]).map(both);
        tries.find(|[one, other]| one != other).unwrap_or_else(|| both(Detail::UnitRules))
    }

    /// The phrase with one side's brackets, and room for those of the `other`.
    fn line(&self, own: &[Brackets], other: &[Brackets], is_shown: &[bool]) -> Line {
        let leaves = self.roots[0].tree_nodes().filter(|node| node.rule().is_none());
        let tokens = leaves.map(|node| with_visible_blanks(node.shown_label())).collect_vec();
        let gap = token_gap(self.roots[0].grammar()).len();
        let mut line = Line::default();
        for (at, (own, other)) in own.iter().zip(other).enumerate() {
            if !is_shown[at] {
                line.push(if is_shown[at - 1] { " …" } else { "" });
                continue;
            }
            let room = width(&other.closing).saturating_sub(width(&own.closing))
                + width(&other.opening).saturating_sub(width(&own.opening));
            let blanks = Line::blanks(room + if at > 0 { gap } else { 0 });
            let token = tokens.get(at).map_or("", |token| token);
            line.push(spans![Role::Marked.of(&own.closing), blanks, Role::Marked.of(&own.opening), token]);
        }
        if line.is_blank() { "ε".into() } else { line }
    }

    /// For each gap around the tokens, the brackets of one side.
    fn brackets(&self, side: usize, detail: Detail) -> Vec<Brackets> {
        let root = self.roots[side];
        let is_shown = |node: &&Node<'_>| match detail {
            Detail::Shapes => !is_link(**node) && node.span().len() > 1 && node.span() != root.span(),
            Detail::Top => root.children().any(|child| child.index() == node.index()),
            Detail::Names => !is_link(**node),
            Detail::UnitRules => true,
        };
        let shown: FxHashSet<usize> = self.own[side].iter().filter(is_shown).map(|node| node.index()).collect();
        let mut gaps = vec![Brackets::default(); root.span().len() + 1];
        for visit in root.walk() {
            match visit {
                Visit::Enter(node) if shown.contains(&node.index()) => {
                    let opening =
                        if detail == Detail::Shapes { "[".into() } else { format!("[{} ", node.short_label()) };
                    gaps[node.span().start - root.span().start].opening += &opening;
                }
                Visit::Leave(node) if shown.contains(&node.index()) => {
                    gaps[node.span().end - root.span().start].close()
                }
                _ => {}
            }
        }
        gaps
    }
}

/// For each gap, whether it is shown with the token after it. A long phrase keeps what is near its first brackets.
fn shown_gaps([one, other]: &[Vec<Brackets>; 2]) -> Vec<bool> {
    let mut is_shown = vec![one.len() <= LONGEST_WHOLE; one.len()];
    let bracketed = (0..one.len()).filter(|&at| one[at] != Brackets::default() || other[at] != Brackets::default());
    for at in [0, one.len() - 1].into_iter().chain(bracketed.take(MOST_BRACKETS)) {
        is_shown[at.saturating_sub(NEAR)..one.len().min(at + NEAR)].fill(true);
    }
    is_shown
}

impl Brackets {
    /// A bracket that opened in this same gap holds no token, so it closes on the opening side.
    fn close(&mut self) {
        if self.opening.is_empty() {
            self.closing.push(']');
        } else {
            let content = if self.opening.ends_with("] ") { "" } else { " ε" };
            self.opening = format!("{}{content}] ", self.opening.trim_end());
        }
    }
}

/// Whether the node only passes its tokens on to one nonterminal.
pub(super) fn is_link(node: Node<'_>) -> bool {
    node.children().exactly_one().is_ok_and(|child| child.rule().is_some())
}
