//! The triangular CYK table, as textbooks fill it.

use crate::grammar::{Grammar, Nonterminal, Word};

#[derive(Debug, Clone)]
pub(crate) struct Table {
    /// The user's grammar if that is in CNF, else its CNF.
    pub grammar: Grammar,
    pub word: Word,
    /// `cells[length - 1][from]`: the nonterminals that derive `length` tokens from position `from` on.
    pub cells: Vec<Vec<Vec<Nonterminal>>>,
    /// The nodes of one parse; none if the word is rejected.
    pub marked: Vec<MarkedCell>,
    pub accepted: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct MarkedCell {
    pub nonterminal: Nonterminal,
    pub from: usize,
    pub to: usize,
}
