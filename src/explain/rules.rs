//! Grammars and single rules inside an answer.

use std::io;

use super::document::{Block, Document};
use super::line::{Line, Role, spans, width};
use crate::grammar::{Grammar, Rule, RuleId};
use crate::support::{Place, Setting, some_of};

const MOST_TOKENS: usize = 6;
const MAX_ALIGNED: usize = 48;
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

/// Lines with a reason beside each. The reasons stand in one column, but for those of very wide lines.
pub(super) fn reasoned_lines(document: &mut Document<'_>, lines: Vec<(String, String)>) -> io::Result<()> {
    let columns = lines.iter().map(|(line, _)| width(line)).filter(|&own| own <= MAX_ALIGNED).max().unwrap_or(0);
    let joined = |(line, reason)| spans![Line::from(line).padded(columns), "    ", Role::Faint.of(reason)];
    document.listing(2, lines.into_iter().map::<Line, _>(joined))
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

/// The end of a list that is cut short.
pub(super) fn more_in_json(count: usize) -> Line {
    spans![format!("and {count} more, which "), the_json(), " lists"]
}

fn the_json() -> Line {
    Role::Setting(Setting::Json).of("the JSON")
}

/// A terminal that is read as a nonterminal takes its rules out of play, and may so make a grammar unambiguous.
pub(super) fn idle_rules(grammar: &Grammar) -> Option<String> {
    let (rules, productive) = (grammar.rules(), grammar.rules().productive());
    let idle = rules.list().iter().filter(|rule| rule.used().any(|used| !productive[used.index()])).count();
    let verbs = if idle == 1 { "derives no word, and plays" } else { "derive no word, and play" };
    (idle > 0 && productive[rules.start.index()]).then(|| format!("{idle} of {} rules {verbs} no part", rules.len()))
}

/// Says which tokens a verdict leaves out, if any.
pub(super) fn word_impossible_tokens(document: &mut Document<'_>, grammar: &Grammar) -> io::Result<()> {
    let tokens = grammar.impossible_tokens();
    if tokens.is_empty() {
        return Ok(());
    }
    let setting = Role::Setting(Setting::AsTokens).of("leaving out the lexer");
    let left_out = format!("not covered: the rules that need {}, which no text gives; ", some_of(&tokens, MOST_TOKENS));
    document.remark(spans![left_out, setting, " covers them"])
}

/// For the answers that know nothing of precedence.
pub(super) fn bare_rules_note(grammar: &Grammar) -> Option<String> {
    if grammar.precedence().is_some() {
        return Some("this works on the bare rules, without their precedence declarations".into());
    }
    let lost = [
        (grammar.has_precedence(), "operators have no precedence"),
        (grammar.has_inner_end(), "EOF is empty wherever it stands"),
        (!grammar.impossible_tokens().is_empty(), "every token can occur"),
    ];
    let lost: Vec<_> = lost.into_iter().filter_map(|(applies, what)| applies.then_some(what)).collect();
    (!lost.is_empty()).then(|| format!("this works on the bare rules, in which {}", lost.join(" and ")))
}
