//! LL and LR tables and their runs as `tabular`s, and the automaton in TikZ.

use itertools::Itertools;

use super::tables::{cell, ruled, with_legend};
use super::{check_size, document, line, note};
use crate::render::figure::{Align, Automaton, FONT_SIZE, Group, Shape, Sheet};
use crate::render::palette::MUTED;
use crate::render::text::{Span, widest};
use crate::support::Result;

const MOST_CELLS: usize = 10_000;
const MOST_SHAPES: usize = 2000;
const ROW_HEIGHT: f32 = 18.0;
/// Points for a pixel of our layout, which leaves TeX's text a little more room than it needs.
const SCALE: f32 = 0.66;

pub(in crate::render) fn sheets(sheets: &[Sheet]) -> Result<String> {
    let rows = || sheets.iter().flat_map(|sheet| &sheet.rows);
    let height: usize = rows().map(|row| row.iter().map(|cell| cell.lines.len()).fold(1, usize::max)).sum();
    let column_width = widest(rows().flatten().flat_map(|cell| &cell.lines)).max(2.0) * FONT_SIZE;
    let width = column_width * rows().map(Vec::len).max().unwrap_or(0) as f32;
    check_size(width.max(height as f32 * ROW_HEIGHT), rows().map(Vec::len).sum(), MOST_CELLS)?;
    let parts = sheets.iter().flat_map(|sheet| {
        let small = |text: &str| note(&[Span::note(text)]);
        [small(&sheet.title), with_legend(table(sheet), &sheet.legend)].into_iter().chain(sheet.caption.map(small))
    });
    Ok(document("", &parts.collect_vec()))
}

fn table(sheet: &Sheet) -> String {
    let letter = |align: &Align| match align {
        Align::Left => 'l',
        Align::Centre => 'c',
        Align::Right => 'r',
    };
    let group = |Group { name, columns }: &Group| {
        format!(r"\multicolumn{{{}}}{{|c|}}{{{}}}", columns.len(), note(&[Span::note(*name)]))
    };
    let groups = (!sheet.groups.is_empty()).then(|| sheet.groups.iter().map(group).join(" & "));
    let rows = sheet.rows.iter().map(|row| {
        let with_room = |(column, own)| match cell(own) {
            empty if empty.is_empty() && column > 0 => format!(r"\hspace*{{{:.1}em}}", sheet.room),
            text => text,
        };
        row.iter().enumerate().map(with_room).join(" & ")
    });
    let rows: String = groups.into_iter().chain(rows).map(|row| row + " \\\\ \\hline\n").collect();
    ruled(&format!("|{}|", sheet.aligns.iter().map(letter).join("|")), &format!("\\hline\n{rows}"))
}

pub(in crate::render) fn automaton(automaton: &Automaton) -> Result<String> {
    let shapes = automaton.shapes();
    let reach = |shape: &Shape| match shape {
        Shape::Frame((x, y), (width, height), _) => (x + width).max(y + height),
        _ => 0.0,
    };
    check_size(shapes.iter().map(reach).fold(0.0, f32::max), shapes.len(), MOST_SHAPES)?;
    let point = |&(x, y): &(f32, f32)| format!("({x:.0},{y:.0})");
    let command = |shape: &Shape| match shape {
        Shape::Frame(corner, size, fill) => {
            format!(r"\draw[{}, fill={}] {} rectangle +{};", MUTED.name, fill.name, point(corner), point(size))
        }
        Shape::Arrow(points) => format!(r"\draw[{}, -stealth] {};", MUTED.name, points.iter().map(point).join(" -- ")),
        Shape::Text(start, text, size) => {
            let text = if *size < FONT_SIZE { note(text) } else { line(text) };
            format!(r"\node[anchor=mid west, inner sep=0pt] at {} {{{text}}};", point(start))
        }
    };
    let commands = shapes.iter().map(command).join("\n");
    let picture = format!("\\begin{{tikzpicture}}[x={SCALE}pt, y=-{SCALE}pt]\n{commands}\n\\end{{tikzpicture}}");
    Ok(document("\\usepackage{tikz}\n", &[picture]))
}
