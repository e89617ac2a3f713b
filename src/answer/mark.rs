//! Which of these answers have the model's language?

use serde::Serialize;

use super::compare::{CompareOptions, Comparison, Outcome};
use super::contract::{Answer, Keys, serialize_as_answer};
use super::json::ResultsJson;
use super::options::options;
use super::requirement::{Requirement, Standing, quoted};
use crate::equivalence::Effort;
use crate::grammar::{Grammar, Word};
use crate::notation::ReadOptions;
use crate::support::{Budget, Code, Diagnostic, Error, Limit, Result, counted, threads};

/// A second or two at most, and far less for nearly every answer.
const EFFORT: Effort = Effort { longest: None, steps_for_search: 30_000_000, steps_for_proof: 60_000_000 };

options! {
    /// How [`Marks`] is asked. The limits hold for each answer by itself.
    MarkOptions {
        /// What a right answer must be, beside having the language.
        require: Vec<Requirement>,
        /// Calls an answer unreadable if its reading gives a warning.
        strict: bool,
    }
}

/// One student's answer, or why there is none.
#[derive(Debug, Clone)]
pub struct Submission {
    name: String,
    grammar: Result<Grammar>,
}

impl Submission {
    /// No answer has more bytes. It is enough to read one more than this.
    pub(crate) const MOST_BYTES: usize = 1 << 20;

    /// An answer that has been read.
    pub fn new(name: impl Into<String>, grammar: Grammar) -> Self {
        Self { name: name.into(), grammar: Ok(grammar) }
    }

    /// Reads a file's contents. If that fails, or they have over 1 MiB, the answer is marked as unreadable.
    pub fn read(name: impl Into<String>, bytes: &[u8], options: &ReadOptions) -> Self {
        let grammar = match bytes.len() {
            ..=Self::MOST_BYTES => Grammar::read(bytes, options).map(|reading| reading.grammar),
            _ => Err(Diagnostic::new(Code::TooLarge, "an answer may have 1 MiB").into()),
        };
        Self { name: name.into(), grammar }
    }

    /// An answer whose file cannot be opened.
    pub fn missing(name: impl Into<String>, why: impl Into<String>) -> Self {
        Self { name: name.into(), grammar: Err(Diagnostic::new(Code::MissingFile, why).into()) }
    }

    /// The same with another grammar in place of the one that was read, for the front ends' reading options.
    #[doc(hidden)]
    #[must_use]
    pub fn map(self, change: impl FnOnce(Grammar) -> Grammar) -> Self {
        Self { grammar: self.grammar.map(change), ..self }
    }
}

/// What an answer is worth.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mark {
    /// It is proved to have the language, and all that is required.
    Right,
    /// A word or a rule shows that it has not.
    Wrong,
    /// Nothing wrong was found, and no proof.
    Unproved,
    /// It is no grammar.
    Unreadable,
}

impl Mark {
    pub(crate) const ALL: [Self; 4] = [Self::Right, Self::Wrong, Self::Unproved, Self::Unreadable];

    /// Its name in the JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Wrong => "wrong",
            Self::Unproved => "unproved",
            Self::Unreadable => "unreadable",
        }
    }
}

/// One row of [`Marks`].
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct MarkedAnswer {
    /// The name of the submission.
    pub file: String,
    /// Its mark.
    pub mark: Mark,
    /// The word that shows it to be wrong: the first in one language only, or one with two trees.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub word: Option<Word>,
    /// The first word of the model's that it lacks, if one was found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub missing: Option<Word>,
    /// The first word that it has and the model has not, if one was found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extra: Option<Word>,
    /// A sentence for the student.
    pub reason: String,
    /// About how it was read.
    pub warnings: Vec<Diagnostic>,
}

/// A mark for each of a class's answers.
///
/// ```
/// use gramlens::answer::{Mark, MarkOptions, Marks, Submission};
/// use gramlens::{Grammar, ReadOptions};
///
/// let model: Grammar = "S -> (S)S | ε".parse()?;
/// let texts = ["S -> S(S) | ε", "S -> SS | (S) | ε", "S -> (S) | ε", "no idea"];
/// let answers = texts.map(|text| Submission::read(text, text.as_bytes(), &ReadOptions::new()));
/// let marks = Marks::ask(&model, &answers, &MarkOptions::new().require(vec!["unambiguous".parse()?]))?;
/// assert!(marks.results().iter().map(|row| row.mark).eq([Mark::Right, Mark::Wrong, Mark::Wrong, Mark::Unreadable]));
/// assert_eq!(marks.results()[2].reason, "it lacks `()()`, and has no word too many");
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Marks {
    pub(crate) model: Grammar,
    results: Vec<MarkedAnswer>,
    is_interrupted: bool,
}

impl Marks {
    /// Marks the answers side by side. The effort for each is counted in steps, so any machine gives the same marks,
    /// unless a limit cuts one short. That one is then unproved.
    pub fn ask(model: &Grammar, answers: &[Submission], options: &MarkOptions) -> Result<Self> {
        // Half of the memory is left for the answers themselves, and for what no table accounts for.
        let shares = 2 * threads::count();
        let results = threads::map_with(answers, (), |(), answer| {
            mark(model, answer, options, &options.limits.start().share(shares))
        });
        let is_interrupted = matches!(options.limits.start().check(), Err(Error::Limit(Limit::Interrupted)));
        Ok(Self { model: model.clone(), results, is_interrupted })
    }

    /// In the order of the answers.
    pub fn results(&self) -> &[MarkedAnswer] {
        &self.results
    }
}

fn mark(model: &Grammar, answer: &Submission, options: &MarkOptions, budget: &Budget) -> MarkedAnswer {
    let (file, warnings) = (answer.name.clone(), answer.grammar.iter().flat_map(Grammar::warnings).cloned().collect());
    let mut row = MarkedAnswer {
        file,
        mark: Mark::Unreadable,
        word: None,
        missing: None,
        extra: None,
        reason: String::new(),
        warnings,
    };
    (row.mark, row.reason) = match &answer.grammar {
        Err(error) => (Mark::Unreadable, error.to_string()),
        Ok(_) if options.strict && !row.warnings.is_empty() => (Mark::Unreadable, row.warnings[0].to_string()),
        Ok(grammar) => {
            judge(model, grammar, options, &mut row, budget).unwrap_or_else(|error| (Mark::Unproved, error.to_string()))
        }
    };
    row
}

/// Gives the mark and its reason, and puts the words and further warnings in the `row`.
fn judge(
    model: &Grammar,
    answer: &Grammar,
    options: &MarkOptions,
    row: &mut MarkedAnswer,
    budget: &Budget,
) -> Result<(Mark, String)> {
    budget.check()?;
    let comparison = Comparison::within([model, answer], &CompareOptions::new(), EFFORT, budget)?;
    row.warnings.extend(comparison.alphabet_warnings(["the model", "the answer"]));
    let mut doubts = Vec::new();
    match &comparison.outcome {
        Outcome::Different(difference) => {
            row.word = Some(difference.tree.word().clone());
            [row.missing, row.extra] = [0, 1].map(|side| comparison.only_in(side).cloned());
            return Ok((Mark::Wrong, difference_reason(row, comparison.larger().is_some())));
        }
        Outcome::Undecided { searched_to, limit } => {
            let reach =
                searched_to.map_or(String::new(), |length| format!(" in words of up to {}", counted(length, "token")));
            let stop = limit.as_ref().map_or(String::new(), |limit| format!(" before {limit}"));
            doubts.push(format!("no difference was found{reach}, and no proof{stop}"));
        }
        Outcome::Same(_) => {}
    }
    for requirement in &options.require {
        match requirement.standing(answer, budget)? {
            Standing::Met => {}
            Standing::Unknown(doubt) => doubts.push(doubt),
            Standing::Failed { reason, word } => {
                row.word = word;
                return Ok((Mark::Wrong, reason));
            }
        }
    }
    if !doubts.is_empty() {
        return Ok((Mark::Unproved, doubts.join("; ")));
    }
    let required: String = options.require.iter().map(|requirement| format!(", and is {requirement}")).collect();
    Ok((Mark::Right, format!("it has the model's language{required}")))
}

/// `is_nested` says that one language is proved to hold the other.
fn difference_reason(row: &MarkedAnswer, is_nested: bool) -> String {
    let (missing, extra) = (row.missing.as_ref().map(quoted), row.extra.as_ref().map(quoted));
    match (missing, extra) {
        (Some(missing), Some(extra)) => format!("it lacks {missing}, and wrongly has {extra}"),
        (Some(missing), None) if is_nested => format!("it lacks {missing}, and has no word too many"),
        (Some(missing), None) => format!("it lacks {missing}"),
        (None, extra) if is_nested => format!("it wrongly has {}, and lacks no word", extra.unwrap_or_default()),
        (None, extra) => format!("it wrongly has {}", extra.unwrap_or_default()),
    }
}

impl Answer for Marks {
    /// Whether all are right.
    fn is_yes(&self) -> bool {
        self.results.iter().all(|row| row.mark == Mark::Right)
    }

    fn limit(&self) -> Option<Limit> {
        self.is_interrupted.then_some(Limit::Interrupted)
    }

    /// Those about the model. Each row has its own.
    fn warnings(&self) -> Vec<Diagnostic> {
        self.model.warnings().to_vec()
    }
}

impl Keys for Marks {
    fn keys(&self) -> impl Serialize {
        ResultsJson { results: &self.results }
    }
}

serialize_as_answer!(Marks);
