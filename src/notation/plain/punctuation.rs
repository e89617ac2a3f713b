//! Takes off the rules what is not symbols: terminators, weights and rule numbers.
//!
//! A mark that could be a terminal is taken off only where all the rules agree on it.

use std::ops::Range;

use itertools::Itertools;

use super::lexer::{Gap, Shape, Token, text_of};
use super::page::{Page, RuleText};
use crate::notation::labels::{Numerals, RuleNumber, final_number};
use crate::notation::lint::warn_of_leading_bar;
use crate::notation::source::Source;
use crate::notation::spelling::{is_capital_name, is_ellipsis, is_epsilon_letter, separator};
use crate::support::Code;

pub(super) fn strip(source: &Source, page: &mut Page) {
    terminators(source, page);
    final_full_stop(source, page);
    weights(source, page);
    rule_numbers(source, page);
    arrow_tails(source, page);
    leading_bars(source, page);
}

/// `;`, `.` or `,`, if all rules end in it. Where only some do, it is a terminal.
fn terminators(source: &Source, page: &mut Page) {
    let ending = |rule: &RuleText| {
        let last = rule.last_run().filter(|last| !is_ellipsis(last.text))?;
        last.text.chars().next_back().filter(|&mark| separator(mark).is_some())
    };
    let Some((last, others)) = page.rules.split_last() else { return };
    let open = || others.iter().filter(|rule| !rule.is_closed);
    let Some(mark) = open().chain([last]).next().and_then(ending) else { return };
    let ends_inner_alternative = |rule: &RuleText| {
        let mut pairs = rule.body.windows(2);
        pairs.any(|pair| pair[1].is_bar() && pair[0].shape == Shape::Run && pair[0].text.ends_with(mark))
    };
    if !open().all(|rule| ending(rule) == Some(mark)) || page.rules.iter().all(ends_inner_alternative) {
        return;
    }
    // A list may leave its last entry open, but so may a small grammar of statements.
    let is_glued = open().all(|rule| rule.last_run().is_some_and(|last| last.text.chars().count() > 1));
    let is_inner = page.tokens().any(|it| it.shape == Shape::Run && it.text.trim_end_matches(mark).contains(mark));
    let is_list =
        separator(mark) == Some(',') || is_glued && !is_inner && (others.len() > 1 || is_capital_name(last.head.text));
    let is_last_ended = ending(last).is_some_and(|own| own == mark || separator(own) == Some('.'));
    if !is_last_ended && !is_list {
        if let [first, _, ..] = others
            && let Some(token) = first.last_run()
        {
            let message = format!("`{mark}` is read as a terminal");
            let help = "end the last rule with it too, or quote it if it is a terminal";
            source.warn(Code::DoubtfulMark, source.span_of(token.text), message, help);
        }
        return;
    }
    page.has_full_stops = mark == '.';
    for rule in page.rules.iter_mut().filter(|rule| !rule.is_closed) {
        rule.shorten(ending(rule).map_or(0, char::len_utf8));
    }
}

/// A full stop that is glued to the last rule for a capital, if there is no other: it ends a sentence.
fn final_full_stop(source: &Source, page: &mut Page) {
    let Some(last) = page.rules.last().and_then(RuleText::last_run) else { return };
    let Some(text) = last.text.strip_suffix('.').filter(|text| !text.is_empty()) else { return };
    if page.has_capitals() && page.tokens().flat_map(|token| token.text.matches('.')).count() == 1 {
        let span = source.span_of(&last.text[text.len()..]);
        let message = "this full stop is read as the end of a sentence";
        source.warn(Code::DoubtfulMark, span, message, "quote it if it is a terminal");
        page.rules.last_mut().into_iter().for_each(|rule| rule.shorten(".".len()));
    }
}

/// A number such as `0.8`, if there are several rules and each is one alternative that ends in one.
fn weights(source: &Source, page: &mut Page) {
    let is_weight = |text: &str| text.contains('.') && text.parse().is_ok_and(|it: f64| (0.0..=1.0).contains(&it));
    let has_weight = |rule: &RuleText| {
        rule.body.len() > 1 && rule.last_run().is_some_and(|last| last.gap > Gap::None && is_weight(last.text))
    };
    if page.rules.len() < 2 || !page.rules.iter().all(has_weight) || page.tokens().any(Token::is_bar) {
        return;
    }
    let weights = page.rules.iter_mut().filter_map(|rule| rule.body.pop()).collect_vec();
    let message = "the number after each rule is read as its weight, and ignored";
    source.warn(
        Code::IgnoredWeights,
        source.span_of(weights[0].text),
        message,
        "quote the numbers if they are terminals",
    );
}

/// A number after an alternative, if it stands well apart, or if all rules end in numbers that count up.
fn rule_numbers(source: &Source, page: &mut Page) {
    // Beside a left side such as `A①`, numbers belong to names.
    if page.rules.iter().any(|rule| !rule.head.text.is_ascii() && final_number(rule.head.text).is_some()) {
        return;
    }
    let ends_in_number = |rule: &RuleText| {
        let last = rule.body.split(Token::is_bar).next_back().unwrap_or_default();
        number_after(source, last).is_some()
    };
    let counts_up = page.rules.iter().all(ends_in_number) && {
        let alternatives = page.rules.iter().flat_map(|rule| rule.body.split(Token::is_bar));
        is_series(&alternatives.filter_map(|tokens| number_after(source, tokens)).collect_vec())
    };
    let is_layout = |(number, gap): &(RuleNumber, Gap)| match number.numerals {
        _ if counts_up => true,
        Numerals::Enclosed => true,
        Numerals::Digits => number.has_leader || *gap >= Gap::Wide && !number.text.starts_with('['),
        Numerals::Roman => number.has_leader,
        Numerals::Letters => false,
    };
    for rule in &mut page.rules {
        let numbers = rule.body.split(Token::is_bar).filter_map(|tokens| number_after(source, tokens));
        let bytes_of = |number: RuleNumber| source.span_of(number.before).end()..source.span_of(number.text).end();
        let cuts = numbers.filter(is_layout).map(|(number, _)| bytes_of(number)).collect();
        cut_out(source, rule, cuts);
    }
}

/// Removes rising ranges of bytes from `rule`. Each may begin inside a token, and ends where one does.
fn cut_out(source: &Source, rule: &mut RuleText, cuts: Vec<Range<usize>>) {
    let mut cuts = cuts.into_iter().peekable();
    rule.body.retain_mut(|token| {
        let span = source.span_of(token.text);
        while cuts.next_if(|cut| cut.end <= span.start()).is_some() {}
        let Some(cut) = cuts.peek().filter(|cut| cut.start < span.end()) else { return true };
        token.text = &token.text[..cut.start.saturating_sub(span.start())];
        !token.text.is_empty()
    });
}

/// What may be the number of the alternative `tokens`, and the gap before it. `f(1)` has none.
fn number_after<'s>(source: &Source<'s>, tokens: &[Token]) -> Option<(RuleNumber<'s>, Gap)> {
    let last = tokens.last().filter(|last| last.shape == Shape::Run)?;
    let number = final_number(text_of(source, tokens)).filter(|number| !number.before.is_empty())?;
    let gap = if number.text.len() == last.text.len() { last.gap } else { Gap::None };
    (gap > Gap::None || number.has_leader || !number.text.is_ascii()).then_some((number, gap))
}

/// `(1)`, `(2)`, …; and where they stand well apart, also `(4)`, `(5)`, … and `(a)`, `(b)`, ….
fn is_series(numbers: &[(RuleNumber, Gap)]) -> bool {
    let [(first, _), _, ..] = numbers else { return false };
    let is_apart = numbers.iter().all(|(number, gap)| number.has_leader || *gap >= Gap::Wide);
    let is_usual = first.value == 1 && first.numerals != Numerals::Letters && !first.text.starts_with('[');
    let is_next = |(at, (number, _)): (usize, &(RuleNumber, Gap))| {
        number.numerals == first.numerals && number.value.checked_sub(first.value) == Some(at)
    };
    (is_apart || is_usual) && numbers.iter().enumerate().all(is_next)
}

/// A sign that is glued to every arrow and to nothing else, as in `::==` and `:-`.
fn arrow_tails<'a>(source: &Source, page: &mut Page<'a>) {
    let tail = |rule: &RuleText<'a>| match rule.body[..] {
        [sign, next, ..] if sign.gap == Gap::None && next.gap > Gap::None && !next.is_bar() => {
            let is_apart = source.span_of(rule.head.text).end() < source.span_of(rule.arrow).start();
            Some(sign.text).filter(|&text| is_apart && matches!(text, "=" | "-" | ">"))
        }
        _ => None,
    };
    if let Some(sign) = tail(&page.rules[0]).filter(|&sign| page.rules.iter().all(|it| tail(it) == Some(sign))) {
        let message = format!("`{sign}` is read as part of the arrow");
        source.warn(Code::DoubtfulMark, source.span_of(sign), message, "put a blank before it if it is a terminal");
        for rule in &mut page.rules {
            rule.body.remove(0);
        }
    }
}

/// In `A →` over `| x` over `| y`, the first bar only lines up with the others. In yacc's style it follows ε.
fn leading_bars(source: &Source, page: &mut Page) {
    let leads_line = |token: &&Token| token.is_bar() && token.gap == Gap::Line;
    for rule in page.rules.iter_mut().filter(|rule| rule.arrow != ":") {
        if rule.body.first().filter(leads_line).is_some() && rule.body.iter().filter(leads_line).count() > 1 {
            warn_of_leading_bar(source, source.span_of(rule.body.remove(0).text));
        }
    }
}

/// Reads `S → aSb / ε` as two alternatives. Without that, a grammar with no bar and one rule for
/// each capital would derive one word at most.
pub(super) fn take_slashes_for_bars(source: &Source, page: &mut Page) {
    if !page.has_capitals() || page.tokens().any(|token| matches!(token.shape, Shape::Bar | Shape::Quoted)) {
        return;
    }
    let has_slash = |token: &Token| token.shape == Shape::Run && token.text.contains('/');
    let Some(first) = page.tokens().copied().find(has_slash) else { return };
    let has_slash_and_epsilon = |rule: &RuleText| {
        rule.body.iter().any(has_slash) && rule.body.iter().any(|token| token.text.contains(is_epsilon_letter))
    };
    if !page.rules.iter().map(|rule| rule.head.text).all_unique() && !page.rules.iter().any(has_slash_and_epsilon) {
        return;
    }
    let message = "`/` is read as the bar between alternatives";
    source.warn(Code::DoubtfulMark, source.span_of(first.text), message, "quote a terminal `/`");
    for rule in &mut page.rules {
        for token in std::mem::take(&mut rule.body) {
            if !has_slash(&token) {
                rule.push(token);
                continue;
            }
            for (position, text) in token.text.split('/').enumerate() {
                if position > 0 {
                    rule.push(Token { text: &text[..0], shape: Shape::Bar, ..token });
                }
                rule.push(Token { text, ..token });
            }
        }
    }
}
