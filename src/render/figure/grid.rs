//! The CYK table as cells of text.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::course::{MarkedCell, Table};
use crate::grammar::Grammar;
use crate::render::palette::{ACCENT_TINT, Colour, PAPER, SHADE};
use crate::render::text::{Line, Role, Span, line_width, rule_line, widest};
use crate::render::too_large;
use crate::support::{Budget, Result};

const MOST_TOKENS: usize = 64;
const MOST_NAMES_IN_CELL: usize = 16;
/// In units of the font size.
const WIDEST_LINE: f32 = 6.0;
const WIDEST_RULES: f32 = 18.0;
const MOST_RULE_LINES: usize = 60;

#[derive(Debug, Clone)]
pub(crate) struct Cell {
    pub(in crate::render) lines: Vec<Line>,
    pub(in crate::render) fill: Colour,
}

#[derive(Debug, Clone)]
pub(in crate::render) struct Grid {
    /// From the top: the row for the whole word first. Each starts in the first column.
    pub rows: Vec<Vec<Cell>>,
    pub word: Vec<Span>,
    /// The grammar, to stand beside the table.
    pub rules: Vec<Line>,
    pub caption: Line,
    /// The least width of a cell, in units of the font size.
    pub room: f32,
}

impl Grid {
    pub fn new(table: &Table, budget: &Budget) -> Result<Self> {
        if table.word.len() > MOST_TOKENS {
            let advice = format!("take a word of at most {MOST_TOKENS} tokens, or read the table as JSON");
            return Err(too_large(&format!("the table for {} tokens", table.word.len()), &advice));
        }
        budget.spend(table.cells.iter().flatten().map(Vec::len).sum())?;
        let marked: FxHashSet<_> = table.marked.iter().collect();
        let cell = |from: usize, length: usize| {
            let names = table.cell(from, from + length).iter().map(|&nonterminal| {
                let is_marked = marked.contains(&MarkedCell { nonterminal, from, to: from + length });
                Span::named(table.grammar.name(nonterminal), if is_marked { Role::Marked } else { Role::Nonterminal })
            });
            Cell::new(names.collect())
        };
        let row = |length: usize| (0..table.cells[length - 1].len()).map(|from| cell(from, length)).collect();
        let verdict = match (table.accepted, table.word.is_empty()) {
            (true, false) => "is in the top cell: accepted. One parse is in bold.",
            (false, false) => "is not in the top cell: rejected.",
            (true, true) => "derives ε: accepted. The table of ε has no cells.",
            (false, true) => "does not derive ε: rejected. The table of ε has no cells.",
        };
        Ok(Self {
            rows: (1..=table.cells.len()).rev().map(row).collect(),
            word: table.word.tokens().map(|token| Span::named(token, Role::Terminal)).collect(),
            rules: grammar_lines(&table.grammar),
            caption: vec![Span::named(table.grammar.start(), Role::Nonterminal), Span::note(verdict)],
            room: 0.0,
        })
    }

    /// The same with empty cells of one size, as an exercise.
    pub fn blank(mut self) -> Self {
        let lines = self.rows.iter().flatten().flat_map(|cell| &cell.lines);
        self.room = widest(lines).max(WIDEST_LINE * 0.75);
        self.rows.iter_mut().for_each(|row| row.fill(Cell { lines: Vec::new(), fill: PAPER }));
        self.caption =
            vec![Span::note("Each cell is for the nonterminals that derive so many tokens from its column on.")];
        self
    }
}

/// A line for each nonterminal, and further ones where it has many rules.
fn grammar_lines(grammar: &Grammar) -> Vec<Line> {
    let rules = grammar.rules();
    let mut lines: Vec<Line> = Vec::new();
    for &id in [rules.start].into_iter().chain(rules.nonterminals()).unique().flat_map(|lhs| rules.of(lhs)) {
        let whole = rule_line(grammar, id);
        match lines.last_mut() {
            Some(last) if last[0] == whole[0] && line_width(last) < WIDEST_RULES => {
                last.extend([Span::note("|")].into_iter().chain(whole.into_iter().skip(2)));
            }
            _ => lines.push(whole),
        }
        if lines.len() > MOST_RULE_LINES {
            return vec![vec![Span::note(format!("The {} rules are too many to show.", rules.len()))]];
        }
    }
    lines
}

impl Cell {
    /// Its lines, without their looks.
    pub fn texts(&self) -> Vec<String> {
        let text = |span: &Span| match (span.role, &*span.text) {
            (Role::Terminal, sign @ ("|" | "ε" | "→")) => format!("'{sign}'"),
            _ => span.text.clone(),
        };
        self.lines.iter().map(|line| line.iter().map(text).join(" ")).collect()
    }

    fn new(mut names: Vec<Span>) -> Self {
        let is_marked = |name: &Span| name.role == Role::Marked;
        let fill = match &names[..] {
            [] => SHADE,
            names if names.iter().any(is_marked) => ACCENT_TINT,
            _ => PAPER,
        };
        if names.len() > MOST_NAMES_IN_CELL {
            names.sort_by_key(|name| !is_marked(name));
            let left_out = names.split_off(MOST_NAMES_IN_CELL - 1).len();
            names.push(Span::note(format!("+{left_out} more")));
        }
        let count = names.len();
        let mut lines: Vec<Line> = Vec::new();
        for (number, mut name) in (1..).zip(names) {
            name.text.extend((number < count).then_some(','));
            match lines.last_mut() {
                Some(line) if line_width(line) + line_width(std::slice::from_ref(&name)) <= WIDEST_LINE => {
                    line.push(name)
                }
                _ => lines.push(vec![name]),
            }
        }
        Self { lines, fill }
    }
}
