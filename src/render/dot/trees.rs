//! Trees side by side, each in a cluster of its own.
//!
//! Everything also carries its place in our own layout. `dot` ignores that; `neato -n2` keeps it.

use itertools::Itertools;
use petgraph::graph::NodeIndex;

use super::drawing::{Drawing, html, labelled, stroked};
use crate::render::figure::{Layout, Sketch, Trees};

/// Around a tree, in points. Its caption stands in the upper one.
const MARGIN: f32 = 24.0;

pub(in crate::render) fn trees(trees: &Trees) -> String {
    let mut drawing = Drawing::default();
    drawing.state("ordering=out");
    let layouts = trees.sketches.iter().map(Layout::new).collect_vec();
    let height = layouts.iter().map(|layout| layout.height).fold(0.0, f32::max);
    let mut left = 0.0;
    for (number, (sketch, mut layout)) in trees.sketches.iter().zip(layouts).enumerate() {
        layout.stretch_to(height);
        let width = layout.width.max(sketch.caption_width()) + 2.0 * MARGIN;
        let middle = left + width / 2.0;
        // Graphviz counts upwards.
        let place = |(x, y): (f32, f32)| format!("{:.1},{:.1}", middle - layout.width / 2.0 + x, MARGIN + height - y);
        let nodes = add_tree(&mut drawing, sketch, &layout, place);
        let bounds = format!("{left:.1},0,{:.1},{:.1}", left + width, height + 2.5 * MARGIN);
        let caption = format!(r#"label=<{}> lp="{}""#, html(&sketch.caption), place((layout.width / 2.0, -MARGIN)));
        drawing.state(format!(r#"subgraph cluster_{number} {{ peripheries=0 margin=18 bb="{bounds}" {caption}"#));
        drawing.state(nodes.iter().map(|node| node.index()).join(" "));
        drawing.line_up("same", sketch.word().map(|leaf| nodes[leaf]));
        drawing.state("}");
        left += width;
    }
    if let Some(note) = trees.footnote() {
        drawing.caption(&[note]);
    }
    drawing.finish()
}

fn add_tree(
    drawing: &mut Drawing,
    sketch: &Sketch,
    layout: &Layout,
    place: impl Fn((f32, f32)) -> String,
) -> Vec<NodeIndex> {
    let mut nodes = Vec::new();
    for (index, mark) in sketch.marks.iter().enumerate() {
        let (x, top) = (layout.x[index], layout.top[layout.row[index]]);
        let centre = place((x, top + Layout::ROW_HEIGHT / 2.0));
        nodes.push(drawing.graph.add_node(format!(r#"{} pos="{centre}""#, labelled(&mark.label, mark.look()))));
        if let Some(parent) = mark.parent {
            let stroke = stroked(sketch.marks[parent].tone.stroke(), mark.is_folded);
            let drop = layout.row[index] - layout.row[parent];
            // Straight pieces, as the Bézier curves that Graphviz wants.
            let corners = layout.edge(parent, index, top);
            let pieces = corners.iter().tuple_windows().flat_map(|(&from, &to)| [from, to, to]);
            let curve = corners[..1].iter().copied().chain(pieces).map(&place).join(" ");
            drawing.graph.add_edge(
                nodes[parent],
                nodes[index],
                format!(r#"dir=none minlen={drop} {stroke} pos="{curve}""#),
            );
        }
    }
    nodes
}
