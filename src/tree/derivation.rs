//! The leftmost and rightmost derivations of a tree.

use super::{Node, Tree};
use crate::grammar::RuleId;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Leftmost,
    Rightmost,
}

impl Side {
    pub fn name(self) -> &'static str {
        match self {
            Self::Leftmost => "leftmost",
            Self::Rightmost => "rightmost",
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Derivation<'a> {
    pub tree: &'a Tree,
    pub side: Side,
}

/// A sentential form, and what happens to it next.
#[derive(Debug, Clone)]
pub(crate) struct Step<'a> {
    pub form: Vec<Node<'a>>,
    /// The position about to be rewritten, and the rule. The last form has none.
    pub rewrite: Option<(usize, RuleId)>,
}

impl<'a> Derivation<'a> {
    pub fn step_count(self) -> usize {
        self.tree.nodes().filter_map(Node::rule).count()
    }

    /// The steps one at a time, since all forms together are quadratic in the tree.
    pub fn steps(self) -> impl Iterator<Item = Step<'a>> {
        let step_from = move |form: Vec<Node<'a>>| {
            let mut open = form.iter().enumerate().filter_map(|(at, node)| Some((at, node.rule()?)));
            let rewrite = if self.side == Side::Leftmost { open.next() } else { open.next_back() };
            Step { form, rewrite }
        };
        std::iter::successors(Some(step_from(vec![self.tree.root()])), move |step| {
            let (at, _) = step.rewrite?;
            let mut form = step.form.clone();
            form.splice(at..=at, step.form[at].children());
            Some(step_from(form))
        })
    }
}
