//! One reader for ISO 14977, the notations of Wirth, Go and W3C, and what people write between them.
//!
//! `style` finds where rules begin, `lexer` cuts them into tokens, `dialect` settles what the signs mean, and this file
//! turns tokens into the parts of expressions.

mod brackets;
mod dialect;
mod empty;
mod lexer;
mod style;

use std::borrow::Cow;

use itertools::Itertools;

use self::dialect::Dialect;
use self::lexer::{DOUBLED_QUOTES, RuleText, Shape, Token};
use self::style::{MAX_NAME_WORDS, Style, name_of};
use super::draft::{Count, Definition, Draft, Kind};
use super::expression::{self, Part, number};
use super::lint::warn_of_leading_bar;
use super::quoting::{inside, unescape};
use super::source::{Source, Span};
use super::spelling::{is_ellipsis, single_spaced};
use super::{class, described, gbnf, start};
use crate::support::{CharSet, Code, Result, only_character};

/// Special sequences that mean any character, in lower case.
const ANY_CHARACTER: [&str; 6] = [
    "any character",
    "any char",
    "all characters",
    "any unicode character",
    "all unicode characters",
    "any code point",
];

struct Reader<'a, 's> {
    source: &'s Source<'a>,
    style: &'s Style<'a>,
    epsilon: Option<&'s str>,
    dialect: Dialect,
    /// Whether the user said that the text is EBNF.
    is_named: bool,
}

/// A parenthesis that is not closed yet. It may be a terminal, and so need not nest with other brackets.
struct Opening {
    /// Where it is among the parts.
    at: usize,
    /// How many square brackets and braces are open around it.
    depth: usize,
    /// Whether it holds a bar that is in no inner bracket.
    has_bar: bool,
}

pub(super) fn read<'a>(source: &Source<'a>, epsilon: Option<&str>) -> Result<Draft<'a>> {
    read_rules(source, epsilon, false)
}

/// As [`read`], for a user who has named the notation, and so means parentheses to group.
pub(super) fn read_named<'a>(source: &Source<'a>, epsilon: Option<&str>) -> Result<Draft<'a>> {
    read_rules(source, epsilon, true)
}

fn read_rules<'a>(source: &Source<'a>, epsilon: Option<&str>, is_named: bool) -> Result<Draft<'a>> {
    let style = Style::new(source.text);
    let mut rules = lexer::rules(source, &style)?;
    let dialect = Dialect::new(&rules, &style, epsilon);
    let reader = Reader { source, style: &style, epsilon, dialect, is_named };
    dialect.warn_of_commas(source, &rules);
    let mut sides = Vec::new();
    for rule in &mut rules {
        dialect.settle(source, rule);
        sides.push(reader.parts(without_leading_bar(source, &rule.body))?);
    }
    empty::read_words(source, &style, epsilon, &mut sides);

    let mut draft = Draft::default();
    for (RuleText { head, .. }, parts) in rules.iter().zip(sides) {
        let alternatives = match parts[..] {
            [(Part::Dots, dots)] => vec![described::token(source, name_of(head.text), dots)],
            _ => expression::parse(source, parts, source.span_of(head.arrow))?,
        };
        let mut definition = Definition::new(name_of(head.text), source.span_of(head.text), alternatives);
        empty::read_comments(source, &mut definition);
        draft.definitions.push(definition);
    }
    // GBNF, in a file that does not say so.
    if rules.iter().any(|rule| rule.head.text == gbnf::START && rule.head.arrow == "::=") {
        let root = start::widest(&draft).filter(|widest| widest.name == gbnf::START);
        draft.start = root.map(|root| (root.name.clone(), root.span));
    }
    let mut has_class = false;
    draft.for_each_leaf(|leaf| has_class |= matches!(leaf.kind, Kind::Class(_)));
    Ok(Draft { on_characters: has_class, ..draft })
}

/// In a column of bars, the first is layout.
fn without_leading_bar<'t, 'a>(source: &Source, body: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let leads_line = |token: &&Token| token.is_bar() && token.begins_line;
    match body.first().filter(leads_line).filter(|_| body.iter().filter(leads_line).count() > 1) {
        Some(bar) => {
            warn_of_leading_bar(source, source.span_of(bar.text));
            &body[1..]
        }
        None => body,
    }
}

impl<'a> Reader<'a, '_> {
    fn span(&self, tokens: &[Token]) -> Span {
        self.source.span_of(tokens[0].text).to(self.source.span_of(tokens[tokens.len() - 1].text))
    }

    fn parts(&self, mut tokens: &[Token<'a>]) -> Result<Vec<(Part<'a>, Span)>> {
        let mut parts: Vec<(Part, Span)> = Vec::new();
        let mut openings: Vec<Opening> = Vec::new();
        let mut depth = 0usize;
        while let Some(first) = tokens.first() {
            if self.dialect.has_commas && first.is(&[","]) {
                tokens = &tokens[1..];
                continue;
            }
            let follows_operand = parts.last().is_some_and(|(last, _)| last.ends_operand());
            let is_removed = matches!(parts.last(), Some((Part::Minus, _)));
            let (mut part, length) = match self.range(tokens, is_removed)? {
                Some(range) => (Part::Leaf(Kind::Class(range)), 3),
                None => self.part(tokens, follows_operand)?,
            };
            let span = self.span(&tokens[..length]);
            tokens = &tokens[length..];
            match part {
                Part::Open('(') => openings.push(Opening { at: parts.len(), depth, has_bar: false }),
                Part::Open(_) => depth += 1,
                Part::Close(']' | '}', _) => depth = depth.saturating_sub(1),
                Part::Bar => {
                    if let Some(innermost) = openings.last_mut() {
                        innermost.has_bar |= depth <= innermost.depth;
                    }
                }
                // Without quotes, parentheses that group nothing are terminals, as in `( <expr> )`.
                Part::Close(')', _) if !self.dialect.has_quotes => {
                    let is_repeated = tokens.first().is_some_and(|next| next.is_glued && next.is(&["*", "+", "?"]));
                    if let Some(Opening { at, has_bar, .. }) = openings.pop()
                        && !(has_bar || is_repeated || self.is_group(&parts, at))
                    {
                        parts[at].0 = Part::Leaf(Kind::Bare("(".into()));
                        part = Part::Leaf(Kind::Bare(")".into()));
                    }
                }
                _ => {}
            }
            parts.push((part, span));
        }
        Ok(parts)
    }

    /// Whether the parenthesis at `open`, around the rest of `parts`, groups though it need not and nothing is quoted.
    fn is_group(&self, parts: &[(Part, Span)], open: usize) -> bool {
        let span = parts[open].1;
        let is_call = parts[..open].last().is_some_and(|(part, it)| part.ends_operand() && it.end() == span.start());
        let is_lone = match &parts[open + 1..] {
            [] => true,
            [(Part::Leaf(Kind::Name(name)), _)] => self.style.names.contains(name),
            _ => false,
        };
        if is_call || is_lone {
            return false;
        }
        let is_group = self.is_named || self.dialect.has_commas;
        let message =
            if is_group { "these parentheses are read as a group" } else { "these parentheses are read as terminals" };
        self.source.warn(
            Code::DoubtfulOperator,
            span,
            message,
            "quote the terminals, and parentheses are always a group",
        );
        is_group
    }

    /// `"a" .. "z"`, or `"a" - "z"` unless it is the tail of `x - "a" - "z"`.
    fn range(&self, tokens: &[Token<'a>], is_removed: bool) -> Result<Option<CharSet>> {
        let [low, dots, high, ..] = *tokens else { return Ok(None) };
        let is_range = dots.shape == Shape::Sign && is_ellipsis(dots.text) || dots.is(&["-"]) && !is_removed;
        match self.character(low).zip(self.character(high)).filter(|_| is_range) {
            Some((low, high)) if high < low => {
                Err(self.source.error(Code::BadCharacters, self.span(&tokens[..3]), "this range runs backwards"))
            }
            ends => Ok(ends.map(|range| CharSet::new([range]))),
        }
    }

    /// What `tokens` begin with, and how many of them that takes.
    fn part(&self, tokens: &[Token<'a>], follows_operand: bool) -> Result<(Part<'a>, usize)> {
        let token = tokens[0];
        let error = |code, message: String| self.source.error(code, self.span(&tokens[..1]), message);
        let kind = match token.shape {
            _ if self.epsilon == Some(token.text) => Kind::Literal("".into()),
            Shape::Sign => return self.sign(tokens, follows_operand),
            Shape::Word => return Ok(self.word(tokens)),
            Shape::Count => {
                let count = expression::braced_count(inside(token.text));
                let count = count.ok_or_else(|| error(Code::BadRepetition, expression::COUNT_FORMS.into()))?;
                return Ok((Part::Postfix(count), 1));
            }
            Shape::Bracketed => Kind::Name(name_of(token.text)),
            Shape::Quoted => Kind::Literal(self.unquoted(token)),
            Shape::Class(has_escapes) => {
                Kind::Class(class::parse(inside(token.text), has_escapes).map_err(|it| error(Code::BadCharacters, it))?)
            }
            Shape::CodePoint => {
                let character = self.character(token).and_then(char::from_u32);
                let character =
                    character.ok_or_else(|| error(Code::BadCharacters, "there is no such character".into()))?;
                Kind::Literal(character.to_string().into())
            }
            Shape::Special if token.text.starts_with('[') => {
                Kind::Prose(token.text[1..].split(']').next().unwrap_or_default().into())
            }
            Shape::Special => match inside(token.text).trim() {
                prose if ANY_CHARACTER.contains(&prose.to_lowercase().as_str()) => Kind::Class(class::any_character()),
                prose if prose.contains('\n') => Kind::Prose(single_spaced(prose)),
                prose => Kind::Prose(prose.into()),
            },
        };
        Ok((Part::Leaf(kind), 1))
    }

    fn unquoted(&self, token: Token<'a>) -> Cow<'a, str> {
        match token.text {
            doubled if DOUBLED_QUOTES.contains(&doubled) => doubled[..1].into(),
            quoted if self.style.has_escapes && !quoted.starts_with('`') => unescape(inside(quoted)),
            raw => inside(raw).into(),
        }
    }

    /// The code point of a token that can end a range.
    fn character(&self, token: Token<'a>) -> Option<u32> {
        match token.shape {
            Shape::Quoted => only_character(&self.unquoted(token)).map(u32::from),
            Shape::CodePoint => class::code_point(token.text).map(|(code, _)| code),
            _ => None,
        }
    }

    /// A count, a bare terminal, or a name of one word or several.
    fn word(&self, tokens: &[Token<'a>]) -> (Part<'a>, usize) {
        let text = tokens[0].text;
        // ISO's `3 * x`.
        if let Some(times) = number(text)
            && (self.dialect.has_quotes || self.dialect.has_commas)
            && matches!(tokens, [_, star, _, ..] if star.is(&["*"]))
        {
            return (Part::Prefix(Count { least: times, most: Some(times) }), 2);
        }
        if self.dialect.has_brackets || number(text).is_some() {
            return (Part::Leaf(Kind::Bare(text.into())), 1);
        }
        let words = tokens.iter().take(MAX_NAME_WORDS).take_while(|token| token.shape == Shape::Word).count();
        let joined = |count: usize| tokens[..count].iter().map(|token| token.text).join(" ");
        let is_name = |name: &str| self.style.names.contains(name);
        let is_unknown_phrase = self.dialect.has_commas && !tokens[..words].iter().all(|token| is_name(token.text));
        let longest_name = (2..=words).rev().find(|&count| is_name(&joined(count)));
        let count = longest_name.unwrap_or(if is_unknown_phrase { words } else { 1 });
        let name: Cow<str> = if count == 1 { text.into() } else { joined(count).into() };
        let is_bare = !self.dialect.has_quotes && !is_name(&name);
        (Part::Leaf(if is_bare { Kind::Bare(name) } else { Kind::Name(name) }), count)
    }

    fn sign(&self, tokens: &[Token<'a>], follows_operand: bool) -> Result<(Part<'a>, usize)> {
        let (token, next) = (tokens[0], tokens.get(1));
        let is_operator = follows_operand
            && (self.dialect.is_strict
                || token.is_glued && next.is_none_or(|it| !it.is_glued || it.shape == Shape::Sign));
        let is_glued_word = |token: &Token| token.is_glued && token.shape == Shape::Word;
        let ends_term = |token: Option<&Token>| token.is_none_or(|it| it.is_bar() || it.is(&[",", ")", "]", "}"]));
        let part = match token.sign {
            // `{x}-` in ISO and `{x}+` in textbooks are one or more; `{x}*` is no more than `{x}`.
            "}" if next.is_some_and(|it| it.is_glued && it.is(&["*"])) => {
                return Ok((Part::Close('}', Some(Count::ANY)), 2));
            }
            "}" if next.is_some_and(|it| it.is_glued && it.is(&["+"]) || it.is(&["-"]) && ends_term(tokens.get(2))) => {
                return Ok((Part::Close('}', Some(Count::SOME)), 2));
            }
            _ if token.is_bar() => Part::Bar,
            "*" if is_operator => Part::Postfix(Count::ANY),
            "+" if is_operator => Part::Postfix(Count::SOME),
            "?" if is_operator => Part::Postfix(Count::OPTIONAL),
            "-" if follows_operand && self.dialect.is_strict => Part::Minus,
            dots if is_ellipsis(dots) && follows_operand => Part::Postfix(Count::SOME),
            dots if is_ellipsis(dots) => Part::Dots,
            text => match only_character(text).and_then(Part::bracket) {
                Some(bracket) => bracket,
                None if !self.dialect.is_strict => Part::Leaf(Kind::Bare(text.into())),
                // Python's `','.item+` is a list with separators, and holds no wildcard.
                None if text == "." && !(follows_operand && token.is_glued && next.is_some_and(is_glued_word)) => {
                    Part::Leaf(Kind::Class(class::any_character()))
                }
                None => {
                    let help = match text {
                        "!" | "&" | "~" => "lookahead and negation are not context-free; quote it if it is a terminal",
                        _ => "quote it if it is a terminal",
                    };
                    let message = format!("`{text}` has no meaning here in EBNF");
                    return Err(self.source.error_with_help(Code::Syntax, self.span(&tokens[..1]), message, help));
                }
            },
        };
        Ok((part, 1))
    }
}
