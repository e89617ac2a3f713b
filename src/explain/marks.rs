//! A class's marks, as a list and as a spreadsheet.

use std::io;

use itertools::Itertools;

use super::contract::{Explain, Wording};
use super::document::{Block, Document};
use super::line::{Line, Role, spans, width};
use super::word::visible;
use crate::answer::{Mark, MarkedAnswer, Marks};
use crate::grammar::Word;
use crate::support::{Diagnostic, counted, escape_controls};

/// A longer name does not widen its column.
const WIDEST_NAME: usize = 40;

impl Explain for Marks {}

impl Wording for Marks {
    fn word(&self, document: &mut Document<'_>) -> io::Result<()> {
        let names = self.results().iter().map(|row| width(&row.file)).filter(|&own| own <= WIDEST_NAME);
        let marks = self.results().iter().map(|row| row.mark.name().len());
        let widths = &[marks.max().unwrap_or(0), names.max().unwrap_or(0)];
        for row in self.results() {
            let role = match row.mark {
                Mark::Right => Role::Good,
                Mark::Wrong => Role::Bad,
                Mark::Unproved | Mark::Unreadable => Role::Marked,
            };
            let cells = vec![role.of(row.mark.name()), row.file.as_str().into(), Line::message(&row.reason)];
            document.add(Block::Record { widths, cells })?;
            for warning in &row.warnings {
                let text = spans![Role::Marked.of("warning:"), " ", Line::message(&warning_text(warning))];
                document.add(Block::Record { widths, cells: vec!["".into(), "".into(), text] })?;
            }
        }
        let tally = Mark::ALL.map(|mark| (self.results().iter().filter(|row| row.mark == mark).count(), mark.name()));
        let tally =
            tally.iter().filter(|(count, _)| *count > 0).map(|(count, name)| format!("{count} {name}")).join(", ");
        document.gap()?;
        let summary = format!("{}: {tally}", counted(self.results().len(), "answer"));
        document.paragraph(summary.trim_end_matches([':', ' ']))?;
        match self.results().iter().filter(|row| !row.warnings.is_empty()).count() {
            0 => Ok(()),
            warned => {
                document.remark(format!("look over {} with warnings, which may be misread", counted(warned, "answer")))
            }
        }
    }
}

fn warning_text(warning: &Diagnostic) -> String {
    warning.line().map_or(String::new(), |line| format!("line {line}: ")) + warning.message()
}

impl Marks {
    /// A spreadsheet with a row for each answer, as CSV in UTF-8 with a byte-order mark. No cell can be taken for a
    /// formula, a number or a date: words stand in quotation marks, and other such cells begin with an apostrophe.
    pub fn to_csv(&self) -> String {
        let word = |word: &Option<Word>| word.as_ref().map_or(String::new(), |word| format!("“{}”", visible(word)));
        let cells = |row: &MarkedAnswer| {
            let warnings = row.warnings.iter().map(warning_text).join("; ");
            [
                row.file.clone(),
                row.mark.name().into(),
                row.reason.clone(),
                word(&row.word),
                word(&row.missing),
                word(&row.extra),
                warnings,
            ]
        };
        let header = ["file", "mark", "reason", "word", "missing", "extra", "warnings"].map(String::from);
        let rows = [header].into_iter().chain(self.results().iter().map(cells));
        format!("\u{feff}{}\r\n", rows.map(|cells| cells.iter().map(|cell| csv_field(cell)).join(",")).join("\r\n"))
    }
}

fn csv_field(text: &str) -> String {
    let text = escape_controls(text);
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let is_number = text.contains(|it: char| it.is_ascii_digit())
        && !text.contains(|it: char| it.is_alphabetic() && !matches!(it, 'e' | 'E') || it == '“');
    // Always quoted, since some spreadsheets also part cells at semicolons.
    format!("\"{}{}\"", if is_formula || is_number { "'" } else { "" }, text.replace('"', "\"\""))
}

#[cfg(test)]
mod tests {
    use super::csv_field;

    #[test]
    fn no_field_is_a_formula_or_a_number() {
        let fields = ["=1+1", " @x", "007", "1e5", "1/2", "007.txt", "“01”", "a\"b;\n=c"].map(csv_field);
        assert_eq!(fields.join(","), r#""'=1+1","' @x","'007","'1e5","'1/2","007.txt","“01”","a""b;\n=c""#);
    }
}
