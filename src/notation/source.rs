//! A text being read: its places, and the errors and warnings that point at them.

use std::cell::RefCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::support::{Code, Diagnostic, Error, Place, Setting};

/// Warnings with the same advice, after which the rest are only counted.
const MAX_ALIKE: usize = 10;
/// Bytes between two entries of the character index.
const STRIDE: usize = 128;

/// A range of bytes of [`Source::text`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

/// A text with its markup taken off, line for line.
#[derive(Debug, Default)]
pub(super) struct Rewriting {
    pub text: String,
    /// Rising offsets in `text`, each with the offset in the original that it came from.
    pub origins: Vec<(usize, usize)>,
}

pub(super) struct Source<'a> {
    /// What the readers see.
    pub text: &'a str,
    /// For [`Place::file`].
    pub file: u32,
    /// What the user sees.
    original: &'a str,
    origins: &'a [(usize, usize)],
    line_starts: Vec<usize>,
    /// The characters before each multiple of [`STRIDE`], so that long lines cost no more. Empty for ASCII.
    characters: Vec<usize>,
    warnings: RefCell<Vec<Diagnostic>>,
    alike: RefCell<FxHashMap<&'static str, usize>>,
}

fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let mut characters = Vec::new();
        if !text.is_ascii() {
            characters.push(0);
            for chunk in text.as_bytes().chunks(STRIDE) {
                characters.push(characters[characters.len() - 1] + count_characters(chunk));
            }
        }
        let (warnings, alike) = Default::default();
        Self { text, file: 0, original: text, origins: &[], line_starts, characters, warnings, alike }
    }

    /// One of the several files of a grammar.
    pub fn of_file(text: &'a str, file: u32) -> Self {
        Self { file, ..Self::new(text) }
    }

    pub fn rewritten<'r>(self, rewriting: &'r Rewriting) -> Source<'r>
    where
        'a: 'r,
    {
        Source { text: &rewriting.text, origins: &rewriting.origins, ..self }
    }

    pub fn slice(&self, span: Span) -> &'a str {
        &self.text[span.start()..span.end()]
    }

    /// The span of `part`, which must be a slice of the text.
    pub fn span_of(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Span::new(start, start + part.len())
    }

    /// The empty span at a line and a column, both counted from 1.
    pub fn span_at(&self, line: usize, column: usize) -> Span {
        let line = line.clamp(1, self.line_starts.len()) - 1;
        let (start, end) = (self.line_starts[line], self.line_end(line));
        let at = self.original[start..end].char_indices().nth(column.saturating_sub(1)).map_or(end, |it| start + it.0);
        Span::new(at, at)
    }

    fn line_end(&self, line: usize) -> usize {
        self.line_starts.get(line + 1).map_or(self.original.len(), |next| next - 1)
    }

    fn origin(&self, offset: usize) -> usize {
        let before = &self.origins[..self.origins.partition_point(|&(new, _)| new <= offset)];
        before.last().map_or(offset, |&(new, old)| (old + offset - new).min(self.original.len()))
    }

    fn characters_between(&self, start: usize, end: usize) -> usize {
        let bytes = &self.original.as_bytes()[start..end];
        if bytes.len() <= 2 * STRIDE && bytes.is_ascii() {
            bytes.len()
        } else {
            self.characters_before(end) - self.characters_before(start)
        }
    }

    fn characters_before(&self, offset: usize) -> usize {
        let rest = &self.original.as_bytes()[offset - offset % STRIDE..offset];
        self.characters.get(offset / STRIDE).map_or(offset, |before| before + count_characters(rest))
    }

    /// The line of the original on which `span` begins, counted from 0, and the span's bytes on it.
    fn first_line_of(&self, span: Span) -> (usize, Range<usize>) {
        let start = self.origin(span.start());
        let line = self.line_starts.partition_point(|&line_start| line_start <= start) - 1;
        let end = self.origin(span.end()).min(self.line_end(line)).max(start);
        (line, start..end)
    }

    pub fn place(&self, span: Span) -> Place {
        let (line, bytes) = self.first_line_of(span);
        let column = self.characters_between(self.line_starts[line], bytes.start) + 1;
        let width = self.characters_between(bytes.start, bytes.end).max(1);
        Place { file: self.file, line: line as u32 + 1, column: column as u32, width: width as u32 }
    }

    /// Its range is in the text given to [`Source::new`]. `offsets` traces that back to the file.
    pub fn diagnostic(&self, code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        let (line, bytes) = self.first_line_of(span);
        let line_text = self.original[self.line_starts[line]..self.line_end(line)].trim_end_matches('\r');
        Diagnostic::new(code, message).at(self.place(span), line_text).with_range(bytes)
    }

    pub fn error(&self, code: Code, span: Span, message: impl Into<String>) -> Error {
        self.diagnostic(code, span, message).into()
    }

    pub fn error_with_help(
        &self,
        code: Code,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Error {
        self.diagnostic(code, span, message).with_help(help).into()
    }

    pub fn warn(&self, code: Code, span: Span, message: impl Into<String>, help: &'static str) {
        self.add_warning(help, || self.diagnostic(code, span, message));
    }

    /// A warning whose help ends by speaking of `setting`.
    pub fn warn_of_setting(
        &self,
        code: Code,
        span: Span,
        message: impl Into<String>,
        help: &'static str,
        setting: Setting,
    ) {
        self.add_warning(help, || self.diagnostic(code, span, message).with_setting(setting));
    }

    fn add_warning(&self, help: &'static str, warning: impl FnOnce() -> Diagnostic) {
        let mut alike = self.alike.borrow_mut();
        let count = alike.entry(help).or_default();
        *count += 1;
        if *count <= MAX_ALIKE {
            self.warnings.borrow_mut().push(warning().with_help(help));
        }
    }

    /// Removes the warnings so far, and gives them in the order of the text.
    pub fn take_warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = self.warnings.take();
        warnings.sort_by_key(|warning| (warning.line(), warning.column()));
        let untold: usize = self.alike.take().values().map(|count| count.saturating_sub(MAX_ALIKE)).sum();
        if untold > 0 {
            warnings.push(Diagnostic::new(
                Code::MoreWarnings,
                format!("{untold} more warnings of these kinds are not shown"),
            ));
        }
        warnings
    }
}
