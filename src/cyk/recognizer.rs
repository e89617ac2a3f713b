//! Fills the chart, column by column.
//!
//! Three filters keep out cells that no parse can use: a rule is begun only where its left side is
//! predicted (Graham, Harrison and Ruzzo), a cell stays only if the next token may follow it, and a
//! prefix waits only for nonterminals that may begin with that token.

use super::agenda::{Agenda, Piece};
use super::binary_form::{BinaryForm, Row};
use super::chart::Chart;
use super::kernel::Kernel;
use super::tables::{Lookahead, Tables, Target};
use super::waiters::Waiters;
use crate::grammar::Terminal;
use crate::support::{BLOCK_BITS, BitMatrix, Block, Budget, Result};

/// Fewer pieces than this are stored one by one.
const MIN_WINDOW_PIECES: usize = 3;
/// A window is not stretched over more empty blocks in a row than this.
const MAX_WINDOW_GAP: u32 = 32;
/// Fewer new origins than this are visited without asking whether that can add anything.
const MIN_ORIGINS_TO_SKIP: u32 = 6;

/// Where a word stops being the beginning of a sentence.
#[derive(Debug, Clone)]
pub(crate) struct Failure {
    pub position: usize,
    pub expected: Vec<Terminal>,
    /// Whether the tokens before `position` are a sentence themselves.
    pub could_end: bool,
}

/// Memory that is sized by the grammar, and so worth keeping from word to word.
#[derive(Debug)]
pub(super) struct Workspace {
    agenda: Agenda,
    /// The settled pieces of the current column: its prefixes, and its nonterminals if they are wanted.
    pieces: Vec<Piece>,
    /// The prefixes that the previous token advanced, and those that the next one does.
    scanned: [Vec<Piece>; 2],
    /// The nonterminals whose completion can add nothing more to the current column.
    exhausted: Vec<Row>,
    to_predict: Vec<Row>,
}

impl Workspace {
    pub fn new(form: &BinaryForm, kernel: Kernel) -> Self {
        let agenda = Agenda::new(form.row_count(), kernel);
        Self { agenda, pieces: Vec::new(), scanned: Default::default(), exhausted: Vec::new(), to_predict: Vec::new() }
    }
}

pub(super) struct Recognizer<'a> {
    form: &'a BinaryForm,
    tables: &'a Tables,
    space: &'a mut Workspace,
    budget: &'a Budget,
    start: Row,
    tokens: &'a [Terminal],
    waiters: Waiters,
    /// A row for each block of positions, holding for each nonterminal the block of where it is predicted.
    predicted: BitMatrix,
    predicted_bytes: usize,
}

impl<'a> Recognizer<'a> {
    pub fn new(
        (form, tables): (&'a BinaryForm, &'a Tables),
        space: &'a mut Workspace,
        start: Row,
        tokens: &'a [Terminal],
        budget: &'a Budget,
    ) -> Result<Self> {
        let blocks = tokens.len().div_ceil(BLOCK_BITS);
        let predicted = BitMatrix::new(blocks, form.nonterminal_count * BLOCK_BITS, budget)?;
        let predicted_bytes = blocks * form.nonterminal_count * size_of::<Block>();
        let waiters = Waiters::new(tokens.len());
        Ok(Self { form, tables, space, budget, start, tokens, waiters, predicted, predicted_bytes })
    }

    /// Decides the word. With a `chart`, every cell is recorded there.
    pub fn run(mut self, mut chart: Option<&mut Chart>) -> Result<Option<Failure>> {
        self.space.pieces.clear();
        self.space.scanned.iter_mut().for_each(Vec::clear);
        for (column, &token) in self.tokens.iter().enumerate() {
            let next = self.tables.lookahead(Some(token));
            if column == 0 {
                self.predict(self.start, 0, next);
            } else {
                self.fill(column, next, chart.is_some())?;
                if self.space.pieces.is_empty() {
                    return self.failure_near(column).map(Some);
                }
            }
            self.store(column, next, chart.as_deref_mut())?;
        }
        let end = self.tokens.len();
        if !self.fill_unfiltered(end)? {
            return self.failure_near(end).map(Some);
        }
        if let Some(chart) = chart {
            self.sort_pieces();
            chart.push_column(&self.space.pieces, self.budget)?;
        }
        Ok(None)
    }

    /// Finds the cells that end at `column`.
    #[inline]
    fn fill(&mut self, column: usize, next: Lookahead<'_>, keep_nonterminals: bool) -> Result<()> {
        let Self { tables, predicted, waiters, .. } = self;
        let Workspace { agenda, pieces, scanned, exhausted, .. } = self.space;
        let nonterminal_count = self.form.nonterminal_count as Row;
        let wanted = |row: Row| next.may_follow(row);

        pieces.clear();
        exhausted.clear();
        let (position, token) = (column - 1, self.tokens[column - 1]);
        agenda.begin(position);
        scanned[position % 2].iter().filter(|piece| wanted(piece.row)).for_each(|&piece| agenda.add(piece));
        let mut work = 4;
        if token != Terminal::UNKNOWN {
            work += lift(agenda, &tables.begun_by[token.index()], 1 << (position % BLOCK_BITS), predicted, next);
        }
        loop {
            while let Some((row, mut origins)) = agenda.pop() {
                work += 1 + lift(agenda, &tables.lifts[row as usize], origins, predicted, next);
                if row >= nonterminal_count || exhausted.contains(&row) {
                    continue;
                }
                // A row that has every origin where it is predicted can gain nothing, which in the
                // densest charts saves nearly all visits. The last position is beyond any waiter.
                let is_full = |target: &Target| {
                    let before_last = |block| !(Block::from(block == position / BLOCK_BITS) << (position % BLOCK_BITS));
                    agenda.covers(target.row, |block| predicted.row(block)[target.owner as usize] & before_last(block))
                };
                if !origins.is_power_of_two()
                    && origins.count_ones() >= MIN_ORIGINS_TO_SKIP
                    && tables.continued_by[row as usize].iter().filter(|target| wanted(target.row)).all(is_full)
                {
                    exhausted.push(row);
                    continue;
                }
                let base = agenda.block() * BLOCK_BITS;
                while origins != 0 {
                    work += waiters.resume(base + origins.trailing_zeros() as usize, row, wanted, agenda);
                    origins &= origins - 1;
                }
            }
            self.budget.spend(std::mem::take(&mut work))?;
            let keep =
                |piece: Piece| pieces.extend((keep_nonterminals || piece.row >= nonterminal_count).then_some(piece));
            if !agenda.advance(keep) {
                return Ok(());
            }
        }
    }

    fn sort_pieces(&mut self) {
        self.space.pieces.sort_unstable_by_key(|piece| u64::from(piece.row) << 32 | u64::from(piece.block));
    }

    /// Moves the prefixes of a filled column over the next token, or leaves them waiting.
    #[inline]
    fn store(&mut self, column: usize, next: Lookahead<'_>, chart: Option<&mut Chart>) -> Result<()> {
        if chart.is_some() || self.space.pieces.len() >= MIN_WINDOW_PIECES {
            self.sort_pieces();
        }
        let pieces = std::mem::take(&mut self.space.pieces);
        let chart_bytes = chart.map_or(Ok(0), |chart| chart.push_column(&pieces, self.budget))?;
        self.space.scanned[column % 2].clear();
        let adjoin =
            |low: &Piece, high: &Piece| low.row == high.row && high.block.wrapping_sub(low.block) <= MAX_WINDOW_GAP;
        for run in pieces.chunk_by(adjoin) {
            self.scan(run, column);
            for part in run.chunks(if run.len() < MIN_WINDOW_PIECES { 1 } else { run.len() }) {
                self.wait(part, column, next)?;
            }
        }
        self.space.pieces = pieces;
        self.waiters.end_column();
        self.budget.hold(self.waiters.bytes() + self.predicted_bytes + chart_bytes)
    }

    #[inline]
    fn scan(&mut self, run: &[Piece], column: usize) {
        let token = self.tokens[column].index() as u32;
        let steps = &self.tables.scans[run[0].row as usize];
        let steps = &steps[steps.partition_point(|step| step.symbol < token)..];
        for step in steps.iter().take_while(|step| step.symbol == token) {
            self.space.scanned[column % 2].extend(run.iter().map(|&piece| Piece { row: step.target, ..piece }));
        }
    }

    #[inline]
    fn wait(&mut self, run: &[Piece], column: usize, next: Lookahead<'_>) -> Result<()> {
        let mut stored = None;
        let tables = self.tables;
        for &step in tables.waits[run[0].row as usize].iter().filter(|step| next.may_begin(step.symbol)) {
            let origins = match stored {
                Some(origins) => origins,
                None => *stored.insert(self.waiters.origins(run, self.budget)?),
            };
            self.waiters.push(step, origins, self.budget)?;
            self.predict(step.symbol, column, next);
        }
        Ok(())
    }

    #[inline]
    fn predict(&mut self, nonterminal: Row, column: usize, next: Lookahead<'_>) {
        let (predicted, bit) = (self.predicted.row_mut(column / BLOCK_BITS), 1 << (column % BLOCK_BITS));
        if predicted[nonterminal as usize] & bit != 0 {
            return;
        }
        predicted[nonterminal as usize] |= bit;
        let mut upcoming = Some(nonterminal);
        while let Some(parent) = upcoming {
            for &corner in &self.tables.left_corners[parent as usize] {
                if predicted[corner as usize] & bit == 0 && next.may_begin(corner) {
                    predicted[corner as usize] |= bit;
                    self.space.to_predict.push(corner);
                }
            }
            upcoming = self.space.to_predict.pop();
        }
    }

    /// Fills a column with no regard to the next token, and says whether a sentence ends there.
    fn fill_unfiltered(&mut self, column: usize) -> Result<bool> {
        if column == 0 {
            self.space.pieces.clear();
            return Ok(self.form.is_nullable(self.start));
        }
        self.fill(column, self.tables.lookahead(None), true)?;
        Ok(self.space.pieces.iter().any(|piece| piece.row == self.start && piece.block == 0 && piece.bits & 1 != 0))
    }

    /// `column` leads nowhere. Either its token is wrong, or the token before it advanced nothing.
    fn failure_near(&mut self, mut column: usize) -> Result<Failure> {
        let mut could_end = self.fill_unfiltered(column)?;
        if column > 0 && self.space.pieces.is_empty() {
            column -= 1;
            could_end = self.fill_unfiltered(column)?;
        }
        let rows: Vec<Row> = self.space.pieces.iter().map(|piece| piece.row).collect();
        let expected = self.tables.expected(&rows, (column == 0).then_some(self.start));
        Ok(Failure { position: column, expected, could_end })
    }
}

/// Gives each target those of the `origins` where it is predicted. Gives a measure of the work done.
#[inline(always)]
fn lift(agenda: &mut Agenda, targets: &[Target], origins: Block, predicted: &BitMatrix, next: Lookahead<'_>) -> usize {
    for target in targets.iter().filter(|target| next.may_follow(target.row)) {
        agenda.add_here(target.row, origins & predicted.row(agenda.block())[target.owner as usize]);
    }
    targets.len()
}
