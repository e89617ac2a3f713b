//! Trees for the `forest` package.

use itertools::Itertools;

use super::{check_size, document, escape, note};
use crate::render::figure::{Kind, Layout, Mark, Sketch, Trees};
use crate::support::Result;

const MOST_NODES: usize = 500;
const TREES_IN_ROW: usize = 4;

pub(in crate::render) fn trees(trees: &Trees) -> Result<String> {
    let layouts = trees.sketches.iter().map(Layout::new);
    let side = layouts.map(|layout| layout.width.max(layout.height)).sum();
    check_size(side, trees.sketches.iter().map(|sketch| sketch.marks.len()).sum(), MOST_NODES)?;
    let row = |sketches: &[Sketch]| sketches.iter().map(panel).join("\\qquad\n");
    let rows = trees.sketches.chunks(TREES_IN_ROW).map(row).chain(trees.footnote().map(|text| note(&[text])));
    Ok(document("\\usepackage{forest}\n", &rows.collect_vec()))
}

fn panel(sketch: &Sketch) -> String {
    if sketch.caption.is_empty() {
        return forest(sketch);
    }
    format!("\\begin{{tabular}}[b]{{c}}\n{} \\\\[1ex]\n{}\n\\end{{tabular}}", note(&sketch.caption), forest(sketch))
}

fn forest(sketch: &Sketch) -> String {
    let mut text = String::from(
        "\\begin{forest}\nfor tree={parent anchor=south, child anchor=north, rounded corners=3pt, inner ysep=1pt, \
         font=\\strut, s sep=4pt, l sep=14pt}",
    );
    let mut open: Vec<usize> = Vec::new();
    for (index, mark) in sketch.marks.iter().enumerate() {
        while open.pop_if(|&mut last| Some(last) != mark.parent).is_some() {
            text.push(']');
        }
        text += &format!("\n{}[{}", "  ".repeat(open.len()), node(sketch, mark));
        open.push(index);
    }
    text + &"]".repeat(open.len()) + "\n\\end{forest}"
}

fn node(sketch: &Sketch, mark: &Mark) -> String {
    let (look, label) = (mark.look(), escape(&mark.label));
    let mut parts = vec![match mark.kind {
        Kind::Token | Kind::Phrase => format!(r"{{\texttt{{{label}}}}}"),
        _ if look.bold => format!(r"{{\boldmath\textbf{{\textit{{{label}}}}}}}"),
        _ => format!(r"{{\textit{{{label}}}}}"),
    }];
    parts.push(format!("text={}", look.text.name));
    parts.extend(look.fill.map(|fill| format!("fill={}", fill.name)));
    parts.extend(mark.kind.is_in_word().then(|| "tier=word".into()));
    if let Some(parent) = mark.parent {
        let (colour, width) = sketch.marks[parent].tone.stroke();
        let dashes = if mark.is_folded { ", dashed" } else { "" };
        parts.push(format!("edge={{{}, line width={:.1}pt{dashes}}}", colour.name, width / 2.4));
    }
    parts.join(", ")
}
