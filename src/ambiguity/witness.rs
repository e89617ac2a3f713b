//! A word with two trees, as the parser confirms it.

use std::ops::Range;

use super::fault::Fault;
use crate::cyk::{Count, Parser};
use crate::grammar::{Nonterminal, Word};
use crate::support::{Budget, Error, Limit, Result, shortened};
use crate::tree::{Node, Parting, Pick, Tree};

/// A word with at least two parse trees.
///
/// ```
/// use gramlens::{AmbiguityOptions, Grammar, Verdict};
///
/// let grammar: Grammar = "S -> (E)\nE -> E+E | a".parse()?;
/// let Verdict::Ambiguous(witness) = grammar.ambiguity(&AmbiguityOptions::new())? else { panic!() };
/// assert_eq!((witness.word().to_string(), witness.is_shortest()), ("(a+a+a)".into(), true));
/// assert_eq!((witness.nonterminal(), witness.span()), ("E", 1..6));
/// assert_eq!(witness.count().to_u128(), Some(2));
/// assert_ne!(witness.trees()[0], witness.trees()[1]);
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Witness {
    trees: [Tree; 2],
    count: Count,
    parting: Parting,
    pub(super) is_shortest: bool,
    pub(crate) others: Vec<OtherAmbiguity>,
}

/// A nonterminal that is ambiguous in its own right, and a phrase that shows it.
#[derive(Debug, Clone)]
pub(crate) struct OtherAmbiguity {
    pub nonterminal: Nonterminal,
    pub phrase: Word,
}

impl Witness {
    pub(super) fn new(parser: &Parser, word: Word, budget: &Budget) -> Result<Self> {
        let word = &word.written_out(budget)?;
        let parse = parser.parse(word, budget)?;
        let too_large = |error| match error {
            Error::Limit(Limit::Memory) => {
                let word = shortened(&word.to_string(), 200);
                Limit::Size(format!("the word `{word}` is ambiguous, but its trees are too large for the memory limit"))
                    .into()
            }
            other => other,
        };
        let trees = <[Tree; 2]>::try_from(parse.trees(0..2, budget).map_err(too_large)?).ok();
        let Some((parting, trees)) = trees.and_then(|trees| Some((Parting::of(&trees[0], &trees[1])?, trees))) else {
            return Err(Error::Internal(format!("the parser does not confirm the witness `{word}`")));
        };
        Ok(Self {
            trees,
            count: parse.count(budget).map_err(too_large)?,
            parting,
            is_shortest: false,
            others: Vec::new(),
        })
    }

    /// The word.
    pub fn word(&self) -> &Word {
        self.trees[0].word()
    }

    /// Whether no shorter word has two trees. False means only that this is not known.
    pub fn is_shortest(&self) -> bool {
        self.is_shortest
    }

    /// The number of the word's trees.
    pub fn count(&self) -> &Count {
        &self.count
    }

    /// Two of them.
    pub fn trees(&self) -> &[Tree; 2] {
        &self.trees
    }

    /// The nonterminal at which the two trees take different rules, or split its tokens differently.
    pub fn nonterminal(&self) -> &str {
        self.parting_nodes()[0].label()
    }

    /// The positions of that nonterminal's tokens.
    pub fn span(&self) -> Range<usize> {
        self.parting_nodes()[0].span()
    }

    /// Whether one of the two trees passes a predicate of an ANTLR grammar, which may rule it out.
    pub fn is_conditional(&self) -> bool {
        self.trees.iter().any(Tree::passes_predicate)
    }

    /// The parser gives the tree that ANTLR builds first.
    pub(crate) fn pick(&self) -> Option<Pick> {
        self.word().grammar().marks().decisions.as_ref().map(|_| Pick { side: 0, is_built: true })
    }

    pub(crate) fn fault(&self) -> Option<Fault> {
        Fault::of(self.parting_nodes())
    }

    pub(crate) fn parting_nodes(&self) -> [Node<'_>; 2] {
        self.trees.each_ref().map(|tree| tree.node(self.parting.node))
    }
}
