//! The triangular CYK table, as textbooks fill it.
//!
//! The parser's chart leaves out what no parse can use. A student's table does not, so this one is
//! filled on its own, straight from the definition.

use crate::grammar::{Grammar, GrammarBuilder, Nonterminal, Rule, RuleId, Symbol, Terminal, TerminalKind, Word};
use crate::support::{BLOCK_BITS, BitMatrix, Budget, Limit, Result};

const MOST_TOKENS: usize = 2000;

#[derive(Debug, Clone)]
pub(crate) struct Table {
    /// The user's grammar if that is in CNF, else its CNF.
    pub grammar: Grammar,
    pub word: Word,
    /// `cells[length - 1][from]`: the nonterminals that derive `length` tokens from position `from` on.
    pub cells: Vec<Vec<Vec<Nonterminal>>>,
    /// The nodes of one parse, in preorder; none if the word is rejected.
    pub marked: Vec<MarkedCell>,
    pub accepted: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct MarkedCell {
    pub nonterminal: Nonterminal,
    pub from: usize,
    pub to: usize,
}

impl Table {
    /// The table of `word` in the bare rules of its grammar.
    pub fn new(word: &Word, budget: &Budget) -> Result<Self> {
        if word.len() > MOST_TOKENS {
            let cells = word.len() as u64 * (word.len() as u64 + 1) / 2;
            return Err(Limit::Size(format!(
                "the table of {} tokens would have {cells} cells, and {MOST_TOKENS} tokens are the most; `check` and \
                 `tree` take words of any length",
                word.len()
            ))
            .into());
        }
        let word = over_cnf(word, budget)?;
        let grammar = word.grammar().clone();
        let mut spans = Spans::new(&word, budget)?;
        let cells = spans.fill(budget)?;
        let rules = grammar.rules();
        let accepted = match cells.last() {
            Some(top) => top[0].contains(&rules.start),
            None => rules.nullable()[rules.start.index()],
        };
        let marked = if accepted && !word.is_empty() { spans.one_parse() } else { Vec::new() };
        Ok(Self { grammar, word, cells, marked, accepted })
    }

    /// The nonterminals that derive these tokens, in order.
    pub fn cell(&self, from: usize, to: usize) -> &[Nonterminal] {
        &self.cells[to - from - 1][from]
    }

    /// Each rule by which a nonterminal is in the cell of these tokens, with the position between its two parts.
    pub fn reasons(&self, from: usize, to: usize) -> impl Iterator<Item = (RuleId, Option<usize>)> {
        let rules = self.grammar.rules();
        let fits = move |id: RuleId, middle: usize| match rules[id].rhs[..] {
            [Symbol::Nonterminal(left), Symbol::Nonterminal(right)] => {
                middle < to
                    && self.cell(from, middle).binary_search(&left).is_ok()
                    && self.cell(middle, to).binary_search(&right).is_ok()
            }
            [Symbol::Terminal(terminal)] => to == from + 1 && self.word.terminals()[from] == terminal,
            _ => false,
        };
        self.cell(from, to).iter().flat_map(|&lhs| rules.of(lhs)).flat_map(move |&id| {
            let middles = (from + 1..=to).filter(move |&middle| fits(id, middle));
            middles.map(move |middle| (id, (middle < to).then_some(middle)))
        })
    }

    /// The two children of `marked[index]`, unless that covers one token.
    pub fn marked_children(&self, index: usize) -> Option<[MarkedCell; 2]> {
        let left = *self.marked.get(index + 1).filter(|next| next.from == self.marked[index].from)?;
        // A tree in CNF over k tokens has 2k - 1 nonterminals.
        Some([left, self.marked[index + 2 * (left.to - left.from)]])
    }
}

/// The same tokens, as a word of a grammar in CNF.
fn over_cnf(word: &Word, budget: &Budget) -> Result<Word> {
    let (plain, texts) = with_leaves_as_terminals(word);
    let cnf = plain.as_cnf(budget)?;
    let terminals: Vec<_> = cnf.rules().terminals().collect();
    let mut translated = Word::empty(&cnf);
    for (token, text) in word.tokens().zip(texts) {
        let found = text.and_then(|text| terminals.binary_search_by_key(&&text, |&twin| &cnf.terminal(twin).text).ok());
        translated.push(found.map_or(Terminal::UNKNOWN, Terminal::new), token);
    }
    Ok(translated)
}

/// A normal form keeps the words but not the sentential forms, so each nonterminal in `word` first
/// becomes a terminal. Gives that grammar, and for each token the text of its terminal there.
fn with_leaves_as_terminals(word: &Word) -> (Grammar, Vec<Option<String>>) {
    let grammar = word.grammar();
    let rules = grammar.rules();
    let mut builder = GrammarBuilder::default();
    for nonterminal in rules.nonterminals() {
        builder.nonterminal_like(grammar.nonterminal(nonterminal));
    }
    let is_leaf = |terminal: Terminal| matches!(grammar.terminal(terminal).kind, TerminalKind::Placeholder(_));
    let mut taken: rustc_hash::FxHashSet<_> =
        rules.terminals().filter(|&own| !is_leaf(own)).map(|own| grammar.terminal(own).text.clone()).collect();
    let mut twins = vec![None; rules.terminal_count];
    for terminal in rules.terminals() {
        let mut text = grammar.terminal(terminal).text.clone();
        if !is_leaf(terminal) {
            twins[terminal.index()] = Some((builder.terminal_like(grammar.terminal(terminal)), text));
        } else if word.terminals().contains(&terminal) {
            while !taken.insert(text.clone()) {
                text.push('′');
            }
            twins[terminal.index()] = Some((builder.terminal(&text), text));
        }
    }
    for rule in rules.list() {
        let twin = |symbol: &Symbol| match symbol {
            Symbol::Terminal(terminal) => twins[terminal.index()].as_ref().map(|&(twin, _)| twin.into()),
            nonterminal => Some(*nonterminal),
        };
        if let Some(rhs) = rule.rhs.iter().map(twin).collect() {
            builder.rule(rule.lhs, rhs, None);
        }
    }
    let text = |terminal: &Terminal| Some(twins.get(terminal.index())?.as_ref()?.1.clone());
    (builder.finish(rules.start), word.terminals().iter().map(text).collect())
}

/// The table twice over, so that all splits of a span are tried by one intersection.
struct Spans<'a> {
    word: &'a Word,
    /// For a position and a nonterminal, where its spans from that position end.
    ends: BitMatrix,
    /// For a position and a nonterminal, where its spans up to that position begin.
    starts: BitMatrix,
}

impl<'a> Spans<'a> {
    fn new(word: &'a Word, budget: &Budget) -> Result<Self> {
        let positions = word.len() + 1;
        let rows = positions.saturating_mul(word.grammar().rules().nonterminal_count());
        let ends = BitMatrix::new(rows, positions, &budget.share(4))?;
        Ok(Self { word, starts: ends.clone(), ends })
    }

    fn row(&self, position: usize, nonterminal: Nonterminal) -> usize {
        position * self.word.grammar().rules().nonterminal_count() + nonterminal.index()
    }

    fn fill(&mut self, budget: &Budget) -> Result<Vec<Vec<Vec<Nonterminal>>>> {
        let rules = self.word.grammar().rules();
        let mut cells = Vec::new();
        let mut bytes = 0;
        for length in 1..=self.word.len() {
            let mut row = Vec::new();
            for (from, to) in (length..=self.word.len()).enumerate() {
                budget.spend((rules.len() + 1) * (length / BLOCK_BITS + 1))?;
                let derives = |lhs: &Nonterminal| rules.of(*lhs).iter().any(|&id| self.fits(&rules[id], from, to));
                let cell: Vec<_> = rules.nonterminals().filter(derives).collect();
                for &nonterminal in &cell {
                    self.ends.insert(self.row(from, nonterminal), to);
                    self.starts.insert(self.row(to, nonterminal), from);
                }
                bytes += size_of_val(&cell) + size_of_val(&cell[..]);
                budget.hold(2 * bytes)?;
                row.push(cell);
            }
            cells.push(row);
        }
        Ok(cells)
    }

    fn fits(&self, rule: &Rule, from: usize, to: usize) -> bool {
        match rule.rhs[..] {
            [Symbol::Terminal(terminal)] => to == from + 1 && self.word.terminals()[from] == terminal,
            _ => self.split(rule, from, to).is_some(),
        }
    }

    /// For A → B C, the first pair of cells for B and C that make up the span.
    fn split(&self, rule: &Rule, from: usize, to: usize) -> Option<[MarkedCell; 2]> {
        let [Symbol::Nonterminal(left), Symbol::Nonterminal(right)] = rule.rhs[..] else { return None };
        let (ends, starts) = (self.ends.row(self.row(from, left)), self.starts.row(self.row(to, right)));
        let middle = (from / BLOCK_BITS..=to / BLOCK_BITS).find_map(|block| {
            let common = ends[block] & starts[block];
            (common != 0).then(|| block * BLOCK_BITS + common.trailing_zeros() as usize)
        })?;
        Some([MarkedCell { nonterminal: left, from, to: middle }, MarkedCell { nonterminal: right, from: middle, to }])
    }

    fn one_parse(&self) -> Vec<MarkedCell> {
        let rules = self.word.grammar().rules();
        let mut marked = Vec::new();
        let mut open = vec![MarkedCell { nonterminal: rules.start, from: 0, to: self.word.len() }];
        while let Some(cell) = open.pop() {
            let children = rules.of(cell.nonterminal).iter().find_map(|&id| self.split(&rules[id], cell.from, cell.to));
            open.extend(children.into_iter().flatten().rev());
            marked.push(cell);
        }
        marked
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::testing::{all_words, count_trees, random_grammars, spaced};

    #[test]
    fn cells_hold_exactly_the_nonterminals_that_derive_their_span() {
        for (plain, text) in random_grammars(16) {
            for (grammar, longest) in [(plain.sentential(), 2), (plain, 4)] {
                for terminals in all_words(grammar.rules().terminal_count, longest) {
                    let table = Table::new(&Word::of(&grammar, terminals.clone()), &Budget::default()).unwrap();
                    assert_eq!(table.accepted, count_trees(grammar.rules(), &terminals) > 0, "{terminals:?}\n{text}");
                    check_cells(&table, &text);
                    check_marks(&table);
                    check_reasons(&table);
                }
            }
        }
    }

    fn check_cells(table: &Table, text: &str) {
        let mut rules = table.grammar.rules().clone();
        for start in rules.nonterminals() {
            rules.start = start;
            for (index, row) in table.cells.iter().enumerate() {
                let spans = table.word.terminals().windows(index + 1);
                let wanted = spans.map(|span| count_trees(&rules, span) > 0);
                assert!(row.iter().map(|cell| cell.contains(&start)).eq(wanted), "{text}");
            }
        }
    }

    /// Each nonterminal of a cell has a reason, and each reason's parts derive their tokens.
    fn check_reasons(table: &Table) {
        let (rules, tokens) = (table.grammar.rules(), table.word.terminals());
        let derives = |symbol: Symbol, tokens: &[Terminal]| match symbol {
            Symbol::Terminal(terminal) => tokens == [terminal],
            Symbol::Nonterminal(start) => count_trees(table.grammar.with_start(start).rules(), tokens) > 0,
        };
        for [from, to] in (0..=tokens.len()).array_combinations() {
            let members = table.reasons(from, to).map(|(rule, _)| rules[rule].lhs).dedup();
            assert!(members.eq(table.cells[to - from - 1][from].iter().copied()));
            for (rule, middle) in table.reasons(from, to) {
                let ends = [from].into_iter().chain(middle).chain([to]).tuple_windows();
                assert!(
                    rules[rule].rhs.iter().zip_eq(ends).all(|(&part, (from, to))| derives(part, &tokens[from..to]))
                );
            }
        }
    }

    /// The marks must be a tree in preorder, in which each inner node applies a rule.
    fn check_marks(table: &Table) {
        assert_eq!(table.marked.len(), if table.accepted { (2 * table.word.len()).saturating_sub(1) } else { 0 });
        for (index, cell) in table.marked.iter().enumerate() {
            let rhs = if let Some([left, right]) = table.marked_children(index) {
                assert_eq!([left.from, left.to, right.to], [cell.from, right.from, cell.to]);
                vec![left.nonterminal.into(), right.nonterminal.into()]
            } else {
                table.word.terminals()[cell.from..cell.to].iter().map(|&token| token.into()).collect()
            };
            assert!(table.grammar.rules().list().contains(&Rule { lhs: cell.nonterminal, rhs }));
        }
    }

    #[test]
    fn a_grammar_in_cnf_is_kept_with_its_useless_symbols() {
        let grammar = spaced("S -> S S | a; U -> a");
        let table = Table::new(&Word::of(&grammar, [Terminal::new(0); 130]), &Budget::default()).unwrap();
        assert!(table.accepted && table.grammar.to_string() == grammar.to_string());
        assert_eq!(table.cells[0][0].len(), 2);
        check_marks(&table);
    }
}
