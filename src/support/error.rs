//! The two ways in which a question goes unanswered: bad input, or a limit.

use std::fmt;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no answer.
///
/// ```
/// use gramlens::{Error, Grammar};
///
/// let error = "S -> aSb\naS -> b".parse::<Grammar>().unwrap_err();
/// assert!(matches!(error, Error::Input(cause) if cause.line() == Some(2)));
/// ```
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The grammar, the word or the request is at fault.
    #[error("{0}")]
    Input(Diagnostic),
    /// A limit came before the answer.
    #[error(transparent)]
    Limit(#[from] Limit),
}

impl Error {
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Diagnostic::new(message).into()
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Input(diagnostic)
    }
}

/// The limit that ended a piece of work.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// The time given to [`Limits::timeout`](crate::Limits::timeout) ran out.
    #[error("the time limit was reached")]
    Time,
    /// The work needs more than [`Limits::max_memory`](crate::Limits::max_memory), or than the machine has.
    #[error("the memory limit was reached")]
    Memory,
    /// The flag given to [`Limits::interrupt`](crate::Limits::interrupt) was raised.
    #[error("interrupted")]
    Interrupted,
    /// The answer is too large to build. The text says what is, and what to do instead.
    #[error("{0}")]
    Size(String),
}

/// A stretch of one line of a source text. Lines and columns count from 1, in characters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place {
    pub line: u32,
    pub column: u32,
    pub width: u32,
}

/// An error in a text or a warning about it, with its place where it has one.
///
/// ```
/// use gramlens::{Grammar, ReadOptions};
///
/// let reading = Grammar::read(b"S -> aB | a", &ReadOptions::new())?;
/// let warning = &reading.warnings[0];
/// assert!(warning.message().contains('B'));
/// assert_eq!((warning.line(), warning.column()), (Some(1), Some(7)));
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    message: String,
    help: Option<String>,
    source: Option<Box<(Place, String)>>,
}

impl Diagnostic {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), help: None, source: None }
    }

    /// Points at `place`, whose whole line is `line_text`.
    pub(crate) fn at(mut self, place: Place, line_text: impl Into<String>) -> Self {
        self.source = Some(Box::new((place, line_text.into())));
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// The place and the text of its line.
    pub(crate) fn source(&self) -> Option<(Place, &str)> {
        self.source.as_deref().map(|(place, text)| (*place, text.as_str()))
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.source().map(|(place, _)| place.line as usize)
    }

    /// The column, counted from 1 in characters.
    pub fn column(&self) -> Option<usize> {
        self.source().map(|(place, _)| place.column as usize)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((place, _)) = self.source() {
            write!(out, "line {}, column {}: ", place.line, place.column)?;
        }
        out.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(out, " ({help})"))
    }
}
