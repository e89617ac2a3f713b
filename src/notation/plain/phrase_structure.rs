//! Linguists' rules: `NP → (Det) {N, Pro} PP*` and `N → cat, dog`.
//!
//! The rules are found as in any plain text. Their right sides go to the parser of EBNF's expressions,
//! with `( )` as an option, `{ }` as a group, and the comma and the slash as bars.

use rustc_hash::FxHashSet;

use super::lexer::{Gap, Shape, Token};
use super::page::{Page, RuleText, without_weight};
use super::{declarations, quoted_or_bracketed};
use crate::notation::draft::{Alternative, Count, Definition, Draft, Item, Kind};
use crate::notation::expression::{self, Part};
use crate::notation::source::{Source, Span};
use crate::notation::spelling::{is_ellipsis, is_epsilon};
use crate::support::{Code, Result};

const COMMAS: [char; 3] = [',', '，', '、'];
const BRACKETS: [char; 4] = ['(', ')', '{', '}'];
const REPEATS: [char; 4] = ['*', '∗', '+', '⁺'];

pub(super) fn read<'a>(source: &Source<'a>, mut page: Page<'a>, epsilon: Option<&str>) -> Result<Draft<'a>> {
    take_lexicon(&mut page);
    let heads = page.heads();
    let declared = declarations::read(source, &page);
    let mut draft = Draft { start: declared.start_of(source, &page), ..Draft::default() };
    for rule in &page.rules {
        let mut side = RightSide { source, heads: &heads, epsilon, parts: Vec::new() };
        for tokens in rule.body.split_inclusive(Token::is_bar) {
            let (symbols, bar) = tokens.split_at(tokens.iter().take_while(|token| !token.is_bar()).count());
            without_weight(symbols).unwrap_or(symbols).iter().chain(bar).try_for_each(|&token| side.token(token))?;
        }
        side.drop_final_comma();
        let mut alternatives = expression::parse(source, side.parts, source.span_of(rule.arrow))?;
        alternatives.iter_mut().flat_map(|it| &mut it.items).for_each(merge_repetitions);
        warn_of_tight_slash(source, &alternatives);
        let alternatives = alternatives.into_iter().flat_map(without_outer_braces).collect();
        draft.definitions.push(Definition::new(rule.head.name(), source.span_of(rule.head.text), alternatives));
    }
    Ok(draft)
}

/// Makes rules of lines such as `N: cat, dog` and `N = {cat, dog}`, where a rule uses `N`.
fn take_lexicon(page: &mut Page) {
    let words = page.tokens().flat_map(|token| token.text.split(is_sign));
    let used: FxHashSet<_> = words.filter(|word| !word.is_empty()).collect();
    page.other_text.retain(|line| {
        let Some(at) = line.find([':', '=']).filter(|&at| used.contains(line[..at].trim())) else { return true };
        let run = |text| Token { text, shape: if text == "|" { Shape::Bar } else { Shape::Run }, gap: Gap::Blank };
        let body: Vec<_> = line[at + 1..].split_whitespace().map(run).collect();
        if body.is_empty() {
            return true;
        }
        let (head, arrow) = (run(line[..at].trim()), &line[at..=at]);
        page.rules.push(RuleText { head, arrow, body, is_closed: false });
        false
    });
}

fn is_comma_or_slash(character: char) -> bool {
    character == '/' || COMMAS.contains(&character)
}

fn is_sign(character: char) -> bool {
    is_comma_or_slash(character) || BRACKETS.contains(&character) || REPEATS.contains(&character)
}

struct RightSide<'a, 'r> {
    source: &'r Source<'a>,
    heads: &'r FxHashSet<&'a str>,
    epsilon: Option<&'r str>,
    parts: Vec<(Part<'a>, Span)>,
}

impl<'a> RightSide<'a, '_> {
    fn push(&mut self, part: Part<'a>, text: &str) {
        self.parts.push((part, self.source.span_of(text)));
    }

    fn token(&mut self, token: Token<'a>) -> Result<()> {
        match token.shape {
            Shape::Bar => {
                self.drop_final_comma();
                self.push(Part::Bar, token.text);
            }
            Shape::Run => {
                // A name with a rule may hold any sign, as `S/NP` does.
                let mut pieces = token.text.split_inclusive(|it| COMMAS.contains(&it) || BRACKETS.contains(&it));
                if self.heads.contains(token.text) {
                    self.word(token.text);
                } else {
                    pieces.try_for_each(|it| self.run(it))?;
                }
            }
            _ => self.push(Part::Leaf(quoted_or_bracketed(self.source, token)?), token.text),
        }
        Ok(())
    }

    /// `text` has a comma or a bracket only at its end.
    fn run(&mut self, text: &'a str) -> Result<()> {
        let stem = text.trim_end_matches(is_sign);
        let mut rest = text;
        if self.heads.contains(stem) {
            self.word(stem);
            rest = &text[stem.len()..];
        }
        while let Some(first) = rest.chars().next() {
            let length = if is_sign(first) { first.len_utf8() } else { rest.find(is_sign).unwrap_or(rest.len()) };
            let piece;
            (piece, rest) = rest.split_at(length);
            if is_sign(first) { self.sign(first, piece)? } else { self.word(piece) }
        }
        Ok(())
    }

    fn sign(&mut self, sign: char, text: &'a str) -> Result<()> {
        let span = self.source.span_of(text);
        let touches_last = self.parts.last().is_some_and(|(_, last)| last.end() == span.start());
        let touches_next =
            self.source.text[span.end()..].starts_with(|it: char| it.is_alphanumeric() || "({".contains(it));
        let part = match sign {
            '(' | '{' => Part::Open(sign),
            ')' | '}' => {
                self.drop_final_comma();
                Part::Close(sign, (sign == ')').then_some(Count::OPTIONAL))
            }
            '*' | '∗' => Part::Postfix(Count::ANY),
            // In `S → NP + VP`, the plus only joins.
            '+' if !touches_last || touches_next => return Ok(()),
            '+' | '⁺' => Part::Postfix(Count::SOME),
            _ if self.parts.last().is_some_and(|(last, _)| last.ends_operand()) => Part::Bar,
            _ => {
                let message = format!("no word stands before this `{text}`");
                return Err(self.source.error_with_help(Code::Syntax, span, message, "quote it if it is a terminal"));
            }
        };
        self.push(part, text);
        Ok(())
    }

    fn word(&mut self, text: &'a str) {
        let is_null = self.epsilon.is_none() && matches!(text, "Ø" | "ø" | "∅");
        let kind = match text {
            _ if self.heads.contains(text) => Kind::Nonterminal(text.into()),
            _ if is_null || is_epsilon(text, self.epsilon) => Kind::Literal("".into()),
            _ if is_ellipsis(text) || text == "etc." => {
                let help = "write out the words that they stand for, or quote them if they are a terminal";
                self.source.warn(Code::DoubtfulMark, self.source.span_of(text), format!("`{text}` is skipped"), help);
                return self.drop_final_comma();
            }
            _ => Kind::Bare(text.into()),
        };
        self.push(Part::Leaf(kind), text);
    }

    /// A list may end in a comma, which adds no empty alternative.
    fn drop_final_comma(&mut self) {
        self.parts.pop_if(|(_, span)| self.source.slice(*span).starts_with(is_comma_or_slash));
    }
}

/// `(PP)*` and `(PP*)` both mean `PP*`. Taken sign by sign, they would match nothing in several ways.
fn merge_repetitions(item: &mut Item) {
    match &mut item.kind {
        Kind::Group(group) => group.iter_mut().flat_map(|it| &mut it.items).for_each(merge_repetitions),
        Kind::Repeat(inner, count) => {
            merge_repetitions(inner);
            match (&mut inner.kind, *count) {
                (Kind::Repeat(group, Count::OPTIONAL), Count::ANY | Count::SOME) => {
                    // Helpers go by their text, and the text with its parentheses is that of the option.
                    let span = Span::new(group.span.start() + 1, group.span.end() - 1);
                    **inner = group.kind.clone().at(span);
                }
                (Kind::Group(group), Count::OPTIONAL) => {
                    if let [Alternative { items, .. }] = &group[..]
                        && let [only @ Item { kind: Kind::Repeat(_, Count { least: 0, .. }), .. }] = &items[..]
                    {
                        *item = only.clone();
                    }
                }
                _ => {}
            }
        }
        _ => {}
    }
}

/// `Det → {the, a}` is two rules of `Det`, and needs no helper.
fn without_outer_braces(mut alternative: Alternative) -> Vec<Alternative> {
    match &mut alternative.items[..] {
        [Item { kind: Kind::Group(group), .. }] => std::mem::take(group),
        _ => vec![alternative],
    }
}

/// `VP → V NP/PP` may mean `V {NP, PP}`.
fn warn_of_tight_slash(source: &Source, alternatives: &[Alternative]) {
    let is_phrase = |it: &Alternative| {
        it.items.len() > 1 && it.items.iter().any(|item| source.slice(item.span).starts_with(char::is_uppercase))
    };
    for pair in alternatives.windows(2) {
        let between = source.text.get(pair[0].span.end()..pair[1].span.start());
        if let Some(slash) = between.filter(|&it| it == "/" && pair.iter().any(is_phrase)) {
            let help = "put braces around a choice inside a phrase, and blanks around a slash between whole phrases";
            source.warn(Code::DoubtfulMark, source.span_of(slash), "this `/` is read as parting whole phrases", help);
        }
    }
}
