//! Errors and warnings about the input, with their places.

use std::fmt;
use std::ops::Range;

use serde::{Serialize, Serializer};

use super::Code;

/// A stretch of one line of a source text. Lines and columns count from 1, in characters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place {
    /// Which of a grammar's files. The one that was asked for is 0.
    pub file: u32,
    pub line: u32,
    pub column: u32,
    pub width: u32,
}

/// The option that a [`Diagnostic`]'s help is about. The help names no flag or button, so that each
/// front end can add its own.
///
/// ```
/// use gramlens::{Grammar, ReadOptions, Setting};
///
/// let reading = Grammar::read(b"S -> aS | e", &ReadOptions::new())?;
/// assert_eq!(reading.warnings[0].setting(), Some(&Setting::Epsilon("e".into())));
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// [`ReadOptions::start`](crate::ReadOptions::start).
    Start,
    /// [`ReadOptions::encoding`](crate::ReadOptions::encoding).
    Encoding,
    /// [`ReadOptions::notation`](crate::ReadOptions::notation), with the notation of this name.
    Notation(&'static str),
    /// [`ReadOptions::epsilon`](crate::ReadOptions::epsilon), with this text.
    Epsilon(String),
    /// [`WordList::sentential`](crate::answer::WordList::sentential).
    Sentential,
    /// The answer's JSON, in place of its text.
    Json,
    /// [`ReadOptions::lexer`](crate::ReadOptions::lexer).
    Lexer,
    /// [`ReadOptions::include`](crate::ReadOptions::include).
    Include,
    /// [`ReadOptions::token`](crate::ReadOptions::token).
    Token,
    /// [`Grammar::without_lexer`](crate::Grammar::without_lexer).
    AsTokens,
}

/// An error in a text or a warning about it, with its place where it has one.
///
/// ```
/// use gramlens::{Grammar, ReadOptions};
///
/// let reading = Grammar::read(b"S -> aB | a", &ReadOptions::new())?;
/// let warning = &reading.warnings[0];
/// assert_eq!(warning.code(), "undefined-name");
/// assert!(warning.message().contains('B'));
/// assert_eq!((warning.line(), warning.column()), (Some(1), Some(7)));
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

/// Boxed, since every `Result` of the engines has room for a diagnostic.
#[derive(Debug, Clone, PartialEq, Eq)]
struct Details {
    code: Code,
    message: String,
    help: Option<String>,
    setting: Option<Setting>,
    file: Option<String>,
    source: Option<(Place, String)>,
    range: Option<Range<usize>>,
}

impl Diagnostic {
    pub(crate) fn new(code: Code, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details { code, message, help: None, setting: None, file: None, source: None, range: None }))
    }

    /// Points at `place`, whose whole line is `line_text`.
    pub(crate) fn at(mut self, place: Place, line_text: impl Into<String>) -> Self {
        self.0.source = Some((place, line_text.into()));
        self
    }

    pub(crate) fn with_range(mut self, bytes: Range<usize>) -> Self {
        self.0.range = Some(bytes);
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// The help must end by speaking of `setting`, since the command puts its flag there.
    pub(crate) fn with_setting(mut self, setting: Setting) -> Self {
        self.0.setting = Some(setting);
        self
    }

    pub(crate) fn in_file(mut self, name: impl Into<String>) -> Self {
        self.0.file = Some(name.into());
        self
    }

    /// The same, if the file has a name.
    pub(crate) fn about(self, file: Option<&str>) -> Self {
        match file {
            Some(name) => self.in_file(name),
            None => self,
        }
    }

    /// The place and the text of its line.
    pub(crate) fn source(&self) -> Option<(Place, &str)> {
        self.0.source.as_ref().map(|(place, text)| (*place, text.as_str()))
    }

    pub(crate) fn range_mut(&mut self) -> Option<&mut Range<usize>> {
        self.0.range.as_mut()
    }

    /// The kind, such as `undefined-name`. Codes are kept for good; `docs/diagnostics.md` lists them.
    pub fn code(&self) -> &'static str {
        self.0.code.name()
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The option that the help is about.
    pub fn setting(&self) -> Option<&Setting> {
        self.0.setting.as_ref()
    }

    /// The name given to [`ReadOptions::file_name`](crate::ReadOptions::file_name), or that of a file which the
    /// grammar names.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.source().map(|(place, _)| place.line as usize)
    }

    /// The column, counted from 1 in characters of [`source_line`](Self::source_line).
    pub fn column(&self) -> Option<usize> {
        self.source().map(|(place, _)| place.column as usize)
    }

    /// How many characters to underline from that column on.
    pub fn width(&self) -> Option<usize> {
        self.source().map(|(place, _)| place.width as usize)
    }

    /// The line as it looks: decoded, in NFC, with its markup, and without invisible characters or its line end.
    pub fn source_line(&self) -> Option<&str> {
        self.source().map(|(_, text)| text)
    }

    /// The place as bytes of the input exactly as it was given, whatever its encoding.
    ///
    /// A byte-order mark, both bytes of a CRLF and invisible characters all count. The range lies on
    /// one line, and is empty where it marks a point between characters. Where markup was taken off, it
    /// covers the markup that spells the symbol, and any closing markup directly after it.
    ///
    /// ```
    /// use gramlens::{Grammar, ReadOptions};
    ///
    /// let text = "\u{FEFF}S → aS | T\r\nT → bB | b\r\n";
    /// let warning = &Grammar::read(text.as_bytes(), &ReadOptions::new())?.warnings[0];
    /// assert_eq!(warning.range().map(|range| &text[range]), Some("B"));
    /// assert_eq!((warning.source_line(), warning.column(), warning.width()), (Some("T → bB | b"), Some(6), Some(1)));
    /// # Ok::<(), gramlens::Error>(())
    /// ```
    pub fn range(&self) -> Option<Range<usize>> {
        self.0.range.clone()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((place, _)) = self.source() {
            write!(out, "line {}, column {}: ", place.line, place.column)?;
        }
        out.write_str(self.message())?;
        self.help().iter().try_for_each(|help| write!(out, " ({help})"))
    }
}

/// `{"code", "message"}`, and where they are known `"line"`, `"column"`, `"help"`, `"file"` and `"range": [from, to]`.
impl Serialize for Diagnostic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Json<'a> {
            code: &'a str,
            message: &'a str,
            #[serde(skip_serializing_if = "Option::is_none")]
            line: Option<usize>,
            #[serde(skip_serializing_if = "Option::is_none")]
            column: Option<usize>,
            #[serde(skip_serializing_if = "Option::is_none")]
            help: Option<&'a str>,
            #[serde(skip_serializing_if = "Option::is_none")]
            file: Option<&'a str>,
            #[serde(skip_serializing_if = "Option::is_none")]
            range: Option<[usize; 2]>,
        }
        let json = Json {
            code: self.code(),
            message: self.message(),
            line: self.line(),
            column: self.column(),
            help: self.help(),
            file: self.file(),
            range: self.range().map(|range| [range.start, range.end]),
        };
        json.serialize(serializer)
    }
}
