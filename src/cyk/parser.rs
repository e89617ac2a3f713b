//! The parser as users see it: words in, counts and trees of their own grammar out.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::count::{Cardinality, Count};
use super::engine::{Engine, Phrase};
use super::recognizer::DeadEnd;
use crate::grammar::{Grammar, Nonterminal, Terminal, Word};
use crate::lr::{self, Stacks};
use crate::normal::Rewritten;
use crate::support::{Budget, Error, Limit, Limits, Result};

/// A shorter word goes straight to the chart.
const LONG_WORD: usize = 10_000;
/// What an LR table may cost.
const STEPS_A_TOKEN: u64 = 20;

/// Answers questions about words. Making one prepares the grammar, so keep it; threads can share it.
///
/// If the grammar declares precedence, only the trees that the declarations keep exist.
/// Every method fails only at a [`Limit`](crate::Limit).
///
/// ```
/// use gramlens::{Grammar, Parser};
///
/// let grammar: Grammar = "E -> E+E | a".parse()?;
/// let parser = Parser::new(&grammar)?;
/// let word = grammar.word("a+a+a")?;
/// assert!(parser.accepts(&word)?);
/// assert_eq!(parser.count(&word)?.to_string(), "2");
/// assert_eq!(parser.trees(&word, 1..2)?[0].to_string(), "[E [E a] + [E [E a] + [E a]]]");
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug)]
pub struct Parser {
    pub(super) grammar: Grammar,
    pub(super) kept: Rewritten,
    engine: Engine,
    /// Made for the first word that is long enough to pay for it.
    stacks: OnceLock<Option<Stacks>>,
    pub(super) limits: Limits,
}

/// Where a word goes wrong.
///
/// ```
/// use gramlens::{Grammar, Parser};
///
/// let grammar: Grammar = "E -> E+E | a".parse()?;
/// let rejection = Parser::new(&grammar)?.rejection(&grammar.word("a+aa")?)?.unwrap();
/// assert_eq!((rejection.position, rejection.could_end), (3, true));
/// assert_eq!(rejection.expected, ["+"]);
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejection {
    /// The number of tokens in the longest prefix that can begin a word of the language.
    pub position: usize,
    /// The terminals that can follow that prefix.
    pub expected: Vec<String>,
    /// Whether that prefix is in the language itself.
    pub could_end: bool,
}

impl Parser {
    /// Prepares the grammar, under the default limits.
    pub fn new(grammar: &Grammar) -> Result<Self> {
        Self::with_limits(grammar, &Limits::default())
    }

    /// Prepares the grammar. The limits hold for that, and afresh for each question; see [`Limits`].
    pub fn with_limits(grammar: &Grammar, limits: &Limits) -> Result<Self> {
        Ok(Self { limits: limits.clone(), ..Self::prepare(grammar, &limits.start())? })
    }

    /// Whether the word is in the language.
    pub fn accepts(&self, word: &Word) -> Result<bool> {
        Ok(self.rejection(word)?.is_none())
    }

    /// Where the word goes wrong, or `None` if it is in the language.
    pub fn rejection(&self, word: &Word) -> Result<Option<Rejection>> {
        self.check(&self.own(word), &self.limits.start())
    }

    /// The exact number of the word's parse trees.
    pub fn count(&self, word: &Word) -> Result<Count> {
        Ok(self.count_within(&self.own(word), &self.limits.start())?.0)
    }

    /// A word of another grammar is matched to this one's terminals by its texts.
    pub(super) fn own<'a>(&self, word: &'a Word) -> Cow<'a, Word> {
        if word.grammar().is(&self.grammar) { Cow::Borrowed(word) } else { Cow::Owned(word.in_grammar(&self.grammar)) }
    }

    pub(crate) fn prepare(grammar: &Grammar, budget: &Budget) -> Result<Self> {
        Self::of_kept(grammar, lr::kept_rules(grammar, budget)?, budget)
    }

    /// `kept` is what [`lr::kept_rules`] gives for the grammar.
    pub(crate) fn of_kept(grammar: &Grammar, kept: Rewritten, budget: &Budget) -> Result<Self> {
        let engine = Engine::new(&kept.rules, budget)?;
        Ok(Self { grammar: grammar.clone(), kept, engine, stacks: OnceLock::new(), limits: Limits::default() })
    }

    /// The word must be one of this parser's grammar.
    pub(crate) fn check(&self, word: &Word, budget: &Budget) -> Result<Option<Rejection>> {
        if self.count_by_stacks(word, budget)?.is_some() {
            return Ok(None);
        }
        let failure = self.engine.check(self.kept.rules.start, word.terminals(), budget)?;
        Ok(failure.as_ref().map(|failure| self.name_failure(failure)))
    }

    /// The tokens that can follow the beginning of a word.
    pub(crate) fn expected_after(&self, beginning: &[Terminal], budget: &Budget) -> Result<Vec<Terminal>> {
        let failure = self.engine.check(self.kept.rules.start, &[beginning, &[Terminal::UNKNOWN]].concat(), budget)?;
        Ok(failure.filter(|failure| failure.position == beginning.len()).map_or(Vec::new(), |failure| failure.expected))
    }

    pub(super) fn chart<'a>(&'a self, word: &'a Word, budget: &Budget) -> Result<Phrase<'a>> {
        self.engine.parse(self.kept.rules.start, word.terminals(), budget)
    }

    /// The count, and why it is 0.
    pub(crate) fn count_within(&self, word: &Word, budget: &Budget) -> Result<(Count, Option<Rejection>)> {
        if let Some(trees) = self.count_by_stacks(word, budget)? {
            return Ok((Count(Cardinality::Finite(trees.into())), None));
        }
        let (count, failure) = self.engine.count(self.kept.rules.start, word.terminals(), budget)?;
        Ok((self.name_count(count), failure.as_ref().map(|failure| self.name_failure(failure))))
    }

    /// `None` also for a rejected word, since only the chart says exactly what was expected.
    fn count_by_stacks(&self, word: &Word, budget: &Budget) -> Result<Option<usize>> {
        Ok(self.by_stacks(word, budget, |stacks| stacks.count(word.terminals(), budget))?.filter(|&trees| trees > 0))
    }

    /// What the LR stacks make of a long word, if there is the time and the memory for them.
    pub(super) fn by_stacks<T>(
        &self,
        word: &Word,
        budget: &Budget,
        run: impl FnOnce(&Stacks) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let try_stacks = || {
            let build = |part: &Budget| Stacks::new(&self.kept.rules, part);
            if self.stacks.get().is_none()
                && let Some(stacks) = budget.attempt(STEPS_A_TOKEN * word.len() as u64, build)?
            {
                self.stacks.get_or_init(|| stacks);
            }
            self.stacks.get().and_then(Option::as_ref).map_or(Ok(None), run)
        };
        match (word.len() >= LONG_WORD).then(try_stacks) {
            None | Some(Err(Error::Limit(Limit::Memory))) => Ok(None),
            Some(outcome) => outcome,
        }
    }

    pub(super) fn name_count(&self, count: Cardinality<Nonterminal>) -> Count {
        let name = |member| self.grammar.name(self.kept.source_of(member, self.grammar.rules())).to_owned();
        Count(match count {
            Cardinality::Finite(number) => Cardinality::Finite(number),
            Cardinality::Infinite { cycle } => Cardinality::Infinite { cycle: cycle.into_iter().map(name).collect() },
        })
    }

    pub(super) fn name_failure(&self, failure: &DeadEnd) -> Rejection {
        let expected = failure.expected.iter().map(|&terminal| self.grammar.name(terminal).to_owned()).collect();
        Rejection { position: failure.position, expected, could_end: failure.could_end }
    }
}
