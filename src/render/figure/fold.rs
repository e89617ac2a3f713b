//! Chooses the nodes of a large tree that its picture shows.

use fixedbitset::FixedBitSet;

use crate::tree::{Node, Tree, Visit};

/// A tree of up to so many nodes is drawn whole.
pub(super) const MOST_NODES: usize = 1000;
/// What is left of a larger one.
const NODES_AFTER_CUT: usize = 150;
const LEVELS_AFTER_CUT: usize = 20;
/// Hiding fewer nodes of a chain saves too little to be worth a dashed line.
const SHORTEST_FOLD: usize = 2;

/// The preorder numbers of the nodes to show.
pub(super) struct Shown<'a> {
    tree: &'a Tree,
    pub nodes: FixedBitSet,
}

impl<'a> Shown<'a> {
    pub fn all(tree: &'a Tree) -> Self {
        Self { tree, nodes: tree.root().subtree().collect() }
    }

    /// The root, and the `chosen` nodes with their children.
    pub fn around(tree: &'a Tree, chosen: &FixedBitSet) -> Self {
        let children = chosen.ones().flat_map(|index| tree.node(index).children()).map(Node::index);
        let mut nodes = FixedBitSet::with_capacity(tree.nodes().len());
        nodes.extend(chosen.ones().chain(children).chain([0]));
        Self { tree, nodes }
    }

    pub fn is_too_many(&self) -> bool {
        self.nodes.count_ones(..) > MOST_NODES
    }

    /// Keeps only the two ends of each long chain A → B → … → Z.
    pub fn fold_unit_chains(&mut self) {
        let is_link = |node: Node| {
            let mut children = node.children();
            self.nodes[node.index()]
                && matches!((children.next(), children.next()), (Some(only), None)
                    if only.rule().is_some() && self.nodes[only.index()])
        };
        // An only child follows its parent in preorder, so a chain is a run of numbers.
        let links: Vec<bool> = self.tree.nodes().map(is_link).collect();
        let mut start = 0;
        for run in links.chunk_by(|one, other| one == other) {
            if run[0] && run.len() > SHORTEST_FOLD {
                self.nodes.remove_range(start + 1..start + run.len());
            }
            start += run.len();
        }
    }

    /// Keeps as many whole levels from the top as make a readable picture.
    pub fn cut_lower_levels(&mut self) {
        let mut levels = vec![Vec::new()];
        let mut depth = 0;
        for visit in self.tree.root().walk() {
            match visit {
                Visit::Enter(node) if self.nodes[node.index()] => {
                    let level = depth.min(LEVELS_AFTER_CUT);
                    levels.resize(levels.len().max(level + 1), Vec::new());
                    levels[level].push(node.index());
                    depth += 1;
                }
                Visit::Leave(node) if self.nodes[node.index()] => depth -= 1,
                _ => {}
            }
        }
        let mut count = 0;
        for (depth, level) in levels.into_iter().enumerate() {
            count += level.len();
            if count > NODES_AFTER_CUT || depth == LEVELS_AFTER_CUT {
                level.into_iter().for_each(|index| self.nodes.remove(index));
            }
        }
    }
}
