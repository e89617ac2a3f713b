//! Cuts an EBNF text into rules, and those into tokens.

use super::style::{Head, Style, bracketed_length, word_length};
use crate::notation::class;
use crate::notation::lint::warn_of_skipped;
use crate::notation::quoting::{closers, inside, quoted_length, quoted_signs_length};
use crate::notation::source::Source;
use crate::notation::spelling::{arrow_at, is_bar};
use crate::notation::token_directives::PASS;
use crate::support::{Code, Result};

/// The labels of the constraints that W3C writes beside a rule, as in `[WFC: Unique]`.
const CONSTRAINTS: [&str; 6] =
    ["wfc", "vc", "nsc", "well-formedness constraint", "validity constraint", "namespace constraint"];
/// Wirth's quotation of a quotation mark, which is written twice.
pub(super) const DOUBLED_QUOTES: [&str; 2] = ["\"\"\"\"", "''''"];
/// ISO's other brackets, and those that they stand for.
const OTHER_BRACKETS: [(&str, &str); 4] = [("(/", "["), ("/)", "]"), ("(:", "{"), (":)", "}")];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Word,
    Bracketed,
    Quoted,
    /// `[a-z]`, and whether a backslash escapes in it.
    Class(bool),
    /// `#x41`.
    CodePoint,
    /// ISO's `? any text ?`, or W3C's link to a rule of another specification.
    Special,
    /// `{2}` or `{2,5}`, glued to what it repeats.
    Count,
    Sign,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Token<'a> {
    pub shape: Shape,
    pub text: &'a str,
    /// The usual spelling of a sign: `[` for `(/`.
    pub sign: &'a str,
    /// Whether it touches the token before it.
    pub is_glued: bool,
    pub begins_line: bool,
}

impl Token<'_> {
    pub fn is(&self, signs: &[&str]) -> bool {
        self.shape == Shape::Sign && signs.contains(&self.sign)
    }

    pub fn ends_operand(&self) -> bool {
        self.shape != Shape::Sign || self.is(&[")", "]", "}", "*", "+", "?"])
    }

    pub fn is_bar(&self) -> bool {
        self.shape == Shape::Sign && self.sign.starts_with(is_bar)
    }
}

pub(super) struct RuleText<'a> {
    pub head: Head<'a>,
    pub body: Vec<Token<'a>>,
}

pub(super) fn rules<'a>(source: &Source<'a>, style: &Style<'a>) -> Result<Vec<RuleText<'a>>> {
    let mut lexer = Lexer { source, style, other_depth: 0 };
    let mut rules: Vec<RuleText> = Vec::new();
    let mut rest = source.text;
    // Whether the last rule can take more tokens.
    let mut is_open = false;
    loop {
        let text = lexer.skip_layout(rest, rest.len() == source.text.len())?;
        if text.is_empty() {
            return Ok(rules);
        }
        let gap = &rest[..rest.len() - text.len()];
        let begins_line = gap.contains('\n') || rules.is_empty();
        if let Some(head) = lexer.head(text, begins_line) {
            rules.push(RuleText { head, body: Vec::new() });
            (rest, is_open, lexer.other_depth) = (&source.text[head.end..], true, 0);
            continue;
        }
        if begins_line && let Some(after) = lexer.skip_directive(text) {
            (rest, is_open) = (after, false);
            continue;
        }
        let last = rules.last().and_then(|rule| rule.body.last()).copied();
        if last.is_some_and(|last| begins_prose(text, gap, last)) {
            is_open = false;
        }
        match rules.last_mut().filter(|_| is_open) {
            Some(rule) => {
                let token = lexer.token(text, gap, last)?;
                rule.body.push(token);
                rest = &text[token.text.len()..];
            }
            None => {
                let line;
                (line, rest) = split_line(text);
                warn_of_skipped(source, line.trim_end());
            }
        }
    }
}

fn split_line(text: &str) -> (&str, &str) {
    text.split_at(text.find('\n').unwrap_or(text.len()))
}

/// Text at the margin, after a terminator or a blank line, is no part of the rule above, whose `last` token is given.
fn begins_prose(text: &str, gap: &str, last: Token) -> bool {
    let is_terminated = last.is(&[";", "."]);
    let is_new_paragraph = gap.contains("\n\n") && !last.is_bar() && !last.is(&[","]);
    let is_word = text.starts_with(char::is_alphanumeric);
    let is_bullet = text.starts_with("- ") || text.starts_with("* ");
    gap.ends_with('\n') && (is_terminated && (is_word || is_bullet) || is_new_paragraph && is_word)
}

pub(super) struct Lexer<'a, 's> {
    pub source: &'s Source<'a>,
    pub style: &'s Style<'a>,
    /// How many of ISO's other brackets are open.
    other_depth: usize,
}

impl<'a> Lexer<'a, '_> {
    /// The head that `text` begins with. The directive for what is skipped between tokens counts as one.
    fn head(&self, text: &'a str, begins_line: bool) -> Option<Head<'a>> {
        let offset_of = |rest: &str| self.source.text.len() - rest.len();
        if let Some(&head) = self.style.heads.get(&offset_of(text)) {
            return Some(head);
        }
        let after = text.strip_prefix(PASS).filter(|after| begins_line && after.starts_with(char::is_whitespace))?;
        let body = after.trim_start().strip_prefix("::=").unwrap_or(after);
        let name = &text[..PASS.len()];
        Some(Head { text: name, arrow: name, end: offset_of(body) })
    }

    /// The text after REx's line before the rules of tokens, if `text` begins with one.
    fn skip_directive(&self, text: &'a str) -> Option<&'a str> {
        let directive = text.starts_with("<?TOKENS?>").then_some("<?TOKENS?>")?;
        let (line, rest) = split_line(text);
        let message =
            format!("`{directive}` is not applied: tokens are read as rules, and nothing is skipped between them");
        let help = "write `@terminals` in its place to have a lexer";
        self.source.warn(Code::IgnoredDeclaration, self.source.span_of(line.trim_end()), message, help);
        Some(rest)
    }

    /// Passes over white space, comments, and W3C's constraints such as `[WFC: Unique]`.
    fn skip_layout(&self, mut rest: &'a str, mut begins_line: bool) -> Result<&'a str> {
        loop {
            let text = rest.trim_start();
            begins_line |= rest[..rest.len() - text.len()].contains('\n');
            let line = || text.find('\n').unwrap_or(text.len());
            let is_constraint = || {
                let (label, _) = text[1..text.ceil_char_boundary(32)].split_once(':').unwrap_or_default();
                CONSTRAINTS.iter().any(|known| label.trim().eq_ignore_ascii_case(known))
            };
            let length = match text.as_bytes() {
                [b'(', b'*', ..] if is_choice_of_operators(text) => return Ok(text),
                [b'(', b'*', ..] => nested_comment_length(text),
                [b'/', b'*', ..] => text[2..].find("*/").map(|at| at + 4),
                [b'[', ..] if is_constraint() => text.find(']').map(|at| at + 1),
                [b'/', b'/', ..] | [b'#', b' ' | b'#', ..] | [b'-', b'-', b' ', ..] => Some(line()),
                [b'`', ..] if !text.starts_with("```") && self.back_quoted(text).is_some() => return Ok(text),
                [b'#' | b'%' | b'`', ..] if begins_line && class::code_point(text).is_none() => Some(line()),
                [b';', ..] if begins_line && is_remark(&text[1..line()]) => Some(line()),
                _ => return Ok(text),
            };
            let unclosed =
                || self.source.error(Code::Unclosed, self.source.span_of(&text[..1]), "this comment is not closed");
            rest = &text[length.ok_or_else(unclosed)?..];
        }
    }

    /// The token that `text` begins with. `gap` is the layout between it and the `last` token of its rule.
    fn token(&mut self, text: &'a str, gap: &str, last: Option<Token>) -> Result<Token<'a>> {
        let (is_glued, follows_operand) = (gap.is_empty(), last.is_some_and(|it| it.ends_operand()));
        let (shape, length) = self.shape(text, follows_operand, is_glued)?;
        let text = &text[..length];
        if shape == Shape::Word && follows_operand && gap.ends_with('\n') && !self.style.names.contains(text) {
            let message = "this line is read as part of the rule above";
            let help = "indent it if it is, or else put an empty line before it";
            self.source.warn(Code::ContinuedLine, self.source.span_of(text), message, help);
        }
        let sign = OTHER_BRACKETS.iter().find(|(other, _)| *other == text).map_or(text, |(_, usual)| usual);
        Ok(Token { shape, text, sign, is_glued, begins_line: gap.contains('\n') })
    }

    /// The shape and the length of the token that `text` begins with.
    fn shape(&mut self, text: &'a str, follows_operand: bool, is_glued: bool) -> Result<(Shape, usize)> {
        if self.take_other_bracket(text) {
            return Ok((Shape::Sign, 2));
        }
        let first = text.chars().next().unwrap_or_default();
        let unclosed = |what: &str| {
            self.source.error(
                Code::Unclosed,
                self.source.span_of(&text[..first.len_utf8()]),
                format!("this {what} is not closed"),
            )
        };
        let found = match first {
            '"' | '\'' if is_doubled_quote(text) => Some((Shape::Quoted, 4)),
            '`' => self.back_quoted(text).map(|length| (Shape::Quoted, length)),
            _ if closers(first).is_some() => {
                let length = quoted_length(text, self.style.has_escapes).or_else(|| quoted_signs_length(text));
                Some((Shape::Quoted, length.ok_or_else(|| unclosed("quotation"))?))
            }
            '#' => class::code_point(text).map(|(_, rest)| (Shape::CodePoint, text.len() - rest.len())),
            '[' => link_length(text).map(|length| (Shape::Special, length)).or_else(|| self.class(text)),
            '?' if !follows_operand => {
                let length = special_length(text).or_else(|| long_special_length(text));
                Some((Shape::Special, length.ok_or_else(|| unclosed("special sequence"))?))
            }
            // After an operand it makes an option, unless it encloses words as in `a ? any sign ?`.
            '?' if !is_glued => {
                let is_prose = |&length: &usize| text[..length].ends_with(" ?") && is_phrase(inside(&text[..length]));
                special_length(text).filter(is_prose).map(|length| (Shape::Special, length))
            }
            '{' if is_glued && follows_operand => count_length(text).map(|length| (Shape::Count, length)),
            _ => bracketed_length(text).map(|length| (Shape::Bracketed, length)),
        };
        Ok(found.unwrap_or_else(|| match word_length(text) {
            0 => (Shape::Sign, sign_length(text, first)),
            length => (Shape::Word, length),
        }))
    }

    fn take_other_bracket(&mut self, text: &str) -> bool {
        let is_known = |sign: u8| self.style.other_brackets.contains(&char::from(sign));
        match *text.as_bytes() {
            [b'(', sign, ..] if is_known(sign) && !text[2..].trim_start().starts_with('|') => self.other_depth += 1,
            [sign, b')', ..] if is_known(sign) && self.other_depth > 0 => self.other_depth -= 1,
            _ => return false,
        }
        true
    }

    /// The length of the raw string of Go that `text` begins with. In BNF, back quotes around a name are terminals.
    fn back_quoted(&self, text: &str) -> Option<usize> {
        let end = 1 + text[1..].find(['`', '\n'])?;
        let raw = &text[1..end];
        let is_terminal = raw.len() > 1 && (raw.trim() != raw || self.style.has_brackets && raw.contains('<'));
        (text[end..].starts_with('`') && !raw.is_empty() && !is_terminal).then_some(end + 1)
    }
}

/// Dots, an operator and an arrow are one sign each.
fn sign_length(text: &str, first: char) -> usize {
    match first {
        '.' => text.bytes().take_while(|&byte| byte == b'.').count(),
        _ => operator_length(text).max(arrow_at(text).map_or(first.len_utf8(), |arrow| arrow.length)),
    }
}

/// The length of the `{2}` or `{2,5}` that `text` begins with.
fn count_length(text: &str) -> Option<usize> {
    let rest = text[1..].trim_start_matches(|it: char| it.is_ascii_digit() || it == ',' || it == ' ');
    let end = text.len() - rest.len();
    (rest.starts_with('}') && text[..end].contains(char::is_numeric)).then_some(end + 1)
}

/// The length of the operator of the language that `text` begins with, such as `<=`, `>>` or `&&`, or 0.
/// None of these signs is an operator of EBNF, but a `<` may open a name.
fn operator_length(text: &str) -> usize {
    const OPERATORS: [&str; 13] = ["<<=", ">>=", ">>>", "===", "!==", "<<", ">>", "<=", ">=", "<>", "==", "!=", "&&"];
    let fits = |it: &&str| text.starts_with(it) && bracketed_length(&text[it.len() - 1..]).is_none();
    OPERATORS.into_iter().find(fits).map_or(0, str::len)
}

/// In a text without quotes, `(* | /)` is a choice of operators. `(* | is the bar *)` is a comment.
fn is_choice_of_operators(text: &str) -> bool {
    let Some(rest) = text[2..].trim_start_matches(' ').strip_prefix('|') else { return false };
    rest.find(['(', ')', '\n']).is_some_and(|at| rest[at..].starts_with(')') && !rest[..at].ends_with('*'))
}

fn is_doubled_quote(text: &str) -> bool {
    DOUBLED_QUOTES.iter().any(|it| text.strip_prefix(it).is_some_and(|rest| !rest.starts_with(&it[..1])))
}

/// The length of `[http://www.w3.org/TR/REC-xml#NT-Char]`, with the name of that specification if it is glued on.
fn link_length(text: &str) -> Option<usize> {
    text.strip_prefix("[http://").or(text.strip_prefix("[https://"))?;
    let end = text.find([']', '\n']).filter(|&at| text[at..].starts_with(']'))? + 1;
    Some(end + word_length(&text[end..]))
}

/// The length of a special sequence on one line. A `?` in quotes ends it only if no other does.
fn special_length(text: &str) -> Option<usize> {
    let inner = &text[1..];
    let is_mark = |&at: &usize| inner[at..].starts_with('?');
    let mut is_quoted = false;
    let unquoted = inner.find(|it| {
        is_quoted ^= it == '"';
        it == '\n' || it == '?' && !is_quoted
    });
    let end = unquoted.filter(is_mark).or_else(|| inner.find(['?', '\n']).filter(is_mark))?;
    Some(end + 2)
}

/// The length of a special sequence of several lines. One that is not closed must not take in the next rule.
fn long_special_length(text: &str) -> Option<usize> {
    let end = 1 + text[1..].find('?')?;
    (!text[..end].contains('=')).then_some(end + 1)
}

fn is_phrase(text: &str) -> bool {
    text.split_whitespace().count() > 1 && text.chars().all(|it| it.is_alphanumeric() || it == ' ' || it == '-')
}

/// ISO's comments nest, and their marks count for nothing in quotes.
fn nested_comment_length(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        if let [quote @ (b'\'' | b'"'), b'*', b')', again, ..] | [quote @ (b'\'' | b'"'), b'(', b'*', again, ..] =
            text.as_bytes()[at..]
            && quote == again
        {
            at += 4;
        }
        let step = match text.as_bytes().get(at..at + 2)? {
            b"(*" => 1,
            b"*)" => -1,
            _ => 0,
        };
        depth += step;
        at += if step == 0 { 1 } else { 2 };
    }
    Some(at)
}

/// Whether the text after a `;` that begins its line makes that a comment and not a terminator.
fn is_remark(text: &str) -> bool {
    text.trim_start_matches([';', ' ']).starts_with(char::is_alphanumeric)
}
