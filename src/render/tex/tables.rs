//! Derivations and CYK tables as `tabular`s.

use std::slice;

use itertools::Itertools;

use super::{check_size, document, line, note};
use crate::render::figure::{Cell, FONT_SIZE, Grid, Steps};
use crate::render::palette::{FAINT, PAPER};
use crate::render::text::{Line, Span, line_width, widest};
use crate::support::Result;

const MOST_SYMBOLS: usize = 10_000;

pub(in crate::render) fn steps(steps: &Steps) -> Result<String> {
    let widths = steps.rows.iter().map(|row| (line_width(&row.form) + line_width(&row.rule)) * FONT_SIZE);
    check_size(widths.fold(0.0, f32::max), steps.rows.iter().map(|row| row.form.len()).sum(), MOST_SYMBOLS)?;
    let rows = steps.rows.iter().enumerate().map(|(index, row)| {
        let arrow = if index > 0 { r"$\Rightarrow$" } else { "" };
        format!("{arrow} & {} & {} \\\\\n", line(&row.form), note(&row.rule))
    });
    let table = tabular(r"@{}r@{\ }l@{\qquad}l@{}", &rows.collect::<String>());
    Ok(document("", &[note(slice::from_ref(&steps.caption)), table]))
}

pub(in crate::render) fn grid(grid: &Grid) -> Result<String> {
    let lines = grid.rows.iter().flatten().flat_map(|cell| &cell.lines);
    let column_width = widest(lines.clone()).max(line_width(&grid.word) / 8.0) * FONT_SIZE;
    check_size(column_width * grid.word.len() as f32, lines.map(Vec::len).sum(), MOST_SYMBOLS)?;
    let count = grid.word.len();
    let with_room = |own: &Cell| match grid.room {
        0.0 => cell(own),
        room => format!(r"\rule[-1.5ex]{{0pt}}{{5ex}}\hspace*{{{room:.1}em}}"),
    };
    let mut rows = String::new();
    for (index, cells) in grid.rows.iter().enumerate() {
        let length = note(&[Span::note((count - index).to_string())]);
        rows += &format!("{}\n{length} & {} \\\\\n", rule(cells.len()), cells.iter().map(with_room).join(" & "));
    }
    let token = |token| format!(r"\multicolumn{{1}}{{c}}{{{}}}", line(slice::from_ref(token)));
    let word = grid.word.iter().map(token).join(" & ");
    rows += &format!("{}\n\\multicolumn{{1}}{{c}}{{}} & {word}\n", rule(count));
    let table = if count > 0 { ruled(&format!("r|*{{{count}}}{{c|}}"), &rows) } else { String::new() };
    Ok(document("\\usepackage{hhline}\n", &[with_legend(table, &grid.rules), note(&grid.caption)]))
}

/// A table whose lines are faint.
pub(super) fn ruled(columns: &str, rows: &str) -> String {
    format!(r"\arrayrulecolor{{{}}}\setlength{{\arrayrulewidth}}{{0.8pt}}", FAINT.name) + &tabular(columns, rows)
}

/// The table, with some lines beside it.
pub(super) fn with_legend(table: String, legend: &[Line]) -> String {
    if legend.is_empty() {
        return table;
    }
    format!("{table}\\qquad\n{}", tabular("@{}l@{}", &legend.iter().map(|text| line(text) + " \\\\\n").join("")))
}

/// A line over so many cells. Coloured cells would paint over a `\cline`.
fn rule(cells: usize) -> String {
    format!(r"\hhline{{~|*{{{cells}}}{{-|}}}}")
}

pub(super) fn cell(cell: &Cell) -> String {
    let fill = if cell.fill == PAPER { String::new() } else { format!(r"\cellcolor{{{}}}", cell.fill.name) };
    let lines = cell.lines.iter().map(|text| line(text)).join(r" \\ ");
    if cell.lines.len() > 1 {
        format!(r"{fill}\begin{{tabular}}{{@{{}}c@{{}}}}{lines}\end{{tabular}}")
    } else {
        fill + &lines
    }
}

fn tabular(columns: &str, rows: &str) -> String {
    format!("\\renewcommand{{\\arraystretch}}{{1.3}}%\n\\begin{{tabular}}{{{columns}}}\n{rows}\\end{{tabular}}")
}
