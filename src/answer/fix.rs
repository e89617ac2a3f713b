//! Which unambiguous grammar has the same language?

use std::path::Path;

use serde::Serialize;

use super::contract::{Answer, Keys, serialize_as_answer};
use super::grammar_file::{check_reads_back, file_text, is_json};
use super::options::options;
use crate::ambiguity::{Proof, search_budget};
use crate::grammar::Grammar;
use crate::repair::{Change, Preference, Repair, Text, Warrant};
use crate::support::{Diagnostic, Limit, Result};

const FOR_PLAIN_RULES: &str = "the result is plain rules, so end the name in .txt or .json";

options! {
    /// How [`Fix`] is asked. With no time limit it takes 10 seconds at most.
    FixOptions {
        /// Gives new rules for a yacc file too, and not its own text with precedence added.
        rewrite: bool,
    }
    optional {
        /// The order of operators, loosest first, such as `left + -; left * /; prefix -; right ^`.
        prefer: String,
    }
}

/// A grammar that is proved unambiguous and has the same language, or how far the repair got.
///
/// ```
/// use gramlens::Grammar;
/// use gramlens::answer::{Answer, Fix, FixOptions};
///
/// let grammar: Grammar = "E -> E+E | E*E | (E) | a".parse()?;
/// let fix = Fix::ask(&grammar, &FixOptions::new())?;
/// assert!(fix.is_yes() && fix.tested_to().is_none());
/// assert_eq!(fix.grammar().to_string(), "E → E + T | T\nT → T * F | F\nF → ( E ) | a");
/// assert_eq!(fix.assumed(), Some("left +; left *"));
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Fix {
    pub(crate) original: Grammar,
    pub(crate) repair: Repair,
    pub(crate) was_rewriting_asked: bool,
    /// Whether the wording has the grammar, and not only what was done.
    pub(crate) shows_grammar: bool,
}

impl Fix {
    /// # Errors
    ///
    /// If the order of operators is malformed. A limit is no error here; see [`Answer::limit`].
    pub fn ask(grammar: &Grammar, options: &FixOptions) -> Result<Self> {
        let preference = Preference::read(options.prefer.as_deref().unwrap_or_default(), grammar)?;
        let repair = Repair::of(grammar, &preference, options.rewrite, &search_budget(&options.limits.start(), None))?;
        Ok(Self { original: grammar.clone(), repair, was_rewriting_asked: options.rewrite, shows_grammar: true })
    }

    /// The result, which is unambiguous only if there is a [`proof`](Self::proof). With no edits it is the grammar given.
    pub fn grammar(&self) -> &Grammar {
        &self.repair.grammar
    }

    /// Why the result is unambiguous.
    pub fn proof(&self) -> Option<Proof> {
        self.repair.proof
    }

    /// `None` if the language is proved the same. Otherwise it was only compared, on all words of at most so many tokens
    /// and on random longer ones.
    pub fn tested_to(&self) -> Option<u64> {
        if let Warrant::Tested(length) = self.repair.warrant { Some(length) } else { None }
    }

    /// Each edit in words, with the cause that it removes.
    pub fn edits(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.repair.changes.iter().map(|change| (change.edit.as_str(), change.cause.as_str()))
    }

    /// The order of operators that was used, as [`FixOptions::prefer`] takes it.
    pub fn assumed(&self) -> Option<&str> {
        self.repair.assumed.as_deref()
    }

    /// The causes that were seen in the result, in words.
    pub fn remaining(&self) -> impl ExactSizeIterator<Item = &str> {
        self.repair.remaining.iter().map(String::as_str)
    }

    /// The result as text that reads back: yacc for a yacc file, and plain rules for any other.
    pub fn text(&self) -> String {
        match &self.repair.text {
            Text::Rules => format!("{}\n", self.grammar()),
            Text::YaccRules(text) => text.clone(),
            Text::Amended(file) => file.text.clone(),
        }
    }

    /// The result as a file of this name: JSON if that ends in `.json`. An amended yacc file keeps its encoding.
    ///
    /// # Errors
    ///
    /// If the name's ending stands for a picture, or for another notation, so that the file would not read back.
    pub fn file_bytes(&self, name: &Path) -> Result<Vec<u8>> {
        let bytes = match &self.repair.text {
            Text::Amended(file) if !is_json(name) => file.bytes.clone(),
            Text::YaccRules(text) if !is_json(name) => text.clone().into_bytes(),
            _ => return file_text(self.grammar(), name, FOR_PLAIN_RULES).map(String::into_bytes),
        };
        check_reads_back("%%\ns: 'a' s | ;", name, "end the name in .y")?;
        Ok(bytes)
    }

    /// Refuses before the work a name that would not do for plain rules, where only those can come of it.
    #[cfg(feature = "cli")]
    pub(crate) fn check_file_name(grammar: &Grammar, name: &Path) -> Result<()> {
        if grammar.original().is_some() {
            Ok(())
        } else {
            super::grammar_file::check_name_for_rules(name, FOR_PLAIN_RULES)
        }
    }

    /// Whether there is a grammar to show: a mended one, or one with fewer causes.
    pub(crate) fn has_result(&self) -> bool {
        self.is_yes() || !self.repair.changes.is_empty()
    }
}

impl Answer for Fix {
    fn is_yes(&self) -> bool {
        self.proof().is_some()
    }

    /// Where causes are known to remain, the answer is no, however long the search might have gone on.
    fn limit(&self) -> Option<Limit> {
        self.limit_to_report().filter(|limit| self.repair.remaining.is_empty() || *limit == Limit::Interrupted)
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        self.original.warnings().to_vec()
    }
}

#[derive(Serialize)]
struct Json<'a> {
    fixed: bool,
    #[serde(flatten)]
    result: Option<ResultJson<'a>>,
    edits: &'a [Change],
    #[serde(skip_serializing_if = "Option::is_none")]
    assumed: Option<&'a str>,
    remaining: &'a [String],
}

#[derive(Serialize)]
struct ResultJson<'a> {
    grammar: &'a Grammar,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    added: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof: Option<String>,
    language: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    searched_to: Option<u64>,
}

impl Keys for Fix {
    fn keys(&self) -> impl Serialize {
        let result = self.has_result().then(|| ResultJson {
            grammar: self.grammar(),
            text: self.text(),
            added: if let Text::Amended(file) = &self.repair.text { Some(&file.additions) } else { None },
            proof: self.proof().map(|proof| proof.to_string()),
            language: if self.tested_to().is_some() { "tested" } else { "proved" },
            searched_to: self.tested_to(),
        });
        let Repair { changes, remaining, .. } = &self.repair;
        Json { fixed: self.is_yes(), result, edits: changes, assumed: self.assumed(), remaining }
    }

    fn limit_to_report(&self) -> Option<Limit> {
        self.repair.limit.clone()
    }
}

serialize_as_answer!(Fix);
