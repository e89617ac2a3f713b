//! LL and LR tables and their runs as HTML-like labels, and the automaton as a graph with all its edges.

use std::slice;

use itertools::Itertools;
use petgraph::graph::{DiGraph, NodeIndex};

use super::attributes::{attribute, html, html_label, left_aligned, small_note};
use super::drawing::Drawing;
use crate::render::figure::{Align, Automaton, Cell, FONT_SIZE, Group, Sheet, State};
use crate::render::palette::{Colour, FAINT, MUTED, SHADE};
use crate::render::text::{Line, Span};

/// One node that holds them all.
pub(in crate::render) fn sheets(sheets: &[Sheet]) -> String {
    let mut graph = DiGraph::new();
    graph.add_node(sheets);
    let label =
        |sheets: &&[Sheet]| html_label(&format!(r#"<table border="0">{}</table>"#, sheets.iter().map(sheet).join("")));
    Drawing::of(&graph, |sheets| vec![label(sheets)], |()| Vec::new()).finish()
}

/// Rows of the outer table.
fn sheet(sheet: &Sheet) -> String {
    let group = |Group { name, columns }: &Group| {
        let name = if name.is_empty() { String::new() } else { small_note(*name) };
        format!(r#"<td colspan="{}" bgcolor="{}">{name}</td>"#, columns.len(), SHADE.light)
    };
    let cell = |(column, cell): (usize, &Cell)| {
        let align = match sheet.aligns[column] {
            Align::Left => "left",
            Align::Centre => "center",
            Align::Right => "right",
        };
        let width = if column == 0 { 0.0 } else { sheet.room * FONT_SIZE };
        let lines = cell.lines.iter().map(|line| html(line)).join("<br/>");
        format!(r#"<td align="{align}" width="{width:.0}" height="26" bgcolor="{}">{lines}</td>"#, cell.fill.light)
    };
    let groups = (!sheet.groups.is_empty()).then(|| sheet.groups.iter().map(group).join(""));
    let rows = groups.into_iter().chain(sheet.rows.iter().map(|row| row.iter().enumerate().map(cell).join("")));
    let rows: String = rows.map(|cells| format!("<tr>{cells}</tr>\n")).collect();
    let style = format!(r#"border="0" cellborder="1" cellspacing="0" cellpadding="4" color="{}""#, FAINT.light);
    let note = |text: &str| format!(r#"<tr><td align="left">{}</td></tr>"#, small_note(text));
    let legend = left_aligned(&sheet.legend);
    let table =
        format!(r#"<tr><td><table {style}>{rows}</table></td><td valign="top" cellpadding="8">{legend}</td></tr>"#);
    note(&sheet.title) + &table + &sheet.caption.map(note).unwrap_or_default()
}

pub(in crate::render) fn automaton(automaton: &Automaton) -> String {
    let mut graph = DiGraph::new();
    let nodes = automaton.states.iter().map(|state| graph.add_node(state)).collect_vec();
    for (state, from) in automaton.states.iter().zip(nodes) {
        for (label, to) in &state.transitions {
            graph.add_edge(from, NodeIndex::new(*to), label);
        }
    }
    let mut drawing = Drawing::of(
        &graph,
        |state| vec![attribute("shape", "plain"), html_label(&items(state))],
        |label| vec![html_label(&html(slice::from_ref(label))), attribute("color", MUTED.light)],
    );
    drawing.add(attribute("rankdir", "LR"));
    drawing.add(attribute("nodesep", 0.25));
    drawing.caption(&[Span::note(format!("{}. {}", automaton.title, Automaton::CAPTION))]);
    drawing.finish()
}

fn items(state: &State) -> String {
    let part = |lines: &[Line], fill: Colour| match lines {
        [] => String::new(),
        _ => format!(r#"<tr><td align="left" bgcolor="{}">{}</td></tr>"#, fill.light, left_aligned(lines)),
    };
    let head = part(&[slice::from_ref(&state.name), &state.kernel].concat(), state.fill());
    let style = format!(r#"border="0" cellborder="1" cellspacing="0" cellpadding="5" color="{}""#, MUTED.light);
    format!("<table {style}>{head}{}</table>", part(&state.added, SHADE))
}
