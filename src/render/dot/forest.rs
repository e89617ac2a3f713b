//! The shared forest: a node for each symbol over its tokens, and a dot for each of several ways to derive it.

use graphviz_rust::dot_structures::Attribute;
use itertools::Itertools;
use petgraph::graph::{DiGraph, NodeIndex};

use super::attributes::{attribute, dashed, filled, html, html_label, labelled, small_note, stroked};
use super::drawing::{Drawing, row};
use crate::render::figure::Look;
use crate::render::palette::{ACCENT, ACCENT_TINT, FAINT, MUTED, SHADE, TOKEN, TOKEN_TINT};
use crate::render::text::{Role, Span, label};
use crate::render::too_large;
use crate::support::{Budget, Components, Lists, Result};
use crate::tree::{ForestNode, SharedForest};

enum Vertex<'a> {
    /// A symbol over its tokens. It has the same number in the graph as in the forest.
    Symbol(&'a ForestNode),
    /// One of several ways to derive a symbol.
    Way,
    /// What a way with no children derives: ε, or the text of a placeholder.
    Text(&'a str),
}

/// An edge, named by the vertex that it leads to.
enum Link {
    Way,
    Text,
    Symbol { is_leaf: bool, is_on_cycle: bool },
}

pub(in crate::render) fn forest(forest: &SharedForest, most_edges: usize, budget: &Budget) -> Result<String> {
    let edges: usize = forest.nodes.iter().flat_map(|node| &node.families).map(|way| way.children.len() + 1).sum();
    if edges > most_edges {
        return Err(too_large(&format!("a forest of {edges} edges"), "take a shorter word, or draw some of its trees"));
    }
    budget.spend(edges)?;
    let components = components(forest);
    let graph = graph(forest, &components);
    let mut drawing = Drawing::of(&graph, |vertex| vertex_attributes(forest, vertex), link_attributes);

    let leaves = forest.nodes.iter().positions(|node| node.families.is_empty());
    let word = leaves.sorted_by_key(|&leaf| forest.nodes[leaf].span.start).map(NodeIndex::new).collect_vec();
    if let Some(word) = row("sink", &word) {
        drawing.add(word);
    }
    drawing.add(attribute("nodesep", 0.25));
    drawing.notes(&[
        (true, "i–j: the tokens after the first i, up to the j-th."),
        (forest.nodes.iter().any(|node| node.families.len() > 1), "Each dot is one way to derive the node above it."),
        (!components.on_cycle.is_clear(), "Dashed arrows lie on a cycle: the trees are endless."),
    ]);
    Ok(drawing.finish())
}

fn components(forest: &SharedForest) -> Components {
    let mut edges = Lists::default();
    for node in &forest.nodes {
        edges.push(node.families.iter().flat_map(|family| &family.children).map(|&child| child as u32));
    }
    Components::new(&edges)
}

fn graph<'a>(forest: &'a SharedForest, components: &Components) -> DiGraph<Vertex<'a>, Link> {
    let mut graph = DiGraph::new();
    for node in &forest.nodes {
        graph.add_node(Vertex::Symbol(node));
    }
    for (index, node) in forest.nodes.iter().enumerate() {
        for family in &node.families {
            let mut parent = NodeIndex::new(index);
            if node.families.len() > 1 {
                let way = graph.add_node(Vertex::Way);
                graph.add_edge(parent, way, Link::Way);
                parent = way;
            }
            if family.children.is_empty() {
                let text = graph.add_node(Vertex::Text(if family.rule.is_some() { "ε" } else { forest.label(node) }));
                graph.add_edge(parent, text, Link::Text);
            }
            for &child in &family.children {
                let is_leaf = forest.nodes[child].families.is_empty();
                let is_on_cycle = components.component[child] == components.component[index];
                graph.add_edge(parent, NodeIndex::new(child), Link::Symbol { is_leaf, is_on_cycle });
            }
        }
    }
    graph
}

fn vertex_attributes(forest: &SharedForest, vertex: &Vertex<'_>) -> Vec<Attribute> {
    match *vertex {
        Vertex::Symbol(node) if node.symbol.terminal().is_some() => {
            labelled(&label(&forest.short_label(node)), Look { text: TOKEN, bold: true, fill: Some(TOKEN_TINT) })
        }
        Vertex::Symbol(node) => {
            let is_ambiguous = node.families.len() > 1;
            let (role, fill) = if is_ambiguous { (Role::Marked, ACCENT_TINT) } else { (Role::Nonterminal, SHADE) };
            let name = html(&[Span::named(&forest.short_label(node), role)]);
            let span = small_note(format!("{}–{}", node.span.start, node.span.end));
            let mut attributes = vec![html_label(&format!("{name} {span}"))];
            attributes.extend(filled(fill));
            attributes
        }
        Vertex::Way => vec![attribute("shape", "point"), attribute("width", "0.11"), attribute("color", ACCENT.light)],
        Vertex::Text(text) => labelled(&label(text), Look { text: MUTED, bold: false, fill: None }),
    }
}

fn link_attributes(link: &Link) -> Vec<Attribute> {
    match link {
        Link::Way => {
            let [colour, width] = stroked((ACCENT, 2.0));
            vec![attribute("dir", "none"), attribute("weight", 3), colour, width]
        }
        // The many long arrows to tokens would hide the structure above them.
        Link::Symbol { is_leaf: true, .. } => vec![attribute("color", FAINT.light)],
        Link::Symbol { is_on_cycle: true, .. } => vec![dashed()],
        Link::Symbol { .. } | Link::Text => Vec::new(),
    }
}
