//! Have these two grammars one language?

use serde::Serialize;

use super::contract::{Answer, Keys, serialize_as_answer};
use super::options::options;
use crate::ambiguity::search_budget;
use crate::cyk::{Parser, Rejection};
use crate::grammar::{Grammar, Word};
use crate::language::{self, Sameness, alphabet_differences, compare};
use crate::support::{Budget, Code, Diagnostic, Error, Limit, Result, Setting, some_of};
use crate::tree::Tree;

pub(crate) const SIDES: [&str; 2] = ["first", "second"];
const MAX_NAMED: usize = 10;

options! {
    /// How [`Comparison`] is asked. By default it searches for 10 seconds.
    CompareOptions {}
    optional {
        /// Compares all words of at most so many tokens and no longer one, with no default time limit.
        max_length: u64,
    }
}

/// The shortest word that is in one language and not in the other, or a reason why there is none.
///
/// ```
/// use gramlens::Grammar;
/// use gramlens::answer::{CompareOptions, Comparison};
///
/// let (nested, balanced): (Grammar, Grammar) = ("S -> aSb | ε".parse()?, "S -> aSb | SS | ε".parse()?);
/// let answer = Comparison::ask(&nested, &balanced, &CompareOptions::new())?;
/// let (word, only_in) = answer.difference().unwrap();
/// assert_eq!((word.to_string(), only_in), ("abab".into(), 1));
/// assert!(Comparison::ask(&nested, &nested, &CompareOptions::new())?.is_proved_same());
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Comparison {
    pub(crate) outcome: Outcome,
    warnings: Vec<Diagnostic>,
}

#[derive(Debug, Clone)]
pub(crate) enum Outcome {
    Different(Box<Difference>),
    Same(Sameness),
    Undecided { searched_to: Option<u64>, limit: Option<Limit> },
}

#[derive(Debug, Clone)]
pub(crate) struct Difference {
    /// The index of the grammar that derives the word.
    pub only_in: usize,
    pub tree: Tree,
    /// The same tokens as a word of the other grammar, and where that rejects them.
    pub foreign: Word,
    pub rejection: Option<Rejection>,
}

impl Comparison {
    /// A limit on the search leaves the answer undecided, and is no error.
    pub fn ask(first: &Grammar, second: &Grammar, options: &CompareOptions) -> Result<Self> {
        let (grammars, budget) = ([first, second], options.limits.start());
        let outcome = match compare(grammars, options.max_length, &search_budget(&budget, options.max_length))? {
            language::Comparison::Different { word, only_in } => {
                Outcome::Different(Box::new(Difference::new(&word, only_in, grammars[1 - only_in], &budget)?))
            }
            language::Comparison::Same(sameness) => Outcome::Same(sameness),
            language::Comparison::Undecided { agree_below, limit } => {
                Outcome::Undecided { searched_to: agree_below.checked_sub(1), limit }
            }
        };
        Ok(Self { outcome, warnings: [first.warnings(), second.warnings(), &alphabet_warnings(grammars)].concat() })
    }

    /// The word, and which grammar derives it: 0 for the first, 1 for the second.
    pub fn difference(&self) -> Option<(&Word, usize)> {
        match &self.outcome {
            Outcome::Different(difference) => Some((difference.tree.word(), difference.only_in)),
            _ => None,
        }
    }

    /// Whether a proof shows that the languages are equal.
    pub fn is_proved_same(&self) -> bool {
        matches!(self.outcome, Outcome::Same(_))
    }

    /// With neither a difference nor a proof: they agree on all words of at most so many tokens.
    pub fn searched_to(&self) -> Option<u64> {
        if let Outcome::Undecided { searched_to, .. } = self.outcome { searched_to } else { None }
    }
}

impl Difference {
    fn new(word: &Word, only_in: usize, other: &Grammar, budget: &Budget) -> Result<Self> {
        let tree = Parser::prepare(word.grammar(), budget)?.parse(word, budget)?.trees(0..1, budget)?.pop();
        let tree = tree.ok_or_else(|| Error::Internal(format!("the parser does not confirm the word `{word}`")))?;
        let foreign = word.in_grammar(other);
        let rejection = Parser::prepare(other, budget)?.check(&foreign, budget)?;
        Ok(Self { only_in, tree, foreign, rejection })
    }
}

fn alphabet_warnings(grammars: [&Grammar; 2]) -> Vec<Diagnostic> {
    let sides = SIDES.iter().zip(alphabet_differences(grammars)).filter(|(_, names)| !names.is_empty());
    let warnings = sides.map(|(side, names)| {
        let list = some_of(names.iter().map(|name| format!("`{name}`")), MAX_NAMED);
        Diagnostic::new(Code::AlphabetsDiffer, format!("the alphabets differ: only the {side} grammar has {list}"))
    });
    let lexers = grammars.iter().any(|grammar| grammar.has_lexer()).then(|| {
        Diagnostic::new(Code::LexersNotCompared, "the grammars are compared by the names of their tokens, not by texts")
            .with_help("say so to be rid of this warning")
            .with_setting(Setting::AsTokens)
    });
    warnings.chain(lexers).collect()
}

impl Answer for Comparison {
    /// Whether no difference was found.
    fn is_yes(&self) -> bool {
        self.difference().is_none()
    }

    fn limit(&self) -> Option<Limit> {
        if let Outcome::Undecided { limit, .. } = &self.outcome { limit.clone() } else { None }
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        self.warnings.clone()
    }
}

#[derive(Serialize)]
#[serde(tag = "verdict", rename_all = "lowercase")]
enum Json<'a> {
    Different {
        word: &'a Word,
        only_in: &'static str,
        tree: &'a Tree,
    },
    Same {
        proof: &'static str,
    },
    Undecided {
        #[serde(skip_serializing_if = "Option::is_none")]
        searched_to: Option<u64>,
    },
}

impl Keys for Comparison {
    fn keys(&self) -> impl Serialize {
        match &self.outcome {
            Outcome::Different(difference) => {
                let Difference { only_in, tree, .. } = &**difference;
                Json::Different { word: tree.word(), only_in: SIDES[*only_in], tree }
            }
            Outcome::Same(Sameness::Finite) => Json::Same { proof: "finite" },
            Outcome::Same(Sameness::SameRules) => Json::Same { proof: "same rules" },
            Outcome::Same(Sameness::Regular) => Json::Same { proof: "regular" },
            Outcome::Undecided { searched_to, .. } => Json::Undecided { searched_to: *searched_to },
        }
    }
}

serialize_as_answer!(Comparison);
