//! Cuts lines into runs of text, quotations, bracketed names, bars and arrows.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use crate::notation::class;
use crate::notation::prose::{begins_with_clitic, is_prose_word};
use crate::notation::quoting::{closers, inside, quoted_length, quoted_signs_length, unescape};
use crate::notation::source::Source;
use crate::notation::spelling::{WEAK_RANK, arrow_at, is_bar, is_name_character, is_prime, single_spaced};
use crate::support::Code;

/// Bytes that a bracketed name in ordinary brackets may take.
const LONGEST_NAME: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// Anything else, up to a blank. It may hold several symbols.
    Run,
    Quoted,
    /// A quote that nothing closes.
    Unclosed,
    Bracketed,
    Class,
    Bar,
    Arrow,
}

/// The white space before a token.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    Blank,
    Wide,
    Line,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    pub shape: Shape,
    pub gap: Gap,
}

impl<'a> Token<'a> {
    pub fn is_run(&self, text: &str) -> bool {
        self.shape == Shape::Run && self.text == text
    }

    pub fn is_bar(&self) -> bool {
        self.shape == Shape::Bar
    }

    pub fn may_be_name(&self) -> bool {
        matches!(self.shape, Shape::Run | Shape::Bracketed)
    }

    /// The name that this token gives a nonterminal.
    pub fn name(&self) -> Cow<'a, str> {
        if self.shape != Shape::Bracketed || self.text.starts_with('[') {
            return self.text.into();
        }
        match single_spaced(inside(self.text)) {
            Cow::Borrowed(name) => unescape(name),
            Cow::Owned(name) => unescape(&name).into_owned().into(),
        }
    }
}

/// The text from the first of `tokens` to the last.
pub(super) fn text_of<'a>(source: &Source<'a>, tokens: &[Token]) -> &'a str {
    let ends = tokens.first().zip(tokens.last());
    ends.map_or("", |(first, last)| source.slice(source.span_of(first.text).to(source.span_of(last.text))))
}

/// What a first look at the left sides tells about the whole text.
#[derive(Debug, Default)]
pub(super) struct Lexer<'a> {
    /// The rank of the arrows that make rules. `None` while every arrow counts, or if there is none.
    rank: Option<usize>,
    /// Whether some left side is `<name>`, or `[name]` as in a grammar made from a pushdown automaton.
    has_angles: bool,
    has_squares: bool,
    /// Whether `%class` has made `[a-z]` a class.
    pub has_classes: bool,
    /// The left sides that begin lines, as written.
    pub heads: FxHashSet<&'a str>,
    open_comment: Option<BlockComment<'a>>,
}

#[derive(Debug, Clone, Copy)]
struct BlockComment<'a> {
    /// The `/*` or `(*` in the text.
    opener: &'a str,
    closer: &'static str,
}

/// Whether a line holds nothing for the reader.
pub(super) fn is_comment(line: &str) -> bool {
    line.starts_with(['#', ';', '%']) || ["//", "```", "~~~"].iter().any(|marker| line.starts_with(marker))
}

impl<'a> Lexer<'a> {
    /// Cuts each line up to its first bar or sure arrow, with every kind of arrow and bracket allowed. The token before
    /// an arrow is a possible left side, even from the line above. Those before the arrows of the best rank count.
    pub fn new(text: &'a str) -> Self {
        let lenient = Self { has_angles: true, has_squares: true, ..Self::default() };
        let mut best = usize::MAX;
        let mut heads = Vec::new();
        let mut last: Option<Token> = None;
        for line in text.lines().map(str::trim_start).filter(|line| !is_comment(line)) {
            let mut rest = line;
            let mut previous = None;
            while let Some(token) = lenient.token(&mut rest, previous).filter(|token| token.shape != Shape::Bar) {
                let head = last.replace(token);
                previous = Some(token);
                if let Some(arrow) = arrow_at(token.text).filter(|_| token.shape == Shape::Arrow) {
                    best = best.min(arrow.rank);
                    heads.extend(head.map(|head| (arrow.rank, head)));
                    if arrow.rank == 0 {
                        break;
                    }
                }
            }
        }
        heads.retain(|&(rank, _)| rank == best);
        heads.dedup_by_key(|(_, head)| head.text);
        let brackets = || heads.iter().filter(|(_, head)| head.shape == Shape::Bracketed).map(|(_, head)| head.text);
        Self {
            rank: (best < usize::MAX).then_some(best),
            has_angles: brackets().any(|name| !name.starts_with('[')),
            has_squares: brackets().any(|name| name.starts_with('[')),
            heads: heads.iter().map(|(_, head)| head.text).collect(),
            ..Self::default()
        }
    }

    /// Whether the arrow is `=` or `:`, which are as likely to be ordinary punctuation.
    pub fn has_weak_arrows(&self) -> bool {
        self.rank >= Some(WEAK_RANK)
    }

    pub fn is_in_comment(&self) -> bool {
        self.open_comment.is_some()
    }

    /// For the end of the text. In `E → x |  (*E)`, what looks like a comment takes all later rules with it.
    pub fn warn_of_open_comment(&self, source: &Source) {
        if let Some(BlockComment { opener, .. }) = self.open_comment {
            let message = "this comment is not closed, so the rest of the text is skipped";
            let help = "close it, or quote these signs if they are terminals";
            source.warn(Code::DoubtfulComment, source.span_of(opener), message, help);
        }
    }

    /// Appends the tokens of `line`, without its comments.
    pub fn line(&mut self, source: &Source<'a>, line: &'a str, tokens: &mut Vec<Token<'a>>) {
        let mut rest = line;
        let mut previous = None;

        loop {
            if let Some(comment) = self.open_comment {
                let Some((_, after)) = rest.split_once(comment.closer) else { return };
                rest = after;
                self.open_comment = None;
            }
            let ahead = rest.trim_start();
            let Some(token) = self.token(&mut rest, previous) else { return };
            if token.shape == Shape::Run && token.gap > Gap::None {
                if let Some(comment) = block_comment(ahead, token.gap) {
                    rest = &ahead[comment.opener.len()..];
                    self.open_comment = Some(comment);
                    continue;
                }
                let remark = ahead.strip_prefix("//").or_else(|| ahead.strip_prefix('#'));
                if remark.is_some_and(|remark| self.is_remark(source, token, previous, remark)) {
                    return;
                }
            }
            tokens.push(token);
            previous = Some(token);
        }
    }

    /// Whether `marker`, which is `#` or `//` inside a rule, begins a comment or is a terminal.
    fn is_remark(&self, source: &Source, marker: Token, previous: Option<Token>, remark: &str) -> bool {
        let Some(previous) = previous else { return true };
        let remark = &remark[..remark.floor_char_boundary(LONGEST_NAME)];
        let words = || remark.split(|it: char| !is_name_character(it)).filter(|word| !word.is_empty());
        let prose = words().filter(|word| is_prose_word(word) && !self.heads.contains(word)).count();
        let is_symbolic = remark.contains(is_bar) || words().any(|word| self.heads.contains(word));
        let stands_alone = matches!(previous.shape, Shape::Bar | Shape::Arrow);
        let span = source.span_of(marker.text);
        if class::code_point(marker.text).is_some() || words().next().is_none() || prose == 0 && stands_alone {
            return false;
        }
        if prose > 1 && !remark.contains(is_bar) || previous.shape == Shape::Quoted || previous.is_run(".") {
            return true;
        }
        if marker.gap == Gap::Wide && !remark.trim_start().starts_with(is_bar) {
            return true;
        }
        if !is_symbolic {
            let reading = if prose > 0 { "the start of a comment" } else { "a terminal" };
            let help = "quote a terminal, and put two blanks before a comment";
            source.warn(Code::DoubtfulComment, span, format!("`{}` is read as {reading}", marker.text), help);
        }
        !is_symbolic && prose > 0
    }

    /// Takes the next token off `rest`.
    fn token(&self, rest: &mut &'a str, previous: Option<Token>) -> Option<Token<'a>> {
        let text = rest.trim_start();
        let gap = match &rest[..rest.len() - text.len()] {
            _ if previous.is_none() => Gap::Line,
            "" => Gap::None,
            " " | "\u{A0}" => Gap::Blank,
            _ => Gap::Wide,
        };
        let first = text.chars().next()?;
        let (shape, length) = self.delimited(text, first).unwrap_or_else(|| {
            let follows_quote = gap == Gap::None && previous.is_some_and(|it| it.shape == Shape::Quoted);
            let length = self.run_length(text, follows_quote);
            let is_unclosed = closers(first).is_some() && length > first.len_utf8() && !begins_with_clitic(text);
            (if is_unclosed { Shape::Unclosed } else { Shape::Run }, length)
        });
        *rest = &text[length..];
        Some(Token { text: &text[..length], shape, gap })
    }

    /// The token that `text` begins with, unless that is a run.
    fn delimited(&self, text: &str, first: char) -> Option<(Shape, usize)> {
        match first {
            _ if first.is_ascii_alphanumeric() => None,
            '|' if text.starts_with("||") => Some((Shape::Run, 2)),
            _ if is_bar(first) => Some((Shape::Bar, first.len_utf8())),
            '[' if self.has_classes => Some((Shape::Class, class::length(text, true)?)),
            '[' if self.has_squares => Some((Shape::Bracketed, self.name_length(text, ']')?)),
            '<' if self.has_angles => Some((Shape::Bracketed, self.name_length(text, '>')?)),
            '〈' if self.has_angles => Some((Shape::Bracketed, self.name_length(text, '〉')?)),
            '‹' if self.has_angles => Some((Shape::Bracketed, self.name_length(text, '›')?)),
            '⟨' if self.has_angles => {
                let (end, closer) = text.match_indices(['⟨', '⟩']).nth(1)?;
                (closer == "⟩").then_some((Shape::Bracketed, end + closer.len()))
            }
            _ if closers(first).is_some() => Some((Shape::Quoted, self.quotation_length(text)?)),
            _ => {
                let arrow = arrow_at(text).filter(|arrow| self.rank.is_none_or(|rank| rank == arrow.rank))?;
                let is_operator = arrow.rank >= WEAK_RANK && text[arrow.length..].starts_with(['=', ':']);
                (!is_operator).then_some((Shape::Arrow, arrow.length))
            }
        }
    }

    /// In `'s N | N 's` and in `'s N'`, the mark that seems to close a quotation belongs to a word of its own.
    fn quotation_length(&self, text: &str) -> Option<usize> {
        let length = quoted_length(text, true).or_else(|| quoted_signs_length(text))?;
        let (quotation, rest) = text.split_at(length);
        let ends_in_name = || quotation.rsplit(' ').next().is_some_and(|word| self.heads.contains(word));
        let is_apostrophe = begins_with_clitic(text) && (rest.starts_with(char::is_alphanumeric) || ends_in_name());
        (!is_apostrophe).then_some(length)
    }

    /// In `a < b > c`, the brackets are terminals unless `< b >` is a left side.
    fn name_length(&self, text: &str, closer: char) -> Option<usize> {
        let length = text[..text.floor_char_boundary(LONGEST_NAME)].find(closer)? + closer.len_utf8();
        let name = inside(&text[..length]);
        let is_wordy = name.contains(char::is_alphanumeric)
            && name
                .chars()
                .all(|it| is_name_character(it) || it.is_whitespace() || is_prime(it) || "-.,/$#&+*:()".contains(it));
        let is_tight = name.starts_with(is_name_character) && !name.ends_with(char::is_whitespace);
        let is_known = || self.rank.is_none() || self.heads.contains(&text[..length]);
        let is_padded_head = || self.heads.contains(format!("<{}>", name.trim()).as_str());
        (is_wordy && (is_tight || is_known() || is_padded_head())).then_some(length)
    }

    fn run_length(&self, text: &str, follows_quote: bool) -> usize {
        // Most runs are a name and no more.
        let name = text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count();
        let mut previous = text[..name].chars().next_back().unwrap_or(' ');
        for (at, character) in text[name..].char_indices().map(|(at, character)| (name + at, character)) {
            let ends_run = match character {
                _ if character.is_ascii_alphanumeric() || character == '_' || at == 0 => false,
                _ if character.is_whitespace() => true,
                // The tail of an operator, as in `<=`, `==` and `::`, is no arrow.
                '=' | ':' if "<>=!:+-*/".contains(previous) && !text[at..].starts_with("::=") => false,
                // After a name, `'` is a prime, except in the likes of `'('E')'`.
                _ if is_prime(character) && (is_name_character(previous) || is_prime(previous) || previous == '}') => {
                    follows_quote
                        && quoted_length(&text[at..], true).is_some_and(|it| !text[at..at + it].contains([' ', '|']))
                }
                _ => self.delimited(&text[at..], character).is_some(),
            };
            if ends_run {
                return at;
            }
            previous = character;
        }
        text.len()
    }
}

/// The comment that `text` begins. `( * )` and `/ *` may be terminals, so after a single blank
/// a comment must not begin with `)`, and must end soon.
fn block_comment(text: &str, gap: Gap) -> Option<BlockComment<'_>> {
    let (opener, rest) = text.split_at_checked(2)?;
    let closer = match opener {
        "/*" => "*/",
        "(*" => "*)",
        _ => return None,
    };
    let is_closed = || rest[..rest.floor_char_boundary(5 * LONGEST_NAME)].contains(closer);
    let is_comment = gap >= Gap::Wide || !rest.starts_with(')') && is_closed();
    is_comment.then_some(BlockComment { opener, closer })
}
