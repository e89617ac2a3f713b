//! A witness as a report to act on: the phrase in its sentence, its two readings, their rules, and the cure.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::failure::Outcome;
use super::output::{Output, Tone, padded, paint, width};
use super::rejection::abridged;
use super::session::Input;
use super::tree_text;
use crate::ambiguity::Witness;
use crate::grammar::RuleId;
use crate::notation::Notation;
use crate::support::counted;
use crate::tree::{Node, Visit};

/// Of a long sentence, so many tokens are shown on each side of the phrase.
const CONTEXT: usize = 20;
const MAX_RULES: usize = 4;
const MAX_OTHERS: usize = 10;
const LABEL: usize = 10;

pub(super) fn write_witness(out: &mut Output, input: &Input, witness: &Witness) -> Outcome<()> {
    let (word, span) = (witness.word(), witness.span());
    let trees = if witness.count().is_infinite() { "infinitely many".to_owned() } else { witness.count().to_string() };
    let rank = if witness.is_shortest() { "no shorter word has two" } else { "not known to be shortest" };
    out.line(format_args!(
        "{} a word of {} has {trees} trees; {rank}",
        paint(Tone::Bad, "ambiguous:"),
        counted(word.len(), "token")
    ))?;
    out.line("")?;

    let spaced = |range: std::ops::Range<usize>| range.map(|at| format!("{} ", word.token(at))).collect::<String>();
    let (first, last) = (span.start.saturating_sub(CONTEXT), (span.end + CONTEXT).min(word.len()));
    let dots = |is_cut: bool| if is_cut { "… " } else { "" };
    let before = dots(first > 0).to_owned() + &spaced(first..span.start);
    let phrase = if span.is_empty() { "ε".to_owned() } else { spaced(span.clone()).trim_end_matches(' ').to_owned() };
    let (marked, after) = (paint(Tone::Marked, &phrase), spaced(span.end..last));
    field(out, "sentence", format_args!("{before}{marked} {after}{}", dots(last < word.len())))?;
    let line = paint(Tone::Marked, "^".repeat(width(&phrase)));
    field(out, "", format_args!("{}{line} {}", " ".repeat(width(&before)), witness.nonterminal()))?;

    let nodes = witness.parting_nodes();
    let own = [own_nodes(nodes[0], nodes[1]), own_nodes(nodes[1], nodes[0])];
    for (label, line) in ["either", "or"].into_iter().zip(bracketings(nodes, &own)) {
        field(out, label, line)?;
    }
    out.line("")?;
    write_rules(out, input, nodes, &own)?;
    if let Some(fault) = witness.fault() {
        field(out, "fault", format_args!("{}: {}", paint(Tone::Strong, fault.name()), fault.description()))?;
        field(out, "cure", fault.cure())?;
        if let Some(declaration) = fault.declaration().filter(|_| input.notation == Notation::Yacc) {
            field(out, "", format_args!("or {declaration}"))?;
        }
    }
    for (index, other) in witness.others.iter().take(MAX_OTHERS).enumerate() {
        let name = input.grammar.name(other.nonterminal);
        let text = format!("{name} is ambiguous in its own right: {}", abridged(&other.phrase));
        field(out, if index == 0 { "also" } else { "" }, text)?;
    }
    if let Some(more @ 1..) = witness.others.len().checked_sub(MAX_OTHERS) {
        field(out, "", format_args!("and {more} more, which --json lists"))?;
    }
    // A report has the picture instead.
    if let Some(lines) = tree_text::side_by_side(nodes).filter(|_| !out.is_recording()) {
        out.line("")?;
        lines.iter().try_for_each(|line| out.line(format_args!("  {line}")))?;
    }
    Ok(())
}

fn field(out: &mut Output, label: &str, text: impl std::fmt::Display) -> Outcome<()> {
    Ok(out.line(format_args!("  {}{text}", paint(Tone::Faint, padded(label, LABEL))))?)
}

/// The rule, and where it stands.
pub(super) fn located_rule(input: &Input, rule: RuleId) -> String {
    let place = input.grammar.place(rule).map(|place| format!("  ({}:{})", input.origin, place.line));
    format!("{}{}", input.grammar.rule_text(rule), paint(Tone::Faint, place.unwrap_or_default()))
}

/// The inner nodes below `root` that have no like below `other`.
fn own_nodes<'a>(root: Node<'a>, other: Node<'a>) -> Vec<Node<'a>> {
    let shared: FxHashSet<_> = other.tree_nodes().skip(1).map(|node| (node.rule(), node.span())).collect();
    root.tree_nodes()
        .skip(1)
        .filter(|node| node.rule().is_some() && !shared.contains(&(node.rule(), node.span())))
        .collect()
}

/// Whether the node only passes its tokens on to one nonterminal.
fn is_link(node: Node<'_>) -> bool {
    node.children().exactly_one().is_ok_and(|child| child.rule().is_some())
}

fn write_rules(out: &mut Output, input: &Input, roots: [Node<'_>; 2], own: &[Vec<Node<'_>>; 2]) -> Outcome<()> {
    let at_top = roots.iter().filter_map(|root| root.rule()).unique().collect_vec();
    let how =
        if at_top.len() == 1 { "splits the phrase in two ways by one rule" } else { "derives the phrase by two rules" };
    field(out, "cause", format_args!("{} {how}", roots[0].label()))?;
    at_top.iter().try_for_each(|&rule| field(out, "", located_rule(input, rule)))?;
    let below = own[0].iter().interleave(&own[1]).filter(|node| !is_link(**node)).filter_map(|node| node.rule());
    for (index, rule) in below.unique().filter(|rule| !at_top.contains(rule)).take(MAX_RULES).enumerate() {
        field(out, if index == 0 { "through" } else { "" }, located_rule(input, rule))?;
    }
    Ok(())
}

/// The phrase twice, token under token, each with brackets around the nodes that only its tree has.
fn bracketings(roots: [Node<'_>; 2], own: &[Vec<Node<'_>>; 2]) -> [String; 2] {
    let marked = |(has_links, has_names): (bool, bool)| {
        [0, 1].map(|side| {
            let shown = own[side].iter().filter(|node| has_links || !is_link(**node));
            let shown = shown.filter(|node| has_names || (node.span().len() > 1 && node.span() != roots[side].span()));
            gaps(roots[side], &shown.map(|node| node.index()).collect(), has_names)
        })
    };
    // Names, and chains of unit rules, are noise unless they are all that differs.
    let mut plainer = [(false, false), (false, true)].into_iter().map(marked);
    let sides = plainer.find(|[one, other]| one != other).unwrap_or_else(|| marked((true, true)));
    let tokens = roots[0].tree_nodes().filter(|node| node.rule().is_none()).map(Node::label).collect_vec();
    sides.each_ref().map(|gaps| {
        let mut line = String::new();
        for (at, [closing, opening]) in gaps.iter().enumerate() {
            let columns = |part: usize| sides.iter().map(|gaps| width(&gaps[at][part])).max().unwrap_or(0);
            let blanks = columns(0) + columns(1) - width(closing) - width(opening) + usize::from(at > 0);
            let painted =
                |text: &str| if text.is_empty() { String::new() } else { paint(Tone::Marked, text).to_string() };
            line += &[painted(closing), " ".repeat(blanks), painted(opening)].concat();
            line += tokens.get(at).unwrap_or(&"");
        }
        if line.trim().is_empty() { "ε".into() } else { line }
    })
}

/// For each gap around the tokens: the brackets that close there, and those that open.
fn gaps(root: Node<'_>, marked: &FxHashSet<usize>, has_names: bool) -> Vec<[String; 2]> {
    let mut gaps = vec![[String::new(), String::new()]; root.span().len() + 1];
    for visit in root.walk() {
        match visit {
            Visit::Enter(node) if marked.contains(&node.index()) => {
                let opening = if has_names { format!("[{} ", node.label()) } else { "[".into() };
                gaps[node.span().start - root.span().start][1] += &opening;
            }
            Visit::Leave(node) if marked.contains(&node.index()) => {
                let [closing, opening] = &mut gaps[node.span().end - root.span().start];
                match opening.is_empty() {
                    true => closing.push(']'),
                    false => {
                        *opening =
                            format!("{}{}] ", opening.trim_end(), if opening.ends_with("] ") { "" } else { " ε" })
                    }
                }
            }
            _ => {}
        }
    }
    gaps
}
