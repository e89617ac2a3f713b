//! Trees for the `forest` package.

use itertools::Itertools;

use super::{check_size, document, escape, note};
use crate::render::figure::{Kind, Layout, Mark, Sketch, Trees};
use crate::support::Result;

const MOST_NODES: usize = 500;
const TREES_IN_ROW: usize = 4;

/// Each subtree keeps a band of its own, so that a token can drop straight down to the word. An ε stays above the word.
const STYLE: &str = r"for tree={parent anchor=south, child anchor=north, fit=band, s sep=4pt, l sep=14pt,
  text height=1.8ex, text depth=0.6ex, inner ysep=1pt, rounded corners=3pt},
leaf/.style={tier=word, edge path'={(!u.south) -- ([yshift=-14pt]!u.south -| .north) -- (.north)}},
epsilon/.style={append={[, phantom, tier=word]}}";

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
    let mut text = format!("\\begin{{forest}}\n{STYLE}");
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
        _ if look.bold => format!(r"{{\textbf{{\boldmath\textit{{{label}}}}}}}"),
        _ => format!(r"{{\textit{{{label}}}}}"),
    }];
    parts.push(format!("text={}", look.text.name));
    parts.extend(look.fill.map(|fill| format!("fill={}", fill.name)));
    parts.extend((mark.kind.is_in_word() && mark.parent.is_some()).then(|| "leaf".into()));
    parts.extend((mark.kind == Kind::Epsilon && !sketch.marks[0].span.is_empty()).then(|| "epsilon".into()));
    if let Some(parent) = mark.parent {
        let (colour, width) = sketch.marks[parent].tone.stroke();
        let dashes = if mark.is_folded { ", dashed" } else { "" };
        parts.push(format!("edge={{{}, line width={:.1}pt{dashes}}}", colour.name, width / 2.4));
    }
    parts.join(", ")
}
