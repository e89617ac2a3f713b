//! Reachability and strongly connected components of graphs on the numbers `0..n`.

use fixedbitset::FixedBitSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::Lists;

/// The nodes that `seeds` lead to, themselves included.
pub(crate) fn reached_from(edges: &Lists<u32>, seeds: impl IntoIterator<Item = usize>) -> FixedBitSet {
    let mut reached = FixedBitSet::with_capacity(edges.len());
    let mut open: Vec<usize> = seeds.into_iter().collect();
    while let Some(node) = open.pop() {
        if !reached.put(node) {
            open.extend(edges[node].iter().map(|&next| next as usize));
        }
    }
    reached
}

/// The strongly connected components of a graph, each after all that it leads to.
#[derive(Debug, Clone)]
pub(crate) struct Components {
    pub members: Lists<u32>,
    /// For each node, its index in `members`.
    pub component: Vec<u32>,
    /// The nodes that lead back to themselves.
    pub on_cycle: FixedBitSet,
}

impl Components {
    pub fn new(edges: &Lists<u32>) -> Self {
        let mut graph = DiGraph::<(), ()>::with_capacity(edges.len(), edges.items().len());
        for _ in 0..edges.len() {
            graph.add_node(());
        }
        for (from, targets) in edges.iter().enumerate() {
            for &to in targets {
                graph.add_edge(NodeIndex::new(from), to.into(), ());
            }
        }
        let mut members = Lists::default();
        let mut component = vec![0; edges.len()];
        let mut on_cycle = FixedBitSet::with_capacity(edges.len());
        // Unlike `tarjan_scc`, this one does not recurse.
        for mut nodes in kosaraju_scc(&graph) {
            nodes.sort_unstable();
            let index = members.push(nodes.iter().map(|node| node.index() as u32));
            for &node in &members[index] {
                component[node as usize] = index as u32;
                on_cycle.set(node as usize, nodes.len() > 1 || edges[node as usize].contains(&node));
            }
        }
        Self { members, component, on_cycle }
    }
}

/// The nodes of a shortest cycle through `node`, starting with it.
pub(crate) fn cycle_through(edges: &Lists<u32>, node: usize) -> Option<Vec<usize>> {
    let mut came_from = rustc_hash::FxHashMap::default();
    let mut open = std::collections::VecDeque::from([node]);
    while let Some(at) = open.pop_front() {
        for next in edges[at].iter().map(|&next| next as usize) {
            if next == node {
                let mut cycle: Vec<_> = std::iter::successors(Some(at), |at| came_from.get(at).copied()).collect();
                cycle.reverse();
                return Some(cycle);
            }
            came_from.entry(next).or_insert_with(|| {
                open.push_back(next);
                at
            });
        }
    }
    None
}
