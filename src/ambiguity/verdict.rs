//! The options of the public question, and its answers.

use std::fmt;

use super::overlap::Uncleared;
use super::witness::Witness;
use crate::support::{Limit, Limits};

/// How [`Grammar::ambiguity`](crate::Grammar::ambiguity) goes about it. By default it uses every method for 10 seconds.
///
/// ```
/// use gramlens::{AmbiguityOptions, Grammar, Limits, Verdict};
///
/// let grammar: Grammar = "S -> aSa | bSb | ε".parse()?;
/// let options = AmbiguityOptions::new().max_length(12).proofs(false).limits(Limits::new().max_memory(1 << 30));
/// let Verdict::Undecided(undecided) = grammar.ambiguity(&options)? else { panic!() };
/// assert_eq!((undecided.searched_to, undecided.limit), (Some(12), None));
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct AmbiguityOptions {
    pub(crate) max_length: Option<u64>,
    pub(crate) only_searches: bool,
    pub(crate) list: Option<usize>,
    pub(crate) limits: Limits,
}

impl AmbiguityOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Searches all words of at most so many tokens and no longer one, with no default time limit.
    #[must_use]
    pub fn max_length(mut self, tokens: u64) -> Self {
        self.max_length = Some(tokens);
        self
    }

    /// Whether to try proofs beside the search.
    #[must_use]
    pub fn proofs(mut self, wanted: bool) -> Self {
        self.only_searches = !wanted;
        self
    }

    /// Has [`Ambiguity`](crate::answer::Ambiguity) also list so many of the first ambiguous words.
    #[must_use]
    pub fn list(mut self, words: usize) -> Self {
        self.list = Some(words);
        self
    }

    /// The limits on time and memory.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }
}

/// Whether some word has two parse trees. [`Grammar::ambiguity`](crate::Grammar::ambiguity) has an example.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Verdict {
    /// One has.
    Ambiguous(Box<Witness>),
    /// None has, of any length.
    Unambiguous(Proof),
    /// No algorithm settles every grammar, and none of ours settled this one.
    Undecided(Undecided),
}

/// Why no word has two trees. It prints as the name that the JSON output uses.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// The language is finite, and was searched to its end.
    Finite,
    /// The LR(1) table has no conflict.
    Lr1,
    /// The LR(1) table of the grammar read from right to left has no conflict.
    MirroredLr1,
    /// No two rules and no two splits share a phrase, even in an approximation that only adds phrases.
    NoOverlap,
    /// The precedence declarations leave no conflict in the grammar's parse table.
    Precedence,
}

impl Proof {
    pub(crate) fn explanation(self) -> &'static str {
        match self {
            Self::Finite => "the language is finite, and every word of it has one tree",
            Self::Lr1 => "its LR(1) table has no conflict",
            Self::MirroredLr1 => "read from right to left, its LR(1) table has no conflict",
            Self::NoOverlap => {
                "no two rules and no two splits share a phrase, even in an approximation that only adds phrases"
            }
            Self::Precedence => "its precedence declarations leave no conflict in the parse table",
        }
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Finite => "finite",
            Self::Lr1 => "lr(1)",
            Self::MirroredLr1 => "mirrored lr(1)",
            Self::NoOverlap => "no overlap",
            Self::Precedence => "precedence",
        })
    }
}

/// How far an inquiry got. [`AmbiguityOptions`] has an example.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Undecided {
    /// No witness has at most so many tokens. `None` if not even the empty word was reached.
    pub searched_to: Option<u64>,
    /// What ended the search before the length that was asked for, or with none asked for.
    pub limit: Option<Limit>,
    pub(crate) uncleared: Vec<Uncleared>,
}
