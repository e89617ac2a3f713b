//! LL and LR tables, and their runs, as rectangles of cells.

use std::ops::Range;

use super::Cell;
use crate::course::{Ending, Entry, Parsing, Run, RunStep};
use crate::grammar::{Nonterminal, RuleId, Symbol, Terminal};
use crate::render::palette::{ACCENT_TINT, PAPER, SHADE};
use crate::render::text::{Line, Role, Span, abridged, line_width, rule_line};
use crate::support::{Limit, Result, counted};

const MOST_ROWS: usize = 300;
const MOST_COLUMNS: usize = 80;
const MOST_LL_ENTRIES: usize = 1000;
const MOST_STEPS: usize = 1000;
/// Of a stack or of the input.
const MOST_SYMBOLS: usize = 24;
/// In units of the font size.
const ROOM_FOR_ACTION: f32 = 2.0;
const ROOM_FOR_STEP: f32 = 9.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Align {
    Left,
    Centre,
    Right,
}

/// A heading over some columns.
#[derive(Debug, Clone)]
pub(crate) struct Group {
    pub name: &'static str,
    pub columns: Range<usize>,
}

#[derive(Debug, Clone)]
pub(crate) struct Sheet {
    pub title: String,
    /// Above the first row. They cover all columns, or there are none.
    pub groups: Vec<Group>,
    /// The first is the header, and each begins with its label.
    pub rows: Vec<Vec<Cell>>,
    pub aligns: Vec<Align>,
    /// The least width of a column after the first, in units of the font size, so that a blank one can be written in.
    pub room: f32,
    /// The rules, beside the table.
    pub(in crate::render) legend: Vec<Line>,
    pub caption: Option<&'static str>,
}

impl Sheet {
    pub fn of_table(parsing: &Parsing, is_blank: bool) -> Result<Self> {
        let (rows, columns) = (parsing.cells.len(), parsing.tokens.len() + goto_columns(parsing).len());
        let entries: usize = parsing.cells.iter().flat_map(|row| row.values()).map(Vec::len).sum();
        if rows > MOST_ROWS || columns > MOST_COLUMNS || parsing.is_ll() && entries > MOST_LL_ENTRIES {
            let what = format!(
                "the {} table has {rows} rows, {columns} columns and {}",
                parsing.method,
                counted(parsing.disputes.len(), "conflict")
            );
            let advice = "the JSON holds all of it, and another start symbol gives a part";
            return Err(Limit::Size(format!("{what}, which is too large to show; {advice}")).into());
        }
        let rules = || parsing.rules.iter().map(|(id, _)| (id, own_rule_line(parsing, id)));
        let room = match parsing.is_ll() && is_blank {
            true => rules().map(|(_, line)| line_width(&line)).fold(0.0, f32::max),
            false => ROOM_FOR_ACTION,
        };
        // The cells of an LL table hold the rules themselves, unless they are blank.
        let has_legend = is_blank || !parsing.is_ll();
        let numbered = |(id, line): (RuleId, Line)| [vec![Span::note(format!("({})", id.index() + 1))], line].concat();
        let body = (0..rows).map(|row| table_row(parsing, row, is_blank));
        let has_marks = !is_blank && !parsing.disputes.is_empty();
        Ok(Self {
            title: format!("The {} table", parsing.method),
            groups: groups(parsing),
            rows: [table_header(parsing)].into_iter().chain(body).collect(),
            aligns: vec![Align::Centre; 1 + columns],
            room,
            legend: if has_legend { rules().take(MOST_ROWS).map(numbered).collect() } else { Vec::new() },
            caption: has_marks.then_some("A cell with several entries is a conflict."),
        })
    }

    pub fn of_run(parsing: &Parsing, run: &Run, is_blank: bool) -> Result<Self> {
        if run.steps.len() > MOST_STEPS {
            let what = format!("a run of {} steps is too long to show", run.steps.len());
            return Err(Limit::Size(format!("{what}; the JSON holds all of it, or take a shorter word")).into());
        }
        let (heads, aligns) = match parsing.is_ll() {
            true => (
                ["step", "read", "stack", "input", "action"],
                [Align::Right, Align::Left, Align::Right, Align::Right, Align::Left],
            ),
            false => (
                ["step", "stack", "symbols", "input", "action"],
                [Align::Right, Align::Left, Align::Left, Align::Right, Align::Left],
            ),
        };
        let row = |(number, step): (usize, &RunStep)| {
            let mut cells = configuration(parsing, run, step).map(filled).to_vec();
            let is_notable = step.is_chosen || step.entry.is_none();
            cells.push(Cell {
                lines: vec![action_line(parsing, run, step)],
                fill: if is_notable { ACCENT_TINT } else { PAPER },
            });
            if is_blank {
                // The first configuration is the exercise, so only its action goes.
                let given = if number == 1 { cells.len() - 1 } else { 0 };
                cells[given..].fill(filled(Vec::new()));
            }
            [label(vec![Span::note(number.to_string())])].into_iter().chain(cells).collect()
        };
        let header = heads.map(|head| label(vec![Span::note(head)])).to_vec();
        let has_choices = !is_blank && run.steps.iter().any(|step| step.is_chosen);
        Ok(Self {
            title: format!("The {} parser's run", parsing.method),
            groups: Vec::new(),
            rows: [header].into_iter().chain((1..).zip(&run.steps).map(row)).collect(),
            aligns: aligns.to_vec(),
            room: if is_blank { ROOM_FOR_STEP } else { 0.0 },
            legend: Vec::new(),
            caption: has_choices.then_some("At a conflict, the run takes an entry that leads as far as any."),
        })
    }
}

fn goto_columns(parsing: &Parsing) -> &[Nonterminal] {
    if parsing.is_ll() { &[] } else { &parsing.nonterminals }
}

fn groups(parsing: &Parsing) -> Vec<Group> {
    if parsing.is_ll() {
        return Vec::new();
    }
    let first_goto = 1 + parsing.tokens.len();
    vec![
        Group { name: "", columns: 0..1 },
        Group { name: "ACTION", columns: 1..first_goto },
        Group { name: "GOTO", columns: first_goto..first_goto + parsing.nonterminals.len() },
    ]
}

fn table_header(parsing: &Parsing) -> Vec<Cell> {
    let mut cells = vec![label(if parsing.is_ll() { Vec::new() } else { vec![Span::note("state")] })];
    cells.extend(parsing.tokens.iter().map(|&token| label(vec![token_span(parsing, token)])));
    cells.extend(goto_columns(parsing).iter().map(|&over| label(vec![Span::symbol(&parsing.grammar, over.into())])));
    cells
}

fn table_row(parsing: &Parsing, row: usize, is_blank: bool) -> Vec<Cell> {
    let name = match parsing.is_ll() {
        true => Span::symbol(&parsing.grammar, parsing.nonterminals[row].into()),
        false => Span::plain(row),
    };
    let mut cells = vec![label(vec![name])];
    cells.extend(parsing.tokens.iter().map(|&token| entries_cell(parsing, parsing.cell(row, token))));
    for &over in goto_columns(parsing) {
        cells.push(filled(parsing.goto(row, over).map(Span::plain).into_iter().collect()));
    }
    if is_blank {
        cells[1..].fill(filled(Vec::new()));
    }
    cells
}

fn label(line: Line) -> Cell {
    Cell { fill: SHADE, ..filled(line) }
}

fn filled(line: Line) -> Cell {
    Cell { lines: if line.is_empty() { Vec::new() } else { vec![line] }, fill: PAPER }
}

pub(super) fn token_span(parsing: &Parsing, token: Terminal) -> Span {
    match token == parsing.end() {
        true => Span::plain(parsing.grammar.end_mark()),
        false => Span::symbol(&parsing.grammar, token.into()),
    }
}

fn own_rule_line(parsing: &Parsing, rule: RuleId) -> Line {
    rule_line(&parsing.grammar, parsing.origins[rule.index()])
}

fn entries_cell(parsing: &Parsing, entries: &[Entry]) -> Cell {
    let role = if entries.len() > 1 { Role::Stressed } else { Role::Plain };
    let line = |entry: &Entry| match *entry {
        Entry::Expand(rule) => own_rule_line(parsing, rule),
        Entry::Shift(state) => vec![Span { text: format!("s{state}"), role }],
        Entry::Reduce(rule) => vec![Span { text: format!("r{}", rule.index() + 1), role }],
        Entry::Accept | Entry::Match => vec![Span { text: "acc".into(), role }],
    };
    Cell { lines: entries.iter().map(line).collect(), fill: if entries.len() > 1 { ACCENT_TINT } else { PAPER } }
}

/// The spans for the numbers below `count`, without the middle ones of very many.
fn some_spans(count: usize, span: impl Fn(usize) -> Span) -> Line {
    abridged(count, MOST_SYMBOLS).map(|at| at.map_or_else(|| Span::note("…"), &span)).collect()
}

/// The three columns before the action. An LL parser's stack has its top on the left.
fn configuration(parsing: &Parsing, run: &Run, step: &RunStep) -> [Line; 3] {
    let RunStep { symbols, states, position, .. } = step;
    let token = |at: usize| Span::named(run.word.token(at), Role::Terminal);
    let symbol = |symbol: Symbol| Span::symbol(&parsing.grammar, symbol);
    let ended = |line: Line| [line, vec![token_span(parsing, parsing.end())]].concat();
    let input = ended(some_spans(run.word.len() - position, |at| token(position + at)));
    if parsing.is_ll() {
        let stack = some_spans(symbols.len(), |depth| symbol(symbols[symbols.len() - 1 - depth]));
        return [some_spans(*position, token), ended(stack), input];
    }
    [some_spans(states.len(), |at| Span::plain(states[at])), some_spans(symbols.len(), |at| symbol(symbols[at])), input]
}

fn action_line(parsing: &Parsing, run: &Run, step: &RunStep) -> Line {
    let fault = |text: &str| vec![Span { text: text.into(), role: Role::Stressed }];
    let line = match (step.entry, run.ending) {
        (Some(Entry::Expand(rule)), _) => own_rule_line(parsing, rule),
        (Some(Entry::Match), _) => {
            vec![Span::plain("match"), Span::named(run.word.token(step.position), Role::Terminal)]
        }
        (Some(Entry::Shift(state)), _) => vec![Span::plain(format!("shift {state}"))],
        (Some(Entry::Reduce(rule)), _) => [vec![Span::plain("reduce by")], own_rule_line(parsing, rule)].concat(),
        (Some(Entry::Accept), _) => vec![Span::plain("accept")],
        (None, Ending::Conflict) => fault("error, whichever entry of this conflict is taken"),
        (None, Ending::Endless) => fault("error: it would reduce for ever"),
        (None, _) => fault("error"),
    };
    line.into_iter().chain(step.is_chosen.then(|| Span::note("(conflict)"))).collect()
}
