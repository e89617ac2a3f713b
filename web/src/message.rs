//! Errors, warnings and notes, with their places as the editor counts them.

use gramlens::explain::message_html;
use gramlens::{Diagnostic, Error};
use serde::Serialize;

use crate::source::Source;

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Serialize)]
pub struct Message {
    severity: Severity,
    /// HTML.
    text: String,
    /// HTML.
    help: Option<String>,
    file: Option<String>,
    line: Option<usize>,
    /// In UTF-16 units of that file's text.
    range: Option<[usize; 2]>,
}

impl Message {
    pub fn note(text: &str) -> Self {
        Self::plain(Severity::Note, text)
    }

    /// `source` is the grammar that the warning is about, if it is about one.
    pub fn warning(warning: &Diagnostic, source: Option<&Source>) -> Self {
        Self::placed(Severity::Warning, warning, source)
    }

    pub fn error(error: &Error, source: Option<&Source>) -> Self {
        match error {
            Error::Input(diagnostic) => Self::placed(Severity::Error, diagnostic, source),
            other => Self::plain(Severity::Error, &other.to_string()),
        }
    }

    fn plain(severity: Severity, text: &str) -> Self {
        Self { severity, text: message_html(text, None), help: None, file: None, line: None, range: None }
    }

    fn placed(severity: Severity, diagnostic: &Diagnostic, source: Option<&Source>) -> Self {
        let text = source.and_then(|source| source.text_of(diagnostic.file()));
        let range = text.zip(diagnostic.range());
        Self {
            help: diagnostic.help().map(|help| message_html(help, diagnostic.setting())),
            file: diagnostic.file().map(String::from),
            line: diagnostic.line(),
            range: range.map(|(text, bytes)| [bytes.start, bytes.end].map(|at| utf16_offset(text, at))),
            ..Self::plain(severity, diagnostic.message())
        }
    }
}

fn utf16_offset(text: &str, bytes: usize) -> usize {
    text[..text.floor_char_boundary(bytes)].encode_utf16().count()
}
