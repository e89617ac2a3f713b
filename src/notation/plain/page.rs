//! A text cut into rules, whose right sides are still runs of text.

use rustc_hash::FxHashSet;

use super::lexer::{Gap, Shape, Token};
use crate::notation::prose::is_prose_word;
use crate::notation::spelling::is_capital_name;

#[derive(Debug, Default)]
pub(super) struct Page<'a> {
    pub rules: Vec<RuleText<'a>>,
    /// Titles, lists of symbols and the like: whole lines, and the ends of lines that hold rules.
    pub other_text: Vec<&'a str>,
    /// The name after `%start`.
    pub start: Option<Token<'a>>,
    /// The symbols after `%terminal` and `%class`.
    pub alphabet: Vec<Token<'a>>,
    /// Whether the rules end in full stops, as Grammophone's do.
    pub has_full_stops: bool,
}

#[derive(Debug)]
pub(super) struct RuleText<'a> {
    pub head: Token<'a>,
    pub arrow: &'a str,
    /// All its alternatives, with the bars between them.
    pub body: Vec<Token<'a>>,
    /// Whether a separator has already been taken off its end.
    pub is_closed: bool,
}

/// One alternative.
pub(super) struct Choice<'a, 'p> {
    /// The arrow or bar before it.
    pub mark: &'a str,
    pub tokens: &'p [Token<'a>],
    /// The weight or the remark after it, if it has one.
    pub aside: &'p [Token<'a>],
}

impl<'a> Page<'a> {
    /// The left sides, as written.
    pub fn heads(&self) -> FxHashSet<&'a str> {
        self.rules.iter().map(|rule| rule.head.text).collect()
    }

    /// Those of all right sides.
    pub fn tokens(&self) -> impl Iterator<Item = &Token<'a>> {
        self.rules.iter().flat_map(|rule| &rule.body)
    }

    pub fn choices(&self) -> impl Iterator<Item = Choice<'a, '_>> {
        self.rules.iter().flat_map(RuleText::choices)
    }

    /// Whether every left side is one capital, as in a textbook.
    pub fn has_capitals(&self) -> bool {
        self.rules.iter().all(|rule| is_capital_name(rule.head.text))
    }
}

impl<'a> RuleText<'a> {
    /// The alternatives, each without a weight or a remark after it.
    pub fn choices(&self) -> impl Iterator<Item = Choice<'a, '_>> {
        let bars = self.body.iter().filter(|token| token.is_bar()).map(|bar| bar.text);
        let marks = [self.arrow].into_iter().chain(bars);
        self.body.split(Token::is_bar).zip(marks).map(|(written, mark)| {
            let tokens = without_weight(written).unwrap_or_else(|| without_remark(written));
            Choice { mark, tokens, aside: &written[tokens.len()..] }
        })
    }

    pub fn last_run(&self) -> Option<Token<'a>> {
        self.body.last().copied().filter(|last| last.shape == Shape::Run)
    }

    /// Adds `token`, unless nothing is left of it. A bar that a line end stands for has no text.
    pub fn push(&mut self, token: Token<'a>) {
        if !token.text.is_empty() || token.is_bar() {
            self.body.push(token);
        }
    }

    /// Takes `bytes` off the end of the last token.
    pub fn shorten(&mut self, bytes: usize) {
        if let Some(last) = self.body.pop() {
            self.push(Token { text: &last.text[..last.text.len() - bytes], ..last });
        }
    }
}

/// The symbols of an alternative that ends in a weight, such as NLTK's `[0.4]`.
pub(super) fn without_weight<'a, 'p>(tokens: &'p [Token<'a>]) -> Option<&'p [Token<'a>]> {
    let (last, symbols) = tokens.split_last().filter(|(last, _)| last.shape == Shape::Run)?;
    let weight = last.text.strip_prefix('[')?.strip_suffix(']')?;
    let is_number = weight.starts_with(|it: char| it.is_ascii_digit() || it == '.') && weight.parse::<f64>().is_ok();
    let is_marked = weight.contains('.') || last.gap >= Gap::Wide || symbols.iter().any(|it| it.shape == Shape::Quoted);
    (is_number && is_marked).then_some(symbols)
}

/// Leaves out a `(3)` or a `(base case)` that stands well after the symbols.
fn without_remark<'a, 'p>(tokens: &'p [Token<'a>]) -> &'p [Token<'a>] {
    let is_closed = tokens.last().is_some_and(|last| last.shape == Shape::Run && last.text.ends_with(')'));
    let opens = |token: &Token| token.gap == Gap::Wide && token.shape == Shape::Run && token.text.starts_with('(');
    let start = is_closed.then(|| tokens.iter().rposition(opens)).flatten().filter(|&at| at > 0);
    let Some((symbols, remark)) = start.map(|start| tokens.split_at(start)) else { return tokens };
    let words = || remark.iter().map(|token| token.text.trim_matches(['(', ')']));
    let is_number = remark.len() == 1 && words().all(|word| word.parse::<f64>().is_ok());
    let is_prose = remark.len() > 1 && words().all(|word| !word.is_empty()) && words().any(is_prose_word);
    if is_number || is_prose { symbols } else { tokens }
}
