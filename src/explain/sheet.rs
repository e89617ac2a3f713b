//! A sheet of cells in plain text. One that is too wide is set in several bands of columns.

use std::io;
use std::ops::Range;

use itertools::Itertools;

use super::document::Document;
use super::line::{Line, Role, spans};
use crate::render::{Align, Cell, Group, Sheet};

const MAX_COLUMNS: usize = 140;

pub(super) fn word_sheet(document: &mut Document<'_>, sheet: &Sheet) -> io::Result<()> {
    document.heading(&*sheet.title)?;
    let text = SheetText::new(sheet);
    for (index, band) in text.bands().into_iter().enumerate() {
        if index > 0 {
            document.gap()?;
        }
        document.listing(2, text.lines(band))?;
    }
    sheet.caption.into_iter().try_for_each(|caption| document.remark(caption))
}

struct SheetText<'a> {
    sheet: &'a Sheet,
    /// By row and column: the lines of the cell.
    cells: Vec<Vec<Vec<Line>>>,
    widths: Vec<usize>,
}

impl<'a> SheetText<'a> {
    fn new(sheet: &'a Sheet) -> Self {
        let lines = |cell: &Cell| {
            let is_conflict = cell.texts().len() > 1;
            let line =
                |text: String| if is_conflict { Role::Marked.of(format_args!("«{text}»")) } else { text.into() };
            cell.texts().into_iter().map(line).collect_vec()
        };
        let cells = sheet.rows.iter().map(|row| row.iter().map(lines).collect_vec()).collect_vec();
        let width = |column: usize| {
            let least = if column == 0 { 0 } else { (1.5 * sheet.room) as usize };
            cells.iter().flat_map(|row| &row[column]).map(Line::width).fold(least, usize::max)
        };
        Self { sheet, widths: (0..sheet.aligns.len()).map(width).collect(), cells }
    }

    /// The columns after the first, which every band repeats.
    fn bands(&self) -> Vec<Range<usize>> {
        let mut bands: Vec<Range<usize>> = Vec::new();
        for column in 1..self.widths.len() {
            let fits = |band: &Range<usize>| self.width(0..1) + self.width(band.start..column + 1) <= MAX_COLUMNS;
            // The columns of a run make sense only side by side.
            match bands.last_mut() {
                Some(band) if fits(band) || self.sheet.aligns[column] != Align::Centre => band.end += 1,
                _ => bands.push(column..column + 1),
            }
        }
        bands
    }

    /// With the gap after each column.
    fn width(&self, columns: Range<usize>) -> usize {
        columns.map(|column| self.widths[column] + self.gap_after(column).chars().count()).sum()
    }

    /// A bar parts the groups of columns, or where there are none, all columns.
    fn gap_after(&self, column: usize) -> &'static str {
        let groups = &self.sheet.groups;
        if groups.is_empty() || groups.iter().any(|group| group.columns.end == column + 1) { " │ " } else { " " }
    }

    fn lines(&self, band: Range<usize>) -> Vec<Line> {
        let columns = [0].into_iter().chain(band.clone()).collect_vec();
        let joined = |part: &dyn Fn(usize) -> Line, gap: &dyn Fn(&'static str) -> String| {
            let after = |column| if column + 1 == band.end { String::new() } else { gap(self.gap_after(column)) };
            Line::joined(columns.iter().map(|&column| spans![part(column), Role::Faint.of(after(column))]), "")
        };
        let rule = joined(&|column| Role::Faint.of("─".repeat(self.widths[column])), &|gap| {
            gap.replace(' ', "─").replace('│', "┼")
        });
        let has_tall_rows = self.cells.iter().flatten().any(|lines| lines.len() > 1);
        let mut lines = Vec::from_iter(self.group_line(&band));
        for (index, row) in self.cells.iter().enumerate() {
            if index == 1 || index > 1 && has_tall_rows && self.sheet.groups.is_empty() {
                lines.push(rule.clone());
            }
            for line in 0..columns.iter().map(|&column| row[column].len()).fold(1, usize::max) {
                let part = |column: usize| self.aligned(row[column].get(line).cloned().unwrap_or_default(), column);
                lines.push(joined(&part, &str::to_owned));
            }
        }
        lines
    }

    fn aligned(&self, text: Line, column: usize) -> Line {
        match self.sheet.aligns[column] {
            Align::Right => spans![Line::blanks(self.widths[column] - text.width()), text],
            Align::Left | Align::Centre => text.padded(self.widths[column]),
        }
    }

    fn group_line(&self, band: &Range<usize>) -> Option<Line> {
        let mut line = Line::blanks(self.width(0..1));
        for Group { name, columns } in self.sheet.groups.get(1..)? {
            let shown = columns.start.max(band.start)..columns.end.min(band.end);
            if !shown.is_empty() {
                line.push(spans![Role::Faint.of(name), " "].padded(self.width(shown)));
            }
        }
        Some(line)
    }
}
