//! What the user can say about a grammar's text.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::support::{Diagnostic, Error};

/// A way of writing grammars.
///
/// ```
/// use gramlens::Notation;
///
/// assert_eq!("ebnf".parse::<Notation>()?, Notation::Ebnf);
/// assert_eq!(Notation::Yacc.to_string(), "yacc");
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// `S → aSb | ε`: every character is a symbol, but for declared names.
    Letters,
    /// `Expr -> Expr + Term | id`, NLTK and Grammophone: blanks part symbols.
    Words,
    /// `<expr> ::= <expr> "+" <term>`.
    Bnf,
    /// ISO and W3C EBNF, and their mixtures.
    Ebnf,
    /// ABNF, to RFC 5234 and RFC 7405.
    Abnf,
    /// yacc and Bison files.
    Yacc,
    /// Grammars saved by JFLAP 7 and 8.
    Jflap,
    /// The `grammar` value that the command writes with `--json`.
    Json,
}

impl Notation {
    pub(crate) const ALL: [Self; 8] =
        [Self::Letters, Self::Words, Self::Bnf, Self::Ebnf, Self::Abnf, Self::Yacc, Self::Jflap, Self::Json];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Letters => "letters",
            Self::Words => "words",
            Self::Bnf => "bnf",
            Self::Ebnf => "ebnf",
            Self::Abnf => "abnf",
            Self::Yacc => "yacc",
            Self::Jflap => "jflap",
            Self::Json => "json",
        }
    }
}

impl fmt::Display for Notation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl FromStr for Notation {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.into_iter().find(|notation| notation.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let known = format!("the notations are {}", Self::ALL.map(Self::name).join(", "));
            Diagnostic::new(format!("`{name}` is not a notation")).with_help(known).into()
        })
    }
}

/// Overrules what [`Grammar::read`](crate::Grammar::read) would find out by itself.
///
/// ```
/// use gramlens::{Grammar, Notation, ReadOptions};
///
/// let options = ReadOptions::new().notation(Notation::Letters).start("T").epsilon("#");
/// let reading = Grammar::read(b"S -> ab | #\nT -> SS", &options)?;
/// assert_eq!(reading.grammar.to_string(), "T → S S\nS → a b | ε");
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct ReadOptions {
    pub(super) file_name: Option<PathBuf>,
    pub(super) notation: Option<Notation>,
    pub(super) start: Option<String>,
    pub(super) encoding: Option<String>,
    pub(super) epsilon: Option<String>,
}

impl ReadOptions {
    /// Options that overrule nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// The name of the file, whose ending may tell the notation. The file is not opened.
    pub fn file_name(self, name: impl AsRef<Path>) -> Self {
        Self { file_name: Some(name.as_ref().to_owned()), ..self }
    }

    /// The notation, in place of the one detected.
    pub fn notation(self, notation: Notation) -> Self {
        Self { notation: Some(notation), ..self }
    }

    /// The start symbol, in place of the declared one or the first left side.
    pub fn start(self, name: impl Into<String>) -> Self {
        Self { start: Some(name.into()), ..self }
    }

    /// The encoding, by a label such as `windows-1250`. A byte-order mark wins over it.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// The text that stands for ε as a whole right side, in place of `λ`, `eps` and the like.
    pub fn epsilon(self, text: impl Into<String>) -> Self {
        Self { epsilon: Some(text.into()), ..self }
    }
}
