//! A graph whose nodes and edges carry their DOT attributes.

use itertools::Itertools;
use petgraph::dot::{Config, Dot};
use petgraph::graph::{DiGraph, NodeIndex};

use crate::render::figure::{FONT_SIZE, Look, NOTE_SIZE};
use crate::render::palette::{Colour, INK};
use crate::render::text::{Role, Span, xml};

#[derive(Debug, Default)]
pub(super) struct Drawing {
    pub graph: DiGraph<String, String>,
    /// What petgraph cannot say: attributes of the graph, ranks and clusters.
    statements: Vec<String>,
}

impl Drawing {
    pub fn state(&mut self, statement: impl Into<String>) {
        self.statements.push(statement.into());
    }

    /// A line of text under the graph.
    pub fn caption(&mut self, line: &[Span]) {
        self.state(format!("label=<{}>", html(line)));
    }

    /// Under the graph, those of the notes that apply.
    pub fn notes(&mut self, notes: &[(bool, &str)]) {
        let lines = notes.iter().filter(|(applies, _)| *applies).map(|&(_, note)| html(&[Span::note(note)]));
        self.state(format!("label=< <br/>{}>", { lines }.join("<br/>")));
    }

    /// Puts the nodes in one row, from left to right. The `rank` is `same`, or `sink` for below all others.
    pub fn line_up(&mut self, rank: &str, nodes: impl IntoIterator<Item = NodeIndex>) {
        let chain = nodes.into_iter().map(NodeIndex::index).join(" -> ");
        if !chain.is_empty() {
            self.state(format!("{{ rank={rank} edge [style=invis] {chain} }}"));
        }
    }

    pub fn finish(self) -> String {
        let config = [Config::GraphContentOnly, Config::NodeNoLabel, Config::EdgeNoLabel];
        let edge = |_, edge: petgraph::graph::EdgeReference<String>| format!("{} ", edge.weight());
        let node = |_, (_, attributes): (_, &String)| format!("{attributes} ");
        let content = Dot::with_attr_getters(&self.graph, &config, &edge, &node);
        let statements = self.statements.iter().map(|statement| format!("    {statement}\n")).join("");
        format!(
            r#"digraph {{
    graph [ fontname="{FONT}" fontsize={NOTE_SIZE} margin=0 pad=0.2 nodesep=0.15 ranksep=0.35 ]
    node [ fontname="{FONT}" fontsize={FONT_SIZE} shape=box penwidth=0 width=0.36 height=0.36 margin="0.08,0.03" ]
    edge [ fontname="{FONT}" fontsize={NOTE_SIZE} color="{ink}" arrowsize=0.7 ]
{content}{statements}}}
"#,
            ink = INK.light,
        )
    }
}

/// A PostScript name, for which Graphviz finds a font on every system and names a fallback in its SVG.
const FONT: &str = "Helvetica";

/// The attributes of a node that shows `text`.
pub(super) fn labelled(text: &str, look: Look) -> String {
    // Graphviz expands `\N` and its kin, and decodes entities even in plain labels.
    let text = text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    let font = if look.bold { format!(r#" fontname="{FONT}-Bold""#) } else { String::new() };
    format!(r#"label="{text}" fontcolor="{}"{font}{}"#, look.text.light, filled(look.fill))
}

pub(super) fn filled(fill: Option<Colour>) -> String {
    fill.map(|fill| format!(r#" style="rounded,filled" fillcolor="{}""#, fill.light)).unwrap_or_default()
}

pub(super) fn stroked((colour, width): (Colour, f32), is_dashed: bool) -> String {
    format!(r#"color="{}" penwidth={width}{}"#, colour.light, if is_dashed { " style=dashed" } else { "" })
}

/// A line as part of an HTML-like label.
pub(super) fn html(line: &[Span]) -> String {
    let span = |span: &Span| {
        let text = xml(&span.text).replace('\\', r"\\").replace(']', "&#93;");
        let text = match span.role {
            Role::Rewritten => format!("<u>{text}</u>"),
            role if role.is_bold() => format!("<b>{text}</b>"),
            _ => text,
        };
        format!(r#"<font color="{}">{text}</font>"#, span.role.colour().light)
    };
    line.iter().map(span).join(" ")
}
