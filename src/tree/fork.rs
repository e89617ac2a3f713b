//! Two trees out of a forest that part at a given node, and are as small as can be everywhere else.
//! Where the grammar orders its choices, they are everywhere else as its parser would have them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::preference::{Pick, Preference};
use super::{Fork, SharedForest, Tree};
use crate::grammar::RuleId;
use crate::support::{Budget, Limit, Lists, Result};

/// The empty word alone can have a tree of 2^100 nodes.
const MOST_NODES: u64 = 20_000_000;

/// A node with one of its families.
#[derive(Debug, Clone, Copy)]
struct Branch {
    node: usize,
    family: usize,
}

/// The tree that is chosen for a node.
#[derive(Debug, Clone, Copy)]
struct Choice {
    size: u64,
    /// A leaf has none.
    family: Option<usize>,
}

/// A forest with a smallest tree chosen for each node.
pub(crate) struct Smallest<'a> {
    forest: &'a SharedForest,
    /// By node.
    choices: Vec<Option<Choice>>,
    /// By node: the last step of a shortest path from the root.
    parents: Vec<Option<Branch>>,
    preference: Option<Preference<'a>>,
}

/// Two trees of one word.
#[derive(Debug, Clone)]
pub(crate) struct Rivals {
    pub trees: [Tree; 2],
    /// Present if the grammar orders its choices.
    pub pick: Option<Pick>,
}

impl<'a> Smallest<'a> {
    pub fn new(forest: &'a SharedForest, budget: &Budget) -> Result<Self> {
        // Nodes are numbered breadth first, so a node's first use is on a shortest path.
        let mut parents = vec![None; forest.nodes.len()];
        for (node, own) in forest.nodes.iter().enumerate() {
            for (at, family) in own.families.iter().enumerate() {
                for &child in family.children.iter().filter(|&&child| child > 0) {
                    parents[child].get_or_insert(Branch { node, family: at });
                }
            }
        }
        let Some(preference) = Preference::new(forest, budget)? else {
            return Ok(Self { forest, choices: smallest_choices(forest, budget)?, parents, preference: None });
        };
        for &(node, parent) in &preference.nodes {
            parents[node] = parent.map(|parent| Branch { node: parent, family: preference.families[parent] });
        }
        let choice = |node: usize| {
            let is_leaf = forest.nodes[node].families.is_empty();
            Some(Choice { size: preference.sizes[node], family: (!is_leaf).then_some(preference.families[node]) })
        };
        Ok(Self {
            forest,
            choices: (0..forest.nodes.len()).map(choice).collect(),
            parents,
            preference: Some(preference),
        })
    }

    /// Two trees of the whole word.
    pub fn trees(&self, fork: Fork, budget: &Budget) -> Result<Rivals> {
        let above: Vec<_> = std::iter::successors(self.parents[fork.node], |step| self.parents[step.node]).collect();
        self.rivals(fork, &above, budget)
    }

    /// Two trees of the fork's phrase alone.
    pub fn subtrees(&self, fork: Fork, budget: &Budget) -> Result<Rivals> {
        self.rivals(fork, &[], budget)
    }

    fn rivals(&self, fork: Fork, above: &[Branch], budget: &Budget) -> Result<Rivals> {
        let (fork, pick) = match &self.preference {
            Some(preference) => preference.judge(fork, budget).map(|(fork, pick)| (fork, Some(pick)))?,
            None => (fork, None),
        };
        let path = |family| [&[Branch { node: fork.node, family }], above].concat();
        let [one, other] = fork.families.map(|family| self.tree(path(family), budget));
        Ok(Rivals { trees: [one?, other?], pick })
    }

    /// The tree that takes the branches of one path, whose top is last, and the chosen trees beside it.
    fn tree(&self, mut path: Vec<Branch>, budget: &Budget) -> Result<Tree> {
        let (nodes, grammar) = (&self.forest.nodes, self.forest.word.grammar());
        let root = path[path.len() - 1].node;
        let beside = path.iter().flat_map(|&branch| children_of(self.forest, branch));
        if beside.filter_map(|&child| self.choices[child]).any(|choice| choice.size > MOST_NODES) {
            return Err(Limit::Size(format!("a tree has more than {MOST_NODES} nodes")).into());
        }
        let mut leftmost: Vec<RuleId> = Vec::new();
        // In a cycle a node can be both on the path and beside it, so each visit says which.
        let mut open = vec![(root, true)];
        while let Some((node, is_on_path)) = open.pop() {
            budget.spend(8)?;
            let Some(lhs) = nodes[node].symbol.nonterminal() else { continue };
            let chosen = match is_on_path {
                true => path.pop().map(|branch| branch.family),
                false => self.choices[node].and_then(|choice| choice.family),
            };
            let family = chosen.map(|at| &nodes[node].families[at]);
            leftmost.extend(family.and_then(|family| family.rule).or(grammar.placeholder_rule(lhs)));
            let children = family.map_or(&[][..], |family| &family.children);
            let onward = match path.last() {
                Some(next) if is_on_path => children.iter().position(|&child| child == next.node),
                _ => None,
            };
            open.extend(children.iter().enumerate().rev().map(|(at, &child)| (child, Some(at) == onward)));
        }
        let top = &nodes[root];
        let word = &self.forest.word;
        let phrase = if top.span.len() == word.len() { word } else { &word.slice(top.span.clone()) };
        Ok(Tree::of_phrase(phrase, top.symbol, leftmost))
    }
}

fn children_of(forest: &SharedForest, Branch { node, family }: Branch) -> &[usize] {
    &forest.nodes[node].families[family].children
}

/// Knuth's generalisation of Dijkstra's algorithm. A family is ready once all its children have their trees, and the
/// smallest ready one settles its node. So a chosen family never leads back to its node, even where the forest has a
/// cycle: under `S → S | a`, the family with `S` is ready only when `a` has settled the node.
fn smallest_choices(forest: &SharedForest, budget: &Budget) -> Result<Vec<Option<Choice>>> {
    let mut branches = Vec::new();
    // Sizes with their nodes and families, the smallest on top.
    let mut ready = BinaryHeap::new();
    for (node, own) in forest.nodes.iter().enumerate() {
        if own.families.is_empty() {
            ready.push(Reverse((1, node, None)));
        }
        for (family, way) in own.families.iter().enumerate() {
            branches.push(Branch { node, family });
            if way.children.is_empty() {
                ready.push(Reverse((1, node, Some(family))));
            }
        }
    }
    budget.spend(32 * branches.len())?;
    let children = |branch: usize| children_of(forest, branches[branch]);
    let uses = (0..branches.len()).flat_map(|branch| children(branch).iter().map(move |&child| (child, branch)));
    let users = Lists::grouped(forest.nodes.len(), uses);
    let mut unsettled_children: Vec<usize> = (0..branches.len()).map(|branch| children(branch).len()).collect();

    let mut choices: Vec<Option<Choice>> = vec![None; forest.nodes.len()];
    while let Some(Reverse((size, node, family))) = ready.pop() {
        if choices[node].is_some() {
            continue;
        }
        choices[node] = Some(Choice { size, family });
        for &user in &users[node] {
            unsettled_children[user] -= 1;
            if unsettled_children[user] == 0 {
                let sizes = children(user).iter().filter_map(|&child| Some(choices[child]?.size));
                let Branch { node, family } = branches[user];
                ready.push(Reverse((sizes.fold(1, u64::saturating_add), node, Some(family))));
            }
        }
    }
    Ok(choices)
}
