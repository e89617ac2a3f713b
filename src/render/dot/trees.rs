//! Trees side by side, each in a cluster of its own.

use itertools::Itertools;
use petgraph::graph::NodeIndex;

use super::drawing::{Drawing, html, labelled, stroked};
use crate::render::figure::{Layout, Trees};

pub(in crate::render) fn trees(trees: &Trees) -> String {
    let mut drawing = Drawing::default();
    drawing.state("ordering=out");
    for (number, sketch) in trees.sketches.iter().enumerate() {
        let (marks, rows) = (&sketch.marks, Layout::new(sketch).row);
        let nodes = marks.iter().map(|mark| drawing.graph.add_node(labelled(&mark.label, mark.look()))).collect_vec();
        for (index, mark) in marks.iter().enumerate() {
            if let Some(parent) = mark.parent {
                let stroke = stroked(marks[parent].tone.stroke(), mark.is_folded);
                let drop = rows[index] - rows[parent];
                drawing.graph.add_edge(nodes[parent], nodes[index], format!("dir=none minlen={drop} {stroke}"));
            }
        }
        let members = nodes.iter().copied().map(NodeIndex::index).join(" ");
        let caption = html(&sketch.caption);
        drawing.state(format!("subgraph cluster_{number} {{ peripheries=0 margin=18 label=<{caption}> {members}"));
        drawing.line_up("same", sketch.word().map(|leaf| nodes[leaf]));
        drawing.state("}");
    }
    if let Some(note) = trees.footnote() {
        drawing.caption(&[note]);
    }
    drawing.finish()
}
