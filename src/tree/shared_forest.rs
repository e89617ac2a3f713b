//! All trees of a word as one graph.

use std::borrow::Cow;
use std::ops::Range;

use crate::grammar::{RuleId, Symbol, Word};

/// Node 0 is the root. The graph has a cycle exactly if the word has endlessly many trees.
#[derive(Debug, Clone)]
pub(crate) struct SharedForest {
    pub word: Word,
    pub nodes: Vec<ForestNode>,
}

/// A symbol over some tokens.
#[derive(Debug, Clone)]
pub(crate) struct ForestNode {
    pub symbol: Symbol,
    /// Precedence splits a nonterminal into copies, and only nodes of one copy can stand in for each other.
    pub copy: u32,
    pub span: Range<usize>,
    /// The ways to derive it. A leaf has none.
    pub families: Vec<Family>,
}

/// One rule, with one split of the tokens among its symbols.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Family {
    /// `None` where a nonterminal can also be a leaf of a sentential form.
    pub rule: Option<RuleId>,
    pub children: Vec<usize>,
}

/// A node of a forest, and two of its families.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Fork {
    pub node: usize,
    pub families: [usize; 2],
}

impl SharedForest {
    /// The nonterminal's name, or the token's text.
    pub fn label(&self, node: &ForestNode) -> &str {
        match node.symbol {
            Symbol::Terminal(_) => self.word.token(node.span.start),
            nonterminal => self.word.grammar().name(nonterminal),
        }
    }

    /// The label for people: a helper's long name is cut short.
    pub fn short_label(&self, node: &ForestNode) -> Cow<'_, str> {
        match node.symbol {
            Symbol::Terminal(_) => self.word.shown_token(node.span.start).into(),
            nonterminal => self.word.grammar().short_name(nonterminal),
        }
    }

    /// The nodes, each after its children unless it is on a cycle with them.
    pub fn postorder(&self) -> Vec<usize> {
        let mut is_entered = vec![false; self.nodes.len()];
        let (mut order, mut open) = (Vec::new(), vec![(0, false)]);
        while let Some((node, is_left)) = open.pop() {
            if is_left {
                order.push(node);
            } else if !std::mem::replace(&mut is_entered[node], true) {
                open.push((node, true));
                let children = self.nodes[node].families.iter().flat_map(|family| &family.children);
                open.extend(children.filter(|&&child| !is_entered[child]).map(|&child| (child, false)));
            }
        }
        order
    }
}
