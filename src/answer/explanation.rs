//! Why has this word several trees?

use std::ops::Range;

use serde::Serialize;

use super::batch::Batch;
use super::contract::{Answer, Keys, serialize_as_answer, warnings_of};
use super::json::{LocationJson, RejectionJson, ResultsJson};
use super::lint::{Cause, PlaceJson};
use super::options::options;
use crate::cyk::{Count, Parser, Rejection};
use crate::grammar::{Authorship, Word};
use crate::lint::Occurrences;
use crate::notation::Locator;
use crate::support::{Budget, Diagnostic, Limit, Result};
use crate::tree::{Smallest, Tree};

options! {
    /// How [`Explanation`] is asked.
    ExplainOptions {}
}

/// The causes of ambiguity that are at work in given words.
///
/// ```
/// use gramlens::Grammar;
/// use gramlens::answer::{ExplainOptions, Explanation};
///
/// let grammar: Grammar = "S -> S;E | E\nE -> E+E | a".parse()?;
/// let answer = Explanation::ask([grammar.word("a;a+a+a;a+a+a")?], &ExplainOptions::new())?;
/// let found = &answer.results()[0].causes[0];
/// assert_eq!((found.cause.nonterminal(), found.span.clone(), found.times), ("E", 2..7, 2));
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Explanation {
    results: Vec<ExplainedWord>,
    limit: Option<Limit>,
    warnings: Vec<Diagnostic>,
}

/// One word of an [`Explanation`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ExplainedWord {
    /// The word.
    pub word: Word,
    /// The number of its trees.
    pub count: Count,
    /// Where it goes wrong, if it has none.
    pub rejection: Option<Rejection>,
    /// Each once, in the order of their first uses.
    pub causes: Vec<CauseAtWork>,
    /// Two of its trees that part at the first cause.
    pub trees: Option<[Tree; 2]>,
}

/// A cause in an [`ExplainedWord`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CauseAtWork {
    /// Its trees are those of the phrase alone.
    pub cause: Cause,
    /// The tokens of its first use: the leftmost phrase, and of those the shortest.
    pub span: Range<usize>,
    /// The number of phrases in which it is at work.
    pub times: usize,
}

impl Explanation {
    /// Explains each word by the grammar that it is a word of.
    pub fn ask(words: impl IntoIterator<Item = Word>, options: &ExplainOptions) -> Result<Self> {
        let words = Vec::from_iter(words);
        let Batch { answers, limit } = Batch::run(&words, &options.limits.start(), ExplainedWord::new)?;
        Ok(Self { results: answers, limit, warnings: warnings_of(&words) })
    }

    /// One for each word, in order, unless a [limit](Answer::limit) came first.
    pub fn results(&self) -> &[ExplainedWord] {
        &self.results
    }
}

impl ExplainedWord {
    fn new(parser: &Parser, word: &Word, budget: &Budget) -> Result<Self> {
        let parse = parser.parse(word, budget)?;
        let (count, rejection) = (parse.count(budget)?, parse.rejection());
        let (mut causes, mut trees) = (Vec::new(), None);
        if count.is_ambiguous() {
            let forest = parse.shared_forest(budget)?;
            let (smallest, authorship) = (Smallest::new(&forest, budget)?, Authorship::new(word.grammar()));
            for found in Occurrences::of(&forest, budget)?.0 {
                if trees.is_none() {
                    trees = Some(smallest.trees(found.fork, budget)?.trees);
                }
                let cause = Cause::new(found.site, smallest.subtrees(found.fork, budget)?, &authorship);
                causes.push(CauseAtWork { cause, span: found.span, times: found.times });
            }
        }
        Ok(Self { word: word.clone(), count, rejection, causes, trees })
    }
}

impl Answer for Explanation {
    /// Whether every word has exactly one tree.
    fn is_yes(&self) -> bool {
        self.results.iter().all(|result| result.count.to_u128() == Some(1))
    }

    fn limit(&self) -> Option<Limit> {
        self.limit.clone()
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        self.warnings.clone()
    }
}

#[derive(Serialize)]
struct Row<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    word: &'a Word,
    trees: &'a Count,
    causes: Vec<CauseJson<'a>>,
    #[serde(flatten)]
    rejection: Option<RejectionJson<'a>>,
}

#[derive(Serialize)]
struct CauseJson<'a> {
    #[serde(flatten)]
    place: PlaceJson<'a>,
    from: usize,
    to: usize,
    times: usize,
    conditional: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    at: Option<LocationJson>,
}

impl<'a> Row<'a> {
    fn new(ExplainedWord { word, count, rejection, causes, .. }: &'a ExplainedWord) -> Self {
        let locator = causes.first().and_then(|_| Locator::new(word));
        let causes = causes.iter().map(|CauseAtWork { cause, span, times }| CauseJson {
            place: cause.place_json(),
            from: span.start,
            to: span.end,
            times: *times,
            conditional: cause.is_conditional(),
            at: locator.as_ref().map(|locator| locator.locate(span.start..span.end).into()),
        });
        let rejection = rejection.as_ref().map(|rejection| RejectionJson::new(word, rejection));
        Self { file: word.whole_file(), word, trees: count, causes: causes.collect(), rejection }
    }
}

impl Keys for Explanation {
    fn keys(&self) -> impl Serialize {
        ResultsJson { results: self.results.iter().map(Row::new).collect::<Vec<_>>() }
    }
}

serialize_as_answer!(Explanation);
