//! The CYK table, and the parse that is marked in it.

use std::io;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::contract::{Explain, Wording};
use super::document::Document;
use super::line::{Line, Role, spans, width};
use super::rules::{bare_rules_note, reasoned_lines, rules_if_short};
use super::word::{abridged, labelled};
use crate::answer::CykTable;
use crate::course::{MarkedCell, Table};
use crate::grammar::RuleId;
use crate::normal::Form;
use crate::render::{Picture, Subject};
use crate::support::with_visible_blanks;

/// A table that would be wider is listed cell by cell.
const MAX_COLUMNS: usize = 160;
const MAX_TOKENS_DRAWN: usize = MAX_COLUMNS / 4;
/// The widths at which a cell's names are wrapped, tried in turn.
const WRAP_AT: [usize; 3] = [14, 8, 0];
const ROOM_IN_BLANK_CELL: usize = 8;

impl Explain for CykTable {
    fn notes(&self) -> Vec<String> {
        bare_rules_note(self.word.grammar()).into_iter().collect()
    }

    fn picture(&self) -> Option<Picture<'_>> {
        Some(Picture(self.subject()))
    }
}

impl CykTable {
    fn subject(&self) -> Subject<'_> {
        if self.is_blank { Subject::BlankTable(&self.table) } else { Subject::Table(&self.table) }
    }
}

impl Wording for CykTable {
    fn word(&self, document: &mut Document<'_>) -> io::Result<()> {
        document.heading(match Form::Cnf.flaw(self.word.grammar().rules()) {
            None => "The grammar is in Chomsky normal form already",
            Some(_) => "The grammar in Chomsky normal form",
        })?;
        // The picture has the rules beside it.
        if !document.has_pictures() || self.word.is_empty() {
            rules_if_short(document, self.grammar())?;
        }
        if self.word.holds_nonterminal() {
            let leaves =
                "Each nonterminal in the word has a rule that lets it stand as a token, which is shown in quotes.";
            document.paragraph(leaves)?;
        }
        document.gap()?;
        if !self.word.is_empty() {
            document.figure("the table", self.subject(), |document| word_cells(document, self))?;
        }
        if self.is_blank {
            return Ok(());
        }
        if !self.word.is_empty() {
            document.gap()?;
        }
        word_reasons(document, self)?;
        word_verdict(document, &self.table)?;
        for text in self.word.unknown_tokens() {
            document.paragraph(spans![Role::Quoted.of(text), " is no terminal of the grammar."])?;
        }
        Ok(())
    }
}

fn word_cells(document: &mut Document<'_>, answer: &CykTable) -> io::Result<()> {
    let marked = answer.table.marked.iter().copied().collect();
    let cells = Cells { table: &answer.table, marked, is_blank: answer.is_blank };
    let may_fit = answer.word.len() <= MAX_TOKENS_DRAWN;
    if let Some(lines) = WRAP_AT.into_iter().filter(|_| may_fit).find_map(|wrap_at| cells.triangle(wrap_at)) {
        document.heading("Row k: the nonterminals that derive the k tokens starting at each column")?;
        return document.listing(0, lines);
    }
    if answer.is_blank {
        return document.remark("The triangle is too wide for a terminal; draw it as a picture.");
    }
    document.heading("The triangle is too wide to draw; these are its cells that are not empty")?;
    let budget = answer.limits.start();
    for (from, to) in answer.filled() {
        budget.spend(256)?;
        document.code(2, spans![format!("tokens {}–{to}: ", from + 1), Line::joined(cells.names(from, to), ", ")])?;
    }
    Ok(())
}

/// For each cell that is asked about, each rule and split that puts a nonterminal there.
pub(super) fn word_reasons(document: &mut Document<'_>, answer: &CykTable) -> io::Result<()> {
    if answer.explained.is_empty() {
        return Ok(());
    }
    let (table, grammar, budget) = (&answer.table, answer.grammar(), answer.limits.start());
    let tokens = |from: usize, to: usize| abridged(&table.word.slice(from..to));
    for &(from, to) in &answer.explained {
        budget.spend(grammar.rules().len() * (to - from))?;
        let place = if to == from + 1 { format!("Token {to}") } else { format!("Tokens {}–{to}", from + 1) };
        let reason = |(rule, split): (RuleId, Option<usize>)| {
            let ends = split.into_iter().flat_map(|middle| [(from, middle), (middle, to)]);
            let parts = grammar.rules()[rule].rhs.iter().zip(ends);
            let mut parts =
                parts.map(|(&part, (from, to))| format!("{} derives {}", grammar.symbol_text(part), tokens(from, to)));
            (grammar.rule_text(rule), parts.join(", and "))
        };
        let lines = table.reasons(from, to).map(reason).collect_vec();
        let verdict = if lines.is_empty() { ": no rule fits, so the cell is empty" } else { ":" };
        document.paragraph(spans![Role::Strong.of(place), ", ", Role::Code.of(tokens(from, to)), verdict])?;
        reasoned_lines(document, lines)?;
    }
    document.gap()
}

fn word_verdict(document: &mut Document<'_>, table: &Table) -> io::Result<()> {
    let (grammar, start) = (&table.grammar, table.grammar.start());
    let marks = if document.has_pictures() { "the table marks" } else { "« » marks" };
    let why = match (table.accepted, table.word.is_empty()) {
        (true, false) => format!("the start {start} is in the cell of the whole word; {marks} this parse:"),
        (false, false) => format!("the start {start} is not in the cell of the whole word"),
        (true, true) => format!("the table of ε has no cells, and {start} → ε is a rule"),
        (false, true) => format!("the table of ε has no cells, and {start} → ε is no rule"),
    };
    labelled(document, if table.accepted { Role::Good.of("accepted") } else { Role::Bad.of("rejected") }, why)?;
    let name = |cell: MarkedCell| grammar.symbol_text(cell.nonterminal.into());
    let tokens = |cell: MarkedCell| abridged(&table.word.slice(cell.from..cell.to));
    let mut lines = Vec::new();
    for (index, &cell) in table.marked.iter().enumerate() {
        match table.marked_children(index) {
            Some([left, right]) => lines.push((
                format!("{} → {} {}", name(cell), name(left), name(right)),
                format!("{} · {}", tokens(left), tokens(right)),
            )),
            None if index == 0 => lines.push((format!("{} → {}", name(cell), tokens(cell)), String::new())),
            None => {}
        }
    }
    reasoned_lines(document, lines)
}

struct Cells<'a> {
    table: &'a Table,
    marked: FxHashSet<MarkedCell>,
    is_blank: bool,
}

impl Cells<'_> {
    fn names(&self, from: usize, to: usize) -> impl Iterator<Item = Line> {
        self.table.cell(from, to).iter().map(move |&nonterminal| {
            let name = self.table.grammar.symbol_text(nonterminal.into());
            match self.marked.contains(&MarkedCell { nonterminal, from, to }) {
                true => Role::Marked.of(format_args!("«{name}»")),
                false => name.into_owned().into(),
            }
        })
    }

    fn wrapped(&self, from: usize, to: usize, wrap_at: usize) -> Vec<Line> {
        if self.is_blank {
            return vec![Line::blanks(wrap_at.min(ROOM_IN_BLANK_CELL))];
        }
        let mut lines: Vec<Line> = Vec::new();
        for name in self.names(from, to) {
            match lines.last_mut() {
                Some(line) if line.width() + 1 + name.width() <= wrap_at => line.push(spans![" ", name]),
                _ => lines.push(name),
            }
        }
        if lines.is_empty() { vec![Role::Faint.of("∅")] } else { lines }
    }

    /// The lines of the drawing, with the whole word's cell on top, if they are narrow enough.
    fn triangle(&self, wrap_at: usize) -> Option<Vec<Line>> {
        let (word, size) = (&self.table.word, self.table.word.len());
        let row =
            |length: usize| (0..=size - length).map(|from| self.wrapped(from, from + length, wrap_at)).collect_vec();
        let rows = (1..=size).rev().map(row).collect_vec();
        let widest = |from: usize| {
            let lines = rows.iter().filter_map(|row| row.get(from)).flatten();
            lines.map(Line::width).fold(width(word.token(from)), usize::max)
        };
        let widths = (0..size).map(widest).collect_vec();
        let margin = size.to_string().len();
        if margin + widths.iter().map(|columns| columns + 3).sum::<usize>() + 2 > MAX_COLUMNS {
            return None;
        }
        let bars = widths.iter().map(|columns| "─".repeat(columns + 2)).collect_vec();
        let mut lines = Vec::new();
        for (above, row) in rows.iter().enumerate() {
            let left = if above == 0 { '┌' } else { '├' };
            lines.push(format!("{:margin$} {left}{}┐", "", bars[..=above].join("┼")).into());
            for line in 0..row.iter().map(Vec::len).max().unwrap_or(0) {
                let label = if line == 0 { (size - above).to_string() } else { String::new() };
                let cells = row.iter().zip(&widths);
                let cells = cells.map(|(cell, &columns)| cell.get(line).cloned().unwrap_or_default().padded(columns));
                lines.push(spans![format!("{label:>margin$} │ "), Line::joined(cells, " │ "), " │"]);
            }
        }
        lines.push(format!("{:margin$} └{}┘", "", bars.join("┴")).into());
        let tokens = word
            .tokens()
            .zip(&widths)
            .map(|(token, &columns)| Role::Token.of(with_visible_blanks(token)).padded(columns));
        lines.push(spans![Line::blanks(margin + 3), Line::joined(tokens, "   ")]);
        Some(lines)
    }
}
