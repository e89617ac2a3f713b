//! Parts the bodies of rules into alternatives, and takes off what is not symbols.

use super::layout::{Page, RuleText};
use super::lexer::{Gap, Shape, Token};
use crate::notation::prose::is_prose_word;
use crate::notation::source::Source;
use crate::notation::spelling::{is_capital_name, is_ellipsis, is_epsilon_letter};

/// The tokens of one alternative. `mark` is the arrow or bar before it.
pub(super) struct Choice<'a, 'p> {
    pub tokens: &'p [Token<'a>],
    pub mark: &'a str,
}

impl<'a> Page<'a> {
    pub fn choices<'p>(&'p self, rule: &RuleText<'a>) -> impl Iterator<Item = Choice<'a, 'p>> {
        let body = self.body(rule);
        let is_bar = |token: &Token| token.shape == Shape::Bar;
        let marks = [rule.arrow].into_iter().chain(body.iter().filter(move |it| is_bar(it)).map(|bar| bar.text));
        body.split(is_bar).zip(marks).map(|(tokens, mark)| Choice { tokens: without_notes(tokens), mark })
    }

    fn last_run(&self, rule: &RuleText) -> Option<Token<'a>> {
        self.body(rule).last().copied().filter(|last| last.shape == Shape::Run)
    }

    /// Takes `;`, `.` or `,` off the rules if they all end in it. Where only some do, it is a terminal.
    pub fn drop_terminators(&mut self, source: &Source) {
        let ending = |rule| {
            let last = self.last_run(rule).filter(|last| !is_ellipsis(last.text))?;
            last.text.chars().next_back().filter(|mark| ";.,".contains(*mark))
        };
        let Some((last, others)) = self.rules.split_last() else { return };
        let open = || others.iter().filter(|rule| !rule.is_closed);
        let Some(mark) = open().chain([last]).next().and_then(ending) else { return };
        let ends_choice = |rule| {
            let mut pairs = self.body(rule).windows(2);
            pairs.any(|pair| pair[1].shape == Shape::Bar && pair[0].shape == Shape::Run && pair[0].text.ends_with(mark))
        };
        if !open().all(|rule| ending(rule) == Some(mark)) || self.rules.iter().all(ends_choice) {
            return;
        }
        // A list may leave its last entry open, but so may a small grammar of statements.
        let is_glued = open().all(|rule| self.last_run(rule).is_some_and(|last| last.text.len() > 1));
        let is_list = mark == ',' || is_glued && (others.len() > 1 || is_capital_name(last.head.text));
        if !(ending(last).is_some_and(|own| own == mark || own == '.') || is_list) {
            if let Some(token) = self.last_run(&others[0]).filter(|_| others.len() > 1) {
                let help = "end the last rule with it too, or quote it if it is a terminal";
                source.warn(source.span_of(token.text), format!("`{mark}` is read as a terminal"), help);
            }
            return;
        }
        let ended: Vec<_> = self.rules.iter().map(|rule| !rule.is_closed && ending(rule).is_some()).collect();
        self.has_full_stops = mark == '.';
        for (rule, _) in self.rules.iter_mut().zip(ended).filter(|&(_, is_ended)| is_ended) {
            let text = &mut self.tokens[rule.body.end - 1].text;
            *text = &text[..text.len() - 1];
            rule.body.end -= usize::from(text.is_empty());
        }
    }

    /// In `A →` over `| x` over `| y`, the first bar only lines up with the others. In yacc's style it follows ε.
    pub fn drop_leading_bars(&mut self, source: &Source) {
        for rule in &mut self.rules {
            let body = &self.tokens[rule.body.clone()];
            let leads_line = |token: &&Token| token.shape == Shape::Bar && token.gap == Gap::Line;
            if let Some(bar) = body.first().filter(leads_line)
                && rule.arrow != ":"
                && body.iter().filter(leads_line).count() > 1
            {
                crate::notation::lint::warn_of_leading_bar(source, source.span_of(bar.text));
                rule.body.start += 1;
            }
        }
    }

    /// Reads `S → aSb / ε` as two alternatives. Without that, a grammar with no bar and one rule for
    /// each capital would derive one word at most.
    pub fn take_slashes_for_bars(&mut self, source: &Source) {
        let is_run = |token: &&Token| token.shape == Shape::Run;
        let has_slash = |token: &&Token| token.text.contains('/');
        if !self.rules.iter().all(|rule| is_capital_name(rule.head.text))
            || self.tokens.iter().any(|token| matches!(token.shape, Shape::Bar | Shape::Quoted))
        {
            return;
        }
        let Some(first) = self.tokens.iter().filter(is_run).find(has_slash).copied() else { return };
        let has_epsilon = |rule: &RuleText| {
            let runs = || self.body(rule).iter().filter(is_run);
            runs().any(|it| has_slash(&it)) && runs().any(|token| token.text.contains(is_epsilon_letter))
        };
        if !itertools::Itertools::all_unique(&mut self.rules.iter().map(|rule| rule.head.text))
            && !self.rules.iter().any(has_epsilon)
        {
            return;
        }
        source.warn(source.span_of(first.text), "`/` is read as the bar between alternatives", "quote a terminal `/`");
        let mut tokens = Vec::new();
        for rule in &mut self.rules {
            let start = tokens.len();
            for &token in &self.tokens[rule.body.clone()] {
                for (position, text) in token.text.split('/').enumerate() {
                    tokens.extend((position > 0).then_some(Token { text: &text[..0], shape: Shape::Bar, ..token }));
                    tokens.extend((!text.is_empty()).then_some(Token { text, ..token }));
                }
            }
            rule.body = start..tokens.len();
        }
        self.tokens = tokens;
    }
}

/// Leaves out what follows the symbols: a weight `[0.4]`, or well apart, a number `(3)` or a remark `(base case)`.
fn without_notes<'a, 'p>(tokens: &'p [Token<'a>]) -> &'p [Token<'a>] {
    let Some((last, symbols)) = tokens.split_last().filter(|(last, _)| last.shape == Shape::Run) else { return tokens };
    if let Some(weight) = last.text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        let is_number =
            weight.starts_with(|it: char| it.is_ascii_digit() || it == '.') && weight.parse::<f64>().is_ok();
        let is_marked =
            weight.contains('.') || last.gap >= Gap::Wide || symbols.iter().any(|it| it.shape == Shape::Quoted);
        return if is_number && is_marked { symbols } else { tokens };
    }
    let opens_note = |token: &Token| token.gap == Gap::Wide && token.shape == Shape::Run && token.text.starts_with('(');
    let start = last.text.ends_with(')').then(|| tokens.iter().rposition(opens_note)).flatten().filter(|&at| at > 0);
    let Some((symbols, note)) = start.map(|start| tokens.split_at(start)) else { return tokens };
    let words = || note.iter().map(|token| token.text.trim_matches(['(', ')']));
    let is_number = note.len() == 1 && words().all(|word| word.parse::<f64>().is_ok());
    let is_remark = note.len() > 1 && words().all(|word| !word.is_empty()) && words().any(is_prose_word);
    if is_number || is_remark { symbols } else { tokens }
}
