//! All causes of ambiguity, as a compiler would report them: finding by finding, and then the totals.

use std::io;

use itertools::Itertools;

use super::cause::{complaint, prose, word_cure, word_sentence, word_sources};
use super::contract::{Explain, Wording};
use super::document::{Block, Document};
use super::fix::word_pointer;
use super::line::{Line, Role, spans};
use super::rules::{idle_rules, located_rule, more_in_json, rule_as_written, where_it_stands, word_impossible_tokens};
use super::word::abridged;
use crate::answer::{Answer, Cause, Lint, LintedFile};
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::lint::{Bond, Finding, Open};
use crate::render::Subject;
use crate::support::{counted, some_of};

const MOST_LIKEWISE: usize = 6;
const MOST_OPERATORS: usize = 60;
const MOST_OPEN: usize = 10;
const MOST_STARTS: usize = 8;

impl Explain for Lint {}

impl Wording for Lint {
    fn word(&self, document: &mut Document<'_>) -> io::Result<()> {
        let mut findings = 0;
        for file in &self.files {
            let (accepted, new): (Vec<_>, Vec<_>) =
                file.findings().into_iter().partition(|finding| file.causes[finding.causes[0]].is_accepted());
            findings += accepted.len() + new.len();
            new.iter().try_for_each(|finding| word_finding(document, file, finding))?;
            if !accepted.is_empty() {
                document.fold(&counted(accepted.len(), "accepted finding"), |document| {
                    accepted.iter().try_for_each(|finding| word_finding(document, file, finding))
                })?;
            }
            word_open(document, file)?;
            word_remarks(document, file)?;
        }
        if !self.is_yes() && !document.has_pictures() {
            word_pointer(document)?;
        }
        document.paragraph(totals(self, findings))
    }
}

/// What a finding is about, after the name of its nonterminal.
pub(super) fn summary(file: &LintedFile, finding: &Finding) -> Line {
    let first = &file.causes[finding.causes[0]];
    let what = match finding.bond {
        Bond::Operators => {
            let count = counted(operators(file, finding).len(), "operator");
            spans![Role::Strong.of("precedence"), format!(": nothing says how {count} group")]
        }
        Bond::Rule(_) => complaint(first.site, first.kind),
    };
    let causes = if finding.causes.len() > 1 { format!(" ({} causes)", finding.causes.len()) } else { String::new() };
    spans![what, causes]
}

fn word_finding(document: &mut Document<'_>, file: &LintedFile, finding: &Finding) -> io::Result<()> {
    let (grammar, causes) = (&file.grammar, finding.causes.iter().map(|&index| &file.causes[index]).collect_vec());
    let first = causes[0];
    let mut title = spans![Role::Bad.of(first.nonterminal()), ": ", summary(file, finding)];
    if let Some(place) = first.place {
        title.push(spans!["  ", where_it_stands(grammar, place)]);
    }
    document.add(Block::Entry(title))?;
    word_cause(document, first)?;
    match finding.bond {
        Bond::Operators => {
            let operators = operators(file, finding);
            let more = operators.len().checked_sub(MOST_OPERATORS + 1).map(|more| format!("{} more", more + 1).into());
            let listed = operators.into_iter().take(MOST_OPERATORS).chain(more).collect_vec();
            prose(document, "operators", listed.chunks(12).map(|row| Line::joined(row.to_vec(), "  ")))?;
        }
        Bond::Rule(shared) => word_likewise(document, &causes[1..], shared)?,
    }
    first.kind.into_iter().try_for_each(|fault| word_cure(document, grammar, fault))?;
    document.figure("the trees", Subject::Witness(first.trees()), |_| Ok(()))?;
    if causes.len() > 1 {
        document.fold(&counted(causes.len() - 1, "further cause"), |document| {
            causes[1..].iter().try_for_each(|cause| {
                word_cause(document, cause)?;
                document.figure("the trees", Subject::Witness(cause.trees()), |_| Ok(()))
            })
        })?;
    }
    document.gap()
}

fn word_cause(document: &mut Document<'_>, cause: &Cause) -> io::Result<()> {
    let [one, other] = cause.site.both();
    let notes = if one == other { &["split in two ways"][..] } else { &["either this", "or this"] };
    word_sources(document, cause.grammar(), cause.site.rules().zip(notes.iter().copied()))?;
    word_sentence(document, cause.trees(), cause.kind, cause.pick)
}

/// One line for each further cause: its other rule, and its sentence.
fn word_likewise(document: &mut Document<'_>, causes: &[&Cause], shared: RuleId) -> io::Result<()> {
    let lines = causes.iter().take(MOST_LIKEWISE).map(|cause| {
        let other = cause.site.rules().find(|&rule| rule != shared);
        let other = other.map_or("itself".into(), |rule| located_rule(cause.grammar(), rule));
        let phrase = abridged(&cause.word().slice(cause.span()));
        spans![other, ", on ", Role::Code.of(phrase)]
    });
    let more = causes.len().saturating_sub(MOST_LIKEWISE);
    let rest = (more > 0).then(|| more_in_json(more));
    let shared = causes.first().map(|cause| spans![rule_as_written(cause.grammar(), shared), " also meets"]);
    prose(document, "likewise", shared.into_iter().chain(lines).chain(rest))
}

/// The rules of a finding, each without its operands.
fn operators(file: &LintedFile, finding: &Finding) -> Vec<Line> {
    let rules = finding.causes.iter().flat_map(|&cause| file.causes[cause].site.rules()).sorted().dedup();
    rules.map(|rule| operator(&file.grammar, rule)).unique().map(|text| Role::Code.of(text)).collect()
}

/// `+` for an infix operator, `-…` for a prefix and `…!` for a suffix.
fn operator(grammar: &Grammar, rule: RuleId) -> String {
    let rule = &grammar.rules()[rule];
    let is_recursive = [rule.rhs.first(), rule.rhs.last()].contains(&Some(&rule.lhs.into()));
    let is_operand = |symbol: &Symbol| match is_recursive && rule.rhs.len() == 2 {
        true => *symbol == rule.lhs.into(),
        false => symbol.nonterminal().is_some(),
    };
    let text = |symbols: &[Symbol]| grammar.symbols_text(symbols);
    match &rule.rhs[..] {
        [first, last] if is_operand(first) && is_operand(last) => "… …".into(),
        [first, middle @ .., last] if is_operand(first) && is_operand(last) => text(middle),
        [first, rest @ ..] if is_operand(first) && !rest.is_empty() => format!("…{}", text(rest)),
        [rest @ .., last] if is_operand(last) && !rest.is_empty() => format!("{}…", text(rest)),
        symbols => text(symbols),
    }
}

fn word_open(document: &mut Document<'_>, file: &LintedFile) -> io::Result<()> {
    if file.open.is_empty() {
        return Ok(());
    }
    document
        .add(Block::Entry(spans![Role::Marked.of("open"), ": no sentence was found for these places, and no proof"]))?;
    let word_places = |document: &mut Document<'_>, places: &[Open]| {
        places.iter().try_for_each(|&Open { site, searched_below }| {
            let rules = site.rules().map(|rule| located_rule(&file.grammar, rule));
            let reach = searched_below.checked_sub(1).map(|length| format!("searched to {}", counted(length, "token")));
            let label = if site.rules().count() == 1 { "split" } else { "choice" };
            prose(document, label, rules.chain(reach.map(|reach| Role::Faint.of(reach))))
        })
    };
    let (shown, rest) = file.open.split_at(MOST_OPEN.min(file.open.len()));
    word_places(document, shown)?;
    if !rest.is_empty() {
        prose(document, "", [more_in_json(rest.len())])?;
    }
    document.gap()
}

/// Further starts, an expectation that is not met, and stale lines of the baseline.
fn word_remarks(document: &mut Document<'_>, file: &LintedFile) -> io::Result<()> {
    let grammar = &file.grammar;
    let name = grammar.file_name().map(|name| format!("{name}: ")).unwrap_or_default();
    if file.starts.len() > 1 {
        let others = some_of(file.starts[1..].iter().map(|&start| grammar.name(start)), MOST_STARTS);
        document.remark(format!("{name}what {} does not reach was checked from {others}", grammar.start()))?;
    }
    word_impossible_tokens(document, grammar)?;
    if let Some(idle) = idle_rules(grammar) {
        document.remark(format!("{name}{idle}"))?;
    }
    if let Some([expected, found]) = file.expectation {
        let counts = |[shift, reduce]: [usize; 2]| format!("{shift} shift/reduce and {reduce} reduce/reduce");
        document.remark(match expected == found {
            true => format!("{name}the table has the conflicts that %expect announces, so the causes are accepted"),
            false => {
                format!("{name}%expect announces {} conflicts, but the table has {}", counts(expected), counts(found))
            }
        })?;
    }
    for line in &file.stale {
        document.paragraph(spans![
            Role::Marked.of("stale"),
            ": no cause matches the baseline's ",
            Role::Code.of(line)
        ])?;
    }
    Ok(())
}

fn totals(lint: &Lint, findings: usize) -> Line {
    let (causes, open) = (lint.causes().count(), lint.open_places());
    let accepted = lint.causes().filter(|cause| cause.is_accepted()).count();
    let places: u64 = lint.files.iter().map(|file| file.places).sum();
    let verdict = match (causes, open) {
        (0, 0) => Role::Good.of("unambiguous:"),
        (0, _) => Role::Marked.of("undecided:"),
        _ if lint.is_yes() => Role::Good.of("accepted:"),
        _ => Role::Bad.of("ambiguous:"),
    };
    let found = match (causes, accepted) {
        (0, _) => "no cause".to_owned(),
        (_, 0) => format!("{} in {}", counted(causes, "cause"), counted(findings, "finding")),
        _ => format!("{}, {} new and {accepted} accepted", counted(causes, "cause"), causes - accepted),
    };
    let clear = places - (causes + open) as u64;
    spans![verdict, format!(" {found}; {clear} of {} proved clear, {open} open", counted(places, "place"))]
}
