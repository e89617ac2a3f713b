//! The shared forest: a node for each symbol over its tokens, and a dot for each of several ways to derive it.

use itertools::Itertools;
use petgraph::graph::NodeIndex;

use super::drawing::{Drawing, filled, html, labelled, stroked};
use crate::render::figure::Look;
use crate::render::palette::{ACCENT, ACCENT_TINT, FAINT, INK, MUTED, SHADE, TOKEN, TOKEN_TINT};
use crate::render::text::{Role, Span, label};
use crate::render::too_large;
use crate::support::{Budget, Components, Lists, Result};
use crate::tree::{ForestNode, SharedForest};

pub(in crate::render) fn forest(forest: &SharedForest, most_edges: usize, budget: &Budget) -> Result<String> {
    let edges: usize = forest.nodes.iter().flat_map(|node| &node.families).map(|way| way.children.len() + 1).sum();
    if edges > most_edges {
        let advice = "take a shorter word, or draw some of its trees with --limit";
        return Err(too_large(&format!("a forest of {edges} edges"), advice));
    }
    budget.spend(edges)?;
    let mut drawing = Drawing::default();
    for node in &forest.nodes {
        drawing.graph.add_node(attributes(forest, node));
    }
    let components = components(forest);
    for (index, node) in forest.nodes.iter().enumerate() {
        for family in &node.families {
            let mut parent = NodeIndex::new(index);
            if node.families.len() > 1 {
                let way = drawing.graph.add_node(format!(r#"shape=point width=0.11 color="{}""#, ACCENT.light));
                drawing.graph.add_edge(parent, way, format!("dir=none weight=3 {}", stroked((ACCENT, 2.0), false)));
                parent = way;
            }
            if family.children.is_empty() {
                let text = if family.rule.is_some() { "ε".into() } else { label(forest.label(node)) };
                let leaf = drawing.graph.add_node(labelled(&text, Look { text: MUTED, bold: false, fill: None }));
                drawing.graph.add_edge(parent, leaf, stroked((INK, 1.0), false));
            }
            for &child in &family.children {
                let is_on_cycle = components.component[child] == components.component[index];
                // The many long arrows to tokens would hide the structure above them.
                let colour = if forest.nodes[child].families.is_empty() { FAINT } else { INK };
                drawing.graph.add_edge(parent, NodeIndex::new(child), stroked((colour, 1.0), is_on_cycle));
            }
        }
    }
    let leaves = forest.nodes.iter().positions(|node| node.families.is_empty());
    drawing.line_up("sink", leaves.sorted_by_key(|&leaf| forest.nodes[leaf].span.start).map(NodeIndex::new));
    drawing.state("nodesep=0.25");
    let notes = [
        (true, "i–j: the tokens after the first i, up to the j-th."),
        (forest.nodes.iter().any(|node| node.families.len() > 1), "Each dot is one way to derive the node above it."),
        (!components.on_cycle.is_clear(), "Dashed arrows lie on a cycle: the trees are endless."),
    ];
    drawing.notes(&notes);
    Ok(drawing.finish())
}

fn attributes(forest: &SharedForest, node: &ForestNode) -> String {
    if node.symbol.terminal().is_some() {
        return labelled(&label(forest.label(node)), Look { text: TOKEN, bold: true, fill: Some(TOKEN_TINT) });
    }
    let (role, fill) = if node.families.len() > 1 { (Role::Marked, ACCENT_TINT) } else { (Role::Nonterminal, SHADE) };
    let name = html(&[Span::named(forest.label(node), role)]);
    let span = html(&[Span::note(format!("{}–{}", node.span.start, node.span.end))]);
    format!(r#"label=<{name} <font point-size="11">{span}</font>>{}"#, filled(Some(fill)))
}

fn components(forest: &SharedForest) -> Components {
    let mut edges = Lists::default();
    for node in &forest.nodes {
        edges.push(node.families.iter().flat_map(|family| &family.children).map(|&child| child as u32));
    }
    Components::new(&edges)
}
