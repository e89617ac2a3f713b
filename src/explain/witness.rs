//! A witness as a report to act on: the phrase in its sentence, its two readings, their rules, and the cure.

use std::io;

use itertools::Itertools;

use super::cause::{prose, word_both_trees, word_cure, word_sentence};
use super::document::Document;
use super::line::{Role, spans};
use super::readings::{Readings, is_link};
use super::rules::{located_rule, more_in_json};
use super::word::abridged;
use crate::ambiguity::Witness;
use crate::grammar::Grammar;
use crate::render::Subject;

const MAX_RULES: usize = 4;
const MAX_OTHERS: usize = 10;

pub(super) fn word_witness(document: &mut Document<'_>, grammar: &Grammar, witness: &Witness) -> io::Result<()> {
    let fault = witness.fault();
    document.gap()?;
    word_sentence(document, witness.trees(), fault, witness.pick())?;
    document.gap()?;
    word_rules(document, witness)?;
    if let Some(fault) = fault {
        prose(document, "fault", [spans![Role::Strong.of(fault.name()), ": ", fault.description()]])?;
        word_cure(document, grammar, fault)?;
    }
    word_others(document, grammar, witness)?;
    document.figure("the picture of the witness", Subject::Witness(witness.trees()), |document| {
        word_both_trees(document, witness.trees())
    })
}

fn word_rules(document: &mut Document<'_>, witness: &Witness) -> io::Result<()> {
    let Readings { roots, own } = Readings::new(witness.parting_nodes());
    let grammar = roots[0].grammar();
    let at_top = roots.iter().filter_map(|root| root.rule()).unique().collect_vec();
    let how =
        if at_top.len() == 1 { "splits the phrase in two ways by one rule" } else { "derives the phrase by two rules" };
    let mut cause = spans![&*roots[0].short_label()];
    if roots[0].is_helper() {
        cause = spans![Role::Code.of(roots[0].short_label()), " in ", roots[0].author().label()];
    }
    prose(document, "cause", [spans![cause, " ", how]])?;
    prose(document, "", at_top.iter().map(|&rule| located_rule(grammar, rule)))?;
    let below = own[0]
        .iter()
        .interleave(&own[1])
        .filter(|node| !is_link(**node) && !node.is_helper())
        .filter_map(|node| node.rule());
    let below = below.unique().filter(|rule| !at_top.contains(rule)).take(MAX_RULES);
    prose(document, "through", below.map(|rule| located_rule(grammar, rule)))
}

fn word_others(document: &mut Document<'_>, grammar: &Grammar, witness: &Witness) -> io::Result<()> {
    let others = witness.others.iter().take(MAX_OTHERS).map(|other| {
        let phrase = Role::Code.of(abridged(&other.phrase));
        spans![&*grammar.short_name(other.nonterminal), " is ambiguous in its own right: ", phrase]
    });
    let more = witness.others.len().saturating_sub(MAX_OTHERS);
    let rest = (more > 0).then(|| more_in_json(more));
    prose(document, "also", others.chain(rest))
}
