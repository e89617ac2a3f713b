//! The pass `pad`.

use super::draft::Draft;
use super::names::FreshNames;
use crate::grammar::{Grammar, Rule};

pub(super) fn pad<'a>(grammar: &'a Grammar, names: &mut FreshNames) -> Draft<'a> {
    let mut draft = Draft::new(grammar, grammar.rules().list().to_vec());
    if draft.list.iter().any(|rule| rule.unit_target().is_some()) {
        let padding = draft.add_nonterminal(names.like("E"));
        for rule in draft.list.iter_mut().filter(|rule| rule.unit_target().is_some()) {
            rule.rhs.push(padding.into());
        }
        draft.list.push(Rule { lhs: padding, rhs: Vec::new() });
    }
    draft
}
