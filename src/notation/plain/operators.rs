//! Weighs whether the brackets and stars in a text are EBNF operators or terminals.
//!
//! A text that quotes its terminals settles it: what it leaves bare is an operator. One that quotes nothing
//! only gives hints, and where every left side is one capital, as in a textbook, hints are not enough.

use rustc_hash::FxHashSet;

use super::lexer::{Gap, Shape, Token};
use super::page::{Page, RuleText};
use crate::notation::class;
use crate::notation::quoting::inside;
use crate::notation::spelling::{is_ellipsis, is_name_character};

const OPERATORS: [char; 9] = ['(', ')', '[', ']', '{', '}', '*', '+', '?'];

pub(in crate::notation) enum Operators<'a> {
    None,
    /// This sign may be one, but is likelier a terminal.
    Unlikely(&'a str),
    /// Only this sign speaks for them.
    Likely(&'a str),
    Certain,
}

pub(super) fn weigh<'a>(page: &Page<'a>) -> Operators<'a> {
    let has_sign = |token: &Token| {
        token.shape == Shape::Run && token.text.bytes().any(|byte| byte.is_ascii_punctuation() && byte != b'_')
    };
    if !page.tokens().any(has_sign) || !page.alphabet.is_empty() {
        return Operators::None;
    }
    let heads = page.heads();
    let symbols = page.choices().flat_map(|choice| choice.tokens);
    let signs: Vec<_> = symbols.filter(|it| has_sign(it) && !heads.contains(it.text)).map(|it| it.text).collect();
    let is_textbook = page.has_capitals();
    if signs.iter().any(|text| has_class(text) && (!is_textbook || text.starts_with('['))) {
        return Operators::Certain;
    }
    let postfix = page.rules.iter().find_map(|rule| postfix(rule, &heads));
    // Even a text that quotes nothing else must quote a bar, an arrow or ε.
    let is_needless =
        |text: &str| text.contains(|it: char| it.is_ascii_graphic() && !"|#%/.'\"".contains(it)) && text != "->";
    match postfix {
        _ if !quotations(page).any(is_needless) => among_bare_terminals(page, &signs, postfix),
        Some(_) => Operators::Certain,
        None => among_quoted_terminals(page, &signs),
    }
}

fn quotations<'a>(page: &Page<'a>) -> impl Iterator<Item = &'a str> {
    page.tokens().filter(|token| token.shape == Shape::Quoted).map(|token| inside(token.text))
}

/// `signs` are the bare runs that hold punctuation.
fn among_quoted_terminals<'a>(page: &Page<'a>, signs: &[&'a str]) -> Operators<'a> {
    let is_formal = !matches!(page.rules[0].arrow, "->" | "→");
    let has_bare = |wanted: &[char]| signs.iter().any(|text| text.contains(wanted));
    let quotes_sign =
        quotations(page).any(|text| text.contains(|it: char| it.is_ascii_punctuation() && !"|,;.#%".contains(it)));
    let is_certain =
        page.rules.iter().any(|it| groups_quotation(&it.body, is_formal) || it.body.windows(3).any(is_range))
            || has_bare(&OPERATORS) && quotes_sign && (is_formal || !page.has_capitals())
            || is_formal && has_bare(&[',', '[', '{', '?']);
    match signs.first() {
        _ if is_certain => Operators::Certain,
        // Where all else is quoted, a lone `-` is an exception.
        Some(minus) if is_formal && signs.iter().all(|&text| text == "-") => Operators::Likely(minus),
        _ => Operators::None,
    }
}

fn among_bare_terminals<'a>(page: &Page<'a>, signs: &[&'a str], postfix: Option<&'a str>) -> Operators<'a> {
    let grouping = page.rules.iter().find_map(|rule| grouping_bracket(&rule.body));
    if page.has_capitals() {
        return grouping.or(postfix).map_or(Operators::None, Operators::Unlikely);
    }
    let first = &page.rules[0];
    let is_bnf =
        first.arrow == "::=" || first.head.shape == Shape::Bracketed || first.arrow == "=" && page.has_full_stops;
    if let Some(sign) = postfix.or(grouping.filter(|_| is_bnf)) {
        return Operators::Likely(sign);
    }
    let bracket = signs.iter().copied().find(|text| is_bnf && text.contains(['[', '{']));
    grouping.or(bracket).map_or(Operators::None, Operators::Unlikely)
}

/// A `*`, `+` or `?` that is glued to a symbol or a group, with nothing glued after it.
/// `R → R*` has none: that is a grammar of regular expressions.
fn postfix<'a>(rule: &RuleText<'a>, heads: &FxHashSet<&str>) -> Option<&'a str> {
    let body = &rule.body;
    let has_quotes = body.iter().any(|token| token.shape == Shape::Quoted);
    body.iter().enumerate().filter(|(_, token)| token.shape == Shape::Run).find_map(|(at, token)| {
        let text = token.text.trim_end_matches([')', ']', '}', ',', ';']);
        let stem = text.strip_suffix(['*', '+', '?'])?;
        let stem = if has_quotes { stem.trim_end_matches(['*', '+', '?']) } else { stem };
        let is_followed = body.get(at + 1).is_some_and(|next| next.gap == Gap::None && next.shape != Shape::Bar);
        let operand = match at.checked_sub(1).map(|before| body[before]) {
            Some(before) if stem.is_empty() && token.gap == Gap::None => before,
            _ => Token { text: stem.rsplit(['(', '[', '{']).next()?, ..*token },
        };
        let is_operand = matches!(operand.shape, Shape::Quoted | Shape::Bracketed)
            || operand.text.ends_with([')', ']', '}'])
            || heads.contains(operand.text)
            || operand.text.ends_with(is_name_character) && has_quotes;
        (is_operand && !is_followed && operand.text != rule.head.text).then(|| &text[stem.len()..])
    })
}

/// Whether `text` holds the likes of `[a-z]`, `[^x]` or `#x41`.
fn has_class(text: &str) -> bool {
    let inside = text.split_once('[').map_or("", |(_, rest)| rest.split(']').next().unwrap_or(rest));
    inside.starts_with('^')
        || class::has_range(inside)
        || [text, inside].iter().any(|it| class::code_point(it.trim_start_matches('(')).is_some())
}

fn is_range(tokens: &[Token]) -> bool {
    tokens[0].shape == Shape::Quoted
        && tokens[2].shape == Shape::Quoted
        && tokens[1].shape == Shape::Run
        && (is_ellipsis(tokens[1].text) || tokens[1].text == "-")
}

/// Whether unquoted brackets hold a quotation, or with `is_formal`, a bar.
fn groups_quotation(body: &[Token], is_formal: bool) -> bool {
    let mut depth = 0usize;
    body.iter().any(|token| {
        if token.shape == Shape::Run {
            depth += token.text.matches(['(', '[', '{']).count();
            depth = depth.saturating_sub(token.text.matches([')', ']', '}']).count());
        }
        depth > 0 && (token.shape == Shape::Quoted || token.shape == Shape::Bar && is_formal)
    })
}

/// A `[` or `{` that no phrase would have as a terminal: it holds a bar, opens with a separator or `else`,
/// or makes a list, as in `term { op term }`.
fn grouping_bracket<'a>(body: &[Token<'a>]) -> Option<&'a str> {
    let mut open: Option<&str> = None;
    let mut holds_bar = false;
    for (at, token) in body.iter().enumerate() {
        holds_bar |= open.is_some() && token.shape == Shape::Bar;
        let is_alone = |at: usize| {
            [at.wrapping_sub(1), at + 1].iter().all(|&it| body.get(it).is_none_or(|it| it.shape == Shape::Bar))
        };
        if token.shape != Shape::Run || token.text.len() == 1 && is_alone(at) {
            continue;
        }
        if let Some(start) = token.text.find(['[', '{']) {
            let (bracket, rest) = token.text[start..].split_at(1);
            let first = if rest.is_empty() { body.get(at + 1).map_or("", |next| next.text) } else { rest };
            if first.starts_with([',', ';', '+', '*'])
                || first.eq_ignore_ascii_case("else")
                || is_list(&body[at.saturating_sub(1)..])
            {
                return Some(bracket);
            }
            open = Some(bracket);
        }
        if token.text.contains([']', '}']) {
            if holds_bar {
                return open;
            }
            open = None;
        }
    }
    None
}

fn is_list(tokens: &[Token]) -> bool {
    let words = tokens.iter().take(5).flat_map(|token| {
        let core = token.text.trim_start_matches('{').trim_end_matches('}');
        [token.text.starts_with('{').then_some("{"), Some(core), token.text.ends_with('}').then_some("}")]
    });
    let words = words.flatten().filter(|word| !word.is_empty());
    matches!(words.take(5).collect::<Vec<_>>()[..], [item, "{", _, again, "}"] if item == again)
}
