//! One cause of ambiguity: its rules in the source, a sentence with its two readings, and the cure.

use std::io;
use std::ops::Range;

use itertools::Itertools;

use super::document::{Document, Excerpt, FieldLayout, Value};
use super::line::{Line, Role, spans};
use super::readings::Readings;
use super::rules::{located_rule, rule_as_written};
use super::tree_drawing::side_by_side;
use super::word::{abridged, in_line, token_gap};
use crate::ambiguity::Fault;
use crate::grammar::{Grammar, RuleId, Word};
use crate::lint::Site;
use crate::notation::{Location, Notation};
use crate::support::with_visible_blanks;
use crate::tree::{Node, Parting, Pick, Tree, flattened_together};

/// Of a long sentence, so many tokens are shown on each side of the phrase.
const CONTEXT: usize = 20;
/// And so many at each end of a long phrase.
const PHRASE_ENDS: usize = 30;
const MOST_NAMES: usize = 60;
const MOST_PREDICATES: usize = 3;
const FIELDS: FieldLayout = FieldLayout { indent: 2, label: 10 };

pub(super) fn field(document: &mut Document<'_>, label: &str, value: Value) -> io::Result<()> {
    document.field(FIELDS, Role::Faint.of(label), value)
}

/// The label stands beside the first line.
pub(super) fn prose(
    document: &mut Document<'_>,
    mut label: &str,
    lines: impl IntoIterator<Item = Line>,
) -> io::Result<()> {
    lines.into_iter().try_for_each(|line| field(document, std::mem::take(&mut label), Value::Prose(line)))
}

/// What is wrong, in a few words.
pub(super) fn complaint(site: Site, fault: Option<Fault>) -> Line {
    match (fault, site) {
        (Some(fault), _) => spans![Role::Strong.of(fault.name()), ": ", fault.description()],
        (None, Site::Choice(..)) => "two alternatives derive the same phrase".into(),
        (None, Site::Split(_)) => "one rule can split a phrase in two ways".into(),
    }
}

pub(super) fn word_cure(document: &mut Document<'_>, grammar: &Grammar, fault: Fault) -> io::Result<()> {
    let declaration = fault.declaration().filter(|_| grammar.notation() == Notation::Yacc);
    let declaration = declaration.map(|declaration| spans!["or ", declaration]);
    prose(document, "cure", [fault.cure().into()].into_iter().chain(declaration))
}

/// The source lines of some rules, each with the rule pointed at.
pub(super) fn word_sources(
    document: &mut Document<'_>,
    grammar: &Grammar,
    rules: impl IntoIterator<Item = (RuleId, &'static str)>,
) -> io::Result<()> {
    for (rule, note) in rules {
        let source = grammar.place(rule).and_then(|place| Some((place, grammar.source_line(place)?)));
        match source {
            Some((place, line)) => {
                let file = grammar.other_file_of(place).map(|name| format!("  ({name})")).unwrap_or_default();
                let mut excerpt =
                    in_line(Location::in_source(place, line), Role::Marked, Role::Faint.of(note.to_owned() + &file));
                excerpt.before = excerpt.before.trim_start().to_owned();
                field(document, &format!("line {}", place.line), Value::Excerpt(excerpt))?;
            }
            None => field(
                document,
                "rule",
                Value::Prose(spans![rule_as_written(grammar, rule), "  ", Role::Faint.of(note)]),
            )?,
        }
    }
    Ok(())
}

/// Lets `show` see the two trees as they are shown, at the nodes where they then part.
pub(super) fn with_readings<T>(trees: &[Tree; 2], show: impl FnOnce(Readings<'_>) -> T) -> T {
    let flat = flattened_together(trees);
    let parting = Parting::of(&flat[0], &flat[1]).map_or(0, |parting| parting.node);
    show(Readings::new([flat[0].node(parting), flat[1].node(parting)]))
}

/// The lines "either" and "or".
pub(super) fn word_readings(
    document: &mut Document<'_>,
    readings: &Readings<'_>,
    fault: Option<Fault>,
    pick: Option<Pick>,
) -> io::Result<()> {
    let is_about_shape = matches!(fault, Some(Fault::Associativity | Fault::Precedence | Fault::DanglingSuffix));
    for ((label, mut line), root) in
        ["either", "or"].into_iter().zip(readings.bracketed(is_about_shape)).zip(readings.roots)
    {
        if fault == Some(Fault::RepeatedRule) {
            line.push(Role::Faint.of(format!("  by copy {} of the rule", copy_number(root))));
        }
        field(document, label, Value::Code(line))?;
    }
    let Some(Pick { side, is_built }) = pick else { return Ok(()) };
    let which = ["the first", "the second"][side];
    let choice = if is_built { format!("builds {which}") } else { format!("prefers {which}, but builds a third tree") };
    prose(document, "ANTLR", [choice.into()])
}

/// The two trees side by side from where they part, if they fit.
pub(super) fn word_both_trees(document: &mut Document<'_>, trees: &[Tree; 2]) -> io::Result<()> {
    let Some(lines) = with_readings(trees, |readings| side_by_side(readings.roots)) else { return Ok(()) };
    document.gap()?;
    document.listing(2, lines)
}

/// The predicates that the trees pass, if any.
pub(super) fn word_condition(document: &mut Document<'_>, trees: &[Tree; 2]) -> io::Result<()> {
    let grammar = trees[0].grammar();
    let rules = trees.iter().flat_map(Tree::nodes).filter_map(Node::rule);
    let guarded = rules.filter(|rule| grammar.marks().guarded.contains(rule.index())).unique().take(MOST_PREDICATES);
    prose(document, "only if", guarded.map(|rule| spans!["the predicate holds in ", located_rule(grammar, rule)]))
}

/// Under a lexer: the names of the tokens, and the text to paste unless the sentence is just that.
fn word_text(document: &mut Document<'_>, word: &Word, shows_epsilon: bool) -> io::Result<()> {
    if word.lacks_text() {
        return prose(document, "text", ["none was found that lexes to these tokens, so they may never occur".into()]);
    }
    let Some(text) = word.text() else { return Ok(()) };
    let lexemes = || (0..word.len()).map(|at| word.shown_token(at));
    if !lexemes().eq(word.tokens()) {
        let rest = (word.len() > MOST_NAMES).then_some("…");
        field(document, "tokens", Value::Code(Role::Faint.of(word.tokens().take(MOST_NAMES).chain(rest).format(" "))))?;
    }
    if lexemes().join(" ") != text || shows_epsilon && !text.is_empty() {
        field(document, "text", Value::Code(abridged(word).into()))?;
    }
    Ok(())
}

/// Which of the rules that look like its own the node takes, from 1.
fn copy_number(node: Node<'_>) -> usize {
    let rules = node.grammar().rules();
    node.rule().map_or(1, |id| rules.of(rules[id].lhs).iter().filter(|&&it| it <= id && rules[it] == rules[id]).count())
}

/// The word with these tokens marked.
pub(super) fn phrase_in_word(word: &Word, span: Range<usize>, note: Line) -> Excerpt {
    let gap = token_gap(word.grammar());
    let (first, last) = (span.start.saturating_sub(CONTEXT), (span.end + CONTEXT).min(word.len()));
    let tokens = |range: Range<usize>| range.map(|at| with_visible_blanks(word.shown_token(at)));
    let dots = |is_cut: bool| is_cut.then_some("…".into());
    let before = dots(first > 0).into_iter().chain(tokens(first..span.start));
    let after = tokens(span.end..last).chain(dots(last < word.len()));
    let marked = match span.len() {
        0 => "ε".to_owned(),
        length if length <= 3 * PHRASE_ENDS => tokens(span).join(gap),
        _ => tokens(span.start..span.start + PHRASE_ENDS)
            .chain(dots(true))
            .chain(tokens(span.end - PHRASE_ENDS..span.end))
            .join(gap),
    };
    Excerpt {
        before: before.map(|token| token.into_owned() + gap).collect(),
        marked,
        after: after.map(|token| gap.to_owned() + &token).collect(),
        role: Role::Marked,
        note,
    }
}

/// The sentence with its ambiguous phrase marked, and the two readings of that.
pub(super) fn word_sentence(
    document: &mut Document<'_>,
    trees: &[Tree; 2],
    fault: Option<Fault>,
    pick: Option<Pick>,
) -> io::Result<()> {
    with_readings(trees, |readings| {
        let root = readings.roots[0];
        let excerpt = phrase_in_word(trees[0].word(), root.span(), root.short_label().into_owned().into());
        field(document, "sentence", Value::Excerpt(excerpt))?;
        word_text(document, trees[0].word(), root.span().is_empty())?;
        word_readings(document, &readings, fault, pick)?;
        word_condition(document, trees)
    })
}
