//! The smallest pieces of an ANTLR file: names, signs, literals, sets, and code that is passed over.

use super::syntax::{At, Name};
use crate::notation::source::{Source, Span};
use crate::support::{Code, Error, Result};

/// How quotation marks in code are taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Quotes {
    /// As ANTLR does: each opens a string, which may run over many lines.
    Always,
    /// Only as a pair on one line, and not as a lifetime of Rust. That passes over `# don't` in Python too.
    WithinLine,
}

/// It always stands after any white space and comments.
#[derive(Clone)]
pub(super) struct Cursor<'a, 's> {
    pub source: &'s Source<'a>,
    rest: &'a str,
    /// The offset just after the last piece that was taken.
    last_end: usize,
    quotes: Quotes,
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}' | '\u{2040}')
}

/// `text` after its white space and its closed comments.
pub(super) fn after_layout(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|it: char| it.is_whitespace() || it == '\u{FEFF}');
        match comment_length(text) {
            Some(length) => text = &text[length..],
            None => return text,
        }
    }
}

fn comment_length(text: &str) -> Option<usize> {
    match text.strip_prefix("/*") {
        Some(body) => body.find("*/").map(|length| length + 4),
        None => text.starts_with("//").then(|| text.find('\n').unwrap_or(text.len())),
    }
}

/// The length of what the first character of `text` opens, up to the first `closer` that no backslash escapes.
fn enclosed_length(text: &str, closer: u8, may_span_lines: bool) -> Option<usize> {
    let mut at = 1;
    loop {
        match *text.as_bytes().get(at)? {
            b'\\' => at += 2,
            b'\n' if !may_span_lines => return None,
            byte if byte == closer => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// Whether an apostrophe between these texts is as in Rust's `&'a str` or `<'a, 'b>`.
fn is_lifetime(before: &str, after: &str) -> bool {
    let rest = after.trim_start_matches(is_name_character);
    let is_placed = before.ends_with(['&', '<']) || before.ends_with(", ") && rest.starts_with(['>', ',']);
    is_placed && rest.len() < after.len() && !rest.starts_with('\'')
}

impl<'a, 's> Cursor<'a, 's> {
    pub fn new(source: &'s Source<'a>, quotes: Quotes) -> Self {
        Self { source, rest: after_layout(source.text), last_end: 0, quotes }
    }

    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn offset(&self) -> usize {
        self.source.text.len() - self.rest.len()
    }

    /// From `start` to the end of the last piece. If none was taken since, the sign before `start`.
    pub fn since(&self, start: usize) -> At {
        let span = Span::new(start.min(self.last_end.saturating_sub(1)), self.last_end);
        At { file: self.source.file as usize, span }
    }

    fn advance(&mut self, length: usize) -> &'a str {
        let (piece, rest) = self.rest.split_at(length);
        self.last_end = self.offset() + length;
        self.rest = after_layout(rest);
        piece
    }

    pub fn take_rest(&mut self) -> Span {
        self.source.span_of(self.advance(self.rest.len()))
    }

    pub fn sees(&self, sign: &str) -> bool {
        self.rest.starts_with(sign)
    }

    pub fn takes(&mut self, sign: &str) -> bool {
        self.sees(sign).then(|| self.advance(sign.len())).is_some()
    }

    pub fn expect(&mut self, sign: &str) -> Result<()> {
        if self.takes(sign) { Ok(()) } else { Err(self.unexpected(&format!("`{sign}`"))) }
    }

    /// The name or the number that comes next, or nothing.
    pub fn word(&self) -> &'a str {
        &self.rest[..self.rest.find(|it| !is_name_character(it)).unwrap_or(self.rest.len())]
    }

    pub fn takes_word(&mut self, keyword: &str) -> bool {
        self.word() == keyword && self.takes(keyword)
    }

    /// Takes a keyword only if this sign follows it, as in `options {`. The sign stays.
    pub fn takes_word_before(&mut self, keyword: &str, sign: &str) -> bool {
        self.word() == keyword && after_layout(&self.rest[keyword.len()..]).starts_with(sign) && self.takes(keyword)
    }

    /// A name or a number.
    pub fn name(&mut self) -> Result<Name> {
        let (start, length) = (self.offset(), self.word().len());
        if length == 0 {
            return Err(self.unexpected("a name"));
        }
        Ok(Name { text: self.advance(length).to_owned(), at: self.since(start) })
    }

    /// The literal that comes next, with its quotes.
    pub fn literal(&mut self) -> Result<&'a str> {
        if !self.sees("'") {
            return Err(self.unexpected("a literal"));
        }
        let length = enclosed_length(self.rest, b'\'', false).ok_or_else(|| self.unclosed("literal"))?;
        Ok(self.advance(length))
    }

    /// The set of characters that comes next, with its brackets.
    pub fn set(&mut self) -> Result<&'a str> {
        let length = enclosed_length(self.rest, b']', false).ok_or_else(|| self.unclosed("set"))?;
        Ok(self.advance(length))
    }

    /// Passes over the code in braces that comes next, and says whether it is a predicate.
    pub fn action(&mut self) -> Result<bool> {
        if !self.sees("{") {
            return Err(self.unexpected("`{`"));
        }
        let length = self.code_length(b'{', b'}').ok_or_else(|| self.unclosed("block of code"))?;
        let is_predicate = self.rest[length..].starts_with('?');
        self.advance(length + usize::from(is_predicate));
        Ok(is_predicate)
    }

    /// Passes over code in square brackets, if that comes next.
    pub fn arguments(&mut self) -> Result<()> {
        if self.sees("[") {
            let length = self.code_length(b'[', b']').ok_or_else(|| self.unclosed("list of arguments"))?;
            self.advance(length);
        }
        Ok(())
    }

    /// The length of the code that comes next, through the `closer` that matches its first sign.
    fn code_length(&self, opener: u8, closer: u8) -> Option<usize> {
        let (mut at, mut depth) = (0, 0usize);
        // A quotation mark that found no partner on its line. No later one of its kind on that line can.
        let mut lone_marks = Vec::new();
        loop {
            let byte = *self.rest.as_bytes().get(at)?;
            at += match byte {
                b'\\' => 2,
                b'\'' | b'"' if self.quotes == Quotes::Always => enclosed_length(&self.rest[at..], byte, true)?,
                b'\'' if is_lifetime(&self.rest[..at], &self.rest[at + 1..]) => 1,
                b'\'' | b'"' if !lone_marks.contains(&byte) => {
                    let length = enclosed_length(&self.rest[at..], byte, false);
                    if length.is_none() {
                        lone_marks.push(byte);
                    }
                    length.unwrap_or(1)
                }
                b'/' if opener == b'{' && self.rest[at..].starts_with("/*") => comment_length(&self.rest[at..])?,
                b'/' if opener == b'{' => comment_length(&self.rest[at..]).unwrap_or(1),
                _ => 1,
            };
            if byte == b'\n' {
                lone_marks.clear();
            }
            depth = depth + usize::from(byte == opener) - usize::from(byte == closer);
            if depth == 0 {
                return Some(at);
            }
        }
    }

    fn next_span(&self) -> Span {
        let length = self.word().len().max(self.rest.chars().next().map_or(0, char::len_utf8));
        let start = if self.is_done() { self.last_end } else { self.offset() };
        Span::new(start, start + length)
    }

    fn unclosed(&self, what: &str) -> Error {
        self.source.error(Code::Unclosed, self.next_span(), format!("this {what} is not closed"))
    }

    pub fn error(&self, code: Code, message: String) -> Error {
        self.source.error(code, self.next_span(), message)
    }

    pub fn unexpected(&self, wanted: &str) -> Error {
        if self.sees("/*") {
            return self.unclosed("comment");
        }
        let span = self.next_span();
        let found = self.source.slice(span);
        let shown = if found.is_empty() { "the file ends".into() } else { format!("found `{found}`") };
        let error = self.source.diagnostic(Code::Syntax, span, format!("expected {wanted}, but {shown}"));
        let error = match found {
            _ if ["^", "!", "->", "=>"].iter().any(|sign| self.sees(sign)) => {
                error.with_help("this looks like ANTLR 3, and only ANTLR 4 is read; remove its tree operators")
            }
            ":" => error.with_help("the rule before this one may lack its `;`"),
            "\"" => error.with_help("ANTLR's literals are in single quotes"),
            _ => error,
        };
        error.into()
    }
}
