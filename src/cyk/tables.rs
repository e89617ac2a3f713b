//! The binary form, indexed in the ways that the recognizer looks things up.

use super::binary_form::{BinaryForm, Production, Row};
use crate::grammar::{Symbol, Terminal};
use crate::support::{BLOCK_BITS, BitMatrix, Block, Budget, Lists, Result, reached_from};

/// Lookahead only filters, so in a huge grammar terminals may share a class.
const MAX_LOOKAHEAD_BITS: usize = 1 << 28;

/// A row to fill, at the origins where its owner is predicted.
#[derive(Debug, Clone, Copy)]
pub(super) struct Target {
    pub row: Row,
    pub owner: Row,
}

/// A prefix becomes `target` after `symbol`, a terminal's number or a nonterminal's row.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Step {
    pub symbol: u32,
    pub target: Row,
}

/// What the next token allows: a bit for each row that it may follow, then one for each nonterminal that it may begin.
#[derive(Debug, Clone, Copy)]
pub(super) struct Lookahead<'a> {
    bits: &'a [Block],
    row_count: Row,
}

impl Lookahead<'_> {
    #[inline]
    pub fn may_follow(self, row: Row) -> bool {
        self.bits[row as usize / BLOCK_BITS] >> (row as usize % BLOCK_BITS) & 1 != 0
    }

    #[inline]
    pub fn may_begin(self, nonterminal: Row) -> bool {
        self.may_follow(self.row_count + nonterminal)
    }
}

#[derive(Debug)]
pub(super) struct Tables {
    /// By terminal: what it can begin.
    pub begun_by: Lists<Target>,
    /// By row: what derives the same tokens in one step.
    pub lifts: Lists<Target>,
    /// By nonterminal: what it can continue.
    pub continued_by: Lists<Target>,
    /// By prefix: the terminals that may come next, sorted.
    pub scans: Lists<Step>,
    /// By prefix: the nonterminals that may come next.
    pub waits: Lists<Step>,
    /// By nonterminal: the nonterminals that it can begin with.
    pub left_corners: Lists<u32>,
    /// A [`Lookahead`] for each class of tokens, and one for no token.
    lookaheads: BitMatrix,
    token_classes: usize,
}

impl Tables {
    pub fn new(form: &BinaryForm, budget: &Budget) -> Result<Self> {
        let (rows, nonterminals) = (form.row_count(), form.nonterminal_count);
        let all = || form.productions.items().iter();
        let openings = || all().filter(|production| form.opens(production));
        let target = |production: &Production| Target { row: production.target, owner: production.owner };
        let last_terminal = |production: &Production| Some(production.last?.terminal()?.index());
        let step = |production: &Production, symbol: u32| {
            Some((production.prefix? as usize, Step { symbol, target: production.target }))
        };

        let unit_lifts = openings().filter_map(|one| Some((one.last_row()? as usize, target(one))));
        let empty_ends = all().filter(|one| form.ends_empty(one));
        let empty_lifts = empty_ends.filter_map(|one| Some((one.prefix? as usize, target(one))));
        let continuations = all().filter_map(|one| Some((one.prefix.and(one.last_row())? as usize, target(one))));
        let mut scans: Vec<_> = all().filter_map(|one| step(one, last_terminal(one)? as u32)).collect();
        scans.sort_unstable();
        let mut corners: Vec<_> = openings().filter_map(|one| Some((one.owner as usize, one.last_row()?))).collect();
        corners.sort_unstable();
        corners.dedup();

        let token_classes = form.terminal_count.clamp(1, (MAX_LOOKAHEAD_BITS / (rows + nonterminals)).max(64));
        Ok(Self {
            begun_by: Lists::grouped(
                form.terminal_count,
                openings().filter_map(|one| Some((last_terminal(one)?, target(one)))),
            ),
            lifts: Lists::grouped(rows, unit_lifts.chain(empty_lifts)),
            continued_by: Lists::grouped(nonterminals, continuations),
            scans: Lists::grouped(rows, scans),
            waits: Lists::grouped(rows, all().filter_map(|one| step(one, one.last_row()?))),
            left_corners: Lists::grouped(nonterminals, corners),
            lookaheads: lookaheads(form, token_classes, budget)?,
            token_classes,
        })
    }

    /// `None` allows everything.
    #[inline]
    pub fn lookahead(&self, token: Option<Terminal>) -> Lookahead<'_> {
        let classes = self.token_classes;
        let class = token
            .map_or(classes, |token| if token.index() < classes { token.index() } else { token.index() % classes });
        Lookahead { bits: self.lookaheads.row(class), row_count: self.lifts.len() as Row }
    }

    /// Exactly the terminals that can continue one of `prefixes` or begin `start`, in order.
    pub fn expected(&self, prefixes: &[Row], start: Option<Row>) -> Vec<Terminal> {
        let awaited = prefixes.iter().flat_map(|&prefix| &self.waits[prefix as usize]).map(|step| step.symbol);
        let predicted = reached_from(&self.left_corners, awaited.chain(start).map(|row| row as usize));
        let begins = |&terminal: &usize| self.begun_by[terminal].iter().any(|target| predicted[target.owner as usize]);
        let scanned = prefixes.iter().flat_map(|&prefix| &self.scans[prefix as usize]).map(|step| step.symbol as usize);
        let mut expected: Vec<_> = (0..self.begun_by.len()).filter(begins).chain(scanned).map(Terminal::new).collect();
        expected.sort_unstable();
        expected.dedup();
        expected
    }
}

fn lookaheads(form: &BinaryForm, classes: usize, budget: &Budget) -> Result<BitMatrix> {
    let first = |nonterminal: usize| form.row_count() + nonterminal;
    let mut sets = BitMatrix::new(first(form.nonterminal_count), classes + 1, budget)?;
    let mut includes = Vec::new();
    for production in form.productions.items() {
        let prefix = production.prefix.map(|prefix| prefix as usize);
        let begun = prefix.into_iter().chain(form.opens(production).then(|| first(production.owner as usize)));
        match production.last {
            None => {}
            Some(Symbol::Terminal(terminal)) => begun.for_each(|set| sets.insert(set, terminal.index() % classes)),
            Some(Symbol::Nonterminal(last)) => {
                includes.extend(begun.map(|set| (set, first(last.index()) as u32)));
                includes.push((last.index(), production.target));
                includes.extend(prefix.filter(|_| form.ends_empty(production)).map(|set| (set, production.target)));
            }
        }
    }
    sets.close(&Lists::grouped(first(form.nonterminal_count), includes), budget)?;
    let mut by_token = sets.transposed(classes + 1, budget)?;
    by_token.row_mut(classes).fill(Block::MAX);
    Ok(by_token)
}
