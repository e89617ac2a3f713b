//! Trees side by side, each in a cluster of its own.

use itertools::Itertools;
use petgraph::graph::NodeIndex;

use super::drawing::{Drawing, html, labelled, stroked};
use crate::render::figure::Trees;

pub(in crate::render) fn trees(trees: &Trees) -> String {
    let mut drawing = Drawing::default();
    drawing.state("ordering=out splines=line");
    for (number, sketch) in trees.sketches.iter().enumerate() {
        let marks = &sketch.marks;
        let nodes = marks.iter().map(|mark| drawing.graph.add_node(labelled(&mark.label, mark.look()))).collect_vec();
        for (mark, &node) in marks.iter().zip(&nodes) {
            if let Some(parent) = mark.parent {
                let stroke = stroked(marks[parent].tone.stroke(), mark.is_folded);
                drawing.graph.add_edge(nodes[parent], node, format!("dir=none {stroke}"));
            }
        }
        let members = nodes.iter().copied().map(NodeIndex::index).join(" ");
        let caption = html(&sketch.caption);
        drawing.state(format!("subgraph cluster_{number} {{ peripheries=0 label=<{caption}> {members}"));
        drawing.line_up(sketch.word().map(|leaf| nodes[leaf]));
        drawing.state("}");
    }
    if let Some(note) = trees.footnote() {
        drawing.caption(&[note]);
    }
    drawing.finish()
}
