//! How a command ends.

use std::io;

use serde::Serialize;

use crate::{Diagnostic, Error, Limit, Setting};

pub(super) type Outcome<T = Status> = Result<T, Failure>;

/// The exit code.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Yes = 0,
    No = 1,
    BadInput = 2,
    Stopped = 3,
    Fault = 4,
}

#[derive(Debug)]
pub(super) enum Failure {
    Input(Box<Message>),
    /// The first warning and the others, where warnings count as errors.
    Warnings(Box<Message>, Vec<Message>),
    Limit(Limit),
    /// A fault of our own.
    Internal(Box<Message>),
    /// Standard output could not be written.
    Output(io::Error),
}

/// An error, a warning or a note, with the command's flags and names for its inputs.
#[derive(Debug, Default, Serialize)]
pub(super) struct Message {
    pub code: &'static str,
    pub message: String,
    #[serde(flatten)]
    pub place: Option<Place>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub help: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
}

#[derive(Debug, Serialize)]
pub(super) struct Place {
    pub line: usize,
    pub column: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub range: Option<[usize; 2]>,
    #[serde(skip)]
    pub width: usize,
    #[serde(skip)]
    pub text: String,
}

/// The flag that sets something.
pub(super) fn flag(setting: &Setting) -> String {
    match setting {
        Setting::Start => "--start".into(),
        Setting::Encoding => "--encoding".into(),
        Setting::Notation(name) => format!("--notation {name}"),
        Setting::Epsilon(text) => format!("--epsilon '{text}'"),
        Setting::Sentential => "--sentential".into(),
        Setting::Json => "--json".into(),
        Setting::Lexer => "--lexer".into(),
        Setting::Include => "--include".into(),
        Setting::Token => "--token".into(),
        Setting::AsTokens => "--as-tokens".into(),
    }
}

impl Message {
    pub fn plain(text: impl Into<String>) -> Self {
        Self { message: text.into(), ..Self::default() }
    }

    /// `origin` names the input that the diagnostic is about, if it does not say so itself.
    pub fn new(diagnostic: &Diagnostic, origin: Option<&str>) -> Self {
        let place = diagnostic.line().zip(diagnostic.column()).map(|(line, column)| Place {
            line,
            column,
            range: diagnostic.range().map(|range| [range.start, range.end]),
            width: diagnostic.width().unwrap_or(1),
            text: diagnostic.source_line().unwrap_or_default().to_owned(),
        });
        let help = diagnostic.help().map(|help| match diagnostic.setting() {
            Some(setting) => format!("{help} ({})", flag(setting)),
            None => help.to_owned(),
        });
        let file = diagnostic.file().or(origin).map(String::from);
        Self { code: diagnostic.code(), message: diagnostic.message().to_owned(), place, help, file }
    }
}

impl Failure {
    /// The call is at fault, or a file that it names cannot be used.
    pub fn usage(message: impl Into<String>) -> Self {
        Self::Input(Box::new(Message { code: "usage", ..Message::plain(message) }))
    }

    pub fn advised(message: impl Into<String>, help: &str) -> Self {
        Self::Input(Box::new(Message { code: "usage", help: Some(help.to_owned()), ..Message::plain(message) }))
    }

    pub fn of(error: Error, origin: Option<&str>) -> Self {
        match error {
            Error::Input(diagnostic) => Self::Input(Box::new(Message::new(&diagnostic, origin))),
            Error::Limit(limit) => Self::Limit(limit),
            fault => Self::Internal(Box::new(Message { code: "internal", ..Message::plain(fault.to_string()) })),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::of(error, None)
    }
}

/// Writing an answer fails through the output, or through the work that it streams.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        error.downcast::<Error>().map_or_else(Self::Output, Self::from)
    }
}
