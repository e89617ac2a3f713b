//! The tokens of a yacc file. Code, comments and type tags are passed over whole.

use std::borrow::Cow;

use super::code::{Language, comment_length, string_length};
use super::preprocessor::Preprocessor;
use crate::notation::quoting::{closers, escaped, inside, unescape_with};
use crate::notation::source::{Source, Span};
use crate::support::{Code, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Name,
    /// A name with its colon.
    Head,
    Number,
    Quoted,
    Directive,
    /// `{ … }`.
    Code,
    /// `<type>`.
    Tag,
    /// `[name]`.
    Reference,
    /// `%%`.
    Section,
    Sign,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Token<'a> {
    pub shape: Shape,
    pub text: &'a str,
}

impl<'a> Token<'a> {
    /// The value of a number, which is decimal or hexadecimal.
    pub fn number(&self) -> Option<usize> {
        match self.text.strip_prefix("0x").or(self.text.strip_prefix("0X")) {
            Some(digits) => usize::from_str_radix(digits, 16).ok(),
            None => self.text.parse().ok(),
        }
    }

    pub fn unquoted(&self) -> Cow<'a, str> {
        unescape_with(inside(self.text), c_escape)
    }
}

fn c_escape(text: &str) -> Option<(char, &str)> {
    let octal = text.bytes().take(3).take_while(|digit| (b'0'..=b'7').contains(digit)).count();
    if let Ok(code) = u8::from_str_radix(&text[..octal], 8) {
        return Some((code.into(), &text[octal..]));
    }
    let controls = [('a', '\x07'), ('b', '\x08'), ('f', '\x0C'), ('v', '\x0B'), ('?', '?')];
    controls.iter().find_map(|&(letter, code)| Some((code, text.strip_prefix(letter)?))).or_else(|| escaped(text))
}

/// The tokens up to the epilogue.
pub(super) fn tokens<'a>(source: &Source<'a>) -> Result<Vec<Token<'a>>> {
    let preprocessor = Preprocessor::new(source.text);
    let mut lexer = Lexer { source, rest: source.text, language: Language::Other, preprocessor, reference: None };
    let mut tokens: Vec<Token> = Vec::new();
    let mut has_rules = false;
    let mut is_declaring = source.text.contains("%%");
    while let Some(mut token) = lexer.token()? {
        match (token.shape, token.text) {
            // Rules that come before the first `%%` are a fragment, and code follows it.
            (Shape::Section, _) if has_rules && is_declaring && lexer.is_at_rule() => {
                let span = source.span_of(token.text);
                return Err(source.error(Code::Syntax, span, "there are rules both before and after this `%%`"));
            }
            (Shape::Section, _) if has_rules || !is_declaring => break,
            (Shape::Section, _) => is_declaring = false,
            (Shape::Name, _) if lexer.colon(is_declaring)? => (token.shape, has_rules) = (Shape::Head, true),
            (_, "%grmtools") => lexer.language = Language::Rust,
            // grmtools has bare Rust after these, as in `%parse-param arena: &'a Arena`.
            (_, "%actiontype" | "%parse-generics") => lexer.skip_line_of_rust(),
            (_, "%parse-param") if lexer.is_at_rule() => lexer.skip_line_of_rust(),
            (_, "\"d\"" | "\"D\"") if tokens.last().is_some_and(|last| last.text == "%language") => {
                lexer.language = Language::D;
            }
            _ => {}
        }
        tokens.push(token);
    }
    Ok(tokens)
}

struct Lexer<'a, 's> {
    source: &'s Source<'a>,
    rest: &'a str,
    language: Language,
    preprocessor: Preprocessor,
    /// One that was passed in looking for a colon, and is the next token.
    reference: Option<&'a str>,
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.' | '-')
}

impl<'a> Lexer<'a, '_> {
    fn here(&self) -> Span {
        self.source.span_of(&self.rest[..self.rest.ceil_char_boundary(1)])
    }

    fn closed(&self, length: Option<usize>, what: &str) -> Result<usize> {
        length.ok_or_else(|| self.source.error(Code::Unclosed, self.here(), format!("this {what} is not closed")))
    }

    fn skip_layout(&mut self) -> Result<()> {
        loop {
            self.rest = self.rest.trim_start();
            let through = |end: &str| self.rest[1..].find(end).map(|at| 1 + at + end.len());
            let length = match self.rest.as_bytes() {
                [b'/', b'*', ..] => self.closed(comment_length(self.rest), "comment")?,
                [b'#', ..] => self.preprocessor.skipped_length(self.source, self.rest)?,
                [b'/', b'/', ..] | [b'`', b'`', b'`', ..] => through("\n").unwrap_or(self.rest.len()),
                [b'%', b'{', ..] => self.closed(self.language.prologue_length(self.rest), "`%{`")?,
                _ => return Ok(()),
            };
            self.rest = &self.rest[length..];
        }
    }

    fn skip_line_of_rust(&mut self) {
        self.language = Language::Rust;
        self.rest = &self.rest[self.rest.find('\n').unwrap_or(self.rest.len())..];
    }

    fn is_at_rule(&self) -> bool {
        let after_name = self.rest.trim_start().strip_prefix(is_name_character);
        let after_name = after_name.map(|rest| rest.trim_start_matches(is_name_character).trim_start());
        after_name.is_some_and(|rest| rest.starts_with(':') && !rest.starts_with("::"))
    }

    /// Takes the colon after a name if there is one, with a reference or grmtools' `-> Type` before it.
    fn colon(&mut self, is_declaring: bool) -> Result<bool> {
        self.skip_layout()?;
        if let Some(length) = reference_length(self.rest) {
            let reference = self.rest;
            self.rest = &reference[length..];
            self.skip_layout()?;
            if !self.rest.starts_with(':') {
                self.reference = Some(&reference[..length]);
                return Ok(false);
            }
        }
        if !is_declaring && self.rest.starts_with("->") {
            self.language = Language::Rust;
            let missing = || self.source.error(Code::Syntax, self.here(), "a yacc rule needs a colon");
            self.rest = &self.rest[lone_colon(self.rest).ok_or_else(missing)?..];
        }
        let after = self.rest.strip_prefix(':').filter(|after| !after.starts_with(':'));
        self.rest = after.unwrap_or(self.rest);
        Ok(after.is_some())
    }

    fn token(&mut self) -> Result<Option<Token<'a>>> {
        if let Some(text) = self.reference.take() {
            return Ok(Some(Token { shape: Shape::Reference, text }));
        }
        self.skip_layout()?;
        let text = self.rest;
        let Some(first) = text.chars().next() else { return Ok(None) };
        let name_from = |start: usize| {
            let end = text[start..].find(|it| !is_name_character(it)).map_or(text.len(), |length| start + length);
            end - usize::from(text[..end].ends_with('-') && text[end..].starts_with('>'))
        };
        let (shape, length) = match first {
            '%' if text.starts_with("%%") => (Shape::Section, 2),
            '%' if text.starts_with("%?") => (Shape::Directive, 2),
            '%' => (Shape::Directive, name_from(1)),
            '{' => (Shape::Code, self.closed(self.language.block_length(text), "`{`")?),
            '<' => (Shape::Tag, self.closed(tag_length(text), "`<`")?),
            '[' => reference_length(text).map_or((Shape::Sign, 1), |length| (Shape::Reference, length)),
            '0'..='9' => (Shape::Number, name_from(1)),
            _ if closers(first).is_some() => (Shape::Quoted, self.closed(string_length(text), "quotation")?),
            _ if first.is_alphabetic() || first == '_' || first == '.' => (Shape::Name, name_from(first.len_utf8())),
            _ => (Shape::Sign, first.len_utf8()),
        };
        self.rest = &text[length..];
        Ok(Some(Token { shape, text: &text[..length] }))
    }
}

/// The offset of the first colon that is no part of a `::`.
fn lone_colon(text: &str) -> Option<usize> {
    let mut colons = text.match_indices(':').map(|(at, _)| at);
    colons.find(|&at| !text[..at].ends_with(':') && !text[at + 1..].starts_with(':'))
}

/// `[name]`, by which code refers to a symbol.
fn reference_length(text: &str) -> Option<usize> {
    let name = text.strip_prefix('[')?.trim_start().strip_prefix(is_name_character)?;
    let after = name.trim_start_matches(is_name_character).trim_start().strip_prefix(']')?;
    Some(text.len() - after.len())
}

/// `<type>`, in which angle brackets nest and `->` closes nothing.
fn tag_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (at, sign) in text.match_indices(['<', '>']) {
        if sign == "<" {
            depth += 1;
        } else if !text[..at].ends_with('-') {
            depth -= 1;
        }
        if depth == 0 {
            return Some(at + 1);
        }
    }
    None
}
