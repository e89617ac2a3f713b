//! Errors, warnings and places in any of a grammar's files.

use super::syntax::At;
use crate::notation::source::Source;
use crate::support::{Code, Diagnostic, Error, Place};

pub(super) struct Sources<'a>(pub Vec<Source<'a>>);

impl<'a> Sources<'a> {
    pub fn of(&self, at: At) -> &Source<'a> {
        &self.0[at.file]
    }

    pub fn place(&self, at: At) -> Place {
        self.of(at).place(at.span)
    }

    pub fn error(&self, code: Code, at: At, message: impl Into<String>) -> Error {
        self.of(at).error(code, at.span, message)
    }

    pub fn advised_error(&self, code: Code, at: At, message: impl Into<String>, help: impl Into<String>) -> Error {
        self.of(at).error_with_help(code, at.span, message, help)
    }

    pub fn warn(&self, code: Code, at: At, message: impl Into<String>, help: &'static str) {
        self.of(at).warn(code, at.span, message, help);
    }

    pub fn take_warnings(&self) -> Vec<Diagnostic> {
        self.0.iter().flat_map(Source::take_warnings).collect()
    }
}
