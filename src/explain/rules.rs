//! Grammars and single rules inside an answer.

use std::io;

use super::document::{Block, Document};
use super::line::{Line, Role, spans};
use crate::grammar::{Grammar, Rule, RuleId};
use crate::support::{Place, Setting};

const MAX_SYMBOLS_PRINTED: usize = 600;

pub(super) fn is_short(grammar: &Grammar) -> bool {
    grammar.rules().list().iter().map(|rule| 1 + rule.rhs.len()).sum::<usize>() <= MAX_SYMBOLS_PRINTED
}

/// The rules, unless they would fill several screens.
pub(super) fn rules_if_short(document: &mut Document<'_>, grammar: &Grammar) -> io::Result<()> {
    if is_short(grammar) {
        return all_rules(document, grammar);
    }
    let text = spans!["The rules are too long to show here; ", the_json(), " lists them."];
    document.add(Block::Remark { indent: 2, text })
}

/// For reading, so without the line that declares the terminals which no rule holds.
pub(super) fn all_rules(document: &mut Document<'_>, grammar: &Grammar) -> io::Result<()> {
    document.listing(2, grammar.to_string().lines().filter(|line| !line.starts_with("%terminal ")))
}

/// A helper's rule was not written as one, so it is shown as a part of its operator.
pub(super) fn rule_as_written(grammar: &Grammar, rule: RuleId) -> Line {
    let Rule { lhs, rhs } = &grammar.rules()[rule];
    if !grammar.is_helper(*lhs) {
        return Role::Code.of(grammar.rule_text(rule));
    }
    let (how, part) = match rhs.strip_prefix(&[(*lhs).into()]) {
        Some(repeated) => ("one more ", repeated),
        None => ("", &rhs[..]),
    };
    spans![how, Role::Code.of(grammar.symbols_text(part)), " in ", Role::Code.of(grammar.short_name(*lhs))]
}

/// The rule, and where it stands.
pub(super) fn located_rule(grammar: &Grammar, rule: RuleId) -> Line {
    let mut line = rule_as_written(grammar, rule);
    if let Some(place) = grammar.place(rule) {
        line.push(spans!["  ", where_it_stands(grammar, place)]);
    }
    line
}

pub(super) fn where_it_stands(grammar: &Grammar, place: Place) -> Line {
    Role::Place { line: place.line, is_in_other_file: place.file > 0 }.of(grammar.file_of(place).unwrap_or_default())
}

/// Where the rest is, of a list that is cut short.
pub(super) fn the_json() -> Line {
    Role::Setting(Setting::Json).of("the JSON")
}

/// For the answers that know nothing of precedence.
pub(super) fn bare_rules_note(grammar: &Grammar) -> Option<String> {
    let without = match (grammar.has_precedence(), grammar.has_inner_end()) {
        (_, false) if grammar.precedence().is_some() => "without their precedence declarations",
        (false, false) => return None,
        (true, false) => "without the precedence of their operators",
        (false, true) => "in which EOF is empty wherever it stands",
        (true, true) => "without the precedence of their operators, and with EOF empty wherever it stands",
    };
    Some(format!("this works on the bare rules, {without}"))
}
