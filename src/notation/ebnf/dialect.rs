//! What the signs of an EBNF text mean, as far as all of its tokens together tell.

use super::lexer::{RuleText, Shape, Token};
use super::style::{Style, name_of};
use crate::notation::source::Source;
use crate::notation::spelling::{is_ellipsis, is_epsilon};
use crate::notation::token_directives::PASS;
use crate::support::Code;

#[derive(Debug, Clone, Copy)]
pub(super) struct Dialect {
    pub has_quotes: bool,
    /// Whether all terminals are quoted. If not, a sign that cannot be an operator is a terminal.
    pub is_strict: bool,
    /// Whether names are in angle brackets, so that a bare word is a terminal.
    pub has_brackets: bool,
    /// Whether commas part symbols, so that blanks do not.
    pub has_commas: bool,
    /// Whether they might have been terminals, since not all of those are quoted.
    guesses_commas: bool,
    /// Whether a `;` or a `.` at the end of a rule is no part of it.
    has_terminators: bool,
    /// Whether rules have `=` and a terminator, as those of ISO and Wirth do.
    is_iso: bool,
    /// Whether so many rules end in a full stop that one is hardly meant as any character.
    has_full_stops: bool,
}

fn ends_in(rule: &RuleText, signs: &[&str]) -> bool {
    rule.body.last().is_some_and(|last| last.is(signs))
}

fn commas_part_most_symbols(rules: &[RuleText]) -> bool {
    let after_operands = || rules.iter().flat_map(|rule| rule.body.windows(2)).filter(|it| it[0].ends_operand());
    let commas = after_operands().filter(|it| it[1].is(&[","])).count();
    let blanks = after_operands().filter(|it| it[1].shape != Shape::Sign || it[1].is(&["(", "[", "{"])).count();
    commas > 2 * blanks + 1
}

impl Dialect {
    pub fn new(rules: &[RuleText], style: &Style, epsilon: Option<&str>) -> Self {
        let tokens = || rules.iter().flat_map(|rule| &rule.body);
        let has_quotes = tokens().any(|it| matches!(it.shape, Shape::Quoted | Shape::Class(_) | Shape::CodePoint));
        let heads = || rules.iter().map(|rule| &rule.head).filter(|head| head.text != PASS);
        let has_brackets =
            heads().all(|head| name_of(head.text) != head.text && !head.text.starts_with(char::is_alphabetic));
        let is_loose = |token: &Token| match token.shape {
            Shape::Sign => !token.is_bar() && !token.sign.contains(|it| "()[]{}*+?-;,.…".contains(it)),
            shape => shape == Shape::Word && !is_epsilon(token.text, epsilon),
        };
        let is_strict = has_quotes && !(has_brackets && tokens().any(is_loose));
        let has_equals = heads().all(|head| head.arrow == "=");
        let is_quoted_sign = |it: &Token| it.shape == Shape::Quoted && !it.text.contains(char::is_alphanumeric);
        let quotes_signs = tokens().any(is_quoted_sign) && !tokens().any(|it| it.shape == Shape::Sign && is_loose(it));
        let guesses_commas = !has_equals && !is_strict && quotes_signs && commas_part_most_symbols(rules);
        let has_commas = guesses_commas || (has_equals || is_strict) && tokens().any(|token| token.is(&[","]));

        let ending_in = |signs| rules.iter().filter(|rule| ends_in(rule, signs)).count();
        let (semicolons, stops) = (ending_in(&[";"]), ending_in(&["."]));
        let has_full_stops = stops > 0 && (has_equals || 2 * stops >= rules.len());
        let only_last_lacks_one = rules.len() > 2 && rules[..rules.len() - 1].iter().all(|it| ends_in(it, &[";", "."]));
        // Where there are classes, `'\' .` at the end of a rule is a backslash and any character.
        let has_terminators = semicolons + stops == rules.len()
            || is_strict && semicolons > 0
            || is_strict && 2 * stops >= rules.len() && !style.prefers_classes
            || (is_strict || has_equals) && only_last_lacks_one;
        let is_iso = has_equals && has_terminators;
        Self {
            has_quotes,
            is_strict,
            has_brackets,
            has_commas,
            guesses_commas,
            has_terminators,
            is_iso,
            has_full_stops,
        }
    }

    pub fn warn_of_commas(&self, source: &Source, rules: &[RuleText]) {
        let mut tokens = rules.iter().filter(|_| self.guesses_commas).flat_map(|rule| &rule.body);
        if let Some(comma) = tokens.find(|token| token.is(&[","])) {
            let message = "commas are read as parting symbols, not as terminals";
            source.warn(Code::DoubtfulMark, source.span_of(comma.text), message, "quote all terminals");
        }
    }

    /// Takes off the terminator of a rule, makes `/` and `!` bars where they are, and warns of signs in doubt.
    pub fn settle(&self, source: &Source, rule: &mut RuleText) {
        if self.has_terminators && ends_in(rule, &[";", "."]) {
            rule.body.pop();
        }
        if !self.is_strict {
            return;
        }
        let tokens = &mut rule.body;
        for at in 0..tokens.len() {
            let place = Neighbours {
                before: tokens[..at].last().copied(),
                token: tokens[at],
                after: tokens.get(at + 1).copied(),
            };
            if place.token.is(&["/"]) || place.token.is(&["!"]) && self.is_iso && place.is_infix() {
                tokens[at].sign = "|";
            }
            self.warn_of_doubt(source, place);
        }
    }

    fn warn_of_doubt(&self, source: &Source, place: Neighbours) {
        let Neighbours { before, token, after } = place;
        let warn = |code, message: &str, help| source.warn(code, source.span_of(token.text), message, help);
        match token.shape {
            Shape::Sign if token.text == "/" && place.is_prefix() => {
                warn(
                    Code::DoubtfulOperator,
                    "this `/` is read as a bar",
                    "a regular expression must be written as rules",
                );
            }
            Shape::Sign if token.text == "." && self.has_full_stops => {
                warn(Code::DoubtfulMark, "this `.` is read as any character", "if it ends the rule, end every rule so");
            }
            Shape::Sign if is_ellipsis(token.text) && before.zip(after).is_some_and(are_alike_and_long) => {
                warn(
                    Code::DoubtfulOperator,
                    "these dots are read as a repetition",
                    "a range is one of single characters",
                );
            }
            Shape::Quoted
                if token.is_glued && token.text.starts_with('"') && before.is_some_and(|it| it.text.ends_with('"')) =>
            {
                warn(Code::DoubtfulSplit, "this is read as a second quotation", "write '\"' for a quotation mark");
            }
            _ => {}
        }
    }
}

/// A token, with those beside it in its rule.
#[derive(Clone, Copy)]
struct Neighbours<'a> {
    before: Option<Token<'a>>,
    token: Token<'a>,
    after: Option<Token<'a>>,
}

impl Neighbours<'_> {
    /// As in the lookahead `a !b`, or the regular expression `/b/`.
    fn is_prefix(&self) -> bool {
        !self.token.is_glued && self.after.is_some_and(|it| it.is_glued)
    }

    fn is_infix(&self) -> bool {
        !self.is_prefix() && self.before.is_some_and(|it| it.ends_operand())
    }
}

/// Whether two tokens could be the ends of a range such as `"00" … "99"`.
fn are_alike_and_long((low, high): (Token, Token)) -> bool {
    let are_quoted = low.shape == Shape::Quoted && high.shape == Shape::Quoted;
    are_quoted && low.text.len() == high.text.len() && low.text.chars().count() > 3 && !low.text.contains('\\')
}
